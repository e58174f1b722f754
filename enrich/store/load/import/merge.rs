//! The three-way merge of one lexeme: the last import, this one, and the database.
//!
//! What differs between the two imports is applied, unless a person has decided it. The baseline
//! then keeps the earlier value, so that the difference comes up again once that decision is undone.
//! With no earlier import, the entry only adds, and may raise a status.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decisions::{Touched, has_verdict};
use super::importer::Importer;
use crate::formats::lexicon::lexicon_table::evened;
use crate::lexicon::{Fact, Field, Provenance};
use crate::store::Result;
use crate::store::journal::{Aspect, Change};
use crate::store::rows::baseline::ImportedEntry;
use crate::store::rows::state::ReviewStatus;
use crate::store::rows::{names, state};

/// The three versions of a lexeme.
struct Versions<'a> {
    /// The entry's lexeme, or the one that it has been fused into.
    lexeme: i64,
    before: Option<&'a ImportedEntry>,
    said: &'a ImportedEntry,
    stored: ImportedEntry,
    /// The entry's lexeme as it was when it was fused, if it was.
    fused: Option<ImportedEntry>,
    touched: Touched,
}

/// Whether a provenance that is `said` replaces the `stored` one: that is the one which was said
/// `before`, or it is less sure.
fn replaces(said: &Provenance, before: Option<&Provenance>, stored: &Provenance) -> bool {
    before == Some(stored) || said.status < stored.status
}

impl Importer<'_, '_> {
    /// Merges an entry into its lexeme, and returns what the baseline is to hold of it.
    pub(super) fn merge(
        &mut self,
        own: i64,
        before: Option<&ImportedEntry>,
        said: &ImportedEntry,
    ) -> Result<ImportedEntry> {
        if before.is_some_and(|before| before.is_identical_to(said)) {
            return Ok(said.clone());
        }
        let db = &self.action.db;
        let Some(lexeme) = names::survivor(db, own)? else {
            if before.is_none_or(|before| before.is_dropped || before.values() != said.values()) {
                self.clash(own, "has something new on this removed lexeme")?;
            }
            return Ok(ImportedEntry { name: said.name.clone(), ..before.unwrap_or(said).clone() });
        };
        let fused = (own != lexeme).then(|| ImportedEntry::stored(db, own)).transpose()?;
        let touched =
            self.decisions.touched(db, &[own, lexeme][..1 + usize::from(own != lexeme)])?;
        let versions = Versions {
            lexeme,
            before,
            said,
            stored: ImportedEntry::stored(db, lexeme)?,
            fused,
            touched,
        };
        let mut recorded = said.clone();
        recorded.facts = self.merge_facts(&versions)?;
        self.merge_cells(&versions, &mut recorded)?;
        if versions.fused.is_none() {
            self.merge_heading(&versions, &mut recorded)?;
            self.follow_order(&versions)?;
        }
        Ok(recorded)
    }

    /// Merges the lexeme's status, its own tag and its comments.
    fn merge_heading(
        &mut self,
        versions: &Versions<'_>,
        recorded: &mut ImportedEntry,
    ) -> Result<()> {
        let Versions { lexeme, before, said, ref stored, ref touched, .. } = *versions;
        let earlier = before.map(|before| &before.provenance);
        if earlier != Some(&said.provenance) {
            if touched.bars(&Aspect::Standing, &said.provenance) {
                let status = said.provenance.status;
                if earlier.is_some_and(|earlier| earlier.status != status)
                    && stored.provenance.status != status
                {
                    self.clash(lexeme, &format!("now calls it {}", status.name()))?;
                }
                recorded.provenance = earlier.unwrap_or(&said.provenance).clone();
            } else if replaces(&said.provenance, earlier, &stored.provenance) {
                let (before, after) = (stored.provenance.clone(), said.provenance.clone());
                self.action.change(lexeme, Change::Standing { before, after })?;
            }
        }
        let earlier_tag = before.and_then(|before| before.name.tag.clone());
        if touched.is_decided(&Aspect::OwnTag) {
            recorded.name.tag = earlier_tag;
        } else if said.name.tag != earlier_tag && said.name.upos == stored.name.upos {
            let (before, after) = (stored.name.tag.clone(), said.name.tag.clone());
            self.action.change(lexeme, Change::OwnTag { before, after })?;
        }
        if before.is_some() {
            let (before, after) = (stored.surroundings.clone(), said.surroundings.clone());
            self.action.change(lexeme, Change::Surroundings { before, after })?;
        }
        Ok(())
    }

    fn merge_cells(&mut self, versions: &Versions<'_>, recorded: &mut ImportedEntry) -> Result<()> {
        let Versions { lexeme, before, said, ref stored, ref fused, ref touched } = *versions;
        for (place, heading) in self.layout.clone().own_columns() {
            let (earlier, cell) =
                (before.map_or("", |before| before.cell(place)), said.cell(place));
            if cell == earlier {
                continue;
            }
            // A run's table has no line breaks, and must not take them from a cell.
            let is_new = evened(cell) != evened(stored.cell(place));
            if fused.is_some() || touched.is_decided(&Aspect::Cell(place)) {
                if is_new {
                    self.clash(lexeme, &format!("now has “{cell}” as its {heading}"))?;
                }
                recorded.set_cell(place, earlier);
            } else if is_new || before.is_some() {
                self.action.set_cell(lexeme, place, heading, cell.to_owned())?;
            }
        }
        Ok(())
    }

    /// Merges the facts, and returns those that the baseline is to hold.
    fn merge_facts(&mut self, versions: &Versions<'_>) -> Result<Vec<Fact>> {
        let Versions { before, said, ref stored, ref fused, .. } = *versions;
        let mut earlier = Vec::new();
        if let Some(before) = before {
            for fact in &before.facts {
                let value = self.earlier_targets.value_of(fact, before).unwrap_or(&fact.value);
                earlier.push(Fact { value: value.to_owned(), ..fact.clone() });
            }
        }
        let (earlier_by_value, stored_by_value) = (by_value(&earlier), by_value(&stored.facts));
        // A fusion has copied these already, and a person may have removed them since.
        let copied =
            by_value(fused.as_ref().filter(|_| before.is_none()).map_or(&[], |fused| &fused.facts));
        let (mut recorded, mut still_said) = (Vec::new(), FxHashSet::default());
        for fact in &said.facts {
            let target = self.targets.value_of(fact, said).map(str::to_owned);
            let value = target.clone().unwrap_or_else(|| fact.value.clone());
            let key = (fact.field, &*value);
            let previous = earlier_by_value.get(&key).copied();
            let is_as_said =
                |other: &Fact| other.provenance == fact.provenance && other.tags == fact.tags;
            let is_followed = if previous.is_some_and(is_as_said) || copied.contains_key(&key) {
                true
            } else if stored_by_value.contains_key(&key) {
                self.update_fact(versions, &value, previous, fact)?
            } else {
                self.add_fact(versions, target.as_deref(), previous, fact)?
            };
            let kept = if is_followed { Some(fact) } else { previous };
            recorded.extend(kept.map(|kept| Fact { value: fact.value.clone(), ..kept.clone() }));
            still_said.insert((fact.field, value));
        }
        for fact in &earlier {
            if !still_said.contains(&(fact.field, fact.value.clone()))
                && !self.withdraw_fact(versions, fact)?
            {
                recorded.push(fact.clone());
            }
        }
        Ok(recorded)
    }

    /// Adds a fact that the lexeme lacks, and says whether no decision stood against it. `value` is
    /// `None` for a link to a removed lexeme.
    fn add_fact(
        &mut self,
        Versions { lexeme, said, stored, touched, .. }: &Versions<'_>,
        value: Option<&str>,
        previous: Option<&Fact>,
        fact: &Fact,
    ) -> Result<bool> {
        let (db, lexeme, field) = (&self.action.db, *lexeme, fact.field);
        let is_barred =
            |value: &str| touched.bars(&Aspect::Fact(field, value.to_owned()), &fact.provenance);
        if previous.is_some() {
            return Ok(false);
        }
        let value = match value {
            Some(value)
                if !is_barred(value)
                    && !is_barred(&fact.value)
                    && !has_verdict(db, lexeme, field, value, ReviewStatus::Rejected)? =>
            {
                value
            }
            _ => {
                self.clash(lexeme, &format!("adds {} to its {}", fact.value, field.name()))?;
                return Ok(false);
            }
        };
        // A fusion may have made a link lead to its own lexeme, or two links to the same.
        let leads_to_itself = matches!(field, Field::VariantOf | Field::Synonyms)
            && value == stored.name.lemma
            && fact.value != said.name.lemma;
        if leads_to_itself || state::fact(db, lexeme, field, value)?.is_some() {
            return Ok(!leads_to_itself);
        }
        let after = Some(fact.provenance.clone());
        self.action
            .change(lexeme, Change::Fact { field, value: value.to_owned(), before: None, after })?;
        self.set_tags(lexeme, value, fact).map(|()| true)
    }

    /// Gives a stored fact the provenance and the tags that are said now. Says whether no decision
    /// stood against either.
    fn update_fact(
        &mut self,
        versions: &Versions<'_>,
        value: &str,
        previous: Option<&Fact>,
        fact: &Fact,
    ) -> Result<bool> {
        let Versions { lexeme, touched, .. } = versions;
        let (lexeme, field) = (*lexeme, fact.field);
        let stored = state::fact(&self.action.db, lexeme, field, value)?.unwrap_or_default();
        let is_barred = touched.bars(&Aspect::Fact(field, value.to_owned()), &fact.provenance);
        // A renaming or a fusion touches a fact without making it a person's.
        let is_decided = is_barred && (previous.is_none() || stored.sources.are_reviews());
        if !is_decided
            && stored != fact.provenance
            && replaces(&fact.provenance, previous.map(|previous| &previous.provenance), &stored)
        {
            let (before, after) = (Some(stored), Some(fact.provenance.clone()));
            self.action
                .change(lexeme, Change::Fact { field, value: value.to_owned(), before, after })?;
        }
        if previous.map_or(fact.tags.is_empty(), |previous| previous.tags == fact.tags) {
            return Ok(!is_decided);
        } else if !self.has_decided_tags(versions, value, previous)? {
            return self.set_tags(lexeme, value, fact).map(|()| !is_decided);
        }
        if state::tags(&self.action.db, lexeme, value)? != fact.tags.to_string() {
            self.clash(lexeme, &format!("now tags {value} “{}”", fact.tags))?;
        }
        Ok(false)
    }

    /// Removes a fact that the dictionary no longer has, and says whether no decision stood
    /// against it.
    fn withdraw_fact(&mut self, versions: &Versions<'_>, fact: &Fact) -> Result<bool> {
        let Versions { lexeme, touched, .. } = versions;
        let (db, lexeme, field, value) = (&self.action.db, *lexeme, fact.field, fact.value.clone());
        let is_touched = touched.is_decided(&Aspect::Fact(field, value.clone()));
        let Some(stored) = state::fact(db, lexeme, field, &value)? else { return Ok(!is_touched) };
        if self.shared_facts.contains(&(lexeme, field, value.clone())) {
            return Ok(false);
        } else if (is_touched && stored.sources.are_reviews())
            || self.has_decided_tags(versions, &value, Some(fact))?
            || has_verdict(db, lexeme, field, &value, ReviewStatus::Accepted)?
        {
            return self
                .clash(lexeme, &format!("drops {value} from its {}", field.name()))
                .map(|()| false);
        }
        self.action
            .change(lexeme, Change::Fact { field, value, before: Some(stored), after: None })?;
        Ok(true)
    }

    /// Whether a person has tagged a form. A fusion that only copied the `previous` tags has not.
    fn has_decided_tags(
        &self,
        versions: &Versions<'_>,
        form: &str,
        previous: Option<&Fact>,
    ) -> Result<bool> {
        if !versions.touched.is_decided(&Aspect::Tags(form.to_owned())) {
            return Ok(false);
        }
        let tags = state::tags(&self.action.db, versions.lexeme, form)?;
        Ok(previous.is_none_or(|previous| {
            previous.field == Field::Forms && previous.tags.to_string() != tags
        }))
    }

    fn set_tags(&mut self, lexeme: i64, form: &str, fact: &Fact) -> Result<()> {
        if fact.field != Field::Forms {
            return Ok(());
        }
        let (before, after) = (state::tags(&self.action.db, lexeme, form)?, fact.tags.to_string());
        self.action.change(lexeme, Change::Tags { form: form.to_owned(), before, after })
    }

    /// Puts the values that nobody has touched in the dictionary's order.
    fn follow_order(
        &mut self,
        Versions { lexeme, before, said, touched, .. }: &Versions<'_>,
    ) -> Result<()> {
        if before.is_none() {
            return Ok(());
        }
        let ranks =
            FxHashMap::from_iter(said.facts.iter().map(|fact| (fact.field, &*fact.value)).zip(0..));
        let stored = state::facts(&self.action.db, *lexeme)?;
        for field in Field::ALL {
            let is_the_dictionary_s = |value: &String| {
                ranks.contains_key(&(field, &**value))
                    && !touched.is_decided(&Aspect::Fact(field, value.clone()))
            };
            let values =
                stored.iter().filter(|fact| fact.field == field).map(|fact| fact.value.clone());
            let before = Vec::from_iter(values.filter(is_the_dictionary_s));
            let mut after = before.clone();
            after.sort_by_key(|value| -> usize { ranks[&(field, &**value)] });
            if after != before {
                self.action.change(*lexeme, Change::Order { field, before, after })?;
            }
        }
        Ok(())
    }
}

fn by_value(facts: &[Fact]) -> FxHashMap<(Field, &str), &Fact> {
    facts.iter().map(|fact| ((fact.field, &*fact.value), fact)).collect()
}
