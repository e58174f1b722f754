//! The cells of an xlsx or ods workbook, as text.

mod ods;
mod retyped;
mod sheet;
mod xlsx;

pub(crate) use self::retyped::{RETYPING_REMEDY, Retyping, retyping_in_text};
pub(crate) use self::sheet::Sheet;
use self::sheet::{SheetBuilder, WorkbookFault};
use super::limits::{check_workbook_bytes, unpacked_size};
use super::{InputError, Source};
use crate::Observer;

/// Whether a file is an ods workbook, by its name or by the type that it states.
pub(super) fn is_ods(source: &Source) -> bool {
    const TYPE: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";
    let stated_type = || source.zip().ok()?.part("mimetype").ok()?;
    source.extension() == "ods" || stated_type().is_some_and(|stated| stated.starts_with(TYPE))
}

pub(super) fn sheets(source: &Source, observer: &dyn Observer) -> Result<Vec<Sheet>, InputError> {
    let mut tables: Vec<Sheet> = Vec::new();
    for sheet in every_sheet(source)? {
        // A table that is too long for one sheet goes on in the next, under the same header.
        match tables.iter_mut().find(|earlier| earlier.begins_like(&sheet)) {
            Some(earlier) => {
                observer.warn(&format!(
                    "{}: sheet `{}` begins like `{}`, so it is read as more of that table; in \
                     messages, its row 1 is line {}",
                    source.path.display(),
                    sheet.name,
                    earlier.name,
                    earlier.last_line() + 1
                ));
                earlier.append(sheet);
            }
            None => tables.push(sheet),
        }
    }
    Ok(tables)
}

fn every_sheet(source: &Source) -> Result<Vec<Sheet>, InputError> {
    let Source { path, bytes, .. } = source;
    let format = if is_ods(source) { "ods" } else { "xlsx" };
    let error = |fault| match fault {
        WorkbookFault::Damaged(error) => InputError::new(
            path,
            format!("not a readable {format} workbook ({error}); save it again, or as CSV"),
        ),
        WorkbookFault::TooLarge { line, cause } => InputError::at(path, line, cause),
    };
    let unpacked = unpacked_size(bytes).map_err(|cause| error(cause.into()))?;
    check_workbook_bytes(unpacked, bytes.len()).map_err(|cause| InputError::new(path, cause))?;
    let mut builder = SheetBuilder::new(bytes.len());
    let read = if is_ods(source) { ods::read } else { xlsx::read };
    read(bytes, &mut builder).map_err(error)?;
    Ok(builder.finish())
}
