//! Writing a lexicon in another format.

use std::path::PathBuf;

use super::inputs::Inputs;
use crate::files::{InputError, StagedFile, files_under};
use crate::formats::OutputFormat;
use crate::formats::lexicon::lexicon_table::Stamp;
use crate::formats::lexicon::stage_remarks;
use crate::lexicon::Lexicon;
use crate::{Observer, Project, RunError};

pub(crate) struct Converted {
    pub(crate) lexicon: Lexicon,
    /// The file that lists the lines that gave no fact, if there are any.
    pub(crate) skipped: Option<PathBuf>,
}

/// Writes the project's lexicon, which may be a database, at `project.out`. With a `stamp`, the
/// rows of a table get their identities.
pub(crate) fn convert(
    project: &Project,
    target: OutputFormat,
    stamp: Option<Stamp>,
    observer: &dyn Observer,
) -> Result<Converted, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let mut lexicon = inputs.lexicon()?;
        if let Some(stamp) = stamp.filter(|_| target.is_table()) {
            stamp.mark(&mut lexicon);
        }
        let mut files = target.stage(
            &lexicon,
            &project.out,
            project.language(&lexicon.writing),
            inputs.reading(),
        )?;
        if target.writes_alexina(&lexicon) && project.out.is_dir() {
            refuse_strays(project, &files)?;
        }
        let name = format!("{}.skipped.tsv", project.out.file_stem().unwrap_or_default().display());
        let skipped = (!lexicon.skipped.is_empty()).then(|| project.out.with_file_name(name));
        files.extend(
            skipped.as_ref().map(|path| stage_remarks(&lexicon.skipped, path)).transpose()?,
        );
        inputs.protect(files.iter().map(StagedFile::path))?;
        StagedFile::commit_all(files)?;
        Ok(Converted { lexicon, skipped })
    })
}

/// Fails if the folder has Alexina files that are not being written, since they would be compiled
/// with the new ones.
fn refuse_strays(project: &Project, files: &[StagedFile]) -> Result<(), InputError> {
    let is_stray = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_alexina =
            name.ends_with(".ilex") || name.ends_with(".mf") || name.starts_with("morpho.");
        is_alexina
            && path.parent() == Some(&project.out)
            && files.iter().all(|file| file.path() != path)
    };
    match files_under(std::slice::from_ref(&project.out), None)?.into_iter().find(is_stray) {
        Some(path) => Err(InputError::new(
            &path,
            "is not part of this lexicon, and would be compiled with it; remove it, or give another --out",
        )),
        None => Ok(()),
    }
}
