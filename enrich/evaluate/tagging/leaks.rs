//! Test sentences that also stand where a tagger could have learned them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::corpus::{Corpus, Sentence};
use crate::learn::hash_text;
use crate::text::fold;

/// Shorter sentences, such as formulas of greeting, recur by chance. They count only if nearly
/// all of them do.
const TELLING: usize = 6;
const NEARLY_ALL: f64 = 0.8;

/// The test's sentences by their first words. Case and punctuation are ignored, and so are the
/// other text's sentence breaks.
pub(crate) struct Leaks {
    by_start: FxHashMap<[u64; 2], Vec<(usize, Vec<u64>)>>,
}

fn words(sentence: &Sentence) -> impl Iterator<Item = u64> {
    sentence
        .words
        .iter()
        .filter(|word| word.form.contains(char::is_alphabetic))
        .map(|word| hash_text(&fold(&word.form)))
}

impl Leaks {
    pub(crate) fn new(test: &[&Sentence]) -> Self {
        let mut by_start: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for sentence in test {
            let words: Vec<u64> = words(sentence).collect();
            if let Some(&start) = words.first_chunk() {
                by_start.entry(start).or_default().push((sentence.words[0].line, words));
            }
        }
        Self { by_start }
    }

    /// The lines of the test file at which the shared sentences begin, in order.
    pub(crate) fn in_sentences(&self, sentences: &[&Sentence]) -> Vec<usize> {
        self.within([sentences.iter().flat_map(|sentence| words(sentence)).collect()].into_iter())
    }

    pub(crate) fn in_corpus(&self, corpus: &Corpus) -> Vec<usize> {
        let hashes: Vec<u64> = corpus.words().iter().map(|(_, word)| hash_text(word)).collect();
        self.within(corpus.sequences().map(|text| text.map(|word| hashes[word as usize]).collect()))
    }

    fn within(&self, texts: impl Iterator<Item = Vec<u64>>) -> Vec<usize> {
        let mut found = FxHashSet::default();
        for text in texts {
            for rest in (0..text.len()).map(|start| &text[start..]) {
                let candidates = rest
                    .first_chunk()
                    .and_then(|start| self.by_start.get(start))
                    .into_iter()
                    .flatten();
                let present = candidates.filter(|(_, words)| rest.starts_with(words));
                found.extend(present.map(|(line, words)| (*line, words.len() >= TELLING)));
            }
        }
        let short = self.by_start.values().flatten().filter(|(_, words)| words.len() < TELLING);
        let short_found = found.iter().filter(|(_, telling)| !telling).count();
        let all_count = short_found as f64 > NEARLY_ALL * short.count() as f64;
        let counted = found.into_iter().filter(|(_, telling)| *telling || all_count);
        let mut lines: Vec<usize> = counted.map(|(line, _)| line).collect();
        lines.sort_unstable();
        lines
    }
}
