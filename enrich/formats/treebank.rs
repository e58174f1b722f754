//! A CoNLL-U file that is to be written again with new tags, and all else as it was.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::corpus::conllu::{self, Entry};
use crate::Observer;
use crate::corpus::{Sentence, Word};
use crate::text::{Encoding, InputError, Source, Text, excerpt, nfc, tokens};

/// Running text with no full stop for this many tokens is cut all the same.
const LONGEST_SENTENCE: usize = 300;

pub(crate) struct Treebank {
    pub(crate) text: Text,
    sentences: Vec<Sentence>,
}

/// What to write in a word's line. A lemma only fills a gap.
pub(crate) struct Annotation<'a> {
    pub(crate) upos: &'a str,
    pub(crate) lemma: Option<&'a str>,
}

impl Treebank {
    pub(crate) fn read(
        source: Source,
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::parse(Text::decode_keeping_accents(source, encoding, observer)?)
    }

    /// CoNLL-U as it is, or running text cut into sentences and words.
    pub(crate) fn read_any_text(
        source: Source,
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let extension = source.extension();
        let mut text = Text::decode_keeping_accents(source, encoding, observer)?;
        if !conllu::recognises(&text, &extension) {
            text.content = tokenised(&nfc(&text.content));
        }
        Self::parse(text)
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

    /// `annotations` has one for each word, in order.
    pub(crate) fn write<'a>(
        &self,
        out: &mut impl Write,
        annotations: impl Iterator<Item = Annotation<'a>>,
    ) -> io::Result<()> {
        let mut words =
            self.sentences.iter().flat_map(|sentence| &sentence.words).zip(annotations).peekable();
        for (line, content) in self.text.lines() {
            match words.next_if(|(word, _)| word.line == line) {
                Some((_, Annotation { upos, lemma })) => {
                    let mut cells: Vec<&str> = content.split('\t').collect();
                    cells[2] = lemma.filter(|_| cells[2] == "_").unwrap_or(cells[2]);
                    cells[3] = upos;
                    writeln!(out, "{}", cells.join("\t"))?;
                }
                None => writeln!(out, "{content}")?,
            }
        }
        Ok(())
    }
}

/// A sentence ends at a full stop or the like before a space, and at an empty line.
fn tokenised(text: &str) -> String {
    let mut sentences = Sentences::default();
    for line in text.lines() {
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            sentences.close();
            sentences.output.extend(
                line.trim_start().starts_with('#').then(|| format!("{}\n", line.trim_start())),
            );
            continue;
        }
        for chunk in line.split_whitespace() {
            let mut pieces = tokens(chunk).peekable();
            while let Some(token) = pieces.next() {
                sentences.open.push((token, pieces.peek().is_none()));
            }
            // Numerals such as `.iii.` end nothing.
            let stops = chunk
                .trim_end_matches(['»', '"', '”', ')'])
                .ends_with(['.', '!', '?', '…', '。', '؟', '।']);
            let is_numeral =
                chunk.len() > 2 && chunk.starts_with('.') && chunk.contains(char::is_alphanumeric);
            if (stops && !is_numeral) || sentences.open.len() >= LONGEST_SENTENCE {
                sentences.close();
            }
        }
    }
    sentences.close();
    sentences.output
}

#[derive(Default)]
struct Sentences<'a> {
    output: String,
    count: usize,
    /// Tokens, and whether a space follows each.
    open: Vec<(&'a str, bool)>,
}

impl Sentences<'_> {
    fn close(&mut self) {
        if self.open.is_empty() {
            return;
        }
        self.count += 1;
        let text: String = self
            .open
            .iter()
            .flat_map(|&(token, space)| [token, if space { " " } else { "" }])
            .collect();
        let _ = writeln!(self.output, "# sent_id = {}\n# text = {}", self.count, text.trim_end());
        for (id, (token, space)) in (1..).zip(self.open.drain(..)) {
            let _ = writeln!(
                self.output,
                "{id}\t{token}\t_\t_\t_\t_\t_\t_\t_\t{}",
                if space { "_" } else { "SpaceAfter=No" }
            );
        }
        self.output.push('\n');
    }
}
