//! A text in columns or in TEI as sentences, with all of its annotation.

use super::{PAGE_MARKS, Parsed, columns, tei};
use crate::corpus::{Sentence, Word};
use crate::formats::{Reading, Tagset};
use crate::text::{InputError, Table, is_full_stop};

/// A longer stretch between empty lines is a paragraph or a stanza, and is cut into sentences.
const LONGEST_SENTENCE: usize = 100;

/// With the name of the format. None if the file is running text.
///
/// A tag that is not one of UD's becomes the XPOS, and leaves the UPOS to [`Tagset`].
pub(in crate::formats) fn sentences(
    table: &Table,
    extension: &str,
    reading: Reading<'_>,
) -> Result<Option<(&'static str, Vec<Sentence>)>, InputError> {
    let mut parsed = Parsed { details: Some(Vec::new()), ..Parsed::default() };
    let format = match table {
        Table::Text(text) if tei::recognises(text, extension) => {
            tei::read(text, reading.observer, &mut parsed)?;
            "tei"
        }
        _ => {
            let Some(shape) = columns::Shape::detect(table, extension, reading)? else {
                return Ok(None);
            };
            shape.read(table, &mut parsed)?;
            "columns"
        }
    };
    let mut words = Vec::new();
    for (token, line) in parsed.tokens.build().tokens() {
        let mut word = Word { line, ..Word::plain(&token.surface) };
        word.lemma = token.lemma.as_deref().unwrap_or_default().to_owned();
        let tag = token.tag.as_deref().unwrap_or_default();
        *(if Tagset::is_upos(tag) { &mut word.upos } else { &mut word.xpos }) = tag.to_owned();
        words.push(word);
    }
    for (place, [xpos, features]) in parsed.details.unwrap_or_default() {
        words[place].features = features;
        if !xpos.is_empty() {
            words[place].xpos = xpos;
        }
    }

    let is_unbroken = |a: &Word, b: &Word| format == "tei" || b.line <= a.line + 1;
    let mut lengths = Vec::new();
    for stretch in words.chunk_by(is_unbroken) {
        if stretch.len() <= LONGEST_SENTENCE && stretch.len() < words.len() {
            lengths.push(stretch.len());
        } else {
            let periods = stretch.split_inclusive(|word| word.form.chars().all(is_full_stop));
            lengths
                .extend(periods.flat_map(|period| period.chunks(LONGEST_SENTENCE)).map(<[_]>::len));
        }
    }
    let mut words = words.into_iter();
    let sentence =
        |length| Sentence { words: words.by_ref().take(length).collect(), ..Sentence::default() };
    Ok(Some((format, lengths.into_iter().map(sentence).collect())))
}

pub(in crate::formats) fn is_page_mark(form: &str) -> bool {
    PAGE_MARKS.is_match(form)
}
