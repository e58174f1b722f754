//! Gathering lexemes for a word: those with a form spelled much like it, and those that its ending leads to.

use super::analogy::{Analogue, SuffixIndex};
use super::endings::{EndingRules, Lemmatisation};
use super::paradigms::{Paradigms, spellings};
use crate::language::spelling::{
    Alignment, EncodedWord, Index, Reach, Searcher, change_cues, ending_cues,
};
use crate::learn::{Cue, hash_text};
use crate::lexicon::LexemeId;

const BY_STEM: usize = 6;
/// The most lexemes that are taken for one spelling, so that a degenerate lexicon does not give all
/// pairs.
const PER_SPELLING: usize = 12;
/// The most forms that are compared with a word, for a lexeme that was not found through one of its
/// forms.
const COMPARED_FORMS: usize = 100;
/// Stands for the cost of a citation form that no rule comes near.
const IRREGULAR: f32 = 25.0;

/// The limits on the search for one word's candidates.
#[derive(Clone, Copy)]
pub(crate) struct SearchBudget {
    pub(crate) spellings: Reach,
    pub(crate) lemmatisations: usize,
    /// This many of the lemmatisations are looked up approximately, within the reach of
    /// `citations`. The others must match exactly.
    pub(crate) inexact_lemmatisations: usize,
    pub(crate) citations: Reach,
}

#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    pub(crate) lexeme: LexemeId,
    /// The lexeme's form that is cheapest to reach, and that cost.
    pub(crate) nearest: &'a EncodedWord,
    pub(crate) cost: f32,
    /// How many of the lexeme's forms the search met.
    pub(crate) hits: usize,
    /// Whether the nearest form is that of one of its variants.
    pub(crate) through_variant: bool,
    /// The cost of reaching its citation form by changing the ending first.
    pub(crate) regular_cost: f32,
    /// Its place among the lexemes that are used like the word, if a corpus was asked.
    pub(crate) context_rank: Option<usize>,
}

pub(crate) struct Finder<'a> {
    paradigms: Paradigms<'a>,
    endings: EndingRules<'a>,
    index: Index<'a, (LexemeId, &'a EncodedWord)>,
}

/// The candidates for one word, to which more may be added.
pub(crate) struct CandidateSearch<'s, 'a> {
    finder: &'s Finder<'a>,
    word: &'s EncodedWord,
    /// A known word is looked up as if some forms were missing, to learn how an unknown one fares.
    is_hidden: &'s dyn Fn(LexemeId, &EncodedWord) -> bool,
    lemmatisations: Vec<Lemmatisation<'a>>,
    pub(crate) candidates: Vec<Candidate<'a>>,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(paradigms: Paradigms<'a>) -> Self {
        let spellings =
            spellings(paradigms.citations, paradigms.forms).map(|(word, id)| (word, (id, word)));
        Self {
            endings: EndingRules::learn(&paradigms),
            index: Index::new(paradigms.costs, spellings),
            paradigms,
        }
    }

    /// A search that has found nothing yet.
    pub(crate) fn begin<'s>(
        &'s self,
        word: &'s EncodedWord,
        is_hidden: &'s dyn Fn(LexemeId, &EncodedWord) -> bool,
    ) -> CandidateSearch<'s, 'a> {
        CandidateSearch {
            finder: self,
            word,
            is_hidden,
            lemmatisations: Vec::new(),
            candidates: Vec::new(),
        }
    }

    /// The likeliest `count` citation forms, whether or not a lexeme has them.
    pub(crate) fn lemmatise(&self, word: &EncodedWord, count: usize) -> Vec<Lemmatisation<'a>> {
        self.endings.lemmatise(word, count)
    }

    /// The lexemes that have this form.
    pub(crate) fn spelled(
        &self,
        word: &EncodedWord,
    ) -> impl Iterator<Item = (LexemeId, &'a EncodedWord)> {
        self.index.get(word).iter().copied().take(PER_SPELLING)
    }

    pub(crate) fn align<'w>(&self, left: &'w EncodedWord, right: &'w EncodedWord) -> Alignment<'w> {
        Alignment::new(left, right, self.paradigms.costs)
    }

    /// How a word differs from a candidate's nearest form, and how it ends beside the citation form.
    pub(crate) fn cues(&self, word: &EncodedWord, candidate: &Candidate<'_>) -> Vec<Cue> {
        let Paradigms { alphabet, citations, parts_of_speech, .. } = &self.paradigms;
        let category = hash_text(parts_of_speech[candidate.lexeme]);
        let mut cues = Vec::with_capacity(64);
        change_cues(&self.align(word, candidate.nearest), alphabet, category, &mut cues);
        ending_cues(word, &citations[candidate.lexeme], category, &mut cues);
        cues
    }
}

impl<'a> CandidateSearch<'_, 'a> {
    pub(crate) fn explore(&mut self, searcher: &mut Searcher, budget: SearchBudget) {
        let Self { finder, word, is_hidden, .. } = *self;
        let Finder { paradigms, endings, index } = finder;
        let itself = usize::from(!index.get(word).is_empty());
        let reach = Reach { spellings: itself + budget.spellings.spellings, ..budget.spellings };
        let mut found = searcher.nearest(index, word, reach);
        found.extend(index.sharing_a_stem(word, itself + BY_STEM));
        for spelled_so in found {
            let cost = paradigms.costs.distance(word, spelled_so[0].1, f32::INFINITY);
            for &(lexeme, nearest) in spelled_so.iter().take(PER_SPELLING) {
                if !is_hidden(lexeme, nearest) {
                    self.add(Candidate { hits: 1, ..Candidate::new(lexeme, nearest, cost) });
                }
            }
        }

        self.lemmatisations = endings.lemmatise(word, budget.lemmatisations);
        for place in 0..self.candidates.len() {
            self.candidates[place].regular_cost = self.regular_cost(self.candidates[place].lexeme);
        }
        for place in 0..self.lemmatisations.len() {
            let Lemmatisation { ref citation, upos, .. } = self.lemmatisations[place];
            let spellings = if place < budget.inexact_lemmatisations {
                searcher.nearest(index, citation, budget.citations)
            } else {
                vec![index.get(citation)]
            };
            for &(lexeme, spelling) in spellings.into_iter().flatten() {
                if paradigms.parts_of_speech[lexeme] == upos
                    && *spelling == paradigms.citations[lexeme]
                    && !is_hidden(lexeme, spelling)
                {
                    self.include(lexeme);
                }
            }
        }
    }

    /// Up to `count` citation forms by analogy, whether or not a lexeme has them.
    pub(crate) fn analogies(
        &self,
        suffix_index: &SuffixIndex<'a>,
        count: usize,
    ) -> Vec<(EncodedWord, Analogue<'a>)> {
        let (paradigms, mut analogues) =
            (&self.finder.paradigms, suffix_index.analogues(self.word));
        analogues.retain(|analogue| {
            analogue.form != self.word && !(self.is_hidden)(analogue.lexeme, analogue.form)
        });
        analogues
            .into_iter()
            .take(count)
            .map(|analogue| (analogue.transfer(self.word, paradigms), analogue))
            .collect()
    }

    /// Adds a lexeme, unless it has been found already.
    pub(crate) fn include(&mut self, lexeme: LexemeId) -> &mut Candidate<'a> {
        let known = self.candidates.iter().position(|candidate| candidate.lexeme == lexeme);
        let place = known.unwrap_or(self.candidates.len());
        if known.is_none() {
            let Paradigms { citations, forms, costs, .. } = self.finder.paradigms;
            let mut best = Candidate::new(lexeme, &citations[lexeme], f32::INFINITY);
            let shown = forms[lexeme].iter().filter(|form| !(self.is_hidden)(lexeme, form));
            for form in std::iter::once(&citations[lexeme]).chain(shown.take(COMPARED_FORMS)) {
                let cost = costs.distance(self.word, form, best.cost);
                if cost < best.cost {
                    (best.nearest, best.cost) = (form, cost);
                }
            }
            self.candidates.push(Candidate { regular_cost: self.regular_cost(lexeme), ..best });
        }
        &mut self.candidates[place]
    }

    /// Adds a candidate. If its lexeme has been found already, the cheaper way to it is kept.
    pub(crate) fn add(&mut self, new: Candidate<'a>) {
        let Some(known) = self.candidates.iter_mut().find(|known| known.lexeme == new.lexeme)
        else {
            return self.candidates.push(new);
        };
        known.hits += new.hits;
        known.regular_cost = known.regular_cost.min(new.regular_cost);
        if new.cost < known.cost {
            (known.nearest, known.cost, known.through_variant) =
                (new.nearest, new.cost, new.through_variant);
        }
    }

    fn regular_cost(&self, lexeme: LexemeId) -> f32 {
        let Paradigms { citations, parts_of_speech, costs, .. } = &self.finder.paradigms;
        let (upos, citation) = (parts_of_speech[lexeme], &citations[lexeme]);
        let fitting = self.lemmatisations.iter().filter(|lemmatisation| {
            lemmatisation.upos == upos && lemmatisation.citation.len().abs_diff(citation.len()) < 3
        });
        fitting.fold(IRREGULAR, |best, lemmatisation| {
            // The limit is rounded up, so that it never passes for a cost.
            best.min(
                lemmatisation.cost
                    + costs.distance(
                        &lemmatisation.citation,
                        citation,
                        (best - lemmatisation.cost).floor() + 1.0,
                    ),
            )
        })
    }
}

impl<'a> Candidate<'a> {
    pub(crate) fn new(lexeme: LexemeId, nearest: &'a EncodedWord, cost: f32) -> Self {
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
