//! A text in columns or in TEI as sentences, with all of its annotation.

use super::{PAGE_MARKS, Parsed, columns, tei};
use crate::corpus::{Sentence, Word};
use crate::formats::{Reading, Tagset};
use crate::text::{InputError, Table, is_full_stop};

/// A longer stretch is cut, at its full stops if it has any.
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

    let mut breaks = parsed.breaks;
    if format == "columns" {
        breaks = (1..words.len())
            .filter(|&place| words[place].line > words[place - 1].line + 1)
            .collect();
        // A few empty rows are strays.
        if 10 * breaks.len() <= words.iter().filter(|word| ends_sentence(word)).count() {
            breaks.clear();
        }
    }
    let lengths = sentence_lengths(&words, breaks);
    let mut words = words.into_iter();
    let sentence =
        |length| Sentence { words: words.by_ref().take(length).collect(), ..Sentence::default() };
    Ok(Some((format, lengths.into_iter().map(sentence).collect())))
}

fn ends_sentence(word: &Word) -> bool {
    word.form.chars().all(is_full_stop)
}

/// Breaks that are about as many as the full stops are the file's own sentences. Fewer are its paragraphs.
fn sentence_lengths(words: &[Word], breaks: Vec<usize>) -> Vec<usize> {
    let are_sentences = 2 * breaks.len() > words.iter().filter(|word| ends_sentence(word)).count();
    let (mut lengths, mut start) = (Vec::new(), 0);
    for end in breaks.into_iter().chain([words.len()]) {
        let stretch = &words[start..end];
        if are_sentences && (1..=LONGEST_SENTENCE).contains(&stretch.len()) {
            lengths.push(stretch.len());
        } else {
            let periods = stretch.split_inclusive(ends_sentence);
            lengths
                .extend(periods.flat_map(|period| period.chunks(LONGEST_SENTENCE)).map(<[_]>::len));
        }
        start = end;
    }
    lengths
}

pub(in crate::formats) fn is_page_mark(form: &str) -> bool {
    PAGE_MARKS.is_match(form)
}
