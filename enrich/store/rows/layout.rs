//! The columns of the lexicon table, and the lines around its rows.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};

use crate::formats::lexicon::lexicon_table;
use crate::lexicon::TableFrame;
use crate::store::{Result, Sql};

/// It is stored, so its shape can only be added to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct Layout {
    #[serde(flatten)]
    pub(in crate::store) frame: TableFrame,
    /// For each column, its place in the table `cells`. It keeps that place when others come and go.
    #[serde(default)]
    pub(in crate::store) places: Vec<usize>,
}

impl Layout {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT value FROM settings WHERE name = 'frame'";
        let Some(stored) = db.value::<String>(sql, [])? else { return Ok(Self::default()) };
        let mut layout: Self = serde_json::from_str(&stored)?;
        // Before version 6 of the schema, a column's place was its index.
        if layout.places.is_empty() {
            layout.places.extend(0..layout.frame.columns.len());
        }
        Ok(layout)
    }

    pub(in crate::store) fn write(&self, db: &Connection) -> Result<()> {
        db.run("REPLACE INTO settings VALUES ('frame', ?)", [serde_json::to_string(self)?])?;
        Ok(())
    }

    /// The place and the heading of each column.
    pub(in crate::store) fn columns(&self) -> impl Iterator<Item = (usize, &str)> {
        self.places.iter().copied().zip(self.frame.columns.iter().map(String::as_str))
    }

    /// The user's own columns, which are those that have cells.
    pub(in crate::store) fn own_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        self.columns().filter(|(_, heading)| !lexicon_table::is_ours(heading))
    }

    pub(in crate::store) fn heading_at(&self, place: usize) -> Option<&str> {
        self.columns().find(|(own_place, _)| *own_place == place).map(|(_, heading)| heading)
    }

    pub(in crate::store) fn place_of(&self, heading: &str) -> Option<usize> {
        let found = self.columns().find(|(_, other)| other.eq_ignore_ascii_case(heading));
        found.map(|(place, _)| place)
    }

    /// Adds the columns that are new among `headings`, and returns the place of each heading.
    pub(in crate::store) fn place_columns(
        &mut self,
        db: &Connection,
        headings: &[String],
    ) -> Result<Vec<usize>> {
        let indexes = self.frame.place_columns(headings.iter().cloned());
        let added = self.frame.columns.len() - self.places.len();
        if added > 0 {
            // A removed lexeme may still have a cell in a column that has gone.
            let last_filled: Option<Option<usize>> =
                db.value("SELECT max(place) FROM cells WHERE value != ''", [])?;
            let last = self.places.iter().copied().max().max(last_filled.flatten());
            let first_free = last.map_or(0, |last| last + 1);
            self.places.extend(first_free..first_free + added);
        }
        Ok(indexes.into_iter().map(|index| self.places[index]).collect())
    }
}
