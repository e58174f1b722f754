//! `enrich evaluate coverage`: how much of a corpus each lexicon knows.

use std::path::Path;

use crate::evaluate::{self, LexiconCoverage};
use crate::jobs::inputs::Inputs;
use crate::{Observer, Project, RunError};

/// The coverage of each of the project's lexicons and, if there are several, of all together.
pub(crate) fn evaluate_coverage(
    project: &Project,
    gaps: usize,
    outputs: &[&Path],
    observer: &dyn Observer,
) -> Result<Vec<LexiconCoverage>, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let lexicons = inputs.each_lexicon()?;
        let corpus = inputs.corpus(&lexicons)?;
        inputs.protect(outputs)?;
        let each = project
            .lexicon
            .iter()
            .zip(lexicons.chunks(1))
            .map(|(path, lexicon)| (path.display().to_string(), lexicon));
        let together = (lexicons.len() > 1).then(|| ("all together".to_owned(), &lexicons[..]));
        Ok(each
            .chain(together)
            .map(|(name, lexicons)| evaluate::coverage(&name, lexicons, &corpus, gaps))
            .collect())
    })
}
