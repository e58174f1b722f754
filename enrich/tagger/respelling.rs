//! How the stems of forms are spelled in their lemmas, letter by letter.
//!
//! Lemmas keep to a dictionary's spelling, and texts do not. So a guessed lemma needs its stem
//! respelled, as well as its ending changed.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::folds::Fold;
use crate::language::spelling::{Alignment, Alphabet, EncodedWord, Letter};
use crate::learn::mix;

/// The smoothing weight, counted in words, of the estimate from the smaller contexts.
const DOUBT: f32 = 3.0;
/// How many letters are looked at before and after one, from the least telling context to the most.
const CONTEXTS: [(usize, usize); 6] = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 1), (3, 2)];
/// A less likely edit is not tried.
const UNLIKELY: f32 = 0.08;

/// A letter of a word, and what may stand for it in the lemma.
pub(super) struct LetterChoice<'a> {
    place: usize,
    written: &'a [Letter],
    pub(super) probability: f32,
}

/// How often a letter in a context is written each way.
type RespellingCounts = FxHashMap<u64, Vec<(EncodedWord, f32)>>;

fn count(counts: &mut RespellingCounts, key: u64, written: &EncodedWord) {
    let counts = counts.entry(key).or_default();
    match counts.iter_mut().find(|(known, _)| known == written) {
        Some((_, count)) => *count += 1.0,
        None => counts.push((written.clone(), 1.0)),
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Respelling {
    counts: RespellingCounts,
    /// The part of `counts` that comes from words that only one fold has, by context and fold.
    #[serde(skip)]
    private: RespellingCounts,
}

fn contexts(word: &[Letter], place: usize, category: u64) -> [u64; CONTEXTS.len() + 1] {
    let key = |(before, after): (usize, usize)| {
        let around = &word[place.saturating_sub(before)..word.len().min(place + after + 1)];
        let shape = mix(mix(before as u64, after as u64), place.min(before) as u64);
        around.iter().fold(shape, |state, &letter| mix(state, letter.into()))
    };
    let [a, b, c, d, e, f] = CONTEXTS.map(key);
    [a, b, c, d, e, mix(e, category), f]
}

impl Respelling {
    /// Counts how each letter of a form's stem is written in its lemma. The alignment is from the
    /// form to its citation form.
    pub(super) fn learn(
        &mut self,
        alignment: &Alignment<'_>,
        category: u64,
        only_in: Option<Fold>,
    ) {
        let Alignment { left: form, right: citation, .. } = *alignment;
        let mut written: Vec<EncodedWord> = form.iter().map(|&letter| vec![letter]).collect();
        let mut changed = 0;
        for change in alignment.changes() {
            let (start, new) = (change.left.start, &citation[change.right.clone()]);
            // What differs near the end is inflection.
            if change.left.end + 1 >= form.len() || change.right.end + 1 >= citation.len() {
                written.truncate(start);
                break;
            }
            changed += change.left.len().max(new.len());
            if change.left.len() == new.len() {
                written[change.left].iter_mut().zip(new).for_each(|(old, &new)| *old = vec![new]);
            } else {
                written[change.left].iter_mut().for_each(Vec::clear);
                written[start].splice(..0, new.iter().copied());
            }
        }
        // Such a form is suppletive, and no spelling of its lemma.
        if 2 * changed > written.len() + 1 {
            return;
        }
        for (place, written) in written.into_iter().enumerate() {
            for context in contexts(form, place, category) {
                count(&mut self.counts, context, &written);
                if let Some(fold) = only_in {
                    count(&mut self.private, mix(context, fold.index() as u64), &written);
                }
            }
        }
    }

    /// Whether it writes only letters of this alphabet. A tagger that is read from a file must be
    /// checked for that.
    pub(super) fn fits(&self, alphabet: &Alphabet) -> bool {
        let mut letters = self.counts.values().flatten().flat_map(|(written, _)| written);
        letters.all(|&letter| usize::from(letter) < alphabet.len())
    }

    /// The likeliest edit of each letter that has one, likeliest first.
    pub(super) fn edits(
        &self,
        word: &[Letter],
        category: u64,
        fold: Fold,
    ) -> Vec<LetterChoice<'_>> {
        let mut edits = Vec::new();
        let mut shares: Vec<(&[Letter], f32)> = Vec::new();
        for place in 0..word.len() {
            shares.clear();
            // Each context corrects those before it, as far as it has words to speak for it.
            for context in contexts(word, place, category) {
                let Some(counts) = self.counts.get(&context) else { continue };
                let hidden = self.private.get(&mix(context, fold.index() as u64));
                let seen = counts.iter().map(|(written, count)| {
                    let in_fold = hidden.into_iter().flatten().find(|(other, _)| other == written);
                    (&written[..], count - in_fold.map_or(0.0, |(_, count)| *count))
                });
                let total = DOUBT + seen.clone().map(|(_, count)| count).sum::<f32>();
                shares.iter_mut().for_each(|(_, share)| *share *= DOUBT / total);
                for (written, count) in seen
                    .filter(|(written, count)| *count > 0.01 * total && *written != [word[place]])
                {
                    match shares.iter_mut().find(|(known, _)| *known == written) {
                        Some((_, share)) => *share += count / total,
                        None => shares.push((written, count / total)),
                    }
                }
            }
            let best = shares
                .iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|(_, share)| *share > UNLIKELY);
            edits.extend(best.map(|&(written, probability)| LetterChoice {
                place,
                written,
                probability,
            }));
        }
        edits.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        edits
    }
}

/// Spellings of a word whose first `stem` letters may be edited: as it is, with the likeliest edit,
/// with the two likeliest, and so on. Each has its log-odds against the likeliest of them.
pub(super) fn respell(
    word: &[Letter],
    stem: usize,
    edits: &[LetterChoice<'_>],
) -> Vec<(EncodedWord, f32)> {
    let edits = Vec::from_iter(edits.iter().filter(|edit| edit.place < stem).take(3));
    let log_odds = |edit: &LetterChoice<'_>| (edit.probability / (1.0 - edit.probability)).ln();
    let best: f32 = edits.iter().map(|edit| log_odds(edit).max(0.0)).sum();
    let spelling = |count: usize| {
        let made = edits[..count].iter().copied();
        (apply(word, made.clone()), made.map(log_odds).sum::<f32>() - best)
    };
    (0..=edits.len()).map(spelling).collect()
}

pub(super) fn apply<'a>(
    word: &[Letter],
    edits: impl Iterator<Item = &'a LetterChoice<'a>> + Clone,
) -> EncodedWord {
    let mut edited = Vec::with_capacity(word.len() + 2);
    for (place, &letter) in word.iter().enumerate() {
        match edits.clone().find(|edit| edit.place == place) {
            Some(edit) => edited.extend(edit.written),
            None => edited.push(letter),
        }
    }
    edited
}
