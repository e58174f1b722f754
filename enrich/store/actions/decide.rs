//! Accepting and rejecting propositions.

use rusqlite::params;
use serde::Deserialize;

use super::checks::checked_value;
use crate::files::count;
use crate::formats::review::propositions::VerdictRow;
use crate::lexicon::{
    Effect, Fact, Field, Kind, Lexeme, Proposition, Provenance, Status, Verdict, split_list,
};
use crate::store::journal::{Action, Change, Event, timeline};
use crate::store::rows::answered::Refusals;
use crate::store::rows::layout::Layout;
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::state::{Decision, ReviewStatus};
use crate::store::rows::{ballots, names, propositions, state, votes};
use crate::store::typed::clean;
use crate::store::{Result, Sql, Store, StoreError, is_same_person, named};
use crate::text::straight_apostrophes;

/// A verdict, and what the annotator adds to it.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct DecisionRequest {
    pub(crate) verdict: Verdict,
    pub(crate) note: Option<String>,
    /// A value to accept in place of the target. For a variant, giving the lexeme's own lemma
    /// reverses the link.
    pub(crate) correction: Option<String>,
}

/// What became of the verdicts of a spreadsheet.
#[derive(Debug, Default)]
pub(crate) struct VerdictsLoaded {
    pub(crate) decided: usize,
    /// The line of each verdict that was not applied, and the reason.
    pub(crate) refused: Vec<(usize, String)>,
}

impl Store {
    /// Decides a proposition. Returns it with the id of the action, or with none if the same had
    /// been decided already.
    pub(crate) fn decide(
        &mut self,
        id: &str,
        request: &DecisionRequest,
        annotator: &str,
    ) -> Result<(StoredItem, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let item = propositions::by_id(&action.db, id)?;
        item.check_direction(id, request)?;
        if action.decide(&item, request)?
            && let Some(first) = action.other_annotator_of(&item)
        {
            let verdict = item.status.name();
            let cause = format!("already {verdict} by {first}, so your note was not added");
            return Err(StoreError::Conflict(cause));
        }
        let decided = propositions::by_id(&action.db, id)?;
        let verb =
            if item.status == ReviewStatus::Pending { decided.status.name() } else { "annotated" };
        let action = action.commit(&format!("{verb} {}", decided.describe()))?;
        Ok((propositions::by_id(&self.connection, id)?, action))
    }

    /// Makes a proposition pending again, and takes back what accepting it added.
    pub(crate) fn reopen(
        &mut self,
        id: &str,
        annotator: &str,
    ) -> Result<(StoredItem, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let item = propositions::by_id(&action.db, id)?;
        let summary = format!("reopened {}", item.describe());
        // Older databases hold each added note as a decision of its own, so there may be several
        // to reverse.
        while let Some(decision) = state::decision(&action.db, &item.id)? {
            action.reverse_decision(decision.action, &item.id)?;
            if state::decision(&action.db, &item.id)? == Some(decision) {
                let cause = "it was decided before a fusion; undo that first";
                return Err(StoreError::Conflict(cause.into()));
            }
        }
        let action = action.commit(&summary)?;
        Ok((propositions::by_id(&self.connection, id)?, action))
    }

    /// The line of the first row that disagrees with its id, and why.
    pub(crate) fn misnamed_row(&self, rows: &[VerdictRow]) -> Result<Option<(usize, String)>> {
        for row in
            rows.iter().filter(|row| row.partial_identity.iter().any(|cell| !cell.is_empty()))
        {
            for StoredItem { kind, lemma, upos, target, .. } in
                StoredItem::select(&self.connection, "p.id = ?", [&row.id])?
            {
                if let Err(cause) = row.check_against([kind.name(), &lemma, &upos, &target]) {
                    return Ok(Some((row.line, cause)));
                }
            }
        }
        Ok(None)
    }

    /// Applies a spreadsheet's verdicts as one action. A file is applied once only, so that
    /// loading it again does not redo what has been reopened since. Undoing its load lifts that.
    pub(crate) fn load_verdicts(
        &mut self,
        name: &str,
        checksum: &str,
        rows: &[&VerdictRow],
        annotator: &str,
    ) -> Result<VerdictsLoaded> {
        let mut action = self.begin(annotator)?;
        let mut loaded = VerdictsLoaded::default();
        for earlier in
            action
                .db
                .all("SELECT id FROM actions WHERE checksum = ?", [checksum], |row| row.get(0))?
        {
            if timeline::is_in_force(&action.db, earlier)? {
                return Ok(loaded);
            }
        }
        let refusals = Refusals::read(&action.db)?;
        for row in rows {
            match action.attempt(|action| action.load_verdict(row, &refusals), true)? {
                Ok(changed) => loaded.decided += usize::from(changed),
                Err(refusal) => loaded.refused.push((row.line, refusal.to_string())),
            }
        }
        if loaded.decided > 0 {
            action.checksum = loaded.refused.is_empty().then_some(checksum);
            action.commit(&format!("loaded {} from {name}", count(loaded.decided, "verdict")))?;
        }
        Ok(loaded)
    }
}

impl StoredItem {
    /// Refuses a correction that was written for a pair of pseudo-synonyms the other way round,
    /// since it would go to the wrong lexeme. `id` is the one that the person gave.
    fn check_direction(&self, id: &str, request: &DecisionRequest) -> Result<()> {
        let Self { kind, lemma, upos, target, .. } = self;
        if request.correction.is_some()
            && Proposition::new(*kind, &Lexeme::new(lemma, upos), target, 0.0, "", [])
                .mirror_id()
                .is_some_and(|mirror| mirror == id)
        {
            return Err(StoreError::Invalid(format!(
                "this pair is asked as {lemma} → {target}; reject it, and edit the synonyms of {target}"
            )));
        }
        Ok(())
    }
}

impl Action<'_> {
    /// Who has decided a proposition, if it was someone else.
    fn other_annotator_of<'a>(&self, item: &'a StoredItem) -> Option<&'a str> {
        item.annotator.as_deref().filter(|first| !is_same_person(first, self.annotator))
    }

    /// Reverses what one proposition led to in an action. A vote on it stays.
    fn reverse_decision(&mut self, action: i64, id: &str) -> Result<()> {
        let of_the_proposition = "action = ?1 AND proposition IN
            (SELECT ?2 UNION SELECT id FROM former_ids WHERE current = ?2) ORDER BY id DESC";
        for (_, event) in Event::select(&self.db, of_the_proposition, params![action, id])? {
            let (mut lexeme, mut change) = (event.lexeme, event.change.reversed());
            match &mut change {
                Change::Vote { .. } => continue,
                // Notes may have been added since.
                Change::Decision { before, .. } => *before = state::decision(&self.db, id)?,
                Change::Fact { field, value, before, .. } => {
                    // A fusion moves a fact, and a renaming rewrites a link. Both keep its source.
                    lexeme = names::survivor(&self.db, lexeme)?.unwrap_or(lexeme);
                    if field.names_a_lexeme()
                        && state::fact(&self.db, lexeme, *field, value)? != *before
                        && let Some(link) =
                            state::facts(&self.db, lexeme)?.into_iter().find(|fact| {
                                fact.field == *field && Some(&fact.provenance) == before.as_ref()
                            })
                    {
                        *value = link.value;
                    }
                }
                _ => {}
            }
            self.apply(&Event { lexeme, proposition: Some(id.to_owned()), change })?;
        }
        Ok(())
    }

    fn load_verdict(&mut self, row: &VerdictRow, refusals: &Refusals) -> Result<bool> {
        let VerdictRow { id, verdict, note, correction, .. } = row;
        let item = match (propositions::by_id(&self.db, id), &row.proposition) {
            (Err(StoreError::NotFound(_)), Some(made_elsewhere))
                if *verdict == Verdict::Reject
                    || self.is_of_a_refused_question(refusals, made_elsewhere)? =>
            {
                let id = self.admit(made_elsewhere)?;
                propositions::by_id(&self.db, &id)?
            }
            (item, _) => item?,
        };
        let request = DecisionRequest {
            verdict: *verdict,
            note: note.clone(),
            correction: correction.clone(),
        };
        item.check_direction(id, &request)?;
        let changed = self.decide(&item, &request)?;
        if row.is_non_word {
            self.mark_non_word(&item)?;
        }
        Ok(changed)
    }

    /// Decides a proposition, and returns whether anything changed.
    pub(super) fn decide(&mut self, item: &StoredItem, request: &DecisionRequest) -> Result<bool> {
        let its_card = "SELECT card FROM propositions p JOIN card_members ON proposition = p.number
                        JOIN cards c ON c.number = card WHERE id = ?";
        if item.status == ReviewStatus::Pending
            && votes::exist_on(&self.db, &item.id)?
            && let Some(card) = self.db.value(its_card, [&item.id])?
            && ballots::is_disputed(&self.db, card)?
        {
            let cause = "two annotators have answered its card; settle it under Agreement";
            return Err(StoreError::Conflict(cause.into()));
        }
        self.decide_even_if_disputed(item, request)
    }

    pub(super) fn decide_even_if_disputed(
        &mut self,
        item: &StoredItem,
        request: &DecisionRequest,
    ) -> Result<bool> {
        let status = if request.verdict == Verdict::Accept {
            ReviewStatus::Accepted
        } else {
            ReviewStatus::Rejected
        };
        let note = clean("the note", request.note.as_deref())?;
        let correction = clean("the correction", request.correction.as_deref())?
            .filter(|value| *value != item.target);
        if correction.is_some() && status == ReviewStatus::Rejected {
            return Err(StoreError::Invalid(
                "a correction is accepted in place of the target; use `accept`".into(),
            ));
        }
        let before = state::decision(&self.db, &item.id)?;
        let (note, facts) = match &before {
            None if status == ReviewStatus::Accepted => {
                (note, self.effects(item, correction.as_deref())?)
            }
            None => (note, Vec::new()),
            Some(earlier) if (earlier.status, &earlier.correction) != (status, &correction) => {
                let (verdict, annotator) =
                    (earlier.status.name(), item.annotator.as_deref().unwrap_or_default());
                let value = earlier
                    .correction
                    .as_ref()
                    .map(|value| format!(" as `{value}`"))
                    .unwrap_or_default();
                return Err(StoreError::Conflict(format!(
                    "already {verdict}{value} by {annotator}; reopen it first"
                )));
            }
            Some(earlier) => {
                let old = earlier.note.as_deref();
                let Some(mut new) = note.filter(|new| !old.is_some_and(|old| old.contains(new)))
                else {
                    return Ok(false);
                };
                if self.other_annotator_of(item).is_some() {
                    new = format!("{}: {new}", self.annotator);
                }
                if let Some(old) = old {
                    new = format!("{old} / {new}");
                }
                (Some(new), Vec::new())
            }
        };
        // A verdict stays that of the action which gave it, whoever adds a note.
        let action = before.as_ref().map_or(self.id, |earlier| earlier.action);
        let after = Some(Decision { status, action, note, correction });
        for (lexeme, change) in
            [(item.lexeme_id, Change::Decision { before, after })].into_iter().chain(facts)
        {
            self.apply(&Event { lexeme, proposition: Some(item.id.clone()), change })?;
        }
        Ok(true)
    }

    /// The changes that accepting a proposition makes, each with the id of its lexeme.
    fn effects(&self, item: &StoredItem, correction: Option<&str>) -> Result<Vec<(i64, Change)>> {
        let changes = match (item.kind.effect(), correction) {
            (Effect::Fact(field), _) => return self.facts_from(item, field, correction),
            (Effect::Cell(heading), _) => {
                self.cell_gaining(item.lexeme_id, heading, correction.unwrap_or(&item.target))?
            }
            (_, Some(_)) => {
                let cause = format!(
                    "a {} proposition takes no correction; write a note, or edit the lexeme",
                    item.kind
                );
                return Err(StoreError::Invalid(cause));
            }
            (Effect::Adoption, None) => self.adoption(item)?,
            (Effect::Verdict, None) => Vec::new(),
        };
        Ok(changes.into_iter().map(|change| (item.lexeme_id, change)).collect())
    }

    fn cell_gaining(&self, lexeme: i64, heading: &str, value: &str) -> Result<Vec<Change>> {
        let place = Layout::read(&self.db)?
            .place_of(heading)
            .ok_or_else(|| StoreError::Invalid(format!("the lexicon has no column `{heading}`")))?;
        let before = state::cell(&self.db, lexeme, place)?;
        let others = split_list(&before).filter(|item| *item != value);
        let after = others.chain([value]).collect::<Vec<_>>().join("|");
        Ok(vec![Change::Cell { place, heading: heading.into(), before, after }])
    }

    fn adoption(&self, item: &StoredItem) -> Result<Vec<Change>> {
        let after = self.provenance(Some(&item.id));
        let sql = "SELECT field, value, source FROM facts WHERE (lexeme, status) = (?, 'proposed') AND NOT removed";
        let mut changes = self.db.all(sql, [item.lexeme_id], |row| {
            let before = Some(Provenance { status: Status::Proposed, sources: row.get(2)? });
            Ok(Change::Fact {
                field: named(row, 0)?,
                value: row.get(1)?,
                before,
                after: Some(after.clone()),
            })
        })?;
        let before = state::standing(&self.db, item.lexeme_id)?;
        if before.status == Status::Proposed && !changes.is_empty() {
            changes.push(Change::Standing { before, after });
        }
        Ok(changes)
    }

    fn facts_from(
        &self,
        item: &StoredItem,
        field: Field,
        correction: Option<&str>,
    ) -> Result<Vec<(i64, Change)>> {
        let turned = correction
            .is_some_and(|value| straight_apostrophes(value) == straight_apostrophes(&item.lemma));
        let (lexeme, values) = match (item.kind, item.target_id, correction) {
            (Kind::Variant, Some(target), Some(_)) if turned => (target, vec![item.lemma.clone()]),
            (_, _, Some(correction)) => {
                let checked = split_list(correction)
                    .map(|value| checked_value(&self.db, item.lexeme_id, field, value));
                (item.lexeme_id, checked.collect::<Result<_>>()?)
            }
            (Kind::Valency, ..) => {
                (item.lexeme_id, split_list(&item.target).map(str::to_owned).collect())
            }
            _ => (item.lexeme_id, vec![item.target.clone()]),
        };
        let sql = "SELECT value FROM facts WHERE (lexeme, field, status, source) = (?, ?, 'automatic', json_array(?)) AND NOT removed";
        let defaults: Vec<String> =
            self.db.all(sql, params![lexeme, field.name(), Fact::DEFAULT], |row| row.get(0))?;
        let mut changes = Vec::new();
        // A default value only filled a gap, and gives way to the accepted one.
        for value in defaults.into_iter().filter(|default| !values.contains(default)) {
            let before = Some(Provenance::automatic(Fact::DEFAULT));
            changes.push((lexeme, Change::Fact { field, value, before, after: None }));
        }
        let mut gains = Vec::from_iter(values.into_iter().map(|value| (lexeme, value)));
        // One verdict stands for both propositions of a pair that was proposed both ways round.
        let sql = "SELECT target_lexeme FROM propositions WHERE id = ? AND is_mutual";
        if (item.kind, correction) == (Kind::PseudoSynonym, None)
            && let Some(other) = self.db.value(sql, [&item.id])?
        {
            gains.push((other, item.lemma.clone()));
        }
        for (lexeme, value) in gains {
            let before = state::fact(&self.db, lexeme, field, &value)?;
            // A fact from another review is taken over, so that undoing that one cannot remove it.
            if before
                .as_ref()
                .is_none_or(|old| old.status != Status::Validated || old.sources.are_reviews())
            {
                changes.push((
                    lexeme,
                    Change::Fact {
                        field,
                        value,
                        before,
                        after: Some(self.provenance(Some(&item.id))),
                    },
                ));
            }
        }
        Ok(changes)
    }
}
