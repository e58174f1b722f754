//! Making all keys anew when the writing system changes.

use rusqlite::Connection;

use super::{corpus, coverage, search_keys, settings};
use crate::store::{Result, Sql};
use crate::text::WritingSystem;

/// Stores a writing system, and says whether it differs from the one before.
pub(in crate::store) fn set_writing_system(
    db: &Connection,
    writing: &WritingSystem,
) -> Result<bool> {
    let is_new = settings::writing_system(db)? != *writing;
    if is_new {
        db.run("REPLACE INTO settings VALUES ('writing', ?)", [writing.to_json()])?;
        remake(db)?;
    }
    Ok(is_new)
}

pub(in crate::store) fn remake(db: &Connection) -> Result<()> {
    search_keys::reindex_all(db)?;
    corpus::reindex(db)?;
    coverage::recheck_all(db)
}
