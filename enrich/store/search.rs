//! Finding lexemes by lemma or form, forgiving case, accents and one slip.

use std::collections::BTreeSet;

use rusqlite::{Connection, params};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::entries::{self, Summary};
use super::{Page, Result, Sql, Store, Window, writing};
use crate::text::WritingSystem;

/// A shorter query finds too much by the start of a form, or by a near spelling.
const LOOSE_FROM: usize = 3;
/// A longer one has too many near spellings to try.
const NEAR_UP_TO: usize = 40;
/// The commonest letters of the lexicon, which are tried in near spellings.
const LETTERS: usize = 40;

/// In untagged text, homographs share their occurrences, and the fuller entry is the likelier meant.
const COMMONEST_FIRST: &str =
    "ORDER BY l.occurrences DESC, (SELECT count(*) FROM facts WHERE lexeme = l.id) DESC, l.id";

#[derive(Debug, Serialize)]
pub(crate) struct Found {
    #[serde(flatten)]
    lexeme: Summary,
    /// `lemma`, `form`, `lemma-prefix`, `form-prefix` or `near`.
    matched: &'static str,
}

impl Store {
    /// Best matches first. An empty query lists every lexeme.
    pub(crate) fn search(&self, query: &str, window: Window) -> Result<Page<Found>> {
        self.snapshot(|db| {
            let (shown, total) = match query.trim() {
                "" => everything(db, window)?,
                query => {
                    let all = matches(db, query)?;
                    (
                        all.iter().skip(window.offset).take(window.limit).copied().collect(),
                        all.len(),
                    )
                }
            };
            let found = |(id, matched)| Ok(Found { lexeme: entries::summary(db, id)?, matched });
            Ok(Page { items: shown.into_iter().map(found).collect::<Result<_>>()?, total })
        })
    }
}

type Match = (i64, &'static str);

fn everything(db: &Connection, window: Window) -> Result<(Vec<Match>, usize)> {
    let sql = if writing::stored(db)?.has_alphabet() {
        "SELECT id FROM lexemes WHERE sort_key IS NOT NULL ORDER BY sort_key, id LIMIT ? OFFSET ?"
    } else {
        "SELECT lexeme FROM search_keys WHERE is_form = 0 ORDER BY key, lexeme LIMIT ? OFFSET ?"
    };
    let shown =
        db.all(sql, [window.limit, window.offset], |row| Ok((row.get(0)?, "lemma-prefix")))?;
    let total =
        "SELECT coalesce(max(id), 0) - (SELECT count(*) FROM lexemes WHERE removed) FROM lexemes";
    Ok((shown, db.value(total, [])?.unwrap_or(0)))
}

fn matches(db: &Connection, query: &str) -> Result<Vec<Match>> {
    let writing = &writing::stored(db)?;
    let key = key_of(query, false, writing);
    let letters = key.chars().count();
    let end = format!("{key}{}", char::MAX);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut add = |ids: Vec<i64>, matched| {
        found.extend(ids.into_iter().filter(|&id| seen.insert(id)).map(|id| (id, matched)))
    };
    let id = |row: &rusqlite::Row<'_>| row.get(0);
    let exactly = |is_form: bool, key: &str| {
        db.all(
            &format!("SELECT l.id FROM search_keys JOIN lexemes l ON l.id = lexeme WHERE (is_form, key) = (?, ?) {COMMONEST_FIRST}"),
            params![is_form, key],
            id,
        )
    };
    let starting = |is_form: bool| {
        let order = "ORDER BY (SELECT sort_key FROM lexemes WHERE id = lexeme)";
        let order = if writing.has_alphabet() { order } else { "" };
        db.all(
            &format!(
                "SELECT lexeme FROM search_keys WHERE is_form = ? AND key > ? AND key < ? {order}"
            ),
            params![is_form, key, end],
            id,
        )
    };
    add(
        db.all(
            &format!("SELECT id FROM lexemes l WHERE name = ? AND NOT removed {COMMONEST_FIRST}"),
            [crate::text::nfc(query)],
            id,
        )?,
        "lemma",
    );
    add(exactly(false, &key)?, "lemma");
    add(exactly(true, &key_of(query, true, writing))?, "form");
    add(starting(false)?, "lemma-prefix");
    if letters >= LOOSE_FROM {
        add(starting(true)?, "form-prefix");
    }
    if (LOOSE_FROM..=NEAR_UP_TO).contains(&letters) {
        let alphabet: String =
            db.value("SELECT value FROM settings WHERE name = 'letters'", [])?.unwrap_or_default();
        let near = serde_json::to_string(&one_slip_from(&key, &alphabet))?;
        let sql = "SELECT lexeme FROM json_each(?2) CROSS JOIN search_keys k ON (is_form, k.key) = (?1, value)";
        for is_form in [false, true] {
            add(db.all(sql, params![is_form, near], id)?, "near");
        }
    }
    Ok(found)
}

/// With a letter dropped, added, replaced, or swapped with the next.
fn one_slip_from(key: &str, alphabet: &str) -> BTreeSet<String> {
    let letters: Vec<char> = key.chars().collect();
    let mut near = BTreeSet::new();
    for at in 0..=letters.len() {
        let (start, rest) = letters.split_at(at);
        let after = rest.get(1..).unwrap_or_default();
        near.insert(start.iter().chain(after).collect());
        if let [a, b, end @ ..] = rest {
            near.insert(start.iter().chain([b, a]).chain(end).collect());
        }
        for letter in alphabet.chars() {
            near.extend(
                [rest, after].map(|end| start.iter().chain([&letter]).chain(end).collect()),
            );
        }
    }
    near
}

fn key_of(word: &str, is_form: bool, writing: &WritingSystem) -> String {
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
pub(super) fn reindexing(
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

/// After one form has come or gone. Another form of the lexeme may have the same key.
pub(super) fn reindex_form(db: &Connection, lexeme: i64, form: &str, is_there: bool) -> Result<()> {
    let writing = &writing::stored(db)?;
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

/// A lexeme that is removed has none, and so is not listed.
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
pub(super) fn reindex_all(db: &Connection) -> Result<()> {
    let writing = &writing::stored(db)?;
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
pub(super) fn learn_letters(db: &Connection) -> Result<()> {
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
