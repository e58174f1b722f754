//! New lexemes that a corpus shows, with the propositions about them.

use rustc_hash::FxHashMap;

use crate::corpus::Corpus;
use crate::lexicon::{Field, Kind, Lexeme, Lexicon, Proposition, Reason};

#[derive(Default)]
pub(crate) struct Acquired {
    pub(crate) propositions: Vec<Proposition>,
    /// The new lexemes that the propositions are about.
    pub(crate) candidates: Vec<Lexeme>,
}

impl Acquired {
    /// Candidates are built from normalised keys. This gives them the spelling that the corpus
    /// uses.
    pub(crate) fn respell(&mut self, lexicon: &Lexicon, corpus: &Corpus) {
        let writing = corpus.writing();
        let attested = |key: &str| corpus.words().get(key).map(|word| corpus.spelling(word));
        let mut renamed = FxHashMap::default();
        for candidate in &mut self.candidates {
            let model = candidate.listed_forms().find_map(attested).unwrap_or_default();
            let respell = |key: &str| {
                let word =
                    |word: &str| attested(word).unwrap_or_else(|| writing.respell(word, &model));
                Vec::from_iter(key.split(' ').map(word)).join(" ")
            };
            for form in candidate.facts.iter_mut().filter(|fact| fact.field == Field::Forms) {
                form.value = respell(&form.value);
            }
            let lemma = respell(&candidate.lemma);
            if lemma != candidate.lemma && lexicon.find(&candidate.lemma, &candidate.upos).is_none()
            {
                let old = std::mem::replace(&mut candidate.lemma, lemma.clone());
                renamed.insert((old, candidate.upos.clone()), lemma);
            }
        }
        for proposition in &mut self.propositions {
            if let Some(lemma) = renamed.get(&(proposition.lemma.clone(), proposition.upos.clone()))
            {
                proposition.lemma.clone_from(lemma);
            }
        }
    }

    /// Adds a new lexeme and a proposition about it. The proposition takes its method from the
    /// lexeme's source.
    pub(super) fn propose(
        &mut self,
        kind: Kind,
        candidate: Lexeme,
        target: &str,
        confidence: f64,
        evidence: Vec<String>,
    ) {
        let method = &candidate.provenance.sources.to_string();
        self.propositions.push(Proposition::new(
            kind,
            &candidate,
            target,
            confidence,
            method,
            Reason::notes(evidence, false),
        ));
        self.candidates.push(candidate);
    }
}

/// Lists items with their counts, commonest first, such as `chantait (12), chanté (3), and 4 more`.
pub(super) fn listing<'a>(items: impl IntoIterator<Item = (&'a str, u64)>) -> String {
    const SHOWN: usize = 8;
    let mut items = Vec::from_iter(items);
    items.sort_by_key(|&(item, count)| (std::cmp::Reverse(count), item));
    let shown = items.iter().take(SHOWN).map(|(item, count)| format!("{item} ({count})"));
    let more = (items.len() > SHOWN).then(|| format!("and {} more", items.len() - SHOWN));
    Vec::from_iter(shown.chain(more)).join(", ")
}
