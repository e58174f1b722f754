//! Choosing a word's lemma, once its tag is known.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::analyser::WordAnalyser;
use super::analysis::WordAnalysis;
use super::choices::{Choice, FEATURES, LemmaQuery};
use super::tags::FullTagId;
use super::vocabulary::TaggerLexicon;
use super::{Lemma, LemmaSource};
use crate::language::lemmatise::Scorer;
use crate::language::spelling::Letter;
use crate::learn::neural::softmax;
use crate::learn::{Boosting, Examples, Forest, sigmoid};
use crate::lexicon::{LexemeId, are_alike};

const BOOSTING: Boosting = Boosting { trees: 120, shrinkage: 0.08 };

/// A word of the training data, with its tag and its lexeme.
#[derive(Clone, Copy)]
pub(super) struct Lemmatised<'a> {
    pub(super) analysis: &'a WordAnalysis<'a>,
    pub(super) tag: FullTagId,
    pub(super) lexeme: LexemeId,
}

#[derive(Serialize, Deserialize)]
pub(super) struct LemmaRanker {
    by_tag: Scorer,
    forest: Forest,
    /// How many more lemmas begin with a capital than do not, by part of speech or tag, and by the form's case.
    capitals: FxHashMap<u64, i32>,
}

impl LemmaRanker {
    pub(super) fn train<'a>(
        all_words: &[Lemmatised<'a>],
        analyser: &'a WordAnalyser<'a>,
        seed: u64,
    ) -> Self {
        let query =
            |word: &Lemmatised<'a>| LemmaQuery { analyser, analysis: word.analysis, tag: word.tag };
        let is_right = |word: &Lemmatised<'_>, choice: &Choice<'_>| {
            let lexemes = &analyser.vocabulary.lexemes;
            let right = &lexemes[word.lexeme];
            if let Some(candidate) = choice.reading.candidate() {
                return lexemes[candidate.lexeme].lemma == right.lemma;
            }
            // A guess never has a homograph number.
            !right.folds.reach(word.analysis.fold)
                && analyser.vocabulary.writing.citation_form(&right.lemma) == right.lemma
                && *choice.citation == **analyser.citation_of(word.lexeme)
        };
        // The trees are never asked about a word whose lemma its counts decide.
        let words = Vec::from_iter(
            all_words.iter().copied().filter(|word| query(word).by_counts().is_empty()),
        );
        let cued = |word| {
            let query = query(word);
            Vec::from_iter(
                query.choices().iter().map(|choice| (query.cues(choice), is_right(word, choice))),
            )
        };
        let cued: Vec<_> = words.par_iter().map(cued).collect();
        let of_half = |half| {
            let words = words
                .iter()
                .zip(&cued)
                .filter(move |(word, _)| word.analysis.fold.half() == Some(half));
            words.flat_map(|(_, cued)| cued).map(|(cues, right)| (&cues[..], *right))
        };
        let by_tag = Scorer::train(of_half, seed);
        let rows = |word| {
            let described = query(word).describe(&by_tag).into_iter();
            Vec::from_iter(described.map(|(choice, row)| (row, is_right(word, &choice))))
        };
        let mut examples = Examples::default();
        for (row, right) in words.par_iter().flat_map_iter(rows).collect::<Vec<_>>() {
            examples.push(&row, right, 1.0);
        }
        let mut capitals = FxHashMap::default();
        for word in all_words {
            let is_capital =
                analyser.vocabulary.lexemes[word.lexeme].lemma.starts_with(char::is_uppercase);
            for key in query(word).case_keys() {
                *capitals.entry(key).or_default() += if is_capital { 1 } else { -1 };
            }
        }
        Self { by_tag, forest: Forest::train(&examples, BOOSTING, seed), capitals }
    }

    pub(super) fn is_sound(&self) -> bool {
        self.forest.fits(FEATURES)
    }

    /// The distinct lemmas of a tagged word, the likeliest first.
    ///
    /// A lexeme may be of another part of speech, as that of a participle is. But if the tag
    /// `is_imposed` against the tagger's own choice, such a lexeme would only bring that choice back.
    pub(super) fn rank<'v>(
        &self,
        query: LemmaQuery<'_>,
        is_imposed: bool,
        vocabulary: &'v TaggerLexicon,
    ) -> Vec<Lemma<'v>> {
        let mut lemmas = Vec::new();
        for (lexeme, confidence) in query.by_counts() {
            let lemma = &vocabulary.lexemes[lexeme].lemma;
            lemmas.push(Lemma { text: lemma.into(), source: query.source(lemma), confidence });
        }
        let mut described =
            if lemmas.is_empty() { query.describe(&self.by_tag) } else { Vec::new() };
        if is_imposed {
            let upos = &query.analyser.tags[query.tag].upos;
            let fits = |choice: &Choice<'_>| {
                are_alike(choice.reading.upos, upos)
                    || *choice.citation == *query.analysis.letters
                    || choice.reading.candidate().is_none()
            };
            described.retain(|(choice, _)| fits(choice));
        }
        let mut shares = Vec::from_iter(described.iter().map(|(_, row)| row[0]));
        softmax(&mut shares);
        for ((choice, row), share) in described.into_iter().zip(shares) {
            // With little to learn from, only the order of the scores means anything, and a guess is even odds at best.
            let assumed = if choice.reading.candidate().is_some() { share } else { share / 2.0 };
            let learned = sigmoid(self.forest.log_odds(&row).into()) as f32;
            let confidence = learned + query.analyser.inexperience * (assumed - learned);
            let (text, source) = match choice.reading.candidate() {
                Some(candidate) => {
                    let lemma = &vocabulary.lexemes[candidate.lexeme].lemma;
                    (lemma.into(), query.source(lemma))
                }
                None => (self.spell(query, &choice.citation).into(), LemmaSource::New),
            };
            lemmas.push(Lemma { text, source, confidence });
        }
        lemmas.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        let mut distinct: Vec<Lemma<'v>> = Vec::new();
        for lemma in lemmas {
            match distinct.iter_mut().find(|known| known.text == lemma.text) {
                Some(known) => known.source = known.source.min(lemma.source),
                None => distinct.push(lemma),
            }
        }
        distinct
    }

    /// A guessed citation form as a lemma, with a capital if such lemmas usually have one.
    fn spell(&self, query: LemmaQuery<'_>, citation: &[Letter]) -> String {
        let LemmaQuery { analyser, analysis, .. } = query;
        let is_itself = citation == analysis.letters;
        let guess = if is_itself {
            analysis.key.clone()
        } else {
            analyser.orthography.decode(citation, &analysis.key)
        };
        let guess = analyser.vocabulary.writing.respell(&guess, analysis.form);
        let is_a_name = analysis.is_capitalised() && analyser.tags[query.tag].upos == "PROPN";
        let votes = query.case_keys().map(|key| self.capitals.get(&key).copied().unwrap_or(0));
        let is_capital =
            votes.into_iter().find(|&votes| votes != 0).map_or(is_a_name, |votes| votes > 0);
        let mut letters = guess.chars();
        match letters.next().filter(|_| is_capital) {
            Some(first) => first.to_uppercase().chain(letters).collect(),
            None => guess,
        }
    }
}
