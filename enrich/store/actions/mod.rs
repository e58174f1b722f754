//! What people do to the lexicon and the propositions. Each is one [`Action`](super::journal::Action) of the history.

pub(super) mod agreement;
pub(super) mod bulk;
mod checks;
pub(super) mod decide;
pub(super) mod edit;
pub(super) mod mend;
mod rejections;
pub(super) mod settle;
pub(super) mod table;
mod undo;
