//! A card is one question with its rival answers, and one decision settles it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Kind, Proposition};

/// The most answers that a person is asked to compare. Any further ones go on another card.
pub(crate) const RIVALS: usize = 5;

impl Kind {
    /// Whether the answers of a card compete, so that one which is accepted answers its question.
    /// A verb has several labels, and a lexeme several neighbours.
    pub(crate) fn has_competing_answers(self) -> bool {
        !matches!(self, Self::Valency | Self::PseudoSynonym | Self::SupportVerb | Self::Suspect)
    }
}

/// Whether an answer is worth asking about after another was refused: its odds must be more than
/// twice as high, since confidences drift from run to run.
pub(crate) fn is_clearly_likelier(confidence: f64, refused: f64) -> bool {
    confidence * (1.0 - refused) > 2.0 * refused * (1.0 - confidence)
}

impl Proposition {
    /// What its card asks about: a form, or else a lexeme.
    pub(super) fn question(&self) -> (Kind, &str, &str) {
        match self.kind.targets_form() {
            true => (self.kind, &self.target, ""),
            false => (self.kind, &self.lemma, &self.upos),
        }
    }
}

/// The places of each card's propositions, most confident first. Cards come by priority.
pub(crate) fn cards(propositions: &[Proposition]) -> Vec<Vec<usize>> {
    let mut questions: Vec<Vec<usize>> = Vec::new();
    let mut numbers = FxHashMap::default();
    for (place, proposition) in propositions.iter().enumerate() {
        let number = *numbers.entry(proposition.question()).or_insert(questions.len());
        questions.resize(questions.len().max(number + 1), Vec::new());
        questions[number].push(place);
    }
    let mut cards = Vec::new();
    for mut rivals in questions {
        rivals.sort_by(|&a, &b| propositions[b].confidence.total_cmp(&propositions[a].confidence));
        cards.extend(rivals.chunks(RIVALS).map(Vec::from));
    }
    // Neither number is negative, so their bit patterns sort in numerical order.
    cards.sort_by_cached_key(|card| {
        let Proposition { priority, confidence, .. } = propositions[card[0]];
        Reverse((priority.to_bits(), confidence.to_bits()))
    });
    cards
}
