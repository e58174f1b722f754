//! What a writing system adds to looking a text up in a dictionary, which has its forms as they are spelled.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::language::morphology::dictionary::Dictionary;
use crate::text::{LineBreak, Tokeniser, WritingSystem, is_break_mark, is_written_without_spaces};

#[derive(Default)]
pub(crate) struct Spellings {
    pub(super) tokeniser: Tokeniser,
    /// The forms that are not their own key, by key.
    by_key: FxHashMap<String, Vec<String>>,
}

impl Spellings {
    /// The spellings that a `text` calls for, which may be none.
    pub(crate) fn new(dictionary: &Dictionary, writing: &WritingSystem, text: &str) -> Self {
        if Self::are_needed(writing, text) {
            Self::index(dictionary, writing)
        } else {
            Self::default()
        }
    }

    /// Whether the writing system or the text needs an [index](Self::index).
    pub(crate) fn are_needed(writing: &WritingSystem, text: &str) -> bool {
        !writing.is_default() || text.contains(is_written_without_spaces)
    }

    /// Indexes the dictionary's forms by key. That takes as long as analysing a novel.
    pub(crate) fn index(dictionary: &Dictionary, writing: &WritingSystem) -> Self {
        let (mut by_key, mut unspaced) = (FxHashMap::<_, Vec<String>>::default(), Vec::new());
        dictionary.for_each(|form, _| {
            let key = writing.key(form);
            if key.contains(is_written_without_spaces) {
                unspaced.push(key.clone());
            }
            if key != form {
                by_key.entry(key).or_default().push(form.to_owned());
            }
        });
        by_key.values_mut().for_each(Vec::dedup);
        Self { tokeniser: Tokeniser::new(writing.clone(), unspaced), by_key }
    }

    /// The spellings under which the dictionary may have a word.
    pub(super) fn of(&self, word: &str) -> Vec<String> {
        let key = self.tokeniser.writing().key(word);
        let mut spellings = self.by_key.get(&key).cloned().unwrap_or_default();
        // As elsewhere, a capital stands for a small letter, but not the other way round.
        spellings
            .retain(|form| word.contains(char::is_uppercase) || !form.contains(char::is_uppercase));
        spellings.push(key);
        spellings
    }

    /// The text with its broken words joined. After a mere hyphen the dictionary must have the
    /// whole word, since a list of words may hold a prefix such as `anti-`.
    pub(crate) fn rejoined<'t>(&self, text: &'t str, dictionary: &Dictionary) -> Cow<'t, str> {
        let (mut joined, mut copied, mut start) = (String::new(), 0, 0);
        for line in text.split_inclusive('\n') {
            let content = line.trim_end();
            if content.ends_with(is_break_mark)
                && let Some(LineBreak { head_end, tail, is_hyphen }) =
                    LineBreak::at(text, start + content.len())
                && head_end > copied
            {
                let head = self.tokeniser.tokens(&text[start..head_end]).last();
                let end = self.tokeniser.tokens(&text[tail.clone()]).next();
                let word =
                    String::from_iter(head.into_iter().chain(end).map(|token| token.surface));
                let is_known = |spelling: &String| dictionary.readings(spelling).next().is_some();
                if !is_hyphen || is_known(&word) || self.of(&word).iter().any(is_known) {
                    joined.push_str(&text[copied..head_end]);
                    copied = tail.start;
                }
            }
            start += line.len();
        }
        if copied == 0 { text.into() } else { (joined + &text[copied..]).into() }
    }
}
