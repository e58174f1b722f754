//! Learning from hidden links which pairs are variants, and how likely.

use rayon::prelude::*;

use super::Ranked;
use super::candidates::Shortlist;
use super::features::{IndexedSpellings, PairFeatures};
use super::pair::Pair;
use super::trial::HoldOutTrial;
use crate::Observer;
use crate::learn::{Boosting, Examples, Forest, Unlabelled, mix, stable_uniform};
use crate::lexicon::{Link, Links};
use crate::propose::signals::{FeatureRows, Signal};

const TRIALS: usize = 4;
/// A trial's scores depend on how it split its data at random. So the last trial, which hides
/// nothing, is repeated and averaged. The number of repeats is this, divided by the number of
/// lexemes.
const LEXEMES_OF_LAST_TRIALS: usize = 100_000;
const MOST_LAST_TRIALS: usize = 3;
/// The share of links hidden apart from their group, so that known groups can still grow.
const HIDDEN_SINGLY: f32 = 0.1;
/// The number of forests. Each is trained without one fold of the pairs, which then serves to
/// calibrate it.
const FORESTS: usize = 3;
const BOOSTING: Boosting = Boosting { trees: 64, shrinkage: 0.14 };
/// The share that is kept of the trees' correction to the spelling model. The trees are fitted to the
/// whole list of pairs, and among the rivals of one lexeme, spelling deserves more weight than there.
const DAMPING: f32 = 0.8;
/// Below these log-odds from the first forest, the others are not asked.
const HOPELESS: f32 = -6.0;

/// The ranked pairs and the estimate of missing links, unless too few hidden links were found.
pub(super) fn rank(
    candidates: Shortlist<'_>,
    links: &Links,
    without: Option<Signal>,
    observer: &dyn Observer,
) -> Option<(Vec<Ranked>, f64)> {
    let seed = candidates.material.seed;
    observer.begin("ranking variants", (TRIALS + FORESTS + 1) as u64);
    let spellings = IndexedSpellings::new(&candidates);
    let extractor = PairFeatures::new(&candidates, &spellings);
    let fold = |link: Link| (stable_uniform(mix(seed, 3), key(link)) * FORESTS as f32) as usize;
    let mut folds: [Examples; FORESTS] = Default::default();
    let mut strata: [Vec<bool>; FORESTS] = Default::default();
    for number in 0..TRIALS {
        let shown = links.iter().filter(|&link| trial_that_hides(link, seed) != number);
        let shown = Links::new(candidates.material.lexicon.len(), shown);
        let trial = HoldOutTrial::new(&candidates, &shown, seed);
        let draw = |pair: &Pair| {
            let hidden = links.related(pair.link.variant, pair.link.main);
            // Plainly wrong pairs are most pairs, and a sample of them teaches as much.
            let chance = if hidden { 1.0 } else { (4.0 * pair.related.exp()).clamp(0.02, 1.0) };
            (stable_uniform(mix(seed, 4 + number as u64), key(pair.link)) < chance).then(|| {
                let mut features = FeatureRows::new(without);
                extractor.describe(&trial, pair, &mut features);
                (pair.link, features, hidden, 1.0 / chance)
            })
        };
        let drawn: Vec<_> = trial.pairs.par_iter().filter_map(draw).collect();
        for (link, features, hidden, cases) in drawn {
            strata[fold(link)].push(joins_a_group(&shown, link));
            folds[fold(link)].push(&features.values, hidden, cases);
        }
        observer.advance(1);
    }
    let repeats =
        (LEXEMES_OF_LAST_TRIALS / candidates.material.lexicon.len()).clamp(1, MOST_LAST_TRIALS);
    let seeds =
        (0..repeats as u64).map(|repeat| if repeat == 0 { seed } else { mix(seed, repeat) });
    let last_trials = Vec::from_iter(seeds.map(|seed| HoldOutTrial::new(&candidates, links, seed)));
    // The candidates are large, and other stages need the memory meanwhile.
    drop(candidates);
    let train = |unseen: usize| {
        let mut examples = Examples::default();
        (0..FORESTS).filter(|&fold| fold != unseen).for_each(|fold| examples.append(&folds[fold]));
        let forest = Forest::train(&examples, BOOSTING, mix(seed, unseen as u64));
        observer.advance(1);
        forest.damped(DAMPING)
    };
    let forests: Vec<Forest> = (0..FORESTS).into_par_iter().map(train).collect();
    // A lexicon may lack many whole groups and few members of the groups it has, or the reverse.
    let calibrate = |stratum: bool| {
        let judged =
            forests.iter().zip(&folds).zip(&strata).flat_map(|((forest, unseen), strata)| {
                let within = unseen
                    .iter()
                    .zip(strata)
                    .filter(move |(_, joins_group)| **joins_group == stratum);
                within.map(|((features, hidden, cases), _)| {
                    (forest.log_odds(features), hidden, cases)
                })
            });
        Unlabelled::fit(judged.collect())
    };
    let of_new_groups = calibrate(false)?;
    let of_known_groups = calibrate(true).unwrap_or(of_new_groups);

    let judge = |features: &mut FeatureRows, (trial, pair): (&HoldOutTrial<'_>, &Pair)| {
        features.values.clear();
        extractor.describe(trial, pair, features);
        let mut log_odds = forests[0].log_odds(&features.values);
        if log_odds > HOPELESS {
            log_odds +=
                forests[1..].iter().map(|forest| forest.log_odds(&features.values)).sum::<f32>();
            log_odds /= FORESTS as f32;
        }
        let calibration =
            if joins_a_group(links, pair.link) { of_known_groups } else { of_new_groups };
        Ranked { link: pair.link, confidence: calibration.probability(log_odds) }
    };
    let mut judged = Vec::new();
    for trial in &last_trials {
        let pairs = trial.pairs.par_iter().map(|pair| (trial, pair));
        judged.par_extend(pairs.map_init(|| FeatureRows::new(without), judge));
    }
    Some((averaged(judged, repeats), 1.0 / (TRIALS as f64 * of_new_groups.marked_per_unmarked)))
}

/// Averages the confidences of each pair over the `trials`. A pair that a trial did not shortlist
/// counts as 0 there. The first trial gives its direction.
fn averaged(mut judged: Vec<Ranked>, trials: usize) -> Vec<Ranked> {
    judged.par_sort_by_key(|pair| pair.link.unordered());
    let mean = |same: &[Ranked]| Ranked {
        link: same[0].link,
        confidence: same.iter().map(|pair| pair.confidence).sum::<f64>() / trials as f64,
    };
    judged.chunk_by(|a, b| a.link.unordered() == b.link.unordered()).map(mean).collect()
}

fn joins_a_group(links: &Links, link: Link) -> bool {
    [link.variant, link.main].iter().any(|&id| links.mains(id).len() + links.variants(id).len() > 0)
}

fn key(link: Link) -> u64 {
    let Link { variant, main } = link.unordered();
    mix(variant as u64, main as u64)
}

fn trial_that_hides(link: Link, seed: u64) -> usize {
    let singly = stable_uniform(mix(seed, 1), key(link)) < HIDDEN_SINGLY;
    (stable_uniform(mix(seed, 2), if singly { key(link) } else { link.main as u64 })
        * TRIALS as f32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trials_are_averaged_whichever_way_they_turn_a_pair() {
        let pair =
            |(variant, main, confidence)| Ranked { link: Link { variant, main }, confidence };
        let judged = [(1, 0, 0.75), (2, 3, 0.5), (0, 1, 0.25)].map(pair);
        let means = averaged(judged.to_vec(), 2).into_iter();
        let means = Vec::from_iter(means.map(|pair| (pair.link.variant, pair.confidence)));
        assert_eq!(means, [(1, 0.5), (2, 0.25)]);
    }
}
