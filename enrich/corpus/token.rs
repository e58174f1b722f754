//! A text of a corpus, token by token.

use super::{Boundary, Clause, Corpus, Sentence, StoredText, Word, WordId, split_sentences};
use crate::text::unbroken;

#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    corpus: &'a Corpus,
    stored: &'a StoredText,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Token<'a> {
    pub(crate) surface: &'a str,
    /// The word that the token spells, or `None` for punctuation and bare numbers.
    pub(crate) word: Option<WordId>,
    pub(crate) upos: Option<&'a str>,
    /// What a tagger has made of a token to which no editor has given a `upos`.
    pub(crate) guessed_upos: Option<&'a str>,
    pub(crate) lemma: Option<&'a str>,
    pub(crate) line: u32,
}

pub(crate) const HYPHEN: &str = "-";

/// One element of a multiword expression.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Word(WordId),
    Hyphen,
}

impl Unit {
    pub(super) fn new(surface: &str, word: Option<WordId>) -> Option<Self> {
        word.map(Self::Word).or((surface == HYPHEN).then_some(Self::Hyphen))
    }
}

impl<'a> Token<'a> {
    /// The token's part of speech, or an empty string.
    pub(crate) fn tag(&self) -> &'a str {
        self.upos.unwrap_or_default()
    }

    pub(crate) fn unit(&self) -> Option<Unit> {
        Unit::new(self.surface, self.word)
    }
}

impl Corpus {
    pub(crate) fn texts(&self) -> impl Iterator<Item = Text<'_>> {
        self.texts.iter().map(|stored| Text { corpus: self, stored })
    }

    pub(crate) fn text(&self, number: usize) -> Text<'_> {
        Text { corpus: self, stored: &self.texts[number] }
    }

    /// The word as it is most often written, capitals included.
    pub(crate) fn usual_spelling(&self, word: WordId) -> &str {
        let types = self.types_of[word as usize].iter().map(|&id| &self.types[id as usize]);
        types
            .max_by_key(|token_type| token_type.count)
            .map_or(&self.words[word], |token_type| &token_type.surface)
    }
}

impl<'a> Text<'a> {
    pub(crate) fn name(self) -> &'a str {
        &self.stored.name
    }

    /// The text's clauses, or `None` if it is not parsed.
    pub(crate) fn clauses(self) -> Option<&'a [Clause]> {
        self.stored.clauses.as_deref()
    }

    /// What stands before each token.
    pub(crate) fn boundaries(self) -> &'a [Boundary] {
        &self.stored.boundaries
    }

    /// The line of the file that each token is on.
    pub(super) fn line_numbers(self) -> &'a [u32] {
        &self.stored.lines
    }

    pub(crate) fn token(self, place: usize) -> Token<'a> {
        let Self { corpus, stored } = self;
        let token_type = &corpus.types[stored.tokens[place] as usize];
        Token {
            surface: &token_type.surface,
            word: token_type.word,
            upos: token_type.tag.map(|tag| &corpus.tags[tag]),
            guessed_upos: token_type.guessed_tag.map(|tag| &corpus.tags[tag]),
            lemma: token_type.lemma.map(|lemma| &corpus.lemmas[lemma]),
            line: stored.lines[place],
        }
    }

    pub(crate) fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        (0..self.stored.tokens.len()).map(move |place| self.token(place))
    }

    /// The text's lines, as sentences. In a file with one token a line, a sentence is a stretch
    /// between empty lines.
    pub(crate) fn lines(self) -> Vec<Sentence> {
        let tokens = Vec::from_iter(self.tokens());
        let step = u32::from(tokens.windows(2).all(|pair| pair[0].line < pair[1].line));
        tokens.chunk_by(|a, b| b.line.abs_diff(a.line) <= step).map(sentence).collect()
    }

    /// The text's sentences. None has more than `longest` tokens.
    pub(crate) fn sentences(self, longest: usize) -> impl Iterator<Item = Vec<Token<'a>>> {
        let surfaces = self.tokens().map(|token| token.surface);
        let spaced = Vec::from_iter(self.stored.boundaries.iter().copied().zip(surfaces));
        let mut tokens = self.tokens();
        let sentences = split_sentences(&spaced, longest).into_iter();
        sentences.map(move |range| tokens.by_ref().take(range.len()).collect())
    }
}

pub(crate) fn sentence(tokens: &[Token<'_>]) -> Sentence {
    let word = |token: &Token<'_>| Word {
        upos: token.tag().to_owned(),
        lemma: token.lemma.unwrap_or_default().to_owned(),
        ..Word::plain(&unbroken(token.surface))
    };
    Sentence { words: tokens.iter().map(word).collect(), ..Sentence::default() }
}
