//! Reading texts: as a corpus to learn from, or as the training data of a tagger.

use std::path::Path;

use crate::corpus::{Corpus, Sentence};
use crate::files::{InputError, Source, nfc};
use crate::formats::corpus::treebank::read_training_data;
use crate::formats::corpus::{self, Texts};
use crate::formats::{ReadOptions, Tagset};
use crate::jobs::inputs::Inputs;
use crate::lexicon::{Lexicon, tokeniser};
use crate::tagger::MAX_TAGS;
use crate::text::WritingSystem;
use crate::{Observer, Project, RunError};

/// Sentences with their right tags, from which a [`Tagger`](crate::Tagger) learns.
///
/// They may come from CoNLL-U, from columns such as Pyrrha's, from TEI, or from any other format
/// that has parts of speech.
#[derive(Clone, Debug)]
pub struct TaggedCorpus {
    pub(super) sentences: Vec<Sentence>,
}

impl Project {
    /// Reads the project's corpus, with its encoding, columns, tiers and tagsets.
    ///
    /// The `lexicon` serves as it does in [`Corpus::read`].
    pub fn read_corpus(
        &self,
        lexicon: &Lexicon,
        observer: &dyn Observer,
    ) -> Result<Corpus, RunError> {
        let settings = self.clone().settings_alone();
        settings.execute(|| {
            let mut inputs = Inputs::new(&settings, observer)?;
            inputs.writing = lexicon.writing.clone();
            inputs.corpus([lexicon])
        })
    }

    /// Like [`TaggedCorpus::read`], with the project's encoding, columns, tiers and tagsets.
    pub fn read_tagged_corpus(
        &self,
        path: impl AsRef<Path>,
        observer: &dyn Observer,
    ) -> Result<TaggedCorpus, RunError> {
        let paths = [path.as_ref().to_owned()];
        self.execute(|| {
            Ok(TaggedCorpus { sentences: Inputs::new(self, observer)?.training_data(&paths)? })
        })
    }
}

impl Corpus {
    /// Reads a file, a folder or an archive of texts, in any mix of formats and encodings.
    ///
    /// Words are cut and compared by the `lexicon`'s writing system, and a form that it lists, such
    /// as `aujourd'hui`, stays whole. Pass `&Lexicon::default()` if there is none.
    pub fn read(
        path: impl AsRef<Path>,
        lexicon: &Lexicon,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::of(Texts::Files(&[path.as_ref().to_owned()]), lexicon, observer)
    }

    /// Like [`read`](Self::read), from the name and the content of each text. No file is opened.
    pub fn parse<N: AsRef<str>, C: Into<Vec<u8>>>(
        texts: impl IntoIterator<Item = (N, C)>,
        lexicon: &Lexicon,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::of(Texts::Memory(&sources(texts)?), lexicon, observer)
    }

    fn of(
        texts: Texts<'_>,
        lexicon: &Lexicon,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let mut tagset = Tagset::built_in().clone();
        crate::formats::lexicon::adopt_labels(&mut tagset, lexicon);
        let reading = ReadOptions::plain(&tagset, &lexicon.writing, observer);
        Ok(corpus::read(texts, tokeniser([lexicon], &lexicon.writing), reading)?.0)
    }

    /// How often a word occurs, whatever its tag. By default, case does not count.
    pub fn count(&self, word: &str) -> u64 {
        let id = self.words().get(&self.writing().key(&nfc(word)));
        id.map_or(0, |id| self.frequency(id))
    }

    /// Each distinct word in its commonest spelling, with its count, in order of first occurrence.
    pub fn word_counts(&self) -> impl Iterator<Item = (String, u64)> {
        self.words().iter().map(|(id, _)| (self.spelling(id), self.frequency(id)))
    }
}

impl TaggedCorpus {
    /// Reads a file, a folder or an archive. It fails if no word has a part of speech.
    pub fn read(path: impl AsRef<Path>, observer: &dyn Observer) -> Result<Self, InputError> {
        Self::of(Texts::Files(&[path.as_ref().to_owned()]), observer)
    }

    /// Like [`read`](Self::read), from the name and the content of each text. No file is opened.
    pub fn parse<N: AsRef<str>, C: Into<Vec<u8>>>(
        texts: impl IntoIterator<Item = (N, C)>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::of(Texts::Memory(&sources(texts)?), observer)
    }

    fn of(texts: Texts<'_>, observer: &dyn Observer) -> Result<Self, InputError> {
        let writing = WritingSystem::default();
        let reading = ReadOptions::plain(Tagset::built_in(), &writing, observer);
        Ok(Self { sentences: read_training_data(texts, MAX_TAGS, reading)?.0 })
    }

    /// The number of sentences.
    pub fn sentence_count(&self) -> usize {
        self.sentences.len()
    }
}

fn sources<N: AsRef<str>, C: Into<Vec<u8>>>(
    texts: impl IntoIterator<Item = (N, C)>,
) -> Result<Vec<Source>, InputError> {
    let mut sources = Vec::new();
    for (name, content) in texts {
        sources.push(Source::new(name.as_ref(), content)?);
    }
    if sources.is_empty() {
        return Err(InputError::new("the corpus".as_ref(), "no text was given"));
    }
    Ok(sources)
}
