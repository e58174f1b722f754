//! PAGE XML, in which Transkribus, eScriptorium and OCR-D save a page.

use rustc_hash::FxHashMap;

use super::{ParsedText, TextProbe, zones};
use crate::files::{InputError, TextFile};
use crate::formats::ReadOptions;
use crate::formats::xml::{self, Element};

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["PcGts"])
}

pub(super) fn read(
    text: &TextFile,
    _: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    xml::read_each(text, &["Page"], |page| {
        let mut order = FxHashMap::default();
        page.named("ReadingOrder").for_each(|group| rank_regions(group, &mut order));
        read_region(&page, &order, parsed);
    })
}

fn index(element: &Element) -> Option<i64> {
    element
        .get("index")
        .or_else(|| custom(element, "readingOrder {", "index:"))?
        .trim()
        .parse()
        .ok()
}

/// A property that Transkribus keeps in an attribute, as in `custom="structure {type:marginalia;}"`.
fn custom<'a>(element: &'a Element, group: &str, key: &str) -> Option<&'a str> {
    let (_, properties) = element.get("custom")?.split_once(group)?;
    properties.split('}').next()?.split_once(key)?.1.split(';').next()
}

/// Gives each region that a group names its place in the order of reading.
fn rank_regions<'a>(group: &'a Element, order: &mut FxHashMap<&'a str, usize>) {
    if let Some(region) = group.get("regionRef") {
        let next = order.len();
        order.entry(region).or_insert(next);
    }
    let mut members = Vec::from_iter(&group.children);
    members.sort_by_key(|member| index(member));
    members.into_iter().for_each(|member| rank_regions(member, order));
}

fn left_out(element: &Element) -> Option<&'static str> {
    let structure = custom(element, "structure {", "type:");
    element.get("type").into_iter().chain(structure).find_map(zones::left_out)
}

fn read_region(region: &Element, order: &FxHashMap<&str, usize>, parsed: &mut ParsedText<'_>) {
    if let Some(what) = left_out(region) {
        return parsed.leave_out(what);
    }
    let is_region = |child: &&Element| child.name.ends_with("Region") || child.name == "TableCell";
    let mut inner = Vec::from_iter(region.children.iter().filter(is_region));
    inner.sort_by_key(|child| child.get("id").and_then(|id| order.get(id)).unwrap_or(&usize::MAX));
    let mut lines = Vec::from_iter(region.named("TextLine"));
    lines.sort_by_key(|line| index(line));

    // The same text may stand on a region, its lines and their words. One level is read.
    let mut has_lines = false;
    for line in lines {
        let words = || Vec::from_iter(line.named("Word").filter_map(transcription)).join(" ");
        let text = transcription(line).unwrap_or_else(words);
        has_lines |= !text.is_empty();
        match left_out(line) {
            Some(what) => parsed.leave_out(what),
            None => parsed.write(&text, line.line),
        }
        parsed.new_line();
    }
    if !has_lines && inner.is_empty() {
        parsed.write(&transcription(region).unwrap_or_default(), region.line);
        parsed.new_line();
    }
    parsed.end_paragraph();
    inner.into_iter().for_each(|child| read_region(child, order, parsed));
}

/// The text of an element. Of several transcriptions, the one with the lowest index is the main
/// one.
fn transcription(element: &Element) -> Option<String> {
    let main = element.named("TextEquiv").min_by_key(|text| index(text))?;
    let mut texts = main.named("Unicode").chain(main.named("PlainText")).map(Element::text);
    texts.find(|text| !text.trim().is_empty())
}
