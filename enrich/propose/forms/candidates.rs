//! The lexemes that have a form spelled like a given one.

use rustc_hash::FxHashSet;

use crate::corpus::WordId;
use crate::learn::{Cue, hash_text};
use crate::lexicon::{Lexeme, LexemeId};
use crate::propose::{Material, Orthography};
use crate::spelling::{Index, Searcher, Word, change_cues, ending_cues};

const BY_SPELLING: usize = 12;
const SEARCH_BUDGET: usize = 200;
const BY_STEM: usize = 6;
/// Lexemes taken of one spelling, so that a degenerate lexicon does not give all pairs.
const PER_SPELLING: usize = 12;

/// A word of the corpus.
pub(super) struct Query<'a> {
    pub(super) id: WordId,
    pub(super) text: &'a str,
    pub(super) letters: Word,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub(super) lexeme: LexemeId,
    /// The lexeme's form that is cheapest to reach, and that cost.
    pub(super) nearest: &'a Word,
    pub(super) cost: f32,
    /// How many of the lexeme's forms the search met.
    pub(super) hits: usize,
}

pub(super) struct Finder<'a> {
    pub(super) material: Material<'a>,
    pub(super) orthography: &'a Orthography,
    index: Index<'a, (LexemeId, &'a Word)>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(material: Material<'a>, orthography: &'a Orthography) -> Self {
        let spellings = orthography.spellings().map(|(id, word)| (word, (id, word)));
        Self { material, orthography, index: Index::new(&orthography.costs, spellings) }
    }

    /// The words that the lexicon has only as inflected forms, and those that it lacks.
    pub(super) fn queries(&self) -> (Vec<Query<'a>>, Vec<Query<'a>>) {
        let Material { lexicon, corpus, .. } = self.material;
        let listed: FxHashSet<String> =
            lexicon.lexemes().iter().flat_map(Lexeme::form_keys).collect();
        let (mut known, mut unknown) = (Vec::new(), Vec::new());
        for (id, text) in corpus.words().iter() {
            let query = Query { id, text, letters: self.orthography.alphabet.encode(text) };
            let is_citation = |owner: LexemeId| self.orthography.citations[owner] == query.letters;
            if !listed.contains(text) {
                unknown.push(query);
            } else if !self.owners(&query).any(is_citation) {
                known.push(query);
            }
        }
        (known, unknown)
    }

    pub(super) fn owners(&self, query: &Query<'_>) -> impl Iterator<Item = LexemeId> {
        self.index.get(&query.letters).iter().map(|&(lexeme, _)| lexeme)
    }

    /// A form that the lexicon has is not found by itself, only by its likeness to others.
    pub(super) fn candidates(
        &self,
        searcher: &mut Searcher,
        query: &Query<'_>,
    ) -> Vec<Candidate<'a>> {
        let word = &query.letters;
        let itself = usize::from(self.owners(query).next().is_some());
        let mut found = searcher.nearest(&self.index, word, itself + BY_SPELLING, SEARCH_BUDGET);
        found.extend(self.index.sharing_a_stem(word, itself + BY_STEM));
        let mut candidates: Vec<Candidate<'a>> = Vec::new();
        for spelled_so in found.into_iter().filter(|entries| entries[0].1 != word) {
            let cost = self.orthography.align(word, spelled_so[0].1).cost;
            for &(lexeme, nearest) in spelled_so.iter().take(PER_SPELLING) {
                match candidates.iter_mut().find(|candidate| candidate.lexeme == lexeme) {
                    Some(known) if known.cost <= cost => known.hits += 1,
                    Some(known) => {
                        *known = Candidate { lexeme, nearest, cost, hits: known.hits + 1 }
                    }
                    None => candidates.push(Candidate { lexeme, nearest, cost, hits: 1 }),
                }
            }
        }
        candidates
    }

    /// A lexeme that no search found.
    pub(super) fn citing(&self, lexeme: LexemeId) -> Candidate<'a> {
        Candidate {
            lexeme,
            nearest: &self.orthography.citations[lexeme],
            cost: f32::INFINITY,
            hits: 0,
        }
    }

    pub(super) fn cues(&self, query: &Query<'_>, candidate: &Candidate<'_>) -> Vec<Cue> {
        let Orthography { alphabet, citations, .. } = self.orthography;
        let category = hash_text(&self.material.lexicon[candidate.lexeme].upos);
        let mut cues = Vec::with_capacity(64);
        change_cues(
            &self.orthography.align(&query.letters, candidate.nearest),
            alphabet,
            category,
            &mut cues,
        );
        ending_cues(&query.letters, &citations[candidate.lexeme], category, &mut cues);
        cues
    }
}
