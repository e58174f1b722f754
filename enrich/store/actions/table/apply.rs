//! Making the changes that an edited table was found to hold.

use super::identify::identity_column;
use super::plan::{EditedRow, Plan};
use super::row::{PlacedColumn, RowEdit};
use crate::lexicon::{Lexeme, Lexicon};
use crate::store::journal::Action;
use crate::store::rows::layout::Layout;
use crate::store::rows::names;
use crate::store::typed::NewLexeme;
use crate::store::{Result, StoreError};

impl Action<'_> {
    /// All names are settled first, since any row may link to any other.
    pub(super) fn apply_plan(&mut self, plan: &Plan<'_>, table: &Lexicon) -> Result<()> {
        for &lexeme in &plan.removals {
            self.remove(lexeme)?;
        }
        let mut renamings = Vec::new();
        for EditedRow { row, lexeme, namesakes } in &plan.rows {
            let (row, Some(lexeme)) = (&table[*row], *lexeme) else { continue };
            for &namesake in namesakes {
                self.fuse(namesake, lexeme, false).map_err(at_line(row))?;
            }
            renamings.push((lexeme, plan.holders.present[&lexeme], row));
        }
        self.rename_all(renamings)?;
        let mut ids = Vec::new();
        for EditedRow { row, lexeme, .. } in &plan.rows {
            let row = &table[*row];
            ids.push(match lexeme {
                Some(lexeme) => *lexeme,
                None => self.add(&NewLexeme::named(&row.lemma, &row.upos)).map_err(at_line(row))?,
            });
        }
        let columns = self.place_columns(plan, table)?;
        for (edited, lexeme) in plan.rows.iter().zip(ids) {
            // A row that was joined from several is compared with all that their lexemes had.
            let mut stored = Lexeme::default();
            if let Some(lexeme) = edited.lexeme {
                stored.clone_from(plan.holders.present[&lexeme]);
            }
            for namesake in &edited.namesakes {
                stored.absorb(plan.holders.present[namesake].clone());
            }
            let (row, holders) = (&table[edited.row], &plan.holders);
            let edit = RowEdit { lexeme, table, row, stored: &stored, holders, columns: &columns };
            self.fill_row(&edit).map_err(at_line(row))?;
        }
        Ok(())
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
