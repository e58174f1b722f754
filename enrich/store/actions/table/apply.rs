//! Making the changes that an edited table was found to hold.

use serde::Serialize;

use super::identify::identity_column;
use super::plan::{EditedRow, Plan};
use super::row::{PlacedColumn, RowEdit};
use crate::lexicon::{Lexeme, Lexicon};
use crate::store::journal::Action;
use crate::store::rows::layout::Layout;
use crate::store::rows::names;
use crate::store::typed::NewLexeme;
use crate::store::{Result, StoreError};

/// A row that was not applied in full, since it would close a circle of variants.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct PassedOverRow {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

impl Action<'_> {
    /// All names are settled first, since any row may link to any other.
    pub(super) fn apply_plan(
        &mut self,
        plan: &Plan<'_>,
        table: &Lexicon,
    ) -> Result<Vec<PassedOverRow>> {
        for &lexeme in &plan.removals {
            self.remove(lexeme)?;
        }
        let (mut rows, mut renamings, mut passed_over) = (Vec::new(), Vec::new(), Vec::new());
        for edited in &plan.rows {
            let row = &table[edited.row];
            if let Some(lexeme) = edited.lexeme {
                if let Err(refusal) = self.fuse_all(&edited.namesakes, lexeme)? {
                    let cause = format!("the rows of {row} are not applied: {refusal}");
                    passed_over.push(PassedOverRow { line: row.line, cause });
                    continue;
                }
                renamings.push((lexeme, plan.holders.present[&lexeme], row));
            }
            rows.push(edited);
        }
        self.rename_all(renamings)?;
        let mut lexemes = Vec::new();
        for EditedRow { row, lexeme, namesakes } in &rows {
            // A row that was joined from several is compared with all that their lexemes had.
            let (row, mut stored) = (&table[*row], Lexeme::default());
            let id = match lexeme {
                Some(lexeme) => {
                    stored.clone_from(plan.holders.present[lexeme]);
                    *lexeme
                }
                None => self.add(&NewLexeme::named(&row.lemma, &row.upos)).map_err(at_line(row))?,
            };
            for namesake in namesakes {
                stored.absorb(plan.holders.present[namesake].clone());
            }
            lexemes.push((id, row, stored));
        }
        let (columns, holders) = (&self.place_columns(plan, table)?, &plan.holders);
        let mut edits = Vec::new();
        for &(lexeme, row, ref stored) in &lexemes {
            let edit = RowEdit { lexeme, table, row, stored, holders, columns };
            self.fill_row(&edit).map_err(at_line(row))?;
            edits.push(edit);
        }
        passed_over.extend(self.link_all(edits)?);
        Ok(passed_over)
    }

    /// Fuses all the `namesakes` into a lexeme, or none. The inner error is the refusal of one.
    fn fuse_all(&mut self, namesakes: &[i64], lexeme: i64) -> Result<Result<()>> {
        if namesakes.is_empty() {
            return Ok(Ok(()));
        }
        let fuse_each = |action: &mut Self| {
            namesakes.iter().try_for_each(|&namesake| action.fuse(namesake, lexeme, false))
        };
        self.attempt(fuse_each, true)
    }

    /// Applies the `variant_of` of each row. One that would close a circle waits, since a later row
    /// may take a link of that circle away.
    fn link_all(&mut self, mut edits: Vec<RowEdit<'_>>) -> Result<Vec<PassedOverRow>> {
        loop {
            let (tried, mut waiting, mut passed_over) = (edits.len(), Vec::new(), Vec::new());
            for edit in edits {
                if let Some(circle) = self.link_row(&edit).map_err(at_line(edit.row))? {
                    let cause = format!(
                        "variant_of of {} stays as it was, since it would close a circle of variants ({circle})",
                        edit.row
                    );
                    passed_over.push(PassedOverRow { line: edit.row.line, cause });
                    waiting.push(edit);
                }
            }
            if waiting.len() == tried {
                return Ok(passed_over);
            }
            edits = waiting;
        }
    }

    /// Gives each lexeme, as it was stored, the name of its row. One may take a name that another
    /// gives up, so it waits for that one.
    fn rename_all(&mut self, mut renamings: Vec<(i64, &Lexeme, &Lexeme)>) -> Result<()> {
        renamings
            .retain(|(_, stored, row)| (&stored.lemma, &stored.upos) != (&row.lemma, &row.upos));
        while !renamings.is_empty() {
            let mut waiting = Vec::new();
            for &(lexeme, stored, row) in &renamings {
                if names::find(&self.db, &row.lemma, &row.upos)?
                    .is_some_and(|holder| holder != lexeme)
                {
                    waiting.push((lexeme, stored, row));
                    continue;
                }
                // It may just have followed its main entry to another part of speech, which stays.
                let upos = Some(&*row.upos).filter(|upos| *upos != stored.upos);
                self.rename(lexeme, Some(&row.lemma), upos).map_err(at_line(row))?;
            }
            if waiting.len() == renamings.len() {
                self.make_way(&waiting)?;
            }
            renamings = waiting;
        }
        Ok(())
    }

    /// Breaks a circle of lexemes that take each other's names, by giving one a name for the
    /// meantime. Fails if the first waits for a name that nobody gives up.
    fn make_way(&mut self, waiting: &[(i64, &Lexeme, &Lexeme)]) -> Result<()> {
        let (lexeme, _, row) = waiting[0];
        let holder = names::find(&self.db, &row.lemma, &row.upos)?;
        match holder.filter(|holder| waiting.iter().any(|(other, ..)| other == holder)) {
            Some(holder) => self.rename(holder, Some(&format!("{} ({holder})", row.lemma)), None),
            None => self.rename(lexeme, Some(&row.lemma), Some(&row.upos)).map_err(at_line(row)),
        }
    }

    /// Finds the table's columns in the database. A new one is added if an edited row has a cell in
    /// it.
    fn place_columns(&mut self, plan: &Plan<'_>, table: &Lexicon) -> Result<Vec<PlacedColumn>> {
        let mut layout = Layout::read(&self.db)?;
        let identities = identity_column(table).map(|(column, _)| column);
        let is_needed = |&column: &usize| {
            let is_filled = |edited: &EditedRow| table[edited.row].cell(column).is_some();
            Some(column) != identities
                && (layout.frame.columns.contains(&table.frame.columns[column])
                    || plan.rows.iter().any(is_filled))
        };
        let needed = Vec::from_iter((0..table.frame.columns.len()).filter(is_needed));
        let headings =
            Vec::from_iter(needed.iter().map(|&column| table.frame.columns[column].clone()));
        let places = layout.place_columns(&self.db, &headings)?;
        let mut columns = Vec::new();
        for (in_table, place) in needed.into_iter().zip(places) {
            let in_lexicon =
                layout.places.iter().position(|other| *other == place).unwrap_or_default();
            columns.push(PlacedColumn { in_table, in_lexicon, place });
        }
        self.set_layout(layout)?;
        Ok(columns)
    }
}

fn at_line(row: &Lexeme) -> impl Fn(StoreError) -> StoreError {
    move |error| match error.is_refusal() {
        true => StoreError::InvalidRow { line: row.line, cause: error.to_string() },
        false => error,
    }
}
