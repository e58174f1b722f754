//! Keeping the propositions in step as their lexemes are renamed, removed or fused.
//!
//! Nothing here is in the history. After any such change, and after its undoing, each proposition
//! about the lexeme is stated anew from what holds now. One that no longer makes sense waits in the
//! table `shelved`, from where the next change may bring it back.

use std::collections::BTreeSet;

use rusqlite::{Connection, ToSql, params};

use super::rivals::Question;
use super::{deal, names, state, votes};
use crate::lexicon::{Effect, Kind, Lexeme, Proposition, Status};
use crate::store::{Result, Sql, StoreError, named};

/// The columns that move unchanged between the tables `propositions` and `shelved`.
const CARRIED: &str = "kind, confidence, source, evidence, change, load, status, action, note, correction, \
                       command, reasons, occurrences, priority, is_mutual";
/// The columns that depend on the lexemes, and are computed again.
const RESTATED: &str = "id, lexeme, upos, target, target_lexeme, first_lexeme, first_target";

/// What a proposition is about, under the present names.
pub(in crate::store) struct Subject {
    pub(in crate::store) id: String,
    pub(in crate::store) lexeme: i64,
    pub(in crate::store) upos: String,
    pub(in crate::store) target: String,
    pub(in crate::store) target_lexeme: Option<i64>,
    /// The lexeme and the target that the proposition was first made for. Each is set only if it
    /// has been fused since.
    pub(in crate::store) first: [Option<i64>; 2],
}

impl Subject {
    /// States a proposition under its lexemes' present names. Returns `None` if a lexeme is gone,
    /// if the two no longer make a pair, or if a fusion has answered the question.
    pub(in crate::store) fn restate(
        db: &Connection,
        kind: Kind,
        (first_lexeme, first_target): (i64, Option<i64>),
        target: &str,
        is_pending: bool,
    ) -> Result<Option<Self>> {
        let Some(lexeme) = names::survivor(db, first_lexeme)? else { return Ok(None) };
        let name = names::of(db, lexeme)?;
        let (mut target, mut target_lexeme) = (target.to_owned(), None);
        if let Some(first_target) = first_target {
            let Some(other) = names::survivor(db, first_target)? else { return Ok(None) };
            let other_name = names::of(db, other)?;
            if other_name.upos != name.upos || (other == lexeme && kind != Kind::Headword) {
                return Ok(None);
            }
            (target, target_lexeme) = (other_name.lemma, Some(other));
        }
        let first = [
            Some(first_lexeme).filter(|&first| first != lexeme),
            first_target.filter(|_| first_target != target_lexeme),
        ];
        if let Effect::Fact(field) = kind.effect()
            && is_pending
            && first != [None, None]
            && state::fact(db, lexeme, field, &target)?
                .is_some_and(|known| known.status == Status::Validated)
        {
            return Ok(None);
        }
        let named = Lexeme::new(&name.lemma, &name.upos);
        let id = Proposition::new(kind, &named, &target, 0.0, "", []).id();
        Ok(Some(Self { id, lexeme, upos: name.upos, target, target_lexeme, first }))
    }
}

/// The id of the stored proposition that asks what `subject` does: its own, or that of the same
/// pair of pseudo-synonyms the other way round.
pub(in crate::store) fn twin(
    db: &Connection,
    kind: Kind,
    subject: &Subject,
) -> Result<Option<String>> {
    let same = db.value("SELECT id FROM propositions WHERE id = ?", [&subject.id])?;
    if same.is_some() || kind != Kind::PseudoSynonym {
        return Ok(same);
    }
    let sql = "SELECT id FROM propositions INDEXED BY by_lexeme
               WHERE (lexeme, target_lexeme, kind) = (?, ?, 'pseudo-synonym')";
    db.value(sql, params![subject.target_lexeme, subject.lexeme])
}

/// A row of the table `propositions` or `shelved`.
struct PropositionRow {
    rowid: i64,
    kind: Kind,
    is_pending: bool,
    subject: Subject,
}

impl PropositionRow {
    fn select(
        db: &Connection,
        table: &str,
        condition: &str,
        parameter: impl ToSql,
    ) -> Result<Vec<Self>> {
        let sql = format!(
            "SELECT rowid, kind, status = 'pending', {RESTATED} FROM {table} WHERE {condition}"
        );
        db.all(&sql, [parameter], |row| {
            let subject = Subject {
                id: row.get(3)?,
                lexeme: row.get(4)?,
                upos: row.get(5)?,
                target: row.get(6)?,
                target_lexeme: row.get(7)?,
                first: [row.get(8)?, row.get(9)?],
            };
            Ok(Self { rowid: row.get(0)?, kind: named(row, 1)?, is_pending: row.get(2)?, subject })
        })
    }

    fn restated(&self, db: &Connection) -> Result<Option<Subject>> {
        let Subject { lexeme, target, target_lexeme, first, .. } = &self.subject;
        let ends = (first[0].unwrap_or(*lexeme), first[1].or(*target_lexeme));
        Subject::restate(db, self.kind, ends, target, self.is_pending)
    }

    /// Updates the row in place, if it keeps its lexemes and so its card. Returns whether it could.
    fn rename(&self, db: &Connection, now: &Subject) -> Result<bool> {
        let before = &self.subject;
        if (now.lexeme, now.target_lexeme) != (before.lexeme, before.target_lexeme) {
            return Ok(false);
        }
        // A column is set only if it changes, since that rewrites its indexes.
        if now.id != before.id {
            let sql = "UPDATE OR IGNORE propositions SET id = ? WHERE number = ?";
            if db.run(sql, params![now.id, self.rowid])? == 0 {
                return Ok(false);
            }
            change_id(db, &before.id, now)?;
        }
        if now.target != before.target {
            db.run(
                "UPDATE propositions SET target = ? WHERE number = ?",
                params![now.target, self.rowid],
            )?;
        }
        if now.upos != before.upos {
            add_to_tallies(db, self.rowid, -1)?;
            db.run(
                "UPDATE propositions SET upos = ? WHERE number = ?",
                params![now.upos, self.rowid],
            )?;
            add_to_tallies(db, self.rowid, 1)?;
        }
        Ok(true)
    }
}

/// Restates every proposition that is about a lexeme, or was.
pub(in crate::store) fn follow(db: &Connection, lexeme: i64) -> Result<()> {
    let mut questions = BTreeSet::new();
    for stored in
        PropositionRow::select(db, "propositions", "lexeme = ?1 OR target_lexeme = ?1", lexeme)?
    {
        if !stored.restated(db)?.map_or(Ok(false), |now| stored.rename(db, &now))? {
            questions.extend(shelve(db, stored.rowid)?);
        }
    }
    // Of two propositions that now ask the same, a decided one is kept, or else one with a vote, or
    // else the one that was there first.
    let about_it = "lexeme = ?1 OR target_lexeme = ?1 OR first_lexeme = ?1 OR first_target = ?1
                    ORDER BY status = 'pending', first_lexeme IS NOT NULL, confidence DESC, number";
    for stored in PropositionRow::select(db, "shelved", about_it, lexeme)? {
        let Some(subject) = stored.restated(db)? else { continue };
        if let Some(twin) = twin(db, stored.kind, &subject)? {
            let sql = "SELECT number, status = 'pending' FROM propositions WHERE id = ?";
            let (number, is_pending): (i64, bool) =
                db.first(sql, [&twin], |row| row.try_into())?.unwrap_or_default();
            let has_the_only_vote =
                votes::exist_on(db, &stored.subject.id)? && !votes::exist_on(db, &twin)?;
            if is_pending && (!stored.is_pending || has_the_only_vote) {
                questions.extend(shelve(db, number)?);
            } else if stored.is_pending || twin == subject.id {
                continue;
            }
        }
        unshelve(db, stored.rowid, &subject)?;
        if subject.id != stored.subject.id {
            change_id(db, &stored.subject.id, &subject)?;
        }
        questions.insert(Question::new(stored.kind, subject.lexeme, subject.target));
    }
    deal::deal_again(db, questions)
}

/// The id of the proposition that stands for a shelved one, since a fusion has made the two ask
/// the same.
pub(in crate::store) fn merged_into(db: &Connection, id: &str) -> Result<Option<String>> {
    let Some(shelved) = PropositionRow::select(db, "shelved", "id = ?", id)?.pop() else {
        return Ok(None);
    };
    shelved.restated(db)?.map_or(Ok(None), |subject| twin(db, shelved.kind, &subject))
}

/// Shelves the propositions about lexemes that are about to be removed. For thousands, this is far
/// quicker than to [`follow`] each.
pub(in crate::store) fn shelve_all_about(db: &Connection, lexemes: &[i64]) -> Result<()> {
    let lexemes = serde_json::to_string(lexemes)?;
    let about_them = "lexeme IN (SELECT value FROM json_each(?1)) OR target_lexeme IN (SELECT value FROM json_each(?1))";
    if db.run(
        &format!("INSERT INTO shelved SELECT * FROM propositions WHERE {about_them}"),
        [&lexemes],
    )? > 0
    {
        db.run(&format!("DELETE FROM propositions WHERE {about_them}"), [&lexemes])?;
        tally(db)?;
        deal::deal(db)?;
    }
    Ok(())
}

/// Counts the propositions anew.
pub(in crate::store) fn tally(db: &Connection) -> Result<()> {
    Ok(db.execute_batch(
        "DELETE FROM tallies;
         INSERT INTO tallies SELECT status, kind, upos, CAST(confidence * 100 AS INTEGER), count(*)
         FROM propositions GROUP BY 1, 2, 3, 4",
    )?)
}

/// Moves a proposition to `shelved`. Returns its question, whose cards must be dealt again.
fn shelve(db: &Connection, number: i64) -> Result<Option<Question>> {
    deal::take_from_its_card(db, number)?;
    add_to_tallies(db, number, -1)?;
    db.run("INSERT INTO shelved SELECT * FROM propositions WHERE number = ?", [number])?;
    let sql = "DELETE FROM propositions WHERE number = ? RETURNING kind, lexeme, target";
    db.first(sql, [number], |row| Ok(Question::new(named(row, 0)?, row.get(1)?, row.get(2)?)))
}

fn unshelve(db: &Connection, place: i64, subject: &Subject) -> Result<()> {
    let Subject { id, lexeme, upos, target, target_lexeme, first } = subject;
    // The proposition keeps its number, which breaks ties in the queue, unless another has taken
    // it.
    let sql = format!(
        "INSERT INTO propositions (number, {CARRIED}, {RESTATED})
         SELECT iif(number IN (SELECT number FROM propositions), NULL, number), {CARRIED}, ?, ?, ?, ?, ?, ?, ?
         FROM shelved WHERE rowid = ?"
    );
    db.run(&sql, params![id, lexeme, upos, target, target_lexeme, first[0], first[1], place])?;
    add_to_tallies(db, db.last_insert_rowid(), 1)?;
    db.run("DELETE FROM shelved WHERE rowid = ?", [place]).map(drop)
}

pub(in crate::store) fn add_to_tallies(db: &Connection, number: i64, change: i64) -> Result<()> {
    let sql = "INSERT INTO tallies SELECT status, kind, upos, CAST(confidence * 100 AS INTEGER), ?2
               FROM propositions WHERE number = ?1 ON CONFLICT DO UPDATE SET count = count + ?2";
    db.run(sql, [number, change]).map(drop)
}

fn change_id(db: &Connection, former: &str, subject: &Subject) -> Result<()> {
    let Subject { id, lexeme, target, target_lexeme, .. } = subject;
    let sql = "UPDATE OR IGNORE seconded SET (id, lexeme, target, target_lexeme) = (?, ?, ?, ?) WHERE id = ?";
    db.run(sql, params![id, lexeme, target, target_lexeme, former])?;
    db.run("UPDATE OR IGNORE votes SET proposition = ? WHERE proposition = ?", [id, former])?;
    db.run("UPDATE OR IGNORE compared SET proposition = ? WHERE proposition = ?", [id, former])?;
    db.run("UPDATE former_ids SET current = ? WHERE current = ?", [id, former])?;
    note_former_id(db, former, id)
}

/// Records a proposition's former id, which the history and the spreadsheets of earlier runs still
/// use.
pub(in crate::store) fn note_former_id(db: &Connection, former: &str, id: &str) -> Result<()> {
    db.run("REPLACE INTO former_ids VALUES (?, ?)", [former, id]).map(drop)
}

fn is_in(db: &Connection, table: &str, id: &str) -> Result<bool> {
    Ok(db.value::<i64>(&format!("SELECT 1 FROM {table} WHERE id = ?"), [id])?.is_some())
}

/// The id that a proposition has now, even if it is shelved.
pub(in crate::store) fn latest_id(db: &Connection, id: &str) -> Result<String> {
    if is_in(db, "propositions", id)? {
        return Ok(id.to_owned());
    }
    let current: Option<String> = db.value("SELECT current FROM former_ids WHERE id = ?", [id])?;
    Ok(current.unwrap_or_else(|| id.to_owned()))
}

/// The id that a proposition has now. Fails if it is shelved.
pub(in crate::store) fn current_id(db: &Connection, id: &str) -> Result<String> {
    let current = latest_id(db, id)?;
    if is_in(db, "shelved", &current)? && !is_in(db, "propositions", &current)? {
        return Err(StoreError::Conflict(format!(
            "proposition {id} is no longer asked, since its lexeme has been removed, fused or changed"
        )));
    }
    Ok(current)
}
