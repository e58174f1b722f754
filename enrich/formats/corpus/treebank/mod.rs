//! A text in sentences, which is to be written again with new annotation, and all else as it was.

mod headings;
mod morphology;
mod outline;
mod training;
mod write;

use std::path::Path;

pub(crate) use self::training::read_training_data;
pub(crate) use self::write::{ColumnValues, Confidence, Retagging};
use super::conllu_line::{ConlluLine, ConlluWord};
use super::{CorpusFile, GuessMark, ReadSummary, dependencies};
use crate::Observer;
use crate::corpus::{Sentence, Word};
use crate::files::{InputError, TextFile, count, excerpt, nfc};
use crate::formats::{ReadOptions, Tagset};
use crate::text::Tokeniser;

pub(crate) struct Treebank {
    /// The text in CoNLL-U, whatever format it was read from.
    text: TextFile,
    sentences: Vec<Sentence>,
    /// The maps by which a morphology of its own is written as features.
    tagset: Tagset,
}

impl Treebank {
    /// Reads CoNLL-U as it is, and cuts any other text into sentences and words. `role` names the
    /// file's purpose in messages. A tagger's guesses are read too.
    pub(crate) fn read(
        file: &CorpusFile,
        role: &str,
        tokeniser: &Tokeniser,
        reading: ReadOptions<'_>,
    ) -> Result<Self, InputError> {
        let conllu = file.conllu()?;
        let parsed = file.parse(tokeniser, reading, conllu.is_none())?;
        let mut summary = ReadSummary::default();
        summary.count(file, &parsed, reading);
        summary.report(role, reading.observer);
        if let Some(text) = conllu {
            return Self::parse(text, reading);
        }
        let mut sentences = parsed.sentences();
        derive_upos(&mut sentences, reading.tagset);
        let text = TextFile {
            path: file.path().to_owned(),
            content: outline::outline(&sentences, &parsed),
        };
        Ok(Self { text, sentences, tagset: reading.tagset.clone() })
    }

    /// The text as the right answers of an evaluation, which a tagger's guesses are not.
    pub(crate) fn into_gold(mut self, observer: &dyn Observer) -> Self {
        warn_of_guesses(&self.text.path, &self.sentences, observer);
        forget_guesses(&mut self.sentences);
        self
    }

    /// The text as it is to be tagged: earlier guesses are open again, and an XPOS that a map knows
    /// gives the part of speech.
    pub(crate) fn into_untagged(mut self, tagset: &Tagset) -> Self {
        forget_guesses(&mut self.sentences);
        derive_upos(&mut self.sentences, tagset);
        self
    }

    /// The sentences of a file with their trees, or none if it is not CoNLL-U. A tagger's guesses
    /// are left out.
    pub(crate) fn trees(
        file: &CorpusFile,
        reading: ReadOptions<'_>,
    ) -> Result<Vec<Sentence>, InputError> {
        let Some(text) = file.conllu()? else { return Ok(Vec::new()) };
        let mut sentences = Self::parse(text, reading)?.sentences;
        forget_guesses(&mut sentences);
        Ok(sentences)
    }

    fn parse(text: TextFile, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        let (mut sentences, mut id) = (Vec::new(), "");
        let (mut words, mut lines) = (Vec::new(), Vec::new());
        for (line, content) in text.lines().chain([(0, "")]) {
            let parsed_line =
                ConlluLine::parse(content).map_err(|cause| text.error(line, cause))?;
            // After `cat`, a file's last sentence may run into the next file's first.
            let ends_sentence = matches!(
                parsed_line,
                ConlluLine::Blank | ConlluLine::Word(ConlluWord { id: 1, .. })
            );
            if ends_sentence
                && let Some(sentence) = sentences.last_mut().filter(|_| !words.is_empty())
            {
                *sentence = Sentence {
                    clauses: dependencies::clauses(&words, &reading.tagset.functions),
                    words: words
                        .drain(..)
                        .zip(lines.drain(..))
                        .map(|(word, line)| owned_word(word, line, reading.tagset))
                        .collect(),
                    ..std::mem::take(sentence)
                };
            }
            match parsed_line {
                ConlluLine::Word(word) if word.id as usize != words.len() + 1 => {
                    let (form, due) = (excerpt(word.form), words.len() + 1);
                    let cause = format!(
                        "word {} {form} should be number {due}; is a line missing?",
                        word.id
                    );
                    return Err(text.error(line, cause));
                }
                ConlluLine::Word(word) => {
                    if words.is_empty() {
                        sentences.push(Sentence {
                            id: std::mem::take(&mut id).to_owned(),
                            ..Sentence::default()
                        });
                    }
                    words.push(word);
                    lines.push((line, content));
                }
                ConlluLine::Comment => {
                    if let ("sent_id", value) = headings::key_and_value(content) {
                        id = value;
                    }
                }
                _ => {}
            }
        }
        Ok(Self { text, sentences, tagset: reading.tagset.clone() })
    }

    pub(crate) fn sentences(&self) -> Vec<&Sentence> {
        self.sentences.iter().collect()
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &Word> {
        self.sentences.iter().flat_map(|sentence| &sentence.words)
    }

    /// The words of each sentence.
    pub(crate) fn forms(&self) -> Vec<Vec<&str>> {
        self.sentences.iter().map(Sentence::forms).collect()
    }
}

/// Gives a word with no part of speech the one that its XPOS is mapped to.
fn derive_upos(sentences: &mut [Sentence], tagset: &Tagset) {
    for word in sentences.iter_mut().flat_map(|sentence| &mut sentence.words) {
        if !word.is_tagged() {
            word.upos = tagset.upos(&word.xpos).unwrap_or_default().to_owned();
        }
    }
}

fn forget_guesses(sentences: &mut [Sentence]) {
    sentences.iter_mut().flat_map(|sentence| &mut sentence.words).for_each(Word::forget_guesses);
}

fn warn_of_guesses(path: &Path, sentences: &[Sentence], observer: &dyn Observer) {
    let words = sentences.iter().flat_map(|sentence| &sentence.words);
    let guessed = words.filter(|word| word.guessed.any()).count();
    if guessed > 0 {
        observer.warn(&format!(
            "{}: what `enrich tag` guessed of {} is left out; once you have checked it, delete the \
             column `guessed`, or in CoNLL-U replace `Guessed=` by `Checked=`",
            path.display(),
            count(guessed, "word")
        ));
    }
}

fn owned_word(word: ConlluWord<'_>, (line, content): (usize, &str), tagset: &Tagset) -> Word {
    let mut owned = Word {
        form: nfc(word.form).into_owned(),
        lemma: nfc(word.lemma).into_owned(),
        upos: word.upos.to_owned(),
        xpos: word.xpos.to_owned(),
        features: word.features.to_owned(),
        head: word.head.map(|id| id as usize - 1),
        relation: word.relation.to_owned(),
        line,
        guessed: word.guessed,
    };
    let misc = content.split('\t').nth(9).unwrap_or_default().trim();
    if let Some(own) = morphology::kept_in(misc, word.features, tagset) {
        let mark = misc.split('|').find_map(GuessMark::of_misc_item).unwrap_or_default();
        owned.guessed.features |= mark.covers(["", "", "", &own]).features;
        owned.features = own;
    }
    owned
}
