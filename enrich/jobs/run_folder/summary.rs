//! What `run.json` says.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use serde::Serialize;

use crate::Project;
use crate::formats::Input;
use crate::lexicon::{Kind, Links, Proposer};
use crate::report::Findings;
use crate::text::WritingSystem;

/// The version of the run folder's layout.
pub(crate) const FOLDER_VERSION: u32 = 1;

/// What a run read, found and spent.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub(crate) version: &'static str,
    pub(crate) format_version: u32,
    pub(crate) command: Proposer,
    pub(crate) settings: Project,
    #[serde(skip_serializing_if = "WritingSystem::is_default")]
    pub(crate) writing_system: WritingSystem,
    pub(crate) inputs: Vec<Input>,
    /// Checksums, by which a file that was edited or is of another run is recognised.
    pub(crate) outputs: BTreeMap<String, String>,
    /// The names of the Alexina and DELAF files that are kept in the run's folder.
    pub(crate) originals: Vec<String>,
    /// What was found.
    pub counts: Counts,
    /// Whether the model of an earlier run into the same folder was used again.
    pub model_reused: bool,
    /// The stages that an earlier run into the same folder had done: `model`, `variants` or `forms`.
    pub reused: Vec<String>,
    /// What was skipped or guessed.
    pub warnings: Vec<String>,
    /// The time of each stage, always including `train`. Forms are found while other stages run.
    pub seconds: BTreeMap<String, f64>,
}

/// The sizes of a run's inputs and results.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Lexemes in the lexicon.
    pub lexemes: usize,
    /// Links from a variant to its main entry.
    pub links: usize,
    /// Texts in the corpus.
    pub texts: usize,
    /// Running words in the corpus.
    pub words: usize,
    /// Running words that have a part of speech.
    pub tagged_words: usize,
    /// Clusters that have a lexeme.
    pub clusters: usize,
    /// Lexemes by what their vector rests on: `tagged`, `untagged`, `subwords` or `none`.
    pub lexemes_by_basis: BTreeMap<String, usize>,
    /// Propositions by kind.
    pub propositions: BTreeMap<Kind, usize>,
}

impl Counts {
    pub(crate) fn of(findings: &Findings<'_>, kinds: &[Kind]) -> Self {
        let Findings { lexicon, corpus, propositions, .. } = findings;
        let mut lexemes_by_basis = BTreeMap::new();
        (0..lexicon.len()).for_each(|id| {
            *lexemes_by_basis.entry(findings.basis(id).to_owned()).or_default() += 1
        });
        let of_kind = |&kind: &Kind| (kind, propositions.iter().filter(|p| p.kind == kind).count());
        Self {
            lexemes: lexicon.lexemes().iter().filter(|lexeme| !lexeme.is_candidate()).count(),
            links: Links::of(lexicon).iter().count(),
            texts: corpus.text_count(),
            words: corpus.len(),
            tagged_words: corpus.tagged_len(),
            clusters: (0..lexicon.len())
                .filter_map(|id| findings.cluster(id))
                .max()
                .map_or(0, |last| last + 1),
            lexemes_by_basis,
            propositions: kinds.iter().map(of_kind).collect(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Stopwatch(Mutex<BTreeMap<String, f64>>);

impl Stopwatch {
    pub(crate) fn time<T>(&self, stage: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        let mut seconds = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let total = seconds.entry(stage.to_owned()).or_default();
        *total = ((*total + start.elapsed().as_secs_f64()) * 1000.0).round() / 1000.0;
        result
    }

    /// The time of each stage, always including `train`.
    pub(crate) fn seconds(self) -> BTreeMap<String, f64> {
        let mut seconds = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        seconds.entry("train".to_owned()).or_default();
        seconds
    }
}
