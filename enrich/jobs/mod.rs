//! Layer 6: from files to files. Each command has its file or folder.
//!
//! They share the settings of a `project`, the `inputs` that it names, the files of a `run_folder`,
//! and `output`, which puts those in place.

pub(crate) mod inputs;
pub(crate) mod output;
pub(crate) mod project;
pub(crate) mod run_folder;

#[cfg(feature = "cli")]
pub(crate) mod acquire;
pub(crate) mod analyse;
#[cfg(feature = "cli")]
pub(crate) mod apply;
#[cfg(feature = "cli")]
pub(crate) mod backup;
#[cfg(feature = "cli")]
pub(crate) mod compile;
pub(crate) mod convert;
pub(crate) mod demo;
#[cfg(feature = "cli")]
pub(crate) mod evaluate;
#[cfg(feature = "cli")]
pub(crate) mod export;
#[cfg(feature = "cli")]
pub(crate) mod load;
#[cfg(feature = "cli")]
pub(crate) mod merge;
pub(crate) mod run;
#[cfg(feature = "cli")]
pub(crate) mod tables;
pub(crate) mod tag;
pub(crate) mod train;
