//! Layer 6: the jobs besides the main one. Each goes from the files that a project names to its results.

pub(crate) mod acquire;
pub(crate) mod analysis;
pub(crate) mod apply;
pub(crate) mod compile;
pub(crate) mod convert;
pub(crate) mod merge;
pub(crate) mod tables;
pub(crate) mod tagging;
