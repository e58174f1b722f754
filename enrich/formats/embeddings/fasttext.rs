//! fastText's `.bin`, version 12, as fastText and gensim write it.

use std::io::{self, BufRead, BufReader, Read, Write};

use finalfusion::prelude::{Embeddings, ReadFastText};

use super::binary::{
    Scanner, SeenWords, check_dimension, check_ngram_lengths, explained, require, valid_or_renamed,
};
use crate::embedding::{Model, TrainedModel};

pub(super) const MAGIC: u32 = 793_712_314;
const VERSION: u32 = 12;
/// The format has no place for settings, and gensim refuses a file with more at its end. So a
/// writing system is one more word, with a zero vector: this mark, and then JSON.
const WRITING_MARK: &str = "</writing-system>";
/// Places among the fourteen integers that open the file.
const DIMENSION: usize = 2;
const BUCKETS: usize = 10;
const MIN_NGRAM: usize = 11;
const MAX_NGRAM: usize = 12;

/// Reads a model of at most `size` bytes.
pub(crate) fn read(reader: impl BufRead, size: u64) -> io::Result<Model> {
    let mut file = Scanner::new(reader, size);
    let checked = checked_start(&mut file)?;
    let mut whole = BufReader::with_capacity(1 << 16, checked.as_slice().chain(file.reader));
    let embeddings = Embeddings::read_fasttext(&mut whole).map_err(explained)?;
    check_output_matrix(&mut Scanner::new(whole, size))?;
    Ok(Model::from_fasttext(embeddings.into()))
}

/// The JSON of a model's writing system, if it has one.
pub(super) fn stored_writing(reader: impl BufRead, size: u64) -> io::Result<Option<String>> {
    let start = checked_start(&mut Scanner::new(reader, size))?;
    let mark = WRITING_MARK.as_bytes();
    let json = start
        .windows(mark.len())
        .rposition(|bytes| bytes == mark)
        .map(|at| &start[at + mark.len()..]);
    let json = json.and_then(|json| json.split(|&byte| byte == 0).next());
    Ok(json.map(|json| String::from_utf8_lossy(json).into_owned()))
}

/// Checks all that comes before the vectors, and gives it back as finalfusion can take it.
fn checked_start(file: &mut Scanner<impl BufRead>) -> io::Result<Vec<u8>> {
    let mut header = [0; 14];
    for value in &mut header {
        *value = file.u32()?;
    }
    check_dimension(header[DIMENSION].into())?;
    if header[BUCKETS] == 0 || header[MAX_NGRAM] < header[MIN_NGRAM].max(1) {
        // The model has no n-grams. finalfusion accepts that only as n-grams longer than any word.
        (header[MIN_NGRAM], header[MAX_NGRAM]) = (u32::MAX, u32::MAX);
    } else {
        header[MIN_NGRAM] = header[MIN_NGRAM].max(1);
        check_ngram_lengths(header[MIN_NGRAM], header[MAX_NGRAM])?;
    }
    require(i32::try_from(header[BUCKETS]).is_ok(), || "the bucket count is negative".into())?;
    let mut start: Vec<u8> = header.iter().flat_map(|value| value.to_le_bytes()).collect();
    start.extend(file.array::<8>()?);

    let (size, words, labels) = (file.u32()?, file.u32()?, file.u32()?);
    require(labels == 0, || "this is a classifier; give a model of word vectors".into())?;
    start.extend([size, words, labels].map(u32::to_le_bytes).as_flattened());
    let (tokens, pruned) = (file.u64()?, file.u64()?);
    let quantised = || "the model is quantised (.ftz); give the full .bin".to_owned();
    require(pruned == u64::MAX, quantised)?;
    start.extend([tokens, pruned].map(u64::to_le_bytes).as_flattened());
    let mut seen = SeenWords::default();
    for index in 0..size.into() {
        let word = valid_or_renamed(file.until(0)?, index);
        seen.add(&word)?;
        start.extend(word.into_iter().chain([0]).chain(file.array::<9>()?));
    }
    require(file.array()? == [0], quantised)?;

    let (rows, columns) = (file.u64()?, file.u64()?);
    let expected = (u64::from(size) + u64::from(header[BUCKETS]), u64::from(header[DIMENSION]));
    require((rows, columns) == expected, || {
        format!(
            "the matrix has {rows} rows of dimension {columns}, but the header promises {} of \
             dimension {}; the file is damaged",
            expected.0, expected.1
        )
    })?;
    file.room_for(&[rows, columns, 4])?;
    start.push(0);
    start.extend([rows, columns].map(u64::to_le_bytes).as_flattened());
    Ok(start)
}

/// Checks that the output matrix is whole. We have no use for it, but a file that stops inside it
/// was cut short.
fn check_output_matrix(file: &mut Scanner<impl BufRead>) -> io::Result<()> {
    // finalfusion writes no output matrix.
    if file.is_at_end()? {
        return Ok(());
    }
    let (_quantised, rows, columns) = (file.array::<1>()?, file.u64()?, file.u64()?);
    file.skip(&[rows, columns, 4])
}

pub(crate) fn write(out: &mut impl Write, model: &TrainedModel) -> io::Result<()> {
    const WORD_NGRAMS: usize = 1;
    const NEGATIVE_SAMPLING: usize = 2;
    const CBOW: usize = 1;
    const RATE_UPDATE_INTERVAL: usize = 100;
    let settings = &model.settings;
    let integers = |values: &[usize]| -> Vec<u8> {
        values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect()
    };
    out.write_all(&integers(&[
        MAGIC as usize,
        VERSION as usize,
        settings.dimension,
        settings.window,
        settings.epochs,
        settings.min_count as usize,
        settings.negatives,
        WORD_NGRAMS,
        NEGATIVE_SAMPLING,
        CBOW,
        settings.buckets,
        settings.min_ngram,
        settings.max_ngram,
        RATE_UPDATE_INTERVAL,
    ]))?;
    out.write_all(&settings.subsampling.to_le_bytes())?;
    let writing = (!model.writing.is_default())
        .then(|| ([WRITING_MARK, &model.writing.to_json()].concat(), 1));
    let (words, labels, not_pruned) = (model.words.len() + writing.iter().len(), 0, u64::MAX);
    out.write_all(&integers(&[words + labels, words, labels]))?;
    out.write_all([model.corpus_words as u64, not_pruned].map(u64::to_le_bytes).as_flattened())?;
    for (word, count) in model.words.iter().chain(&writing) {
        out.write_all(&[word.as_bytes(), &[0], &count.to_le_bytes(), &[0]].concat())?;
    }
    let zeros = vec![0.0; settings.dimension];
    for mut rows in [Vec::from_iter(model.input_rows()), Vec::from_iter(model.output_rows())] {
        if writing.is_some() {
            rows.insert(model.words.len(), &zeros);
        }
        write_matrix(out, &rows, settings.dimension)?;
    }
    Ok(())
}

fn write_matrix(out: &mut impl Write, rows: &[&[f32]], dimension: usize) -> io::Result<()> {
    const NOT_QUANTISED: u8 = 0;
    out.write_all(&[NOT_QUANTISED])?;
    out.write_all([rows.len() as u64, dimension as u64].map(u64::to_le_bytes).as_flattened())?;
    let mut bytes = Vec::new();
    for row in rows {
        bytes.clear();
        bytes.extend(row.iter().map(|value| value.to_le_bytes()));
        out.write_all(bytes.as_flattened())?;
    }
    Ok(())
}
