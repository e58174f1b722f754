//! Whole files. An event names one by its checksum, so that the history stays small.

use rusqlite::{Connection, params};
use sha2::{Digest, Sha256};

use crate::files::hex;
use crate::store::{Result, Sql};

pub(in crate::store) fn checksum(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

/// Keeps a content, and returns its checksum.
pub(in crate::store) fn keep(db: &Connection, bytes: &[u8]) -> Result<String> {
    let checksum = checksum(bytes);
    db.run("INSERT OR IGNORE INTO contents VALUES (?, ?)", params![checksum, bytes])?;
    Ok(checksum)
}

pub(in crate::store) fn read(db: &Connection, checksum: &str) -> Result<Vec<u8>> {
    let bytes = db.value("SELECT bytes FROM contents WHERE sha256 = ?", [checksum])?;
    Ok(bytes.ok_or(rusqlite::Error::QueryReturnedNoRows)?)
}

/// One of the source files that are kept to be written back.
pub(in crate::store) fn document(db: &Connection, name: &str) -> Result<Option<Vec<u8>>> {
    db.value("SELECT bytes FROM documents WHERE name = ?", [name])
}

/// Gives a source file its bytes or, with none, forgets it.
pub(in crate::store) fn set_document(
    db: &Connection,
    name: &str,
    bytes: Option<&[u8]>,
) -> Result<()> {
    match bytes {
        Some(bytes) => db.run("REPLACE INTO documents VALUES (?, ?)", params![name, bytes]),
        None => db.run("DELETE FROM documents WHERE name = ?", [name]),
    }
    .map(drop)
}
