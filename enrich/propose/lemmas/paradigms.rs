//! New lemmas, by how well their paradigms explain the unknown forms (Clément, Sagot and Lang).
//!
//! A hypothesis is a stem in an inflection class. Hypotheses are chosen greedily: the best one
//! claims its forms, which then count for no other.

use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::corpus::WordId;
use crate::language::morphology::{ANY_LETTER, Guesser, Induced, InducedClass, Naming};
use crate::learn::sigmoid;
use crate::lexicon::{Kind, Lexeme};
use crate::propose::acquired::listing;
use crate::propose::{Acquired, Tagged, Vocabulary};

const METHOD: &str = "paradigm";
/// Parts of speech for which no lemma is guessed: the closed classes, and proper names.
const CLOSED: [&str; 11] =
    ["ADP", "AUX", "CCONJ", "DET", "INTJ", "NUM", "PART", "PRON", "PROPN", "PUNCT", "SCONJ"];
/// A form that is absent from the corpus counts against a hypothesis, more so the more often the
/// other forms occur. Occurrences come in bursts, so their weight is capped at this.
const TELLING_OCCURRENCES: f64 = 8.0;
/// The score at which a hypothesis is as likely right as wrong, and the steepness there.
const EVEN_SCORE: f64 = 18.0;
const SCORE_UNIT: f64 = 9.0;

#[derive(Clone)]
struct Hypothesis<'a> {
    class: usize,
    stem: &'a str,
    plausibility: f64,
    /// Its unknown forms, each with what explaining it adds to the score.
    forms: Vec<(WordId, f64)>,
}

/// A new lexeme, and the unknown forms that it has claimed.
pub(in crate::propose) struct Winner {
    pub(in crate::propose) lexeme: Lexeme,
    class: String,
    example: String,
    pub(in crate::propose) forms: Vec<WordId>,
    pub(in crate::propose) score: f64,
    /// Its probability among the hypotheses that explain the same forms with another lemma.
    certainty: f64,
    rival: Option<String>,
}

/// Makes hypotheses, and scores them by the forms that no winner has claimed yet.
struct HypothesisScorer<'a> {
    vocabulary: &'a Vocabulary<'a>,
    classes: &'a [InducedClass],
    /// For each class, the share of its occurrences that each ending has.
    usage: Vec<FxHashMap<&'a str, f64>>,
    /// For each class, its most frequent lemma.
    examples: Vec<String>,
    claimed: FxHashSet<WordId>,
}

pub(crate) fn lemmas(tagged: &Tagged<'_>) -> Acquired {
    let (vocabulary, mut acquired) = (tagged.vocabulary, Acquired::default());
    for Winner { lexeme, class, example, forms, score, certainty, rival } in winners(tagged) {
        let seen =
            listing(forms.iter().map(|&word| (vocabulary.spelling(word), vocabulary.count(word))));
        let mut evidence = vec![format!("explains: {seen}"), format!("inflects like: {example}")];
        evidence.extend(rival.map(|rival| format!("next best: {rival}")));
        acquired.propose(
            Kind::Lemma,
            lexeme,
            &class,
            certainty * sigmoid((score - EVEN_SCORE) / SCORE_UNIT),
            evidence,
        );
    }
    acquired
}

pub(in crate::propose) fn winners(tagged: &Tagged<'_>) -> Vec<Winner> {
    let vocabulary = tagged.vocabulary;
    let is_open = |lexeme: &Lexeme| {
        lexeme.holds()
            && !CLOSED.contains(&&*lexeme.upos)
            && lexeme.upos != Lexeme::UNKNOWN
            && lexeme.citation_form().chars().all(char::is_lowercase)
    };
    let classes = Induced::new(vocabulary.lexicon.lexemes().iter(), Naming::Own, is_open).classes;
    let usage = classes.par_iter().map(|class| usage(class, vocabulary)).collect();
    let example = |class: &InducedClass| {
        let lemmas = class.stems.iter().rev().map(|stem| [&**stem, &class.lemma_suffix].concat());
        let unambiguous =
            |lemma: &String| (vocabulary.look_up(lemma).len() == 1, vocabulary.count_of(lemma));
        lemmas.max_by_key(unambiguous).unwrap_or_default()
    };
    let examples = classes.par_iter().map(example).collect();
    let mut scorer = HypothesisScorer {
        vocabulary,
        classes: &classes,
        usage,
        examples,
        claimed: FxHashSet::default(),
    };
    let hypotheses = scorer.hypotheses(tagged);
    let mut rivals: FxHashMap<WordId, Vec<usize>> = FxHashMap::default();
    for (index, hypothesis) in hypotheses.iter().enumerate() {
        hypothesis.forms.iter().for_each(|(word, _)| rivals.entry(*word).or_default().push(index));
    }
    let entry = |index: usize, score: f64| ((score * 1000.0) as i64, std::cmp::Reverse(index));
    let hope = |(index, hypothesis): (usize, &Hypothesis<'_>)| {
        entry(
            index,
            hypothesis.plausibility
                + hypothesis.forms.iter().map(|(_, gain)| gain.max(0.0)).sum::<f64>(),
        )
    };
    // This is lazy greedy selection. Scores mostly fall as forms are claimed, so a score is worked
    // out only when it might be the best.
    let mut queue: BinaryHeap<_> = hypotheses.iter().enumerate().map(hope).collect();
    let (mut winners, mut named) = (Vec::new(), FxHashSet::default());
    while let Some((_, std::cmp::Reverse(index))) = queue.pop() {
        let hypothesis = &hypotheses[index];
        let Some(score) = scorer.score(hypothesis) else { continue };
        if queue.peek().is_some_and(|next| *next > entry(index, score)) {
            queue.push(entry(index, score));
        } else if named.insert(scorer.name(hypothesis)) {
            let forms: Vec<WordId> = scorer.unclaimed(hypothesis).map(|(word, _)| word).collect();
            let others = rivals[&forms[0]].iter().map(|&other| &hypotheses[other]);
            winners.push(scorer.winner(hypothesis, score, others, forms.clone()));
            scorer.claimed.extend(forms);
        }
    }
    winners
}

/// The share of a class's occurrences that each ending has. Each attested lemma of the class has
/// the same weight, however frequent it is.
fn usage<'a>(class: &'a InducedClass, vocabulary: &Vocabulary<'_>) -> FxHashMap<&'a str, f64> {
    let mut endings = Vec::from_iter(class.endings.iter().map(|(ending, _)| &**ending));
    endings.sort_unstable();
    endings.dedup();
    let (mut shares, mut members) = (vec![1.0 / endings.len() as f64; endings.len()], 1.0);
    for stem in &class.stems {
        let counts = Vec::from_iter(
            endings.iter().map(|ending| vocabulary.count_of(&[stem, *ending].concat()) as f64),
        );
        let total: f64 = counts.iter().sum();
        if total > 0.0 {
            shares.iter_mut().zip(counts).for_each(|(share, count)| *share += count / total);
            members += 1.0;
        }
    }
    endings.into_iter().zip(shares.into_iter().map(|share| share / members)).collect()
}

impl<'a> HypothesisScorer<'a> {
    fn hypotheses(&self, tagged: &Tagged<'_>) -> Vec<Hypothesis<'a>> {
        /// Of the guesses for one form, those that are this much less plausible than the best are dropped.
        const BEAM: f64 = 16.0;
        let (vocabulary, guesser, tags) =
            (self.vocabulary, Guesser::new(self.classes), tagged.of_unknown_words());
        let mut words = vocabulary.unknown_words();
        words.retain(|&word| vocabulary.is_ever_in_lower_case(word) && !vocabulary.is_name(word));
        let guesses = |&word: &WordId| {
            let (form, guesses) =
                (vocabulary.spelling(word), guesser.guess(vocabulary.spelling(word)));
            let bar = guesses.first().map_or(0.0, |best| best.plausibility - BEAM);
            let alone = form.chars().count() as f64 * ANY_LETTER.ln();
            let tags = &tags[&word];
            guesses.into_iter().take_while(move |guess| guess.plausibility > bar).map(
                move |guess| {
                    let as_such = tags
                        .iter()
                        .find(|(upos, _)| *upos == self.classes[guess.class].upos)
                        .map_or(0, |tag_count| tag_count.1);
                    let context =
                        (f64::from(as_such) + 0.3) / (vocabulary.count(word) as f64 + 1.0);
                    let gain =
                        (self.usage[guess.class][&form[guess.stem.len()..]] * context).ln() - alone;
                    (guess, word, gain)
                },
            )
        };
        let mut all: Vec<_> = words.par_iter().flat_map_iter(guesses).collect();
        all.par_sort_unstable_by_key(|(guess, word, _)| (guess.class, guess.stem, *word));
        let same = all.chunk_by(|a, b| (a.0.class, a.0.stem) == (b.0.class, b.0.stem));
        let hypotheses = same.map(|same| {
            let (guess, forms) =
                (&same[0].0, same.iter().map(|&(_, word, gain)| (word, gain)).collect());
            Hypothesis {
                class: guess.class,
                stem: guess.stem,
                plausibility: guess.plausibility,
                forms,
            }
        });
        hypotheses.collect()
    }

    /// The lemma and the part of speech that a hypothesis proposes.
    fn name(&self, hypothesis: &Hypothesis<'_>) -> (String, &'a str) {
        let class = &self.classes[hypothesis.class];
        ([hypothesis.stem, &class.lemma_suffix].concat(), &class.upos)
    }

    fn unclaimed(&self, hypothesis: &Hypothesis<'_>) -> impl Iterator<Item = (WordId, f64)> {
        hypothesis.forms.iter().copied().filter(|(word, _)| !self.claimed.contains(word))
    }

    /// The log-score of a hypothesis. None if all its forms are claimed, or if the lexicon has the
    /// lemma.
    fn score(&self, hypothesis: &Hypothesis<'_>) -> Option<f64> {
        self.unclaimed(hypothesis).next()?;
        let (lemma, upos) = self.name(hypothesis);
        let is_it = |lexeme: &Lexeme| lexeme.upos == upos && lexeme.citation_form() == lemma;
        if self.vocabulary.look_up(&lemma).iter().any(|&id| is_it(&self.vocabulary.lexicon[id])) {
            return None;
        }
        let is_attested =
            |ending: &str| self.vocabulary.count_of(&[hypothesis.stem, ending].concat()) > 0;
        let covered: f64 = self.usage[hypothesis.class]
            .iter()
            .filter(|(ending, _)| is_attested(ending))
            .map(|(_, share)| share)
            .sum();
        let repeats: u64 =
            self.unclaimed(hypothesis).map(|(word, _)| self.vocabulary.count(word) - 1).sum();
        let absences = (repeats as f64 / 2.0).min(TELLING_OCCURRENCES) * covered.ln();
        Some(
            hypothesis.plausibility
                + self.unclaimed(hypothesis).map(|(_, gain)| gain).sum::<f64>()
                + absences,
        )
    }

    fn winner<'h>(
        &self,
        hypothesis: &Hypothesis<'_>,
        score: f64,
        others: impl Iterator<Item = &'h Hypothesis<'h>>,
        forms: Vec<WordId>,
    ) -> Winner {
        /// A rival that cannot come this near is not worth scoring.
        const MARGIN: f64 = 5.0;
        let (name, class) = (self.name(hypothesis), &self.classes[hypothesis.class]);
        let is_near = |other: &&Hypothesis<'_>| {
            other.plausibility + self.unclaimed(other).map(|(_, gain)| gain).sum::<f64>()
                > score - MARGIN
        };
        let rivals = others.filter(is_near).filter(|other| self.name(other) != name);
        let rivals = Vec::from_iter(
            rivals.filter_map(|other| Some(((self.score(other)? - score).exp(), self.name(other)))),
        );
        let paradigm = Vec::from_iter(class.inflect(&name.0).into_iter().flatten());
        Winner {
            lexeme: Lexeme::candidate(
                &name.0,
                name.1,
                METHOD,
                paradigm.iter().map(|(form, tag)| (&**form, *tag)),
            ),
            class: class.name.clone(),
            example: self.examples[hypothesis.class].clone(),
            certainty: 1.0 / (1.0 + rivals.iter().map(|(odds, _)| odds).sum::<f64>()),
            rival: rivals
                .iter()
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, (lemma, upos))| format!("{lemma} {upos}")),
            forms,
            score,
        }
    }
}
