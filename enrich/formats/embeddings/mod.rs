//! Model files: fastText `.bin`, finalfusion, and word2vec in binary or text.
//!
//! `finalfusion` reads them all, but trusts them: it panics on some faults and misreads others.
//! So each file is checked first, and no size that it declares is believed beyond its length.

mod binary;
pub(crate) mod fasttext;
mod fifu;
pub(crate) mod word2vec;

use std::io::{BufRead, Read};
use std::path::Path;

use super::Input;
use crate::Observer;
use crate::embedding::Model;
use crate::files::{InputError, checksum_file, open_unpacked};
use crate::text::WritingSystem;

pub(crate) fn read(path: &Path, observer: &dyn Observer) -> Result<(Model, Input), InputError> {
    let fault = |error| InputError::io(path, &error);
    let mut start = Vec::new();
    open_unpacked(path)
        .and_then(|(file, _)| file.take(1 << 16).read_to_end(&mut start))
        .map_err(fault)?;
    let (format, model) = if start.starts_with(&fasttext::MAGIC.to_le_bytes()) {
        let (file, size) = open_unpacked(path).map_err(fault)?;
        ("fasttext", fasttext::read(file, size).map_err(fault)?)
    } else if start.starts_with(fifu::MAGIC) {
        ("finalfusion", fifu::read(path).map_err(fault)?)
    } else if word2vec::is_binary(&start) {
        ("word2vec-binary", word2vec::read_binary(path).map_err(fault)?)
    } else {
        ("word2vec-text", word2vec::read_text(path, observer)?)
    };
    Ok((model, Input::new("embeddings", path, format, checksum_file(path).map_err(fault)?)))
}

/// The writing system that a model of ours was trained with, if it had one.
pub(crate) fn stored_writing(path: &Path) -> Result<Option<WritingSystem>, InputError> {
    let fault = |error| InputError::io(path, &error);
    let (mut file, size) = open_unpacked(path).map_err(fault)?;
    if !file.fill_buf().map_err(fault)?.starts_with(&fasttext::MAGIC.to_le_bytes()) {
        return Ok(None);
    }
    let json = fasttext::stored_writing(file, size).map_err(fault)?;
    json.map(|json| WritingSystem::from_json(&json).map_err(|cause| InputError::new(path, cause)))
        .transpose()
}
