//! Telling words from all else in a text, and saying what was read and what was left out.

use std::collections::{BTreeMap, BTreeSet};

use super::{CorpusFile, ParsedText};
use crate::Observer;
use crate::corpus::{TokenType, TokenisedText};
use crate::files::{Notice, Tally, count};
use crate::formats::ReadOptions;
use crate::text::{Tokeniser, is_plain_punctuation};

/// The most tiers that a line names.
const SHOWN_TIERS: usize = 8;

/// What was read from some files and what was left out, to be told to the user.
#[derive(Default)]
pub(in crate::formats) struct ReadSummary {
    /// The totals of each format, by its title.
    formats: BTreeMap<&'static str, FormatTotals>,
    skipped: Tally,
    overlong: Tally,
    unmapped: Tally,
    /// Runs of a script without spaces that no lexicon helped to part.
    unparted: Tally,
}

#[derive(Default)]
struct FormatTotals {
    files: usize,
    words: usize,
    left_out: BTreeMap<&'static str, usize>,
    tiers_left_out: BTreeSet<String>,
}

impl ReadSummary {
    /// Turns a parsed file into a document of the corpus: maps its tags to UPOS, and marks its
    /// words.
    pub(super) fn take_words(
        &mut self,
        file: &CorpusFile,
        mut parsed: ParsedText<'_>,
        reading: ReadOptions<'_>,
    ) -> TokenisedText {
        let place = |line: usize| move || format!("{}:{line}", file.path().display());
        for token in parsed.tokens.document.types.iter().filter(|token| token.is_lemma_guessed) {
            *parsed.left_out.entry("guessed lemma").or_default() += token.count;
        }
        self.count(file, &parsed, reading);
        for &(line, kind) in &parsed.skipped {
            self.skipped.add(kind, 1, place(line));
        }
        let (tokeniser, document) = (parsed.tokeniser, &mut parsed.tokens.document);
        document.retain(|token| {
            if token.is_overlong() {
                self.overlong.add("token of over 400 bytes", token.count, place(token.first_line));
            }
            // Running text is shown as it was written, with its page marks.
            !token.is_overlong()
                && (parsed.has_running_text || !is_page_mark(token, tokeniser, reading))
        });
        for token in &mut document.types {
            token.is_word = is_word(token, tokeniser, reading);
            let Some(tag) = &token.tag else { continue };
            match reading.tagset.upos(tag) {
                Some(upos) => token.tag = Some(upos.into()),
                None => self.unmapped.add(tag, token.count, place(token.first_line)),
            }
        }
        parsed.tokens.document
    }

    /// Adds a file to the totals of its format.
    pub(in crate::formats) fn count(
        &mut self,
        file: &CorpusFile,
        parsed: &ParsedText<'_>,
        reading: ReadOptions<'_>,
    ) {
        let mut totals = FormatTotals {
            files: 1,
            words: 0,
            left_out: parsed.left_out.clone(),
            tiers_left_out: parsed.tiers_left_out.clone(),
        };
        let mut leave_out = |what, times| *totals.left_out.entry(what).or_default() += times;
        for _ in &parsed.skipped {
            leave_out("line", 1);
        }
        for token in &parsed.tokens.document.types {
            if token.is_overlong() {
                leave_out("overlong token", token.count);
            } else if is_word(token, parsed.tokeniser, reading) {
                totals.words += token.count;
            } else if is_page_mark(token, parsed.tokeniser, reading) {
                leave_out("page mark", token.count);
            }
            if parsed.has_running_text && parsed.tokeniser.cannot_part(&token.surface) {
                let place = || format!("{}:{}", file.path().display(), token.first_line);
                self.unparted.add(&token.surface, token.count, place);
            }
        }
        self.formats.entry(file.format().1).or_default().absorb(totals);
    }

    pub(in crate::formats) fn absorb(&mut self, later: Self) {
        for (format, totals) in later.formats {
            self.formats.entry(format).or_default().absorb(totals);
        }
        self.skipped.absorb(later.skipped);
        self.overlong.absorb(later.overlong);
        self.unmapped.absorb(later.unmapped);
        self.unparted.absorb(later.unparted);
    }

    /// Tells the user what was read and left out. `role` is what the files serve as, such as
    /// `corpus`.
    pub(in crate::formats) fn report(&self, role: &str, observer: &dyn Observer) {
        for (format, totals) in &self.formats {
            observer.inform(&format!("{role}, {format}: {}", totals.describe()));
        }
        if let Some(examples) = self.unmapped.examples() {
            let tokens = count(self.unmapped.total(), "token");
            let problem = format!("{role}: {tokens} with a tag that no map knows: {examples}");
            observer.advise(&Notice::of_unmapped_tags(problem));
        }
        let warnings = [
            (&self.skipped, "line", "skipped"),
            (&self.overlong, "token", "left out"),
            (
                &self.unparted,
                "long run",
                "of a script without spaces, left whole since no lexicon lists its words",
            ),
        ];
        for (tally, noun, fault) in warnings {
            if let Some(examples) = tally.examples() {
                observer
                    .warn(&format!("{role}: {} {fault}: {examples}", count(tally.total(), noun)));
            }
        }
    }
}

impl FormatTotals {
    fn absorb(&mut self, other: Self) {
        self.files += other.files;
        self.words += other.words;
        for (what, times) in other.left_out {
            *self.left_out.entry(what).or_default() += times;
        }
        self.tiers_left_out.extend(other.tiers_left_out);
    }

    fn describe(&self) -> String {
        let mut left_out = Vec::from_iter(self.left_out.iter().map(|(what, n)| count(*n, what)));
        let tiers =
            Vec::from_iter(self.tiers_left_out.iter().take(SHOWN_TIERS).map(String::as_str));
        if !tiers.is_empty() {
            let more = if tiers.len() < self.tiers_left_out.len() { ", …" } else { "" };
            let number = count(self.tiers_left_out.len(), "tier");
            left_out.push(format!("{number} ({}{more})", tiers.join(", ")));
        }
        let read = format!("{}, {}", count(self.files, "file"), count(self.words, "word"));
        if left_out.is_empty() {
            read
        } else {
            format!("{read}; left out: {}", left_out.join(", "))
        }
    }
}

/// Whether a token's tag says that it is a word. `X`, `SYM`, tags that no map knows and
/// guesses say nothing.
fn is_tagged_as_word(token: &TokenType, reading: ReadOptions<'_>) -> Option<bool> {
    match reading.tagset.upos(token.tag.as_deref().filter(|_| !token.is_tag_guessed)?)? {
        "X" | "SYM" => None,
        "PUNCT" => Some(false),
        // Automatic taggers take many a quotation mark for a noun, but give it no lemma.
        _ if is_plain_punctuation(&token.surface) => {
            Some(token.lemma.as_deref().is_some_and(|lemma| !is_plain_punctuation(lemma)))
        }
        _ => Some(true),
    }
}

fn is_word(token: &TokenType, tokeniser: &Tokeniser, reading: ReadOptions<'_>) -> bool {
    is_tagged_as_word(token, reading).unwrap_or_else(|| tokeniser.is_word(&token.surface))
}

fn is_page_mark(token: &TokenType, tokeniser: &Tokeniser, reading: ReadOptions<'_>) -> bool {
    tokeniser.is_page_mark(&token.surface) && is_tagged_as_word(token, reading) != Some(true)
}
