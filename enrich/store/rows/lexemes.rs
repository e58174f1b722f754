//! Reading one lexeme in brief, with its variants and its last change.

use rusqlite::Connection;
use serde::Serialize;

use super::names;
use super::names::Presence;
use crate::lexicon::{Sources, Status};
use crate::store::{Result, Sql, StoreError, named};

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct LexemeSummary {
    pub(in crate::store) id: i64,
    pub(in crate::store) lemma: String,
    pub(in crate::store) upos: String,
    pub(in crate::store) status: Status,
    #[serde(flatten)]
    pub(in crate::store) sources: ShownSources,
    occurrences: u64,
    cluster: Option<u32>,
    /// A counter that rises with every change, so that an edit can say which state it started from.
    pub(in crate::store) revision: i64,
}

/// Sources for a page, both as a list and as one string.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(in crate::store) struct ShownSources {
    source: String,
    sources: Sources,
    /// The same for a reader, without ids.
    pub(in crate::store) credit: String,
}

impl From<Sources> for ShownSources {
    fn from(sources: Sources) -> Self {
        Self { source: sources.to_string(), credit: sources.credit(), sources }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(in crate::store) struct Variant {
    pub(in crate::store) id: i64,
    lemma: String,
    status: Status,
    main_id: i64,
}

pub(in crate::store) fn summary(db: &Connection, id: i64) -> Result<LexemeSummary> {
    let sql = "SELECT lemma, upos, status, coalesce(s.source, json_array(origin)), occurrences, cluster, revision
               FROM lexemes JOIN lexeme_sources s USING (id) WHERE id = ? AND NOT removed";
    let found = db.first(sql, [id], |row| {
        Ok(LexemeSummary {
            id,
            lemma: row.get(0)?,
            upos: row.get(1)?,
            status: named(row, 2)?,
            sources: row.get::<_, Sources>(3)?.into(),
            occurrences: row.get(4)?,
            cluster: row.get(5)?,
            revision: row.get(6)?,
        })
    });
    match (found?, names::presence(db, id)?) {
        (Some(summary), _) => Ok(summary),
        (None, Presence::Present) => Err(StoreError::NotFound(format!("there is no lexeme {id}"))),
        (None, _) => {
            let how = last_change(db, id)?.map(|how| format!(": {how}")).unwrap_or_default();
            Err(StoreError::NotFound(format!("{} is gone{how}", names::of(db, id)?)))
        }
    }
}

pub(in crate::store) fn variants(db: &Connection, main: i64) -> Result<Vec<Variant>> {
    let sql = "SELECT v.id, v.lemma, f.status FROM lexemes m
               CROSS JOIN facts f INDEXED BY links ON field IN ('variant_of', 'headword', 'synonyms')
                   AND replace(value, '’', '''') = +m.name
               CROSS JOIN lexemes v ON v.id = lexeme
               WHERE m.id = ? AND +field = 'variant_of' AND v.upos = m.upos AND NOT f.removed AND NOT v.removed
               ORDER BY v.lemma";
    db.all(sql, [main], |row| {
        Ok(Variant { id: row.get(0)?, lemma: row.get(1)?, status: named(row, 2)?, main_id: main })
    })
}

/// Who last altered a lexeme, and how.
pub(in crate::store) fn last_change(db: &Connection, lexeme: i64) -> Result<Option<String>> {
    let sql = "SELECT annotator || ' ' || summary FROM events JOIN actions a ON a.id = action
               WHERE lexeme = ? AND change ->> 'of' NOT IN ('decision', 'non_word', 'vote')
               ORDER BY events.id DESC LIMIT 1";
    db.value(sql, [lexeme])
}
