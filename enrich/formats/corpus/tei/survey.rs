//! What must be known of a whole TEI file before its text is read.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::word::TeiAnalysis;
use crate::files::{InputError, TextFile};
use crate::formats::xml::{self, Element, XmlStep};
use crate::text::is_letter;

/// A body is only a placeholder if its `<sourceDoc>` has over so many times as many letters.
const PLACEHOLDER_RATIO: usize = 10;

#[derive(Default)]
pub(super) struct EditionSurvey {
    /// Whether the text stands in a division of its own, as in EpiDoc.
    pub(super) has_edition: bool,
    /// How the header says that the apparatus is linked to the text.
    apparatus_method: Option<String>,
    /// The offset of each `<sourceDoc>` whose document has its text in a body too.
    second_transcriptions: FxHashSet<usize>,
    /// The stand-off annotation, by the id of its word. Pyrrha's ids are references that the user
    /// gave, so several words may have the same.
    analyses: FxHashMap<String, VecDeque<TeiAnalysis>>,
}

/// The two transcriptions that one `<TEI>` may have.
#[derive(Default)]
struct Transcriptions {
    source_offsets: Vec<usize>,
    source_letters: usize,
    body_letters: usize,
}

impl EditionSurvey {
    pub(super) fn of(text: &TextFile) -> Result<Self, InputError> {
        let has = |markup| text.content.contains(markup);
        let mut survey = Self { has_edition: has(r#"type="edition""#), ..Self::default() };
        if has("variantEncoding") || has("annotationBlock") {
            xml::read_each(text, &["variantEncoding", "annotationBlock"], |element| {
                if element.name == "variantEncoding" {
                    survey.apparatus_method = element.get("method").map(str::to_owned);
                } else if let Some((target, structure)) =
                    element.get("corresp").zip(element.child("fs"))
                {
                    let id = target.strip_prefix('#').unwrap_or(target).to_owned();
                    let analysis = TeiAnalysis::of_structure(structure);
                    survey.analyses.entry(id).or_default().push_back(analysis);
                }
            })?;
        }
        if has("sourceDoc") {
            for document in transcriptions(text)? {
                if document.body_letters * PLACEHOLDER_RATIO >= document.source_letters {
                    survey.second_transcriptions.extend(document.source_offsets);
                }
            }
        }
        Ok(survey)
    }

    pub(super) fn repeats_the_text(&self, source_doc: &Element) -> bool {
        self.second_transcriptions.contains(&source_doc.span.start)
    }

    /// Whether an entry of the apparatus refers to words that stand in the text, and so repeats
    /// them. In parallel segmentation the entry holds the text itself.
    pub(super) fn points_into_the_text(&self, app: &Element) -> bool {
        let is_by_location = match self.apparatus_method.as_deref() {
            Some("location-referenced") => true,
            Some("parallel-segmentation") => false,
            _ => app.get("loc").is_some(),
        };
        is_by_location || app.get("from").is_some()
    }

    pub(super) fn take_analysis(&mut self, word: &Element) -> Option<TeiAnalysis> {
        self.analyses.get_mut(word.get_local("id")?)?.pop_front()
    }
}

/// Measures the transcriptions of each document, since a `<teiCorpus>` holds several.
fn transcriptions(text: &TextFile) -> Result<Vec<Transcriptions>, InputError> {
    let (mut documents, mut document) = (Vec::new(), Transcriptions::default());
    let mut open: Vec<String> = Vec::new();
    let step = |step: XmlStep<'_>| {
        match step {
            XmlStep::Open(element) => {
                if element.name == "TEI" {
                    documents.push(std::mem::take(&mut document));
                } else if element.name == "sourceDoc" {
                    document.source_offsets.push(element.span.start);
                }
                open.push(element.name.clone());
            }
            XmlStep::Text(content, _) => {
                let letters = content.chars().filter(|&c| is_letter(c)).count();
                if open.iter().any(|name| name == "sourceDoc") {
                    document.source_letters += letters;
                } else if open.iter().any(|name| name == "text") {
                    document.body_letters += letters;
                }
            }
            XmlStep::Close => _ = open.pop(),
            XmlStep::Whole(_) => {}
        }
        Ok(())
    };
    xml::walk(text, |_| false, step).map_err(|(line, cause)| text.error(line, cause))?;
    documents.push(document);
    Ok(documents)
}
