//! The pairs worth looking at, found through indexes, with what no hidden link changes of them.

use std::ops::Range;

use rayon::prelude::*;

use crate::learn::{Cue, hash_text};
use crate::lexicon::{LexemeId, Link};
use crate::propose::Material;
use crate::spelling::{Orthography, Reach, Searcher, change_cues};

const REACH: Reach = Reach { haste: 0.8, ..Reach::new(21, 180) };
/// Homographs taken of one spelling, so that a degenerate lexicon does not give all pairs.
const PER_SPELLING: usize = 12;

pub(super) struct Candidate {
    /// The lower id is the `variant` here; the direction is judged later.
    pub(super) link: Link,
    pub(super) cost: f32,
    pub(super) cues: Box<[Cue]>,
}

pub(super) struct Candidates<'a> {
    pub(super) material: Material<'a>,
    pub(super) orthography: &'a Orthography,
    pub(super) pairs: Vec<Candidate>,
}

impl<'a> Candidates<'a> {
    pub(super) fn gather(material: Material<'a>, orthography: &'a Orthography) -> Self {
        let mut pairs = Vec::new();
        for part in material.lexicon.parts_of_speech() {
            pairs.par_extend(by_spelling(orthography, part));
        }
        pairs.iter_mut().for_each(|(a, b)| (*a, *b) = (*a.min(b), *a.max(b)));
        pairs.retain(|(a, b)| a != b);
        pairs.par_sort_unstable();
        pairs.dedup();
        let describe = |cues: &mut Vec<Cue>, (variant, main): (LexemeId, LexemeId)| {
            let alignment =
                orthography.align(&orthography.citations[variant], &orthography.citations[main]);
            let category = hash_text(&material.lexicon[variant].upos);
            cues.clear();
            change_cues(&alignment, &orthography.alphabet, category, cues);
            Candidate { link: Link { variant, main }, cost: alignment.cost, cues: cues[..].into() }
        };
        Self {
            material,
            orthography,
            pairs: pairs.into_par_iter().map_init(Vec::new, describe).collect(),
        }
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
