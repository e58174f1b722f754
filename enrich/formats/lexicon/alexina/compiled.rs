//! The extensional lexicon: a line for each entry, form and redistribution.

use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::volume::InflectedVolume;
use super::{Diagnostics, Templates, Volume, extensional};
use crate::files::TextFile;
use crate::language::syntax::{NAMES, Syntax};
use crate::text::WritingSystem;

/// How the lines are written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style<'a> {
    pub(crate) latin1: bool,
    /// If given, macros are replaced by what they stand for.
    pub(crate) templates: Option<&'a Templates>,
    /// If it has an alphabet, lines are in that order, and not in that of the original compiler.
    pub(crate) writing: Option<&'a WritingSystem>,
}

impl Style<'_> {
    /// Sorts lines by the writing system's alphabet, if it has one. Lines of one form stay in their
    /// order.
    fn sort<T: Send>(self, lines: &mut [T], form: impl Fn(&T) -> &str + Sync) {
        if let Some(writing) = self.writing.filter(|writing| writing.has_alphabet()) {
            lines.par_sort_by_cached_key(|line| writing.sort_key(form(line)).into_owned());
        }
    }

    fn write(self, out: &mut impl Write, line: &str) -> io::Result<()> {
        if !self.latin1 || line.is_ascii() {
            return out.write_all(line.as_bytes());
        }
        let outside = |c| io::Error::other(format!("`{c}` is not in Latin-1"));
        out.write_all(
            &line
                .chars()
                .map(|c| u8::try_from(c).map_err(|_| outside(c)))
                .collect::<io::Result<Vec<u8>>>()?,
        )
    }
}

/// One construction of a syntax, as text.
struct SurfaceSyntax<'a> {
    redistribution: &'a str,
    category: Box<str>,
    frame: Box<str>,
    features: Box<str>,
}

pub(crate) struct Compiled<'a> {
    pub(crate) volume: &'a Volume<'a>,
    inflected: InflectedVolume<'a>,
    /// The constructions of each syntax and flag. Thousands of entries share them, so they are
    /// worked out once.
    surfaces: FxHashMap<(usize, &'a str), Vec<SurfaceSyntax<'a>>>,
    style: Style<'a>,
}

/// An entry's form, which gives a line for each construction. Lines are sorted by these fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InflectedRow<'a> {
    form: &'a str,
    id: &'a str,
    flag: &'a str,
    tag: &'a str,
    volume: u32,
    entry: u32,
}

impl<'a> Compiled<'a> {
    pub(crate) fn all(
        volumes: &'a [Volume<'a>],
        style: Style<'a>,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Self> {
        let compile = |volume| {
            let mut faults = Vec::new();
            (Self::new(volume, style, &mut faults), faults)
        };
        let compiled: Vec<_> = volumes.par_iter().map(compile).collect();
        let noted = |(compiled, found): (Self, Vec<_>)| {
            diagnostics.in_file(&compiled.volume.texts.ilex.path, |faults| faults.extend(found));
            compiled
        };
        compiled.into_iter().map(noted).collect()
    }

    fn new(
        volume: &'a Volume<'a>,
        style: Style<'a>,
        faults: &mut Vec<crate::language::syntax::DescriptionFault>,
    ) -> Self {
        let inflected = volume.inflect(faults);
        let mut needed = FxHashSet::default();
        for (index, entry) in volume.entries.iter().enumerate() {
            let generated = inflected.paradigm(index).forms.iter().map(|form| form.flag);
            needed.extend(
                generated
                    .chain(volume.listed[index].iter().map(|(_, listed)| listed.flag))
                    .map(|flag| (entry.syntax, flag)),
            );
            if style.latin1 {
                let words = inflected.forms(index).map(|[form, ..]| form).chain([&*entry.id]);
                let outside = words.flat_map(str::chars).find(|&c| u8::try_from(c).is_err());
                faults.extend(outside.map(|c| {
                    (
                        entry.line,
                        format!("`{c}` is not in Latin-1; replace it, or compile to UTF-8"),
                    )
                }));
            }
        }
        let surfaces = needed
            .into_par_iter()
            .map(|(syntax, flag)| ((syntax, flag), surfaces(volume, syntax, flag, style)))
            .collect();
        Self { volume, inflected, surfaces, style }
    }

    pub(crate) fn entries(&self) -> usize {
        self.volume.entries.len()
    }

    fn rows(all: &'a [Self]) -> Vec<InflectedRow<'a>> {
        // Growing by doubling would set the peak of memory.
        let forms = |compiled: &Self| {
            (0..compiled.entries())
                .map(|entry| compiled.inflected.forms(entry).count())
                .sum::<usize>()
        };
        let mut rows = Vec::with_capacity(all.iter().map(forms).sum());
        for (volume, compiled) in (0..).zip(all) {
            for (entry, content) in (0..).zip(&compiled.volume.entries) {
                let forms = compiled.inflected.forms(entry as usize);
                rows.extend(forms.map(|[form, tag, flag]| InflectedRow {
                    form,
                    id: &content.id,
                    flag,
                    tag,
                    volume,
                    entry,
                }));
            }
        }
        rows
    }

    /// Writes the nine columns of a `.lex`, or of several volumes an `.elex`. Gives the number of
    /// lines.
    pub(crate) fn write_lex(out: &mut impl Write, all: &'a [Self]) -> io::Result<usize> {
        let mut rows = Self::rows(all);
        rows.par_sort_unstable();
        rows.dedup();
        all.first().map(|first| first.style).unwrap_or_default().sort(&mut rows, |row| row.form);
        let (mut line, mut written) = (String::new(), 0);
        for row in rows {
            let compiled = &all[row.volume as usize];
            let index = compiled.volume.entries[row.entry as usize].syntax;
            for surface in &compiled.surfaces[&(index, row.flag)] {
                line.clear();
                compiled.line(&mut line, &row, &compiled.volume.syntaxes[index].syntax, surface);
                compiled.style.write(out, &line)?;
                written += 1;
            }
        }
        Ok(written)
    }

    fn line(
        &self,
        line: &mut String,
        row: &InflectedRow<'_>,
        syntax: &Syntax,
        surface: &SurfaceSyntax<'_>,
    ) {
        let InflectedRow { form, id, flag, tag, entry, .. } = *row;
        let paradigm = self.inflected.paradigm(entry as usize);
        line.extend([
            form,
            "\t",
            itoa::Buffer::new().format(syntax.weight),
            "\t",
            &surface.category,
            "\t[",
        ]);
        let start = line.len();
        if syntax.predicate != "0" {
            line.push_str("pred=\"");
            for (index, piece) in syntax.predicate.split("Lemma").enumerate() {
                push_quoted(line, if index > 0 { id } else { "" });
                push_quoted(line, piece);
            }
            line.extend([&surface.frame, "\""]);
        }
        let separator = |line: &String| if line.len() > start { "," } else { "" };
        if !surface.features.is_empty() {
            line.extend([separator(line), &surface.features]);
        }
        match self.style.templates {
            _ if tag.is_empty() => {}
            Some(templates) => templates
                .expanded(&[format!("@{tag}")])
                .iter()
                .for_each(|item| line.extend([separator(line), item])),
            None => line.extend([separator(line), "@", tag]),
        }
        if let Some(head) = paradigm.absent_head {
            let filled = line[start..].replace("$0", head);
            line.replace_range(start.., &filled);
        }
        line.extend([
            "]\t",
            id,
            "\t",
            flag,
            "\t",
            tag,
            "\t",
            surface.redistribution,
            "\t",
            paradigm.class,
            "\n",
        ]);
    }

    /// Writes an `.mlex`: form, category, lemma and tag, without repeats. `unknown_words` is the
    /// folder's `uw`.
    pub(crate) fn write_mlex(
        out: &mut impl Write,
        all: &'a [Self],
        unknown_words: Option<&TextFile>,
    ) -> io::Result<()> {
        let mut lines: Vec<[&str; 4]> = Vec::new();
        for InflectedRow { form, id, flag, tag, volume, entry } in Self::rows(all) {
            let compiled = &all[volume as usize];
            let surfaces =
                &compiled.surfaces[&(compiled.volume.entries[entry as usize].syntax, flag)];
            let first_of_category =
                surfaces.chunk_by(|a, b| a.category == b.category).map(|same| &*same[0].category);
            lines.extend(first_of_category.map(|category| [form, category, id, tag]));
        }
        for (_, line) in unknown_words
            .iter()
            .flat_map(|text| text.lines())
            .filter(|(_, line)| !line.starts_with('#'))
        {
            lines.extend(
                extensional::columns(&line.split('\t').collect::<Vec<_>>())
                    .map(|(columns, _)| columns),
            );
        }
        // The conventions of the published file: no frozen expressions, and one class of adverbs.
        lines.retain(|[_, category, ..]| !category.starts_with(NAMES.start_of_frozen_categories));
        for [_, category, id, _] in &mut lines {
            *id = id.split("__").next().unwrap_or(id);
            *category = if NAMES.adverbs.contains(category) { NAMES.adverbs[0] } else { category };
        }
        lines.par_sort_unstable();
        lines.dedup();
        let style = all.first().map(|first| first.style).unwrap_or_default();
        style.sort(&mut lines, |[form, ..]| form);
        lines.iter().try_for_each(|columns| style.write(out, &(columns.join("\t") + "\n")))
    }
}

fn push_quoted(line: &mut String, text: &str) {
    if text.contains('"') { line.push_str(&text.replace('"', "\\\"")) } else { line.push_str(text) }
}

fn surfaces<'a>(
    volume: &'a Volume<'_>,
    syntax: usize,
    flag: &str,
    style: Style<'_>,
) -> Vec<SurfaceSyntax<'a>> {
    let (deep, descriptions) = (&volume.syntaxes[syntax], volume.descriptions);
    let flagged =
        deep.from_class.then(|| descriptions.classes.flagged(flag, &deep.syntax)).flatten();
    let surface = |redistribution: &'a String| {
        let Syntax { category, frame, features, .. } = descriptions.redistributions.apply(
            redistribution,
            flagged.as_ref().unwrap_or(&deep.syntax),
            flag,
        )?;
        let features = style.templates.map_or_else(
            || features.join(","),
            |templates| templates.expanded(&features).join(","),
        );
        Some(SurfaceSyntax {
            redistribution,
            category: category.into(),
            frame: frame.map(|frame| frame.to_string()).unwrap_or_default().into(),
            features: features.into(),
        })
    };
    deep.syntax.redistributions.iter().filter_map(surface).collect()
}
