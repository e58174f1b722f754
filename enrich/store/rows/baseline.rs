//! What the dictionary said at its last import, against which the next one is compared.

use std::collections::BTreeSet;

use flate2::Compression;
use flate2::read::{GzDecoder, GzEncoder};
use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::contents;
use super::names::{self, Name};
use super::state::{self, Surroundings};
use crate::lexicon::{Fact, Field, Lexeme, Provenance, TableFrame};
use crate::store::{Result, Sql};

/// It is stored as JSON, so its shape can only be added to.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::store) struct Baseline {
    /// The project that imported the dictionary, unless it came with a run.
    pub(in crate::store) project_file: Option<String>,
    /// The paths of its files.
    pub(in crate::store) paths: Vec<String>,
    /// A checksum of the entries as the dictionary had them.
    pub(in crate::store) checksum: String,
    pub(in crate::store) frame: TableFrame,
    /// The names of its source files.
    pub(in crate::store) documents: Vec<String>,
    /// Each entry with the id of its lexeme, in the order of the dictionary.
    pub(in crate::store) entries: Vec<(i64, ImportedEntry)>,
}

/// What a lexicon says of one lexeme. It is stored, so its shape can only be added to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct ImportedEntry {
    pub(in crate::store) name: Name,
    pub(in crate::store) provenance: Provenance,
    pub(in crate::store) surroundings: Surroundings,
    pub(in crate::store) facts: Vec<Fact>,
    /// The filled cells, each with its place in the database.
    pub(in crate::store) cells: Vec<(usize, String)>,
    /// Whether the dictionary has dropped the entry, and a decision kept it from being removed.
    pub(in crate::store) is_dropped: bool,
}

/// The values of an entry's facts and cells, whatever their sources and order.
#[derive(Default, PartialEq, Eq, Hash)]
pub(in crate::store) struct EntryValues {
    facts: BTreeSet<(Field, String)>,
    cells: BTreeSet<(usize, String)>,
}

impl ImportedEntry {
    /// `places` has the place in the database of each column of the lexeme's lexicon.
    pub(in crate::store) fn of(lexeme: &Lexeme, places: &[usize]) -> Self {
        let Lexeme { lemma, upos, provenance, origin, residue, facts, .. } = lexeme;
        let placed = |(column, cell): &(usize, String)| (places[*column], cell.clone());
        Self {
            name: Name { lemma: lemma.clone(), upos: upos.clone(), tag: residue.tag.clone() },
            provenance: provenance.clone(),
            surroundings: Surroundings { origin: origin.to_string(), lines: residue.lines.clone() },
            facts: facts.iter().cloned().collect(),
            cells: residue.cells.iter().map(placed).collect(),
            is_dropped: false,
        }
    }

    /// A lexeme as the database has it, even if it is removed.
    pub(in crate::store) fn stored(db: &Connection, lexeme: i64) -> Result<Self> {
        let sql = "SELECT place, value FROM cells WHERE lexeme = ? AND value != ''";
        Ok(Self {
            name: names::of(db, lexeme)?,
            provenance: state::standing(db, lexeme)?,
            surroundings: state::surroundings(db, lexeme)?,
            facts: state::facts(db, lexeme)?,
            cells: db.all(sql, [lexeme], |row| row.try_into())?,
            is_dropped: false,
        })
    }

    pub(in crate::store) fn values(&self) -> EntryValues {
        let facts = self.facts.iter().map(|fact| (fact.field, fact.value.clone()));
        EntryValues { facts: facts.collect(), cells: self.cells.iter().cloned().collect() }
    }

    /// Whether the two differ in nothing, not even in the tag that the equality of names ignores.
    pub(in crate::store) fn is_identical_to(&self, other: &Self) -> bool {
        self == other && self.name.tag == other.name.tag
    }

    pub(in crate::store) fn set_cell(&mut self, place: usize, cell: &str) {
        self.cells.retain(|(filled, _)| *filled != place);
        if !cell.is_empty() {
            self.cells.push((place, cell.to_owned()));
        }
    }

    pub(in crate::store) fn cell(&self, place: usize) -> &str {
        self.cells.iter().find(|(filled, _)| *filled == place).map_or("", |(_, cell)| cell)
    }
}

impl Baseline {
    pub(in crate::store) fn read(db: &Connection) -> Result<Option<Self>> {
        current(db)?.map(|checksum| Self::stored_as(db, &checksum)).transpose()
    }

    fn stored_as(db: &Connection, checksum: &str) -> Result<Self> {
        let packed = contents::read(db, checksum)?;
        let json = std::io::read_to_string(GzDecoder::new(&*packed));
        Ok(serde_json::from_str(&json.map_err(serde_json::Error::io)?)?)
    }

    /// Stores the baseline without making it the current one, and returns its checksum.
    pub(in crate::store) fn keep(&self, db: &Connection) -> Result<String> {
        let (json, mut packed) = (serde_json::to_vec(self)?, Vec::new());
        std::io::copy(&mut GzEncoder::new(&*json, Compression::fast()), &mut packed)
            .map_err(serde_json::Error::io)?;
        contents::keep(db, &packed)
    }
}

/// The checksum of the current baseline.
pub(in crate::store) fn current(db: &Connection) -> Result<Option<String>> {
    db.value("SELECT value FROM settings WHERE name = 'baseline'", [])
}

/// Makes a baseline the current one, and puts the lexemes in its order.
pub(in crate::store) fn set_current(db: &Connection, checksum: Option<&str>) -> Result<()> {
    db.execute_batch(
        "DELETE FROM settings WHERE name = 'baseline';
         UPDATE lexemes SET position = NULL WHERE position IS NOT NULL",
    )?;
    let Some(checksum) = checksum else { return Ok(()) };
    db.run("INSERT INTO settings VALUES ('baseline', ?)", [checksum])?;
    for (position, (lexeme, _)) in Baseline::stored_as(db, checksum)?.entries.iter().enumerate() {
        db.run("UPDATE lexemes SET position = ? WHERE id = ?", params![position, lexeme])?;
    }
    Ok(())
}
