//! Corpus forms that the lexicon lacks, attached to the lexemes that they probably belong to.
//!
//! The model learns from the forms that the lexicon has, looking each up as if it were missing.
//! It does not see the corpus's lemmas, since those are often where the known forms came from.
//! They are weighed in afterwards, by how often they agree with the model when it is sure.

mod candidates;
mod features;
mod ranker;

use rayon::prelude::*;

use self::candidates::{Candidate, Finder, Query};
use self::ranker::Ranker;
use super::{Material, Orthography, UNCALIBRATED};
use crate::Observer;
use crate::lexicon::{Kind, LexemeId, Proposition};
use crate::spelling::{Correspondence, Searcher};
use crate::text::count;

/// A form's best lexeme is written from the first confidence, and its rivals from the second.
const WORTH_WRITING: [f64; 2] = [0.01, 0.08];
const PER_FORM: usize = 5;
/// How likely a wrong lemma in the corpus is to be one particular plausible lexeme.
const COINCIDENCE: f64 = 0.1;

/// A lexeme for a form.
struct Guess<'a> {
    candidate: Candidate<'a>,
    confidence: f64,
    /// Occurrences that the corpus lemmatises as this lexeme.
    lemmatised: u64,
}

pub(crate) fn forms(
    material: Material<'_>,
    orthography: &Orthography,
    observer: &dyn Observer,
) -> Vec<Proposition> {
    observer.begin("learning from forms", 0);
    let finder = Finder::new(material, orthography);
    let (known, unknown) = finder.queries();
    let ranker = Ranker::train(&finder, &known);
    observer.begin("attaching forms", unknown.len() as u64);
    let guess = |searcher: &mut Searcher, query| {
        observer.advance(1);
        guesses(&finder, ranker.as_ref(), searcher, query)
    };
    let mut guessed: Vec<Vec<Guess<'_>>> =
        unknown.par_iter().map_init(Searcher::default, guess).collect();
    let trust = trust_in_lemmas(&guessed);
    let propose = |(query, guesses): (&Query<'_>, &mut Vec<Guess<'_>>)| -> Vec<Proposition> {
        weigh_in_lemmas(guesses, trust);
        let worthy = |(rank, guess): &(usize, &Guess<'_>)| {
            guess.confidence >= WORTH_WRITING[usize::from(*rank > 0)]
        };
        let written = guesses.iter().take(PER_FORM).enumerate().filter(worthy);
        written.map(|(_, guess)| proposition(&finder, query, guess, ranker.is_some())).collect()
    };
    unknown.par_iter().zip(&mut guessed).flat_map_iter(propose).collect()
}

fn guesses<'a>(
    finder: &Finder<'a>,
    ranker: Option<&Ranker>,
    searcher: &mut Searcher,
    query: &Query<'_>,
) -> Vec<Guess<'a>> {
    let candidates = finder.candidates(searcher, query);
    let ranked = match ranker {
        Some(ranker) => ranker.rank(finder, query, candidates),
        None => ranker::by_cost_alone(query, candidates),
    };
    let unlemmatised = |(candidate, confidence)| Guess { candidate, confidence, lemmatised: 0 };
    let mut guesses: Vec<Guess<'a>> = ranked.into_iter().map(unlemmatised).collect();
    for (lexeme, occurrences) in lemmas(finder.material, query) {
        match guesses.iter_mut().find(|guess| guess.candidate.lexeme == lexeme) {
            Some(guess) => guess.lemmatised += occurrences,
            None => guesses.push(Guess {
                lemmatised: occurrences,
                ..unlemmatised((finder.citing(lexeme), 0.0))
            }),
        }
    }
    guesses.retain(|guess| guess.lemmatised > 0 || guess.confidence >= WORTH_WRITING[0]);
    guesses
}

fn lemmas(material: Material<'_>, query: &Query<'_>) -> impl Iterator<Item = (LexemeId, u64)> {
    let usages = material.corpus.usages(query.id);
    usages.filter_map(move |usage| {
        Some((material.lexicon.find(usage.lemma?, usage.upos?)?, usage.count))
    })
}

/// The share of the model's sure guesses that the corpus's lemma confirms, where there is one.
fn trust_in_lemmas(guessed: &[Vec<Guess<'_>>]) -> f64 {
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

/// Bayes's rule, with the model's guesses as the prior. Sorts the guesses, best first.
fn weigh_in_lemmas(guesses: &mut [Guess<'_>], trust: f64) {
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

fn proposition(
    finder: &Finder<'_>,
    query: &Query<'_>,
    guess: &Guess<'_>,
    calibrated: bool,
) -> Proposition {
    let Finder { material, orthography, .. } = finder;
    let lexeme = &material.lexicon[guess.candidate.lexeme];
    let alignment = orthography.align(&query.letters, guess.candidate.nearest);
    let mut evidence = vec![
        format!("nearest known form: {}", orthography.alphabet.decode(guess.candidate.nearest)),
        format!("aligned: {}", alignment.display(&orthography.alphabet)),
    ];
    for change in alignment.changes().take(2).map(|change| Correspondence::of(&alignment, &change))
    {
        let shown = orthography.mates_showing(&change);
        evidence.extend(shown.map(|pairs| format!("{}: as {pairs}", orthography.name(&change))));
    }
    let tagged = material.corpus.occurrences(query.text, Some(&lexeme.upos));
    let mut occurrences = count(material.corpus.frequency(query.id) as usize, "occurrence");
    occurrences.extend((tagged > 0).then(|| format!(", {tagged} tagged {}", lexeme.upos)));
    occurrences
        .extend((guess.lemmatised > 0).then(|| format!(", {} lemmatised so", guess.lemmatised)));
    evidence.push(occurrences);
    evidence.extend((!calibrated).then(|| UNCALIBRATED.to_owned()));
    let source = match (guess.lemmatised, calibrated) {
        (1.., _) => "corpus-lemma",
        (0, true) => "form-model",
        (0, false) => "spelling",
    };
    Proposition::new(Kind::Form, lexeme, query.text, guess.confidence, source, &evidence)
}
