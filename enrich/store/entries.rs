//! Reading lexemes, as the pages show them.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::history::{self, HistoryEntry};
use super::journal::Fate;
use super::mend::names;
use super::queue::{self, Item};
use super::{Result, Sql, Store, StoreError, coverage, export, journal, named, writing};
use crate::corpus::Line;
use crate::formats::lexicon::lexicon_table;
use crate::lexicon::{Field, Kind, Sources, Status};
use crate::syntax::in_plain_words;
use crate::text::straight_apostrophes;

/// Propositions on a lexeme's page.
const SHOWN_PER_KIND: usize = 2000;

#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    pub(super) id: i64,
    pub(super) lemma: String,
    pub(super) upos: String,
    pub(super) status: Status,
    #[serde(flatten)]
    sources: ShownSources,
    occurrences: u64,
    cluster: Option<u32>,
    /// Rises with every change, so that an edit can say which state it started from.
    pub(super) revision: i64,
}

/// The list, and the same in one text.
#[derive(Debug, Serialize)]
struct ShownSources {
    source: String,
    sources: Sources,
}

impl From<Sources> for ShownSources {
    fn from(sources: Sources) -> Self {
        Self { source: sources.to_string(), sources }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Entry {
    #[serde(flatten)]
    summary: Summary,
    facts: Vec<ShownFact>,
    variants: Vec<Variant>,
    /// Forms that the corpus attests.
    counts: Vec<FormCount>,
    /// How often each form is in the corpus, whatever its tag. These follow a review at once.
    spellings: BTreeMap<String, u64>,
    cells: Vec<Cell>,
    lines: Vec<Line>,
}

#[derive(Debug, Serialize)]
struct ShownFact {
    field: Field,
    value: String,
    /// Those of a form, separated by spaces.
    tags: String,
    status: Status,
    #[serde(flatten)]
    sources: ShownSources,
    /// The lexeme that the value names.
    lexeme_id: Option<i64>,
    in_words: Option<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Variant {
    id: i64,
    lemma: String,
    status: Status,
    main_id: i64,
}

#[derive(Debug, Serialize)]
struct FormCount {
    form: String,
    tagged: u64,
    untagged: u64,
}

/// One of the user's own columns.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Cell {
    pub(super) place: usize,
    #[serde(default)]
    heading: String,
    pub(super) value: String,
}

#[derive(Debug, Serialize)]
pub(crate) struct LexemePage {
    #[serde(flatten)]
    entry: Entry,
    /// Other variants of its main entries.
    siblings: Vec<Variant>,
    /// The most confident of each kind.
    propositions: Vec<Item>,
    /// By kind, how many more there are.
    propositions_left_out: BTreeMap<Kind, usize>,
    history: Vec<HistoryEntry>,
}

/// A proposition with all that it takes to judge it.
#[derive(Debug, Serialize)]
pub(crate) struct Case {
    #[serde(flatten)]
    item: Item,
    entry: Entry,
    target_entry: Option<Entry>,
    /// Of the target, if it is a form.
    target_lines: Vec<Line>,
    target_in_words: Option<String>,
}

impl Store {
    pub(crate) fn lexeme(&self, id: i64) -> Result<LexemePage> {
        self.snapshot(|db| {
            let entry = entry(db, id)?;
            let mut siblings = Vec::new();
            for main in entry
                .facts
                .iter()
                .filter(|fact| fact.field == Field::VariantOf)
                .filter_map(|fact| fact.lexeme_id)
            {
                siblings.extend(variants(db, main)?.into_iter().filter(|other| other.id != id));
            }
            let (mut propositions, mut propositions_left_out) = (Vec::new(), BTreeMap::new());
            let about_it = "(lexeme = ?1 OR target_lexeme = ?1)";
            let sql =
                format!("SELECT kind, count(*) FROM propositions WHERE {about_it} GROUP BY +kind");
            for (kind, count) in
                db.all(&sql, [id], |row| Ok((named::<Kind>(row, 0)?, row.get::<_, usize>(1)?)))?
            {
                let condition = format!(
                    "{about_it} AND +kind = ?2 ORDER BY confidence DESC LIMIT {SHOWN_PER_KIND}"
                );
                propositions.extend(Item::select(db, &condition, params![id, kind.name()])?);
                if count > SHOWN_PER_KIND {
                    propositions_left_out.insert(kind, count - SHOWN_PER_KIND);
                }
            }
            propositions.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
            Ok(LexemePage {
                entry,
                siblings,
                propositions,
                propositions_left_out,
                history: history::of_lexeme(db, id)?,
            })
        })
    }

    pub(crate) fn case(&self, id: &str) -> Result<Case> {
        self.snapshot(|db| {
            let item = queue::by_id(db, id)?;
            Ok(Case {
                entry: entry(db, item.lexeme_id)?,
                target_entry: item.target_id.map(|id| entry(db, id)).transpose()?,
                target_lines: if item.kind.targets_form() {
                    lines(db, 0, &writing::stored(db)?.spelling(&item.target))?
                } else {
                    Vec::new()
                },
                target_in_words: (item.kind == Kind::Valency).then(|| in_plain_words(&item.target)),
                item,
            })
        })
    }
}

pub(super) fn find(db: &Connection, lemma: &str, upos: &str) -> Result<Option<i64>> {
    db.value(
        "SELECT id FROM lexemes WHERE (name, upos) = (?, ?) AND NOT removed",
        [&straight_apostrophes(lemma), upos],
    )
}

/// The lexeme that has a name, or else the last that had it, which may be removed or fused.
pub(super) fn find_by_any_name(db: &Connection, lemma: &str, upos: &str) -> Result<Option<i64>> {
    let sql = "SELECT lexeme FROM former_names WHERE (name, upos) = (?, ?) ORDER BY action DESC";
    match find(db, lemma, upos)? {
        None => db.value(sql, [&straight_apostrophes(lemma), upos]),
        found => Ok(found),
    }
}

pub(super) fn summary(db: &Connection, id: i64) -> Result<Summary> {
    let sql = "SELECT lemma, upos, status, coalesce(source, json_array(origin)), occurrences, cluster, revision
               FROM lexemes WHERE id = ? AND NOT removed";
    let found = db.first(sql, [id], |row| {
        Ok(Summary {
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
    match (found?, names::fate(db, id)?) {
        (Some(summary), _) => Ok(summary),
        (None, Fate::Present) => Err(StoreError::NotFound(format!("there is no lexeme {id}"))),
        (None, _) => {
            let how = history::last_change(db, id)?.unwrap_or_default();
            Err(StoreError::NotFound(format!("{} is gone: {how}", names::of(db, id)?)))
        }
    }
}

pub(super) fn entry(db: &Connection, id: i64) -> Result<Entry> {
    let summary = summary(db, id)?;
    let sql = "SELECT field, value, f.status, coalesce(f.source, json_array(origin)), tags
               FROM facts f JOIN lexemes l ON l.id = lexeme
               WHERE lexeme = ? AND NOT f.removed ORDER BY f.id";
    let mut facts = db.all(sql, [id], |row| {
        let (field, value): (Field, String) = (named(row, 0)?, row.get(1)?);
        let in_words = (field == Field::Valency).then(|| in_plain_words(&value));
        Ok(ShownFact {
            field,
            value,
            tags: row.get(4)?,
            status: named(row, 2)?,
            sources: row.get::<_, Sources>(3)?.into(),
            lexeme_id: None,
            in_words,
        })
    })?;
    for fact in facts.iter_mut().filter(|fact| fact.field.names_a_lexeme()) {
        fact.lexeme_id = find(db, &fact.value, &summary.upos)?;
    }
    let sql = "SELECT form, tagged, untagged FROM form_counts WHERE lexeme = ? ORDER BY tagged DESC, untagged DESC";
    let counts = db.all(sql, [id], |row| {
        Ok(FormCount { form: row.get(0)?, tagged: row.get(1)?, untagged: row.get(2)? })
    })?;
    let mut spellings = BTreeMap::new();
    for form in coverage::forms_of(db, id)? {
        let count = db.value("SELECT count FROM words WHERE word = ?", [&form])?;
        spellings.extend(count.map(|count| (form, count)));
    }
    let own_columns = export::frame(db)?
        .columns
        .into_iter()
        .enumerate()
        .filter(|(_, heading)| !lexicon_table::is_ours(heading));
    let cell = |(place, heading)| Ok(Cell { place, heading, value: journal::cell(db, id, place)? });
    let cells = own_columns.map(cell).collect::<Result<_>>()?;
    Ok(Entry {
        summary,
        facts,
        variants: variants(db, id)?,
        counts,
        spellings,
        cells,
        lines: lines(db, id, "")?,
    })
}

pub(super) fn variants(db: &Connection, main: i64) -> Result<Vec<Variant>> {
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

fn lines(db: &Connection, lexeme: i64, form: &str) -> Result<Vec<Line>> {
    let stored: Option<String> = db.value(
        "SELECT lines FROM corpus_lines WHERE (lexeme, form) = (?, ?)",
        params![lexeme, form],
    )?;
    Ok(stored.map(|lines| serde_json::from_str(&lines)).transpose()?.unwrap_or_default())
}
