//! Finding the word that a TEI entry is about.

use crate::formats::lexicon::articles::markup::content;
use crate::formats::lexicon::articles::{is_number, tidy};
use crate::formats::xml::{Element, XmlNode};

/// A placeholder for an `oRef`, until the headword that this repeats is known.
pub(super) const HEADWORD: &str = "\u{FFFC}";
const INFLECTED: [&str; 5] = ["inflected", "infl", "inflection", "paradigm", "plural"];
/// Types of `form` and `orth` that are neither the word nor one of its forms.
const NOT_THE_WORD: [&str; 12] = [
    "compound",
    "hyphenated",
    "scheme",
    "root",
    "base",
    "collocation",
    "collocations",
    "segmented",
    "transliterated",
    "hyphenation",
    "derivative",
    "phrase",
];

/// The headword of an entry, and the element that gives it.
pub(super) struct EntryHead<'a> {
    pub(super) word: String,
    pub(super) form: &'a Element,
    pub(super) orth: Option<&'a Element>,
    /// Whether the entry is running text in the manner of Perseus.
    pub(super) is_prose: bool,
}

impl<'a> EntryHead<'a> {
    pub(super) fn of(entry: &'a Element) -> Option<Self> {
        let first_orth = |owner: &'a Element| {
            let forms = owner.descendants().into_iter().filter(|element| element.name == "form");
            let orths = std::iter::once(owner).chain(forms).flat_map(|form| form.named("orth"));
            orths.filter(|orth| !content(orth).is_empty()).min_by_key(|orth| !is_the_word(orth))
        };
        // Perseus shortens and hyphenates its `orth`, and spells the word out in `key`.
        // A key with fewer letters than the word is an id.
        let own_orth = entry.child("orth");
        let letters = |word: &str| word.chars().filter(|c| c.is_alphabetic()).count();
        let is_added = |form: &Element| is_inflected(form) || form.get("type") == Some("variant");
        let key = entry.get("key").filter(|key| {
            let fits = |orth: &Element| {
                orth.get("extent").is_some() || letters(key) >= letters(&content(orth))
            };
            entry.name == "entryFree"
                && entry.named("form").all(is_added)
                && own_orth.is_none_or(fits)
        });
        if let Some(word) = key.map(without_quantities).filter(|word| !word.is_empty()) {
            return Some(Self { word, form: entry, orth: own_orth, is_prose: true });
        }
        let forms = || entry.named("form").filter(|form| is_the_word(form) && !is_inflected(form));
        let is_lemma = |form: &&Element| matches!(form.get("type"), Some("lemma" | "headword"));
        let with_orth = |form| Some((form, Some(first_orth(form)?)));
        let (form, orth) = forms()
            .filter(is_lemma)
            .chain(forms())
            .chain(entry.named("form").filter(|form| !is_inflected(form)))
            .find_map(with_orth)
            .or_else(|| Some((entry, Some(own_orth?))))
            .or_else(|| Some((forms().find(|form| form.children.is_empty())?, None)))?;
        let expanded = orth.and_then(|orth| orth.get("expand"));
        let word = expanded.map_or_else(|| spelling(orth.unwrap_or(form)), tidy);
        let is_prose = entry.name == "entryFree";
        (!word.is_empty()).then_some(Self { word, form, orth, is_prose })
    }
}

/// The word in an `orth`, as its editor would have it, and without notes.
pub(super) fn spelling(orth: &Element) -> String {
    fn push(element: &Element, word: &mut String) {
        for node in element.nodes() {
            match node {
                XmlNode::Text(_) if element.name == "choice" => {}
                XmlNode::Text(text) => word.push_str(text),
                XmlNode::Element(child) => match &*child.name {
                    "note" | "del" | "usg" | "bibl" => {}
                    "sic" | "orig" | "abbr" if element.name == "choice" => {}
                    "oRef" | "ref" if child.text().is_empty() => word.push_str(HEADWORD),
                    _ => push(child, word),
                },
            }
        }
    }
    let mut word = String::new();
    push(orth, &mut word);
    tidy(&word)
}

/// The homograph number that an entry gives in `n` or in a label, or nothing.
pub(super) fn homograph_number(entry: &Element) -> String {
    let labels = entry.named("lbl").chain(entry.named("form").flat_map(|form| form.named("lbl")));
    let labelled = labels.filter(|label| label.get("type") == Some("homNum")).map(content);
    entry
        .get("n")
        .map(str::to_owned)
        .into_iter()
        .chain(labelled)
        .find(|n| is_number(n))
        .unwrap_or_default()
}

pub(super) fn without_quantities(key: &str) -> String {
    tidy(&key.replace(['^', '_'], ""))
}

pub(super) fn is_the_word(element: &Element) -> bool {
    element.get("type").is_none_or(|kind| !NOT_THE_WORD.contains(&kind))
}

pub(super) fn is_inflected(form: &Element) -> bool {
    form.get("type").is_some_and(|kind| INFLECTED.contains(&kind))
}
