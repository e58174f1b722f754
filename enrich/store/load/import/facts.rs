//! The three-way merge of one lexeme's facts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decisions::verdict_on;
use super::importer::Importer;
use super::versions::{LexemeVersions, replaces};
use crate::lexicon::{Fact, Field};
use crate::store::Result;
use crate::store::journal::{Aspect, Change};
use crate::store::rows::state::{self, ReviewStatus};

impl Importer<'_, '_> {
    /// Merges the facts, and returns those that the baseline is to hold.
    pub(super) fn merge_facts(&mut self, versions: &LexemeVersions<'_>) -> Result<Vec<Fact>> {
        let LexemeVersions { before, said, ref stored, ref fused, .. } = *versions;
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
        LexemeVersions { lexeme, said, stored, touched, .. }: &LexemeVersions<'_>,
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
        let adds = || format!("adds {} to its {}", fact.value, field.name());
        let Some(value) = value else {
            return self
                .clash_with(
                    lexeme,
                    &format!("{}, a lexeme that was removed in review", adds()),
                    None,
                )
                .map(|()| false);
        };
        if is_barred(value) || is_barred(&fact.value) {
            let aspects = [value, &fact.value].map(|value| Aspect::Fact(field, value.to_owned()));
            return self.clash(lexeme, &adds(), &aspects).map(|()| false);
        } else if let Some(action) = verdict_on(db, lexeme, field, value, ReviewStatus::Rejected)? {
            return self.clash_with(lexeme, &adds(), Some(action)).map(|()| false);
        }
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
        versions: &LexemeVersions<'_>,
        value: &str,
        previous: Option<&Fact>,
        fact: &Fact,
    ) -> Result<bool> {
        let LexemeVersions { lexeme, touched, .. } = versions;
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
            self.clash(
                lexeme,
                &format!("now tags {value} “{}”", fact.tags),
                &[Aspect::Tags(value.to_owned())],
            )?;
        }
        Ok(false)
    }

    /// Removes a fact that the dictionary no longer has, and says whether no decision stood
    /// against it.
    fn withdraw_fact(&mut self, versions: &LexemeVersions<'_>, fact: &Fact) -> Result<bool> {
        let LexemeVersions { lexeme, touched, .. } = versions;
        let (db, lexeme, field, value) = (&self.action.db, *lexeme, fact.field, fact.value.clone());
        let is_touched = touched.is_decided(&Aspect::Fact(field, value.clone()));
        let Some(stored) = state::fact(db, lexeme, field, &value)? else { return Ok(!is_touched) };
        let drops = || format!("drops {value} from its {}", field.name());
        if self.shared_facts.contains(&(lexeme, field, value.clone())) {
            return Ok(false);
        } else if (is_touched && stored.sources.are_reviews())
            || self.has_decided_tags(versions, &value, Some(fact))?
        {
            let aspects = [Aspect::Fact(field, value.clone()), Aspect::Tags(value.clone())];
            return self.clash(lexeme, &drops(), &aspects).map(|()| false);
        } else if let Some(action) = verdict_on(db, lexeme, field, &value, ReviewStatus::Accepted)?
        {
            return self.clash_with(lexeme, &drops(), Some(action)).map(|()| false);
        }
        self.action
            .change(lexeme, Change::Fact { field, value, before: Some(stored), after: None })?;
        Ok(true)
    }

    /// Whether a person has tagged a form. A fusion that only copied the `previous` tags has not.
    fn has_decided_tags(
        &self,
        versions: &LexemeVersions<'_>,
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
    pub(super) fn follow_order(
        &mut self,
        LexemeVersions { lexeme, before, said, touched, .. }: &LexemeVersions<'_>,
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
