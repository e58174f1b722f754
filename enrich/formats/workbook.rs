//! Writing a table as an xlsx workbook.

use std::borrow::Cow;
use std::io::{self, Seek, Write};

use rust_xlsxwriter::{
    DataValidation, DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError,
};

/// Excel's limits.
const ROWS_PER_SHEET: u32 = 1_048_575;
const CELL_CHARACTERS: usize = 32_767;

pub(crate) struct SheetColumn<'a> {
    pub(crate) heading: &'a str,
    /// In characters.
    pub(crate) width: u16,
    /// Values offered in a drop-down list.
    pub(crate) choices: &'a [&'a str],
}

pub(crate) enum Cell<'a> {
    /// Always a string, whatever it looks like.
    Text(Cow<'a, str>),
    Number(f64),
}

/// Writes rows under a frozen, filterable header, going on to a new sheet when one is full.
pub(crate) fn write<'a>(
    out: impl Write + Seek + Send,
    name: &str,
    columns: &[SheetColumn<'_>],
    rows: impl Iterator<Item = Vec<Cell<'a>>>,
) -> io::Result<()> {
    let build = || {
        let mut workbook = Workbook::new();
        // A fixed date, so that the same rows give the same bytes.
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
        let mut rows = rows.peekable();
        for number in 1.. {
            let sheet = workbook.add_worksheet_with_constant_memory()?;
            sheet.set_name(if number == 1 {
                name.to_owned()
            } else {
                format!("{name} {number}")
            })?;
            fill(sheet, columns, rows.by_ref().take(ROWS_PER_SHEET as usize))?;
            if rows.peek().is_none() {
                break;
            }
        }
        workbook.save_to_writer(out)
    };
    build().map_err(io::Error::other)
}

fn fill<'a>(
    sheet: &mut Worksheet,
    columns: &[SheetColumn<'_>],
    rows: impl Iterator<Item = Vec<Cell<'a>>>,
) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    for (index, column) in (0..).zip(columns) {
        sheet.set_column_width(index, column.width)?;
        sheet.write_string_with_format(0, index, column.heading, &bold)?;
        if !column.choices.is_empty() {
            let choices = DataValidation::new().allow_list_strings(column.choices)?;
            sheet.add_data_validation(1, index, ROWS_PER_SHEET, index, &choices)?;
        }
    }
    let mut last = 0;
    for (row, cells) in (1..).zip(rows) {
        for (index, cell) in (0..).zip(cells) {
            match cell {
                Cell::Number(number) => sheet.write_number(row, index, number)?,
                Cell::Text(text) => sheet.write_string(
                    row,
                    index,
                    &text[..text.floor_char_boundary(CELL_CHARACTERS)],
                )?,
            };
        }
        last = row;
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, last, columns.len() as u16 - 1)?;
    Ok(())
}
