//! Tagging a word of which the text gives a part of the tag, so that the rest agrees with it.

use super::tags::{FullTag, TagInventory};
use crate::corpus::Word;

/// What the text gives of a word's tag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct GivenTag<'a> {
    upos: Option<&'a str>,
    xpos: Option<&'a str>,
    features: Option<&'a str>,
}

impl<'a> GivenTag<'a> {
    pub(crate) fn of(word: &'a Word) -> Self {
        let [upos, xpos, features] = [&word.upos, &word.xpos, &word.features]
            .map(|value| Some(value.as_str()).filter(|value| !Word::is_blank(value)));
        Self { upos, xpos, features }
    }

    /// The given part of speech, if a predicted tag is of another. That happens where the tagger
    /// has never seen it.
    pub(super) fn upos_against(self, tag: &FullTag) -> Option<&'a str> {
        self.upos.filter(|upos| *upos != tag.upos && self.xpos != Some(&tag.xpos))
    }

    /// For each tag, whether the word may have it. A given value that no remaining tag has rules
    /// nothing out, since it may be of another tagset.
    pub(super) fn allowed(self, tags: &TagInventory) -> Vec<bool> {
        let choices = tags.classes.iter().flat_map(|class| &class.choices);
        let mut remaining = Vec::from_iter(choices.map(|(id, _)| *id));
        let mut narrow = |agrees: &dyn Fn(&FullTag) -> bool| {
            if remaining.iter().any(|&id| agrees(&tags[id])) {
                remaining.retain(|&id| agrees(&tags[id]));
            }
        };
        narrow(&|tag| self.upos == Some(&tag.upos));
        // A table has one column of tags, and a tag that no map knows is read as the XPOS.
        narrow(&|tag| self.xpos.is_some_and(|xpos| xpos == tag.xpos || xpos == tag.upos));
        narrow(&|tag| self.features == Some(&tag.features));
        let mut allowed = vec![false; tags.all.len()];
        for id in remaining {
            allowed[id as usize] = true;
        }
        allowed
    }
}
