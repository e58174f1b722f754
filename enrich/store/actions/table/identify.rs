//! Which lexeme each row of an edited table was, when it was exported.

use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::lexicon::lexicon_table::{NameHash, RowId, Stamp, row_content};
use crate::lexicon::{Field, Lexeme, LexemeId, Lexicon, split_list};
use crate::store::rows::names;
use crate::store::{Result, Sql, StoreError};

/// A lexeme that a row stands for.
#[derive(Clone, Copy)]
pub(super) struct RowOwner {
    pub(super) lexeme: i64,
    /// The row's identity, unless it was recognised by its name.
    pub(super) exported: Option<RowId>,
}

/// The database's lexemes, by the names that they had at some moment or have had since.
#[derive(Default)]
pub(super) struct Holders<'a> {
    /// The lexemes of the lexicon as it is now, by their ids.
    pub(super) present: FxHashMap<i64, &'a Lexeme>,
    now: FxHashMap<NameHash, i64>,
    /// For each name that has been given up since the moment, the first lexeme that did so.
    then: FxHashMap<NameHash, i64>,
}

impl<'a> Holders<'a> {
    pub(super) fn read(db: &Connection, current: &'a Lexicon, moment: i64) -> Result<Self> {
        let named = |row: &rusqlite::Row<'_>| <(i64, String, String)>::try_from(row);
        let mut holders = Self::default();
        for (id, lemma, upos) in
            db.all("SELECT id, lemma, upos FROM lexemes WHERE NOT removed", [], named)?
        {
            // The database has candidates too, which are no part of the lexicon.
            if let Some(place) = current.find(&lemma, &upos) {
                holders.present.insert(id, &current[place]);
                holders.now.insert(NameHash::of(&lemma, &upos), id);
            }
        }
        let sql =
            "SELECT lexeme, lemma, upos FROM former_names WHERE action > ? ORDER BY action DESC";
        for (id, lemma, upos) in db.all(sql, [moment], named)? {
            holders.then.insert(NameHash::of(&lemma, &upos), id);
        }
        Ok(holders)
    }

    /// The lexeme that had a name in the export.
    fn exported_as(&self, name: NameHash) -> Option<i64> {
        self.then.get(&name).or(self.now.get(&name)).copied()
    }

    /// What a link of the stored lexicon to `lemma` has become, now that rows have been applied.
    pub(super) fn stored_link(&self, db: &Connection, lemma: &str, upos: &str) -> Result<String> {
        present_lemma(db, self.now.get(&NameHash::of(lemma, upos)).copied(), lemma)
    }

    /// What a link of the table to `lemma` means. If no row has that name, it is that of the
    /// export, and has been corrected since.
    pub(super) fn edited_link(
        &self,
        db: &Connection,
        table: &Lexicon,
        lemma: &str,
        upos: &str,
    ) -> Result<String> {
        let target = self.exported_as(NameHash::of(lemma, upos));
        present_lemma(db, target.filter(|_| table.find(lemma, upos).is_none()), lemma)
    }

    /// Whether a row's last cell is filled, and is that of no lexeme here.
    pub(super) fn has_unknown_identity(&self, table: &Lexicon, row: &Lexeme) -> bool {
        identity_cell(table, row).is_some()
            && identities_of(table, row).all(|identity| self.exported_as(identity.name).is_none())
    }

    /// For each row of the table, the lexemes that it stands for. A new row has none. Rows that
    /// were given one name have several, and the first of them is the one that stays.
    pub(super) fn claims(&self, table: &Lexicon) -> Result<Vec<Vec<RowOwner>>> {
        let mut identities = Vec::new();
        for (place, row) in table.in_file_order() {
            identities.extend(identities_of(table, row).map(|identity| (place, identity)));
        }
        check_alignment(table, &identities)?;
        let name_of = |place: LexemeId| NameHash::of(&table[place].lemma, &table[place].upos);
        // A row that was copied has the identity of its model, which keeps it if it keeps its name.
        identities.sort_by_key(|&(place, identity)| identity.name != name_of(place));
        let mut claims = vec![Vec::new(); table.len()];
        let mut claimants = FxHashMap::<i64, LexemeId>::default();
        for (place, identity) in identities {
            let Some(lexeme) = self.exported_as(identity.name) else { continue };
            match claimants.get(&lexeme) {
                None => {
                    claimants.insert(lexeme, place);
                    claims[place].push(RowOwner { lexeme, exported: Some(identity) });
                }
                Some(&first) if first == place || name_of(first) == identity.name => {}
                Some(&first) => {
                    let cause = format!(
                        "this row and that of line {} have one identity, and both have a new name; \
                         empty the last cell of the one that is a new lexeme",
                        table[first].line
                    );
                    return Err(StoreError::InvalidRow { line: table[place].line, cause });
                }
            }
        }
        // The names that are held now are matched first, so that no former name takes their lexeme.
        for holders in [&self.now, &self.then] {
            for (place, claims) in claims.iter_mut().enumerate() {
                if claims.is_empty()
                    && let Some(&lexeme) = holders.get(&name_of(place))
                    && !claimants.contains_key(&lexeme)
                {
                    claimants.insert(lexeme, place);
                    claims.push(RowOwner { lexeme, exported: None });
                }
            }
        }
        Ok(claims)
    }
}

/// The lemma of a link's `target`, or of the lexeme that it has been fused into.
fn present_lemma(db: &Connection, target: Option<i64>, written: &str) -> Result<String> {
    let survivor = target.map(|target| names::survivor(db, target)).transpose()?.flatten();
    survivor.map_or(Ok(written.to_owned()), |lexeme| Ok(names::of(db, lexeme)?.lemma))
}

/// The column of a table's identities, and the stamp in its heading.
pub(super) fn identity_column(table: &Lexicon) -> Option<(usize, Stamp)> {
    let mut headings = table.frame.columns.iter().enumerate();
    headings.find_map(|(column, heading)| Some((column, Stamp::in_heading(heading)?)))
}

fn identity_cell<'a>(table: &Lexicon, row: &'a Lexeme) -> Option<&'a str> {
    row.cell(identity_column(table)?.0)
}

/// Whether a link leads to its own row, as one does between rows that were given the same name.
pub(super) fn is_link_within(table: &Lexicon, row: &Lexeme, field: Field, lemma: &str) -> bool {
    matches!(field, Field::VariantOf | Field::Synonyms)
        && lemma == row.lemma
        && identities_of(table, row).count() > 1
}

fn identities_of<'a>(table: &Lexicon, row: &'a Lexeme) -> impl Iterator<Item = RowId> + use<'a> {
    split_list(identity_cell(table, row).unwrap_or_default()).filter_map(RowId::parse)
}

/// Fails if rows have been sorted without their identities. Each would otherwise pass for a
/// correction of another lexeme, and take over its examples.
fn check_alignment(table: &Lexicon, identities: &[(LexemeId, RowId)]) -> Result<()> {
    let all = FxHashSet::from_iter(identities.iter().map(|&(_, identity)| identity));
    for &(place, identity) in identities {
        let row = &table[place];
        let name = NameHash::of(&row.lemma, &row.upos);
        if identity.name != name
            && identities_of(table, row).all(|other| other.name != name)
            && all.contains(&RowId::new(row, &row_content(table, row)))
        {
            let cause = format!(
                "{row} has the identity of another row, as after sorting without the last column; \
                 undo the sorting, or delete that column"
            );
            return Err(StoreError::InvalidRow { line: row.line, cause });
        }
    }
    Ok(())
}
