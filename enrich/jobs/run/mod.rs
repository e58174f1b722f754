//! The main job, `enrich run`, from a project to a run's folder.

mod cache;
mod proposing;
mod stages;

use self::cache::Cache;
pub(crate) use self::proposing::Proposed;
pub(crate) use self::stages::Stages;
use super::inputs::Inputs;
use super::output::RunOutput;
use super::run_folder::{self, Summary};
use crate::files::observer::Recorder;
use crate::lexicon::{Proposer, Proposition};
use crate::report::{Findings, Space};
use crate::{Observer, Project, RunError};

/// A finished run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// The rows of `propositions.tsv`.
    pub propositions: Vec<Proposition>,
    /// The content of `run.json`.
    pub summary: Summary,
}

/// Runs the main job, and writes its folder at `project.out`.
pub fn run(project: &Project, observer: &dyn Observer) -> Result<Run, RunError> {
    project.execute(|| run_stages(project, &Recorder::new(observer)))
}

fn run_stages(project: &Project, observer: &Recorder<'_>) -> Result<Run, RunError> {
    let mut stages = Stages::new(project, observer);
    let mut inputs = Inputs::new(project, observer)?;
    let (lexicon, corpus) = stages.read(&mut inputs)?;
    inputs.protect(run_folder::paths(project))?;
    let (model, model_files) = stages.model(&corpus, &mut inputs)?;
    stages.cache = Cache::of_run(project, &inputs, &lexicon, &corpus);
    let embedded = stages.embed(&lexicon, &corpus, &model)?;
    let material = embedded.material();
    let Proposed { propositions, changes, .. } = stages.propose(material, &inputs, &project.kinds);
    let space = Some(Space { embeddings: material.embeddings, clusters: material.clusters });
    let findings =
        Findings { space, changes: &changes, ..Findings::new(&lexicon, &corpus, &propositions) };
    let (mut files, mut reused) = stages.cache.close();
    if project.embeddings.is_none() && model_files.is_empty() {
        reused.insert(0, "model".to_owned());
    }
    files.extend(model_files);
    let output = RunOutput {
        project,
        proposer: Proposer::Run,
        findings,
        kinds: &project.kinds,
        files,
        reused,
    };
    let summary = output.commit(inputs, stages.clock, observer)?;
    Ok(Run { propositions, summary })
}
