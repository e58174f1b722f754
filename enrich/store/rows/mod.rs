//! Reading and writing rows, and keeping in step the tables that are derived from others.
//!
//! Nothing here opens a transaction or writes to the history.

pub(super) mod answered;
pub(super) mod ballots;
pub(super) mod baseline;
pub(super) mod comparisons;
pub(super) mod contents;
pub(super) mod corpus;
pub(super) mod coverage;
pub(super) mod deal;
pub(super) mod former_names;
pub(super) mod keys;
pub(super) mod layout;
pub(super) mod lexemes;
pub(super) mod links;
pub(super) mod names;
pub(super) mod propositions;
pub(super) mod questions;
pub(super) mod rivals;
pub(super) mod search_keys;
pub(super) mod settings;
pub(super) mod state;
pub(super) mod votes;
