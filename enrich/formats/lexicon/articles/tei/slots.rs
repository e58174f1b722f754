//! Where a TEI entry states its headword, its homograph number and its parts of speech.

use super::headword::EntryHead;
use crate::formats::lexicon::articles::markup::{after, attribute_slot, content, text_slot};
use crate::formats::lexicon::articles::{NameSlots, Slot, is_number, tidy};
use crate::formats::xml::Element;

pub(super) fn name_slots(entry: &Element, head: &EntryHead<'_>, file: &str) -> NameSlots {
    let mut slots = NameSlots { word: word(entry, head, file), ..NameSlots::default() };
    let labels = entry.named("lbl").chain(entry.named("form").flat_map(|form| form.named("lbl")));
    let mut numbers = labels.filter(|label| label.get("type") == Some("homNum"));
    slots.number = match (entry.get("n"), numbers.next()) {
        (Some(number), _) if is_number(number) => Some(attribute_slot(entry, "n", file)),
        (_, Some(label)) => text_slot(label),
        (None, None) => Some(attribute_slot(entry, "n", file)),
        (Some(_), None) => None,
    };
    push_labels(entry, file, &mut slots.labels);
    if slots.labels.is_empty() && head.form.name == "form" {
        let anchor = after(head.form, file);
        let (space, prefix) = (anchor.separator, anchor.prefix);
        let opening = format!(r#"{space}<{prefix}gramGrp><{prefix}gram type="pos">"#);
        let closing = format!("</{prefix}gram></{prefix}gramGrp>");
        slots.labels.push((None, Slot::between(anchor.offset..anchor.offset, &opening, &closing)));
    }
    slots
}

fn word(entry: &Element, head: &EntryHead<'_>, file: &str) -> Vec<Slot> {
    let is_the_entry = std::ptr::eq(head.form, entry);
    let whole_orth = head.orth.filter(|orth| content(orth) == head.word).and_then(text_slot);
    if is_the_entry && head.is_prose && entry.get("key").is_some() {
        return [attribute_slot(entry, "key", file)].into_iter().chain(whole_orth).collect();
    }
    match head.orth {
        Some(orth) if orth.get("expand").is_some() => vec![attribute_slot(orth, "expand", file)],
        Some(orth) => Vec::from_iter(text_slot(orth)),
        None if is_the_entry => Vec::new(),
        None => Vec::from_iter(text_slot(head.form)),
    }
}

/// Collects the places of the entry's own labels, and not those of its translations or its
/// subentries.
fn push_labels(owner: &Element, file: &str, slots: &mut Vec<(Option<String>, Slot)>) {
    for child in &owner.children {
        let kind = child.get("type").filter(|_| child.name == "gram").unwrap_or(&child.name);
        if kind.eq_ignore_ascii_case("pos") {
            let values =
                [child.get("norm").map(tidy), Some(content(child)), child.get("value").map(tidy)];
            let Some(label) = values.into_iter().flatten().find(|value| !value.is_empty()) else {
                continue;
            };
            let attributes = ["norm", "value"].into_iter().filter(|name| child.get(name).is_some());
            let attributes = attributes.map(|name| attribute_slot(child, name, file));
            slots
                .extend(attributes.chain(text_slot(child)).map(|slot| (Some(label.clone()), slot)));
        } else if matches!(kind, "gramGrp" | "form" | "sense" | "hom")
            || (kind == "entry" && EntryHead::of(child).is_none())
        {
            push_labels(child, file, slots);
        }
    }
}
