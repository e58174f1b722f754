//! Learning from the known forms how likely each candidate lexeme is.

use rayon::prelude::*;

use super::candidates::{LexemeFinder, QueriedWord};
use super::features::{FEATURES, FormFeatures};
use crate::language::lemmatise::{Candidate, Scorer};
use crate::language::spelling::Searcher;
use crate::learn::{Boosting, Cue, Examples, Forest, hash_text, mix, sigmoid, stable_uniform};

/// With fewer known forms in the corpus than this, there is too little to learn from.
const FORMS_TO_LEARN: usize = 150;
/// More examples than this add training time and little accuracy.
const MOST_EXAMPLES: usize = 9000;
/// The share of unknown words taken to belong to no lexeme of the lexicon. The known forms cannot
/// tell, since each has one; so this many are shown to the trees without theirs.
pub(super) const ORPHANS: f32 = 0.15;
/// The share of examples that are shown without their tags, as the words of untagged texts are.
const UNTAGGED: f32 = 0.4;
/// Besides the best by spelling, the shortlist has this many by ending, and as many by context.
const BY_OTHER_ROUTES: usize = 3;
/// A candidate so far behind the best by spelling is not shortlisted. A frequent word's may be further.
const HOPELESS: f32 = 5.0;
pub(super) const BOOSTING: Boosting = Boosting { trees: 64, shrinkage: 0.19 };

/// A candidate with its features.
pub(super) type Described<'a> = (Candidate<'a>, [f32; FEATURES]);

pub(super) struct Ranker {
    spelling: Scorer,
    extractor: FormFeatures,
    forest: Forest,
}

/// A known form with its candidates, their cues, and whether each is right.
struct TrainingExample<'a> {
    query: &'a QueriedWord<'a>,
    candidates: Vec<(Candidate<'a>, Box<[Cue]>, bool)>,
}

impl Ranker {
    /// `inflected` are the words that the lexicon has, and not as citation forms.
    pub(super) fn train(finder: &LexemeFinder<'_>, inflected: &[&QueriedWord<'_>]) -> Option<Self> {
        if inflected.len() < FORMS_TO_LEARN {
            return None;
        }
        let seed = finder.material.seed;
        let draw = |purpose: u64, query: &QueriedWord<'_>| {
            stable_uniform(mix(seed, purpose), hash_text(query.text))
        };
        let chosen = inflected
            .par_iter()
            .filter(|query| draw(1, query) * (inflected.len() as f32) < MOST_EXAMPLES as f32);
        let known: Vec<TrainingExample<'_>> = chosen
            .map_init(Searcher::default, |searcher, query| example(finder, searcher, query))
            .collect();
        let of_half = |wanted: usize| {
            let known = known.iter().filter(move |known| half(finder, known.query) == wanted);
            known.flat_map(|known| &known.candidates).map(|(_, cues, right)| (&cues[..], *right))
        };
        let spelling = Scorer::train(of_half, seed);

        let extractor = FormFeatures::new(finder);
        let rows = |TrainingExample { query, candidates }: &TrainingExample<'_>| {
            let orphan = draw(2, query) < ORPHANS;
            let shown = candidates.iter().filter(|(.., right)| !(orphan && *right));
            let half = Some(half(finder, query));
            let scored = shortlist(
                query,
                shown.map(|(candidate, cues, _)| (*candidate, spelling.score(cues, half))),
            );
            let rows = extractor.describe(finder, query, &scored, draw(3, query) >= UNTAGGED);
            let right = |(candidate, _): (Candidate<'_>, f32)| {
                finder.owners(query).contains(&candidate.lexeme)
            };
            rows.into_iter().zip(scored.into_iter().map(right)).collect::<Vec<_>>()
        };
        let mut examples = Examples::default();
        let described = known.into_par_iter().flat_map_iter(|example| rows(&example));
        for (features, right) in described.collect::<Vec<_>>() {
            examples.push(&features, right, 1.0);
        }
        Some(Self { spelling, extractor, forest: Forest::train(&examples, BOOSTING, seed) })
    }

    /// The shortlisted candidates with their features. A listed word is scored by the model of the
    /// half that has not learned it.
    pub(super) fn describe<'a>(
        &self,
        finder: &LexemeFinder<'_>,
        query: &QueriedWord<'_>,
        candidates: Vec<Candidate<'a>>,
    ) -> Vec<Described<'a>> {
        let half = (!finder.owners(query).is_empty()).then(|| half(finder, query));
        let score = |candidate: Candidate<'a>| {
            let cues = finder.by_spelling.cues(&query.letters, &candidate);
            (candidate, self.spelling.score(&cues, half))
        };
        let scored = shortlist(query, candidates.into_iter().map(score));
        let rows = self.extractor.describe(finder, query, &scored, true);
        scored.into_iter().map(|(candidate, _)| candidate).zip(rows).collect()
    }

    /// The chance that a word which the lexicon lacks belongs to a candidate.
    pub(super) fn confidence(&self, features: &[f32]) -> f64 {
        sigmoid(self.forest.log_odds(features).into())
    }
}

/// The half of the training data that a word is in. All forms of one lexeme are in the same half.
pub(super) fn half(finder: &LexemeFinder<'_>, query: &QueriedWord<'_>) -> usize {
    let owner = finder.owners(query).first().copied().unwrap_or_default();
    usize::from(stable_uniform(finder.material.seed, owner as u64) < 0.5)
}

fn example<'a>(
    finder: &LexemeFinder<'a>,
    searcher: &mut Searcher,
    query: &'a QueriedWord<'a>,
) -> TrainingExample<'a> {
    let judge = |candidate: Candidate<'a>| {
        (
            candidate,
            // This is a copy of the exact size, since the cues of all examples are kept at once.
            finder.by_spelling.cues(&query.letters, &candidate)[..].into(),
            finder.owners(query).contains(&candidate.lexeme),
        )
    };
    TrainingExample {
        query,
        candidates: finder.candidates(searcher, query).into_iter().map(judge).collect(),
    }
}

/// The candidates that the trees are to see, with the best by spelling first.
fn shortlist<'a>(
    query: &QueriedWord<'_>,
    scored: impl Iterator<Item = (Candidate<'a>, f32)>,
) -> Vec<(Candidate<'a>, f32)> {
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut regular_costs =
        Vec::from_iter(scored.iter().map(|(candidate, _)| candidate.regular_cost));
    regular_costs.sort_by(f32::total_cmp);
    let best = scored.first().map_or(0.0, |(_, score)| *score);
    let least_score = best - HOPELESS - (query.occurrences as f32).ln();
    let is_kept = |(rank, (candidate, score)): &(usize, (Candidate<'a>, f32))| {
        let is_among_the_best = *rank < query.shortlist
            || regular_costs.get(BY_OTHER_ROUTES).is_some_and(|&bar| candidate.regular_cost < bar)
            || candidate.context_rank.is_some_and(|rank| rank < BY_OTHER_ROUTES);
        is_among_the_best && *score > least_score
    };
    scored.into_iter().enumerate().filter(is_kept).map(|(_, kept)| kept).collect()
}

/// Raises a card's confidences together, to make up for the examples being easier than the task.
///
/// A known form is usually near others of its lexeme, so the trees take a word that is near none for
/// an orphan. Far more often it is of another dialect, and the more so the more often it occurs.
pub(super) fn allow_for_strangeness(query: &QueriedWord<'_>, ranked: &mut [(Candidate<'_>, f64)]) {
    let exponent = if query.occurrences < 4 { 0.5 } else { 0.3 };
    let total = ranked.iter().map(|(_, confidence)| confidence).sum::<f64>().clamp(1e-9, 1.0);
    for (_, confidence) in ranked {
        *confidence *= total.powf(exponent) / total;
    }
}

/// The fallback when there is too little to learn from. It favours cheap edits in a long word, to a
/// common lexeme whose part of speech suits the word's contexts. The result is not a probability.
pub(super) fn by_rule_of_thumb<'a>(
    finder: &LexemeFinder<'_>,
    query: &QueriedWord<'_>,
    candidates: Vec<Candidate<'a>>,
) -> Vec<(Candidate<'a>, f64)> {
    let LexemeFinder { material, usage, .. } = finder;
    let score = |&Candidate { lexeme, nearest, cost, .. }: &Candidate<'_>| {
        let stem = crate::language::spelling::common_prefix(&query.letters, nearest) as f32;
        let forms = usage.other_forms(lexeme, query.id);
        let occurrences: u64 = forms.map(|form| usage.frequencies[form as usize]).sum();
        let as_its_class = usage.share_as(query.id, &material.lexicon[lexeme].upos);
        let suitability = (0.1 + as_its_class / usage.greatest_share(query.id)).ln();
        0.5 * (stem - cost + (occurrences as f32).ln_1p() + suitability)
    };
    let scored =
        shortlist(query, candidates.into_iter().map(|candidate| (candidate, score(&candidate))));
    let total = 1.0 + scored.iter().map(|(_, score)| f64::from(*score).exp()).sum::<f64>();
    scored
        .into_iter()
        .map(|(candidate, score)| (candidate, f64::from(score).exp() / total))
        .collect()
}
