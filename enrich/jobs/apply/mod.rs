//! `enrich apply`: from a run's folder to a lexicon, with no workbench.

mod verdicts;

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;

use self::verdicts::TableVerdict;
use super::inputs::Inputs;
use super::load::{self, LoadOptions};
use super::run_folder;
use crate::files::{InputError, StagedFile, same_file};
use crate::formats::OutputFormat;
use crate::lexicon::{Kind, Lexicon, Proposition, Verdict};
use crate::propose::{self, Applied};
use crate::{Observer, Project, RunError};

/// Which of the propositions that nobody has decided are applied.
pub(crate) struct Threshold<'a> {
    pub(crate) min_confidence: f64,
    /// The kinds to apply. An empty list means all.
    pub(crate) kinds: &'a [Kind],
    /// Whether a confidence that only ranks may reach the threshold.
    pub(crate) takes_uncalibrated: bool,
}

impl Threshold<'_> {
    fn is_reached_by(&self, proposition: &Proposition) -> bool {
        proposition.confidence >= self.min_confidence
            && (self.kinds.is_empty() || self.kinds.contains(&proposition.kind))
    }
}

/// What became of a run's propositions.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) accepted: usize,
    pub(crate) rejected: usize,
    pub(crate) automatic: Applied,
    /// By kind: how many were left out since their confidence, high as it is, only ranks.
    pub(crate) left_uncalibrated: BTreeMap<Kind, usize>,
}

/// Writes the lexicon of the folder `run` at `project.out`.
pub(crate) fn apply(
    run: &Path,
    threshold: &Threshold<'_>,
    options: LoadOptions<'_>,
    (project, target): (&Project, OutputFormat),
    observer: &dyn Observer,
) -> Result<Outcome, RunError> {
    crate::files::limits::within("min-confidence", threshold.min_confidence, 0.0..=1.0)
        .map_err(RunError::Settings)?;
    project.execute(|| {
        let content = load::read_run(run, options, observer)?;
        let (mut lexicon, mut outcome) = (content.lexicon, Outcome::default());
        let decisions = verdicts::read(run, &lexicon, &content.propositions, observer)?;
        for decision in decisions.values() {
            if decision.row.verdict == Verdict::Accept {
                propose::accept(&mut lexicon, &decision.acceptance())
                    .map_err(|cause| decision.error(cause))?;
                outcome.accepted += 1;
            } else {
                outcome.rejected += 1;
            }
        }

        let settled = settled_words(&decisions, &lexicon);
        let (mut confident, mut overruled) = (Vec::new(), 0);
        for (lexeme, proposition) in content.propositions {
            if !threshold.is_reached_by(&proposition) || decisions.contains_key(&proposition.id()) {
                continue;
            }
            if word_of(&proposition, &lexicon).is_some_and(|word| settled.contains(&word)) {
                overruled += 1;
            } else if proposition.is_calibrated() || threshold.takes_uncalibrated {
                confident.push((lexeme, proposition));
            } else {
                *outcome.left_uncalibrated.entry(proposition.kind).or_default() += 1;
            }
        }
        (lexicon, outcome.automatic) = propose::apply(lexicon, confident);
        outcome.automatic.overruled += overruled;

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
        Ok(outcome)
    })
}

/// The words of the corpus that a person has given a lexeme, or has found to be no words.
fn settled_words(
    decisions: &BTreeMap<String, TableVerdict>,
    lexicon: &Lexicon,
) -> FxHashSet<String> {
    let mut words = FxHashSet::default();
    for TableVerdict { row, proposition, .. } in decisions.values() {
        if row.is_non_word || (row.verdict == Verdict::Accept && row.correction.is_none()) {
            words.extend(word_of(proposition, lexicon));
        }
    }
    words
}

/// The key of the word of the corpus that a proposition asks about, if there is one.
fn word_of(
    Proposition { kind, lemma, target, .. }: &Proposition,
    lexicon: &Lexicon,
) -> Option<String> {
    kind.corpus_word(lemma, target).map(|word| lexicon.writing.key(word))
}
