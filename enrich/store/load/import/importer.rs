//! What every step of an import shares.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decisions::Decisions;
use super::origin::Origin;
use super::outcome::Imported;
use crate::lexicon::{Fact, Field};
use crate::store::journal::{Action, Aspect};
use crate::store::rows::baseline::ImportedEntry;
use crate::store::rows::layout::Layout;
use crate::store::rows::names::{self, NameKey, lexeme_key};
use crate::store::rows::settings;
use crate::store::views::history;
use crate::store::{Result, Sql};
use crate::text::WritingSystem;

pub(super) struct Importer<'a, 'b> {
    pub(super) action: &'a mut Action<'b>,
    pub(super) origin: &'a Origin,
    /// Whether the database is empty, so that the history begins after this import.
    pub(super) is_first: bool,
    pub(super) decisions: Decisions,
    pub(super) writing: WritingSystem,
    /// The database's columns, with those that the lexicon brings.
    pub(super) layout: Layout,
    /// What the names in links mean, in the lexicon and in its last import.
    pub(super) targets: Targets,
    pub(super) earlier_targets: Targets,
    /// The facts that are said of each lexeme that several entries stand for.
    pub(super) shared_facts: FxHashSet<(i64, Field, String)>,
    pub(super) outcome: Imported,
}

/// The present lemma of each entry that the database knows by another, or `None` if it is removed.
#[derive(Default)]
pub(super) struct Targets(FxHashMap<NameKey, Option<String>>);

impl Targets {
    pub(super) fn new<'a>(
        action: &Action<'_>,
        entries: impl Iterator<Item = (i64, &'a ImportedEntry)>,
    ) -> Result<Self> {
        let (db, mut targets) = (&action.db, FxHashMap::default());
        let sql = "SELECT lexeme FROM former_names UNION SELECT lexeme FROM events WHERE action = ? AND lexeme IS NOT NULL";
        let mended = FxHashSet::from_iter(db.all(sql, [action.id], |row| row.get::<_, i64>(0))?);
        for (lexeme, entry) in entries.filter(|(lexeme, _)| mended.contains(lexeme)) {
            let present = names::survivor(db, lexeme)?.map(|survivor| names::of(db, survivor));
            let present = present.transpose()?.map(|name| name.lemma);
            if present.as_ref() != Some(&entry.name.lemma) {
                targets.insert(entry.name.key(), present);
            }
        }
        Ok(Self(targets))
    }

    /// A fact of an entry as the database would hold it, or `None` for a link to a removed lexeme.
    pub(super) fn value_of<'a>(&'a self, fact: &'a Fact, entry: &ImportedEntry) -> Option<&'a str> {
        if self.0.is_empty() || !fact.field.names_a_lexeme() {
            return Some(&fact.value);
        }
        self.0
            .get(&lexeme_key(&fact.value, &entry.name.upos))
            .map_or(Some(&fact.value), Option::as_deref)
    }
}

impl<'a, 'b> Importer<'a, 'b> {
    pub(super) fn new(
        action: &'a mut Action<'b>,
        origin: &'a Origin,
        is_first: bool,
        layout: Layout,
    ) -> Result<Self> {
        Ok(Self {
            decisions: Decisions::read(&action.db, origin.is_echo())?,
            writing: settings::writing_system(&action.db)?,
            action,
            origin,
            is_first,
            layout,
            targets: Targets::default(),
            earlier_targets: Targets::default(),
            shared_facts: FxHashSet::default(),
            outcome: Imported::default(),
        })
    }

    /// Notes that what the dictionary now `does` goes against a decision on some aspects of a lexeme.
    pub(super) fn clash(&mut self, lexeme: i64, does: &str, aspects: &[Aspect]) -> Result<()> {
        let action = self.decisions.last_on(&self.action.db, lexeme, aspects)?;
        self.clash_with(lexeme, does, action)
    }

    /// Like [`Self::clash`], with the action that stands against it, if that is known.
    pub(super) fn clash_with(
        &mut self,
        lexeme: i64,
        does: &str,
        action: Option<i64>,
    ) -> Result<()> {
        let name = names::of(&self.action.db, lexeme)?;
        let why = match action {
            Some(action) => format!(", because of {}", history::cited(&self.action.db, action)?),
            None => String::new(),
        };
        self.outcome
            .clashes
            .push(format!("{name}: the dictionary {does}. That was not followed{why}"));
        Ok(())
    }
}
