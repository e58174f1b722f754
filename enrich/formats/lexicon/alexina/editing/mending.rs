//! Renaming and removing the entries of one list, with their lines in its `.mf`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::editor::VolumeEditor;
use crate::formats::lexicon::alexina::ilex::{IlexLine, split_key};
use crate::formats::lexicon::alexina::lexemes::commented_lines;
use crate::formats::lexicon::alexina::usual_category;
use crate::language::morphology::NO_CLASS;
use crate::language::syntax::UNCHANGED;
use crate::lexicon::{Lexeme, Mending};

impl VolumeEditor<'_> {
    /// Applies `mendings`, whose keys are the indices of entries. A derivative has no line of its
    /// own to mend.
    pub(super) fn mend(&mut self, mendings: &BTreeMap<usize, &Mending>) {
        let entries = &self.volume.entries;
        let mut lemmas =
            Vec::from_iter(entries.iter().map(|entry| Some(entry.lemma().into_owned())));
        // A syntactic class may make several entries of one line.
        let mut by_line: BTreeMap<usize, (usize, &Mending)> = BTreeMap::new();
        for (&entry, &mending) in mendings {
            by_line.entry(entries[entry].line).or_insert((entry, mending));
        }
        for (line, (first, mending)) in by_line {
            let on_line = (first..entries.len()).take_while(|&entry| entries[entry].line == line);
            if let Some((lemma, upos)) = mending.present.as_ref().filter(|_| !mending.is_fusion) {
                self.rename(first, lemma, upos, *upos != mending.former.1);
                on_line.for_each(|entry| lemmas[entry] = Some(lemma.clone()));
            } else {
                let end = self.drop_lines(line, mending.is_fusion);
                let dropped = (first..entries.len()).take_while(|&entry| entries[entry].line < end);
                dropped.for_each(|entry| lemmas[entry] = None);
            }
        }
        if !mendings.is_empty() {
            self.redirect_listed_forms(&lemmas);
        }
    }

    /// The forms that an entry's class makes of its present lemma. None if it cannot inflect the new one.
    pub(super) fn forms_made_anew(&self, entry: usize, lemma: &str) -> Option<Vec<String>> {
        let (entry, morphology) =
            (&self.volume.entries[entry], &self.volume.descriptions.morphology);
        morphology.inflect(Lexeme::citation_form_of(lemma), entry.class).ok()?;
        let old =
            morphology.inflect(self.volume.inflectable(entry), entry.class).unwrap_or_default();
        Some(old.forms.iter().map(|form| form.text.to_string()).collect())
    }

    fn rename(&mut self, entry: usize, lemma: &str, upos: &str, is_new_upos: bool) {
        let is_inflectable = self.forms_made_anew(entry, lemma).is_some();
        let entry = &self.volume.entries[entry];
        let citation = Lexeme::citation_form_of(lemma);
        for line in self.ilex.line(entry.line) {
            let mut columns = Vec::from_iter(line.split('\t').map(str::to_owned));
            if lemma != entry.lemma() {
                let written = split_key(&columns[0]).0.len();
                columns[0].replace_range(..written, lemma);
                if !is_inflectable {
                    NO_CLASS.clone_into(&mut columns[1]);
                }
            }
            // Only in an entry that states its UPOS do final digits number a homograph.
            if is_new_upos || citation != lemma {
                columns[2] = with_upos(&columns[2], upos, is_new_upos);
            }
            *line = columns.join("\t");
        }
    }

    /// An entry goes with its comments and its derivations. That of a fused lexeme stays as a
    /// comment, since not all that it says can move to the other. Gives the first line that is left.
    fn drop_lines(&mut self, line: usize, stays_as_comment: bool) -> usize {
        let mut numbers = Vec::from_iter(commented_lines(&self.ilex.lines, line));
        for number in line + numbers.len()..=self.ilex.lines.len() {
            match IlexLine::parse(self.ilex.lines[number - 1]) {
                Ok(IlexLine::Derivation { .. }) => numbers.push(number),
                Ok(IlexLine::Comment) => {}
                _ => break,
            }
        }
        for &number in &numbers {
            let lines = self.ilex.line(number);
            if stays_as_comment {
                lines.iter_mut().for_each(|line| line.insert_str(0, "# fused: "));
            } else {
                lines.clear();
            }
        }
        numbers.last().map_or(line, |last| last + 1)
    }

    /// Points the lines of the `.mf` at their entries' new ids. `lemmas` has the present lemma of
    /// each entry. An id counts the entries of its lemma, and so may change for one that was not
    /// mended.
    fn redirect_listed_forms(&mut self, lemmas: &[Option<String>]) {
        let volume = self.volume;
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        let mut owners: BTreeMap<usize, (bool, Vec<String>)> = BTreeMap::new();
        for (index, (entry, lemma)) in volume.entries.iter().zip(lemmas).enumerate() {
            let id = lemma.as_ref().map(|lemma| {
                let key = entry.id.rsplit_once("__").map_or("", |(key, _)| key);
                let key = format!("{lemma}{}", &key[entry.lemma().len()..]);
                let number = counts.entry(key.clone()).or_default();
                *number += 1;
                format!("{key}__{number}")
            });
            for (line, listed) in &volume.listed[index] {
                let (has_moved, ids) = owners.entry(*line).or_default();
                let is_by_lemma = Some(listed.owner) == lemma.as_deref();
                *has_moved |= !is_by_lemma && id.as_ref() != Some(&entry.id);
                ids.extend(id.clone());
            }
        }
        for (number, (_, ids)) in owners.into_iter().filter(|(_, (has_moved, _))| *has_moved) {
            let line = self.mf.lines[number - 1];
            let with_owner = |id: &String| {
                let mut columns = Vec::from_iter(line.split('\t'));
                columns[1] = id;
                columns.join("\t")
            };
            *self.mf.line(number) = ids.iter().map(with_owner).collect();
        }
    }
}

/// The third column of an entry, with a UPOS among its features. A syntactic class is that of one
/// part of speech, and goes if this `is_new`.
fn with_upos(syntax: &str, upos: &str, is_new: bool) -> String {
    let (category, feature) = (usual_category(upos), format!("upos={upos}"));
    let Ok([weight, predicate, old_category, frame, features, redistributions]) =
        <[&str; 6]>::try_from(Vec::from_iter(syntax.split(';')))
    else {
        let class = if is_new { "" } else { syntax.trim_end() };
        return format!("100;Lemma;{category};{class};{feature};{UNCHANGED}");
    };
    let others =
        features.split(',').filter(|other| !other.is_empty() && !other.starts_with("upos="));
    let features = Vec::from_iter(others.chain([&*feature])).join(",");
    let category = if is_new { category } else { old_category };
    let frame = if is_new && frame.starts_with('@') { "" } else { frame };
    [weight, predicate, category, frame, &features, redistributions].join(";")
}
