//! Writing a text with new annotation, as CoNLL-U or as the table that Pyrrha imports.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Treebank;
use crate::corpus::Word;

/// The names of the confidence values: as keys of the MISC column, and as headings of Pyrrha's
/// table.
const CONFIDENCE_KEYS: [&str; 4] =
    ["Confidence", "UposConfidence", "LemmaConfidence", "LemmaSource"];
const CONFIDENCE_HEADINGS: [&str; 4] =
    ["confidence", "upos_confidence", "lemma_confidence", "lemma_source"];

/// What to write for a word. A value that is empty leaves the word's own.
#[derive(Clone, Copy, Default)]
pub(crate) struct Annotation<'a> {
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

/// Which of a word's own values give way to new ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replaced {
    /// Only the UPOS is replaced. The lemma, XPOS and features are kept where the word has them.
    Upos,
    All,
}

pub(super) fn conllu_cell(value: &str) -> Cow<'_, str> {
    match value {
        "" | Word::NO_FEATURES => "_".into(),
        _ if value.contains(['\t', '\n', '\r']) => value.replace(['\t', '\n', '\r'], " ").into(),
        _ => value.into(),
    }
}

impl<'a> Annotation<'a> {
    /// This annotation, with those of the word's existing lemma, XPOS and features that are to be
    /// kept.
    fn merged(mut self, [lemma, xpos, features]: [&'a str; 3], replaced: Replaced) -> Self {
        let is_kept = |old: &str, new: &str| {
            new.is_empty() || (replaced == Replaced::Upos && !Word::is_blank(old))
        };
        if let Some(confidence) = &mut self.confidence {
            if is_kept(lemma, self.lemma) {
                confidence.lemma = (!Word::is_blank(lemma)).then_some((1.0, "input"));
            }
            let is_disputed =
                |(old, new): (&str, &str)| !new.is_empty() && is_kept(old, new) && old != new;
            if [(xpos, self.xpos), (features, self.features)].into_iter().any(is_disputed) {
                confidence.tag = confidence.tag.min(1.0 - confidence.tag);
            }
        }
        for (old, new) in
            [(lemma, &mut self.lemma), (xpos, &mut self.xpos), (features, &mut self.features)]
        {
            if is_kept(old, new) {
                *new = old;
            }
        }
        self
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

/// The MISC cell, with this confidence in place of an earlier tagging's. Gives `None` if the cell
/// is to stay as it is.
fn with_confidence(misc: &str, confidence: Option<Confidence>) -> Option<String> {
    if confidence.is_none() && !misc.contains(CONFIDENCE_KEYS[1]) {
        return None;
    }
    let is_ours =
        |item: &str| item.split_once('=').is_some_and(|(key, _)| CONFIDENCE_KEYS.contains(&key));
    let others = misc.split('|').filter(|item| !Word::is_blank(item) && !is_ours(item));
    let mut items = Vec::from_iter(others.map(str::to_owned));
    for (key, value) in
        CONFIDENCE_KEYS.iter().zip(confidence.into_iter().flat_map(Confidence::values))
    {
        if !value.is_empty() {
            items.push(format!("{key}={value}"));
        }
    }
    Some(conllu_cell(&items.join("|")).into_owned())
}

impl Treebank {
    /// Writes the text as CoNLL-U. `annotations` has an item for each word, in order.
    pub(crate) fn write_conllu(
        &self,
        out: &mut impl Write,
        annotations: &[Annotation<'_>],
        replaced: Replaced,
    ) -> io::Result<()> {
        let mut annotations = annotations.iter();
        for (_, line) in self.text.lines() {
            let is_word =
                line.split('\t').next().is_some_and(|id| id.trim().parse::<u32>().is_ok());
            let Some(annotation) = is_word.then(|| annotations.next()).flatten() else {
                writeln!(out, "{line}")?;
                continue;
            };
            let mut cells: Vec<&str> = line.split('\t').collect();
            let new = annotation.merged([2, 4, 5].map(|column| cells[column].trim()), replaced);
            let values = [new.lemma, new.upos, new.xpos, new.features].map(conllu_cell);
            let misc = with_confidence(cells[9].trim(), new.confidence);
            cells.splice(2..6, values.iter().map(|value| &**value));
            cells[9] = misc.as_deref().unwrap_or(cells[9]);
            writeln!(out, "{}", cells.join("\t"))?;
        }
        Ok(())
    }

    /// Writes the text as Pyrrha's table. Its `POS` is the XPOS if most words have one, and
    /// otherwise the UPOS.
    pub(crate) fn write_pyrrha(
        &self,
        out: &mut impl Write,
        annotations: &[Annotation<'_>],
        replaced: Replaced,
    ) -> io::Result<()> {
        fn merged<'a>(word: &'a Word, new: &Annotation<'a>, replaced: Replaced) -> Annotation<'a> {
            new.merged([&word.lemma, &word.xpos, &word.features], replaced)
        }
        let words = self.sentences.iter().flat_map(|sentence| &sentence.words);
        let with_xpos = words
            .zip(annotations)
            .filter(|(word, new)| !Word::is_blank(merged(word, new, replaced).xpos));
        let has_xpos = 2 * with_xpos.count() > annotations.len();
        let has_confidence = annotations.iter().any(|annotation| annotation.confidence.is_some());
        let headings = CONFIDENCE_HEADINGS.into_iter().filter(|_| has_confidence);
        write_row(out, ["form", "lemma", "POS", "morph"].into_iter().chain(headings))?;
        let mut annotations = annotations.iter();
        for sentence in &self.sentences {
            for (word, new) in sentence.words.iter().zip(&mut annotations) {
                let new = merged(word, new, replaced);
                let tag = if has_xpos && !Word::is_blank(new.xpos) { new.xpos } else { new.upos };
                let confidence = new.confidence.map(Confidence::values);
                let cells = [&word.form, new.lemma, tag, new.features].into_iter();
                write_row(out, cells.chain(confidence.iter().flatten().map(String::as_str)))?;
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
