//! What each person has before them, so that two who work at once are asked different things.

use std::time::{Duration, Instant};

use super::caller::Person;

/// Whoever has not asked for more in this time has stopped working.
const DURATION: Duration = Duration::from_secs(300);
/// The most items that one person holds, and the most people. Beyond these, items are shared.
const MOST_ITEMS: usize = 100;
const MOST_HOLDERS: usize = 200;

#[derive(Default)]
pub(super) struct Leases<T>(Vec<Lease<T>>);

struct Lease<T> {
    holder: Person,
    taken: Instant,
    items: Vec<T>,
}

impl<T: Clone> Leases<T> {
    /// Frees all that a person holds, and gives what others hold.
    pub(super) fn renew(&mut self, person: &Person, now: Instant) -> Vec<T> {
        self.0
            .retain(|lease| now.duration_since(lease.taken) < DURATION && !lease.holder.is(person));
        self.0.iter().flat_map(|lease| &lease.items).cloned().collect()
    }

    pub(super) fn take(&mut self, holder: Person, items: impl Iterator<Item = T>, now: Instant) {
        if self.0.len() < MOST_HOLDERS {
            self.0.push(Lease { holder, taken: now, items: items.take(MOST_ITEMS).collect() });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_free_for_their_holder_in_any_browser_and_for_others_in_time() {
        let person =
            |name: &str, sitting: &str| Person { name: name.into(), sitting: Some(sitting.into()) };
        let (mut leases, start) = (Leases::default(), Instant::now());
        leases.take(person("Ada", "1"), [1, 2].into_iter(), start);
        leases.take(person("anonymous", "2"), [3].into_iter(), start);
        assert_eq!(leases.renew(&person("anonymous", "3"), start + DURATION / 2), [1, 2, 3]);
        assert_eq!(leases.renew(&person("ada", "4"), start), [3]);
        assert_eq!(leases.renew(&person("Bo", "5"), start + DURATION), [0; 0]);
    }
}
