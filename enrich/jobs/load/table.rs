//! Reading an export that was edited, as the database that it came from would read it.

use std::path::Path;

use encoding_rs::WINDOWS_1252;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LoadOptions, at};
use crate::Observer;
use crate::files::{Header, InputError, Overrides, Table, excerpt};
use crate::formats::lexicon::lexicon_table;
use crate::formats::review::propositions::is_table_of_propositions;
use crate::formats::{ReadOptions, Tagset};
use crate::lexicon::{Lexeme, Lexicon, LexiconBuilder};
use crate::store::{Store, StoreError, TableLoaded};

pub(super) fn is_lexicon(table: &Table) -> bool {
    Header::find(table, &lexicon_table::COLUMNS, &Overrides::new()).is_some()
        && !is_table_of_propositions(table)
}

pub(super) fn load(
    store: &mut Store,
    database: &Path,
    table: &Table,
    options: LoadOptions<'_>,
    observer: &dyn Observer,
) -> Result<TableLoaded, InputError> {
    let stored = store.lexicon().map_err(at(database))?;
    let edited = read(table, &stored, observer)?;
    if let Some((line, whole)) = first_mangled(&edited, &stored) {
        let cause = format!(
            "letters of {} have become `?`, since the table was saved in an encoding that lacks them; \
             save it as xlsx or as CSV UTF-8",
            excerpt(whole)
        );
        return Err(table.error(line, cause));
    }
    let name = table.path().file_name().unwrap_or_default().to_string_lossy();
    store.load_table(&edited, &name, options.table, options.annotator).map_err(
        |error| match error {
            StoreError::InvalidRow { line, cause } => table.error(line, cause),
            StoreError::UnconfirmedRemovals { .. } => at(table.path())(error),
            error => at(database)(error),
        },
    )
}

/// Finds the first value that was damaged on saving, and returns its line and its original text.
/// Excel saves a plain CSV in Windows-1252, with `?` for any letter outside it.
fn first_mangled<'a>(edited: &Lexicon, stored: &'a Lexicon) -> Option<(usize, &'a str)> {
    fn texts(lexeme: &Lexeme) -> impl Iterator<Item = &str> {
        let cells = lexeme.residue.cells.iter().map(|(_, cell)| &**cell);
        lexeme.facts.iter().map(|fact| &*fact.value).chain(cells).chain([&*lexeme.lemma])
    }
    let is_lost = |letter: char| WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])).2;
    let all = || stored.lexemes().iter().flat_map(texts);
    let at_risk = all().filter(|text| !text.is_ascii() && text.contains(is_lost));
    let mangled = FxHashMap::from_iter(at_risk.map(|text| (text.replace(is_lost, "?"), text)));
    let genuine = FxHashSet::from_iter(all().filter(|text| text.contains('?')));
    edited.in_file_order().find_map(|(_, row)| {
        let whole =
            texts(row).filter(|text| !genuine.contains(text)).find_map(|text| mangled.get(text));
        Some((row.line, *whole?))
    })
}

/// Reads an edited table. It has the user's own tags, and the `stored` lexicon knows what each was
/// mapped to.
fn read(table: &Table, stored: &Lexicon, observer: &dyn Observer) -> Result<Lexicon, InputError> {
    let mut tagset = Tagset::built_in().clone();
    for lexeme in stored.lexemes() {
        if let Some(tag) = lexeme.residue.tag.as_deref().filter(|tag| !tag.is_empty()) {
            tagset.remap(tag, &lexeme.upos);
        }
    }
    let reading = ReadOptions::plain(&tagset, &stored.writing, observer);
    let mut builder = LexiconBuilder::new(&stored.writing);
    lexicon_table::read_export(table, reading, stored, &mut builder)?;
    let mut edited = builder.build();
    edited.drop_columns(lexicon_table::holds_candidates);
    // A heading that differs only in case is the same column.
    for heading in &mut edited.frame.columns {
        if let Some(column) =
            stored.column(heading).filter(|_| !stored.frame.columns.contains(heading))
        {
            heading.clone_from(&stored.frame.columns[column]);
        }
    }
    Ok(edited)
}
