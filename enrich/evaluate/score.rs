//! Hit rates, the precision of the queue, and calibration.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Answers;
use super::hide::claims_of;
use crate::lexicon::{Kind, LexemeId, Lexicon, Links, Proposition};

const QUEUE: usize = 1000;
const BINS: usize = 10;

/// A proposition, or a baseline's equivalent of one.
#[derive(Clone, Debug)]
pub(crate) struct Guess {
    pub(crate) lexeme: LexemeId,
    pub(crate) target: String,
    pub(crate) confidence: f64,
}

impl Guess {
    pub(crate) fn of_kind(
        kind: Kind,
        lexicon: &Lexicon,
        propositions: &[Proposition],
    ) -> Vec<Self> {
        let guess = |p: &Proposition| {
            Some(Self {
                lexeme: lexicon.find(&p.lemma, &p.upos)?,
                target: p.target.clone(),
                confidence: p.confidence,
            })
        };
        propositions.iter().filter(|p| p.kind == kind).filter_map(guess).collect()
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Measures {
    pub(crate) method: String,
    /// The share of what was hidden that has a right answer among its 1 and 5 most confident.
    pub(crate) hit_at_1: f64,
    pub(crate) hit_at_5: f64,
    /// The share of right answers among the 1,000 most confident, or all if there are fewer.
    pub(crate) queue_at_1000: f64,
    /// For valency: F1 over the labels or shapes of the hidden lexemes, of those that are likelier than not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) f1: Option<f64>,
    /// The length of a queue, and the share of it that is right.
    pub(crate) precision: Vec<(usize, f64)>,
    pub(crate) calibration: Vec<Bin>,
    pub(crate) calibration_error: f64,
}

/// The guesses within a tenth of confidence.
#[derive(Debug, Serialize)]
pub(crate) struct Bin {
    pub(crate) guesses: usize,
    pub(crate) confidence: f64,
    pub(crate) right: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GuessSubject<'a> {
    Lexeme(LexemeId),
    Form(&'a str),
}

/// Scores guesses of one `kind` made on the `shown` lexicon.
///
/// A pair of variants counts once, for both its lexemes, and every pair that is not already known
/// is judged; so is every headword that follows no link. Otherwise only guesses about what was hidden can be judged.
pub(crate) fn measure(
    method: &str,
    kind: Kind,
    mut guesses: Vec<Guess>,
    shown: &Lexicon,
    answers: &Answers,
) -> Measures {
    if kind == Kind::Valency {
        let claims = |guess: Guess| {
            claims_of(&guess.target).into_iter().map(move |target| Guess { target, ..guess })
        };
        guesses = guesses.into_iter().flat_map(claims).collect();
    }
    guesses.sort_by(|a, b| {
        b.confidence
            .total_cmp(&a.confidence)
            .then_with(|| (a.lexeme, &a.target).cmp(&(b.lexeme, &b.target)))
    });
    let links = Links::of(shown);
    let mut seen = rustc_hash::FxHashSet::default();
    let mut claimed = rustc_hash::FxHashSet::default();
    let mut verdicts: FxHashMap<GuessSubject<'_>, Vec<bool>> = FxHashMap::default();
    let mut queue = Vec::new();
    for Guess { lexeme, target, confidence } in &guesses {
        let subjects = match kind {
            Kind::Variant => match shown.find(target, &shown[*lexeme].upos) {
                Some(other)
                    if !links.related(*lexeme, other)
                        && seen.insert((other.min(*lexeme), other.max(*lexeme))) =>
                {
                    vec![GuessSubject::Lexeme(*lexeme), GuessSubject::Lexeme(other)]
                }
                _ => continue,
            },
            Kind::Form if answers.forms.contains(target) => vec![GuessSubject::Form(target)],
            // Two frames may allow one shape.
            Kind::Valency if !claimed.insert((lexeme, target)) => continue,
            Kind::Valency | Kind::Headword if answers.lexemes.contains(lexeme) => {
                vec![GuessSubject::Lexeme(*lexeme)]
            }
            Kind::Headword if links.mains(*lexeme).is_empty() => {
                vec![GuessSubject::Lexeme(*lexeme)]
            }
            _ => continue,
        };
        let right = answers.right.contains(&(*lexeme, target.clone()));
        subjects.into_iter().for_each(|subject| verdicts.entry(subject).or_default().push(right));
        queue.push((*confidence, right));
    }
    verdicts.retain(
        |subject, _| !matches!(subject, GuessSubject::Lexeme(id) if !answers.lexemes.contains(id)),
    );
    let hits = |k: usize| {
        verdicts.values().filter(|verdicts| verdicts.iter().take(k).any(|&right| right)).count()
            as f64
            / answers.len().max(1) as f64
    };
    let lengths = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000].into_iter();
    let calibration = calibration(&queue);
    let error =
        calibration.iter().map(|bin| bin.guesses as f64 * (bin.confidence - bin.right).abs());
    let likely = &queue[..queue.partition_point(|(confidence, _)| *confidence >= 0.5)];
    let f1 = 2.0 * share_right(likely) * likely.len() as f64
        / (likely.len() + answers.right.len()) as f64;
    Measures {
        f1: (kind == Kind::Valency).then_some(f1),
        method: method.to_owned(),
        hit_at_1: hits(1),
        hit_at_5: hits(5),
        queue_at_1000: share_right(&queue[..queue.len().min(QUEUE)]),
        precision: lengths
            .filter(|&n| n <= queue.len())
            .map(|n| (n, share_right(&queue[..n])))
            .collect(),
        calibration_error: error.sum::<f64>() / queue.len().max(1) as f64,
        calibration,
    }
}

fn share_right(queue: &[(f64, bool)]) -> f64 {
    queue.iter().filter(|(_, right)| *right).count() as f64 / queue.len().max(1) as f64
}

/// `queue` is most confident first.
fn calibration(queue: &[(f64, bool)]) -> Vec<Bin> {
    let bin = |confidence: f64| ((confidence * BINS as f64) as usize).min(BINS - 1);
    let summarise = |guesses: &[(f64, bool)]| Bin {
        guesses: guesses.len(),
        confidence: guesses.iter().map(|(confidence, _)| confidence).sum::<f64>()
            / guesses.len() as f64,
        right: share_right(guesses),
    };
    queue.chunk_by(|a, b| bin(a.0) == bin(b.0)).map(summarise).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::{Lexeme, LexiconBuilder};

    #[test]
    fn a_pair_counts_once_and_for_both_its_lexemes() {
        let mut builder = LexiconBuilder::default();
        builder.extend(["a", "b", "c", "d"].map(|lemma| Lexeme::new(lemma, "NOUN")));
        let lexicon = builder.build();
        let mut answers = Answers::default();
        answers.lexemes.extend([0, 2]);
        answers.right.extend(
            [(0, "b"), (1, "a"), (2, "d"), (3, "c")].map(|(id, name)| (id, name.to_owned())),
        );
        let guess = |(lexeme, target, confidence): (_, &str, _)| Guess {
            lexeme,
            target: target.into(),
            confidence,
        };
        let guesses = [(1, "a", 0.95), (0, "b", 0.9), (2, "a", 0.55), (2, "d", 0.15)].map(guess);
        let measures = measure("test", Kind::Variant, guesses.to_vec(), &lexicon, &answers);
        assert_eq!((measures.hit_at_1, measures.hit_at_5), (0.5, 1.0));
        assert!((measures.queue_at_1000 - 2.0 / 3.0).abs() < 1e-9);
        assert!((measures.calibration_error - (0.05 + 0.55 + 0.85) / 3.0).abs() < 1e-9);
    }
}
