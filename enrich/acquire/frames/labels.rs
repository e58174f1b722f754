//! Valency for a lexicon that has labels, learned from how its labelled verbs are used.

use std::collections::{BTreeMap, BTreeSet};

use super::{Profile, Usage};
use crate::acquire::statistics::log_odds;
use crate::learn::Logistic;
use crate::lexicon::{Kind, Lexicon, Proposition, Reason};
use crate::syntax::Shape;

const METHOD: &str = "verb-usage";
/// With fewer labelled verbs in the corpus, a confidence only ranks.
const ENOUGH_VERBS: usize = 150;

type Cue = (&'static str, fn(&Shape) -> bool);
const CUES: [Cue; 4] = [
    ("with an object", |own| !own.is_pronominal && own.complements.contains(Shape::OBJECT)),
    ("reflexive", |own| own.is_pronominal),
    ("with a preposition alone", |own| {
        !own.is_pronominal
            && !own.complements.is_empty()
            && own.complements.iter().all(|name| name.contains('-'))
    }),
    ("alone", |own| *own == Shape::default()),
];

/// For each cue, its share and its count; and how often the verb occurs.
fn features(profile: &Profile) -> [f64; 2 + 2 * CUES.len()] {
    let total = f64::from(profile.total);
    std::array::from_fn(|place| match CUES.get(place / 2).map(|(_, has)| profile.count(has)) {
        Some(count) if place % 2 == 0 => log_odds(count, total),
        Some(count) => count.ln_1p(),
        None => [1.0, total.ln()][place % 2],
    })
}

pub(super) fn propose(lexicon: &Lexicon, usage: &Usage) -> Vec<Proposition> {
    let labelled = Vec::from_iter(
        usage
            .verbs
            .iter()
            .filter_map(|(&verb, own)| Some((lexicon[verb].whole_valency()?, features(own)))),
    );
    let valencies: BTreeSet<&str> = labelled
        .iter()
        .map(|(valency, _)| &**valency)
        .filter(|own| !own.starts_with('<'))
        .collect();
    let model = |valency: &str| {
        let examples =
            Vec::from_iter(labelled.iter().map(|(own, features)| (*features, own == valency)));
        Logistic { weights: [0.0; _] }.refined(&examples)
    };
    let models: BTreeMap<&str, _> =
        valencies.into_iter().map(|valency| (valency, model(valency))).collect();
    let proposition = |(&verb, profile): (&usize, &Profile)| {
        let chances = Vec::from_iter(
            models.iter().map(|(valency, model)| (model.probability(&features(profile)), *valency)),
        );
        let (chance, valency) = chances.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0))?;
        let cues = CUES.map(|(name, has)| format!("{} {name}", profile.count(has)));
        let evidence = vec![
            format!("of {} occurrences: {}", profile.total, cues.join(", ")),
            format!("learned from {} labelled verbs", labelled.len()),
        ];
        let confidence = chance / chances.iter().map(|(chance, _)| chance).sum::<f64>();
        Some(Proposition::new(
            Kind::Valency,
            &lexicon[verb],
            valency,
            confidence,
            METHOD,
            Reason::notes(evidence, labelled.len() >= ENOUGH_VERBS),
        ))
    };
    usage
        .verbs
        .iter()
        .filter(|(verb, _)| lexicon[**verb].whole_valency().is_none())
        .filter_map(proposition)
        .collect()
}
