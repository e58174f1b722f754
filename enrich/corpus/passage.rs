//! The running text in short stretches, as a run's folder and the database keep it.

use serde::{Deserialize, Serialize};

use super::{Boundary, ConcordanceLine, Corpus, StoredText, spell};

/// The number of tokens in a passage. Every passage of a text but its last is full, so a token's
/// position tells its passage.
pub(crate) const PASSAGE_LENGTH: usize = 128;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Passage {
    /// The name of the text that begins here, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) begins: Option<String>,
    /// The tokens as they are written, separated by tabs.
    tokens: String,
    /// For each token, `w` if it is a word and `.` if it is not.
    kinds: String,
    /// For each token, `_` if a space stands before it, `+` if none does, and `?` if its file does not say.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    spaces: String,
    /// The line of the first token, then how many lines further each of the others is.
    steps: Vec<i64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PassageToken<'a> {
    pub(crate) surface: &'a str,
    pub(crate) is_word: bool,
    pub(crate) boundary: Boundary,
    pub(crate) line: u32,
}

impl Passage {
    pub(crate) fn tokens(&self) -> impl Iterator<Item = PassageToken<'_>> {
        let lines = self.steps.iter().scan(0_i64, |line, step| {
            *line = line.saturating_add(*step);
            Some(u32::try_from(*line).unwrap_or(0))
        });
        let boundaries =
            self.spaces.bytes().chain(std::iter::repeat(b'?')).map(|sign| match sign {
                b'_' => Boundary::Space,
                b'+' => Boundary::NoSpace,
                _ => Boundary::Unknown,
            });
        let tokens = self.tokens.split('\t').zip(self.kinds.bytes()).zip(lines.zip(boundaries));
        tokens.take(PASSAGE_LENGTH).map(|((surface, kind), (line, boundary))| PassageToken {
            surface,
            is_word: kind == b'w',
            boundary,
            line,
        })
    }
}

impl ConcordanceLine {
    /// The concordance line of the token at `place`, with up to `context` tokens on each side.
    pub(crate) fn around(
        text: &str,
        tokens: &[PassageToken<'_>],
        place: usize,
        context: usize,
    ) -> Self {
        let spell = |tokens: &[PassageToken<'_>]| {
            spell(tokens.iter().map(|token| (token.boundary, token.surface)))
        };
        Self {
            text: text.to_owned(),
            line: tokens[place].line,
            left: spell(&tokens[place.saturating_sub(context)..place]),
            word: spell(&tokens[place..=place]),
            right: spell(&tokens[place + 1..tokens.len().min(place + 1 + context)]),
        }
    }
}

impl Corpus {
    /// The passages of all the texts, in order.
    pub(crate) fn passages(&self) -> impl Iterator<Item = Passage> {
        self.texts.iter().flat_map(move |text| {
            let starts = (0..text.tokens.len()).step_by(PASSAGE_LENGTH);
            starts.map(move |start| self.passage(text, start))
        })
    }

    fn passage(&self, text: &StoredText, start: usize) -> Passage {
        let mut passage =
            Passage { begins: (start == 0).then(|| text.name.clone()), ..Passage::default() };
        let mut last_line = 0;
        for place in start..text.tokens.len().min(start + PASSAGE_LENGTH) {
            let token_type = &self.types[text.tokens[place] as usize];
            if place > start {
                passage.tokens.push('\t');
            }
            passage
                .tokens
                .extend(token_type.surface.chars().map(|c| if c == '\t' { ' ' } else { c }));
            passage.kinds.push(if token_type.word.is_some() { 'w' } else { '.' });
            passage.spaces.push(match text.boundaries[place] {
                Boundary::Unknown => '?',
                Boundary::NoSpace => '+',
                Boundary::Space | Boundary::Paragraph | Boundary::Sentence => '_',
            });
            let line = i64::from(text.lines[place]);
            passage.steps.push(line - last_line);
            last_line = line;
        }
        passage
    }
}
