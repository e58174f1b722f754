//! Taking back a table that was exported and then edited, as one action.
//!
//! This is a merge of three versions, row by row: the export, the table and the database. What only
//! the table changed is applied, and what the database changed is never overwritten.

mod apply;
mod identify;
mod plan;
mod row;

use serde::Serialize;

use self::apply::PassedOverRow;
pub(crate) use self::plan::KeptRow;
use self::plan::Plan;
use crate::files::count;
use crate::lexicon::Lexicon;
use crate::store::rows::names;
use crate::store::views::history::ChangedLexeme;
use crate::store::views::lexicon;
use crate::store::{FEW_REMOVALS, Result, Store, StoreError};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TableLoadOptions {
    pub(crate) is_dry_run: bool,
    /// Whether lexemes that the table lacks stay in the database.
    pub(crate) keeps_missing: bool,
    /// Whether the person has seen what would be removed, and wants it so.
    pub(crate) confirms_removals: bool,
    /// Whether a table without identities is known to show the database as it is now.
    pub(crate) is_up_to_date: bool,
}

#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct TableLoaded {
    pub(crate) changes: Vec<ChangedLexeme>,
    /// The names of the lexemes that it removes.
    pub(crate) removals: Vec<String>,
    /// Why the removals have to be confirmed, if they do.
    pub(crate) doubt: Option<String>,
    /// Rows that both the table and the database have changed.
    pub(crate) conflicts: Vec<KeptRow>,
    /// Rows that only the database has changed.
    pub(crate) outdated: Vec<KeptRow>,
    /// Rows that would close a circle of variants.
    pub(crate) passed_over: Vec<PassedOverRow>,
    /// Whether the table says when it was exported from this database. If not, any change in the
    /// history may be newer than the table.
    pub(crate) is_export_known: bool,
    pub(crate) action: Option<i64>,
}

impl Store {
    /// Applies the edits of `table`, which is the file `name`. If any row cannot be applied,
    /// nothing is changed.
    pub(crate) fn load_table(
        &mut self,
        table: &Lexicon,
        name: &str,
        options: TableLoadOptions,
        annotator: &str,
    ) -> Result<TableLoaded> {
        let mut action = self.begin(annotator)?;
        action.table_name = Some(name);
        let current = lexicon::lexicon(&action.db)?;
        let plan = Plan::new(&action, table, &current, options)?;
        let mut removals = Vec::new();
        for &lexeme in &plan.removals {
            removals.push(names::of(&action.db, lexeme)?.to_string());
        }
        let doubt = doubt_about_removals(&plan).filter(|_| !options.confirms_removals);
        if let Some(doubt) = doubt.clone().filter(|_| !options.is_dry_run) {
            return Err(StoreError::UnconfirmedRemovals { doubt, removals });
        }
        let passed_over = action.apply_plan(&plan, table)?;
        let Plan { conflicts, outdated, is_export_known, .. } = plan;
        let (changes, mut recorded) = (action.changed_lexemes()?, None);
        if !options.is_dry_run && !changes.is_empty() {
            let changed = count(changes.len(), "lexeme");
            let mut summary = format!("changed {changed} by the table {name}");
            if !removals.is_empty() {
                summary += &format!(", and removed {} of them", removals.len());
            }
            recorded = action.commit(&summary)?;
        }
        Ok(TableLoaded {
            changes,
            removals,
            doubt,
            conflicts,
            outdated,
            passed_over,
            is_export_known,
            action: recorded,
        })
    }
}

fn doubt_about_removals(plan: &Plan) -> Option<String> {
    let removed = count(plan.removals.len(), "lexeme");
    if plan.removals.len() > FEW_REMOVALS {
        Some(format!("{removed} would be removed"))
    } else if plan.adds_unidentified_rows && !plan.removals.is_empty() {
        Some(format!(
            "{removed} would be removed and others added, and without the last column of an export a \
             corrected name cannot be told from that"
        ))
    } else {
        None
    }
}
