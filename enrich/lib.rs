//! A workbench for enriching the lexicon of a language that has no standard spelling.
//!
//! From a [`Lexicon`] and a [`Corpus`], [`propose`] makes [`Proposition`]s: spelling variants,
//! missing forms, headwords, valency and pseudo-synonyms. A machine proposes and a person validates,
//! so every [`Fact`] has a [`Status`]. A [`Tagger`] and an [`Analyser`] put a lexicon to use.
//!
//! # A lexicon
//!
//! [`Lexicon::read`] takes a table, TEI, LIFT, Toolbox, Alexina, a DELAF and more, and finds the
//! format and the encoding from the content. [`Lexicon::parse`] does the same in memory.
//!
//! ```
//! use enrich::{Field, Lexeme, Lexicon, Silent};
//!
//! let table = "lemma,upos,variant_of,forms,gloss\n\
//!              roi,NOUN,,rois,king\n\
//!              rei,NOUN,roi,reis,\n";
//! let mut lexicon = Lexicon::parse("words.csv", table, &Silent)?;
//!
//! let king = lexicon.get("roi", "NOUN").unwrap();
//! assert_eq!(lexicon.cell(king, "gloss"), Some("king"));
//! assert!(lexicon.variants_of(king).map(Lexeme::lemma).eq(["rei"]));
//! assert!(lexicon.with_form("Reis").map(Lexeme::lemma).eq(["rei"]));
//!
//! lexicon.extend([Lexeme::try_new("reine", "NOUN")?.with(Field::Forms, "reines")?]);
//! let mut written = Vec::new();
//! lexicon.write_tsv(&mut written)?;
//! assert!(String::from_utf8(written)?.contains("reine\tNOUN\t\treines"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lexicon::write`] writes any other format, or gives a dictionary's own file back with only the changes.
//!
//! # Propositions
//!
//! A corpus is read with its lexicon, which decides how words are cut and compared. A [`Project`]
//! holds the settings.
//!
//! ```
//! use enrich::{Corpus, Field, Kind, Lexicon, Project, Silent, Status};
//!
//! let table = "lemma,upos\nchevalier,NOUN\nchanter,VERB\nli,DET\n";
//! let mut lexicon = Lexicon::parse("words.csv", table, &Silent)?;
//! let corpus = Corpus::parse([("tale.txt", "Li chevaliers veut chanter.")], &lexicon, &Silent)?;
//! assert_eq!((corpus.len(), corpus.count("li")), (4, 1));
//!
//! let mut settings = Project::default();
//! settings.kinds = vec![Kind::Form];
//! let propositions = enrich::propose(&lexicon, &corpus, &settings, &Silent)?;
//! let best = propositions[0].clone();
//! assert_eq!((&*best.target, &*best.lemma), ("chevaliers", "chevalier"));
//!
//! // No person has reviewed it, and the lexicon says so.
//! lexicon.apply([best])?;
//! let fact = lexicon.get("chevalier", "NOUN").unwrap().facts().next().unwrap();
//! assert_eq!((fact.field(), fact.status()), (Field::Forms, Status::Automatic));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A run
//!
//! [`run`] is the same job from files to files. It writes a folder with a report, which the workbench
//! loads for review. Build its project, or [load](Project::load) one from TOML.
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
//! [`train`] saves the embeddings without running the rest, and [`demo`] runs the built-in sample.
//!
//! # A tagger
//!
//! It learns from a [`TaggedCorpus`]. A lexicon gives it the lemmas of words that it has never seen.
//!
//! ```
//! use enrich::{Lexicon, Project, Silent, TaggedCorpus, Tagger};
//!
//! let sentence = "li\tle\tDET\nrois\troi\tNOUN\ndort\tdormir\tVERB\n\n";
//! let columns = format!("form\tlemma\tPOS\n{}", sentence.repeat(20));
//! let training = TaggedCorpus::parse([("train.tsv", columns)], &Silent)?;
//! let lexicon = Lexicon::parse("words.csv", "lemma,upos,forms\nconte,NOUN,cuens\n", &Silent)?;
//! let tagger = Tagger::train(&training, &lexicon, None, &Project::default(), &Silent)?;
//!
//! let words = tagger.tag(&["li", "cuens", "dort"]);
//! assert_eq!((&*words[1].upos, words[1].lemma.as_deref()), ("NOUN", Some("conte")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Tagger::save`] and [`Tagger::load`] keep it in one file.
//!
//! # An analyser
//!
//! It gives every reading of a form and every form of a lemma. With rules, it derives new words.
//!
//! ```
//! use enrich::{Analyser, Lexicon, Silent};
//!
//! let delaf = "chanter,.V:W\nchantons,chanter.V:P1p\n";
//! let lexicon = Lexicon::parse("verbs.dic", delaf, &Silent)?;
//! let analyser = Analyser::new(&lexicon).with_rules("french", &Silent)?;
//!
//! let analysis = &analyser.analyse("rechantons")[0];
//! assert_eq!(analysis.lemma.as_deref(), Some("rechanter"));
//! assert_eq!(analysis.derivation.as_ref().unwrap().base, "chanter");
//! assert_eq!(analyser.generate("chanter").len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Errors and warnings
//!
//! Bad input is never a panic. An [`InputError`] has the file, the line and the cause.
//!
//! ```
//! use enrich::{Lexicon, Silent};
//!
//! let table = "lemma,upos,lemma_status\nroi,NOUN,validated\nrei,NOUN,perhaps\n";
//! let error = Lexicon::parse("words.csv", table, &Silent).unwrap_err();
//! assert_eq!((error.path(), error.line()), ("words.csv".as_ref(), Some(3)));
//! assert!(error.cause().contains("unknown status `perhaps`"));
//! ```
//!
//! What is skipped or guessed is no error, but you should hear of it. Pass an [`Observer`] of your
//! own in place of [`Silent`], as `examples/propose.rs` does. It is told of progress too.
//!
//! # Features
//!
//! All are on by default. A library needs none: turn them off with `default-features = false`.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `database` | SQLite, so that a workbench's database can be read as a lexicon |
//! | `cli` | That, and the `enrich` program without `open`, `serve` and `token` |
//! | `server` | Both, and those three commands |

// Much of the crate serves only the commands. The full build is the one that finds dead code.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

// In order of layer: a module uses only those above it.
mod files;
#[cfg(test)]
mod testing;
mod text;

mod corpus;
mod lexicon;

mod embedding;
mod language;
mod learn;

mod formats;

mod analyse;
mod evaluate;
mod merge;
mod propose;
mod tagger;

mod jobs;
mod report;
#[cfg(feature = "database")]
mod store;

#[cfg(feature = "cli")]
pub mod cli;
mod library;
#[cfg(feature = "server")]
mod workbench;

pub use corpus::Corpus;
pub use embedding::TrainingSettings;
pub use embedding::cluster::{Assignment, ClusteringSettings};
pub use files::observer::{Observer, Silent};
pub use files::{InputError, Notice, OutputError};
pub use jobs::demo::demo;
pub use jobs::project::{Project, RunError};
pub use jobs::run::{Run, run};
pub use jobs::run_folder::{Counts, Summary};
pub use jobs::train::train;
pub use lexicon::{Fact, Field, Kind, Lexeme, Lexicon, Proposition, Status};
#[doc(hidden)]
pub use library::hot_paths;
pub use library::{
    Analyser, Analysis, Derivation, InvalidValue, TaggedCorpus, TaggedWord, UnknownLexeme,
    WriteError, propose,
};
pub use tagger::{LemmaSource, Tagger};
