//! Which words of the corpus the lexicon explains.

use rusqlite::{Connection, params};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::settings;
use crate::store::{Result, Sql};

/// The number of running words in the corpus, and how many the lexicon explains. Both are 0 until a
/// corpus is loaded.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Coverage {
    words: u64,
    explained: u64,
}

pub(in crate::store) fn coverage(db: &Connection) -> Result<Coverage> {
    let read =
        |row: &rusqlite::Row<'_>| Ok(Coverage { words: row.get(0)?, explained: row.get(1)? });
    Ok(db.first("SELECT words, explained FROM coverage", [], read)?.unwrap_or_default())
}

/// The keys of the lemmas and forms of the lexemes that meet an SQL `condition` on `l`, leaving out
/// what is only proposed.
fn forms_where(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<String>> {
    let sql = format!(
        "SELECT 1, lemma FROM lexemes l WHERE {condition} AND status != 'proposed' AND NOT removed
         UNION ALL
         SELECT 0, value FROM lexemes l CROSS JOIN facts f ON lexeme = l.id AND field = 'forms'
         WHERE {condition} AND f.status != 'proposed' AND NOT f.removed AND NOT l.removed"
    );
    let writing = settings::writing_system(db)?;
    let keys = db.all(&sql, parameters, |row| {
        let (is_lemma, word): (bool, &str) = (row.get(0)?, row.get_ref(1)?.as_str()?);
        // A lemma matches with its final digits, as `CO2` does, and without, as `tor1` does.
        let citation = Some(writing.citation_form(word)).filter(|bare| is_lemma && *bare != word);
        Ok([Some(word), citation].map(|form| form.map(|form| writing.key(form))))
    })?;
    Ok(keys.into_iter().flatten().flatten().collect())
}

/// The distinct keys of one lexeme's lemma and forms, by which the corpus is searched.
pub(in crate::store) fn forms_of(db: &Connection, lexeme: i64) -> Result<Vec<String>> {
    let mut forms = forms_where(db, "l.id = ?1", [lexeme])?;
    forms.sort_unstable();
    forms.dedup();
    Ok(forms)
}

/// Updates whether a word is explained, after a form or a lemma was added, was removed or changed
/// its status.
pub(in crate::store) fn recheck(db: &Connection, form: &str) -> Result<()> {
    let writing = settings::writing_system(db)?;
    let word = writing.key(form);
    if db.value::<i64>("SELECT 1 FROM words WHERE word = ?", [&word])?.is_none() {
        return Ok(());
    }
    let sql = "SELECT lexeme FROM search_keys WHERE is_form IN (0, 1) AND key IN (?, ?)";
    let keys = [form, writing.citation_form(form)].map(|form| writing.search_key(form));
    let mut is_explained = false;
    for namesake in db.all(sql, keys, |row| row.get(0))? {
        is_explained = is_explained || has_form(db, namesake, form, &word)?;
    }
    db.run(
        "UPDATE words SET explained = ?1 WHERE word = ?2 AND explained != ?1",
        params![is_explained, word],
    )
    .map(drop)
}

/// Whether a lexeme has a form whose key is `key`, the key of `form`. The exact spelling is tried
/// first, since it usually matches and is quicker to find.
fn has_form(db: &Connection, lexeme: i64, form: &str, key: &String) -> Result<bool> {
    let sql = "SELECT 1 FROM facts WHERE (lexeme, field, value) = (?, 'forms', ?) AND status != 'proposed' AND NOT removed";
    Ok(db.value::<i64>(sql, params![lexeme, form])?.is_some()
        || forms_of(db, lexeme)?.contains(key))
}

/// Updates whether a lexeme's words are explained, after it was added, removed or renamed, or
/// changed its status.
pub(in crate::store) fn recheck_lexeme(db: &Connection, lexeme: i64) -> Result<()> {
    let sql = "SELECT lemma FROM lexemes WHERE id = ?";
    let lemma: String = db.value(sql, [lexeme])?.unwrap_or_default();
    recheck(db, settings::writing_system(db)?.citation_form(&lemma))?;
    recheck(db, &lemma)?;
    let sql = "SELECT value FROM facts WHERE (lexeme, field) = (?, 'forms') AND NOT removed";
    let forms: Vec<String> = db.all(sql, [lexeme], |row| row.get(0))?;
    forms.iter().try_for_each(|form| recheck(db, form))
}

pub(in crate::store) fn recheck_all(db: &Connection) -> Result<()> {
    let known = FxHashSet::from_iter(forms_where(db, "true", [])?);
    let changed = db.all("SELECT id, word, explained FROM words", [], |row| {
        let is_explained = known.contains(row.get_ref(1)?.as_str()?);
        Ok((is_explained != row.get::<_, bool>(2)?).then_some(row.get::<_, i64>(0)?))
    })?;
    for id in changed.into_iter().flatten() {
        db.run("UPDATE words SET explained = NOT explained WHERE id = ?", [id])?;
    }
    Ok(())
}
