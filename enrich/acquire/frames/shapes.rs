//! Frames for a lexicon that has frames: the shapes that a verb has more often than noise explains.
//!
//! The noise of a shape is how often it shows with the verbs whose frames do not allow it (Brent).

use std::collections::BTreeMap;

use super::Usage;
use crate::acquire::statistics::{SIGNIFICANT, log_odds, surprise};
use crate::learn::Logistic;
use crate::lexicon::{Field, Kind, LexemeId, Lexicon, Proposition, Reason};
use crate::syntax::{Observed, Shape, Shapes};

const METHOD: &str = "verb-usage";
/// A shape that the whole corpus has fewer times is an accident.
const FEWEST: u32 = 3;
/// A verb without frames is offered a shape that is this likely, significant or not.
const LIKELY: f64 = 0.5;
/// What is left of a confidence where the verb has frames, and they say otherwise.
const AGAINST_THE_LEXICON: f64 = 0.5;
/// What is left of that where the shape may be a misreading of one that the verb has.
const MISREAD: f64 = 0.3;
/// On: a constant, the excess over noise, the count, the share, and how many verbs allow the shape.
const PRIOR: Logistic<5> = Logistic { weights: [-1.0, 0.8, 0.3, 0.3, 0.5] };

/// What the verbs that have frames say of one shape.
#[derive(Default)]
struct Background {
    /// Its occurrences with the verbs that do not allow it, and all theirs.
    noise: [f64; 2],
    /// The verbs that allow it, and all.
    verbs: [f64; 2],
}

/// A complement is easily missed, and a noun that is an attribute is taken for an object.
fn may_be_misread(shape: &Shape, allowed: &Shapes) -> bool {
    allowed.0.iter().filter(|own| own.is_pronominal == shape.is_pronominal).any(|own| {
        shape.complements.iter().all(|name| {
            own.complements.contains(name)
                || (name == Shape::OBJECT && own.complements.contains(Shape::ATTRIBUTE))
        })
    })
}

pub(super) fn propose(lexicon: &Lexicon, usage: &Usage) -> Vec<Proposition> {
    let own_shapes = |&verb: &LexemeId| {
        let facts = lexicon[verb].held(Field::Valency).filter(|fact| !fact.is_default());
        Some((verb, Shapes::of(facts.map(|fact| &*fact.value))))
            .filter(|(_, shapes)| !shapes.0.is_empty())
    };
    let framed: BTreeMap<LexemeId, Shapes> = usage.verbs.keys().filter_map(own_shapes).collect();
    // The reflexive of a transitive verb is no frame of its own, so it counts as noise.
    let allows = |verb: &LexemeId, shape: &Shape| Some(framed.get(verb)?.0.contains(shape));
    let mut totals: BTreeMap<&Shape, u32> = BTreeMap::new();
    for (shape, count) in usage.verbs.values().flat_map(|own| &own.shapes) {
        *totals.entry(shape).or_default() += count;
    }
    let cases = || {
        usage.verbs.iter().flat_map(|(verb, own)| {
            own.shapes
                .iter()
                .filter(|(shape, _)| totals[shape] >= FEWEST)
                .map(move |(shape, &count)| (verb, shape, f64::from(count), f64::from(own.total)))
        })
    };
    let mut backgrounds: BTreeMap<&Shape, Background> =
        cases().map(|(_, shape, ..)| (shape, Background::default())).collect();
    for (shape, Background { noise, verbs }) in &mut backgrounds {
        for (verb, profile) in &usage.verbs {
            let is_allowed = allows(verb, shape);
            if is_allowed == Some(false) || framed.is_empty() {
                *noise = [
                    noise[0] + f64::from(profile.shapes.get(*shape).copied().unwrap_or(0)),
                    noise[1] + f64::from(profile.total),
                ];
            }
            *verbs = [
                verbs[0] + f64::from(is_allowed == Some(true)),
                verbs[1] + f64::from(is_allowed.is_some()),
            ];
        }
    }
    let noise =
        |shape: &Shape| (backgrounds[shape].noise[0] + 0.5) / (backgrounds[shape].noise[1] + 10.0);
    let features = |shape: &Shape, count: f64, total: f64| {
        let [allowing, all] = backgrounds[shape].verbs;
        [
            1.0,
            ((count + 0.5) / (total * noise(shape) + 0.5)).ln(),
            count.ln(),
            (count / total).ln(),
            log_odds(allowing, all),
        ]
    };
    let examples = cases().filter_map(|(verb, shape, count, total)| {
        Some((features(shape, count, total), allows(verb, shape)?))
    });
    let model = PRIOR.refined(&Vec::from_iter(examples));
    let proposition = |(verb, shape, count, total): (&LexemeId, &Shape, f64, f64)| {
        let (chance, test) = (
            model.probability(&features(shape, count, total)),
            surprise(count, total, noise(shape)),
        );
        let (listed, expected) = (framed.get(verb), total * noise(shape));
        let (is_new, confidence) = match listed {
            Some(own) => {
                let observed = Observed { shape: shape.clone(), ..Observed::default() };
                let unexplained = 1.0 - expected / count;
                let trust = if may_be_misread(shape, own) { MISREAD } else { 1.0 };
                (
                    !own.licenses(&observed) && count > 1.0 && test >= SIGNIFICANT,
                    chance * unexplained * AGAINST_THE_LEXICON * trust,
                )
            }
            None => (chance >= LIKELY || test >= SIGNIFICANT, chance),
        };
        let evidence = vec![
            format!("{shape}: {count} of {total} occurrences, where noise gives {expected:.1}"),
            format!("G² {test:.0}"),
        ];
        is_new.then(|| {
            Proposition::new(
                Kind::Valency,
                &lexicon[*verb],
                &shape.frame().to_string(),
                confidence,
                METHOD,
                Reason::notes(evidence, listed.is_none() && !framed.is_empty()),
            )
        })
    };
    cases().filter_map(proposition).collect()
}
