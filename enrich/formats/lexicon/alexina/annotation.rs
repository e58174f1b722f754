//! Facts in comments, as OFrLex writes them: `<variantof lemma="afiner" id="2" cat="VER"/>`.
//!
//! Comments are not XML, so elements are picked out by pattern and all else is left alone.

use std::ops::Range;
use std::sync::LazyLock;

use quick_xml::escape::unescape;
use regex::Regex;

use crate::formats::xml::escape;
use crate::lexicon::{Field, Lexeme, Provenance};

static ELEMENT: LazyLock<Regex> = LazyLock::new(|| pattern(r#"<(\w+)((?:\s+\w+="[^"]*")*)\s*/>"#));
static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| pattern(r#"(\w+)="([^"]*)""#));

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is tested")
}

/// The element for each field that has no place in an entry's own columns.
const ELEMENTS: [(Field, &str); 4] = [
    (Field::VariantOf, "variantof"),
    (Field::Headword, "headword"),
    (Field::Valency, "valency"),
    (Field::Synonyms, "synonym"),
];
pub(super) const HAS_VARIANT: &str = "hasvariant";

pub(super) struct CommentElement<'a> {
    pub(super) name: &'a str,
    attributes: &'a str,
    /// The element's bytes in its line.
    pub(super) span: Range<usize>,
}

/// The annotations in the comment columns of an entry, or in a comment line.
pub(super) fn annotations(line: &str) -> impl Iterator<Item = CommentElement<'_>> {
    let start = if line.starts_with('#') {
        0
    } else {
        line.match_indices('\t').nth(2).map_or(line.len(), |(tab, _)| tab)
    };
    ELEMENT.captures_iter(&line[start..]).map(move |found| {
        let (whole, (_, [name, attributes])) = (found.get_match().range(), found.extract());
        CommentElement { name, attributes, span: start + whole.start..start + whole.end }
    })
}

impl CommentElement<'_> {
    pub(super) fn get(&self, wanted: &str) -> Option<String> {
        let (_, [_, value]) = ATTRIBUTE
            .captures_iter(self.attributes)
            .map(|found| found.extract())
            .find(|(_, [name, _])| *name == wanted)?;
        Some(unescape(value).map_or_else(|_| value.to_owned(), |value| value.into_owned()))
    }

    pub(super) fn field(&self) -> Option<Field> {
        ELEMENTS.iter().find(|(_, name)| *name == self.name).map(|(field, _)| *field)
    }

    /// The values that it may mean, likeliest first: `id="1"` is also given where there is no homograph.
    pub(super) fn values(&self) -> Vec<String> {
        let Some(bare) = self.get("lemma").or_else(|| self.get("value")) else { return Vec::new() };
        let number = self.get("id").unwrap_or_default();
        let subscript: String = number
            .chars()
            .filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?))
            .collect();
        vec![format!("{bare}{number}"), format!("{bare}{subscript}"), bare]
    }

    pub(super) fn provenance(&self) -> Provenance {
        let status = self.get("status").and_then(|status| status.parse().ok()).unwrap_or_default();
        Provenance::new(status, &self.get("src").unwrap_or_default())
    }
}

pub(super) fn element_name(field: Field) -> Option<&'static str> {
    ELEMENTS.iter().find(|(listed, _)| *listed == field).map(|(_, name)| *name)
}

/// An element that gives a value, which for all but `valency` names a lexeme.
pub(super) fn element(name: &str, value: &str, provenance: &Provenance) -> String {
    let bare = Lexeme::citation_form_of(value);
    let mut attributes = match (name, value[bare.len()..].parse::<u32>()) {
        ("valency", _) => vec![("value", value.to_owned())],
        (_, Ok(number)) => vec![("lemma", bare.to_owned()), ("id", number.to_string())],
        _ => vec![("lemma", value.to_owned())],
    };
    if provenance.status != Default::default() {
        attributes.push(("status", provenance.status.name().to_owned()));
    }
    attributes.extend(provenance.sources.text().map(|source| ("src", source)));
    format!(
        "<{name}{}/>",
        attributes
            .iter()
            .map(|(name, value)| format!(" {name}=\"{}\"", escape(value)))
            .collect::<String>()
    )
}
