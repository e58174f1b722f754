//! A sheet in memory, and the limits that hold while it is filled.
//!
//! A small file can stand for a vast sheet, by repeating a row, by citing one long string in many
//! cells, or by a cell that lies far out. So each cell is counted before it is stored, and neither
//! empty cells nor the repeats of a row take any room.

use std::error::Error;
use std::ops::Range;

use super::retyped::Retyping;
use crate::files::limits::{
    check_columns, check_row_bytes, check_workbook_bytes, check_workbook_cells,
};
use crate::files::nfc;

/// A sheet, with the rows of those that continue it.
#[derive(Debug, Default)]
pub(crate) struct Sheet {
    pub(in crate::files) name: String,
    pub(in crate::files) rows: Vec<SheetRow>,
}

/// A row that has a filled cell.
#[derive(Debug, Default)]
pub(in crate::files) struct SheetRow {
    /// The lines that have this content, counted from 1.
    pub(in crate::files) lines: Range<usize>,
    /// The text of all its cells.
    text: String,
    /// The column of each filled cell, and where its text ends.
    ends: Vec<(u16, u32)>,
    width: usize,
    /// The columns whose cells are neither text nor numbers.
    retyped: Vec<(Range<usize>, Retyping)>,
}

pub(super) enum WorkbookFault {
    Damaged(Box<dyn Error>),
    TooLarge { line: usize, cause: String },
}

impl<E: Into<Box<dyn Error>>> From<E> for WorkbookFault {
    fn from(error: E) -> Self {
        Self::Damaged(error.into())
    }
}

impl SheetRow {
    /// Its cells, trimmed, up to the last that is filled.
    pub(in crate::files) fn cells(&self) -> Vec<&str> {
        let (mut cells, mut start) = (vec![""; self.width], 0);
        for &(column, end) in &self.ends {
            cells[usize::from(column)] = self.text[start..end as usize].trim();
            start = end as usize;
        }
        cells
    }
}

impl Sheet {
    /// Whether two sheets have the same first row. A row of one cell does not count, since it may
    /// be a title that different tables share.
    pub(super) fn begins_like(&self, other: &Self) -> bool {
        let firsts = self.rows.first().zip(other.rows.first());
        firsts.is_some_and(|(a, b)| a.width > 1 && a.text == b.text && a.ends == b.ends)
    }

    pub(in crate::files) fn retyping(&self, line: usize, column: usize) -> Option<Retyping> {
        let row = self.rows.get(self.rows.partition_point(|row| row.lines.end <= line))?;
        let (_, retyping) = row.retyped.iter().find(|(columns, _)| columns.contains(&column))?;
        row.lines.contains(&line).then_some(retyping)
    }

    pub(super) fn last_line(&self) -> usize {
        self.rows.last().map_or(0, |row| row.lines.end - 1)
    }

    pub(super) fn append(&mut self, continuation: Self) {
        let above = self.last_line();
        for row in continuation.rows {
            self.rows
                .push(SheetRow { lines: above + row.lines.start..above + row.lines.end, ..row });
        }
    }
}

/// Gathers the sheets of one workbook.
#[derive(Default)]
pub(super) struct SheetBuilder {
    finished: Vec<Sheet>,
    current: Sheet,
    packed_bytes: usize,
    /// The cells and the bytes of text so far, with every repeat counted.
    cells: usize,
    text_bytes: usize,
}

impl SheetBuilder {
    pub(super) fn new(packed_bytes: usize) -> Self {
        Self { packed_bytes, ..Self::default() }
    }

    pub(super) fn begin_sheet(&mut self, name: &str) {
        let ended = std::mem::replace(&mut self.current, Sheet { name: name.into(), rows: vec![] });
        if !ended.rows.is_empty() {
            self.finished.push(ended);
        }
    }

    /// Puts one value into a block of cells. Lines count from 1, and columns from 0.
    pub(super) fn fill(
        &mut self,
        lines: Range<usize>,
        columns: Range<usize>,
        value: &str,
        retyping: Option<Retyping>,
    ) -> Result<(), WorkbookFault> {
        if value.is_empty() {
            return Ok(());
        }
        let value = nfc(value).replace("\r\n", "\n");
        let Sheet { name, rows } = &mut self.current;
        if rows.last().is_none_or(|row| row.lines != lines) {
            rows.push(SheetRow { lines: lines.clone(), ..SheetRow::default() });
        }
        let row = rows.last_mut().expect("a row was just made sure of");

        let new_cells = columns.end.saturating_sub(row.width);
        let new_bytes = value.len().saturating_mul(columns.len());
        self.cells = self.cells.saturating_add(new_cells.saturating_mul(lines.len()));
        self.text_bytes = self.text_bytes.saturating_add(new_bytes.saturating_mul(lines.len()));
        check_columns(columns.end)
            .and(check_row_bytes(row.text.len().saturating_add(new_bytes)))
            .and(check_workbook_cells(self.cells))
            .and(check_workbook_bytes(self.text_bytes as u64, self.packed_bytes))
            .map_err(|cause| WorkbookFault::TooLarge {
                line: lines.start,
                cause: format!("sheet `{name}` is too large: {cause}"),
            })?;

        row.width += new_cells;
        if let Some(retyping) = retyping {
            row.retyped.push((columns.clone(), retyping));
        }
        for column in columns {
            row.text.push_str(&value);
            // The limits of a row lie within these types.
            row.ends.push((column as u16, row.text.len() as u32));
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Vec<Sheet> {
        self.begin_sheet("");
        self.finished
    }
}
