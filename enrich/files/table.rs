//! The one table reader: TSV, CSV and workbooks, as rows of trimmed cells.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::limits::{MAX_COLUMNS, check_columns};
use super::row::{OwnedRow, Row};
use super::workbook::{self, Retyping, Sheet};
use super::{Encoding, InputError, Notice, Source, TextFile, tabbed};
use crate::Observer;

/// A sample of very wide rows ends early, so that it stays small.
const MAX_SAMPLED_CELLS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    Tab,
    Comma,
    Semicolon,
    /// Any run of white space.
    Blank,
}

/// One way to cut a file into rows and cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Delimited(Delimiter),
    Sheet(usize),
}

#[derive(Debug)]
pub(crate) enum Table {
    Text(TextFile),
    Workbook { path: PathBuf, sheets: Vec<Sheet> },
}

impl Table {
    pub(crate) fn read(
        source: Source,
        given: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        if Self::is_workbook(&source) {
            Ok(Self::Workbook { sheets: workbook::sheets(&source, observer)?, path: source.path })
        } else if matches!(source.extension().as_str(), "xls" | "numbers")
            && TextFile::is_binary(&source.bytes, given)
        {
            Err(InputError::new(
                &source.path,
                "this workbook is not xlsx or ods; save it as xlsx or CSV",
            ))
        } else if source.is_archive() {
            Err(InputError::new(&source.path, "this archive must hold one file; unpack it first"))
        } else {
            TextFile::decode(source, given, observer).map(Self::Text)
        }
    }

    pub(crate) fn embedded(name: &str, content: &str) -> Self {
        Self::Text(TextFile::embedded(name, content))
    }

    pub(crate) fn is_workbook(source: &Source) -> bool {
        // A zip file that cannot be opened is taken for a damaged workbook, unless its name says
        // otherwise.
        let is_another = matches!(&*source.extension(), "zip" | "docx" | "odt" | "epub");
        let is_xlsx = || source.zip().map_or(!is_another, |zip| zip.has("xl/workbook.xml"));
        source.is_zip() && (workbook::is_ods(source) || is_xlsx())
    }

    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Text(text) => &text.path,
            Self::Workbook { path, .. } => path,
        }
    }

    /// The text of the file, for a reader of `format`, which takes no workbook.
    pub(crate) fn text(&self, format: &str) -> Result<&TextFile, InputError> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Workbook { path, .. } => {
                Err(InputError::new(path, format!("a workbook is not {format}")))
            }
        }
    }

    pub(crate) fn error(&self, line: usize, cause: impl Into<Notice>) -> InputError {
        InputError::at(self.path(), line, cause)
    }

    /// The name of a workbook's sheet.
    pub(crate) fn sheet_name(&self, layout: Dialect) -> Option<&str> {
        match (self, layout) {
            (Self::Workbook { sheets, .. }, Dialect::Sheet(sheet)) => Some(&sheets[sheet].name),
            _ => None,
        }
    }

    /// What a spreadsheet has made of a workbook's cell, if that is neither text nor a number.
    pub(crate) fn retyping(&self, layout: Dialect, line: usize, column: usize) -> Option<Retyping> {
        match (self, layout) {
            (Self::Workbook { sheets, .. }, Dialect::Sheet(sheet)) => {
                sheets[sheet].retyping(line, column)
            }
            _ => None,
        }
    }

    /// The layouts that this file may have, likeliest first.
    pub(crate) fn layouts(&self) -> Vec<Dialect> {
        match self {
            Self::Text(_) => [Delimiter::Tab, Delimiter::Comma, Delimiter::Semicolon]
                .map(Dialect::Delimited)
                .to_vec(),
            Self::Workbook { sheets, .. } => (0..sheets.len()).map(Dialect::Sheet).collect(),
        }
    }

    /// The first rows under a layout, as far as they can be read that way.
    pub(crate) fn sample(&self, layout: Dialect, rows: usize) -> Vec<OwnedRow> {
        let (mut sample, mut cells) = (Vec::new(), 0);
        let _ = self.visit(layout, |row| {
            sample.push((row.line, row.cells.iter().map(|&cell| cell.to_owned()).collect()));
            cells += row.cells.len();
            let is_full = sample.len() >= rows || cells >= MAX_SAMPLED_CELLS;
            Ok(if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        });
        sample
    }

    pub(crate) fn for_each_row(
        &self,
        layout: Dialect,
        mut each: impl FnMut(Row<'_>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        self.visit(layout, |row| {
            check_columns(row.width()).map_err(|cause| self.error(row.line, cause))?;
            each(row).map(ControlFlow::Continue)
        })
    }

    /// Goes through the rows that are not empty. A row that is too wide is cut one cell over the limit.
    fn visit(
        &self,
        layout: Dialect,
        mut each: impl FnMut(Row<'_>) -> Visited,
    ) -> Result<(), InputError> {
        let mut filled = |line, cells: &[&str]| match (Row { line, cells }) {
            row if row.width() > 0 => each(row),
            _ => Ok(ControlFlow::Continue(())),
        };
        match (self, layout) {
            (Self::Text(text), Dialect::Delimited(delimiter)) => match delimiter {
                Delimiter::Comma => visit_quoted(text, b',', filled),
                Delimiter::Semicolon => visit_quoted(text, b';', filled),
                Delimiter::Tab if quotes_every_cell(text) => visit_quoted(text, b'\t', filled),
                Delimiter::Tab => visit_tabbed(text, filled),
                Delimiter::Blank => visit_words(text, filled),
            },
            (Self::Workbook { sheets, .. }, Dialect::Sheet(sheet)) => {
                for row in &sheets[sheet].rows {
                    let cells = row.cells();
                    for line in row.lines.clone() {
                        if filled(line, &cells)?.is_break() {
                            return Ok(());
                        }
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

type Visited = Result<ControlFlow<()>, InputError>;

/// Whether every cell is quoted, as R and the like do even where a spreadsheet would not.
fn quotes_every_cell(text: &TextFile) -> bool {
    let quoted = |cell: &str| cell.len() > 1 && cell.starts_with('"') && cell.ends_with('"');
    let first = text.content.lines().take(20).find(|line| line.contains('\t'));
    first.is_some_and(|line| line.split('\t').all(quoted))
}

fn visit_words(
    text: &TextFile,
    mut each: impl FnMut(usize, &[&str]) -> Visited,
) -> Result<(), InputError> {
    let mut cells = Vec::new();
    for (line, content) in text.lines() {
        cells.clear();
        cells.extend(content.split_whitespace().take(MAX_COLUMNS + 1));
        if each(line, &cells)?.is_break() {
            break;
        }
    }
    Ok(())
}

fn visit_tabbed(
    text: &TextFile,
    mut each: impl FnMut(usize, &[&str]) -> Visited,
) -> Result<(), InputError> {
    let (mut rows, mut padded) = (tabbed::TabbedRows::new(&text.content), Vec::new());
    while let Some(line) = rows.read(&mut padded) {
        let cells: Vec<&str> = padded.iter().map(|cell| cell.trim()).collect();
        if each(line, &cells)?.is_break() {
            break;
        }
    }
    Ok(())
}

fn visit_quoted(
    text: &TextFile,
    delimiter: u8,
    mut each: impl FnMut(usize, &[&str]) -> Visited,
) -> Result<(), InputError> {
    let bytes = text.content.as_bytes();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(bytes);
    let mut record = csv::StringRecord::new();
    let (mut start, mut line) = (0, 1);
    while reader.read_record(&mut record).map_err(|error| text.error(line, error.to_string()))? {
        let end = reader.position().byte() as usize;
        let raw = &bytes[start..end];
        let occurrences = |wanted| raw.iter().filter(|&&byte| byte == wanted).count();
        let first_line = line + raw.iter().take_while(|&&byte| byte == b'\n').count();
        // The parser takes an unclosed quote to run to the next one, or to the end of the file.
        if record.as_slice().contains('\n') && occurrences(b'"') % 2 == 1 {
            let cause =
                "a quote opens a cell and is never closed; close it, or write it `\"\"\"\"`";
            return Err(text.error(first_line, cause));
        }
        let mut fields = record.iter().map(str::trim);
        let mut cells = Vec::from_iter(fields.by_ref().take(MAX_COLUMNS));
        cells.extend(fields.find(|cell| !cell.is_empty()));
        if each(first_line, &cells)?.is_break() {
            break;
        }
        (start, line) = (end, line + occurrences(b'\n'));
    }
    Ok(())
}
