//! Taking a lexicon into the database: a project's dictionary, or the lexicon of a run.
//!
//! The dictionary is merged three ways, with what it said last time. Any other lexicon only adds.
//! Neither changes what a person has decided. The first lexicon is where the history begins, and
//! each later one that changes anything is an action that can be undone.

mod decisions;
mod facts;
mod frame;
mod identity;
mod importer;
mod matching;
mod merge;
mod origin;
mod outcome;
mod rewind;
mod versions;

use rusqlite::Connection;

use self::importer::Importer;
use self::matching::{Matched, Matching};
pub(crate) use self::origin::Origin;
pub(crate) use self::outcome::Imported;
use super::candidates;
use crate::files::count;
use crate::lexicon::{Lexeme, Lexicon};
use crate::store::journal::{Action, Agent, Aspect};
use crate::store::rows::baseline::{Baseline, ImportedEntry};
use crate::store::rows::layout::Layout;
use crate::store::rows::{coverage, keys, search_keys};
use crate::store::{Result, Sql, Store};

impl Store {
    /// Imports a project's dictionary.
    pub(crate) fn import(
        &mut self,
        lexicon: &Lexicon,
        origin: &Origin,
        annotator: &str,
    ) -> Result<Imported> {
        let mut action = self.begin(annotator)?;
        if !lexicon.writing.is_default() {
            keys::set_writing_system(&action.db, &lexicon.writing)?;
        }
        let was_empty = is_empty(&action.db)?;
        let (_, imported) = action.import(lexicon, origin, true)?;
        if was_empty {
            coverage::recheck_all(&action.db)?;
            action.record(&format!(
                "loaded {} from the dictionary",
                count(lexicon.len(), "lexeme")
            ))?;
        }
        action.db.commit()?;
        Ok(imported)
    }
}

fn is_empty(db: &Connection) -> Result<bool> {
    Ok(db.value::<i64>("SELECT id FROM lexemes LIMIT 1", [])?.is_none())
}

impl Action<'_> {
    /// Imports a lexicon, and records that as an action of its own if it changed anything. Returns
    /// the id in the database of each of the lexicon's lexemes. It removes many only if the person
    /// `confirms_removals`.
    pub(super) fn import(
        &mut self,
        lexicon: &Lexicon,
        origin: &Origin,
        confirms_removals: bool,
    ) -> Result<(Vec<i64>, Imported)> {
        let (is_first, last) = (is_empty(&self.db)?, origin.baseline(&self.db, lexicon)?);
        let is_the_dictionary = last.is_some();
        let mut last = last.unwrap_or_default();
        self.agent = if is_the_dictionary { Agent::Dictionary } else { Agent::Addition };
        let mut layout = Layout::read(&self.db)?;
        frame::follow_headings(&mut layout, &last.frame, &lexicon.frame);
        let places = layout.place_columns(&self.db, &lexicon.frame.columns)?;
        let earlier = std::mem::take(&mut last.entries);
        let had_entries = !earlier.is_empty();
        let Matching { mut entries, dropped } =
            Matching::new(&self.db, lexicon, &places, earlier, origin.is_echo())?;
        let mut next =
            is_the_dictionary.then(|| origin.new_baseline(lexicon, &entries)).transpose()?;

        let mut importer = Importer::new(self, origin, is_first, layout)?;
        let kept = importer.settle_names(&mut entries, dropped, confirms_removals)?;
        let (mut ids, mut recorded) = (vec![0; lexicon.len()], Vec::new());
        for ((place, lexeme), entry) in lexicon.in_file_order().zip(entries) {
            if let Some(holder) = entry.lexeme.filter(|_| entry.is_displaced) {
                importer.clash(
                    holder,
                    "has a new entry of this name, and the lexeme is another of its entries",
                    &[Aspect::Lemma, Aspect::Upos],
                )?;
                ids[place] = holder;
                continue;
            }
            let (id, entry) = importer.take_in(lexeme, entry)?;
            ids[place] = id;
            if is_the_dictionary && !lexeme.is_candidate() {
                recorded.push((id, entry));
            }
        }
        if let Some(Baseline { entries, .. }) = &mut next {
            *entries = recorded.into_iter().chain(kept).collect();
        }
        importer.import_frame(lexicon, &places, &last, next.as_ref())?;

        let mut imported = importer.outcome;
        // A clash is named whenever the dictionary changes, and not at every run.
        if !had_entries || next.is_none_or(|next| next.checksum == last.checksum) {
            imported.clashes.clear();
        }
        if is_first || self.changed {
            search_keys::learn_letters(&self.db)?;
        }
        if self.changed {
            // The last run may now find lexemes that it lacked, so it is worth loading again.
            self.db.run("DELETE FROM settings WHERE name = 'run'", [])?;
            imported.changes = self.changed_lexemes()?;
            let summary = imported.in_words(self.agent);
            self.record(&summary)?;
            imported.summary = Some(summary);
        }
        self.agent = Agent::Person;
        Ok((ids, imported))
    }
}

impl Importer<'_, '_> {
    /// Adds or merges one entry. Returns the id of its lexeme, and what the baseline is to hold.
    fn take_in(&mut self, lexeme: &Lexeme, entry: Matched) -> Result<(i64, ImportedEntry)> {
        let Matched { said, lexeme: stored, before, .. } = entry;
        let Some(id) = stored else {
            self.outcome.added += usize::from(!lexeme.is_candidate());
            return Ok((self.add(&said, !self.is_first && !lexeme.is_candidate())?, said));
        };
        if lexeme.is_candidate() {
            candidates::refresh(&self.action.db, &self.writing, id, &said)?;
            return Ok((id, said));
        } else if matches!(self.origin, Origin::Itself) {
            return Ok((id, said));
        }
        if before.is_none()
            && !self.origin.is_echo()
            && candidates::is_candidate(&self.action.db, id)?
        {
            self.take_over_candidate(id, &said)?;
        }
        Ok((id, self.merge(id, before.as_ref(), &said)?))
    }
}
