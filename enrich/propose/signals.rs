//! The features of a candidate, each under the source of evidence that it comes from.

/// A source of evidence. Leaving one out measures what it adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// Spelling changes in their context. It chooses the shortlist, and is never left out.
    Spelling,
    /// Changes between forms that share a lemma.
    Mates,
    /// Forms that two lexemes share, or nearly.
    Forms,
    Embeddings,
    Frequency,
    /// Whether each looks like a main entry, and the links that it already has.
    Entries,
    /// How many other words have the same stem or ending.
    Families,
    /// Rank, margin over the runner-up, and agreement among a lexeme's candidates.
    Rivals,
}

impl Signal {
    pub(crate) const OPTIONAL: [Self; 7] = [
        Self::Mates,
        Self::Forms,
        Self::Embeddings,
        Self::Frequency,
        Self::Entries,
        Self::Families,
        Self::Rivals,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Spelling => "spelling changes",
            Self::Mates => "forms that share a lemma",
            Self::Forms => "shared forms",
            Self::Embeddings => "cosine and cluster",
            Self::Frequency => "frequency",
            Self::Entries => "entries and their links",
            Self::Families => "word families",
            Self::Rivals => "rivals and agreement",
        }
    }
}

/// Rows of features, one after the other.
#[derive(Debug)]
pub(super) struct FeatureRows {
    pub(super) values: Vec<f32>,
    without: Option<Signal>,
}

impl FeatureRows {
    pub(super) fn new(without: Option<Signal>) -> Self {
        Self { values: Vec::new(), without }
    }

    pub(super) fn add<const N: usize>(&mut self, signal: Signal, values: [f32; N]) {
        self.values.extend(if self.without == Some(signal) { [0.0; N] } else { values });
    }
}

/// A number for a part of speech. They have no order, but trees can single one out by two splits.
pub(super) fn category(upos: &str) -> f32 {
    (crate::learn::hash_text(upos) >> 44) as f32
}

/// The scores of one lexeme's candidates, as far as they bear on each of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Rivals {
    /// Highest first.
    scores: Vec<f32>,
    odds: f32,
}

impl Rivals {
    /// Stands for the score of a rival where there is none.
    const ABSENT: f32 = -15.0;

    pub(super) fn new(mut scores: Vec<f32>) -> Self {
        scores.sort_unstable_by(|a, b| b.total_cmp(a));
        Self { odds: scores.iter().map(|score| score.min(30.0).exp()).sum(), scores }
    }

    /// The number of candidates that score higher.
    pub(super) fn rank(&self, score: f32) -> usize {
        self.scores.partition_point(|&other| other > score)
    }

    /// The lead of one of the scores over the best of the others.
    pub(super) fn margin(&self, score: f32) -> f32 {
        let best_other = self.scores.get(usize::from(self.rank(score) == 0));
        score - best_other.unwrap_or(&Self::ABSENT)
    }

    /// Rank, margin, and share of the odds.
    pub(super) fn standing(&self, score: f32) -> [f32; 3] {
        [self.rank(score) as f32, self.margin(score), score.min(30.0).exp() / self.odds.max(1e-20)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_leads_the_second_and_the_others_trail_the_best() {
        let rivals = Rivals::new(vec![1.0, 3.0, -2.0]);
        assert_eq!(
            [3.0, 1.0, -2.0].map(|score| (rivals.rank(score), rivals.margin(score))),
            [(0, 2.0), (1, -2.0), (2, -5.0)]
        );
        let shares: f32 = [3.0, 1.0, -2.0].iter().map(|&score| rivals.standing(score)[2]).sum();
        assert!((shares - 1.0).abs() < 1e-6);
    }
}
