//! One row of a table, with borrowed cells or with its own.

/// A row that has at least one cell with something in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    pub(crate) cells: &'a [&'a str],
}

impl<'a> Row<'a> {
    /// The cell of a column, empty where the table or the row lacks it.
    pub(crate) fn cell(&self, column: Option<usize>) -> &'a str {
        column.and_then(|index| self.cells.get(index)).copied().unwrap_or_default()
    }

    /// The number of cells up to the last one that is filled.
    pub(crate) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// A numbered row that owns its cells.
pub(super) type OwnedRow = (usize, Vec<String>);
