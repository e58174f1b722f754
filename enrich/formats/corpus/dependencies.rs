//! The clauses of a sentence of Universal Dependencies.

use std::ops::Range;

use super::conllu_line::ConlluWord;
use crate::corpus::{Clause, Complement, Function};
use crate::formats::functions::{FunctionMap, LabelRole};

/// A word counts towards the span of so many governors at most, so that a cycle of heads ends.
const DEEPEST: usize = 64;

struct DependencyTree<'a> {
    words: &'a [ConlluWord<'a>],
    /// For each word, the places of those that it governs.
    dependents: Vec<Vec<usize>>,
    spans: Vec<Range<u32>>,
}

/// The clauses of a sentence: one for each verb, and none if the sentence is not parsed. Places
/// count from its first word.
pub(super) fn clauses(words: &[ConlluWord<'_>], functions: &FunctionMap) -> Vec<Clause> {
    if words.iter().all(|word| word.head.is_none()) {
        return Vec::new();
    }
    let tree = DependencyTree::new(words);
    let verbs = (0..words.len()).filter(|&place| words[place].upos == "VERB");
    verbs.map(|verb| tree.clause(verb, functions)).collect()
}

fn has_feature(word: &ConlluWord<'_>, feature: &str) -> bool {
    word.features.split('|').any(|given| given == feature)
}

fn relation_type<'a>(word: &ConlluWord<'a>) -> &'a str {
    word.relation.split(':').next().unwrap_or_default()
}

impl<'a> DependencyTree<'a> {
    fn new(words: &'a [ConlluWord<'a>]) -> Self {
        let governor = |&place: &usize| {
            let id = words[place].head?;
            Some(id as usize - 1).filter(|&head| words.get(head).is_some_and(|word| word.id == id))
        };
        let mut dependents = vec![Vec::new(); words.len()];
        let mut spans = Vec::from_iter((0..words.len() as u32).map(|place| place..place + 1));
        for place in (0..words.len()).filter(|&place| words[place].upos != "PUNCT") {
            if let Some(head) = governor(&place) {
                dependents[head].push(place);
            }
            for above in std::iter::successors(governor(&place), governor).take(DEEPEST) {
                let span = &mut spans[above];
                *span = span.start.min(place as u32)..span.end.max(place as u32 + 1);
            }
        }
        Self { words, dependents, spans }
    }

    fn clause(&self, verb: usize, functions: &FunctionMap) -> Clause {
        let word = &self.words[verb];
        let (mut has_auxiliary, mut has_other_voice) = (false, has_feature(word, "Voice=Pass"));
        let mut complements = Vec::new();
        for &place in &self.dependents[verb] {
            let dependent = &self.words[place];
            let of_type = || functions.role(relation_type(dependent), "");
            match functions.role(dependent.relation, "").or_else(of_type) {
                Some(LabelRole::Complement(function)) => {
                    complements.push(self.complement(place, function))
                }
                Some(LabelRole::Auxiliary) => has_auxiliary = true,
                Some(LabelRole::OtherVoice) => has_other_voice = true,
                _ => {}
            }
        }
        let is_adjectival =
            has_feature(word, "VerbForm=Part") && has_feature(word, "Tense=Past") && !has_auxiliary;
        // Some treebanks have no features, or name the form only where it is not finite.
        let seems_finite = !word.features.contains("VerbForm=") && !has_auxiliary;
        Clause {
            verb: verb as u32,
            is_finite: has_feature(word, "VerbForm=Fin") || seems_finite,
            is_active: !has_other_voice && !is_adjectival,
            complements,
        }
    }

    fn complement(&self, head: usize, function: Function) -> Complement {
        let word = &self.words[head];
        let dependents = || self.dependents[head].iter().map(|&place| (place, &self.words[place]));
        let is_marker = |word| matches!(relation_type(word), "case" | "mark") && word.upos == "ADP";
        let preposition = dependents().find(|(_, word)| is_marker(word));
        let is_verbal = matches!(word.upos, "VERB" | "AUX")
            || dependents().any(|(_, word)| relation_type(word) == "cop");
        let function = match function {
            Function::Object | Function::Dative | Function::Expletive
                if has_feature(word, "Reflex=Yes") =>
            {
                Function::Reflexive
            }
            Function::Infinitive if !is_verbal => Function::Attribute,
            other => other,
        };
        Complement {
            function,
            span: self.spans[head].clone(),
            head: Some(head as u32),
            preposition: preposition.map(|(place, _)| place as u32),
        }
    }
}
