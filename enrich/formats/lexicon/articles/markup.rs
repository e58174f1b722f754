//! What the dictionaries in XML have in common.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::{Anchor, Slot, Statement, TextEdit, Topic, tidy};
use crate::formats::xml::Element;

pub(super) fn content(element: &Element) -> String {
    tidy(&element.text())
}

/// What `element` says. Its value is the text of `holder`, which it contains or is.
pub(super) fn statement(topic: Topic, element: &Element, holder: &Element) -> Statement {
    Statement {
        span: Some(element.span.clone()),
        value_span: holder.children.is_empty().then(|| holder.inner.clone()),
        ..Statement::new(topic, &content(holder), element.line)
    }
}

/// Cuts a span with the white space before it, so that no empty line is left.
pub(super) fn cut(span: &Range<usize>, file: &str) -> TextEdit {
    (file[..span.start].trim_end().len()..span.end, String::new())
}

/// The place of a sibling that is to follow `element` in `file`.
pub(super) fn after(element: &Element, file: &str) -> Anchor {
    let before = &file[..element.span.start];
    let space = &before[before.trim_end().len()..];
    let separator = match space.rfind(['\n', '\r']) {
        Some(line_end) => format!("\n{}", &space[line_end + 1..]),
        None => space.to_owned(),
    };
    let tag = &file[element.span.start + 1..];
    let name = tag.split(|c: char| c.is_whitespace() || matches!(c, '/' | '>')).next();
    let prefix = name.and_then(|name| name.strip_suffix(&*element.name)).unwrap_or_default();
    Anchor { offset: element.span.end, separator, prefix: prefix.to_owned() }
}

/// The place of a last child. An element such as `<sense/>` has none.
pub(super) fn at_end(element: &Element, file: &str) -> Option<Anchor> {
    if element.inner.end == element.span.end {
        return None;
    }
    let offset = file[..element.inner.end].trim_end().len();
    Some(match element.children.last() {
        Some(last) => Anchor { offset, ..after(last, file) },
        None => Anchor { offset, separator: String::new(), ..after(element, file) },
    })
}

/// The text of an element, unless replacing it would lose a note.
pub(super) fn text_slot(element: &Element) -> Option<Slot> {
    let is_aside = |inner: &&Element| matches!(&*inner.name, "note" | "usg" | "bibl");
    let is_plain = !element.inner.is_empty() && !element.descendants().iter().any(is_aside);
    is_plain.then(|| Slot::bare(element.inner.clone()))
}

/// An attribute of an element, or the place for it just after the element's name.
pub(super) fn attribute_slot(element: &Element, name: &str, file: &str) -> Slot {
    static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(\s+)([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')"#).expect("the pattern is tested")
    });
    let start = element.span.start;
    let tag = &file[start..element.inner.start];
    let found = element.get(name).and_then(|_| {
        let attribute = ATTRIBUTE.captures_iter(tag).find(|attribute| &attribute[2] == name)?;
        Some((attribute.get(0)?.range(), attribute.get(1)?.as_str()))
    });
    let name_end = tag.find(|c: char| c.is_whitespace() || matches!(c, '/' | '>')).unwrap_or(0);
    let (span, space) = found.unwrap_or((name_end..name_end, " "));
    // A line break of the file's own kind is put back when the file is saved.
    let opening = format!("{}{name}=\"", space.replace("\r\n", "\n"));
    Slot::between(start + span.start..start + span.end, &opening, "\"")
}
