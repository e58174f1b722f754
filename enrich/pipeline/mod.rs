//! Layer 6: from a project to a run's folder.

pub(crate) mod acquire;
pub(crate) mod analysis;
pub(crate) mod apply;
mod cache;
pub(crate) mod compile;
pub(crate) mod convert;
mod demo;
mod error;
pub(crate) mod folder;
pub(crate) mod hiding;
mod inputs;
mod lexicons;
pub(crate) mod merge;
mod model;
mod project;
mod proposing;
pub(crate) mod review;
mod run;
pub(crate) mod scoring;
mod stages;
mod summary;
pub(crate) mod tables;
pub(crate) mod tagging;
pub(crate) mod workbench;
pub(crate) mod workspace;
mod writing;

pub use demo::demo;
pub use error::RunError;
pub(crate) use inputs::{Inputs, read_lexicon};
pub use model::train;
pub use project::Project;
pub use run::{Run, run};
pub use summary::{Counts, Summary};
pub(crate) use writing::read_writing_system;
