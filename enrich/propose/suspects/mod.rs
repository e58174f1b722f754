//! Error mining: the forms most to blame for the sentences that fail (Sagot and de La Clergerie).

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Acquired, Vocabulary};
use crate::corpus::{Interner, Sentence, Word};
use crate::files::thousands;
use crate::formats::grammar::patterns::FunctionWords;
use crate::language::syntax::{Shapes, observe};
use crate::lexicon::{Kind, Lexeme, LexemeId, Proposition, Reason, are_alike};
use crate::text::WritingSystem;

const METHOD: &str = "error-mining";
const ROUNDS: usize = 50;
const FIRST_SUSPICION: f64 = 0.1;
/// Each form is credited with this many extra occurrences in sentences that pass. Otherwise the
/// rarest form of a sentence would take all the blame.
const BENEFIT_OF_THE_DOUBT: f64 = 1.0;
const SAMPLES: usize = 2;
const SAMPLE_WORDS: usize = 10;
const LONGEST_SAMPLE: usize = 160;
/// No lexicon is expected to list words with these parts of speech.
const UNLISTED: [&str; 5] = ["PUNCT", "NUM", "PROPN", "SYM", "X"];

/// A sentence, and the words that may be why it failed. There are none if it did not.
pub(crate) struct CheckedSentence<'a> {
    sentence: &'a Sentence,
    /// The place of each word that may be to blame, with its fault if that is known.
    accused: Vec<(usize, Option<String>)>,
}

impl CheckedSentence<'_> {
    pub(crate) fn has_failed(&self) -> bool {
        !self.accused.is_empty()
    }
}

/// A parser says only that a sentence failed, so any word may be to blame.
pub(crate) fn reported(sentence: &Sentence, has_failed: bool) -> CheckedSentence<'_> {
    let words = sentence
        .words
        .iter()
        .enumerate()
        .filter(|(_, word)| has_failed && word.form.contains(char::is_alphabetic));
    CheckedSentence { sentence, accused: words.map(|(place, _)| (place, None)).collect() }
}

/// Checks annotated sentences against the lexicon. A sentence fails if the lexicon lacks one of its
/// words with that word's tag, or if no frame of a verb allows the verb's complements.
pub(crate) fn judged<'a>(
    sentences: &'a [Sentence],
    vocabulary: &Vocabulary<'_>,
    names: &FunctionWords,
) -> Vec<CheckedSentence<'a>> {
    let (lexicon, mut shapes) = (vocabulary.lexicon, FxHashMap::default());
    let mut fault = |sentence: &Sentence, place: usize| {
        let word = Some(&sentence.words[place]).filter(|word| {
            word.is_tagged()
                && !UNLISTED.contains(&&*word.upos)
                && word.role() != "fixed"
                && sentence.dependents(place).all(|(_, dependent)| dependent.role() != "fixed")
        })?;
        let lexemes = vocabulary.look_up(word.form.trim_start_matches('-'));
        let fitting = Vec::from_iter(
            lexemes.iter().copied().filter(|&id| are_alike(&lexicon[id].upos, &word.upos)),
        );
        if fitting.is_empty() {
            return (word.form.contains(char::is_alphabetic)
                && !word.form.contains(char::is_numeric))
            .then(|| format!("not listed as {}", word.upos));
        }
        let clause = sentence.clauses.iter().find(|clause| clause.verb as usize == place)?;
        let names = Vec::from_iter(sentence.words.iter().map(|word| names.name(word.name())));
        let observed = observe(clause, |place| &names[place as usize])?;
        let allowed = shapes.entry(fitting).or_insert_with_key(|ids: &Vec<LexemeId>| {
            let values = Vec::from_iter(ids.iter().flat_map(|&id| lexicon[id].stated_valency()));
            // A label says nothing of prepositions or clauses.
            values.iter().all(|value| value.starts_with('<')).then(|| Shapes::of(values))
        });
        let allowed = allowed.as_ref().filter(|shapes| !shapes.0.is_empty())?;
        (!allowed.licenses(&observed)).then(|| format!("no frame allows {}", observed.shape))
    };
    let trial = |sentence: &'a Sentence| {
        let accused = (0..sentence.words.len())
            .filter_map(|place| Some((place, Some(fault(sentence, place)?))));
        CheckedSentence { sentence, accused: accused.collect() }
    };
    sentences.iter().map(trial).collect()
}

/// What error mining finds out about one form.
#[derive(Clone, Default)]
struct FormStatistics {
    occurrences: usize,
    /// Each occurrence in a failed sentence: the number of the trial, and the place among its
    /// accused words.
    accusations: Vec<(usize, usize)>,
    /// The mean blame of its occurrences.
    suspicion: f64,
}

impl FormStatistics {
    /// The rank of the form. A suspicion is surer, and matters more, the more often the form
    /// occurs.
    fn weight(&self) -> f64 {
        self.suspicion * (self.occurrences as f64).ln_1p()
    }
}

/// This is error mining. A form's suspicion is the probability that it makes a sentence fail.
///
/// Each round shares the blame for every failed sentence among its accused words, in proportion to
/// their suspicion. A form's new suspicion is then its mean blame over all its occurrences. So a
/// form that also occurs in sentences that pass is cleared, and the others take its blame.
fn mine(
    trials: &[CheckedSentence<'_>],
    writing: &WritingSystem,
) -> (Interner, Vec<FormStatistics>) {
    let (mut forms, mut records, mut failures) =
        (Interner::default(), Vec::<FormStatistics>::new(), Vec::new());
    for (number, CheckedSentence { sentence, accused }) in trials.iter().enumerate() {
        let ids = Vec::from_iter(
            sentence.words.iter().map(|word| forms.intern(&writing.key(&word.form)) as usize),
        );
        records.resize(
            forms.len(),
            FormStatistics { suspicion: FIRST_SUSPICION, ..FormStatistics::default() },
        );
        ids.iter().for_each(|&id| records[id].occurrences += 1);
        accused
            .iter()
            .enumerate()
            .for_each(|(nth, (place, _))| records[ids[*place]].accusations.push((number, nth)));
        failures.push(Vec::from_iter(accused.iter().map(|(place, _)| ids[*place])));
    }
    failures.retain(|accused| !accused.is_empty());
    // Where the faults are known, no sentence fails for another reason.
    let is_blind = trials.iter().flat_map(|trial| &trial.accused).any(|(_, cause)| cause.is_none());
    let mut other_reasons = if is_blind { FIRST_SUSPICION } else { 0.0 };
    for _ in 0..ROUNDS {
        let (mut blame, mut unexplained) = (vec![0.0; records.len()], 0.0);
        for accused in &failures {
            let passing: f64 = accused.iter().map(|&id| 1.0 - records[id].suspicion).product();
            let failing = (1.0 - passing * (1.0 - other_reasons)).max(f64::MIN_POSITIVE);
            accused.iter().for_each(|&id| blame[id] += records[id].suspicion / failing);
            unexplained += other_reasons / failing;
        }
        for (record, blame) in records.iter_mut().zip(blame) {
            record.suspicion = blame / (record.occurrences as f64 + BENEFIT_OF_THE_DOUBT);
        }
        other_reasons = unexplained / trials.len().max(1) as f64;
    }
    (forms, records)
}

/// One proposition for each lexeme, about its most suspect form.
pub(crate) fn suspects(trials: &[CheckedSentence<'_>], vocabulary: &Vocabulary<'_>) -> Acquired {
    /// A form whose total blame is less than this, counted in failed sentences, is not reported.
    const LEAST_BLAME: f64 = 0.2;
    let (forms, records) = mine(trials, &vocabulary.lexicon.writing);
    let word_of = |record: &FormStatistics| -> &Word {
        let (trial, nth) = record.accusations[0];
        &trials[trial].sentence.words[trials[trial].accused[nth].0]
    };
    let mut by_lexeme: BTreeMap<(String, String), Vec<(&str, &FormStatistics)>> = BTreeMap::new();
    for ((_, form), record) in forms
        .iter()
        .zip(&records)
        .filter(|(_, record)| record.suspicion * record.occurrences as f64 >= LEAST_BLAME)
    {
        by_lexeme.entry(owner(word_of(record), vocabulary)).or_default().push((form, record));
    }
    let mut acquired = Acquired::default();
    for ((lemma, upos), mut same) in by_lexeme {
        same.sort_by(|a, b| b.1.weight().total_cmp(&a.1.weight()));
        let ((form, record), candidate) = (same[0], Lexeme::candidate(&lemma, &upos, METHOD, None));
        let mut evidence = evidence(record, trials);
        if same.len() > 1 {
            evidence.push(format!(
                "also: {}",
                crate::propose::acquired::listing(
                    same[1..].iter().map(|(form, other)| (*form, other.accusations.len() as u64))
                )
            ));
        }
        let confidence = 1.0 - (-record.weight()).exp();
        acquired.propositions.push(Proposition::new(
            Kind::Suspect,
            &candidate,
            form,
            confidence,
            METHOD,
            Reason::notes(evidence, false),
        ));
        acquired.candidates.push(candidate);
    }
    acquired
}

/// The lemma and part of speech of the entry that a word has, or would have.
fn owner(word: &Word, vocabulary: &Vocabulary<'_>) -> (String, String) {
    let lexemes = vocabulary.look_up(&word.form);
    let listed = match word.is_tagged() {
        true => vocabulary.resolve(lexemes, &word.upos, Some(word.name())),
        false => vocabulary.likeliest(lexemes.iter().copied(), None),
    };
    match listed.map(|id| &vocabulary.lexicon[id]) {
        Some(lexeme) => (lexeme.lemma.clone(), lexeme.upos.clone()),
        None => (
            vocabulary.lexicon.writing.spelling(word.name()),
            if word.is_tagged() { &word.upos } else { Lexeme::UNKNOWN }.to_owned(),
        ),
    }
}

fn evidence(record: &FormStatistics, trials: &[CheckedSentence<'_>]) -> Vec<String> {
    let FormStatistics { occurrences, accusations, suspicion } = record;
    let mut evidence = vec![format!(
        "accused in {} of {} occurrences, with a mean blame of {suspicion:.2}",
        thousands(accusations.len()),
        thousands(*occurrences)
    )];
    let mut causes: BTreeMap<&str, u64> = BTreeMap::new();
    accusations
        .iter()
        .filter_map(|&(trial, nth)| trials[trial].accused[nth].1.as_deref())
        .for_each(|cause| *causes.entry(cause).or_default() += 1);
    if !causes.is_empty() {
        evidence.push(crate::propose::acquired::listing(causes));
    }
    // The best examples are the sentences in which the fewest other words could be to blame.
    let mut samples = Vec::from_iter(accusations.iter().map(|&(trial, _)| {
        (
            trials[trial].accused.len(),
            trials[trial].sentence.words.len().abs_diff(SAMPLE_WORDS),
            trial,
        )
    }));
    samples.sort_unstable();
    samples.dedup();
    evidence.extend(samples.iter().take(SAMPLES).map(|&(.., trial)| {
        let words = Vec::from_iter(trials[trial].sentence.words.iter().map(|word| &*word.form));
        format!(
            "fails: {}",
            String::from_iter(words.join(" ").replace(';', ",").chars().take(LONGEST_SAMPLE))
        )
    }));
    evidence
}
