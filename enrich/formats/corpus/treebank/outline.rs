//! A text of any other format as the lines of CoNLL-U, with its words and no annotation yet.
//!
//! They pass UD's validator: each sentence has one id of its own and one text, and no comment stands
//! outside a sentence.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use super::write::conllu_cell;
use crate::corpus::{Boundary, Sentence};
use crate::formats::corpus::ParsedText;

/// The keys of the comments that a sentence has once at most, in ways that the validator checks.
const CHECKED_KEYS: [&str; 5] = ["sent_id", "text", "newdoc", "newpar", "parallel_id"];

pub(super) fn outline(sentences: &[Sentence], parsed: &ParsedText<'_>) -> String {
    let (mut content, mut start, mut ids) = (String::new(), 0, BTreeSet::new());
    let mut comments = parsed.comments.iter().peekable();
    for (number, Sentence { words, .. }) in (1..).zip(sentences) {
        let (mut text, mut rows) = (String::new(), String::new());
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
            text.extend([&*form, if is_joined { "" } else { " " }]);
        }
        let mut heading = SentenceHeading::new(text.trim_end());
        let is_last = number == sentences.len();
        while let Some((_, comment)) = comments.next_if(|(place, _)| *place <= start || is_last) {
            heading.add(comment, &ids);
        }
        let id = heading.id.take().unwrap_or_else(|| unused_id(number, &ids));
        let _ = writeln!(
            content,
            "{}# sent_id = {id}\n# text = {}\n{rows}",
            heading.comments, heading.text
        );
        ids.insert(id);
        start += words.len();
    }
    content
}

fn unused_id(number: usize, ids: &BTreeSet<String>) -> String {
    let mut id = number.to_string();
    while ids.contains(&id) {
        id += "b";
    }
    id
}

/// The comments of one sentence.
struct SentenceHeading<'a> {
    text: &'a str,
    /// The id that the source gives it, if that can serve.
    id: Option<String>,
    comments: String,
    keys: BTreeSet<&'static str>,
}

impl<'a> SentenceHeading<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, id: None, comments: String::new(), keys: BTreeSet::new() }
    }

    /// Takes a comment of the source. One that would make the sentence invalid is kept under a key
    /// that begins with `source_`. `ids` are those of the sentences before.
    fn add(&mut self, comment: &str, ids: &BTreeSet<String>) {
        let content = comment.trim_start_matches('#').trim();
        let (name, value) = content
            .split_once('=')
            .map_or((content, ""), |(name, value)| (name.trim(), value.trim()));
        let is_usable_id = !value.is_empty()
            && !value.contains(|c: char| c.is_whitespace() || c == '/')
            && !ids.contains(value);
        let key = CHECKED_KEYS.into_iter().find(|key| {
            name.split(' ').next() == Some(key) || (*key == "sent_id" && name.starts_with(key))
        });
        match key {
            Some("sent_id") if name == "sent_id" && is_usable_id && self.id.is_none() => {
                self.id = Some(value.to_owned())
            }
            Some("text") if value == self.text => {}
            Some(key) if !key.starts_with("new") || !self.keys.insert(key) => {
                let _ = writeln!(self.comments, "# source_{content}");
            }
            _ => self.comments.extend([comment, "\n"]),
        }
    }
}
