//! What a corpus adds to a lexicon, for a tagger.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::folds::Fold;
use super::vocabulary::{KnownForm, TaggerLexicon, reference_lemma};
use crate::corpus::{Corpus, WordId};
use crate::embedding::Model;
use crate::learn::hash_text;
use crate::lexicon::{Kind, LexemeId, Lexicon, Links, Proposition};

/// Propositions less confident than this say nothing worth a feature.
const NEGLIGIBLE: f64 = 0.03;
/// Vectors are kept as bytes. This many are one standard deviation.
pub(super) const VECTOR_UNIT: f32 = 32.0;

/// A corpus, and which of the sources of enrichment are to be drawn from it.
#[derive(Clone, Copy)]
pub(crate) struct Enrichment<'a> {
    pub(crate) corpus: &'a Corpus,
    /// The propositions of a run. Only those of kind `form` are used.
    pub(crate) propositions: &'a [Proposition],
    pub(crate) embeddings: Option<&'a Model>,
    /// Whether each word's tags in the corpus are counted.
    pub(crate) tag_counts: bool,
    /// Whether a second tagger learns from the corpus's own tags.
    pub(crate) guide: bool,
}

/// What the corpus says of each word, by the word's key.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Evidence(pub(super) FxHashMap<String, CorpusWord>);

#[derive(Default, Serialize, Deserialize)]
pub(super) struct CorpusWord {
    pub(super) occurrences: u64,
    pub(super) proposed: Vec<(LexemeId, f32)>,
    pub(super) vector: Vec<i8>,
    /// The hash of each tag that the corpus gives it, and how often.
    pub(super) annotated: Vec<(u64, u32)>,
    /// The share of its occurrences that begin with a capital.
    pub(super) capitals: Option<f32>,
    /// The share of each part of speech, by two taggers that each learned from half of the training data.
    pub(super) tagged: [Vec<(u8, f32)>; 2],
}

impl Evidence {
    /// Gathers the evidence from a corpus. It leaves `tagged` empty, since that needs a tagger.
    pub(super) fn new(
        enrichment: Enrichment<'_>,
        lexicon: &Lexicon,
        vocabulary: &TaggerLexicon,
    ) -> Self {
        let Enrichment { corpus, propositions, embeddings, tag_counts, .. } = enrichment;
        let describe = |word: WordId| {
            let mut described =
                CorpusWord { occurrences: corpus.frequency(word), ..CorpusWord::default() };
            if tag_counts {
                let tagged = corpus
                    .usages(word)
                    .filter_map(|usage| Some((hash_text(usage.upos?), usage.count as u32)));
                described.annotated = tagged.collect();
                let capitalised =
                    corpus.usages(word).filter(|usage| usage.capitalised).map(|usage| usage.count);
                described.capitals =
                    Some(capitalised.sum::<u64>() as f32 / described.occurrences as f32);
            }
            described
        };
        let mut words: Vec<CorpusWord> =
            (0..corpus.words().len() as WordId).into_par_iter().map(describe).collect();
        if let Some(model) = embeddings {
            let vectors = (0..words.len() as WordId)
                .into_par_iter()
                .map(|word| model.vector(&corpus.words()[word]));
            for (word, vector) in words.iter_mut().zip(standardised(vectors.collect())) {
                word.vector = vector;
            }
        }
        let links = Links::of(lexicon);
        let ids: FxHashMap<_, _> = vocabulary
            .lexemes
            .iter()
            .map(|lexeme| (&*lexeme.lemma, &*lexeme.upos))
            .zip(0..)
            .collect();
        for Proposition { kind, lemma, upos, target, confidence, .. } in propositions {
            if *kind == Kind::Form
                && *confidence >= NEGLIGIBLE
                && let Some(entry) = lexicon.find(lemma, upos)
                && let Some(&lexeme) = ids.get(&(reference_lemma(lexicon, &links, entry), &**upos))
                && let Some(word) = corpus.words().get(&lexicon.writing.key(target))
            {
                words[word as usize].proposed.push((lexeme, *confidence as f32));
            }
        }
        Self(corpus.words().iter().map(|(_, key)| key.to_owned()).zip(words).collect())
    }

    /// What the corpus says of a word. The corpus may hold the training text, so a word that it
    /// could have only from this fold is hidden.
    pub(super) fn of(&self, key: &str, known: &KnownForm, fold: Fold) -> Option<&CorpusWord> {
        let word = self.0.get(key)?;
        let in_fold = known.attestations.iter().filter(|attestation| attestation.fold == fold);
        (word.occurrences > in_fold.map(|attestation| u64::from(attestation.count)).sum())
            .then_some(word)
    }

    pub(super) fn fits(&self, vocabulary: &TaggerLexicon) -> bool {
        self.0
            .values()
            .flat_map(|word| &word.proposed)
            .all(|(lexeme, _)| *lexeme < vocabulary.lexemes.len())
    }
}

/// Centres the vectors on their mean, scales each to the same length, and rounds it to bytes.
fn standardised(vectors: Vec<Option<Vec<f32>>>) -> Vec<Vec<i8>> {
    let (mut mean, count) = (Vec::new(), vectors.iter().flatten().count() as f32);
    for vector in vectors.iter().flatten() {
        mean.resize(vector.len(), 0.0);
        mean.iter_mut().zip(vector).for_each(|(mean, value)| *mean += value / count);
    }
    let bytes = |vector: Option<Vec<f32>>| {
        let centred =
            Vec::from_iter(vector.iter().flatten().zip(&mean).map(|(value, mean)| value - mean));
        let deviation =
            (centred.iter().map(|value| value * value).sum::<f32>() / centred.len() as f32).sqrt();
        centred.iter().map(|value| (VECTOR_UNIT * value / deviation).round() as i8).collect()
    };
    vectors.into_par_iter().map(bytes).collect()
}
