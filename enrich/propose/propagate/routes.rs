//! The ways from a lexeme to others that may lend it a value.

use rustc_hash::FxHashSet;

use crate::learn::{logit, sigmoid};
use crate::lexicon::{LexemeId, Lexicon, Links};

/// The most lexemes that one search visits. Real groups of variants are far smaller.
const MAX_VISITED: usize = 200;

/// A connection to another lexeme that is only proposed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bridge {
    PseudoSynonym { target: LexemeId, cosine: f32 },
    Variant { target: LexemeId, confidence: f64 },
}

impl Bridge {
    /// The probability that a proposed variant is right. None for a pseudo-synonym.
    pub(super) fn confidence(self) -> Option<f64> {
        if let Self::Variant { confidence, .. } = self { Some(confidence) } else { None }
    }

    pub(super) fn with_odds_times(self, ratio: f64) -> Self {
        let Self::Variant { target, confidence } = self else { return self };
        Self::Variant { target, confidence: sigmoid(logit(confidence) + ratio.ln()) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Hop {
    ToMain(LexemeId),
    ToVariant(LexemeId),
    Across(Bridge),
}

impl Hop {
    pub(super) fn target(self) -> LexemeId {
        match self {
            Self::ToMain(target)
            | Self::ToVariant(target)
            | Self::Across(Bridge::PseudoSynonym { target, .. } | Bridge::Variant { target, .. }) => {
                target
            }
        }
    }

    fn describe(self) -> String {
        match self {
            Self::ToMain(_) => "its main entry".to_owned(),
            Self::ToVariant(_) => "its variant".to_owned(),
            Self::Across(Bridge::PseudoSynonym { cosine, .. }) => {
                format!("pseudo-synonym, cosine {cosine:.3}")
            }
            Self::Across(Bridge::Variant { confidence, .. }) => {
                format!("proposed variant, confidence {confidence:.2}")
            }
        }
    }
}

/// A path from one lexeme to another. It has one step or more, of which only the first can cross a
/// bridge.
#[derive(Clone, Debug)]
pub(crate) struct Route(Vec<Hop>);

impl Route {
    /// The source of what a pseudo-synonym lends.
    pub(crate) const FROM_A_NEIGHBOUR: &str = "pseudo-synonym";

    pub(super) fn steps(&self) -> &[Hop] {
        &self.0
    }

    pub(crate) fn end(&self) -> LexemeId {
        self.0[self.0.len() - 1].target()
    }

    /// Whether every step leads from a variant to its main entry.
    pub(super) fn only_rises(&self) -> bool {
        self.0.iter().all(|step| matches!(step, Hop::ToMain(_)))
    }

    pub(super) fn starts_at_a_neighbour(&self) -> bool {
        matches!(self.0[0], Hop::Across(Bridge::PseudoSynonym { .. }))
    }

    /// A weight from 0 to 1 for how surely the route's end is the same word as its start. Each step
    /// after the second halves it.
    pub(crate) fn kinship(&self) -> f64 {
        let trust = match self.0[0] {
            Hop::Across(Bridge::Variant { confidence, .. }) => confidence,
            _ => 1.0,
        };
        trust * 0.5_f64.powi(self.0.len().saturating_sub(2) as i32)
    }

    /// The route in words, such as `path: canter → chanter (its main entry)`.
    pub(crate) fn describe(&self, start: LexemeId, lexicon: &Lexicon) -> String {
        let step =
            |step: &Hop| format!(" → {} ({})", lexicon[step.target()].lemma, step.describe());
        format!("path: {}{}", lexicon[start].lemma, String::from_iter(self.0.iter().map(step)))
    }

    pub(crate) fn source(&self) -> &'static str {
        match self.0[0] {
            Hop::ToMain(_) | Hop::ToVariant(_) => "variant-link",
            Hop::Across(Bridge::PseudoSynonym { .. }) => Self::FROM_A_NEIGHBOUR,
            Hop::Across(Bridge::Variant { .. }) => "proposed-variant",
        }
    }
}

/// A shortest route to each lexeme that links reach from `start`, or from beyond a `bridge`.
pub(super) fn along_links(links: &Links, start: LexemeId, bridge: Option<Bridge>) -> Vec<Route> {
    let steps_from = |id: LexemeId| {
        let up = links.mains(id).iter().map(|&main| Hop::ToMain(main));
        up.chain(links.variants(id).iter().map(|&variant| Hop::ToVariant(variant)))
    };
    let first: Vec<Hop> = match bridge {
        Some(bridge) => vec![Hop::Across(bridge)],
        None => steps_from(start).collect(),
    };
    let mut visited = FxHashSet::from_iter([start]);
    let first = first.into_iter().filter(|step| visited.insert(step.target()));
    let mut routes: Vec<Route> = first.map(|step| Route(vec![step])).collect();
    let mut next = 0;
    while next < routes.len() {
        for step in steps_from(routes[next].end()) {
            if routes.len() >= MAX_VISITED {
                return routes;
            } else if visited.insert(step.target()) {
                routes.push(Route([routes[next].steps(), &[step]].concat()));
            }
        }
        next += 1;
    }
    routes
}
