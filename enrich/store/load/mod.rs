//! Loading a run. It never touches what a person decided or edited.

mod candidates;
mod import;
mod pairs;
mod placed;
mod propositions;
mod settled;

use rusqlite::{Connection, params};

pub(crate) use self::import::{Imported, Origin};
use self::placed::Placed;
use super::rows::{corpus, coverage, deal, keys};
use super::views::lexicon;
use super::{Result, Sql, Store};
use crate::corpus::{ConcordanceLine, Passage};
use crate::files::count;
use crate::lexicon::{Kind, LexemeId, Lexicon, Proposer, Proposition};
use crate::text::WritingSystem;

/// What a run's folder holds. Its lexeme ids are those of its own lexicon, not the database's.
#[derive(Debug, Default)]
pub(crate) struct RunContent {
    pub(crate) name: String,
    pub(crate) checksum: String,
    pub(crate) proposer: Proposer,
    pub(crate) lexicon: Lexicon,
    pub(crate) origin: Origin,
    /// The run's writing system. If it has none, the database keeps its own.
    pub(crate) writing: Option<WritingSystem>,
    /// The kinds that the run looked for, even if it found none.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) propositions: Vec<(LexemeId, Proposition)>,
    pub(crate) statistics: Vec<LexemeStatistics>,
    /// A lexeme, one of its forms, and that form's tagged and untagged occurrences.
    pub(crate) counts: Vec<(LexemeId, String, u64, u64)>,
    pub(crate) lines: Vec<(Attested, Vec<ConcordanceLine>)>,
    /// The text of the corpus.
    pub(crate) passages: Vec<Passage>,
}

/// What a run has found of one lexeme.
#[derive(Debug)]
pub(crate) struct LexemeStatistics {
    pub(crate) lexeme: LexemeId,
    pub(crate) occurrences: u64,
    pub(crate) cluster: Option<u32>,
    /// The lexeme's coordinates on the map.
    pub(crate) place: Option<(f64, f64)>,
}

/// What a group of concordance lines attests: a lexeme, or else a form.
type Attested = (Option<LexemeId>, String);

#[derive(Debug, Default)]
pub(crate) struct Loaded {
    /// The number of lexemes added, leaving out those that are only proposed.
    pub(crate) new_lexemes: usize,
    pub(crate) pending: usize,
    /// The number of pending propositions that the database did not have before.
    pub(crate) added: usize,
    /// Propositions of the run that had been decided already, or that a decision rules out.
    pub(crate) decided: usize,
    /// Pseudo-synonyms of the run whose pair is stored the other way round.
    pub(crate) mirrored: usize,
    /// Pending propositions that the same command made before, and no longer makes.
    pub(crate) withdrawn: usize,
    /// What the run's lexicon changed in the database's.
    pub(crate) imported: Imported,
}

impl Store {
    /// Loads a run. Returns `None`, and changes nothing, if this run is the one that was loaded
    /// last. It removes many lexemes only if the person `confirms_removals`.
    pub(crate) fn load(
        &mut self,
        run: &RunContent,
        confirms_removals: bool,
        annotator: &str,
    ) -> Result<Option<Loaded>> {
        let mut action = self.begin(annotator)?;
        let has_new_writing = run
            .writing
            .as_ref()
            .map_or(Ok(false), |new| keys::set_writing_system(&action.db, new))?;
        let held_before = lexicon::size(&action.db)?;
        let (ids, imported) = action.import(&run.lexicon, &run.origin, confirms_removals)?;
        let db: &Connection = &action.db;
        let last: Option<String> = db.value("SELECT value FROM settings WHERE name = 'run'", [])?;
        if last.as_ref() == Some(&run.checksum) && !has_new_writing {
            return Ok(None);
        }
        db.run("REPLACE INTO settings VALUES ('run', ?)", [&run.checksum])?;
        let placed = ids
            .into_iter()
            .zip(run.lexicon.lexemes())
            .map(|(id, lexeme)| Placed::of(db, id, lexeme));
        let placed = placed.collect::<Result<Vec<_>>>()?;
        store_attestations(db, run, &placed)?;
        let loaded = Loaded {
            new_lexemes: (lexicon::size(db)? + imported.removals.len()).saturating_sub(held_before),
            imported,
            ..propositions::replace(db, run, &placed, action.id)?
        };
        candidates::remove_stale(db)?;
        deal::deal(db)?;
        // The texts of another command may be only a sample, and do not displace those of a run.
        let has_texts = db.value::<i64>("SELECT first_passage FROM texts LIMIT 1", [])?.is_some();
        if !run.passages.is_empty() && (run.proposer == Proposer::Run || !has_texts) {
            corpus::replace(db, &run.passages)?;
        }
        coverage::recheck_all(db)?;
        let propositions = count(run.propositions.len() - loaded.mirrored, "proposition");
        action.commit_even_if_empty(&format!("loaded {propositions} from {}", run.name))?;
        Ok(Some(loaded))
    }
}

fn store_attestations(db: &Connection, run: &RunContent, placed: &[Placed]) -> Result<()> {
    // A fused lexeme is skipped, so that its figures do not overwrite those of the lexeme that it
    // was fused into.
    let ids = Vec::from_iter(placed.iter().map(|placed| match *placed {
        Placed::Same(id) | Placed::Renamed(id) => Some(id),
        Placed::Fused(_) | Placed::Gone => None,
    }));
    for LexemeStatistics { lexeme, occurrences, cluster, place } in &run.statistics {
        // Only the main job embeds and clusters, and another command leaves its findings alone.
        let sql = "UPDATE lexemes SET occurrences = ?1, cluster = iif(?5, ?2, cluster),
                   x = iif(?5, ?3, x), y = iif(?5, ?4, y) WHERE id = ?6";
        let ((x, y), is_main_job) = (place.unzip(), run.proposer == Proposer::Run);
        db.run(sql, params![occurrences, cluster, x, y, is_main_job, ids[*lexeme]])?;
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
