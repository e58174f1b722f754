//! What the training data and the lexicon say of each form and lexeme.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::folds::{Fold, Folds};
use super::tags::{FullTagId, TagInventory};
use crate::lexicon::{Field, LexemeId, Lexicon, Links};
use crate::text::WritingSystem;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct TaggerLexicon {
    pub(super) lexemes: Vec<KnownLexeme>,
    /// What is known of each form, by its key.
    pub(super) forms: BTreeMap<String, KnownForm>,
    /// The writing system. A saved tagger stores it apart, before the model.
    #[serde(skip)]
    pub(super) writing: WritingSystem,
}

#[derive(Serialize, Deserialize)]
pub(super) struct KnownLexeme {
    pub(super) lemma: String,
    pub(super) upos: String,
    pub(super) folds: Folds,
    /// The folds for which the lexicon has it.
    pub(super) listed: Folds,
    /// The number of its uses in each fold.
    pub(super) uses: Vec<(Fold, u32)>,
    /// The hash of each feature's name and of the whole pair, and where it was seen.
    pub(super) features: Vec<(u64, u64, Folds)>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct KnownForm {
    pub(super) attestations: Vec<Attestation>,
    pub(super) listings: Vec<Listing>,
}

/// How often one fold of the training data has a form with one tag and lemma.
#[derive(Serialize, Deserialize)]
pub(super) struct Attestation {
    pub(super) fold: Fold,
    pub(super) tag: FullTagId,
    pub(super) lexeme: Option<LexemeId>,
    pub(super) count: u32,
}

/// A lexeme under which the lexicon has a form.
#[derive(Serialize, Deserialize)]
pub(super) struct Listing {
    pub(super) lexeme: LexemeId,
    pub(super) folds: Folds,
    pub(super) is_citation: bool,
    /// How many forms the entry has, which is the best sign at hand of how common it is.
    pub(super) entry_size: u32,
    /// The hashes of its morphological tags, in the lexicon's own tagset.
    pub(super) tags: Vec<u64>,
}

impl KnownLexeme {
    /// The number of its uses in the folds other than this one.
    pub(super) fn uses(&self, fold: Fold) -> u32 {
        self.uses.iter().filter(|(other, _)| *other != fold).map(|(_, count)| count).sum()
    }
}

impl KnownForm {
    pub(super) fn attested(&self, fold: Fold) -> impl Iterator<Item = &Attestation> + Clone {
        self.attestations.iter().filter(move |attestation| attestation.fold != fold)
    }

    pub(super) fn listed(&self, fold: Fold) -> impl Iterator<Item = &Listing> + Clone {
        self.listings.iter().filter(move |listing| listing.folds.reach(fold))
    }

    /// The folds that have it, with any lemma or none.
    pub(super) fn folds(&self) -> Folds {
        let mut folds = Folds::default();
        self.attestations.iter().for_each(|attestation| folds.extend(attestation.fold.into()));
        folds
    }
}

impl TaggerLexicon {
    /// The key of a lexeme's citation form.
    pub(super) fn citation(&self, lexeme: &KnownLexeme) -> String {
        self.writing.key(self.writing.citation_form(&lexeme.lemma))
    }

    pub(super) fn form(&self, key: &str) -> &KnownForm {
        static UNKNOWN: KnownForm = KnownForm { attestations: Vec::new(), listings: Vec::new() };
        self.forms.get(key).unwrap_or(&UNKNOWN)
    }

    /// The lexemes whose lemma, final digits and all, is a word that is no known form, as `CO2`
    /// may be. They are listed under the word without its digits.
    pub(super) fn named_by(&self, key: &str) -> Vec<LexemeId> {
        let citation = self.writing.citation_form(key);
        if citation == key || self.forms.contains_key(key) {
            return Vec::new();
        }
        let lexemes = self.form(citation).listings.iter().map(|listing| listing.lexeme);
        lexemes.filter(|&id| self.writing.key(&self.lexemes[id].lemma) == key).collect()
    }

    /// The key under which a word is looked up.
    pub(super) fn key(&self, form: &str) -> String {
        let key = self.writing.key(form);
        if self.named_by(&key).is_empty() {
            key
        } else {
            self.writing.citation_form(&key).to_owned()
        }
    }

    /// The lemma of the largest entry of this part of speech under which the lexicon has a form.
    pub(super) fn listed_lemma(&self, form: &str, upos: &str) -> Option<&str> {
        let listings = self.form(&self.key(form)).listings.iter();
        let fitting = listings.filter(|listing| self.lexemes[listing.lexeme].upos == upos);
        let largest = fitting.max_by_key(|listing| listing.entry_size)?;
        Some(&self.lexemes[largest.lexeme].lemma)
    }

    /// Whether every index is in range. A tagger that is read from a file must be checked for that.
    pub(super) fn is_sound(&self, tags: &TagInventory) -> bool {
        let is_sound = |form: &KnownForm| {
            let attested = form.attestations.iter().filter_map(|attestation| attestation.lexeme);
            let mut lexemes = attested.chain(form.listings.iter().map(|listing| listing.lexeme));
            lexemes.all(|lexeme| lexeme < self.lexemes.len())
                && form
                    .attestations
                    .iter()
                    .all(|attestation| (attestation.tag as usize) < tags.all.len())
        };
        self.forms.values().all(is_sound)
    }
}

/// The lemma under which a text's words go: the headword, else the main entry, else the lexeme's own.
pub(super) fn reference_lemma<'a>(lexicon: &'a Lexicon, links: &Links, id: LexemeId) -> &'a str {
    let main = links.mains(id).first().copied().unwrap_or(id);
    let mut headwords = [id, main].into_iter().flat_map(|id| lexicon[id].values(Field::Headword));
    headwords.next().unwrap_or(&lexicon[main].lemma)
}
