//! The clauses of a tree: each verb, with the phrases that stand beside it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::brackets::BracketTree;
use crate::corpus::{Clause, Complement, Function};
use crate::formats::functions::{FunctionMap, LabelRole};

/// The position of a token in the text, and its part of speech.
pub(super) type TaggedToken = (u32, Option<&'static str>);

/// A label without its index and its ignored suffixes, and that index: `NP-ACC-1-SPE` is `NP-ACC`.
pub(super) fn split_label<'a>(
    label: &'a str,
    functions: &FunctionMap,
) -> (String, Option<&'a str>) {
    // A verb may have a particle before its tag and a case after it, as in `RP+VBN^N`.
    let core = label.rsplit('+').next().and_then(|last| last.split('^').next()).unwrap_or(label);
    let label = if functions.role(core, "").is_some_and(LabelRole::is_verb) { core } else { label };
    let (mut kept, mut index) = (Vec::new(), None);
    for part in label.split('-') {
        // What follows `=` ties a gapped clause to a full one, and moves nothing.
        let part = part.split('=').next().unwrap_or_default();
        if !kept.is_empty() && !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()) {
            index = Some(part);
        } else if kept.is_empty() || functions.role(part, "") != Some(LabelRole::IgnoredSuffix) {
            kept.push(part);
        }
    }
    (kept.join("-"), index)
}

pub(super) struct ClauseFinder<'a> {
    tree: &'a BracketTree<'a>,
    /// The token of each node that is a word of the text.
    tokens: &'a [Option<TaggedToken>],
    roles: &'a [Option<LabelRole>],
    /// From a trace, such as `*T*-1`, to the phrase that has moved from there.
    antecedents: FxHashMap<usize, usize>,
}

impl<'a> ClauseFinder<'a> {
    /// `indexed` gives the node that bears each index, such as the `1` of `NP-1`.
    pub(super) fn new(
        tree: &'a BracketTree<'a>,
        tokens: &'a [Option<TaggedToken>],
        roles: &'a [Option<LabelRole>],
        indexed: &FxHashMap<&str, usize>,
    ) -> Self {
        let mut antecedents = FxHashMap::default();
        for node in tree.0.iter().filter(|node| node.is_word) {
            if let Some((_, index)) =
                node.label.strip_prefix('*').and_then(|rest| rest.rsplit_once('-'))
                && let (Some(trace), Some(&moved)) = (node.parent, indexed.get(index))
            {
                antecedents.insert(trace, moved);
            }
        }
        Self { tree, tokens, roles, antecedents }
    }

    pub(super) fn clauses(&self) -> Vec<Clause> {
        let is_verb = |node: usize| self.roles[node].is_some_and(LabelRole::is_verb);
        let moved = rustc_hash::FxHashSet::from_iter(self.antecedents.values());
        let mut clauses = Vec::new();
        // Coordinated verbs stand in a bracket that has a verb's label, and is no clause.
        for phrase in (0..self.tree.0.len()).filter(|&node| !is_verb(node)) {
            let children = self.tree.children(phrase);
            let mut verbs =
                children.clone().filter(|node| is_verb(*node) && !moved.contains(node)).peekable();
            if verbs.peek().is_none() {
                continue;
            }
            let is_impersonal = children
                .clone()
                .any(|node| self.function(node, false) == Some(Function::Expletive));
            let complement =
                |node| Some(self.complement(node, self.function(node, is_impersonal)?));
            let complements = Vec::from_iter(children.clone().filter_map(complement));
            let is_perfect = children
                .clone()
                .any(|node| self.roles[node] == Some(LabelRole::Auxiliary))
                || complements.iter().any(|complement| complement.function == Function::Reflexive);
            for verb in verbs {
                let words = self.words(self.in_place_of(verb));
                for (place, _) in words.filter(|(_, upos)| matches!(upos, None | Some("VERB"))) {
                    clauses.push(Clause {
                        verb: place,
                        is_finite: self.roles[verb] == Some(LabelRole::FiniteVerb),
                        is_active: self.roles[verb] != Some(LabelRole::Participle) || is_perfect,
                        complements: complements.clone(),
                    });
                }
            }
        }
        clauses.sort_by_key(|clause| clause.verb);
        clauses.dedup_by_key(|clause| clause.verb);
        clauses
    }

    /// The phrase that a trace stands for. Any other node stands for itself.
    fn in_place_of(&self, node: usize) -> usize {
        // The Penn Treebank puts a trace in a bracket of its own, `(NP (-NONE- *T*-1))`.
        let only_child = Some(node + 1).filter(|_| self.tree.descendants(node).len() == 2);
        let trace = self.antecedents.get(&node).or_else(|| self.antecedents.get(&only_child?));
        trace.copied().unwrap_or(node)
    }

    fn words(&self, node: usize) -> impl Iterator<Item = TaggedToken> + Clone {
        self.tokens[self.tree.descendants(node)].iter().flatten().copied()
    }

    fn span(&self, node: usize) -> Range<u32> {
        let words = self.words(node).filter(|(_, upos)| *upos != Some("PUNCT"));
        let mut places = words.map(|(place, _)| place);
        places.next().map_or(0..0, |first| first..places.last().unwrap_or(first) + 1)
    }

    fn function(&self, node: usize, is_impersonal: bool) -> Option<Function> {
        let holds = |function| {
            let mut children = self.tree.children(self.in_place_of(node));
            children.any(|child| self.roles[child] == Some(LabelRole::Complement(function)))
        };
        match self.roles[node]? {
            LabelRole::Complement(Function::Oblique) if holds(Function::Infinitive) => {
                Some(Function::Infinitive)
            }
            LabelRole::Complement(function) => Some(function),
            LabelRole::Subject if holds(Function::Expletive) => Some(Function::Expletive),
            LabelRole::Associate if is_impersonal => Some(Function::Object),
            _ => None,
        }
    }

    fn complement(&self, node: usize, function: Function) -> Complement {
        let phrase = self.in_place_of(node);
        let first = self.words(phrase).next();
        let preposition = first.filter(|(_, upos)| *upos == Some("ADP"));
        let head =
            self.words(phrase).find(|(_, upos)| matches!(upos, Some("NOUN" | "PROPN" | "PRON")));
        Complement {
            function,
            span: self.span(phrase),
            head: head.map(|(place, _)| place),
            preposition: preposition.map(|(place, _)| place),
        }
    }
}
