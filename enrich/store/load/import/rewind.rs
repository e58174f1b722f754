//! Working out what an import said, where no baseline has it.

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use crate::lexicon::{Fact, Field, Lexicon, Provenance, Tags};
use crate::store::journal::{Change, Event};
use crate::store::rows::baseline::{Baseline, ImportedEntry};
use crate::store::rows::layout::Layout;
use crate::store::rows::names::Name;
use crate::store::{Result, Sql};

/// The baseline of a database that has none. It has what is known to come from the files of
/// `lexicon`, and nothing that another load may have brought.
///
/// A source names its file. So does a lexeme's origin if a project imported it, but not if it came
/// in a run's table. Of such a lexeme only the name is taken, where its label is now mapped anew.
pub(super) fn baseline(
    db: &Connection,
    lexicon: &Lexicon,
    trusts_origins: bool,
) -> Result<Baseline> {
    let cited = lexicon.lexemes().iter().flat_map(|lexeme| lexeme.provenance.sources.iter());
    let mut files = FxHashSet::from_iter(cited.filter_map(file_in));
    if trusts_origins {
        files.extend(lexicon.lexemes().iter().map(|lexeme| &*lexeme.origin));
    }
    let comes_from_them =
        |provenance: &Provenance, origin: &str| match provenance.sources.is_empty() {
            true => trusts_origins && files.contains(origin),
            false => provenance
                .sources
                .iter()
                .all(|source| file_in(source).is_some_and(|file| files.contains(file))),
        };
    let labels = FxHashSet::from_iter(
        lexicon
            .lexemes()
            .iter()
            .map(|lexeme| (&lexeme.lemma, lexeme.residue.tag.as_ref().unwrap_or(&lexeme.upos))),
    );
    let (layout, mut baseline) = (Layout::read(db)?, Baseline::default());
    let is_its_column =
        |place| layout.heading_at(place).is_some_and(|heading| lexicon.column(heading).is_some());
    let sql = "SELECT id FROM lexemes WHERE NOT removed OR dropped_by IS NOT NULL ORDER BY id";
    for lexeme in db.all(sql, [], |row| row.get(0))? {
        let mut entry = as_loaded(db, lexeme)?;
        let (Name { lemma, upos, tag }, origin) = (&entry.name, &entry.surroundings.origin);
        if comes_from_them(&entry.provenance, origin) {
            entry.facts.retain(|fact| comes_from_them(&fact.provenance, origin));
            entry.cells.retain(|(place, _)| is_its_column(*place));
        } else if lexicon.find(lemma, upos).is_none()
            && labels.contains(&(lemma, tag.as_ref().unwrap_or(upos)))
        {
            (entry.facts, entry.cells) = Default::default();
        } else {
            continue;
        }
        baseline.entries.push((lexeme, entry));
    }
    Ok(baseline)
}

/// The file that a source such as `words.xml:12` names.
fn file_in(source: &str) -> Option<&str> {
    source.rsplit_once(':').filter(|(_, line)| line.parse::<usize>().is_ok()).map(|(file, _)| file)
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
