//! Layer 5: a tagger and lemmatiser, to which a lexicon gives features and never constraints.
//!
//! A word is first looked up, and its readings are gathered and scored (`analyser`). These become
//! features (`profile`), from which a small network and a CRF choose the tag (`network`, `chain`).
//! The tag then decides among the readings (`lemmas`). In training, look-ups are jackknifed (`folds`).
//! A corpus adds further features (`enrichment`, `tag_counts`, `guide`).

mod analyser;
mod analysis;
mod chain;
mod choices;
mod cues;
mod descent;
mod enrichment;
mod file;
mod folds;
mod given;
mod guide;
mod guide_features;
mod hashing;
mod jackknife;
mod lemmas;
mod model;
mod network;
mod profile;
mod punctuation;
mod respelling;
mod rows;
mod scoring;
mod spellings;
mod tag_counts;
mod tags;
mod training;
mod training_data;
mod version_1;
mod vocabulary;
mod vocabulary_builder;

use std::borrow::Cow;
use std::sync::OnceLock;

pub(crate) use self::enrichment::Enrichment;
pub(crate) use self::given::GivenTag;
pub(crate) use self::tags::FullTag;
use crate::Observer;
use crate::corpus::Sentence;
use crate::learn::sigmoid;
use crate::lexicon::Lexicon;
use crate::text::Tokeniser;

/// The most parts of speech. Tagging takes time in the square of their number. UD has 17.
pub(crate) const MAX_TAGS: usize = 256;

/// The words of a sentence.
pub(crate) type Forms<'a> = Vec<&'a str>;

/// A part-of-speech tagger and lemmatiser. It includes its lexicon, and may be shared by threads.
pub struct Tagger {
    version: Version,
    /// This is built when plain text is first cut.
    tokeniser: OnceLock<Tokeniser>,
}

enum Version {
    First(Box<version_1::OldModel>),
    Current(Box<model::TaggerModel>),
}

/// What a tagger makes of a word.
pub(crate) struct Prediction<'a> {
    pub(crate) tag: &'a FullTag,
    /// The chance that the part of speech is right, and that the whole tag is.
    pub(crate) upos_confidence: f32,
    pub(crate) tag_confidence: f32,
    pub(crate) lemma: Option<Lemma<'a>>,
}

#[derive(Clone)]
pub(crate) struct Lemma<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) source: LemmaSource,
    pub(crate) confidence: f32,
}

/// Where a tagger found a lemma. The surest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LemmaSource {
    /// The lexicon has the form under this lemma.
    Lexicon,
    /// The training data has the form under this lemma.
    Training,
    /// The lemma is known, but not with this form.
    Guessed,
    /// The lemma itself is made up by rule.
    New,
}

impl Prediction<'_> {
    /// The models are surer than they are right. This is Platt's scaling, fitted on the development files of four languages.
    fn calibrate(&mut self) {
        let scale = |probability: &mut f32, slope: f64, shift: f64| {
            let raw = f64::from(*probability).clamp(0.0, 1.0);
            *probability = sigmoid(slope * (raw / (1.0 - raw)).ln() + shift) as f32;
        };
        scale(&mut self.upos_confidence, 0.75, -0.2);
        scale(&mut self.tag_confidence, 0.75, -0.35);
        if let Some(lemma) = &mut self.lemma {
            scale(&mut lemma.confidence, 0.95, -0.3);
        }
    }
}

impl LemmaSource {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lexicon => "lexicon",
            Self::Training => "training",
            Self::Guessed => "guessed",
            Self::New => "guessed-new",
        }
    }
}

impl Tagger {
    /// Trains a tagger. The caller has checked that some word of `sentences` has a part of speech,
    /// and that there are at most [`MAX_TAGS`].
    pub(crate) fn fit(
        sentences: &[&Sentence],
        lexicon: &Lexicon,
        enrichment: Option<Enrichment<'_>>,
        seed: u64,
        observer: &dyn Observer,
    ) -> Self {
        let model = training::train(sentences, lexicon, enrichment, seed, observer);
        Self::new(Version::Current(model.into()))
    }

    fn new(version: Version) -> Self {
        Self { version, tokeniser: OnceLock::new() }
    }

    /// A tokeniser that has the tagger's writing system, and keeps whole the forms that the tagger knows.
    pub(crate) fn tokeniser(&self) -> &Tokeniser {
        self.tokeniser.get_or_init(|| match &self.version {
            Version::First(_) => Tokeniser::default(),
            Version::Current(model) => {
                let (vocabulary, writing) = (&model.knowledge.vocabulary, model.writing());
                let lemmas = vocabulary.lexemes.iter().map(|lexeme| &*lexeme.lemma);
                let numbered = lemmas.filter_map(|lemma| Tokeniser::numbered_word(lemma, writing));
                let keys = vocabulary
                    .forms
                    .keys()
                    .cloned()
                    .chain(numbered.map(|lemma| writing.key(lemma)));
                Tokeniser::new(writing.clone(), keys)
            }
        })
    }

    /// Gives a tag and a lemma for each word, in order. `given` is empty, or else has for each word
    /// what they are to agree with.
    pub(crate) fn annotate(
        &self,
        sentences: &[Forms<'_>],
        given: &[GivenTag<'_>],
    ) -> Vec<Prediction<'_>> {
        let mut predictions = match &self.version {
            Version::First(model) => model.annotate(sentences),
            Version::Current(model) => {
                let mut predictions = punctuation::annotate(model, sentences, given, true);
                predictions.iter_mut().for_each(Prediction::calibrate);
                predictions
            }
        };
        let words = sentences.iter().flatten().zip(given);
        for ((form, given), prediction) in words.zip(&mut predictions) {
            if let Some(upos) = given.upos_against(prediction.tag) {
                *prediction = self.look_up(form, upos);
            }
        }
        predictions
    }

    /// All that can be said of a word with a part of speech that the tagger does not predict: the
    /// lemma that it knows under it, or else the word itself.
    fn look_up(&self, form: &str, upos: &str) -> Prediction<'_> {
        const EVEN_ODDS: f32 = 0.5;
        static NO_TAG: FullTag =
            FullTag { upos: String::new(), xpos: String::new(), features: String::new() };
        let listed = match &self.version {
            Version::First(model) => model.lemma(form, upos),
            Version::Current(model) => model.knowledge.vocabulary.listed_lemma(form, upos),
        };
        let (text, source) = match listed {
            Some(lemma) => (lemma.into(), LemmaSource::Lexicon),
            None if upos == "PROPN" => (form.to_owned().into(), LemmaSource::New),
            None => (self.tokeniser().writing().spelling(form).into(), LemmaSource::New),
        };
        let lemma = Some(Lemma { text, source, confidence: EVEN_ODDS });
        Prediction { tag: &NO_TAG, upos_confidence: EVEN_ODDS, tag_confidence: EVEN_ODDS, lemma }
    }

    /// Gives the part of speech of each word, in order, and spares the search for lemmas.
    pub(crate) fn parts_of_speech(&self, sentences: &[Forms<'_>]) -> Vec<&str> {
        let predictions = match &self.version {
            Version::First(model) => model.annotate(sentences),
            Version::Current(model) => punctuation::annotate(model, sentences, &[], false),
        };
        predictions.into_iter().map(|prediction| &*prediction.tag.upos).collect()
    }
}
