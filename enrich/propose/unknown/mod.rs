//! Classifying unknown words as misspellings, variants, derivatives, names or new words. Each class
//! gives the likelihood that it produced the word, and the likeliest class wins.

mod letters;
mod neighbours;
mod origins;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::letters::LetterModel;
use self::neighbours::Neighbours;
use super::lemmas::{Winner, analyses, winners};
use super::{Acquired, Tagged, Vocabulary};
use crate::corpus::WordId;
use crate::files::count;
use crate::formats::grammar::derivation::RuleSet;
use crate::language::morphology::derive::Derivative;
use crate::language::morphology::dictionary::Dictionary;
use crate::language::spelling::{Orthography, Searcher};
use crate::lexicon::{Field, Kind, Lexeme, Links};
use crate::text::without_editorial_marks;

const METHOD: &str = "unknown-words";

// The log-priors of two classes: each is the logarithm of a share of running words.
const NEW_WORDS: f64 = -4.0;
const DERIVATIVES: f64 = -11.0;
/// What each further form of its lemma adds to the odds that a word is real.
const FURTHER_FORM: f64 = 2.5;
/// The log-likelihoods are overconfident, so they are divided by this before they are normalised.
const TEMPERATURE: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum UnknownClass {
    Misspelling,
    Variant,
    Derivative,
    Name,
    New,
}

/// One way to explain an unknown word.
struct Explanation {
    class: UnknownClass,
    /// The known word that it comes from.
    origin: String,
    /// The lemma of its main entry, if it is a variant of a citation form.
    main_entry: Option<String>,
    upos: Option<String>,
    log_chance: f64,
    reason: String,
}

impl Explanation {
    fn target(&self) -> String {
        match self.class {
            UnknownClass::Misspelling => format!("misspelling of {}", self.origin),
            UnknownClass::Variant => format!("variant of {}", self.origin),
            UnknownClass::Derivative => format!("derivative of {}", self.origin),
            UnknownClass::Name => "name".to_owned(),
            UnknownClass::New => "new word".to_owned(),
        }
    }
}

struct Classifier<'a> {
    vocabulary: &'a Vocabulary<'a>,
    neighbours: Neighbours<'a>,
    letters: LetterModel,
    derived: FxHashMap<WordId, Derivative<'a>>,
    paradigms: FxHashMap<WordId, &'a Winner>,
}

pub(crate) fn unknown(tagged: &Tagged<'_>, dictionary: &Dictionary, rules: &RuleSet) -> Acquired {
    let (vocabulary, winners) = (tagged.vocabulary, winners(tagged));
    let links = Links::of(vocabulary.lexicon);
    let orthography = Orthography::learn(vocabulary.lexicon, &links, vocabulary.corpus);
    let classifier = Classifier {
        vocabulary,
        neighbours: Neighbours::new(vocabulary, &orthography, &links),
        letters: LetterModel::new(vocabulary),
        derived: analyses(vocabulary, dictionary, rules).into_iter().collect(),
        paradigms: winners
            .iter()
            .flat_map(|winner| winner.forms.iter().map(move |&word| (word, winner)))
            .collect(),
    };
    let words = vocabulary.unknown_words();
    let explanations: Vec<_> = words
        .par_iter()
        .map_init(Searcher::default, |searcher, &word| classifier.explanations(word, searcher))
        .collect();
    let mut acquired = Acquired::default();
    for (word, explanations) in words.into_iter().zip(explanations) {
        let (best, occurrences) = (&explanations[0], vocabulary.count(word) as usize);
        let total: f64 = explanations
            .iter()
            .map(|explanation| ((explanation.log_chance - best.log_chance) / TEMPERATURE).exp())
            .sum();
        let mut evidence = vec![count(occurrences, "occurrence"), best.reason.clone()];
        evidence.extend(explanations.get(1).map(|next| format!("next best: {}", next.target())));
        acquired.propose(
            Kind::Unknown,
            classifier.candidate(word, best),
            &best.target(),
            (1.0 - 0.3 / (occurrences as f64).sqrt()) / total,
            evidence,
        );
    }
    acquired
}

impl Classifier<'_> {
    /// The possible explanations of a word, likeliest first. There is always at least one.
    fn explanations(&self, word: WordId, searcher: &mut Searcher) -> Vec<Explanation> {
        let (vocabulary, paradigm) = (self.vocabulary, self.paradigms.get(&word));
        let paradigm_bonus =
            paradigm.map_or(0.0, |winner| FURTHER_FORM * (winner.forms.len() - 1) as f64);
        let as_new = NEW_WORDS + self.letters.log_chance(vocabulary.spelling(word));
        let new = Explanation {
            class: UnknownClass::New,
            origin: String::new(),
            main_entry: None,
            upos: paradigm.map(|winner| winner.lexeme.upos.clone()),
            log_chance: as_new + paradigm_bonus,
            reason: paradigm.map_or("no lemma is guessed".into(), |winner| {
                format!("probable lemma: {}", winner.lexeme.lemma)
            }),
        };
        let name = |odds: f64, reason: &str| Explanation {
            class: UnknownClass::Name,
            origin: String::new(),
            main_entry: None,
            upos: Some("PROPN".into()),
            log_chance: odds,
            reason: reason.into(),
        };
        let mut explanations = self.neighbours.explanations(word, as_new, searcher);
        explanations.extend(self.derived.get(&word).map(|derivative| {
            Explanation {
                class: UnknownClass::Derivative,
                origin: derivative.chain.base.clone(),
                main_entry: None,
                upos: Some(derivative.upos.into()),
                log_chance: (DERIVATIVES - f64::from(derivative.cost))
                    .max(as_new + 5.0 - f64::from(derivative.cost))
                    + paradigm_bonus,
                reason: format!("{}: {}", derivative.lemma, derivative.chain),
            }
        }));
        explanations.push(new);
        let best =
            explanations.iter().map(|explanation| explanation.log_chance).fold(f64::MIN, f64::max);
        if vocabulary.is_name(word) {
            explanations.push(name(best + 3.0, "has a capital inside sentences"));
        } else if !vocabulary.is_ever_in_lower_case(word) {
            explanations.push(name(
                as_new + 2.0,
                "always has a capital, though only where a sentence begins",
            ));
        }
        explanations.sort_by(|a, b| b.log_chance.total_cmp(&a.log_chance));
        let mut targets = FxHashSet::default();
        explanations.retain(|explanation| targets.insert(explanation.target()));
        explanations
    }

    /// The candidate lexeme for a word. It has a form only if the word is fit to be an entry, that
    /// is, a name or a citation form.
    fn candidate(&self, word: WordId, explanation: &Explanation) -> Lexeme {
        let (vocabulary, upos) =
            (self.vocabulary, explanation.upos.as_deref().unwrap_or(Lexeme::UNKNOWN));
        let form = if explanation.class == UnknownClass::Name {
            &without_editorial_marks(vocabulary.corpus.usual_spelling(word), "")
        } else {
            vocabulary.spelling(word)
        };
        let is_entry = match explanation.class {
            UnknownClass::Name => true,
            UnknownClass::Misspelling => false,
            UnknownClass::Variant => explanation.main_entry.is_some(),
            UnknownClass::Derivative => self.derived[&word].lemma == form,
            UnknownClass::New => {
                self.paradigms.get(&word).is_some_and(|winner| winner.lexeme.lemma == form)
            }
        };
        let mut candidate = Lexeme::candidate(form, upos, METHOD, is_entry.then_some((form, "")));
        if let Some(main) = &explanation.main_entry {
            candidate.add(Field::VariantOf, main, candidate.provenance.clone());
        }
        candidate
    }
}
