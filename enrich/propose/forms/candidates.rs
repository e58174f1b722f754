//! The lexemes that a word may belong to: by its spelling, its ending, its contexts, and links.

use super::endings::{EndingRules, Lemmatisation};
use super::usage::Usage;
use crate::corpus::WordId;
use crate::learn::{Cue, hash_text};
use crate::lexicon::LexemeId;
use crate::propose::{Material, Orthography};
use crate::spelling::{Index, Searcher, Word, change_cues, ending_cues};

const BY_STEM: usize = 6;
/// Lexemes taken of one spelling, so that a degenerate lexicon does not give all pairs.
const PER_SPELLING: usize = 12;
/// Forms compared of a lexeme that was not found by one of them.
const COMPARED_FORMS: usize = 100;

/// How much search a word gets. A miss costs as many running words as the word has occurrences.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    spellings: usize,
    /// The branches that the search for those spellings may open.
    branches: usize,
    lemmatisations: usize,
    pub(super) shortlist: usize,
}

impl Effort {
    pub(super) fn for_occurrences(occurrences: u64) -> Self {
        let (spellings, branches, lemmatisations, shortlist) = match occurrences {
            0..2 => (12, 200, 3, 7),
            2..4 => (20, 350, 6, 9),
            4..16 => (36, 800, 10, 12),
            16.. => (60, 1600, 14, 16),
        };
        Self { spellings, branches, lemmatisations, shortlist }
    }
}

/// A word of the corpus.
pub(super) struct Query<'a> {
    pub(super) id: WordId,
    pub(super) text: &'a str,
    pub(super) letters: Word,
    pub(super) occurrences: u64,
    pub(super) effort: Effort,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub(super) lexeme: LexemeId,
    /// The lexeme's form that is cheapest to reach, and that cost.
    pub(super) nearest: &'a Word,
    pub(super) cost: f32,
    /// How many of the lexeme's forms the search met.
    pub(super) hits: usize,
    /// Whether the nearest form is that of one of its variants.
    pub(super) through_variant: bool,
    /// The cost of reaching its citation form by changing the ending first.
    pub(super) regular_cost: f32,
    /// Its place among the lexemes that are used like the word.
    pub(super) context_rank: Option<usize>,
}

pub(super) struct Finder<'a> {
    pub(super) material: Material<'a>,
    pub(super) orthography: &'a Orthography,
    pub(super) usage: Usage<'a>,
    endings: EndingRules<'a>,
    index: Index<'a, (LexemeId, &'a Word)>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(material: Material<'a>, orthography: &'a Orthography) -> Self {
        let spellings = orthography.spellings().map(|(id, word)| (word, (id, word)));
        Self {
            material,
            orthography,
            usage: Usage::new(material),
            endings: EndingRules::learn(material.lexicon, orthography),
            index: Index::new(&orthography.costs, spellings),
        }
    }

    pub(super) fn query(&self, id: WordId) -> Query<'a> {
        let (text, occurrences) =
            (&self.material.corpus.words()[id], self.usage.frequencies[id as usize]);
        let letters = self.orthography.alphabet.encode(text);
        Query { id, text, letters, occurrences, effort: Effort::for_occurrences(occurrences) }
    }

    /// The lexemes that list a word.
    pub(super) fn owners(&self, query: &Query<'_>) -> &[LexemeId] {
        &self.usage.owners[query.id as usize]
    }

    pub(super) fn is_citation_of(&self, query: &Query<'_>, lexeme: LexemeId) -> bool {
        self.orthography.citations[lexeme] == query.letters
    }

    /// A form that the lexicon has is not found by itself, only by its likeness to others.
    pub(super) fn candidates(
        &self,
        searcher: &mut Searcher,
        query: &Query<'_>,
    ) -> Vec<Candidate<'a>> {
        let Query { letters: word, effort, .. } = query;
        let is_listed = !self.owners(query).is_empty();
        let itself = usize::from(is_listed);
        let mut found =
            searcher.nearest(&self.index, word, itself + effort.spellings, effort.branches);
        found.extend(self.index.sharing_a_stem(word, itself + BY_STEM));
        let mut candidates: Vec<Candidate<'a>> = Vec::new();
        for spelled_so in found.into_iter().filter(|entries| !is_listed || entries[0].1 != word) {
            let cost = self.orthography.align(word, spelled_so[0].1).cost;
            for &(lexeme, nearest) in spelled_so.iter().take(PER_SPELLING) {
                add(
                    &mut candidates,
                    Candidate { hits: 1, ..Candidate::new(lexeme, nearest, cost) },
                );
            }
        }

        let lemmatisations = self.endings.lemmatise(word, effort.lemmatisations);
        for Lemmatisation { citation, upos, .. } in &lemmatisations {
            for &(lexeme, spelling) in
                searcher.nearest(&self.index, citation, 3, 50).into_iter().flatten()
            {
                if self.material.lexicon[lexeme].upos == *upos
                    && *spelling == self.orthography.citations[lexeme]
                {
                    self.include(&mut candidates, query, lexeme);
                }
            }
        }
        for (rank, lexeme) in self.usage.used_alike(query.id).take(PER_SPELLING).enumerate() {
            self.include(&mut candidates, query, lexeme).context_rank.get_or_insert(rank);
        }
        for candidate in &mut candidates {
            candidate.regular_cost = self.regular_cost(&lemmatisations, candidate.lexeme);
        }
        // A dictionary lists a spelling as a variant, and the texts' forms go under its main entry.
        for variant in candidates.clone() {
            for &main in self.material.links.mains(variant.lexeme) {
                add(
                    &mut candidates,
                    Candidate { lexeme: main, through_variant: true, hits: 0, ..variant },
                );
            }
        }
        candidates.retain(|candidate| !is_listed || !self.is_citation_of(query, candidate.lexeme));
        candidates
    }

    fn include<'c>(
        &self,
        candidates: &'c mut Vec<Candidate<'a>>,
        query: &Query<'_>,
        lexeme: LexemeId,
    ) -> &'c mut Candidate<'a> {
        let place = candidates
            .iter()
            .position(|candidate| candidate.lexeme == lexeme)
            .unwrap_or_else(|| {
                candidates.push(self.candidate(query, lexeme));
                candidates.len() - 1
            });
        &mut candidates[place]
    }

    /// A lexeme that the search by spelling did not find.
    pub(super) fn candidate(&self, query: &Query<'_>, lexeme: LexemeId) -> Candidate<'a> {
        let Orthography { citations, forms, .. } = self.orthography;
        let reached = |form: &'a Word| {
            Candidate::new(lexeme, form, self.orthography.align(&query.letters, form).cost)
        };
        let others = forms[lexeme]
            .iter()
            .filter(|form| **form != query.letters)
            .take(COMPARED_FORMS)
            .map(reached);
        others.fold(
            reached(&citations[lexeme]),
            |best, other| if other.cost < best.cost { other } else { best },
        )
    }

    fn regular_cost(&self, lemmatisations: &[Lemmatisation<'_>], lexeme: LexemeId) -> f32 {
        let (upos, citation) =
            (&self.material.lexicon[lexeme].upos, &self.orthography.citations[lexeme]);
        let fitting = lemmatisations
            .iter()
            .filter(|one| one.upos == upos && one.citation.len().abs_diff(citation.len()) < 3);
        fitting
            .map(|one| one.cost + self.orthography.align(&one.citation, citation).cost)
            .fold(IRREGULAR, f32::min)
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

/// Stands for the cost of a citation form that no rule comes near.
const IRREGULAR: f32 = 25.0;

impl<'a> Candidate<'a> {
    fn new(lexeme: LexemeId, nearest: &'a Word, cost: f32) -> Self {
        Self {
            lexeme,
            nearest,
            cost,
            hits: 0,
            through_variant: false,
            regular_cost: IRREGULAR,
            context_rank: None,
        }
    }
}

/// Of two ways to one lexeme, the cheaper is kept.
fn add<'a>(candidates: &mut Vec<Candidate<'a>>, new: Candidate<'a>) {
    let Some(known) = candidates.iter_mut().find(|known| known.lexeme == new.lexeme) else {
        return candidates.push(new);
    };
    known.hits += new.hits;
    known.regular_cost = known.regular_cost.min(new.regular_cost);
    if new.cost < known.cost {
        (known.nearest, known.cost, known.through_variant) =
            (new.nearest, new.cost, new.through_variant);
    }
}
