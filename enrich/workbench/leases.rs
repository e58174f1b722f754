//! Which cards each person has before them, so that two who work at once get different ones.

use std::collections::HashMap;
use std::time::{Duration, Instant};

/// Whoever has not asked for cards in this time has stopped working.
const DURATION: Duration = Duration::from_secs(300);
/// The most cards that one person holds, and the most people. Beyond these, cards are shared.
const MOST_CARDS: usize = 100;
const MOST_HOLDERS: usize = 200;

#[derive(Default)]
pub(super) struct Leases(HashMap<String, (Instant, Vec<i64>)>);

impl Leases {
    pub(super) fn held_by_others(&mut self, holder: &str, now: Instant) -> Vec<i64> {
        self.0.retain(|_, (taken, _)| now.duration_since(*taken) < DURATION);
        let others = self.0.iter().filter(|(name, _)| *name != holder);
        others.flat_map(|(_, (_, cards))| cards).copied().collect()
    }

    /// Leases `cards` to a holder, in place of those that they had.
    pub(super) fn take(&mut self, holder: String, cards: impl Iterator<Item = i64>, now: Instant) {
        if self.0.len() < MOST_HOLDERS || self.0.contains_key(&holder) {
            self.0.insert(holder, (now, cards.take(MOST_CARDS).collect()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cards_come_free_when_their_holder_moves_on_or_stops() {
        let (mut leases, start) = (Leases::default(), Instant::now());
        leases.take("A".into(), [1, 2].into_iter(), start);
        leases.take("A".into(), [2, 3].into_iter(), start);
        assert_eq!(leases.held_by_others("A", start), [0; 0]);
        assert_eq!(leases.held_by_others("B", start + DURATION / 2), [2, 3]);
        assert_eq!(leases.held_by_others("B", start + DURATION), [0; 0]);
    }
}
