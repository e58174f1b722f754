//! Ranking with no links to learn from (a cold start), by self-training.
//!
//! A fixed rule ranks the pairs. The surest pairs then stand in for links, and teach which spelling
//! changes are the language's own. The weights were set on Old French and Old English with every
//! link hidden, and the result is not a probability.

use rayon::prelude::*;

use super::candidates::Shortlist;
use super::{LINKS_TO_LEARN, Ranked, rivals};
use crate::learn::{DirectedModel, Relation, sigmoid, stable_uniform};
use crate::lexicon::{LexemeId, Link, Links};

/// A pair is taken for a link if the rule scores it so high, and so far above the other pairs of both its lexemes.
const SURE: f32 = -3.0;
const CLEAR_LEAD: f32 = 1.0;

pub(super) fn rank(mut candidates: Shortlist<'_>, known: &Links) -> Vec<Ranked> {
    let is_unrelated = |link: &Link| !known.related(link.variant, link.main);
    candidates.retain(&Vec::from_iter(candidates.pairs.iter().map(is_unrelated)));
    let Shortlist { material, pairs, .. } = &candidates;
    let mut scored: Vec<(Link, f32)> =
        pairs.par_iter().map(|&link| (link, by_rule(&candidates, link))).collect();
    weigh_in_learned_changes(&mut scored, &candidates);

    let rivals = rivals(material.lexicon.len(), scored.iter().copied());
    let standing =
        |id: LexemeId| (material.lexicon[id].facts.len(), material.embeddings.occurrences[id]);
    let ranked = scored.into_iter().map(|(Link { variant, main }, score)| {
        let behind: f32 = [variant, main].iter().map(|&id| rivals[id].margin(score).min(0.5)).sum();
        let (variant, main) =
            if standing(variant) > standing(main) { (main, variant) } else { (variant, main) };
        Ranked { link: Link { variant, main }, confidence: sigmoid((score + 0.15 * behind).into()) }
    });
    ranked.collect()
}

/// The score of a pair by a fixed rule. It favours cheap edits in a long word, close embeddings,
/// and above all a lexeme that is a form of the other.
fn by_rule(candidates: &Shortlist<'_>, link: Link) -> f32 {
    let Shortlist { material, orthography, .. } = candidates;
    let (embeddings, ends) = (material.embeddings, [link.variant, link.main]);
    let [a, b] = ends.map(|id| &orthography.citations[id]);
    let cosine = embeddings.unit.row(link.variant).dot(&embeddings.unit.row(link.main));
    let is_form =
        orthography.forms[link.main].contains(a) || orthography.forms[link.variant].contains(b);
    let occurrences = embeddings.occurrences[link.variant].max(embeddings.occurrences[link.main]);
    // Homographs were told apart on purpose.
    let cost = if a == b { 12.0 } else { orthography.costs.distance(a, b, f32::INFINITY) };
    let spelling = 0.15 * a.len().min(b.len()) as f32 - 0.6 * cost;
    spelling + (cosine - 1.0) + 7.0 * f32::from(is_form) + 0.05 * (occurrences as f32).ln_1p()
}

/// Averages each score with that of a model trained on the surest pairs. Each half of the pairs is
/// scored by a model that has learned from the other.
fn weigh_in_learned_changes(scored: &mut [(Link, f32)], candidates: &Shortlist<'_>) {
    let (seed, lexemes) = (candidates.material.seed, candidates.material.lexicon.len());
    let changes = &candidates.changes;
    let rivals = rivals(lexemes, scored.iter().copied());
    let is_sure = Vec::from_iter(scored.iter().map(|&(link, score)| {
        score > SURE
            && [link.variant, link.main].iter().all(|&id| rivals[id].margin(score) > CLEAR_LEAD)
    }));
    if is_sure.iter().filter(|&&is_sure| is_sure).count() < LINKS_TO_LEARN {
        return;
    }
    let half = |place: usize| usize::from(stable_uniform(seed, place as u64) < 0.5);
    let example = |place: usize| {
        (changes.get(place), if is_sure[place] { Relation::Siblings } else { Relation::Unrelated })
    };
    let train = |unseen: usize| {
        let seen = (0..is_sure.len()).filter(|&place| half(place) != unseen);
        DirectedModel::train(seen.map(example).collect(), changes.slots(), 2, seed)
    };
    let models: [DirectedModel; 2] = rayon::join(|| train(0), || train(1)).into();
    scored.par_iter_mut().enumerate().for_each(|(place, (_, score))| {
        *score = (*score + models[half(place)].score(changes.get(place)).siblings) / 2.0;
    });
}
