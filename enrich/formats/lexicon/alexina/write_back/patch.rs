//! Changing some lines of a file, and no byte of the others.

use std::collections::BTreeMap;

use crate::Observer;
use crate::lexicon::Document;

/// The changes to the lines of one file. Line numbers are those of the decoded text, from 1.
#[derive(Default)]
pub(super) struct Patch {
    /// What stands in a line's place: nothing, one line, or more.
    replaced: BTreeMap<usize, Vec<String>>,
    pub(super) appended: Vec<String>,
}

impl Patch {
    pub(super) fn appending(appended: Vec<String>) -> Self {
        Self { appended, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.replaced.is_empty() && self.appended.is_empty()
    }

    /// The line as it now stands, if it has been touched.
    pub(super) fn current(&self, number: usize) -> Option<&str> {
        self.replaced.get(&number)?.first().map(String::as_str)
    }

    pub(super) fn line(&mut self, number: usize, original: &str) -> &mut Vec<String> {
        self.replaced.entry(number).or_insert_with(|| vec![original.to_owned()])
    }

    /// Patches a document. `decoded` is the document's text, which stands in for bytes that cannot
    /// be patched in place.
    pub(super) fn apply(&self, document: &mut Document, decoded: &str, observer: &dyn Observer) {
        if self.is_empty() {
            return;
        }
        let in_place = str::from_utf8(&document.bytes)
            .ok()
            .filter(|raw| raw.lines().count() == decoded.lines().count() && !raw.contains('\0'));
        let raw = in_place.unwrap_or_else(|| {
            observer.warn(&format!(
                "{}: it has changes, and is rewritten whole in UTF-8 with LF",
                document.name
            ));
            decoded
        });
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
