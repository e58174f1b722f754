//! Allowing for the names that a lexicon lacks.
//!
//! A dictionary seldom has the names of a text, yet a frequent name would get an early card for
//! whichever lexeme looks least unlike it. The ranker cannot learn this, since all its examples have a
//! lexeme. But the counts show it: capitalised words are then listed less often than other words.

use super::candidates::{FREQUENCY_BANDS, QueriedWord, frequency_band};
use super::ranker::ORPHANS;
use crate::language::lemmatise::Candidate;

/// So many capitalised words are imagined to have a lexeme, so that one real name decides little.
const PSEUDO_COUNT: f64 = 2.0;
/// Even a card that the ranker is sure of may be of a name, so its odds must stay finite.
const MOST_CERTAIN: f64 = 0.97;

/// The odds that an unknown capitalised word has a lexeme, over those of any other unknown word.
#[derive(Clone, Copy, Debug)]
pub(super) struct NamePrior {
    odds_ratio: f64,
}

/// The words of one frequency band.
#[derive(Clone, Copy, Default)]
struct WordCounts {
    listed: f64,
    unknown: f64,
}

impl NamePrior {
    pub(super) fn estimate(listed: &[QueriedWord<'_>], unknown: &[QueriedWord<'_>]) -> Self {
        let mut counts = [[WordCounts::default(); 2]; FREQUENCY_BANDS];
        for query in listed {
            counts[frequency_band(query.occurrences)][usize::from(query.is_name)].listed += 1.0;
        }
        for query in unknown {
            counts[frequency_band(query.occurrences)][usize::from(query.is_name)].unknown += 1.0;
        }
        Self::from_counts(&counts)
    }

    /// Words are compared within a frequency band. A file in columns does not show where a verse
    /// begins, so its rare words may pass for names, and they are seldom listed for their rarity alone.
    fn from_counts(bands: &[[WordCounts; 2]]) -> Self {
        let (mut expected, mut unknown) = (PSEUDO_COUNT, PSEUDO_COUNT);
        for [plain, capitalised] in bands {
            expected += capitalised.listed * (plain.unknown + 1.0) / (plain.listed + 1.0);
            unknown += capitalised.unknown;
        }
        let usual = 1.0 - f64::from(ORPHANS);
        let with_a_lexeme = usual * (expected / unknown).min(1.0);
        let odds = |probability: f64| probability / (1.0 - probability);
        Self { odds_ratio: odds(with_a_lexeme) / odds(usual) }
    }

    /// Lowers the confidences of a capitalised word together, by Bayes's rule.
    pub(super) fn apply(self, query: &QueriedWord<'_>, ranked: &mut [(Candidate<'_>, f64)]) {
        if !query.is_name {
            return;
        }
        let total = ranked.iter().map(|(_, confidence)| confidence).sum::<f64>().min(MOST_CERTAIN);
        for (_, confidence) in ranked {
            *confidence *= self.odds_ratio / (total * self.odds_ratio + 1.0 - total);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each band has its listed and unknown plain words, and then its capitalised ones.
    fn odds_ratio(bands: &[[f64; 4]]) -> f64 {
        let counts = |listed, unknown| WordCounts { listed, unknown };
        let bands = Vec::from_iter(bands.iter().map(|&[a, b, c, d]| [counts(a, b), counts(c, d)]));
        NamePrior::from_counts(&bands).odds_ratio
    }

    #[test]
    fn capitals_tell_only_if_the_lexicon_lacks_such_words() {
        assert!(odds_ratio(&[[1000.0, 1000.0, 20.0, 500.0]]) < 0.02);
        assert_eq!(odds_ratio(&[[1000.0, 1000.0, 600.0, 500.0]]), 1.0);
        assert_eq!(odds_ratio(&[[0.0; 4]]), 1.0);
    }

    #[test]
    fn the_rare_words_that_begin_verses_are_not_taken_for_names() {
        let (rare, frequent) = ([1000.0, 4000.0, 200.0, 800.0], [3000.0, 300.0, 0.0, 0.0]);
        assert!(odds_ratio(&[rare, frequent]) > 0.99);
    }
}
