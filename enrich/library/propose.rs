//! Making propositions from values in memory, and applying some of them.

use crate::jobs::inputs::Inputs;
use crate::jobs::run::Stages;
use crate::jobs::train;
use crate::{Corpus, Lexicon, Observer, Project, Proposition, RunError};

/// A proposition is about a lexeme that the lexicon lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the lexicon has no {upos} `{lemma}`")]
#[non_exhaustive]
pub struct UnknownLexeme {
    /// The lemma that the proposition names.
    pub lemma: String,
    /// Its part of speech.
    pub upos: String,
}

/// Makes the propositions that [`run`](crate::run) would, and writes no file.
///
/// They are sorted by kind, and then by falling confidence. Of the `settings`, the kinds, the seed,
/// the threads, the embeddings and those of training and clustering count; its lexicon, corpus and
/// folder do not. The `corpus` must have been read with a lexicon of the same writing system.
pub fn propose(
    lexicon: &Lexicon,
    corpus: &Corpus,
    settings: &Project,
    observer: &dyn Observer,
) -> Result<Vec<Proposition>, RunError> {
    let project = &for_values(settings, lexicon, Some(corpus))?;
    project.execute(|| {
        if lexicon.is_empty() {
            return Ok(Vec::new());
        }
        let (mut stages, mut inputs) =
            (Stages::new(project, observer), Inputs::new(project, observer)?);
        inputs.writing = lexicon.writing.clone();
        let model = match project.embeddings {
            Some(_) => stages.model(corpus, &mut inputs)?.0,
            None => train::train_in_memory(project, corpus, observer)?,
        };
        let embedded = stages.embed(lexicon, corpus, &model)?;
        let proposed = stages.propose(embedded.material(), &inputs, &project.kinds);
        observer.end();
        Ok(proposed.propositions)
    })
}

/// The settings for work on a lexicon and a corpus that have been read already.
pub(super) fn for_values(
    settings: &Project,
    lexicon: &Lexicon,
    corpus: Option<&Corpus>,
) -> Result<Project, RunError> {
    if corpus.is_some_and(|corpus| !corpus.is_empty() && *corpus.writing() != lexicon.writing) {
        let cause = "the corpus was read with another writing system; read it with this lexicon";
        return Err(RunError::Settings(cause.to_owned()));
    }
    let mut project = settings.clone();
    project.lexicon.clear();
    project.corpus.clear();
    Ok(project)
}

impl Lexicon {
    /// Adds propositions as facts with the status [`Automatic`](crate::Status::Automatic), as
    /// `enrich apply` does, and gives how many were applied.
    ///
    /// All that are given are applied. To choose by a threshold as that command does, keep only
    /// those that are [calibrated](Proposition::is_calibrated).
    ///
    /// A lexeme gets one main entry and one headword at most: the likeliest, and only if it has no
    /// validated one. On an error the lexicon is unchanged.
    pub fn apply(
        &mut self,
        propositions: impl IntoIterator<Item = Proposition>,
    ) -> Result<usize, UnknownLexeme> {
        let mut placed = Vec::new();
        for proposition in propositions {
            let Some(id) = self.find(&proposition.lemma, &proposition.upos) else {
                return Err(UnknownLexeme { lemma: proposition.lemma, upos: proposition.upos });
            };
            placed.push((id, proposition));
        }
        let (lexicon, applied) = crate::propose::apply(std::mem::take(self), placed);
        *self = lexicon;
        Ok(applied.kinds.values().map(|(count, _)| count).sum())
    }
}
