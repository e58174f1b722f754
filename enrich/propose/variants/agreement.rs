//! Features of a pair that come from the other pairs of its two lexemes.

use super::pair::Pair;
use crate::lexicon::{LexemeId, Link, Links};

/// The scores that stand for a link that the lexicon has, and for a pair that was not shortlisted.
const KNOWN: f32 = 8.0;
const ABSENT: f32 = -15.0;

#[derive(Clone, Copy)]
struct Edge {
    other: LexemeId,
    related: f32,
    /// The log-odds that this lexeme is a variant of the other, and the reverse.
    upward: f32,
    downward: f32,
}

/// The graph of shortlisted pairs and known links.
pub(super) struct PairGraph(Vec<Vec<Edge>>);

impl PairGraph {
    pub(super) fn new(lexemes: usize, pairs: &[Pair], known: &Links) -> Self {
        let proposed =
            pairs.iter().map(|p| (p.link, p.related, p.scores.forward, p.scores.backward));
        let mut edges = vec![Vec::new(); lexemes];
        for (link, related, upward, downward) in
            proposed.chain(known.iter().map(|l| (l, KNOWN, KNOWN, ABSENT)))
        {
            edges[link.variant].push(Edge { other: link.main, related, upward, downward });
            edges[link.main].push(Edge {
                other: link.variant,
                related,
                upward: downward,
                downward: upward,
            });
        }
        edges.iter_mut().for_each(|edges| edges.sort_by_key(|edge| edge.other));
        Self(edges)
    }

    /// The best scores of a triangle through a third lexeme. That lexeme is, in order: related to
    /// both; the main entry of both; a variant of `main`; a main entry of `variant`; linked to
    /// `main` in the lexicon; and linked to `variant` in the lexicon.
    pub(super) fn through_a_third(&self, Link { variant, main }: Link) -> [f32; 6] {
        let mut best = [ABSENT; 6];
        for a in &self.0[variant] {
            let Ok(place) = self.0[main].binary_search_by_key(&a.other, |edge| edge.other) else {
                continue;
            };
            let b = self.0[main][place];
            let if_known = |link: &Edge, edge: &Edge| {
                if link.related == KNOWN { edge.related } else { ABSENT }
            };
            let scores = [
                a.related.min(b.related),
                a.upward.min(b.upward),
                a.related.min(b.downward),
                a.upward.min(b.related),
                if_known(&b, a),
                if_known(a, &b),
            ];
            best = std::array::from_fn(|index| best[index].max(scores[index]));
        }
        best
    }

    /// Leaving `partner` aside, the best score of a lexeme as a variant and as a main entry.
    pub(super) fn elsewhere(&self, id: LexemeId, partner: LexemeId) -> [f32; 2] {
        let others =
            self.0[id].iter().filter(|edge| edge.other != partner && edge.related != KNOWN);
        others.fold([ABSENT; 2], |[up, down], edge| [up.max(edge.upward), down.max(edge.downward)])
    }
}
