//! TEI editions, tokenised with `<w>` or not.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Parsed;
use crate::Observer;
use crate::formats::xml::MAX_DEPTH;
use crate::text::{InputError, Tally, Text, count, nfc, tokens};

/// Elements whose content is the editor's or the rejected reading's, and not the text's.
const LEFT_OUT: [&str; 14] = [
    "teiHeader",
    "front",
    "back",
    "note",
    "fw",
    "del",
    "rdg",
    "witDetail",
    "facsimile",
    "standOff",
    "figDesc",
    "desc",
    "surplus",
    "bibl",
];
/// Children of `<choice>` that give way to an edited sibling.
const UNEDITED: [&str; 4] = ["sic", "orig", "abbr", "am"];
/// Elements that may begin or end inside a word.
const INLINE: [&str; 19] = [
    "hi", "c", "g", "ex", "expan", "abbr", "am", "choice", "sic", "corr", "orig", "reg",
    "supplied", "unclear", "add", "del", "subst", "damage", "surplus",
];

pub(in crate::formats) fn recognises(text: &Text, extension: &str) -> bool {
    let start = text.content.trim_start();
    let opens = |tag| start[..start.floor_char_boundary(4096)].contains(tag);
    matches!(extension, "xml" | "tei")
        || (start.starts_with('<') && (opens("<?xml") || opens("<TEI")))
}

pub(super) fn read(
    text: &Text,
    observer: &dyn Observer,
    parsed: &mut Parsed,
) -> Result<(), InputError> {
    let mut xml = Reader::from_str(&text.content);
    xml.config_mut().expand_empty_elements = true;
    let mut edition = Edition { parsed, open: Vec::new(), pending: Pending::default() };
    let mut unknown_entities = Tally::default();
    let (mut line, mut offset) = (1, 0);
    loop {
        let event = xml.read_event().map_err(|error| {
            let line = text.line_at(xml.error_position() as usize);
            text.error(line, format!("not well-formed XML: {error}"))
        })?;
        match event {
            Event::Start(element) => {
                edition.start(&element, line).map_err(|cause| text.error(line, cause))?;
            }
            Event::End(_) => edition.end(),
            Event::Text(content) => edition.text(&content.xml10_content(), line),
            Event::CData(content) => edition.text(&content.xml10_content(), line),
            Event::GeneralRef(entity) => match resolve(&entity) {
                Some(character) => edition.text(&character, line),
                None => unknown_entities.add(&entity.xml10_content(), 1, || format!("line {line}")),
            },
            Event::Eof => break,
            _ => {}
        }
        let end = xml.buffer_position() as usize;
        line += text.content.as_bytes()[offset..end].iter().filter(|&&byte| byte == b'\n').count();
        offset = end;
    }
    if let Some(element) = edition.open.last() {
        let cause = format!("<{}> is never closed; the file may be truncated", element.name);
        return Err(text.error(element.line, cause));
    }
    edition.flush();
    if let Some(examples) = unknown_entities.examples() {
        let (path, references) =
            (text.path.display(), count(unknown_entities.total(), "reference"));
        observer
            .warn(&format!("{path}: {references} to entities left out; expand them: {examples}"));
    }
    Ok(())
}

/// Entities of a DTD are never expanded, so no file can make us fetch or multiply text.
fn resolve(entity: &BytesRef<'_>) -> Option<String> {
    match entity.resolve_char_ref().ok()? {
        Some(character) => Some(character.to_string()),
        None => {
            quick_xml::escape::resolve_predefined_entity(&entity.xml10_content()).map(Into::into)
        }
    }
}

struct Element {
    name: String,
    line: usize,
    left_out: bool,
    /// Whether it is, or is inside, a `<w>` or a `<pc>`.
    in_token: bool,
    /// Whether its start and its end separate words.
    separates: bool,
    /// For a `<choice>`, whether one child has been read.
    chosen: bool,
}

/// Text that has not been cut into tokens yet.
#[derive(Default)]
struct Pending {
    text: String,
    line: usize,
    tag: String,
    lemma: String,
    features: String,
    /// After a break inside a word, white space is only the file's layout.
    joining: bool,
}

struct Edition<'a> {
    parsed: &'a mut Parsed,
    open: Vec<Element>,
    pending: Pending,
}

impl Edition<'_> {
    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Result<(), String> {
        if self.open.len() >= MAX_DEPTH {
            return Err(format!("elements are nested more than {MAX_DEPTH} deep"));
        }
        let name = element.local_name().into_inner();
        let mut left_out = LEFT_OUT.contains(&name);
        let mut inside_token = false;
        if let Some(parent) = self.open.last_mut() {
            if parent.name == "choice" {
                left_out |= UNEDITED.contains(&name) || std::mem::replace(&mut parent.chosen, true);
            }
            left_out |= parent.left_out;
            inside_token = parent.in_token;
        }
        let joins = matches!(name, "lb" | "pb" | "cb") && attribute(element, &["break"])? == "no";
        let hidden = left_out && (name != "note" || self.open.last().is_some_and(|up| up.left_out));
        let separates = !(hidden || inside_token || joins || INLINE.contains(&name));
        let is_token = matches!(name, "w" | "pc");
        if separates {
            self.flush();
        }
        if joins && !left_out {
            self.pending.text.truncate(self.pending.text.trim_end().trim_end_matches('-').len());
            self.pending.joining = true;
        } else if is_token && separates {
            self.pending.tag = attribute(element, &["pos", "type"])?;
            self.pending.lemma = attribute(element, &["lemma"])?;
            self.pending.features = attribute(element, &["msd"])?;
            if name == "pc" {
                "PUNCT".clone_into(&mut self.pending.tag);
            }
        }
        let (name, in_token) = (name.to_owned(), inside_token || is_token);
        self.open.push(Element { name, line, left_out, in_token, separates, chosen: false });
        Ok(())
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(element) if element.separates && element.in_token => {
                let Pending { text, line, tag, lemma, features, .. } =
                    std::mem::take(&mut self.pending);
                let form = text.split_whitespace().collect::<Vec<_>>().join(" ");
                if !form.is_empty() {
                    self.parsed.tokens.push(&nfc(&form), &tag, &nfc(&lemma), line);
                    self.parsed.add_details("", &features);
                }
            }
            Some(element) if element.separates => {
                self.flush();
                if matches!(&*element.name, "s" | "p" | "ab" | "head") {
                    self.parsed.breaks.push(self.parsed.tokens.len());
                }
            }
            _ => {}
        }
    }

    fn text(&mut self, content: &str, line: usize) {
        let Some(parent) = self.open.last() else { return };
        // White space that only indents the parts of a word is no space in it.
        let layout = content.trim().is_empty()
            && (parent.name == "choice" || (parent.in_token && content.contains('\n')));
        if parent.left_out || layout {
            return;
        }
        let content = if self.pending.joining { content.trim_start() } else { content };
        self.pending.joining &= content.is_empty();
        if self.pending.text.is_empty() {
            self.pending.line = line;
        }
        self.pending.text.push_str(content);
    }

    fn flush(&mut self) {
        let Pending { text, line, .. } = std::mem::take(&mut self.pending);
        for (line, content) in (line..).zip(nfc(&text).lines()) {
            tokens(content).for_each(|token| self.parsed.tokens.push(token, "", "", line));
        }
    }
}

/// The value of the first of these attributes that the element has.
fn attribute(element: &BytesStart<'_>, names: &[&str]) -> Result<String, String> {
    let fault = |error: &dyn std::error::Error| format!("not well-formed XML: {error}");
    for name in names {
        if let Some(found) = element.try_get_attribute(name).map_err(|error| fault(&error))? {
            let value = found.normalized_value(XmlVersion::Implicit1_0);
            return Ok(value.map_err(|error| fault(&error))?.trim().to_owned());
        }
    }
    Ok(String::new())
}
