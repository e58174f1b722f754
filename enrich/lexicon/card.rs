//! A card is one question with its rival answers, and one decision settles it.

use super::{Kind, Proposition};

/// The most answers that a person is asked to compare. Any further ones go on another card.
pub(crate) const RIVALS: usize = 5;

impl Proposition {
    /// What its card asks about: a form, or else a lexeme.
    fn question(&self) -> (Kind, &str, &str) {
        match self.kind.targets_form() {
            true => (self.kind, &self.target, ""),
            false => (self.kind, &self.lemma, &self.upos),
        }
    }
}

/// The places of each card's propositions, most confident first. Cards come by priority.
pub(crate) fn cards(propositions: &[Proposition]) -> Vec<Vec<usize>> {
    let mut places: Vec<usize> = (0..propositions.len()).collect();
    places.sort_by(|&a, &b| {
        let (a, b) = (&propositions[a], &propositions[b]);
        a.question().cmp(&b.question()).then(b.confidence.total_cmp(&a.confidence))
    });
    let questions =
        places.chunk_by(|&a, &b| propositions[a].question() == propositions[b].question());
    let mut cards: Vec<Vec<usize>> =
        questions.flat_map(|rivals| rivals.chunks(RIVALS)).map(Vec::from).collect();
    cards.sort_by(|a, b| {
        let (a, b) = (&propositions[a[0]], &propositions[b[0]]);
        b.priority.total_cmp(&a.priority).then(b.confidence.total_cmp(&a.confidence))
    });
    cards
}
