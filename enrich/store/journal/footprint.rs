//! What an action writes, and what it relies on.
//!
//! Two actions are independent if neither writes what the other writes or reads. They then give the
//! same result in either order, so the earlier can be undone as if it had come last.

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use super::change::{Aspect, Change};
use super::event::Event;
use crate::lexicon::{Field, Status};
use crate::store::rows::links::{self, VariantLink};
use crate::store::rows::names::{self, NameKey, Presence, lexeme_key};
use crate::store::{Result, Sql};

/// A piece of the database's state.
#[derive(PartialEq, Eq, Hash)]
enum StatePiece {
    Of(i64, Aspect),
    /// Which lexeme has a name.
    Holder(NameKey),
    /// The decision and the votes on a proposition, by its present id.
    Review(String),
    NonWord(String),
    Layout,
    Column(usize),
    Document(String),
    Baseline,
}

#[derive(Default)]
pub(in crate::store) struct Footprint {
    written: FxHashSet<StatePiece>,
    read: FxHashSet<StatePiece>,
}

impl Footprint {
    pub(in crate::store) fn of(db: &Connection, action: i64) -> Result<Self> {
        let mut footprint = Self::default();
        for event in Event::of_action(db, action)? {
            footprint.add(db, &event)?;
        }
        // A question about two lexemes is asked only while both are there with one part of speech.
        let sql = "SELECT lexeme, target_lexeme FROM events WHERE action = ? AND target_lexeme IS NOT NULL";
        for (lexeme, target) in db.all(sql, [action], |row| row.try_into())? {
            footprint.read.insert(StatePiece::Of(target, Aspect::Presence));
            footprint.read.extend([lexeme, target].map(|end| StatePiece::Of(end, Aspect::Upos)));
        }
        Ok(footprint)
    }

    pub(in crate::store) fn is_independent_of(&self, other: &Self) -> bool {
        self.written.is_disjoint(&other.written)
            && self.written.is_disjoint(&other.read)
            && self.read.is_disjoint(&other.written)
    }

    fn add(&mut self, db: &Connection, event: &Event) -> Result<()> {
        let (Self { written, read }, lexeme) = (self, event.lexeme);
        let of_lexeme = |aspect| StatePiece::Of(lexeme, aspect);
        written.extend(event.change.aspects().into_iter().map(of_lexeme));
        read.insert(of_lexeme(Aspect::Presence));
        // To put a link back closes a circle, if later links lead the other way.
        if let Change::Fact { field: Field::VariantOf, value, after, .. } = &event.change
            && after.as_ref().is_none_or(|link| link.status == Status::Proposed)
        {
            for VariantLink { variant, main_lemma } in links::way_back(db, lexeme, value)? {
                read.insert(StatePiece::Of(variant, Aspect::Fact(Field::VariantOf, main_lemma)));
            }
        }
        match &event.change {
            Change::Fact { field, value, .. } if field.names_a_lexeme() => {
                let target = lexeme_key(value, &names::of(db, lexeme)?.upos);
                read.extend([StatePiece::Holder(target), of_lexeme(Aspect::Upos)]);
            }
            Change::Tags { form, .. } => {
                read.insert(of_lexeme(Aspect::Fact(Field::Forms, form.clone())));
            }
            Change::Order { field, after, .. } => {
                read.extend(
                    after.iter().map(|value| of_lexeme(Aspect::Fact(*field, value.clone()))),
                );
            }
            Change::Cell { place, .. } => _ = read.insert(StatePiece::Column(*place)),
            Change::Name { before, after } => {
                written.extend([before, after].map(|name| StatePiece::Holder(name.key())));
                written.insert(of_lexeme(Aspect::OwnTag));
            }
            Change::Existence { .. } => _ = written.insert(holder_of(db, lexeme)?),
            Change::Fate { before, after } => {
                written.insert(holder_of(db, lexeme)?);
                // What a fusion copies depends on all that the survivor has.
                for presence in [before, after] {
                    if let Presence::FusedInto(survivor) = presence {
                        written.insert(StatePiece::Of(*survivor, Aspect::Presence));
                    }
                }
            }
            Change::Decision { .. } | Change::Vote { .. } => {
                written.extend(event.proposition.clone().map(StatePiece::Review));
            }
            Change::NonWord { form, .. } => _ = written.insert(StatePiece::NonWord(form.clone())),
            Change::Layout { before, after } => {
                written.insert(StatePiece::Layout);
                for (one, other) in [(before, after), (after, before)] {
                    let places = one.places.iter().filter(|place| !other.places.contains(place));
                    written.extend(places.copied().map(StatePiece::Column));
                }
            }
            Change::Document { name, .. } => _ = written.insert(StatePiece::Document(name.clone())),
            Change::Baseline { .. } => _ = written.insert(StatePiece::Baseline),
            Change::Fact { .. }
            | Change::Standing { .. }
            | Change::OwnTag { .. }
            | Change::Surroundings { .. } => {}
        }
        Ok(())
    }
}

/// The holder of a lexeme's present name. Any earlier name is in the footprint of its renaming.
fn holder_of(db: &Connection, lexeme: i64) -> Result<StatePiece> {
    Ok(StatePiece::Holder(names::of(db, lexeme)?.key()))
}
