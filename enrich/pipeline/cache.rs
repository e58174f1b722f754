//! The results of the slow stages, kept in a run's folder for the next run.
//!
//! Each is stored with a checksum of all that it depends on, this program included. So what another
//! release or other inputs have made is never used, and the format need not last.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::Compression;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::inputs::Inputs;
use crate::lexicon::{Field, Kind, Lexicon};
use crate::run_folder::CACHE;
use crate::text::{Seal, StagedFile, checksum_file, hex};
use crate::{Observer, Project};

const SEAL: Seal = Seal { what: "cache", version: 1, command: "enrich run" };

/// The cache of one run. The default value stores and reuses nothing.
#[derive(Default)]
pub(crate) struct Cache {
    /// The cache's folder, and a checksum of what all stages depend on, which each stage extends.
    place: Option<(PathBuf, Sha256)>,
    /// For each stage that has used the cache: the file to commit with the run, or `None` if its
    /// result was reused.
    stages: Mutex<BTreeMap<Kind, Option<StagedFile>>>,
}

impl Cache {
    /// The cache in a project's output folder. `inputs` must already have read all that the run
    /// needs.
    pub(crate) fn of_run(project: &Project, inputs: &Inputs<'_>, lexicon: &Lexicon) -> Self {
        let Ok(program) = std::env::current_exe().and_then(|path| checksum_file(&path)) else {
            return Self::default();
        };
        let Project { encoding, tiers, corpus_columns, training, clustering, seed, .. } = project;
        let mut checksum = Sha256::new();
        absorb(&mut checksum, &(program, inputs.writing.to_json()));
        absorb(&mut checksum, &(encoding, tiers, corpus_columns, training, clustering, seed));
        for input in inputs.read.iter().filter(|input| input.role != "lexicon") {
            absorb(&mut checksum, &(&input.role, &input.format, &input.sha256));
        }
        // Valency, headwords and the user's columns are left out, since neither variants nor forms
        // depend on them.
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
        }
        Self { place: Some((project.out.join(CACHE), checksum)), ..Self::default() }
    }

    /// What an earlier run has stored for a `kind` of proposition, if that still holds.
    pub(crate) fn reuse<T: DeserializeOwned>(
        &self,
        kind: Kind,
        lexicon: &Lexicon,
        observer: &dyn Observer,
    ) -> Option<T> {
        let (path, key) = self.entry(kind, lexicon)?;
        read(&path, &key, observer).inspect(|_| self.note(kind, None))
    }

    pub(crate) fn keep(
        &self,
        kind: Kind,
        lexicon: &Lexicon,
        observer: &dyn Observer,
        result: &impl Serialize,
    ) {
        let Some((path, key)) = self.entry(kind, lexicon) else { return };
        let staged = StagedFile::write(&path, |out| {
            SEAL.write_with(out, Compression::none(), |content| {
                postcard::to_io(&(&key, result), content).map(drop).map_err(std::io::Error::other)
            })
        });
        match staged {
            Ok(file) => self.note(kind, Some(file)),
            Err(error) => {
                observer.warn(&format!("{error}; the next run will find the {kind}s again"))
            }
        }
    }

    /// The files to commit, and the names of the stages that were reused.
    pub(crate) fn close(self) -> (Vec<StagedFile>, Vec<String>) {
        let (mut files, mut reused) = (Vec::new(), Vec::new());
        for (kind, file) in self.stages.into_inner().unwrap_or_else(PoisonError::into_inner) {
            match file {
                Some(file) => files.push(file),
                None => reused.push(format!("{kind}s")),
            }
        }
        (files, reused)
    }

    fn entry(&self, kind: Kind, lexicon: &Lexicon) -> Option<(PathBuf, String)> {
        let (folder, checksum) = self.place.as_ref()?;
        Some((folder.join(format!("{kind}s.bin")), key(checksum.clone(), kind, lexicon)))
    }

    fn note(&self, kind: Kind, file: Option<StagedFile>) {
        self.stages.lock().unwrap_or_else(PoisonError::into_inner).insert(kind, file);
    }
}

fn absorb(checksum: &mut Sha256, value: &impl Serialize) {
    checksum.update(postcard::to_stdvec(value).expect("these are plain values"));
}

/// The cache key of one stage: the shared checksum, extended by the verdicts that its kind learns
/// from.
fn key(mut checksum: Sha256, kind: Kind, lexicon: &Lexicon) -> String {
    let verdicts = &lexicon.verdicts;
    for decided in [&verdicts.accepted, &verdicts.rejected] {
        let of_kind = decided.iter().filter(|decided| decided.kind == kind);
        absorb(&mut checksum, &Vec::from_iter(of_kind.map(|decided| decided.id())));
    }
    let non_words = BTreeSet::from_iter(&verdicts.non_words);
    absorb(&mut checksum, &(kind, (kind == Kind::Form).then_some(non_words)));
    hex(&checksum.finalize())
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
