//! How well each pair of annotators agrees.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::lexicon::Kind;
use crate::store::name_key;
use crate::store::rows::comparisons::{BallotComparison, Confusion};

/// The agreement of one pair of annotators, on one kind of proposition or on all.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(super) struct PairAgreement {
    annotators: [String; 2],
    kind: Option<Kind>,
    cards: usize,
    /// The number of cards on which both gave exactly the same answer.
    cards_agreed: usize,
    propositions: usize,
    /// The number of propositions by the first annotator's verdict and then the second's,
    /// rejections first.
    confusion: [[usize; 2]; 2],
    /// The share of propositions with the same verdict.
    agreement: f64,
    kappa: Option<f64>,
}

/// The agreement of each pair of annotators. A name is spelled as in its first comparison.
pub(super) fn figures(comparisons: &[BallotComparison]) -> Vec<PairAgreement> {
    let mut spellings: BTreeMap<String, &String> = BTreeMap::new();
    let mut tallies: BTreeMap<_, (usize, usize, Confusion)> = BTreeMap::new();
    for BallotComparison { kind, annotators, is_same_answer, confusion } in comparisons {
        let mut people = annotators.each_ref().map(|name| name_key(name));
        for (person, name) in people.iter().zip(annotators) {
            spellings.entry(person.clone()).or_insert(name);
        }
        // A pair is the same whichever of the two answered first.
        let [[neither, mut only_second], [mut only_first, both]] = *confusion;
        if people[0] > people[1] {
            people.reverse();
            (only_first, only_second) = (only_second, only_first);
        }
        for kind in [Some(*kind), None] {
            // The figures of all kinds come last.
            let key = (people.clone(), kind.is_none(), kind);
            let (cards, agreed, total) = tallies.entry(key).or_default();
            *cards += 1;
            *agreed += usize::from(*is_same_answer);
            total[0][0] += neither;
            total[0][1] += only_second;
            total[1][0] += only_first;
            total[1][1] += both;
        }
    }
    let mut figures = Vec::new();
    for ((people, _, kind), (cards, cards_agreed, confusion)) in tallies {
        figures.push(PairAgreement {
            annotators: people.map(|person| spellings[&person].clone()),
            kind,
            cards,
            cards_agreed,
            propositions: confusion.as_flattened().iter().sum(),
            confusion,
            agreement: agreement(confusion),
            kappa: kappa(confusion),
        });
    }
    figures
}

fn agreement([[both_reject, only_second], [only_first, both_accept]]: Confusion) -> f64 {
    let agreed = both_reject + both_accept;
    agreed as f64 / (agreed + only_first + only_second) as f64
}

/// Cohen's kappa: the agreement beyond chance, as a share of what chance leaves. It is undefined
/// if both annotators always gave one and the same verdict.
fn kappa(confusion: Confusion) -> Option<f64> {
    let [[both_reject, only_second], [only_first, both_accept]] = confusion;
    let total = (both_reject + only_second + only_first + both_accept) as f64;
    let [first, second] = [only_first, only_second].map(|only| (only + both_accept) as f64 / total);
    let chance = first * second + (1.0 - first) * (1.0 - second);
    (chance < 1.0).then(|| (agreement(confusion) - chance) / (1.0 - chance))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kappa_discounts_the_agreement_of_chance() {
        // They agree on 70%, and chance alone gives 0.5 × 0.6 + 0.5 × 0.4.
        assert!((kappa([[15, 10], [5, 20]]).unwrap() - 0.4).abs() < 1e-12);
        assert_eq!(kappa([[3, 0], [0, 1]]), Some(1.0));
        assert_eq!(kappa([[0, 2], [2, 0]]), Some(-1.0));
        assert_eq!(kappa([[0, 0], [0, 4]]), None);
    }
}
