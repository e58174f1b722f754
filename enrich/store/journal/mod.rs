//! Changes of the lexicon: applied only to the state they expect, recorded, and reversible.

mod change;
mod event;
pub(super) mod first_answers;
mod footprint;
pub(super) mod former_names;
pub(super) mod timeline;

use std::collections::BTreeSet;

use rusqlite::{Connection, Transaction, TransactionBehavior, params};
use serde::Deserialize;

pub(super) use self::change::{Aspect, Change};
pub(super) use self::event::{Event, NO_LEXEME};
pub(super) use self::footprint::Footprint;
use super::rows::layout::Layout;
use super::rows::rivals::Question;
use super::rows::{
    baseline, contents, coverage, deal, links, names, questions, search_keys, settings, state,
    votes,
};
use super::typed::check_name;
use super::{Result, Sql, Store, StoreError};
use crate::lexicon::{Field, Provenance, Sources, Status};

/// Whose will an action carries out.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Agent {
    Person,
    /// The dictionary, when it is read again.
    Dictionary,
    /// Another lexicon, which only adds.
    Addition,
}

impl Agent {
    fn name(self) -> &'static str {
        match self {
            Self::Person => "person",
            Self::Dictionary => "dictionary",
            Self::Addition => "addition",
        }
    }
}

/// What one person did at one time. It happens whole on [`Action::commit`], or not at all.
pub(super) struct Action<'a> {
    pub(super) db: Transaction<'a>,
    pub(super) id: i64,
    pub(super) annotator: &'a str,
    /// The people whom the action's facts name as their source, if not the annotator alone.
    pub(super) credited: Option<String>,
    pub(super) agent: Agent,
    /// The earlier action that it takes back.
    pub(super) undoes: Option<i64>,
    /// The checksum of the table of verdicts that it loads.
    pub(super) checksum: Option<&'a str>,
    /// The name of the edited table that it loads.
    pub(super) table_name: Option<&'a str>,
    pub(super) changed: bool,
    /// The lexemes that have taken or given up a name.
    renamed: BTreeSet<i64>,
    /// The questions whose cards are to be brought up to date when the action is recorded.
    touched: BTreeSet<Question>,
}

impl Store {
    pub(super) fn begin<'a>(&'a mut self, annotator: &'a str) -> Result<Action<'a>> {
        check_name(annotator)?;
        let db = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        // The action's own row is written last, once its summary is known, so the foreign keys of
        // its decisions are checked at the commit.
        db.pragma_update(None, "defer_foreign_keys", true)?;
        let id = db.value("SELECT coalesce(max(id), 0) + 1 FROM actions", [])?.unwrap_or(1);
        Ok(Action {
            db,
            id,
            annotator,
            credited: None,
            agent: Agent::Person,
            undoes: None,
            checksum: None,
            table_name: None,
            changed: false,
            renamed: BTreeSet::new(),
            touched: BTreeSet::new(),
        })
    }
}

impl Action<'_> {
    /// The provenance of a fact that this person gives or confirms.
    pub(super) fn provenance(&self, proposition: Option<&str>) -> Provenance {
        let name = self.credited.as_deref().unwrap_or(self.annotator);
        Provenance { status: Status::Validated, sources: Sources::review(name, proposition) }
    }

    /// Applies and records a change that no proposition led to.
    pub(super) fn change(&mut self, lexeme: i64, change: Change) -> Result<()> {
        self.apply(&Event { lexeme, proposition: None, change })
    }

    pub(super) fn set_cell(
        &mut self,
        lexeme: i64,
        place: usize,
        heading: &str,
        after: String,
    ) -> Result<()> {
        let before = state::cell(&self.db, lexeme, place)?;
        self.change(lexeme, Change::Cell { place, heading: heading.to_owned(), before, after })
    }

    pub(super) fn set_layout(&mut self, after: Layout) -> Result<()> {
        self.change(NO_LEXEME, Change::Layout { before: Layout::read(&self.db)?, after })
    }

    /// Applies an event and records it in the history. Does nothing if the state is already as the
    /// change would leave it. Refuses a person's link that would close a circle of variants.
    pub(super) fn apply(&mut self, event: &Event) -> Result<()> {
        let holds = |fact: &Option<Provenance>| {
            fact.as_ref().is_some_and(|fact| fact.status != Status::Proposed)
        };
        if let Change::Fact { field: Field::VariantOf, value, before, after } = &event.change
            && (self.agent, self.undoes) == (Agent::Person, None)
            && !holds(before)
            && holds(after)
            && let Some(circle) = links::circle_closed_by(&self.db, event.lexeme, value)?
        {
            return Err(StoreError::Invalid(format!(
                "the link would close a circle of variants ({circle}); remove one of the others first"
            )));
        }
        self.apply_unchecked(event)
    }

    /// Like [`apply`](Self::apply), for a link that only moves, and may be part of a circle that the
    /// dictionary has.
    pub(super) fn apply_unchecked(&mut self, event: &Event) -> Result<()> {
        if !self.set_state(event)? {
            return Ok(());
        }
        let Event { lexeme, proposition, change } = event;
        let mut revision = None::<i64>;
        if change.alters_the_lexeme() {
            let sql = "UPDATE lexemes SET revision = revision + 1 WHERE id = ? RETURNING revision";
            revision = self.db.value(sql, [lexeme])?;
        }
        if matches!(change, Change::Name { .. } | Change::Fate { .. } | Change::Existence { .. }) {
            self.renamed.insert(*lexeme);
        }
        let sql = "INSERT INTO events (action, lexeme, proposition, change, revision, kind, target, target_lexeme)
                   SELECT ?1, nullif(?2, ?3), ?4, ?5, ?6, kind, target, target_lexeme
                   FROM (SELECT 1) LEFT JOIN propositions ON id = ?4 AND ?7";
        let is_review = matches!(change, Change::Decision { .. } | Change::Vote { .. });
        if let Change::Fact { field, value, .. } = change {
            self.touched.extend(Question::of_fact(*lexeme, *field, value));
        } else if is_review && let Some(id) = proposition {
            self.touched.extend(Question::of_proposition(&self.db, id)?);
        }
        let change = serde_json::to_string(change)?;
        self.db.run(
            sql,
            params![self.id, lexeme, NO_LEXEME, proposition, change, revision, is_review],
        )?;
        self.changed = true;
        Ok(())
    }

    /// Makes the change, and updates the tables that derive from it. Returns whether there was
    /// anything to change.
    fn set_state(&self, Event { lexeme, proposition, change }: &Event) -> Result<bool> {
        let (db, lexeme): (&Connection, _) = (&self.db, *lexeme);
        let proposition = proposition.as_deref().unwrap_or_default();
        match change {
            Change::Decision { before, after } => {
                if !is_due(&state::decision(db, proposition)?, before, after, "the decision")? {
                    return Ok(false);
                }
                state::set_decision(db, proposition, after.as_ref())?;
            }
            Change::Fact { field, value, before, after } => {
                let now = state::fact(db, lexeme, *field, value)?;
                if !is_due(&now, before, after, &format!("`{value}` in {}", field.name()))? {
                    return Ok(false);
                }
                match after {
                    Some(after) => state::set_fact(db, self.id, lexeme, *field, value, after)?,
                    None => state::remove_fact(db, self.undoes, lexeme, *field, value)?,
                }
                if *field == Field::Forms && change.alters_the_lexeme() {
                    search_keys::reindex_form(db, lexeme, value, after.is_some())?;
                    coverage::recheck(db, value)?;
                }
            }
            Change::Tags { form, before, after } => {
                let what = format!("the tagging of `{form}`");
                if !is_due(&state::tags(db, lexeme, form)?, before, after, &what)? {
                    return Ok(false);
                }
                state::set_tags(db, lexeme, form, after)?;
            }
            Change::Cell { place, heading, before, after } => {
                if !is_due(&state::cell(db, lexeme, *place)?, before, after, heading)? {
                    return Ok(false);
                }
                state::set_cell(db, lexeme, *place, after)?;
            }
            Change::Standing { before, after } => {
                if !is_due(&state::standing(db, lexeme)?, before, after, "the lexeme's status")? {
                    return Ok(false);
                }
                state::set_standing(db, lexeme, after)?;
                if change.alters_the_lexeme() {
                    coverage::recheck_lexeme(db, lexeme)?;
                }
            }
            Change::Existence { after, .. } => {
                self.set_identity(lexeme, || names::set_existence(db, lexeme, *after))?;
            }
            Change::Name { before, after } => {
                if !is_due(&names::of(db, lexeme)?, before, after, "the lexeme's name")? {
                    return Ok(false);
                }
                self.set_identity(lexeme, || names::set(db, lexeme, after))?;
                coverage::recheck(db, settings::writing_system(db)?.citation_form(&before.lemma))?;
                coverage::recheck(db, &before.lemma)?;
            }
            Change::Fate { before, after } => {
                if !is_due(&names::presence(db, lexeme)?, before, after, "the lexeme")? {
                    return Ok(false);
                }
                let former_survivor = names::survivor(db, lexeme)?;
                self.set_identity(lexeme, || names::set_presence(db, self.id, lexeme, *after))?;
                // When a fusion is undone, the propositions that it moved are found under the
                // lexeme that survived it.
                if let Some(other) = former_survivor.filter(|&other| other != lexeme) {
                    questions::follow(db, other)?;
                }
            }
            Change::OwnTag { before, after } => {
                if !is_due(&names::of(db, lexeme)?.tag, before, after, "the part of speech")? {
                    return Ok(false);
                }
                let sql = "UPDATE lexemes SET residue = json_set(coalesce(residue, '{}'), '$.tag', ?) WHERE id = ?";
                db.run(sql, params![after, lexeme])?;
            }
            Change::NonWord { form, after: true, .. } => {
                return Ok(db.run("INSERT OR IGNORE INTO non_words VALUES (?)", [form])? > 0);
            }
            Change::NonWord { form, .. } => {
                return Ok(db.run("DELETE FROM non_words WHERE form = ?", [form])? > 0);
            }
            Change::Vote { annotator, after, .. } => {
                votes::set(db, proposition, annotator, self.id, after.as_ref())?;
            }
            Change::Order { field, after, .. } => state::set_order(db, lexeme, *field, after)?,
            Change::Surroundings { before, after } => {
                if !is_due(&state::surroundings(db, lexeme)?, before, after, "its comment")? {
                    return Ok(false);
                }
                state::set_surroundings(db, lexeme, after)?;
            }
            Change::Layout { before, after } => {
                if !is_due(&Layout::read(db)?, before, after, "the list of columns")? {
                    return Ok(false);
                }
                after.write(db)?;
            }
            Change::Document { name, after, .. } => {
                let bytes = after.as_ref().map(|after| contents::read(db, after)).transpose()?;
                contents::set_document(db, name, bytes.as_deref())?;
            }
            Change::Baseline { before, after } => {
                if !is_due(&baseline::current(db)?, before, after, "the dictionary")? {
                    return Ok(false);
                }
                baseline::set_current(db, after.as_deref())?;
            }
        }
        Ok(true)
    }

    /// Changes what a lexeme is called, or whether it is there.
    fn set_identity(&self, lexeme: i64, change: impl FnOnce() -> Result<()>) -> Result<()> {
        search_keys::reindexing(&self.db, lexeme, &settings::writing_system(&self.db)?, change)?;
        coverage::recheck_lexeme(&self.db, lexeme)?;
        questions::follow(&self.db, lexeme)
    }

    /// Does `work` in a savepoint, which is rolled back if it fails or if `keeps` is false. The
    /// outer error is a failure of the database, and the inner one is a refusal of the work.
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T>,
        keeps: bool,
    ) -> Result<Result<T>> {
        let (had_changed, had_renamed) = (self.changed, self.renamed.clone());
        self.db.execute_batch("SAVEPOINT attempt")?;
        let outcome = match work(self) {
            Err(error) if !error.is_refusal() => return Err(error),
            outcome => outcome,
        };
        if outcome.is_err() || !keeps {
            self.db.execute_batch("ROLLBACK TO attempt")?;
            (self.changed, self.renamed) = (had_changed, had_renamed);
        }
        self.db.execute_batch("RELEASE attempt")?;
        Ok(outcome)
    }

    /// Commits the action and returns its id. An action that changed nothing is not recorded, and
    /// has none.
    pub(super) fn commit(self, summary: &str) -> Result<Option<i64>> {
        if self.changed { self.commit_even_if_empty(summary).map(Some) } else { Ok(None) }
    }

    pub(super) fn commit_even_if_empty(mut self, summary: &str) -> Result<i64> {
        let id = self.record(summary)?;
        self.db.commit()?;
        Ok(id)
    }

    /// Writes the action into the history, and returns its id. What follows in the transaction is
    /// the next action.
    pub(super) fn record(&mut self, summary: &str) -> Result<i64> {
        let Self { db, id, annotator, agent, undoes, checksum, table_name, .. } = &*self;
        let sql =
            "INSERT INTO actions (id, annotator, summary, agent, undoes, checksum, table_name)
                   VALUES (?, ?, ?, ?, ?, ?, ?)";
        db.run(sql, params![id, annotator, summary, agent.name(), undoes, checksum, table_name])?;
        for lexeme in std::mem::take(&mut self.renamed) {
            former_names::rebuild(&self.db, lexeme)?;
        }
        for question in std::mem::take(&mut self.touched) {
            deal::refresh(&self.db, question)?;
        }
        self.changed = false;
        self.id += 1;
        Ok(self.id - 1)
    }
}

fn is_due<T: PartialEq>(now: &T, before: &T, after: &T, what: &str) -> Result<bool> {
    if now == after || now == before {
        return Ok(now != after);
    }
    Err(StoreError::Conflict(format!("{what} has been changed since; undo that change first")))
}
