//! Finding lexemes by lemma or form, forgiving case, accents and one slip.

use std::collections::BTreeSet;

use rusqlite::{Connection, params};
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::store::rows::lexemes::LexemeSummary;
use crate::store::rows::{lexemes, search_keys, settings};
use crate::store::{Page, Result, Sql, Store, Window};

/// The fewest letters for which a query also matches prefixes of forms and near spellings. A
/// shorter one would find too much.
const LOOSE_FROM: usize = 3;
/// The most letters for which near spellings are tried. A longer query has too many.
const NEAR_UP_TO: usize = 40;
/// The order of exact matches. In untagged text homographs share their occurrences, so a tie goes
/// to the entry with more facts.
const COMMONEST_FIRST: &str =
    "ORDER BY l.occurrences DESC, (SELECT count(*) FROM facts WHERE lexeme = l.id) DESC, l.id";

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct SearchHit {
    #[serde(flatten)]
    lexeme: LexemeSummary,
    /// How the query matched: `lemma`, `form`, `lemma-prefix`, `form-prefix` or `near`.
    matched: &'static str,
}

impl Store {
    /// The lexemes that match a query, best first. An empty query lists every lexeme.
    pub(crate) fn search(&self, query: &str, window: Window) -> Result<Page<SearchHit>> {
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
            let found =
                |(id, matched)| Ok(SearchHit { lexeme: lexemes::summary(db, id)?, matched });
            Ok(Page { items: shown.into_iter().map(found).collect::<Result<_>>()?, total })
        })
    }
}

type FoundLexeme = (i64, &'static str);

fn everything(db: &Connection, window: Window) -> Result<(Vec<FoundLexeme>, usize)> {
    let sql = if settings::writing_system(db)?.has_alphabet() {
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

fn matches(db: &Connection, query: &str) -> Result<Vec<FoundLexeme>> {
    let writing = &settings::writing_system(db)?;
    let key = search_keys::key_of(query, false, writing);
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
            [crate::files::nfc(query)],
            id,
        )?,
        "lemma",
    );
    add(exactly(false, &key)?, "lemma");
    add(exactly(true, &search_keys::key_of(query, true, writing))?, "form");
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

/// The spellings one edit away from `key`: with a letter dropped, added, replaced, or swapped with
/// the next.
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
