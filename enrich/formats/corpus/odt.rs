//! OpenDocument text, packed or flat: the body, with tracked changes accepted.

use rustc_hash::FxHashSet;

use super::{ParsedText, TextProbe};
use crate::files::{InputError, TextFile, Zip};
use crate::formats::ReadOptions;
use crate::formats::xml::{self, Element, XmlNode};

const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.text";

pub(super) fn main_part(package: &mut Zip<'_>) -> Result<Option<Vec<u8>>, InputError> {
    let is_text =
        package.part("mimetype")?.is_some_and(|name| name.starts_with(MEDIA_TYPE.as_bytes()));
    if is_text { package.part("content.xml") } else { Ok(None) }
}

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["document-content"])
        || (probe.has_root(&["document"]) && probe.start().contains(MEDIA_TYPE))
}

/// The file is one line, so its paragraphs and line breaks are counted as lines.
pub(super) fn read(
    text: &TextFile,
    _: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let mut body = OdtBody { parsed, line: 1, raised_styles: FxHashSet::default() };
    // Headers and footers are in the master styles.
    let wanted = ["style", "master-styles", "tracked-changes", "table-of-content", "p", "h"];
    xml::read_each(text, &wanted, |element| body.read(&element, false))
}

struct OdtBody<'a, 'p> {
    parsed: &'a mut ParsedText<'p>,
    line: usize,
    raised_styles: FxHashSet<String>,
}

impl OdtBody<'_, '_> {
    fn read(&mut self, element: &Element, is_raised: bool) {
        match &*element.name {
            "style" => self.note_style(element),
            "s" | "tab" => self.parsed.space(),
            "line-break" => {
                self.parsed.new_line();
                self.line += 1;
            }
            "note" | "annotation" | "ruby-text" => self.parsed.leave_out("note"),
            "tracked-changes" => {
                for _ in element.descendants().iter().filter(|change| change.name == "deletion") {
                    self.parsed.leave_out("deletion");
                }
            }
            "table-of-content" => self.parsed.leave_out("contents list"),
            "master-styles" | "title" | "desc" | "binary-data" => {}
            name => {
                let style = element.get_local("style-name");
                let is_raised =
                    is_raised || style.is_some_and(|name| self.raised_styles.contains(name));
                if name == "text-box" {
                    self.parsed.end_paragraph();
                }
                for node in element.nodes() {
                    match node {
                        XmlNode::Text(piece) => {
                            self.parsed.write_styled(piece, is_raised, self.line)
                        }
                        XmlNode::Element(child) => self.read(child, is_raised),
                    }
                }
                if matches!(name, "p" | "h") {
                    self.parsed.end_paragraph();
                    self.line += 1;
                }
            }
        }
    }

    /// Remembers a style if it raises the text. A position is `super`, `sub` or a percentage, and
    /// then a size.
    fn note_style(&mut self, style: &Element) {
        let position =
            style.child("text-properties").and_then(|text| text.get_local("text-position"));
        if position.is_some_and(|position| {
            !position.starts_with(['0', '-']) && !position.starts_with("sub")
        }) {
            self.raised_styles.extend(style.get_local("name").map(str::to_owned));
        }
    }
}
