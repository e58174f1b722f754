//! Editing lexemes and adding them.

use std::collections::BTreeMap;

use rusqlite::params;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::checks;
use super::checks::{checked_upos, checked_value};
use crate::files::excerpt;
use crate::lexicon::{Field, Status, Tags};
use crate::store::journal::{Action, Change};
use crate::store::rows::layout::Layout;
use crate::store::rows::names::Name;
use crate::store::rows::{lexemes, names, state};
use crate::store::typed::{Fields, NewLexeme, clean, single_value};
use crate::store::views::lexeme::Cell;
use crate::store::{Result, Sql, Store, StoreError};

/// The keys of a lexeme's page that cannot be edited. A client may send them back, and they are
/// ignored.
const ONLY_SHOWN: [&str; 21] = [
    "id",
    "status",
    "source",
    "sources",
    "credit",
    "gloss",
    "occurrences",
    "cluster",
    "revision",
    "facts",
    "counted_forms",
    "variants",
    "counts",
    "spellings",
    "cells",
    "lines",
    "siblings",
    "propositions",
    "propositions_left_out",
    "history",
    "action",
];

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Edit {
    /// The revision of the lexeme that the annotator saw.
    revision: i64,
    lemma: Option<String>,
    upos: Option<String>,
    #[serde(default)]
    fields: BTreeMap<Field, Vec<String>>,
    /// Values that were automatic or proposed, and that the annotator vouches for.
    #[serde(default)]
    validate: BTreeMap<Field, Vec<String>>,
    /// The tags of each form, as the lexicon table writes them.
    #[serde(default)]
    tags: BTreeMap<String, String>,
    cells: Option<EditedCells>,
    #[serde(flatten)]
    #[cfg_attr(feature = "server", schema(ignore, value_type = Object))]
    rest: BTreeMap<String, IgnoredAny>,
}

/// New values for the user's own columns.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(
    untagged,
    expecting = "`cells` must give a text for each place, as in {\"2\": \"a gloss\"}"
)]
enum EditedCells {
    ByPlace(BTreeMap<String, String>),
    AsShown(Vec<Cell>),
}

/// Refuses unknown keys, since a mistyped one must not pass for an edit that succeeded.
fn refuse_unknown(rest: &BTreeMap<String, IgnoredAny>) -> Result<()> {
    let Some(name) = rest.keys().find(|name| !ONLY_SHOWN.contains(&name.as_str())) else {
        return Ok(());
    };
    let remedy = match Field::ALL.iter().any(|field| field.name() == name) {
        true => "put it inside `fields`",
        false => "use `lemma`, `upos`, `fields`, `validate`, `tags` or `cells`",
    };
    Err(StoreError::Invalid(format!("a lexeme has no field {}; {remedy}", excerpt(name))))
}

impl Store {
    pub(crate) fn edit(&mut self, id: i64, edit: &Edit, annotator: &str) -> Result<Option<i64>> {
        refuse_unknown(&edit.rest)?;
        let mut action = self.begin(annotator)?;
        checks::check_revision(&action.db, id, edit.revision)?;
        // Cells are set before the renaming, which may empty the cell of the dictionary's own
        // label.
        if let Some(cells) = &edit.cells {
            action.set_cells(id, cells)?;
        }
        let before = names::of(&action.db, id)?;
        action.rename(id, edit.lemma.as_deref(), edit.upos.as_deref())?;
        let after = names::of(&action.db, id)?;
        action.set_fields(id, &with_new_name(&edit.fields, &before.lemma, &after.lemma))?;
        for (&field, values) in &edit.validate {
            values.iter().try_for_each(|value| action.validate(id, field, value))?;
        }
        edit.tags.iter().try_for_each(|(form, tags)| action.set_tags(id, form, tags))?;
        match after == before {
            true => action.commit(&format!("edited {}", before.lemma)),
            false => action.commit(&format!("corrected {before} to {after}")),
        }
    }

    /// Adds a lexeme. Returns its id and the id of the action.
    pub(crate) fn add(&mut self, new: &NewLexeme, annotator: &str) -> Result<(i64, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let id = action.add(new)?;
        let lemma = lexemes::summary(&action.db, id)?.lemma;
        Ok((id, action.commit(&format!("added {lemma}"))?))
    }
}

/// A lexeme that is its own headword stays so when one edit sends both the old headword and a new lemma.
fn with_new_name(fields: &Fields, before: &str, after: &str) -> Fields {
    let mut fields = fields.clone();
    for headword in fields.get_mut(&Field::Headword).into_iter().flatten() {
        if headword == before {
            after.clone_into(headword);
        }
    }
    fields
}

impl Action<'_> {
    pub(super) fn add(&mut self, new: &NewLexeme) -> Result<i64> {
        refuse_unknown(&new.rest)?;
        let lemma = single_value("the lemma", &new.lemma)?;
        let upos = &checked_upos(&self.db, &new.upos)?;
        if let Some(id) = names::find(&self.db, &lemma, upos)? {
            let before = state::standing(&self.db, id)?;
            if before.status != Status::Proposed {
                return Err(StoreError::Conflict(format!(
                    "{lemma} {upos} is already there; choose it, or give a homograph its own number, as in {lemma}2"
                )));
            }
            self.change(id, Change::Standing { before, after: self.provenance(None) })?;
            self.set_fields(id, &new.fields)?;
            // A value that the person typed may have been proposed with the candidate.
            for (&field, values) in &new.fields {
                for value in values {
                    self.validate(id, field, &checked_value(&self.db, id, field, value)?)?;
                }
            }
            return Ok(id);
        }
        let name = Name { lemma, upos: upos.clone(), tag: None };
        let id = names::insert(&self.db, &name, &self.provenance(None))?;
        self.change(id, Change::Existence { before: false, after: true })?;
        self.set_fields(id, &new.fields)?;
        Ok(id)
    }

    fn validate(&mut self, lexeme: i64, field: Field, value: &str) -> Result<()> {
        let Some(before) = state::fact(&self.db, lexeme, field, value)? else {
            let cause = format!("{} has no {} to validate", field.name(), excerpt(value));
            return Err(StoreError::Invalid(cause));
        };
        if before.status == Status::Validated {
            return Ok(());
        }
        let (before, after) = (Some(before), Some(self.provenance(None)));
        self.change(lexeme, Change::Fact { field, value: value.to_owned(), before, after })
    }

    fn set_tags(&mut self, lexeme: i64, form: &str, tags: &str) -> Result<()> {
        let form = clean("the form", Some(form))?.unwrap_or_default();
        let mut sets = Tags::parse_list(&clean("the tags", Some(tags))?.unwrap_or_default());
        if state::fact(&self.db, lexeme, Field::Forms, &form)?.is_none() {
            return Err(StoreError::Invalid(format!("there is no form {} to tag", excerpt(&form))));
        } else if sets.len() > 1 {
            let cause = "tags are separated by spaces; write `\\|` for a `|` inside one";
            return Err(StoreError::Invalid(cause.into()));
        }
        let before = state::tags(&self.db, lexeme, &form)?;
        let after = sets.pop().unwrap_or_default().to_string();
        self.change(lexeme, Change::Tags { form, before, after })
    }

    fn set_cells(&mut self, lexeme: i64, cells: &EditedCells) -> Result<()> {
        let cells: Vec<(String, &String)> = match cells {
            EditedCells::ByPlace(cells) => {
                cells.iter().map(|(place, cell)| (place.clone(), cell)).collect()
            }
            EditedCells::AsShown(cells) => {
                cells.iter().map(|cell| (cell.place.to_string(), &cell.value)).collect()
            }
        };
        let layout = Layout::read(&self.db)?;
        for (place, value) in cells {
            let column = layout.own_columns().find(|(own, _)| place.parse() == Ok(*own));
            let Some((place, heading)) = column else {
                let cause = format!("{} is not the place of one of your columns", excerpt(&place));
                return Err(StoreError::Invalid(cause));
            };
            if *value != state::cell(&self.db, lexeme, place)? {
                let value = clean("the cell", Some(value))?.unwrap_or_default();
                self.set_cell(lexeme, place, heading, value)?;
            }
        }
        Ok(())
    }

    fn set_fields(&mut self, lexeme: i64, fields: &Fields) -> Result<()> {
        const MAX_VALUES: usize = 2000;
        for (&field, wanted) in fields {
            if wanted.len() > MAX_VALUES {
                return Err(StoreError::Invalid(format!(
                    "{} has more than {MAX_VALUES} values",
                    field.name()
                )));
            }
            let sql = "SELECT value FROM facts WHERE (lexeme, field) = (?, ?) AND NOT removed";
            let present: Vec<String> =
                self.db.all(sql, params![lexeme, field.name()], |row| row.get(0))?;
            let check = |value: &String| {
                if present.contains(value) {
                    Ok(value.clone())
                } else {
                    checked_value(&self.db, lexeme, field, value)
                }
            };
            let wanted: Vec<String> = wanted.iter().map(check).collect::<Result<_>>()?;
            for value in present.iter().filter(|value| !wanted.contains(value)).cloned() {
                let before = state::fact(&self.db, lexeme, field, &value)?;
                self.change(lexeme, Change::Fact { field, value, before, after: None })?;
            }
            for value in wanted.into_iter().filter(|value| !present.contains(value)) {
                self.change(
                    lexeme,
                    Change::Fact { field, value, before: None, after: Some(self.provenance(None)) },
                )?;
            }
        }
        Ok(())
    }
}
