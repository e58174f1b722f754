//! XML as trees, one element at a time, so that a large file is never one tree.

use std::collections::BTreeMap;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::syntax::Fault;
use crate::text::Text;

pub(super) const MAX_DEPTH: usize = 1000;

pub(super) struct Element {
    /// Without its prefix.
    pub(super) name: String,
    pub(super) line: usize,
    attributes: BTreeMap<String, String>,
    pub(super) children: Vec<Element>,
    /// Without that of its children, which would be copied at every level.
    own_text: String,
    /// Where it stands in its parent's own text.
    offset: usize,
}

impl Element {
    fn open(tag: &BytesStart<'_>, line: usize) -> Result<Self, quick_xml::Error> {
        let mut attributes = BTreeMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.insert(attribute.key.into_inner().to_owned(), value.into_owned());
        }
        let name = tag.local_name().into_inner().to_owned();
        Ok(Self {
            name,
            line,
            attributes,
            children: Vec::new(),
            own_text: String::new(),
            offset: 0,
        })
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    pub(super) fn require(&self, name: &str) -> Result<&str, Fault> {
        self.get(name)
            .ok_or_else(|| (self.line, format!("<{}> needs the attribute `{name}`", self.name)))
    }

    pub(super) fn named(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// With that of its children.
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        self.push_text(&mut text);
        text
    }

    fn push_text(&self, text: &mut String) {
        let mut start = 0;
        for child in &self.children {
            text.push_str(&self.own_text[start..child.offset]);
            child.push_text(text);
            start = child.offset;
        }
        text.push_str(&self.own_text[start..]);
    }

    /// Itself, and all that it contains, in the order of the file.
    pub(super) fn descendants(&self) -> Vec<&Self> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(element) = pending.pop() {
            found.push(element);
            pending.extend(element.children.iter().rev());
        }
        found
    }
}

/// The name of the outermost element, if the text begins like XML.
pub(super) fn root_name(text: &Text) -> Option<String> {
    let mut xml = Reader::from_str(text.content.trim_start());
    loop {
        match xml.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_owned());
            }
            Event::Text(between) if between.trim().is_empty() => {}
            Event::Text(_) | Event::Eof => return None,
            _ => {}
        }
    }
}

/// Gives `each` the outermost elements whose name is `wanted`.
pub(super) fn for_each(
    text: &Text,
    wanted: impl Fn(&str) -> bool,
    mut each: impl FnMut(Element) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut xml = Reader::from_str(&text.content);
    xml.config_mut().expand_empty_elements = true;
    let (mut open, mut depth, mut line, mut offset) = (Vec::<Element>::new(), 0, 1, 0);
    let malformed = |line, error: quick_xml::Error| (line, format!("not well-formed XML: {error}"));
    loop {
        let event = xml.read_event();
        let event =
            event.map_err(|error| malformed(text.line_at(xml.error_position() as usize), error))?;
        let mut append = |piece: &str| {
            open.last_mut().into_iter().for_each(|last| last.own_text.push_str(piece))
        };
        match event {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(tag) => {
                depth += 1;
                if !open.is_empty() || wanted(tag.local_name().into_inner()) {
                    open.push(Element::open(&tag, line).map_err(|error| malformed(line, error))?);
                }
            }
            Event::End(_) => {
                depth -= 1;
                match (open.pop(), open.last_mut()) {
                    (Some(child), Some(parent)) => {
                        parent.children.push(Element { offset: parent.own_text.len(), ..child });
                    }
                    (whole, _) => whole.map_or(Ok(()), &mut each)?,
                }
            }
            Event::Text(piece) => append(&piece),
            Event::CData(piece) => append(&piece),
            Event::GeneralRef(name) => {
                match name.resolve_char_ref().map_err(|error| malformed(line, error))? {
                    Some(letter) => append(letter.encode_utf8(&mut [0; 4])),
                    None => {
                        append(resolve_predefined_entity(&name).unwrap_or(&format!("&{};", &*name)))
                    }
                }
            }
            Event::Eof if depth > 0 => {
                return Err((line, "the file ends before its last element is closed".to_owned()));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        let end = xml.buffer_position() as usize;
        line += text.content.as_bytes()[offset..end].iter().filter(|&&byte| byte == b'\n').count();
        offset = end;
    }
}

/// XML 1.0 has no way to write these, not even as references.
pub(super) fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// For text or an attribute. Characters that XML cannot hold become U+FFFD.
pub(super) fn escape(text: &str) -> String {
    quick_xml::escape::escape(text).replace(is_forbidden, "\u{FFFD}")
}
