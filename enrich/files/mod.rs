//! Layer 1: from bytes to clean text and rows, and from results to files, with the errors, limits and
//! progress that every job shares.

mod archive;
mod compose;
mod decode;
mod encoding;
mod error;
mod header;
mod hidden;
pub(crate) mod limits;
mod notice;
pub(crate) mod observer;
mod packing;
mod row;
mod sealed;
mod source;
mod staged;
pub(crate) mod system;
mod tabbed;
mod table;
mod tally;
mod tsv;
mod verbatim;
mod workbook;

pub(crate) use archive::Zip;
pub(crate) use compose::nfc;
pub(crate) use decode::TextFile;
pub(crate) use encoding::Encoding;
pub(crate) use error::{FileError, excerpt};
pub use error::{InputError, OutputError};
pub(crate) use header::{Column, Header, Overrides};
pub(crate) use hidden::is_passed_over;
pub use notice::Notice;
pub(crate) use notice::Setting;
pub(crate) use packing::{unpacked_name, unpacking_limit};
pub(crate) use row::Row;
pub(crate) use sealed::Seal;
pub(crate) use source::{
    Source, checksum_file, extension_of, files_under, hex, open_unpacked, same_file,
};
pub(crate) use staged::StagedFile;
pub(crate) use table::{Delimiter, Dialect, Table};
pub(crate) use tally::{Tally, count, percent, thousands};
pub(crate) use tsv::{embedded_rows, write_row, write_unquoted_row};
pub(crate) use verbatim::Verbatim;
pub(crate) use workbook::{RETYPING_REMEDY, Retyping, retyping_in_text};
