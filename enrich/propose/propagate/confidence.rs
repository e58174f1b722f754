//! How often a value that arrives by a given route is the right one.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::routes::{Bridge, Hop, Route};
use super::{LendableValue, Propagation};
use crate::learn::{Logistic, logit};
use crate::lexicon::{Kind, LexemeId, Lexicon, Links};
use crate::propose::CALIBRATION_CASES;
use crate::propose::cosine::{closeness, is_one_vector};

/// Classes of route. Each is a feature, and so has its own base rate.
const FROM_MAIN: usize = 0;
const FROM_VARIANT: usize = 1;
const FROM_AFAR: usize = 2;
const FROM_SYNONYM: usize = 3;
const CLASSES: usize = 4;
/// The other features are length, donors, rivals, closeness, commonness and share of the vote.
const FEATURES: usize = CLASSES + 6;
const CLOSENESS: usize = CLASSES + 3;

/// The prior weights, which hold before any case is seen. A variant shares about two valencies in
/// three.
const VALENCY_PRIOR: [f64; FEATURES] = [0.7, 0.7, 0.5, -1.0, -0.3, 0.5, -0.5, 0.0, 0.0, 0.0];
const HEADWORD_PRIOR: [f64; FEATURES] = [0.5, 0.5, 0.5, -1.8, -0.3, 0.5, -0.5, 0.0, 0.0, 0.0];

type LendingExample = ([f64; FEATURES], bool);

#[derive(Clone)]
pub(super) struct Calibration<'a> {
    kind: Kind,
    model: Logistic<FEATURES>,
    cases: [usize; CLASSES],
    /// For valency: by part of speech and value, the share that has it of the lexemes that have any.
    shares: FxHashMap<(&'a str, &'a str), f64>,
}

impl<'a> Calibration<'a> {
    /// The calibration before any case is seen. `values` has the values of each lexeme.
    pub(super) fn prior(kind: Kind, lexicon: &'a Lexicon, values: &[Vec<&'a str>]) -> Self {
        let (weights, shares) = match kind {
            Kind::Valency => (VALENCY_PRIOR, shares(lexicon, values)),
            _ => (HEADWORD_PRIOR, FxHashMap::default()),
        };
        Self { kind, model: Logistic { weights }, cases: [0; CLASSES], shares }
    }

    pub(super) fn learned(&self, propagation: &Propagation<'_>) -> Self {
        let mut calibration = self.clone();
        let lexemes = (0..propagation.lexicon.len()).into_par_iter();
        let mut examples: Vec<LendingExample> =
            lexemes.flat_map_iter(|id| calibration.examples(propagation, id)).collect();
        let class_of = |features: &[f64; FEATURES]| features.iter().position(|&value| value == 1.0);
        for class in examples.iter().filter_map(|(features, _)| class_of(features)) {
            calibration.cases[class] += 1;
        }
        let cases = calibration.cases;
        examples.retain(|(features, _)| {
            class_of(features).is_some_and(|c| cases[c] >= CALIBRATION_CASES)
        });
        calibration.model = calibration.model.refined(&examples);
        calibration
    }

    /// What would be proposed for a lexeme if its value were hidden, and whether that is right.
    fn examples(&self, propagation: &Propagation<'_>, id: LexemeId) -> Vec<LendingExample> {
        let Propagation { kind, lexicon, links, bridges, values, .. } = propagation;
        let is_linked_headword = *kind == Kind::Headword && !links.mains(id).is_empty();
        let (truth, by_links) = match &values[id][..] {
            // A variant that is its own headword is an entry in its own right, unlike any gap.
            [headword] if is_linked_headword && **headword == lexicon[id].lemma => {
                return Vec::new();
            }
            // The link tells the value, and so can only test what comes by other ways.
            [] if is_linked_headword => (&values[links.mains(id)[0]][..], Vec::new()),
            known => (known, propagation.along_links(id)),
        };
        if truth.is_empty() {
            return Vec::new();
        }
        let mut synonyms = bridges[id].clone();
        synonyms.retain(|bridge| matches!(bridge, Bridge::PseudoSynonym { cosine, .. } if !is_one_vector(*cosine)));
        let candidates =
            if by_links.is_empty() { propagation.across(id, &synonyms) } else { by_links };
        let example = |candidate: &LendableValue<'_>| {
            let features = self.features(&lexicon[id].upos, candidate, &candidates);
            (features, truth.contains(&candidate.value))
        };
        candidates.iter().map(example).collect()
    }

    pub(super) fn covers(&self, route: &Route) -> bool {
        self.cases[class(route)] >= CALIBRATION_CASES || self.follows_from_a_link(route)
    }

    /// Whether a headword is right exactly when the proposed variant that brings it is. That is
    /// assumed, unless the lexicon has enough cases to measure how often it holds.
    fn follows_from_a_link(&self, route: &Route) -> bool {
        let rises = |steps: &[Hop]| steps.iter().all(|step| matches!(step, Hop::ToMain(_)));
        self.kind == Kind::Headword
            && self.cases[FROM_MAIN] < CALIBRATION_CASES
            && matches!(route.steps(), [Hop::Across(Bridge::Variant { .. }), rest @ ..] if rises(rest))
    }

    /// The odds of the proposed variant from which a headword follows, if it follows from one.
    fn odds_of_its_link(&self, candidate: &LendableValue<'_>) -> Option<f64> {
        let route = &candidate.routes[0];
        let Hop::Across(bridge) = route.steps()[0] else { return None };
        bridge
            .confidence()
            .filter(|_| self.follows_from_a_link(route))
            .map(|chance| logit(chance).exp())
    }

    pub(super) fn confidences(&self, upos: &str, candidates: &[LendableValue<'_>]) -> Vec<f64> {
        // At most one of these is right, so they share by their odds.
        let linked = candidates.iter().filter_map(|candidate| self.odds_of_its_link(candidate));
        let total_odds = 1.0 + linked.sum::<f64>();
        let confidence = |candidate: &LendableValue<'_>| {
            if let Some(odds) = self.odds_of_its_link(candidate) {
                return odds / total_odds;
            }
            let mut features = self.features(upos, candidate, candidates);
            let probability = self.model.probability(&features);
            match candidate.routes[0].steps()[0] {
                // Either the bridge is a true link, or the value is right by chance.
                Hop::Across(Bridge::Variant { confidence, .. }) => {
                    let chance = self.shares.get(&(upos, candidate.value)).unwrap_or(&0.0);
                    confidence * probability + (1.0 - confidence) * chance.min(probability)
                }
                // However near, a neighbour is never as sure as the same value along a link.
                Hop::Across(Bridge::PseudoSynonym { .. }) => {
                    (features[FROM_SYNONYM], features[FROM_MAIN], features[CLOSENESS]) =
                        (0.0, 1.0, 0.0);
                    probability.min(0.9 * self.model.probability(&features))
                }
                _ => probability,
            }
        };
        let mut confidences: Vec<f64> = candidates.iter().map(confidence).collect();
        if self.kind == Kind::Valency {
            return confidences;
        }
        // Headwords exclude each other. Those by a better route take their share first.
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        let rank_of = |&index: &usize| rank(&candidates[index].routes[0]);
        order.sort_by_key(rank_of);
        let mut left = 1.0;
        for equals in order.chunk_by(|a, b| rank_of(a) == rank_of(b)) {
            let claimed: f64 = equals.iter().map(|&index| confidences[index]).sum();
            let granted = claimed.min(0.98 * left);
            equals
                .iter()
                .for_each(|&index| confidences[index] *= granted / claimed.max(f64::MIN_POSITIVE));
            left -= granted;
        }
        confidences
    }

    fn features(
        &self,
        upos: &str,
        candidate: &LendableValue<'_>,
        all: &[LendableValue<'_>],
    ) -> [f64; FEATURES] {
        let route = &candidate.routes[0];
        let (votes, donors) = (candidate.routes.len() as f64, candidate.donors as f64);
        let rivals = match self.kind {
            // What speaks against a label is not another label, but the donors that lack it.
            Kind::Valency => donors / votes,
            _ => all.iter().filter(|rival| rank(&rival.routes[0]) <= rank(route)).count() as f64,
        };
        let mut features = [0.0; FEATURES];
        features[class(route)] = 1.0;
        features[CLASSES..].copy_from_slice(&[
            (route.steps().len() as f64).ln(),
            if route.starts_at_a_neighbour() { 0.0 } else { votes.ln() },
            if route.starts_at_a_neighbour() { 0.0 } else { rivals.ln() },
            match route.steps()[0] {
                Hop::Across(Bridge::PseudoSynonym { cosine, .. }) if !is_one_vector(cosine) => {
                    closeness(cosine) - 2.0
                }
                _ => 0.0,
            },
            self.shares.get(&(upos, candidate.value)).map_or(0.0, |share| (4.0 * share).ln()),
            if route.starts_at_a_neighbour() { 2.0 * votes / (1.0 + donors) } else { 0.0 },
        ]);
        features
    }
}

/// How much more often a variant lacks a headword than another lexeme does. Where a dictionary
/// gives them to main entries alone, the gap itself is evidence for a proposed variant.
pub(super) fn odds_of_a_gap(links: &Links, headwords: &[Vec<&str>]) -> f64 {
    let rate = |of_variants: bool| {
        let lexemes = (0..headwords.len()).filter(|&id| links.mains(id).is_empty() != of_variants);
        let gaps = lexemes.clone().filter(|&id| headwords[id].is_empty()).count();
        (gaps + CALIBRATION_CASES) as f64 / (lexemes.count() + CALIBRATION_CASES) as f64
    };
    rate(true) / rate(false)
}

/// The rank of a route, where lower is better. All routes through neighbours rank alike, since they
/// vote.
fn rank(route: &Route) -> (usize, usize) {
    (class(route), if route.starts_at_a_neighbour() { 0 } else { route.steps().len() })
}

/// The class of a route. A proposed variant counts as a link here, and the doubt about it is
/// applied afterwards.
fn class(route: &Route) -> usize {
    match route.steps() {
        [Hop::Across(Bridge::PseudoSynonym { .. }), ..] => FROM_SYNONYM,
        [Hop::ToMain(_) | Hop::Across(Bridge::Variant { .. })] => FROM_MAIN,
        [Hop::ToVariant(_)] => FROM_VARIANT,
        _ => FROM_AFAR,
    }
}

fn shares<'a>(lexicon: &'a Lexicon, values: &[Vec<&'a str>]) -> FxHashMap<(&'a str, &'a str), f64> {
    let mut shares: FxHashMap<(&str, &str), f64> = FxHashMap::default();
    let mut totals: FxHashMap<&str, f64> = FxHashMap::default();
    for (lexeme, values) in lexicon.lexemes().iter().zip(values) {
        *totals.entry(&lexeme.upos).or_default() += f64::from(!values.is_empty());
        for value in values {
            *shares.entry((&lexeme.upos, value)).or_default() += 1.0;
        }
    }
    shares.iter_mut().for_each(|((upos, _), count)| *count /= totals[upos]);
    shares
}
