//! Replacing what a command proposed before by what it proposes now.
//!
//! Two commands may make the same proposition. It belongs to the first, and what the other says is
//! kept in `seconded`, so that it stays pending for as long as either makes it.

use rusqlite::{Connection, params};
use rustc_hash::FxHashSet;

use super::pairs::SynonymPairs;
use super::placed::Placed;
use super::settled::Settled;
use super::{Loaded, RunContent};
use crate::lexicon::{Kind, LexemeId, Proposer, Proposition, Reason};
use crate::store::journal::{Event, timeline};
use crate::store::rows::questions::Subject;
use crate::store::rows::{names, questions};
use crate::store::{Result, Sql, named};

/// The columns that the tables `propositions` and `seconded` share.
const COLUMNS: &str = "id, command, kind, lexeme, target, target_lexeme, confidence, source, evidence, reasons, \
                       occurrences, priority, change, load";

/// The SQL condition that a proposition has no vote. One that the first of two annotators has
/// answered must stay as they saw it.
const UNANSWERED: &str = "id NOT IN (SELECT proposition FROM votes)";

/// Replaces the command's earlier propositions by those of `run`. `placed` says what each of the
/// run's lexemes is in the database, and `load` is the id of this action.
pub(super) fn replace(
    db: &Connection,
    run: &RunContent,
    placed: &[Placed],
    load: i64,
) -> Result<Loaded> {
    let is_first = db.value::<i64>("SELECT number FROM propositions LIMIT 1", [])?.is_none();
    let settled = Settled::read(db)?;
    // Into an empty table it is far quicker to insert first and to index afterwards.
    let indexes = if is_first { drop_indexes(db)? } else { Vec::new() };
    let mut loaded = store(db, run, placed, &settled, load)?;
    indexes.iter().try_for_each(|creation| db.execute_batch(creation))?;
    if !is_first {
        loaded.withdrawn = withdraw(db, run, placed, load)?;
    }
    questions::tally(db)?;
    Ok(loaded)
}

/// Drops the indexes of the propositions, and gives the statements that make them again.
fn drop_indexes(db: &Connection) -> Result<Vec<String>> {
    let sql = "SELECT name, sql FROM sqlite_schema WHERE (type, tbl_name) = ('index', 'propositions') AND sql IS NOT NULL";
    let indexes: Vec<(String, String)> = db.all(sql, [], |row| row.try_into())?;
    let drop = |(name, creation): (String, String)| {
        Ok(db
            .execute_batch(&format!("DROP INDEX \"{}\"", name.replace('"', "\"\"")))
            .map(|()| creation)?)
    };
    indexes.into_iter().map(drop).collect()
}

fn store(
    db: &Connection,
    run: &RunContent,
    placed: &[Placed],
    settled: &Settled,
    load: i64,
) -> Result<Loaded> {
    const VALUES: &str = "?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14";
    let insert = format!(
        "INSERT INTO propositions ({COLUMNS}, upos) VALUES ({VALUES}, ?15) ON CONFLICT DO NOTHING"
    );
    // Setting the id, even to itself, would rewrite its index.
    let (other_columns, other_values) =
        (COLUMNS.trim_start_matches("id, "), VALUES.trim_start_matches("?1, "));
    let refresh = format!(
        "UPDATE propositions SET ({other_columns}) = ({other_values}) WHERE id = ?1 AND {UNANSWERED}"
    );
    let second = format!("REPLACE INTO seconded ({COLUMNS}) VALUES ({VALUES})");
    let (command, mut loaded) = (run.proposer.name(), Loaded::default());
    let mut pairs = SynonymPairs::read(db)?;
    for (lexeme, proposition) in &run.propositions {
        let Proposition { kind, confidence, source, reasons, .. } = proposition;
        let Some(subject) = subject(db, run, placed, *lexeme, proposition)? else { continue };
        if settled.rules_out(proposition, &subject) {
            loaded.decided += 1;
            continue;
        }
        if *kind == Kind::PseudoSynonym && !pairs.admit(&subject) {
            continue;
        }
        let Subject { id, lexeme, upos, target, target_lexeme, first } = subject;
        let change = Reason::only_change(reasons);
        let row = params![
            id,
            command,
            kind.name(),
            lexeme,
            target,
            target_lexeme,
            confidence,
            source,
            "",
            serde_json::to_string(reasons)?,
            proposition.occurrences,
            proposition.priority,
            change,
            load,
            upos
        ];
        if db.run(&insert, row)? > 0 {
            if first != [None, None] {
                let sql = "UPDATE propositions SET first_lexeme = ?, first_target = ? WHERE id = ?";
                db.run(sql, params![first[0], first[1], id])?;
            }
            loaded.added += 1;
            loaded.pending += 1;
            continue;
        }
        let sql = "SELECT status = 'pending', command = ?, load = ? FROM propositions WHERE id = ?";
        let stored = db.first(sql, params![command, load, id], |row| row.try_into())?;
        let (is_pending, is_this_command_s, is_repeated): (bool, bool, bool) =
            stored.unwrap_or_default();
        // A fusion has given two of the run's propositions the same id, and the first is stored
        // already.
        if is_repeated {
            continue;
        }
        let without_upos = &row[..row.len() - 1];
        if !is_this_command_s {
            db.run(&second, without_upos)?;
        } else if is_pending {
            db.run(&refresh, without_upos)?;
        }
        if is_pending {
            loaded.pending += 1;
        } else {
            loaded.decided += 1;
        }
    }
    pairs.finish(db, load, &mut loaded)?;
    Ok(loaded)
}

/// What a proposition is about in the database, if that still has such a question.
fn subject(
    db: &Connection,
    run: &RunContent,
    placed: &[Placed],
    lexeme: LexemeId,
    proposition: &Proposition,
) -> Result<Option<Subject>> {
    let Proposition { kind, upos, target, .. } = proposition;
    let other = run.lexicon.find(target, upos).filter(|_| kind.targets_lexeme());
    let (lexeme, other) = (placed[lexeme], other.map(|other| placed[other]));
    let (Some(id), false) = (lexeme.id(), other == Some(Placed::Gone)) else { return Ok(None) };
    let ends = (id, other.and_then(Placed::id));
    if let (Placed::Same(_), None | Some(Placed::Same(_))) = (lexeme, other) {
        let (id, upos, target) = (proposition.id(), upos.clone(), target.clone());
        let (lexeme, target_lexeme) = ends;
        return Ok(Some(Subject { id, lexeme, upos, target, target_lexeme, first: [None; 2] }));
    }
    let subject = Subject::restate(db, *kind, ends, target, true)?;
    if let Some(Subject { id, .. }) = &subject {
        questions::note_former_id(db, &proposition.id(), id)?;
    }
    Ok(subject)
}

/// The ids in the database of the run's lexemes, following fusions.
fn looked_at(db: &Connection, placed: &[Placed]) -> Result<FxHashSet<i64>> {
    let mut lexemes = FxHashSet::default();
    for placed in placed {
        lexemes.extend(match *placed {
            Placed::Fused(id) => names::survivor(db, id)?,
            other => other.id(),
        });
    }
    Ok(lexemes)
}

/// Withdraws what the command no longer proposes. Returns how many propositions were deleted.
fn withdraw(db: &Connection, run: &RunContent, placed: &[Placed], load: i64) -> Result<usize> {
    let (command, looked_at) = (run.proposer.name(), looked_at(db, placed)?);
    let stale = |rows: &str| -> Result<Vec<String>> {
        let sql = format!("SELECT id, kind, lexeme FROM {rows} command = ? AND load != ?");
        let found = db.all(&sql, params![command, load], |row| {
            // A run may be of some kinds only, or of a part of the lexicon.
            let is_replaced = run.proposer != Proposer::Run
                || (run.kinds.contains(&named(row, 1)?)
                    && looked_at.contains(&row.get::<_, i64>(2)?));
            is_replaced.then(|| row.get(0)).transpose()
        })?;
        Ok(found.into_iter().flatten().collect())
    };
    for id in stale("seconded WHERE")? {
        db.run("DELETE FROM seconded WHERE (id, command) = (?, ?)", [&id, &command])?;
    }
    let (mut withdrawn, reopened) = (0, reopened(db)?);
    for id in
        stale(&format!("propositions NOT INDEXED WHERE status = 'pending' AND {UNANSWERED} AND"))?
    {
        if !hand_over(db, &id)? && !reopened.contains(&id) {
            withdrawn += db.run("DELETE FROM propositions WHERE id = ?", [&id])?;
        }
    }
    Ok(withdrawn)
}

/// The propositions that a person has reopened. They stay, so that this can be undone.
fn reopened(db: &Connection) -> Result<FxHashSet<String>> {
    let mut ids = FxHashSet::default();
    let reopenings = "change ->> 'of' = 'decision' AND change ->> 'after' IS NULL";
    for (action, event) in Event::select(db, reopenings, [])? {
        if timeline::is_in_force(db, action)? {
            ids.extend(event.proposition);
        }
    }
    Ok(ids)
}

/// Gives a proposition to a command that has seconded it, and says whether there was one.
fn hand_over(db: &Connection, id: &str) -> Result<bool> {
    let sql = "SELECT rowid FROM seconded WHERE id = ? ORDER BY load DESC";
    let Some(row) = db.value::<i64>(sql, [id])? else { return Ok(false) };
    let sql = format!(
        "UPDATE propositions SET ({COLUMNS}) = (SELECT {COLUMNS} FROM seconded WHERE rowid = ?) WHERE id = ?"
    );
    db.run(&sql, params![row, id])?;
    db.run("DELETE FROM seconded WHERE rowid = ?", [row]).map(|_| true)
}
