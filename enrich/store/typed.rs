//! What people type, and the checks that it passes before it is stored.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Result, StoreError};
use crate::files::nfc;
use crate::lexicon::{Field, split_list};

const MAX_TEXT: usize = 10_000;

/// For each field that is named, all the values that it is to have.
pub(super) type Fields = BTreeMap<Field, Vec<String>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct NewLexeme {
    pub(super) lemma: String,
    pub(super) upos: String,
    #[serde(default)]
    pub(super) fields: BTreeMap<Field, Vec<String>>,
    #[serde(flatten, skip_serializing)]
    #[cfg_attr(feature = "server", schema(ignore, value_type = Object))]
    pub(super) rest: BTreeMap<String, IgnoredAny>,
}

impl NewLexeme {
    pub(super) fn named(lemma: &str, upos: &str) -> Self {
        Self {
            lemma: lemma.into(),
            upos: upos.into(),
            fields: Fields::new(),
            rest: BTreeMap::new(),
        }
    }
}

/// Checks an annotator's name, which becomes part of a source in a list that `|` separates.
pub(crate) fn check_name(annotator: &str) -> Result<()> {
    if annotator.is_empty()
        || annotator.len() > 100
        || annotator.contains(|c: char| c == '|' || c.is_control())
    {
        return Err(StoreError::Invalid(
            "an annotator's name has 1 to 100 bytes, on one line and without `|`".into(),
        ));
    }
    Ok(())
}

/// What an annotator's name is compared by. Names that differ only in case, in the composition of
/// their accents or in outer spaces are those of one person.
pub(crate) fn name_key(annotator: &str) -> String {
    // Going through the capitals also joins `ß` with `ss`, and the two small sigmas.
    nfc(&nfc(annotator.trim()).to_uppercase().to_lowercase()).into_owned()
}

pub(crate) fn is_same_person(annotator: &str, other: &str) -> bool {
    name_key(annotator) == name_key(other)
}

/// Text as it is stored: trimmed, with composed accents, and none if it is empty.
pub(super) fn clean(what: &str, text: Option<&str>) -> Result<Option<String>> {
    match text.map(str::trim).unwrap_or_default() {
        "" => Ok(None),
        text if text.len() > MAX_TEXT => {
            Err(StoreError::Invalid(format!("{what} is longer than {MAX_TEXT} bytes")))
        }
        text if text.contains(|c: char| c.is_control() && !c.is_whitespace()) => {
            Err(StoreError::Invalid(format!("{what} holds a control character")))
        }
        text => Ok(Some(nfc(text).replace(['\t', '\n', '\r'], " "))),
    }
}

pub(super) fn single_value(what: &str, value: &str) -> Result<String> {
    let value = clean(what, Some(value))?.filter(|value| split_list(value).eq([value.as_str()]));
    value.ok_or_else(|| {
        StoreError::Invalid(format!("{what} needs one value at a time, not empty and without `|`"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_the_same_in_any_case_and_composition_but_not_without_its_accents() {
        assert_eq!(name_key(" E\u{301}LISE "), name_key("élise"));
        assert_eq!(name_key("STRAUSS"), name_key("Strauß"));
        assert_ne!(name_key("Élise"), name_key("Elise"));
    }
}
