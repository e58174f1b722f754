//! The frames of one lexicon that another lacks.

use std::collections::BTreeMap;

use crate::language::syntax::{Shape, Shapes};
use crate::lexicon::{Kind, Lexeme, Lexicon, Proposition, Reason};

const SOURCE: &str = "lexicon-grammar";
const SHOWN: usize = 4;

/// A frame, and the entry that gives it.
pub(crate) struct Offered {
    pub(crate) lemma: String,
    pub(crate) valency: String,
    /// The table and row of the entry, such as `V_8 14`.
    pub(crate) place: String,
}

/// A frame is lacking if it allows complements that no frame of the verb does. Its confidence
/// rises with the share of its shapes that the lexicon knows, and with the entries that agree.
pub(crate) fn lacking_frames(lexicon: &Lexicon, offers: &[Offered]) -> Vec<Proposition> {
    let mut by_lemma: BTreeMap<&str, BTreeMap<&str, Vec<&str>>> = BTreeMap::new();
    for Offered { lemma, valency, place } in offers {
        by_lemma.entry(lemma).or_default().entry(valency).or_default().push(place);
    }
    let of_verb = |verb: &Lexeme| {
        let known = Shapes::of(verb.stated_valency()).0;
        let propose = |(valency, places): (&&str, &Vec<&str>)| {
            let shapes = Shapes::plain([*valency]).0;
            let new: Vec<String> = shapes.difference(&known).map(Shape::to_string).collect();
            let familiar =
                if known.is_empty() { 1.0 } else { 1.0 - new.len() as f64 / shapes.len() as f64 };
            let confidence = 0.3 + 0.4 * familiar + 0.2 * (1.0 - 1.0 / places.len() as f64);
            let more = if new.len() > SHOWN {
                format!(" and {} more", new.len() - SHOWN)
            } else {
                String::new()
            };
            let evidence = [
                format!("table and row: {}", places.join(", ")),
                format!("not in the lexicon: {}{more}", new[..new.len().min(SHOWN)].join(", ")),
            ];
            (!new.is_empty()).then(|| {
                Proposition::new(
                    Kind::Valency,
                    verb,
                    valency,
                    confidence,
                    SOURCE,
                    Reason::notes(evidence, false),
                )
            })
        };
        Vec::from_iter(by_lemma.get(verb.word()).into_iter().flatten().filter_map(propose))
    };
    let verbs = lexicon.lexemes().iter().filter(|lexeme| lexeme.upos == "VERB" && lexeme.holds());
    let mut propositions: Vec<Proposition> = verbs.flat_map(of_verb).collect();
    lexicon.verdicts.withhold(&mut propositions);
    Proposition::sort(&mut propositions, &lexicon.writing);
    propositions
}
