//! The frame and the labels that a clause shows.

use super::{Label, NAMES, Observed, Shape};
use crate::corpus::{Clause, Complement, Function};

/// The clause with its pronouns told apart, since many treebanks do not mark a reflexive as one.
///
/// `name` says what the preposition or the pronoun at a place counts as.
pub(crate) fn with_reflexives<'a>(clause: &Clause, name: impl Fn(u32) -> &'a str) -> Clause {
    let mut clause = clause.clone();
    for Complement { function, span, head, .. } in &mut clause.complements {
        let Some(pronoun) = head.filter(|_| span.len() == 1).map(&name) else { continue };
        let is_reflexive = match function {
            Function::Object | Function::Dative => pronoun == NAMES.reflexive(),
            Function::Expletive => [NAMES.reflexive(), NAMES.person_pronoun].contains(&pronoun),
            _ => false,
        };
        if is_reflexive {
            *function = Function::Reflexive;
        }
    }
    clause
}

/// The complements that a clause shows. None unless the verb is active, since other voices hide
/// their arguments.
pub(crate) fn observe<'a>(clause: &Clause, name: impl Fn(u32) -> &'a str) -> Option<Observed> {
    if !clause.is_active {
        return None;
    }
    let mut observed = Observed::default();
    for Complement { function, head, preposition, .. } in with_reflexives(clause, &name).complements
    {
        let introduced = |kind: &str| preposition.map(|place| format!("{}-{kind}", name(place)));
        let clitic =
            || Some(Observed::name_of(name(head?)).to_owned()).filter(|name| name.contains('-'));
        let prepositional = || introduced(Shape::OBJECT).or_else(clitic);
        let complement = match function {
            Function::Object => Shape::OBJECT.to_owned(),
            Function::Dative => {
                clitic().unwrap_or_else(|| Observed::name_of(NAMES.dative_pronoun).to_owned())
            }
            Function::Clause => Shape::CLAUSE.to_owned(),
            Function::Infinitive => {
                introduced(Shape::INFINITIVE).unwrap_or_else(|| Shape::INFINITIVE.to_owned())
            }
            Function::Attribute => {
                introduced(Shape::OBJECT).unwrap_or_else(|| Shape::ATTRIBUTE.to_owned())
            }
            Function::Prepositional if prepositional().is_some() => prepositional()?,
            Function::Oblique | Function::Adjunct => {
                observed.doubtful.extend(prepositional());
                continue;
            }
            Function::Reflexive => {
                observed.shape.is_pronominal = true;
                continue;
            }
            Function::Prepositional | Function::Expletive => continue,
        };
        observed.shape.complements.insert(complement);
    }
    Some(observed)
}

/// The labels that a clause shows: one of transitive, intransitive and pronominal, and perhaps
/// impersonal too. A clause without an object is not called intransitive if its verb is not finite
/// or governs a predicate, since the object may then be understood.
pub(crate) fn labels_shown(clause: &Clause) -> Vec<Label> {
    let has_predicate = clause.has(Function::Infinitive) || clause.has(Function::Attribute);
    let mut labels = if clause.has(Function::Reflexive) {
        vec![Label::Pronominal]
    } else if clause.has(Function::Object) || clause.has(Function::Clause) {
        vec![Label::Transitive]
    } else if clause.is_finite && !has_predicate {
        vec![Label::Intransitive]
    } else {
        Vec::new()
    };
    if clause.has(Function::Expletive) {
        labels.push(Label::Impersonal);
    }
    labels
}
