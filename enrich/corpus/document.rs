//! One text as a reader delivers it.

use std::sync::Arc;

use super::{Boundary, Clause, Guessed, Interner};
use crate::files::nfc;

/// Longer tokens are debris, such as an encoded image, and have too many n-grams.
const MAX_WORD_BYTES: usize = 400;

/// A tokenised text. Each token is an index into a list of distinct types, so that work on a type
/// is done once.
#[derive(Debug, Default)]
pub(crate) struct TokenisedText {
    pub(crate) types: Vec<TokenType>,
    pub(super) tokens: Vec<u32>,
    pub(super) lines: Vec<u32>,
    /// What stands before each token.
    pub(crate) boundaries: Vec<Boundary>,
    pub(crate) clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) struct TokenType {
    pub(crate) surface: Arc<str>,
    pub(crate) tag: Option<Box<str>>,
    pub(crate) lemma: Option<Box<str>>,
    /// Whether a tagger has guessed the tag, and the lemma.
    pub(crate) is_tag_guessed: bool,
    pub(crate) is_lemma_guessed: bool,
    /// False for punctuation, bare numbers and page marks.
    pub(crate) is_word: bool,
    pub(crate) count: usize,
    pub(crate) first_line: usize,
}

impl TokenType {
    /// A word with no annotation, which has yet to be counted.
    pub(super) fn bare(surface: Arc<str>) -> Self {
        Self {
            surface,
            tag: None,
            lemma: None,
            is_tag_guessed: false,
            is_lemma_guessed: false,
            is_word: true,
            count: 0,
            first_line: 0,
        }
    }

    pub(crate) fn is_overlong(&self) -> bool {
        self.surface.len() > MAX_WORD_BYTES
    }
}

impl TokenisedText {
    /// Each token with its line number.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = (&TokenType, usize)> {
        let tokens = self.tokens.iter().zip(&self.lines);
        tokens.map(|(&token, &line)| (&self.types[token as usize], line as usize))
    }

    /// Removes the tokens of every type that `keep` refuses.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&TokenType) -> bool) {
        let mut new_ids = Vec::new();
        for token in std::mem::take(&mut self.types) {
            let is_kept = keep(&token);
            new_ids.push(is_kept.then_some(self.types.len() as u32));
            if is_kept {
                self.types.push(token);
            }
        }
        if self.types.len() == new_ids.len() {
            return;
        }
        let is_kept = |place: &u32| new_ids[self.tokens[*place as usize] as usize].is_some();
        let removed = Vec::from_iter((0..self.tokens.len() as u32).filter(|place| !is_kept(place)));
        self.clauses.retain(|clause| is_kept(&clause.verb));
        for clause in &mut self.clauses {
            for complement in &mut clause.complements {
                complement.head = complement.head.filter(is_kept);
                complement.preposition = complement.preposition.filter(is_kept);
            }
            clause.renumber(|place| place - removed.partition_point(|&gone| gone < place) as u32);
        }
        let (mut length, mut boundary) = (0, Boundary::Unknown);
        for place in 0..self.tokens.len() {
            // A sentence that began with a removed token begins with the next.
            boundary = boundary.max(self.boundaries[place]);
            if let Some(id) = new_ids[self.tokens[place] as usize] {
                (self.tokens[length], self.lines[length]) = (id, self.lines[place]);
                self.boundaries[length] = std::mem::take(&mut boundary);
                length += 1;
            }
        }
        self.tokens.truncate(length);
        self.lines.truncate(length);
        self.boundaries.truncate(length);
    }
}

#[derive(Debug, Default)]
pub(crate) struct DocumentBuilder {
    pub(crate) document: TokenisedText,
    seen: Interner,
    key: String,
}

impl DocumentBuilder {
    /// Adds a token, which counts as a word until its type's `is_word` is cleared. An empty tag or
    /// lemma, or `_`, counts as absent. Accents are composed here, since markup may stand between a
    /// letter and its accent.
    pub(crate) fn push(&mut self, token: [&str; 3], line: usize, before: Boundary) {
        self.push_with_guesses(token, Guessed::default(), line, before);
    }

    /// Like [`Self::push`], for a token whose annotation may be a tagger's.
    pub(crate) fn push_with_guesses(
        &mut self,
        [surface, tag, lemma]: [&str; 3],
        guessed: Guessed,
        line: usize,
        before: Boundary,
    ) {
        let separator = |is_guessed| if is_guessed { "\u{1}" } else { "\0" };
        self.key.clear();
        self.key.extend([surface, separator(guessed.upos), tag, separator(guessed.lemma), lemma]);
        let id = self.seen.intern(&self.key);
        let types = &mut self.document.types;
        if id as usize == types.len() {
            let given = |value: &str| (!matches!(value, "" | "_")).then(|| nfc(value).into());
            types.push(TokenType {
                tag: given(tag),
                lemma: given(lemma),
                is_tag_guessed: guessed.upos,
                is_lemma_guessed: guessed.lemma,
                first_line: line,
                ..TokenType::bare(nfc(surface).into())
            });
        }
        types[id as usize].count += 1;
        self.document.tokens.push(id);
        self.document.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
        self.document.boundaries.push(before);
    }

    pub(crate) fn len(&self) -> usize {
        self.document.tokens.len()
    }
}
