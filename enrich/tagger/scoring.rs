//! Scoring the readings of a word, before its context is looked at.

use super::analyser::WordAnalyser;
use super::analysis::{LemmaReading, ReadingOrigin, WordAnalysis};
use super::cues::cues;
use crate::language::lemmatise::Scorer;

/// The lexemes that are kept for a word, besides those that have its form.
const SHORTLIST: usize = 8;

impl WordAnalyser<'_> {
    /// Sorts the readings, and drops the hopeless ones.
    pub(super) fn score(&self, analysis: &mut WordAnalysis<'_>, scorer: &Scorer) {
        for place in 0..analysis.readings.len() {
            let cues = cues(self, analysis, &analysis.readings[place]);
            let reading = &mut analysis.readings[place];
            reading.score = (1.0 + 6.0 * self.inexperience)
                * rule_of_thumb(reading, analysis.letters.len())
                + scorer.score(&cues, analysis.fold.half());
        }
        analysis.readings.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut lexemes = 0;
        analysis.readings.retain(|reading| {
            lexemes += usize::from(reading.candidate().is_some());
            reading
                .candidate()
                .is_none_or(|candidate| lexemes <= SHORTLIST || candidate.cost == 0.0)
        });
        analysis.readings.shrink_to_fit();
    }
}

/// A lexeme that has the form is best, then one that is a small part of the word away, then a guess.
fn rule_of_thumb(reading: &LemmaReading<'_>, letters: usize) -> f32 {
    match &reading.origin {
        ReadingOrigin::Known(candidate) => {
            0.5 - 0.8 * candidate.cost.min(candidate.regular_cost + 1.0)
                / letters.clamp(1, 8) as f32
        }
        ReadingOrigin::Guess(guess) => -0.4 - 0.1 * guess.cost.unwrap_or(5.0),
    }
}
