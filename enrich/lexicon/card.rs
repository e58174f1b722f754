//! A card is one question with its rival answers, and one decision settles it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Kind, Proposition};

/// The most answers that a person is asked to compare. Any further ones go on another card.
pub(crate) const RIVALS: usize = 5;

/// What a card of one kind asks, and the answers that it takes besides those that it offers.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct CardRules {
    /// Whether it asks about a form of the corpus, and not about a lexeme.
    pub(crate) asks_about_a_form: bool,
    /// Whether several answers are usually right together, as the labels of a verb are.
    pub(crate) is_checklist: bool,
    pub(crate) takes_a_lexeme: bool,
    /// Whether such a lexeme must have the part of speech of the card's.
    pub(crate) keeps_part_of_speech: bool,
    pub(crate) can_be_reversed: bool,
    pub(crate) can_be_no_word: bool,
}

impl Kind {
    pub(crate) fn card_rules(self) -> CardRules {
        CardRules {
            asks_about_a_form: self.targets_form(),
            is_checklist: self == Self::Valency,
            takes_a_lexeme: matches!(self, Self::Form | Self::Variant),
            keeps_part_of_speech: self == Self::Variant,
            can_be_reversed: self == Self::Variant,
            can_be_no_word: matches!(self, Self::Form | Self::Unknown),
        }
    }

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
