//! The three-way merge of one lexeme: the last import, this one, and the database.
//!
//! What differs between the two imports is applied, unless a person has decided it. The baseline
//! then keeps the earlier value, so that the difference comes up again once that decision is undone.
//! With no earlier import, the entry only adds, and may raise a status.

use super::importer::Importer;
use super::versions::{LexemeVersions, replaces};
use crate::formats::lexicon::lexicon_table::evened;
use crate::store::Result;
use crate::store::journal::{Aspect, Change};
use crate::store::rows::baseline::ImportedEntry;
use crate::store::rows::names;

impl Importer<'_, '_> {
    /// Merges an entry into its lexeme, and returns what the baseline is to hold of it.
    pub(super) fn merge(
        &mut self,
        own: i64,
        before: Option<&ImportedEntry>,
        said: &ImportedEntry,
    ) -> Result<ImportedEntry> {
        if before.is_some_and(|before| before.is_identical_to(said)) {
            return Ok(said.clone());
        }
        let db = &self.action.db;
        let Some(lexeme) = names::survivor(db, own)? else {
            if before.is_none_or(|before| before.is_dropped || before.values() != said.values()) {
                self.clash(
                    own,
                    "has changed this entry, which was removed in review",
                    &[Aspect::Presence],
                )?;
            }
            return Ok(ImportedEntry { name: said.name.clone(), ..before.unwrap_or(said).clone() });
        };
        let fused = (own != lexeme).then(|| ImportedEntry::stored(db, own)).transpose()?;
        let lexemes = if fused.is_some() { &[own, lexeme][..] } else { &[own] };
        let touched = self.decisions.touched(db, lexemes)?;
        let versions = LexemeVersions {
            lexeme,
            before,
            said,
            stored: ImportedEntry::stored(db, lexeme)?,
            fused,
            touched,
        };
        let mut recorded = said.clone();
        recorded.facts = self.merge_facts(&versions)?;
        self.merge_cells(&versions, &mut recorded)?;
        if versions.fused.is_none() {
            self.merge_heading(&versions, &mut recorded)?;
            self.follow_order(&versions)?;
        }
        Ok(recorded)
    }

    /// Merges the lexeme's status, its own tag and its comments.
    fn merge_heading(
        &mut self,
        versions: &LexemeVersions<'_>,
        recorded: &mut ImportedEntry,
    ) -> Result<()> {
        let LexemeVersions { lexeme, before, said, ref stored, ref touched, .. } = *versions;
        let earlier = before.map(|before| &before.provenance);
        if earlier != Some(&said.provenance) {
            if touched.bars(&Aspect::Standing, &said.provenance) {
                let status = said.provenance.status;
                if earlier.is_some_and(|earlier| earlier.status != status)
                    && stored.provenance.status != status
                {
                    self.clash(
                        lexeme,
                        &format!("now calls it {}", status.name()),
                        &[Aspect::Standing],
                    )?;
                }
                recorded.provenance = earlier.unwrap_or(&said.provenance).clone();
            } else if replaces(&said.provenance, earlier, &stored.provenance) {
                let (before, after) = (stored.provenance.clone(), said.provenance.clone());
                self.action.change(lexeme, Change::Standing { before, after })?;
            }
        }
        let earlier_tag = before.and_then(|before| before.name.tag.clone());
        if touched.is_decided(&Aspect::OwnTag) {
            recorded.name.tag = earlier_tag;
        } else if said.name.tag != earlier_tag && said.name.upos == stored.name.upos {
            let (before, after) = (stored.name.tag.clone(), said.name.tag.clone());
            self.action.change(lexeme, Change::OwnTag { before, after })?;
        }
        if before.is_some() {
            let (before, after) = (stored.surroundings.clone(), said.surroundings.clone());
            self.action.change(lexeme, Change::Surroundings { before, after })?;
        }
        Ok(())
    }

    fn merge_cells(
        &mut self,
        versions: &LexemeVersions<'_>,
        recorded: &mut ImportedEntry,
    ) -> Result<()> {
        let LexemeVersions { lexeme, before, said, ref stored, ref fused, ref touched } = *versions;
        for (place, heading) in self.layout.clone().own_columns() {
            let (earlier, cell) =
                (before.map_or("", |before| before.cell(place)), said.cell(place));
            if cell == earlier {
                continue;
            }
            // A run's table has no line breaks, and must not take them from a cell.
            let is_new = evened(cell) != evened(stored.cell(place));
            if fused.is_some() || touched.is_decided(&Aspect::Cell(place)) {
                if is_new {
                    self.clash(
                        lexeme,
                        &format!("now has “{cell}” as its {heading}"),
                        &[Aspect::Cell(place)],
                    )?;
                }
                recorded.set_cell(place, earlier);
            } else if is_new || before.is_some() {
                self.action.set_cell(lexeme, place, heading, cell.to_owned())?;
            }
        }
        Ok(())
    }
}
