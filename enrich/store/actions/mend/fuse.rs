//! Fusing a lexeme into another, which gains all that it had.

use serde::{Deserialize, Serialize};

use super::links_to;
use crate::formats::lexicon::LABEL_COLUMN;
use crate::lexicon::{Fact, Field, Lexeme, Provenance, Tags};
use crate::store::actions::checks;
use crate::store::journal::{Action, Change};
use crate::store::rows::layout::Layout;
use crate::store::rows::lexemes::LexemeSummary;
use crate::store::rows::names::Presence;
use crate::store::rows::{lexemes, links, names, settings, state};
use crate::store::views::history::ChangedLexeme;
use crate::store::views::lexeme;
use crate::store::views::lexeme::LexemeDetails;
use crate::store::{Result, Sql, Store, StoreError};
use crate::text::straight_apostrophes;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Fusion {
    /// The lexeme that stays.
    into: i64,
    /// The revisions of the two lexemes, as the preview gave them.
    revision: i64,
    into_revision: i64,
    /// Whether the lemma of the fused lexeme is a real spelling, and becomes a form of the other.
    #[serde(default)]
    keep_lemma: bool,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct FusionPreview {
    /// The two lexemes before the fusion.
    lexeme: LexemeSummary,
    into: LexemeSummary,
    result: LexemeDetails,
    changes: Vec<ChangedLexeme>,
}

impl Store {
    /// Makes the fusion and rolls it back, so that the preview cannot differ from it.
    pub(crate) fn preview_fusion(
        &mut self,
        id: i64,
        into: i64,
        keep_lemma: bool,
    ) -> Result<FusionPreview> {
        let mut action = self.begin("the annotator")?;
        let [lexeme, survivor] = [id, into].map(|id| lexemes::summary(&action.db, id));
        let (lexeme, survivor) = (lexeme?, survivor?);
        action.fuse(id, into, keep_lemma)?;
        let (result, changes) = (lexeme::details(&action.db, into)?, action.changed_lexemes()?);
        Ok(FusionPreview { lexeme, into: survivor, result, changes })
    }

    /// Fuses two lexemes. Returns the id of the one that stays, and the id of the action.
    pub(crate) fn fuse(
        &mut self,
        id: i64,
        fusion: &Fusion,
        annotator: &str,
    ) -> Result<(i64, Option<i64>)> {
        let Fusion { into, revision, into_revision, keep_lemma } = *fusion;
        let mut action = self.begin(annotator)?;
        checks::check_revision(&action.db, id, revision)?;
        checks::check_revision(&action.db, into, into_revision)?;
        action.fuse(id, into, keep_lemma)?;
        let (gone, kept) = (names::of(&action.db, id)?, names::of(&action.db, into)?);
        Ok((into, action.commit(&format!("fused {gone} into {kept}"))?))
    }
}

impl Action<'_> {
    pub(in crate::store::actions) fn fuse(
        &mut self,
        lexeme: i64,
        into: i64,
        keep_lemma: bool,
    ) -> Result<()> {
        if lexeme == into {
            return Err(StoreError::Invalid("a lexeme cannot be fused into itself".into()));
        }
        let (gone, kept) = (names::of(&self.db, lexeme)?, names::of(&self.db, into)?);
        let was_on_a_circle = links::circle_through(&self.db, lexeme)?.is_some()
            || links::circle_through(&self.db, into)?.is_some();
        let is_one_of_them = |value: &str| {
            let lemmas = [&gone.lemma, &kept.lemma].map(|lemma| straight_apostrophes(lemma));
            lemmas.contains(&straight_apostrophes(value))
        };
        let origin = self.origin_to_cite(lexeme, into)?;
        let cited = |mut provenance: Provenance| {
            if let Some(origin) = origin.as_deref().filter(|_| provenance.sources.is_empty()) {
                provenance.sources = origin.into();
            }
            provenance
        };
        for Fact { field, mut value, tags, provenance } in state::facts(&self.db, lexeme)? {
            if field.names_a_lexeme() && is_one_of_them(&value) {
                // A lexeme may be its own headword, but not its own variant or synonym.
                if field != Field::Headword {
                    continue;
                }
                value.clone_from(&kept.lemma);
            }
            self.ensure_fact(into, field, &value, cited(provenance))?;
            self.add_tags(into, value, &tags)?;
        }
        let spelling = settings::writing_system(&self.db)?.citation_form(&gone.lemma).to_owned();
        if keep_lemma {
            self.ensure_fact(into, Field::Forms, &spelling, self.provenance(None))?;
        }
        self.join_cells(lexeme, into, gone.upos == kept.upos)?;
        let (before, after) =
            (state::standing(&self.db, into)?, cited(state::standing(&self.db, lexeme)?));
        if after.status < before.status {
            self.change(into, Change::Standing { before, after })?;
        }

        let mut variants = Vec::new();
        for link in links_to(&self.db, &gone)?.into_iter().filter(|link| link.owner != lexeme) {
            let is_to_itself = link.owner == into && link.field != Field::Headword;
            if link.field == Field::VariantOf && !is_to_itself {
                variants.push(link.owner);
            }
            self.redirect(link, (!is_to_itself).then_some(&kept.lemma))?;
        }
        self.change(
            lexeme,
            Change::Fate { before: Presence::Present, after: Presence::FusedInto(into) },
        )?;
        self.bring_along(variants, &kept.upos)?;
        match links::circle_through(&self.db, into)? {
            Some(circle) if !was_on_a_circle => Err(StoreError::Invalid(format!(
                "the fusion would close a circle of variants ({circle}); remove one of its links first"
            ))),
            _ => Ok(()),
        }
    }

    /// The file that `lexeme` came from, if `into` came from another. A fact with no source is
    /// taken to come from its lexeme's file, so that file must be named when the fact moves.
    fn origin_to_cite(&self, lexeme: i64, into: i64) -> Result<Option<String>> {
        let sql = "SELECT origin FROM lexemes WHERE id = ? AND origin != (SELECT origin FROM lexemes WHERE id = ?)";
        self.db.value(sql, [lexeme, into])
    }

    fn add_tags(&mut self, lexeme: i64, form: String, tags: &Tags) -> Result<()> {
        if tags.is_empty() {
            return Ok(());
        }
        let before = state::tags(&self.db, lexeme, &form)?;
        let mut all = Tags::parse_list(&before).pop().unwrap_or_default();
        all.extend(tags.iter());
        self.change(lexeme, Change::Tags { form, before, after: all.to_string() })
    }

    fn join_cells(&mut self, lexeme: i64, into: i64, has_same_upos: bool) -> Result<()> {
        for (place, heading) in Layout::read(&self.db)?.own_columns() {
            if heading == LABEL_COLUMN && !has_same_upos {
                continue;
            }
            let mut joined = Lexeme::default();
            for owner in [into, lexeme] {
                let cell = state::cell(&self.db, owner, place)?;
                for item in cell.split('|').filter(|item| !item.is_empty()) {
                    joined.add_cell(place, item);
                }
            }
            if !state::cell(&self.db, lexeme, place)?.is_empty() {
                self.set_cell(into, place, heading, joined.cell(place).unwrap_or_default().into())?;
            }
        }
        Ok(())
    }
}
