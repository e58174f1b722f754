//! Finding the header of a table, and the columns in it.

use std::collections::BTreeMap;

use super::limits::MAX_COLUMNS;
use super::{Dialect, InputError, Notice, Row, Setting, Table, excerpt};

/// How many rows of title and comments may stand above a header.
const MAX_ROWS_ABOVE: usize = 200;

/// A column that a reader understands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) name: &'static str,
    /// Other headings for it, best first.
    pub(crate) synonyms: &'static [&'static str],
    pub(crate) required: bool,
}

impl Column {
    pub(crate) const fn required(name: &'static str, synonyms: &'static [&'static str]) -> Self {
        Self { name, synonyms, required: true }
    }

    pub(crate) const fn optional(name: &'static str, synonyms: &'static [&'static str]) -> Self {
        Self { name, synonyms, required: false }
    }

    pub(crate) fn has_heading(&self, heading: &str) -> bool {
        [self.name].iter().chain(self.synonyms).any(|name| bare(name) == bare(heading))
    }
}

/// The user's own headings, or column numbers from 1, by the name of our column.
pub(crate) type Overrides = BTreeMap<String, String>;

#[derive(Debug)]
pub(crate) struct Header {
    pub(crate) layout: Dialect,
    pub(crate) line: usize,
    pub(crate) headings: Vec<String>,
    found: Vec<(&'static str, usize)>,
}

impl Header {
    /// The first row that names every required column, under the layout that finds most columns.
    pub(crate) fn find(table: &Table, columns: &[Column], overrides: &Overrides) -> Option<Self> {
        let complete = |header: &Self| header.missing(columns).is_none();
        let firsts = table
            .layouts()
            .into_iter()
            .filter_map(|layout| candidates(table, layout, columns, overrides).find(complete));
        // `max_by_key` takes the last of equals, and we want the first.
        firsts.rev().max_by_key(|header| header.found.len())
    }

    /// Like [`Header::find`], with an error that names what is missing and the `setting` that mends it.
    pub(crate) fn require(
        table: &Table,
        columns: &[Column],
        overrides: &Overrides,
        setting: Option<fn(&'static str) -> Setting>,
    ) -> Result<Self, InputError> {
        let header = Self::find(table, columns, overrides).or_else(|| {
            let layouts = table.layouts().into_iter();
            let all = layouts.flat_map(|layout| candidates(table, layout, columns, overrides));
            let best = all.rev().max_by_key(|header| {
                (header.found.len(), header.width() > 1, std::cmp::Reverse(header.line))
            })?;
            // One word of a row of data may look like a heading. A row above that is as full is no title.
            let mut above = candidates(table, best.layout, columns, overrides);
            let is_likelier =
                |row: &Self| row.line < best.line && row.width() >= best.width().max(2);
            Some(above.find(|row| best.found.len() == 1 && is_likelier(row)).unwrap_or(best))
        });
        let header = header.ok_or_else(|| InputError::new(table.path(), "the table is empty"))?;
        let overridden = columns.iter().filter(|column| overrides.contains_key(column.name));
        let absent = overridden.map(|column| column.name).find(|name| header.of(name).is_none());
        if let Some(name) = header.missing(columns).or(absent) {
            let wanted = overrides.get(name).map_or(name, String::as_str);
            let headings = excerpt(&header.headings.join(", "));
            let problem = format!("missing column `{wanted}` in the header {headings}");
            let cause = match setting {
                Some(setting) => Notice::new(problem, "if it has another heading", setting(name)),
                None => format!("{problem}; add it").into(),
            };
            return Err(table.error(header.line, cause));
        }
        header.check_unambiguous(table)?;
        Ok(header)
    }

    /// The header of a table that has none. Columns that are not `found` are headed by their numbers.
    pub(crate) fn implied(
        layout: Dialect,
        found: Vec<(&'static str, usize)>,
        width: usize,
    ) -> Self {
        let width = found.iter().fold(width, |width, &(_, index)| width.max(index + 1));
        let mut headings = Vec::from_iter((1..=width).map(|number| format!("column_{number}")));
        for &(name, index) in &found {
            name.clone_into(&mut headings[index]);
        }
        Self { layout, line: 0, headings, found }
    }

    pub(crate) fn is_implied(&self) -> bool {
        self.line == 0
    }

    /// The index of the column that the user gives by its number, counted from 1.
    pub(crate) fn column_numbered(given: &str) -> Option<usize> {
        given.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < MAX_COLUMNS)
    }

    /// The first row that has all these headings, for a reader that learns them only as it runs.
    pub(crate) fn with_headings(table: &Table, wanted: &[String]) -> Option<Self> {
        let overrides = Overrides::new();
        let mut rows = table
            .layouts()
            .into_iter()
            .flat_map(|layout| candidates(table, layout, &[], &overrides));
        rows.find(|header| wanted.iter().all(|heading| header.position(heading).is_some()))
    }

    pub(crate) fn position(&self, heading: &str) -> Option<usize> {
        let wanted = bare(heading);
        self.headings.iter().position(|other| bare(other) == wanted)
    }

    pub(crate) fn is_repeated_by(&self, row: Row<'_>) -> bool {
        row.cells.iter().eq(&self.headings)
    }

    /// Gives `each` the cells of every row that is data and no comment.
    pub(crate) fn for_each_record<const N: usize>(
        &self,
        table: &Table,
        columns: [Column; N],
        mut each: impl FnMut([&str; N]) -> Result<(), String>,
    ) -> Result<(), InputError> {
        let places = columns.map(|column| self.of(column.name));
        table.for_each_row(self.layout, |row| {
            match self.governs(row) && !row.cells[0].starts_with("# ") {
                true => each(places.map(|place| row.cell(place)))
                    .map_err(|cause| table.error(row.line, cause)),
                false => Ok(()),
            }
        })
    }

    /// The header of a text file, or those of all the sheets that have the required columns.
    pub(crate) fn of_every_sheet(
        table: &Table,
        columns: &[Column],
    ) -> Result<Vec<Self>, InputError> {
        let overrides = Overrides::new();
        let best = Self::require(table, columns, &overrides, None)?;
        let first = |layout| {
            candidates(table, layout, columns, &overrides)
                .find(|header| header.missing(columns).is_none())
        };
        Ok(match table {
            Table::Text(_) => vec![best],
            Table::Workbook { .. } => table.layouts().into_iter().filter_map(first).collect(),
        })
    }

    pub(crate) fn check_unambiguous(&self, table: &Table) -> Result<(), InputError> {
        for &(_, index) in &self.found {
            let heading = &self.headings[index];
            if self.headings.iter().filter(|other| bare(other) == bare(heading)).count() > 1 {
                let cause = format!("two columns are headed `{heading}`; rename one");
                return Err(table.error(self.line, cause));
            }
        }
        Ok(())
    }

    /// Where the column of this name stands.
    pub(crate) fn of(&self, name: &str) -> Option<usize> {
        self.found.iter().find(|(found, _)| *found == name).map(|&(_, index)| index)
    }

    /// Our name for the column at `index`.
    pub(crate) fn name_at(&self, index: usize) -> Option<&'static str> {
        self.found.iter().find(|(_, found)| *found == index).map(|&(name, _)| name)
    }

    pub(crate) fn columns_found(&self) -> usize {
        self.found.len()
    }

    /// Whether the row holds data: it is below the header, and not the header again after `cat`.
    pub(crate) fn governs(&self, row: Row<'_>) -> bool {
        let repeated = |&(_, index): &(&str, usize)| row.cell(Some(index)) == self.headings[index];
        row.line > self.line && !self.found.iter().all(repeated)
    }

    /// The number of its cells that are filled.
    fn width(&self) -> usize {
        self.headings.iter().filter(|heading| !heading.is_empty()).count()
    }

    fn missing(&self, columns: &[Column]) -> Option<&'static str> {
        let required = columns.iter().filter(|column| column.required);
        required.map(|column| column.name).find(|name| self.of(name).is_none())
    }
}

fn candidates<'a>(
    table: &Table,
    layout: Dialect,
    columns: &'a [Column],
    overrides: &'a Overrides,
) -> impl DoubleEndedIterator<Item = Header> + use<'a> {
    table.sample(layout, MAX_ROWS_ABOVE + 1).into_iter().map(move |(line, headings)| Header {
        layout,
        line,
        found: locate(&headings, columns, overrides),
        headings,
    })
}

fn locate(
    headings: &[String],
    columns: &[Column],
    overrides: &Overrides,
) -> Vec<(&'static str, usize)> {
    let headings: Vec<String> = headings.iter().map(|heading| bare(heading)).collect();
    // This is asked of every name for every row above a header, so it makes no string.
    let position =
        |name: &str| headings.iter().position(|heading| bare_letters(name).eq(heading.chars()));
    let mut found: Vec<(&'static str, usize)> = columns
        .iter()
        .filter_map(|column| {
            let given = overrides.get(column.name)?;
            let index = position(given)
                .or(Header::column_numbered(given).filter(|&i| i < headings.len()))?;
            Some((column.name, index))
        })
        .collect();
    for column in columns.iter().filter(|column| !overrides.contains_key(column.name)) {
        let names = std::iter::once(&column.name).chain(column.synonyms);
        let mut indices = names.filter_map(|name| position(name));
        if let Some(index) = indices.find(|index| found.iter().all(|(_, i)| i != index)) {
            found.push((column.name, index));
        }
    }
    found
}

/// A heading without its case, spaces and punctuation.
fn bare(heading: &str) -> String {
    bare_letters(heading).collect()
}

fn bare_letters(heading: &str) -> impl Iterator<Item = char> {
    const LONGEST: usize = 100;
    heading.chars().take(LONGEST).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}
