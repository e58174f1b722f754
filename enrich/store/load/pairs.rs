//! Storing a pair of pseudo-synonyms once, whichever way round a run proposes it.

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use super::Loaded;
use crate::store::rows::questions::{self, Subject};
use crate::store::{Result, Sql};

pub(super) struct SynonymPairs {
    /// The id of each stored pair, by its lexeme and its target.
    stored: FxHashMap<(i64, i64), String>,
    /// The id of each proposition that was left out, and that of the stored pair which it mirrors.
    mirrors: Vec<(String, String)>,
}

impl SynonymPairs {
    pub(super) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT lexeme, target_lexeme, id FROM propositions
                   WHERE status IN ('pending', 'accepted', 'rejected') AND kind = 'pseudo-synonym'
                   AND target_lexeme IS NOT NULL";
        let stored = db.all(sql, [], |row| Ok(((row.get(0)?, row.get(1)?), row.get(2)?)))?;
        Ok(Self { stored: stored.into_iter().collect(), mirrors: Vec::new() })
    }

    /// Takes in one of the run's pseudo-synonyms. Returns whether it is to be stored, which it is
    /// not if the pair is there the other way round.
    pub(super) fn admit(&mut self, subject: &Subject) -> bool {
        let Some(target) = subject.target_lexeme else { return true };
        if !self.stored.contains_key(&(subject.lexeme, target))
            && let Some(kept) = self.stored.get(&(target, subject.lexeme))
        {
            self.mirrors.push((subject.id.clone(), kept.clone()));
            return false;
        }
        self.stored.insert((subject.lexeme, target), subject.id.clone());
        true
    }

    /// Lets each stored pair stand for its mirror: the `load` does not withdraw it, and a verdict
    /// under the mirror's id finds it.
    pub(super) fn finish(self, db: &Connection, load: i64, loaded: &mut Loaded) -> Result<()> {
        loaded.mirrored = self.mirrors.len();
        for (mirror, kept) in self.mirrors {
            questions::note_former_id(db, &mirror, &kept)?;
            db.run("UPDATE propositions SET is_mutual = 1 WHERE id = ?", [&kept])?;
            let sql = "UPDATE propositions SET load = ?1 WHERE id = ?2 AND load != ?1
                       AND +status = 'pending' AND id NOT IN (SELECT proposition FROM votes)";
            loaded.pending += db.run(sql, params![load, kept])?;
        }
        Ok(())
    }
}
