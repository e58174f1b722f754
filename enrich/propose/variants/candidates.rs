//! The candidate pairs of variants, found through indexes, with the cues that do not depend on
//! which links are hidden.

use std::ops::Range;

use rayon::prelude::*;

use crate::language::spelling::{Orthography, Reach, Searcher, change_cues, word_cues};
use crate::learn::{CueLists, hash_text};
use crate::lexicon::{LexemeId, Link};
use crate::propose::Material;

const REACH: Reach = Reach { margin: 9.0, haste: 0.8, ..Reach::new(21, 130) };
/// A cue that fewer pairs have is dropped. With many more dropped, the common ones are trusted too much.
const FEWEST_CUES: u32 = 3;
/// The most homographs that are taken for one spelling, so that a degenerate lexicon does not give
/// all pairs.
const PER_SPELLING: usize = 12;

pub(super) struct Shortlist<'a> {
    pub(super) material: Material<'a>,
    pub(super) orthography: &'a Orthography,
    /// The lower id is the `variant` here; the direction is judged later.
    pub(super) pairs: Vec<Link>,
    /// By pair: its spelling changes.
    pub(super) changes: CueLists,
    /// By lexeme: the n-grams of its citation form.
    pub(super) ngrams: CueLists,
}

impl<'a> Shortlist<'a> {
    pub(super) fn gather(material: Material<'a>, orthography: &'a Orthography) -> Self {
        let mut pairs = Vec::new();
        for part in material.lexicon.parts_of_speech() {
            pairs.par_extend(by_spelling(orthography, part));
        }
        pairs.iter_mut().for_each(|(a, b)| (*a, *b) = (*a.min(b), *a.max(b)));
        pairs.retain(|(a, b)| a != b);
        pairs.par_sort_unstable();
        pairs.dedup();
        let pairs = Vec::from_iter(pairs.into_iter().map(|(variant, main)| Link { variant, main }));
        let Orthography { citations, alphabet, .. } = orthography;
        let changes = CueLists::of(&pairs, FEWEST_CUES, |link, cues| {
            let alignment = orthography.align(&citations[link.variant], &citations[link.main]);
            let category = hash_text(&material.lexicon[link.variant].upos);
            change_cues(&alignment, alphabet, category, cues);
        });
        let ngrams = CueLists::of(citations, FEWEST_CUES, |word, cues| word_cues(word, cues));
        Self { material, orthography, pairs, changes, ngrams }
    }

    /// Keeps the pairs for which `is_kept` has true.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        let kept = self.pairs.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept);
        self.pairs = kept.map(|(link, _)| *link).collect();
        self.changes.retain(is_kept);
    }
}

/// Citation forms that are near each other, or one of which is a form of the other.
fn by_spelling(orthography: &Orthography, part: Range<LexemeId>) -> Vec<(LexemeId, LexemeId)> {
    let Orthography { citations, forms, .. } = orthography;
    let index = orthography.citation_index(part.clone());
    let search = |searcher: &mut Searcher, id: LexemeId| -> Vec<_> {
        let near = searcher.nearest(&index, &citations[id], REACH);
        let spellings = near.into_iter().chain(forms[id].iter().map(|form| index.get(form)));
        spellings
            .flat_map(|homographs| homographs.iter().take(PER_SPELLING))
            .map(|&other| (id, other))
            .collect()
    };
    part.into_par_iter().map_init(Searcher::default, search).flatten_iter().collect()
}
