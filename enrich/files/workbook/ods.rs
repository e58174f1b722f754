//! The cells of an OpenDocument spreadsheet, one by one.
//!
//! `calamine` expands every repeated row and cell before it gives any, which is too late for a limit.

use std::io::{self, Cursor};
use std::num::NonZeroU32;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::retyped::{self, Retyping};
use super::sheet::{SheetBuilder, WorkbookFault};
use crate::files::limits::MAX_LINE_BYTES;

pub(super) fn read(bytes: &[u8], builder: &mut SheetBuilder) -> Result<(), WorkbookFault> {
    let content = io::read_to_string(ZipArchive::new(Cursor::new(bytes))?.by_name("content.xml")?)?;
    let mut xml = Reader::from_str(&content);
    xml.config_mut().expand_empty_elements = true;
    let (mut lines, mut columns) = (1..1, 0..0);
    loop {
        match xml.read_event()? {
            Event::Start(tag) => match tag.local_name().into_inner() {
                "table" => {
                    builder.begin_sheet(&attribute(&tag, "name")?.unwrap_or_default());
                    lines = 1..1;
                }
                "table-row" => {
                    lines = following(&lines, times(&tag, "number-rows-repeated")?);
                    columns = 0..0;
                }
                "table-cell" | "covered-table-cell" if !lines.is_empty() => {
                    columns = following(&columns, times(&tag, "number-columns-repeated")?);
                    let shown = shown_text(&mut xml)?;
                    let value = typed_value(&tag)?.unwrap_or(shown);
                    builder.fill(lines.clone(), columns.clone(), &value, retyping(&tag)?)?;
                }
                // Drawings, and the copies that are kept of other files' cells.
                "shapes" | "dde-links" | "tracked-changes" => _ = xml.read_to_end(tag.name())?,
                _ => {}
            },
            Event::End(tag) if tag.local_name().into_inner() == "spreadsheet" => return Ok(()),
            Event::Eof => return Err("it holds no whole spreadsheet".into()),
            _ => {}
        }
    }
}

fn following(previous: &Range<usize>, length: usize) -> Range<usize> {
    previous.end..previous.end.saturating_add(length)
}

/// The value of the attribute with this name, under any prefix.
fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, WorkbookFault> {
    for attribute in tag.attributes() {
        let attribute = attribute?;
        if attribute.key.local_name().into_inner() == name {
            return Ok(Some(unescape(&attribute.value)?.into_owned()));
        }
    }
    Ok(None)
}

/// The count in an attribute, which is 1 if there is none.
fn times(tag: &BytesStart<'_>, name: &str) -> Result<usize, WorkbookFault> {
    let Some(count) = attribute(tag, name)? else { return Ok(1) };
    let count: NonZeroU32 = count.parse().map_err(|error| format!("`{name}`: {error}"))?;
    Ok(count.get() as usize)
}

/// The value that a cell states in an attribute, apart from how it is shown.
fn typed_value(cell: &BytesStart<'_>) -> Result<Option<String>, WorkbookFault> {
    let value = match attribute(cell, "value-type")?.as_deref() {
        Some("float" | "percentage" | "currency") => attribute(cell, "value")?,
        Some("boolean") => attribute(cell, "boolean-value")?.map(|truth| truth.to_uppercase()),
        Some(kind) => attribute(cell, &format!("{kind}-value"))?,
        None => None,
    };
    Ok(value.filter(|value| !value.is_empty()))
}

/// LibreOffice gives an error the type `string`, and its true type under a prefix of its own.
fn retyping(cell: &BytesStart<'_>) -> Result<Option<Retyping>, WorkbookFault> {
    for attribute in cell.attributes() {
        let attribute = attribute?;
        match (attribute.key.local_name().into_inner(), &*attribute.value) {
            ("value-type", "date" | "time") => return Ok(Some(retyped::DATE)),
            ("value-type", "boolean") => return Ok(Some(retyped::TRUTH_VALUE)),
            ("value-type", "error") => return Ok(Some(retyped::ERROR)),
            _ => {}
        }
    }
    Ok(None)
}

/// Reads to the end of a cell, and gives its paragraphs without comments or drawings.
fn shown_text(xml: &mut Reader<&[u8]>) -> Result<String, WorkbookFault> {
    let (mut text, mut paragraphs, mut depth) = (String::new(), 0, 0);
    loop {
        match xml.read_event()? {
            Event::Start(tag) => {
                match (tag.local_name().into_inner(), depth) {
                    ("p" | "h", 0) => {
                        if paragraphs > 0 {
                            text.push('\n');
                        }
                        paragraphs += 1;
                    }
                    ("annotation", _) | (_, 0) => {
                        xml.read_to_end(tag.name())?;
                        continue;
                    }
                    ("s", _) => {
                        // One more than a row may hold is enough to have it refused.
                        let room = (MAX_LINE_BYTES + 1).saturating_sub(text.len());
                        text.push_str(&" ".repeat(times(&tag, "c")?.min(room)));
                    }
                    ("tab", _) => text.push('\t'),
                    ("line-break", _) => text.push('\n'),
                    _ => {}
                }
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => depth -= 1,
            Event::Text(piece) if depth > 0 => text.push_str(&piece),
            Event::CData(piece) if depth > 0 => text.push_str(&piece),
            Event::GeneralRef(name) if depth > 0 => {
                text.push_str(&unescape(&format!("&{};", &*name))?);
            }
            Event::Eof => return Err("a cell is never closed".into()),
            _ => {}
        }
    }
}
