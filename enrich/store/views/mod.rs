//! What the pages and the commands read. Each view sees one state of the database, and changes nothing.

pub(super) mod cards;
pub(super) mod concordance;
pub(super) mod conflict;
pub(super) mod history;
pub(super) mod lexeme;
pub(super) mod lexicon;
pub(super) mod map;
pub(super) mod queue;
pub(super) mod search;
pub(super) mod texts;
