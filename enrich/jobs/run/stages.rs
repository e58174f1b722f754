//! The stages from reading to clustering, which runs and evaluations share.

use super::cache::{Cache, CachedStage};
use crate::corpus::Corpus;
use crate::embedding::cluster::cluster;
use crate::embedding::{LexemeEmbeddings, Model};
use crate::files::{InputError, StagedFile};
use crate::formats::embeddings;
use crate::jobs::inputs::Inputs;
use crate::jobs::run_folder::Stopwatch;
use crate::jobs::train;
use crate::lexicon::{Lexicon, Links};
use crate::propose::Material;
use crate::{Observer, Project, RunError};

pub(crate) struct Stages<'a> {
    pub(crate) project: &'a Project,
    pub(crate) observer: &'a dyn Observer,
    pub(crate) clock: Stopwatch,
    pub(crate) cache: Cache,
}

/// A lexicon placed in the space of a model.
pub(crate) struct Embedded<'a> {
    lexicon: &'a Lexicon,
    corpus: &'a Corpus,
    model: &'a Model,
    seed: u64,
    links: Links,
    embeddings: LexemeEmbeddings,
    clusters: Vec<Option<usize>>,
}

impl Embedded<'_> {
    pub(crate) fn material(&self) -> Material<'_> {
        let Self { lexicon, corpus, model, seed, links, embeddings, clusters } = self;
        Material { lexicon, corpus, model, seed: *seed, links, embeddings, clusters }
    }
}

impl<'a> Stages<'a> {
    pub(crate) fn new(project: &'a Project, observer: &'a dyn Observer) -> Self {
        Self { project, observer, clock: Stopwatch::default(), cache: Cache::default() }
    }

    /// Reads the lexicon and the corpus. The corpus is optional if a model is given.
    pub(crate) fn read(&mut self, inputs: &mut Inputs<'_>) -> Result<(Lexicon, Corpus), RunError> {
        let Project { embeddings, corpus, .. } = self.project;
        self.clock.time("read", || {
            let lexicon = inputs.lexicon()?;
            let needs_no_corpus = embeddings.is_some() && corpus.is_empty();
            let corpus =
                if needs_no_corpus { Corpus::default() } else { inputs.corpus([&lexicon])? };
            Ok((lexicon, corpus))
        })
    }

    /// The model, and its files if it was trained just now.
    pub(crate) fn model(
        &mut self,
        corpus: &Corpus,
        inputs: &mut Inputs<'_>,
    ) -> Result<(Model, Vec<StagedFile>), RunError> {
        let Self { project, observer, clock, .. } = self;
        let Some(path) = &project.embeddings else {
            return clock.time("train", || train::train_or_reuse(project, corpus, *observer));
        };
        observer.begin("loading the model", 0);
        let (model, input) = clock.time("read", || embeddings::read(path, *observer))?;
        inputs.read.push(input);
        Ok((model.keyed_by(&inputs.writing), Vec::new()))
    }

    pub(crate) fn embed<'b>(
        &mut self,
        lexicon: &'b Lexicon,
        corpus: &'b Corpus,
        model: &'b Model,
    ) -> Result<Embedded<'b>, InputError> {
        let Self { project, observer, clock, cache } = self;
        observer.begin("clustering", 0);
        let embeddings = clock.time("embed", || LexemeEmbeddings::new(lexicon, corpus, model));
        let path = project.embeddings.as_ref().unwrap_or(&project.out);
        if let Some(id) = embeddings.norms.iter().position(|norm| !norm.is_finite()) {
            let cause = format!(
                "the vector of `{}` is not finite; the model is damaged",
                lexicon[id].lemma
            );
            return Err(InputError::new(path, cause));
        }
        if let missing @ 1.. = (0..lexicon.len()).filter(|&id| !embeddings.has_vector(id)).count() {
            observer.warn(&format!(
                "{}: no vector for {missing} of {} lexemes; a fastText .bin has one for any word",
                path.display(),
                lexicon.len()
            ));
        }
        let work = || cluster(embeddings.unit.view(), &project.clustering, project.seed);
        let clusters = clock
            .time("cluster", || cache.reuse_or(CachedStage::Clusters, lexicon, *observer, work));
        Ok(Embedded {
            lexicon,
            corpus,
            model,
            seed: project.seed,
            links: Links::of(lexicon),
            embeddings,
            clusters,
        })
    }
}
