//! How the first two answers to each doubled card compared. The figures of agreement rest on this.
//!
//! It is no part of any action, so that no undo reaches it.

use rusqlite::{Connection, params};

use super::ballots::Ballot;
use crate::lexicon::Kind;
use crate::store::{Result, Sql, named};

/// Numbers of propositions by one annotator's verdict and then the other's, rejections first.
pub(in crate::store) type Confusion = [[usize; 2]; 2];

pub(in crate::store) struct BallotComparison {
    pub(in crate::store) kind: Kind,
    /// In the order in which they answered.
    pub(in crate::store) annotators: [String; 2],
    pub(in crate::store) is_same_answer: bool,
    pub(in crate::store) confusion: Confusion,
}

/// Records how two answers compare, unless their card has had two answers before.
pub(in crate::store) fn record(db: &Connection, first: &Ballot, second: &Ballot) -> Result<()> {
    let ids = || first.cast.keys().chain(second.cast.keys());
    let mut is_repeated = false;
    for id in ids() {
        let sql = "SELECT 1 FROM compared WHERE proposition = ?";
        is_repeated |= db.value::<i64>(sql, [id])?.is_some();
    }
    for id in ids() {
        db.run("INSERT OR IGNORE INTO compared VALUES (?)", [id])?;
    }
    if is_repeated {
        return Ok(());
    }
    let mut confusion = Confusion::default();
    for (first_accepts, second_accepts) in first.verdicts_beside(second) {
        confusion[usize::from(first_accepts)][usize::from(second_accepts)] += 1;
    }
    let [[neither, only_second], [only_first, both]] = confusion;
    let (kind, is_same) = (second.kind.name(), first.agrees_with(second));
    let (first, second) = (&first.annotator, &second.annotator);
    let sql = "INSERT INTO comparisons VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)";
    db.run(sql, params![kind, first, second, is_same, neither, only_second, only_first, both])?;
    Ok(())
}

/// All the comparisons, earliest first.
pub(in crate::store) fn all(db: &Connection) -> Result<Vec<BallotComparison>> {
    let sql = "SELECT kind, first_annotator, second_annotator, is_same_answer,
                      neither, only_second, only_first, both FROM comparisons ORDER BY id";
    db.all(sql, [], |row| {
        Ok(BallotComparison {
            kind: named(row, 0)?,
            annotators: [row.get(1)?, row.get(2)?],
            is_same_answer: row.get(3)?,
            confusion: [[row.get(4)?, row.get(5)?], [row.get(6)?, row.get(7)?]],
        })
    })
}
