//! The verdicts that people have written into the tables of a run's folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::Observer;
use crate::files::{InputError, Source, Table, count};
use crate::formats::review::propositions::{VerdictRow, has_verdicts, read_verdicts};
use crate::jobs::output::earlier_tables;
use crate::jobs::run_folder::RunRecord;
use crate::lexicon::{LexemeId, Lexicon, Proposition, UNPARTED_LIST, Verdict, is_unparted_list};
use crate::propose::Acceptance;

/// A person's verdict on one proposition, and the table that has it.
pub(super) struct TableVerdict {
    table: PathBuf,
    pub(super) row: VerdictRow,
    lexeme: LexemeId,
    pub(super) proposition: Proposition,
}

impl TableVerdict {
    pub(super) fn error(&self, cause: String) -> InputError {
        InputError::at(&self.table, self.row.line, cause)
    }

    pub(super) fn acceptance(&self) -> Acceptance<'_> {
        Acceptance {
            lexeme: self.lexeme,
            proposition: &self.proposition,
            correction: self.correction(),
            annotator: self.row.annotator.as_deref().unwrap_or("anonymous"),
        }
    }

    fn correction(&self) -> Option<&str> {
        self.row.correction.as_deref().filter(|value| *value != self.proposition.target)
    }

    fn check(&self, observer: &dyn Observer) -> Result<(), String> {
        let Proposition { kind, lemma, upos, target, .. } = &self.proposition;
        self.row.check_against([kind.name(), lemma, upos, target])?;
        if self.row.verdict == Verdict::Reject && self.correction().is_some() {
            return Err("a correction is accepted in place of the target; use `accept`".into());
        }
        if self.row.annotator.as_ref().is_some_and(|name| name.contains('|')) {
            return Err("an annotator's name may not hold a `|`".into());
        }
        if self.correction().is_some_and(is_unparted_list) {
            observer.warn(&self.error(format!("a correction {UNPARTED_LIST}")).to_string());
        }
        Ok(())
    }

    fn check_agrees(&self, other: &Self) -> Result<(), String> {
        if (self.row.verdict, self.correction()) == (other.row.verdict, other.correction()) {
            return Ok(());
        }
        let (table, line) = (other.table.display(), other.row.line);
        Err(format!("{table}:{line} decides this proposition otherwise; make the two agree"))
    }
}

/// The decision on each proposition that has one, by its id.
///
/// The tables that a later run has set aside count too, the newest first, as far as this run makes
/// their propositions.
pub(super) fn read(
    folder: &Path,
    lexicon: &Lexicon,
    propositions: &[(LexemeId, Proposition)],
    observer: &dyn Observer,
) -> Result<BTreeMap<String, TableVerdict>, InputError> {
    let by_id = FxHashMap::from_iter(propositions.iter().map(|placed| (placed.1.id(), placed)));
    let mut decisions = BTreeMap::new();
    for table in RunRecord::read(folder)?.edited_tables(folder) {
        for row in rows(&table, observer)? {
            // A row may have been deleted from one table and decided in the other.
            let named_in_full = || {
                let proposition = row.proposition.clone()?;
                Some((lexicon.find(&proposition.lemma, &proposition.upos)?, proposition))
            };
            let placed = by_id.get(&row.id).map(|&placed| placed.clone()).or_else(named_in_full);
            let Some((lexeme, proposition)) = placed else {
                let cause =
                    format!("the run has no proposition {}; mend or delete the row", row.id);
                return Err(InputError::at(&table, row.line, cause));
            };
            let decision = TableVerdict { table: table.clone(), row, lexeme, proposition };
            decision.check(observer).map_err(|cause| decision.error(cause))?;
            if let Some(other) = decisions.get(&decision.row.id) {
                decision.check_agrees(other).map_err(|cause| decision.error(cause))?;
            } else {
                decisions.insert(decision.row.id.clone(), decision);
            }
        }
    }
    for table in earlier_tables(folder) {
        let mut withdrawn = 0;
        for row in rows(&table, observer)? {
            let Some((lexeme, proposition)) = by_id.get(&row.id).map(|&placed| placed.clone())
            else {
                withdrawn += usize::from(row.verdict == Verdict::Accept);
                continue;
            };
            if !decisions.contains_key(&row.id) {
                // The row's own cells say which way round a pair of variants was accepted.
                let proposition = row.proposition.clone().unwrap_or(proposition);
                let lexeme = lexicon.find(&proposition.lemma, &proposition.upos).unwrap_or(lexeme);
                let decision = TableVerdict { table: table.clone(), row, lexeme, proposition };
                decision.check(observer).map_err(|cause| decision.error(cause))?;
                decisions.insert(decision.row.id.clone(), decision);
            }
        }
        if withdrawn > 0 {
            observer.warn(&format!(
                "{}: {} not applied, for what this run no longer proposes",
                table.display(),
                count(withdrawn, "acceptance")
            ));
        }
    }
    Ok(decisions)
}

fn rows(path: &Path, observer: &dyn Observer) -> Result<Vec<VerdictRow>, InputError> {
    let table = Table::read(Source::read(path)?, None, observer)?;
    if has_verdicts(&table) { read_verdicts(&table) } else { Ok(Vec::new()) }
}
