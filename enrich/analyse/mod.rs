//! Layer 5: the readings of running text, from a dictionary first and from derivation second.

mod generate;
mod matching;
mod spellings;

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::generate::generate;
use self::matching::{Match, Matcher};
pub(crate) use self::spellings::Spellings;
use crate::formats::grammar::derivation::{Conventions, RuleSet};
use crate::language::morphology::derive::{AffixChain, Derivative, Deriver, MAX_LETTERS};
use crate::language::morphology::dictionary::{Dictionary, DictionaryReading, ReadingTag};
use crate::lexicon::Lexeme;
use crate::text::{Tokeniser, in_word, opens_sentence, straight_apostrophes};

/// The derivations of this many words are kept, since a text repeats its unknown words.
const REMEMBERED: usize = 50_000;

/// One reading of one form.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AnalysisRow<'a> {
    /// The lemma is in two pieces, as the dictionary holds it.
    Dictionary {
        form: &'a str,
        lemma: [&'a str; 2],
        tag: &'a ReadingTag,
    },
    Derived {
        form: &'a str,
        derivative: &'a Derivative<'a>,
    },
    Unknown {
        form: &'a str,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) no_derivation: bool,
    /// Whether words of the dictionary are derived too.
    pub(crate) derive_all: bool,
    /// Whether compounds are left in their pieces.
    pub(crate) split: bool,
    /// Whether readings that differ only in the dictionary's own tag are kept apart.
    pub(crate) tags: bool,
}

pub(crate) struct TextAnalyser<'a> {
    dictionary: &'a Dictionary,
    conventions: &'a Conventions,
    options: Options,
    spellings: &'a Spellings,
    matcher: Matcher<'a>,
    deriver: Deriver<'a>,
    derived: FxHashMap<String, Vec<Derivative<'a>>>,
}

impl<'a> TextAnalyser<'a> {
    pub(crate) fn new(dictionary: &'a Dictionary, rules: &'a RuleSet, options: Options) -> Self {
        let RuleSet { grammar, conventions, .. } = rules;
        let (matcher, deriver) =
            (Matcher::new(dictionary, conventions), Deriver::new(dictionary, grammar));
        static AS_WRITTEN: LazyLock<Spellings> = LazyLock::new(Spellings::default);
        let (spellings, derived) = (&*AS_WRITTEN, FxHashMap::default());
        Self { dictionary, conventions, options, spellings, matcher, deriver, derived }
    }

    pub(crate) fn with(mut self, spellings: &'a Spellings) -> Self {
        self.matcher.keeps_case = spellings.tokeniser.writing().keeps_case();
        Self { spellings, ..self }
    }

    /// Analyses one line. A line that is itself a form of the dictionary gets only the readings of
    /// that form, as a list of words needs.
    pub(crate) fn line(&mut self, line: &str, emit: &mut impl FnMut(AnalysisRow<'_>)) {
        let mut rest = line.trim();
        let is_split = self.options.split && rest.contains([' ', '-']);
        if !is_split && self.emit_readings(rest, self.dictionary.readings(rest), emit) {
            return self.derive_too(rest, true, emit);
        }
        let mut is_first = true;
        while let Some(place) =
            self.spellings.tokeniser.tokens(rest).next().map(|token| token.place)
        {
            let token = &rest[place.clone()];
            rest = &rest[place.start..];
            let is_word = token.contains(in_word);
            let length = if is_word { self.word(rest, token, is_first, emit) } else { token.len() };
            is_first = opens_sentence(token) || (is_first && !is_word);
            rest = rest[length..].trim_start();
        }
    }

    /// Reads the word or the compound that `text` begins with, and gives its length.
    fn word(
        &mut self,
        text: &str,
        token: &str,
        is_first: bool,
        emit: &mut impl FnMut(AnalysisRow<'_>),
    ) -> usize {
        if let Some(length) = self.numbered_lemma(text, token, emit) {
            return length;
        }
        self.matcher.find(text, if self.options.split { token.len() } else { text.len() });
        // A compound without a part of speech is a fragment, such as the `abbaye de` of the DELAF.
        let is_usable = |found: &&Match| {
            found.length == token.len()
                || (found.length > token.len()
                    && self
                        .matcher
                        .readings(found)
                        .any(|reading| reading.tag.upos != Lexeme::UNKNOWN))
        };
        let longest =
            self.matcher.matches().iter().filter(is_usable).map(|found| found.length).max();
        for length in
            hyphenated_lengths(text, token.len(), &self.spellings.tokeniser).into_iter().rev()
        {
            if Some(length) > longest
                && !self.options.split
                && self.derive(&text[..length], is_first, emit)
            {
                return length;
            }
        }
        if let Some(length) = longest {
            let matches = self.matcher.matches().iter().filter(|found| found.length == length);
            self.emit_readings(
                &text[..length],
                matches.flat_map(|found| self.matcher.readings(found)),
                emit,
            );
            self.derive_too(&text[..length], is_first, emit);
            return length;
        }
        let spellings = self.spellings.of(token);
        let respelled = spellings.iter().flat_map(|spelling| self.dictionary.readings(spelling));
        if !self.emit_readings(token, respelled, emit)
            && !self.elided(token, emit)
            && !self.derive(token, is_first, emit)
        {
            emit(AnalysisRow::Unknown { form: token });
        }
        token.len()
    }

    /// Reads a lemma that ends in digits, such as `CO2` or `Covid-19`, and gives its length. The
    /// dictionary has its form without them, since they may number a homograph.
    fn numbered_lemma(
        &mut self,
        text: &str,
        token: &str,
        emit: &mut impl FnMut(AnalysisRow<'_>),
    ) -> Option<usize> {
        let compounds = hyphenated_lengths(text, token.len(), &self.spellings.tokeniser);
        for length in compounds.into_iter().rev().chain([token.len()]) {
            let word = &text[..length];
            let writing = self.spellings.tokeniser.writing();
            let stem = writing.citation_form(word);
            if stem == word || self.dictionary.readings(word).next().is_some() {
                continue;
            }
            self.matcher.find(stem, stem.len());
            let whole = self.matcher.matches().iter().filter(|found| found.length == stem.len());
            let readings = whole.flat_map(|found| self.matcher.readings(found));
            let key = writing.key(word);
            let named = readings.filter(|reading| writing.key(&reading.lemma()) == key);
            if self.emit_readings(word, named, emit) {
                return Some(length);
            }
        }
        None
    }

    fn elided(&self, token: &str, emit: &mut impl FnMut(AnalysisRow<'_>)) -> bool {
        let straight = straight_apostrophes(token);
        let Some(bare) = straight.strip_suffix('\'') else { return false };
        let (lower, Conventions { elisions, elided, .. }) = (bare.to_lowercase(), self.conventions);
        let whole = elisions
            .get(&lower)
            .into_iter()
            .flatten()
            .flat_map(|word| self.dictionary.readings(word));
        let readings = whole.chain(self.dictionary.readings(&lower));
        // If no elided word fits, the apostrophe is taken to close a quotation.
        self.emit_readings(
            token,
            readings.filter(|reading| elided.contains(&reading.tag.upos)),
            emit,
        ) || self.emit_readings(
            token,
            [bare, &lower].into_iter().flat_map(|word| self.dictionary.readings(word)),
            emit,
        )
    }

    /// Emits each distinct reading once, and returns whether there was any.
    fn emit_readings<'f>(
        &self,
        form: &str,
        readings: impl Iterator<Item = DictionaryReading<'f, 'a>>,
        emit: &mut impl FnMut(AnalysisRow<'_>),
    ) -> bool {
        let mut seen: Vec<DictionaryReading<'f, 'a>> = Vec::new();
        for reading in readings {
            if !seen.iter().any(|earlier| {
                self.options.are_alike(earlier.tag, reading.tag) && earlier.shares_lemma(&reading)
            }) {
                emit(AnalysisRow::Dictionary {
                    form,
                    lemma: reading.lemma_parts(),
                    tag: reading.tag,
                });
                seen.push(reading);
            }
        }
        !seen.is_empty()
    }

    fn derive_too(&mut self, form: &str, is_first: bool, emit: &mut impl FnMut(AnalysisRow<'_>)) {
        if self.options.derive_all {
            self.derive(form, is_first, emit);
        }
    }

    fn derive(
        &mut self,
        form: &str,
        is_first: bool,
        emit: &mut impl FnMut(AnalysisRow<'_>),
    ) -> bool {
        let is_name =
            !is_first && form.starts_with(char::is_uppercase) && form.contains(char::is_lowercase);
        // A word that is too long to derive is not remembered either.
        if is_name || self.options.no_derivation || form.chars().count() > MAX_LETTERS {
            return false;
        }
        if !self.derived.contains_key(form) {
            if self.derived.len() == REMEMBERED {
                self.derived.clear();
            }
            let derivatives = self.derivatives(form);
            self.derived.insert(form.to_owned(), derivatives);
        }
        let derivatives = &self.derived[form];
        derivatives.iter().for_each(|derivative| emit(AnalysisRow::Derived { form, derivative }));
        !derivatives.is_empty()
    }

    /// The ways to derive a form, likeliest first. Of those that share a lemma, a tag and a base,
    /// only the likeliest is kept.
    pub(crate) fn derivatives(&mut self, form: &str) -> Vec<Derivative<'a>> {
        let mut spellings = vec![form.to_owned(), form.to_lowercase()];
        let in_full = |word: String, (letter, full): (&char, &String)| word.replace(*letter, full);
        spellings.push(self.conventions.ligatures.iter().fold(spellings[1].clone(), in_full));
        spellings.dedup();
        let mut found = spellings.iter().map(|spelling| self.deriver.analyse(spelling));
        distinct(found.find(|derivatives| !derivatives.is_empty()).unwrap_or_default())
    }

    /// Every form of a derivative's lemma. `base` is the paradigm of its base.
    pub(crate) fn paradigm(
        &mut self,
        derivative: &Derivative<'_>,
        base: &[(String, &ReadingTag)],
    ) -> Vec<Derivative<'a>> {
        let mut forms = self.deriver.generate(&derivative.chain, base).unwrap_or_default();
        forms.retain(|inflected| {
            (&inflected.lemma, inflected.upos) == (&derivative.lemma, derivative.upos)
        });
        distinct(forms)
    }
}

impl Options {
    fn are_alike(self, a: &ReadingTag, b: &ReadingTag) -> bool {
        a.features == b.features && a.upos == b.upos && (!self.tags || a.code == b.code)
    }
}

fn distinct(mut derivatives: Vec<Derivative<'_>>) -> Vec<Derivative<'_>> {
    let mut seen = FxHashSet::default();
    derivatives.retain(
        |Derivative { form, lemma, upos, tag, chain: AffixChain { base, .. }, .. }| {
            seen.insert((form.clone(), lemma.clone(), *upos, &tag.features, base.clone()))
        },
    );
    derivatives
}

/// The lengths of the hyphenated compounds that `text` begins with: of two words, of three, and so
/// on. `length` is that of the first word.
fn hyphenated_lengths(text: &str, mut length: usize, tokeniser: &Tokeniser) -> Vec<usize> {
    let mut lengths = Vec::new();
    while let Some(rest) = text[length..].strip_prefix('-').filter(|rest| rest.starts_with(in_word))
        && length < MAX_LETTERS
    {
        length += "-".len() + tokeniser.tokens(rest).next().map_or(0, |token| token.place.end);
        lengths.push(length);
    }
    lengths
}
