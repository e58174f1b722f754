//! The universal parts of speech of Universal Dependencies.

use crate::files::excerpt;

pub(crate) const UPOS: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
];

/// The UPOS of this name, in any case. The error lists them all.
pub(super) fn parse_upos(tag: &str) -> Result<&'static str, String> {
    let known = UPOS.into_iter().find(|upos| upos.eq_ignore_ascii_case(tag));
    known.ok_or_else(|| format!("{} is not a UD tag; use {}", excerpt(tag), UPOS.join(" ")))
}
