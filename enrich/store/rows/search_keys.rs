//! The keys by which lexemes are searched and sorted.

use std::collections::BTreeSet;

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use super::settings;
use crate::store::{Result, Sql};
use crate::text::WritingSystem;

/// How many of the lexicon's commonest letters are tried in near spellings.
const LETTERS: usize = 40;

pub(in crate::store) fn key_of(word: &str, is_form: bool, writing: &WritingSystem) -> String {
    writing.search_key(if is_form { word } else { writing.citation_form(word) })
}

fn keys(db: &Connection, lexeme: i64, writing: &WritingSystem) -> Result<BTreeSet<(bool, String)>> {
    let sql = "SELECT 0, lemma FROM lexemes WHERE id = ?1 AND NOT removed
               UNION ALL SELECT 1, value FROM lexemes l CROSS JOIN facts f ON lexeme = l.id AND field = 'forms'
               WHERE l.id = ?1 AND NOT l.removed AND NOT f.removed";
    let words: Vec<(bool, String)> = db.all(sql, [lexeme], |row| row.try_into())?;
    Ok(words
        .into_iter()
        .map(|(is_form, word)| (is_form, key_of(&word, is_form, writing)))
        .collect())
}

/// Makes a change to a lexeme, and keeps its search keys in step.
pub(in crate::store) fn reindexing(
    db: &Connection,
    lexeme: i64,
    writing: &WritingSystem,
    change: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let before = keys(db, lexeme, writing)?;
    change()?;
    let after = keys(db, lexeme, writing)?;
    for (is_form, key) in before.difference(&after) {
        db.run(
            "DELETE FROM search_keys WHERE (is_form, key, lexeme) = (?, ?, ?)",
            params![is_form, key, lexeme],
        )?;
    }
    for (is_form, key) in after.difference(&before) {
        db.run("INSERT INTO search_keys VALUES (?, ?, ?)", params![is_form, key, lexeme])?;
    }
    if writing.has_alphabet() { set_sort_key(db, lexeme, writing) } else { Ok(()) }
}

/// Updates the search keys after one form was added or removed. A key stays if another form of the
/// lexeme has it.
pub(in crate::store) fn reindex_form(
    db: &Connection,
    lexeme: i64,
    form: &str,
    is_there: bool,
) -> Result<()> {
    let writing = &settings::writing_system(db)?;
    let key = key_of(form, true, writing);
    if is_there {
        let sql = "INSERT OR IGNORE INTO search_keys SELECT 1, ?, id FROM lexemes WHERE id = ? AND NOT removed";
        db.run(sql, params![key, lexeme])?;
    } else if !keys(db, lexeme, writing)?.contains(&(true, key.clone())) {
        let sql = "DELETE FROM search_keys WHERE (is_form, key, lexeme) = (1, ?, ?)";
        db.run(sql, params![key, lexeme])?;
    }
    Ok(())
}

/// Updates a lexeme's sort key. A removed lexeme has none, and so is not listed.
fn set_sort_key(db: &Connection, lexeme: i64, writing: &WritingSystem) -> Result<()> {
    let lemma: Option<String> =
        db.value("SELECT lemma FROM lexemes WHERE id = ? AND NOT removed", [lexeme])?;
    let key = lemma.as_deref().map(|lemma| writing.sort_key(lemma));
    db.run(
        "UPDATE lexemes SET sort_key = ?1 WHERE id = ?2 AND sort_key IS NOT ?1",
        params![key, lexeme],
    )
    .map(drop)
}

/// Makes every key anew, by the stored writing system.
pub(in crate::store) fn reindex_all(db: &Connection) -> Result<()> {
    let writing = &settings::writing_system(db)?;
    db.execute_batch(
        "DELETE FROM search_keys; UPDATE lexemes SET sort_key = NULL WHERE sort_key IS NOT NULL",
    )?;
    for lexeme in db.all("SELECT id FROM lexemes", [], |row| row.get(0))? {
        for (is_form, key) in keys(db, lexeme, writing)? {
            db.run("INSERT INTO search_keys VALUES (?, ?, ?)", params![is_form, key, lexeme])?;
        }
        if writing.has_alphabet() {
            set_sort_key(db, lexeme, writing)?;
        }
    }
    learn_letters(db)
}

/// Notes the commonest letters of the lemmas.
pub(in crate::store) fn learn_letters(db: &Connection) -> Result<()> {
    let mut counts: FxHashMap<char, usize> = FxHashMap::default();
    for key in
        db.all("SELECT key FROM search_keys WHERE is_form = 0", [], |row| row.get::<_, String>(0))?
    {
        key.chars().for_each(|letter| *counts.entry(letter).or_default() += 1);
    }
    let mut letters: Vec<char> = counts.keys().copied().collect();
    letters.sort_unstable_by_key(|letter| (std::cmp::Reverse(counts[letter]), *letter));
    db.run(
        "REPLACE INTO settings VALUES ('letters', ?)",
        [letters.iter().take(LETTERS).collect::<String>()],
    )
    .map(drop)
}
