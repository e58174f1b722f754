//! Giving one lexeme what its edited row says.

use super::fingerprint::evened;
use crate::lexicon::{Fact, Field, Lexeme, Lexicon, Provenance, Status, split_list};
use crate::store::Result;
use crate::store::actions::checks::checked_value;
use crate::store::journal::{Action, Change};
use crate::store::rows::{names, settings, state};
use crate::store::typed::{NewLexeme, clean};

/// A lexeme, with the lexicon that has its columns.
type Version<'a> = (&'a Lexicon, &'a Lexeme);

impl Action<'_> {
    /// Renames the `stored` lexeme, or adds one. Returns its id.
    pub(super) fn name_row(&mut self, row: &Lexeme, stored: Option<(i64, &Lexeme)>) -> Result<i64> {
        let Some((id, stored)) = stored else {
            return self.add(&NewLexeme::named(&row.lemma, &row.upos));
        };
        // Only what the row changes is set, since the lexeme may just have followed its main entry
        // to another part of speech.
        let lemma = Some(&*row.lemma).filter(|lemma| *lemma != stored.lemma);
        self.rename(id, lemma, Some(&*row.upos).filter(|upos| *upos != stored.upos))?;
        Ok(id)
    }

    /// Applies the differences between two versions of a row, in the columns that the table has.
    pub(super) fn fill_row(
        &mut self,
        lexeme: i64,
        (current, stored): Version<'_>,
        (table, row): Version<'_>,
    ) -> Result<()> {
        let has = |heading: &str| table.frame.columns.iter().any(|column| column == heading);
        // Several of the user's own tags may stand for one UD tag, so this is no change of name.
        // A row that gives the UD tag itself says less than the stored tag, and leaves it.
        if row.residue.tag.is_some() && row.residue.tag != stored.residue.tag {
            let (before, after) = (names::of(&self.db, lexeme)?.tag, row.residue.tag.clone());
            self.change(lexeme, Change::OwnTag { before, after })?;
        }
        if has("lemma_status") && row.provenance.status != stored.provenance.status {
            let before = state::standing(&self.db, lexeme)?;
            let after = self.with_status(row.provenance.status);
            self.change(lexeme, Change::Standing { before, after })?;
        }
        for field in Field::ALL.into_iter().filter(|field| has(field.name())) {
            let [old, new] = [stored, row].map(|lexeme| {
                Vec::from_iter(lexeme.facts.iter().filter(|fact| fact.field == field))
            });
            let has_statuses = has(&format!("{}_status", field.name()));
            self.set_values(lexeme, field, &old, &new)?;
            self.describe_values(lexeme, &old, &new, has_statuses, has("forms_tags"))?;
        }
        let mut frame = settings::frame(&self.db)?;
        let places = frame.place_columns(table.frame.columns.iter().cloned());
        for (column, (heading, place)) in table.frame.columns.iter().zip(places).enumerate() {
            let cell = row.cell(column).unwrap_or_default();
            if evened(cell) != evened(stored.cell(place).unwrap_or_default()) {
                if place >= current.frame.columns.len() {
                    settings::set_frame(&self.db, &frame)?;
                }
                let cell = clean("the cell", Some(cell))?.unwrap_or_default();
                self.set_cell(lexeme, place, heading, cell)?;
            }
        }
        Ok(())
    }

    fn with_status(&self, status: Status) -> Provenance {
        Provenance { status, ..self.provenance(None) }
    }

    fn set_values(
        &mut self,
        lexeme: i64,
        field: Field,
        old: &[&Fact],
        new: &[&Fact],
    ) -> Result<()> {
        // A value that holds a `|` comes back from a table in parts.
        let is_kept = |fact: &Fact| split_list(&fact.value).all(|part| find(new, part).is_some());
        for fact in old.iter().filter(|fact| !is_kept(fact)) {
            let value = self.present_name(lexeme, field, &fact.value)?;
            if find(new, &value).is_none() {
                let before = state::fact(&self.db, lexeme, field, &value)?;
                self.change(lexeme, Change::Fact { field, value, before, after: None })?;
            }
        }
        let kept = Vec::from_iter(old.iter().copied().filter(|fact| is_kept(fact)));
        for fact in new.iter().filter(|fact| find(&kept, &fact.value).is_none()) {
            let value = self.present_name(lexeme, field, &fact.value)?;
            let value = checked_value(&self.db, lexeme, field, &value)?;
            // A new row may name a candidate, whose proposed facts no export has shown.
            let before = state::fact(&self.db, lexeme, field, &value)?;
            if before.as_ref().is_none_or(|known| known.status == Status::Proposed) {
                let after = Some(self.provenance(None));
                self.change(lexeme, Change::Fact { field, value, before, after })?;
            }
        }
        Ok(())
    }

    /// The present form of a value. A link may name a lexeme whose lemma another row of the table
    /// has just corrected.
    fn present_name(&self, lexeme: i64, field: Field, value: &str) -> Result<String> {
        let renamed = match field.names_a_lexeme() {
            true => names::renamed_since(&self.db, self.id - 1, lexeme, value)?,
            false => None,
        };
        Ok(renamed.unwrap_or_else(|| value.to_owned()))
    }

    /// Applies a row's statuses and tags. They are matched to values by position, so they may be
    /// misaligned if the list has gained or lost a value. In that case no status is applied, and a
    /// new form's tags only if the other forms still have theirs.
    fn describe_values(
        &mut self,
        lexeme: i64,
        old: &[&Fact],
        new: &[&Fact],
        has_statuses: bool,
        has_tags: bool,
    ) -> Result<()> {
        let is_same_list =
            old.iter().map(|fact| &fact.value).eq(new.iter().map(|fact| &fact.value));
        let keeps_its_tags =
            |fact: &&Fact| find(old, &fact.value).is_none_or(|stored| stored.tags == fact.tags);
        let takes_tags = has_tags && (is_same_list || new.iter().all(keeps_its_tags));
        for Fact { field, value, tags, provenance } in new {
            let Some(stored) = state::fact(&self.db, lexeme, *field, value)? else { continue };
            if has_statuses && is_same_list && stored.status != provenance.status {
                let (before, after) = (Some(stored), Some(self.with_status(provenance.status)));
                let change = Change::Fact { field: *field, value: value.clone(), before, after };
                self.change(lexeme, change)?;
            }
            if takes_tags && *field == Field::Forms {
                let (before, after) = (state::tags(&self.db, lexeme, value)?, tags.to_string());
                self.change(lexeme, Change::Tags { form: value.clone(), before, after })?;
            }
        }
        Ok(())
    }
}

fn find<'a>(facts: &[&'a Fact], value: &str) -> Option<&'a Fact> {
    let has_it = |fact: &&Fact| split_list(&fact.value).any(|part| evened(part) == evened(value));
    facts.iter().copied().find(has_it)
}
