//! Reading `run.json` back, and checking a folder against it.
//!
//! Files are renamed into a folder one by one, and `run.json` last. A run that is killed meanwhile
//! leaves files of two runs, and only their checksums show it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::{
    CANDIDATES, CONCORDANCE, CORPUS, EVIDENCE, FOLDER_VERSION, FORMS, LEXEMES, LEXICON,
    PROPOSITIONS, SUMMARY, WORKBOOK, original_path,
};
use crate::Silent;
use crate::files::{InputError, Source, Table, checksum_file, hex};
use crate::formats::Input;
use crate::formats::review::propositions::has_verdicts;
use crate::lexicon::{Kind, Proposer};
use crate::text::WritingSystem;

/// What a later command needs of `run.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct RunRecord {
    format_version: u32,
    command: Option<Proposer>,
    pub(crate) inputs: Vec<Input>,
    outputs: BTreeMap<String, String>,
    pub(crate) originals: Vec<String>,
    pub(crate) writing_system: Option<WritingSystem>,
    counts: RecordedCounts,
    seconds: BTreeMap<String, f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct RecordedCounts {
    propositions: BTreeMap<String, usize>,
}

impl RunRecord {
    /// Reads a folder's `run.json`. The record is empty if there is none.
    pub(crate) fn read(folder: &Path) -> Result<Self, InputError> {
        let path = folder.join(SUMMARY);
        if !path.exists() {
            return Ok(Self::default());
        }
        let source = Source::read(&path)?;
        let bytes = source.bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&source.bytes);
        match serde_json::from_slice::<Self>(bytes) {
            Ok(Self { format_version, .. }) if format_version > FOLDER_VERSION => {
                Err(InputError::new(
                    &path,
                    format!("a run of format {format_version} needs a newer enrich"),
                ))
            }
            read => read.map_err(|error| InputError::at(&path, error.line(), error.to_string())),
        }
    }

    pub(crate) fn kinds(&self) -> Vec<Kind> {
        self.counts.propositions.keys().filter_map(|name| name.parse().ok()).collect()
    }

    /// The command that wrote the folder. An older folder does not name it, so it is inferred from
    /// the `method` of any proposition, or else from the stages and kinds.
    pub(crate) fn proposer(&self, method: Option<&str>) -> Proposer {
        let had_stage = |stage| self.seconds.contains_key(stage);
        self.command.or(method.map(Proposer::using)).unwrap_or(match self.kinds().last() {
            _ if had_stage("merge") => Proposer::Merge,
            _ if had_stage("convert") => Proposer::Tables,
            Some(Kind::Lemma) => Proposer::Lemmas,
            Some(Kind::Unknown) => Proposer::Unknown,
            Some(Kind::Multiword) => Proposer::Multiwords,
            Some(Kind::Suspect) => Proposer::Suspects,
            Some(Kind::SupportVerb) => Proposer::Frames,
            _ => Proposer::Run,
        })
    }

    /// The tables of propositions that are no longer as the run wrote them, and so may hold verdicts.
    pub(crate) fn edited_tables(&self, folder: &Path) -> Vec<PathBuf> {
        let is_edited = |name: &&str| {
            let path = folder.join(name);
            let is_as_written = |now| self.outputs.get(*name) == Some(&now);
            path.is_file() && !checksum_file(&path).is_ok_and(is_as_written)
        };
        [PROPOSITIONS, WORKBOOK]
            .into_iter()
            .filter(is_edited)
            .map(|name| folder.join(name))
            .collect()
    }

    /// Whether the record lists every file. An older one lists only the tables of propositions.
    pub(crate) fn is_complete(&self) -> bool {
        self.outputs.contains_key(LEXICON)
    }

    /// The files that later commands read, and that are not as this run wrote them.
    ///
    /// A table of propositions with a column for verdicts does not count, since annotators are
    /// meant to edit it. Nor does a missing file.
    pub(crate) fn foreign_files(&self, folder: &Path) -> Vec<PathBuf> {
        let tables =
            [PROPOSITIONS, EVIDENCE, LEXICON, CANDIDATES, LEXEMES, FORMS, CONCORDANCE, CORPUS];
        let kept = self.originals.iter().map(|name| original_path(name));
        let mut foreign = Vec::new();
        for name in tables.map(str::to_owned).into_iter().chain(kept) {
            let path = folder.join(&name);
            let is_foreign = path.is_file()
                && match self.outputs.get(&name) {
                    Some(checksum) => !has_content(&path, checksum),
                    None => self.is_complete(),
                };
            if is_foreign && !(name == PROPOSITIONS && is_annotated(&path)) {
                foreign.push(path);
            }
        }
        foreign
    }
}

/// Says what is wrong with one of [`RunRecord::foreign_files`].
pub(crate) fn foreign_file(path: &Path, remedy: &str) -> InputError {
    let cause = format!(
        "does not match {SUMMARY}, so it was edited or is of another run, as when a run is killed; {remedy}"
    );
    InputError::new(path, cause)
}

/// Whether a file has this checksum, ignoring the line ends and byte-order mark that git and
/// editors on Windows may add.
fn has_content(path: &Path, checksum: &str) -> bool {
    let as_first_saved = |text: String| text.replace("\r\n", "\n").replace('\u{FEFF}', "");
    checksum_file(path).is_ok_and(|found| found == checksum)
        || fs::read_to_string(path)
            .is_ok_and(|text| hex(&Sha256::digest(as_first_saved(text))) == checksum)
}

fn is_annotated(path: &Path) -> bool {
    let table = Source::read(path).and_then(|source| Table::read(source, None, &Silent));
    // A table that cannot be decoded passes here. When it is really read, it gets its encoding or
    // an error of its own.
    table.map_or(true, |table| has_verdicts(&table))
}
