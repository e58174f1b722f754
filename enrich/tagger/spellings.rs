//! The vocabulary as strings of letters, and what it shows of how spellings vary.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::folds::Folds;
use super::respelling::Respelling;
use super::vocabulary::TaggerLexicon;
use crate::language::spelling::{
    Alignment, Alphabet, Costs, EncodedWord, Letter, MAX_LETTERS, close_pairs,
};
use crate::learn::hash_text;
use crate::lexicon::LexemeId;

/// Stands for any letter that neither the training data nor the lexicon has.
const UNSEEN: char = char::REPLACEMENT_CHARACTER;

/// What is learned of spelling, and saved with a tagger.
#[derive(Serialize, Deserialize)]
pub(super) struct SavedOrthography {
    pub(super) alphabet: Alphabet,
    pub(super) costs: Costs,
    pub(super) respelling: Respelling,
}

/// By lexeme: the citation form, the other forms, and the folds that give each of those.
pub(super) struct LexemeSpellings {
    pub(super) citations: Vec<EncodedWord>,
    pub(super) forms: Vec<Vec<EncodedWord>>,
    pub(super) folds: Vec<Vec<Folds>>,
}

impl SavedOrthography {
    pub(super) fn encode(&self, key: &str) -> EncodedWord {
        let letter = |c| self.alphabet.letter(c).or_else(|| self.alphabet.letter(UNSEEN));
        key.chars().filter_map(letter).take(MAX_LETTERS).collect()
    }

    /// The text of a citation form that was guessed from `key`. Letters that the alphabet lacks are
    /// restored from `key`, in their order.
    pub(super) fn decode(&self, citation: &[Letter], key: &str) -> String {
        let mut unseen = key.chars().filter(|&c| c == UNSEEN || self.alphabet.letter(c).is_none());
        let restore = |c| if c == UNSEEN { unseen.next() } else { Some(c) };
        self.alphabet.decode(citation).chars().filter_map(restore).collect()
    }

    pub(super) fn learn(vocabulary: &TaggerLexicon) -> (Self, LexemeSpellings) {
        let citations =
            Vec::from_iter(vocabulary.lexemes.iter().map(|lexeme| vocabulary.citation(lexeme)));
        let unseen = UNSEEN.to_string();
        let alphabet = Alphabet::new(
            vocabulary.forms.keys().chain(&citations).chain([&unseen]).map(String::as_str),
        );
        let spellings = LexemeSpellings::new(vocabulary, &alphabet);
        let paradigm = |(citation, forms): (&EncodedWord, &Vec<EncodedWord>)| {
            [std::slice::from_ref(citation), forms].concat()
        };
        let paradigms = spellings.citations.par_iter().zip(&spellings.forms).map(paradigm);
        let pairs: Vec<(EncodedWord, EncodedWord)> = paradigms.flat_map_iter(close_pairs).collect();
        let costs = Costs::among_mates(&alphabet, &pairs);

        let mut respelling = Respelling::default();
        for (key, form) in &vocabulary.forms {
            let mut lexemes: BTreeMap<LexemeId, Folds> = BTreeMap::new();
            for attestation in &form.attestations {
                if let Some(lexeme) = attestation.lexeme {
                    lexemes.entry(lexeme).or_default().insert(attestation.fold);
                }
            }
            for (lexeme, folds) in lexemes {
                let letters = alphabet.encode(key);
                let alignment = Alignment::new(&letters, &spellings.citations[lexeme], &costs);
                respelling.learn(
                    &alignment,
                    hash_text(&vocabulary.lexemes[lexeme].upos),
                    folds.only(),
                );
            }
        }
        (Self { alphabet, costs, respelling }, spellings)
    }
}

impl LexemeSpellings {
    pub(super) fn new(vocabulary: &TaggerLexicon, alphabet: &Alphabet) -> Self {
        let citations: Vec<EncodedWord> = vocabulary
            .lexemes
            .par_iter()
            .map(|lexeme| alphabet.encode(&vocabulary.citation(lexeme)))
            .collect();
        let mut forms: Vec<Vec<EncodedWord>> = vec![Vec::new(); citations.len()];
        let mut folds: Vec<Vec<Folds>> = vec![Vec::new(); citations.len()];
        for (key, form) in &vocabulary.forms {
            let letters = alphabet.encode(key);
            let attested = form.attestations.iter().filter_map(|attestation| {
                Some((attestation.lexeme?, Folds::from(attestation.fold)))
            });
            for (lexeme, given_by) in
                attested.chain(form.listings.iter().map(|listing| (listing.lexeme, listing.folds)))
            {
                if letters == citations[lexeme] {
                    continue;
                }
                if forms[lexeme].last() != Some(&letters) {
                    forms[lexeme].push(letters.clone());
                    folds[lexeme].push(Folds::default());
                }
                folds[lexeme][forms[lexeme].len() - 1].extend(given_by);
            }
        }
        Self { citations, forms, folds }
    }
}
