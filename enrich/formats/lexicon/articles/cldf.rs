//! CLDF dictionaries: a table of entries, with a table of senses and their metadata beside it.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Article, Articles, GLOSS, Statement, Topic, tidy};
use crate::files::{Column, Header, InputError, Overrides, Source, Table, count};
use crate::formats::ReadOptions;
use crate::formats::lexicon::Import;

const METADATA_SUFFIX: &str = "metadata.json";
/// The columns of the table of entries, named by CLDF's properties, with their usual headings.
const ENTRY_COLUMNS: [Column; 4] = [
    Column::required("id", &[]),
    Column::required("headword", &[]),
    Column::optional("languageReference", &["Language_ID"]),
    Column::optional("partOfSpeech", &[]),
];
const SENSE_COLUMNS: [Column; 2] =
    [Column::required("entryReference", &["Entry_ID"]), Column::required("description", &[])];

/// A table of a dataset, and its headings where they are not the usual ones.
struct Component {
    path: PathBuf,
    headings: Overrides,
}

impl Component {
    /// Finds a table by the metadata in `folder`. `kind` is a term such as `EntryTable`.
    fn described(folder: &Path, kind: &str, columns: &[Column]) -> Option<Self> {
        let folder = if folder == "" { Path::new(".") } else { folder };
        let paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        let mut paths = Vec::from_iter(paths.filter(|path| is_metadata(path)));
        paths.sort();
        let term = |url: &Value| Some(url.as_str()?.rsplit_once('#')?.1.to_owned());
        paths.iter().find_map(|path| {
            let metadata: Value = serde_json::from_slice(&Source::read(path).ok()?.bytes).ok()?;
            let is_of_kind =
                |table: &&Value| term(&table["dc:conformsTo"]).as_deref() == Some(kind);
            let table = metadata["tables"].as_array()?.iter().find(is_of_kind)?;
            let heading = |column: &Value| {
                let property = term(&column["propertyUrl"])?;
                let is_read = columns.iter().any(|column| column.name == property);
                is_read.then_some((property, column["name"].as_str()?.to_owned()))
            };
            let described = table["tableSchema"]["columns"].as_array().into_iter().flatten();
            let path = folder.join(Path::new(table["url"].as_str()?).file_name()?);
            Some(Self { path, headings: described.filter_map(heading).collect() })
        })
    }

    fn of_entries(table: &Table) -> Option<Self> {
        let described = Self::described(table.path().parent()?, "EntryTable", &ENTRY_COLUMNS);
        described.filter(|entries| entries.path.file_name() == table.path().file_name())
    }

    fn of_senses(entries: &Path) -> Option<Self> {
        Self::described(entries.parent()?, "SenseTable", &SENSE_COLUMNS).or_else(|| {
            let name = entries.file_name()?.to_str()?.replace("entries", "senses");
            let path = entries.with_file_name(name);
            (path != entries && path.is_file()).then(|| Self { path, headings: Overrides::new() })
        })
    }
}

fn is_metadata(path: &Path) -> bool {
    path.to_string_lossy().ends_with(METADATA_SUFFIX)
}

/// The table of entries that a dataset's folder or metadata stands for.
pub(crate) fn entries_of_dataset(path: &Path) -> Option<PathBuf> {
    let folder = if is_metadata(path) { path.parent()? } else { path };
    let described = Component::described(folder, "EntryTable", &[]).map(|entries| entries.path);
    let has = |name| folder.join(name).is_file();
    described
        .or_else(|| (has("entries.csv") && has("senses.csv")).then(|| folder.join("entries.csv")))
}

pub(in crate::formats::lexicon) fn recognises(table: &Table) -> bool {
    let header = Header::find(table, &ENTRY_COLUMNS, &Overrides::new());
    header.is_some_and(|header| header.columns_found() > 2)
        || Component::of_entries(table).is_some()
}

pub(in crate::formats::lexicon) fn read(
    table: &Table,
    import: Import<'_>,
) -> Result<(), InputError> {
    let headings = Component::of_entries(table).map(|entries| entries.headings).unwrap_or_default();
    let header = Header::require(table, &ENTRY_COLUMNS, &headings, None)?;
    let mut glosses = match Component::of_senses(table.path()) {
        Some(senses) => glosses(&senses, import.reading)?,
        None => {
            import.warn("no table of senses stands beside it, so its entries have no gloss");
            FxHashMap::default()
        }
    };
    let (mut read, mut first_language) = (Articles::default(), None);
    table.for_each_row(header.layout, |row| {
        let [id, word, language, label] =
            ENTRY_COLUMNS.map(|column| tidy(row.cell(header.of(column.name))));
        if !header.governs(row) {
            return Ok(());
        } else if word.is_empty() {
            read.skip(row.line, "an entry with no lemma", &row.cells.join(" "));
            return Ok(());
        }
        if *first_language.get_or_insert_with(|| language.clone()) != language {
            read.doubt(
                row.line,
                "an entry in another language than the first, read with the others",
            );
        }
        let mut article = Article { word, line: row.line, ..Article::default() };
        if !label.is_empty() {
            article.common.labels.push(label);
        }
        for gloss in glosses.remove(&id).unwrap_or_default() {
            article.common.push(Statement::new(Topic::column(GLOSS), &gloss, row.line));
        }
        for (index, (heading, cell)) in header.headings.iter().zip(row.cells).enumerate() {
            if matches!(header.name_at(index), None | Some("id" | "languageReference")) {
                article.common.push(Statement::new(Topic::column(heading), &tidy(cell), row.line));
            }
        }
        read.articles.push(article);
        Ok(())
    })?;
    if let Some(id) = glosses.keys().min() {
        let senses = count(glosses.values().map(Vec::len).sum(), "sense");
        import.warn(&format!("{senses} left out for want of an entry, such as `{id}`"));
    }
    read.import("CLDF", import).map(drop)
}

/// The descriptions of the senses, by the id of their entry.
fn glosses(
    senses: &Component,
    reading: ReadOptions<'_>,
) -> Result<FxHashMap<String, Vec<String>>, InputError> {
    let table = Table::read(Source::read(&senses.path)?, reading.encoding, reading.observer)?;
    let header = Header::require(&table, &SENSE_COLUMNS, &senses.headings, None)?;
    let mut glosses: FxHashMap<String, Vec<String>> = FxHashMap::default();
    header.for_each_record(&table, SENSE_COLUMNS, |[entry, description]| {
        glosses.entry(tidy(entry)).or_default().push(tidy(description));
        Ok(())
    })?;
    Ok(glosses)
}
