//! Getting a model: training one, or finding that an earlier run already has.

use std::fs;
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::inputs::Inputs;
use super::run_folder::{MODEL, RECEIPT};
use crate::corpus::Corpus;
use crate::embedding::{Model, TrainedModel, Trainer};
use crate::files::{InputError, Notice, OutputError, Setting, StagedFile, hex};
use crate::formats::embeddings::fasttext;
use crate::{Observer, Project, RunError};

const RECEIPT_VERSION: u32 = 1;

/// Says what the model beside it was trained on, and that it is whole.
#[derive(PartialEq, Serialize, Deserialize)]
struct Receipt {
    version: u32,
    fingerprint: String,
    sha256: String,
}

impl Receipt {
    fn new(fingerprint: &str, model: &[u8]) -> Self {
        let sha256 = hex(&Sha256::digest(model));
        Self { version: RECEIPT_VERSION, fingerprint: fingerprint.to_owned(), sha256 }
    }
}

/// Trains a model on the project's corpus and saves it at `path`, in fastText's `.bin` format.
/// If the project has a lexicon, the forms that it lists are kept whole, as they are in a run.
///
/// Returns the number of words that have a vector of their own.
pub fn train(project: &Project, path: &Path, observer: &dyn Observer) -> Result<usize, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let lexicon = inputs.lexicon_if_any()?;
        let trainer = trainer(project, &inputs.corpus([&lexicon])?)?;
        inputs.protect([path])?;
        let model = converged(trainer.train(observer))?;
        StagedFile::write(path, |out| fasttext::write(out, &model))?.commit()?;
        Ok(model.words.len())
    })
}

/// The model for a run, with the files that will let the next run reuse it. There are no files if
/// the model was itself reused.
pub(crate) fn train_or_reuse(
    project: &Project,
    corpus: &Corpus,
    observer: &dyn Observer,
) -> Result<(Model, Vec<StagedFile>), RunError> {
    let trainer = trainer(project, corpus)?;
    let fingerprint = trainer.fingerprint();
    if let Some(model) = reuse(&project.out, &fingerprint, observer) {
        return Ok((model, Vec::new()));
    }
    let path = project.out.join(MODEL);
    let bytes = train_to_bytes(trainer, &path, observer)?;
    let stage = || -> Result<_, OutputError> {
        let receipt = Receipt::new(&fingerprint, &bytes);
        Ok(vec![
            StagedFile::write(&path, |out| out.write_all(&bytes))?,
            StagedFile::json(&project.out.join(RECEIPT), &receipt)?,
        ])
    };
    // The model is read back from its bytes, so that this run and one that reuses it agree exactly.
    let (staged, model) = rayon::join(stage, || fasttext::read(&bytes[..], bytes.len() as u64));
    Ok((model.map_err(|error| OutputError::new(&path, error))?, staged?))
}

/// Trains a model without saving it, for a command that has no folder to keep one in.
pub(crate) fn train_in_memory(
    project: &Project,
    corpus: &Corpus,
    observer: &dyn Observer,
) -> Result<Model, RunError> {
    let bytes = train_to_bytes(trainer(project, corpus)?, MODEL.as_ref(), observer)?;
    Ok(fasttext::read(&bytes[..], bytes.len() as u64)
        .map_err(|error| OutputError::new(MODEL.as_ref(), error))?)
}

fn train_to_bytes(
    trainer: Trainer,
    path: &Path,
    observer: &dyn Observer,
) -> Result<Vec<u8>, RunError> {
    let mut bytes = Vec::new();
    fasttext::write(&mut bytes, &converged(trainer.train(observer))?)
        .map_err(|error| OutputError::new(path, error))?;
    Ok(bytes)
}

fn reuse(folder: &Path, fingerprint: &str, observer: &dyn Observer) -> Option<Model> {
    let receipt: Receipt = serde_json::from_slice(&fs::read(folder.join(RECEIPT)).ok()?).ok()?;
    let path = folder.join(MODEL);
    let bytes = (receipt.fingerprint == fingerprint).then(|| fs::read(&path).ok())??;
    if receipt != Receipt::new(fingerprint, &bytes) {
        observer.warn(&format!("{}: changed since it was trained; training again", path.display()));
        return None;
    }
    fasttext::read(&bytes[..], bytes.len() as u64).ok()
}

fn trainer(project: &Project, corpus: &Corpus) -> Result<Trainer, InputError> {
    Trainer::new(corpus, &project.training, project.seed).ok_or_else(|| {
        let path = project.corpus.first().map_or(Path::new("the corpus"), |path| path);
        InputError::new(
            path,
            Notice::new("no word is frequent enough to train on", "", Setting::MinCount),
        )
    })
}

fn converged(model: TrainedModel) -> Result<TrainedModel, RunError> {
    if model.input_rows().all(|row| row.iter().fold(true, |all, value| all & (value.abs() < 1e6))) {
        return Ok(model);
    }
    Err(RunError::Settings("training diverged; lower the learning rate".to_owned()))
}
