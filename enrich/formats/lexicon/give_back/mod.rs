//! Giving a source back: its own files, with the lexicon's changes and no other.
//!
//! Corrected names are written first, so that a renamed entry keeps all that we do not understand
//! of it. Then the files are read again and compared with the lexicon, and the differences become
//! edits of their text. So it does not matter how the lexicon came to differ: by review, by an
//! edit, or by being joined with a table. A format takes part by implementing [`KeptSource`].

mod changes;
mod unwritten;

use std::collections::BTreeMap;

pub(super) use self::changes::{Changes, Grain, LexemePart, SourceChange};
pub(super) use self::unwritten::stage_unwritten;
use super::writer::Export;
use crate::files::InputError;
use crate::lexicon::{Document, LexemeId, Lexicon, Mending};

/// The renamings, fusions and removals of a source's lexemes, by their ids in that source.
pub(super) type Mendings<'a> = BTreeMap<LexemeId, &'a Mending>;

/// A file or a folder that a lexicon was read from, read again so that it can be edited.
pub(super) trait KeptSource: Sized {
    const GRAIN: Grain;

    /// What the source says.
    fn lexicon(&self) -> &Lexicon;

    /// Writes the present names of the lexemes, and reads the result.
    fn renamed(self, mendings: Mendings, export: &mut Export) -> Result<Self, InputError>;

    /// Takes out the additions that are to go into none of the sources.
    fn withhold(_sources: &[Self], _additions: &mut Changes, _export: &mut Export) {}

    /// The source's files with the changes, of which the additions come first, lexeme by lexeme.
    /// What the files cannot take is reported to `export`.
    fn edited(&self, changes: Changes, export: &mut Export) -> Result<Vec<Document>, InputError>;
}

pub(super) fn give_back<S: KeptSource>(
    kept: Vec<S>,
    export: &mut Export,
) -> Result<Vec<Document>, InputError> {
    let (current, mut sources, mut documents) = (export.lexicon, Vec::new(), Vec::new());
    for source in kept {
        let mendings = Mendings::from_iter(current.mendings_of(source.lexicon()));
        sources.push(source.renamed(mendings, export)?);
    }
    let files = Vec::from_iter(sources.iter().map(S::lexicon));
    let mut additions = S::GRAIN.additions(current, &files);
    S::withhold(&sources, &mut additions, export);
    for (index, source) in sources.iter().enumerate() {
        // A lexeme changes in every source that has it, and a new one goes into the first.
        let belongs = |change: &&SourceChange| {
            let has_it = |file: &&Lexicon| change.lexeme_in(file).is_some();
            has_it(&files[index]) || (index == 0 && !files.iter().any(has_it))
        };
        let mut changes = Vec::from_iter(additions.iter().filter(belongs).cloned());
        changes.extend(S::GRAIN.removals(current, files[index]));
        documents.extend(source.edited(changes, export)?);
    }
    Ok(documents)
}
