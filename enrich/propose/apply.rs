//! Taking propositions into a lexicon: accepted ones as validated facts, and confident ones as
//! automatic facts.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::files::excerpt;
use crate::language::syntax::{frame_for_label, frame_of};
use crate::lexicon::{
    Effect, Fact, Field, Kind, Lexeme, LexemeId, Lexicon, LexiconBuilder, Proposition, Provenance,
    Sources, Status, split_list,
};

/// A proposition that a person has accepted, as it stands or with another target.
pub(crate) struct Acceptance<'a> {
    pub(crate) lexeme: LexemeId,
    pub(crate) proposition: &'a Proposition,
    pub(crate) correction: Option<&'a str>,
    pub(crate) annotator: &'a str,
}

/// Does to a lexicon what accepting a proposition does in the workbench. An error says what is
/// wrong with the correction.
pub(crate) fn accept(lexicon: &mut Lexicon, acceptance: &Acceptance<'_>) -> Result<(), String> {
    let Acceptance { lexeme: id, proposition, correction, annotator } = *acceptance;
    let Proposition { kind, lemma, upos, target, .. } = proposition;
    let sources = Sources::review(annotator, Some(&proposition.id()));
    let provenance = Provenance { status: Status::Validated, sources };
    match (kind.effect(), correction) {
        // A variant that is corrected to its own lemma is the main entry of its target.
        (Effect::Fact(Field::VariantOf), Some(main)) if lexicon.find(main, upos) == Some(id) => {
            let variant = lexeme_named(lexicon, target, upos)?;
            add(&mut lexicon.lexemes_mut()[variant], Field::VariantOf, lemma, &provenance);
        }
        (Effect::Fact(field), Some(correction)) => {
            for value in split_list(correction) {
                let value = checked_value(lexicon, id, field, value)?;
                add(&mut lexicon.lexemes_mut()[id], field, &value, &provenance);
            }
        }
        (Effect::Fact(field), None) => {
            add(&mut lexicon.lexemes_mut()[id], field, target, &provenance)
        }
        (Effect::Cell(heading), _) => {
            let column =
                lexicon.column(heading).unwrap_or_else(|| lexicon.frame.place_column(heading));
            lexicon.lexemes_mut()[id].add_cell(column, correction.unwrap_or(target));
        }
        (Effect::Adoption | Effect::Verdict, Some(_)) => {
            return Err(format!("a {kind} proposition takes no correction; write a note instead"));
        }
        (Effect::Adoption, None) if !lexicon[id].facts.is_empty() => {
            adopt(&mut lexicon.lexemes_mut()[id], &provenance);
        }
        (Effect::Adoption | Effect::Verdict, None) => {}
    }
    Ok(())
}

/// Checks a value that a person has typed, and gives it as the lexicon spells it.
fn checked_value(
    lexicon: &Lexicon,
    id: LexemeId,
    field: Field,
    value: &str,
) -> Result<String, String> {
    let is_used = |lexeme: &Lexeme| lexeme.values(field).any(|used| used == value);
    let is_valency = || {
        frame_for_label(value).is_some()
            || frame_of(value).is_some()
            || lexicon.lexemes().iter().any(is_used)
    };
    match field {
        Field::VariantOf => match lexeme_named(lexicon, value, &lexicon[id].upos)? {
            main if main == id => Err("a lexeme cannot be a variant of itself".to_owned()),
            main => Ok(lexicon[main].lemma.clone()),
        },
        Field::Valency if !is_valency() => Err(format!(
            "{} is no valency; write transitive, intransitive, pronominal, impersonal, a frame in \
             <...>, or a label that the lexicon uses",
            excerpt(value)
        )),
        _ => Ok(value.to_owned()),
    }
}

fn lexeme_named(lexicon: &Lexicon, lemma: &str, upos: &str) -> Result<LexemeId, String> {
    lexicon.find(lemma, upos).ok_or_else(|| format!("the lexicon has no {upos} {}", excerpt(lemma)))
}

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
