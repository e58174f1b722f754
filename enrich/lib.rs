//! A workbench for enriching the lexicon of a language that has no standard spelling.
//!
//! A machine proposes and a person validates. [`run`] reads a lexicon and a corpus, embeds and
//! clusters the lexemes, and writes a folder of [`Proposition`]s with a report to review them in.
//!
//! # A run
//!
//! A [`Project`] names the inputs and holds the settings. Build one, or [load](Project::load) one
//! from TOML.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let folder = folder.path();
//! use enrich::{Kind, Project, Silent};
//!
//! std::fs::write(
//!     folder.join("lexicon.csv"),
//!     "lemma,upos,variant_of,valency\nchanter,VERB,,transitive\ncanter,VERB,chanter,\n",
//! )?;
//! std::fs::write(folder.join("text.txt"), "Je vueil chanter, il veut canter.")?;
//!
//! let mut project = Project::default();
//! project.lexicon.push(folder.join("lexicon.csv"));
//! project.corpus.push(folder.join("text.txt"));
//! project.out = folder.join("out");
//! project.kinds = vec![Kind::Valency];
//!
//! let run = enrich::run(&project, &Silent)?;
//! let proposition = &run.propositions[0];
//! assert_eq!((&*proposition.lemma, &*proposition.target), ("canter", "transitive"));
//! assert!(proposition.evidence.starts_with("path: canter → chanter (its main entry)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Pass your own [`Observer`] in place of [`Silent`] to see progress and warnings. [`train`]
//! saves a model without running the rest, and [`demo`] runs the built-in sample.
//!
//! # Errors
//!
//! Bad input is never a panic. An [`InputError`] has the file, the line and the cause.
//!
//! ```
//! let error = enrich::Project::load("nowhere.toml").unwrap_err();
//! assert_eq!(error.to_string(), "nowhere.toml: no such file or folder");
//! ```

// Much of the crate serves only the commands. The full build is the one that finds dead code.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

// In order of layer: a module uses only those above it.
mod limits;
mod observer;
#[cfg(test)]
mod testing;
mod text;

mod corpus;
mod lexicon;

mod cluster;
mod embedding;
mod learn;
mod lemmatise;
mod morphology;
mod spelling;
mod syntax;

mod formats;

mod acquire;
mod analyse;
mod evaluate;
mod merge;
mod propose;
mod tagger;

mod report;
#[cfg(feature = "database")]
mod store;

mod project;
mod run_folder;

mod inputs;
mod pipeline;
#[cfg(feature = "cli")]
mod workbench;

mod tasks;
#[cfg(feature = "server")]
mod workspace;

#[cfg(feature = "cli")]
mod experiments;

mod api;
#[doc(hidden)]
pub mod hot_paths;
#[cfg(feature = "server")]
mod web;

#[cfg(feature = "cli")]
pub mod cli;

pub use api::{
    Analyser, Analysis, Derivation, InvalidValue, TaggedCorpus, TaggedWord, UnknownLexeme,
    WriteError, propose,
};
pub use cluster::{Assignment, ClusteringSettings};
pub use corpus::Corpus;
pub use embedding::TrainingSettings;
pub use lexicon::{Fact, Field, Kind, Lexeme, Lexicon, Proposition, Status};
pub use observer::{Observer, Silent};
pub use pipeline::{Run, demo, run, train};
pub use project::{Project, RunError};
pub use run_folder::{Counts, Summary};
pub use tagger::{LemmaSource, Tagger};
pub use text::{InputError, OutputError};
