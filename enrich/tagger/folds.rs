//! The folds of the training data.
//!
//! This is jackknifing. In training, a word is looked up without the facts that only its own fold
//! gives. So it is unknown, or known with another tag, about as often as a word of a new text is,
//! and the tagger learns how far a look-up is to be trusted.

use serde::{Deserialize, Serialize};

pub(super) const FOLDS: usize = 16;

/// A stretch of the training data, or new text, from which nothing is hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Fold(u8);

/// The folds that give a fact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Folds(u32);

impl Fold {
    pub(super) const NEW_TEXT: Self = Self(FOLDS as u8);

    /// The fold of each sentence. Folds are contiguous, since neighbouring sentences share their
    /// rare words.
    pub(super) fn of_each(lengths: impl Iterator<Item = usize> + Clone) -> Vec<Self> {
        let words: usize = lengths.clone().sum();
        let (mut folds, mut before) = (Vec::new(), 0);
        for length in lengths {
            folds.push(Self((before * FOLDS / words.max(before + 1)) as u8));
            before += length;
        }
        folds
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    /// Which half of the training data it is in.
    pub(super) fn half(self) -> Option<usize> {
        (self != Self::NEW_TEXT).then_some(self.index() % 2)
    }
}

impl Folds {
    /// The folds of a fact that holds whichever fold is left out.
    pub(super) const ALL: Self = Self(u32::MAX);

    /// Adds a fold, and says whether it is new to the set.
    pub(super) fn insert(&mut self, fold: Fold) -> bool {
        let before = *self;
        self.extend(fold.into());
        *self != before
    }

    pub(super) fn extend(&mut self, other: Self) {
        self.0 |= other.0;
    }

    /// Whether another fold than this one gives the fact.
    pub(super) fn reach(self, fold: Fold) -> bool {
        self.0 & !Self::from(fold).0 != 0
    }

    pub(super) fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// The fold, if there is just one.
    pub(super) fn only(self) -> Option<Fold> {
        (self.count() == 1).then_some(Fold(self.0.trailing_zeros() as u8))
    }
}

impl From<Fold> for Folds {
    fn from(fold: Fold) -> Self {
        Self(1_u32.wrapping_shl(fold.0.into()))
    }
}
