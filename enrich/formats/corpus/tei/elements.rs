//! What the elements of TEI are to the running text.

use super::survey::EditionSurvey;
use crate::formats::xml::Element;

/// Elements that end a paragraph, and so a sentence.
pub(super) const PARAGRAPHS: [&str; 22] = [
    "p", "ab", "head", "u", "item", "cell", "speaker", "stage", "trailer", "label", "opener",
    "closer", "dateline", "byline", "salute", "signed", "argument", "epigraph", "div", "div1",
    "body", "text",
];
/// Elements that part words. All others but a [`Break`] may begin or end inside one.
pub(super) const LINES: [&str; 11] = [
    "l", "lg", "line", "zone", "surface", "addrLine", "space", "caesura", "pause", "vocal",
    "incident",
];

/// The beginning of a line, a column, a page or another unit.
#[derive(Clone, Copy)]
pub(super) enum Break {
    InsideWord,
    BetweenWords,
    /// It parts words, unless a hyphen stands before it.
    Unspecified,
}

impl Break {
    pub(super) fn of(element: &Element) -> Option<Self> {
        let is_milestone = element.name == "milestone";
        if !is_milestone && !matches!(&*element.name, "lb" | "pb" | "cb" | "gb") {
            return None;
        }
        // Editions had these ways to say so before TEI had `break`.
        let is_inside_word = matches!(element.get("type"), Some("inWord" | "worddiv" | "nobreak"))
            || element.get("rend") == Some("hyphen");
        match element.get("break") {
            Some("no") => Some(Self::InsideWord),
            Some("yes") => Some(Self::BetweenWords),
            _ if is_milestone => None,
            _ if is_inside_word => Some(Self::InsideWord),
            _ => Some(Self::Unspecified),
        }
    }
}

/// What an element is called in the summary of what was left out, if its content is the editor's
/// and not the text's.
pub(super) fn left_out(element: &Element, survey: &EditionSurvey) -> Option<&'static str> {
    let is_the_editor_s =
        |kind| matches!(kind, "apparatus" | "translation" | "commentary" | "bibliography");
    Some(match &*element.name {
        "div" if survey.has_edition && element.get("type").is_some_and(is_the_editor_s) => {
            "editor's division"
        }
        "teiHeader" => "header",
        "front" | "back" => "front or back part",
        "sourceDoc" if survey.repeats_the_text(element) => "second transcription",
        "note" | "witDetail" | "bibl" | "figDesc" | "desc" | "metamark" | "index" => "note",
        "rt" | "rp" => "ruby gloss",
        "span" | "seg" if matches!(element.get("type"), Some("rt" | "rp")) => "ruby gloss",
        "fw" => "page mark",
        "del" | "surplus" => "deletion",
        "facsimile" | "standOff" | "spanGrp" | "interpGrp" | "fs" => "annotation",
        "app" if survey.points_into_the_text(element) => "variant reading",
        "listApp" | "rdg" | "rdgGrp" | "wit" => "variant reading",
        _ => return None,
    })
}

/// Whether an element is a word divider of an inscription, or a gap of more than some letters.
pub(super) fn is_between_words(element: &Element) -> bool {
    let is_a_divider =
        |attribute| element.get(attribute).is_some_and(|kind| kind.contains("interpunct"));
    match &*element.name {
        "g" => is_a_divider("type") || is_a_divider("ref"),
        "gap" => element
            .get("unit")
            .is_some_and(|unit| !unit.starts_with("char") && !unit.starts_with("letter")),
        _ => false,
    }
}
