//! Taggers saved in version 1 of the file: a CRF for parts of speech, and lemmas by look-up.
//!
//! Inside the seal are a line of JSON, each feature's hash in order of row, and the weights, all
//! little-endian.

mod dictionary;
mod features;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use self::dictionary::{OldDictionary, OldListing};
use self::features::Profiles;
use super::{Forms, FullTag, Lemma, LemmaSource, MAX_TAGS, Prediction};
use crate::learn::{Crf, Lattice};

pub(super) struct OldModel {
    tags: Vec<FullTag>,
    dictionary: OldDictionary,
    /// The row of weights of each feature seen in training.
    rows: FxHashMap<u64, u32>,
    crf: Crf,
}

#[derive(Deserialize)]
struct Head {
    tags: Vec<String>,
    features: usize,
    lexicon: OldListing,
}

impl OldModel {
    pub(super) fn parse(content: &[u8]) -> Option<Self> {
        let (head, numbers) = content.split_at(content.iter().position(|&byte| byte == b'\n')? + 1);
        let Head { tags, features, lexicon } = serde_json::from_slice(head).ok()?;
        let (hashes, weights) = numbers.split_at_checked(features.checked_mul(8)?)?;
        let weights = weights.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        let crf = Crf { tags: tags.len(), weights: weights.collect() };
        if !(1..=MAX_TAGS).contains(&tags.len()) || !crf.has_shape(features, tags.len()) {
            return None;
        }
        let hashes = hashes.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
        let tag = |upos| FullTag { upos, xpos: String::new(), features: String::new() };
        Some(Self {
            tags: tags.into_iter().map(tag).collect(),
            dictionary: OldDictionary::from_listing(lexicon)?,
            rows: hashes.zip(0..).collect(),
            crf,
        })
    }

    pub(super) fn lemma(&self, form: &str, upos: &str) -> Option<&str> {
        self.dictionary.lemma(form, upos)
    }

    pub(super) fn annotate(&self, sentences: &[Forms<'_>]) -> Vec<Prediction<'_>> {
        let profiles = Profiles::new(sentences, &self.dictionary);
        let annotate = |sentence: &Forms<'_>| {
            let mut lattice = Lattice::default();
            for features in profiles.features(sentence) {
                let row = |(hash, strength)| Some((*self.rows.get(&hash)?, strength));
                lattice.push_word(features.into_iter().filter_map(row));
            }
            let (probabilities, _) = self.crf.marginals(self.crf.emissions(&lattice));
            let mut predictions = Vec::new();
            for (place, id) in self.crf.best_path(&lattice).into_iter().enumerate() {
                let (tag, confidence) =
                    (&self.tags[id], probabilities[place * self.tags.len() + id]);
                let lemma = self.lemma(sentence[place], &tag.upos);
                let lemma = lemma.map(|lemma| Lemma {
                    text: lemma.into(),
                    source: LemmaSource::Lexicon,
                    confidence,
                });
                predictions.push(Prediction {
                    tag,
                    upos_confidence: confidence,
                    tag_confidence: confidence,
                    lemma,
                });
            }
            predictions
        };
        sentences.par_iter().flat_map_iter(annotate).collect()
    }
}
