//! How much a string looks like a word of the language.

use rustc_hash::FxHashMap;

use crate::propose::Vocabulary;

/// A letter is predicted from this many before it.
const MEMORY: usize = 4;
const EDGE: char = ' ';
const FLOOR: f64 = 1.0 / 40.0;

/// Letter n-grams with Witten and Bell's smoothing, counted on the lexicon's forms that the corpus uses.
pub(super) struct LetterModel {
    grams: FxHashMap<Vec<char>, u32>,
    /// For each history: how often it occurs, and how many different letters follow it.
    histories: FxHashMap<Vec<char>, (u32, u32)>,
}

fn padded(word: &str) -> Vec<char> {
    [EDGE; MEMORY].into_iter().chain(word.chars()).chain([EDGE]).collect()
}

impl LetterModel {
    pub(super) fn new(vocabulary: &Vocabulary<'_>) -> Self {
        let mut grams: FxHashMap<Vec<char>, u32> = FxHashMap::default();
        let known = vocabulary
            .corpus
            .words()
            .iter()
            .filter(|&(word, _)| !vocabulary.lexemes(word).is_empty());
        for letters in known.map(|(_, word)| padded(word)) {
            for gram in letters
                .windows(MEMORY + 1)
                .flat_map(|window| (0..=MEMORY).map(|start| &window[start..]))
            {
                *grams.entry(gram.to_vec()).or_default() += 1;
            }
        }
        let mut histories: FxHashMap<Vec<char>, (u32, u32)> = FxHashMap::default();
        for (gram, count) in &grams {
            let (total, kinds) = histories.entry(gram[..gram.len() - 1].to_vec()).or_default();
            (*total, *kinds) = (*total + count, *kinds + 1);
        }
        Self { grams, histories }
    }

    pub(super) fn log_chance(&self, word: &str) -> f64 {
        let chance = |window: &[char]| {
            (0..=MEMORY).rev().fold(FLOOR, |shorter, start| {
                match self.histories.get(&window[start..MEMORY]) {
                    Some(&(total, kinds)) => {
                        let seen = self.grams.get(&window[start..]).copied().unwrap_or(0);
                        (f64::from(seen) + f64::from(kinds) * shorter) / f64::from(total + kinds)
                    }
                    None => shorter,
                }
            })
        };
        padded(word).windows(MEMORY + 1).map(|window| chance(window).ln()).sum()
    }
}
