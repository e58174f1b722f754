//! Finding a project's writing system: in its own file, or stored with one of its inputs.

use std::path::Path;

use super::database;
use crate::files::{InputError, Source, TextFile};
use crate::formats::{embeddings, sqlite};
use crate::jobs::run_folder::{self, RunRecord};
use crate::text::WritingSystem;
use crate::{Observer, Project, Silent};

pub(crate) fn read_writing_system(path: &Path) -> Result<WritingSystem, InputError> {
    WritingSystem::read(&TextFile::decode(Source::read(path)?, None, &Silent)?)
}

/// The writing system that the project names, or else the first that a run's folder, a database or a model has.
pub(super) fn of_project(
    project: &Project,
    observer: &dyn Observer,
) -> Result<WritingSystem, InputError> {
    let mut chosen = project.writing_system.as_deref().map(read_writing_system).transpose()?;
    let sources = project.merge.sources.iter().map(|source| &source.path);
    for path in project.lexicon.iter().chain(sources) {
        if chosen.is_none() {
            chosen = stored_with_lexicon(path)?.filter(|writing| !writing.is_default());
        }
    }
    if let Some(path) = &project.embeddings
        && let Some(stored) = embeddings::stored_writing(path)?
        && *chosen.get_or_insert_with(|| stored.clone()) != stored
    {
        observer.warn(&format!(
            "{}: trained with another writing system, so some words will miss their vectors; train it again",
            path.display()
        ));
    }
    Ok(chosen.unwrap_or_default())
}

pub(super) fn stored_with_lexicon(path: &Path) -> Result<Option<WritingSystem>, InputError> {
    if sqlite::is_database(path) {
        database::writing_system(path).map(Some)
    } else if path.join(run_folder::LEXICON).is_file() {
        Ok(RunRecord::read(path)?.writing_system)
    } else {
        Ok(None)
    }
}
