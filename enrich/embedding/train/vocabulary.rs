//! The words that get a vector of their own, and the rows that make up each.

use finalfusion::compat::fasttext::FastTextIndexer;
use finalfusion::subword::{BucketIndexer, Indexer, NGrams};

use super::Resolved;
use crate::corpus::Corpus;

pub(super) struct TrainingVocabulary {
    /// Words with their counts, commonest first.
    pub(super) words: Vec<(String, u64)>,
    /// An occurrence is kept if a random `u32` is at most this.
    pub(super) keep_below: Vec<u32>,
    rows: Vec<u32>,
    row_starts: Vec<usize>,
}

impl TrainingVocabulary {
    /// Builds the vocabulary, and gives the index in it of each word of the corpus.
    pub(super) fn new(corpus: &Corpus, settings: &Resolved) -> (Self, Vec<Option<u32>>) {
        let counted = corpus.words().iter().map(|(id, word)| (corpus.frequency(id), word, id));
        let mut kept: Vec<_> = counted.filter(|(count, ..)| *count >= settings.min_count).collect();
        kept.sort_unstable_by_key(|&(count, word, _)| (std::cmp::Reverse(count), word));

        let threshold = settings.subsampling * corpus.len() as f64;
        let indexer = FastTextIndexer::new(settings.buckets);
        let mut indices = vec![None; corpus.words().len()];
        let mut vocabulary = Self {
            words: Vec::new(),
            keep_below: Vec::new(),
            rows: Vec::new(),
            row_starts: vec![0],
        };
        for (index, &(count, word, id)) in (0..).zip(&kept) {
            indices[id as usize] = Some(index);
            let rarity = threshold / count as f64;
            vocabulary.words.push((word.to_owned(), count));
            vocabulary.keep_below.push(((rarity.sqrt() + rarity) * f64::from(u32::MAX)) as u32);
            let bracketed = format!("<{word}>");
            let buckets = NGrams::new(&bracketed, settings.min_ngram, settings.max_ngram)
                .filter(|ngram| !matches!(ngram.as_str(), "<" | ">"))
                .flat_map(|ngram| indexer.index_ngram(&ngram));
            vocabulary.rows.push(index);
            vocabulary.rows.extend(buckets.map(|bucket| (kept.len() as u64 + bucket) as u32));
            vocabulary.row_starts.push(vocabulary.rows.len());
        }
        (vocabulary, indices)
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// How often a word is expected in a share of the corpus, after subsampling.
    pub(super) fn expected(&self, word: usize, share: f64) -> f64 {
        let kept = f64::from(self.keep_below[word]) / f64::from(u32::MAX);
        self.words[word].1 as f64 * kept * share
    }

    /// The input rows whose mean is the word's vector: its own, then those of its n-grams.
    #[inline]
    pub(super) fn rows(&self, word: u32) -> &[u32] {
        &self.rows[self.row_starts[word as usize]..self.row_starts[word as usize + 1]]
    }
}
