//! The lexicon-grammar tables of the LADL, their graphs, and what is made of their frames.

mod construction;
mod draft;
mod entries;
mod graph;
mod library;
mod lines;
mod table;

pub(crate) use self::draft::draft;
pub(crate) use self::entries::{FunctionRules, LIST, companions};
pub(crate) use self::library::Library;
pub(crate) use self::lines::FrameWriter;
pub(crate) use self::table::{PropertySource, VerbRow, VerbTable, read};
