//! The evidence for a proposition, as data. It is put into words only to be shown.

use std::fmt::{self, Write as _};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::files::{count, thousands};

/// One piece of evidence. It is stored in a run's folder and in the database, so its shape can only
/// be added to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Reason {
    /// The lexeme's form that is spelled most like the proposed one.
    NearestForm(Box<str>),
    /// Two words aligned as pairs of substrings. Where the words agree, both sides of a pair are
    /// the same.
    Alignment(Box<[[Box<str>; 2]]>),
    /// A spelling change. It is shared, since thousands of propositions may cite one change.
    Change(Arc<AttestedChange>),
    /// How often a form occurs, and how often with the lexeme's tag and with its lemma.
    Occurrences {
        total: u64,
        tagged: u64,
        lemmatised: u64,
        upos: Box<str>,
    },
    /// The share of a form's contexts that are those of a part of speech, in hundredths.
    Contexts {
        percent: u8,
        upos: Box<str>,
    },
    /// A form of the lexeme that occurs in similar contexts.
    UsedLike(Box<str>),
    /// The lexemes that have the form already.
    KnownAs(Box<[Box<str>]>),
    Cosine(f32),
    /// The share of a verb's uses that show a valency, in hundredths.
    Share(u8),
    Sentence(Box<AttestingSentence>),
    /// A warning that the confidence is no probability, and serves only to rank.
    Uncalibrated,
    /// Free text, which pages show as it is and no program interprets.
    Note(Box<str>),
}

/// A spelling change, such as `l/u inside`, and the known pairs that show it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AttestedChange {
    pub(crate) name: Box<str>,
    /// The number of variant links that show the change, or `None` where it is not judged by links.
    pub(crate) links: Option<u32>,
    pub(crate) form_pairs: u32,
    /// Pairs that show the change: linked lemmas if there are any, or else forms.
    pub(crate) examples: Box<[[Box<str>; 2]]>,
}

/// A sentence of the corpus that shows a use of a verb.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AttestingSentence {
    pub(crate) text: Box<str>,
    pub(crate) line: u32,
    /// Whether a treebank gives its complements. If not, they are guessed from its tags.
    pub(crate) is_parsed: bool,
    /// The sentence in stretches of words. Each has a label: [`Self::VERB`], the function of a
    /// complement, or an empty string.
    pub(crate) stretches: Box<[[Box<str>; 2]]>,
}

impl AttestingSentence {
    pub(crate) const VERB: &str = "verb";
}

/// Writes, for example, `parsed: il *prent* [s'espee] (roland:12)`.
impl fmt::Display for AttestingSentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_parsed { "parsed: " } else { "tagged: " })?;
        for [words, mark] in &self.stretches {
            // Semicolons separate the reasons in `evidence`, so a reason must hold none.
            let words = words.replace(';', ",");
            match &**mark {
                "" => f.write_str(&words)?,
                Self::VERB => write!(f, "*{words}*")?,
                _ => write!(f, "[{words}]")?,
            }
        }
        write!(f, " ({}:{})", self.text, self.line)
    }
}

/// A reason for a page, in words. Unless it is a mere note, one more property has its data, such as
/// `alignment`, `change`, `occurrences`, `known_as`, `cosine`, `share` or `sentence`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ShownReason {
    text: String,
    #[serde(flatten)]
    #[cfg_attr(feature = "server", schema(value_type = Object))]
    data: Option<Reason>,
}

impl From<Reason> for ShownReason {
    fn from(reason: Reason) -> Self {
        let has_data = !matches!(reason, Reason::Note(_));
        Self { text: reason.to_string(), data: has_data.then_some(reason) }
    }
}

impl From<String> for Reason {
    fn from(note: String) -> Self {
        Self::Note(note.into())
    }
}

impl Reason {
    /// Makes a reason of each note, and adds [`Self::Uncalibrated`] at the end unless the
    /// confidence is `calibrated`.
    pub(crate) fn notes(
        notes: impl IntoIterator<Item = String>,
        calibrated: bool,
    ) -> impl Iterator<Item = Self> {
        notes.into_iter().map(Self::from).chain((!calibrated).then_some(Self::Uncalibrated))
    }

    /// Puts reasons into words, for the `evidence` column.
    pub(crate) fn worded(reasons: &[Self]) -> String {
        let mut words = String::with_capacity(256);
        for (place, reason) in reasons.iter().enumerate() {
            let _ = write!(words, "{}{reason}", if place > 0 { "; " } else { "" });
        }
        words.as_str().to_owned()
    }

    /// Both words of an alignment in one, such as `c[/h]a[l/u]t`.
    pub(crate) fn in_one_word(stretches: &[[Box<str>; 2]]) -> String {
        let mut word = String::with_capacity(32);
        for [left, right] in stretches {
            if left == right {
                word.push_str(left);
            } else {
                word.extend(["[", left, "/", right, "]"]);
            }
        }
        word
    }

    /// The name of the spelling change, if the alignment shows exactly one.
    pub(crate) fn only_change(reasons: &[Self]) -> Option<&str> {
        reasons.windows(2).find_map(|pair| match pair {
            [Self::Alignment(stretches), Self::Change(change)] => {
                let changes = stretches.iter().filter(|[left, right]| left != right).count();
                (changes == 1).then_some(&*change.name)
            }
            _ => None,
        })
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NearestForm(form) => write!(f, "nearest known form: {form}"),
            Self::Alignment(stretches) => write!(f, "aligned: {}", Self::in_one_word(stretches)),
            Self::Change(change) => change.fmt(f),
            Self::Occurrences { total, tagged, lemmatised, upos } => {
                f.write_str(&count(*total as usize, "occurrence"))?;
                if *tagged > 0 {
                    write!(f, ", {tagged} tagged {upos}")?;
                }
                if *lemmatised > 0 {
                    write!(f, ", {lemmatised} lemmatised so")?;
                }
                Ok(())
            }
            Self::Contexts { percent, upos } => {
                write!(f, "contexts: {percent}% typical of {upos}")
            }
            Self::UsedLike(form) => write!(f, "used like: {form}"),
            Self::KnownAs(lexemes) => write!(f, "already a form of: {}", lexemes.join(", ")),
            Self::Cosine(cosine) => write!(f, "cosine {cosine:.2}"),
            Self::Share(percent) => write!(f, "estimated share of its uses: {percent}%"),
            Self::Sentence(sentence) => sentence.fmt(f),
            Self::Uncalibrated => f.write_str("uncalibrated: this confidence only ranks"),
            Self::Note(note) => f.write_str(note),
        }
    }
}

impl AttestedChange {
    pub(crate) fn worded_examples(&self) -> String {
        let mut words = String::with_capacity(64);
        for [left, right] in &self.examples {
            words.extend([if words.is_empty() { "" } else { ", " }, left, "/", right]);
        }
        words
    }
}

impl fmt::Display for AttestedChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let examples = self.worded_examples();
        write!(f, "{}: ", self.name)?;
        match self.links {
            _ if examples.is_empty() => f.write_str("in no known pair"),
            None => write!(f, "as {examples}"),
            Some(0) => {
                let pairs = count(self.form_pairs as usize, "pair");
                write!(f, "in no link, but in {pairs} of forms, as {examples}")
            }
            Some(1) => write!(f, "1 link, {examples}"),
            Some(links) => write!(f, "{} links, as {examples}", thousands(links as usize)),
        }
    }
}
