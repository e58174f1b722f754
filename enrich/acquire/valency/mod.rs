//! Valency, from how verbs are used.
//!
//! 1. [`uses`] finds each verb of the corpus with its lexeme and its clause.
//! 2. [`counts`] counts the labels or the shapes that these show. In text without trees they are
//!    read by a [`detector`] that the trees have taught, or else by fixed [`patterns`].
//! 3. A [`verb`] pools its counts with its variants'.
//! 4. [`shares`] estimates the share of each value, and [`confidence`] the chance that it is right.

mod confidence;
mod counts;
mod detector;
mod evidence;
mod patterns;
mod shares;
mod uses;
mod value;
mod verb;

use rayon::prelude::*;

use self::confidence::{ByLexicon, ByTexts};
pub(crate) use self::confidence::{FEWEST_USES, REGULAR_SHARE};
use self::counts::Counts;
use self::evidence::Explainer;
use self::shares::Shares;
pub(crate) use self::uses::Uses;
pub(crate) use self::value::Notation;
use self::value::{Value, is_frame};
use self::verb::Verb;
use crate::corpus::Function;
use crate::lexicon::{Kind, Proposition, Reason};
use crate::propose::{AGAINST_THE_LEXICON, Material, Propagation, Route};
use crate::syntax::{Label, Observed, Shape, Shapes};
use crate::text::count;

/// A label is offered from this share on, or from a smaller one if so many parsed uses show it.
const WORTH_OFFERING: f64 = 0.15;
const WORTH_OFFERING_IF_ATTESTED: (f64, f64) = (0.03, 3.0);
/// Any value is offered to a verb without valency if it is this likely.
const LIKELY: f64 = 0.5;
/// What is left of a confidence where a shape may be a misreading of one that the verb has.
const MISREAD: f64 = 0.3;

pub(crate) struct Valencies {
    pub(crate) propositions: Vec<Proposition>,
    /// What they rest on, in words.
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
    let counts = &Counts::new(uses, notation, material.map_or(0, |material| material.seed));
    let verb = |id| Verb::new(id, uses, counts, notation, propagation);
    let verbs: Vec<Verb> = uses.verbs.clone().into_par_iter().map(verb).collect();
    let shares = Shares::learn(&verbs, counts, material);
    let by_lexicon = ByLexicon::learn(&verbs, counts.values.len());
    // A rare frame is as right as a common one, so only the lexicon can say which are.
    let by_texts = (notation == Notation::Labels).then(|| ByTexts::learn(&verbs, counts, &shares));
    let judge = Judge { explainer: Explainer { uses, counts }, shares, by_lexicon, by_texts };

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
            let judge = &judge;
            (0..counts.values.len()).filter_map(move |value| judge.propose(place, verb, value))
        })
        .collect();
    // A frame that a variant lends may be spelled just as one of the shapes.
    let ids = rustc_hash::FxHashSet::from_iter(counted.iter().map(Proposition::id));
    propositions.retain(|carried| !ids.contains(&carried.id()));
    propositions.extend(counted);
    Valencies { propositions, basis: basis(uses, counts, &verbs) }
}

struct Judge<'a> {
    explainer: Explainer<'a>,
    shares: Shares,
    by_lexicon: ByLexicon,
    by_texts: Option<ByTexts>,
}

impl Judge<'_> {
    fn propose(&self, place: usize, verb: &Verb, value: usize) -> Option<Proposition> {
        let Explainer { uses, counts } = self.explainer;
        let (lexeme, has_valency) = (&uses.lexicon()[verb.id], verb.listed.is_some());
        if verb.listed.as_ref().is_some_and(|allowed| allowed[value]) {
            return None;
        }
        let estimate = self.shares.estimate(place, verb, &verb.parsed, value);
        let rests_on_offers = !verb.offers.is_empty() && verb.seen(value).1 < FEWEST_USES;
        let is_for_the_lexicon =
            !counts.has_trees() && (self.by_lexicon.is_calibrated || rests_on_offers);
        let (mut confidence, is_calibrated) =
            match self.by_texts.as_ref().filter(|_| !is_for_the_lexicon) {
                Some(by_texts) => (by_texts.confidence(estimate), by_texts.is_calibrated),
                None if has_valency => {
                    (AGAINST_THE_LEXICON * self.by_lexicon.confidence(verb, value), false)
                }
                None => (self.by_lexicon.confidence(verb, value), self.by_lexicon.is_calibrated),
            };
        let is_offered = match &counts.values[value] {
            Value::Label(_) => {
                let (least_share, fewest_uses) = WORTH_OFFERING_IF_ATTESTED;
                let is_attested =
                    estimate.share >= least_share && verb.parsed.hits(value) >= fewest_uses;
                let is_expected = estimate.share >= WORTH_OFFERING || confidence >= LIKELY;
                // A dictionary's word is not doubted for a prior's sake.
                let has_grounds = !has_valency || verb.seen(value).0 >= 1.0;
                is_attested || (is_expected && has_grounds) || verb.inherited(value).is_some()
            }
            Value::Shape(shape) if has_valency => {
                self.by_lexicon.is_significant(verb, value) && {
                    let allowed = Shapes::of(lexeme.stated_valency());
                    confidence *= if may_be_misread(shape, &allowed) { MISREAD } else { 1.0 };
                    !allowed.licenses(&Observed { shape: shape.clone(), ..Observed::default() })
                }
            }
            // What a variant lends is proposed as it stands, with its functions.
            Value::Shape(_) if verb.inherits() && verb.seen(value).0 < 0.5 => false,
            Value::Shape(_) => {
                let (hits, seen) = verb.seen(value);
                let is_contradicted = hits == 0.0 && seen >= FEWEST_USES;
                let is_likely = confidence >= LIKELY
                    && self.by_lexicon.is_in_question(verb, value)
                    && (is_calibrated || !is_contradicted);
                is_likely || self.by_lexicon.is_significant(verb, value)
            }
        };
        if !is_offered {
            return None;
        }
        let (source, mut reasons) = self.explainer.explain(verb, value, estimate.share);
        if !is_calibrated {
            reasons.push(Reason::Uncalibrated);
        }
        let target = counts.values[value].to_string();
        let proposition =
            Proposition::new(Kind::Valency, lexeme, &target, confidence, &source, reasons);
        // Some may be of forms that the lexicon does not list yet.
        let occurrences = counts.parsed[place].uses as u64;
        Some(Proposition { occurrences, ..proposition.with_share(estimate.share) })
    }
}

/// A complement is easily missed, and a noun that is an attribute is taken for an object.
fn may_be_misread(shape: &Shape, allowed: &Shapes) -> bool {
    allowed.0.iter().filter(|listed| listed.is_pronominal == shape.is_pronominal).any(|listed| {
        shape.complements.iter().all(|name| {
            listed.complements.contains(name)
                || (name == Shape::OBJECT && listed.complements.contains(Shape::ATTRIBUTE))
        })
    })
}

fn basis(uses: &Uses<'_>, counts: &Counts, verbs: &[Verb]) -> String {
    let has_objects =
        counts.attested.iter().any(|(found, _)| uses.clause(*found).has(Function::Object));
    let mut parts = Vec::new();
    let read = if counts.has_detector { "as the trees have taught" } else { "by fixed patterns" };
    for (tallies, noun, how) in [
        (&counts.parsed, "parsed use", String::new()),
        (&counts.unparsed, "tagged use", format!(", read {read}")),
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
        ". No parsed verb has an object: if the treebank has its own label for one, map that with --tagset FILE"
    } else if counts.has_trees() {
        ""
    } else {
        ". No text is parsed: a treebank in CoNLL-U or Penn brackets, given as a corpus, makes it surer"
    };
    format!("valency rests on {}{advice}", parts.join("; and on "))
}
