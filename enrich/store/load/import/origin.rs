//! What a lexicon is to the database that takes it in.

use std::path::Path;

use rusqlite::Connection;

use super::matching::Matched;
use super::rewind;
use crate::lexicon::Lexicon;
use crate::store::rows::baseline::Baseline;
use crate::store::rows::contents;
use crate::store::{Result, Sql};

/// Where a lexicon comes from.
#[derive(Clone, Debug, Default)]
pub(crate) enum Origin {
    /// The dictionary of the project that has this project file.
    Project { project_file: String, paths: Vec<String> },
    /// The files that a run was made from. They are the dictionary if they were so before.
    Files { paths: Vec<String> },
    /// Files that can only add to the database.
    #[default]
    Supplement,
    /// A database, which may be an earlier state of this one.
    Database,
    /// This very database, so that the lexicon has nothing to add.
    Itself,
}

impl Origin {
    /// Whether the lexicon may hold what this database once had, and has since taken back.
    pub(super) fn is_echo(&self) -> bool {
        matches!(self, Self::Database | Self::Itself)
    }

    /// If the lexicon is the dictionary, what that said last time. It is empty the first time.
    pub(super) fn baseline(&self, db: &Connection, lexicon: &Lexicon) -> Result<Option<Baseline>> {
        // A project of schema version 5 noted only that it had imported a dictionary.
        let sql = "SELECT 1 FROM settings WHERE name = 'import'";
        let has_unrecorded_import = db.value::<i64>(sql, [])?.is_some();
        match self {
            Self::Project { project_file, paths } => Ok(Some(match Baseline::read(db)? {
                Some(last) if last.project_file.as_ref() == Some(project_file) => last,
                Some(last) if last.paths.iter().any(|path| has_file_name_of(paths, path)) => last,
                None if has_unrecorded_import => rewind::baseline(db, lexicon, true)?,
                // The database was brought from elsewhere, and its own dictionary is not here.
                _ => Baseline::default(),
            })),
            Self::Files { paths } => Ok(match Baseline::read(db)? {
                Some(last) => {
                    let has_all = last.paths.iter().all(|path| paths.contains(path));
                    (last.project_file.is_none() && has_all).then_some(last)
                }
                None if has_unrecorded_import => None,
                None => Some(rewind::baseline(db, lexicon, false)?),
            }),
            Self::Supplement | Self::Database | Self::Itself => Ok(None),
        }
    }

    /// The baseline that a lexicon with these `entries` becomes, as yet without them.
    pub(super) fn new_baseline(&self, lexicon: &Lexicon, entries: &[Matched]) -> Result<Baseline> {
        let (project_file, paths) = match self.clone() {
            Self::Project { project_file, paths } => (Some(project_file), paths),
            Self::Files { paths } => (None, paths),
            Self::Supplement | Self::Database | Self::Itself => (None, Vec::new()),
        };
        let said = Vec::from_iter(entries.iter().map(|entry| &entry.said));
        Ok(Baseline {
            project_file,
            paths,
            checksum: contents::checksum(&serde_json::to_vec(&said)?),
            frame: lexicon.frame.clone(),
            documents: lexicon.documents.iter().map(|document| document.name.clone()).collect(),
            entries: Vec::new(),
        })
    }
}

fn has_file_name_of(paths: &[String], path: &str) -> bool {
    paths.iter().any(|other| Path::new(other).file_name() == Path::new(path).file_name())
}
