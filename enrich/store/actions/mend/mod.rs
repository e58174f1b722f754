//! Mending the lexicon: renaming lexemes, removing them, and fusing two into one.
//!
//! A link names its target by its lemma, so each link that follows is a change of its own.

mod fuse;

use rusqlite::{Connection, params};
use serde::Deserialize;

pub(crate) use self::fuse::{Fusion, FusionPreview};
use super::checks;
use super::checks::checked_upos;
use crate::formats::lexicon::LABEL_COLUMN;
use crate::lexicon::{Field, Provenance};
use crate::store::journal::{Action, Change, Event};
use crate::store::rows::layout::Layout;
use crate::store::rows::names::{Name, Presence};
use crate::store::rows::{names, state};
use crate::store::typed::single_value;
use crate::store::{Result, Sql, Store, named};
use crate::text::straight_apostrophes;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Removal {
    /// The revision of the lexeme that the annotator saw.
    revision: i64,
}

/// A fact whose value is the lemma of some lexeme.
pub(in crate::store) struct NamingFact {
    pub(in crate::store) owner: i64,
    pub(in crate::store) field: Field,
    pub(in crate::store) value: String,
    pub(in crate::store) provenance: Provenance,
}

/// The links to a name. Those from removed lexemes are included, since a removal may be undone.
pub(in crate::store) fn links_to(db: &Connection, name: &Name) -> Result<Vec<NamingFact>> {
    let sql = "SELECT lexeme, field, value, f.status, f.source FROM facts f INDEXED BY links
               CROSS JOIN lexemes l ON l.id = lexeme
               WHERE field IN ('variant_of', 'headword', 'synonyms') AND replace(value, '’', '''') = ?
                 AND upos = ? AND NOT f.removed ORDER BY f.id";
    db.all(sql, params![straight_apostrophes(&name.lemma), name.upos], |row| {
        let provenance = Provenance { status: named(row, 3)?, sources: row.get(4)? };
        Ok(NamingFact { owner: row.get(0)?, field: named(row, 1)?, value: row.get(2)?, provenance })
    })
}

impl Store {
    pub(crate) fn remove(
        &mut self,
        id: i64,
        Removal { revision }: &Removal,
        annotator: &str,
    ) -> Result<Option<i64>> {
        let mut action = self.begin(annotator)?;
        checks::check_revision(&action.db, id, *revision)?;
        let name = names::of(&action.db, id)?;
        action.remove(id)?;
        action.commit(&format!("removed {name}"))
    }
}

impl Action<'_> {
    /// Removes a lexeme and the links of other lexemes to it. Its own facts stay in the database,
    /// unseen.
    pub(super) fn remove(&mut self, lexeme: i64) -> Result<()> {
        for link in links_to(&self.db, &names::of(&self.db, lexeme)?)? {
            if link.owner != lexeme {
                self.redirect(link, None)?;
            }
        }
        self.change(lexeme, Change::Fate { before: Presence::Present, after: Presence::Removed })
    }

    /// Gives a lexeme what a person typed for its lemma or its part of speech.
    pub(super) fn rename(
        &mut self,
        lexeme: i64,
        lemma: Option<&str>,
        upos: Option<&str>,
    ) -> Result<()> {
        let before = names::of(&self.db, lexeme)?;
        let mut after = before.clone();
        // What is sent back unchanged is not checked, since a file may have held anything.
        if let Some(lemma) = lemma.filter(|lemma| *lemma != before.lemma) {
            after.lemma = single_value("the lemma", lemma)?;
        }
        if let Some(upos) = upos.filter(|upos| upos.trim() != before.upos) {
            (after.upos, after.tag) = (checked_upos(&self.db, upos)?, None);
        }
        if after == before {
            return Ok(());
        }
        checks::check_free(&self.db, lexeme, &after)?;
        let variants = self.set_name(lexeme, &after)?;
        if after.upos != before.upos {
            self.clear_label(lexeme)?;
        }
        self.bring_along(variants, &after.upos)
    }

    /// Gives a lexeme a name that is free, and redirects the links to it. Returns its variants.
    pub(in crate::store) fn set_name(&mut self, lexeme: i64, name: &Name) -> Result<Vec<i64>> {
        let before = names::of(&self.db, lexeme)?;
        let links = links_to(&self.db, &before)?;
        self.change(lexeme, Change::Name { before, after: name.clone() })?;
        let mut variants = Vec::new();
        for link in links {
            if link.field == Field::VariantOf && link.owner != lexeme {
                variants.push(link.owner);
            }
            self.redirect(link, Some(&name.lemma))?;
        }
        Ok(variants)
    }

    /// Moves variants to the new part of speech of their main entry, if that is their only one,
    /// since a link holds within one part of speech.
    fn bring_along(&mut self, variants: Vec<i64>, upos: &str) -> Result<()> {
        for variant in variants {
            let facts = state::facts(&self.db, variant)?;
            let mains = facts.iter().filter(|fact| fact.field == Field::VariantOf).count();
            let lemma = names::of(&self.db, variant)?.lemma;
            if mains == 1
                && names::survivor(&self.db, variant)? == Some(variant)
                && names::find(&self.db, &lemma, upos)?.is_none()
            {
                self.rename(variant, None, Some(upos))?;
            }
        }
        Ok(())
    }

    /// Empties the cell of the dictionary's own label, which described the former part of speech.
    fn clear_label(&mut self, lexeme: i64) -> Result<()> {
        match Layout::read(&self.db)?.place_of(LABEL_COLUMN) {
            Some(place) => self.set_cell(lexeme, place, LABEL_COLUMN, String::new()),
            None => Ok(()),
        }
    }

    /// Points a link at another lemma, keeping its status and sources. With no lemma, the link is
    /// removed.
    fn redirect(&mut self, link: NamingFact, lemma: Option<&str>) -> Result<()> {
        let NamingFact { owner, field, value, provenance } = link;
        if lemma == Some(&value) {
            return Ok(());
        }
        let before = Some(provenance.clone());
        self.change(owner, Change::Fact { field, value, before, after: None })?;
        lemma.map_or(Ok(()), |lemma| self.ensure_fact(owner, field, lemma, provenance))
    }

    /// Adds a fact that has moved from another lexeme or name, or raises its status.
    fn ensure_fact(
        &mut self,
        lexeme: i64,
        field: Field,
        value: &str,
        provenance: Provenance,
    ) -> Result<()> {
        let before = state::fact(&self.db, lexeme, field, value)?;
        if before.as_ref().is_some_and(|known| known.status <= provenance.status) {
            return Ok(());
        }
        let (value, after) = (value.to_owned(), Some(provenance));
        let change = Change::Fact { field, value, before, after };
        self.apply_unchecked(&Event { lexeme, proposition: None, change })
    }
}
