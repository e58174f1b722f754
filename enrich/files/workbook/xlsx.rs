//! The cells of an Excel workbook, one by one.

use std::io::{BufReader, Cursor};

use calamine::{Data, Reader, Xlsx, XlsxError};
use quick_xml::events::Event;
use zip::ZipArchive;

use super::retyped::{self, Retyping};
use super::sheet::{SheetBuilder, WorkbookFault};
use crate::files::limits::check_workbook_bytes;

pub(super) fn read(bytes: &[u8], builder: &mut SheetBuilder) -> Result<(), WorkbookFault> {
    // `calamine` loads every shared string first, and even an empty one takes room.
    let room = count_shared_strings(bytes)? * size_of::<String>();
    check_workbook_bytes(room as u64, bytes.len())?;
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    for name in workbook.sheet_names() {
        let mut reader = match workbook.worksheet_cells_reader(&name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            reader => reader?,
        };
        builder.begin_sheet(&name);
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            let (line, column) = (row as usize + 1, column as usize);
            let value = Data::from(cell.get_value().clone());
            let retyping = retyping(&value);
            builder.fill(line..line + 1, column..column + 1, &as_text(value), retyping)?;
        }
    }
    Ok(())
}

fn count_shared_strings(bytes: &[u8]) -> Result<usize, WorkbookFault> {
    let (mut archive, mut strings) = (ZipArchive::new(Cursor::new(bytes))?, 0);
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        if !part.name()?.to_lowercase().ends_with("sharedstrings.xml") {
            continue;
        }
        let (mut xml, mut buffer) =
            (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
        xml.config_mut().check_end_names = false;
        loop {
            match xml.read_event_into(&mut buffer)? {
                Event::Start(tag) | Event::Empty(tag) => {
                    strings += usize::from(tag.local_name().into_inner() == "si");
                }
                Event::Eof => break,
                _ => {}
            }
            buffer.clear();
        }
    }
    Ok(strings)
}

fn retyping(value: &Data) -> Option<Retyping> {
    match value {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Some(retyped::DATE),
        Data::Bool(_) => Some(retyped::TRUTH_VALUE),
        Data::Error(_) => Some(retyped::ERROR),
        _ => None,
    }
}

fn as_text(value: Data) -> String {
    match value {
        Data::String(text) => text,
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        Data::DateTime(moment) if moment.is_datetime() => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string(),
    }
}
