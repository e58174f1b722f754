//! Importing what a lexicon has besides its lexemes: its columns, and its source files.

use rusqlite::Connection;

use super::importer::Importer;
use crate::formats::lexicon::lexicon_table;
use crate::lexicon::{Document, Lexicon, TableFrame};
use crate::store::journal::{Change, NO_LEXEME};
use crate::store::rows::baseline::{self, Baseline};
use crate::store::rows::contents;
use crate::store::rows::layout::Layout;
use crate::store::{Result, Sql};

impl Importer<'_, '_> {
    /// `places` says where the lexicon's columns are. `next` is its baseline, if it is the dictionary.
    pub(super) fn import_frame(
        &mut self,
        lexicon: &Lexicon,
        places: &[usize],
        last: &Baseline,
        next: Option<&Baseline>,
    ) -> Result<()> {
        let (db, mut layout) = (&self.action.db, self.layout.clone());
        if next.is_some() {
            layout = following(db, &layout, (lexicon, places), last)?;
        } else if self.origin.is_echo() && !self.is_first {
            layout = after_an_echo(db, &layout)?;
        } else {
            layout.frame.absorb(&lexicon.frame);
        }
        let (before, after) = (baseline::current(db)?, next.map(|next| next.keep(db)).transpose()?);
        if self.is_first {
            layout.write(db)?;
            for Document { name, bytes } in &lexicon.documents {
                contents::set_document(db, name, Some(bytes))?;
            }
            return baseline::set_current(db, after.as_deref());
        }
        if after.is_some() {
            self.action.change(NO_LEXEME, Change::Baseline { before, after })?;
        }
        self.action.set_layout(layout)?;
        self.import_documents(&lexicon.documents, &last.documents)
    }

    /// Keeps a lexicon's source files in place of the `earlier` ones. An echo replaces none, since
    /// it may have older versions.
    fn import_documents(&mut self, documents: &[Document], earlier: &[String]) -> Result<()> {
        let kept = documents.iter().map(|document| (&document.name, Some(&document.bytes)));
        let dropped =
            earlier.iter().filter(|name| documents.iter().all(|document| document.name != **name));
        for (name, bytes) in kept.chain(dropped.map(|name| (name, None))) {
            let stored = contents::document(&self.action.db, name)?;
            let sql = "SELECT 1 FROM events WHERE lexeme IS NULL AND change ->> 'name' = ?";
            let is_known = stored.is_some() || self.action.db.value::<i64>(sql, [name])?.is_some();
            if stored.as_ref() != bytes && !(self.origin.is_echo() && is_known) {
                let keep = |bytes: Option<&Vec<u8>>| {
                    bytes.map(|bytes| contents::keep(&self.action.db, bytes)).transpose()
                };
                let (name, before, after) = (name.clone(), keep(stored.as_ref())?, keep(bytes)?);
                self.action.change(NO_LEXEME, Change::Document { name, before, after })?;
            }
        }
        Ok(())
    }
}

/// Renames each of the user's own columns whose heading the dictionary has replaced by a new one, so
/// that the cells which people have edited stay in it.
pub(super) fn follow_headings(layout: &mut Layout, before: &TableFrame, now: &TableFrame) {
    for (old, new) in before.columns.iter().zip(&now.columns) {
        let is_replaced = !now.columns.contains(old) && !layout.frame.columns.contains(new);
        if is_replaced
            && !lexicon_table::is_ours(old)
            && !lexicon_table::is_ours(new)
            && let Some(heading) = layout.frame.columns.iter_mut().find(|heading| *heading == old)
        {
            heading.clone_from(new);
        }
    }
}

/// The layout after the dictionary has been read again. Its own columns and lines come first, and
/// those that it has dropped go, unless a cell still needs them. `widened` has all columns, and
/// `places` says where the dictionary's are.
fn following(
    db: &Connection,
    widened: &Layout,
    (lexicon, places): (&Lexicon, &[usize]),
    last: &Baseline,
) -> Result<Layout> {
    let mut layout = Layout { frame: lexicon.frame.clone(), places: places.to_vec() };
    for (place, heading) in widened.columns().filter(|(place, _)| !places.contains(place)) {
        let sql = "SELECT 1 FROM cells CROSS JOIN lexemes ON id = lexeme WHERE place = ? AND value != '' AND NOT removed LIMIT 1";
        let was_its_own = last.frame.columns.iter().any(|column| column == heading);
        if !was_its_own || db.value::<i64>(sql, [place])?.is_some() {
            layout.frame.columns.push(heading.to_owned());
            layout.places.push(place);
        }
    }
    let mut others = widened.frame.clone();
    others.columns.clear();
    others.preamble.retain(|line| !last.frame.preamble.contains(line));
    others.closing.retain(|line| !last.frame.closing.contains(line));
    layout.frame.absorb(&others);
    Ok(layout)
}

/// The layout after a lexicon that came from a database. The columns of statuses and the comments
/// that its table gained on the way out do not come back.
fn after_an_echo(db: &Connection, widened: &Layout) -> Result<Layout> {
    let mut layout = Layout::read(db)?;
    for (place, heading) in widened.columns().skip(layout.places.len()) {
        if !lexicon_table::is_ours(heading) {
            layout.frame.columns.push(heading.to_owned());
            layout.places.push(place);
        }
    }
    Ok(layout)
}
