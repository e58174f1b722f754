//! Jackknifing the lexicon: finding what it has copied from the training data, and hiding that from
//! the fold that it came from.
//!
//! A lexicon that was made from the training text is never wrong about it, and never lacks a word of
//! it. A tagger that saw this would trust the lexicon blindly, and be lost at the first new word.

use std::collections::BTreeMap;

use super::folds::{FOLDS, Folds};
use super::tags::TagInventory;
use super::vocabulary::{KnownForm, Listing, TaggerLexicon};
use crate::learn::{hash_text, stable_uniform};

/// A lexicon that lists this share of the forms that only one fold has was made from that fold.
/// No dictionary has every name and slip of a text that its makers did not read.
const COPIED: f32 = 0.95;
/// At most this share of the copied forms is left in view, for the tagger to learn the lexicon's use from.
const MOST_SHOWN: f32 = 0.5;

/// Restricts each copied listing to the fold that it came from. `vocabulary` has the training data,
/// and none of the listings yet.
pub(super) fn hide_copied_facts(
    listings: &mut BTreeMap<String, Vec<Listing>>,
    vocabulary: &TaggerLexicon,
    tags: &TagInventory,
) {
    // Only the lemmatised part of a text may have gone into a lexicon, so each part is judged alone.
    let part = |form: &KnownForm| {
        usize::from(form.attestations.iter().any(|attestation| attestation.lexeme.is_some()))
    };
    let (mut private, mut listed) = ([[0.0; 2]; FOLDS], [[0.0; 2]; FOLDS]);
    for (key, form) in vocabulary.forms.iter().filter(|(key, _)| key.contains(char::is_alphabetic))
    {
        if let Some(fold) = form.folds().only() {
            private[fold.index()][part(form)] += 1.0;
            listed[fold.index()][part(form)] += f32::from(listings.contains_key(key));
        }
    }

    let given_by = |key: &str, listing: &Listing| {
        let lexeme = &vocabulary.lexemes[listing.lexeme];
        let mut folds = if listing.is_citation { lexeme.folds } else { Folds::default() };
        for attestation in &vocabulary.form(key).attestations {
            if tags[attestation.tag].upos == lexeme.upos {
                folds.insert(attestation.fold);
            }
        }
        folds
    };
    let is_new = |(key, listings): &(&String, &Vec<Listing>)| {
        listings.iter().any(|listing| given_by(key, listing) == Folds::default())
    };
    let new_forms = listings.iter().filter(is_new).count();
    if new_forms == 0 {
        return listings.clear();
    }
    // The more the lexicon has besides, the more of a new text's rare words it will have too.
    let shown = MOST_SHOWN.min(new_forms as f32 / private.as_flattened().iter().sum::<f32>());
    for (key, listings) in
        listings.iter_mut().filter(|(key, _)| stable_uniform(0, hash_text(key)) >= shown)
    {
        let form = vocabulary.form(key);
        let part = if form.attestations.is_empty() { 1 } else { part(form) };
        for listing in listings {
            let folds = given_by(key, listing);
            if let Some(fold) = folds.only().map(|fold| fold.index())
                && listed[fold][part] >= COPIED * private[fold][part]
            {
                listing.folds = folds;
            }
        }
    }
}
