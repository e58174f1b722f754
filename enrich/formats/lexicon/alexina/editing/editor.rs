//! Adding facts to one list's entries, and taking them away.

use super::patch::Patch;
use crate::formats::lexicon::alexina::Volume;
use crate::formats::lexicon::alexina::annotation::{
    CommentElement, annotations, element, element_name,
};
use crate::formats::lexicon::alexina::ilex::valency;
use crate::formats::lexicon::alexina::lexemes::commented_lines;
use crate::formats::lexicon::alexina::new_entries::can_be_written;
use crate::formats::lexicon::alexina::volume::{IlexEntry, VolumeTexts};
use crate::formats::xml::escape;
use crate::language::syntax::{Frame, UNCHANGED};
use crate::lexicon::{Fact, Field, Provenance, Status, Tags};

/// Places among the fields of an entry's syntax.
const FRAME: usize = 3;
const REDISTRIBUTIONS: usize = 5;

pub(super) struct VolumeEditor<'a> {
    pub(super) volume: &'a Volume<'a>,
    pub(super) ilex: Patch<'a>,
    pub(super) mf: Patch<'a>,
}

impl<'a> VolumeEditor<'a> {
    pub(super) fn new(volume: &'a Volume<'a>) -> Self {
        let VolumeTexts { name, ilex, mf } = volume.texts;
        let ilex = Patch::new(format!("{name}.ilex"), Some(ilex));
        Self { volume, ilex, mf: Patch::new(format!("{name}.mf"), mf.as_ref()) }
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

    pub(super) fn annotate(&mut self, entry: usize, name: &str, value: &str, cited: &Provenance) {
        let entry = &self.volume.entries[entry];
        let last = commented_lines(&self.ilex.lines, entry.line).end - 1;
        if !entry.is_derived
            && let Some(line) = self.ilex.line(last).first_mut()
        {
            push_comment(line, &element(name, value, cited));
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
        let attribute = if provenance.status == Status::Automatic { "via" } else { "src" };
        let filled = |line: &str| {
            let mut line = with_frame(line, frame, redistributions);
            if let Some(source) = provenance.sources.text().as_deref().map(escape) {
                push_comment(&mut line, &format!("<syntinfosource {attribute}=\"{source}\"/>"));
            }
            line
        };
        if syntax_fields(self.ilex.current(entry.line))[FRAME].is_empty() {
            self.ilex.line(entry.line).iter_mut().for_each(|line| *line = filled(line));
        } else {
            // The new line goes at the end, so that no entry's number changes.
            let columns = Vec::from_iter(self.ilex.lines[entry.line - 1].split('\t').take(3));
            self.ilex.appended.push(filled(&columns.join("\t")));
        }
        true
    }

    /// Removes a fact, and says whether the entry had it in a place that it can be taken from.
    pub(super) fn remove(&mut self, entry: usize, Fact { field, value, .. }: &Fact) -> bool {
        let volume = self.volume;
        let Some(name) = element_name(*field) else {
            let lines = volume.listed[entry].iter().filter(|(_, listed)| listed.form == value);
            return lines.map(|(line, _)| self.mf.line(*line).clear()).count() > 0;
        };
        let IlexEntry { line, syntax, .. } = volume.entries[entry];
        let deep = &volume.syntaxes[syntax];
        if *field == Field::Valency
            && !deep.from_class
            && valency(&deep.syntax).as_ref() == Some(value)
        {
            for line in self.ilex.line(line) {
                *line = with_frame(line, "", UNCHANGED);
            }
            return true;
        }
        self.unannotate(entry, name, value)
    }

    pub(super) fn unannotate(&mut self, entry: usize, name: &str, value: &str) -> bool {
        let says_it = |found: &CommentElement| {
            found.name == name && found.values().iter().any(|meant| meant == value)
        };
        let span = |line: &str| annotations(line).find(says_it).map(|found| found.span);
        let lines = &self.ilex.lines;
        let mut numbers = commented_lines(lines, self.volume.entries[entry].line);
        let Some(number) = numbers.find(|&number| span(lines[number - 1]).is_some()) else {
            return false;
        };
        for line in self.ilex.line(number) {
            if let Some(span) = span(line) {
                line.replace_range(span, "");
            }
            line.truncate(line.strip_suffix("\t#").unwrap_or(line).len());
        }
        true
    }
}

fn push_comment(line: &mut String, element: &str) {
    let has_comment = line.starts_with('#') || line.matches('\t').count() > 2;
    line.extend([if has_comment { "" } else { "\t#" }, element]);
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
