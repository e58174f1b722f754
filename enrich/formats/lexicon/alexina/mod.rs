//! Alexina, the format of the Lefff and of OFrLex.
//!
//! A folder holds [`Descriptions`] of morphology and syntax, and lists of entries, each an `.ilex`
//! with the irregular forms of its `.mf`. A [`Volume`] is one such list, understood. It can be
//! compiled to inflected forms, read into the lexicon model, and written back with that model's
//! changes.

mod annotation;
mod compiled;
mod descriptions;
pub(super) mod editing;
pub(crate) mod extensional;
mod folder;
mod ilex;
mod lexemes;
mod makefile;
mod morpho;
mod new_entries;
mod templates;
mod volume;

use std::path::Path;
use std::sync::LazyLock;

pub(crate) use self::compiled::{Compiled, Style};
pub(crate) use self::descriptions::Descriptions;
pub(crate) use self::folder::AlexinaFolder;
pub(crate) use self::lexemes::read;
pub(crate) use self::new_entries::induce;
pub(crate) use self::templates::Templates;
pub(crate) use self::volume::Volume;
use crate::Observer;
use crate::files::{InputError, Notice, Tally, count, embedded_rows};
use crate::formats::Tagset;
use crate::language::syntax::DescriptionFault;

const CATEGORIES: (&str, &str) =
    ("models/tagsets/alexina.tsv", include_str!("../../../../models/tagsets/alexina.tsv"));

/// Every fault of a pass, so that all can be mended before the next.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    pub(crate) errors: Vec<InputError>,
    pub(crate) warnings: Vec<InputError>,
}

impl Diagnostics {
    /// Runs a parser, and records the faults that it finds as errors of this file, in order of
    /// line.
    fn in_file<T>(
        &mut self,
        path: &Path,
        parse: impl FnOnce(&mut Vec<DescriptionFault>) -> T,
    ) -> T {
        let mut faults = Vec::new();
        let parsed = parse(&mut faults);
        faults.sort();
        faults.dedup();
        self.errors
            .extend(faults.into_iter().map(|(line, cause)| InputError::at(path, line, cause)));
        parsed
    }

    /// The first error, with a count of the others, for a command that stops there.
    fn into_result(self) -> Result<(), InputError> {
        let others = self.errors.len().saturating_sub(1);
        match self.errors.into_iter().next() {
            Some(first) if others > 0 => Err(first
                .and(&format!("`enrich compile --check` lists {}", count(others, "more error")))),
            first => first.map_or(Ok(()), Err),
        }
    }
}

/// The first category that is listed for a part of speech.
pub(super) fn usual_category(upos: &str) -> &str {
    static USUAL: LazyLock<Vec<[&str; 2]>> =
        LazyLock::new(|| embedded_rows(CATEGORIES.1).collect());
    USUAL.iter().find(|[_, listed]| *listed == upos).map_or(upos, |[category, _]| category)
}

/// Maps Alexina's categories to UPOS, and counts those that it cannot.
struct CategoryMap {
    tagset: Tagset,
    unmapped: Tally,
}

impl CategoryMap {
    fn new(tagset: &Tagset) -> Result<Self, InputError> {
        Ok(Self { tagset: tagset.with_map(CATEGORIES)?, unmapped: Tally::default() })
    }

    fn upos<'a>(&mut self, category: &'a str, path: &Path, line: usize) -> &'a str {
        self.tagset.upos(category).unwrap_or_else(|| {
            self.unmapped.add(category, 1, || format!("{}:{line}", path.display()));
            category
        })
    }

    fn warn(&self, observer: &dyn Observer) {
        if let Some(examples) = self.unmapped.examples() {
            let lines = count(self.unmapped.total(), "line");
            let problem =
                format!("{lines} with a category that no map knows, kept as it is: {examples}");
            observer.advise(&Notice::of_unmapped_tags(problem));
        }
    }
}
