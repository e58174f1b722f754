//! The ids that new articles and new links need.

use rustc_hash::{FxHashMap, FxHashSet};

use super::original::KeptDictionary;
use crate::formats::lexicon::articles::{guid, identifier};

/// A lemma and a UPOS.
pub(super) type LexemeName<'a> = (&'a str, &'a str);

pub(super) struct NewId {
    pub(super) id: String,
    pub(super) guid: String,
}

/// Gives out ids that depend on a lexeme's name alone, so that a second download has the same.
pub(super) struct NewIds<'a> {
    language: &'a str,
    /// An article that got its id from an earlier download may since have been renamed or deleted.
    taken: FxHashSet<&'a str>,
    given: FxHashMap<LexemeName<'a>, NewId>,
}

impl<'a> NewIds<'a> {
    pub(super) fn of(dictionary: &'a KeptDictionary<'a>) -> Self {
        let articles = &dictionary.articles;
        let mut taken = FxHashSet::from_iter(articles.deleted_ids.iter().map(String::as_str));
        taken.extend(articles.articles.iter().flat_map(|article| article.ids()));
        let language = articles.language.as_deref().unwrap_or_default();
        Self { language, taken, given: FxHashMap::default() }
    }

    pub(super) fn get(&self, name: LexemeName<'a>) -> Option<&NewId> {
        self.given.get(&name)
    }

    pub(super) fn give(&mut self, name @ (lemma, upos): LexemeName<'a>) -> &NewId {
        let mut seed = format!("{lemma} {upos}");
        loop {
            let (id, guid) = (identifier(&seed), guid(&format!("{} {seed}", self.language)));
            if !self.taken.contains(&*id) && !self.taken.contains(&*guid) {
                return self.given.entry(name).or_insert(NewId { id, guid });
            }
            seed.push('+');
        }
    }
}
