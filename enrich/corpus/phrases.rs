//! Forms of several tokens, which a corpus finds only once it has been asked to look for them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::concordance::{Occurrence, PLACES};
use super::{Corpus, Unit};

#[derive(Debug, Default)]
pub(super) struct Phrase {
    pub(super) count: u64,
    /// The first few places where the phrase occurs.
    pub(super) places: Vec<Occurrence>,
}

impl Corpus {
    /// Finds the occurrences and concordance lines of those `forms` that have several tokens. The
    /// forms are given as keys.
    pub(crate) fn index_phrases(&mut self, forms: impl IntoIterator<Item = String>) {
        let mut wanted: FxHashMap<Vec<Option<Unit>>, (String, Phrase)> = FxHashMap::default();
        for form in forms {
            let units = Vec::from_iter(
                self.tokeniser
                    .surfaces(&form)
                    .iter()
                    .map(|piece| Unit::new(piece, self.words.get(piece))),
            );
            if units.len() > 1 && !units.contains(&None) {
                wanted.insert(units, (form, Phrase::default()));
            }
        }
        if wanted.is_empty() {
            return;
        }
        let lengths: BTreeSet<usize> = wanted.keys().map(Vec::len).collect();
        for (text, content) in (0..).zip(self.texts()) {
            let units = Vec::from_iter(content.tokens().map(|token| token.unit()));
            for (token, window) in
                lengths.iter().flat_map(|&length| (0..).zip(units.windows(length)))
            {
                if let Some((_, Phrase { count, places })) = wanted.get_mut(window) {
                    *count += 1;
                    if places.len() < PLACES {
                        places.push(Occurrence { text, token, length: window.len() as u32 });
                    }
                }
            }
        }
        self.phrases.extend(wanted.into_values());
    }
}
