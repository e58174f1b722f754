//! Changing some lines of a file, and no byte of the others.

use std::collections::BTreeMap;

use crate::Observer;
use crate::files::TextFile;
use crate::lexicon::Document;

/// The changes to the lines of one file. Line numbers are those of the decoded text, from 1.
pub(super) struct Patch<'a> {
    name: String,
    decoded: &'a str,
    pub(super) lines: Vec<&'a str>,
    /// What stands in the place of each line that is touched: nothing, one line, or more.
    replaced: BTreeMap<usize, Vec<String>>,
    pub(super) appended: Vec<String>,
}

impl<'a> Patch<'a> {
    /// `text` is `None` for a file that does not exist yet.
    pub(super) fn new(name: String, text: Option<&'a TextFile>) -> Self {
        let decoded = text.map_or("", |text| &text.content);
        let lines = decoded.lines().collect();
        Self { name, decoded, lines, replaced: BTreeMap::new(), appended: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.replaced.is_empty() && self.appended.is_empty()
    }

    /// A line as it now stands.
    pub(super) fn current(&self, number: usize) -> &str {
        let touched = self.replaced.get(&number).and_then(|lines| lines.first());
        touched.map_or(self.lines[number - 1], |line| line)
    }

    pub(super) fn line(&mut self, number: usize) -> &mut Vec<String> {
        self.replaced.entry(number).or_insert_with(|| vec![self.lines[number - 1].to_owned()])
    }

    /// Patches the document of its name, which is added if there is none. The decoded text stands
    /// in for bytes that cannot be patched in place.
    pub(super) fn apply(&self, documents: &mut Vec<Document>, observer: &dyn Observer) {
        let name = &self.name;
        let Some(document) = documents.iter_mut().find(|document| document.name == *name) else {
            let text = String::from_iter(self.appended.iter().flat_map(|line| [line, "\n"]));
            return documents.push(Document { name: name.clone(), bytes: text.into_bytes() });
        };
        if self.is_empty() {
            return;
        }
        let raw = match str::from_utf8(&document.bytes) {
            Ok(raw) if raw.lines().count() == self.lines.len() && !raw.contains('\0') => raw,
            _ => {
                let how = "it has changes, and is rewritten whole in UTF-8 with LF";
                observer.warn(&format!("{name}: {how}"));
                self.decoded
            }
        };
        let end = if raw.contains("\r\n") { "\r\n" } else { "\n" };
        let mut patched = String::from(if raw.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" });
        for (number, line) in (1..).zip(raw[patched.len()..].split_inclusive('\n')) {
            match self.replaced.get(&number) {
                Some(lines) => patched.extend(lines.iter().flat_map(|line| [line, end])),
                None => patched.push_str(line),
            }
        }
        if !self.appended.is_empty() && !patched.is_empty() && !patched.ends_with('\n') {
            patched.push_str(end);
        }
        patched.extend(self.appended.iter().flat_map(|line| [line, end]));
        document.bytes = patched.into_bytes();
    }
}
