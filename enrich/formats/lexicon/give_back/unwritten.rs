//! The list of the changes that a source could not take, which is written beside it.

use super::changes::SourceChange;
use crate::files::{OutputError, StagedFile, count, write_row};
use crate::formats::lexicon::writer::Export;

impl SourceChange<'_> {
    pub(crate) fn list_as_unwritten(&self, file: &str, reason: &str, export: &mut Export) {
        let ((lemma, upos), tags) = (self.name(), self.tags.join("|"));
        let verb = if self.is_removal { "remove" } else { "add" };
        let row = [file, lemma, upos, verb, self.heading(), self.value, &tags, reason];
        export.unwritten.push(row.map(str::to_owned));
    }
}

pub(crate) fn stage_unwritten(export: &Export) -> Result<Option<StagedFile>, OutputError> {
    let Export { path, unwritten, reading, .. } = export;
    let stem = path.file_stem().unwrap_or_default().display();
    let list = path.with_file_name(format!("{stem}.unwritten.tsv"));
    // An earlier list is emptied, so that it does not speak of this result.
    if unwritten.is_empty() && !list.exists() {
        return Ok(None);
    }
    let staged = StagedFile::write(&list, |out| {
        write_row(out, ["file", "lemma", "upos", "change", "field", "value", "tags", "reason"])?;
        unwritten.iter().try_for_each(|row| write_row(out, row))
    })?;
    if let Some([_, lemma, upos, verb, field, value, _, reason]) = unwritten.first() {
        reading.observer.warn(&format!(
            "{} not written, and listed in {}; the first is {lemma} {upos}: {verb} {field} `{value}` ({reason})",
            count(unwritten.len(), "change"),
            list.display()
        ));
    }
    Ok(Some(staged))
}
