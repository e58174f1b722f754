//! Ranking with no links to learn from.

use super::candidates::{Candidate, Candidates};
use super::{Ranked, rivals};
use crate::learn::sigmoid;
use crate::lexicon::{LexemeId, Link, Links};

/// Cheap edits in a long word, between lexemes that prefer each other, with close embeddings.
/// The weights were set on Old French with every link hidden; the result is not a probability.
pub(super) fn rank(candidates: &Candidates<'_>, known: &Links) -> Vec<Ranked> {
    let Candidates { material, orthography, pairs, .. } = candidates;
    let embeddings = material.embeddings;
    let unrelated = pairs.iter().filter(|pair| !known.related(pair.link.variant, pair.link.main));
    let score = |&Candidate { link, cost, .. }: &Candidate| {
        let [a, b] = [link.variant, link.main].map(|id| &orthography.citations[id]);
        let cosine = embeddings.unit.row(link.variant).dot(&embeddings.unit.row(link.main));
        let is_form =
            orthography.forms[link.main].contains(a) || orthography.forms[link.variant].contains(b);
        // Homographs were told apart on purpose.
        let cost = if a == b { 12.0 } else { cost };
        (
            link,
            0.15 * a.len().min(b.len()) as f32 - 0.6 * cost
                + 2.0 * (cosine - 1.0)
                + f32::from(is_form),
        )
    };
    let scored: Vec<(Link, f32)> = unrelated.map(score).collect();
    let rivals = rivals(material.lexicon.len(), scored.iter().copied());
    let standing = |id: LexemeId| (material.lexicon[id].facts.len(), embeddings.occurrences[id]);
    let ranked = scored.into_iter().map(|(Link { variant, main }, score)| {
        let behind: f32 = [variant, main].iter().map(|&id| rivals[id].margin(score).min(0.5)).sum();
        let (variant, main) =
            if standing(variant) > standing(main) { (main, variant) } else { (variant, main) };
        Ranked { link: Link { variant, main }, confidence: sigmoid((score + 0.3 * behind).into()) }
    });
    ranked.collect()
}
