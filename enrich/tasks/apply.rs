//! `enrich apply`: from a run's folder to a lexicon, with no review.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::formats::OutputFormat;
use crate::inputs::Inputs;
use crate::lexicon::{Kind, Verdict};
use crate::propose::{self, Applied};
use crate::text::{InputError, StagedFile, same_file};
use crate::workbench::{self, LoadOptions};
use crate::{Observer, Project, RunError, run_folder};

pub(crate) struct Threshold<'a> {
    pub(crate) min_confidence: f64,
    /// The kinds to apply. An empty list means all.
    pub(crate) kinds: &'a [Kind],
}

/// Writes the lexicon of the folder `run` at `project.out`.
pub(crate) fn apply(
    run: &Path,
    threshold: &Threshold<'_>,
    options: LoadOptions<'_>,
    (project, target): (&Project, OutputFormat),
    observer: &dyn Observer,
) -> Result<Applied, RunError> {
    crate::limits::within("min-confidence", threshold.min_confidence, 0.0..=1.0)
        .map_err(RunError::Settings)?;
    project.execute(|| {
        let mut content = workbench::read_run(run, options, observer)?;
        let sheets = workbench::read_verdicts(run, options, observer)?;
        let rows = sheets.iter().flat_map(|sheet| &sheet.verdicts);
        let refused = rows.filter(|row| row.verdict == Verdict::Reject || row.correction.is_some());
        let refused: FxHashSet<&str> = refused.map(|row| &*row.id).collect();
        content.propositions.retain(|(_, proposition)| {
            proposition.confidence >= threshold.min_confidence
                && (threshold.kinds.is_empty() || threshold.kinds.contains(&proposition.kind))
                && !refused.contains(&*proposition.id())
        });
        let (lexicon, applied) = propose::apply(content.lexicon, content.propositions);

        let mut inputs = Inputs::new(project, observer)?;
        inputs.writing = lexicon.writing.clone();
        let files = target.stage(
            &lexicon,
            &project.out,
            project.language(&lexicon.writing),
            inputs.reading(),
        )?;
        inputs.protect(files.iter().map(StagedFile::path))?;
        if let Some(input) = run_folder::paths_in(run).find(|path| same_file(path, &project.out)) {
            return Err(InputError::would_be_replaced(&input).into());
        }
        StagedFile::commit_all(files)?;
        Ok(applied)
    })
}
