//! Deciding, row by row, what an edited table changes.

use std::collections::BTreeSet;

use rusqlite::Connection;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::TableLoadOptions;
use super::identify::{Holders, RowOwner, identity_column, is_link_within};
use crate::formats::lexicon::lexicon_table::{RowContent, RowId, RowItem, TAGS, row_content};
use crate::lexicon::{Field, Lexeme, LexemeId, Lexicon, Status};
use crate::store::journal::{Action, Aspect, Change, Event, timeline};
use crate::store::rows::layout::Layout;
use crate::store::rows::lexemes;
use crate::store::{Result, Sql, is_same_person};

/// A lexeme that stays as the database has it.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct KeptRow {
    /// The row's line in the table, or `None` if the table lacks the row.
    pub(crate) line: Option<usize>,
    pub(crate) lexeme: String,
    /// The last change to the lexeme in the database, in words.
    pub(crate) since: String,
}

/// A row that is to be applied.
pub(super) struct EditedRow {
    pub(super) row: LexemeId,
    /// Its lexeme, unless it is new.
    pub(super) lexeme: Option<i64>,
    /// The lexemes whose rows were given the same name, and are fused into it.
    pub(super) namesakes: Vec<i64>,
}

pub(super) struct Plan<'a> {
    pub(super) holders: Holders<'a>,
    pub(super) rows: Vec<EditedRow>,
    pub(super) removals: Vec<i64>,
    pub(super) conflicts: Vec<KeptRow>,
    pub(super) outdated: Vec<KeptRow>,
    pub(super) is_export_known: bool,
    /// Whether a row that is taken for new may have been exported under another name.
    pub(super) adds_unidentified_rows: bool,
}

enum RowState {
    Same,
    Edited,
    Outdated,
    InConflict,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        action: &Action<'_>,
        table: &Lexicon,
        current: &'a Lexicon,
        options: TableLoadOptions,
    ) -> Result<Self> {
        let (db, stamp): (&Connection, _) =
            (&action.db, identity_column(table).map(|(_, stamp)| stamp));
        let exported_at = stamp.map(|stamp| timeline::moment_of(db, stamp)).transpose()?.flatten();
        let assumed = if options.is_up_to_date { action.id } else { timeline::BEGINNING };
        let moment = exported_at.unwrap_or(assumed);
        let holders = Holders::read(db, current, moment)?;
        let claims = holders.claims(table)?;
        let later_actions = timeline::since(db, moment)?;
        let layout = Layout::read(db)?;
        let mut versions = TableVersions {
            db,
            table,
            current,
            holders,
            layout,
            later_actions,
            own_loads: BTreeSet::new(),
        };
        versions.own_loads = versions.earlier_loads(action, &claims)?;

        let (mut rows, mut conflicts, mut outdated) = (Vec::new(), Vec::new(), Vec::new());
        let mut adds_unidentified_rows = false;
        for (place, row) in table.in_file_order() {
            let Some((claim, namesakes)) = claims[place].split_first() else {
                adds_unidentified_rows |=
                    stamp.is_none() || versions.holders.has_unknown_identity(table, row);
                rows.push(EditedRow { row: place, lexeme: None, namesakes: Vec::new() });
                continue;
            };
            let is_present =
                |namesake: &&RowOwner| versions.holders.present.contains_key(&namesake.lexeme);
            let namesakes = Vec::from_iter(namesakes.iter().filter(is_present));
            if let Some(changed) =
                namesakes.iter().find(|namesake| !versions.is_as_exported(namesake))
            {
                conflicts.push(kept_row(db, changed.lexeme, Some(row.line), row)?);
                continue;
            }
            let namesakes = Vec::from_iter(namesakes.iter().map(|namesake| namesake.lexeme));
            match versions.state_of(row, claim)? {
                RowState::Same if namesakes.is_empty() => {}
                RowState::Same | RowState::Edited => {
                    rows.push(EditedRow { row: place, lexeme: Some(claim.lexeme), namesakes });
                }
                RowState::Outdated if namesakes.is_empty() => {
                    outdated.push(kept_row(db, claim.lexeme, Some(row.line), row)?);
                }
                RowState::Outdated | RowState::InConflict => {
                    conflicts.push(kept_row(db, claim.lexeme, Some(row.line), row)?);
                }
            }
        }

        let mut removals = Vec::new();
        if !options.keeps_missing {
            let claimed = FxHashSet::from_iter(claims.iter().flatten().map(|claim| claim.lexeme));
            let present = versions.holders.present.keys().copied();
            for lexeme in BTreeSet::from_iter(present.filter(|lexeme| !claimed.contains(lexeme))) {
                let mut changes = versions.changes_since_export(lexeme)?;
                changes.retain(|(action, _)| !versions.own_loads.contains(action));
                if changes.is_empty() {
                    removals.push(lexeme);
                } else if !changes.iter().any(|(_, change)| brings_into_the_lexicon(change)) {
                    conflicts.push(kept_row(db, lexeme, None, versions.holders.present[&lexeme])?);
                }
            }
        }
        let (holders, is_export_known) =
            (versions.holders, exported_at.is_some() || options.is_up_to_date);
        Ok(Self {
            holders,
            rows,
            removals,
            conflicts,
            outdated,
            is_export_known,
            adds_unidentified_rows,
        })
    }
}

fn brings_into_the_lexicon(change: &Change) -> bool {
    matches!(change, Change::Standing { before, .. } if before.status == Status::Proposed)
        || change.aspects().contains(&Aspect::Presence)
}

fn kept_row(db: &Connection, id: i64, line: Option<usize>, lexeme: &Lexeme) -> Result<KeptRow> {
    let since = lexemes::last_change(db, id)?;
    let since = since.unwrap_or_else(|| "it differs from the row that was exported".to_owned());
    Ok(KeptRow { line, lexeme: lexeme.to_string(), since })
}

/// The edited table, the database, and what has happened to the database since the export.
struct TableVersions<'a, 'b> {
    db: &'b Connection,
    table: &'b Lexicon,
    current: &'a Lexicon,
    holders: Holders<'a>,
    layout: Layout,
    later_actions: BTreeSet<i64>,
    /// The later actions that loaded this very file, whose edits it may go on from.
    own_loads: BTreeSet<i64>,
}

impl TableVersions<'_, '_> {
    fn state_of(&self, row: &Lexeme, claim: &RowOwner) -> Result<RowState> {
        let Some(stored) = self.holders.present.get(&claim.lexeme) else {
            let now = RowId::new(row, &row_content(self.table, row));
            let is_edited = claim.exported.is_some_and(|exported| exported != now);
            return Ok(if is_edited { RowState::InConflict } else { RowState::Outdated });
        };
        let (edited, now) = self.contents(row, stored);
        let is_unedited = claim.exported == Some(RowId::new(row, &edited));
        let edited = if edited == now { edited } else { self.with_present_links(row, edited)? };
        if edited == now {
            return Ok(RowState::Same);
        } else if is_unedited {
            return Ok(RowState::Outdated);
        } else if claim.exported == Some(RowId::new(stored, &now)) {
            return Ok(RowState::Edited);
        }
        let changes = self.changes_since_export(claim.lexeme)?;
        if claim.exported.is_some() && changes.is_empty() {
            return Ok(RowState::InConflict);
        }
        let mut changed = FxHashSet::default();
        for (_, change) in changes.iter().filter(|(action, _)| !self.own_loads.contains(action)) {
            changed.extend(change.aspects().iter().flat_map(|aspect| self.items_of(aspect)));
        }
        let overwrites =
            |item: &&RowItem| changed.contains(&(item.heading.clone(), item.value.clone()));
        let (overwriting, others): (Vec<_>, Vec<_>) =
            edited.symmetric_difference(&now).partition(overwrites);
        // Without an identity, a row that differs only by facts that have come or gone is just old.
        let is_old = others.is_empty() && overwriting.iter().all(|item| !item.value.is_empty());
        Ok(match claim.exported {
            _ if overwriting.is_empty() => RowState::Edited,
            None if is_old => RowState::Outdated,
            _ => RowState::InConflict,
        })
    }

    /// What a row says, and what its lexeme says now. A column that the table lacks counts as
    /// unchanged, and not as emptied.
    fn contents(&self, row: &Lexeme, stored: &Lexeme) -> (RowContent, RowContent) {
        let (mut edited, now) = (row_content(self.table, row), row_content(self.current, stored));
        let is_lacking = |item: &&RowItem| !self.table.frame.columns.contains(&item.heading);
        edited.extend(now.iter().filter(is_lacking).cloned());
        (edited, now)
    }

    /// Rewrites the links to lexemes whose lemmas have been corrected since the export.
    fn with_present_links(&self, row: &Lexeme, content: RowContent) -> Result<RowContent> {
        let mut rewritten = RowContent::new();
        for mut item in content {
            let heading = item.heading.trim_end_matches("_status");
            if let Some(field) = Field::ALL
                .into_iter()
                .find(|field| field.names_a_lexeme() && field.name() == heading)
            {
                item.value =
                    self.holders.edited_link(self.db, self.table, &item.value, &row.upos)?;
                if is_link_within(self.table, row, field, &item.value) {
                    continue;
                }
            }
            rewritten.insert(item);
        }
        Ok(rewritten)
    }

    fn is_as_exported(&self, claim: &RowOwner) -> bool {
        let stored = self.holders.present[&claim.lexeme];
        claim.exported == Some(RowId::new(stored, &row_content(self.current, stored)))
    }

    /// The changes of a lexeme since the export, each with the id of its action.
    fn changes_since_export(&self, lexeme: i64) -> Result<Vec<(i64, Change)>> {
        let mut changes = Vec::new();
        for (action, Event { change, .. }) in Event::of_lexeme(self.db, lexeme)? {
            if self.later_actions.contains(&action) && change.alters_the_lexeme() {
                changes.push((action, change));
            }
        }
        Ok(changes)
    }

    /// The headings and values of the items in which a row shows an aspect.
    fn items_of(&self, aspect: &Aspect) -> Vec<(String, String)> {
        let whole_cell = |heading: &str| vec![(heading.to_owned(), String::new())];
        match aspect {
            Aspect::Lemma => whole_cell("lemma"),
            Aspect::Upos | Aspect::OwnTag => whole_cell("upos"),
            Aspect::Standing => whole_cell("lemma_status"),
            Aspect::Cell(place) => whole_cell(self.layout.heading_at(*place).unwrap_or_default()),
            Aspect::Fact(field, value) => {
                let headings = [field.name().to_owned(), format!("{}_status", field.name())];
                headings.map(|heading| (heading, value.clone())).into()
            }
            Aspect::Tags(form) => vec![(TAGS.to_owned(), form.clone())],
            Aspect::Presence | Aspect::Surroundings => Vec::new(),
        }
    }

    /// The loads of a table of this name by this person since the export, if the table still holds
    /// most of their edits. Another copy of the export has those rows as they went out.
    fn earlier_loads(
        &self,
        action: &Action<'_>,
        claims: &[Vec<RowOwner>],
    ) -> Result<BTreeSet<i64>> {
        let sql = "SELECT id, annotator FROM actions WHERE table_name = ?";
        let mut loads = BTreeSet::new();
        for (load, annotator) in
            self.db.all(sql, [action.table_name], |row| <(i64, String)>::try_from(row))?
        {
            if self.later_actions.contains(&load) && is_same_person(&annotator, action.annotator) {
                loads.insert(load);
            }
        }
        let mut changed = FxHashSet::<i64>::default();
        for load in &loads {
            let sql = "SELECT lexeme FROM events WHERE action = ? AND lexeme IS NOT NULL";
            changed.extend(self.db.all(sql, [load], |row| row.get::<_, i64>(0))?);
        }
        let (mut held, mut lacking) = (0, 0);
        for (place, claims) in claims.iter().enumerate() {
            let Some(claim) = claims.first().filter(|claim| changed.contains(&claim.lexeme)) else {
                continue;
            };
            match self.state_of(&self.table[place], claim)? {
                RowState::Same => held += 1,
                RowState::Outdated => lacking += 1,
                RowState::Edited | RowState::InConflict => {}
            }
        }
        Ok(if held > lacking { loads } else { BTreeSet::new() })
    }
}
