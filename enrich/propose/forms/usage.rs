//! How the corpus uses each word, set beside the lexicon's forms and parts of speech.

use std::cmp::Reverse;

use ndarray::Array2;
use rustc_hash::FxHashMap;

use crate::corpus::{Capitalisation, WordId};
use crate::embedding::{Contexts, NeighbourQuery, nearest};
use crate::lexicon::LexemeId;
use crate::propose::Material;

/// The number of parts of speech, the commonest ones, that are told apart by their contexts.
const CLASSES: usize = 24;
/// A lexeme is compared by this many of its commonest forms.
const COMPARED_FORMS: usize = 24;
/// A word of this many occurrences has contexts enough to find others by.
const SEARCHED_FROM: u64 = 6;
const SIMILAR_WORDS: usize = 8;

pub(super) struct LexemeUsage<'a> {
    contexts: Contexts,
    /// By word: the lexemes that list it.
    pub(super) owners: Vec<Vec<LexemeId>>,
    /// By lexeme: its forms that occur, commonest first.
    attested: Vec<Vec<WordId>>,
    pub(super) frequencies: Vec<u64>,
    pub(super) capitalisation: Vec<Capitalisation>,
    classes: FxHashMap<&'a str, usize>,
    class_shares: Array2<f32>,
    /// For a frequent word, the listed ones that are used most like it.
    similar: FxHashMap<WordId, Vec<WordId>>,
}

impl<'a> LexemeUsage<'a> {
    pub(super) fn new(Material { lexicon, corpus, .. }: Material<'a>) -> Self {
        let words = 0..corpus.words().len() as WordId;
        let frequencies: Vec<u64> = words.clone().map(|word| corpus.frequency(word)).collect();
        let (mut owners, mut attested) = (vec![Vec::new(); words.len()], Vec::new());
        for (id, lexeme) in lexicon.lexemes().iter().enumerate() {
            let mut forms = Vec::from_iter(
                lexeme.form_keys().iter().filter_map(|form| corpus.words().get(form)),
            );
            forms.iter().for_each(|&word| owners[word as usize].push(id));
            forms.sort_by_key(|&word| Reverse(frequencies[word as usize]));
            forms.truncate(COMPARED_FORMS);
            attested.push(forms);
        }

        let mut parts = lexicon.parts_of_speech();
        parts.sort_by_key(|part| Reverse(part.len()));
        let classes: FxHashMap<&str, usize> =
            parts.iter().map(|part| &*lexicon[part.start].upos).zip(0..CLASSES).collect();
        let label = |owners: &Vec<LexemeId>| {
            let upos = &lexicon[*owners.first()?].upos;
            classes
                .get(&**upos)
                .copied()
                .filter(|_| owners.iter().all(|&id| lexicon[id].upos == *upos))
        };
        let contexts = Contexts::new(corpus);
        let class_shares =
            contexts.class_shares(&Vec::from_iter(owners.iter().map(label)), classes.len().max(1));

        let frequent =
            Vec::from_iter(words.filter(|&word| frequencies[word as usize] >= SEARCHED_FROM));
        let listed = Vec::from_iter(
            frequent.iter().copied().filter(|&word| !owners[word as usize].is_empty()),
        );
        let [among, queries] = [&listed, &frequent].map(|words| contexts.matrix(words));
        let search = NeighbourQuery {
            among: among.view(),
            queries: Some(queries.view()),
            count: SIMILAR_WORDS + 1,
            exact_up_to: 0,
            probes: 4,
        };
        let mut similar = FxHashMap::default();
        for (&word, found) in frequent.iter().zip(nearest(search)) {
            let others = found.iter().map(|near| listed[near.row]).filter(|&other| other != word);
            similar.insert(word, others.take(SIMILAR_WORDS).collect());
        }
        let capitalisation = corpus.capitalisation();
        Self {
            contexts,
            owners,
            attested,
            frequencies,
            capitalisation,
            classes,
            class_shares,
            similar,
        }
    }

    /// The share of a word's occurrences that stand where a part of speech does.
    pub(super) fn share_as(&self, word: WordId, upos: &str) -> f32 {
        self.classes.get(upos).map_or(0.0, |&class| self.class_shares[[word as usize, class]])
    }

    /// The share of the part of speech that its contexts suggest most.
    pub(super) fn greatest_share(&self, word: WordId) -> f32 {
        self.class_shares.row(word as usize).fold(0.0, |greatest, share| share.max(greatest))
    }

    /// The lexemes of the words that are used most like this one, nearest first.
    pub(super) fn used_alike(&self, word: WordId) -> impl Iterator<Item = LexemeId> {
        let similar = self.similar.get(&word).into_iter().flatten();
        similar.flat_map(|&other| self.owners[other as usize].iter().copied())
    }

    /// A lexeme's forms that occur, other than `word`.
    pub(super) fn other_forms(
        &self,
        lexeme: LexemeId,
        word: WordId,
    ) -> impl Iterator<Item = WordId> {
        self.attested[lexeme].iter().copied().filter(move |&form| form != word)
    }

    pub(super) fn cosine(&self, a: WordId, b: WordId) -> Option<f32> {
        Some(self.contexts.vector(a)?.dot(&self.contexts.vector(b)?))
    }

    /// The other form of a lexeme that is used most like a word, and their cosine.
    pub(super) fn most_alike(&self, lexeme: LexemeId, word: WordId) -> Option<(WordId, f32)> {
        let cosines = self
            .other_forms(lexeme, word)
            .filter_map(|form| Some((form, self.cosine(word, form)?)));
        cosines.max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
