//! Uniting the frames of two entries, and giving frames to those that have none.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::language::syntax::{Expansion, Frame, expanded_count, frame_of};
use crate::lexicon::{Fact, Field, Lexeme, Lexicon, Provenance, Status};

/// Frames are united only with those that have the same status, clitics and redistributions.
type GroupKey = (Status, String, String);

fn group_key(fact: &Fact) -> Option<(GroupKey, Frame)> {
    let (frame, redistributions) =
        frame_of(Some(&*fact.value).filter(|_| fact.field == Field::Valency)?)?;
    frame.can_be_expanded().then(|| {
        ((fact.provenance.status, frame.clitics.clone(), redistributions.to_owned()), frame)
    })
}

/// Takes out of `incoming` the frames that can be united with some of the lexeme's, and gives the
/// lexeme their union.
pub(super) fn unite(lexeme: &mut Lexeme, incoming: &mut Vec<Fact>) {
    let mut groups: BTreeMap<GroupKey, [Vec<Frame>; 2]> = BTreeMap::new();
    for (side, facts) in [&*incoming, &*lexeme.facts].into_iter().enumerate() {
        facts
            .iter()
            .filter_map(group_key)
            .for_each(|(key, frame)| groups.entry(key).or_default()[side].push(frame));
    }
    for (shared, [new, existing]) in
        groups.into_iter().filter(|(_, sides)| sides.iter().all(|side| !side.is_empty()))
    {
        let all: Vec<&Frame> = existing.iter().chain(&new).collect();
        let union = Expansion::of(&all);
        let is_in_group = |fact: &mut Fact| group_key(fact).is_some_and(|(key, _)| key == shared);
        if new.iter().all(|frame| existing.contains(frame)) {
            continue;
        }
        let factors = if union.len() == Expansion::of(&all[..existing.len()]).len() {
            existing.clone()
        } else {
            union.factorise()
        };
        if factors.len() >= all.len() {
            continue;
        }
        let mut provenance = Provenance::new(shared.0, "");
        for fact in
            lexeme.facts.extract_if(.., is_in_group).chain(incoming.extract_if(.., is_in_group))
        {
            provenance.confirm(&fact.provenance);
        }
        for frame in factors {
            lexeme.add(Field::Valency, &format!("{frame}{}", shared.2), provenance.clone());
        }
    }
}

/// The number of fully specified frames, over all lexemes.
pub(super) fn expanded(lexicon: &Lexicon) -> usize {
    lexicon.lexemes().par_iter().map(|lexeme| expanded_count(lexeme.values(Field::Valency))).sum()
}

/// Gives each lexeme without valency the commonest valency of its part of speech. Returns each part
/// of speech with that default and the number of lexemes that took it.
pub(super) fn fill_gaps(lexicon: &mut Lexicon) -> Vec<(String, String, usize)> {
    let mut defaults = Vec::new();
    for part in lexicon.parts_of_speech() {
        let lexemes = &mut lexicon.lexemes_mut()[part];
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for fact in lexemes
            .iter()
            .flat_map(|lexeme| lexeme.held(Field::Valency))
            .filter(|fact| !fact.is_default())
        {
            *counts.entry(&fact.value).or_default() += 1;
        }
        let commonest =
            counts.into_iter().max_by_key(|&(value, count)| (value.starts_with('<'), count));
        let Some(default) = commonest.map(|(value, _)| value.to_owned()) else { continue };
        let mut filled = 0;
        for lexeme in
            lexemes.iter_mut().filter(|lexeme| lexeme.values(Field::Valency).next().is_none())
        {
            lexeme.add(Field::Valency, &default, Provenance::automatic(Fact::DEFAULT));
            filled += 1;
        }
        if filled > 0 {
            defaults.push((lexemes[0].upos.clone(), default, filled));
        }
    }
    defaults
}
