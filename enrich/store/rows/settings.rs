//! The settings that a database holds besides its lexicon.

use rusqlite::Connection;

use crate::lexicon::TableFrame;
use crate::store::{Result, Sql, StoreError};
use crate::text::WritingSystem;

/// The writing system by which all the database's keys are made.
pub(in crate::store) fn writing_system(db: &Connection) -> Result<WritingSystem> {
    match db.value::<String>("SELECT value FROM settings WHERE name = 'writing'", [])? {
        Some(json) => WritingSystem::from_json(&json).map_err(StoreError::Unusable),
        None => Ok(WritingSystem::default()),
    }
}

/// The columns and comments of the lexicon table.
pub(in crate::store) fn frame(db: &Connection) -> Result<TableFrame> {
    let stored: Option<String> = db.value("SELECT value FROM settings WHERE name = 'frame'", [])?;
    Ok(stored.map(|frame| serde_json::from_str(&frame)).transpose()?.unwrap_or_default())
}

pub(in crate::store) fn set_frame(db: &Connection, frame: &TableFrame) -> Result<()> {
    db.run("REPLACE INTO settings VALUES ('frame', ?)", [serde_json::to_string(frame)?]).map(drop)
}

/// The share of the cards that goes to two annotators.
pub(in crate::store) fn double_share(db: &Connection) -> Result<f64> {
    let sql = "SELECT CAST(value AS REAL) FROM settings WHERE name = 'double_share'";
    Ok(db.value(sql, [])?.unwrap_or(0.0))
}
