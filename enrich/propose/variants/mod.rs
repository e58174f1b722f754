//! Spelling variants, ranked by a model that learns from the lexicon's own links.
//!
//! 1. [`candidates`] gathers pairs from a spelling index and from shared forms.
//! 2. A [`trial`] hides some of the links, learns spelling changes from the rest, and describes
//!    the likeliest pairs. Trees learn from several trials which pairs were hidden links.
//! 3. A last trial hides nothing, and the trees rank its pairs.
//! 4. [`feedback`] corrects the ranking by the verdicts of a review.
//!
//! So the trees never see a link whose own spelling has been learned, just as they will not when
//! they meet a missing one. With too few links for this, [`cold`] ranks by spelling alone.

mod agreement;
mod candidates;
mod cold;
mod evidence;
mod features;
mod feedback;
mod pair;
mod ranker;
mod trial;

use serde::{Deserialize, Serialize};

use self::candidates::Shortlist;
pub(crate) use self::evidence::SpellingChange;
use self::evidence::VariantExplainer;
use super::signals::{Rivals, Signal};
use super::{Bridge, Material};
use crate::Observer;
use crate::language::spelling::Orthography;
use crate::lexicon::{Link, Proposition};

/// With fewer links than this, there is nothing to hide and learn from.
const LINKS_TO_LEARN: usize = 150;
/// A pair is written if it is among this many best of either lexeme.
const PER_LEXEME: usize = 5;
/// Beyond each lexeme's best, pairs less likely than this are not worth a row. It is for a lexicon
/// that lacks as many links as it has: in a fuller one all confidences are lower, and so is this.
const NEGLIGIBLE: f64 = 0.002;
/// Valency and headwords never travel along a variant that is less likely than this.
const PLAUSIBLE: f64 = 0.02;

/// A pair, with the likelier variant first.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Ranked {
    pub(crate) link: Link,
    pub(crate) confidence: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Variants {
    pub(crate) ranked: Vec<Ranked>,
    /// How many links the lexicon seems to lack, for each one it has. None if uncalibrated.
    pub(crate) missing_per_link: Option<f64>,
}

impl Variants {
    pub(crate) fn find(
        material: Material<'_>,
        orthography: &Orthography,
        without: Option<Signal>,
        observer: &dyn Observer,
    ) -> Self {
        observer.begin("finding variants", 0);
        let gather = || Shortlist::gather(material, orthography);
        // Once a review has made most of the links, they are the better sample.
        let unreviewed = feedback::unreviewed_links(material);
        let enough = LINKS_TO_LEARN.max(material.links.iter().count() / 2);
        let taught = if unreviewed.iter().count() >= enough { &unreviewed } else { material.links };
        let mut learned = None;
        if taught.iter().count() >= LINKS_TO_LEARN {
            let mut candidates = gather();
            trial::screen(&mut candidates, taught);
            learned = ranker::rank(candidates, taught, without, observer);
        }
        let (mut ranked, missing_per_link) = match learned {
            Some((ranked, missing_per_link)) => (ranked, Some(missing_per_link)),
            None => (cold::rank(gather(), &unreviewed), None),
        };
        feedback::correct(&mut ranked, &unreviewed, material, orthography);
        let rejected = material.lexicon.rejected_pairs();
        ranked.retain(|Ranked { link, .. }| {
            !material.links.related(link.variant, link.main)
                && !rejected.contains(&link.unordered())
        });
        let ranked = best_of_each(
            ranked,
            material.lexicon.len(),
            NEGLIGIBLE * missing_per_link.unwrap_or(1.0).min(1.0),
        );
        Self { ranked, missing_per_link }
    }

    /// The propositions, and the spelling changes that they cite.
    pub(crate) fn explained(
        &self,
        material: Material<'_>,
        orthography: &Orthography,
    ) -> (Vec<Proposition>, Vec<SpellingChange>) {
        let explainer = VariantExplainer::new(self, material, orthography);
        (explainer.propositions(), explainer.changes())
    }

    /// Each plausible pair, from both of its ends.
    pub(crate) fn bridges(&self) -> impl Iterator<Item = (usize, Bridge)> {
        let calibrated = self.missing_per_link.is_some();
        let plausible =
            self.ranked.iter().filter(move |pair| calibrated && pair.confidence >= PLAUSIBLE);
        plausible.flat_map(|&Ranked { link: Link { variant, main }, confidence }| {
            [(variant, main), (main, variant)]
                .map(|(from, target)| (from, Bridge::Variant { target, confidence }))
        })
    }
}

/// The rivals of each lexeme, from pairs and their scores.
fn rivals(lexemes: usize, pairs: impl Iterator<Item = (Link, f32)>) -> Vec<Rivals> {
    let mut scores = vec![Vec::new(); lexemes];
    for (link, score) in pairs {
        scores[link.variant].push(score);
        scores[link.main].push(score);
    }
    scores.into_iter().map(Rivals::new).collect()
}

fn best_of_each(mut ranked: Vec<Ranked>, lexemes: usize, negligible: f64) -> Vec<Ranked> {
    let rivals = rivals(lexemes, ranked.iter().map(|pair| (pair.link, pair.confidence as f32)));
    ranked.retain(|&Ranked { link, confidence }| {
        let rank = |id: usize| rivals[id].rank(confidence as f32);
        let places = if confidence < negligible { 1 } else { PER_LEXEME };
        rank(link.variant).min(rank(link.main)) < places
    });
    ranked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_negligible_pair_stays_only_as_the_best_of_a_lexeme() {
        let pair =
            |(variant, main, confidence)| Ranked { link: Link { variant, main }, confidence };
        let ranked =
            [(0, 1, 0.9), (2, 3, 0.8), (0, 2, 0.1), (1, 3, 0.001), (4, 0, 0.001)].map(pair);
        let kept = best_of_each(ranked.to_vec(), 5, 0.01);
        assert_eq!(Vec::from_iter(kept.iter().map(|pair| pair.link.variant)), [0, 2, 0, 4]);
    }
}
