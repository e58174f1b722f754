//! Layer 5: what a corpus shows and a lexicon lacks, as propositions (Sagot and others, section 4).

mod derivatives;
mod frames;
mod lemmas;
mod multiwords;
mod statistics;
mod suspects;
mod tagging;
mod unknown;
mod vocabulary;

pub(crate) use self::derivatives::derivatives;
pub(crate) use self::frames::frames;
pub(crate) use self::lemmas::lemmas;
pub(crate) use self::multiwords::multiwords;
pub(crate) use self::suspects::{Trial, judged, reported, suspects};
pub(crate) use self::tagging::Tagged;
pub(crate) use self::unknown::unknown;
pub(crate) use self::vocabulary::Vocabulary;
use crate::lexicon::{Kind, Lexeme, Proposition, Reason};

#[derive(Default)]
pub(crate) struct Acquired {
    pub(crate) propositions: Vec<Proposition>,
    /// The new lexemes that they are about.
    pub(crate) candidates: Vec<Lexeme>,
}

impl Acquired {
    /// The method is the candidate's source.
    fn propose(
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

/// Such as `chantait (12), chanté (3), and 4 more`, commonest first.
fn listing<'a>(items: impl IntoIterator<Item = (&'a str, u64)>) -> String {
    const SHOWN: usize = 8;
    let mut items = Vec::from_iter(items);
    items.sort_by_key(|&(item, count)| (std::cmp::Reverse(count), item));
    let shown = items.iter().take(SHOWN).map(|(item, count)| format!("{item} ({count})"));
    let more = (items.len() > SHOWN).then(|| format!("and {} more", items.len() - SHOWN));
    Vec::from_iter(shown.chain(more)).join(", ")
}
