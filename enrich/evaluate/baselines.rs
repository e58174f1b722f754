//! What simpler methods would have guessed.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Answers, Guess};
use crate::embedding::Basis;
use crate::language::lemmatise::spellings;
use crate::language::spelling::{
    Alignment, Costs, EncodedWord, Index, Orthography, Reach, Searcher,
};
use crate::language::syntax::TRANSITIVE;
use crate::learn::stable_uniform;
use crate::lexicon::{Kind, Lexeme, LexemeId, Lexicon};
use crate::propose::{Material, PseudoSynonyms};

const NEAREST: usize = 8;
/// Enough that a search is in practice exact.
const SEARCH_BUDGET: usize = 3000;

/// Cheaper is more confident. Ties are broken at random, and not by the alphabet.
fn confidence(a: &EncodedWord, b: &EncodedWord, costs: &Costs, tie: LexemeId) -> f64 {
    let jitter = 0.01 * stable_uniform(a.len() as u64, tie as u64);
    1.0 / (1.0 + f64::from(Alignment::new(a, b, costs).cost + jitter))
}

/// The recipe of the OFrLex paper, in which only lexemes with a tagged occurrence have a vector.
/// None if no lexeme has.
pub(crate) fn attested_neighbours(material: Material<'_>) -> Option<Vec<Guess>> {
    let attested = |(&cluster, basis): (&Option<usize>, &Basis)| {
        cluster.filter(|_| matches!(basis, Basis::Tagged(_)))
    };
    let clusters: Vec<_> =
        material.clusters.iter().zip(&material.embeddings.bases).map(attested).collect();
    if clusters.iter().all(Option::is_none) {
        return None;
    }
    let propositions =
        PseudoSynonyms::find(Material { clusters: &clusters, ..material }, 1).propositions();
    Some(Guess::of_kind(Kind::PseudoSynonym, material.lexicon, &propositions))
}

/// The nearest other spellings with the same part of speech.
pub(crate) fn variants_by_cost(
    lexicon: &Lexicon,
    orthography: &Orthography,
    costs: &Costs,
) -> Vec<Guess> {
    let citations = &orthography.citations;
    let mut guesses = Vec::new();
    for part in lexicon.parts_of_speech() {
        let index = Index::new(costs, part.clone().map(|id| (&citations[id], id)));
        let search = |searcher: &mut Searcher, id: LexemeId| -> Vec<Guess> {
            let near =
                searcher.nearest(&index, &citations[id], Reach::new(1 + NEAREST, SEARCH_BUDGET));
            let guess = |&other: &LexemeId| Guess {
                lexeme: id,
                target: lexicon[other].lemma.clone(),
                confidence: confidence(&citations[id], &citations[other], costs, id ^ other),
            };
            near.into_iter()
                .flatten()
                .filter(|&&other| citations[other] != citations[id])
                .map(guess)
                .collect()
        };
        guesses.par_extend(part.into_par_iter().map_init(Searcher::default, search).flatten_iter());
    }
    guesses
}

/// For each hidden form, the lexemes that have the nearest known forms.
pub(crate) fn forms_by_levenshtein(orthography: &Orthography, hidden: &Answers) -> Vec<Guess> {
    let costs = Costs::uniform();
    let spellings = spellings(&orthography.citations, &orthography.forms);
    let index = Index::new(&costs, spellings.map(|(word, id)| (word, (id, word))));
    let search = |searcher: &mut Searcher, form: &String| {
        let word = orthography.alphabet.encode(form);
        let mut guesses: Vec<Guess> = Vec::new();
        for &(lexeme, known) in searcher
            .nearest(&index, &word, Reach::new(NEAREST, SEARCH_BUDGET))
            .into_iter()
            .flatten()
        {
            if guesses.iter().all(|guess| guess.lexeme != lexeme) {
                guesses.push(Guess {
                    lexeme,
                    target: form.clone(),
                    confidence: confidence(&word, known, &costs, lexeme),
                });
            }
        }
        guesses
    };
    hidden.forms.par_iter().map_init(Searcher::default, search).flatten_iter().collect()
}

/// The commonest label or frame, or else `transitive`, given to every lexeme whose valency is hidden.
pub(crate) fn commonest_valency<'a>(shown: &'a Lexicon, hidden: &Answers) -> (&'a str, Vec<Guess>) {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for value in shown.lexemes().iter().flat_map(Lexeme::stated_valency) {
        *counts.entry(value).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|(_, count)| *count);
    let value = commonest.map_or(TRANSITIVE, |(value, _)| value);
    let guess = |&lexeme: &LexemeId| Guess { lexeme, target: value.to_owned(), confidence: 1.0 };
    (value, hidden.lexemes.iter().map(guess).collect())
}
