//! Carrying what the lexicon lists, valency and headwords, from linked and similar lexemes.
//!
//! The lexicon's own links come first. Only where they give nothing does a value cross a
//! [`Bridge`], a connection that is itself only proposed. Confidence is learned by hiding each
//! known value in turn and seeing whether the same procedure recovers it.

mod confidence;
mod routes;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::confidence::Calibration;
pub(crate) use self::routes::{Bridge, Route};
use crate::lexicon::{Kind, LexemeId, Lexicon, Links, Proposition, Reason};

/// A value crosses a proposed variant that is at least this likely.
const LIKELY_FOR_VALENCY: f64 = 0.5;
const LIKELY_FOR_A_HEADWORD: f64 = 0.2;
/// The factor on the confidence of a value for a lexeme that already has a valency without it.
pub(crate) const AGAINST_THE_LEXICON: f64 = 0.5;

/// A value that could be lent, with every route by which it arrives, shortest first.
struct LendableValue<'a> {
    value: &'a str,
    routes: Vec<Route>,
    /// How many of the lexemes that were reached have any value.
    donors: usize,
}

pub(crate) struct Propagation<'a> {
    kind: Kind,
    lexicon: &'a Lexicon,
    links: &'a Links,
    /// For each lexeme: the likely variants, likeliest first, and then the pseudo-synonyms.
    bridges: Vec<Vec<Bridge>>,
    /// The values of each lexeme, which it can lend to others.
    values: Vec<Vec<&'a str>>,
    calibration: Calibration<'a>,
}

impl<'a> Propagation<'a> {
    /// Prepares and calibrates a propagation. `kind` is valency or headword, and `bridges` has a
    /// list for each lexeme.
    pub(crate) fn new(
        kind: Kind,
        lexicon: &'a Lexicon,
        links: &'a Links,
        bridges: &[Vec<Bridge>],
    ) -> Self {
        let values = Vec::from_iter(lexicon.lexemes().iter().map(|lexeme| match kind {
            Kind::Valency => lexeme.stated_valency().collect(),
            _ => kind.values_of(lexeme).collect(),
        }));
        let (least, odds_of_a_gap) = match kind {
            Kind::Headword => (LIKELY_FOR_A_HEADWORD, confidence::odds_of_a_gap(links, &values)),
            _ => (LIKELY_FOR_VALENCY, 1.0),
        };
        let likely = |(bridges, values): (&Vec<Bridge>, &Vec<&str>)| {
            let odds = if values.is_empty() { odds_of_a_gap } else { 1.0 };
            let mut bridges =
                Vec::from_iter(bridges.iter().map(|bridge| bridge.with_odds_times(odds)));
            bridges
                .retain(|bridge| bridge.confidence().is_none_or(|confidence| confidence >= least));
            bridges.sort_by(|a, b| {
                b.confidence().unwrap_or(0.0).total_cmp(&a.confidence().unwrap_or(0.0))
            });
            bridges
        };
        let bridges = bridges.iter().zip(&values).map(likely).collect();
        let calibration = Calibration::prior(kind, lexicon, &values);
        let mut propagation = Self { kind, lexicon, links, bridges, values, calibration };
        propagation.calibration = propagation.calibration.learned(&propagation);
        propagation
    }

    /// The propositions for all lexemes. A headword only fills a gap, while a valency may gain more
    /// values from the lexeme's links.
    pub(crate) fn propositions(&self) -> Vec<Proposition> {
        let propose = |id: LexemeId| {
            if self.values[id].is_empty() {
                return self.offers(id);
            } else if self.kind == Kind::Headword {
                return Vec::new();
            }
            let mut offers = self.offers_of(id, &self.along_links(id));
            offers.retain(|offer| !self.values[id].contains(&&*offer.target));
            offers.iter().map(|offer| offer.doubted(AGAINST_THE_LEXICON)).collect()
        };
        (0..self.lexicon.len()).into_par_iter().flat_map_iter(propose).collect()
    }

    /// What would be proposed for a lexeme if it had no value.
    pub(crate) fn offers(&self, id: LexemeId) -> Vec<Proposition> {
        let mut candidates = self.along_links(id);
        let comes_from_a_main_entry =
            |candidate: &LendableValue<'_>| candidate.routes.iter().any(Route::only_rises);
        // A variant's headword is its main entry's, so the question would only repeat the link.
        if self.kind == Kind::Headword && candidates.iter().any(comes_from_a_main_entry) {
            return Vec::new();
        }
        if candidates.is_empty() {
            candidates = self.across(id, &self.bridges[id]);
        }
        self.offers_of(id, &candidates)
    }

    /// The shortest way to each lexeme that links and proposed variants join to this one.
    pub(crate) fn family(&self, id: LexemeId) -> Vec<Route> {
        let proposed =
            self.bridges[id].iter().filter(|bridge| matches!(bridge, Bridge::Variant { .. }));
        let beyond = proposed.flat_map(|&bridge| routes::along_links(self.links, id, Some(bridge)));
        let mut reached = FxHashSet::default();
        let routes = routes::along_links(self.links, id, None).into_iter().chain(beyond);
        routes.filter(|route| reached.insert(route.end())).collect()
    }

    fn offers_of(&self, id: LexemeId, candidates: &[LendableValue<'_>]) -> Vec<Proposition> {
        let lexeme = &self.lexicon[id];
        let confidences = self.calibration.confidences(&lexeme.upos, candidates);
        let propose = |(candidate, confidence): (&LendableValue<'_>, f64)| {
            let route = &candidate.routes[0];
            let evidence = self.evidence(id, candidate, candidates);
            let reasons = Reason::notes(evidence, self.calibration.covers(route));
            Proposition::new(
                self.kind,
                lexeme,
                candidate.value,
                confidence,
                route.source(),
                reasons,
            )
        };
        let best = confidences.iter().copied().fold(0.0, f64::max);
        let worth_showing = |&(candidate, confidence): &(&LendableValue<'_>, f64)| {
            !candidate.routes[0].starts_at_a_neighbour() || confidence >= 0.5 * best
        };
        candidates.iter().zip(confidences).filter(worth_showing).map(propose).collect()
    }

    fn along_links(&self, id: LexemeId) -> Vec<LendableValue<'_>> {
        self.gather(routes::along_links(self.links, id, None))
    }

    fn across(&self, id: LexemeId, bridges: &[Bridge]) -> Vec<LendableValue<'_>> {
        let onward = |&bridge: &Bridge| routes::along_links(self.links, id, Some(bridge));
        // Neighbours can agree on a valency. A headword names one word, so only the nearest counts.
        let synonyms =
            bridges.iter().position(|bridge| matches!(bridge, Bridge::PseudoSynonym { .. }));
        let usable = synonyms
            .filter(|_| self.kind == Kind::Headword)
            .map_or(bridges.len(), |first| first + 1);
        self.gather(bridges[..usable].iter().flat_map(onward))
    }

    fn gather(&self, routes: impl IntoIterator<Item = Route>) -> Vec<LendableValue<'_>> {
        let mut candidates: Vec<LendableValue<'_>> = Vec::new();
        let (mut places, mut donors) = (FxHashMap::default(), FxHashSet::default());
        for route in routes {
            for &value in &self.values[route.end()] {
                donors.insert(route.end());
                let place = *places.entry(value).or_insert_with(|| {
                    candidates.push(LendableValue { value, routes: Vec::new(), donors: 0 });
                    candidates.len() - 1
                });
                let known = &mut candidates[place].routes;
                if known.iter().all(|other| other.end() != route.end()) {
                    known.push(route.clone());
                }
            }
        }
        for candidate in &mut candidates {
            candidate.donors = donors.len();
        }
        candidates
    }

    fn evidence(
        &self,
        id: LexemeId,
        candidate: &LendableValue<'_>,
        all: &[LendableValue<'_>],
    ) -> Vec<String> {
        const NAMED: usize = 5;
        let lemma = |id: LexemeId| &*self.lexicon[id].lemma;
        let mut evidence = vec![candidate.routes[0].describe(id, self.lexicon)];
        let others = candidate.routes[1..].iter().map(|route| lemma(route.end()).to_owned());
        let rivals = all
            .iter()
            .filter(|rival| self.kind == Kind::Headword && rival.value != candidate.value);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The headword that is offered for `kastel`, if it is proposed as a variant of `castel` with
    /// this confidence.
    fn headword(rows: &[&str], confidence: f64) -> Option<(String, f64)> {
        let lexicon = crate::testing::lexicon(rows);
        let [variant, target] =
            ["kastel", "castel"].map(|lemma| lexicon.find(lemma, "NOUN").unwrap());
        let (links, mut bridges) = (Links::of(&lexicon), vec![Vec::new(); lexicon.len()]);
        bridges[variant].push(Bridge::Variant { target, confidence });
        let offers = Propagation::new(Kind::Headword, &lexicon, &links, &bridges).offers(variant);
        offers.first().map(|offer| (offer.target.clone(), offer.confidence))
    }

    #[test]
    fn a_headword_is_as_likely_as_the_variant_that_brings_it() {
        let rows = ["kastel", "castel variant_of=chastel", "chastel headword=chastel"];
        let (target, confidence) = headword(&rows, 0.6).unwrap();
        assert!(target == "chastel" && (confidence - 0.6).abs() < 0.01, "{confidence}");
        assert_eq!(headword(&rows, 0.1), None);
    }

    #[test]
    fn a_gap_is_evidence_where_only_variants_have_one() {
        let pair = |n: usize| [format!("m{n}x headword=m{n}x"), format!("v{n}x variant_of=m{n}x")];
        let others = Vec::from_iter((0..200).flat_map(pair));
        let rows = ["kastel", "castel headword=castel"]
            .into_iter()
            .chain(others.iter().map(String::as_str));
        assert!(headword(&Vec::from_iter(rows), 0.5).unwrap().1 > 0.85);
    }
}
