//! What the reader of a foreign file writes into.

use std::path::Path;
use std::sync::Arc;

use crate::files::{Notice, Tally, count};
use crate::formats::ReadOptions;
use crate::lexicon::{LexiconBuilder, Remark};

pub(super) struct Import<'a> {
    pub(super) reading: ReadOptions<'a>,
    pub(super) builder: &'a mut LexiconBuilder,
    /// The file's name, which every fact is to cite.
    pub(super) origin: Arc<str>,
    path: &'a Path,
    skipped: Tally,
    unmapped: Tally,
}

impl<'a> Import<'a> {
    pub(super) fn new(
        path: &'a Path,
        reading: ReadOptions<'a>,
        builder: &'a mut LexiconBuilder,
    ) -> Self {
        let origin = path.file_name().unwrap_or_default().to_string_lossy().into();
        Self {
            reading,
            builder,
            origin,
            path,
            skipped: Tally::default(),
            unmapped: Tally::default(),
        }
    }

    /// The UPOS that a map gave a tag. A tag that has none is counted, and stands for itself.
    pub(super) fn upos_or_tag<'t>(
        &mut self,
        upos: Option<&'static str>,
        tag: &'t str,
        place: impl FnOnce() -> String,
    ) -> &'t str {
        upos.unwrap_or_else(|| {
            self.unmapped.add(tag, 1, place);
            tag
        })
    }

    /// Lists a line that is not understood.
    pub(super) fn skip(&mut self, line: usize, why: &'static str, content: &str) {
        self.skipped.add(content, 1, || format!("line {line}"));
        self.list(line, why, content);
    }

    /// Lists a line as [`Self::skip`] does, for a reader that gives its own warning.
    pub(super) fn list(&mut self, line: usize, why: &'static str, content: &str) {
        self.builder.skipped.push(Remark::new(why, format!("{}:{line}", self.origin), content));
    }

    /// Lists something that is understood, and that a lexicon has no place for.
    pub(super) fn note(&mut self, what: &'static str, subject: &str) {
        self.builder.skipped.push(Remark::new(what, &*self.origin, subject));
    }

    pub(super) fn warn(&self, message: &str) {
        self.reading.observer.warn(&format!("{}: {message}", self.path.display()));
    }

    pub(super) fn warn_of_unmapped_tags(&self, problem: String) {
        self.reading.observer.advise(&Notice::of_unmapped_tags(problem).at(self.path.display()));
    }

    pub(super) fn finish(self) {
        if let Some(examples) = self.unmapped.examples() {
            self.warn_of_unmapped_tags(format!(
                "{} with a tag that no map knows, kept as it is: {examples}",
                count(self.unmapped.total(), "line")
            ));
        }
        if let Some(examples) = self.skipped.examples() {
            self.warn(&format!(
                "{} not understood: {examples}",
                count(self.skipped.total(), "line")
            ));
        }
    }
}
