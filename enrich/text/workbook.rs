//! The cells of an xlsx or ods workbook, as text.

use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, Xlsx};

use super::row::Record;
use super::{InputError, Source, nfc, unpacking_limit};
use crate::Observer;

/// Far more than a real table has, and few enough that a sparse sheet cannot fill the memory.
const MAX_COLUMNS: usize = 1024;

/// A sheet, with the rows of those that continue it.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub(super) name: String,
    pub(super) rows: Vec<Record>,
}

/// A filled cell, by its row and column from 0.
type FilledCell = (usize, usize, String);
type SheetCells = Result<Vec<(String, Vec<FilledCell>)>, Box<dyn std::error::Error>>;

/// Whether a file is an ods workbook. OpenDocument has its type at a fixed place, but not every
/// program puts it there.
pub(super) fn is_ods(source: &Source) -> bool {
    const TYPE: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";
    source.extension() == "ods" || source.bytes.get(38..).is_some_and(|rest| rest.starts_with(TYPE))
}

fn xlsx_cells(bytes: &[u8]) -> SheetCells {
    let (mut workbook, mut sheets) = (Xlsx::new(Cursor::new(bytes))?, Vec::new());
    for name in workbook.sheet_names() {
        let mut reader = match workbook.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            reader => reader?,
        };
        let mut cells = Vec::new();
        while let Some(cell) = reader.next_cell()? {
            let ((row, column), value) =
                (cell.get_position(), as_text(cell.get_value().clone().into()));
            if !value.is_empty() {
                cells.push((row as usize, column as usize, value));
            }
        }
        sheets.push((name, cells));
    }
    Ok(sheets)
}

fn ods_cells(bytes: &[u8]) -> SheetCells {
    let mut sheets = Vec::new();
    for (name, range) in Ods::new(Cursor::new(bytes))?.worksheets() {
        let (top, left) = range.start().unwrap_or_default();
        let place = |(row, column, value): (usize, usize, &Data)| {
            (top as usize + row, left as usize + column, as_text(value.clone()))
        };
        sheets.push((
            name,
            range.used_cells().map(place).filter(|cell| !cell.2.is_empty()).collect(),
        ));
    }
    Ok(sheets)
}

pub(super) fn sheets(source: &Source, observer: &dyn Observer) -> Result<Vec<Sheet>, InputError> {
    let (format, read): (_, fn(&[u8]) -> SheetCells) =
        if is_ods(source) { ("ods", ods_cells) } else { ("xlsx", xlsx_cells) };
    let damaged = |error: &dyn std::error::Error| {
        let cause = format!("not a readable {format} workbook ({error}); save it again, or as CSV");
        InputError::new(&source.path, cause)
    };
    let limit = unpacking_limit(source.bytes.len() as u64);
    if unpacked_size(&source.bytes, limit).map_err(|error| damaged(&error))? > limit {
        let cause = format!("unpacks to more than {} MiB; save it as CSV", limit >> 20);
        return Err(InputError::new(&source.path, cause));
    }
    let mut sheets: Vec<Sheet> = Vec::new();
    for (name, cells) in read(&source.bytes).map_err(|error| damaged(&*error))? {
        let mut rows: Vec<Record> = Vec::new();
        for (row, column, value) in cells {
            let line = row + 1;
            if column >= MAX_COLUMNS {
                let cause = format!("sheet `{name}` has a cell beyond column {MAX_COLUMNS}");
                return Err(InputError::at(&source.path, line, cause));
            }
            if rows.last().is_none_or(|(last, _)| *last != line) {
                rows.push((line, Vec::new()));
            }
            if let Some((_, row)) = rows.last_mut() {
                row.resize(row.len().max(column + 1), String::new());
                row[column] = value;
            }
        }
        // A table that is too long for one sheet goes on in the next, under the same header.
        match sheets.iter_mut().find(|earlier| begin_alike(&earlier.rows, &rows)) {
            Some(earlier) => {
                let above = earlier.rows.last().map_or(0, |(line, _)| *line);
                observer.warn(&format!(
                    "{}: sheet `{name}` begins like `{}`, so it is read as more of that table; in \
                     messages, its row 1 is line {}",
                    source.path.display(),
                    earlier.name,
                    above + 1
                ));
                earlier.rows.extend(rows.into_iter().map(|(line, cells)| (above + line, cells)));
            }
            None => sheets.push(Sheet { name, rows }),
        }
    }
    Ok(sheets)
}

/// Whether two sheets have the same first row. A row of one cell does not count, since it may be a
/// title that different tables share.
fn begin_alike(a: &[Record], b: &[Record]) -> bool {
    matches!((a.first(), b.first()), (Some((_, a)), Some((_, b))) if a == b && a.len() > 1)
}

/// Measures a zip file by unpacking it into nothing, since the sizes that it declares may be false.
fn unpacked_size(bytes: &[u8], limit: u64) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut total = 0;
    for index in 0..archive.len() {
        total += io::copy(&mut archive.by_index(index)?.take(limit + 1), &mut io::sink())?;
        if total > limit {
            break;
        }
    }
    Ok(total)
}

fn as_text(value: Data) -> String {
    match value {
        Data::String(text) => nfc(&text).replace("\r\n", "\n"),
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
