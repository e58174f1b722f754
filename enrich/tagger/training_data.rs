//! The sentences that a tagger learns from, as numbers.

use rustc_hash::FxHashMap;

use super::chain::TrainingSentence;
use super::folds::Fold;
use super::guide_features::{self, GuideTag};
use super::hashing::Feature;
use super::profile::Profile;
use super::tags::{FullTagId, TagInventory};
use crate::corpus::Sentence;

/// A word's place among the types, and its tag.
pub(super) type TaggedType = (usize, Option<FullTagId>);

/// The training data, with each form once for each fold that has it.
pub(super) struct TrainingData<'a> {
    pub(super) types: Vec<(&'a str, Fold)>,
    pub(super) sentences: Vec<(Fold, Vec<TaggedType>)>,
    /// The features from the guide's predictions, by sentence and word. It is empty if there is no
    /// guide.
    pub(super) guide_tags: Vec<Vec<Vec<Feature>>>,
}

impl<'a> TrainingData<'a> {
    pub(super) fn new(sentences: &[&'a Sentence], folds: &[Fold], tags: &TagInventory) -> Self {
        let (mut data, mut places) = (
            Self { types: Vec::new(), sentences: Vec::new(), guide_tags: Vec::new() },
            FxHashMap::default(),
        );
        for (sentence, &fold) in sentences.iter().zip(folds) {
            let mut words = Vec::new();
            for word in &sentence.words {
                let place = *places.entry((&*word.form, fold)).or_insert(data.types.len());
                if place == data.types.len() {
                    data.types.push((&word.form, fold));
                }
                words.push((place, tags.id(word)));
            }
            data.sentences.push((fold, words));
        }
        data
    }

    /// The running words.
    pub(super) fn forms(&self) -> impl Iterator<Item = &'a str> {
        self.sentences.iter().flat_map(|(_, words)| words).map(|&(place, _)| self.types[place].0)
    }

    pub(super) fn for_chain(&self, tags: &TagInventory) -> Vec<TrainingSentence> {
        let answers = tags.answers();
        let with_class =
            |&(place, tag): &TaggedType| (place, tag.map(|tag| answers[tag as usize].class));
        let example = |(number, (fold, words)): (usize, &(Fold, Vec<_>))| TrainingSentence {
            fold: *fold,
            words: words.iter().map(with_class).collect(),
            in_context: self.guide_tags.get(number).cloned().unwrap_or_default(),
        };
        self.sentences.iter().enumerate().map(example).collect()
    }

    /// Stores the features from the guide. `guide_tags` has one item for each word, and `profiles`
    /// one for each type.
    pub(super) fn add_guide_tags(&mut self, mut guide_tags: &[GuideTag], profiles: &[Profile]) {
        for (_, words) in &self.sentences {
            let of_sentence = guide_tags.split_off(..words.len()).unwrap_or_default();
            self.guide_tags.push(guide_features::features(
                of_sentence,
                words.iter().map(|&(place, _)| profiles[place].atoms),
            ));
        }
    }
}
