//! A log-linear model (multinomial logistic regression) of how two things are related. Its features
//! are sparse cues that have a direction.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::Cue;

/// Examples are shuffled in runs: neighbours share cues, whose weights are then in the cache.
const RUN: usize = 16;
const LEARNING_RATE: f32 = 0.07;
/// The squared gradient that every weight starts with, which keeps rare cues modest.
const INERTIA: f32 = 0.3;
/// An unrelated example that is thought less likely than this to be related is passed over.
const PLAINLY_UNRELATED: f32 = 0.01;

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
pub(crate) struct RelationScores {
    pub(crate) forward: f32,
    pub(crate) backward: f32,
    pub(crate) siblings: f32,
}

impl RelationScores {
    /// The log-odds of any relation.
    pub(crate) fn related(self) -> f32 {
        let most = self.forward.max(self.backward).max(self.siblings);
        let all = [self.forward, self.backward, self.siblings];
        most + all.iter().map(|score| (score - most).exp()).sum::<f32>().ln()
    }
}

/// The model's weights. Each slot has one for any relation, one for each direction, and one for
/// siblings.
pub(crate) struct DirectedModel {
    weights: Vec<[f32; 4]>,
}

impl DirectedModel {
    /// Trains by AdaGrad, with a number of `slots` that is a power of two.
    pub(crate) fn train(
        mut examples: Vec<(&[Cue], Relation)>,
        slots: usize,
        epochs: usize,
        seed: u64,
    ) -> Self {
        let mut model = Self { weights: vec![[0.0; 4]; slots] };
        let mut squares = vec![[0.0_f32; 4]; slots];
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
        let RelationScores { forward, backward, siblings } = self.score(cues);
        let odds = [forward, backward, siblings].map(|score| score.min(30.0).exp());
        let total = 1.0 + odds.iter().sum::<f32>();
        let errors: [f32; 3] = std::array::from_fn(|class| {
            odds[class] / total - f32::from(class == relation as usize)
        });
        let shared: f32 = errors.iter().sum();
        // Most examples are plainly unrelated, and teach nothing.
        if relation == Relation::Unrelated && shared < PLAINLY_UNRELATED {
            return shared > 0.3 * PLAINLY_UNRELATED;
        }
        // The gradients for a cue as it is, and for one that is reversed.
        let gradients =
            [[shared, errors[0], errors[1], errors[2]], [shared, errors[1], errors[0], errors[2]]];
        for cue in cues {
            let (gradient, slot) =
                (gradients[usize::from(cue.is_reversed())], cue.slot(squares.len()));
            // These are copied so that the compiler keeps each in one vector register.
            let (mut weights, mut squared) = (self.weights[slot], squares[slot]);
            for index in 0..gradient.len() {
                squared[index] += gradient[index] * gradient[index];
                weights[index] -=
                    LEARNING_RATE * gradient[index] / (INERTIA + squared[index]).sqrt();
            }
            (self.weights[slot], squares[slot]) = (weights, squared);
        }
        true
    }

    pub(crate) fn score(&self, cues: &[Cue]) -> RelationScores {
        // Whole slots are summed, of all cues and of those that are reversed.
        let (mut all, mut reversed) = ([0.0_f32; 4], [0.0_f32; 4]);
        for cue in cues {
            let weights = self.weights[cue.slot(self.weights.len())];
            // This multiplies by 0 or 1, since a branch on the direction could not be predicted.
            let is_reversed = [0.0, 1.0][usize::from(cue.is_reversed())];
            for index in 0..weights.len() {
                all[index] += weights[index];
                reversed[index] += is_reversed * weights[index];
            }
        }
        let exchanged = reversed[2] - reversed[1];
        RelationScores {
            forward: all[0] + all[1] + exchanged,
            backward: all[0] + all[2] - exchanged,
            siblings: all[0] + all[3],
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
    const CUES: usize = 2 * Cue::SLOTS;

    pub(crate) fn new(model: &DirectedModel) -> Self {
        let both_ways = model.weights.iter().map(|slot| [slot[0] + slot[1], slot[0] + slot[2]]);
        Self { weights: Vec::from_iter(both_ways).into_flattened() }
    }

    pub(crate) fn mean([a, b]: &[Self; 2]) -> Self {
        Self { weights: a.weights.iter().zip(&b.weights).map(|(a, b)| (a + b) / 2.0).collect() }
    }

    pub(crate) fn log_odds(&self, cues: &[Cue]) -> f32 {
        let place = |cue: &Cue| 2 * cue.slot(Cue::SLOTS) + usize::from(cue.is_reversed());
        cues.iter().map(|cue| self.weights[place(cue)]).sum()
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
    use crate::learn::mix;

    #[test]
    fn what_is_learned_of_a_cue_holds_reversed_for_its_reverse() {
        let cue = |name, reversed| [Cue::new(mix(0, name), reversed)];
        let (change, noise) = (cue(1, false), cue(2, false));
        let examples = [(&change[..], Relation::Forward), (&noise[..], Relation::Unrelated)];
        let model = DirectedModel::train(examples.repeat(2000), Cue::SLOTS, 3, 1);
        let (seen, reversed) = (model.score(&change), model.score(&cue(1, true)));
        assert!(seen.forward > 2.0 && seen.forward > seen.backward + 2.0);
        assert!(
            (reversed.forward - seen.backward).abs() + (reversed.backward - seen.forward).abs()
                < 1e-4
        );
        assert!(model.score(&noise).related() < -2.0);
    }
}
