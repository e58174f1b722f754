//! Pseudo-synonyms: the nearest lexemes with the same part of speech and cluster.

use std::collections::{BTreeMap, BTreeSet};

use ndarray::Axis;
use rayon::prelude::*;

use super::cosine::{closeness, is_one_vector};
use super::{Bridge, CALIBRATION_CASES, Material};
use crate::embedding::{Neighbour, NeighbourQuery, nearest};
use crate::learn::Logistic;
use crate::lexicon::{Kind, LexemeId, Proposition, Reason};

/// Up to this many lexemes in one cluster and part of speech, the neighbours are exact.
const EXACT_UP_TO: usize = 6000;
/// How many neighbours vote on a lexeme's valency.
const BRIDGES: usize = 12;
/// How many steps of the chain of neighbours the evidence shows.
const CHAIN: usize = 3;

pub(crate) struct PseudoSynonyms<'a> {
    material: Material<'a>,
    /// The neighbours of each lexeme. A neighbour's `row` is its [`LexemeId`].
    neighbours: Vec<Vec<Neighbour>>,
    /// The number of neighbours that are proposed for each lexeme.
    count: usize,
    /// A model that predicts from the cosine whether the lexicon already links a pair.
    calibration: Option<Logistic<3>>,
}

impl<'a> PseudoSynonyms<'a> {
    pub(crate) fn find(material: Material<'a>, count: usize) -> Self {
        let mut cells: BTreeMap<_, Vec<LexemeId>> = BTreeMap::new();
        for (id, lexeme) in material.lexicon.lexemes().iter().enumerate() {
            if let Some(cluster) = material.clusters[id] {
                cells.entry((&lexeme.upos, cluster)).or_default().push(id);
            }
        }
        let lexemes = material.lexicon.lexemes().iter();
        let with_valency: BTreeSet<&String> = lexemes
            .filter(|lexeme| lexeme.stated_valency().next().is_some())
            .map(|lexeme| &lexeme.upos)
            .collect();
        let search = |((upos, _), members): (_, Vec<LexemeId>)| {
            let count = if with_valency.contains(upos) { count.max(BRIDGES) } else { count };
            let vectors = material.embeddings.unit.select(Axis(0), &members);
            let among = vectors.view();
            let mut found = nearest(NeighbourQuery {
                among,
                queries: None,
                count,
                exact_up_to: EXACT_UP_TO,
                probes: 12,
            });
            found.iter_mut().flatten().for_each(|near| near.row = members[near.row]);
            members.into_iter().zip(found)
        };
        let found: Vec<_> = cells.into_par_iter().flat_map_iter(search).collect();
        let mut neighbours = vec![Vec::new(); material.lexicon.len()];
        for (id, near) in found {
            neighbours[id] = near;
        }
        Self { calibration: calibrate(material, &neighbours), material, neighbours, count }
    }

    fn confidence(&self, cosine: f32) -> f64 {
        self.calibration.map_or(cosine.into(), |model| model.probability(&features(cosine)))
    }

    /// The ways from a lexeme to its nearest neighbours, nearest first.
    pub(crate) fn bridges(&self, id: LexemeId) -> impl Iterator<Item = Bridge> {
        let nearest = self.neighbours[id].iter().take(BRIDGES);
        nearest.map(|near| Bridge::PseudoSynonym { target: near.row, cosine: near.cosine })
    }

    pub(crate) fn propositions(&self) -> Vec<Proposition> {
        let lexemes = self.neighbours.par_iter().enumerate();
        lexemes
            .flat_map_iter(|(id, near)| {
                near.iter().take(self.count).map(move |&to| self.propose(id, to))
            })
            .collect()
    }

    fn propose(&self, id: LexemeId, near: Neighbour) -> Proposition {
        let Material { lexicon, links, embeddings, clusters, .. } = self.material;
        let basis =
            |id: LexemeId| format!("{}: {}", lexicon[id].lemma, embeddings.bases[id].describe());
        let chain: Vec<&str> = self.chain(id, near.row).map(|id| &*lexicon[id].lemma).collect();
        let mut evidence = vec![
            format!("cosine {:.4} in cluster {}", near.cosine, clusters[id].unwrap_or_default()),
            format!("chain: {}", chain.join(" → ")),
            basis(id),
            basis(near.row),
        ];
        if links.related(id, near.row) {
            evidence.push("already linked as variants".to_owned());
        }
        let (target, confidence) = (&lexicon[near.row].lemma, self.confidence(near.cosine));
        let mut proposition = Proposition::new(
            Kind::PseudoSynonym,
            &lexicon[id],
            target,
            confidence,
            "embeddings",
            Reason::notes(evidence, self.calibration.is_some()),
        );
        // What only repeats a link is a lead for other methods, and no question for a person.
        proposition.reach = f32::from(!links.related(id, near.row));
        proposition
    }

    /// The lexeme, its neighbour, that one's nearest neighbour and so on, until one comes back.
    fn chain(&self, id: LexemeId, target: LexemeId) -> impl Iterator<Item = LexemeId> {
        let mut chain = vec![id, target];
        while let Some(next) = self.neighbours[chain[chain.len() - 1]].first()
            && chain.len() <= CHAIN
            && !chain.contains(&next.row)
        {
            chain.push(next.row);
        }
        chain.into_iter()
    }
}

fn features(cosine: f32) -> [f64; 3] {
    if is_one_vector(cosine) { [1.0, 0.0, 1.0] } else { [1.0, closeness(cosine), 0.0] }
}

/// Fits the calibration. None unless there are enough links, and nearer pairs are indeed linked
/// more often.
fn calibrate(material: Material<'_>, neighbours: &[Vec<Neighbour>]) -> Option<Logistic<3>> {
    let firsts = neighbours.iter().enumerate().filter_map(|(id, near)| Some((id, near.first()?)));
    let examples: Vec<_> = firsts
        .map(|(id, near)| (features(near.cosine), material.links.related(id, near.row)))
        .collect();
    let linked = examples.iter().filter(|(_, linked)| *linked).count();
    let model = Logistic { weights: [0.0; 3] }.refined(&examples);
    (linked >= CALIBRATION_CASES && model.weights[1] > 0.0).then_some(model)
}
