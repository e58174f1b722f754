//! A run's folder. The names of its files, their writers, and `run.json`.

mod record;
mod summary;
mod write;

use std::path::{Path, PathBuf};

pub(crate) use self::record::{RunRecord, foreign_file};
pub use self::summary::{Counts, Summary};
pub(crate) use self::summary::{FOLDER_VERSION, Stopwatch};
pub(crate) use self::write::stage;
use crate::Project;
use crate::lexicon::{Document, Lexeme};

pub(crate) const PROPOSITIONS: &str = "propositions.tsv";
const WORKBOOK: &str = "propositions.xlsx";
pub(crate) const EVIDENCE: &str = "evidence.jsonl";
pub(crate) const LEXEMES: &str = "lexemes.tsv";
pub(crate) const VECTORS: &str = "lexemes.vec";
pub(crate) const LEXICON: &str = "lexicon.tsv";
pub(crate) const FORMS: &str = "forms.tsv";
pub(crate) const CONCORDANCE: &str = "concordance.tsv";
pub(crate) const CORPUS: &str = "corpus.jsonl";
const CHANGES: &str = "changes.tsv";
pub(crate) const CANDIDATES: &str = Lexeme::CANDIDATES;
pub(crate) const REPORT: &str = "report.html";
pub(crate) const SUMMARY: &str = "run.json";
pub(crate) const MODEL: &str = "model.bin";
pub(crate) const RECEIPT: &str = "model.json";
pub(crate) const CACHE: &str = "cache";

/// Where a run's folder keeps a file that its lexicon was read from.
pub(crate) fn original_path(name: &str) -> String {
    // The name may come from a database or from `run.json`, and must not lead out of the folder.
    let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
    match name {
        Document::CORPUS_LABELS => name.to_owned(),
        _ if name.starts_with(Document::SOURCES) => [Document::SOURCES, &file].concat(),
        _ if name.ends_with(Document::DELAF) => format!("dela/{file}"),
        _ => format!("alexina/{file}"),
    }
}

/// Every path that the run may write or remove.
pub(crate) fn paths(project: &Project) -> impl Iterator<Item = PathBuf> {
    let model = [MODEL, RECEIPT].into_iter().filter(|_| project.embeddings.is_none());
    paths_in(&project.out).chain(model.map(|name| project.out.join(name)))
}

/// The paths of a folder's results, its model aside.
pub(crate) fn paths_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let results = [
        PROPOSITIONS,
        WORKBOOK,
        EVIDENCE,
        LEXEMES,
        VECTORS,
        LEXICON,
        CANDIDATES,
        FORMS,
        CHANGES,
        CONCORDANCE,
        CORPUS,
        REPORT,
        SUMMARY,
    ];
    results.into_iter().map(|name| folder.join(name))
}
