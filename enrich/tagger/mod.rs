//! Layer 5: a part-of-speech tagger, to which a lexicon gives features and never constraints.

mod crf;
mod dictionary;
mod features;
mod file;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::crf::{Crf, Lattice};
pub(crate) use self::dictionary::Dictionary;
use self::features::Profiles;
use crate::Observer;
use crate::corpus::Sentence;

/// Tagging takes time in the square of this. UD has 17.
pub(crate) const MAX_TAGS: usize = 256;

pub(crate) struct Tagger {
    tags: Vec<String>,
    dictionary: Dictionary,
    /// The row of weights of each feature seen in training.
    rows: FxHashMap<u64, u32>,
    crf: Crf,
}

impl Tagger {
    /// How often training tells its observer to advance.
    pub(crate) const TRAINING_STEPS: u64 = crf::EPOCHS as u64;

    /// Every word of `sentences` has a tag, and there are at most [`MAX_TAGS`].
    pub(crate) fn train(
        sentences: &[&Sentence],
        dictionary: Dictionary,
        seed: u64,
        observer: &dyn Observer,
    ) -> Self {
        let mut tags: Vec<&str> =
            sentences.iter().flat_map(|sentence| &sentence.words).map(|word| &*word.upos).collect();
        tags.sort_unstable();
        tags.dedup();
        let profiles = Profiles::new(sentences, &dictionary);
        let mut rows = FxHashMap::default();
        let example = |sentence: &&Sentence| {
            let lattice = Lattice::new(profiles.features(sentence), |feature| {
                let next = rows.len() as u32;
                Some(*rows.entry(feature).or_insert(next))
            });
            (
                lattice,
                sentence
                    .words
                    .iter()
                    .map(|word| tags.partition_point(|tag| **tag < *word.upos))
                    .collect(),
            )
        };
        let examples: Vec<_> = sentences.iter().map(example).collect();
        let crf = Crf::train(&examples, rows.len(), tags.len(), seed, observer);
        Self { tags: tags.into_iter().map(str::to_owned).collect(), dictionary, rows, crf }
    }

    /// A tag for each word. Only the words' forms are looked at.
    pub(crate) fn tag(&self, sentences: &[&Sentence]) -> Vec<Vec<&str>> {
        let profiles = Profiles::new(sentences, &self.dictionary);
        let tag = |sentence: &&Sentence| {
            let lattice = Lattice::new(profiles.features(sentence), |feature| {
                self.rows.get(&feature).copied()
            });
            self.crf.best_path(&lattice).into_iter().map(|tag| &*self.tags[tag]).collect()
        };
        sentences.par_iter().map(tag).collect()
    }

    /// The lemma that the lexicon gives a form with this tag.
    pub(crate) fn lemma(&self, form: &str, upos: &str) -> Option<&str> {
        self.dictionary.lemma(form, upos)
    }
}
