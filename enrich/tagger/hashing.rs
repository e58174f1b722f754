//! Features as hashes. Saved taggers of every version hold them, so nothing here may change.

use crate::learn::{hash_text, mix};

/// A hash, and how strongly the feature holds.
pub(super) type Feature = (u64, f32);

pub(super) fn key(name: &str, parts: &[u64]) -> u64 {
    parts.iter().fold(hash_text(name), |state, &part| mix(state, part))
}

/// The hash of a word's shape: its runs of capitals, small letters and digits, with other
/// characters as they are.
pub(super) fn shape(form: &str) -> u64 {
    let class = |c: char| match c {
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ if c.is_numeric() => '0',
        '’' => '\'',
        _ => c,
    };
    let mut classes: Vec<u64> = form.chars().map(class).map(u64::from).collect();
    classes.dedup();
    key("", &classes[..classes.len().min(5)])
}
