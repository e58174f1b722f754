//! The share of each verb's uses that show each value.
//!
//! A regression predicts it from all but the verb's parsed uses: its uses in other text, its
//! neighbours, its cluster, and what the lexicon lists. It is fitted on the verbs that a treebank
//! attests. The prediction is then the prior of a beta distribution, which the parsed uses update.

use ndarray::{Axis, Slice};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::counts::{UseCounts, VerbTally, reliability, typical_share};
use super::value::ValencyValue;
use super::verb::Verb;
use crate::embedding::{NeighbourQuery, nearest};
use crate::learn::{Logistic, logit};
use crate::propose::Material;

/// The features are a constant; the verb's excess of the value in unparsed text, lightly and
/// heavily smoothed; the amount of that text; the excess among its neighbours and in its cluster;
/// and whether the lexicon lists the value.
const FEATURES: usize = 7;
/// The prior weights, which hold if there is no treebank to learn from. The first is set for each
/// value.
const PRIOR: [f64; FEATURES] = [0.0, 0.6, 1.0, 0.0, 0.5, 0.5, 0.7];
const NEIGHBOURS: usize = 12;
/// A prediction is worth so many parsed uses: with no other text, and with a great deal of it.
const PRIOR_USES: [f64; 2] = [3.0, 20.0];
/// The uses in one treebank resemble each other, so that no number of them is worth more than this.
const MOST_USES: f64 = 25.0;
/// The usual share of a shape, before any is counted.
const RARE: f64 = 0.001;

/// A share, and the number of uses that it is worth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) share: f64,
    pub(super) uses: f64,
    /// The parsed uses that it rests on.
    pub(super) parsed: f64,
}

pub(super) struct Shares {
    /// The predicted share, by verb and value.
    predicted: Vec<Vec<f64>>,
}

impl Shares {
    pub(super) fn learn(
        verbs: &[Verb],
        counts: &UseCounts,
        material: Option<Material<'_>>,
    ) -> Self {
        let donors = if counts.has_trees() { &counts.parsed } else { &counts.unparsed };
        let space = material.map(|material| VerbSpace::new(verbs, donors, material));
        let of_value = |value: usize| predict(value, verbs, counts, space.as_ref());
        let by_value: Vec<Vec<f64>> =
            (0..counts.values.len()).into_par_iter().map(of_value).collect();
        let of_verb = |verb: usize| {
            let shares = by_value.iter().map(|shares| shares[verb]).zip(&counts.values);
            let total: f64 = shares
                .clone()
                .filter(|(_, value)| value.is_exclusive())
                .map(|(share, _)| share)
                .sum();
            shares
                .map(|(share, value)| if value.is_exclusive() { share / total } else { share })
                .collect()
        };
        Self { predicted: (0..verbs.len()).map(of_verb).collect() }
    }

    /// The share of a value for the verb at `place`: the prediction, updated by some `parsed` uses.
    pub(super) fn estimate(
        &self,
        place: usize,
        verb: &Verb,
        parsed: &VerbTally,
        value: usize,
    ) -> Estimate {
        let [least, most] = PRIOR_USES;
        let prior = least + (most - least) * reliability(verb.unparsed.uses / 2.0);
        let worth = MOST_USES / (MOST_USES + parsed.uses);
        let uses = prior + worth * parsed.uses;
        let share = (prior * self.predicted[place][value] + worth * parsed.hits(value)) / uses;
        // The median, since the mean of a few uses overstates a rare label.
        let median = (share * uses - 1.0 / 3.0) / (uses - 2.0 / 3.0);
        Estimate {
            share: median.clamp(share / 2.0, (1.0 + share) / 2.0),
            uses,
            parsed: parsed.uses,
        }
    }
}

/// The share of a value for each verb.
fn predict(
    value: usize,
    verbs: &[Verb],
    counts: &UseCounts,
    space: Option<&VerbSpace<'_>>,
) -> Vec<f64> {
    let usual = match &counts.values[value] {
        ValencyValue::Label(label) => label.usual_share(),
        ValencyValue::Shape(_) => typical_share(&counts.unparsed, value, RARE),
    };
    let in_other_text = typical_share(&counts.unparsed, value, usual);
    let in_space = space.map(|space| space.excesses(value, usual));
    let features = |(place, verb): (usize, &Verb)| {
        let excess = |weight| {
            logit(verb.unparsed.smoothed_share(value, in_other_text, weight)) - logit(in_other_text)
        };
        let [neighbours, cluster] = in_space.as_ref().map_or([0.0; 2], |excesses| excesses[place]);
        let listed = match &verb.listed {
            Some(allowed) => Some(allowed[value]),
            None => verb.inherits().then(|| verb.inherited(value).is_some()),
        };
        let listed = listed.map_or(0.0, |is_listed| if is_listed { 1.0 } else { -1.0 });
        // The more there is to count, the less it matters what is said of the verb or of others.
        let rarity = 1.0 - reliability(verb.unparsed.uses);
        [
            1.0,
            excess(1.0),
            excess(6.0),
            1.0 - rarity,
            rarity * neighbours,
            rarity * cluster,
            rarity * listed,
        ]
    };
    let rows: Vec<[f64; FEATURES]> = verbs.iter().enumerate().map(features).collect();
    let mut examples = Vec::new();
    for (row, parsed) in rows.iter().zip(&counts.parsed).filter(|(_, parsed)| parsed.uses > 0.0) {
        let (share, weight) = (parsed.hits(value) / parsed.uses, 5.0 * reliability(parsed.uses));
        examples.extend([(*row, true, weight * share), (*row, false, weight * (1.0 - share))]);
    }
    let mut prior = Logistic { weights: PRIOR };
    prior.weights[0] = logit(typical_share(&counts.parsed, value, usual));
    let model = prior.refined_by_weight(&examples);
    rows.iter().map(|row| model.probability(row)).collect()
}

/// The embedding space of the verbs, in which each can borrow counts from nearby verbs that occur.
struct VerbSpace<'a> {
    donors: &'a [VerbTally],
    /// For each verb: the nearest verbs that occur, outside its family.
    neighbours: Vec<Vec<usize>>,
    clusters: Vec<Option<usize>>,
}

impl<'a> VerbSpace<'a> {
    fn new(verbs: &[Verb], donors: &'a [VerbTally], material: Material<'_>) -> Self {
        let first = verbs.first().map_or(0, |verb| verb.id);
        let vectors =
            material.embeddings.unit.slice_axis(Axis(0), Slice::from(first..first + verbs.len()));
        let occurring = Vec::from_iter((0..verbs.len()).filter(|&place| donors[place].uses >= 1.0));
        let among = vectors.select(Axis(0), &occurring);
        let search = NeighbourQuery {
            among: among.view(),
            queries: Some(vectors.view()),
            count: NEIGHBOURS,
            exact_up_to: 0,
            probes: 4,
        };
        let mut neighbours = vec![Vec::new(); verbs.len()];
        for (place, found) in nearest(search).into_iter().enumerate() {
            let is_kin = |other: usize| {
                other == place
                    || verbs[place].family.iter().any(|route| route.end() == first + other)
            };
            let found =
                found.into_iter().filter(|near| near.cosine > 0.0).map(|near| occurring[near.row]);
            neighbours[place].extend(found.filter(|&other| !is_kin(other)));
        }
        Self {
            donors,
            neighbours,
            clusters: verbs.iter().map(|verb| material.clusters[verb.id]).collect(),
        }
    }

    /// By verb: how much more than the typical verb its neighbours show a value, and its cluster.
    fn excesses(&self, value: usize, usual: f64) -> Vec<[f64; 2]> {
        /// Near a half, the log-odds change four times as fast as the share.
        const SCALE: f64 = 4.0;
        let typical = typical_share(self.donors, value, usual);
        let vote = |verb: usize| {
            let (tally, weight) = (&self.donors[verb], reliability(self.donors[verb].uses));
            [weight * (tally.hits(value) / tally.uses.max(f64::MIN_POSITIVE) - typical), weight]
        };
        let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let mut clusters: FxHashMap<Option<usize>, [f64; 2]> = FxHashMap::default();
        for (verb, cluster) in self.clusters.iter().enumerate() {
            let votes = clusters.entry(*cluster).or_default();
            *votes = add(*votes, vote(verb));
        }
        let of_verb = |verb: usize| {
            let near = self.neighbours[verb].iter().map(|&other| vote(other)).fold([0.0; 2], add);
            let cluster = add(clusters[&self.clusters[verb]], vote(verb).map(|part| -part));
            [SCALE * near[0] / (near[1] + 2.0), SCALE * cluster[0] / (cluster[1] + 10.0)]
        };
        (0..self.clusters.len()).map(of_verb).collect()
    }
}
