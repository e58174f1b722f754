//! What a format's reader fills in: tokens as the file gives them, or running text to be cut.

use std::collections::{BTreeMap, BTreeSet};

use crate::corpus::{
    Boundary, DocumentBuilder, Guessed, LONGEST_SENTENCE, Sentence, Word, split_sentences,
};
use crate::formats::Tagset;
use crate::text::{
    Segment, Tokeniser, is_break_mark, is_letter, unbroken, without_direction_marks,
};

/// A token with its annotation. A field that the file does not give is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct AnnotatedToken<'a> {
    pub(super) form: &'a str,
    pub(super) lemma: &'a str,
    /// The part of speech, in any tagset.
    pub(super) tag: &'a str,
    /// The file's own tag, where it has one besides `tag`.
    pub(super) xpos: &'a str,
    pub(super) features: &'a str,
}

/// What a corpus has no use for, of the token at `place`.
struct TokenDetails {
    place: usize,
    xpos: String,
    features: String,
    guessed: Guessed,
}

pub(in crate::formats) struct ParsedText<'a> {
    pub(super) tokeniser: &'a Tokeniser,
    pub(super) tokens: DocumentBuilder,
    /// Lines that were passed over: their number, and what kind of line each is.
    pub(super) skipped: Vec<(usize, &'static str)>,
    /// How many of each kind of thing are in the file and not in its text, such as notes.
    pub(super) left_out: BTreeMap<&'static str, usize>,
    pub(super) tiers_left_out: BTreeSet<String>,
    /// Whether any token was cut from running text, so that its spacing is known.
    pub(in crate::formats) has_running_text: bool,
    /// The comment lines, each with the number of tokens before it.
    pub(in crate::formats) comments: Vec<(usize, String)>,
    /// The details of the tokens that the file has cut itself, if they are wanted.
    details: Option<Vec<TokenDetails>>,
    /// What is to stand before the next token.
    boundary: Boundary,
    /// Running text that has not been cut yet.
    pending: String,
    /// For each piece of `pending`, its offset there and the line of the file on which it begins.
    pending_lines: Vec<(usize, usize)>,
}

impl<'a> ParsedText<'a> {
    pub(super) fn new(tokeniser: &'a Tokeniser, with_details: bool) -> Self {
        Self {
            tokeniser,
            tokens: DocumentBuilder::default(),
            skipped: Vec::new(),
            left_out: BTreeMap::new(),
            tiers_left_out: BTreeSet::new(),
            has_running_text: false,
            comments: Vec::new(),
            details: with_details.then(Vec::new),
            boundary: Boundary::Unknown,
            pending: String::new(),
            pending_lines: Vec::new(),
        }
    }

    pub(super) fn leave_out(&mut self, what: &'static str) {
        *self.left_out.entry(what).or_default() += 1;
    }

    /// Adds a token that the file has cut itself.
    pub(super) fn token(&mut self, token: AnnotatedToken<'_>, line: usize) {
        self.token_with_guesses(token, Guessed::default(), line);
    }

    /// Like [`Self::token`], in a format that `enrich tag` writes. `guessed.upos` is of the token's
    /// `tag`, in whatever tagset.
    pub(super) fn token_with_guesses(
        &mut self,
        token: AnnotatedToken<'_>,
        guessed: Guessed,
        line: usize,
    ) {
        self.flush();
        let AnnotatedToken { form, lemma, tag, xpos, features } = token;
        if let Some(details) = &mut self.details {
            let (xpos, features) = (xpos.to_owned(), features.to_owned());
            details.push(TokenDetails { place: self.tokens.len(), xpos, features, guessed });
        }
        let before = std::mem::take(&mut self.boundary);
        self.tokens.push_with_guesses([form, tag, lemma], guessed, line, before);
    }

    /// Adds running text, which goes on from the last piece with nothing between.
    pub(super) fn write(&mut self, text: &str, line: usize) {
        self.pending_lines.push((self.pending.len(), line));
        self.pending.push_str(&without_direction_marks(text));
    }

    /// Like [`Self::write`], but raised digits become superscripts, so that they are taken for the
    /// number of a note.
    pub(super) fn write_styled(&mut self, text: &str, is_raised: bool, line: usize) {
        const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        if is_raised {
            let raise = |c: char| c.to_digit(10).map_or(c, |digit| RAISED_DIGITS[digit as usize]);
            self.write(&String::from_iter(text.chars().map(raise)), line);
        } else {
            self.write(text, line);
        }
    }

    pub(super) fn space(&mut self) {
        self.pending.push(' ');
    }

    pub(super) fn new_line(&mut self) {
        self.pending.push('\n');
    }

    /// Whether the running text stops with a letter, and no space after it.
    pub(super) fn is_in_a_word(&self) -> bool {
        self.pending.ends_with(|c| self.tokeniser.writing().in_word(c))
    }

    fn ends_with_a_broken_word(&self) -> bool {
        let text = self.pending.trim_end();
        let head = text.trim_end_matches(is_break_mark);
        head.len() < text.len() && head.ends_with(is_letter)
    }

    /// Says that the word goes on with the next piece, over the end of a line.
    pub(super) fn break_inside_word(&mut self) {
        let is_marked = self.ends_with_a_broken_word();
        self.pending.truncate(self.pending.trim_end().len());
        self.pending_lines.retain(|&(start, _)| start < self.pending.len());
        if is_marked {
            // The soft hyphen leaves the tokeniser no doubt, and the mark is still shown.
            self.pending.push_str("\u{AD}\n");
        }
    }

    /// Says that a line ends between two words, even if a hyphen ends the first.
    pub(super) fn break_between_words(&mut self) {
        if self.ends_with_a_broken_word() {
            self.flush();
        }
        self.new_line();
    }

    /// Ends the paragraph, unless a word is broken here: over columns, or over lines that were
    /// typed as paragraphs.
    pub(super) fn end_paragraph(&mut self) {
        if self.ends_with_a_broken_word() {
            self.new_line();
        } else {
            self.set_boundary(Boundary::Paragraph);
        }
    }

    /// Says what stands before the next token.
    pub(super) fn set_boundary(&mut self, boundary: Boundary) {
        self.flush();
        // A sentence that has begun and ended with no token is no sentence.
        let ends_a_sentence =
            self.boundary == Boundary::Sentence && boundary == Boundary::Paragraph;
        self.boundary = if ends_a_sentence { boundary } else { self.boundary.max(boundary) };
    }

    /// Cuts the running text that has been written.
    pub(super) fn flush(&mut self) {
        if !self.pending.is_empty() {
            let (text, lines) =
                (std::mem::take(&mut self.pending), std::mem::take(&mut self.pending_lines));
            self.cut(&text, &lines, false);
        }
    }

    /// Adds running text in which an empty line ends a paragraph.
    pub(super) fn paragraphs(&mut self, text: &str, first_line: usize) {
        self.cut(&without_direction_marks(text), &[(0, first_line)], true);
    }

    fn cut(&mut self, text: &str, piece_lines: &[(usize, usize)], has_paragraphs: bool) {
        let line_ends = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let mut pieces = piece_lines.iter().peekable();
        let (mut line, mut counted, mut end) = (1, 0, 0);
        for Segment { place, surface } in self.tokeniser.tokens(text) {
            while let Some(&piece) = pieces.next_if(|(start, _)| *start <= place.start) {
                (counted, line) = piece;
            }
            line += line_ends(&text[counted..place.start]);
            let between = match &text[end..place.start] {
                "" if end == 0 => Boundary::Unknown,
                "" => Boundary::NoSpace,
                space if has_paragraphs && line_ends(space) > 1 => Boundary::Paragraph,
                _ => Boundary::Space,
            };
            let boundary = between.max(std::mem::take(&mut self.boundary));
            if surface.contains('\n') {
                // How the next line is indented is no part of the word.
                let lines = surface.lines().map(str::trim).filter(|line| !line.is_empty());
                self.tokens.push([&Vec::from_iter(lines).join("\n"), "", ""], line, boundary);
            } else {
                self.tokens.push([&surface, "", ""], line, boundary);
            }
            (counted, end) = (place.start, place.end);
            self.has_running_text = true;
        }
    }

    /// The tokens as words, with all their annotation. A tag that is not one of UD's becomes the
    /// XPOS.
    pub(super) fn words(&self) -> Vec<Word> {
        let mut words = Vec::new();
        for (token, line) in self.tokens.document.tokens() {
            let mut word = Word { line, ..Word::plain(&unbroken(&token.surface)) };
            word.lemma = token.lemma.as_deref().unwrap_or_default().to_owned();
            let tag = token.tag.as_deref().unwrap_or_default();
            *(if Tagset::is_upos(tag) { &mut word.upos } else { &mut word.xpos }) = tag.to_owned();
            words.push(word);
        }
        for TokenDetails { place, xpos, features, guessed } in self.details.iter().flatten() {
            let word = &mut words[*place];
            word.features.clone_from(features);
            word.guessed = *guessed;
            if xpos.is_empty() {
                word.guessed.xpos = guessed.upos;
            } else {
                word.xpos.clone_from(xpos);
            }
        }
        words
    }

    /// What stands before each token.
    pub(in crate::formats) fn boundaries(&self) -> &[Boundary] {
        &self.tokens.document.boundaries
    }

    pub(in crate::formats) fn sentences(&self) -> Vec<Sentence> {
        let words = self.words();
        let forms = words.iter().map(|word| &*word.form);
        let spaced = Vec::from_iter(self.boundaries().iter().copied().zip(forms));
        let ranges = split_sentences(&spaced, LONGEST_SENTENCE);
        let mut words = words.into_iter();
        let sentence = |range: std::ops::Range<usize>| Sentence {
            words: words.by_ref().take(range.len()).collect(),
            ..Sentence::default()
        };
        ranges.into_iter().map(sentence).collect()
    }
}
