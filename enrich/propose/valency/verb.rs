//! All that bears on one verb's valency: its family's uses, and what the lexicon lists and lends.

use super::counts::{UseCounts, VerbTally};
use super::uses::Uses;
use super::value::Notation;
use crate::lexicon::{LexemeId, Proposition};
use crate::propose::{Propagation, Route};

/// However often a verb's relatives occur, they count for no more uses than this. So they speak
/// for a rare spelling, and do not drown a common one, which may be another verb after all.
const FAMILY_USES: f64 = 12.0;

pub(super) struct Verb {
    pub(super) id: LexemeId,
    /// The routes to its variants, and to their variants.
    pub(super) family: Vec<Route>,
    /// Its parsed uses, pooled with those of its family.
    pub(super) parsed: VerbTally,
    pub(super) unparsed: VerbTally,
    /// For each value, whether the verb's listed valency allows it. None if it has no valency.
    pub(super) listed: Option<Vec<bool>>,
    /// What other lexemes would lend it if it had none, each with the values that it allows.
    pub(super) offers: Vec<(Proposition, Vec<bool>)>,
}

impl Verb {
    pub(super) fn new(
        id: LexemeId,
        uses: &Uses<'_>,
        counts: &UseCounts,
        notation: Notation,
        propagation: &Propagation<'_>,
    ) -> Self {
        let family = propagation.family(id);
        let pooled = |tallies: &[VerbTally]| {
            let mut of_family = VerbTally::default();
            for route in &family {
                of_family.add(&tallies[route.end() - uses.verbs.start], route.kinship());
            }
            let mut pooled = tallies[id - uses.verbs.start].clone();
            pooled.add(&of_family, FAMILY_USES / (FAMILY_USES + of_family.uses));
            pooled
        };
        let allowed_by = |valency: &[&str]| {
            let allowed = notation.values(valency.iter().copied());
            Vec::from_iter(counts.values.iter().map(|value| allowed.contains(value)))
        };
        let stated = Vec::from_iter(uses.lexicon()[id].stated_valency());
        let offers = propagation.offers(id).into_iter().map(|offer| {
            let allowed = allowed_by(&[&offer.target]);
            (offer, allowed)
        });
        Self {
            id,
            parsed: pooled(&counts.parsed),
            unparsed: pooled(&counts.unparsed),
            listed: (!stated.is_empty()).then(|| allowed_by(&stated)),
            offers: offers.collect(),
            family,
        }
    }

    /// The surest offer that allows a value.
    pub(super) fn offer(&self, value: usize) -> Option<&Proposition> {
        let offers = self.offers.iter().filter(|(_, allowed)| allowed[value]);
        offers.map(|(offer, _)| offer).max_by(|a, b| a.confidence.total_cmp(&b.confidence))
    }

    /// Whether its offers come from its variants, and not only from neighbours.
    pub(super) fn inherits(&self) -> bool {
        self.offers.iter().any(|(offer, _)| offer.source != Route::FROM_A_NEIGHBOUR)
    }

    /// The surest offer that allows a value, if that offer comes from a variant.
    pub(super) fn inherited(&self, value: usize) -> Option<&Proposition> {
        self.offer(value).filter(|offer| offer.source != Route::FROM_A_NEIGHBOUR)
    }

    /// The uses that show a value, and all uses. An unparsed use is less sure, and counts half.
    pub(super) fn seen(&self, value: usize) -> (f64, f64) {
        let Self { parsed, unparsed, .. } = self;
        (parsed.hits(value) + 0.5 * unparsed.hits(value), parsed.uses + 0.5 * unparsed.uses)
    }
}
