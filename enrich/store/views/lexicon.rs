//! Reading the whole lexicon out of the database, as the one model.

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use crate::formats::lexicon::lexicon_table::Stamp;
use crate::lexicon::{
    Document, Fact, Lexeme, Lexicon, LexiconBuilder, Proposition, Provenance, Tags, Verdicts,
};
use crate::store::journal::timeline;
use crate::store::rows::answered::Refusals;
use crate::store::rows::former_names::FormerNames;
use crate::store::rows::layout::Layout;
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::rivals::Question;
use crate::store::rows::settings;
use crate::store::{Result, Sql, Store, named};

impl Store {
    /// Whether the database keeps the dictionary's own files, which can then be written back.
    pub(crate) fn has_source(&self) -> Result<bool> {
        let sql = "SELECT 1 FROM documents WHERE name GLOB 'sources/*' OR name GLOB '*.ilex'";
        Ok(self.connection.value::<i64>(sql, [])?.is_some())
    }

    /// The number of lexemes, without those that are only proposed.
    pub(crate) fn size(&self) -> Result<usize> {
        size(&self.connection)
    }

    /// The stamp for an export. It is read before the lexicon, so that a change in between counts
    /// as later than the export.
    pub(crate) fn stamp(&self) -> Result<Stamp> {
        timeline::present_stamp(&self.connection)
    }

    /// The whole lexicon, with every edit and accepted proposition applied, and with the verdicts
    /// so far.
    pub(crate) fn lexicon(&self) -> Result<Lexicon> {
        self.snapshot(lexicon)
    }
}

pub(in crate::store) fn size(db: &Connection) -> Result<usize> {
    let sql = "SELECT count(*) FROM lexemes WHERE status != 'proposed' AND NOT removed";
    Ok(db.value(sql, [])?.unwrap_or(0))
}

pub(in crate::store) fn lexicon(db: &Connection) -> Result<Lexicon> {
    let sql = "SELECT id, lemma, upos, status, source, origin, residue, removed FROM lexemes
       WHERE NOT removed OR dropped_by IS NOT NULL ORDER BY position NULLS LAST, id";
    let rows = db.all(sql, [], |row| {
        let provenance = Provenance { status: named(row, 3)?, sources: row.get(4)? };
        let lexeme = Lexeme {
            lemma: row.get(1)?,
            upos: row.get(2)?,
            provenance,
            origin: row.get(5)?,
            ..Lexeme::default()
        };
        Ok((
            row.get::<_, i64>(0)?,
            lexeme,
            row.get::<_, Option<String>>(6)?,
            row.get::<_, bool>(7)?,
        ))
    })?;
    let (mut lexemes, mut places) = (Vec::new(), FxHashMap::default());
    // The comments above a removed lexeme move to the next one.
    let mut lines_above = Vec::new();
    for (id, mut lexeme, residue, is_removed) in rows {
        lexeme.residue =
            residue.map(|residue| serde_json::from_str(&residue)).transpose()?.unwrap_or_default();
        lines_above.append(&mut lexeme.residue.lines);
        if !is_removed && !lexeme.is_candidate() {
            lexeme.residue.lines = std::mem::take(&mut lines_above);
            places.insert(id, lexemes.len());
            lexemes.push(lexeme);
        }
    }
    db.all("SELECT lexeme, field, value, status, source, tags FROM facts WHERE NOT removed ORDER BY id", [], |row| {
        let provenance = Provenance { status: named(row, 3)?, sources: row.get(4)? };
        let tags = Tags::parse_list(&row.get::<_, String>(5)?).pop().unwrap_or_default();
        let fact = Fact { field: named(row, 1)?, value: row.get(2)?, tags, provenance };
        Ok(places.get(&row.get::<_, i64>(0)?).map(|&place| lexemes[place].facts.push(fact)))
    })?;
    // A person has added these by hand, and the facts that were proposed with them are still pending.
    for lexeme in lexemes.iter_mut().filter(|lexeme| &*lexeme.origin == Lexeme::CANDIDATES) {
        lexeme.facts.retain(Fact::holds);
    }
    let layout = Layout::read(db)?;
    let columns = FxHashMap::from_iter(layout.places.iter().copied().zip(0..));
    db.all("SELECT lexeme, place, value FROM cells WHERE value != ''", [], |row| {
        let (lexeme, place, value): (i64, usize, String) = row.try_into()?;
        if let (Some(&index), Some(&column)) = (places.get(&lexeme), columns.get(&place)) {
            lexemes[index].residue.cells.push((column, value));
        }
        Ok(())
    })?;
    let mut builder = LexiconBuilder::new(&settings::writing_system(db)?);
    builder.frame = layout.frame;
    builder.frame.closing.splice(..0, lines_above);
    builder.verdicts = verdicts(db)?;
    builder.extend(lexemes);
    db.all("SELECT name, bytes FROM documents ORDER BY name", [], |row| {
        builder.keep(Document { name: row.get(0)?, bytes: row.get(1)? });
        Ok(())
    })?;
    Ok(builder.build())
}

fn verdicts(db: &Connection) -> Result<Verdicts> {
    let non_words = db.all("SELECT form FROM non_words", [], |row| row.get(0))?;
    let mut verdicts = Verdicts {
        non_words: non_words.into_iter().collect(),
        mendings: FormerNames::read(db)?.into_mendings(db)?,
        ..Verdicts::default()
    };
    let refusals = Refusals::read(db)?;
    for item in StoredItem::select(db, "p.status IN ('accepted', 'rejected') ORDER BY number", [])?
    {
        let lexeme = Lexeme::new(&item.lemma, &item.upos);
        let proposition =
            Proposition::new(item.kind, &lexeme, &item.target, item.confidence, "review", []);
        let question = Question::new(item.kind, item.lexeme_id, item.target.clone());
        if refusals.best(&question) == Some(item.confidence) {
            verdicts.best_refused.push(proposition.clone());
        }
        if item.is_refused() {
            verdicts.rejected.push(proposition);
        } else {
            verdicts.accepted.push(proposition);
        }
    }
    Ok(verdicts)
}
