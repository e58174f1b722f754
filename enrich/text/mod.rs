//! Layer 1: from bytes to clean text, words and rows, and from results to files.

mod archive;
mod characters;
mod decode;
mod editorial;
mod encoding;
mod error;
mod header;
mod hidden;
pub(crate) mod limits;
mod normalise;
mod packing;
mod pattern;
mod row;
mod sealed;
mod source;
mod staged;
pub(crate) mod system;
mod tabbed;
mod table;
mod tally;
mod tokenise;
mod tsv;
mod verbatim;
mod workbook;
mod writing;

pub(crate) use archive::Zip;
pub(crate) use characters::{
    in_word, is_full_stop, is_letter, is_plain_punctuation, is_written_without_spaces,
    opens_sentence,
};
pub(crate) use decode::Text;
pub(crate) use editorial::{LineBreak, is_break_mark, unbroken, without_editorial_marks};
pub(crate) use encoding::Encoding;
pub(crate) use error::FileError;
pub use error::{InputError, OutputError};
pub(crate) use header::{Column, Header, Overrides};
pub(crate) use hidden::is_passed_over;
pub(crate) use normalise::{excerpt, fold, forgiving, nfc, straight_apostrophes};
pub(crate) use packing::{unpacked_name, unpacking_limit};
pub(crate) use pattern::{Pattern, regex, regex_fault};
pub(crate) use row::Row;
pub(crate) use sealed::Seal;
pub(crate) use source::{
    Source, checksum_file, extension_of, files_under, hex, open_unpacked, same_file,
};
pub(crate) use staged::StagedFile;
pub(crate) use table::{Delimiter, Layout, Table};
pub(crate) use tally::{Tally, count, percent, thousands};
pub(crate) use tokenise::{Token, Tokeniser};
pub(crate) use tsv::{embedded_rows, write_row, write_unquoted_row};
pub(crate) use verbatim::Verbatim;
pub(crate) use writing::{WritingSystem, check_language_tag};
