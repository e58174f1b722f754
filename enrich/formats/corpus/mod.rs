//! Corpora: texts in any of the formats of [`format::FORMATS`], in columns or plain, mixed at will.
//!
//! A [`CorpusFile`] is decoded and recognised, and its format's reader fills in a [`ParsedText`]. That
//! becomes a text of a [`Corpus`] here, or sentences with all their annotation for a tagger.

mod alto;
mod columns;
mod conllu;
mod conllu_line;
mod conllu_plus;
mod dependencies;
mod docx;
mod elan;
mod file;
mod flextext;
mod format;
mod guess_mark;
mod html;
mod interlinear;
mod odt;
mod page;
mod parsed;
mod penn;
mod plain;
mod probe;
pub(super) mod pyrrha;
mod summary;
mod tei;
mod toolbox;
pub(crate) mod treebank;
mod unread;
mod vertical;
mod zones;

pub(crate) use self::columns::COLUMNS;
pub(super) use self::columns::NO_LEMMA;
pub(crate) use self::file::{CorpusFile, Texts, for_each_file};
pub(super) use self::format::CorpusFormat;
pub(super) use self::guess_mark::GuessMark;
pub(super) use self::parsed::ParsedText;
pub(super) use self::probe::TextProbe;
pub(super) use self::summary::ReadSummary;
use super::{Input, ReadOptions};
use crate::corpus::{Corpus, Sentence, spell};
use crate::files::{InputError, TextFile, nfc};
use crate::text::Tokeniser;

pub(crate) fn read(
    texts: Texts<'_>,
    tokeniser: Tokeniser,
    reading: ReadOptions<'_>,
) -> Result<(Corpus, Vec<Input>), InputError> {
    let (mut corpus, mut inputs, mut summary) =
        (Corpus::new(tokeniser), Vec::new(), ReadSummary::default());
    let tokeniser = corpus.tokeniser();
    let parse = |file: CorpusFile, reading: ReadOptions<'_>| {
        let mut summary = ReadSummary::default();
        let document = summary.take_words(&file, file.parse(&tokeniser, reading, false)?, reading);
        Ok((file.input("corpus"), file.name, document, summary))
    };
    for_each_file(
        texts,
        "reading the corpus",
        reading,
        parse,
        |(input, name, document, of_file)| {
            summary.absorb(of_file);
            corpus.add(name, document);
            inputs.push(input);
        },
    )?;
    summary.report("corpus", reading.observer);
    match texts.names().first() {
        Some(path) if corpus.is_empty() => {
            Err(InputError::new(path, "the corpus is empty: no word was found in it"))
        }
        _ => Ok((corpus, inputs)),
    }
}

/// A text in any format as plain text, with a line for each sentence. Plain text stays as it is.
pub(crate) fn running_text(
    file: &CorpusFile,
    reading: ReadOptions<'_>,
) -> Result<String, InputError> {
    if let Some(text) = file.plain_text() {
        return Ok(text.to_owned());
    }
    let tokeniser = Tokeniser::new(reading.writing.clone(), []);
    let (parsed, mut summary) = (file.parse(&tokeniser, reading, false)?, ReadSummary::default());
    summary.count(file, &parsed, reading);
    summary.report("text", reading.observer);
    let (mut text, mut boundaries) = (String::new(), parsed.boundaries().iter().copied());
    for sentence in parsed.sentences() {
        let tokens = sentence.forms().into_iter().zip(&mut boundaries);
        text += &spell(tokens.map(|(form, boundary)| (boundary, form)));
        text.push('\n');
    }
    Ok(text)
}

/// Cuts a string into sentences and words, as a file of plain text would be cut.
pub(crate) fn plain_sentences(text: &str, tokeniser: &Tokeniser) -> Vec<Sentence> {
    let content = nfc(text).replace("\r\n", "\n").replace('\r', "\n");
    let mut parsed = ParsedText::new(tokeniser, true);
    plain::read(&TextFile { path: "the text".into(), content }, &mut parsed);
    parsed.flush();
    parsed.sentences()
}
