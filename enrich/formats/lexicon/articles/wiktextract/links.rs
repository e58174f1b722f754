//! Finding the entry that a link means.

use rustc_hash::FxHashMap;

use super::dump::{DumpLine, Sense};
use super::marks::EditorialMarks;

/// A participle's form leads to the participle, and that to its verb. More steps than these are
/// taken for a circle.
const MOST_STEPS: usize = 4;

pub(super) struct LinkIndex<'a> {
    pub(super) marks: EditorialMarks,
    by_title: FxHashMap<&'a str, Vec<&'a DumpLine>>,
    /// The entries by their headwords as printed, which tell many homographs apart.
    by_headword: FxHashMap<&'a str, Vec<&'a DumpLine>>,
}

pub(super) struct LinkTarget<'a> {
    pub(super) title: String,
    /// The entries that the link fits in the part of speech that it comes from.
    pub(super) entries: Vec<&'a DumpLine>,
}

impl<'a> LinkIndex<'a> {
    pub(super) fn new(entries: &'a [DumpLine]) -> Self {
        let mut by_title: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut by_headword: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for entry in entries {
            by_title.entry(&*entry.word).or_default().push(entry);
            let mut headwords = Vec::from_iter(entry.canonical_forms());
            if headwords.is_empty() {
                headwords.push(&entry.word);
            }
            headwords.dedup();
            for headword in headwords {
                by_headword.entry(headword).or_default().push(entry);
            }
        }
        Self { marks: EditorialMarks::of(entries), by_title, by_headword }
    }

    pub(super) fn target(&self, link: &str, pos: &str) -> LinkTarget<'a> {
        let in_this_pos = |entries: Option<&Vec<&'a DumpLine>>| {
            Vec::from_iter(entries.into_iter().flatten().copied().filter(|entry| entry.pos == pos))
        };
        let mut entries = in_this_pos(self.by_headword.get(link));
        let title = entries.first().map_or_else(|| self.title(link), |entry| entry.word.clone());
        if entries.is_empty() {
            entries = in_this_pos(self.by_title.get(&*title));
        }
        // A link means a lemma rather than a form that is spelled like it.
        if !entries.iter().all(|entry| self.is_form(entry)) {
            entries.retain(|entry| !self.is_form(entry));
        }
        LinkTarget { title, entries }
    }

    /// The lemma that a link of `form_of` leads to, through any entries that are forms themselves.
    pub(super) fn lemma(&self, link: &str, pos: &str) -> LinkTarget<'a> {
        let mut target = self.target(link, pos);
        for _ in 0..MOST_STEPS {
            match target.entries.first() {
                Some(entry) if self.is_form(entry) => {
                    target = self.target(&entry.senses[0].form_of[0].word, pos);
                }
                _ => break,
            }
        }
        target
    }

    /// Whether an entry only says whose inflected form it is.
    pub(super) fn is_form(&self, entry: &DumpLine) -> bool {
        !entry.senses.is_empty() && entry.senses.iter().all(|sense| self.gives_a_form(entry, sense))
    }

    pub(super) fn gives_a_form(&self, entry: &DumpLine, sense: &Sense) -> bool {
        let is_in_another_pos = |link: &str| {
            let namesakes = self.by_title.get(&*self.title(link));
            namesakes.is_some_and(|all| all.iter().all(|other| other.pos != entry.pos))
        };
        entry.is_inflection(sense)
            && !(is_in_another_pos(&sense.form_of[0].word) && entry.is_converted(sense))
    }

    /// The title of the page that a link leads to, whether or not the file has that page.
    fn title(&self, link: &str) -> String {
        if self.by_title.contains_key(link) {
            return link.to_owned();
        }
        if let Some(entries) = self.by_headword.get(link) {
            return entries[0].word.clone();
        }
        let (likely, barest) = (self.marks.as_title(link), self.marks.barest(link));
        if !self.by_title.contains_key(&*likely) && self.by_title.contains_key(&*barest) {
            return barest;
        }
        likely
    }
}
