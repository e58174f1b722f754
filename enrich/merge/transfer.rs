//! Valency from the lexicon of a related language (Guibon and Sagot, algorithm 1).

use std::collections::BTreeSet;

use rayon::prelude::*;
use regex::Regex;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::language::syntax::{TRANSITIVE, frame_for_label, frame_of, label_of};
use crate::lexicon::{Document, Fact, Field, Lexeme, Lexicon, Provenance};

const VERB: &str = "VERB";
/// How many rules of descent may apply to one word, and how many spellings are tried.
const MOST_CHANGES: usize = 3;
const MOST_SPELLINGS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TransferStep {
    /// The verb in the column `pseudo_gloss`, or else a gloss whose frames agree with the marks
    PseudoGloss,
    /// The dictionary's own label, as a frame
    Mark,
    /// The first verb in the column `gloss`
    Gloss,
    /// The verb in the column `descendant`, or else one that the rules of descent give
    Descendant,
    /// The verb that is spelled the same
    SameForm,
    /// Transitive
    Default,
}

impl TransferStep {
    pub(crate) const ALL: [Self; 6] = [
        Self::PseudoGloss,
        Self::Mark,
        Self::Gloss,
        Self::Descendant,
        Self::SameForm,
        Self::Default,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["pseudo-gloss", "mark", "gloss", "descendant", "same-form", Fact::DEFAULT][self as usize]
    }
}

/// The verbs of the related language.
pub(crate) struct Related {
    frames: FxHashMap<String, Vec<String>>,
    /// What the redistributions of those frames mean.
    constructions: Option<Document>,
}

impl From<Lexicon> for Related {
    fn from(lexicon: Lexicon) -> Self {
        let mut frames: FxHashMap<String, Vec<String>> = FxHashMap::default();
        for verb in lexicon.lexemes().iter().filter(|lexeme| lexeme.upos == VERB) {
            for fact in verb.held(Field::Valency).filter(|fact| !fact.is_default()) {
                frames.entry(verb.word().to_owned()).or_default().push(fact.value.clone());
            }
        }
        Self {
            frames,
            constructions: lexicon
                .documents
                .into_iter()
                .find(|document| document.name == "constructions"),
        }
    }
}

pub(crate) struct Transfer {
    pub(crate) related: Related,
    pub(crate) order: Vec<TransferStep>,
    /// A pattern in an older spelling, and what it becomes.
    pub(crate) descent: Vec<(Regex, String)>,
}

/// What a step gave, and how it does by itself on the verbs that a dictionary has labelled.
#[derive(Debug, Serialize)]
pub(crate) struct StepAccount {
    pub(crate) step: TransferStep,
    pub(crate) verbs: usize,
    /// The number of labelled verbs to which the step applies.
    pub(crate) checked: usize,
    /// The number of checked verbs whose labels are exactly those of the step's frames.
    pub(crate) exact: usize,
    /// The number of checked verbs that share at least one label with the step's frames.
    pub(crate) overlapping: usize,
    /// The number of checked verbs whose only label is `transitive`, as a baseline.
    pub(crate) transitive: usize,
}

/// The frames that a step offers, and the word that it took them from.
#[derive(Clone)]
struct Offer<'a> {
    via: String,
    frames: Vec<&'a str>,
}

impl Offer<'_> {
    fn labels(&self) -> BTreeSet<&str> {
        self.frames.iter().map(|frame| label_of(frame)).collect()
    }
}

fn marks(verb: &Lexeme) -> BTreeSet<&str> {
    let stated = verb.held(Field::Valency).filter(|fact| !fact.is_default());
    stated.map(|fact| &*fact.value).filter(|value| frame_for_label(value).is_some()).collect()
}

impl Transfer {
    /// Gives frames to each verb that has none.
    pub(super) fn apply(&self, lexicon: &mut Lexicon) -> Vec<StepAccount> {
        let columns =
            ["pseudo_gloss", "gloss", "descendant"].map(|heading| lexicon.column(heading));
        let offers = |lexeme: &Lexeme| -> Vec<Option<Offer<'_>>> {
            let has_frame = lexeme
                .held(Field::Valency)
                .any(|fact| !fact.is_default() && frame_of(&fact.value).is_some());
            let cells = columns
                .map(|column| column.and_then(|column| lexeme.cell(column)).unwrap_or_default());
            self.order
                .iter()
                .map(|&step| {
                    (lexeme.upos == VERB && !has_frame).then(|| self.offer(step, lexeme, cells))?
                })
                .collect()
        };
        let offers: Vec<_> = lexicon.lexemes().par_iter().map(offers).collect();
        let new = |&step| StepAccount {
            step,
            verbs: 0,
            checked: 0,
            exact: 0,
            overlapping: 0,
            transitive: 0,
        };
        let mut accounts: Vec<StepAccount> = self.order.iter().map(new).collect();
        for (verb, offers) in lexicon.lexemes_mut().iter_mut().zip(offers) {
            let marks = marks(verb);
            for (account, offer) in accounts.iter_mut().zip(&offers).filter(|_| !marks.is_empty()) {
                let Some(labels) = offer.as_ref().map(Offer::labels) else { continue };
                account.checked += 1;
                account.exact += usize::from(labels == marks);
                account.overlapping += usize::from(!labels.is_disjoint(&marks));
                account.transitive += usize::from(marks == [TRANSITIVE].into());
            }
            if let Some((account, Offer { via, frames })) =
                accounts.iter_mut().zip(offers).find_map(|(account, offer)| Some((account, offer?)))
            {
                account.verbs += 1;
                let source =
                    [account.step.name(), if via.is_empty() { "" } else { ": " }, &via].concat();
                verb.facts.retain(|fact| !fact.is_default());
                for frame in frames {
                    verb.add(Field::Valency, frame, Provenance::automatic(&source));
                }
            }
        }
        if lexicon.documents.iter().all(|document| document.name != "constructions") {
            lexicon.documents.extend(self.related.constructions.clone());
        }
        accounts
    }

    fn offer(
        &self,
        step: TransferStep,
        verb: &Lexeme,
        [pseudo_gloss, gloss, descendant]: [&str; 3],
    ) -> Option<Offer<'_>> {
        let of_labels = |labels: BTreeSet<&str>| {
            let frames: Vec<&str> = labels.into_iter().filter_map(frame_for_label).collect();
            (!frames.is_empty()).then_some(Offer { via: String::new(), frames })
        };
        match step {
            TransferStep::PseudoGloss => self
                .named_in(pseudo_gloss)
                .next()
                .or_else(|| self.named_in(gloss).find(|offer| offer.labels() == marks(verb))),
            TransferStep::Gloss => self.named_in(gloss).next(),
            TransferStep::Descendant => {
                self.named_in(descendant).next().or_else(|| self.descendant(verb.word()))
            }
            TransferStep::SameForm => self.verb(verb.word()),
            TransferStep::Mark => of_labels(marks(verb)),
            TransferStep::Default => of_labels([TRANSITIVE].into()),
        }
    }

    /// The offers of those items of a gloss that consist of just a verb.
    fn named_in<'a>(&'a self, gloss: &str) -> impl Iterator<Item = Offer<'a>> {
        gloss.split(['|', ',', ';']).filter_map(|item| self.verb(item.trim()))
    }

    /// The offer of a verb of the related language. A clitic before the verb, which may be elided,
    /// selects the frames that have that clitic.
    fn verb(&self, phrase: &str) -> Option<Offer<'_>> {
        let (clitic, word) = match phrase.split_once([' ', '\'', '’']) {
            Some(split) if !self.related.frames.contains_key(phrase) => split,
            _ => ("", phrase),
        };
        let all = self.related.frames.get(word)?.iter().map(|frame| &**frame);
        let has_clitic = |value: &&str| {
            let clitics = frame_of(value).map(|(frame, _)| frame.clitics).unwrap_or_default();
            clitics.is_empty() == clitic.is_empty() && clitics.starts_with(clitic)
        };
        let frames: Vec<&str> = all.clone().filter(has_clitic).collect();
        let frames = if frames.is_empty() && clitic.is_empty() { all.collect() } else { frames };
        (!frames.is_empty()).then(|| Offer { via: phrase.to_owned(), frames })
    }

    /// The related verb that the fewest rules lead to. A word that needs none has its own step.
    fn descendant(&self, word: &str) -> Option<Offer<'_>> {
        let mut spellings = BTreeSet::from([word.to_owned()]);
        for _ in 0..if self.related.frames.contains_key(word) { 0 } else { MOST_CHANGES } {
            let changed = spellings.iter().take(MOST_SPELLINGS).flat_map(|spelling| {
                let rules = self.descent.iter().filter(|(pattern, _)| pattern.is_match(spelling));
                rules.map(|(pattern, replacement)| {
                    pattern.replace(spelling, replacement).into_owned()
                })
            });
            spellings = changed.collect();
            if let Some(offer) = spellings.iter().find_map(|spelling| self.verb(spelling)) {
                return Some(offer);
            }
        }
        None
    }
}
