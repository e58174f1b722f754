//! The lexicon as a table: TSV, CSV or a workbook.

mod formula;
mod identity;
mod read;
mod write;

pub(crate) use identity::{NameHash, RowContent, RowId, RowItem, Stamp, evened, row_content};
pub(crate) use read::{read, read_export, read_of_run};
pub(crate) use write::{ProposedColumns, write_csv, write_new_lexemes, write_tsv, write_workbook};

use crate::files::{Column, Header, Table};
use crate::formats::ReadOptions;
use crate::lexicon::Kind;

pub(crate) const TAGS: &str = "forms_tags";

/// The columns that the model holds. A `_tags`, `_status` or `_source` column lists one item for
/// each item of the column that it describes.
pub(crate) const COLUMNS: [Column; 20] = [
    Column::required("lemma", &["lemme", "lexeme", "citation form", "entry", "word"]),
    Column::required("upos", &["pos", "part of speech", "upostag", "category", "cat", "tag"]),
    Column::optional("variant_of", &["main entry"]),
    Column::optional("forms", &["inflected forms", "form", "tokens", "token"]),
    Column::optional("headword", &[]),
    Column::optional("valency", &["valence"]),
    Column::optional("synonyms", &[]),
    Column::optional(TAGS, &[]),
    Column::optional("lemma_status", &[]),
    Column::optional("lemma_source", &[]),
    Column::optional("variant_of_status", &[]),
    Column::optional("variant_of_source", &[]),
    Column::optional("forms_status", &[]),
    Column::optional("forms_source", &[]),
    Column::optional("headword_status", &[]),
    Column::optional("headword_source", &[]),
    Column::optional("valency_status", &[]),
    Column::optional("valency_source", &[]),
    Column::optional("synonyms_status", &[]),
    Column::optional("synonyms_source", &[]),
];

/// Whether a table has a header with the columns that are required.
pub(super) fn recognises(table: &Table, reading: ReadOptions<'_>) -> bool {
    Header::find(table, &COLUMNS, reading.columns).is_some()
}

/// Whether the model holds this column's content, and so it is not one of the user's own.
pub(crate) fn is_ours(heading: &str) -> bool {
    COLUMNS.iter().any(|column| column.name == heading)
}

pub(crate) fn holds_candidates(heading: &str) -> bool {
    Kind::ALL.into_iter().any(|kind| candidate_column(kind) == heading)
}

/// The column in which a run puts its candidates of one kind.
fn candidate_column(kind: Kind) -> String {
    format!("proposed_{}", kind.name().replace('-', "_"))
}
