//! The steps of an import that add, rename, remove and restore lexemes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::importer::{Importer, Targets};
use super::matching::Matched;
use crate::files::count;
use crate::lexicon::{Fact, Status};
use crate::store::journal::{Aspect, Change};
use crate::store::rows::baseline::ImportedEntry;
use crate::store::rows::names::{self, Name, Presence};
use crate::store::rows::state::{self, Surroundings};
use crate::store::rows::{questions, search_keys};
use crate::store::{FEW_REMOVALS, Result, StoreError};

impl Importer<'_, '_> {
    /// Removes, renames and restores lexemes, and then works out what the names in links mean.
    /// Returns the dropped entries whose lexemes stay.
    pub(super) fn settle_names(
        &mut self,
        entries: &mut [Matched],
        dropped: Vec<(i64, ImportedEntry)>,
        confirms_removals: bool,
    ) -> Result<Vec<(i64, ImportedEntry)>> {
        let claimed = FxHashSet::from_iter(entries.iter().filter_map(|entry| entry.lexeme));
        let (mut removed, mut kept) = (Vec::new(), Vec::new());
        for (lexeme, entry) in dropped {
            if !claimed.contains(&lexeme) && self.may_remove(lexeme)? {
                self.outcome.removals.push(entry.name.to_string());
                removed.push(lexeme);
            } else {
                kept.push((lexeme, ImportedEntry { is_dropped: true, ..entry }));
            }
        }
        self.remove_all(&removed, confirms_removals)?;
        self.rename_all(entries)?;
        for entry in entries.iter_mut().filter(|entry| entry.returns || entry.lexeme.is_none()) {
            let holder =
                names::find(&self.action.db, &entry.said.name.lemma, &entry.said.name.upos)?;
            match (holder, entry.lexeme) {
                (None, Some(lexeme)) => entry.before = Some(self.restore(lexeme)?),
                _ => {
                    entry.lexeme = holder;
                    entry.is_displaced = holder.is_some_and(|holder| claimed.contains(&holder));
                }
            }
        }
        let said = || {
            entries
                .iter()
                .filter(|entry| !entry.is_displaced)
                .filter_map(|entry| Some((entry.lexeme?, &entry.said)))
        };
        let before = entries.iter().filter_map(|entry| entry.lexeme.zip(entry.before.as_ref()));
        self.targets = Targets::new(self.action, said())?;
        self.earlier_targets =
            Targets::new(self.action, before.chain(kept.iter().map(|(id, entry)| (*id, entry))))?;

        self.find_shared_facts(said())?;
        Ok(kept)
    }

    fn find_shared_facts<'e>(
        &mut self,
        entries: impl Iterator<Item = (i64, &'e ImportedEntry)>,
    ) -> Result<()> {
        let mut by_survivor = FxHashMap::<_, Vec<_>>::default();
        for (lexeme, entry) in entries {
            by_survivor.entry(names::survivor(&self.action.db, lexeme)?).or_default().push(entry);
        }
        for (survivor, entries) in by_survivor.into_iter().filter(|(_, entries)| entries.len() > 1)
        {
            for entry in entries {
                for fact in &entry.facts {
                    if let Some((survivor, value)) =
                        survivor.zip(self.targets.value_of(fact, entry))
                    {
                        self.shared_facts.insert((survivor, fact.field, value.to_owned()));
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a lexeme that the dictionary has dropped is there, and no decision needs it.
    fn may_remove(&mut self, lexeme: i64) -> Result<bool> {
        if names::presence(&self.action.db, lexeme)? != Presence::Present {
            return Ok(false);
        }
        let Some(action) = self.decisions.resting_on(&self.action.db, lexeme)? else {
            return Ok(true);
        };
        self.clash_with(lexeme, "has no entry of this name any more", Some(action)).map(|()| false)
    }

    /// The links to these lexemes are the dictionary's own, and go or stay with their entries.
    fn remove_all(&mut self, lexemes: &[i64], is_confirmed: bool) -> Result<()> {
        if lexemes.len() > FEW_REMOVALS {
            if !is_confirmed {
                let doubt =
                    format!("its dictionary has dropped {}", count(lexemes.len(), "lexeme"));
                return Err(StoreError::UnconfirmedRemovals {
                    doubt,
                    removals: self.outcome.removals.clone(),
                });
            }
            questions::shelve_all_about(&self.action.db, lexemes)?;
        }
        for &lexeme in lexemes {
            // The comments above a removed lexeme move to the next, where the dictionary has them now.
            let before = state::surroundings(&self.action.db, lexeme)?;
            let after = Surroundings { lines: Vec::new(), ..before.clone() };
            self.action.change(lexeme, Change::Surroundings { before, after })?;
            self.action.change(
                lexeme,
                Change::Fate { before: Presence::Present, after: Presence::Removed },
            )?;
        }
        Ok(())
    }

    /// One lexeme may take the name that another gives up, so it waits for that one.
    fn rename_all(&mut self, entries: &[Matched]) -> Result<()> {
        let mut waiting = Vec::new();
        for Matched { said, lexeme, before, .. } in entries {
            if let (Some(lexeme), Some(before)) = (lexeme, before)
                && let Some(name) = self.new_name(*lexeme, before, said)?
            {
                waiting.push((*lexeme, name));
            }
        }
        loop {
            let mut left = Vec::new();
            for (lexeme, name) in &waiting {
                match names::find(&self.action.db, &name.lemma, &name.upos)? {
                    Some(holder) if holder != *lexeme => left.push((*lexeme, name.clone())),
                    _ => _ = self.action.set_name(*lexeme, name)?,
                }
            }
            if left.len() == waiting.len() {
                return left.iter().try_for_each(|(lexeme, name)| {
                    self.clash_with(
                        *lexeme,
                        &format!("now calls it {name}, which is another lexeme's name"),
                        None,
                    )
                });
            }
            waiting = left;
        }
    }

    /// The name that a lexeme is to take: the dictionary's, but for what a person chose.
    fn new_name(
        &mut self,
        lexeme: i64,
        before: &ImportedEntry,
        said: &ImportedEntry,
    ) -> Result<Option<Name>> {
        let db = &self.action.db;
        let now = names::of(db, lexeme)?;
        if now == said.name || names::presence(db, lexeme)? != Presence::Present {
            return Ok(None);
        }
        let (touched, mut name) = (self.decisions.touched(db, &[lexeme])?, said.name.clone());
        if touched.is_decided(&Aspect::Lemma) {
            name.lemma.clone_from(&now.lemma);
        }
        if touched.is_decided(&Aspect::Upos) {
            name.upos.clone_from(&now.upos);
        }
        if touched.is_decided(&Aspect::OwnTag) {
            name.tag.clone_from(&now.tag);
        }
        let is_overruled = |part: fn(&Name) -> &String| {
            part(&said.name) != part(&before.name) && part(&said.name) != part(&name)
        };
        if is_overruled(|name| &name.lemma) || is_overruled(|name| &name.upos) {
            self.clash(
                lexeme,
                &format!("now calls it {}", said.name),
                &[Aspect::Lemma, Aspect::Upos],
            )?;
        }
        Ok((name != now).then_some(name))
    }

    /// Brings back a lexeme that an import removed. Returns it as that import left it.
    fn restore(&mut self, lexeme: i64) -> Result<ImportedEntry> {
        self.outcome.added += 1;
        self.action
            .change(lexeme, Change::Fate { before: Presence::Removed, after: Presence::Present })?;
        ImportedEntry::stored(&self.action.db, lexeme)
    }

    /// Makes a candidate a lexeme of the file that now has it, without the facts that were proposed.
    pub(super) fn take_over_candidate(&mut self, lexeme: i64, said: &ImportedEntry) -> Result<()> {
        self.outcome.added += 1;
        let stored = ImportedEntry::stored(&self.action.db, lexeme)?;
        for Fact { field, value, provenance, .. } in stored.facts {
            if provenance.status == Status::Proposed {
                self.action.change(
                    lexeme,
                    Change::Fact { field, value, before: Some(provenance), after: None },
                )?;
            }
        }
        self.action.change(
            lexeme,
            Change::Standing { before: stored.provenance, after: said.provenance.clone() },
        )?;
        let (before, after) = (stored.surroundings, said.surroundings.clone());
        self.action.change(lexeme, Change::Surroundings { before, after })
    }

    /// Adds a lexeme, and returns its id. If it `is_recorded`, one event stands for all its content
    /// but the links, on which other actions may depend.
    pub(super) fn add(&mut self, said: &ImportedEntry, is_recorded: bool) -> Result<i64> {
        let db = &self.action.db;
        let lexeme = names::insert(db, &said.name, &said.provenance)?;
        state::set_surroundings(db, lexeme, &said.surroundings)?;
        for (place, cell) in &said.cells {
            state::set_cell(db, lexeme, *place, cell)?;
        }
        let (links, others): (Vec<_>, Vec<_>) =
            said.facts.iter().partition(|fact| is_recorded && fact.field.names_a_lexeme());
        others.into_iter().try_for_each(|fact| state::insert_fact(db, lexeme, fact))?;
        if !is_recorded {
            let exist = || names::set_existence(db, lexeme, true);
            return search_keys::reindexing(db, lexeme, &self.writing, exist).map(|()| lexeme);
        }
        self.action.change(lexeme, Change::Existence { before: false, after: true })?;
        for link in links {
            if let Some(value) = self.targets.value_of(link, said)
                && state::fact(&self.action.db, lexeme, link.field, value)?.is_none()
            {
                let (field, value, after) =
                    (link.field, value.to_owned(), Some(link.provenance.clone()));
                self.action.change(lexeme, Change::Fact { field, value, before: None, after })?;
            }
        }
        Ok(lexeme)
    }
}
