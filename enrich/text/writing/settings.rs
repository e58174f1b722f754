//! A writing system as its file gives it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct WritingSettings {
    version: u32,
    pub(super) language: Option<String>,
    #[serde(deserialize_with = "characters")]
    pub(super) word_characters: String,
    pub(super) keep_case: bool,
    pub(super) homograph_digits: bool,
    pub(super) ignore_accents: bool,
    pub(super) equivalents: BTreeMap<String, String>,
    #[serde(deserialize_with = "letters")]
    pub(super) alphabet: Vec<String>,
}

impl Default for WritingSettings {
    fn default() -> Self {
        Self {
            version: VERSION,
            language: None,
            word_characters: String::new(),
            keep_case: false,
            homograph_digits: true,
            ignore_accents: false,
            equivalents: BTreeMap::new(),
            alphabet: Vec::new(),
        }
    }
}

impl WritingSettings {
    pub(super) fn check(&self) -> Result<(), String> {
        if self.version > VERSION {
            return Err(format!("version {} needs a newer enrich", self.version));
        }
        if self.equivalents.contains_key("") || self.alphabet.iter().any(String::is_empty) {
            return Err("a letter of `equivalents` or `alphabet` is empty; take it out".to_owned());
        }
        let Some(tag) = &self.language else { return Ok(()) };
        // A name such as `Turkish` has the shape of a tag, but would switch on no rule.
        if tag.split('-').next().is_some_and(|language| language.len() > 3) {
            return Err(format!("`{tag}` is not a language tag; give a code, such as tr or fro"));
        }
        check_language_tag(tag)
    }
}

/// Checks the shape of a tag of BCP 47, and not that its parts are registered.
pub(crate) fn check_language_tag(tag: &str) -> Result<(), String> {
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.chars().all(|c| c.is_ascii_alphanumeric())
    };
    if tag.split('-').all(is_subtag) {
        Ok(())
    } else {
        Err(format!("`{tag}` is not a language tag, such as fro or es-MX"))
    }
}

/// Reads letters from a list, from a string with spaces or `, ` between them, or from a string of
/// single characters.
fn letters<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected letters in a string, or a list of strings")]
    enum Letters {
        Listed(Vec<String>),
        Written(String),
    }
    Ok(match Letters::deserialize(input)? {
        Letters::Listed(letters) => letters,
        Letters::Written(text) if text.trim().contains(char::is_whitespace) => {
            text.replace(", ", " ").split_whitespace().map(str::to_owned).collect()
        }
        Letters::Written(text) => text.trim().chars().map(String::from).collect(),
    })
}

fn characters<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    Ok(letters(input)?.concat().replace(char::is_whitespace, ""))
}
