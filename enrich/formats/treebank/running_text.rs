//! Cutting running text into the sentences and words of CoNLL-U.

use std::fmt::Write as _;

use crate::text::{is_full_stop, tokens};

/// Running text with no full stop for this many tokens is cut all the same.
const LONGEST_SENTENCE: usize = 300;

/// A sentence ends at a full stop or the like before a space, and at an empty line.
pub(super) fn tokenised(text: &str) -> String {
    let mut sentences = Sentences::default();
    for line in text.lines() {
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            sentences.close();
            sentences.output.extend(
                line.trim_start().starts_with('#').then(|| format!("{}\n", line.trim_start())),
            );
            continue;
        }
        for chunk in line.split_whitespace() {
            let mut pieces = tokens(chunk).peekable();
            while let Some(token) = pieces.next() {
                sentences.open.push((token, pieces.peek().is_none()));
            }
            // Numerals such as `.iii.` end nothing.
            let stops = chunk.trim_end_matches(['»', '"', '”', ')']).ends_with(is_full_stop);
            let is_numeral =
                chunk.len() > 2 && chunk.starts_with('.') && chunk.contains(char::is_alphanumeric);
            if (stops && !is_numeral) || sentences.open.len() >= LONGEST_SENTENCE {
                sentences.close();
            }
        }
    }
    sentences.close();
    sentences.output
}

#[derive(Default)]
struct Sentences<'a> {
    output: String,
    count: usize,
    /// Tokens, and whether a space follows each.
    open: Vec<(&'a str, bool)>,
}

impl Sentences<'_> {
    fn close(&mut self) {
        if self.open.is_empty() {
            return;
        }
        self.count += 1;
        let text: String = self
            .open
            .iter()
            .flat_map(|&(token, space)| [token, if space { " " } else { "" }])
            .collect();
        let _ = writeln!(self.output, "# sent_id = {}\n# text = {}", self.count, text.trim_end());
        for (id, (token, space)) in (1..).zip(self.open.drain(..)) {
            let _ = writeln!(
                self.output,
                "{id}\t{token}\t_\t_\t_\t_\t_\t_\t_\t{}",
                if space { "_" } else { "SpaceAfter=No" }
            );
        }
        self.output.push('\n');
    }
}
