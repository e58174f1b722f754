//! Loading a run. It adds and refreshes, and never touches what a person decided or edited.

use rusqlite::{Connection, params};

use super::{Result, Sql, Store, export, journal, search};
use crate::corpus::Line;
use crate::lexicon::{Fact, Kind, Lexeme, LexemeId, Lexicon, Proposition, Provenance, Residue};
use crate::text::{count, straight_apostrophes};

/// What a run's folder holds. Ids are those of its own lexicon.
#[derive(Debug, Default)]
pub(crate) struct RunContent {
    pub(crate) name: String,
    pub(crate) checksum: String,
    pub(crate) lexicon: Lexicon,
    /// The kinds that the run looked for, even if it found none.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) propositions: Vec<(LexemeId, Proposition)>,
    /// Occurrences and cluster.
    pub(crate) standings: Vec<(LexemeId, u64, Option<u32>)>,
    /// A form, and its occurrences tagged and untagged.
    pub(crate) counts: Vec<(LexemeId, String, u64, u64)>,
    pub(crate) lines: Vec<(Attested, Vec<Line>)>,
}

/// A lexeme, or else a form.
type Attested = (Option<LexemeId>, String);

#[derive(Debug, Default)]
pub(crate) struct Loaded {
    /// Leaving out those that are only proposed.
    pub(crate) new_lexemes: usize,
    pub(crate) pending: usize,
    /// Propositions of the run that had been decided already.
    pub(crate) decided: usize,
    /// Pending propositions of earlier runs that this one no longer makes.
    pub(crate) withdrawn: usize,
}

impl Store {
    /// None if this run is the one that was loaded last.
    pub(crate) fn load(&mut self, run: &RunContent, annotator: &str) -> Result<Option<Loaded>> {
        let action = self.begin(annotator)?;
        let db: &Connection = &action.db;
        if db.value::<String>("SELECT value FROM settings WHERE name = 'run'", [])?.as_ref()
            == Some(&run.checksum)
        {
            return Ok(None);
        }
        db.run("REPLACE INTO settings VALUES ('run', ?)", [&run.checksum])?;
        let before: i64 = db.value("SELECT coalesce(max(id), 0) FROM lexemes", [])?.unwrap_or(0);
        let ids = merge_lexicon(db, &run.lexicon)?;
        store_attestations(db, run, &ids)?;
        // Into an empty table it is far quicker to insert first and to index afterwards.
        let indexes = if before == 0 { drop_indexes(db)? } else { Vec::new() };
        let added = "SELECT count(*) FROM lexemes WHERE id > ? AND status != 'proposed'";
        let loaded = Loaded {
            new_lexemes: db.value(added, [before])?.unwrap_or(0),
            ..merge_propositions(db, run, &ids, action.id)?
        };
        indexes.iter().try_for_each(|creation| db.execute_batch(creation))?;
        tally(db)?;
        action.record(
            &format!("loaded {} from {}", count(run.propositions.len(), "proposition"), run.name),
            None,
            None,
        )?;
        Ok(Some(loaded))
    }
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

/// The stored id of each lexeme; none for one that was added in review and then taken back.
fn merge_lexicon(db: &Connection, lexicon: &Lexicon) -> Result<Vec<Option<i64>>> {
    let mut frame = export::frame(db)?;
    let places = frame.absorb(&lexicon.frame);
    db.run("REPLACE INTO settings VALUES ('frame', ?)", [serde_json::to_string(&frame)?])?;
    for document in &lexicon.documents {
        db.run("REPLACE INTO documents VALUES (?, ?)", params![document.name, document.bytes])?;
    }
    let mut ids = vec![None; lexicon.len()];
    for (index, lexeme) in lexicon.in_file_order() {
        ids[index] = merge_lexeme(db, lexeme, &places)?;
    }
    search::learn_letters(db)?;
    Ok(ids)
}

fn merge_lexeme(db: &Connection, lexeme: &Lexeme, places: &[usize]) -> Result<Option<i64>> {
    let Lexeme { lemma, upos, facts, provenance, origin, residue, .. } = lexeme;
    let around = Residue { cells: Vec::new(), ..residue.clone() };
    let around =
        (around != Residue::default()).then(|| serde_json::to_string(&around)).transpose()?;
    let name = straight_apostrophes(lemma);
    let stored: Option<(i64, bool)> = db.first(
        "SELECT id, removed FROM lexemes WHERE (name, upos) = (?, ?)",
        [&*name, upos],
        |row| row.try_into(),
    )?;
    let id = match stored {
        Some((_, true)) if provenance.sources.are_reviews() => {
            return Ok(None);
        }
        Some((id, _)) => id,
        None => {
            let sql = "INSERT INTO lexemes (lemma, name, upos, status, source, origin, removed) VALUES (?, ?, ?, ?, ?, ?, 1)";
            db.run(
                sql,
                params![lemma, name, upos, provenance.status.name(), provenance.sources, origin],
            )?;
            db.last_insert_rowid()
        }
    };
    search::reindexing(db, id, || {
        let mut changes = if stored.is_some() { replace_candidate(db, id, lexeme)? } else { 0 };
        for fact in facts.iter() {
            let sql = "INSERT INTO facts (lexeme, field, value, status, source, tags) VALUES (?, ?, ?, ?, ?, ?6)
                       ON CONFLICT DO UPDATE SET tags = ?6 WHERE ?6 NOT IN ('', tags)";
            changes += db.run(
                sql,
                params![
                    id,
                    fact.field.name(),
                    fact.value,
                    fact.provenance.status.name(),
                    fact.provenance.sources,
                    fact.tags.to_string()
                ],
            )?;
        }
        if stored.is_some() {
            changes += raise_statuses(db, id, lexeme)?;
        }
        for (column, value) in &residue.cells {
            let sql = "INSERT INTO cells VALUES (?1, ?2, ?3, 0) ON CONFLICT DO UPDATE SET value = ?3 WHERE NOT edited AND value != ?3";
            changes += db.run(sql, params![id, places[*column], value])?;
        }
        let sql = "UPDATE lexemes SET removed = 0, residue = coalesce(?, residue), revision = revision + ? WHERE id = ?";
        db.run(sql, params![around, changes > 0, id]).map(drop)
    })?;
    Ok(Some(id))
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
    if raises(&lexeme.provenance, &journal::standing(db, id)?)? {
        let Provenance { status, sources } = &lexeme.provenance;
        let sql = "UPDATE lexemes SET status = ?, source = ? WHERE id = ?";
        raised += db.run(sql, params![status.name(), sources, id])?;
    }
    let sql = "SELECT 1 FROM facts WHERE lexeme = ? AND status != 'validated' LIMIT 1";
    if db.value::<i64>(sql, [id])?.is_none() {
        return Ok(raised);
    }
    for Fact { field, value, provenance, .. } in lexeme.facts.iter() {
        if let Some(stored) = journal::fact(db, id, *field, value)?
            && raises(provenance, &stored)?
        {
            journal::set_fact(db, id, *field, value, Some(provenance))?;
            raised += 1;
        }
    }
    Ok(raised)
}

/// What an earlier run proposed of a candidate gives way to what is now said of that lexeme.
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

fn store_attestations(db: &Connection, run: &RunContent, ids: &[Option<i64>]) -> Result<()> {
    for (lexeme, occurrences, cluster) in &run.standings {
        db.run(
            "UPDATE lexemes SET occurrences = ?, cluster = ? WHERE id = ?",
            params![occurrences, cluster, ids[*lexeme]],
        )?;
        db.run("DELETE FROM form_counts WHERE lexeme = ?", [ids[*lexeme]])?;
    }
    for (lexeme, form, tagged, untagged) in
        run.counts.iter().filter(|(lexeme, ..)| ids[*lexeme].is_some())
    {
        db.run(
            "REPLACE INTO form_counts VALUES (?, ?, ?, ?)",
            params![ids[*lexeme], form, tagged, untagged],
        )?;
    }
    for ((lexeme, form), lines) in &run.lines {
        if let Some(id) = lexeme.map_or(Some(0), |lexeme| ids[lexeme]) {
            db.run(
                "REPLACE INTO corpus_lines VALUES (?, ?, ?)",
                params![id, form, serde_json::to_string(lines)?],
            )?;
        }
    }
    Ok(())
}

fn merge_propositions(
    db: &Connection,
    run: &RunContent,
    ids: &[Option<i64>],
    load: i64,
) -> Result<Loaded> {
    let mut loaded = Loaded::default();
    let sql = "INSERT INTO propositions (id, kind, lexeme, upos, target, target_lexeme, confidence, source, evidence, change, load)
               VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
               ON CONFLICT (id) DO UPDATE SET
                   (lexeme, target, target_lexeme, confidence, source, evidence, change, load) = (?3, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
               WHERE status = 'pending'";
    for (lexeme, proposition) in &run.propositions {
        let Proposition { kind, upos, target, confidence, source, evidence, .. } = proposition;
        let other = kind
            .targets_lexeme()
            .then(|| run.lexicon.find(target, upos))
            .flatten()
            .map(|other| ids[other]);
        if let (Some(lexeme), None | Some(Some(_))) = (ids[*lexeme], other) {
            let change = proposition.only_change();
            let row = params![
                proposition.id(),
                kind.name(),
                lexeme,
                upos,
                target,
                other.flatten(),
                confidence,
                source,
                evidence,
                change,
                load
            ];
            *(if db.run(sql, row)? > 0 { &mut loaded.pending } else { &mut loaded.decided }) += 1;
        }
    }
    // Only for the lexemes and kinds that this run looked at.
    let kinds = serde_json::to_string(&run.kinds)?;
    let sql = "DELETE FROM propositions INDEXED BY by_lexeme
               WHERE lexeme = ? AND status = 'pending' AND load != ? AND kind IN (SELECT value FROM json_each(?))";
    if db.value::<i64>("SELECT number FROM propositions WHERE load != ? LIMIT 1", [load])?.is_some()
    {
        for id in ids.iter().flatten() {
            loaded.withdrawn += db.run(sql, params![id, load, kinds])?;
        }
    }
    Ok(loaded)
}

fn tally(db: &Connection) -> Result<()> {
    Ok(db.execute_batch(
        "DELETE FROM tallies;
         INSERT INTO tallies SELECT status, kind, upos, CAST(confidence * 100 AS INTEGER), count(*)
         FROM propositions GROUP BY 1, 2, 3, 4",
    )?)
}
