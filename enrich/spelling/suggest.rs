//! The name that was meant.

use super::levenshtein;
use crate::text::excerpt;

/// Says that a name is unknown, and offers a known one if it is near.
pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let letters = |name: &str| name.chars().take(100).collect::<Vec<_>>();
    let typed = letters(name);
    let nearest = known.map(|other| (levenshtein(&typed, &letters(other)), other)).min();
    match nearest.filter(|(distance, _)| *distance <= typed.len().div_ceil(3).min(4)) {
        Some((_, meant)) => format!("unknown {what} {}; did you mean `{meant}`?", excerpt(name)),
        None => format!("unknown {what} {}", excerpt(name)),
    }
}
