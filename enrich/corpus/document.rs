//! One text as a reader delivers it.

use std::sync::Arc;

use super::Interner;
use crate::text::fold;

/// Longer tokens are debris, such as an encoded image, and have too many n-grams.
const MAX_WORD_BYTES: usize = 400;

/// Tokens are numbers into a list of distinct types, so that work on a type is done once.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub(crate) types: Vec<TokenType>,
    pub(super) tokens: Vec<u32>,
    pub(super) lines: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct TokenType {
    pub(crate) surface: Arc<str>,
    pub(crate) tag: Option<Box<str>>,
    pub(crate) lemma: Option<Box<str>>,
    pub(crate) count: usize,
    pub(crate) first_line: usize,
}

impl TokenType {
    /// The word under which it is counted, unless it is punctuation or a bare number.
    pub(super) fn word(&self) -> Option<String> {
        let is_word = match self.tag.as_deref() {
            Some("PUNCT") => false,
            Some("NUM") => self.surface.contains(char::is_alphanumeric),
            _ => self.surface.contains(char::is_alphabetic),
        };
        is_word.then(|| word_of(&self.surface))
    }

    pub(crate) fn is_overlong(&self) -> bool {
        self.surface.len() > MAX_WORD_BYTES
    }
}

pub(super) fn word_of(surface: &str) -> String {
    let mut word = fold(surface);
    word.retain(|c| !matches!(c, '[' | ']' | '\u{AD}'));
    word
}

impl Document {
    /// Each with its line.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = (&TokenType, usize)> {
        let tokens = self.tokens.iter().zip(&self.lines);
        tokens.map(|(&token, &line)| (&self.types[token as usize], line as usize))
    }

    /// Removes the tokens of every type that `keep` refuses.
    pub(crate) fn retain(&mut self, keep: impl FnMut(&TokenType) -> bool) {
        let kept: Vec<bool> = self.types.iter().map(keep).collect();
        if kept.contains(&false) {
            let mut next = 0;
            let mut renumber = |&kept: &bool| {
                next += u32::from(kept);
                kept.then(|| next - 1)
            };
            let ids: Vec<Option<u32>> = kept.iter().map(&mut renumber).collect();
            let mut verdicts = kept.iter();
            self.types.retain(|_| verdicts.next() == Some(&true));
            let tokens = self.tokens.iter().zip(&self.lines);
            (self.tokens, self.lines) =
                tokens.filter_map(|(&token, &line)| Some((ids[token as usize]?, line))).unzip();
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct DocumentBuilder {
    document: Document,
    seen: Interner,
    key: String,
}

impl DocumentBuilder {
    /// Adds a token. An empty tag or lemma, or `_`, is none.
    pub(crate) fn push(&mut self, surface: &str, tag: &str, lemma: &str, line: usize) {
        self.key.clear();
        self.key.extend([surface, "\0", tag, "\0", lemma]);
        let id = self.seen.intern(&self.key);
        let types = &mut self.document.types;
        if id as usize == types.len() {
            let given = |value: &str| (!matches!(value, "" | "_")).then(|| value.into());
            let (surface, tag, lemma) = (surface.into(), given(tag), given(lemma));
            types.push(TokenType { surface, tag, lemma, count: 0, first_line: line });
        }
        types[id as usize].count += 1;
        self.document.tokens.push(id);
        self.document.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
    }

    pub(crate) fn len(&self) -> usize {
        self.document.tokens.len()
    }

    pub(crate) fn build(self) -> Document {
        self.document
    }
}
