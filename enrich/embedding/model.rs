//! A model of form vectors, answering as fastText itself would.

use finalfusion::prelude::{Embeddings, StorageWrap, VocabWrap};
use finalfusion::storage::Storage;
use finalfusion::vocab::{NGramIndices, Vocab, WordIndex};
use rustc_hash::FxHashMap;

use crate::text::WritingSystem;

pub(crate) struct Model {
    embeddings: Embeddings<VocabWrap, StorageWrap>,
    /// Rows of the n-grams `<` and `>`, which finalfusion counts and fastText does not.
    bare_brackets: Vec<usize>,
    /// The rows of the words that are not their own key, by key.
    respelled: FxHashMap<String, usize>,
}

impl Model {
    pub(crate) fn new(embeddings: Embeddings<VocabWrap, StorageWrap>) -> Self {
        Self { embeddings, bare_brackets: Vec::new(), respelled: FxHashMap::default() }
    }

    /// Wraps embeddings that were read from fastText's own format.
    pub(crate) fn from_fasttext(embeddings: Embeddings<VocabWrap, StorageWrap>) -> Self {
        let ngrams = match embeddings.vocab() {
            VocabWrap::FastTextSubwordVocab(vocab) => vocab.ngram_indices(""),
            _ => None,
        };
        let bare = ngrams.into_iter().flatten().filter(|(ngram, _)| ngram.len() == 1);
        Self { bare_brackets: bare.flat_map(|(_, rows)| rows).collect(), ..Self::new(embeddings) }
    }

    /// Lets keys find the words of a model that was trained on other spellings, such as curly
    /// apostrophes or decomposed accents. Of several the first wins, which is the commonest.
    pub(crate) fn keyed_by(mut self, writing: &WritingSystem) -> Self {
        for (row, word) in self.embeddings.vocab().words().iter().enumerate() {
            // A word with a capital may be another word, so it stands for none without.
            if writing.keeps_case() || !word.contains(char::is_uppercase) {
                let key = writing.key(word);
                if key != *word {
                    self.respelled.entry(key).or_insert(row);
                }
            }
        }
        self
    }

    pub(crate) fn dimension(&self) -> usize {
        self.embeddings.dims()
    }

    /// The vector of a key, at its true length. A model without subwords may have none.
    pub(crate) fn vector(&self, form: &str) -> Option<Vec<f32>> {
        let (storage, vocab) = (self.embeddings.storage(), self.embeddings.vocab());
        let mut sum = vec![0.0; self.dimension()];
        let mut add = |row: usize, weight: f32| {
            let values = storage.embedding(row);
            let values = values.as_standard_layout();
            for (total, value) in sum.iter_mut().zip(values.as_slice().unwrap_or_default()) {
                *total += weight * value;
            }
        };
        let rows = match self.index(form)? {
            WordIndex::Word(row) => {
                // finalfusion has averaged the word's rows and scaled the mean to length 1.
                let rows = self.rows_averaged_in(&vocab.words()[row]);
                let norm = self.embeddings.norms().map_or(1.0, |norms| norms[row]);
                add(row, norm * rows as f32);
                rows
            }
            WordIndex::Subword(rows) => {
                rows.iter().for_each(|&row| add(row, 1.0));
                rows.len()
            }
        };
        self.bare_brackets.iter().for_each(|&row| add(row, -1.0));
        let rows = (rows - self.bare_brackets.len()).max(1) as f32;
        sum.iter_mut().for_each(|total| *total /= rows);
        Some(sum)
    }

    /// The number of rows that finalfusion averaged for a word. It matters only if the rows of bare
    /// brackets are to be taken out of that mean, and is otherwise given as 1.
    fn rows_averaged_in(&self, word: &str) -> usize {
        match self.embeddings.vocab() {
            VocabWrap::FastTextSubwordVocab(vocab) if !self.bare_brackets.is_empty() => {
                1 + vocab.ngram_indices(word).map_or(0, |ngrams| ngrams.len())
            }
            _ => 1,
        }
    }

    fn index(&self, form: &str) -> Option<WordIndex> {
        match self.embeddings.vocab().idx(form) {
            Some(WordIndex::Word(row)) => Some(WordIndex::Word(row)),
            subwords => self.respelled.get(form).map(|&row| WordIndex::Word(row)).or(subwords),
        }
    }
}
