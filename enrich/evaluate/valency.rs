//! The frames of a lexicon against those of another, and against those that a treebank shows.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::corpus::Sentence;
use crate::language::syntax::{Observed, Shape, Shapes, TRANSITIVE, observe};
use crate::lexicon::{Field, Lexicon};
use crate::text::fold;

/// The valency of each verb that has any, whatever its homograph.
pub(crate) struct VerbValencies<'a>(BTreeMap<&'a str, Vec<&'a str>>);

/// A figure of the lexicon, and the same with every verb made transitive.
type WithBaseline = [usize; 2];

/// Counts of shapes, over the verbs that two lexicons share.
#[derive(Debug, Default, Serialize)]
pub(crate) struct ShapeCounts {
    pub(crate) verbs: usize,
    /// The shapes that the lexicon lists. Released files have them under the key `own`.
    #[serde(rename = "own")]
    pub(crate) listed: WithBaseline,
    /// The shapes of the lexicon that the reference allows.
    pub(crate) confirmed: WithBaseline,
    /// The shapes that the reference lists.
    pub(crate) theirs: usize,
    /// The shapes of the reference that the lexicon allows.
    pub(crate) found: WithBaseline,
    /// Verbs that both call transitive, or both not.
    pub(crate) same_transitivity: WithBaseline,
    pub(crate) missing: Vec<Disagreement>,
    pub(crate) extra: Vec<Disagreement>,
}

/// Counts of verbs in the active.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Licensing {
    pub(crate) occurrences: usize,
    /// The occurrences whose verb has frames in the lexicon.
    pub(crate) known: usize,
    pub(crate) licensed: WithBaseline,
    pub(crate) missing: Vec<Disagreement>,
}

/// A shape on which two sides disagree, how often, and with which verbs most.
#[derive(Debug, Serialize)]
pub(crate) struct Disagreement {
    pub(crate) shape: String,
    pub(crate) count: usize,
    pub(crate) verbs: Vec<String>,
}

#[derive(Default)]
struct Disagreements<'a>(BTreeMap<Shape, BTreeMap<&'a str, usize>>);

impl<'a> Disagreements<'a> {
    fn add(&mut self, shape: &Shape, verb: &'a str) {
        *self.0.entry(shape.clone()).or_default().entry(verb).or_default() += 1;
    }

    fn commonest(self, shown: usize) -> Vec<Disagreement> {
        const VERBS: usize = 6;
        let example = |(shape, verbs): (Shape, BTreeMap<&str, usize>)| {
            let mut verbs = Vec::from_iter(verbs);
            verbs.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            let count = verbs.iter().map(|(_, count)| count).sum();
            Disagreement {
                shape: shape.to_string(),
                count,
                verbs: verbs.iter().take(VERBS).map(|(verb, _)| (*verb).into()).collect(),
            }
        };
        let mut examples = Vec::from_iter(self.0.into_iter().map(example));
        examples.sort_by_key(|example| std::cmp::Reverse(example.count));
        examples.truncate(shown);
        examples
    }
}

fn is_transitive(shapes: &Shapes) -> bool {
    shapes.0.iter().any(|shape| !shape.is_pronominal && shape.complements.contains(Shape::OBJECT))
}

impl<'a> VerbValencies<'a> {
    pub(crate) fn of(lexicon: &'a Lexicon) -> Self {
        let mut verbs: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for verb in lexicon.lexemes().iter().filter(|lexeme| lexeme.upos == "VERB") {
            verb.values(Field::Valency)
                .for_each(|value| verbs.entry(verb.word()).or_default().push(value));
        }
        Self(verbs)
    }

    pub(crate) fn agreement(&self, reference: &Self, shown: usize) -> ShapeCounts {
        let (mut agreement, mut missing, mut extra) =
            (ShapeCounts::default(), Disagreements::default(), Disagreements::default());
        for (verb, values, theirs) in
            self.0.iter().filter_map(|(verb, values)| Some((verb, values, reference.0.get(verb)?)))
        {
            let both = |values: &[&str]| {
                (Shapes::plain(values.iter().copied()), Shapes::of(values.iter().copied()))
            };
            let (theirs, they_allow) = both(theirs);
            agreement.verbs += 1;
            agreement.theirs += theirs.0.len();
            for (side, (ours, we_allow)) in
                [both(values), both(&[TRANSITIVE])].into_iter().enumerate()
            {
                agreement.listed[side] += ours.0.len();
                agreement.confirmed[side] += ours.0.intersection(&they_allow.0).count();
                agreement.found[side] += theirs.0.intersection(&we_allow.0).count();
                agreement.same_transitivity[side] +=
                    usize::from(is_transitive(&ours) == is_transitive(&theirs));
                if side == 0 {
                    theirs.0.difference(&we_allow.0).for_each(|shape| missing.add(shape, verb));
                    ours.0.difference(&they_allow.0).for_each(|shape| extra.add(shape, verb));
                }
            }
        }
        ShapeCounts {
            missing: missing.commonest(shown),
            extra: extra.commonest(shown),
            ..agreement
        }
    }

    pub(crate) fn licensing(&self, sentences: &[&Sentence], shown: usize) -> Licensing {
        let (mut licensing, mut missing) = (Licensing::default(), Disagreements::default());
        let (baseline, mut shapes) = (Shapes::of([TRANSITIVE]), FxHashMap::default());
        for (verb, observed) in sentences.iter().flat_map(|sentence| occurrences(sentence)) {
            licensing.occurrences += 1;
            licensing.licensed[1] += usize::from(baseline.licenses(&observed));
            let Some(values) = self.0.get(verb) else { continue };
            licensing.known += 1;
            match shapes
                .entry(verb)
                .or_insert_with(|| Shapes::of(values.iter().copied()))
                .licenses(&observed)
            {
                true => licensing.licensed[0] += 1,
                false => missing.add(&observed.shape, verb),
            }
        }
        Licensing { missing: missing.commonest(shown), ..licensing }
    }
}

fn occurrences(sentence: &Sentence) -> impl Iterator<Item = (&str, Observed)> {
    let names = Vec::from_iter(sentence.words.iter().map(|word| fold(word.name())));
    sentence.clauses.iter().filter_map(move |clause| {
        let verb = sentence.words[clause.verb as usize].name();
        Some((verb, observe(clause, |place| &names[place as usize])?))
    })
}
