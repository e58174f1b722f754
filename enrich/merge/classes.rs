//! Mapping one source's inflection classes onto the others' (Molinero, Sagot and Nicolas, 4.3).

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Contribution;
use super::entries::PlacedEntries;
use crate::language::morphology::{Induced, InducedClass, Naming};
use crate::lexicon::{Field, Lexeme, Provenance, Remark, Tags};

/// A class maps onto another if this many lemmas agree, and they are two in three of those shared.
const FEWEST_AGREEING: usize = 3;

#[derive(Debug, Serialize)]
pub(crate) struct Mapping {
    pub(crate) source: String,
    pub(crate) from: String,
    pub(crate) onto: String,
    pub(crate) agreeing: usize,
    pub(crate) exceptions: usize,
}

fn describe(class: &InducedClass) -> String {
    format!("{} ({})", class.name, class.example())
}

/// Rewrites the incoming entries in the earlier sources' tags, wherever a mapping shows how.
pub(super) fn harmonise(
    earlier: &[Lexeme],
    incoming: &mut PlacedEntries,
    contribution: &mut Contribution,
    remarks: &mut Vec<Remark>,
) -> Vec<Mapping> {
    if !earlier.iter().any(Lexeme::has_tags) {
        return Vec::new();
    }
    let base = Induced::new(earlier.iter(), Naming::Own, Lexeme::has_tags);
    let incoming_classes =
        Induced::new(incoming.iter().map(|(_, entry)| entry), Naming::Own, Lexeme::has_tags);
    let base_tags: FxHashSet<&str> =
        earlier.iter().flat_map(Lexeme::inflections).map(|(_, tag)| tag).collect();
    let mut members: Vec<Vec<usize>> = vec![Vec::new(); incoming_classes.classes.len()];
    incoming_classes
        .members
        .iter()
        .enumerate()
        .for_each(|(index, class)| class.iter().for_each(|&class| members[class].push(index)));

    let mut mappings = Vec::new();
    for (class, members) in incoming_classes.classes.iter().zip(members) {
        let mut votes: BTreeMap<Option<usize>, usize> = BTreeMap::new();
        for id in
            members.iter().map(|&index| incoming[index].0).filter(|&id| earlier[id].has_tags())
        {
            *votes.entry(base.members[id]).or_default() += 1;
        }
        let shared: usize = votes.values().sum();
        let winner = votes
            .into_iter()
            .find(|&(_, votes)| votes >= FEWEST_AGREEING && 3 * votes >= 2 * shared);
        let Some((Some(winner), agreeing)) = winner else { continue };
        let onto = &base.classes[winner];
        for index in members {
            let (id, entry) = &mut incoming[index];
            if earlier[*id].has_tags() && base.members[*id] != Some(winner) {
                let found = base.class_of(*id).map_or("no class".to_owned(), describe);
                let subject = format!(
                    "{entry}: {} maps onto {}, but it has {found}",
                    describe(class),
                    describe(onto)
                );
                remarks.push(Remark::new(
                    "an exception to a mapping of classes",
                    entry.place(),
                    subject,
                ));
            } else if !entry.inflections().any(|(_, tag)| base_tags.contains(tag)) {
                contribution.retagged +=
                    usize::from(retag(entry, onto, earlier[*id].has_tags()).is_some());
            }
        }
        let (source, from, onto) = (contribution.name.clone(), describe(class), describe(onto));
        mappings.push(Mapping { source, from, onto, agreeing, exceptions: shared - agreeing });
    }
    mappings
}

/// Gives an entry's forms the tags of a class. Unless `is_known`, the entry also gains the forms
/// that it lacks. None if its lemma does not fit the class.
fn retag(entry: &mut Lexeme, class: &InducedClass, is_known: bool) -> Option<()> {
    let lemma = entry.citation_form().to_owned();
    let paradigm: Vec<(String, &str)> = class.inflect(&lemma)?.collect();
    for fact in entry.facts.iter_mut().filter(|fact| fact.field == Field::Forms) {
        let tags: Tags =
            paradigm.iter().filter(|(form, _)| *form == fact.value).map(|(_, tag)| *tag).collect();
        if !tags.is_empty() {
            fact.tags = tags;
        }
    }
    for (form, tag) in paradigm.iter().filter(|_| !is_known) {
        entry
            .add(Field::Forms, form, Provenance::automatic(&format!("class {}", class.name)))
            .tags
            .insert(tag);
    }
    Some(())
}
