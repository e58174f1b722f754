//! The cards that the report and the workbook show. The long tail is left to `propositions.tsv`.

use std::collections::BTreeMap;

use crate::lexicon::{Kind, Proposition, cards};
use crate::text::{count, thousands};

/// Several days of review. More would only make a page slow, and a workbook unwieldy.
const CARDS_PER_KIND: usize = 3000;

pub(crate) struct Selection<'a> {
    /// Highest priority first, each with its most confident proposition first.
    pub(crate) cards: Vec<Vec<&'a Proposition>>,
    /// What is shown, and how much is left out.
    pub(crate) notes: Vec<String>,
}

impl<'a> Selection<'a> {
    pub(crate) fn of(propositions: &'a [Proposition]) -> Self {
        let mut seen: BTreeMap<Kind, usize> = BTreeMap::new();
        let (mut shown, mut left_out) = (Vec::new(), 0);
        for card in cards(propositions) {
            let seen = seen.entry(propositions[card[0]].kind).or_default();
            *seen += 1;
            if *seen <= CARDS_PER_KIND {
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
                thousands(CARDS_PER_KIND),
                count(left_out, "proposition")
            ));
        }
        Self { cards: shown, notes }
    }
}
