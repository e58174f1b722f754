//! The log-odds that a candidate is right, by its cues.

use serde::{Deserialize, Serialize};

use crate::learn::{Cue, DirectedModel, ForwardModel, Relation};

const EPOCHS: usize = 3;

/// Two models for cross-fitting, each of which has learned from half of the examples.
///
/// An example is scored by the model that has not seen it. What learns from those scores then meets
/// them as they will be for new words.
#[derive(Serialize, Deserialize)]
pub(crate) struct Scorer {
    /// A saved scorer meets only new words, and needs only the mean.
    #[serde(skip)]
    halves: Option<[ForwardModel; 2]>,
    mean: ForwardModel,
}

impl Scorer {
    /// Trains both models. `examples` gives the cues of one half's candidates, and whether each is
    /// right.
    pub(crate) fn train<'a, I: Iterator<Item = (&'a [Cue], bool)>>(
        examples: impl Fn(usize) -> I + Sync,
        seed: u64,
    ) -> Self {
        let relation = |right| if right { Relation::Forward } else { Relation::Unrelated };
        let train = |half: usize| {
            let related = examples(half).map(|(cues, right)| (cues, relation(right)));
            ForwardModel::new(&DirectedModel::train(related.collect(), Cue::SLOTS, EPOCHS, seed))
        };
        let halves = rayon::join(|| train(0), || train(1)).into();
        Self { mean: ForwardModel::mean(&halves), halves: Some(halves) }
    }

    /// The log-odds of a candidate. `half` is the one that the word belongs to, if it may have been
    /// an example.
    pub(crate) fn score(&self, cues: &[Cue], half: Option<usize>) -> f32 {
        match (half, &self.halves) {
            (Some(half), Some(halves)) => halves[1 - half].log_odds(cues),
            _ => self.mean.log_odds(cues),
        }
    }
}
