//! The words of a corpus, as a lexicon knows them.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::corpus::{Capitalisation, Corpus, WordId};
use crate::lexicon::{LexemeId, Lexicon, are_alike};
use crate::text::{Tokeniser, in_word};

pub(crate) struct Vocabulary<'a> {
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) corpus: &'a Corpus,
    by_form: FxHashMap<String, Vec<LexemeId>>,
    /// What is known of each word of the corpus.
    words: Vec<WordInfo>,
    /// For each lexeme, its share of the occurrences of its forms.
    support: Vec<f64>,
}

struct WordInfo {
    lexemes: Vec<LexemeId>,
    /// Whether it is a piece of an expression, as `aujourd'` is.
    is_piece: bool,
    count: u64,
    capitalisation: Capitalisation,
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon, corpus: &'a Corpus) -> Self {
        let forms: Vec<Vec<String>> = lexicon
            .lexemes()
            .par_iter()
            .map(|lexeme| if lexeme.holds() { lexeme.form_keys() } else { Vec::new() })
            .collect();
        let mut by_form: FxHashMap<String, Vec<LexemeId>> = FxHashMap::default();
        for (id, forms) in forms.into_iter().enumerate() {
            forms.into_iter().for_each(|form| by_form.entry(form).or_default().push(id));
        }
        let tokeniser = Tokeniser::new(lexicon.writing.clone(), []);
        let pieces: FxHashSet<String> = by_form
            .keys()
            .filter(|form| form.contains([' ', '-', '\'']))
            .flat_map(|form| tokeniser.surfaces(form))
            .collect();
        let capitalisation = corpus.capitalisation();
        let info = |(id, word): (WordId, &str)| WordInfo {
            lexemes: look_up(&by_form, word).to_vec(),
            is_piece: pieces.contains(word),
            count: corpus.frequency(id),
            capitalisation: capitalisation[id as usize],
        };
        let words: Vec<WordInfo> = corpus.words().iter().map(info).collect();
        let mut support = vec![0.0; lexicon.len()];
        for WordInfo { lexemes, count, .. } in &words {
            lexemes
                .iter()
                .for_each(|&id| support[id] += *count as f64 / lexemes.len().pow(2) as f64);
        }
        Self { lexicon, corpus, by_form, words, support }
    }

    /// The lexemes that list a form, whether or not the corpus has that form.
    pub(super) fn look_up(&self, form: &str) -> &[LexemeId] {
        look_up(&self.by_form, &self.lexicon.writing.key(form))
    }

    pub(super) fn lexemes(&self, word: WordId) -> &[LexemeId] {
        &self.words[word as usize].lexemes
    }

    pub(super) fn spelling(&self, word: WordId) -> &'a str {
        &self.corpus.words()[word]
    }

    pub(super) fn count(&self, word: WordId) -> u64 {
        self.words[word as usize].count
    }

    /// About how often a lexeme occurs.
    pub(super) fn support(&self, lexeme: LexemeId) -> f64 {
        self.support[lexeme]
    }

    pub(super) fn count_of(&self, form: &str) -> u64 {
        self.corpus.words().get(form).map_or(0, |word| self.count(word))
    }

    /// Whether a character is a letter or an accent. A digit counts only if the writing system
    /// declares it a letter.
    fn is_spelled_with(&self, c: char) -> bool {
        (in_word(c) && !c.is_numeric()) || self.lexicon.writing.is_declared_letter(c)
    }

    /// The words that the lexicon lacks, leaving out numbers and codes.
    pub(super) fn unknown_words(&self) -> Vec<WordId> {
        let is_unknown = |&(id, word): &(WordId, &str)| {
            let WordInfo { lexemes, is_piece, .. } = &self.words[id as usize];
            lexemes.is_empty()
                && !is_piece
                && word.chars().count() > 1
                && word.chars().all(|c| self.is_spelled_with(c))
        };
        self.corpus.words().iter().filter(is_unknown).map(|(id, _)| id).collect()
    }

    /// Whether a word has a capital inside sentences more often than it is in lower case.
    pub(super) fn is_name(&self, word: WordId) -> bool {
        self.words[word as usize].capitalisation.is_of_a_name()
    }

    pub(super) fn is_ever_in_lower_case(&self, word: WordId) -> bool {
        self.words[word as usize].capitalisation.in_lower_case > 0
    }

    /// Of some lexemes, the one that a lemma names, or else the best attested.
    pub(super) fn likeliest(
        &self,
        lexemes: impl IntoIterator<Item = LexemeId>,
        lemma: Option<&str>,
    ) -> Option<LexemeId> {
        let rank = |&id: &LexemeId| {
            let lexeme = &self.lexicon[id];
            let is_named = lemma
                .is_some_and(|lemma| lexeme.writing.citation_form(lemma) == lexeme.citation_form());
            (
                lemma == Some(&lexeme.lemma),
                is_named,
                self.support[id].to_bits(),
                std::cmp::Reverse(id),
            )
        };
        lexemes.into_iter().max_by_key(rank)
    }

    /// The lexeme of a word in its context.
    pub(super) fn resolve(
        &self,
        lexemes: &[LexemeId],
        upos: &str,
        lemma: Option<&str>,
    ) -> Option<LexemeId> {
        let fitting = lexemes.iter().copied().filter(|&id| are_alike(&self.lexicon[id].upos, upos));
        let listed = self.likeliest(
            fitting.filter(|&id| self.lexicon[id].upos != "AUX" || upos == "AUX"),
            lemma,
        );
        listed.or_else(|| self.lexicon.find(lemma?, upos))
    }
}

/// The lexemes of a key. It is also tried without a final apostrophe, since some lexicons write an
/// elided word so.
fn look_up<'a>(by_form: &'a FxHashMap<String, Vec<LexemeId>>, key: &str) -> &'a [LexemeId] {
    by_form.get(key).or_else(|| by_form.get(key.strip_suffix('\'')?)).map_or(&[], Vec::as_slice)
}
