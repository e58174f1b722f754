//! A hold-out trial: the scores of the candidate pairs when only some of the links are known.

use rayon::prelude::*;

use super::agreement::PairGraph;
use super::candidates::Shortlist;
use super::pair::Pair;
use super::rivals;
use crate::language::spelling::ChangeTable;
use crate::learn::{DirectedModel, Relation, RelationScores, stable_uniform};
use crate::lexicon::{Link, Links};
use crate::propose::signals::Rivals;

/// A pair is shortlisted if it is among this many best of either lexeme.
const SHORTLIST: usize = 6;
/// A pair passes the screening if it is among the `SCREENED` best of either lexeme. It must also
/// have `LEAST_LOG_ODDS`, or be within `WIDEST_MARGIN` of that lexeme's best.
const SCREENED: usize = 10;
const LEAST_LOG_ODDS: f32 = -6.5;
const WIDEST_MARGIN: f32 = 3.0;

pub(super) struct HoldOutTrial<'a> {
    pub(super) known: &'a Links,
    pub(super) pairs: Vec<Pair>,
    /// By lexeme: the log-odds that a word so spelled is a variant, and that it has one.
    pub(super) ngram_scores: Vec<RelationScores>,
    pub(super) rivals: Vec<Rivals>,
    pub(super) agreement: PairGraph,
    pub(super) changes: ChangeTable,
}

impl<'a> HoldOutTrial<'a> {
    /// Scores and shortlists the pairs. `seed` decides which pairs and lexemes each half of the
    /// models learns from.
    pub(super) fn new(candidates: &Shortlist<'_>, known: &'a Links, seed: u64) -> Self {
        let (orthography, lexemes) = (candidates.orthography, candidates.material.lexicon.len());
        let (mut pairs, ngram_scores) = rayon::join(
            || score_changes(candidates, known, 2, seed),
            || ngram_scores(candidates, known, seed),
        );
        for pair in &mut pairs {
            let [a, b] = [pair.link.variant, pair.link.main].map(|id| ngram_scores[id]);
            let lean = 0.5 * ((a.forward + b.backward) - (a.backward + b.forward));
            if pair.scores.forward + lean < pair.scores.backward {
                pair.link = Link { variant: pair.link.main, main: pair.link.variant };
                std::mem::swap(&mut pair.scores.forward, &mut pair.scores.backward);
            }
        }
        let rivals = rivals(lexemes, pairs.iter().map(|pair| (pair.link, pair.related)));
        pairs.retain(|Pair { link, related, .. }| {
            [link.variant, link.main].iter().any(|&id| rivals[id].rank(*related) < SHORTLIST)
        });
        Self {
            agreement: PairGraph::new(lexemes, &pairs, known),
            known,
            pairs,
            ngram_scores,
            rivals,
            changes: orthography.changes_along(known),
        }
    }
}

/// Drops the pairs that a first model finds hopeless, so that the trials need not score them.
pub(super) fn screen(candidates: &mut Shortlist<'_>, known: &Links) {
    let scored = score_changes(candidates, known, 1, candidates.material.seed);
    let rivals = rivals(
        candidates.material.lexicon.len(),
        scored.iter().map(|pair| (pair.link, pair.related)),
    );
    let is_plausible = |Pair { link, related, .. }: &Pair| {
        [link.variant, link.main].iter().any(|&id| {
            rivals[id].rank(*related) < SCREENED
                && (*related > LEAST_LOG_ODDS || rivals[id].margin(*related) > -WIDEST_MARGIN)
        })
    };
    let mut verdicts = scored.iter().map(is_plausible);
    let is_kept =
        |link: &Link| known.related(link.variant, link.main) || verdicts.next() == Some(true);
    candidates.retain(&Vec::from_iter(candidates.pairs.iter().map(is_kept)));
}

fn relation(links: &Links, Link { variant, main }: Link) -> Relation {
    if links.mains(variant).contains(&main) {
        Relation::Forward
    } else if links.mains(main).contains(&variant) {
        Relation::Backward
    } else if links.related(variant, main) {
        Relation::Siblings
    } else {
        Relation::Unrelated
    }
}

/// Scores each unrelated pair with a model that has not been told that it is unrelated.
/// The missing links are among those pairs, and a model would remember them as wrong.
fn score_changes(candidates: &Shortlist<'_>, known: &Links, epochs: usize, seed: u64) -> Vec<Pair> {
    let Shortlist { pairs, changes, .. } = candidates;
    let relations: Vec<Relation> = pairs.par_iter().map(|&link| relation(known, link)).collect();
    let half = |index: usize| usize::from(stable_uniform(seed, index as u64) < 0.5);
    let is_unrelated = |index: usize| relations[index] == Relation::Unrelated;
    let train = |unseen: usize| {
        let seen = (0..pairs.len()).filter(|&index| half(index) != unseen || !is_unrelated(index));
        let examples = seen.map(|index| (changes.get(index), relations[index]));
        DirectedModel::train(examples.collect(), changes.slots(), epochs, seed)
    };
    let models: [DirectedModel; 2] = rayon::join(|| train(0), || train(1)).into();
    let score = |index: usize| {
        let scores = models[half(index)].score(changes.get(index));
        Pair { link: pairs[index], scores, related: scores.related() }
    };
    let unrelated = Vec::from_iter((0..pairs.len()).filter(|&index| is_unrelated(index)));
    unrelated.into_par_iter().map(score).collect()
}

/// Scores each lexeme by its n-grams alone. `forward` is the log-odds of being a variant, and
/// `backward` of being a main entry.
fn ngram_scores(candidates: &Shortlist<'_>, known: &Links, seed: u64) -> Vec<RelationScores> {
    const FOLDS: usize = 2;
    let (ngrams, lexemes) = (&candidates.ngrams, 0..candidates.material.lexicon.len());
    let role = |id: usize| match (known.mains(id), known.variants(id)) {
        ([], []) => Relation::Unrelated,
        ([], _) => Relation::Backward,
        _ => Relation::Forward,
    };
    let fold = |id: usize| (stable_uniform(seed, id as u64) * FOLDS as f32) as usize;
    let train = |unseen: usize| {
        let seen = lexemes.clone().filter(|&id| fold(id) != unseen);
        DirectedModel::train(
            seen.map(|id| (ngrams.get(id), role(id))).collect(),
            ngrams.slots(),
            1,
            seed,
        )
    };
    let models: Vec<DirectedModel> = (0..FOLDS).into_par_iter().map(train).collect();
    lexemes.into_par_iter().map(|id| models[fold(id)].score(ngrams.get(id))).collect()
}
