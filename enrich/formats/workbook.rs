//! Writing a table as an xlsx workbook.

use std::borrow::Cow;
use std::io::{self, Write};

use rust_xlsxwriter::{
    DataValidation, DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError,
};

use crate::files::limits::{
    check_columns, check_row_bytes, check_workbook_bytes, check_workbook_cells, unpacked_size,
};
use crate::files::{excerpt, thousands};

/// Excel's limits.
const ROWS_PER_SHEET: u32 = 1_048_575;
const CELL_CHARACTERS: usize = 32_767;
/// The built-in number format `@`.
const TEXT_FORMAT: u8 = 49;

pub(crate) struct SheetColumn<'a> {
    pub(crate) heading: &'a str,
    /// The column's width, in characters.
    pub(crate) width: u16,
    /// Values offered in a drop-down list.
    pub(crate) choices: &'a [&'a str],
}

pub(crate) enum WorkbookCell<'a> {
    /// Text that stays a string, even if it looks like a number or a formula.
    Text(Cow<'a, str>),
    Number(f64),
}

impl WorkbookCell<'_> {
    fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Number(number) => size_of_val(number),
        }
    }
}

/// Writes rows under a frozen, filterable header, going on to a new sheet when one is full.
pub(crate) fn write<'a>(
    mut out: impl Write,
    name: &str,
    columns: &[SheetColumn<'_>],
    rows: impl Iterator<Item = Vec<WorkbookCell<'a>>>,
    notes: &[String],
) -> io::Result<()> {
    let save = || {
        let mut workbook = build(name, columns, rows, ROWS_PER_SHEET)?;
        if !notes.is_empty() {
            workbook.add_worksheet().set_name("about")?.write_column(0, 0, notes)?;
        }
        workbook.save_to_buffer()
    };
    let bytes = save().map_err(|error| match error {
        XlsxError::CustomError(cause) => io::Error::other(cause),
        error => io::Error::other(error),
    })?;
    check_workbook_bytes(unpacked_size(&bytes)?, bytes.len()).map_err(io::Error::other)?;
    out.write_all(&bytes)
}

fn build<'a>(
    name: &str,
    columns: &[SheetColumn<'_>],
    rows: impl Iterator<Item = Vec<WorkbookCell<'a>>>,
    rows_per_sheet: u32,
) -> Result<Workbook, XlsxError> {
    check_columns(columns.len()).map_err(XlsxError::CustomError)?;
    let (mut workbook, mut cells_written) = (Workbook::new(), 0);
    // A fixed date, so that the same rows give the same bytes.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    let mut rows = rows.peekable();
    for number in 1.. {
        let sheet = workbook.add_worksheet_with_constant_memory()?;
        sheet.set_name(if number == 1 { name.to_owned() } else { format!("{name} {number}") })?;
        fill(sheet, columns, rows.by_ref().take(rows_per_sheet as usize), &mut cells_written)?;
        if rows.peek().is_none() {
            break;
        }
    }
    Ok(workbook)
}

fn fill<'a>(
    sheet: &mut Worksheet,
    columns: &[SheetColumn<'_>],
    rows: impl Iterator<Item = Vec<WorkbookCell<'a>>>,
    cells_written: &mut usize,
) -> Result<(), XlsxError> {
    *cells_written += columns.len();
    let bold = Format::new().set_bold();
    for (index, column) in (0..).zip(columns) {
        sheet.set_column_width(index, column.width)?;
        sheet.write_string_with_format(0, index, column.heading, &bold)?;
        if !column.choices.is_empty() {
            let choices = DataValidation::new().allow_list_strings(column.choices)?;
            sheet.add_data_validation(1, index, ROWS_PER_SHEET, index, &choices)?;
        }
    }
    let (mut last, mut has_numbers) = (0, vec![false; columns.len()]);
    let as_text = Format::new().set_num_format_index(TEXT_FORMAT);
    for (row, cells) in (1..).zip(rows) {
        *cells_written +=
            cells.iter().rposition(|cell| cell.bytes() > 0).map_or(0, |last| last + 1);
        check_workbook_cells(*cells_written)
            .and(check_row_bytes(cells.iter().map(WorkbookCell::bytes).sum()))
            .map_err(XlsxError::CustomError)?;
        for (index, cell) in (0..).zip(cells) {
            match cell {
                WorkbookCell::Number(number) => {
                    has_numbers[usize::from(index)] = true;
                    sheet.write_number(row, index, number)?
                }
                WorkbookCell::Text(text) if text.is_empty() => continue,
                WorkbookCell::Text(text) if is_too_long(&text) => {
                    let heading =
                        columns.get(usize::from(index)).map_or("", |column| column.heading);
                    return Err(XlsxError::CustomError(format!(
                        "in row {}, the `{heading}` {} is longer than the {} characters that Excel \
                         holds in a cell; shorten it, or write TSV",
                        row + 1,
                        excerpt(&text),
                        thousands(CELL_CHARACTERS)
                    )));
                }
                WorkbookCell::Text(text) => {
                    sheet.write_string_with_format(row, index, text, &as_text)?
                }
            };
        }
        last = row;
    }
    // In any other format, a spreadsheet makes a date or a formula of a word that is typed in.
    for (index, has_numbers) in (0..).zip(has_numbers) {
        if !has_numbers {
            sheet.set_column_format(index, &as_text)?;
        }
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, last, columns.len() as u16 - 1)?;
    Ok(())
}

/// Excel counts in UTF-16, where a Gothic letter, for one, is two characters.
fn is_too_long(text: &str) -> bool {
    text.len() > CELL_CHARACTERS && text.encode_utf16().count() > CELL_CHARACTERS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Silent;
    use crate::files::{Column, Header, Overrides, Source, Table};

    #[test]
    fn a_table_that_overflows_is_read_back_whole() {
        let columns =
            ["lemma", "upos"].map(|heading| SheetColumn { heading, width: 9, choices: &[] });
        let lemmas = ["a", "b", "c", "d", "e"];
        let rows = lemmas
            .map(|lemma| vec![WorkbookCell::Text(lemma.into()), WorkbookCell::Text("X".into())]);
        let mut workbook = build("lexicon", &columns, rows.into_iter(), 2).unwrap();
        assert_eq!(workbook.worksheets().len(), 3);

        let source = Source::new("a.xlsx", workbook.save_to_buffer().unwrap()).unwrap();
        let (table, wanted) =
            (Table::read(source, None, &Silent).unwrap(), [Column::required("lemma", &[])]);
        let mut read = Vec::new();
        let header = Header::require(&table, &wanted, &Overrides::new(), None).unwrap();
        let each = |[lemma]: [&str; 1]| {
            read.push(lemma.to_owned());
            Ok(())
        };
        header.for_each_record(&table, wanted, each).unwrap();
        assert_eq!(read, lemmas);
    }
}
