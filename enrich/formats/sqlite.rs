//! Recognising the files of SQLite by their first bytes, without opening them as a database.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// The first 100 bytes of a file, or all of a shorter one.
pub(crate) fn header(path: &Path) -> io::Result<Vec<u8>> {
    let mut header = Vec::new();
    File::open(path)?.take(100).read_to_end(&mut header).map(|_| header)
}

/// Whether a file is any SQLite database.
pub(crate) fn is_database(path: &Path) -> bool {
    path.is_file() && header(path).is_ok_and(|header| header.starts_with(SQLITE_MAGIC))
}

/// Whether a file is the log or the index that SQLite keeps beside an open database.
pub(crate) fn is_companion(path: &Path) -> bool {
    let name = path.to_string_lossy();
    ["-wal", "-shm"]
        .iter()
        .filter_map(|end| name.strip_suffix(end))
        .any(|database| is_database(Path::new(database)))
}
