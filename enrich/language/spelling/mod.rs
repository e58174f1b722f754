//! How one spelling becomes another, learned from pairs of them.

mod align;
mod alphabet;
mod changes;
mod costs;
mod cues;
mod estimate;
mod index;
mod orthography;
mod rows;
mod search;
mod suggest;

pub(crate) use align::{Alignment, Substitution, close_pairs, levenshtein};
pub(crate) use alphabet::{
    Alphabet, EncodedWord, Letter, MAX_LETTERS, common_prefix, common_suffix,
};
pub(crate) use changes::{ChangeTable, Correspondence};
pub(crate) use costs::Costs;
pub(crate) use cues::{change_cues, ending_cues, word_cues};
pub(crate) use index::Index;
pub(crate) use orthography::{Orthography, rarest_change};
pub(crate) use search::{Reach, Searcher};
pub(crate) use suggest::{is_slip_for, unknown};
