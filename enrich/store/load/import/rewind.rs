//! Working out what an import said, where no baseline has it.

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use crate::lexicon::{Fact, Field, Lexicon, Provenance, Tags};
use crate::store::journal::{Change, Event};
use crate::store::rows::baseline::{Baseline, ImportedEntry};
use crate::store::rows::layout::Layout;
use crate::store::{Result, Sql};

/// The baseline of a project that was made before imports were recorded. It has what came from the
/// files of `lexicon`, and nothing that another load may have brought.
pub(super) fn baseline(db: &Connection, lexicon: &Lexicon) -> Result<Baseline> {
    let files = FxHashSet::from_iter(lexicon.lexemes().iter().map(|lexeme| &*lexeme.origin));
    let cites_only_them = |provenance: &Provenance| {
        let mut sources = provenance.sources.iter();
        sources.all(|source| source.rsplit_once(':').is_some_and(|(file, _)| files.contains(file)))
    };
    let (layout, mut baseline) = (Layout::read(db)?, Baseline::default());
    let is_its_column =
        |place| layout.heading_at(place).is_some_and(|heading| lexicon.column(heading).is_some());
    let sql =
        "SELECT id, origin FROM lexemes WHERE NOT removed OR dropped_by IS NOT NULL ORDER BY id";
    let lexemes: Vec<(i64, String)> = db.all(sql, [], |row| row.try_into())?;
    for (lexeme, _) in lexemes.into_iter().filter(|(_, origin)| files.contains(&**origin)) {
        let mut entry = as_loaded(db, lexeme)?;
        if cites_only_them(&entry.provenance) {
            entry.facts.retain(|fact| cites_only_them(&fact.provenance));
            entry.cells.retain(|(place, _)| is_its_column(*place));
            baseline.entries.push((lexeme, entry));
        }
    }
    Ok(baseline)
}

/// A lexeme as it would be without its history.
fn as_loaded(db: &Connection, lexeme: i64) -> Result<ImportedEntry> {
    let mut entry = ImportedEntry::stored(db, lexeme)?;
    for (_, Event { change, .. }) in Event::of_lexeme(db, lexeme)? {
        let place_of = |facts: &[Fact], field, value: &str| {
            facts.iter().position(|fact| fact.field == field && fact.value == value)
        };
        match change {
            Change::Name { before, .. } => entry.name = before,
            Change::OwnTag { before, .. } => entry.name.tag = before,
            Change::Standing { before, .. } => entry.provenance = before,
            Change::Cell { place, before, .. } => entry.set_cell(place, &before),
            Change::Fact { field, value, before, .. } => {
                let fact =
                    place_of(&entry.facts, field, &value).map(|place| entry.facts.remove(place));
                let tags = fact.map(|fact| fact.tags).unwrap_or_default();
                entry.facts.extend(before.map(|provenance| Fact {
                    field,
                    value,
                    tags,
                    provenance,
                }));
            }
            Change::Tags { form, before, .. } => {
                if let Some(place) = place_of(&entry.facts, Field::Forms, &form) {
                    entry.facts[place].tags = Tags::parse_list(&before).pop().unwrap_or_default();
                }
            }
            _ => {}
        }
    }
    Ok(entry)
}
