//! The facts of one lexeme.

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use super::{Fact, Field, Provenance, Tags};

/// The number of facts from which a list is indexed. A shorter list is quicker to search than to
/// index.
const INDEXED_FROM: usize = 128;

/// For each field, the place of each value.
type ValuePlaces = [FxHashMap<Box<str>, usize>; Field::ALL.len()];

/// A list in the order of insertion, to which adding takes constant time however long it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    list: Vec<Fact>,
    /// The index is built when a long list is added to, and dropped by any other change.
    index: Option<Box<ValuePlaces>>,
}

impl Facts {
    /// The fact with this value, which is added if it is new. The caller must not change its field
    /// or its value.
    pub(crate) fn entry(
        &mut self,
        field: Field,
        value: &str,
        provenance: impl FnOnce() -> Provenance,
    ) -> &mut Fact {
        let next = self.list.len();
        let place = if next < INDEXED_FROM {
            let is_it = |fact: &Fact| fact.field == field && fact.value == value;
            self.list.iter().rposition(is_it).unwrap_or(next)
        } else {
            let index = self.index.get_or_insert_with(|| index_of(&self.list));
            *index[field as usize].entry(value.into()).or_insert(next)
        };
        if place == next {
            let (value, tags) = (value.to_owned(), Tags::default());
            self.list.push(Fact { field, value, tags, provenance: provenance() });
        }
        &mut self.list[place]
    }
}

fn index_of(facts: &[Fact]) -> Box<ValuePlaces> {
    let mut index = Box::<ValuePlaces>::default();
    for (place, fact) in facts.iter().enumerate() {
        index[fact.field as usize].insert(fact.value.as_str().into(), place);
    }
    index
}

impl Deref for Facts {
    type Target = Vec<Fact>;

    fn deref(&self) -> &Vec<Fact> {
        &self.list
    }
}

impl DerefMut for Facts {
    fn deref_mut(&mut self) -> &mut Vec<Fact> {
        self.index = None;
        &mut self.list
    }
}

impl PartialEq for Facts {
    fn eq(&self, other: &Self) -> bool {
        self.list == other.list
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(20))]

        #[test]
        fn it_is_an_ordered_set_at_any_length(
            steps in prop::collection::vec((0..2usize, 0..200u8, 0..20u8), 600),
        ) {
            let (mut facts, mut expected) = (Facts::default(), Vec::new());
            for (field, value, choice) in steps {
                let (field, value) = (Field::ALL[field], value.to_string());
                if choice == 0 {
                    facts.retain(|fact| fact.value != value);
                    expected.retain(|(_, other)| *other != value);
                    continue;
                }
                prop_assert_eq!(&facts.entry(field, &value, Provenance::default).value, &value);
                if !expected.contains(&(field, value.clone())) {
                    expected.push((field, value));
                }
            }
            let found: Vec<_> = facts.iter().map(|fact| (fact.field, fact.value.clone())).collect();
            prop_assert!(found.len() > INDEXED_FROM);
            prop_assert_eq!(found, expected);
        }
    }
}
