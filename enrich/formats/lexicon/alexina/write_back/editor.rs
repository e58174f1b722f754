//! Adding facts to one list's entries, and taking them away.

use super::patch::Patch;
use crate::formats::lexicon::alexina::Volume;
use crate::formats::lexicon::alexina::annotation::{annotations, element, element_name};
use crate::formats::lexicon::alexina::ilex::valency;
use crate::formats::lexicon::alexina::lexemes::commented_lines;
use crate::formats::lexicon::alexina::new_entries::can_be_written;
use crate::formats::xml::escape;
use crate::language::syntax::{Frame, UNCHANGED};
use crate::lexicon::{Fact, Field, Provenance, Status, Tags};

/// Places among the fields of an entry's syntax.
const FRAME: usize = 3;
const REDISTRIBUTIONS: usize = 5;

pub(super) struct VolumeEditor<'a> {
    pub(super) volume: &'a Volume<'a>,
    pub(super) lines: Vec<&'a str>,
    ilex: Patch,
    pub(super) mf: Patch,
}

impl<'a> VolumeEditor<'a> {
    pub(super) fn new(volume: &'a Volume<'a>) -> Self {
        Self {
            volume,
            lines: volume.texts.ilex.content.lines().collect(),
            ilex: Patch::default(),
            mf: Patch::default(),
        }
    }

    pub(super) fn patches(self) -> impl Iterator<Item = (String, Patch)> {
        let name = &self.volume.texts.name;
        [(format!("{name}.ilex"), self.ilex), (format!("{name}.mf"), self.mf)]
            .into_iter()
            .filter(|(_, patch)| !patch.is_empty())
    }

    pub(super) fn line(&mut self, number: usize) -> &mut Vec<String> {
        self.ilex.line(number, self.lines[number - 1])
    }

    /// Adds a fact to an entry, and says whether the entry could take it.
    pub(super) fn add(&mut self, entry: usize, fact: &Fact) -> bool {
        let Fact { field, value, tags, provenance } = fact;
        // A frame in an entry's syntax is compiled without its mark, so a default stays a comment.
        let is_stated_valency = *field == Field::Valency && !fact.is_default();
        match element_name(*field) {
            None if can_be_written(value) => self.list(entry, value, tags),
            None => return false,
            Some(_) if self.volume.entries[entry].is_derived => return false,
            Some(_) if is_stated_valency && self.add_frame(entry, value, provenance) => {}
            Some(name) => self.annotate(entry, name, value, provenance),
        }
        true
    }

    /// Lists a form in the `.mf` under the entry's id, since other entries may have its lemma.
    fn list(&mut self, entry: usize, form: &str, tags: &Tags) {
        let (id, tags) =
            (&self.volume.entries[entry].id, tags.iter().chain(tags.is_empty().then_some("")));
        self.mf.appended.extend(tags.map(|tag| format!("{form}\t{id}\t{tag}")));
    }

    pub(super) fn annotate(
        &mut self,
        entry: usize,
        name: &str,
        value: &str,
        provenance: &Provenance,
    ) {
        let entry = &self.volume.entries[entry];
        let last = commented_lines(&self.lines, entry.line).end - 1;
        if let Some(line) = (!entry.is_derived).then(|| self.line(last).first_mut()).flatten() {
            let has_comment = line.starts_with('#') || line.matches('\t').count() > 2;
            line.extend([if has_comment { "" } else { "\t#" }, &element(name, value, provenance)]);
        }
    }

    /// Fills an empty frame, or else adds a line like the entry's. A label is no frame, and a
    /// redistribution that this folder lacks would not compile: both go in a comment instead.
    fn add_frame(&mut self, entry: usize, value: &str, provenance: &Provenance) -> bool {
        let (frame, redistributions) = value.split_once(';').unwrap_or((value, UNCHANGED));
        let is_known = |name| self.volume.descriptions.redistributions.check(name).is_ok();
        let entry = &self.volume.entries[entry];
        if frame.parse::<Frame>().is_err()
            || !redistributions.split(',').all(is_known)
            || self.volume.syntaxes[entry.syntax].from_class
        {
            return false;
        }
        let original = self.lines[entry.line - 1];
        let (is_empty, bare) = (
            |line: &str| syntax_fields(line)[FRAME].is_empty(),
            original.splitn(4, '\t').take(3).collect::<Vec<_>>().join("\t"),
        );
        let attribute = if provenance.status == Status::Automatic { "via" } else { "src" };
        let source = provenance
            .sources
            .text()
            .map(|source| format!("<syntinfosource {attribute}=\"{}\"/>", escape(&source)));
        let filled = |line: &str| {
            let comment = source.as_ref().map(|source| {
                format!("{}{source}", if line.matches('\t').count() > 2 { "" } else { "\t#" })
            });
            with_frame(line, frame, redistributions) + &comment.unwrap_or_default()
        };
        if is_empty(self.ilex.current(entry.line).unwrap_or(original)) {
            self.line(entry.line).iter_mut().for_each(|line| *line = filled(line));
        } else {
            // The new line goes at the end, so that no entry's number changes.
            self.ilex.appended.push(filled(&bare));
        }
        true
    }

    /// Removes a fact, and says whether the entry had it in a place that it can be taken from.
    pub(super) fn remove(&mut self, entry: usize, Fact { field, value, .. }: &Fact) -> bool {
        let volume = self.volume;
        let Some(name) = element_name(*field) else {
            let lines = volume.listed[entry].iter().filter(|(_, listed)| listed.form == value);
            return lines.map(|(line, _)| self.mf.line(*line, "").clear()).count() > 0;
        };
        let (listed_entry, deep) =
            (&volume.entries[entry], &volume.syntaxes[volume.entries[entry].syntax]);
        if *field == Field::Valency
            && !deep.from_class
            && valency(&deep.syntax).as_ref() == Some(value)
        {
            self.line(listed_entry.line)
                .iter_mut()
                .for_each(|line| *line = with_frame(line, "", UNCHANGED));
            return true;
        }
        self.unannotate(entry, name, value)
    }

    pub(super) fn unannotate(&mut self, entry: usize, name: &str, value: &str) -> bool {
        let span = |line: &str| {
            annotations(line)
                .find(|found| {
                    found.name == name && found.values().iter().any(|meant| meant == value)
                })
                .map(|found| found.span)
        };
        let mut numbers = commented_lines(&self.lines, self.volume.entries[entry].line);
        let Some(number) = numbers.find(|&number| span(self.lines[number - 1]).is_some()) else {
            return false;
        };
        for line in self.line(number) {
            if let Some(span) = span(line) {
                line.replace_range(span, "");
            }
            line.truncate(line.strip_suffix("\t#").unwrap_or(line).len());
        }
        true
    }
}

/// The fields of the third column, in a line that spells out its syntax.
fn syntax_fields(line: &str) -> Vec<&str> {
    line.split('\t').nth(2).unwrap_or_default().split(';').collect()
}

fn with_frame(line: &str, frame: &str, redistributions: &str) -> String {
    let (mut columns, mut fields): (Vec<&str>, _) =
        (line.split('\t').collect(), syntax_fields(line));
    (fields[FRAME], fields[REDISTRIBUTIONS]) = (frame, redistributions);
    let syntax = fields.join(";");
    columns[2] = &syntax;
    columns.join("\t")
}
