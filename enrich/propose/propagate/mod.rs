//! Filling gaps in valency and headwords from linked and similar lexemes.
//!
//! The lexicon's own links come first. Only where they give nothing does a value cross a
//! [`Bridge`], a connection that is itself only proposed. Confidence is learned by hiding each
//! known value in turn and seeing whether the same procedure recovers it.

mod confidence;
mod routes;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::confidence::Calibration;
pub(crate) use self::routes::Bridge;
use self::routes::{Route, Step};
use crate::lexicon::{Kind, LexemeId, Lexicon, Links, Proposition, Reason};

/// A value that could fill a gap, with every route by which it arrives, shortest first.
struct Candidate<'a> {
    value: &'a str,
    routes: Vec<Route>,
}

pub(crate) struct Propagation<'a> {
    kind: Kind,
    lexicon: &'a Lexicon,
    links: &'a Links,
    bridges: &'a [Vec<Bridge>],
    /// What each lexeme has to give. A valency is given whole, as one value.
    values: Vec<Vec<String>>,
}

impl<'a> Propagation<'a> {
    /// `kind` is valency or headword; `bridges` has a list for each lexeme, variants first.
    pub(crate) fn new(
        kind: Kind,
        lexicon: &'a Lexicon,
        links: &'a Links,
        bridges: &'a [Vec<Bridge>],
    ) -> Self {
        let values = lexicon.lexemes().iter().map(|lexeme| match kind {
            Kind::Valency => lexeme.whole_valency().into_iter().collect(),
            _ => kind.values_of(lexeme).map(str::to_owned).collect(),
        });
        Self { kind, lexicon, links, bridges, values: values.collect() }
    }

    pub(crate) fn propositions(&self) -> Vec<Proposition> {
        let calibration = Calibration::learn(self);
        let gaps = (0..self.lexicon.len()).into_par_iter().filter(|&id| self.values[id].is_empty());
        gaps.flat_map_iter(|id| self.fill(id, &calibration)).collect()
    }

    fn fill(&self, id: LexemeId, calibration: &Calibration<'_>) -> Vec<Proposition> {
        let mut candidates = self.along_links(id);
        let comes_from_a_main_entry =
            |candidate: &Candidate<'_>| candidate.routes.iter().any(Route::only_rises);
        // A variant's headword is its main entry's, so the question would only repeat the link.
        if self.kind == Kind::Headword && candidates.iter().any(comes_from_a_main_entry) {
            return Vec::new();
        }
        if candidates.is_empty() {
            candidates = self.across(id, &self.bridges[id]);
        }
        let confidences = calibration.confidences(&self.lexicon[id].upos, &candidates);
        let propose = |(candidate, confidence): (&Candidate<'_>, f64)| {
            let route = &candidate.routes[0];
            let evidence = self.evidence(id, candidate, &candidates);
            let lexeme = &self.lexicon[id];
            Proposition::new(
                self.kind,
                lexeme,
                candidate.value,
                confidence,
                route.source(),
                Reason::notes(evidence, calibration.covers(route)),
            )
        };
        let best = confidences.iter().copied().fold(0.0, f64::max);
        let worth_showing = |&(candidate, confidence): &(&Candidate<'_>, f64)| {
            !candidate.routes[0].starts_at_a_neighbour() || confidence >= 0.5 * best
        };
        candidates.iter().zip(confidences).filter(worth_showing).map(propose).collect()
    }

    fn along_links(&self, id: LexemeId) -> Vec<Candidate<'_>> {
        self.gather(routes::along_links(self.links, id, None))
    }

    fn across(&self, id: LexemeId, bridges: &[Bridge]) -> Vec<Candidate<'_>> {
        let onward = |&bridge: &Bridge| routes::along_links(self.links, id, Some(bridge));
        // Neighbours can agree on a valency. A headword names one word, so only the nearest counts.
        let synonyms =
            bridges.iter().position(|bridge| matches!(bridge, Bridge::PseudoSynonym { .. }));
        let usable = synonyms
            .filter(|_| self.kind == Kind::Headword)
            .map_or(bridges.len(), |first| first + 1);
        self.gather(bridges[..usable].iter().flat_map(onward))
    }

    fn gather(&self, routes: impl IntoIterator<Item = Route>) -> Vec<Candidate<'_>> {
        let mut candidates: Vec<Candidate<'_>> = Vec::new();
        let mut places = FxHashMap::default();
        for route in routes {
            for value in &self.values[route.end()] {
                let place = *places.entry(value).or_insert_with(|| {
                    candidates.push(Candidate { value, routes: Vec::new() });
                    candidates.len() - 1
                });
                let known = &mut candidates[place].routes;
                if known.iter().all(|other| other.end() != route.end()) {
                    known.push(route.clone());
                }
            }
        }
        candidates
    }

    fn evidence(
        &self,
        id: LexemeId,
        candidate: &Candidate<'_>,
        all: &[Candidate<'_>],
    ) -> Vec<String> {
        const NAMED: usize = 5;
        let lemma = |id: LexemeId| &*self.lexicon[id].lemma;
        let step = |step: &Step| format!(" → {} ({})", lemma(step.target()), step.describe());
        let steps: String = candidate.routes[0].steps().iter().map(step).collect();
        let mut evidence = vec![format!("path: {}{steps}", lemma(id))];
        let others = candidate.routes[1..].iter().map(|route| lemma(route.end()).to_owned());
        let rivals = all.iter().filter(|rival| rival.value != candidate.value);
        let rivals =
            rivals.map(|rival| format!("{} from {}", rival.value, lemma(rival.routes[0].end())));
        for (label, items) in
            [("also from", others.collect::<Vec<_>>()), ("rivals", rivals.collect())]
        {
            if !items.is_empty() {
                let more = if items.len() > NAMED { ", …" } else { "" };
                evidence
                    .push(format!("{label}: {}{more}", items[..items.len().min(NAMED)].join(", ")));
            }
        }
        evidence
    }
}
