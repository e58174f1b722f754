//! The stages between reading and writing, which runs and evaluations share.

use rayon::prelude::*;

use super::cache::Cache;
use super::inputs::Inputs;
use super::summary::Stopwatch;
use super::{Project, RunError, model};
use crate::Observer;
use crate::acquire::valency::Valencies;
use crate::acquire::{self, Notation, Tagged, Uses, Vocabulary};
use crate::cluster::cluster;
use crate::corpus::Corpus;
use crate::embedding::{LexemeEmbeddings, Model};
use crate::formats::embeddings;
use crate::lexicon::{Field, Kind, Lexicon, Links, Proposition, StoredProposition};
use crate::propose::{
    self, Bridge, Material, Propagation, PseudoSynonyms, SpellingChange, Variants,
};
use crate::spelling::Orthography;
use crate::text::{InputError, StagedFile};

pub(super) struct Stages<'a> {
    pub(super) project: &'a Project,
    pub(super) observer: &'a dyn Observer,
    pub(super) clock: Stopwatch,
    pub(super) cache: Cache,
}

/// A lexicon placed in the space of a model.
pub(super) struct Embedded<'a> {
    lexicon: &'a Lexicon,
    corpus: &'a Corpus,
    model: &'a Model,
    seed: u64,
    links: Links,
    embeddings: LexemeEmbeddings,
    clusters: Vec<Option<usize>>,
}

impl Embedded<'_> {
    pub(super) fn material(&self) -> Material<'_> {
        let Self { lexicon, corpus, model, seed, links, embeddings, clusters } = self;
        Material { lexicon, corpus, model, seed: *seed, links, embeddings, clusters }
    }
}

#[derive(Default)]
pub(super) struct Proposed {
    pub(super) propositions: Vec<Proposition>,
    pub(super) changes: Vec<SpellingChange>,
    /// An estimate of the links that the lexicon lacks, if it has enough to make one.
    pub(super) missing_links: Option<f64>,
}

impl<'a> Stages<'a> {
    pub(super) fn new(project: &'a Project, observer: &'a dyn Observer) -> Self {
        Self { project, observer, clock: Stopwatch::default(), cache: Cache::default() }
    }

    /// With a model given, a corpus is optional.
    pub(super) fn read(&mut self, inputs: &mut Inputs<'_>) -> Result<(Lexicon, Corpus), RunError> {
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
    pub(super) fn model(
        &mut self,
        corpus: &Corpus,
        inputs: &mut Inputs<'_>,
    ) -> Result<(Model, Vec<StagedFile>), RunError> {
        let Self { project, observer, clock, .. } = self;
        let Some(path) = &project.embeddings else {
            return clock.time("train", || model::train_or_reuse(project, corpus, *observer));
        };
        observer.begin("loading the model", 0);
        let (model, input) = clock.time("read", || embeddings::read(path, *observer))?;
        inputs.read.push(input);
        Ok((model.keyed_by(&inputs.writing), Vec::new()))
    }

    pub(super) fn embed<'b>(
        &mut self,
        lexicon: &'b Lexicon,
        corpus: &'b Corpus,
        model: &'b Model,
    ) -> Result<Embedded<'b>, InputError> {
        let Self { project, observer, clock, .. } = self;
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
        let clusters = clock
            .time("cluster", || cluster(embeddings.unit.view(), &project.clustering, project.seed));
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

    /// Those of [`Self::propose`], for a caller that wants no other kind.
    pub(super) fn forms(&mut self, material: Material<'_>) -> Vec<Proposition> {
        let Material { lexicon, links, corpus, .. } = material;
        let orthography =
            self.clock.time("spelling", || Orthography::learn(lexicon, links, corpus));
        let mut forms =
            self.clock.time("forms", || propose::forms(material, &orthography, self.observer));
        finish(&mut forms, material);
        forms
    }

    /// A kind's propositions are the same whichever other kinds are asked for.
    pub(super) fn propose(
        &mut self,
        material: Material<'_>,
        inputs: &Inputs<'_>,
        kinds: &[Kind],
    ) -> Proposed {
        let Self { project, observer, clock, cache } = self;
        let Material { lexicon, links, corpus, .. } = material;
        let wanted = |kind| kinds.contains(&kind);
        let lexemes = || lexicon.lexemes().iter();
        let finds_headwords = wanted(Kind::Headword)
            && lexemes().any(|lexeme| lexeme.values(Field::Headword).next().is_some());
        let finds_valency = wanted(Kind::Valency)
            && lexemes()
                .any(|lexeme| lexeme.upos == "VERB" || lexeme.stated_valency().next().is_some());
        let needs_variants = wanted(Kind::Variant) || finds_headwords || finds_valency;
        // A treebank has verbs in forms that the lexicon lacks.
        let needs_forms = wanted(Kind::Form) || (finds_valency && corpus.has_trees());
        let mut forms = Vec::new();
        let mut proposed = Proposed::default();
        let mut bridges: Vec<Vec<Bridge>> = vec![Vec::new(); lexicon.len()];

        observer.begin("finding neighbours", 0);
        let synonyms =
            clock.time("neighbours", || PseudoSynonyms::find(material, project.neighbours));
        if wanted(Kind::PseudoSynonym) {
            proposed.propositions.extend(clock.time("neighbours", || synonyms.propositions()));
        }
        if needs_variants || needs_forms {
            let orthography = clock.time("spelling", || Orthography::learn(lexicon, links, corpus));
            if needs_variants {
                let find = || Variants::find(material, &orthography, None, *observer);
                let variants = clock
                    .time("variants", || cache.reuse_or(Kind::Variant, lexicon, *observer, find));
                variants.bridges().for_each(|(id, bridge)| bridges[id].push(bridge));
                proposed.missing_links =
                    variants.missing_per_link.map(|ratio| ratio * links.iter().count() as f64);
                if wanted(Kind::Variant) {
                    let (propositions, changes) =
                        clock.time("variants", || variants.explained(material, &orthography));
                    proposed.propositions.extend(propositions);
                    proposed.changes = changes;
                }
            }
            if needs_forms {
                let find = || {
                    let forms = propose::forms(material, &orthography, *observer);
                    Vec::from_iter(forms.into_iter().map(StoredProposition::from))
                };
                forms = clock.time("forms", || {
                    let stored = cache.reuse_or(Kind::Form, lexicon, *observer, find);
                    stored.into_par_iter().map(StoredProposition::restore).collect()
                });
                lexicon.verdicts.withhold(&mut forms);
            }
        }
        bridges
            .iter_mut()
            .enumerate()
            .for_each(|(id, bridges)| bridges.extend(synonyms.bridges(id)));
        let propagation = |kind| Propagation::new(kind, lexicon, links, &bridges);
        if finds_headwords {
            let headwords = clock.time("propagate", || propagation(Kind::Headword).propositions());
            proposed.propositions.extend(headwords);
        }
        if finds_valency {
            observer.begin("reading valency", 0);
            let Valencies { propositions, basis } = clock.time("valency", || {
                let notation = Notation::of(lexicon).unwrap_or(Notation::Labels);
                let Inputs { function_words, tagset, .. } = inputs;
                let (vocabulary, propagation) =
                    rayon::join(|| Vocabulary::new(lexicon, corpus), || propagation(Kind::Valency));
                let tagged = Tagged::new(&vocabulary, None);
                let uses = Uses::find(&tagged, function_words, tagset, &forms);
                acquire::valency(&uses, notation, &propagation, Some(material))
            });
            observer.inform(&basis);
            proposed.propositions.extend(propositions);
        }
        if wanted(Kind::Form) {
            proposed.propositions.extend(forms);
        }
        finish(&mut proposed.propositions, material);
        proposed
    }
}

/// Leaves out what has been decided, and puts the rest in order with their priorities.
fn finish(propositions: &mut Vec<Proposition>, Material { lexicon, corpus, .. }: Material<'_>) {
    lexicon.verdicts.withhold(propositions);
    Proposition::sort(propositions, &lexicon.writing);
    propose::prioritise(propositions, lexicon, corpus);
}
