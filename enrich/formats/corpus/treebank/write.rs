//! Writing a text with new annotation, as CoNLL-U or as the table that Pyrrha imports.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::Treebank;
use super::headings::with_headings;
use super::morphology::{self, WrittenMorphology};
use crate::corpus::{Guessed, Word};
use crate::files::nfc;
use crate::formats::corpus::GuessMark;

/// The names of the confidence values: as keys of the MISC column, and as headings of Pyrrha's
/// table.
const CONFIDENCE_KEYS: [&str; 4] =
    ["Confidence", "UposConfidence", "LemmaConfidence", "LemmaSource"];
const CONFIDENCE_HEADINGS: [&str; 4] =
    ["confidence", "upos_confidence", "lemma_confidence", "lemma_source"];

/// What to write for a word. A value that is empty leaves the word's own.
#[derive(Clone, Copy, Default)]
pub(crate) struct ColumnValues<'a> {
    pub(crate) upos: &'a str,
    pub(crate) xpos: &'a str,
    pub(crate) features: &'a str,
    pub(crate) lemma: &'a str,
    pub(crate) confidence: Option<Confidence>,
}

#[derive(Clone, Copy)]
pub(crate) struct Confidence {
    pub(crate) upos: f32,
    /// The confidence in the part of speech, the XPOS and the features together.
    pub(crate) tag: f32,
    /// The confidence in the lemma, and where the lemma comes from.
    pub(crate) lemma: Option<(f32, &'static str)>,
}

/// What becomes of a word's own values, and whether the new ones are marked as guesses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Retagging {
    /// Marked guesses fill what the word lacks.
    FillGaps,
    /// Marked guesses replace what it has.
    Overwrite,
    /// Guesses replace what it has and nothing else changes, as scorers expect.
    ForScoring,
}

/// A word as it is to be written.
struct WrittenWord<'a> {
    annotation: ColumnValues<'a>,
    guessed: Guessed,
}

pub(super) fn conllu_cell(value: &str) -> Cow<'_, str> {
    match value {
        "" | Word::NO_FEATURES => "_".into(),
        _ if value.contains(char::is_whitespace) => {
            Vec::from_iter(value.split_whitespace()).join(" ").into()
        }
        _ => value.into(),
    }
}

impl<'a> WrittenWord<'a> {
    fn new(word: &'a Word, new: ColumnValues<'a>, retagging: Retagging) -> Self {
        // Each gives the value to write, and whether it is the new one.
        let choose = |old: &'a str, new: &'a str| {
            let is_kept = retagging == Retagging::FillGaps && !Word::is_blank(old);
            if is_kept || new.is_empty() { (old, false) } else { (new, true) }
        };
        let mut guessed = Guessed::default();
        let mut annotation = new;
        (annotation.lemma, guessed.lemma) = choose(&word.lemma, new.lemma);
        (annotation.upos, guessed.upos) = choose(&word.upos, new.upos);
        (annotation.xpos, guessed.xpos) = choose(&word.xpos, new.xpos);
        (annotation.features, guessed.features) = choose(&word.features, new.features);
        if let Some(confidence) = &mut annotation.confidence {
            if !guessed.lemma {
                confidence.lemma = word.has_lemma().then_some((1.0, "input"));
            }
            let is_disputed = |written: &str, new: &str| !new.is_empty() && written != new;
            if is_disputed(annotation.xpos, new.xpos)
                || is_disputed(annotation.features, new.features)
            {
                confidence.tag = confidence.tag.min(1.0 - confidence.tag);
            }
        }
        if retagging == Retagging::ForScoring {
            guessed = Guessed::default();
        }
        Self { annotation, guessed }
    }

    /// The one tag that Pyrrha's table has room for, and whether it is a guess. The text's own tag
    /// comes before any guess.
    fn single_tag(&self, prefers_xpos: bool) -> (&'a str, bool) {
        let Self { annotation: ColumnValues { upos, xpos, .. }, guessed } = *self;
        if !Word::is_blank(xpos) && (!guessed.xpos || (guessed.upos && prefers_xpos)) {
            (xpos, guessed.xpos)
        } else {
            (upos, guessed.upos)
        }
    }
}

impl Confidence {
    /// The values for [`CONFIDENCE_KEYS`]. The first is the chance that the tag and the lemma are
    /// both right.
    fn values(self) -> [String; 4] {
        let of_lemma = self.lemma.map(|(confidence, _)| confidence);
        let [all, upos, lemma] =
            [Some(self.tag * of_lemma.unwrap_or(1.0)), Some(self.upos), of_lemma]
                .map(|chance| chance.map(|chance| format!("{chance:.3}")).unwrap_or_default());
        [all, upos, lemma, self.lemma.map_or("", |(_, source)| source).to_owned()]
    }
}

/// The MISC cell, with a corpus's `own` morphology in place of an earlier one.
fn with_morphology(misc: &str, own: Option<&str>) -> String {
    let is_other = |item: &&str| item.split_once('=').is_none_or(|(key, _)| key != morphology::KEY);
    let mut items = Vec::from_iter(misc.split('|').filter(is_other).map(str::to_owned));
    items.extend(own.map(|own| format!("{}={own}", morphology::KEY)));
    items.join("|")
}

/// The MISC cell, with this mark and this confidence in place of an earlier tagging's.
fn updated_misc(misc: &str, mark: GuessMark, confidence: Option<Confidence>) -> String {
    // `Confidence` alone may be the user's own key.
    let replaces_confidence = confidence.is_some() || misc.contains(CONFIDENCE_KEYS[1]);
    let is_outdated = |item: &str| {
        let key = item.split_once('=').map_or("", |(key, _)| key);
        GuessMark::of_misc_item(item).is_some()
            || (replaces_confidence && CONFIDENCE_KEYS.contains(&key))
    };
    let others = misc.split('|').filter(|item| !Word::is_blank(item) && !is_outdated(item));
    let mut items = Vec::from_iter(others.map(str::to_owned));
    let confidences =
        CONFIDENCE_KEYS.into_iter().zip(confidence.into_iter().flat_map(Confidence::values));
    for (key, value) in confidences.chain([(GuessMark::KEY, mark.to_string())]) {
        if !value.is_empty() {
            items.push(format!("{key}={value}"));
        }
    }
    conllu_cell(&items.join("|")).into_owned()
}

impl Treebank {
    fn merged<'a>(
        &'a self,
        annotations: &'a [ColumnValues<'a>],
        retagging: Retagging,
    ) -> impl Iterator<Item = WrittenWord<'a>> {
        self.words()
            .zip(annotations)
            .map(move |(word, new)| WrittenWord::new(word, *new, retagging))
    }

    /// Writes the text as CoNLL-U. `annotations` has an item for each word, in order.
    pub(crate) fn write_conllu(
        &self,
        out: &mut impl Write,
        annotations: &[ColumnValues<'_>],
        retagging: Retagging,
    ) -> io::Result<()> {
        let mut words = self.merged(annotations, retagging);
        let mut morphologies = FxHashMap::default();
        let text = match retagging {
            Retagging::ForScoring => Cow::from(&self.text.content),
            _ => with_headings(&self.text.content).into(),
        };
        for line in text.lines() {
            let is_word =
                line.split('\t').next().is_some_and(|id| id.trim().parse::<u32>().is_ok());
            let Some(WrittenWord { annotation, guessed }) = is_word.then(|| words.next()).flatten()
            else {
                writeln!(out, "{line}")?;
                continue;
            };
            let ColumnValues { lemma, upos, xpos, features, confidence } = annotation;
            let mut cells = Vec::from_iter(line.split('\t').map(Cow::from));
            let mut values = [lemma, upos, xpos, features].map(conllu_cell);
            // A value that stays is left as the file has it, with its accents and its faults.
            let is_new: [bool; 4] = std::array::from_fn(|column| {
                conllu_cell(&nfc(&cells[column + 2])) != values[column]
            });
            let mut misc = cells[9].trim().to_owned();
            let mut own = None;
            if retagging != Retagging::ForScoring {
                if is_new[2] {
                    values[2] = values[2].replace(' ', "_").into();
                }
                if is_new[3] {
                    let written = morphologies
                        .entry(features)
                        .or_insert_with(|| WrittenMorphology::of(features, &self.tagset));
                    misc = with_morphology(&misc, written.own.as_deref());
                    own = Some(features).filter(|_| written.features == "_");
                    values[3] = written.features.clone().into();
                }
            }
            let mark = GuessMark::new(
                [&values[0], &values[1], &values[2], own.unwrap_or(&values[3])],
                guessed,
            );
            for (column, value) in
                values.into_iter().enumerate().filter(|(column, _)| is_new[*column])
            {
                cells[column + 2] = value;
            }
            cells[9] = updated_misc(&misc, mark, confidence).into();
            writeln!(out, "{}", cells.join("\t"))?;
        }
        Ok(())
    }

    /// Writes the text as Pyrrha's table. A guessed `POS` is the XPOS if most words have one, and
    /// otherwise the UPOS.
    pub(crate) fn write_pyrrha(
        &self,
        out: &mut impl Write,
        annotations: &[ColumnValues<'_>],
        retagging: Retagging,
    ) -> io::Result<()> {
        let has_xpos = |word: &WrittenWord<'_>| !Word::is_blank(word.annotation.xpos);
        let prefers_xpos =
            2 * self.merged(annotations, retagging).filter(has_xpos).count() > annotations.len();
        let has_confidence = annotations.iter().any(|annotation| annotation.confidence.is_some());
        let headings = CONFIDENCE_HEADINGS.into_iter().filter(|_| has_confidence);
        let headings = ["form", "lemma", "POS", "morph"].into_iter().chain(headings);
        write_row(out, headings.chain([GuessMark::HEADING]))?;
        let mut words = self.merged(annotations, retagging);
        for sentence in &self.sentences {
            for (word, merged) in sentence.words.iter().zip(&mut words) {
                let ColumnValues { lemma, features, confidence, .. } = merged.annotation;
                let (tag, is_tag_guessed) = merged.single_tag(prefers_xpos);
                let guessed = Guessed { upos: is_tag_guessed, ..merged.guessed };
                let mark = GuessMark::new([lemma, tag, "", features], guessed).to_string();
                let confidence = confidence.map(Confidence::values);
                let notes = confidence.iter().flatten().chain([&mark]).map(String::as_str);
                write_row(out, [&word.form, lemma, tag, features].into_iter().chain(notes))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Pyrrha quotes nothing, and takes a backslash for an escape.
fn write_row<'a>(out: &mut impl Write, cells: impl Iterator<Item = &'a str>) -> io::Result<()> {
    let escape = |cell: &str| match cell {
        "" => "_".to_owned(),
        _ => cell.replace('\\', "\\\\").replace(['\t', '\n', '\r'], " "),
    };
    writeln!(out, "{}", Vec::from_iter(cells.map(escape)).join("\t"))
}
