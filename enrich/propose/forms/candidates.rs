//! The lexemes that a word of the corpus may belong to: by its spelling, its contexts, and links.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::usage::LexemeUsage;
use crate::corpus::WordId;
use crate::language::lemmatise::{self, Candidate, Paradigms, SearchBudget};
use crate::language::spelling::{Correspondence, EncodedWord, Orthography, Reach, Searcher};
use crate::lexicon::{AttestedChange, LexemeId};
use crate::propose::Material;

/// The most lexemes that are taken from the words with similar contexts.
const BY_CONTEXT: usize = 12;
/// A lexeme that costs so much more than the cheapest is dropped. A frequent word's may cost more.
const WIDEST_MARGIN: f32 = 7.0;
/// In a corpus with fewer different words than this, each is searched for more widely, in proportion.
const FULL_VOCABULARY: usize = 150_000;
const GREATEST_WEIGHT: usize = 16;
pub(super) const FREQUENCY_BANDS: usize = 8;

/// A citation form that an ending leads to is looked for with about one edit.
const NEAR_CITATIONS: Reach = Reach { cost: 7.0, ..Reach::new(3, 20) };

/// A word of the corpus.
pub(super) struct QueriedWord<'a> {
    pub(super) id: WordId,
    pub(super) text: &'a str,
    pub(super) letters: EncodedWord,
    pub(super) occurrences: u64,
    /// Whether it is mostly written as a name is.
    pub(super) is_name: bool,
    /// It is searched for as a word with this many occurrences would be in a large corpus.
    weight: u64,
    budget: SearchBudget,
    /// How many of its candidates the trees see.
    pub(super) shortlist: usize,
}

impl QueriedWord<'_> {
    pub(super) fn search_as_for(&mut self, occurrences: u64) {
        (self.budget, self.shortlist) = budget(occurrences);
    }
}

/// Each band has words of twice the occurrences of the one before, and the last has all the rest.
pub(super) fn frequency_band(occurrences: u64) -> usize {
    (occurrences.max(1).ilog2() as usize).min(FREQUENCY_BANDS - 1)
}

/// The factor on a word's occurrences when its search budget is chosen. A small corpus has time for
/// all its words, and few of them are frequent.
fn occurrence_weight(vocabulary: usize) -> u64 {
    (FULL_VOCABULARY / vocabulary.max(1)).clamp(1, GREATEST_WEIGHT) as u64
}

/// The search budget of a word, and the length of its shortlist. Both grow with its occurrences,
/// since missing a frequent word costs more.
fn budget(occurrences: u64) -> (SearchBudget, usize) {
    let (spellings, branches, margin, lemmatisations, inexact_lemmatisations, shortlist) =
        match occurrences {
            0..2 => (8, 26, 7.0, 3, 0, 7),
            2..4 => (14, 50, 7.0, 5, 1, 9),
            4..16 => (25, 120, 10.0, 8, 3, 12),
            16.. => (45, 300, 10.0, 14, 6, 16),
        };
    let spellings = Reach { margin, haste: 1.0, ..Reach::new(spellings, branches) };
    (
        SearchBudget {
            spellings,
            lemmatisations,
            inexact_lemmatisations,
            citations: NEAR_CITATIONS,
        },
        shortlist,
    )
}

pub(super) struct LexemeFinder<'a> {
    pub(super) material: Material<'a>,
    pub(super) orthography: &'a Orthography,
    pub(super) usage: LexemeUsage<'a>,
    pub(super) by_spelling: lemmatise::Finder<'a>,
    /// The changes that forms of one lemma show, as evidence cites them.
    pub(super) attested_changes: FxHashMap<Correspondence, Arc<AttestedChange>>,
}

impl<'a> LexemeFinder<'a> {
    pub(super) fn new(material: Material<'a>, orthography: &'a Orthography) -> Self {
        let Orthography { alphabet, costs, citations, forms, .. } = orthography;
        let parts_of_speech =
            material.lexicon.lexemes().iter().map(|lexeme| &*lexeme.upos).collect();
        let paradigms = Paradigms { alphabet, costs, citations, forms, parts_of_speech };
        let (usage, by_spelling) =
            rayon::join(|| LexemeUsage::new(material), || lemmatise::Finder::new(paradigms));
        let attested_changes = orthography
            .changes_among_mates
            .tabulate(|change| orthography.among_mates(change).into());
        Self { material, orthography, usage, by_spelling, attested_changes }
    }

    pub(super) fn query(&self, id: WordId) -> QueriedWord<'a> {
        let (text, occurrences) =
            (&self.material.corpus.words()[id], self.usage.frequencies[id as usize]);
        let weight = occurrences * occurrence_weight(self.material.corpus.words().len());
        let (letters, (budget, shortlist)) =
            (self.orthography.alphabet.encode(text), budget(weight));
        // In a text that is all in capitals, every word would pass for a name.
        let is_name = self.usage.capitalisation[id as usize].is_of_a_name()
            && self.material.corpus.usual_spelling(id).contains(char::is_lowercase);
        QueriedWord { id, text, letters, occurrences, is_name, weight, budget, shortlist }
    }

    /// The lexemes that list a word.
    pub(super) fn owners(&self, query: &QueriedWord<'_>) -> &[LexemeId] {
        &self.usage.owners[query.id as usize]
    }

    pub(super) fn is_citation_of(&self, query: &QueriedWord<'_>, lexeme: LexemeId) -> bool {
        self.orthography.citations[lexeme] == query.letters
    }

    /// The candidate lexemes of a word. A form that the lexicon has is hidden, so that its lexeme
    /// is found only through other forms.
    pub(super) fn candidates(
        &self,
        searcher: &mut Searcher,
        query: &QueriedWord<'_>,
    ) -> Vec<Candidate<'a>> {
        let is_listed = !self.owners(query).is_empty();
        let is_itself = |_, form: &EncodedWord| is_listed && *form == query.letters;
        let mut search = self.by_spelling.begin(&query.letters, &is_itself);
        search.explore(searcher, query.budget);
        for (rank, lexeme) in self.usage.used_alike(query.id).take(BY_CONTEXT).enumerate() {
            search.include(lexeme).context_rank.get_or_insert(rank);
        }
        // A dictionary lists a spelling as a variant, and the texts' forms go under its main entry.
        for variant in search.candidates.clone() {
            for &main in self.material.links.mains(variant.lexeme) {
                search.add(Candidate { lexeme: main, through_variant: true, hits: 0, ..variant });
            }
        }
        let mut candidates = search.candidates;
        candidates.retain(|candidate| !is_listed || !self.is_citation_of(query, candidate.lexeme));
        // Aligning and scoring a candidate costs more than finding it did.
        let cost = |candidate: &Candidate<'_>| candidate.cost.min(candidate.regular_cost);
        let cheapest = candidates.iter().map(cost).fold(f32::INFINITY, f32::min);
        let bar = cheapest + WIDEST_MARGIN + 2.0 * (query.weight as f32).ln();
        candidates.retain(|candidate| cost(candidate) <= bar || candidate.context_rank.is_some());
        candidates
    }

    /// The candidate for a lexeme that the search did not find.
    pub(super) fn candidate(&self, query: &QueriedWord<'_>, lexeme: LexemeId) -> Candidate<'a> {
        let is_itself = |_, form: &EncodedWord| *form == query.letters;
        *self.by_spelling.begin(&query.letters, &is_itself).include(lexeme)
    }
}
