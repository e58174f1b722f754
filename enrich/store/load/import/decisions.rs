//! What people have decided of a lexeme, which no import may change.

use std::collections::BTreeSet;

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;

use crate::lexicon::{Effect, Field, Kind, Provenance};
use crate::store::actions::mend::links_to;
use crate::store::journal::{Agent, Aspect, Event, timeline};
use crate::store::rows::names;
use crate::store::rows::state::ReviewStatus;
use crate::store::{Result, Sql, named};

/// Who did each action of the history, and whether it still counts.
pub(super) struct Decisions {
    in_force: BTreeSet<i64>,
    agents: FxHashMap<i64, Agent>,
    /// Whether the lexicon that is imported may be an earlier state of the database.
    is_echo: bool,
}

/// The aspects of a lexeme that the history has touched. The value is true for one that a person
/// has set, and false for one that they have taken back.
pub(super) struct Touched {
    aspects: FxHashMap<Aspect, bool>,
    is_echo: bool,
}

impl Touched {
    pub(super) fn is_decided(&self, aspect: &Aspect) -> bool {
        self.aspects.get(aspect).is_some_and(|&is_in_force| is_in_force || self.is_echo)
    }

    /// Whether a statement with this provenance has to leave an aspect alone. One that cites a
    /// review may be that of an export, from before the review was undone.
    pub(super) fn bars(&self, aspect: &Aspect, provenance: &Provenance) -> bool {
        self.is_decided(aspect)
            || (provenance.sources.are_reviews() && self.aspects.contains_key(aspect))
    }
}

impl Decisions {
    pub(super) fn read(db: &Connection, is_echo: bool) -> Result<Self> {
        let agents =
            db.all("SELECT id, agent FROM actions", [], |row| Ok((row.get(0)?, named(row, 1)?)))?;
        let in_force = timeline::since(db, timeline::BEGINNING)?;
        Ok(Self { in_force, agents: agents.into_iter().collect(), is_echo })
    }

    /// What has been touched in any of some lexemes. An echo knows nothing that an import has
    /// changed either.
    pub(super) fn touched(&self, db: &Connection, lexemes: &[i64]) -> Result<Touched> {
        let mut aspects = FxHashMap::<Aspect, bool>::default();
        for &lexeme in lexemes {
            for (action, event) in Event::of_lexeme(db, lexeme)? {
                if self.is_echo || self.agents.get(&action) == Some(&Agent::Person) {
                    for aspect in event.change.aspects() {
                        *aspects.entry(aspect).or_default() |= self.in_force.contains(&action);
                    }
                }
            }
        }
        Ok(Touched { aspects, is_echo: self.is_echo })
    }

    /// The last action in force by which a person or another lexicon has changed a lexeme: one that
    /// set any of some `aspects` or, if none did, any.
    pub(super) fn last_on(
        &self,
        db: &Connection,
        lexeme: i64,
        aspects: &[Aspect],
    ) -> Result<Option<i64>> {
        let mut events = Event::of_lexeme(db, lexeme)?;
        events.retain(|(action, event)| {
            self.in_force.contains(action)
                && self.agents.get(action) != Some(&Agent::Dictionary)
                && event.change.alters_the_lexeme()
        });
        let sets_one = |(_, event): &&(i64, Event)| {
            event.change.aspects().iter().any(|aspect| aspects.contains(aspect))
        };
        Ok(events.iter().find(sets_one).or(events.first()).map(|(action, _)| *action))
    }

    /// An action whose work would be lost if a lexeme were removed.
    pub(super) fn resting_on(&self, db: &Connection, lexeme: i64) -> Result<Option<i64>> {
        if let Some(action) = self.last_on(db, lexeme, &[])? {
            return Ok(Some(action));
        }
        for link in links_to(db, &names::of(db, lexeme)?)? {
            let aspect = Aspect::Fact(link.field, link.value);
            if link.provenance.sources.are_reviews()
                && names::survivor(db, link.owner)? == Some(link.owner)
                && self.touched(db, &[link.owner])?.is_decided(&aspect)
            {
                return self.last_on(db, link.owner, &[aspect]);
            }
        }
        let sql = "SELECT action FROM propositions WHERE lexeme = ?1 AND +status = 'accepted'
                   UNION ALL SELECT dropped_by FROM lexemes WHERE fused_into = ?1";
        db.value(sql, [lexeme])
    }
}

/// The action that gave a verdict to a proposition of this very fact.
pub(super) fn verdict_on(
    db: &Connection,
    lexeme: i64,
    field: Field,
    value: &str,
    verdict: ReviewStatus,
) -> Result<Option<i64>> {
    let kind = Kind::ALL.into_iter().find(|kind| kind.effect() == Effect::Fact(field));
    let sql = "SELECT action FROM propositions INDEXED BY by_lexeme
               WHERE (lexeme, kind, target, status) = (?, ?, ?, ?) AND correction IS NULL";
    db.value(sql, params![lexeme, kind.map(Kind::name), value, verdict.name()])
}
