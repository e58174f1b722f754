//! Layer 4: foreign formats, grouped by what they hold, and what their readers share.

pub(crate) mod corpus;
pub(crate) mod embeddings;
mod features;
mod functions;
pub(crate) mod gold;
pub(crate) mod grammar;
pub(crate) mod lexicon;
pub(crate) mod review;
mod sfm;
pub(crate) mod sqlite;
mod tagset;
pub(crate) mod upos;
pub(crate) mod workbook;
mod xml;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use self::lexicon::OutputFormat;
pub(crate) use self::tagset::Tagset;

use crate::Observer;
use crate::files::{Encoding, Overrides};
use crate::text::WritingSystem;

/// What the user said about their files, and where to send warnings about them.
#[derive(Clone, Copy)]
pub(crate) struct ReadOptions<'a> {
    pub(crate) encoding: Option<Encoding>,
    /// The format of the lexicon's files, if it is not to be found from their content.
    pub(crate) from: Option<&'a lexicon::LexiconFormat>,
    /// The user's headings, for lexicons and for corpora.
    pub(crate) columns: &'a Overrides,
    pub(crate) corpus_columns: &'a Overrides,
    pub(crate) tagset: &'a Tagset,
    pub(crate) writing: &'a WritingSystem,
    /// What parts the items of a list in a lexicon table, besides `|`.
    pub(crate) list_separator: Option<char>,
    /// The tiers that hold the text, in files that have several.
    pub(crate) tiers: &'a [String],
    /// A folder to pass over, since it holds our own results.
    pub(crate) except: Option<&'a Path>,
    pub(crate) observer: &'a dyn Observer,
}

impl<'a> ReadOptions<'a> {
    /// The settings for reading a table that we wrote ourselves, with no flags of the user's.
    pub(crate) fn plain(
        tagset: &'a Tagset,
        writing: &'a WritingSystem,
        observer: &'a dyn Observer,
    ) -> Self {
        static NONE: Overrides = Overrides::new();
        let (columns, corpus_columns) = (&NONE, &NONE);
        let (encoding, from, list_separator, tiers, except) = (None, None, None, &[], None);
        Self {
            encoding,
            from,
            columns,
            corpus_columns,
            tagset,
            writing,
            list_separator,
            tiers,
            except,
            observer,
        }
    }
}

/// A file that was read, as `run.json` lists it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Input {
    pub(crate) role: String,
    pub(crate) path: String,
    pub(crate) format: String,
    pub(crate) sha256: String,
}

impl Input {
    pub(crate) fn new(role: &str, path: &Path, format: &str, sha256: String) -> Self {
        Self { role: role.into(), path: path.display().to_string(), format: format.into(), sha256 }
    }
}

/// Whether a file was only found in a folder, and describes the data there instead of being data.
pub(crate) fn is_documentation(path: &Path, named: &[PathBuf]) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    matches!(stem.as_str(), "readme" | "license" | "licence" | "copying")
        && !named.iter().any(|named| named == path)
}
