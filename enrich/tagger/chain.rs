//! The linear model of parts of speech: a CRF on a word's features and its neighbours'.
//!
//! It errs on other words than the network does, so the two together are better than either.

use serde::{Deserialize, Serialize};

use super::folds::{Fold, Folds};
use super::hashing::Feature;
use super::profile::{AtomicFeatures, Profile};
use super::rows::{FEWEST_FOLDS, FeatureIndex, WeightedRow};
use crate::learn::{Crf, Lattice, mix};

#[derive(Serialize, Deserialize)]
pub(super) struct Chain {
    rows: FeatureIndex,
    crf: Crf,
}

/// A sentence of the training data: for each word, its profile's number and its part of speech.
pub(super) struct TrainingSentence {
    pub(super) fold: Fold,
    pub(super) words: Vec<(usize, Option<usize>)>,
    /// By word, if there are any: the features that it has only here.
    pub(super) in_context: Vec<Vec<Feature>>,
}

/// A word's scores for its own part of speech, for that of the next word, and for that of the one before.
pub(super) struct WordScores {
    sums: Vec<f32>,
    pub(super) atoms: AtomicFeatures,
}

/// The features of a word as it bears on itself, on the next word, and on the one before.
fn roles(profile: &Profile) -> [impl Iterator<Item = Feature>; 3] {
    [(0, &profile.features), (1, &profile.for_neighbours), (2, &profile.for_neighbours)].map(
        |(role, features)| {
            features.iter().map(move |&(hash, strength)| (mix(hash, role), strength))
        },
    )
}

/// The features that join a word with its neighbours.
fn conjunctions(sentence: &[AtomicFeatures], place: usize) -> impl Iterator<Item = u64> + use<> {
    let at = |offset: isize| {
        sentence.get(place.wrapping_add_signed(offset)).copied().unwrap_or_default()
    };
    let [before_2, before, this, after, after_2] = [-2, -1, 0, 1, 2].map(at);
    // Words of one phrase agree in case, gender and the like.
    let agreement = |other: AtomicFeatures| {
        mix(other.class, (this.features & other.features).count_ones().min(4).into())
    };
    let pairs = [
        (this.class, agreement(after)),
        (this.class, agreement(before)),
        (this.class, agreement(after_2)),
        (this.class, mix(agreement(before), agreement(after))),
        (before_2.word, 0),
        (after_2.word, 0),
        (before.word, this.word),
        (this.word, after.word),
        (before_2.word, this.word),
        (this.word, after_2.word),
        (before.word, after.word),
        (before.shape, this.shape),
        (this.shape, after.shape),
        (before.word, this.end),
        (before.word, this.last),
        (this.end, after.word),
        (this.word, after.end),
        (this.word, after.last),
        (before.end, this.word),
        (before.last, this.last),
        (this.last, after.last),
        (before.class, this.class),
        (this.class, after.class),
        (before.class, after.class),
        (before_2.class, before.class),
        (after.class, after_2.class),
        (this.word, after.class),
        (this.word, after_2.class),
        (before.class, this.word),
        (before_2.class, this.word),
        (before.word, this.class),
        (this.class, after.word),
    ];
    pairs.into_iter().zip(0..).map(|((a, b), kind)| mix(mix(kind, a), b))
}

fn in_context(
    rows: &FeatureIndex,
    sentence: &[AtomicFeatures],
    place: usize,
    more: &[Vec<Feature>],
) -> impl Iterator<Item = WeightedRow> {
    let joined = conjunctions(sentence, place).map(|hash| (hash, 1.0));
    let features = joined.chain(more.get(place).into_iter().flatten().copied());
    features.filter_map(|(hash, strength)| Some((rows.get(hash)?, strength)))
}

impl Chain {
    pub(super) fn train(
        profiles: &[Profile],
        examples: &[&TrainingSentence],
        classes: usize,
        seed: u64,
    ) -> Self {
        let sentence_atoms = |example: &TrainingSentence| {
            Vec::from_iter(example.words.iter().map(|&(profile, _)| profiles[profile].atoms))
        };
        let mut counted = vec![Folds::default(); profiles.len()];
        let uses = examples.iter().flat_map(|example| {
            let (sentence, mut hashes) = (sentence_atoms(example), Vec::new());
            for (place, &(profile, _)) in example.words.iter().enumerate() {
                hashes.extend(conjunctions(&sentence, place));
                if counted[profile].insert(example.fold) {
                    hashes.extend(
                        roles(&profiles[profile]).into_iter().flatten().map(|(hash, _)| hash),
                    );
                }
            }
            hashes.extend(example.in_context.iter().flatten().map(|(hash, _)| hash));
            hashes.into_iter().map(|hash| (hash, example.fold))
        });
        let words: usize = examples.iter().map(|example| example.words.len()).sum();
        // Of a large corpus, the rare features would fill the memory and add little.
        let rows = FeatureIndex::new(uses, FEWEST_FOLDS + (words / 400_000).min(3) as u32);
        let inputs: Vec<[Vec<WeightedRow>; 3]> = profiles
            .iter()
            .map(|profile| roles(profile).map(|features| rows.inputs(features)))
            .collect();

        // A word with no tag is context for the others, and parts the chain.
        let mut stretches = Vec::new();
        for &example in examples {
            let mut start = 0;
            for tagged in example.words.split(|(_, class)| class.is_none()) {
                stretches.push((example, start..start + tagged.len()));
                start += tagged.len() + 1;
            }
        }
        let lattice = |(example, places): &(&TrainingSentence, std::ops::Range<usize>)| {
            let (sentence, mut lattice) = (sentence_atoms(example), Lattice::default());
            for place in places.clone() {
                let bearing = [place, place.wrapping_sub(1), place + 1].into_iter().enumerate();
                let of_words = bearing
                    .filter_map(|(role, place)| Some(&inputs[example.words.get(place)?.0][role]));
                let joined = in_context(&rows, &sentence, place, &example.in_context);
                lattice.push_word(of_words.flatten().copied().chain(joined));
            }
            (
                lattice,
                example.words[places.clone()].iter().filter_map(|(_, class)| *class).collect(),
            )
        };
        // A larger treebank needs fewer passes.
        let epochs = (2500.0 / (words as f32).sqrt()).clamp(2.0, 12.0) as usize;
        let crf = Crf::train(&stretches, lattice, [rows.len(), classes], epochs, seed);
        Self { rows, crf }
    }

    pub(super) fn is_sound(&self, classes: usize) -> bool {
        (1..=super::MAX_TAGS).contains(&classes) && self.crf.has_shape(self.rows.len(), classes)
    }

    pub(super) fn scores(&self, profile: &Profile) -> WordScores {
        let mut sums = vec![0.0; 3 * self.crf.tags];
        for (sums, features) in sums.chunks_mut(self.crf.tags).zip(roles(profile)) {
            self.rows.inputs(features).into_iter().for_each(|input| self.crf.add(sums, input));
        }
        WordScores { sums, atoms: profile.atoms }
    }

    /// The probability of each part of speech, word after word. `more` is as in an [`TrainingSentence`].
    pub(super) fn probabilities(
        &self,
        sentence: &[&WordScores],
        more: &[Vec<Feature>],
    ) -> Vec<f32> {
        let (classes, sentence_atoms) =
            (self.crf.tags, Vec::from_iter(sentence.iter().map(|word| word.atoms)));
        let mut emissions = vec![0.0; sentence.len() * classes];
        for (place, scores) in emissions.chunks_mut(classes).enumerate() {
            for (role, place) in [place, place.wrapping_sub(1), place + 1].into_iter().enumerate() {
                if let Some(word) = sentence.get(place) {
                    scores
                        .iter_mut()
                        .zip(&word.sums[role * classes..])
                        .for_each(|(score, sum)| *score += sum);
                }
            }
            in_context(&self.rows, &sentence_atoms, place, more)
                .for_each(|input| self.crf.add(scores, input));
        }
        self.crf.marginals(emissions).0
    }
}
