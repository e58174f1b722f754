//! Loading a run's corpus, with the places at which each word occurs.

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use crate::corpus::Passage;
use crate::store::concordance::Place;
use crate::store::{Result, Sql};
use crate::text::forgiving;

/// Its words are all unexplained, until they are checked against the lexicon.
pub(super) fn replace(db: &Connection, passages: &[Passage]) -> Result<()> {
    db.execute_batch(
        "DELETE FROM texts; DELETE FROM passages; DELETE FROM words; DELETE FROM postings",
    )?;
    let mut postings: FxHashMap<String, Vec<u8>> = FxHashMap::default();
    let mut number = 0;
    for text in passages.chunk_by(|_, next| next.begins.is_none()) {
        let name = text[0].begins.as_deref().unwrap_or_default();
        db.run("INSERT INTO texts VALUES (?, ?, ?)", params![number, name, text.len()])?;
        for passage in text {
            db.run(
                "INSERT INTO passages VALUES (?, ?)",
                params![number, serde_json::to_string(passage)?],
            )?;
            for (token, word) in (0..)
                .zip(passage.tokens())
                .filter_map(|(place, token)| Some((place, token.word()?)))
            {
                postings
                    .entry(word)
                    .or_default()
                    .extend(Place { passage: number, token }.to_bytes());
            }
            number += 1;
        }
    }
    let mut postings = Vec::from_iter(postings);
    postings.sort_unstable();
    for (id, (word, places)) in postings.iter().enumerate() {
        let count = places.len() / Place::BYTES;
        db.run(
            "INSERT INTO words VALUES (?, ?, ?, ?, 0)",
            params![id, word, forgiving(word), count],
        )?;
        db.run("INSERT INTO postings VALUES (?, ?)", params![id, places])?;
    }
    Ok(db.execute_batch(
        "UPDATE coverage SET explained = 0, words = (SELECT coalesce(sum(count), 0) FROM words)",
    )?)
}
