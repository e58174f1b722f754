//! XML as trees, one element at a time, so that a large file is never one tree.

mod entities;

use std::collections::BTreeMap;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use self::entities::Entities;
pub(super) use self::entities::{unescape, without_references};
use crate::files::{InputError, TextFile};
use crate::language::syntax::DescriptionFault;

const MAX_DEPTH: usize = 1000;

pub(super) struct Element {
    /// The element's name, without its prefix.
    pub(super) name: String,
    pub(super) line: usize,
    /// The element's bytes in the file: `span` with its tags, and `inner` without.
    pub(super) span: Range<usize>,
    pub(super) inner: Range<usize>,
    attributes: BTreeMap<String, String>,
    pub(super) children: Vec<Element>,
    /// The element's text without that of its children, which would be copied at every level.
    own_text: String,
    /// Where it stands in its parent's own text.
    offset: usize,
}

/// A piece of what an element holds.
pub(super) enum XmlNode<'a> {
    Text(&'a str),
    Element(&'a Element),
}

/// A step through a file.
pub(super) enum XmlStep<'a> {
    /// An element begins, and what it holds is to follow.
    Open(&'a Element),
    /// A piece of text, with its line.
    Text(&'a str, usize),
    Close,
    /// An element with all that it holds.
    Whole(Element),
}

impl Element {
    fn open(
        tag: &BytesStart<'_>,
        line: usize,
        span: Range<usize>,
        entities: &Entities,
    ) -> Result<Self, quick_xml::Error> {
        let mut attributes = BTreeMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let on_one_line = attribute.value.replace(['\t', '\n'], " ");
            let value = entities.expand(&on_one_line);
            attributes.insert(attribute.key.into_inner().to_owned(), value.into_owned());
        }
        let name = tag.local_name().into_inner().to_owned();
        Ok(Self {
            name,
            line,
            inner: span.end..span.end,
            span,
            attributes,
            children: Vec::new(),
            own_text: String::new(),
            offset: 0,
        })
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    /// The value of the attribute with this name, under any prefix or none.
    pub(super) fn get_local(&self, name: &str) -> Option<&str> {
        let has_name = |key: &str| key.rsplit(':').next() == Some(name);
        self.attributes.iter().find(|(key, _)| has_name(key)).map(|(_, value)| &**value)
    }

    pub(super) fn require(&self, name: &str) -> Result<&str, DescriptionFault> {
        self.get(name)
            .ok_or_else(|| (self.line, format!("<{}> needs the attribute `{name}`", self.name)))
    }

    pub(super) fn named(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The element's text, with that of its children.
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        self.push_text(&mut text);
        text
    }

    fn push_text(&self, text: &mut String) {
        for node in self.nodes() {
            match node {
                XmlNode::Text(piece) => text.push_str(piece),
                XmlNode::Element(child) => child.push_text(text),
            }
        }
    }

    /// Its text and its children, in the order of the file.
    pub(super) fn nodes(&self) -> Vec<XmlNode<'_>> {
        let (mut nodes, mut start) = (Vec::new(), 0);
        for child in &self.children {
            nodes.extend([
                XmlNode::Text(&self.own_text[start..child.offset]),
                XmlNode::Element(child),
            ]);
            start = child.offset;
        }
        nodes.push(XmlNode::Text(&self.own_text[start..]));
        nodes.retain(|node| !matches!(node, XmlNode::Text("")));
        nodes
    }

    pub(super) fn child(&self, name: &'static str) -> Option<&Self> {
        self.named(name).next()
    }

    /// The element and all that it contains, in the order of the file.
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
pub(super) fn root_name(text: &TextFile) -> Option<String> {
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
    text: &TextFile,
    wanted: impl Fn(&str) -> bool,
    mut each: impl FnMut(Element) -> Result<(), DescriptionFault>,
) -> Result<(), DescriptionFault> {
    walk(
        text,
        wanted,
        |step| if let XmlStep::Whole(element) = step { each(element) } else { Ok(()) },
    )
}

/// Like [`for_each`], for a reader that finds no fault of its own.
pub(super) fn read_each(
    text: &TextFile,
    wanted: &[&str],
    mut each: impl FnMut(Element),
) -> Result<(), InputError> {
    let visit = |element| {
        each(element);
        Ok(())
    };
    for_each(text, |name| wanted.contains(&name), visit)
        .map_err(|(line, cause)| text.error(line, cause))
}

/// Goes through a file step by step. Only the elements whose name is `wanted` are built as trees.
/// A reference to an unknown entity stays in the text as it is written.
pub(super) fn walk(
    text: &TextFile,
    wanted: impl Fn(&str) -> bool,
    mut each: impl FnMut(XmlStep<'_>) -> Result<(), DescriptionFault>,
) -> Result<(), DescriptionFault> {
    let mut xml = Reader::from_str(&text.content);
    xml.config_mut().expand_empty_elements = true;
    // The last `building` of the open elements are those of a tree.
    let (mut open, mut building) = (Vec::<Element>::new(), 0);
    let (mut entities, mut line, mut offset) = (Entities::default(), 1, 0);
    let malformed = |line, error: quick_xml::Error| (line, format!("not well-formed XML: {error}"));
    loop {
        let event = xml.read_event();
        let event =
            event.map_err(|error| malformed(text.line_at(xml.error_position() as usize), error))?;
        let end = xml.buffer_position() as usize;
        let mut append = |piece: &str| match open.last_mut() {
            Some(element) if building > 0 => {
                element.own_text.push_str(piece);
                Ok(())
            }
            Some(_) => each(XmlStep::Text(piece, line)),
            None => Ok(()),
        };
        match event {
            Event::Text(piece) => append(&piece)?,
            Event::CData(piece) => append(&piece)?,
            Event::GeneralRef(name) => {
                match name.resolve_char_ref().map_err(|error| malformed(line, error))? {
                    Some(letter) => append(letter.encode_utf8(&mut [0; 4]))?,
                    None => append(&entities.expand(&format!("&{};", &*name)))?,
                }
            }
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(tag) => {
                let element = Element::open(&tag, line, offset..end, &entities)
                    .map_err(|error| malformed(line, error))?;
                if building > 0 || wanted(&element.name) {
                    building += 1;
                } else {
                    each(XmlStep::Open(&element))?;
                }
                open.push(element);
            }
            Event::End(_) => {
                if let Some(closed) = open.last_mut() {
                    (closed.inner.end, closed.span.end) = (offset, end);
                }
                match (open.pop(), open.last_mut()) {
                    (Some(child), Some(parent)) if building > 1 => {
                        parent.children.push(Element { offset: parent.own_text.len(), ..child });
                    }
                    (Some(whole), _) if building == 1 => each(XmlStep::Whole(whole))?,
                    _ => each(XmlStep::Close)?,
                }
                building = usize::saturating_sub(building, 1);
            }
            Event::DocType(doctype) => entities.declare(&doctype),
            Event::Eof => {
                let Some(Element { name, line, .. }) = open.pop() else { return Ok(()) };
                return Err((line, format!("<{name}> is never closed; the file may be truncated")));
            }
            _ => {}
        }
        line += text.content.as_bytes()[offset..end].iter().filter(|&&byte| byte == b'\n').count();
        offset = end;
    }
}

/// XML 1.0 has no way to write these, not even as references.
pub(super) fn is_forbidden(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Escapes text or an attribute's value. Characters that XML cannot hold become U+FFFD.
pub(super) fn escape(text: &str) -> String {
    quick_xml::escape::escape(text).replace(is_forbidden, "\u{FFFD}")
}
