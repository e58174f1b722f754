//! Valency, from how verbs are used.
//!
//! 1. [`uses`] finds each verb of the corpus with its lexeme and its clause.
//! 2. [`counts`] counts the labels or the shapes that these show. In text without trees they are
//!    read by a [`detector`] that the trees have taught, or else by fixed [`patterns`].
//! 3. A [`verb`] pools its counts with its variants'.
//! 4. [`shares`] estimates the share of each value, and [`confidence`] the chance that it is right.
//! 5. The [`proposer`] chooses what to offer, with its [`evidence`].

mod confidence;
mod counts;
mod detector;
mod evidence;
mod lacking;
mod patterns;
mod proposer;
mod shares;
mod uses;
mod value;
mod verb;

use rayon::prelude::*;

pub(crate) use self::confidence::{FEWEST_USES, REGULAR_SHARE};
use self::counts::UseCounts;
pub(crate) use self::lacking::{Offered, lacking_frames};
use self::proposer::ValencyProposer;
pub(crate) use self::uses::Uses;
pub(crate) use self::value::Notation;
use self::value::is_frame;
use self::verb::Verb;
use super::{Material, Propagation, Route};
use crate::corpus::Function;
use crate::files::count;
use crate::language::syntax::Label;
use crate::lexicon::Proposition;

pub(crate) struct Valencies {
    pub(crate) propositions: Vec<Proposition>,
    /// A sentence that says which data the propositions rest on.
    pub(crate) basis: String,
}

/// `propagation` carries the valencies that the lexicon has. Without `material`, which has the
/// embeddings, nothing is proposed for a verb of which neither text nor link says anything.
pub(crate) fn valency(
    uses: &Uses<'_>,
    notation: Notation,
    propagation: &Propagation<'_>,
    material: Option<Material<'_>>,
) -> Valencies {
    let counts = &UseCounts::new(uses, notation, material.map_or(0, |material| material.seed));
    let verb = |id| Verb::new(id, uses, counts, notation, propagation);
    let verbs: Vec<Verb> = uses.verbs.clone().into_par_iter().map(verb).collect();
    let proposer = ValencyProposer::learn(uses, counts, &verbs, notation, material);

    let mut propositions = propagation.propositions();
    // What the texts can show is proposed below, with their evidence.
    propositions.retain(|carried| {
        let is_counted = match notation {
            Notation::Labels => Label::ALL.iter().any(|label| label.name() == carried.target),
            Notation::Frames => {
                is_frame(&carried.target) && carried.source == Route::FROM_A_NEIGHBOUR
            }
        };
        carried.upos != "VERB" || !is_counted
    });
    let is_asked = |verb: &Verb| {
        let is_known = verb.inherits() || verb.parsed.uses + verb.unparsed.uses > 0.0;
        uses.lexicon()[verb.id].holds() && (is_known || material.is_some())
    };
    let asked = verbs.par_iter().enumerate().filter(|(_, verb)| is_asked(verb));
    let counted: Vec<Proposition> = asked
        .flat_map_iter(|(place, verb)| {
            let proposer = &proposer;
            (0..counts.values.len()).filter_map(move |value| proposer.propose(place, verb, value))
        })
        .collect();
    // A frame that a variant lends may be spelled just as one of the shapes.
    let ids = rustc_hash::FxHashSet::from_iter(counted.iter().map(Proposition::id));
    propositions.retain(|carried| !ids.contains(&carried.id()));
    propositions.extend(counted);
    Valencies { propositions, basis: basis(uses, counts, &verbs) }
}

fn basis(uses: &Uses<'_>, counts: &UseCounts, verbs: &[Verb]) -> String {
    let has_objects =
        counts.attested.iter().any(|(found, _)| uses.clause(*found).has(Function::Object));
    let mut parts = Vec::new();
    let read = if counts.has_detector { "as the trees have taught" } else { "by fixed patterns" };
    for (tallies, noun, how) in [
        (&counts.parsed, "parsed use", String::new()),
        (&counts.unparsed, "unparsed use", format!(", read {read}")),
    ] {
        let uses = tallies.iter().map(|tally| tally.uses).sum::<f64>().round() as usize;
        if uses > 0 {
            let occurring = tallies.iter().filter(|tally| tally.uses > 0.0).count();
            parts.push(format!("{} of {}{how}", count(uses, noun), count(occurring, "verb")));
        }
    }
    if let listed @ 1.. = verbs.iter().filter(|verb| verb.listed.is_some()).count() {
        parts.push(format!("what the lexicon lists for {}", count(listed, "verb")));
    }
    if parts.is_empty() {
        parts.push("the usual shares of the labels alone".to_owned());
    }
    let advice = if counts.has_trees() && !has_objects {
        ". No parsed verb has an object: if the treebank has its own label for one, name that in a tagset map"
    } else if counts.has_trees() {
        ""
    } else {
        ". No text is parsed: a treebank in CoNLL-U or Penn brackets, given as a corpus, makes it surer"
    };
    format!("valency rests on {}{advice}", parts.join("; and on "))
}
