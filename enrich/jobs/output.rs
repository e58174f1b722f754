//! Putting a run's files in place. All are complete before the first replaces an older one.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::inputs::Inputs;
use super::run_folder::{
    self, CACHE, CANDIDATES, Counts, FOLDER_VERSION, MODEL, PROPOSITIONS, RECEIPT, RunRecord,
    SUMMARY, Stopwatch, Summary, VECTORS, original_path,
};
use crate::files::observer::Recorder;
use crate::files::{OutputError, StagedFile, system};
use crate::lexicon::{Document, Kind, Proposer};
use crate::report::Findings;
use crate::{Observer, Project, RunError};

/// What stands before the number of an edited table that a later run has set aside.
const SET_ASIDE: &str = "edited-";

/// All that goes into a run's folder.
pub(crate) struct RunOutput<'a> {
    pub(crate) project: &'a Project,
    pub(crate) proposer: Proposer,
    pub(crate) findings: Findings<'a>,
    /// The kinds of proposition that were looked for.
    pub(crate) kinds: &'a [Kind],
    /// The files that only this command writes.
    pub(crate) files: Vec<StagedFile>,
    /// The stages whose results were those of an earlier run.
    pub(crate) reused: Vec<String>,
}

impl RunOutput<'_> {
    /// Writes every file, then puts them in their places, and `run.json` last.
    pub(crate) fn commit(
        self,
        mut inputs: Inputs<'_>,
        clock: Stopwatch,
        observer: &Recorder<'_>,
    ) -> Result<Summary, RunError> {
        let Self { project, proposer, findings, kinds, mut files, reused } = self;
        observer.begin("writing", 0);
        let counts = Counts::of(&findings, kinds);
        let documents = &findings.lexicon.documents;
        for Document { name, bytes } in documents {
            let path = project.out.join(original_path(name));
            files.push(StagedFile::write(&path, |out| out.write_all(bytes))?);
        }
        files.extend(clock.time("write", || run_folder::stage(project, findings, &counts))?);
        inputs.protect(files.iter().map(StagedFile::path))?;
        let outputs = checksums(&files, &project.out)?;
        let edited = places_for_edited_tables(&project.out, observer);
        let summary = Summary {
            version: env!("CARGO_PKG_VERSION"),
            format_version: FOLDER_VERSION,
            command: proposer,
            settings: project.clone(),
            writing_system: inputs.writing.clone(),
            inputs: inputs.read.clone(),
            outputs,
            originals: documents.iter().map(|document| document.name.clone()).collect(),
            counts,
            model_reused: reused.iter().any(|stage| stage == "model"),
            reused,
            warnings: observer.warnings(),
            seconds: clock.seconds(),
        };
        files.push(StagedFile::json(&project.out.join(SUMMARY), &summary)?);
        // These files of an earlier run would no longer match `lexemes.tsv`.
        let mut stale = Vec::from([VECTORS, CANDIDATES].map(|name| project.out.join(name)));
        stale.retain(|path| path.exists() && files.iter().all(|file| file.path() != path));
        inputs.protect(&stale)?;
        // The propositions go first, since even an older `run.json` has their checksum.
        files.sort_by_key(|file| !file.path().ends_with(PROPOSITIONS));
        StagedFile::commit_after(files, || {
            for (table, kept) in &edited {
                system::rename(table, kept).map_err(|error| OutputError::new(table, error))?;
            }
            for path in &stale {
                fs::remove_file(path).map_err(|error| OutputError::new(path, error))?;
            }
            Ok(())
        })?;
        observer.end();
        Ok(summary)
    }
}

/// The checksum of each file, by its path in the folder, with `/` on every system.
fn checksums(files: &[StagedFile], folder: &Path) -> Result<BTreeMap<String, String>, OutputError> {
    let checksum = |file: &StagedFile| {
        let parts =
            file.path().strip_prefix(folder).ok()?.iter().map(|part| part.to_string_lossy());
        let name = parts.collect::<Vec<_>>().join("/");
        // The model and the cache have checksums of their own, and are not always written.
        let is_listed =
            ![MODEL, RECEIPT].contains(&&*name) && !file.path().starts_with(folder.join(CACHE));
        is_listed.then(|| Ok((name, file.checksum()?)))
    };
    files.par_iter().filter_map(checksum).collect()
}

/// The edited tables that earlier runs have set aside in a folder, the last to be changed first.
pub(crate) fn earlier_tables(folder: &Path) -> Vec<PathBuf> {
    let start = Path::new(PROPOSITIONS).with_extension(SET_ASIDE);
    let mut tables = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(&*start.to_string_lossy()) {
            tables.push((entry.metadata().and_then(|file| file.modified()).ok(), entry.path()));
        }
    }
    tables.sort();
    tables.into_iter().rev().map(|(_, path)| path).collect()
}

/// Each edited table, and the name under which it is to be kept: no run overwrites a person's decisions.
fn places_for_edited_tables(folder: &Path, observer: &dyn Observer) -> Vec<(PathBuf, PathBuf)> {
    let mut places = Vec::new();
    for path in RunRecord::read(folder).unwrap_or_default().edited_tables(folder) {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let mut names =
            (1..).map(|number| path.with_extension(format!("{SET_ASIDE}{number}.{extension}")));
        let kept = names.find(|name| !name.exists()).unwrap_or_default();
        observer.warn(&format!(
            "{} had been edited, and is kept as {}",
            path.display(),
            kept.display()
        ));
        places.push((path, kept));
    }
    places
}
