//! Training a tagger, and tagging words with it.

use std::fmt;

use super::corpus::TaggedCorpus;
use super::propose::for_values;
use crate::corpus::Word;
use crate::files::nfc;
use crate::formats::corpus::plain_sentences;
use crate::jobs::tag;
use crate::tagger::{LemmaSource, Prediction, Tagger};
use crate::{Corpus, Lexicon, Observer, Project, RunError};

/// What a [`Tagger`] makes of one word.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TaggedWord {
    /// The word as it was given.
    pub form: String,
    /// Its part of speech.
    pub upos: String,
    /// The training data's own tag, if it has such tags.
    pub xpos: Option<String>,
    /// Its morphological features, such as `Case=Nom|Number=Sing`, if it has any.
    pub features: Option<String>,
    /// The probability that the part of speech is right.
    pub upos_confidence: f32,
    /// Its lemma, unless neither the training data nor the lexicon gave any to learn from.
    pub lemma: Option<String>,
    /// Whether that lemma was looked up or guessed.
    pub lemma_source: Option<LemmaSource>,
    /// The probability that the lemma is right.
    pub lemma_confidence: Option<f32>,
}

impl TaggedWord {
    fn new(form: &str, Prediction { tag, upos_confidence, lemma, .. }: Prediction<'_>) -> Self {
        let given = |value: &str| (!Word::is_blank(value)).then(|| value.to_owned());
        Self {
            form: form.to_owned(),
            upos: tag.upos.clone(),
            xpos: given(&tag.xpos),
            features: given(&tag.features),
            upos_confidence,
            lemma_source: lemma.as_ref().map(|lemma| lemma.source),
            lemma_confidence: lemma.as_ref().map(|lemma| lemma.confidence),
            lemma: lemma.map(|lemma| lemma.text.into_owned()),
        }
    }
}

impl Tagger {
    /// Trains a tagger, as `enrich tag --train` does.
    ///
    /// The `lexicon` gives lemmas and hints at tags, and may be `&Lexicon::default()`. A `corpus` of
    /// further texts, tagged or not, shows how words are used. Of the `settings`, the seed, the
    /// threads and those of training and clustering count.
    pub fn train(
        training: &TaggedCorpus,
        lexicon: &Lexicon,
        corpus: Option<&Corpus>,
        settings: &Project,
        observer: &dyn Observer,
    ) -> Result<Self, RunError> {
        let project = for_values(settings, lexicon, corpus)?;
        if !lexicon.is_empty() {
            let name = "the lexicon".as_ref();
            tag::warn_of_foreign_tags(name, lexicon, &training.sentences, observer);
        }
        let tagger =
            project.execute(|| tag::fit(&project, &training.sentences, lexicon, corpus, observer));
        observer.end();
        tagger
    }

    /// Tags one sentence that is already cut into words and punctuation.
    pub fn tag(&self, words: &[impl AsRef<str>]) -> Vec<TaggedWord> {
        self.tag_sentences(&[words]).pop().unwrap_or_default()
    }

    /// Tags many sentences, in parallel. This is much faster than a call of [`tag`](Self::tag) for each.
    pub fn tag_sentences<W: AsRef<str>>(
        &self,
        sentences: &[impl AsRef<[W]>],
    ) -> Vec<Vec<TaggedWord>> {
        let mut composed = Vec::new();
        for words in sentences.iter().map(AsRef::as_ref).filter(|words| !words.is_empty()) {
            composed.push(Vec::from_iter(words.iter().map(|word| nfc(word.as_ref()))));
        }
        let forms =
            Vec::from_iter(composed.iter().map(|words| words.iter().map(|word| &**word).collect()));
        let mut predictions = self.annotate(&forms, &[]).into_iter();
        let mut tagged = Vec::new();
        for sentence in sentences {
            let words = sentence.as_ref().iter().zip(&mut predictions);
            tagged.push(
                words
                    .map(|(form, prediction)| TaggedWord::new(form.as_ref(), prediction))
                    .collect(),
            );
        }
        tagged
    }

    /// Cuts plain text into sentences and words, and tags them.
    pub fn tag_text(&self, text: &str) -> Vec<Vec<TaggedWord>> {
        let sentences = plain_sentences(text, self.tokeniser());
        self.tag_sentences(&Vec::from_iter(sentences.iter().map(|sentence| sentence.forms())))
    }
}

impl fmt::Debug for Tagger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tagger").finish_non_exhaustive()
    }
}
