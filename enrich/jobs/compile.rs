//! Compiling an Alexina folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::files::{Encoding, InputError, OutputError, StagedFile, TextFile, same_file};
use crate::formats::lexicon::alexina::{AlexinaFolder, Compiled, Diagnostics, Style, Templates};
use crate::text::WritingSystem;
use crate::{Observer, RunError};

#[derive(Debug, Default)]
pub(crate) struct Compilation {
    pub(crate) source: PathBuf,
    /// Where to find the descriptions that the source lacks.
    pub(crate) descriptions: Option<PathBuf>,
    pub(crate) encoding: Option<Encoding>,
    /// The folder to write, or `None` to check only.
    pub(crate) out: Option<PathBuf>,
    pub(crate) elex: bool,
    pub(crate) mlex: bool,
    pub(crate) latin1: bool,
    pub(crate) expand_macros: bool,
    pub(crate) parser: Option<String>,
    pub(crate) writing: Option<WritingSystem>,
}

/// The counts and errors of a compilation. If there are errors, nothing was written.
#[derive(Debug, Default)]
pub(crate) struct CompileOutcome {
    pub(crate) lists: usize,
    pub(crate) entries: usize,
    pub(crate) lines: usize,
    pub(crate) errors: Vec<InputError>,
}

pub(crate) fn compile(
    job: &Compilation,
    observer: &dyn Observer,
) -> Result<CompileOutcome, RunError> {
    let folder = AlexinaFolder::open(&job.source, job.descriptions.as_deref(), job.encoding)?;
    let text = |name| folder.file(name).map(|file| folder.quietly(file)).transpose();
    let no_templates =
        || InputError::new(&job.source, "there is no `templates` file to expand macros by");
    let templates =
        job.expand_macros.then(|| text("templates")?.ok_or_else(no_templates)).transpose()?;
    let unknown_words = text("uw")?;
    folder.with_volumes(observer, |volumes, mut diagnostics| {
        let templates =
            templates.map(|text| Templates::parse(&text, job.parser.as_deref(), &mut diagnostics));
        let compiled = Compiled::all(
            volumes,
            Style {
                latin1: job.latin1,
                templates: templates.as_ref(),
                writing: job.writing.as_ref(),
            },
            &mut diagnostics,
        );
        let Diagnostics { mut errors, warnings } = diagnostics;
        warnings.iter().for_each(|warning| observer.warn(&warning.to_string()));
        errors.sort_by(|a, b| (a.path(), a.line()).cmp(&(b.path(), b.line())));
        let mut outcome = CompileOutcome {
            lists: compiled.len(),
            entries: compiled.iter().map(Compiled::entries).sum(),
            lines: 0,
            errors,
        };
        if let Some(out) = job.out.as_ref().filter(|_| outcome.errors.is_empty()) {
            let (files, lines) = stage(job, out, &folder, &compiled, unknown_words.as_ref())?;
            // An earlier compilation into the source's own folder is a result, not an input.
            let mut inputs = folder.files.iter().filter(|file| {
                !crate::formats::lexicon::alexina::extensional::has_extension(&file.extension())
            });
            if let Some(input) =
                inputs.find(|input| files.iter().any(|file| same_file(file.path(), &input.path)))
            {
                return Err(InputError::would_be_replaced(&input.path).into());
            }
            StagedFile::commit_all(files)?;
            outcome.lines = lines;
        }
        Ok(outcome)
    })
}

/// Stages the compiled files. Also returns the total number of lines in the `.lex` files.
fn stage(
    job: &Compilation,
    out: &Path,
    folder: &AlexinaFolder,
    compiled: &[Compiled<'_>],
    unknown_words: Option<&TextFile>,
) -> Result<(Vec<StagedFile>, usize), OutputError> {
    let lines = AtomicUsize::new(0);
    let write = |list: &[Compiled<'_>]| {
        StagedFile::write(&out.join(format!("{}.lex", list[0].volume.texts.name)), |file| {
            lines.fetch_add(Compiled::write_lex(file, list)?, Ordering::Relaxed);
            Ok(())
        })
    };
    let mut files =
        compiled.par_chunks(1).with_max_len(1).map(write).collect::<Result<Vec<_>, _>>()?;
    if let Some(listed) = folder.file("uw") {
        files.push(StagedFile::write(&out.join("uw.lex"), |file| file.write_all(&listed.bytes))?);
    }
    if job.elex {
        files.push(StagedFile::write(&out.join("lexicon.elex"), |file| {
            Compiled::write_lex(file, compiled).map(drop)
        })?);
    }
    if job.mlex {
        files.push(StagedFile::write(&out.join("lexicon.mlex"), |file| {
            Compiled::write_mlex(file, compiled, unknown_words)
        })?);
    }
    Ok((files, lines.into_inner()))
}
