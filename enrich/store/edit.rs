//! Editing lexemes and adding them.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::journal::{self, Action, Change};
use super::mend::names;
use super::typed::{clean, single_value};
use super::{Result, Sql, Store, StoreError, entries, export, history};
use crate::formats::Tagset;
use crate::formats::lexicon::lexicon_table;
use crate::lexicon::{Field, Status, Tags};
use crate::syntax::{frame_for_label, frame_of};
use crate::text::{excerpt, straight_apostrophes};

/// For each field that is named, all the values that it is to have.
type Fields = BTreeMap<Field, Vec<String>>;

/// What the page of a lexeme holds besides what can be set. It may be sent back, and is ignored.
const ONLY_SHOWN: [&str; 18] = [
    "id",
    "status",
    "source",
    "sources",
    "occurrences",
    "cluster",
    "revision",
    "facts",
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
pub(crate) struct Edit {
    /// The revision of the lexeme that the annotator saw.
    revision: i64,
    lemma: Option<String>,
    upos: Option<String>,
    #[serde(default)]
    fields: Fields,
    /// Values that were automatic or proposed, and that the annotator vouches for.
    #[serde(default)]
    validate: Fields,
    /// By form, its tags as the lexicon table writes them.
    #[serde(default)]
    tags: BTreeMap<String, String>,
    cells: Option<Cells>,
    #[serde(flatten)]
    rest: BTreeMap<String, IgnoredAny>,
}

/// The user's own columns.
#[derive(Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "`cells` must give a text for each place, as in {\"2\": \"a gloss\"}"
)]
enum Cells {
    ByPlace(BTreeMap<String, String>),
    AsShown(Vec<entries::Cell>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct NewLexeme {
    pub(super) lemma: String,
    pub(super) upos: String,
    #[serde(default)]
    fields: Fields,
    #[serde(flatten, skip_serializing)]
    rest: BTreeMap<String, IgnoredAny>,
}

impl NewLexeme {
    pub(super) fn named(lemma: &str, upos: &str) -> Self {
        Self {
            lemma: lemma.into(),
            upos: upos.into(),
            fields: Fields::new(),
            rest: BTreeMap::new(),
        }
    }
}

/// A mistyped name must not pass for an edit that succeeded.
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
        history::check_revision(&action.db, id, edit.revision)?;
        // Before the renaming, which may empty the cell of the dictionary's own label.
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

    /// Gives the lexeme's id, and the action.
    pub(crate) fn add(&mut self, new: &NewLexeme, annotator: &str) -> Result<(i64, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let id = action.add(new)?;
        let lemma = entries::summary(&action.db, id)?.lemma;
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
        if let Some(id) = entries::find(&self.db, &lemma, upos)? {
            let before = journal::standing(&self.db, id)?;
            if before.status != Status::Proposed {
                return Err(StoreError::Conflict(format!(
                    "{lemma} {upos} is already there; choose it, or give a homograph its own number, as in {lemma}2"
                )));
            }
            self.change(id, Change::Standing { before, after: self.provenance(None) })?;
            self.set_fields(id, &new.fields)?;
            return Ok(id);
        }
        let sql = "INSERT INTO lexemes (lemma, name, upos, status, source, origin, removed) VALUES (?1, ?2, ?3, 'validated', ?4, '', 1)
                   ON CONFLICT DO UPDATE SET (lemma, status, source, origin) = (?1, 'validated', ?4, '') RETURNING id";
        let source = self.provenance(None).sources;
        let id = self
            .db
            .value(sql, params![lemma, straight_apostrophes(&lemma), upos, source])?
            .unwrap_or_default();
        self.change(id, Change::Existence { before: false, after: true })?;
        self.set_fields(id, &new.fields)?;
        Ok(id)
    }

    fn validate(&mut self, lexeme: i64, field: Field, value: &str) -> Result<()> {
        let Some(before) = journal::fact(&self.db, lexeme, field, value)? else {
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
        if journal::fact(&self.db, lexeme, Field::Forms, &form)?.is_none() {
            return Err(StoreError::Invalid(format!("there is no form {} to tag", excerpt(&form))));
        } else if sets.len() > 1 {
            let cause = "tags are separated by spaces; write `\\|` for a `|` inside one";
            return Err(StoreError::Invalid(cause.into()));
        }
        let before = journal::tags(&self.db, lexeme, &form)?;
        let after = sets.pop().unwrap_or_default().to_string();
        self.change(lexeme, Change::Tags { form, before, after })
    }

    fn set_cells(&mut self, lexeme: i64, cells: &Cells) -> Result<()> {
        let cells: Vec<(String, &String)> = match cells {
            Cells::ByPlace(cells) => {
                cells.iter().map(|(place, cell)| (place.clone(), cell)).collect()
            }
            Cells::AsShown(cells) => {
                cells.iter().map(|cell| (cell.place.to_string(), &cell.value)).collect()
            }
        };
        let columns = export::frame(&self.db)?.columns;
        let is_users = |place: &usize| {
            columns.get(*place).is_some_and(|heading| !lexicon_table::is_ours(heading))
        };
        for (place, value) in cells {
            let Some(place) = place.parse().ok().filter(is_users) else {
                let cause = format!("{} is not the place of one of your columns", excerpt(&place));
                return Err(StoreError::Invalid(cause));
            };
            if *value != journal::cell(&self.db, lexeme, place)? {
                let value = clean("the cell", Some(value))?.unwrap_or_default();
                self.set_cell(lexeme, place, &columns[place], value)?;
            }
        }
        Ok(())
    }

    pub(super) fn set_cell(
        &mut self,
        lexeme: i64,
        place: usize,
        heading: &str,
        after: String,
    ) -> Result<()> {
        let before = journal::cell(&self.db, lexeme, place)?;
        self.change(lexeme, Change::Cell { place, heading: heading.to_owned(), before, after })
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
                let before = journal::fact(&self.db, lexeme, field, &value)?;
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

pub(super) fn checked_upos(db: &Connection, upos: &str) -> Result<String> {
    let (upos, sql) = (upos.trim(), "SELECT id FROM lexemes WHERE upos = ? LIMIT 1");
    if Tagset::is_upos(upos) || db.value::<i64>(sql, [upos])?.is_some() {
        return Ok(upos.to_owned());
    }
    let cause = format!("{} is neither a UD tag nor one that the lexicon uses", excerpt(upos));
    Err(StoreError::Invalid(cause))
}

/// A value that a person typed, as it is to be stored. A main entry must exist.
pub(super) fn checked_value(
    db: &Connection,
    lexeme: i64,
    field: Field,
    value: &str,
) -> Result<String> {
    let value = single_value(field.name(), value)?;
    if field == Field::Valency {
        check_valency(db, &value)?;
    }
    if field != Field::VariantOf {
        return Ok(value);
    }
    let upos = entries::summary(db, lexeme)?.upos;
    match entries::find(db, &value, &upos)? {
        Some(main) if main != lexeme => Ok(entries::summary(db, main)?.lemma),
        Some(_) => Err(StoreError::Invalid("a lexeme cannot be a variant of itself".into())),
        None => Err(StoreError::Invalid(format!(
            "the lexicon has no {upos} {}; add it first",
            excerpt(&value)
        ))),
    }
}

/// A lexicon may have labels of its own. Any other word is a slip.
fn check_valency(db: &Connection, value: &str) -> Result<()> {
    let sql = "SELECT 1 FROM facts WHERE (field, value) = ('valency', ?) AND NOT removed LIMIT 1";
    if frame_for_label(value).is_some()
        || frame_of(value).is_some()
        || db.value::<i64>(sql, [value])?.is_some()
    {
        return Ok(());
    }
    Err(StoreError::Invalid(format!(
        "{} is no valency; write transitive, intransitive, pronominal, impersonal, a frame in <...>, \
         or a label that the lexicon uses",
        excerpt(value)
    )))
}
