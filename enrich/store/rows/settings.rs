//! The settings that a database holds besides its lexicon.

use rusqlite::Connection;

use crate::store::{Result, Sql, StoreError};
use crate::text::WritingSystem;

/// The writing system by which all the database's keys are made.
pub(in crate::store) fn writing_system(db: &Connection) -> Result<WritingSystem> {
    match db.value::<String>("SELECT value FROM settings WHERE name = 'writing'", [])? {
        Some(json) => WritingSystem::from_json(&json).map_err(StoreError::Unusable),
        None => Ok(WritingSystem::default()),
    }
}

/// The share of the cards that goes to two annotators.
pub(in crate::store) fn double_share(db: &Connection) -> Result<f64> {
    let sql = "SELECT CAST(value AS REAL) FROM settings WHERE name = 'double_share'";
    Ok(db.value(sql, [])?.unwrap_or(0.0))
}
