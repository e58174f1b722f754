//! Writing a lexicon in another format.

use super::inputs::Inputs;
use super::{Project, RunError};
use crate::Observer;
use crate::formats::{Target, lexicon};
use crate::text::StagedFile;

/// Writes the project's lexicon, which may be a database, at `project.out`. Gives its size.
pub(crate) fn convert(
    project: &Project,
    target: Target,
    observer: &dyn Observer,
) -> Result<usize, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let lexicon = inputs.lexicon()?;
        let files = match target {
            Target::Tsv | Target::Xlsx => {
                vec![lexicon::stage_table(&lexicon, target, &project.out)?]
            }
            Target::Alexina => {
                let documents = crate::formats::alexina::write_back(
                    &lexicon,
                    inputs.reading(&project.columns),
                )?;
                lexicon::stage_documents(&documents, &project.out)?
            }
        };
        inputs.protect(files.iter().map(StagedFile::path))?;
        files.into_iter().try_for_each(StagedFile::commit)?;
        Ok(lexicon.len())
    })
}
