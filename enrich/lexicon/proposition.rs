//! What a machine suggests and a person decides.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Field, Lexeme, Reason};
use crate::files::hex;
use crate::text::{WritingSystem, straight_apostrophes};

/// What a proposition says of its lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The target is a lexeme of which this one is probably another spelling.
    Variant,
    /// The target is a corpus form that probably belongs to the lexeme.
    Form,
    /// The target is the lemma under which a corpus should list the lexeme.
    Headword,
    /// The target is a label or a frame that the lexeme's valency probably has.
    Valency,
    /// The target is a lexeme that is near in spelling, morphology or sense.
    PseudoSynonym,
    /// The lexeme is new, and the target is its inflection class or its derivation.
    Lemma,
    /// The lexeme is a word that the lexicon lacks, and the target says what kind of word.
    Unknown,
    /// The lexeme is a new expression, and the target is its parts of speech.
    Multiword,
    /// The target is a form whose entry is probably missing or wrong.
    Suspect,
    /// The target is a verb that supports this noun.
    SupportVerb,
}

/// What accepting a proposition does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effect {
    /// A field gains the target.
    Fact(Field),
    /// The user's column with this heading gains the target.
    Cell(&'static str),
    /// A candidate lexeme enters the lexicon with its facts. A candidate without facts stays out.
    Adoption,
    /// The verdict is recorded, and the lexicon does not change.
    Verdict,
}

impl Kind {
    pub(crate) const ALL: [Self; 10] = [
        Self::Variant,
        Self::Form,
        Self::Headword,
        Self::Valency,
        Self::PseudoSynonym,
        Self::Lemma,
        Self::Unknown,
        Self::Multiword,
        Self::Suspect,
        Self::SupportVerb,
    ];
    /// The kinds that `enrich run` proposes.
    pub(crate) const OF_A_RUN: &[Self] = Self::ALL.split_at(5).0;
    pub(crate) const SUPPORT_VERBS: &str = "support_verbs";

    /// The name used in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Variant => "variant",
            Self::Form => "form",
            Self::Headword => "headword",
            Self::Valency => "valency",
            Self::PseudoSynonym => "pseudo-synonym",
            Self::Lemma => "lemma",
            Self::Unknown => "unknown",
            Self::Multiword => "multiword",
            Self::Suspect => "suspect",
            Self::SupportVerb => "support-verb",
        }
    }

    pub(crate) fn effect(self) -> Effect {
        match self {
            Self::Variant => Effect::Fact(Field::VariantOf),
            Self::Form => Effect::Fact(Field::Forms),
            Self::Headword => Effect::Fact(Field::Headword),
            Self::Valency => Effect::Fact(Field::Valency),
            Self::PseudoSynonym => Effect::Fact(Field::Synonyms),
            Self::Lemma | Self::Unknown | Self::Multiword => Effect::Adoption,
            Self::Suspect => Effect::Verdict,
            Self::SupportVerb => Effect::Cell(Self::SUPPORT_VERBS),
        }
    }

    /// The values that a lexeme already has in the field to which this kind adds.
    pub(crate) fn values_of(self, lexeme: &Lexeme) -> impl Iterator<Item = &str> {
        let field = if let Effect::Fact(field) = self.effect() { Some(field) } else { None };
        field.into_iter().flat_map(|field| lexeme.values(field))
    }

    /// The weight of this kind in priorities: how much a running word gains by one proposition. It
    /// is 1 where the word gets a lexeme, and less where its lexeme only gains a fact.
    pub(crate) fn worth(self) -> f64 {
        match self {
            Self::Form | Self::Lemma | Self::Unknown | Self::Multiword => 1.0,
            Self::Variant | Self::Suspect => 0.1,
            Self::Headword => 0.05,
            Self::Valency | Self::SupportVerb => 0.005,
            Self::PseudoSynonym => 0.001,
        }
    }

    /// Whether the target is a form of the corpus.
    pub(crate) fn targets_form(self) -> bool {
        matches!(self, Self::Form | Self::Suspect)
    }

    /// The word of the corpus that a proposition of this kind asks about, if there is one.
    pub(crate) fn corpus_word<'a>(self, lemma: &'a str, target: &'a str) -> Option<&'a str> {
        match self {
            Self::Form => Some(target),
            Self::Unknown => Some(lemma),
            _ => None,
        }
    }

    /// Whether the target names a lexeme, rather than a form or a value.
    pub(crate) fn targets_lexeme(self) -> bool {
        matches!(self, Self::Variant | Self::Headword | Self::PseudoSynonym)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim())).ok_or_else(
            || format!("unknown kind `{name}`; use {}", Self::ALL.map(Self::name).join(", ")),
        )
    }
}

/// What a person says of a proposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Accept,
    Reject,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::Reject => "reject",
        }
    }
}

impl FromStr for Verdict {
    type Err = String;

    /// Reads a verdict as people type it in a spreadsheet. `x` is refused, since it means yes to
    /// some and no to others.
    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_lowercase().trim_end_matches('.') {
            "accept" | "accepted" | "a" | "yes" | "y" | "ok" | "true" | "1" => Ok(Self::Accept),
            "reject" | "rejected" | "r" | "no" | "n" | "false" | "0" => Ok(Self::Reject),
            _ => Err(format!(
                "unknown verdict {}; write accept or reject, or leave it empty",
                crate::files::excerpt(text)
            )),
        }
    }
}

/// A suggestion about one lexeme. It is never a fact until a person accepts it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposition {
    /// What is being said.
    pub kind: Kind,
    /// The lexeme, spelled as in the lexicon.
    pub lemma: String,
    /// The lexeme's part of speech.
    pub upos: String,
    /// The lexeme, form or value proposed.
    pub target: String,
    /// From 0 to 1; a probability if it [`is_calibrated`](Self::is_calibrated).
    pub confidence: f64,
    /// The method that made it.
    pub source: String,
    /// The reasons for the proposition, in clauses separated by `; `.
    pub evidence: String,
    /// How often the form, or else the lexeme, occurs in the corpus.
    pub occurrences: u64,
    /// The number of running words that deciding this proposition and its rivals is expected to
    /// explain.
    pub priority: f64,
    /// For a verb's valency: the share of its uses that show the target, as estimated from the texts.
    pub share: Option<f64>,
    /// The share of the occurrences that the proposition would explain, if it is right.
    pub(crate) reach: f32,
    /// The evidence as data, which `evidence` puts into words.
    pub(crate) reasons: Box<[Reason]>,
}

impl Proposition {
    pub(crate) fn new(
        kind: Kind,
        lexeme: &Lexeme,
        target: &str,
        confidence: f64,
        source: &str,
        reasons: impl IntoIterator<Item = Reason>,
    ) -> Self {
        let reasons: Box<[Reason]> = reasons.into_iter().collect();
        Self {
            kind,
            lemma: lexeme.lemma.clone(),
            upos: lexeme.upos.clone(),
            target: target.to_owned(),
            confidence: rounded(confidence),
            source: source.to_owned(),
            evidence: Reason::worded(&reasons),
            occurrences: 0,
            priority: 0.0,
            share: None,
            reach: 1.0,
            reasons,
        }
    }

    pub(crate) fn with_share(self, share: f64) -> Self {
        Self { share: Some(rounded(share)), reach: share as f32, ..self }
    }

    /// A copy whose confidence is multiplied by `part`, and so is marked as uncalibrated.
    pub(crate) fn doubted(&self, part: f64) -> Self {
        let others = self.reasons.iter().filter(|reason| **reason != Reason::Uncalibrated);
        let reasons: Box<[Reason]> = others.cloned().chain([Reason::Uncalibrated]).collect();
        let (confidence, evidence) = (rounded(self.confidence * part), Reason::worded(&reasons));
        Self { confidence, evidence, reasons, ..self.clone() }
    }

    /// The proposition's id. It is a function of the kind, the lexeme and the target, and so the
    /// same in every run.
    ///
    /// A pair of variants has one id whichever of the two is taken for the main entry.
    pub fn id(&self) -> String {
        let mut ends = [straight_apostrophes(&self.lemma), straight_apostrophes(&self.target)];
        if self.kind == Kind::Variant {
            ends.sort();
        }
        let identity = [self.kind.name(), &ends[0], &self.upos, &ends[1]].join("\t");
        hex(&Sha256::digest(identity)[..8])
    }

    /// For a pseudo-synonym, the id of the same pair the other way round, which is the same question.
    pub(crate) fn mirror_id(&self) -> Option<String> {
        if self.kind != Kind::PseudoSynonym {
            return None;
        }
        let other = Lexeme::new(&self.target, &self.upos);
        Some(Self::new(self.kind, &other, &self.lemma, 0.0, "", []).id())
    }

    /// Whether its confidence is a probability. If not, it only ranks the propositions of its kind,
    /// and no threshold on it is safe.
    pub fn is_calibrated(&self) -> bool {
        !self.reasons.contains(&Reason::Uncalibrated)
    }

    fn names(&self) -> impl Ord {
        (straight_apostrophes(&self.lemma), &self.upos, straight_apostrophes(&self.target))
    }

    /// Sorts by kind, then most confident first, then by name.
    pub(crate) fn sort(propositions: &mut [Self], writing: &WritingSystem) {
        propositions.par_sort_unstable_by(|a, b| {
            (a.kind.cmp(&b.kind))
                .then(b.confidence.total_cmp(&a.confidence))
                .then_with(|| a.names().cmp(&b.names()))
        });
        if writing.has_alphabet() {
            for tied in
                propositions.chunk_by_mut(|a, b| (a.kind, a.confidence) == (b.kind, b.confidence))
            {
                let key = |name: &str| writing.sort_key(name).into_owned();
                tied.sort_by_cached_key(|proposition| {
                    (key(&proposition.lemma), proposition.upos.clone(), key(&proposition.target))
                });
            }
        }
    }
}

/// A proposition as the cache holds it, without the fields that are computed from the others.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredProposition<'a> {
    kind: Kind,
    /// The lemma, the part of speech, the target and the source.
    names: [Cow<'a, str>; 4],
    confidence: f64,
    occurrences: u64,
    share: Option<f64>,
    reach: f32,
    reasons: Cow<'a, [Reason]>,
}

impl<'a> From<&'a Proposition> for StoredProposition<'a> {
    fn from(proposition: &'a Proposition) -> Self {
        let Proposition { kind, confidence, occurrences, share, reach, .. } = *proposition;
        let Proposition { lemma, upos, target, source, reasons, .. } = proposition;
        let names = [lemma, upos, target, source].map(Cow::from);
        Self { kind, names, confidence, occurrences, share, reach, reasons: Cow::Borrowed(reasons) }
    }
}

impl StoredProposition<'_> {
    /// Rebuilds the proposition, with its priority still unset.
    pub(crate) fn restore(self) -> Proposition {
        let Self { kind, names, confidence, occurrences, share, reach, reasons } = self;
        let ([lemma, upos, target, source], reasons) =
            (names.map(Cow::into_owned), Box::from(reasons));
        let (evidence, priority) = (Reason::worded(&reasons), 0.0);
        Proposition {
            kind,
            lemma,
            upos,
            target,
            confidence,
            source,
            evidence,
            occurrences,
            priority,
            share,
            reach,
            reasons,
        }
    }
}

/// Rounds to the six decimals that files show, so that the order of their rows agrees with the
/// printed figures.
fn rounded(probability: f64) -> f64 {
    (probability.clamp(0.0, 1.0) * 1e6).round() / 1e6
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(kind: Kind, lemma: &str, target: &str) -> String {
        Proposition::new(kind, &Lexeme::new(lemma, "NOUN"), target, 0.5, "test", []).id()
    }

    /// Stored decisions depend on this value.
    #[test]
    fn ids_never_change() {
        assert_eq!(id(Kind::Form, "roi", "reis"), "52fcbcc1db184ebb");
    }

    #[test]
    fn only_variants_are_symmetric() {
        assert_eq!(id(Kind::Variant, "rei", "roi"), id(Kind::Variant, "roi", "rei"));
        assert_ne!(id(Kind::Headword, "rei", "roi"), id(Kind::Headword, "roi", "rei"));
    }
}
