//! Dictionaries that a description file explains: where their columns are, or what a line looks
//! like, and which part gives which field. `docs/building.md` has the notation.

mod rule;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use serde::Deserialize;

use self::rule::{FieldRule, Pattern, Slots, Template};
use super::Import;
use crate::files::{Delimiter, Dialect, Encoding, Header, InputError, Source, Table, TextFile};
use crate::language::spelling::unknown;
use crate::lexicon::{Field, Lexeme, Provenance};

const VERSION: u32 = 1;
const SAMPLED_ROWS: usize = 100;

pub(super) static BUILT_IN: LazyLock<Vec<Description>> = LazyLock::new(|| {
    let files = [
        ("tobler-lommatzsch", include_str!("../../../../models/sources/tobler-lommatzsch.toml")),
        ("godefroy", include_str!("../../../../models/sources/godefroy.toml")),
        ("godefroy-ghosts", include_str!("../../../../models/sources/godefroy-ghosts.toml")),
        ("wiktionary", include_str!("../../../../models/sources/wiktionary.toml")),
        ("dect", include_str!("../../../../models/sources/dect.toml")),
        ("lt-expand", include_str!("../../../../models/sources/lt-expand.toml")),
    ];
    let parse = |(name, content)| Description::parse(&TextFile::embedded(name, content));
    files
        .into_iter()
        .map(parse)
        .collect::<Result<_, _>>()
        .expect("the embedded descriptions are tested")
});

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Description {
    #[serde(skip)]
    pub(crate) name: String,
    #[serde(rename = "version")]
    _version: Option<u32>,
    /// Patterns that recognise the dictionary: by its file's name, or by most of its first lines.
    file: Option<Pattern>,
    recognise: Option<Pattern>,
    pub(super) encoding: Option<Encoding>,
    /// The name of the dictionary's way of numbering homographs, if it has one of its own.
    pub(crate) numbering: Option<String>,
    /// If set, the file is no lexicon, but lists the words of this dictionary that never existed.
    pub(crate) ghosts_of: Option<String>,
    #[serde(default)]
    headings: Vec<String>,
    #[serde(default)]
    columns: Vec<String>,
    line: Option<Pattern>,
    parts: Option<LineParts>,
    #[serde(default)]
    forms_go_to: Vec<String>,
    fields: BTreeMap<String, FieldRule>,
}

/// How a line is cut into several entries. Each match is an entry, and its named groups are further
/// slots.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct LineParts {
    from: Template,
    find: Pattern,
}

/// An entry, and the spellings that it lists as its variants.
type LexemeWithVariants = (Lexeme, Vec<String>);

impl Description {
    pub(super) fn load(path: &Path) -> Result<Self, InputError> {
        Self::parse(&TextFile::decode(Source::read(path)?, None, &crate::Silent)?)
    }

    fn parse(text: &TextFile) -> Result<Self, InputError> {
        let name = text.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let description = Self { name, ..text.toml("description", VERSION)? };
        description.check().map_err(|(needle, cause)| {
            text.error(text.line_at(text.content.find(&needle).unwrap_or(0)), cause)
        })?;
        Ok(description)
    }

    /// Checks the description. An error has the text at fault, and the cause.
    fn check(&self) -> Result<(), (String, String)> {
        let shapes = [!self.headings.is_empty(), !self.columns.is_empty(), self.line.is_some()];
        if shapes.into_iter().filter(|given| *given).count() != 1 {
            return Err((String::new(), "give one of `headings`, `columns` and `line`".into()));
        } else if !self.fields.contains_key("lemma") {
            return Err(("[fields".into(), "`fields` needs a `lemma`".into()));
        }
        let patterns = self.line.iter().chain(self.parts.as_ref().map(|parts| &parts.find));
        let groups = patterns.flat_map(|pattern| pattern.0.capture_names().flatten());
        let known: Vec<&str> =
            self.headings.iter().chain(&self.columns).map(|name| &**name).chain(groups).collect();
        let templates = self
            .fields
            .values()
            .flat_map(FieldRule::templates)
            .chain(self.parts.as_ref().map(|parts| &parts.from));
        match templates.flat_map(Template::slots).find(|slot| !known.contains(slot)) {
            Some(slot) => Err((format!("{{{slot}}}"), unknown("slot", slot, known.into_iter()))),
            None => Ok(()),
        }
    }

    pub(super) fn recognises(&self, table: &Table) -> bool {
        let name = table.path().file_name().unwrap_or_default().to_string_lossy();
        let matches_most = |pattern: &Pattern| {
            let rows = table.sample(self.layout(table), SAMPLED_ROWS);
            rows.iter().filter(|(_, cells)| pattern.0.is_match(&cells.join("\t"))).count() * 2
                > rows.len()
        };
        self.file.as_ref().is_some_and(|file| file.0.is_match(&name))
            || self.recognise.as_ref().is_some_and(matches_most)
            || (!self.headings.is_empty() && Header::with_headings(table, &self.headings).is_some())
    }

    /// The first layout under which most rows have all the columns.
    fn layout(&self, table: &Table) -> Dialect {
        let fits = |layout: &Dialect| {
            let rows = table.sample(*layout, SAMPLED_ROWS);
            rows.iter().filter(|(_, cells)| cells.len() >= self.columns.len()).count() * 2
                > rows.len()
        };
        let blank = Dialect::Delimited(Delimiter::Blank);
        table
            .layouts()
            .into_iter()
            .chain([blank])
            .find(fits)
            .unwrap_or(Dialect::Delimited(Delimiter::Tab))
    }

    pub(super) fn read(&self, table: &Table, mut import: Import<'_>) -> Result<(), InputError> {
        let missing = || {
            InputError::new(
                table.path(),
                format!("no header has the columns {}", self.headings.join(", ")),
            )
        };
        let header = (!self.headings.is_empty())
            .then(|| Header::with_headings(table, &self.headings).ok_or_else(missing))
            .transpose()?;
        let mut entries: Vec<LexemeWithVariants> = Vec::new();
        table.for_each_row(
            header.as_ref().map_or_else(|| self.layout(table), |header| header.layout),
            |row| {
                let whole = row.cells[..row.width()].join("\t");
                let slots = match (&header, &self.line) {
                    (Some(header), _) if header.is_repeated_by(row) => return Ok(()),
                    (Some(header), _) => (row.line > header.line).then(|| {
                        self.headings
                            .iter()
                            .map(|name| (&**name, row.cell(header.position(name))))
                            .collect()
                    }),
                    (None, Some(line)) => {
                        line.0.captures(&whole).map(|found| line.slots(&found).collect())
                    }
                    (None, None) => (row.width() == self.columns.len()).then(|| {
                        self.columns
                            .iter()
                            .map(|name| &**name)
                            .zip(row.cells.iter().copied())
                            .collect()
                    }),
                };
                let found = slots
                    .map(|slots| self.entries(&slots, row.line, &mut import))
                    .unwrap_or_default();
                if found.is_empty() {
                    import.skip(row.line, "not an entry", &whole);
                }
                entries.extend(found);
                Ok(())
            },
        )?;
        let variants = unlisted_variants(&entries);
        import.builder.extend(entries.into_iter().map(|(lexeme, _)| lexeme).chain(variants));
        import.finish();
        Ok(())
    }

    fn entries(
        &self,
        slots: &Slots<'_>,
        line: usize,
        import: &mut Import<'_>,
    ) -> Vec<LexemeWithVariants> {
        let Some(LineParts { from, find }) = &self.parts else {
            return self.of_part(slots, line, import);
        };
        let text = from.fill(slots);
        let of_match = |found| {
            self.of_part(&slots.iter().copied().chain(find.slots(&found)).collect(), line, import)
        };
        let mut entries: Vec<LexemeWithVariants> =
            find.0.captures_iter(&text).flat_map(of_match).collect();
        let has = |upos: &&String| entries.iter().any(|(lexeme, _)| lexeme.upos == **upos);
        if let Some(owner) = self.forms_go_to.iter().find(has) {
            for (lexeme, _) in entries.iter_mut().filter(|(lexeme, _)| lexeme.upos != *owner) {
                lexeme.facts.retain(|fact| fact.field != Field::Forms);
            }
        }
        entries
    }

    fn of_part(
        &self,
        slots: &Slots<'_>,
        line: usize,
        import: &mut Import<'_>,
    ) -> Vec<LexemeWithVariants> {
        let values = |name: &str, upos| {
            self.fields.get(name).map(|rule| rule.values(slots, upos)).unwrap_or_default()
        };
        let tag = values("upos", "").into_iter().next();
        let upos = tag.as_ref().map_or(Lexeme::UNKNOWN, |tag| {
            let upos = import.reading.tagset.upos_of_form(tag);
            import.upos_or_tag(upos, tag, || format!("line {line}"))
        });
        let entry = |lemma: String| {
            let mut lexeme = Lexeme::imported(&lemma, upos, &import.origin, line);
            let tags = values("tag", upos);
            for name in self
                .fields
                .keys()
                .filter(|name| !matches!(&***name, "lemma" | "upos" | "tag" | "variants"))
            {
                for value in values(name, upos) {
                    match Field::ALL.into_iter().find(|field| field.name() == name) {
                        Some(Field::VariantOf) if value == lemma => {}
                        Some(field) => {
                            let fact =
                                lexeme.add(field, &value, Provenance::at(&import.origin, line));
                            fact.tags.extend(
                                tags.iter().filter(|_| field == Field::Forms).map(|tag| &**tag),
                            );
                        }
                        None => lexeme.add_cell(import.builder.frame.place_column(name), &value),
                    }
                }
            }
            (lexeme, values("variants", upos))
        };
        values("lemma", upos).into_iter().map(entry).collect()
    }
}

/// An entry for each listed variant that has none which points back, under any homograph number.
fn unlisted_variants(entries: &[LexemeWithVariants]) -> Vec<Lexeme> {
    let links = entries.iter().flat_map(|(lexeme, _)| {
        lexeme.values(Field::VariantOf).map(|main| (lexeme.citation_form(), main))
    });
    let links: rustc_hash::FxHashSet<_> = links.collect();
    let mut variants = Vec::new();
    for (main, names) in entries {
        let is_new = |name: &&String| {
            **name != main.lemma && !links.contains(&(Lexeme::citation_form_of(name), &*main.lemma))
        };
        for name in names.iter().filter(is_new) {
            let mut variant = Lexeme::imported(name, &main.upos, &main.origin, main.line);
            variant.add(Field::VariantOf, &main.lemma, main.provenance.clone());
            variants.push(variant);
        }
    }
    variants
}
