//! The stages of the main job, in order.

use std::collections::BTreeMap;

use super::folder::{self, Results};
use super::inputs::Inputs;
use super::summary::{Counts, FOLDER_VERSION, Stopwatch, Summary};
use super::{Project, RunError, model};
use crate::Observer;
use crate::cluster::cluster;
use crate::corpus::Corpus;
use crate::embedding::LexemeEmbeddings;
use crate::formats::embeddings;
use crate::lexicon::{Kind, Lexicon, Links, Proposition};
use crate::observer::Recorder;
use crate::propose::{Bridge, Material, Propagation, PseudoSynonyms};
use crate::text::{InputError, StagedFile};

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
    let mut clock = Stopwatch::default();
    let mut inputs = Inputs::new(project, observer)?;
    let lexicon = clock.time("read", || inputs.lexicon())?;
    let corpus = clock.time("read", || match (&project.embeddings, &project.corpus[..]) {
        (Some(_), []) => Ok(Corpus::default()),
        _ => inputs.corpus(),
    })?;
    inputs.protect(folder::paths(project))?;

    let (embeddings, staged) =
        embed(project, &lexicon, &corpus, &mut inputs, &mut clock, observer)?;
    observer.begin("clustering", 0);
    let clusters = clock
        .time("cluster", || cluster(embeddings.unit.view(), &project.clustering, project.seed));
    let links = Links::of(&lexicon);
    let material =
        Material { lexicon: &lexicon, links: &links, embeddings: &embeddings, clusters: &clusters };
    observer.begin("proposing", 0);
    let propositions = propose(project, material, &mut clock);

    observer.begin("writing", 0);
    let counts = count(project, material, &corpus, &propositions);
    let results =
        Results { material, corpus: &corpus, propositions: &propositions, counts: &counts };
    let files = clock.time("write", || folder::stage(project, &results))?;
    let summary = Summary {
        version: env!("CARGO_PKG_VERSION"),
        format_version: FOLDER_VERSION,
        settings: project.clone(),
        inputs: inputs.read,
        counts,
        model_reused: project.embeddings.is_none() && staged.is_empty(),
        warnings: observer.warnings(),
        seconds: clock.0,
    };
    folder::commit(project, staged.into_iter().chain(files), &summary)?;
    observer.end();
    Ok(Run { propositions, summary })
}

/// The vector of each lexeme, and the files of the model if one was trained for them.
fn embed(
    project: &Project,
    lexicon: &Lexicon,
    corpus: &Corpus,
    inputs: &mut Inputs<'_>,
    clock: &mut Stopwatch,
    observer: &dyn Observer,
) -> Result<(LexemeEmbeddings, Vec<StagedFile>), RunError> {
    let Some(path) = &project.embeddings else {
        let (model, staged) =
            clock.time("train", || model::train_or_reuse(project, corpus, observer))?;
        return Ok((
            clock.time("embed", || LexemeEmbeddings::new(lexicon, corpus, &model)),
            staged,
        ));
    };
    observer.begin("loading the model", 0);
    clock.0.insert("train".to_owned(), 0.0);
    let (model, input) = clock.time("read", || embeddings::read(path, observer))?;
    inputs.read.push(input);
    inputs.protect(folder::paths(project))?;
    let embeddings = clock.time("embed", || LexemeEmbeddings::new(lexicon, corpus, &model));
    let missing = (0..lexicon.len()).filter(|&id| !embeddings.has_vector(id)).count();
    if let Some(id) = embeddings.norms.iter().position(|norm| !norm.is_finite()) {
        let cause =
            format!("the vector of `{}` is not finite; the model is damaged", lexicon[id].lemma);
        return Err(InputError::new(path, cause).into());
    } else if missing > 0 {
        observer.warn(&format!(
            "{}: no vector for {missing} of {} lexemes; a fastText .bin has one for any word",
            path.display(),
            lexicon.len()
        ));
    }
    Ok((embeddings, Vec::new()))
}

fn propose(project: &Project, material: Material<'_>, clock: &mut Stopwatch) -> Vec<Proposition> {
    let wanted = |kind| project.kinds.contains(&kind);
    let mut propositions = Vec::new();
    let synonyms = clock.time("neighbours", || PseudoSynonyms::find(material, project.neighbours));
    if wanted(Kind::PseudoSynonym) {
        propositions.extend(clock.time("neighbours", || synonyms.propositions()));
    }
    let bridges: Vec<Vec<Bridge>> =
        (0..material.lexicon.len()).map(|id| synonyms.bridge(id).into_iter().collect()).collect();
    for kind in [Kind::Valency, Kind::Headword].into_iter().filter(|&kind| wanted(kind)) {
        let propagation = Propagation::new(kind, material.lexicon, material.links, &bridges);
        propositions.extend(clock.time("propagate", || propagation.propositions()));
    }
    Proposition::sort(&mut propositions);
    propositions
}

fn count(
    project: &Project,
    material: Material<'_>,
    corpus: &Corpus,
    propositions: &[Proposition],
) -> Counts {
    let mut lexemes_by_basis = BTreeMap::new();
    for basis in &material.embeddings.bases {
        *lexemes_by_basis.entry(basis.name().to_owned()).or_default() += 1;
    }
    let of_kind = |&kind: &Kind| (kind, propositions.iter().filter(|p| p.kind == kind).count());
    Counts {
        lexemes: material.lexicon.len(),
        links: material.links.iter().count(),
        texts: corpus.text_count(),
        words: corpus.len(),
        tagged_words: corpus.tagged_len(),
        clusters: material.clusters.iter().flatten().max().map_or(0, |last| last + 1),
        lexemes_by_basis,
        propositions: project.kinds.iter().map(of_kind).collect(),
    }
}
