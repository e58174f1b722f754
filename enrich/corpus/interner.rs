//! A string interner, which gives each distinct string a number.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    strings: Vec<Arc<str>>,
    ids: FxHashMap<Arc<str>, u32>,
}

impl Interner {
    pub(crate) fn intern(&mut self, string: &str) -> u32 {
        self.get(string).unwrap_or_else(|| {
            let (id, shared) = (self.strings.len() as u32, Arc::<str>::from(string));
            self.strings.push(shared.clone());
            self.ids.insert(shared, id);
            id
        })
    }

    pub(crate) fn get(&self, string: &str) -> Option<u32> {
        self.ids.get(string).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.strings.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &str)> {
        (0..).zip(self.strings.iter().map(|string| &**string))
    }
}

impl Index<u32> for Interner {
    type Output = str;

    fn index(&self, id: u32) -> &str {
        &self.strings[id as usize]
    }
}
