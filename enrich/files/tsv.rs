//! Writing TSV, and reading the small tables that are built in.

use std::borrow::Cow;
use std::io::{self, Write};

use super::limits::{check_columns, check_row_bytes};
use super::tabbed::unquoted;

/// The rows below the header of a built-in table. Users' tables go through [`Table`](super::Table).
pub(crate) fn embedded_rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    let rows = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).skip(1);
    rows.map(|row| {
        let mut cells = row.split('\t');
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}

/// Writes one row. Tabs and line breaks, which no cell may hold, become spaces. A cell is
/// quoted only if its own quotes would be taken off when it is read.
pub(crate) fn write_row(
    out: &mut (impl Write + ?Sized),
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    write_cells(out, cells, |cell| unquoted(cell).is_some())
}

/// Writes one row of a format that knows no quoting, such as CoNLL-UL, where a `"` is always a
/// character.
pub(crate) fn write_unquoted_row(
    out: &mut (impl Write + ?Sized),
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    write_cells(out, cells, |_| false)
}

fn write_cells(
    out: &mut (impl Write + ?Sized),
    cells: impl IntoIterator<Item = impl AsRef<str>>,
    needs_quotes: impl Fn(&str) -> bool,
) -> io::Result<()> {
    let mut bytes = 0;
    for (index, cell) in cells.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b"\t")?;
        }
        let mut cell = Cow::from(cell.as_ref());
        // The fold has no early exit, so that many bytes are looked at in one instruction.
        if cell.bytes().fold(false, |found, byte| found | (byte <= b'\r')) {
            cell = cell.replace(['\t', '\n', '\r'], " ").into();
        }
        if needs_quotes(&cell) {
            cell = format!("\"{}\"", cell.replace('"', "\"\"")).into();
        }
        bytes += cell.len();
        check_columns(index + 1).and(check_row_bytes(bytes + index)).map_err(io::Error::other)?;
        out.write_all(cell.as_bytes())?;
    }
    out.write_all(b"\n")
}
