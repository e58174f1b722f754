//! The experiments of `enrich evaluate`. Each runs a method, and has `evaluate` score it.

pub(crate) mod coverage;
pub(crate) mod hiding;
pub(crate) mod review;
pub(crate) mod scoring;
pub(crate) mod tagger;
