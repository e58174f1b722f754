//! A text in sentences, which is to be written again with new annotation, and all else as it was.

mod running_text;
mod training;
mod write;

use std::fmt::Write as _;

use self::running_text::tokenised;
pub(crate) use self::training::read_training_data;
pub(crate) use self::write::{Annotation, Confidence, Replaced};
use super::Reading;
use super::corpus::conllu::{self, Entry};
use super::corpus::sentences;
use crate::Observer;
use crate::corpus::{Sentence, Word};
use crate::text::{Encoding, InputError, Source, Table, Text, excerpt, nfc};

pub(crate) struct Treebank {
    /// In CoNLL-U, whatever format it was read from.
    text: Text,
    sentences: Vec<Sentence>,
}

/// What a file turns out to hold.
enum Content {
    Conllu(Text),
    /// Columns or TEI, with the name of the format.
    Tokens(&'static str, Vec<Sentence>),
    RunningText(Text),
}

impl Content {
    fn read(source: Source, reading: Reading<'_>) -> Result<Self, InputError> {
        let extension = source.extension();
        let table = if Table::is_workbook(&source) {
            Table::read(source, reading.encoding, reading.observer)?
        } else {
            let text = Text::decode_keeping_accents(source, reading.encoding, reading.observer)?;
            if conllu::recognises(&text, &extension) {
                return Ok(Self::Conllu(text));
            }
            Table::Text(text.composed())
        };
        Ok(match (sentences(&table, &extension, reading)?, table) {
            (None, Table::Text(text)) => Self::RunningText(text),
            (tokens, _) => {
                let (format, sentences) = tokens.unwrap_or(("columns", Vec::new()));
                Self::Tokens(format, sentences)
            }
        })
    }
}

impl Treebank {
    pub(crate) fn read(
        source: Source,
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::parse(Text::decode_keeping_accents(source, encoding, observer)?)
    }

    /// CoNLL-U as it is, columns or TEI with their annotation, or running text cut into sentences and words.
    pub(crate) fn read_any_text(source: Source, reading: Reading<'_>) -> Result<Self, InputError> {
        let mut empty = Text::embedded("", "");
        empty.path.clone_from(&source.path);
        match Content::read(source, reading)? {
            Content::Conllu(text) => Self::parse(text),
            Content::RunningText(text) => {
                Self::parse(Text { content: tokenised(&text.content), ..text })
            }
            Content::Tokens(_, mut sentences) => {
                let mut content = String::new();
                for (number, sentence) in (1..).zip(&mut sentences) {
                    let _ = writeln!(content, "# sent_id = {number}");
                    for (id, word) in (1..).zip(&mut sentence.words) {
                        if !word.is_tagged() {
                            word.upos =
                                reading.tagset.upos(&word.xpos).unwrap_or_default().to_owned();
                        }
                        let cells =
                            [&word.form, &word.lemma, &word.upos, &word.xpos, &word.features];
                        let cells = cells.map(|cell| write::conllu_cell(cell).into_owned());
                        let _ = writeln!(content, "{id}\t{}\t_\t_\t_\t_", cells.join("\t"));
                    }
                    content.push('\n');
                }
                Ok(Self { text: Text { content, ..empty }, sentences })
            }
        }
    }

    fn parse(text: Text) -> Result<Self, InputError> {
        let (mut sentences, mut id) = (vec![Sentence::default()], "");
        for (line, content) in text.lines() {
            let words = sentences.last().map_or(0, |sentence| sentence.words.len());
            match Entry::parse(content).map_err(|cause| text.error(line, cause))? {
                Entry::Blank if words > 0 => sentences.push(Sentence::default()),
                Entry::Word(word) => {
                    // After `cat`, a file's last sentence may run into the next file's first.
                    if word.id == 1 && words > 0 {
                        sentences.push(Sentence::default());
                    } else if word.id as usize != words + 1 {
                        let cause = format!(
                            "word {} {} should be number {}; is a line missing?",
                            word.id,
                            excerpt(word.form),
                            words + 1
                        );
                        return Err(text.error(line, cause));
                    }
                    let word = Word {
                        form: nfc(word.form).into_owned(),
                        lemma: nfc(word.lemma).into_owned(),
                        upos: word.upos.to_owned(),
                        xpos: word.xpos.to_owned(),
                        features: word.features.to_owned(),
                        head: word.head.map(|id| id as usize - 1),
                        relation: word.relation.to_owned(),
                        line,
                    };
                    if let Some(sentence) = sentences.last_mut() {
                        sentence.id.push_str(std::mem::take(&mut id));
                        sentence.words.push(word);
                    }
                }
                Entry::Comment => {
                    let named = content.split_once('=').filter(|(key, _)| key.contains("sent_id"));
                    id = named.map_or(id, |(_, own)| own.trim());
                }
                _ => {}
            }
        }
        sentences.retain(|sentence| !sentence.words.is_empty());
        Ok(Self { text, sentences })
    }

    pub(crate) fn sentences(&self) -> Vec<&Sentence> {
        self.sentences.iter().collect()
    }

    pub(crate) fn into_sentences(self) -> Vec<Sentence> {
        self.sentences
    }

    /// The words of each sentence.
    pub(crate) fn forms(&self) -> Vec<Vec<&str>> {
        self.sentences.iter().map(Sentence::forms).collect()
    }
}
