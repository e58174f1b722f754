//! The probability that a valency is right. It is calibrated on a treebank or on the lexicon.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::counts::{UseCounts, VerbTally, reliability};
use super::shares::{Estimate, Shares};
use super::value::ValencyValue;
use super::verb::Verb;
use crate::learn::{Logistic, logit};
use crate::propose::CALIBRATION_CASES;
use crate::propose::statistics::{SIGNIFICANT, surprise};

/// A label is right if this share of a verb's uses show it, in a text that has at least so many.
pub(crate) const REGULAR_SHARE: f64 = 0.25;
pub(crate) const FEWEST_USES: f64 = 3.0;

/// A model of whether further text will show a label regularly. It is trained by cross-validation,
/// which leaves out in turn each passage of the treebank, and all the uses of each verb.
pub(super) struct ByTexts {
    model: Logistic<6>,
    pub(super) is_calibrated: bool,
}

impl ByTexts {
    /// A passage has this many uses at most, as a short text does, and a fifth of the treebank at most.
    const PASSAGE: usize = 2000;
    const PRIOR: Logistic<6> = Logistic { weights: [0.0, 0.9, 0.7, 0.0, 0.0, 0.0] };

    pub(super) fn learn(verbs: &[Verb], counts: &UseCounts, shares: &Shares) -> Self {
        let first = verbs.first().map_or(0, |verb| verb.id);
        let mut held_out = Vec::from_iter(counts.parsed.iter().cloned().enumerate());
        for passage in counts.attested.chunks((counts.attested.len() / 5).clamp(1, Self::PASSAGE)) {
            let mut tallies: BTreeMap<usize, VerbTally> = BTreeMap::new();
            for (found, shown) in passage {
                tallies.entry(found.verb - first).or_default().add_use(shown);
            }
            held_out.extend(tallies);
        }
        let mut examples = Vec::new();
        for (place, tally) in held_out.into_iter().filter(|(_, tally)| tally.uses >= FEWEST_USES) {
            let mut rest = verbs[place].parsed.clone();
            rest.add(&tally, -1.0);
            for value in 0..counts.values.len() {
                let estimate = shares.estimate(place, &verbs[place], &rest, value);
                examples.push((
                    Self::features(estimate),
                    tally.hits(value) >= REGULAR_SHARE * tally.uses,
                ));
            }
        }
        let is_calibrated = examples.len() >= CALIBRATION_CASES * counts.values.len();
        Self {
            model: if is_calibrated { Self::PRIOR.refined(&examples) } else { Self::PRIOR },
            is_calibrated,
        }
    }

    fn features(Estimate { share, uses, parsed }: Estimate) -> [f64; 6] {
        let (margin, certainty) = (logit(share) - logit(REGULAR_SHARE), reliability(uses / 2.0));
        [
            1.0,
            margin,
            margin * certainty,
            certainty,
            margin * reliability(parsed),
            reliability(parsed),
        ]
    }

    pub(super) fn confidence(&self, estimate: Estimate) -> f64 {
        self.model.probability(&Self::features(estimate))
    }
}

/// A model of whether the lexicon would list a value. It is trained on the verbs that have a
/// valency.
pub(super) struct ByLexicon {
    backgrounds: Vec<BaseRate>,
    model: Logistic<9>,
    pub(super) is_calibrated: bool,
}

/// What the verbs that have a valency say of one value.
struct BaseRate {
    /// The share of those verbs that allow the value.
    listed: f64,
    /// Brent's error rate: the share of uses that show the value, among the verbs that do not allow
    /// it.
    noise: f64,
}

/// The prior for the share of verbs that allow a value, estimated from the share of uses that show
/// it.
fn expected_listing(value: &ValencyValue, share_of_uses: f64) -> f64 {
    let most = match value {
        ValencyValue::Shape(shape) if shape.is_plain() => return 0.9,
        // A few common verbs make such a shape common, so a verb must show it to be likely to have it.
        ValencyValue::Shape(_) => 0.4,
        ValencyValue::Label(_) => 0.9,
    };
    (6.0 * share_of_uses).clamp(0.05, most)
}

impl ByLexicon {
    const PRIOR: Logistic<9> =
        Logistic { weights: [0.0, 1.0, 1.0, -1.0, -0.5, 0.8, 0.2, 0.8, 0.0] };

    pub(super) fn learn(verbs: &[Verb], values: &[ValencyValue]) -> Self {
        let listed =
            Vec::from_iter(verbs.iter().filter_map(|verb| Some((verb, verb.listed.as_ref()?))));
        let background = |value: usize| {
            let denies = |verb: &&Verb| {
                verb.listed.as_ref().map_or(listed.is_empty(), |allowed| !allowed[value])
            };
            let (mut hits, mut uses) = (0.5, 10.0);
            for seen in verbs.iter().filter(denies).map(|verb| verb.seen(value)) {
                (hits, uses) = (hits + seen.0, uses + seen.1);
            }
            let expected = expected_listing(&values[value], hits / uses);
            let allowing = listed.iter().filter(|(_, allowed)| allowed[value]).count() as f64;
            BaseRate {
                listed: (allowing + 2.0 * expected) / (listed.len() as f64 + 2.0),
                noise: hits / uses,
            }
        };
        let mut learned = Self {
            backgrounds: (0..values.len()).map(background).collect(),
            model: Self::PRIOR,
            is_calibrated: listed.len() >= CALIBRATION_CASES,
        };
        if learned.is_calibrated {
            let examples = listed.par_iter().flat_map_iter(|&(verb, allowed)| {
                let learned = &learned;
                let asked =
                    (0..values.len()).filter(move |&value| learned.is_in_question(verb, value));
                asked.map(move |value| (learned.features(verb, value), allowed[value]))
            });
            learned.model = Self::PRIOR.refined(&examples.collect::<Vec<_>>());
        }
        learned
    }

    /// Whether a value is worth considering for a verb. Most shapes are rare, and nothing suggests
    /// them for most verbs.
    pub(super) fn is_in_question(&self, verb: &Verb, value: usize) -> bool {
        self.backgrounds[value].listed >= 0.1
            || verb.seen(value).0 >= 0.25
            || verb.offer(value).is_some()
    }

    fn features(&self, verb: &Verb, value: usize) -> [f64; 9] {
        let (BaseRate { listed, noise }, (hits, uses)) =
            (&self.backgrounds[value], verb.seen(value));
        let offer = verb.offer(value);
        let is_passed_over = offer.is_none() && !verb.offers.is_empty();
        [
            1.0,
            logit(*listed),
            offer.map_or(0.0, |offer| logit(offer.confidence) - logit(*listed)),
            f64::from(is_passed_over && verb.inherits()),
            f64::from(is_passed_over && !verb.inherits()),
            ((hits + 0.5) / (uses * noise + 0.5)).ln(),
            verb.unparsed.hits(value).ln_1p(),
            verb.parsed.hits(value).ln_1p(),
            uses.ln_1p(),
        ]
    }

    pub(super) fn confidence(&self, verb: &Verb, value: usize) -> f64 {
        self.model.probability(&self.features(verb, value))
    }

    /// Whether a verb shows a value more often than noise explains.
    pub(super) fn is_significant(&self, verb: &Verb, value: usize) -> bool {
        let (parsed, unparsed) = (&verb.parsed, &verb.unparsed);
        let (hits, uses) = (parsed.hits(value) + unparsed.hits(value), parsed.uses + unparsed.uses);
        hits > 1.0 && surprise(hits.min(uses), uses, self.backgrounds[value].noise) >= SIGNIFICANT
    }
}
