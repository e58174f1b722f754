//! A lexicon as a tagger looks things up in it: by form.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::text::{fold, forgiving};

/// The longest ending by which the tag of a word is guessed.
const LONGEST_ENDING: usize = 5;

#[derive(Clone, Debug, Deserialize)]
pub(super) struct ListedLexeme {
    pub(super) upos: String,
    /// The headword if there is one, else the citation form.
    lemma: String,
    /// The entry that stands for its group of variants, and how surely.
    pub(super) group: (u32, f32),
    /// The number of its listed forms, which is the best sign at hand of how common it is.
    pub(super) size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(super) enum FormRole {
    Citation,
    Inflected,
    Proposed,
}

/// The index of an entry, how a form belongs to that entry, and how surely.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) struct FormReading(pub(super) u32, pub(super) FormRole, pub(super) f32);

/// What is saved with a tagger. The rest of a [`OldDictionary`] is built from it.
#[derive(Clone, Debug, Default, Deserialize)]
pub(super) struct OldListing {
    entries: Vec<ListedLexeme>,
    forms: BTreeMap<String, Vec<FormReading>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct OldDictionary {
    listing: OldListing,
    /// The listed forms by their key without accents or doubled letters.
    loosely: FxHashMap<String, Vec<FormReading>>,
    /// For each ending, how many listed forms have it, by part of speech.
    endings: FxHashMap<String, Vec<(usize, f32)>>,
    parts_of_speech: Vec<String>,
}

/// A word without what spelling varies most freely.
pub(super) fn skeleton(word: &str) -> String {
    let mut letters: Vec<char> = forgiving(word).chars().collect();
    letters.dedup();
    letters.into_iter().collect()
}

fn endings(word: &str) -> impl Iterator<Item = &str> {
    word.char_indices().rev().take(LONGEST_ENDING).map(|(start, _)| &word[start..])
}

impl OldDictionary {
    /// Builds the dictionary. None if the listing refers to an entry that it lacks or that is empty.
    pub(super) fn from_listing(listing: OldListing) -> Option<Self> {
        let mut parts_of_speech: Vec<String> =
            listing.entries.iter().map(|entry| entry.upos.clone()).collect();
        parts_of_speech.dedup();
        let mut dictionary = Self { parts_of_speech, ..Self::default() };
        for (form, readings) in &listing.forms {
            let mut tags = Vec::new();
            for &FormReading(entry, role, _) in readings {
                let entry = listing.entries.get(entry as usize).filter(|entry| entry.size > 0)?;
                tags.extend(
                    dictionary
                        .parts_of_speech
                        .iter()
                        .position(|upos| *upos == entry.upos)
                        .filter(|_| role != FormRole::Proposed),
                );
            }
            tags.dedup();
            for ending in endings(form).filter(|_| !tags.is_empty()) {
                let counts = dictionary.endings.entry(ending.to_owned()).or_default();
                for &tag in &tags {
                    match counts.iter_mut().find(|(known, _)| *known == tag) {
                        Some((_, count)) => *count += 1.0,
                        None => counts.push((tag, 1.0)),
                    }
                }
            }
            dictionary.loosely.entry(skeleton(form)).or_default().extend(readings);
        }
        Some(Self { listing, ..dictionary })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.listing.entries.is_empty()
    }

    pub(super) fn entry(&self, reading: FormReading) -> &ListedLexeme {
        &self.listing.entries[reading.0 as usize]
    }

    /// The entries that list a form, which must be case-folded.
    pub(super) fn readings(&self, form: &str) -> &[FormReading] {
        self.listing.forms.get(form).map_or(&[], Vec::as_slice)
    }

    pub(super) fn readings_of_skeleton(&self, skeleton: &str) -> &[FormReading] {
        self.loosely.get(skeleton).map_or(&[], Vec::as_slice)
    }

    /// How likely each part of speech is by the other forms that end like this one. Each longer
    /// ending corrects the guess of the shorter, as far as it has forms to speak for it.
    pub(super) fn guess(&self, form: &str) -> impl Iterator<Item = (&str, f32)> {
        const DOUBT: f32 = 3.0;
        let listed = self.readings(form).iter().filter(|reading| reading.1 != FormRole::Proposed);
        let is_own = |tag: usize| {
            listed.clone().any(|&reading| self.entry(reading).upos == self.parts_of_speech[tag])
        };
        let mut shares = vec![0.0; self.parts_of_speech.len()];
        for counts in endings(form).map_while(|ending| self.endings.get(ending)) {
            let others = counts.iter().map(|&(tag, count)| (tag, count - f32::from(is_own(tag))));
            let total = DOUBT + others.clone().map(|(_, count)| count).sum::<f32>();
            shares.iter_mut().for_each(|share| *share *= DOUBT / total);
            others.for_each(|(tag, count)| shares[tag] += count / total);
        }
        self.parts_of_speech.iter().map(String::as_str).zip(shares)
    }

    /// The lemma of a form with a tag. If the lexicon lacks the tag altogether, any entry will do,
    /// since it may list such words under another, as AUX under VERB.
    pub(super) fn lemma(&self, form: &str, upos: &str) -> Option<&str> {
        let lacks_the_tag = !self.parts_of_speech.iter().any(|known| known == upos);
        let fitting = self.readings(&fold(form)).iter().filter(|&&reading| {
            (lacks_the_tag || self.entry(reading).upos == upos) && reading.2 >= 0.5
        });
        let best = fitting.max_by(|&&a, &&b| {
            a.2.total_cmp(&b.2).then(self.entry(a).size.cmp(&self.entry(b).size))
        })?;
        Some(&self.entry(*best).lemma)
    }
}
