//! What speaks for or against a reading of a word, as cues for a [`Scorer`](crate::language::lemmatise::Scorer).

use super::analyser::WordAnalyser;
use super::analysis::{GuessedLemma, LemmaReading, ReadingOrigin, WordAnalysis};
use crate::language::lemmatise::Candidate;
use crate::language::spelling::{Letter, common_prefix, ending_cues};
use crate::learn::{Cue, hash_text, mix};

/// The cues of a reading that hold whatever the word's tag is.
pub(super) fn cues(
    analyser: &WordAnalyser<'_>,
    analysis: &WordAnalysis<'_>,
    reading: &LemmaReading<'_>,
) -> Vec<Cue> {
    let category = hash_text(reading.upos);
    // The cues of `spelling` take the kinds below these.
    let (mut cues, summaries, first_kind) = match &reading.origin {
        ReadingOrigin::Known(candidate) => {
            let summaries = of_lexeme(analyser, analysis, candidate, category);
            (analyser.finder.cues(&analysis.letters, candidate), summaries, 100)
        }
        ReadingOrigin::Guess(guess) => {
            let (mut cues, category) = (Vec::with_capacity(32), mix(category, 1));
            ending_cues(&analysis.letters, &guess.citation, category, &mut cues);
            (cues, of_guess(analysis, guess, category), 200)
        }
    };
    cues.extend(
        (first_kind..).zip(summaries).map(|(kind, summary)| Cue::new(mix(kind, summary), false)),
    );
    cues
}

fn of_lexeme(
    analyser: &WordAnalyser<'_>,
    analysis: &WordAnalysis<'_>,
    candidate: &Candidate<'_>,
    category: u64,
) -> Vec<u64> {
    let (WordAnalysis { letters, fold, known, .. }, id) = (analysis, candidate.lexeme);
    let band = |count: u32| u64::from(count.saturating_add(1).ilog2());
    let is_exact = u64::from(candidate.cost == 0.0);
    let uses: u32 = known.attested(*fold).map(|attestation| attestation.count).sum();
    let uses_as_this: u32 = known
        .attested(*fold)
        .filter(|attestation| attestation.lexeme == Some(id))
        .map(|attestation| attestation.count)
        .sum();
    let forms = analyser.spellings.folds[id].iter().filter(|folds| folds.reach(*fold)).count();
    vec![
        mix(is_exact, familiarity(analysis)),
        mix(is_exact, band(analyser.vocabulary.lexemes[id].uses(*fold))),
        mix(band(uses_as_this), band(uses - uses_as_this)),
        candidate.cost as u64 / 2,
        (4.0 * candidate.cost) as u64 / letters.len().max(1) as u64,
        candidate.regular_cost as u64 / 2,
        candidate.hits.min(6) as u64,
        (5.0 * analysis.proposed(id)).ceil() as u64,
        mix(category, analysis.is_capitalised().into()),
        mix(common_prefix(letters, candidate.nearest).min(8) as u64, letters.len().min(8) as u64),
        mix(is_exact, band(forms as u32)),
    ]
}

fn of_guess(
    analysis: &WordAnalysis<'_>,
    GuessedLemma { citation, cost, analogue }: &GuessedLemma<'_>,
    category: u64,
) -> Vec<u64> {
    let letters = &analysis.letters;
    let (rule, stem) =
        (mix(category, rule(letters, citation)), &letters[..common_prefix(letters, citation)]);
    let shared = analogue.map_or(0, |analogue| analogue.shared.min(8) as u64);
    let left_over =
        analogue.map_or(0, |analogue| 1 + (analogue.form.len() - analogue.shared).min(4) as u64);
    vec![
        familiarity(analysis),
        cost.map_or(0, |cost| 1 + cost as u64),
        mix(shared, cost.is_some().into()),
        mix(shared, left_over),
        mix(left_over, (letters.len() as u64 - shared).min(6)),
        mix(category, analysis.is_capitalised().into()),
        mix(rule, ending(stem, 1)),
        mix(rule, ending(stem, 2)),
        mix(category, ending(citation, 2)),
        mix(category, ending(citation, 3)),
        mix(category, ending(citation, 4)),
        mix(category, citation.len().min(10) as u64),
    ]
}

/// Whether the training data has the form, and whether the lexicon has.
fn familiarity(WordAnalysis { known, fold, .. }: &WordAnalysis<'_>) -> u64 {
    u64::from(known.attested(*fold).next().is_some())
        + 2 * u64::from(known.listed(*fold).next().is_some())
}

/// The hash of a word's last letters.
pub(super) fn ending(word: &[Letter], length: usize) -> u64 {
    word[word.len().saturating_sub(length)..]
        .iter()
        .fold(1, |state, &letter| mix(state, letter.into()))
}

/// The hash of the rule from a form to its citation form, which is their two endings after what
/// they share.
pub(super) fn rule(form: &[Letter], citation: &[Letter]) -> u64 {
    let stem = common_prefix(form, citation);
    mix(ending(form, form.len() - stem), ending(citation, citation.len() - stem))
}
