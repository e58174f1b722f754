//! Proposed valency labels against the way in which a treebank uses each verb.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::hide::Claim;
use super::{Answers, Guess, measure};
use crate::corpus::Sentence;
use crate::formats::grammar::patterns::FunctionWords;
use crate::language::syntax::{
    Label, TRANSITIVE, frame_of, label_of, labels_shown, with_reflexives,
};
use crate::lexicon::{Kind, LexemeId, Lexicon, Proposition};
use crate::propose::valency::REGULAR_SHARE;

/// A use shows one of these at most. Impersonal comes on top of them, and is not scored.
const SCORED: [Label; 3] = [Label::Transitive, Label::Intransitive, Label::Pronominal];
/// A proposition that has no share counts from this confidence.
const LIKELY: f64 = 0.5;

#[derive(Debug, Serialize)]
pub(crate) struct LabelScores {
    pub(crate) verbs: usize,
    pub(crate) result: LabelAccuracy,
    /// The same for making every verb transitive.
    pub(crate) baseline: LabelAccuracy,
    pub(crate) calibration_error: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct LabelAccuracy {
    /// Over pairs of a verb and a label.
    pub(crate) f1: f64,
    /// The share of the verbs that have all their labels and no other.
    pub(crate) exact: f64,
}

impl LabelAccuracy {
    fn new(claims: &FxHashSet<Claim>, answers: &Answers) -> Self {
        let right = claims.intersection(&answers.right).count();
        let mistakes = claims.symmetric_difference(&answers.right);
        let inexact = FxHashSet::from_iter(mistakes.map(|(verb, _)| verb)).len();
        Self {
            f1: 2.0 * right as f64 / (claims.len() + answers.right.len()).max(1) as f64,
            exact: 1.0 - inexact as f64 / answers.len().max(1) as f64,
        }
    }
}

/// The regular labels of each verb. A form that several verbs have could attest the wrong one, so
/// it is left out. No guess is made, since the answers must not depend on the method that is scored.
pub(crate) fn attested_labels(
    lexicon: &Lexicon,
    sentences: &[&Sentence],
    function_words: &FunctionWords,
) -> Answers {
    let mut verbs_by_form: FxHashMap<String, Vec<LexemeId>> = FxHashMap::default();
    for (id, lexeme) in lexicon.lexemes().iter().enumerate() {
        if lexeme.upos == "VERB" {
            for form in lexeme.form_keys() {
                verbs_by_form.entry(form).or_default().push(id);
            }
        }
    }
    let mut uses = Vec::new();
    for Sentence { words, clauses, .. } in sentences {
        let names = Vec::from_iter(words.iter().map(|word| function_words.name(&word.form)));
        for clause in clauses {
            let form = lexicon.writing.key(&words[clause.verb as usize].form);
            if let Some(&[verb]) = verbs_by_form.get(&form).map(Vec::as_slice) {
                let shown = labels_shown(&with_reflexives(clause, |place| &names[place as usize]));
                let scored = shown.into_iter().filter(|label| SCORED.contains(label));
                uses.push((verb, scored.map(Label::name).collect()));
            }
        }
    }
    Answers::of_regular_labels(uses)
}

/// A label counts as proposed if the propositions that hold it add up to a regular share of the
/// verb's uses or, where they have no shares, to a likely confidence.
pub(crate) fn score_labels(
    lexicon: &Lexicon,
    propositions: &[Proposition],
    answers: &Answers,
) -> LabelScores {
    let mut weights: BTreeMap<Claim, f64> = BTreeMap::new();
    let mut guesses = Vec::new();
    for Proposition { lemma, upos, target, confidence, share, .. } in propositions {
        let Some(verb) = lexicon.find(lemma, upos).filter(|&id| answers.is_about(id)) else {
            continue;
        };
        for label in labels_in(target) {
            let weight = share.map_or(confidence / LIKELY, |share| share / REGULAR_SHARE);
            *weights.entry((verb, label.to_owned())).or_default() += weight;
            guesses.push(Guess { lexeme: verb, target: label.to_owned(), confidence: *confidence });
        }
    }
    weights.retain(|_, weight| *weight >= 1.0);
    let all_transitive = answers.lexemes.iter().map(|&verb| (verb, TRANSITIVE.to_owned()));
    LabelScores {
        verbs: answers.len(),
        result: LabelAccuracy::new(&weights.into_keys().collect(), answers),
        baseline: LabelAccuracy::new(&all_transitive.collect(), answers),
        calibration_error: measure("", Kind::Valency, guesses, lexicon, answers).calibration_error,
    }
}

/// The scored labels of a target, which is a frame or a list of labels.
fn labels_in(target: &str) -> Vec<&str> {
    let mut labels = if frame_of(target).is_some() {
        vec![label_of(target)]
    } else {
        target.split('|').map(str::trim).collect()
    };
    labels.retain(|name| SCORED.iter().any(|label| label.name() == *name));
    labels
}
