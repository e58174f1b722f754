//! Corpora: plain text, CoNLL-U, columns with or without a header, and TEI, mixed at will.

mod columns;
pub(crate) mod conllu;
mod plain;
mod sentences;
mod tei;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub(crate) use columns::COLUMNS;
use rayon::prelude::*;
use regex::RegexSet;
pub(super) use sentences::{is_page_mark, sentences};
pub(super) use tei::recognises as is_tei;

use super::{Input, Reading, is_documentation};
use crate::corpus::{Corpus, Document, DocumentBuilder, TokenType};
use crate::observer::Recorder;
use crate::text::{InputError, Source, Table, Tally, Text, count, files_under};
use crate::{Observer, Silent};

/// Files parsed at a time, which bounds the memory that their bytes take.
const BATCH: usize = 64;

static PAGE_MARKS: LazyLock<RegexSet> = LazyLock::new(|| {
    let lines = include_str!("../../../models/page-marks.txt").lines();
    let patterns = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    RegexSet::new(patterns.map(|pattern| format!("(?i)^(?:{pattern})$")))
        .expect("the embedded patterns are tested")
});

/// What a format's reader fills in.
#[derive(Default)]
struct Parsed {
    tokens: DocumentBuilder,
    /// Lines that were passed over: their number, and what kind of line each is.
    skipped: Vec<(usize, &'static str)>,
    /// The XPOS and the features of the tokens that have any, by place. A corpus does not keep them.
    details: Option<Vec<(usize, [String; 2])>>,
    /// How many tokens stand before each end of a sentence or a paragraph that the markup shows.
    breaks: Vec<usize>,
}

impl Parsed {
    /// Of the last token.
    fn add_details(&mut self, xpos: &str, features: &str) {
        if let Some(details) = &mut self.details {
            details.push((self.tokens.len() - 1, [xpos, features].map(str::to_owned)));
        }
    }
}

struct File {
    input: Input,
    document: Document,
    oddities: Oddities,
}

pub(crate) fn read(
    paths: &[PathBuf],
    reading: Reading<'_>,
) -> Result<(Corpus, Vec<Input>), InputError> {
    let files = files_under(paths, reading.except)?;
    let (mut corpus, mut inputs, mut oddities) =
        (Corpus::default(), Vec::new(), Oddities::default());
    reading.observer.begin("reading the corpus", files.len() as u64);
    for batch in files.chunks(BATCH) {
        let parse = |path: &PathBuf| {
            // Warnings wait their turn, so that their order does not depend on the threads.
            let recorder = Recorder::new(&Silent);
            let file = read_file(path, paths, Reading { observer: &recorder, ..reading });
            reading.observer.advance(1);
            (file, recorder.warnings())
        };
        let parsed: Vec<_> = batch.par_iter().map(parse).collect();
        for (path, (file, warnings)) in batch.iter().zip(parsed) {
            warnings.iter().for_each(|warning| reading.observer.warn(warning));
            if let Some(file) = file? {
                oddities.absorb(file.oddities);
                corpus.add(text_name(path), file.document);
                inputs.push(file.input);
            }
        }
    }
    reading.observer.end();
    oddities.warn(reading.observer);
    match paths.first() {
        Some(path) if corpus.len() == 0 => {
            Err(InputError::new(path, "the corpus is empty: no word was found in it"))
        }
        _ => Ok((corpus, inputs)),
    }
}

/// The distinct tokens of a TEI text, with their own tags.
pub(super) fn tei_tokens(
    text: &Text,
    observer: &dyn Observer,
) -> Result<Vec<TokenType>, InputError> {
    let mut parsed = Parsed::default();
    tei::read(text, observer, &mut parsed).map(|()| parsed.tokens.build().types)
}

/// The name under which concordances cite a text.
fn text_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

/// None, with a warning, for a file that lies in a folder of texts and is not one.
pub(super) fn open(
    path: &Path,
    named: &[PathBuf],
    observer: &dyn Observer,
) -> Result<Option<Source>, InputError> {
    let source = Source::read(path)?;
    let foreign = Text::is_binary(&source.bytes) && !Table::is_workbook(&source);
    let found_in_folder = !named.iter().any(|named| named == path);
    if (foreign && found_in_folder) || is_documentation(path, named) {
        observer.warn(&format!("{}: skipped, as not a text of the corpus", path.display()));
        return Ok(None);
    } else if foreign {
        return Err(InputError::new(path, "this is not a text file; save it as text or TEI"));
    }
    Ok(Some(source))
}

fn read_file(
    path: &Path,
    named: &[PathBuf],
    reading: Reading<'_>,
) -> Result<Option<File>, InputError> {
    let Some(source) = open(path, named, reading.observer)? else { return Ok(None) };
    let (checksum, extension) = (source.checksum.clone(), source.extension());
    let table = Table::read(source, reading.encoding, reading.observer)?;
    let mut parsed = Parsed::default();
    let format = parse(&table, &extension, reading, &mut parsed)?;
    let input = Input::new("corpus", path, format, checksum);
    let mut oddities = Oddities::default();
    let document = oddities.clean(path, parsed, reading);
    Ok(Some(File { input, document, oddities }))
}

/// Reads a file in the format that its content shows, and names that format.
fn parse(
    table: &Table,
    extension: &str,
    reading: Reading<'_>,
    parsed: &mut Parsed,
) -> Result<&'static str, InputError> {
    match table {
        Table::Text(text) if tei::recognises(text, extension) => {
            tei::read(text, reading.observer, parsed).map(|()| "tei")
        }
        Table::Text(text) if conllu::recognises(text, extension) => {
            conllu::read(text, parsed).map(|()| "conllu")
        }
        _ => match (columns::Shape::detect(table, extension, reading)?, table) {
            (Some(shape), _) => shape.read(table, parsed).map(|()| "columns"),
            (None, Table::Text(text)) => {
                plain::read(text, parsed);
                Ok("text")
            }
            (None, Table::Workbook { .. }) => Ok("columns"),
        },
    }
}

/// What was left out or not understood, over all files.
#[derive(Default)]
struct Oddities {
    skipped: Tally,
    marks: Tally,
    unmapped: Tally,
}

impl Oddities {
    /// Takes out what is not a word, and turns tags into UPOS.
    fn clean(&mut self, path: &Path, parsed: Parsed, reading: Reading<'_>) -> Document {
        let mut document = parsed.tokens.build();
        let place = |line: usize| move || format!("{}:{line}", path.display());
        for &(line, kind) in &parsed.skipped {
            self.skipped.add(kind, 1, place(line));
        }
        document.retain(|token| {
            let debris = if token.is_overlong() {
                Some("token of over 400 bytes")
            } else {
                PAGE_MARKS.is_match(&token.surface).then_some("page mark")
            };
            debris
                .inspect(|kind| self.marks.add(kind, token.count, place(token.first_line)))
                .is_none()
        });
        for token in &mut document.types {
            let Some(tag) = &token.tag else { continue };
            match reading.tagset.upos(tag) {
                Some(upos) => token.tag = Some(upos.into()),
                None => self.unmapped.add(tag, token.count, place(token.first_line)),
            }
        }
        document
    }

    fn absorb(&mut self, later: Self) {
        self.skipped.absorb(later.skipped);
        self.marks.absorb(later.marks);
        self.unmapped.absorb(later.unmapped);
    }

    fn warn(&self, observer: &dyn Observer) {
        let warnings = [
            (&self.skipped, "line", "skipped"),
            (&self.marks, "token", "left out"),
            (&self.unmapped, "token", "with a tag that no map knows (give --tagset FILE)"),
        ];
        for (tally, noun, fault) in warnings {
            if let Some(examples) = tally.examples() {
                observer
                    .warn(&format!("corpus: {} {fault}: {examples}", count(tally.total(), noun)));
            }
        }
    }
}
