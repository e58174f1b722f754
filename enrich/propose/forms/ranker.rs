//! Learning from the known forms how likely each candidate lexeme is.

use rayon::prelude::*;

use super::candidates::{Candidate, Finder, Query};
use super::features::Describer;
use crate::learn::{
    Cue, DirectedModel, Examples, Forest, Relation, hash_text, lottery, mix, sigmoid,
};
use crate::spelling::Searcher;

/// With fewer known forms in the corpus than this, there is too little to learn from.
const FORMS_TO_LEARN: usize = 150;
/// More than this many add time and little else.
const MOST_LESSONS: usize = 30_000;
/// The share of unknown words taken to belong to no lexeme of the lexicon. The known forms cannot
/// tell, since each has one; so this many are shown to the trees without theirs.
const ORPHANS: f32 = 0.15;
/// The share shown without their tags, as words of untagged texts come.
const UNTAGGED: f32 = 0.4;
const SHORTLIST: usize = 7;
const TREES: usize = 160;

pub(super) struct Ranker {
    /// Each has learned from half of the lexemes, and scores the other half's forms for the trees.
    spelling: [DirectedModel; 2],
    describer: Describer,
    forest: Forest,
}

/// A known form with its candidates, their cues, and whether each is right.
struct Lesson<'a> {
    query: &'a Query<'a>,
    half: usize,
    candidates: Vec<(Candidate<'a>, Vec<Cue>, bool)>,
}

impl Ranker {
    pub(super) fn train(finder: &Finder<'_>, known: &[Query<'_>]) -> Option<Self> {
        if known.len() < FORMS_TO_LEARN {
            return None;
        }
        let seed = finder.material.seed;
        let draw =
            |purpose: u64, query: &Query<'_>| lottery(mix(seed, purpose), hash_text(query.text));
        let chosen = known
            .par_iter()
            .filter(|query| draw(1, query) * (known.len() as f32) < MOST_LESSONS as f32);
        let lessons: Vec<Lesson<'_>> = chosen
            .map_init(Searcher::default, |searcher, query| lesson(finder, searcher, query))
            .collect();
        let train = |half: usize| {
            let candidates = lessons
                .iter()
                .filter(|lesson| lesson.half == half)
                .flat_map(|lesson| &lesson.candidates);
            let relation = |right| if right { Relation::Forward } else { Relation::Unrelated };
            DirectedModel::train(
                candidates.map(|(_, cues, right)| (&cues[..], relation(*right))).collect(),
                seed,
            )
        };
        let spelling: [DirectedModel; 2] = rayon::join(|| train(0), || train(1)).into();

        let describer = Describer::new(finder);
        let rows = |Lesson { query, half, candidates }: &Lesson<'_>| {
            let orphan = draw(2, query) < ORPHANS;
            let shown = candidates.iter().filter(|(.., right)| !(orphan && *right));
            let scored =
                shortlist(shown.map(|(candidate, cues, _)| {
                    (*candidate, spelling[1 - half].score(cues).forward)
                }));
            let rows = describer.describe(finder, query, &scored, draw(3, query) >= UNTAGGED);
            let right = |(candidate, _): (Candidate<'_>, f32)| {
                finder.owners(query).any(|id| id == candidate.lexeme)
            };
            rows.into_iter().zip(scored.into_iter().map(right)).collect::<Vec<_>>()
        };
        let mut examples = Examples::default();
        for (features, right) in lessons.par_iter().flat_map_iter(rows).collect::<Vec<_>>() {
            examples.push(&features, right, 1.0);
        }
        Some(Self { spelling, describer, forest: Forest::train(&examples, TREES, seed) })
    }

    pub(super) fn rank<'a>(
        &self,
        finder: &Finder<'_>,
        query: &Query<'_>,
        candidates: Vec<Candidate<'a>>,
    ) -> Vec<(Candidate<'a>, f64)> {
        let scored = shortlist(candidates.into_iter().map(|candidate| {
            let cues = finder.cues(query, &candidate);
            (candidate, self.spelling.iter().map(|model| model.score(&cues).forward / 2.0).sum())
        }));
        let rows = self.describer.describe(finder, query, &scored, true);
        let confidences = rows.iter().map(|row| sigmoid(self.forest.log_odds(row).into()));
        scored.iter().map(|(candidate, _)| *candidate).zip(confidences).collect()
    }
}

fn lesson<'a>(finder: &Finder<'a>, searcher: &mut Searcher, query: &'a Query<'a>) -> Lesson<'a> {
    let judged = finder.candidates(searcher, query).into_iter().map(|candidate| {
        (
            candidate,
            finder.cues(query, &candidate),
            finder.owners(query).any(|id| id == candidate.lexeme),
        )
    });
    let owner = finder.owners(query).next().unwrap_or_default();
    Lesson {
        query,
        half: usize::from(lottery(finder.material.seed, owner as u64) < 0.5),
        candidates: judged.collect(),
    }
}

fn shortlist<'a>(scored: impl Iterator<Item = (Candidate<'a>, f32)>) -> Vec<(Candidate<'a>, f32)> {
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|a, b| b.1.total_cmp(&a.1));
    scored.truncate(SHORTLIST);
    scored
}

/// With nothing to learn from: cheap edits in a long word. The result is not a probability.
pub(super) fn by_cost_alone<'a>(
    query: &Query<'_>,
    candidates: Vec<Candidate<'a>>,
) -> Vec<(Candidate<'a>, f64)> {
    let score = |candidate: &Candidate<'_>| {
        let stem = crate::spelling::common_prefix(&query.letters, candidate.nearest);
        0.5 * stem as f32 - 0.5 * candidate.cost
    };
    let scored = shortlist(candidates.into_iter().map(|candidate| (candidate, score(&candidate))));
    let total = 1.0 + scored.iter().map(|(_, score)| f64::from(*score).exp()).sum::<f64>();
    scored
        .into_iter()
        .map(|(candidate, score)| (candidate, f64::from(score).exp() / total))
        .collect()
}
