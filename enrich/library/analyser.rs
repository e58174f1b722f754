//! Morphological analysis and generation.

use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use crate::analyse::{self, AnalysisRow, Options, Spellings};
use crate::files::{Source, nfc};
use crate::formats::grammar::derivation::{self, RuleSet};
use crate::formats::lexicon::dictionary;
use crate::formats::{ReadOptions, Tagset};
use crate::jobs::analyse::LoadedDictionary;
use crate::jobs::inputs;
use crate::language::morphology::derive::AffixChain;
use crate::language::morphology::dictionary::Dictionary;
use crate::text::WritingSystem;
use crate::{InputError, Lexicon, Observer};

/// Gives the readings of a form, and the forms of a lemma. Unlike a [`Tagger`](crate::Tagger), it
/// gives every reading, and does not choose by the context.
pub struct Analyser {
    loaded: LoadedDictionary,
    /// These are indexed when a text first needs them.
    spellings: OnceLock<Spellings>,
}

/// One reading of one form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// A word or a compound, as the text writes it.
    pub form: String,
    /// Its lemma, or `None` if the word is unknown.
    pub lemma: Option<String>,
    /// Its part of speech. This is empty for an unknown word.
    pub upos: String,
    /// Its features as in CoNLL-U, as far as a map knows the dictionary's tag. This may be empty.
    pub features: String,
    /// The dictionary's own tag. This may be empty.
    pub tag: String,
    /// How the rules derive it, or `None` if it is not a new derivative.
    pub derivation: Option<Derivation>,
}

/// What a word that the dictionary lacks is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// The prefixes, from left to right.
    pub prefixes: Vec<String>,
    /// A lemma of the dictionary.
    pub base: String,
    /// The suffixes, from left to right.
    pub suffixes: Vec<String>,
}

impl Analysis {
    fn of(row: AnalysisRow<'_>) -> Self {
        let (form, lemma, upos, tag, derivation) = match row {
            AnalysisRow::Dictionary { form, lemma, tag } => {
                (form, Some(lemma.concat()), &*tag.upos, Some(tag), None)
            }
            AnalysisRow::Derived { form, derivative } => {
                let AffixChain { prefixes, base, suffixes } = derivative.chain.clone();
                let derivation = Some(Derivation { prefixes, base, suffixes });
                (
                    form,
                    Some(derivative.lemma.clone()),
                    derivative.upos,
                    Some(derivative.tag),
                    derivation,
                )
            }
            AnalysisRow::Unknown { form } => (form, None, "", None, None),
        };
        let (features, tag) =
            tag.map(|tag| (tag.features.clone(), tag.code.clone())).unwrap_or_default();
        Self { form: form.to_owned(), lemma, upos: upos.to_owned(), features, tag, derivation }
    }
}

impl Analyser {
    /// Compiles a lexicon. It derives nothing until it is given [rules](Self::with_rules).
    pub fn new(lexicon: &Lexicon) -> Self {
        Self::of(dictionary::compile(lexicon, Tagset::built_in()), lexicon.writing.clone())
    }

    /// Opens a compiled dictionary, or reads and compiles any other lexicon.
    ///
    /// [`Lexicon::write`] makes a compiled one with the format `dictionary`, and it opens at once.
    pub fn open(path: impl AsRef<Path>, observer: &dyn Observer) -> Result<Self, InputError> {
        let path = path.as_ref();
        if dictionary::is_compiled(path) {
            return Ok(Self::of(dictionary::open(&Source::read(path)?)?, WritingSystem::default()));
        }
        Ok(Self::new(&inputs::read_lexicon_at(path, observer)?))
    }

    fn of(dictionary: Dictionary, writing: WritingSystem) -> Self {
        let options = Options { no_derivation: true, tags: true, ..Options::default() };
        let loaded = LoadedDictionary { dictionary, rules: RuleSet::empty(), options, writing };
        Self { loaded, spellings: OnceLock::new() }
    }

    /// Has it derive the words that the dictionary lacks, and read elisions and ligatures.
    ///
    /// `rules` is a folder of derivation rules, or the built-in set `french` or `old-french`.
    pub fn with_rules(
        mut self,
        rules: impl AsRef<Path>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let reading = ReadOptions::plain(Tagset::built_in(), &self.loaded.writing, observer);
        self.loaded.rules = derivation::read(rules.as_ref(), reading)?;
        self.loaded.options.no_derivation = false;
        Ok(self)
    }

    /// Gives the readings of each word of a plain text, in order. An unknown word gets one with no lemma.
    ///
    /// Each call has a cost of its own, so give it a whole text rather than word after word.
    pub fn analyse(&self, text: &str) -> Vec<Analysis> {
        let LoadedDictionary { dictionary, rules, options, writing } = &self.loaded;
        let text = nfc(text);
        let spellings = if Spellings::are_needed(writing, &text) {
            self.spellings.get_or_init(|| Spellings::index(dictionary, writing))
        } else {
            &Spellings::default()
        };
        let mut scanner = analyse::TextAnalyser::new(dictionary, rules, *options).with(spellings);
        let mut analyses = Vec::new();
        for line in spellings.rejoined(&text, dictionary).lines() {
            scanner.line(line, &mut |row| analyses.push(Analysis::of(row)));
        }
        analyses
    }

    /// Gives the forms of a lemma, of a new derivative, or of a chain such as `co+inculper`.
    /// There is none if it is not a lemma of the dictionary, and the rules do not derive it.
    pub fn generate(&self, lemma: &str) -> Vec<Analysis> {
        let LoadedDictionary { dictionary, rules, options, .. } = &self.loaded;
        let lemmas = self.loaded.lemmas_matching(nfc(lemma).into_owned());
        let mut forms = Vec::new();
        analyse::generate(&lemmas, dictionary, rules, *options, |row| {
            forms.extend(row.map(Analysis::of))
        });
        forms
    }
}

impl fmt::Debug for Analyser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analyser").finish_non_exhaustive()
    }
}
