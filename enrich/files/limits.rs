//! How large a line, a table and a setting may be. Readers and writers share these, so that what is
//! written can be read.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::ops::RangeInclusive;

use super::{thousands, unpacking_limit};

pub(super) const MAX_LINE_BYTES: usize = 64 << 20;
/// As many as a spreadsheet has.
pub(crate) const MAX_COLUMNS: usize = 16_384;
/// A workbook is held in memory whole, while the rows of a text are read one by one.
const MAX_WORKBOOK_CELLS: usize = 30_000_000;

pub(crate) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), String> {
    if range.contains(&value) {
        Ok(())
    } else {
        Err(format!("`{name}` is {value}; it must be from {} to {}", range.start(), range.end()))
    }
}

pub(crate) fn check_columns(columns: usize) -> Result<(), String> {
    if columns > MAX_COLUMNS {
        return Err(format!("a table may have {} columns at most", thousands(MAX_COLUMNS)));
    }
    Ok(())
}

pub(crate) fn check_row_bytes(bytes: usize) -> Result<(), String> {
    if bytes > MAX_LINE_BYTES {
        return Err(format!("a row may hold {} MiB at most", MAX_LINE_BYTES >> 20));
    }
    Ok(())
}

/// `cells` are those of all sheets, up to the last that is filled in each row.
pub(crate) fn check_workbook_cells(cells: usize) -> Result<(), String> {
    if cells > MAX_WORKBOOK_CELLS {
        let most = thousands(MAX_WORKBOOK_CELLS);
        return Err(format!("a workbook may have {most} cells at most; use TSV or CSV"));
    }
    Ok(())
}

/// `unpacked` is the size of a workbook's parts, or of the text of its cells.
pub(crate) fn check_workbook_bytes(unpacked: u64, packed: usize) -> Result<(), String> {
    let limit = unpacking_limit(packed as u64);
    if unpacked > limit {
        return Err(format!(
            "the workbook unpacks to more than {} MiB; use TSV or CSV",
            limit >> 20
        ));
    }
    Ok(())
}

/// Measures a zip file by unpacking it into nothing, since the sizes that it declares may be false.
/// It stops just over the limit.
pub(crate) fn unpacked_size(zip: &[u8]) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(zip))?;
    let (mut total, too_much) = (0, unpacking_limit(zip.len() as u64) + 1);
    for index in 0..archive.len() {
        total += io::copy(&mut archive.by_index(index)?.take(too_much - total), &mut io::sink())?;
    }
    Ok(total)
}
