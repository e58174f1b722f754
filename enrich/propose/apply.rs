//! Taking confident propositions into a lexicon, as automatic facts.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::lexicon::{
    Effect, Fact, Field, Kind, Lexeme, LexemeId, Lexicon, LexiconBuilder, Proposition, Provenance,
    Status, split_list,
};

#[derive(Debug, Default)]
pub(crate) struct Applied {
    /// By kind: how many were applied, and how many of them are expected to be wrong.
    pub(crate) kinds: BTreeMap<Kind, (usize, f64)>,
    /// The number of applied propositions whose confidence is not a calibrated probability.
    pub(crate) uncalibrated: usize,
    /// The number that were left out, since the lexeme has a validated answer or has just got a
    /// likelier one.
    pub(crate) overruled: usize,
}

/// Gives the lexicon with the `propositions` applied, and without the candidate lexemes that were
/// not adopted.
pub(crate) fn apply(
    mut lexicon: Lexicon,
    mut propositions: Vec<(LexemeId, Proposition)>,
) -> (Lexicon, Applied) {
    propositions.sort_by(|(_, a), (_, b)| b.confidence.total_cmp(&a.confidence));
    let (mut applied, mut answered) = (Applied::default(), FxHashSet::default());
    for (id, proposition) in
        propositions.iter().filter(|(_, proposition)| proposition.kind.effect() != Effect::Verdict)
    {
        let provenance = Provenance::automatic(&format!(
            "{} at {:.2}",
            proposition.source, proposition.confidence
        ));
        let is_applied = match proposition.kind.effect() {
            Effect::Fact(field @ (Field::Forms | Field::Synonyms)) => {
                lexicon.lexemes_mut()[*id].add(field, &proposition.target, provenance);
                true
            }
            Effect::Fact(Field::Valency) => {
                add(
                    &mut lexicon.lexemes_mut()[*id],
                    Field::Valency,
                    &proposition.target,
                    &provenance,
                );
                true
            }
            // These are answers to one question, of which a second would contradict the first.
            Effect::Fact(field) => {
                answered.insert((*id, field))
                    && answer(
                        &mut lexicon.lexemes_mut()[*id],
                        field,
                        &proposition.target,
                        provenance,
                    )
            }
            Effect::Cell(heading) => {
                let column = lexicon.frame.place_column(&format!("automatic_{heading}"));
                lexicon.lexemes_mut()[*id].add_cell(column, &proposition.target);
                true
            }
            // A candidate that brings no fact, such as a misspelling, is no entry.
            Effect::Adoption | Effect::Verdict if lexicon[*id].facts.is_empty() => continue,
            Effect::Adoption | Effect::Verdict => {
                adopt(&mut lexicon.lexemes_mut()[*id], &provenance)
            }
        };
        if is_applied {
            let (count, errors) = applied.kinds.entry(proposition.kind).or_default();
            *count += 1;
            *errors += 1.0 - proposition.confidence;
            applied.uncalibrated += usize::from(!proposition.is_calibrated());
        } else {
            applied.overruled += 1;
        }
    }
    let mut builder = LexiconBuilder::new(&lexicon.writing);
    let lexemes = builder.adopt(lexicon);
    builder.extend(lexemes.into_iter().filter(|lexeme| !lexeme.is_candidate()));
    (builder.build(), applied)
}

/// Adds an answer, unless the field has a validated one. Says whether it did.
fn answer(lexeme: &mut Lexeme, field: Field, target: &str, provenance: Provenance) -> bool {
    if lexeme.held(field).any(|fact| fact.provenance.status == Status::Validated) {
        return false;
    }
    add(lexeme, field, target, &provenance);
    true
}

/// Adds the values of `target`. They replace a default, and nothing else.
fn add(lexeme: &mut Lexeme, field: Field, target: &str, provenance: &Provenance) {
    lexeme.facts.retain(|fact: &Fact| fact.field != field || !fact.is_default());
    for value in split_list(target) {
        lexeme.add(field, value, provenance.clone());
    }
}

/// Turns a candidate into an entry. Says whether it was still a candidate.
fn adopt(lexeme: &mut Lexeme, provenance: &Provenance) -> bool {
    if !lexeme.is_candidate() {
        return false;
    }
    lexeme.provenance.raise(provenance.clone());
    lexeme.facts.iter_mut().for_each(|fact| fact.provenance.raise(provenance.clone()));
    true
}
