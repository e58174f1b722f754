//! How often each verb shows each value, in parsed text and in the rest.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::detector::Detector;
use super::uses::{Use, Uses};
use super::value::{Notation, ValencyValue};
use crate::language::syntax::Label;
use crate::learn::Multilabel;

/// A shape that occurs fewer times in the whole corpus is taken to be noise.
const FEWEST_OF_A_SHAPE: usize = 3;
const MOST_SHAPES: usize = 150;
/// The detector predicts only this many of the commonest values. The fixed patterns find the
/// others.
const DETECTED: usize = Multilabel::MOST_QUESTIONS / 2 - 1;
/// The number of uses whose shapes are held in memory at a time.
const BATCH: usize = 1 << 15;

/// Counts of the uses of one verb. A use in unparsed text counts as much as its probability.
#[derive(Clone, Debug, Default)]
pub(super) struct VerbTally {
    /// The number of uses that show any value.
    pub(super) uses: f64,
    /// The number of uses that show each value. The list is empty until there is a use.
    hits: Vec<f32>,
}

impl VerbTally {
    pub(super) fn hits(&self, value: usize) -> f64 {
        self.hits.get(value).map_or(0.0, |&hits| hits.into())
    }

    fn hit(&mut self, value: usize, weight: f32) {
        self.hits.resize(self.hits.len().max(value + 1), 0.0);
        self.hits[value] += weight;
    }

    pub(super) fn add(&mut self, other: &Self, weight: f64) {
        self.uses += weight * other.uses;
        for (value, hits) in other.hits.iter().enumerate() {
            self.hit(value, weight as f32 * hits);
        }
    }

    /// Adds a use that is known to show these values and no others.
    pub(super) fn add_use(&mut self, shown: &Shown) {
        self.uses += f64::from(shown.is_any);
        for &value in &shown.values {
            self.hit(value, 1.0);
        }
    }

    /// The share of uses that show a value, smoothed as if there were `weight` more uses that show
    /// it at the `usual` rate.
    pub(super) fn smoothed_share(&self, value: usize, usual: f64, weight: f64) -> f64 {
        (self.hits(value) + weight * usual) / (self.uses + weight)
    }
}

/// What one use shows.
#[derive(Clone, Debug, Default)]
pub(super) struct Shown {
    /// Whether it shows a value, though perhaps one that is too rare to be counted.
    is_any: bool,
    values: Vec<usize>,
}

pub(super) struct UseCounts {
    /// The values that are counted. Elsewhere a value is given by its index in this list.
    pub(super) values: Vec<ValencyValue>,
    /// The tally of each verb, starting from the lexicon's first verb.
    pub(super) parsed: Vec<VerbTally>,
    pub(super) unparsed: Vec<VerbTally>,
    /// The parsed uses, in the order of the corpus.
    pub(super) attested: Vec<(Use, Shown)>,
    /// By verb and value: uses that show it, each with the probability that it does.
    pub(super) examples: FxHashMap<(usize, usize), Vec<(Use, f32)>>,
    /// Whether the treebank was large enough to train a detector for the unparsed text.
    pub(super) has_detector: bool,
}

impl UseCounts {
    pub(super) fn new(uses: &Uses<'_>, notation: Notation, seed: u64) -> Self {
        let mut counts = Self {
            values: inventory(uses, notation),
            parsed: vec![VerbTally::default(); uses.verbs.len()],
            unparsed: vec![VerbTally::default(); uses.verbs.len()],
            attested: Vec::new(),
            examples: FxHashMap::default(),
            has_detector: false,
        };
        let places: FxHashMap<ValencyValue, usize> =
            counts.values.iter().cloned().zip(0..).collect();
        let shown = |verb_use: Use| {
            let values = uses.shown(verb_use, notation);
            let known = values.iter().filter_map(|value| places.get(value).copied());
            Shown { is_any: !values.is_empty(), values: known.collect() }
        };
        let (parsed, unparsed): (Vec<Use>, Vec<Use>) =
            uses.all.iter().partition(|found| found.is_parsed);

        let attested: Vec<(Use, Shown)> =
            parsed.par_iter().map(|&found| (found, shown(found))).collect();
        for (found, shown) in &attested {
            let verb = found.verb - uses.verbs.start;
            counts.parsed[verb].add_use(shown);
            shown.values.iter().for_each(|&value| counts.remember(verb, value, *found, 1.0));
        }

        // The first question is whether a use shows any value.
        let detected = counts.values.len().min(DETECTED);
        let answers = |shown: &Shown| {
            let asked = shown.values.iter().filter(|&&value| value < detected);
            asked.fold(u64::from(shown.is_any), |bits, value| bits | 2 << value)
        };
        let examples =
            Vec::from_iter(attested.iter().map(|(found, shown)| (*found, answers(shown))));
        let detector = if unparsed.is_empty() {
            None
        } else {
            Detector::train(uses, &examples, 1 + detected, seed)
        };
        let estimate = |&found: &Use| {
            let (by_patterns, mut tally) = (shown(found), VerbTally::default());
            tally.add_use(&by_patterns);
            if let Some(detector) = &detector {
                let probabilities = detector.probabilities(found);
                tally.uses = probabilities[0].into();
                tally.hits.resize(tally.hits.len().max(detected), 0.0);
                for (hits, probability) in tally.hits.iter_mut().zip(&probabilities[1..]) {
                    *hits = probability.min(probabilities[0]);
                }
                tally.hits[detected..].iter_mut().for_each(|hits| *hits *= probabilities[0]);
            }
            (found, by_patterns, tally)
        };
        for batch in unparsed.chunks(BATCH) {
            for (found, by_patterns, tally) in batch.par_iter().map(estimate).collect::<Vec<_>>() {
                let verb = found.verb - uses.verbs.start;
                counts.unparsed[verb].add(&tally, 1.0);
                // A use serves as an example only if the patterns agree, since only they say which
                // complements to highlight.
                for value in
                    by_patterns.values.into_iter().filter(|&value| tally.hits(value) >= 0.5)
                {
                    counts.remember(verb, value, found, tally.hits(value) as f32);
                }
            }
        }
        Self { attested, has_detector: detector.is_some(), ..counts }
    }

    /// Stores a use as an example. The likeliest uses are kept, with a preference for different
    /// texts.
    fn remember(&mut self, verb: usize, value: usize, found: Use, probability: f32) {
        const KEPT: usize = 12;
        let kept = self.examples.entry((verb, value)).or_default();
        let of_this_text = kept.iter().filter(|(other, _)| other.text == found.text).count();
        let probability = probability - 0.01 * of_this_text as f32;
        let place = kept.partition_point(|(_, other)| *other >= probability);
        if place < KEPT {
            kept.insert(place, (found, probability));
            kept.truncate(KEPT);
        }
    }

    pub(super) fn has_trees(&self) -> bool {
        !self.attested.is_empty()
    }
}

/// The four labels, or the corpus's shapes with the commonest first.
fn inventory(uses: &Uses<'_>, notation: Notation) -> Vec<ValencyValue> {
    if notation == Notation::Labels {
        return Label::ALL.map(ValencyValue::Label).into();
    }
    let mut totals: BTreeMap<ValencyValue, usize> = BTreeMap::new();
    for batch in uses.all.chunks(BATCH) {
        let shown = batch.par_iter().flat_map_iter(|&found| uses.shown(found, notation));
        for value in shown.collect::<Vec<_>>() {
            *totals.entry(value).or_default() += 1;
        }
    }
    let mut totals =
        Vec::from_iter(totals.into_iter().filter(|(_, total)| *total >= FEWEST_OF_A_SHAPE));
    totals.sort_by_key(|(_, total)| Reverse(*total));
    totals.into_iter().take(MOST_SHAPES).map(|(value, _)| value).collect()
}

/// The share that a typical verb gives to a value. A frequent verb counts little more than a rare one.
pub(super) fn typical_share(tallies: &[VerbTally], value: usize, usual: f64) -> f64 {
    let (mut sum, mut weights) = (usual, 1.0);
    for tally in tallies.iter().filter(|tally| tally.uses > 0.0) {
        sum += reliability(tally.uses) * tally.hits(value) / tally.uses;
        weights += reliability(tally.uses);
    }
    sum / weights
}

/// A weight from 0 to 1 that says how far this many uses can be trusted.
pub(super) fn reliability(uses: f64) -> f64 {
    uses / (uses + 5.0)
}
