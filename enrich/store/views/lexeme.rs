//! Reading lexemes, as the pages show them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::history;
use super::history::HistoryEntry;
use crate::corpus::ConcordanceLine;
use crate::language::syntax::in_plain_words;
use crate::lexicon::{Field, Kind, Sources, Status, gloss};
use crate::store::rows::layout::Layout;
use crate::store::rows::lexemes::{LexemeSummary, ShownSources, Variant};
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::{coverage, lexemes, names, propositions, settings, state};
use crate::store::{Result, Sql, Store, named};
use crate::text::WritingSystem;

/// The most propositions of each kind that a lexeme's page shows.
const SHOWN_PER_KIND: usize = 2000;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct LexemeDetails {
    #[serde(flatten)]
    summary: LexemeSummary,
    /// What its columns of glosses say.
    gloss: String,
    facts: Vec<ShownFact>,
    /// Its citation form and its listed forms, commonest first.
    counted_forms: Vec<ShownForm>,
    variants: Vec<Variant>,
    /// Forms that the corpus attests.
    counts: Vec<FormCount>,
    /// How often each form is in the corpus, whatever its tag. Unlike `counts`, these do not wait
    /// for the next run.
    spellings: BTreeMap<String, u64>,
    cells: Vec<Cell>,
    lines: Vec<ConcordanceLine>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct ShownFact {
    field: Field,
    value: String,
    /// The tags of a form, separated by spaces.
    tags: String,
    status: Status,
    #[serde(flatten)]
    sources: ShownSources,
    /// The lexeme that the value names.
    lexeme_id: Option<i64>,
    in_words: Option<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct FormCount {
    form: String,
    tagged: u64,
    untagged: u64,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct ShownForm {
    form: String,
    /// Whether it is a fact of the lexeme, which the citation form need not be.
    is_listed: bool,
    status: Status,
    credit: String,
    /// Its occurrences in the corpus, whatever their tag.
    lines: u64,
    /// Those that the last run gave to this lexeme, in tagged and in untagged text.
    tagged: u64,
    untagged: u64,
}

/// A lexeme's cell in one of the user's own columns.
#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(in crate::store) struct Cell {
    pub(in crate::store) place: usize,
    #[serde(default)]
    heading: String,
    pub(in crate::store) value: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct LexemePage {
    #[serde(flatten)]
    entry: LexemeDetails,
    /// Other variants of its main entries.
    siblings: Vec<Variant>,
    /// The most confident propositions of each kind about the lexeme.
    propositions: Vec<StoredItem>,
    /// The number of further propositions of each kind, which are not shown.
    propositions_left_out: BTreeMap<Kind, usize>,
    history: Vec<HistoryEntry>,
}

/// A proposition with all that it takes to judge it.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct PropositionDetails {
    #[serde(flatten)]
    item: StoredItem,
    entry: LexemeDetails,
    target_entry: Option<LexemeDetails>,
    /// The concordance lines of the target, if it is a form.
    target_lines: Vec<ConcordanceLine>,
    target_in_words: Option<String>,
}

impl Store {
    pub(crate) fn lexeme(&self, id: i64) -> Result<LexemePage> {
        self.snapshot(|db| {
            let entry = details(db, id)?;
            let mut siblings = Vec::new();
            for main in entry
                .facts
                .iter()
                .filter(|fact| fact.field == Field::VariantOf)
                .filter_map(|fact| fact.lexeme_id)
            {
                siblings.extend(
                    lexemes::variants(db, main)?.into_iter().filter(|other| other.id != id),
                );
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
                propositions.extend(StoredItem::select(db, &condition, params![id, kind.name()])?);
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

    pub(crate) fn case(&self, id: &str) -> Result<PropositionDetails> {
        self.snapshot(|db| {
            let item = propositions::by_id(db, id)?;
            Ok(PropositionDetails {
                entry: details(db, item.lexeme_id)?,
                target_entry: item.target_id.map(|id| details(db, id)).transpose()?,
                target_lines: if item.kind.targets_form() {
                    lines(db, 0, &settings::writing_system(db)?.spelling(&item.target))?
                } else {
                    Vec::new()
                },
                target_in_words: (item.kind == Kind::Valency).then(|| in_plain_words(&item.target)),
                item,
            })
        })
    }
}

pub(in crate::store) fn details(db: &Connection, id: i64) -> Result<LexemeDetails> {
    let summary = lexemes::summary(db, id)?;
    let sql = "SELECT field, value, f.status, coalesce(s.source, json_array(origin)), tags
               FROM facts f JOIN fact_sources s USING (id) JOIN lexemes l ON l.id = lexeme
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
        fact.lexeme_id = names::find(db, &fact.value, &summary.upos)?;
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
    let mut cells = Vec::new();
    for (place, heading) in Layout::read(db)?.own_columns() {
        cells.push(Cell { place, heading: heading.into(), value: state::cell(db, id, place)? });
    }
    let mut details = LexemeDetails {
        summary,
        gloss: gloss(cells.iter().map(|cell| (&*cell.heading, &*cell.value))),
        facts,
        counted_forms: Vec::new(),
        variants: lexemes::variants(db, id)?,
        counts,
        spellings,
        cells,
        lines: lines(db, id, "")?,
    };
    details.counted_forms = details.count_forms(&settings::writing_system(db)?);
    Ok(details)
}

impl LexemeDetails {
    fn count_forms(&self, writing: &WritingSystem) -> Vec<ShownForm> {
        let counts =
            BTreeMap::from_iter(self.counts.iter().map(|count| (writing.key(&count.form), count)));
        let counted = |form: &str, is_listed, status, sources: &ShownSources| {
            let key = writing.key(form);
            let (tagged, untagged) =
                counts.get(&key).map_or((0, 0), |count| (count.tagged, count.untagged));
            let lines = self.spellings.get(&key).copied().unwrap_or(tagged + untagged);
            ShownForm {
                form: form.to_owned(),
                is_listed,
                status,
                credit: sources.credit.clone(),
                lines,
                tagged,
                untagged,
            }
        };
        let listed = self.facts.iter().filter(|fact| fact.field == Field::Forms);
        let mut forms = Vec::from_iter(
            listed.map(|fact| counted(&fact.value, true, fact.status, &fact.sources)),
        );
        let citation = writing.citation_form(&self.summary.lemma);
        if forms.iter().all(|listed| writing.key(&listed.form) != writing.key(citation)) {
            forms.insert(0, counted(citation, false, self.summary.status, &self.summary.sources));
        }
        forms.sort_by_key(|form| Reverse(form.lines));
        forms
    }
}

fn lines(db: &Connection, lexeme: i64, form: &str) -> Result<Vec<ConcordanceLine>> {
    let stored: Option<String> = db.value(
        "SELECT lines FROM corpus_lines WHERE (lexeme, form) = (?, ?)",
        params![lexeme, form],
    )?;
    Ok(stored.map(|lines| serde_json::from_str(&lines)).transpose()?.unwrap_or_default())
}
