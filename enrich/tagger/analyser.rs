//! Finding the lemmas that a word may have, before its context is looked at.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::analysis::{GuessedLemma, LemmaReading, ReadingOrigin, WordAnalysis};
use super::enrichment::Evidence;
use super::folds::Fold;
use super::spellings::{LexemeSpellings, SavedOrthography};
use super::tags::TagInventory;
use super::vocabulary::{KnownForm, TaggerLexicon};
use crate::language::lemmatise::{Candidate, Finder, Paradigms, SearchBudget, SuffixIndex};
use crate::language::spelling::{EncodedWord, MAX_LETTERS, Reach, Searcher};
use crate::lexicon::LexemeId;

/// For a form that the training data lemmatises this often, no other lemma is looked for.
pub(super) const SETTLING_USES: u32 = 3;
const SEARCH_BUDGET: SearchBudget = SearchBudget {
    spellings: Reach::new(12, 130),
    lemmatisations: 2,
    inexact_lemmatisations: 2,
    citations: Reach::new(3, 50),
};
/// How many citation forms are guessed in each way.
const BY_RULE: usize = 20;
const BY_ANALOGY: usize = 4;
/// The rules of thumb count as this many lemmatised forms.
const RULE_OF_THUMB_EXAMPLES: f32 = 50.0;

/// What a tagger looks words up in.
#[derive(Serialize, Deserialize)]
pub(super) struct Knowledge {
    pub(super) tags: TagInventory,
    pub(super) vocabulary: TaggerLexicon,
    pub(super) orthography: SavedOrthography,
    pub(super) evidence: Evidence,
}

pub(super) struct WordAnalyser<'a> {
    pub(super) vocabulary: &'a TaggerLexicon,
    pub(super) tags: &'a TagInventory,
    pub(super) orthography: &'a SavedOrthography,
    evidence: &'a Evidence,
    pub(super) spellings: &'a LexemeSpellings,
    pub(super) finder: Finder<'a>,
    suffix_index: SuffixIndex<'a>,
    /// The forms that only one fold gives.
    private: FxHashMap<(LexemeId, &'a EncodedWord), Fold>,
    /// How far rules of thumb must stand in for what is learned: 1 with no lemmas to learn from, and near 0 with many.
    pub(super) inexperience: f32,
}

impl<'a> WordAnalyser<'a> {
    pub(super) fn new(knowledge: &'a Knowledge, spellings: &'a LexemeSpellings) -> Self {
        let Knowledge { tags, vocabulary, orthography, evidence } = knowledge;
        let (SavedOrthography { alphabet, costs, .. }, LexemeSpellings { citations, forms, folds }) =
            (orthography, spellings);
        let parts_of_speech = vocabulary.lexemes.iter().map(|lexeme| &*lexeme.upos).collect();
        let paradigms = Paradigms { alphabet, costs, citations, forms, parts_of_speech };
        let (suffix_index, finder) = (SuffixIndex::new(&paradigms), Finder::new(paradigms));
        let mut private = FxHashMap::default();
        for (id, lexeme) in vocabulary.lexemes.iter().enumerate() {
            for (form, folds) in
                forms[id].iter().zip(&folds[id]).chain([(&citations[id], &lexeme.folds)])
            {
                private.extend(folds.only().map(|fold| ((id, form), fold)));
            }
        }
        let is_lemmatised = |form: &&KnownForm| {
            form.attestations.iter().any(|attestation| attestation.lexeme.is_some())
        };
        let examples = vocabulary.forms.values().filter(is_lemmatised).count() as f32;
        let inexperience = RULE_OF_THUMB_EXAMPLES / (RULE_OF_THUMB_EXAMPLES + examples);
        Self {
            vocabulary,
            tags,
            orthography,
            evidence,
            spellings,
            finder,
            suffix_index,
            private,
            inexperience,
        }
    }

    pub(super) fn citation<'r>(&'r self, reading: &'r LemmaReading<'_>) -> &'r EncodedWord {
        match &reading.origin {
            ReadingOrigin::Known(candidate) => &self.spellings.citations[candidate.lexeme],
            ReadingOrigin::Guess(guess) => &guess.citation,
        }
    }

    pub(super) fn citation_of(&self, lexeme: LexemeId) -> &EncodedWord {
        &self.spellings.citations[lexeme]
    }

    /// What is known of a form, as an analysis that has no readings yet.
    pub(super) fn look_up(&self, form: &'a str, fold: Fold) -> WordAnalysis<'a> {
        let key = self.vocabulary.key(form);
        let (letters, known) = (self.orthography.encode(&key), self.vocabulary.form(&key));
        let lemmatised = known.attested(fold).filter(|attestation| attestation.lexeme.is_some());
        let is_settled =
            lemmatised.map(|attestation| attestation.count).sum::<u32>() >= SETTLING_USES;
        let in_corpus = self.evidence.of(&key, known, fold);
        WordAnalysis {
            form,
            key,
            letters,
            fold,
            known,
            in_corpus,
            is_settled,
            readings: Vec::new(),
        }
    }

    /// The analysis of a form, with readings that are yet to be scored.
    pub(super) fn gather(
        &self,
        searcher: &mut Searcher,
        form: &'a str,
        fold: Fold,
    ) -> WordAnalysis<'a> {
        let analysis = self.look_up(form, fold);
        let WordAnalysis { ref letters, in_corpus, is_settled, .. } = analysis;
        let is_hidden = |lexeme, form: &EncodedWord| {
            fold != Fold::NEW_TEXT && self.private.get(&(lexeme, form)) == Some(&fold)
        };
        let mut search = self.finder.begin(letters, &is_hidden);
        // The word itself is a guess for any part of speech.
        let mut guesses =
            vec![("", GuessedLemma { citation: letters.clone(), cost: Some(0.0), analogue: None })];
        // A longer word is compared by its beginning only, so nothing can be made of its end.
        if !is_settled && (1..MAX_LETTERS).contains(&letters.len()) {
            search.explore(searcher, SEARCH_BUDGET);
            for rule in self.finder.lemmatise(letters, BY_RULE) {
                guesses.push((
                    rule.upos,
                    GuessedLemma { citation: rule.citation, cost: Some(rule.cost), analogue: None },
                ));
            }
            for (citation, analogue) in search.analogies(&self.suffix_index, BY_ANALOGY) {
                let upos = &*self.vocabulary.lexemes[analogue.lexeme].upos;
                match guesses
                    .iter_mut()
                    .find(|(other, guess)| *other == upos && guess.citation == citation)
                {
                    Some((_, guess)) => _ = guess.analogue.get_or_insert(analogue),
                    None => guesses.push((
                        upos,
                        GuessedLemma { citation, cost: None, analogue: Some(analogue) },
                    )),
                }
            }
            // A guess that is the citation form of a known lexeme is replaced by that lexeme.
            guesses.retain(|(upos, guess)| {
                let mut is_new = !guess.citation.is_empty();
                for (lexeme, spelling) in self.finder.spelled(&guess.citation) {
                    let is_cited = *spelling == self.spellings.citations[lexeme];
                    if is_cited
                        && self.vocabulary.lexemes[lexeme].upos == *upos
                        && !is_hidden(lexeme, spelling)
                    {
                        search.include(lexeme);
                        is_new = false;
                    }
                }
                is_new
            });
        }
        let guesses = guesses.into_iter().map(|(upos, guess)| LemmaReading {
            origin: ReadingOrigin::Guess(guess),
            upos,
            score: 0.0,
        });
        for (lexeme, spelling) in self.finder.spelled(letters) {
            if !is_hidden(lexeme, spelling) {
                search.add(Candidate::new(lexeme, spelling, 0.0));
            }
        }
        for &(lexeme, _) in in_corpus.iter().flat_map(|word| &word.proposed) {
            if !is_settled && self.vocabulary.lexemes[lexeme].folds.reach(fold) {
                search.include(lexeme);
            }
        }
        let known_reading = |candidate: Candidate<'a>| LemmaReading {
            upos: &self.vocabulary.lexemes[candidate.lexeme].upos,
            origin: ReadingOrigin::Known(candidate),
            score: 0.0,
        };
        let mut readings =
            Vec::from_iter(search.candidates.into_iter().map(known_reading).chain(guesses));
        // `B12` is looked up as `B`, but is not `B6`.
        let named = self.vocabulary.named_by(&self.vocabulary.writing.key(form));
        let is_named = |reading: &LemmaReading<'_>| {
            reading.candidate().is_some_and(|candidate| named.contains(&candidate.lexeme))
        };
        if readings.iter().any(is_named) {
            readings.retain(is_named);
        }
        WordAnalysis { readings, ..analysis }
    }
}
