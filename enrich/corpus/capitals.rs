//! Which words a corpus writes as names.

use super::{Corpus, Text, Token};
use crate::text::opens_sentence;

/// How one word is written. A capital that begins a sentence or a verse says nothing, and is not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Capitalisation {
    pub(crate) in_lower_case: u64,
    /// The occurrences with a capital inside a sentence, or with a capital and the tag of a name.
    as_name: u64,
}

impl Capitalisation {
    pub(crate) fn is_of_a_name(self) -> bool {
        self.as_name > self.in_lower_case
    }
}

impl Corpus {
    /// The capitalisation of each word, by its id.
    pub(crate) fn capitalisation(&self) -> Vec<Capitalisation> {
        let mut words = vec![Capitalisation::default(); self.words.len()];
        for text in self.texts() {
            let line_step = u32::from(text.lists_its_tokens());
            let mut previous: Option<Token<'_>> = None;
            for token in text.tokens() {
                if let Some(word) = token.word {
                    let continues = |previous: Token<'_>| {
                        token.line.abs_diff(previous.line) <= line_step
                            && !opens_sentence(previous.surface)
                    };
                    let counts = &mut words[word as usize];
                    if !token.surface.starts_with(char::is_uppercase) {
                        counts.in_lower_case += 1;
                    } else if token
                        .upos
                        .map_or_else(|| previous.is_some_and(continues), |upos| upos == "PROPN")
                    {
                        counts.as_name += 1;
                    }
                }
                previous = Some(token);
            }
        }
        words
    }
}

impl Text<'_> {
    /// Whether most tokens have a line of their own, as in columns. A new line is then no new verse.
    fn lists_its_tokens(self) -> bool {
        let lines = self.line_numbers();
        2 * lines.chunk_by(|a, b| a == b).count() > lines.len()
    }
}
