//! The two comments that UD requires of every sentence: its id and its text.

use std::collections::BTreeSet;
use std::fmt::Write as _;

/// The key of a comment and its value, which may be empty.
pub(super) fn key_and_value(comment: &str) -> (&str, &str) {
    let content = comment.trim_start_matches('#');
    let (key, value) = content.split_once('=').unwrap_or((content, ""));
    (key.trim(), value.trim())
}

/// A text in CoNLL-U, in which each sentence that lacked an id or a text has one.
pub(super) fn with_headings(conllu: &str) -> String {
    let lines = Vec::from_iter(conllu.lines());
    let comments =
        lines.iter().filter(|line| line.starts_with('#')).map(|line| key_and_value(line));
    let ids = BTreeSet::from_iter(comments.filter(|(key, _)| *key == "sent_id").map(|(_, id)| id));
    let (mut completed, mut number) = (String::new(), 0);
    for block in lines.split_inclusive(|line| line.trim().is_empty()) {
        let (comments, rows) =
            block.split_at(block.iter().take_while(|line| line.starts_with('#')).count());
        completed.extend(comments.iter().flat_map(|line| [line, "\n"]));
        let text = text_of(rows);
        if !text.is_empty() {
            number += 1;
            let lacks = |key| comments.iter().all(|line| key_and_value(line).0 != key);
            if lacks("sent_id") {
                let mut id = number.to_string();
                while ids.contains(&*id) {
                    id += "b";
                }
                let _ = writeln!(completed, "# sent_id = {id}");
            }
            if lacks("text") {
                let _ = writeln!(completed, "# text = {text}");
            }
        }
        completed.extend(rows.iter().flat_map(|line| [line, "\n"]));
    }
    completed
}

/// The text that the rows of a sentence spell. A range stands for its words, and an empty node for
/// nothing.
pub(super) fn text_of(rows: &[&str]) -> String {
    let (mut text, mut covered) = (String::new(), 0);
    for row in rows {
        let cells = Vec::from_iter(row.split('\t').map(str::trim));
        let [id, form, .., misc] = cells[..] else { continue };
        let last = id.rsplit('-').next().and_then(|last| last.parse::<u32>().ok());
        if let Some(last) = last.filter(|&last| last > covered) {
            covered = last;
            let is_joined = misc.split('|').any(|item| item == "SpaceAfter=No");
            text.extend([form, if is_joined { "" } else { " " }]);
        }
    }
    text.trim_end().to_owned()
}
