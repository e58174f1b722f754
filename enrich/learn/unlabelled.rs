//! Positive-unlabelled (PU) learning: calibration when the "wrong" examples include right ones that
//! nobody has marked.
//!
//! A model that tells marked examples from all others has the odds `marked / (unmarked + wrong)`,
//! where a user wants the probability `unmarked / (unmarked + wrong)`. The two differ by the
//! constant `marked / unmarked`, which shows at the top of the ranking, where almost nothing is
//! wrong (Elkan and Noto, 2008).

/// The top of the ranking holds this share of the marked examples, or this many.
const TOP_SHARE: f64 = 0.2;
const TOP_AT_LEAST: f64 = 20.0;
/// How much of that top is taken to be right. No data can tell, so this is an assumption.
const TOP_PRECISION: f64 = 0.92;
const MOST_CERTAIN: f64 = 0.95;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unlabelled {
    pub(crate) marked_per_unmarked: f64,
}

impl Unlabelled {
    /// Fits the constant to held-out log-odds, each with whether its example is marked and how many
    /// cases it stands for. None if too few are marked.
    pub(crate) fn fit(mut examples: Vec<(f32, bool, f32)>) -> Option<Self> {
        examples.sort_by(|a, b| b.0.total_cmp(&a.0));
        let all_marked = examples.iter().filter(|(_, marked, _)| *marked).count();
        let wanted = (TOP_SHARE * all_marked as f64).max(TOP_AT_LEAST);
        let (mut marked, mut others) = (0.0, 1.0);
        for (_, is_marked, cases) in examples {
            *(if is_marked { &mut marked } else { &mut others }) += f64::from(cases);
            if marked >= wanted {
                return Some(Self { marked_per_unmarked: marked / (others * TOP_PRECISION) });
            }
        }
        None
    }

    /// The probability that an unmarked example is right. It is proportional to the odds, but
    /// levels off below 1.
    pub(crate) fn probability(&self, log_odds: f32) -> f64 {
        let ratio = f64::from(log_odds.min(30.0)).exp() / self.marked_per_unmarked;
        ratio / (1.0 + (ratio / MOST_CERTAIN).powi(4)).powf(0.25)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::stable_uniform;

    #[test]
    fn the_share_of_unmarked_right_answers_is_recovered() {
        // Up to 0.94 are right, and one right answer is marked for every three that are not.
        let example = |row: u64| {
            let right = (1.2 * stable_uniform(1, row)).min(0.94);
            let marked = right / 4.0;
            ((marked / (1.0 - marked)).ln(), stable_uniform(2, row) < marked, 1.0)
        };
        let model = Unlabelled::fit((0..50_000).map(example).collect()).unwrap();
        assert!((model.marked_per_unmarked - 1.0 / 3.0).abs() < 0.03, "{model:?}");
        // Where half are right, 1 in 8 is marked, and 3 of the other 7 are right.
        assert!((model.probability((1.0_f32 / 7.0).ln()) - 3.0 / 7.0).abs() < 0.04);
    }
}
