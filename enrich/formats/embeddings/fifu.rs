//! finalfusion's own format, version 0: a header, then chunks.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use finalfusion::prelude::{Embeddings, ReadEmbeddings};
use rustc_hash::FxHashSet;

use super::binary::{
    Scanner, SeenWords, check_dimension, check_ngram_lengths, explained, invalid, require,
};
use crate::embedding::Model;
use crate::files::open_unpacked;

pub(super) const MAGIC: &[u8] = b"FiFu";

const SIMPLE_VOCABULARY: u32 = 1;
const MATRIX: u32 = 2;
const HASHED_VOCABULARY: u32 = 3;
const QUANTISED_MATRIX: u32 = 4;
const METADATA: u32 = 5;
const NORMS: u32 = 6;
const FASTTEXT_VOCABULARY: u32 = 7;
const EXPLICIT_VOCABULARY: u32 = 8;

pub(super) fn read(path: &Path) -> io::Result<Model> {
    let (reader, size) = open_unpacked(path)?;
    check(&mut Scanner::new(reader, size))?;
    // finalfusion seeks, which only a file that is not packed can do in place.
    let mut file = BufReader::new(File::open(path)?);
    if file.fill_buf()?.starts_with(MAGIC) {
        return load(file);
    }
    let mut bytes = Vec::new();
    open_unpacked(path)?.0.read_to_end(&mut bytes)?;
    load(Cursor::new(bytes))
}

fn load(mut reader: impl Read + Seek) -> io::Result<Model> {
    Embeddings::read_embeddings(&mut reader).map(Model::new).map_err(explained)
}

fn check(file: &mut Scanner<impl BufRead>) -> io::Result<()> {
    let (_magic, version, chunks) = (file.u32()?, file.u32()?, file.u32()?);
    require(version == 0, || format!("unknown finalfusion version {version}"))?;
    let mut announced = Vec::new();
    for _ in 0..chunks {
        announced.push(file.u32()?);
    }
    if announced.first() == Some(&METADATA) {
        let (_kind, length) = (file.u32()?, file.u64()?);
        file.skip(&[length])?;
    }
    let (words, subwords) = check_vocabulary(file)?;
    let rows = check_storage(file)?;
    require(Some(rows) == words.checked_add(subwords), || {
        format!("{rows} vectors for {words} words and {subwords} subwords; the file is damaged")
    })?;
    if announced.contains(&NORMS) || !file.is_at_end()? {
        let (_kind, _length, norms, _type) = (file.u32()?, file.u64()?, file.u64()?, file.u32()?);
        require(norms == words, || format!("{norms} norms for {words} words"))?;
        skip_padding(file)?;
        file.skip(&[norms, 4])?;
    }
    Ok(())
}

/// Checks the vocabulary, and gives the number of words and that of rows for subwords.
fn check_vocabulary(file: &mut Scanner<impl BufRead>) -> io::Result<(u64, u64)> {
    let (kind, _length, words) = (file.u32()?, file.u64()?, file.u64()?);
    let listed_ngrams = if kind == EXPLICIT_VOCABULARY { file.u64()? } else { 0 };
    if matches!(kind, HASHED_VOCABULARY | FASTTEXT_VOCABULARY | EXPLICIT_VOCABULARY) {
        check_ngram_lengths(file.u32()?, file.u32()?)?;
    }
    let buckets = match kind {
        SIMPLE_VOCABULARY | EXPLICIT_VOCABULARY => None,
        HASHED_VOCABULARY => Some(1_u64.checked_shl(file.u32()?).unwrap_or(0)),
        FASTTEXT_VOCABULARY => Some(file.u32()?.into()),
        _ => return Err(invalid("floret and unknown vocabularies are not supported")),
    };
    require(buckets.is_none_or(|buckets| (1..1 << 31).contains(&buckets)), || {
        "the number of n-gram buckets is impossible; the file is damaged".into()
    })?;
    let mut seen = SeenWords::default();
    for _ in 0..words {
        seen.add(&string(file)?)?;
    }
    let (mut seen, mut rows) = (SeenWords::default(), FxHashSet::default());
    for _ in 0..listed_ngrams {
        seen.add(&string(file)?)?;
        rows.insert(file.u64()?);
    }
    let listed_rows = rows.len() as u64;
    require(rows.iter().all(|&row| row < listed_rows), || "n-gram rows are missing".into())?;
    Ok((words, buckets.unwrap_or(listed_rows)))
}

/// Checks the matrix of vectors, and gives its number of rows.
fn check_storage(file: &mut Scanner<impl BufRead>) -> io::Result<u64> {
    match (file.u32()?, file.u64()?) {
        (MATRIX, _) => {
            let (rows, dimension, _type) = (file.u64()?, file.u32()?.into(), file.u32()?);
            check_dimension(dimension)?;
            skip_padding(file)?;
            file.skip(&[rows, dimension, 4]).map(|()| rows)
        }
        (QUANTISED_MATRIX, _) => check_quantised(file),
        (kind, _) => Err(invalid(format!("chunk {kind} stands where the vectors should"))),
    }
}

fn check_quantised(file: &mut Scanner<impl BufRead>) -> io::Result<u64> {
    let (projected, has_norms) = (file.u32()? != 0, file.u32()? != 0);
    let [parts, dimension, centroids] = [file.u32()?, file.u32()?, file.u32()?].map(u64::from);
    let (rows, _types) = (file.u64()?, file.u64()?);
    check_dimension(dimension)?;
    let damaged = || "the quantiser is damaged".to_owned();
    require(dimension.is_multiple_of(parts) && centroids > 0, damaged)?;
    skip_padding(file)?;
    file.skip(&[projected.into(), dimension, dimension, 4])?;
    file.skip(&[centroids, dimension, 4])?;
    file.skip(&[has_norms.into(), rows, 4])?;
    let mut codes = Vec::new();
    file.copy(&[rows, parts], &mut codes)?;
    require(codes.iter().all(|&code| u64::from(code) < centroids), damaged).map(|()| rows)
}

fn string(file: &mut Scanner<impl BufRead>) -> io::Result<Vec<u8>> {
    let (length, mut bytes) = (file.u32()?, Vec::new());
    file.copy(&[length.into()], &mut bytes).map(|()| bytes)
}

/// Skips to the next multiple of four bytes. The padding is from one to four bytes, never none.
fn skip_padding(file: &mut Scanner<impl BufRead>) -> io::Result<()> {
    file.skip(&[4 - file.position() % 4])
}
