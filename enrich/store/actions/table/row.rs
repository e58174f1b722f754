//! Giving one lexeme what its edited row says.

use rustc_hash::FxHashMap;

use super::identify::{Holders, is_link_within};
use crate::formats::lexicon::lexicon_table::{TAGS, evened};
use crate::lexicon::{Fact, Field, Lexeme, Lexicon, Provenance, Status, split_list};
use crate::store::Result;
use crate::store::actions::checks::checked_value;
use crate::store::journal::{Action, Change};
use crate::store::rows::{links, names, state};
use crate::store::typed::clean;

/// A row of the edited table, and its lexeme as it was stored before the load.
pub(super) struct RowEdit<'a> {
    pub(super) lexeme: i64,
    pub(super) table: &'a Lexicon,
    pub(super) row: &'a Lexeme,
    pub(super) stored: &'a Lexeme,
    pub(super) holders: &'a Holders<'a>,
    pub(super) columns: &'a [PlacedColumn],
}

impl RowEdit<'_> {
    fn has(&self, heading: &str) -> bool {
        self.table.frame.columns.iter().any(|column| column == heading)
    }
}

/// A column that both the table and the database have.
pub(super) struct PlacedColumn {
    pub(super) in_table: usize,
    /// Its index among the columns of the stored lexicon.
    pub(super) in_lexicon: usize,
    pub(super) place: usize,
}

/// Facts of one field, by the values that a table shows. A value that holds a `|` comes back from
/// a table in parts.
struct Values<'a> {
    facts: Vec<&'a Fact>,
    by_part: FxHashMap<String, &'a Fact>,
}

impl<'a> Values<'a> {
    fn new(facts: impl Iterator<Item = &'a Fact>) -> Self {
        let (facts, mut by_part) = (Vec::from_iter(facts), FxHashMap::default());
        for &fact in facts.iter().rev() {
            by_part.extend(split_list(&fact.value).map(|part| (evened(part), fact)));
        }
        Self { facts, by_part }
    }

    fn find(&self, value: &str) -> Option<&'a Fact> {
        self.by_part.get(&evened(value)).copied()
    }
}

impl Action<'_> {
    /// Applies the differences between two versions of a row, in the columns that the table has.
    /// Its `variant_of` is left to [`link_row`](Self::link_row).
    pub(super) fn fill_row(&mut self, edit: &RowEdit<'_>) -> Result<()> {
        let RowEdit { lexeme, table, row, stored, .. } = *edit;
        // Several of the user's own tags may stand for one UD tag, so this is no change of name.
        // A row that gives the UD tag itself says less than the stored tag, and leaves it.
        if row.residue.tag.is_some() && row.residue.tag != stored.residue.tag {
            let (before, after) = (names::of(&self.db, lexeme)?.tag, row.residue.tag.clone());
            self.change(lexeme, Change::OwnTag { before, after })?;
        }
        if edit.has("lemma_status") && row.provenance.status != stored.provenance.status {
            let before = state::standing(&self.db, lexeme)?;
            let after = self.with_status(row.provenance.status);
            self.change(lexeme, Change::Standing { before, after })?;
        }
        for field in Field::ALL.into_iter().filter(|&field| field != Field::VariantOf) {
            self.fill_field(edit, field)?;
        }
        for &PlacedColumn { in_table, in_lexicon, place } in edit.columns {
            let cell = row.cell(in_table).unwrap_or_default();
            if evened(cell) != evened(stored.cell(in_lexicon).unwrap_or_default()) {
                let cell = clean("the cell", Some(cell))?.unwrap_or_default();
                self.set_cell(lexeme, place, &table.frame.columns[in_table], cell)?;
            }
        }
        Ok(())
    }

    /// Applies a row's `variant_of`, unless a link of it would close a circle. In that case it
    /// changes nothing, and returns the circle in words.
    pub(super) fn link_row(&mut self, edit: &RowEdit<'_>) -> Result<Option<String>> {
        let RowEdit { lexeme, table, row, holders, .. } = *edit;
        for link in row.facts.iter().filter(|fact| fact.field == Field::VariantOf) {
            let main_lemma = holders.edited_link(&self.db, table, &link.value, &row.upos)?;
            let known = state::fact(&self.db, lexeme, Field::VariantOf, &main_lemma)?;
            if known.is_none_or(|known| known.status == Status::Proposed && link.holds())
                && let Some(circle) = links::circle_closed_by(&self.db, lexeme, &main_lemma)?
            {
                return Ok(Some(circle));
            }
        }
        self.fill_field(edit, Field::VariantOf).map(|()| None)
    }

    fn fill_field(&mut self, edit: &RowEdit<'_>, field: Field) -> Result<()> {
        if !edit.has(field.name()) {
            return Ok(());
        }
        let [old, new] = [edit.stored, edit.row]
            .map(|lexeme| Values::new(lexeme.facts.iter().filter(|fact| fact.field == field)));
        let has_statuses = edit.has(&format!("{}_status", field.name()));
        self.set_values(edit, field, &old, &new)?;
        self.describe_values(edit.lexeme, &old, &new, has_statuses, edit.has(TAGS))
    }

    fn with_status(&self, status: Status) -> Provenance {
        Provenance { status, ..self.provenance(None) }
    }

    fn set_values(
        &mut self,
        edit: &RowEdit<'_>,
        field: Field,
        old: &Values<'_>,
        new: &Values<'_>,
    ) -> Result<()> {
        let RowEdit { lexeme, table, row, stored, holders, .. } = *edit;
        let is_link = field.names_a_lexeme();
        let is_kept = |fact: &&Fact| split_list(&fact.value).all(|part| new.find(part).is_some());
        let kept = Values::new(old.facts.iter().copied().filter(is_kept));
        let mut added = Vec::new();
        for Fact { value, .. } in new.facts.iter().filter(|fact| kept.find(&fact.value).is_none()) {
            added.push(if is_link {
                holders.edited_link(&self.db, table, value, &row.upos)?
            } else {
                value.clone()
            });
        }
        for Fact { value, .. } in old.facts.iter().filter(|fact| !is_kept(fact)) {
            let value = if is_link {
                holders.stored_link(&self.db, value, &stored.upos)?
            } else {
                value.clone()
            };
            if new.find(&value).is_none() && !(is_link && added.contains(&value)) {
                let before = state::fact(&self.db, lexeme, field, &value)?;
                self.change(lexeme, Change::Fact { field, value, before, after: None })?;
            }
        }
        for value in added {
            if is_link_within(table, row, field, &value) {
                continue;
            }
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

    /// Applies a row's statuses and tags. They are matched to values by position, so they may be
    /// misaligned if the list has gained or lost a value. In that case no status is applied, and a
    /// new form's tags only if the other forms still have theirs.
    fn describe_values(
        &mut self,
        lexeme: i64,
        old: &Values<'_>,
        new: &Values<'_>,
        has_statuses: bool,
        has_tags: bool,
    ) -> Result<()> {
        let is_same_list =
            old.facts.iter().map(|fact| &fact.value).eq(new.facts.iter().map(|fact| &fact.value));
        let keeps_its_tags =
            |fact: &&Fact| old.find(&fact.value).is_none_or(|stored| stored.tags == fact.tags);
        let takes_tags = has_tags && (is_same_list || new.facts.iter().all(keeps_its_tags));
        for Fact { field, value, tags, provenance } in &new.facts {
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
