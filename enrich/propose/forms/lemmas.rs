//! Weighing in the lemmas that a corpus gives, by how often they agree with the model when it is sure.

use super::RankedCandidate;
use super::candidates::{LexemeFinder, QueriedWord};

/// How likely a wrong lemma in the corpus is to be one particular plausible lexeme.
const COINCIDENCE: f64 = 0.1;

/// Notes how often the corpus gives each guess as the lemma, and adds the lexemes that only it gives.
pub(super) fn count<'a>(
    finder: &LexemeFinder<'a>,
    query: &QueriedWord<'_>,
    guesses: &mut Vec<RankedCandidate<'a>>,
) {
    for usage in finder.material.corpus.usages(query.id) {
        let named =
            usage.lexeme().and_then(|(lemma, upos)| finder.material.lexicon.find(lemma, upos));
        let Some(lexeme) = named else { continue };
        if finder
            .owners(query)
            .iter()
            .any(|&owner| owner == lexeme || finder.material.links.related(owner, lexeme))
        {
            continue;
        }
        match guesses.iter_mut().find(|guess| guess.candidate.lexeme == lexeme) {
            Some(guess) => guess.lemmatised += usage.count,
            None => guesses.push(RankedCandidate {
                candidate: finder.candidate(query, lexeme),
                confidence: 0.0,
                lemmatised: usage.count,
            }),
        }
    }
}

/// The share of the model's sure guesses that the corpus's lemma confirms, where there is one.
pub(super) fn trust(guessed: &[Vec<RankedCandidate<'_>>]) -> f64 {
    const SURE: f64 = 0.8;
    let (mut agreed, mut compared) = (8.0, 10.0);
    for guesses in guessed.iter().filter(|guesses| guesses.iter().any(|guess| guess.lemmatised > 0))
    {
        if let Some(sure) = guesses.iter().find(|guess| guess.confidence >= SURE) {
            compared += 1.0;
            agreed += f64::from(sure.lemmatised > 0);
        }
    }
    (agreed / compared).clamp(0.1, 0.98)
}

/// Updates the confidences by the corpus's lemmas, by Bayes's rule with the model as the prior.
/// Sorts the guesses, best first.
pub(super) fn weigh_in(guesses: &mut [RankedCandidate<'_>], trust: f64) {
    const LEAST_PRIOR: f64 = 0.02;
    let lemmatised: u64 = guesses.iter().map(|guess| guess.lemmatised).sum();
    if lemmatised > 0 {
        let none_of_them =
            (1.0 - guesses.iter().map(|guess| guess.confidence).sum::<f64>()).max(0.0);
        for guess in guesses.iter_mut().filter(|guess| guess.lemmatised > 0) {
            let share = guess.lemmatised as f64 / lemmatised as f64;
            let likelihood_ratio = 1.0 + share * trust / ((1.0 - trust) * COINCIDENCE);
            guess.confidence = guess.confidence.max(LEAST_PRIOR) * likelihood_ratio;
        }
        let total = none_of_them + guesses.iter().map(|guess| guess.confidence).sum::<f64>();
        guesses.iter_mut().for_each(|guess| guess.confidence /= total);
    }
    guesses.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
}
