//! Storing a run's corpus, with the places at which each word occurs.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use super::settings;
use crate::corpus::{Passage, commonest_spelling};
use crate::store::{Result, Sql};

/// Where a token stands. As bytes, places sort in the order of the corpus.
#[derive(Clone, Copy)]
pub(in crate::store) struct Place {
    pub(in crate::store) passage: u32,
    pub(in crate::store) token: u8,
}

impl Place {
    pub(in crate::store) const BYTES: usize = 5;

    pub(in crate::store) fn to_bytes(self) -> [u8; Self::BYTES] {
        let [a, b, c, d] = self.passage.to_be_bytes();
        [a, b, c, d, self.token]
    }

    pub(in crate::store) fn from_bytes([a, b, c, d, token]: [u8; Self::BYTES]) -> Self {
        Self { passage: u32::from_be_bytes([a, b, c, d]), token }
    }
}

/// Replaces the stored texts. Their words are all unexplained, until they are checked against the lexicon.
pub(in crate::store) fn replace(db: &Connection, passages: &[Passage]) -> Result<()> {
    db.execute_batch("DELETE FROM texts; DELETE FROM passages")?;
    let mut number = 0;
    for text in passages.chunk_by(|_, next| next.begins.is_none()) {
        let name = text[0].begins.as_deref().unwrap_or_default();
        db.run("INSERT INTO texts VALUES (?, ?, ?)", params![number, name, text.len()])?;
        for passage in text {
            db.run(
                "INSERT INTO passages VALUES (?, ?)",
                params![number, serde_json::to_string(passage)?],
            )?;
            number += 1;
        }
    }
    index(db, passages)
}

/// Rebuilds the word index from the stored texts, with every word marked as unexplained.
pub(in crate::store) fn reindex(db: &Connection) -> Result<()> {
    let stored: Vec<String> =
        db.all("SELECT content FROM passages ORDER BY number", [], |row| row.get(0))?;
    let passages = stored.iter().map(|content| serde_json::from_str(content));
    index(db, &passages.collect::<serde_json::Result<Vec<_>>>()?)
}

fn index(db: &Connection, passages: &[Passage]) -> Result<()> {
    db.execute_batch("DELETE FROM words; DELETE FROM postings")?;
    let mut by_surface: FxHashMap<&str, Vec<[u8; Place::BYTES]>> = FxHashMap::default();
    for (passage, content) in (0..).zip(passages) {
        for (token, word) in (0..).zip(content.tokens()).filter(|(_, token)| token.is_word) {
            by_surface.entry(word.surface).or_default().push(Place { passage, token }.to_bytes());
        }
    }
    let writing = settings::writing_system(db)?;
    let mut by_key: BTreeMap<String, Vec<_>> = BTreeMap::new();
    for (surface, places) in by_surface {
        by_key.entry(writing.key(surface)).or_default().push((surface, places));
    }
    for (id, (word, written)) in by_key.into_iter().enumerate() {
        let counts = written.iter().map(|(surface, places)| (*surface, places.len()));
        let spelling =
            Some(commonest_spelling(&writing, counts)).filter(|spelling| *spelling != word);
        let mut places = Vec::from_iter(written.into_iter().flat_map(|(_, places)| places));
        places.sort();
        db.run(
            "INSERT INTO words VALUES (?, ?, ?, ?, 0, ?)",
            params![id, word, writing.search_key(&word), places.len(), spelling],
        )?;
        db.run("INSERT INTO postings VALUES (?, ?)", params![id, places.as_flattened()])?;
    }
    Ok(db.execute_batch(
        "UPDATE coverage SET explained = 0, words = (SELECT coalesce(sum(count), 0) FROM words)",
    )?)
}
