//! Which browser made each action that bears no name, so that nobody undoes another's by a key.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::caller::Person;
use crate::store::{Store, StoreError};

const MOST_ACTIONS: usize = 10_000;

/// The ids of the latest such actions, each with its sitting.
#[derive(Default)]
pub(super) struct UnsignedActions(Mutex<VecDeque<(i64, String)>>);

impl UnsignedActions {
    fn lock(&self) -> MutexGuard<'_, VecDeque<(i64, String)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `work` in a person's name, and notes its actions if that is no name.
    pub(super) fn noting<T>(
        &self,
        person: &Person,
        store: &mut Store,
        work: impl FnOnce(&mut Store, &str) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let before = store.latest_action()?;
        let outcome = work(store, &person.name)?;
        if let Some(sitting) = person.sitting.as_ref().filter(|_| person.is_anonymous()) {
            let mut actions = self.lock();
            actions.extend((before + 1..=store.latest_action()?).map(|id| (id, sitting.clone())));
            let excess = actions.len().saturating_sub(MOST_ACTIONS);
            actions.drain(..excess);
        }
        Ok(outcome)
    }

    pub(super) fn of(&self, person: &Person) -> BTreeSet<i64> {
        let actions = self.lock();
        let own = actions.iter().filter(|(_, sitting)| person.sitting.as_ref() == Some(sitting));
        own.map(|&(id, _)| id).collect()
    }

    pub(super) fn clear(&self) {
        self.lock().clear();
    }
}
