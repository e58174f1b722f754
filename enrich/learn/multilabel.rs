//! Logistic regression on hashed features, for several yes-or-no questions at once.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::sigmoid;

const SLOT_BITS: u32 = 17;
const EPOCHS: usize = 3;
const LEARNING_RATE: f32 = 0.1;
/// The squared gradient that every weight starts with, which keeps rare features modest.
const INERTIA: f32 = 1.0;

/// The hashes of an example's features, and a bit for each question that it answers with yes.
pub(crate) type LabelledExample = (Vec<u64>, u64);

pub(crate) struct Multilabel {
    questions: usize,
    /// For each slot, a weight for each question.
    weights: Vec<f32>,
}

impl Multilabel {
    pub(crate) const MOST_QUESTIONS: usize = u64::BITS as usize;

    /// Trains by AdaGrad.
    pub(crate) fn train(mut examples: Vec<LabelledExample>, questions: usize, seed: u64) -> Self {
        let mut model = Self { questions, weights: vec![0.0; questions << SLOT_BITS] };
        let mut squares = vec![INERTIA; model.weights.len()];
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        for _ in 0..EPOCHS {
            examples.shuffle(&mut rng);
            for (features, answers) in &examples {
                let mut errors = model.probabilities(features);
                for (question, error) in errors.iter_mut().enumerate() {
                    *error -= (answers >> question & 1) as f32;
                }
                for &feature in features {
                    for (place, error) in model.places(feature).zip(&errors) {
                        squares[place] += error * error;
                        model.weights[place] -= LEARNING_RATE * error / squares[place].sqrt();
                    }
                }
            }
        }
        model
    }

    fn places(&self, feature: u64) -> std::ops::Range<usize> {
        let start = (feature >> (u64::BITS - SLOT_BITS)) as usize * self.questions;
        start..start + self.questions
    }

    /// The probability of a yes to each question.
    pub(crate) fn probabilities(&self, features: &[u64]) -> Vec<f32> {
        let mut scores = vec![0.0; self.questions];
        for &feature in features {
            for (score, weight) in scores.iter_mut().zip(&self.weights[self.places(feature)]) {
                *score += weight;
            }
        }
        scores.into_iter().map(|score: f32| sigmoid(score.into()) as f32).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::mix;

    #[test]
    fn each_question_gets_its_own_rate() {
        let [sure, doubtful] = [1, 2].map(|name| vec![mix(0, name)]);
        let example = |row: u64| match row % 5 {
            0 => (sure.clone(), 0b01),
            1 => (doubtful.clone(), 0b10),
            _ => (doubtful.clone(), 0b00),
        };
        let model = Multilabel::train((0..10_000).map(example).collect(), 2, 1);
        let (of_sure, of_doubtful) = (model.probabilities(&sure), model.probabilities(&doubtful));
        assert!(of_sure[0] > 0.95 && of_sure[1] < 0.05, "{of_sure:?}");
        assert!(of_doubtful[0] < 0.05 && (of_doubtful[1] - 0.25).abs() < 0.03, "{of_doubtful:?}");
    }
}
