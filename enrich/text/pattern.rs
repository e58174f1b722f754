//! Regular expressions that users write.

use regex::Regex;
use serde::Deserialize;

use crate::files::excerpt;

pub(crate) fn regex(pattern: &str) -> Result<Regex, String> {
    Regex::new(pattern).map_err(|error| {
        format!("the pattern {} is malformed: {}", excerpt(pattern), regex_fault(&error))
    })
}

/// The cause of a pattern's error alone, in one line.
pub(crate) fn regex_fault(error: &regex::Error) -> String {
    error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
}

/// A regular expression that is read from a TOML file.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Pattern(pub(crate) Regex);

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(pattern: String) -> Result<Self, String> {
        regex(&pattern).map(Self)
    }
}
