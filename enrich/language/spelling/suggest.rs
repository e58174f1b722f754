//! "Did you mean" suggestions for a mistyped name.

use super::levenshtein;
use crate::files::excerpt;
use crate::text::forgiving;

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

/// Whether two words are so alike that one is probably a correction of the other: accents aside,
/// they differ in one stretch of two letters at most, which is no more than half the word.
pub(crate) fn is_slip_for(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|word| Vec::from_iter(forgiving(word).chars()));
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let ends = a[start..].iter().rev().zip(b[start..].iter().rev());
    let same = start + ends.take_while(|(a, b)| a == b).count();
    let different = a.len().max(b.len()) - same;
    different <= same.min(2)
}
