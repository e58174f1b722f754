//! Writing TSV.

use std::io::{self, Write};

/// Writes one row. Tabs and line breaks, which no cell may hold, become spaces.
pub(crate) fn write_row(
    out: &mut (impl Write + ?Sized),
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    for (index, cell) in cells.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b"\t")?;
        }
        let cell = cell.as_ref();
        if cell.bytes().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r')) {
            out.write_all(cell.replace(['\t', '\n', '\r'], " ").as_bytes())?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    out.write_all(b"\n")
}
