//! Layer 6: the jobs besides the main one. Each goes from the files that a project names to its results.

#[cfg(feature = "cli")]
pub(crate) mod acquire;
pub(crate) mod analysis;
#[cfg(feature = "cli")]
pub(crate) mod apply;
#[cfg(feature = "cli")]
pub(crate) mod compile;
pub(crate) mod convert;
#[cfg(feature = "cli")]
pub(crate) mod merge;
#[cfg(feature = "cli")]
pub(crate) mod tables;
pub(crate) mod tagging;
