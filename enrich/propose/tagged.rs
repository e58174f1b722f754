//! A part of speech for every word: the corpus's own, a tagger's, or a guess from the lexicon.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Vocabulary;
use crate::corpus::{Text, Token, WordId};
use crate::tagger::Tagger;

/// A word that may have one of these parts of speech is given the first that it may have, since
/// grammatical readings are the commonest.
const GRAMMATICAL: [&str; 7] = ["ADP", "DET", "PRON", "CCONJ", "SCONJ", "AUX", "ADV"];
const OPEN: [&str; 3] = ["NOUN", "VERB", "ADJ"];
pub(super) const NO_WORD: &str = "PUNCT";
const LONGEST_SENTENCE: usize = 300;

/// A corpus with a tag for each token.
pub(crate) struct Tagged<'a> {
    pub(super) vocabulary: &'a Vocabulary<'a>,
    /// The tags of each text.
    tags: Vec<TokenTags<'a>>,
    /// The number of words whose tag is only a guess.
    pub(crate) guessed: usize,
}

/// The tags of one text's tokens. There are few different tags, so each token holds only a number.
pub(super) struct TokenTags<'a> {
    names: Vec<&'a str>,
    numbers: Vec<u32>,
}

impl<'a> TokenTags<'a> {
    pub(super) fn iter(&self) -> impl Iterator<Item = &'a str> {
        self.numbers.iter().map(|&number| self.names[number as usize])
    }
}

impl<'a> FromIterator<&'a str> for TokenTags<'a> {
    fn from_iter<I: IntoIterator<Item = &'a str>>(tags: I) -> Self {
        let (mut names, mut known) = (Vec::new(), FxHashMap::default());
        let number = |tag| {
            *known.entry(tag).or_insert_with(|| {
                names.push(tag);
                names.len() as u32 - 1
            })
        };
        let numbers = tags.into_iter().map(number).collect();
        Self { names, numbers }
    }
}

impl<'a> Tagged<'a> {
    pub(crate) fn new(vocabulary: &'a Vocabulary<'a>, tagger: Option<&'a Tagger>) -> Self {
        let guesser = TagGuesser::new(vocabulary);
        let is_untagged = |text: &Text<'_>| text.tokens().all(|token| token.upos.is_none());
        // All texts are tagged in one call, since most of a tagger's work is done once for each
        // distinct form.
        let mut by_tagger = tagger.map(|tagger| {
            let sentences = vocabulary
                .corpus
                .texts()
                .filter(is_untagged)
                .flat_map(|text| text.sentences(LONGEST_SENTENCE));
            let sentences =
                sentences.map(|tokens| tokens.iter().map(|token| token.surface).collect());
            tagger.parts_of_speech(&Vec::from_iter(sentences)).into_iter()
        });
        let texts = Vec::from_iter(vocabulary.corpus.texts());
        let mut tagged: Vec<Option<TokenTags<'_>>> = Vec::new();
        for text in &texts {
            let tags = by_tagger.as_mut().filter(|_| is_untagged(text));
            tagged.push(tags.map(|tags| tags.take(text.tokens().count()).collect()));
        }
        let tag = |(text, tags): (Text<'a>, Option<TokenTags<'a>>)| match tags {
            Some(tags) => (tags, 0),
            None => {
                let lacks_a_tag = |token: &Token<'_>| {
                    token.word.is_some() && token.upos.or(token.guessed_upos).is_none()
                };
                (guesser.tag(text), text.tokens().filter(lacks_a_tag).count())
            }
        };
        let (tags, guessed): (_, Vec<usize>) = texts.into_par_iter().zip(tagged).map(tag).unzip();
        Self { tags, vocabulary, guessed: guessed.iter().sum() }
    }

    /// The tokens of each text, every one with its `upos`.
    pub(super) fn texts(&self) -> impl Iterator<Item = Vec<Token<'a>>> {
        let tagged = |(text, tags): (Text<'a>, &TokenTags<'a>)| {
            text.tokens()
                .zip(tags.iter())
                .map(|(token, upos)| Token { upos: Some(upos), ..token })
                .collect()
        };
        self.vocabulary.corpus.texts().zip(&self.tags).map(tagged)
    }

    /// A range of the tagged tokens of one text. The range is cut short at the end of the text.
    pub(super) fn tokens(&self, text: usize, places: Range<usize>) -> Vec<Token<'a>> {
        let (TokenTags { names, numbers }, text) =
            (&self.tags[text], self.vocabulary.corpus.text(text));
        let token = |place: usize| Token {
            upos: Some(names[numbers[place] as usize]),
            ..text.token(place)
        };
        (places.start..places.end.min(numbers.len())).map(token).collect()
    }

    pub(super) fn tags(&self, text: usize) -> &TokenTags<'a> {
        &self.tags[text]
    }

    /// How often each word that the lexicon lacks has each tag.
    pub(super) fn of_unknown_words(&self) -> FxHashMap<WordId, Vec<(&'a str, u32)>> {
        let mut counts: FxHashMap<WordId, Vec<(&str, u32)>> = FxHashMap::default();
        for token in self.texts().flatten() {
            if let Some(word) = token.word.filter(|&word| self.vocabulary.lexemes(word).is_empty())
            {
                let tags = counts.entry(word).or_default();
                match tags.iter_mut().find(|(tag, _)| *tag == token.tag()) {
                    Some((_, count)) => *count += 1,
                    None => tags.push((token.tag(), 1)),
                }
            }
        }
        counts
    }
}

/// A tagger that needs no training data. It chooses among the open classes by counting the classes
/// of the unambiguous words that follow the same word, or the same tag.
struct TagGuesser<'a> {
    /// For each word: `Ok` with its tag if that needs no context, or `Err` with the open classes
    /// that it may have.
    choices: Vec<Result<&'a str, [bool; OPEN.len()]>>,
    after_word: FxHashMap<Option<WordId>, [f32; OPEN.len()]>,
    after_tag: FxHashMap<&'a str, [f32; OPEN.len()]>,
}

impl<'a> TagGuesser<'a> {
    fn new(vocabulary: &'a Vocabulary<'a>) -> Self {
        let choice = |(word, _): (WordId, &str)| {
            let tags = Vec::from_iter(
                vocabulary.lexemes(word).iter().map(|&id| &*vocabulary.lexicon[id].upos),
            );
            let open = OPEN.map(|upos| tags.contains(&upos) || tags.is_empty());
            match (
                GRAMMATICAL.into_iter().find(|upos| tags.contains(upos)),
                open.iter().filter(|&&is_possible| is_possible).count(),
            ) {
                (Some(upos), _) => Ok(upos),
                _ if vocabulary.is_name(word) => Ok("PROPN"),
                _ if tags.contains(&"NUM") => Ok("NUM"),
                (_, 0) => Ok(tags[0]),
                (_, 1) => Ok(OPEN[open.iter().position(|&is_possible| is_possible).unwrap_or(0)]),
                _ => Err(open),
            }
        };
        let choices = vocabulary.corpus.words().iter().map(choice).collect();
        let mut guesser =
            Self { choices, after_word: FxHashMap::default(), after_tag: FxHashMap::default() };
        for text in vocabulary.corpus.texts() {
            for (before, token) in text.tokens().zip(text.tokens().skip(1)) {
                let Some(class) = guesser
                    .settled(&token)
                    .and_then(|upos| OPEN.iter().position(|open| *open == upos))
                else {
                    continue;
                };
                guesser.after_word.entry(before.word).or_default()[class] += 1.0;
                if let Some(upos) = guesser.settled(&before) {
                    guesser.after_tag.entry(upos).or_default()[class] += 1.0;
                }
            }
        }
        guesser
    }

    fn settled(&self, token: &Token<'a>) -> Option<&'a str> {
        let other = if token.surface.contains(char::is_numeric) { "NUM" } else { NO_WORD };
        token
            .upos
            .or(token.guessed_upos)
            .or_else(|| token.word.map_or(Some(other), |word| self.choices[word as usize].ok()))
    }

    fn tag(&self, text: Text<'a>) -> TokenTags<'a> {
        /// The weight of the previous tag's statistics, counted in occurrences of the previous
        /// word.
        const PRIOR: f32 = 5.0;
        let mut before = (None, NO_WORD);
        let tag = |token: Token<'a>| {
            let upos = self.settled(&token).unwrap_or_else(|| {
                let [of_word, of_tag] =
                    [self.after_word.get(&before.0), self.after_tag.get(before.1)]
                        .map(|counts| counts.copied().unwrap_or_default());
                let weight = |&class: &usize| {
                    (of_word[class]
                        + PRIOR * (of_tag[class] + 1.0) / (of_tag.iter().sum::<f32>() + 1.0))
                        .to_bits()
                };
                let open = token
                    .word
                    .and_then(|word| self.choices[word as usize].err())
                    .unwrap_or_default();
                OPEN[(0..OPEN.len())
                    .rev()
                    .filter(|&class| open[class])
                    .max_by_key(weight)
                    .unwrap_or(0)]
            });
            before = (token.word, upos);
            upos
        };
        text.tokens().map(tag).collect()
    }
}
