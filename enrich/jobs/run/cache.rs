//! The results of the slow stages, kept in a run's folder for the next run.
//!
//! Each is stored with a checksum of all that it depends on, this program included. So what another
//! release or other inputs have made is never used, and the format need not last.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::Compression;
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

use crate::corpus::Corpus;
use crate::files::{Seal, StagedFile, checksum_file, hex};
use crate::formats::lexicon::lexicon_table::{ProposedColumns, write_tsv};
use crate::jobs::inputs::Inputs;
use crate::jobs::run_folder::CACHE;
use crate::lexicon::{Field, Kind, Lexicon, Proposition, StoredProposition};
use crate::{Observer, Project};

const SEAL: Seal = Seal { what: "cache", version: 1, command: "enrich run" };

/// A stage whose result is kept. The trained model has files of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CachedStage {
    Clusters,
    Variants,
    Forms,
    Valency,
}

impl CachedStage {
    fn name(self) -> &'static str {
        match self {
            Self::Clusters => "clusters",
            Self::Variants => "variants",
            Self::Forms => "forms",
            Self::Valency => "valency",
        }
    }

    fn depends_on_verdicts(self, kind: Kind) -> bool {
        match self {
            Self::Clusters => false,
            Self::Variants => kind == Kind::Variant,
            Self::Forms => kind == Kind::Form,
            Self::Valency => true,
        }
    }
}

/// Propositions as the cache stores them. Each is converted only as it is written.
pub(super) struct CachedPropositions(pub(super) Vec<Proposition>);

impl Serialize for CachedPropositions {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.iter().map(StoredProposition::from))
    }
}

impl<'de> Deserialize<'de> for CachedPropositions {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let stored = Vec::<StoredProposition<'_>>::deserialize(input)?;
        Ok(Self(stored.into_par_iter().map(StoredProposition::restore).collect()))
    }
}

/// The cache of one run. The default value stores and reuses nothing.
#[derive(Default)]
pub(crate) struct Cache {
    /// The cache's folder, and a checksum of what all stages depend on, which each stage extends.
    place: Option<(PathBuf, Sha256)>,
    /// The settings that only valency depends on: the pseudo-synonyms of each lexeme, and the names of
    /// the texts that it quotes.
    valency_settings: (usize, Vec<String>),
    /// For each stage that has used the cache: the file to commit with the run, or `None` if its
    /// result was reused.
    stages: Mutex<BTreeMap<CachedStage, Option<StagedFile>>>,
}

impl Cache {
    /// The cache in a project's output folder. `inputs` must already have read all that the run
    /// needs.
    pub(crate) fn of_run(
        project: &Project,
        inputs: &Inputs<'_>,
        lexicon: &Lexicon,
        corpus: &Corpus,
    ) -> Self {
        let Ok(program) = std::env::current_exe().and_then(|path| checksum_file(&path)) else {
            return Self::default();
        };
        let Project { encoding, tiers, corpus_columns, training, clustering, seed, .. } = project;
        let mut checksum = Sha256::new();
        absorb(&mut checksum, &(program, inputs.writing.to_json(), &project.language));
        absorb(&mut checksum, &(encoding, tiers, corpus_columns, training, clustering, seed));
        for input in inputs.read.iter().filter(|input| input.role != "lexicon") {
            absorb(&mut checksum, &(&input.role, &input.format, &input.sha256));
        }
        // Valency, headwords and the user's columns are left out, since most stages do not depend
        // on them.
        for lexeme in lexicon.lexemes() {
            let facts = lexeme
                .facts
                .iter()
                .filter(|fact| matches!(fact.field, Field::Forms | Field::VariantOf));
            let facts = Vec::from_iter(facts.map(|fact| {
                (
                    fact.field,
                    &fact.value,
                    fact.provenance.status,
                    fact.provenance.sources.are_reviews(),
                )
            }));
            absorb(
                &mut checksum,
                &(&lexeme.lemma, &lexeme.upos, lexeme.word(), lexeme.holds(), facts),
            );
            // The corpus is read with the lexicon's labels.
            absorb(&mut checksum, &lexeme.residue.tag);
        }
        let texts = corpus.texts().map(|text| text.name().to_owned()).collect();
        Self {
            place: Some((project.out.join(CACHE), checksum)),
            valency_settings: (project.neighbours, texts),
            stages: Mutex::default(),
        }
    }

    /// What an earlier run has stored for a `stage`, if that still holds. If not, this does the
    /// `work` and keeps its result.
    pub(super) fn reuse_or<T: Serialize + DeserializeOwned>(
        &self,
        stage: CachedStage,
        lexicon: &Lexicon,
        observer: &dyn Observer,
        work: impl FnOnce() -> T,
    ) -> T {
        let Some((folder, checksum)) = &self.place else { return work() };
        let path = folder.join(format!("{}.bin", stage.name()));
        let key = self.key(checksum.clone(), stage, lexicon);
        if let Some(stored) = read(&path, &key, observer) {
            self.note(stage, None);
            return stored;
        }
        let result = work();
        let staged = StagedFile::write(&path, |out| {
            SEAL.write_with(out, Compression::none(), |content| {
                postcard::to_io(&(&key, &result), content).map(drop).map_err(std::io::Error::other)
            })
        });
        match staged {
            Ok(file) => self.note(stage, Some(file)),
            Err(error) => observer
                .warn(&format!("{error}; the next run will find the {} again", stage.name())),
        }
        result
    }

    /// The files to commit, and the names of the stages that were reused.
    pub(crate) fn close(self) -> (Vec<StagedFile>, Vec<String>) {
        let (mut files, mut reused) = (Vec::new(), Vec::new());
        for (stage, file) in self.stages.into_inner().unwrap_or_else(PoisonError::into_inner) {
            match file {
                Some(file) => files.push(file),
                None => reused.push(stage.name().to_owned()),
            }
        }
        (files, reused)
    }

    /// The key of one stage: the shared checksum, extended by what else the stage depends on.
    fn key(&self, mut checksum: Sha256, stage: CachedStage, lexicon: &Lexicon) -> String {
        absorb(&mut checksum, &stage.name());
        let verdicts = &lexicon.verdicts;
        for decided in [&verdicts.accepted, &verdicts.rejected] {
            let relevant = decided.iter().filter(|decided| stage.depends_on_verdicts(decided.kind));
            absorb(&mut checksum, &Vec::from_iter(relevant.map(Proposition::id)));
        }
        if stage.depends_on_verdicts(Kind::Form) {
            absorb(&mut checksum, &BTreeSet::from_iter(&verdicts.non_words));
        }
        if stage == CachedStage::Valency {
            let mut table = Vec::new();
            write_tsv(&mut table, lexicon, &ProposedColumns::default())
                .expect("memory can be written");
            checksum.update(table);
            absorb(&mut checksum, &self.valency_settings);
        }
        hex(&checksum.finalize())
    }

    fn note(&self, stage: CachedStage, file: Option<StagedFile>) {
        self.stages.lock().unwrap_or_else(PoisonError::into_inner).insert(stage, file);
    }
}

fn absorb(checksum: &mut Sha256, value: &impl Serialize) {
    checksum.update(postcard::to_stdvec(value).expect("these are plain values"));
}

fn read<T: DeserializeOwned>(path: &Path, key: &str, observer: &dyn Observer) -> Option<T> {
    let parse = |_, content: &[u8]| match postcard::take_from_bytes::<&str>(content).ok()? {
        (stored, rest) if stored == key => postcard::from_bytes(rest).ok().map(Some),
        _ => Some(None),
    };
    SEAL.read(&fs::read(path).ok()?, parse).unwrap_or_else(|_| {
        observer
            .warn(&format!("{}: damaged or of another program, and so made again", path.display()));
        None
    })
}
