//! Test sentences that also stand where a tagger could have learned them.

use std::ops::Range;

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

/// A sentence of the test in another text.
pub(crate) struct Leak {
    /// The line of the test file at which it begins.
    pub(crate) line: usize,
    /// The index of the other text, and its place among the running words there.
    pub(crate) text: usize,
    pub(crate) words: Range<usize>,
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

    pub(crate) fn in_sentences(&self, sentences: &[&Sentence]) -> Vec<Leak> {
        self.within([sentences.iter().flat_map(|sentence| words(sentence)).collect()].into_iter())
    }

    pub(crate) fn in_corpus(&self, corpus: &Corpus) -> Vec<Leak> {
        let hashes: Vec<u64> = corpus.words().iter().map(|(_, word)| hash_text(word)).collect();
        self.within(corpus.sequences().map(|text| text.map(|word| hashes[word as usize]).collect()))
    }

    fn within(&self, texts: impl Iterator<Item = Vec<u64>>) -> Vec<Leak> {
        let mut found = Vec::new();
        for (text, hashes) in texts.enumerate() {
            for start in 0..hashes.len() {
                let rest = &hashes[start..];
                let candidates = rest.first_chunk().and_then(|start| self.by_start.get(start));
                for (line, words) in candidates.into_iter().flatten() {
                    if rest.starts_with(words) {
                        found.push(Leak { line: *line, text, words: start..start + words.len() });
                    }
                }
            }
        }
        let is_short = |leak: &Leak| leak.words.len() < TELLING;
        let short = self.by_start.values().flatten().filter(|(_, words)| words.len() < TELLING);
        let short_found =
            FxHashSet::from_iter(found.iter().filter(|leak| is_short(leak)).map(|leak| leak.line));
        if short_found.len() as f64 <= NEARLY_ALL * short.count() as f64 {
            found.retain(|leak| !is_short(leak));
        }
        found
    }
}
