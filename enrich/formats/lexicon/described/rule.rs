//! How one field gets its values from the slots of a line.

use std::collections::BTreeMap;

use regex::{Captures, Regex};
use serde::{Deserialize, Deserializer};

pub(super) use crate::text::Pattern;

/// The columns of a row or the groups of a match, by name.
pub(super) type Slots<'a> = Vec<(&'a str, &'a str)>;

impl Pattern {
    pub(super) fn slots<'a>(
        &'a self,
        found: &Captures<'a>,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        let groups = self.0.capture_names().flatten();
        groups.map(|name| (name, found.name(name).map_or("", |group| group.as_str())))
    }
}

/// Text in which `{name}` stands for a slot.
#[derive(Clone, Debug, Default, Deserialize)]
pub(super) struct Template(String);

impl Template {
    /// The pieces of the template, each with whether it is a slot. Text and slots alternate.
    fn pieces(&self) -> impl Iterator<Item = (bool, &str)> {
        [false, true].into_iter().cycle().zip(self.0.split(['{', '}']))
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = &str> {
        self.pieces().filter_map(|(is_slot, name)| is_slot.then_some(name))
    }

    pub(super) fn fill(&self, slots: &Slots<'_>) -> String {
        let value =
            |name| slots.iter().find(|(slot, _)| *slot == name).map_or("", |(_, value)| value);
        self.pieces().map(|(is_slot, piece)| if is_slot { value(piece) } else { piece }).collect()
    }
}

/// How a field gets its values. The steps apply in the order of these fields.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, remote = "Self")]
pub(super) struct FieldRule {
    /// The only part of speech for which the rule gives values.
    only: Option<String>,
    unless: Option<Template>,
    from: Template,
    remove: Option<Pattern>,
    split: Option<Pattern>,
    find: Option<Pattern>,
    #[serde(rename = "as")]
    rewritten: Option<String>,
    /// Each value whose pattern matches, in the order of the matches.
    #[serde(default)]
    map: BTreeMap<String, Pattern>,
    #[serde(default)]
    lower: bool,
}

/// A bare template is a rule too.
impl<'de> Deserialize<'de> for FieldRule {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match toml::Value::deserialize(input)? {
            toml::Value::String(from) => Ok(Self { from: Template(from), ..Self::default() }),
            table => {
                Self::deserialize(table).map_err(|error| serde::de::Error::custom(error.message()))
            }
        }
    }
}

impl FieldRule {
    pub(super) fn templates(&self) -> impl Iterator<Item = &Template> {
        self.unless.iter().chain([&self.from])
    }

    pub(super) fn values(&self, slots: &Slots<'_>, upos: &str) -> Vec<String> {
        let is_excluded = self.only.as_ref().is_some_and(|only| only != upos)
            || self.unless.as_ref().is_some_and(|unless| !unless.fill(slots).is_empty());
        if is_excluded {
            return Vec::new();
        }
        let mut text = self.from.fill(slots);
        if let Some(Pattern(unwanted)) = &self.remove {
            text = unwanted.replace_all(&text, "").into_owned();
        }
        let mut values: Vec<String> = match &self.split {
            Some(Pattern(separator)) => separator.split(&text).map(str::to_owned).collect(),
            None => vec![text],
        };
        if let Some(Pattern(wanted)) = &self.find {
            values = values.iter().flat_map(|value| self.found(wanted, value)).collect();
        }
        if !self.map.is_empty() {
            values = values.iter().flat_map(|value| self.mapped(value)).collect();
        }
        let cleaned =
            |value: &str| if self.lower { value.to_lowercase() } else { value.to_owned() };
        values
            .iter()
            .map(|value| value.trim())
            .filter(|value| !value.is_empty())
            .map(cleaned)
            .collect()
    }

    fn found(&self, wanted: &Regex, text: &str) -> Vec<String> {
        let rewrite = |found: Captures<'_>| {
            let mut value = String::new();
            found.expand(self.rewritten.as_deref().unwrap_or("$0"), &mut value);
            value
        };
        wanted.captures_iter(text).map(rewrite).collect()
    }

    /// The keys of `map` whose patterns match, in the order of the matches. A match counts from
    /// where its group `at` begins, if it has one.
    fn mapped(&self, text: &str) -> Vec<String> {
        let place = |(value, Pattern(pattern)): (&String, &Pattern)| {
            let found = pattern.captures(text)?;
            Some((found.name("at").unwrap_or(found.get_match()).start(), value.clone()))
        };
        let mut found: Vec<_> = self.map.iter().filter_map(place).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, value)| value).collect()
    }
}
