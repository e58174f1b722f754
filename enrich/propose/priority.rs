//! How much of the corpus each decision is expected to explain.

use rayon::prelude::*;

use crate::corpus::Corpus;
use crate::lexicon::{Lexeme, Lexicon, Proposition, cards};

/// Gives each proposition its occurrences, unless it knows of more, and the priority of its card.
pub(crate) fn prioritise(propositions: &mut [Proposition], lexicon: &Lexicon, corpus: &Corpus) {
    let frequency = |form: &str| corpus.words().get(form).map(|word| corpus.frequency(word));
    let of_lexeme = |lexeme: &Lexeme| -> u64 {
        let of_form = |form: &String| match frequency(form) {
            // A candidate's part of speech is a guess, and so cannot choose among its occurrences.
            Some(frequency) if lexeme.is_candidate() => frequency,
            _ => corpus.occurrences(form, Some(&lexeme.upos)) + corpus.occurrences(form, None),
        };
        lexeme.form_keys().iter().map(of_form).sum()
    };
    let of_lexemes: Vec<u64> = lexicon.lexemes().par_iter().map(of_lexeme).collect();
    propositions.par_iter_mut().for_each(|proposition| {
        let occurrences = match proposition.kind.targets_form() {
            true => frequency(&lexicon.writing.key(&proposition.target)),
            false => lexicon.find(&proposition.lemma, &proposition.upos).map(|id| of_lexemes[id]),
        };
        proposition.occurrences = proposition.occurrences.max(occurrences.unwrap_or(0));
    });
    share_priorities(propositions);
}

/// Gives each proposition the priority of its card. The propositions must already have their
/// occurrences.
pub(crate) fn share_priorities(propositions: &mut [Proposition]) {
    for card in cards(propositions) {
        let rivals = card.iter().map(|&place| &propositions[place]);
        let explained: f64 = rivals.map(|rival| rival.confidence * f64::from(rival.reach)).sum();
        let first = &propositions[card[0]];
        let priority = first.kind.worth() * first.occurrences as f64 * explained.min(1.0);
        for place in card {
            // Rounded here, so that the order of the cards is that of the figures shown.
            propositions[place].priority = (priority * 1e4).round() / 1e4;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::Kind;

    #[test]
    fn rivals_share_the_priority_of_their_card() {
        let form = |lemma: &str, form: &str, confidence: f64| Proposition {
            occurrences: 10,
            ..Proposition::new(
                Kind::Form,
                &Lexeme::new(lemma, "NOUN"),
                form,
                confidence,
                "test",
                [],
            )
        };
        let mut propositions =
            [form("roi", "reis", 0.5), form("mer", "mers", 0.6), form("rez", "reis", 0.3)];
        share_priorities(&mut propositions);
        assert_eq!(cards(&propositions), [vec![0, 2], vec![1]]);
        assert_eq!(propositions.map(|proposition| proposition.priority), [8.0, 6.0, 8.0]);
    }
}
