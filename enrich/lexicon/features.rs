//! Morphological features, in the terms of Universal Dependencies.

use std::collections::BTreeSet;
use std::fmt;

/// A set of feature names with their values. A name may have several, as in `Person=1,3`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Features(BTreeSet<(String, String)>);

impl Features {
    /// Parses features in the notation of CoNLL-U, and returns `None` for any other text.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut features = BTreeSet::new();
        for pair in text.split('|').filter(|_| !text.is_empty()) {
            let (name, values) = pair.split_once('=')?;
            for value in values.split(',') {
                let is_name =
                    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
                let is_value = value.starts_with(|c: char| c.is_uppercase() || c.is_numeric());
                if !(is_name && is_value) {
                    return None;
                }
                features.insert((name.to_owned(), value.to_owned()));
            }
        }
        Some(Self(features))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn includes(&self, other: &Self) -> bool {
        self.0.is_superset(&other.0)
    }

    /// Whether features that are written as in CoNLL-U include these.
    pub(crate) fn hold_in(&self, written: &str) -> bool {
        self.0.iter().all(|(name, value)| {
            let mut pairs = written.split('|').filter_map(|pair| pair.split_once('='));
            pairs
                .any(|(key, values)| key == name && values.split(',').any(|listed| listed == value))
        })
    }

    pub(crate) fn shares_a_name(&self, other: &Self) -> bool {
        self.0.iter().any(|(name, _)| other.0.iter().any(|(other, _)| name == other))
    }
}

/// Writes the notation of CoNLL-U, where the order of names ignores case.
impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pairs: Vec<_> = self.0.iter().collect();
        pairs.sort_by_key(|(name, _)| name.to_lowercase());
        for (index, same) in pairs.chunk_by(|a, b| a.0 == b.0).enumerate() {
            let values: Vec<&str> = same.iter().map(|(_, value)| &**value).collect();
            write!(f, "{}{}={}", if index > 0 { "|" } else { "" }, same[0].0, values.join(","))?;
        }
        f.write_str(if pairs.is_empty() { "_" } else { "" })
    }
}

impl<'a> FromIterator<&'a Self> for Features {
    fn from_iter<I: IntoIterator<Item = &'a Self>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(|part| part.0.iter().cloned()).collect())
    }
}
