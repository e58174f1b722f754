//! Counting things, and saying the counts.

use std::collections::BTreeMap;

use super::excerpt;

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// `12.34%`, or a dash if there is no whole.
pub(crate) fn percent(part: usize, whole: usize) -> String {
    if whole == 0 { "-".to_owned() } else { format!("{:.2}%", 100.0 * part as f64 / whole as f64) }
}

/// `1 row`, `2,000 rows`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

/// Odd values met in the input, each with how often and where it was first seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(BTreeMap<String, (usize, String)>);

impl Tally {
    pub(crate) fn add(&mut self, value: &str, times: usize, place: impl FnOnce() -> String) {
        match self.0.get_mut(value) {
            Some((total, _)) => *total += times,
            None => drop(self.0.insert(value.to_owned(), (times, place()))),
        }
    }

    pub(crate) fn absorb(&mut self, later: Self) {
        for (value, (times, place)) in later.0 {
            self.add(&value, times, || place);
        }
    }

    /// Each value, how often it was met, and where first.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, usize, &str)> {
        self.0.iter().map(|(value, (times, place))| (&**value, *times, &**place))
    }

    pub(crate) fn total(&self) -> usize {
        self.0.values().map(|(times, _)| times).sum()
    }

    /// The commonest values with their counts and places, or nothing if there is none.
    pub(crate) fn examples(&self) -> Option<String> {
        const SHOWN: usize = 5;
        let mut values: Vec<_> = self.0.iter().collect();
        values.sort_by_key(|(_, (times, _))| std::cmp::Reverse(*times));
        let mut shown: Vec<String> = values
            .iter()
            .take(SHOWN)
            .map(|(value, (times, place))| match times {
                1 => format!("{} ({place})", excerpt(value)),
                _ => format!("{} ({} times, first at {place})", excerpt(value), thousands(*times)),
            })
            .collect();
        if values.len() > SHOWN {
            shown.push(format!("and {} more", thousands(values.len() - SHOWN)));
        }
        (!shown.is_empty()).then(|| shown.join(", "))
    }
}
