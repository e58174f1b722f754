//! The complements that a verb seems to have, from the tags around it. Complements are taken to
//! follow the verb, and clitics to precede it.

use rustc_hash::FxHashMap;

use crate::corpus::{Clause, Complement, Function, HYPHEN, Token, WordId};
use crate::formats::Tagset;
use crate::formats::grammar::patterns::FunctionWords;
use crate::language::syntax::NAMES;
use crate::lexicon::{Features, LexemeId};
use crate::propose::{Tagged, Vocabulary};

pub(super) const NOMINAL: [&str; 5] = ["DET", "NUM", "ADJ", "NOUN", "PROPN"];
/// How far from its verb a complement or a clitic is looked for.
const REACH: usize = 12;
const CLITICS: usize = 3;

/// A verb with the tokens around it.
pub(super) struct VerbWindow<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    /// The verb's place among them, and in its text.
    pub(super) verb: usize,
    place: u32,
}

impl<'a> VerbWindow<'a> {
    pub(super) fn around(tagged: &Tagged<'a>, text: usize, place: u32) -> Self {
        let verb = REACH.min(place as usize);
        let tokens = tagged.tokens(text, place as usize - verb..place as usize + REACH);
        Self { tokens, verb, place }
    }

    /// The complement that spans the window's tokens from `first` to `last`.
    fn complement(&self, function: Function, [first, last]: [usize; 2], head: usize) -> Complement {
        let in_text = |place: usize| self.place - self.verb as u32 + place as u32;
        Complement {
            function,
            span: in_text(first)..in_text(last + 1),
            head: Some(in_text(head)),
            preposition: (self.tokens[first].tag() == "ADP").then(|| in_text(first)),
        }
    }

    /// The first place from `start` on whose token is not `passed_over`.
    fn skip(&self, start: usize, passed_over: impl Fn(&Token<'_>) -> bool) -> usize {
        start + self.tokens[start..].iter().take_while(|token| passed_over(token)).count()
    }
}

pub(super) struct Patterns<'a> {
    vocabulary: &'a Vocabulary<'a>,
    /// For each word of the corpus, the name that it has in frames.
    names: Vec<String>,
    /// The forms that are past participles and nothing else, which may well be passive.
    participles: Vec<bool>,
    /// The commonest subordinator, which is taken to introduce complement clauses.
    complementiser: Vec<LexemeId>,
    /// If the lexicon lists no other form of any verb, a citation form need not be an infinitive.
    verbs_inflect: bool,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(
        vocabulary: &'a Vocabulary<'a>,
        names: &FunctionWords,
        tagset: &Tagset,
    ) -> Self {
        let (lexicon, words) = (vocabulary.lexicon, vocabulary.corpus.words());
        let (participle, mut known) =
            (Features::parse("Tense=Past|VerbForm=Part").unwrap_or_default(), FxHashMap::default());
        let mut participles = vec![false; words.len()];
        let verbs = lexicon.lexemes().iter().filter(|lexeme| lexeme.upos == "VERB");
        for verb in verbs.clone() {
            for same in Vec::from_iter(verb.inflections()).chunk_by(|a, b| a.0 == b.0) {
                if let Some(word) = words.get(same[0].0) {
                    participles[word as usize] = same.iter().all(|(_, tag)| {
                        *known
                            .entry(*tag)
                            .or_insert_with(|| tagset.features(tag).includes(&participle))
                    });
                }
            }
        }
        let subordinators = |word: WordId| {
            Vec::from_iter(
                vocabulary.lexemes(word).iter().copied().filter(|&id| lexicon[id].upos == "SCONJ"),
            )
        };
        let commonest = words.iter().map(|(word, _)| word).filter(|&word| {
            !subordinators(word).is_empty()
                && vocabulary.lexemes(word).iter().all(|&id| lexicon[id].upos != "ADP")
        });
        let complementiser = commonest
            .max_by_key(|&word| vocabulary.count(word))
            .map(subordinators)
            .unwrap_or_default();
        Self {
            vocabulary,
            names: names.names_in(vocabulary.corpus),
            participles,
            complementiser,
            verbs_inflect: verbs
                .clone()
                .any(|verb| verb.listed_forms().any(|form| form != verb.word())),
        }
    }

    pub(super) fn name(&self, token: &Token<'_>) -> &str {
        token.word.map_or("", |word| &self.names[word as usize])
    }

    /// Whether it is a verb in its citation form.
    pub(super) fn is_infinitive(&self, token: &Token<'_>) -> bool {
        let Vocabulary { lexicon, .. } = self.vocabulary;
        let Some(word) = token.word.filter(|_| matches!(token.tag(), "VERB" | "AUX")) else {
            return false;
        };
        let lexeme =
            self.vocabulary.resolve(self.vocabulary.lexemes(word), token.tag(), token.lemma);
        lexeme.is_some_and(|id| lexicon[id].word() == self.vocabulary.spelling(word))
    }

    pub(super) fn clause(&self, window: &VerbWindow<'_>) -> Clause {
        let VerbWindow { tokens, verb, place } = window;
        let mut before = (verb.saturating_sub(CLITICS)..*verb).rev();
        let previous = before.clone().map(|place| tokens[place].tag()).find(|tag| *tag != "ADV");
        let is_participle = tokens[*verb].word.is_some_and(|word| self.participles[word as usize]);
        let is_active = !is_participle && previous != Some("AUX");

        let mut complements = Vec::new();
        while let Some(clitic) =
            before.next().filter(|&place| matches!(tokens[place].tag(), "PRON" | "DET"))
        {
            let function = match self.name(&tokens[clitic]) {
                name if name == NAMES.reflexive() => Function::Reflexive,
                name if name == NAMES.object_pronoun => Function::Object,
                name if name == NAMES.dative_pronoun => Function::Dative,
                _ => continue,
            };
            complements.push(window.complement(function, [clitic; 2], clitic));
        }
        let start = window.skip(verb + 1, |token| {
            token.surface == HYPHEN
                || (matches!(token.tag(), "ADV" | "PRON") && !self.opens_clause(token))
        });
        let end = window.skip(start, |token| NOMINAL.contains(&token.tag()));
        // A name after a verb is as often its subject.
        if let Some(noun) = (start..end).find(|&place| tokens[place].tag() == "NOUN") {
            complements.push(window.complement(Function::Object, [start, noun], noun));
        }
        complements.extend(self.complement_at(window, end, end > start));
        let is_finite = is_active
            && previous != Some("VERB")
            && !(self.verbs_inflect && self.is_infinitive(&tokens[*verb]));
        Clause { verb: *place, is_finite, is_active, complements }
    }

    fn opens_clause(&self, token: &Token<'_>) -> bool {
        token.word.is_some_and(|word| {
            self.vocabulary.lexemes(word).iter().any(|id| self.complementiser.contains(id))
        })
    }

    /// The prepositional phrase, clause or infinitive that begins at `start`. After a noun, a bare
    /// clause or infinitive is left out, since it more likely belongs to that noun.
    fn complement_at(
        &self,
        window: &VerbWindow<'_>,
        start: usize,
        follows_noun: bool,
    ) -> Option<Complement> {
        let first = window.tokens.get(start)?;
        if first.tag() == "ADP" {
            let next = window.skip(start + 1, |token| matches!(token.tag(), "ADV" | "PRON"));
            if window.tokens.get(next).is_some_and(|token| self.is_infinitive(token)) {
                return Some(window.complement(Function::Infinitive, [start, next], next));
            }
            let end = window
                .skip(start + 1, |token| NOMINAL.contains(&token.tag()) || token.tag() == "PRON");
            return Some(window.complement(Function::Prepositional, [start, end - 1], end - 1));
        }
        let function = if self.opens_clause(first) {
            Function::Clause
        } else {
            self.is_infinitive(first).then_some(Function::Infinitive)?
        };
        (!follows_noun).then(|| window.complement(function, [start; 2], start))
    }
}
