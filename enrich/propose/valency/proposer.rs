//! Which values are offered for a verb, and how surely.

use super::confidence::{ByLexicon, ByTexts, FEWEST_USES};
use super::counts::UseCounts;
use super::evidence::ValencyExplainer;
use super::shares::{Estimate, Shares};
use super::uses::Uses;
use super::value::{Notation, ValencyValue};
use super::verb::Verb;
use crate::language::syntax::{Observed, Shape, Shapes};
use crate::lexicon::{Kind, Proposition, Reason};
use crate::propose::{AGAINST_THE_LEXICON, Material};

/// A label is offered from this share on, or from a smaller one if so many parsed uses show it.
const WORTH_OFFERING: f64 = 0.15;
const WORTH_OFFERING_IF_ATTESTED: (f64, f64) = (0.03, 3.0);
/// Any value is offered to a verb without valency if it is this likely.
const LIKELY: f64 = 0.5;
/// The factor on the confidence of a shape that may be a misreading of one that the verb has.
const MISREAD: f64 = 0.3;

pub(super) struct ValencyProposer<'a> {
    explainer: ValencyExplainer<'a>,
    shares: Shares,
    by_lexicon: ByLexicon,
    by_texts: Option<ByTexts>,
}

impl<'a> ValencyProposer<'a> {
    pub(super) fn learn(
        uses: &'a Uses<'a>,
        counts: &'a UseCounts,
        verbs: &[Verb],
        notation: Notation,
        material: Option<Material<'_>>,
    ) -> Self {
        let shares = Shares::learn(verbs, counts, material);
        // A rare frame is as right as a common one, so frames can be calibrated on the lexicon
        // only.
        let by_texts =
            (notation == Notation::Labels).then(|| ByTexts::learn(verbs, counts, &shares));
        let by_lexicon = ByLexicon::learn(verbs, &counts.values);
        Self { explainer: ValencyExplainer { uses, counts }, shares, by_lexicon, by_texts }
    }

    /// The proposition of a value for a verb, if it is worth offering. `place` is the verb's index
    /// among the lexicon's verbs.
    pub(super) fn propose(&self, place: usize, verb: &Verb, value: usize) -> Option<Proposition> {
        let ValencyExplainer { uses, counts } = self.explainer;
        if verb.listed.as_ref().is_some_and(|allowed| allowed[value]) {
            return None;
        }
        let (lexeme, estimate) =
            (&uses.lexicon()[verb.id], self.shares.estimate(place, verb, &verb.parsed, value));
        let (mut confidence, is_calibrated) = self.confidence(verb, value, estimate);
        let is_offered = match &counts.values[value] {
            ValencyValue::Label(_) => offers_label(verb, value, estimate.share, confidence),
            ValencyValue::Shape(_) if verb.listed.is_none() => {
                self.offers_first_frame(verb, value, confidence)
            }
            ValencyValue::Shape(_) if !self.by_lexicon.is_significant(verb, value) => false,
            ValencyValue::Shape(shape) => {
                let allowed = Shapes::of(lexeme.stated_valency());
                if may_be_misread(shape, &allowed) {
                    confidence *= MISREAD;
                }
                !allowed.licenses(&Observed { shape: shape.clone(), ..Observed::default() })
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
        // The parsed uses are counted here, since some may be of forms that the lexicon does not
        // list yet.
        let occurrences = counts.parsed[place].uses as u64;
        Some(Proposition { occurrences, ..proposition.with_share(estimate.share) })
    }

    /// The confidence in a value, and whether that confidence is a calibrated probability.
    fn confidence(&self, verb: &Verb, value: usize, estimate: Estimate) -> (f64, bool) {
        let Self { explainer, by_lexicon, by_texts, .. } = self;
        let rests_on_offers = !verb.offers.is_empty() && verb.seen(value).1 < FEWEST_USES;
        let texts_know_better =
            explainer.counts.has_trees() || !(by_lexicon.is_calibrated || rests_on_offers);
        match by_texts {
            Some(by_texts) if texts_know_better => {
                (by_texts.confidence(estimate), by_texts.is_calibrated)
            }
            _ if verb.listed.is_some() => {
                (AGAINST_THE_LEXICON * by_lexicon.confidence(verb, value), false)
            }
            _ => (by_lexicon.confidence(verb, value), by_lexicon.is_calibrated),
        }
    }

    fn offers_first_frame(&self, verb: &Verb, value: usize, confidence: f64) -> bool {
        let (by_lexicon, (hits, uses)) = (&self.by_lexicon, verb.seen(value));
        // A frame inherited from a variant is proposed elsewhere, unchanged and with its functions.
        if verb.inherits() && hits < 0.5 {
            return false;
        }
        // Complements are optional, so no use is evidence against the frame without complements.
        let is_bare = self.explainer.counts.values[value] == ValencyValue::Shape(Shape::default());
        let is_contradicted =
            hits == 0.0 && uses >= FEWEST_USES && !is_bare && !by_lexicon.is_calibrated;
        let is_likely = confidence >= LIKELY && by_lexicon.is_in_question(verb, value);
        (is_likely && !is_contradicted) || by_lexicon.is_significant(verb, value)
    }
}

fn offers_label(verb: &Verb, value: usize, share: f64, confidence: f64) -> bool {
    let (least_share, fewest_uses) = WORTH_OFFERING_IF_ATTESTED;
    let is_attested = share >= least_share && verb.parsed.hits(value) >= fewest_uses;
    let is_expected = share >= WORTH_OFFERING || confidence >= LIKELY;
    // A prior alone is no reason to add to a valency that a dictionary has given.
    let has_grounds = verb.listed.is_none() || verb.seen(value).0 >= 1.0;
    is_attested || (is_expected && has_grounds) || verb.inherited(value).is_some()
}

/// Whether a shape may be a misreading of an allowed one. A complement is easily missed, and a noun
/// that is an attribute is easily taken for an object.
fn may_be_misread(shape: &Shape, allowed: &Shapes) -> bool {
    allowed.0.iter().filter(|listed| listed.is_pronominal == shape.is_pronominal).any(|listed| {
        shape.complements.iter().all(|name| {
            listed.complements.contains(name)
                || (name == Shape::OBJECT && listed.complements.contains(Shape::ATTRIBUTE))
        })
    })
}
