//! A log-linear model of how two things are related, from sparse cues that have a direction.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

const SLOT_BITS: u32 = 20;
/// Examples are shuffled in runs: neighbours share cues, whose weights are then in the cache.
const RUN: usize = 16;
const LEARNING_RATE: f32 = 0.07;
/// The squared gradient that every weight starts with, which keeps rare cues modest.
const INERTIA: f32 = 0.3;

/// Hashes a value into a state.
#[inline]
pub(crate) fn mix(state: u64, value: u64) -> u64 {
    let product =
        u128::from(state ^ 0x9E37_79B9_7F4A_7C15) * u128::from(value ^ 0xD1B5_4A32_D192_ED03);
    (product >> 64) as u64 ^ product as u64
}

pub(crate) fn hash_text(text: &str) -> u64 {
    text.bytes().fold(0, |state, byte| mix(state, byte.into()))
}

/// A hashed feature of a pair. The same feature of the swapped pair is the same cue, reversed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cue(u32);

impl Cue {
    pub(crate) fn new(hash: u64, reversed: bool) -> Self {
        Self(((hash >> (64 - SLOT_BITS)) as u32) << 1 | u32::from(reversed))
    }

    fn slot(self) -> usize {
        (self.0 >> 1) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The first derives from the second.
    Forward,
    Backward,
    /// Both derive from a third.
    Siblings,
    Unrelated,
}

/// The log-odds of each relation against none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scores {
    pub(crate) forward: f32,
    pub(crate) backward: f32,
    pub(crate) siblings: f32,
}

impl Scores {
    /// The log-odds of any relation.
    pub(crate) fn related(self) -> f32 {
        let most = self.forward.max(self.backward).max(self.siblings);
        let all = [self.forward, self.backward, self.siblings];
        most + all.iter().map(|score| (score - most).exp()).sum::<f32>().ln()
    }
}

/// Each slot has a weight for any relation, one for each direction, and one for siblings.
pub(crate) struct DirectedModel {
    weights: Vec<[f32; 4]>,
}

impl DirectedModel {
    /// Trains by AdaGrad.
    pub(crate) fn train(mut examples: Vec<(&[Cue], Relation)>, epochs: usize, seed: u64) -> Self {
        let mut model = Self { weights: vec![[0.0; 4]; 1 << SLOT_BITS] };
        let mut squares = vec![[0.0_f32; 4]; 1 << SLOT_BITS];
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        for _ in 0..epochs {
            let mut runs: Vec<_> = examples.chunks(RUN).collect();
            runs.shuffle(&mut rng);
            let shuffled = runs.into_iter().flatten().copied();
            examples = shuffled
                .filter(|&(cues, relation)| model.learn(cues, relation, &mut squares))
                .collect();
        }
        model
    }

    /// Takes one step, and says whether the example is worth seeing again.
    fn learn(&mut self, cues: &[Cue], relation: Relation, squares: &mut [[f32; 4]]) -> bool {
        let Scores { forward, backward, siblings } = self.score(cues);
        let odds = [forward, backward, siblings].map(|score| score.min(30.0).exp());
        let total = 1.0 + odds.iter().sum::<f32>();
        let errors: [f32; 3] = std::array::from_fn(|class| {
            odds[class] / total - f32::from(class == relation as usize)
        });
        let shared: f32 = errors.iter().sum();
        // Most examples are plainly unrelated, and teach nothing.
        if relation == Relation::Unrelated && shared < 1e-3 {
            return shared > 3e-4;
        }
        // For a cue as it is, and for one that is reversed.
        let gradients =
            [[shared, errors[0], errors[1], errors[2]], [shared, errors[1], errors[0], errors[2]]];
        for cue in cues {
            let gradient = gradients[(cue.0 & 1) as usize];
            // Copies, which the compiler keeps in one vector register each.
            let (mut weights, mut squared) = (self.weights[cue.slot()], squares[cue.slot()]);
            for index in 0..gradient.len() {
                squared[index] += gradient[index] * gradient[index];
                weights[index] -=
                    LEARNING_RATE * gradient[index] / (INERTIA + squared[index]).sqrt();
            }
            (self.weights[cue.slot()], squares[cue.slot()]) = (weights, squared);
        }
        true
    }

    pub(crate) fn score(&self, cues: &[Cue]) -> Scores {
        // Whole slots are summed, of the cues as they are and of those that are reversed.
        let mut sums = [[0.0_f32; 4]; 2];
        for cue in cues {
            let (weights, sum) = (self.weights[cue.slot()], &mut sums[(cue.0 & 1) as usize]);
            for index in 0..weights.len() {
                sum[index] += weights[index];
            }
        }
        let [straight, reversed] = sums;
        let any = straight[0] + reversed[0];
        Scores {
            forward: any + (straight[1] + reversed[2]),
            backward: any + (straight[2] + reversed[1]),
            siblings: any + (straight[3] + reversed[3]),
        }
    }
}

/// What a [`DirectedModel`] knows of the forward relation, as one weight for each cue.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Vec<(u32, f32)>", into = "Vec<(u32, f32)>")]
pub(crate) struct ForwardModel {
    weights: Vec<f32>,
}

impl ForwardModel {
    const CUES: usize = 2 << SLOT_BITS;

    pub(crate) fn new(model: &DirectedModel) -> Self {
        let both_ways = model.weights.iter().map(|slot| [slot[0] + slot[1], slot[0] + slot[2]]);
        Self { weights: Vec::from_iter(both_ways).into_flattened() }
    }

    pub(crate) fn mean([a, b]: &[Self; 2]) -> Self {
        Self { weights: a.weights.iter().zip(&b.weights).map(|(a, b)| (a + b) / 2.0).collect() }
    }

    pub(crate) fn log_odds(&self, cues: &[Cue]) -> f32 {
        cues.iter().map(|cue| self.weights[cue.0 as usize]).sum()
    }
}

/// Most weights are zero, and are not saved.
impl From<ForwardModel> for Vec<(u32, f32)> {
    fn from(model: ForwardModel) -> Self {
        (0..).zip(model.weights).filter(|(_, weight)| *weight != 0.0).collect()
    }
}

impl From<Vec<(u32, f32)>> for ForwardModel {
    fn from(saved: Vec<(u32, f32)>) -> Self {
        let mut weights = vec![0.0; Self::CUES];
        saved.into_iter().for_each(|(cue, weight)| weights[cue as usize % Self::CUES] = weight);
        Self { weights }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_learned_of_a_cue_holds_reversed_for_its_reverse() {
        let cue = |name, reversed| [Cue::new(mix(0, name), reversed)];
        let (change, noise) = (cue(1, false), cue(2, false));
        let examples = [(&change[..], Relation::Forward), (&noise[..], Relation::Unrelated)];
        let model = DirectedModel::train(examples.repeat(2000), 3, 1);
        let (seen, reversed) = (model.score(&change), model.score(&cue(1, true)));
        assert!(seen.forward > 2.0 && seen.forward > seen.backward + 2.0);
        assert_eq!((reversed.forward, reversed.backward), (seen.backward, seen.forward));
        assert!(model.score(&noise).related() < -2.0);
    }
}
