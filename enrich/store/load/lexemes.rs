//! Loading a run's lexicon. It adds lexemes and facts, may raise a status, and never lowers one.

use rusqlite::{Connection, params};

use crate::lexicon::{Fact, Lexeme, Lexicon, Provenance, Residue};
use crate::store::rows::names::{FormerHolder, FormerNames};
use crate::store::rows::{search_keys, settings, state};
use crate::store::{Result, Sql};
use crate::text::{WritingSystem, straight_apostrophes};

/// What a lexeme of a run is in the database, with its id there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placed {
    Same(i64),
    Renamed(i64),
    Fused(i64),
    /// The lexeme was removed, or was added in review and then taken back.
    Gone,
}

impl Placed {
    pub(super) fn id(self) -> Option<i64> {
        match self {
            Self::Same(id) | Self::Renamed(id) | Self::Fused(id) => Some(id),
            Self::Gone => None,
        }
    }
}

pub(super) fn merge_lexicon(db: &Connection, lexicon: &Lexicon) -> Result<Vec<Placed>> {
    let mut frame = settings::frame(db)?;
    let places = frame.absorb(&lexicon.frame);
    settings::set_frame(db, &frame)?;
    for document in &lexicon.documents {
        db.run("REPLACE INTO documents VALUES (?, ?)", params![document.name, document.bytes])?;
    }
    let (writing, former_names) = (settings::writing_system(db)?, FormerNames::read(db)?);
    let merger = Merger { db, lexicon, places, writing, former_names };
    let mut placed = vec![Placed::Gone; lexicon.len()];
    for (index, lexeme) in lexicon.in_file_order() {
        placed[index] = merger.merge(lexeme)?;
    }
    search_keys::learn_letters(db)?;
    Ok(placed)
}

struct Merger<'a> {
    db: &'a Connection,
    lexicon: &'a Lexicon,
    /// For each column of the lexicon, its place in the database.
    places: Vec<usize>,
    writing: WritingSystem,
    former_names: FormerNames,
}

impl Merger<'_> {
    fn merge(&self, lexeme: &Lexeme) -> Result<Placed> {
        let Lexeme { lemma, upos, provenance, origin, .. } = lexeme;
        match self.former_names.holder(self.lexicon, lemma, upos) {
            Some(FormerHolder { survivor: None, .. }) => return Ok(Placed::Gone),
            Some(FormerHolder { lexeme: id, survivor: Some((heir, _)), .. }) if heir != id => {
                return self.pass_on_new_facts(lexeme, *id, *heir).map(|()| Placed::Fused(*id));
            }
            Some(holder) => {
                self.update(holder.lexeme, lexeme, true)?;
                return Ok(Placed::Renamed(holder.lexeme));
            }
            None => {}
        }
        let name = straight_apostrophes(lemma);
        let sql = "SELECT id, removed FROM lexemes WHERE (name, upos) = (?, ?)";
        let stored: Option<(i64, bool)> =
            self.db.first(sql, [&*name, upos], |row| row.try_into())?;
        let id = match stored {
            Some((_, true)) if provenance.sources.are_reviews() => return Ok(Placed::Gone),
            Some((id, _)) => id,
            None => {
                let sql = "INSERT INTO lexemes (lemma, name, upos, status, source, origin, removed) VALUES (?, ?, ?, ?, ?, ?, 1)";
                let Provenance { status, sources } = provenance;
                self.db.run(sql, params![lemma, name, upos, status.name(), sources, origin])?;
                self.db.last_insert_rowid()
            }
        };
        self.update(id, lexeme, stored.is_some()).map(|()| Placed::Same(id))
    }

    fn update(&self, id: i64, lexeme: &Lexeme, is_known: bool) -> Result<()> {
        let (db, residue) = (self.db, &lexeme.residue);
        let around = Residue { cells: Vec::new(), ..residue.clone() };
        let around =
            (around != Residue::default()).then(|| serde_json::to_string(&around)).transpose()?;
        search_keys::reindexing(db, id, &self.writing, || {
            let mut changes = if is_known { replace_candidate(db, id, lexeme)? } else { 0 };
            for fact in lexeme.facts.iter() {
                changes += self.add_fact(id, &lexeme.upos, fact)?;
            }
            if is_known {
                changes += raise_statuses(db, id, lexeme)?;
            }
            for (column, value) in &residue.cells {
                let sql = "INSERT INTO cells VALUES (?1, ?2, ?3, 0) ON CONFLICT DO UPDATE SET value = ?3 WHERE NOT edited AND value != ?3";
                changes += db.run(sql, params![id, self.places[*column], value])?;
            }
            // If a person has corrected the part of speech, the stored residue stays, since the
            // file's own tag would undo the correction.
            let sql = "UPDATE lexemes SET removed = 0, revision = revision + ?3, residue = iif(
                           upos = ?1 AND NOT EXISTS (SELECT 1 FROM events WHERE lexeme = ?4 AND change ->> 'of' = 'own_tag'),
                           coalesce(?2, residue), residue)
                       WHERE id = ?4";
            db.run(sql, params![lexeme.upos, around, changes > 0, id]).map(drop)
        })
    }

    /// Adds a fact, and returns the number of rows changed. A link to a former name is redirected
    /// to the lexeme that had it.
    fn add_fact(&self, id: i64, upos: &str, fact: &Fact) -> Result<usize> {
        let Fact { field, value, tags, provenance: Provenance { status, sources } } = fact;
        let mut value = value;
        if field.names_a_lexeme()
            && let Some(holder) = self.former_names.holder(self.lexicon, value, upos)
        {
            match &holder.survivor {
                Some((other, name)) if *other != id && !self.has_seen(id, fact)? => {
                    value = &name.lemma
                }
                _ => return Ok(0),
            }
        }
        let sql = "INSERT INTO facts (lexeme, field, value, status, source, tags) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                   ON CONFLICT DO UPDATE SET tags = ?6 WHERE ?6 NOT IN ('', tags) AND NOT tags_edited";
        self.db.run(sql, params![id, field.name(), value, status.name(), sources, tags.to_string()])
    }

    /// Whether the lexeme has a fact, or had it until a person removed it.
    fn has_seen(&self, id: i64, fact: &Fact) -> Result<bool> {
        let sql = "SELECT 1 FROM facts WHERE (lexeme, field, value) = (?, ?, ?)";
        Ok(self.db.value::<i64>(sql, params![id, fact.field.name(), fact.value])?.is_some())
    }

    /// Adds the new facts of a fused lexeme to the lexeme that it was fused into.
    fn pass_on_new_facts(&self, lexeme: &Lexeme, id: i64, heir: i64) -> Result<()> {
        search_keys::reindexing(self.db, heir, &self.writing, || {
            for fact in lexeme.facts.iter() {
                if !self.has_seen(id, fact)? && self.add_fact(heir, &lexeme.upos, fact)? > 0 {
                    let sql = "UPDATE lexemes SET revision = revision + 1 WHERE id = ?";
                    self.db.run(sql, [heir])?;
                }
            }
            Ok(())
        })
    }
}

/// Gives the lexeme and its facts the status that they are loaded with, where that is the surer.
///
/// A run may hold a review that has been undone since, and that one raises nothing.
fn raise_statuses(db: &Connection, id: i64, lexeme: &Lexeme) -> Result<usize> {
    let raises = |loaded: &Provenance, stored: &Provenance| -> Result<bool> {
        let sql = "SELECT 1 FROM events WHERE lexeme = ?1
                   AND coalesce(change ->> '$.after.source', change ->> '$.after.sources[0]') = ?2";
        Ok(loaded.status < stored.status
            && db.value::<i64>(sql, params![id, loaded.sources.to_string()])?.is_none())
    };
    let mut raised = 0;
    if raises(&lexeme.provenance, &state::standing(db, id)?)? {
        let Provenance { status, sources } = &lexeme.provenance;
        let sql = "UPDATE lexemes SET status = ?, source = ? WHERE id = ?";
        raised += db.run(sql, params![status.name(), sources, id])?;
    }
    let sql = "SELECT 1 FROM facts WHERE lexeme = ? AND status != 'validated' LIMIT 1";
    if db.value::<i64>(sql, [id])?.is_none() {
        return Ok(raised);
    }
    for Fact { field, value, provenance, .. } in lexeme.facts.iter() {
        if let Some(stored) = state::fact(db, id, *field, value)?
            && raises(provenance, &stored)?
        {
            state::set_fact(db, id, *field, value, Some(provenance))?;
            raised += 1;
        }
    }
    Ok(raised)
}

/// If the stored lexeme is a candidate, replaces its provenance and drops its proposed facts.
/// Returns how many were dropped.
fn replace_candidate(db: &Connection, id: i64, lexeme: &Lexeme) -> Result<usize> {
    let Lexeme { provenance, origin, .. } = lexeme;
    let sql = "UPDATE lexemes SET status = ?, source = ?, origin = ? WHERE (id, status, origin) = (?, 'proposed', ?)";
    match db.run(
        sql,
        params![provenance.status.name(), provenance.sources, origin, id, Lexeme::CANDIDATES],
    )? {
        0 => Ok(0),
        _ => db.run(
            "DELETE FROM facts WHERE (lexeme, status) = (?, 'proposed') AND NOT removed",
            [id],
        ),
    }
}

/// Removes the candidates that nothing proposes any more, unless a person has worked on them.
pub(super) fn remove_stale_candidates(db: &Connection) -> Result<()> {
    let sql = "SELECT id FROM lexemes l WHERE (status, origin) = ('proposed', ?) AND NOT removed
               AND NOT EXISTS (SELECT 1 FROM propositions WHERE lexeme = l.id)
               AND NOT EXISTS (SELECT 1 FROM propositions WHERE target_lexeme = l.id)
               AND NOT EXISTS (SELECT 1 FROM events WHERE lexeme = l.id)";
    for id in db.all(sql, [Lexeme::CANDIDATES], |row| row.get(0))? {
        search_keys::reindexing(db, id, &settings::writing_system(db)?, || {
            db.run("DELETE FROM facts WHERE (lexeme, status) = (?, 'proposed')", [id])?;
            db.run("UPDATE lexemes SET removed = 1 WHERE id = ?", [id]).map(drop)
        })?;
    }
    Ok(())
}
