//! A text of any other format as the lines of CoNLL-U, with its words and no annotation yet.
//!
//! The source's comments are kept in ways that pass UD's validator.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use super::headings::{key_and_value, text_of};
use super::write::conllu_cell;
use crate::corpus::{Boundary, Sentence};
use crate::formats::corpus::ParsedText;

/// The keys of the comments that a sentence has once at most, in ways that the validator checks.
const CHECKED_KEYS: [&str; 5] = ["sent_id", "text", "newdoc", "newpar", "parallel_id"];

pub(super) fn outline(sentences: &[Sentence], parsed: &ParsedText<'_>) -> String {
    let (mut content, mut start, mut ids) = (String::new(), 0, BTreeSet::new());
    let mut comments = parsed.comments.iter().peekable();
    for (number, Sentence { words, .. }) in (1..).zip(sentences) {
        let mut rows = String::new();
        for (id, word) in (1..).zip(words) {
            let is_joined =
                words.get(id).is_some_and(|next| match parsed.boundaries()[start + id] {
                    boundary if parsed.has_running_text => {
                        !boundary.has_space(&word.form, &next.form)
                    }
                    boundary => boundary == Boundary::NoSpace,
                });
            let (form, misc) =
                (conllu_cell(&word.form), if is_joined { "SpaceAfter=No" } else { "_" });
            let _ = writeln!(rows, "{id}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}");
        }
        let text = text_of(&Vec::from_iter(rows.lines()));
        let mut keys = BTreeSet::new();
        let is_last = number == sentences.len();
        while let Some((_, comment)) = comments.next_if(|(place, _)| *place <= start || is_last) {
            let (name, value) = key_and_value(comment);
            let is_valid = match CHECKED_KEYS.into_iter().find(|key| is_taken_for(name, key)) {
                None => true,
                Some(key) if keys.contains(key) => false,
                Some("sent_id") => name == "sent_id" && is_usable_id(value) && ids.insert(value),
                Some("text") => name == "text" && value == text,
                Some(key) => key != "parallel_id",
            };
            if is_valid {
                keys.extend(name.split(' ').next());
                content.extend([comment, "\n"]);
            } else {
                let _ = writeln!(content, "# source_{}", comment.trim_start_matches('#').trim());
            }
        }
        content.extend([&rows, "\n"]);
        start += words.len();
    }
    content
}

/// Whether the validator takes a comment of this name for one with that key.
fn is_taken_for(name: &str, key: &str) -> bool {
    name.split(' ').next() == Some(key) || (key.ends_with("_id") && name.starts_with(key))
}

fn is_usable_id(id: &str) -> bool {
    !id.is_empty() && !id.contains(|c: char| c.is_whitespace() || c == '/')
}
