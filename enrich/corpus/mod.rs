//! Layer 2: texts as tokens, and how often each word occurs with each part of speech.

mod boundary;
mod capitals;
mod clause;
mod concordance;
mod document;
mod interner;
mod passage;
mod phrases;
mod sentence;
mod token;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use boundary::{Boundary, LONGEST_SENTENCE, is_stop, spell, split_sentences};
pub(crate) use capitals::Capitalisation;
pub(crate) use clause::{Clause, Complement, Function};
pub(crate) use concordance::{Concordance, ConcordanceLine, Query};
pub(crate) use document::{DocumentBuilder, TokenType, TokenisedText};
pub(crate) use interner::Interner;
pub(crate) use passage::{PASSAGE_LENGTH, Passage, PassageToken};
use rustc_hash::FxHashMap;
pub(crate) use sentence::{Guessed, Sentence, Word};
pub(crate) use token::{HYPHEN, Text, Token, Unit, sentence};

use crate::text::{Tokeniser, WritingSystem};

/// The id of a word's key. Keys are numbered in order of first occurrence.
pub(crate) type WordId = u32;
type TagId = u32;
/// An editor's tag, a tagger's, and a lemma.
type Annotation = (Option<TagId>, Option<TagId>, Option<u32>);

/// Texts that are cut into words, with whatever tags and lemmas their files gave them.
///
/// What `enrich tag` has guessed is no evidence: its lemmas are left out, and its tags serve only
/// to share a word's occurrences among the lexemes that have it.
#[derive(Debug, Default)]
pub struct Corpus {
    /// The tokeniser that cut the running text into words.
    tokeniser: Arc<Tokeniser>,
    texts: Vec<StoredText>,
    types: Vec<InternedType>,
    type_ids: FxHashMap<(Arc<str>, Annotation), u32>,
    words: Interner,
    tags: Interner,
    lemmas: Interner,
    /// For each word, the indices of its token types.
    types_of: Vec<Vec<u32>>,
    phrases: FxHashMap<String, phrases::Phrase>,
}

/// One text of the corpus, with its tokens interned.
#[derive(Debug)]
struct StoredText {
    name: String,
    /// Indices into the corpus's `types`.
    tokens: Vec<u32>,
    lines: Vec<u32>,
    boundaries: Vec<Boundary>,
    /// The text's clauses, or `None` if it is not parsed.
    clauses: Option<Vec<Clause>>,
}

/// A token type: one spelling with one annotation, shared by all the tokens that have them.
#[derive(Debug)]
struct InternedType {
    surface: Arc<str>,
    /// The word that the type spells, or `None` for punctuation and bare numbers.
    word: Option<WordId>,
    tag: Option<TagId>,
    /// A tagger's guess, where no editor has given a `tag`.
    guessed_tag: Option<TagId>,
    lemma: Option<u32>,
    count: u32,
}

impl InternedType {
    fn best_tag(&self) -> Option<TagId> {
        self.tag.or(self.guessed_tag)
    }
}

/// How often a word occurs with one annotation by an editor, or with none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage<'a> {
    pub(crate) upos: Option<&'a str>,
    guessed_upos: Option<&'a str>,
    pub(crate) lemma: Option<&'a str>,
    pub(crate) capitalised: bool,
    pub(crate) count: u64,
}

impl<'a> Usage<'a> {
    /// The lemma and the part of speech of the lexeme that an editor has named. One who corrects
    /// only the lemma leaves the guessed tag to say which lexeme of that name it is.
    pub(crate) fn lexeme(self) -> Option<(&'a str, &'a str)> {
        self.lemma.zip(self.upos.or(self.guessed_upos))
    }
}

impl Corpus {
    pub(crate) fn new(tokeniser: Tokeniser) -> Self {
        Self { tokeniser: tokeniser.into(), ..Self::default() }
    }

    pub(crate) fn tokeniser(&self) -> Arc<Tokeniser> {
        self.tokeniser.clone()
    }

    pub(crate) fn writing(&self) -> &WritingSystem {
        self.tokeniser.writing()
    }

    pub(crate) fn add(&mut self, name: String, document: TokenisedText) {
        let ids: Vec<u32> = document.types.iter().map(|token| self.intern_type(token)).collect();
        let mut tokens = document.tokens;
        for token in &mut tokens {
            *token = ids[*token as usize];
            self.types[*token as usize].count += 1;
        }
        self.texts.push(StoredText {
            name,
            tokens,
            lines: document.lines,
            boundaries: document.boundaries,
            clauses: Some(document.clauses).filter(|clauses| !clauses.is_empty()),
        });
    }

    fn intern_type(&mut self, token: &TokenType) -> u32 {
        let tag = token.tag.as_deref().map(|tag| self.tags.intern(tag));
        let lemma = token.lemma.as_deref().filter(|_| !token.is_lemma_guessed);
        let lemma = lemma.map(|lemma| self.lemmas.intern(lemma));
        let (tag, guessed_tag) = if token.is_tag_guessed { (None, tag) } else { (tag, None) };
        let next = self.types.len() as u32;
        let id = *self
            .type_ids
            .entry((token.surface.clone(), (tag, guessed_tag, lemma)))
            .or_insert(next);
        if id == next {
            let key = token.is_word.then(|| self.writing().key(&token.surface));
            let word = key.map(|key| self.words.intern(&key));
            if let Some(word) = word {
                self.types_of.resize(self.words.len(), Vec::new());
                self.types_of[word as usize].push(id);
            }
            self.types.push(InternedType {
                surface: token.surface.clone(),
                word,
                tag,
                guessed_tag,
                lemma,
                count: 0,
            });
        }
        id
    }

    /// Drops the annotated lemmas, which would give away the answers of an evaluation.
    pub(crate) fn forget_lemmas(&mut self) {
        self.types.iter_mut().for_each(|token_type| token_type.lemma = None);
    }

    /// Drops the tags too, so that the texts are as if nobody had annotated them.
    pub(crate) fn forget_annotations(&mut self) {
        for InternedType { tag, guessed_tag, lemma, .. } in &mut self.types {
            (*tag, *guessed_tag, *lemma) = (None, None, None);
        }
    }

    /// Drops the annotation of some stretches of a text, which are given as ranges of its running
    /// words.
    pub(crate) fn forget_annotations_in(
        &mut self,
        text: usize,
        stretches: impl Iterator<Item = Range<usize>>,
    ) {
        let tokens = &self.texts[text].tokens;
        let places = Vec::from_iter(
            (0..tokens.len()).filter(|&place| self.types[tokens[place] as usize].word.is_some()),
        );
        for place in stretches.flatten().map(|word| places[word]) {
            let annotated = self.texts[text].tokens[place] as usize;
            let bare = self.intern_type(&TokenType::bare(self.types[annotated].surface.clone()));
            self.types[annotated].count -= 1;
            self.types[bare as usize].count += 1;
            self.texts[text].tokens[place] = bare;
        }
        for ids in &mut self.types_of {
            ids.retain(|&id| self.types[id as usize].count > 0);
        }
    }

    pub(crate) fn has_trees(&self) -> bool {
        self.texts.iter().any(|text| text.clauses.is_some())
    }

    /// Keeps only the clauses for which `keep` holds. It is given the index of the clause's text,
    /// and the position of its verb.
    pub(crate) fn retain_clauses(&mut self, keep: impl Fn(usize, u32) -> bool) {
        for (number, text) in self.texts.iter_mut().enumerate() {
            if let Some(clauses) = &mut text.clauses {
                clauses.retain(|clause| keep(number, clause.verb));
            }
        }
    }

    /// The number of texts.
    pub fn text_count(&self) -> usize {
        self.texts.len()
    }

    /// The number of running words.
    pub fn len(&self) -> usize {
        self.count_words(|_| true)
    }

    /// Whether it has no word.
    pub fn is_empty(&self) -> bool {
        self.types.iter().all(|token_type| token_type.word.is_none())
    }

    pub(crate) fn tagged_len(&self) -> usize {
        self.count_words(|token_type| token_type.best_tag().is_some())
    }

    fn count_words(&self, wanted: impl Fn(&InternedType) -> bool) -> usize {
        let words = self.types.iter().filter(|token_type| token_type.word.is_some());
        words
            .filter(|token_type| wanted(token_type))
            .map(|token_type| token_type.count as usize)
            .sum()
    }

    /// The keys of the distinct words, by [`WordId`].
    pub(crate) fn words(&self) -> &Interner {
        &self.words
    }

    /// The running words of each text.
    pub(crate) fn sequences(&self) -> impl Iterator<Item = impl Iterator<Item = WordId>> {
        let word = |&token: &u32| self.types[token as usize].word;
        self.texts.iter().map(move |text| text.tokens.iter().filter_map(word))
    }

    pub(crate) fn usages(&self, word: WordId) -> impl Iterator<Item = Usage<'_>> {
        self.types_of[word as usize].iter().map(|&id| {
            let token_type = &self.types[id as usize];
            Usage {
                upos: token_type.tag.map(|tag| &self.tags[tag]),
                guessed_upos: token_type.guessed_tag.map(|tag| &self.tags[tag]),
                lemma: token_type.lemma.map(|lemma| &self.lemmas[lemma]),
                capitalised: token_type.surface.starts_with(char::is_uppercase),
                count: token_type.count.into(),
            }
        })
    }

    /// The spelling under which a word is proposed for the lexicon. The word's key will not do,
    /// since it may lack accents that the writing system ignores.
    pub(crate) fn spelling(&self, word: WordId) -> String {
        let types = self.types_of[word as usize].iter().map(|&id| &self.types[id as usize]);
        commonest_spelling(
            self.writing(),
            types.map(|token_type| (&*token_type.surface, token_type.count as usize)),
        )
    }

    pub(crate) fn frequency(&self, word: WordId) -> u64 {
        self.usages(word).map(|usage| usage.count).sum()
    }

    /// How often an editor has given a word the part of speech `upos`, or none if that is `None`.
    pub(crate) fn frequency_as(&self, word: WordId, upos: Option<&str>) -> u64 {
        self.usages(word).filter(|usage| usage.upos == upos).map(|usage| usage.count).sum()
    }

    /// How often a form, given by its key, occurs with the part of speech `upos`, or untagged if
    /// that is `None`. A guessed tag counts here. Phrases always count as untagged.
    pub(crate) fn occurrences(&self, form: &str, upos: Option<&str>) -> u64 {
        let ids = self.words.get(form).into_iter().flat_map(|word| &self.types_of[word as usize]);
        let as_word = ids
            .map(|&id| &self.types[id as usize])
            .filter(|token_type| token_type.best_tag().map(|tag| &self.tags[tag]) == upos)
            .map(|token_type| u64::from(token_type.count));
        let phrase = upos.is_none().then(|| self.phrases.get(form)).flatten();
        as_word.chain(phrase.map(|phrase| phrase.count)).sum()
    }
}

/// The commonest spelling of a word, given each way in which it is written and its count.
pub(crate) fn commonest_spelling<'a>(
    writing: &WritingSystem,
    written: impl Iterator<Item = (&'a str, usize)>,
) -> String {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for (surface, count) in written {
        *counts.entry(writing.spelling(surface)).or_default() += count;
    }
    counts.into_iter().max_by_key(|(_, count)| *count).unwrap_or_default().0
}
