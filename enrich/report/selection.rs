//! The cards that the report and the workbook show. The long tail is left to `propositions.tsv`.

use std::collections::BTreeMap;

use crate::files::{count, thousands};
use crate::lexicon::{Kind, Proposition};

pub(crate) struct ShownCards<'a> {
    /// The cards, highest priority first. Each has its most confident proposition first.
    pub(crate) cards: Vec<Vec<&'a Proposition>>,
    /// Notes for the reader on what is shown, and how much is left out.
    pub(crate) notes: Vec<String>,
}

impl<'a> ShownCards<'a> {
    /// Selects enough cards to judge a run by. More would only make a browser slow.
    pub(crate) fn for_report(propositions: &'a [Proposition], cards: &[Vec<usize>]) -> Self {
        Self::first(1000, propositions, cards)
    }

    /// Selects enough cards for several days of review.
    pub(crate) fn for_workbook(propositions: &'a [Proposition], cards: &[Vec<usize>]) -> Self {
        Self::first(3000, propositions, cards)
    }

    fn first(cards_per_kind: usize, propositions: &'a [Proposition], cards: &[Vec<usize>]) -> Self {
        let mut seen: BTreeMap<Kind, usize> = BTreeMap::new();
        let (mut shown, mut left_out) = (Vec::new(), 0);
        for card in cards {
            let seen = seen.entry(propositions[card[0]].kind).or_default();
            *seen += 1;
            if *seen <= cards_per_kind {
                shown.push(card.iter().map(|&place| &propositions[place]).collect());
            } else {
                left_out += card.len();
            }
        }
        let mut notes = vec![
            "A card is one question with its rival answers. Cards come by priority: the running words \
             that deciding one is expected to explain."
                .to_owned(),
        ];
        if left_out > 0 {
            notes.push(format!(
                "These are the first {} cards of each kind. Another {} of lower priority are in propositions.tsv.",
                thousands(cards_per_kind),
                count(left_out, "proposition")
            ));
        }
        Self { cards: shown, notes }
    }
}
