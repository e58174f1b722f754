//! Correcting the ranking by a review's verdicts.
//!
//! The pairs that were reviewed are the top of the queue, and no random sample. Mixed with the
//! lexicon's own links, they would teach the trees that the best pairs are wrong, and that the groups
//! just found are complete. So the trees never see them. A second, small model learns only how the
//! verdicts differ from the confidences: overall, and for each spelling change.

use rustc_hash::FxHashMap;

use super::Ranked;
use crate::language::spelling::{Correspondence, Orthography};
use crate::learn::sigmoid;
use crate::lexicon::{Field, Kind, Link, Links, Proposition};
use crate::propose::Material;

/// The precision of the Gaussian prior on each correction.
const PRIOR_STRENGTH: f64 = 3.0;
const PASSES: usize = 10;
/// Few variants have two main entries, so one that has just been given its own is less in doubt.
const SECOND_MAIN_ENTRY: f64 = -1.0;

/// The links that no review made.
pub(super) fn unreviewed_links(Material { lexicon, links, .. }: Material<'_>) -> Links {
    let is_reviewed = |link: &Link| {
        let mut facts = lexicon[link.variant].held(Field::VariantOf);
        facts.any(|fact| {
            fact.provenance.sources.are_reviews() && fact.value == lexicon[link.main].lemma
        })
    };
    Links::new(lexicon.len(), links.iter().filter(|link| !is_reviewed(link)))
}

/// What a correction holds for: every pair, or those with one change.
type CorrectionScope = Option<Correspondence>;

pub(super) fn correct(
    ranked: &mut [Ranked],
    unreviewed: &Links,
    material: Material<'_>,
    orthography: &Orthography,
) {
    let Material { lexicon, links, .. } = material;
    let mut verdicts: FxHashMap<Link, bool> = FxHashMap::default();
    for (propositions, is_right) in
        [(&lexicon.verdicts.accepted, true), (&lexicon.verdicts.rejected, false)]
    {
        let link = |proposition: &Proposition| {
            let [variant, main] = [&proposition.lemma, &proposition.target]
                .map(|lemma| lexicon.find(lemma, &proposition.upos));
            Some((Link { variant: variant?, main: main? }.unordered(), is_right))
        };
        verdicts.extend(
            propositions
                .iter()
                .filter(|proposition| proposition.kind == Kind::Variant)
                .filter_map(link),
        );
    }
    if verdicts.is_empty() {
        return;
    }
    let features = |Link { variant, main }: Link| -> Vec<CorrectionScope> {
        let alignment =
            orthography.align(&orthography.citations[variant], &orthography.citations[main]);
        alignment
            .changes()
            .map(|change| Some(Correspondence::of(&alignment, &change)))
            .chain([None])
            .collect()
    };
    let judged = ranked.iter().filter_map(|pair| {
        Some((
            features(pair.link),
            log_odds(pair.confidence),
            *verdicts.get(&pair.link.unordered())?,
        ))
    });
    let corrections = fit(judged.collect());
    for pair in ranked {
        let mut correction: f64 =
            features(pair.link).iter().filter_map(|feature| corrections.get(feature)).sum();
        if links.mains(pair.link.variant).len() > unreviewed.mains(pair.link.variant).len() {
            correction += SECOND_MAIN_ENTRY;
        }
        pair.confidence = sigmoid(log_odds(pair.confidence) + correction);
    }
}

fn log_odds(confidence: f64) -> f64 {
    let confidence = confidence.clamp(1e-9, 1.0 - 1e-9);
    (confidence / (1.0 - confidence)).ln()
}

/// Logistic regression on top of given log-odds, by Newton steps on one weight at a time.
fn fit(mut examples: Vec<(Vec<CorrectionScope>, f64, bool)>) -> FxHashMap<CorrectionScope, f64> {
    let mut having: std::collections::BTreeMap<CorrectionScope, Vec<usize>> = Default::default();
    for (place, (features, ..)) in examples.iter().enumerate() {
        features.iter().for_each(|feature| having.entry(feature.clone()).or_default().push(place));
    }
    let mut weights = vec![0.0; having.len()];
    for _ in 0..PASSES {
        for (weight, places) in weights.iter_mut().zip(having.values()) {
            let (mut slope, mut curvature) = (-PRIOR_STRENGTH * *weight, PRIOR_STRENGTH);
            for &place in places {
                let (probability, is_right) = (sigmoid(examples[place].1), examples[place].2);
                slope += f64::from(is_right) - probability;
                curvature += probability * (1.0 - probability);
            }
            let step = (slope / curvature).clamp(-1.0, 1.0);
            *weight += step;
            places.iter().for_each(|&place| examples[place].1 += step);
        }
    }
    having.into_keys().zip(weights).collect()
}
