//! The running text in short stretches, as a run's folder and the database keep it.

use serde::{Deserialize, Serialize};

use super::document::word_of;
use super::{Corpus, Line};

/// Tokens in a passage. Every passage of a text but its last is full, so a token's place tells its passage.
pub(crate) const PASSAGE_LENGTH: usize = 128;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Passage {
    /// The name of the text that begins here, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) begins: Option<String>,
    /// As written, between tabs.
    tokens: String,
    /// For each token, `w` if it is a word and `.` if it is not.
    kinds: String,
    /// The line of the first token, then how many lines further each of the others is.
    steps: Vec<i64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PassageToken<'a> {
    pub(crate) surface: &'a str,
    pub(crate) is_word: bool,
    pub(crate) line: u32,
}

impl PassageToken<'_> {
    /// The word under which it is counted.
    pub(crate) fn word(&self) -> Option<String> {
        self.is_word.then(|| word_of(self.surface))
    }
}

impl Passage {
    pub(crate) fn tokens(&self) -> impl Iterator<Item = PassageToken<'_>> {
        let lines = self.steps.iter().scan(0_i64, |line, step| {
            *line = line.saturating_add(*step);
            Some(u32::try_from(*line).unwrap_or(0))
        });
        let tokens =
            self.tokens.split('\t').zip(self.kinds.bytes()).zip(lines).take(PASSAGE_LENGTH);
        tokens.map(|((surface, kind), line)| PassageToken { surface, is_word: kind == b'w', line })
    }
}

impl Line {
    /// The token at `place`, with up to `context` tokens on each side.
    pub(crate) fn around(
        text: &str,
        tokens: &[PassageToken<'_>],
        place: usize,
        context: usize,
    ) -> Self {
        let spell = |tokens: &[PassageToken<'_>]| spell(tokens.iter().map(|token| token.surface));
        Self {
            text: text.to_owned(),
            line: tokens[place].line,
            left: spell(&tokens[place.saturating_sub(context)..place]),
            word: tokens[place].surface.to_owned(),
            right: spell(&tokens[place + 1..tokens.len().min(place + 1 + context)]),
        }
    }
}

/// Whether no space stands between two tokens.
pub(crate) fn are_joined(before: &str, after: &str) -> bool {
    before.ends_with(['\'', '’', '(']) || matches!(after, "," | "." | ")")
}

pub(super) fn spell<'a>(tokens: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for surface in tokens {
        if !text.is_empty() && !are_joined(&text, surface) {
            text.push(' ');
        }
        text.push_str(surface);
    }
    text
}

impl Corpus {
    /// Of every text, in order.
    pub(crate) fn passages(&self) -> impl Iterator<Item = Passage> {
        self.texts.iter().flat_map(move |text| {
            let stretches =
                text.tokens.chunks(PASSAGE_LENGTH).zip(text.lines.chunks(PASSAGE_LENGTH));
            stretches.enumerate().map(move |(number, (tokens, lines))| {
                let mut passage = Passage {
                    begins: (number == 0).then(|| text.name.clone()),
                    ..Passage::default()
                };
                let mut last_line = 0;
                for (&token, &line) in tokens.iter().zip(lines) {
                    let reading = &self.readings[token as usize];
                    if !passage.kinds.is_empty() {
                        passage.tokens.push('\t');
                    }
                    passage
                        .tokens
                        .extend(reading.surface.chars().map(|c| if c == '\t' { ' ' } else { c }));
                    passage.kinds.push(if reading.word.is_some() { 'w' } else { '.' });
                    passage.steps.push(i64::from(line) - last_line);
                    last_line = line.into();
                }
                passage
            })
        })
    }
}
