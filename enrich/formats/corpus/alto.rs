//! ALTO, versions 1 to 4, in which text recognition saves a page: <https://www.loc.gov/standards/alto/>.

use rustc_hash::{FxHashMap, FxHashSet};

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
    let mut layout = AltoLayout::default();
    xml::read_each(text, &["Tags", "ReadingOrder", "Page"], |element| match &*element.name {
        "Tags" => layout.add_labels(&element),
        "ReadingOrder" => layout.add_reading_order(&element),
        _ => layout.read_page(&element, parsed),
    })
}

/// What a file says of its pages before they come.
#[derive(Default)]
struct AltoLayout {
    /// The labels of the types of zones and lines, by their ids.
    labels: FxHashMap<String, String>,
    /// The place of each element in the `<ReadingOrder>`, by its id.
    reading_order: FxHashMap<String, usize>,
}

/// The places of elements in the order of reading, by their offsets in the file.
type Ranks = FxHashMap<usize, usize>;

/// A line of text, with its place in the order of reading and the offset of its block.
struct RankedLine<'a> {
    rank: usize,
    block: usize,
    element: &'a Element,
}

impl AltoLayout {
    fn add_labels(&mut self, tags: &Element) {
        for tag in &tags.children {
            if let Some((id, label)) = tag.get("ID").zip(tag.get("LABEL")) {
                self.labels.insert(id.to_owned(), label.to_owned());
            }
        }
    }

    /// Of several orders that name an element, the first holds.
    fn add_reading_order(&mut self, order: &Element) {
        for member in order.descendants() {
            for id in member.get("REF").unwrap_or_default().split_whitespace() {
                let next = self.reading_order.len();
                self.reading_order.entry(id.to_owned()).or_insert(next);
            }
        }
    }

    fn read_page(&self, page: &Element, parsed: &mut ParsedText<'_>) {
        let mut ranks = Ranks::default();
        for element in page.descendants() {
            if let Some(&rank) = element.get("ID").and_then(|id| self.reading_order.get(id)) {
                ranks.insert(element.span.start, rank);
            }
        }
        if ranks.is_empty() {
            ranks = ranks_by_links(page);
        }
        let mut lines = Vec::new();
        self.gather_lines(page, usize::MAX, &ranks, &mut lines, parsed);
        lines.sort_by_key(|line| line.rank);
        for block in lines.chunk_by(|a, b| a.block == b.block) {
            for line in block {
                read_line(line.element, parsed);
            }
            parsed.end_paragraph();
        }
    }

    /// Finds the lines of a zone that are text. One that the order does not name takes the rank of
    /// its first word, or else that of its zone.
    fn gather_lines<'a>(
        &self,
        zone: &'a Element,
        zone_rank: usize,
        ranks: &Ranks,
        lines: &mut Vec<RankedLine<'a>>,
        parsed: &mut ParsedText<'_>,
    ) {
        let rank_of = |element: &Element| ranks.get(&element.span.start).copied();
        for child in &zone.children {
            let tags = child.get("TAGREFS").unwrap_or_default().split_whitespace();
            let mut types = tags.filter_map(|id| self.labels.get(id)).chain([&child.name]);
            if let Some(what) = types.find_map(|name| zones::left_out(name)) {
                if child.descendants().iter().any(|element| element.name == "String") {
                    parsed.leave_out(what);
                }
            } else if child.name == "TextLine" {
                let rank = child.descendants().into_iter().find_map(rank_of).unwrap_or(zone_rank);
                lines.push(RankedLine { rank, block: zone.span.start, element: child });
            } else {
                let rank = rank_of(child).unwrap_or(zone_rank);
                self.gather_lines(child, rank, ranks, lines, parsed);
            }
        }
    }
}

/// Orders the blocks of a page as the file has them, but each is followed by its `IDNEXT`.
fn ranks_by_links(page: &Element) -> Ranks {
    let elements = page.descendants();
    let targets = FxHashSet::from_iter(elements.iter().filter_map(|block| block.get("IDNEXT")));
    let (mut firsts, mut followers) = (Vec::new(), FxHashMap::default());
    // The blocks inside a linked one move with it.
    let mut end_of_linked = 0;
    for element in elements {
        if let Some(id) = element.get("ID").filter(|id| targets.contains(id)) {
            followers.insert(id, element);
            end_of_linked = end_of_linked.max(element.span.end);
        } else if element.get("IDNEXT").is_some() {
            firsts.push(element);
            end_of_linked = end_of_linked.max(element.span.end);
        } else if element.name == "TextBlock" && element.span.start >= end_of_linked {
            firsts.push(element);
        }
    }
    let mut ranks = Ranks::default();
    for first in firsts {
        let follow = |last: &&Element| followers.remove(last.get("IDNEXT")?);
        for block in std::iter::successors(Some(first), follow) {
            ranks.insert(block.span.start, ranks.len());
        }
    }
    ranks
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
