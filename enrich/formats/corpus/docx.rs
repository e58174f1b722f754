//! Word's documents (WordprocessingML, of ECMA-376): the body, with tracked changes accepted.

use super::{ParsedText, TextProbe};
use crate::files::{InputError, TextFile, Zip};
use crate::formats::ReadOptions;
use crate::formats::xml::{self, Element};

/// The part that holds the text. Word on the web gives it the second of these names.
const MAIN_PARTS: [&str; 2] = ["word/document.xml", "word/document2.xml"];

pub(super) fn main_part(package: &mut Zip<'_>) -> Result<Option<Vec<u8>>, InputError> {
    let name = MAIN_PARTS.into_iter().find(|name| package.has(name));
    name.map_or(Ok(None), |name| package.part(name))
}

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["document"]) && probe.start().contains("wordprocessingml")
}

/// The file is one line, so its paragraphs and line breaks are counted as lines.
pub(super) fn read(
    text: &TextFile,
    _: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let mut body = DocxBody { parsed, line: 1 };
    xml::read_each(text, &["p"], |paragraph| body.read(&paragraph, false))
}

struct DocxBody<'a, 'p> {
    parsed: &'a mut ParsedText<'p>,
    line: usize,
}

impl DocxBody<'_, '_> {
    fn read(&mut self, element: &Element, is_raised: bool) {
        let property = |name| element.child("rPr").and_then(|properties| properties.child(name));
        let value = |name| property(name).map(|property| property.get_local("val"));
        match &*element.name {
            "t" => self.parsed.write_styled(&element.text(), is_raised, self.line),
            "tab" | "ptab" => self.parsed.space(),
            "noBreakHyphen" => self.parsed.write("-", self.line),
            "softHyphen" => self.parsed.write("\u{AD}", self.line),
            "sym" => {
                let code =
                    element.get_local("char").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                self.parsed.write(&String::from_iter(code.and_then(char::from_u32)), self.line);
            }
            "br" | "cr" => {
                self.parsed.new_line();
                self.line += 1;
            }
            "del" | "moveFrom" => self.parsed.leave_out("deletion"),
            "footnoteReference" | "endnoteReference" | "commentReference" | "rt" => {
                self.parsed.leave_out("note");
            }
            // A fallback repeats a text box for older programs.
            "pPr" | "rPr" | "Fallback" => {}
            "r" if matches!(value("vanish"), Some(None | Some("1" | "true" | "on"))) => {
                self.parsed.leave_out("hidden run");
            }
            name => {
                let is_raised = value("vertAlign") == Some(Some("superscript"));
                if name == "txbxContent" {
                    self.parsed.end_paragraph();
                }
                element.children.iter().for_each(|child| self.read(child, is_raised));
                if name == "p" {
                    self.parsed.end_paragraph();
                    self.line += 1;
                }
            }
        }
    }
}
