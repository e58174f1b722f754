//! Learning from hidden links which pairs are variants, and how likely.

use rayon::prelude::*;

use super::Ranked;
use super::candidates::Candidates;
use super::features::{Describer, Spellings};
use super::trial::{Pair, Trial};
use crate::Observer;
use crate::learn::{Boosting, Examples, Forest, Unlabelled, lottery, mix};
use crate::lexicon::{Link, Links};
use crate::propose::signals::{Features, Signal};

const TRIALS: usize = 4;
/// The share of links hidden apart from their group, so that known groups can still grow.
const HIDDEN_SINGLY: f32 = 0.1;
/// Each is trained without a share of the pairs, which then serves to calibrate it.
const FORESTS: usize = 3;
const BOOSTING: Boosting = Boosting { trees: 64, shrinkage: 0.14 };
/// Below these log-odds from the first forest, the others are not asked.
const HOPELESS: f32 = -6.0;

/// The ranked pairs and the estimate of missing links, unless too few hidden links were found.
pub(super) fn rank(
    candidates: Candidates<'_>,
    links: &Links,
    without: Option<Signal>,
    observer: &dyn Observer,
) -> Option<(Vec<Ranked>, f64)> {
    let seed = candidates.material.seed;
    observer.begin("ranking variants", (TRIALS + FORESTS + 1) as u64);
    let spellings = Spellings::new(&candidates);
    let describer = Describer::new(&candidates, &spellings);
    let fold = |link: Link| (lottery(mix(seed, 3), key(link)) * FORESTS as f32) as usize;
    let mut folds: [Examples; FORESTS] = Default::default();
    let mut strata: [Vec<bool>; FORESTS] = Default::default();
    for number in 0..TRIALS {
        let shown = links.iter().filter(|&link| trial_that_hides(link, seed) != number);
        let shown = Links::new(candidates.material.lexicon.len(), shown);
        let trial = Trial::new(&candidates, &shown);
        let draw = |pair: &Pair| {
            let hidden = links.related(pair.link.variant, pair.link.main);
            // Plainly wrong pairs are most pairs, and a sample of them teaches as much.
            let chance = if hidden { 1.0 } else { (4.0 * pair.related.exp()).clamp(0.02, 1.0) };
            (lottery(mix(seed, 4 + number as u64), key(pair.link)) < chance).then(|| {
                let mut features = Features::new(without);
                describer.describe(&trial, pair, &mut features);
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
    let trial = Trial::new(&candidates, links);
    // They are large, and other stages need the memory meanwhile.
    drop(candidates);
    let train = |unseen: usize| {
        let mut examples = Examples::default();
        (0..FORESTS).filter(|&fold| fold != unseen).for_each(|fold| examples.append(&folds[fold]));
        let forest = Forest::train(&examples, BOOSTING, mix(seed, unseen as u64));
        observer.advance(1);
        forest
    };
    let forests: Vec<Forest> = (0..FORESTS).into_par_iter().map(train).collect();
    // A lexicon may lack many whole groups and few members of the groups it has, or the reverse.
    let calibrate = |stratum: bool| {
        let judged =
            forests.iter().zip(&folds).zip(&strata).flat_map(|((forest, unseen), strata)| {
                let within = unseen.iter().zip(strata).filter(move |(_, own)| **own == stratum);
                within.map(|((features, hidden, cases), _)| {
                    (forest.log_odds(features), hidden, cases)
                })
            });
        Unlabelled::fit(judged.collect())
    };
    let of_new_groups = calibrate(false)?;
    let of_known_groups = calibrate(true).unwrap_or(of_new_groups);

    let judge = |features: &mut Features, pair: &Pair| {
        features.values.clear();
        describer.describe(&trial, pair, features);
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
    let ranked = trial.pairs.par_iter().map_init(|| Features::new(without), judge).collect();
    Some((ranked, 1.0 / (TRIALS as f64 * of_new_groups.marked_per_unmarked)))
}

fn joins_a_group(links: &Links, link: Link) -> bool {
    [link.variant, link.main].iter().any(|&id| links.mains(id).len() + links.variants(id).len() > 0)
}

fn key(link: Link) -> u64 {
    let Link { variant, main } = link.unordered();
    mix(variant as u64, main as u64)
}

fn trial_that_hides(link: Link, seed: u64) -> usize {
    let singly = lottery(mix(seed, 1), key(link)) < HIDDEN_SINGLY;
    (lottery(mix(seed, 2), if singly { key(link) } else { link.main as u64 }) * TRIALS as f32)
        as usize
}
