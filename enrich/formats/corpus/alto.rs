//! ALTO, versions 1 to 4, in which text recognition saves a page: <https://www.loc.gov/standards/alto/>.

use rustc_hash::FxHashMap;

use super::{ParsedText, TextProbe, zones};
use crate::files::{InputError, TextFile};
use crate::formats::ReadOptions;
use crate::formats::xml::{self, Element};
use crate::text::is_break_mark;

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["alto"])
}

pub(super) fn read(
    text: &TextFile,
    _: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    // The labels of the types of zones and lines, by their ids.
    let mut labels = FxHashMap::default();
    xml::read_each(text, &["Tags", "Page"], |element| {
        if element.name == "Page" {
            return read_zone(&element, &labels, parsed);
        }
        for tag in &element.children {
            if let Some((id, label)) = tag.get("ID").zip(tag.get("LABEL")) {
                labels.insert(id.to_owned(), label.to_owned());
            }
        }
    })
}

fn read_zone(zone: &Element, labels: &FxHashMap<String, String>, parsed: &mut ParsedText<'_>) {
    let tags = zone.get("TAGREFS").unwrap_or_default().split_whitespace();
    let mut types = tags.filter_map(|id| labels.get(id)).chain([&zone.name]);
    if let Some(what) = types.find_map(|name| zones::left_out(name)) {
        if zone.descendants().iter().any(|element| element.name == "String") {
            parsed.leave_out(what);
        }
    } else if zone.name == "TextLine" {
        read_line(zone, parsed);
    } else {
        for child in &zone.children {
            read_zone(child, labels, parsed);
        }
        if zone.name == "TextBlock" {
            parsed.end_paragraph();
        }
    }
}

/// Many files leave `<SP>` out, so any two strings have a space between them.
fn read_line(line: &Element, parsed: &mut ParsedText<'_>) {
    // Whether the last string is the first part of a word, and whether it is written whole already.
    let (mut is_broken, mut is_whole) = (false, false);
    for child in &line.children {
        let content = child.get("CONTENT").unwrap_or_default();
        let whole = child.get("SUBS_CONTENT").filter(|whole| !whole.is_empty());
        match (&*child.name, child.get("SUBS_TYPE"), whole) {
            ("String", Some("HypPart2"), Some(_)) => {}
            ("String", kind, _) => {
                (is_broken, is_whole) = (kind == Some("HypPart1"), whole.is_some());
                parsed.space();
                parsed.write(whole.unwrap_or(content), child.line);
            }
            ("HYP", ..) if !is_whole => is_broken = true,
            _ => {}
        }
    }
    if is_broken && !is_whole {
        let last = line.named("String").last().and_then(|string| string.get("CONTENT"));
        if !last.unwrap_or_default().ends_with(is_break_mark) {
            parsed.write("-", line.line);
        }
        parsed.break_inside_word();
    }
    parsed.new_line();
}
