//! The main job.

use std::collections::BTreeMap;

use super::folder::{self, Results};
use super::inputs::Inputs;
use super::stages::{Proposed, Stages};
use super::summary::{Counts, FOLDER_VERSION, Summary};
use super::{Project, RunError};
use crate::Observer;
use crate::formats::lexicon::stage_documents;
use crate::lexicon::{Kind, Proposition};
use crate::observer::Recorder;
use crate::propose::Material;
use crate::text::StagedFile;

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
    inputs.protect(folder::paths(project))?;
    let (model, model_files) = stages.model(&corpus, &mut inputs)?;
    let embedded = stages.embed(&lexicon, &corpus, &model)?;
    let material = embedded.material();
    let Proposed { propositions, changes, .. } = stages.propose(material, &project.kinds);

    observer.begin("writing", 0);
    let counts = count(project, material, &propositions);
    let results =
        Results { material, propositions: &propositions, changes: &changes, counts: &counts };
    let files = stages.clock.time("write", || folder::stage(project, &results))?;
    let originals = stage_documents(&lexicon.documents, &project.out.join(folder::ORIGINALS))?;
    inputs.protect(originals.iter().map(StagedFile::path))?;
    let outputs = folder::checksums(&files)?;
    folder::set_edited_tables_aside(&project.out, observer)?;
    let summary = Summary {
        version: env!("CARGO_PKG_VERSION"),
        format_version: FOLDER_VERSION,
        settings: project.clone(),
        inputs: inputs.read,
        outputs,
        originals: lexicon.documents.iter().map(|document| document.name.clone()).collect(),
        counts,
        model_reused: project.embeddings.is_none() && model_files.is_empty(),
        warnings: observer.warnings(),
        seconds: stages.clock.0,
    };
    folder::commit(project, model_files.into_iter().chain(originals).chain(files), &summary)?;
    observer.end();
    Ok(Run { propositions, summary })
}

fn count(project: &Project, material: Material<'_>, propositions: &[Proposition]) -> Counts {
    let mut lexemes_by_basis = BTreeMap::new();
    for basis in &material.embeddings.bases {
        *lexemes_by_basis.entry(basis.name().to_owned()).or_default() += 1;
    }
    let of_kind = |&kind: &Kind| (kind, propositions.iter().filter(|p| p.kind == kind).count());
    Counts {
        lexemes: material.lexicon.len(),
        links: material.links.iter().count(),
        texts: material.corpus.text_count(),
        words: material.corpus.len(),
        tagged_words: material.corpus.tagged_len(),
        clusters: material.clusters.iter().flatten().max().map_or(0, |last| last + 1),
        lexemes_by_basis,
        propositions: project.kinds.iter().map(of_kind).collect(),
    }
}
