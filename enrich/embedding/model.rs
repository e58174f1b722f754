//! A model of form vectors, answering as fastText itself would.

use finalfusion::prelude::{Embeddings, StorageWrap, VocabWrap};
use finalfusion::storage::Storage;
use finalfusion::vocab::{NGramIndices, Vocab, WordIndex};
use unicode_normalization::UnicodeNormalization;

pub(crate) struct Model {
    embeddings: Embeddings<VocabWrap, StorageWrap>,
    /// Rows of the n-grams `<` and `>`, which finalfusion counts and fastText does not.
    bare_brackets: Vec<usize>,
}

impl Model {
    pub(crate) fn new(embeddings: Embeddings<VocabWrap, StorageWrap>) -> Self {
        Self { embeddings, bare_brackets: Vec::new() }
    }

    /// For embeddings read from fastText's own format.
    pub(crate) fn from_fasttext(embeddings: Embeddings<VocabWrap, StorageWrap>) -> Self {
        let ngrams = match embeddings.vocab() {
            VocabWrap::FastTextSubwordVocab(vocab) => vocab.ngram_indices(""),
            _ => None,
        };
        let bare = ngrams.into_iter().flatten().filter(|(ngram, _)| ngram.len() == 1);
        Self { bare_brackets: bare.flat_map(|(_, rows)| rows).collect(), embeddings }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.embeddings.dims()
    }

    /// The vector of a folded form, at its true length. A model without subwords may have none.
    pub(crate) fn vector(&self, form: &str) -> Option<Vec<f32>> {
        let (storage, vocab) = (self.embeddings.storage(), self.embeddings.vocab());
        let mut sum = vec![0.0; self.dimension()];
        let mut add = |row: usize, weight: f32| {
            for (total, value) in sum.iter_mut().zip(&storage.embedding(row)) {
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

    /// The count matters only when brackets are to be taken out of the mean again.
    fn rows_averaged_in(&self, word: &str) -> usize {
        match self.embeddings.vocab() {
            VocabWrap::FastTextSubwordVocab(vocab) if !self.bare_brackets.is_empty() => {
                1 + vocab.ngram_indices(word).map_or(0, |ngrams| ngrams.len())
            }
            _ => 1,
        }
    }

    /// A foreign model may list the word with a curly apostrophe or decomposed accents.
    fn index(&self, form: &str) -> Option<WordIndex> {
        let vocab = self.embeddings.vocab();
        let listed = |spelling: String| {
            let index = (spelling != form).then(|| vocab.idx(&spelling))??;
            matches!(index, WordIndex::Word(_)).then_some(index)
        };
        match vocab.idx(form) {
            Some(WordIndex::Word(row)) => Some(WordIndex::Word(row)),
            subwords => listed(form.replace('\'', "’"))
                .or_else(|| listed(form.nfd().collect()))
                .or(subwords),
        }
    }
}
