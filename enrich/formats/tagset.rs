//! Maps from other tagsets to the parts of speech of Universal Dependencies.

use std::path::PathBuf;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Input;
use super::features::FeatureMap;
use super::functions::FunctionMap;
use super::upos::{UPOS, parse_upos};
use crate::files::{Column, Encoding, Header, InputError, Overrides, Source, Table, excerpt};
use crate::lexicon::Features;
use crate::{Observer, Silent};

const CATTEX: (&str, &str) =
    ("models/tagsets/cattex.tsv", include_str!("../../models/tagsets/cattex.tsv"));
const FIELD_TAGS: (&str, &str) =
    ("models/tagsets/fieldwork.tsv", include_str!("../../models/tagsets/fieldwork.tsv"));
const COLUMNS: [Column; 2] =
    [Column::required("tag", &["xpos", "from", "pos"]), Column::required("upos", &["ud", "to"])];

#[derive(Clone, Debug, Default)]
pub(crate) struct Tagset {
    exact: FxHashMap<String, &'static str>,
    lower_case: FxHashMap<String, &'static str>,
    features: FeatureMap,
    pub(super) functions: FunctionMap,
}

impl Tagset {
    /// The maps of a user who has none of their own.
    pub(crate) fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<Tagset> = LazyLock::new(|| {
            Tagset::load(&[], None, &Silent).expect("the built-in maps are tested").0
        });
        &BUILT_IN
    }

    /// Loads the user's maps, then the UD tags themselves, then CATTEX. The first that has a tag
    /// wins.
    pub(crate) fn load(
        paths: &[PathBuf],
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<(Self, Vec<Input>), InputError> {
        let (mut tagset, mut inputs) = (Self::default(), Vec::new());
        for path in crate::files::files_under(paths, None)? {
            let source = Source::read(&path)?;
            inputs.push(Input::new("tagset", &path, "table", source.checksum.clone()));
            match Table::read(source, encoding, observer)? {
                table if FunctionMap::recognises(&table) => tagset.functions.extend(&table)?,
                table if FeatureMap::recognises(&table) => tagset.features.extend(&table)?,
                table => tagset.extend(&table)?,
            }
        }
        tagset.functions.add_built_in()?;
        UPOS.iter().for_each(|upos| tagset.insert(upos, upos));
        Ok((tagset.with_map(CATTEX)?, inputs))
    }

    /// Adds a built-in map, by its name and content, for the tags that are not yet known.
    pub(super) fn with_map(&self, (name, content): (&str, &str)) -> Result<Self, InputError> {
        let mut tagset = self.clone();
        tagset.extend(&Table::embedded(name, content)).map(|()| tagset)
    }

    /// Adds the names that FLEx and Toolbox usually have.
    pub(super) fn with_field_tags(&self) -> Result<Self, InputError> {
        self.with_map(FIELD_TAGS)
    }

    fn extend(&mut self, table: &Table) -> Result<(), InputError> {
        let header = Header::require(table, &COLUMNS, &Overrides::new(), None)?;
        let mut in_this_file = FxHashMap::default();
        table.for_each_row(header.layout, |row| {
            let (tag, target) = (row.cell(header.of("tag")), row.cell(header.of("upos")));
            if !header.governs(row) || (row.cells[0].starts_with('#') && !Self::is_upos(target)) {
                return Ok(());
            }
            let upos = parse_upos(target).map_err(|cause| table.error(row.line, cause))?;
            if let Some(other) =
                in_this_file.insert(tag.to_owned(), upos).filter(|old| *old != upos)
            {
                let cause = format!("{} is mapped to both {other} and {upos}", excerpt(tag));
                return Err(table.error(row.line, cause));
            }
            self.insert(tag, upos);
            Ok(())
        })
    }

    fn insert(&mut self, tag: &str, upos: &'static str) {
        self.exact.entry(tag.to_owned()).or_insert(upos);
        self.lower_case.entry(tag.to_lowercase()).or_insert(upos);
    }

    /// The UPOS of a tag that may also say how a form is inflected.
    pub(crate) fn upos_of_form(&self, tag: &str) -> Option<&'static str> {
        self.exact.get(tag).copied().or_else(|| self.features.upos(tag)).or_else(|| self.upos(tag))
    }

    /// The UPOS of a tag that a map lists in exactly this spelling.
    pub(super) fn exactly(&self, tag: &str) -> Option<&'static str> {
        self.exact.get(tag).copied()
    }

    pub(crate) fn features(&self, tag: &str) -> Features {
        self.features.features(tag)
    }

    pub(super) fn unimorph(&self, upos: &str, tag: &str) -> Option<String> {
        self.features.unimorph(upos, tag)
    }

    pub(crate) fn is_upos(tag: &str) -> bool {
        UPOS.contains(&tag)
    }

    /// Overrides what a tag means, and says whether it could.
    pub(crate) fn remap(&mut self, tag: &str, upos: &str) -> bool {
        let known = UPOS.iter().find(|known| **known == upos);
        known.map(|upos| self.exact.insert(tag.to_owned(), upos)).is_some()
    }

    /// The UPOS of a tag that a map lists whole, in any case.
    pub(super) fn listed(&self, tag: &str) -> Option<&'static str> {
        self.exactly(tag).or_else(|| self.lower_case.get(&tag.to_lowercase()).copied())
    }

    /// The UPOS of a tag. A contraction such as `PRE.DETdef` counts as its first part.
    pub(crate) fn upos(&self, tag: &str) -> Option<&'static str> {
        self.listed(tag).or_else(|| self.of_contraction(tag))
    }

    /// Every part of a contraction is a tag. A dot also ends an abbreviation, as in `adj.num`, so
    /// it joins only tags that have a capital and are spelled as their map has them.
    fn of_contraction(&self, tag: &str) -> Option<&'static str> {
        let has_dot = tag.contains('.');
        let mut parts = tag.split(['.', '+']).map(|part| {
            if has_dot {
                self.exactly(part).filter(|_| part.starts_with(char::is_uppercase))
            } else {
                self.listed(part)
            }
        });
        let first = parts.next()?;
        first.filter(|_| parts.all(|upos| upos.is_some()))
    }
}
