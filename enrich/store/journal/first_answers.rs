//! Finding the first two answers to each card in the history of a database that did not keep them.

use std::collections::BTreeMap;

use rusqlite::Connection;

use super::change::Change;
use super::event::Event;
use crate::store::Result;
use crate::store::rows::ballots::{Ballot, Offers};
use crate::store::rows::{comparisons, questions};

/// Goes through the votes in their order, and records each comparison as it would have been then.
pub(in crate::store) fn compare_all(db: &Connection) -> Result<()> {
    let events = Event::select(db, "change ->> 'of' = 'vote' ORDER BY id", [])?;
    // The first answer that stands on each proposition.
    let mut waiting: BTreeMap<String, Ballot> = BTreeMap::new();
    for events in events.chunk_by(|a, b| a.0 == b.0) {
        let (mut voter, mut votes) = (String::new(), Vec::new());
        for (_, Event { proposition, change, .. }) in events {
            let (Some(id), Change::Vote { annotator, after, .. }) = (proposition, change) else {
                continue;
            };
            let id = questions::latest_id(db, id)?;
            if let Some(vote) = after {
                voter.clone_from(annotator);
                votes.push((id, vote.clone()));
            } else if waiting.get(&id).is_some_and(|first| first.annotator == *annotator) {
                waiting.remove(&id);
            }
        }
        let Some(ballot) = Ballot::new(voter, votes) else { continue };
        match ballot.cast.keys().find_map(|id| waiting.get(id)) {
            None => waiting.extend(ballot.cast.keys().map(|id| (id.clone(), ballot.clone()))),
            Some(first) if first.is_by(&ballot.annotator) => {}
            Some(first) => {
                let offers = Offers::from_iter(ballot.cast.keys().map(|id| (id.clone(), None)));
                let first = first.clone().carried_to(db, &offers)?;
                comparisons::record(db, &first, &ballot.carried_to(db, &offers)?)?;
            }
        }
    }
    Ok(())
}
