//! The occurrences of a lexicon's verbs, each with its clause: a treebank's, or one that is guessed.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::patterns::{Patterns, VerbWindow};
use super::value::{Notation, ValencyValue};
use crate::corpus::{Clause, Function, Token, WordId};
use crate::formats::Tagset;
use crate::formats::grammar::patterns::FunctionWords;
use crate::language::syntax::{Argument, labels_shown, observe, with_reflexives};
use crate::lexicon::{Kind, LexemeId, Lexicon, Links, Proposition};
use crate::propose::Tagged;

/// A form counts for a lexeme that it belongs to with this probability, by lemmas or by a proposition.
const SURE_FORM: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub(crate) verb: LexemeId,
    pub(crate) text: usize,
    pub(crate) place: u32,
    pub(crate) is_parsed: bool,
}

pub(crate) struct Uses<'a> {
    pub(in crate::propose) tagged: &'a Tagged<'a>,
    pub(super) patterns: Patterns<'a>,
    /// The ids of the lexicon's verbs, which are contiguous.
    pub(super) verbs: Range<LexemeId>,
    /// Every use, in the order of the corpus.
    pub(crate) all: Vec<Use>,
}

impl<'a> Uses<'a> {
    /// Finds the uses of verbs. Confident propositions of forms in `proposed` identify the verbs of
    /// forms that the lexicon lacks.
    pub(crate) fn find(
        tagged: &'a Tagged<'a>,
        names: &FunctionWords,
        tagset: &Tagset,
        proposed: &[Proposition],
    ) -> Self {
        let (lexicon, corpus) = (tagged.vocabulary.lexicon, tagged.vocabulary.corpus);
        let is_of_verbs = |part: &Range<LexemeId>| lexicon[part.start].upos == "VERB";
        let verbs = lexicon.parts_of_speech().into_iter().find(is_of_verbs).unwrap_or_default();
        let patterns = Patterns::new(tagged.vocabulary, names, tagset);
        let mut uses = Self { tagged, patterns, verbs, all: Vec::new() };
        let links = Links::of(lexicon);
        let (guessed, mut known) = (uses.guessed_lexemes(proposed), FxHashMap::default());
        for (number, text) in corpus.texts().enumerate() {
            let is_parsed = text.clauses().is_some();
            let places: Vec<u32> = match text.clauses() {
                Some(clauses) => clauses.iter().map(|clause| clause.verb).collect(),
                None => {
                    let tags = (0..).zip(tagged.tags(number).iter());
                    tags.filter(|(_, tag)| *tag == "VERB").map(|(place, _)| place).collect()
                }
            };
            for place in places {
                let Token { word: Some(word), lemma, .. } = text.token(place as usize) else {
                    continue;
                };
                let listed =
                    *known.entry((word, lemma)).or_insert_with(|| uses.lexeme(word, lemma, &links));
                if let Some(verb) =
                    listed.or_else(|| guessed.get(&word).copied().filter(|_| is_parsed))
                {
                    uses.all.push(Use { verb, text: number, place, is_parsed });
                }
            }
        }
        uses
    }

    pub(crate) fn lexicon(&self) -> &'a Lexicon {
        self.tagged.vocabulary.lexicon
    }

    /// The verb that a token belongs to. A token without a lemma takes the one that the corpus
    /// nearly always gives its form. A token that may belong to several verbs gets none, since it
    /// could attest the wrong one.
    fn lexeme(&self, word: WordId, lemma: Option<&str>, links: &Links) -> Option<LexemeId> {
        let vocabulary = self.tagged.vocabulary;
        let mut lemmas: BTreeMap<&str, f64> = BTreeMap::new();
        for usage in vocabulary.corpus.usages(word).filter(|usage| usage.upos == Some("VERB")) {
            if let Some(lemma) = usage.lemma {
                *lemmas.entry(lemma).or_default() += usage.count as f64;
            }
        }
        let total: f64 = lemmas.values().sum();
        let usual = lemmas.into_iter().find(|(_, count)| *count >= SURE_FORM * total);
        let lemma = lemma.or(usual.map(|(lemma, _)| lemma));
        let (lexicon, listing) = (self.lexicon(), vocabulary.lexemes(word));
        let verb = vocabulary.resolve(listing, "VERB", lemma)?;
        let is_another_verb = |&other: &LexemeId| {
            self.verbs.contains(&other)
                && lexicon[other].word() != lexicon[verb].word()
                && !links.related(verb, other)
        };
        let is_ambiguous = lemma.is_none() && (total > 0.0 || listing.iter().any(is_another_verb));
        (lexicon[verb].holds() && !is_ambiguous).then_some(verb)
    }

    fn guessed_lexemes(&self, proposed: &[Proposition]) -> FxHashMap<WordId, LexemeId> {
        let (lexicon, words) = (self.lexicon(), self.tagged.vocabulary.corpus.words());
        let is_of_a_verb = |form: &&Proposition| form.kind == Kind::Form && form.upos == "VERB";
        let is_new = |form: &&Proposition| self.tagged.vocabulary.look_up(&form.target).is_empty();
        let forms = proposed.iter().filter(is_of_a_verb).filter(is_new);
        let mut sure = Vec::from_iter(
            forms.filter(|form| form.confidence >= SURE_FORM && form.is_calibrated()),
        );
        // If a word has two propositions, the later and surer one stays in the map.
        sure.sort_by(|a, b| a.confidence.total_cmp(&b.confidence));
        let pair = |form: &Proposition| {
            Some((
                words.get(&lexicon.writing.key(&form.target))?,
                lexicon.find(&form.lemma, &form.upos)?,
            ))
        };
        sure.into_iter().filter_map(pair).collect()
    }

    /// A function from a place in a text to the name that its preposition or pronoun has in frames.
    fn names<'s>(&'s self, text: usize) -> impl Fn(u32) -> &'s str {
        let text = self.tagged.vocabulary.corpus.text(text);
        move |place| self.patterns.name(&text.token(place as usize))
    }

    pub(in crate::propose) fn clause(&self, Use { text, place, .. }: Use) -> Clause {
        let parsed = self.tagged.vocabulary.corpus.text(text).clauses().unwrap_or_default();
        match parsed.binary_search_by_key(&place, |clause| clause.verb) {
            Ok(found) => with_reflexives(&parsed[found], self.names(text)),
            Err(_) => self.patterns.clause(&VerbWindow::around(self.tagged, text, place)),
        }
    }

    /// The values that a use shows, which may be none.
    pub(super) fn shown(&self, verb_use: Use, notation: Notation) -> Vec<ValencyValue> {
        let clause = self.clause(verb_use);
        if notation == Notation::Labels {
            return labels_shown(&clause).into_iter().map(ValencyValue::Label).collect();
        }
        let Some(mut observed) = observe(&clause, self.names(verb_use.text)) else {
            return Vec::new();
        };
        // Where a treebank does not tell complements from adjuncts, the statistics must.
        if clause.has(Function::Oblique) {
            observed.shape.complements.extend(observed.doubtful.pop_first());
        }
        observed.shape.complements.retain(|name| Argument::is_name(name));
        vec![ValencyValue::Shape(observed.shape)]
    }

    /// The labels that a use shows, by name.
    pub(crate) fn labels(&self, verb_use: Use) -> impl Iterator<Item = &'static str> {
        labels_shown(&self.clause(verb_use)).into_iter().map(|label| label.name())
    }
}
