//! Reading an export that was edited, as the database that it came from would read it.

use std::path::Path;

use super::{Loading, at};
use crate::formats::lexicon::lexicon_table;
use crate::formats::review::propositions::is_table_of_propositions;
use crate::formats::{Reading, Tagset};
use crate::lexicon::{Lexicon, LexiconBuilder};
use crate::store::{Store, StoreError, TableLoaded};
use crate::text::{Header, InputError, Overrides, Table};
use crate::{Observer, Silent};

pub(super) fn is_lexicon(table: &Table) -> bool {
    Header::find(table, &lexicon_table::COLUMNS, &Overrides::new()).is_some()
        && !is_table_of_propositions(table)
}

pub(super) fn load(
    store: &mut Store,
    database: &Path,
    table: &Table,
    loading: Loading<'_>,
    observer: &dyn Observer,
) -> Result<TableLoaded, InputError> {
    let edited = read(table, &store.lexicon().map_err(at(database))?, observer)?;
    store.load_table(&edited, table.path(), loading.table, loading.annotator).map_err(|error| {
        match error {
            StoreError::InvalidRow { line: Some(line), cause } => table.error(line, cause),
            StoreError::InvalidRow { line: None, cause } => InputError::new(table.path(), cause),
            error => at(database)(error),
        }
    })
}

/// The table has the user's own tags, and the `stored` lexicon knows what each was mapped to.
fn read(table: &Table, stored: &Lexicon, observer: &dyn Observer) -> Result<Lexicon, InputError> {
    let (mut tagset, _) = Tagset::load(&[], None, &Silent)?;
    for lexeme in stored.lexemes() {
        if let Some(tag) = lexeme.residue.tag.as_deref().filter(|tag| !tag.is_empty()) {
            tagset.remap(tag, &lexeme.upos);
        }
    }
    let reading = Reading::plain(&tagset, &stored.writing, observer);
    let mut builder = LexiconBuilder::new(&stored.writing);
    lexicon_table::read(table, reading, &mut builder)?;
    let mut edited = builder.build();
    edited.drop_columns(lexicon_table::holds_candidates);
    Ok(edited)
}
