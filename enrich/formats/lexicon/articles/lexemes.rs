//! From articles to lexemes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Article, ArticleSection, Articles, FUSED_WITH, LABEL_COLUMN, Statement, Topic};
use crate::files::{InputError, Tally, count, thousands};
use crate::formats::Tagset;
use crate::formats::lexicon::labels::{upos_of_label, valency_of, with_dictionary_labels};
use crate::formats::lexicon::{Import, lexicon_table};
use crate::lexicon::{Field, Lexeme, LexiconBuilder, Provenance};

/// The UPOS of each label of a dictionary that a map knows.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct PartsOfSpeech(BTreeMap<String, String>);

/// One thing that an article says of one lexeme.
pub(super) struct ArticleClaim<'a, 'article> {
    pub(super) lemma: &'a str,
    pub(super) upos: &'a str,
    /// A fact or a column, with its value. None says that the lexeme exists.
    pub(super) item: Option<(Topic, &'a str)>,
    pub(super) tags: &'a [String],
    /// The statement that makes the claim. It is `None` where the headword or its label does.
    pub(super) statement: Option<&'article Statement>,
}

impl PartsOfSpeech {
    pub(super) fn of(articles: &Articles, tagset: &Tagset) -> Result<Self, InputError> {
        let tagset = with_dictionary_labels(tagset)?;
        let mut known = BTreeMap::new();
        for label in articles.articles.iter().flat_map(Article::labels) {
            if !known.contains_key(label)
                && let Some(upos) = upos_of_label(label, &tagset)
            {
                known.insert(label.to_owned(), upos.to_owned());
            }
        }
        Ok(Self(known))
    }

    pub(super) fn gives_valency(label: &str) -> bool {
        valency_of(label).is_some()
    }

    /// The UPOS of a label. A label that no map knows stands for itself.
    pub(super) fn upos<'a>(&'a self, label: &'a str) -> &'a str {
        self.0.get(label).map_or(label, String::as_str)
    }
}

impl ArticleSection {
    pub(super) fn has(&self, upos: &str, parts: &PartsOfSpeech) -> bool {
        self.labels.iter().any(|label| parts.upos(label) == upos)
    }
}

impl Article {
    pub(super) fn labels(&self) -> impl Iterator<Item = &str> {
        self.all_sections().flat_map(|section| &section.labels).map(String::as_str)
    }

    /// The article's distinct parts of speech, or `X` if it has none.
    pub(super) fn parts_of_speech<'a>(&'a self, parts: &'a PartsOfSpeech) -> Vec<&'a str> {
        let mut found = Vec::new();
        for upos in self.labels().map(|label| parts.upos(label)) {
            if !found.contains(&upos) {
                found.push(upos);
            }
        }
        if found.is_empty() { vec![Lexeme::UNKNOWN] } else { found }
    }

    pub(super) fn for_each_claim<'article>(
        &'article self,
        parts: &PartsOfSpeech,
        mut each: impl FnMut(ArticleClaim<'_, 'article>),
    ) {
        let lemma = &self.lemma();
        for upos in self.parts_of_speech(parts) {
            let headword_claim =
                |item| ArticleClaim { lemma, upos, item, tags: &[], statement: None };
            if !self.is_form {
                each(headword_claim(None));
                for label in self.labels().filter(|label| parts.upos(label) == upos) {
                    if label != upos {
                        each(headword_claim(Some((Topic::column(LABEL_COLUMN), label))));
                    }
                    if let Some(valency) = valency_of(label) {
                        each(headword_claim(Some((Topic::Fact(Field::Valency), valency))));
                    }
                }
            }
            let applies =
                |section: &&ArticleSection| section.labels.is_empty() || section.has(upos, parts);
            let sections =
                std::iter::once(&self.common).chain(self.sections.iter().filter(applies));
            for statement in sections.flat_map(|section| &section.statements) {
                let Statement { topic, value, tags, .. } = statement;
                let mut claim = |lemma, item| {
                    each(ArticleClaim { lemma, upos, item, tags, statement: Some(statement) });
                };
                match topic {
                    Topic::FormOf => {
                        claim(value, None);
                        claim(value, Some((Topic::Fact(Field::Forms), &*self.word)));
                    }
                    _ if self.is_form => {}
                    Topic::Variant if *value == self.word => {}
                    Topic::Variant => {
                        claim(value, None);
                        claim(value, Some((Topic::Fact(Field::VariantOf), lemma)));
                    }
                    Topic::Column(heading) if heading == FUSED_WITH => {}
                    Topic::Column(heading) => {
                        claim(lemma, Some((Topic::Column(distinct_heading(heading)), value)))
                    }
                    Topic::Fact(_) => claim(lemma, Some((topic.clone(), value))),
                }
            }
        }
    }
}

impl Articles {
    /// An article that only points to a main one has that one's parts of speech.
    pub(super) fn with_inherited_labels(mut self) -> Self {
        let mut labels: FxHashMap<String, Vec<String>> = FxHashMap::default();
        let main_of = |article: &Article| {
            let link = article.statements().find(|statement| {
                matches!(statement.topic, Topic::Fact(Field::VariantOf) | Topic::FormOf)
            });
            link.filter(|_| article.labels().next().is_none()).map(|link| link.value.clone())
        };
        for main in self.articles.iter().filter_map(main_of) {
            labels.insert(main, Vec::new());
        }
        for article in &self.articles {
            if let Some(wanted) = labels.get_mut(&article.lemma()) {
                wanted.extend(article.labels().map(str::to_owned));
            }
        }
        for article in &mut self.articles {
            if let Some(main) = main_of(article) {
                article.common.labels.clone_from(&labels[&main]);
            }
        }
        self
    }

    pub(super) fn add_to(
        &self,
        builder: &mut LexiconBuilder,
        origin: &Arc<str>,
        parts: &PartsOfSpeech,
    ) {
        let mut columns: FxHashMap<String, usize> = FxHashMap::default();
        for article in &self.articles {
            article.for_each_claim(parts, |ArticleClaim { lemma, upos, item, tags, statement }| {
                let line = statement.map_or(article.line, |statement| statement.line);
                let column = match &item {
                    Some((Topic::Column(heading), _)) => *columns
                        .entry(heading.clone())
                        .or_insert_with(|| builder.frame.place_column(heading)),
                    _ => 0,
                };
                let lexeme =
                    builder.entry(lemma, upos, || Lexeme::imported(lemma, upos, origin, line));
                match (item, &article.source) {
                    (Some((Topic::Fact(field), value)), _) => {
                        let fact = lexeme.add(field, value, Provenance::at(origin, line));
                        fact.tags.extend(tags.iter().map(String::as_str));
                    }
                    (Some((_, value)), _) => lexeme.add_cell(column, value),
                    (None, Some(source)) if statement.is_none() => {
                        lexeme.provenance.sources = source.as_str().into();
                    }
                    (None, _) => {}
                }
            });
        }
    }

    /// Adds the lexemes, and tells the user what was read. `title` names the format.
    pub(crate) fn import(
        mut self,
        title: &str,
        mut import: Import<'_>,
    ) -> Result<PartsOfSpeech, InputError> {
        let parts = PartsOfSpeech::of(&self, import.reading.tagset)?;
        self.number_homographs(&parts, import.reading.writing);
        let before = import.builder.len();
        self.add_to(import.builder, &import.origin, &parts);

        let (mut unmapped, mut skipped, mut unlabelled) = (Tally::default(), Tally::default(), 0);
        for article in &self.articles {
            unlabelled += usize::from(article.labels().next().is_none());
            let unknown = article.labels().filter(|label| !parts.0.contains_key(*label));
            for label in BTreeSet::from_iter(unknown) {
                unmapped.add(label, 1, || format!("line {}", article.line));
            }
        }
        let mut account = format!(
            "{}, {title}: {}, {}",
            import.origin,
            entries(self.articles.len()),
            count(import.builder.len() - before, "lexeme")
        );
        if unlabelled > 0 {
            account += &format!("; {} with no part of speech, read as X", entries(unlabelled));
        }
        let numbered =
            Vec::from_iter(self.articles.iter().filter(|article| article.stated_lemma.is_some()));
        if let Some(first) = numbered.first() {
            account += &format!(
                "; {} with the lemma and part of speech of an earlier one, numbered apart, such as `{}` (line {})",
                entries(numbered.len()),
                first.lemma(),
                first.line
            );
        }
        import.reading.observer.inform(&account);
        for (what, times, place) in self.doubts.entries() {
            import.warn(&format!("{what} ({}, first at {place})", count(times, "case")));
        }
        for (line, why, content) in &self.skipped {
            skipped.add(why, 1, || format!("line {line}"));
            import.list(*line, why, content);
        }
        if let Some(examples) = skipped.examples() {
            import.warn(&format!("{} skipped: {examples}", entries(skipped.total())));
        }
        if unmapped.total() == 0 {
            return Ok(parts);
        }
        let labels = unmapped.entries().map(|(label, times, _)| format!("`{label}` ({times})"));
        import.warn_of_unmapped_tags(format!(
            "parts of speech that no map knows, kept as they are: {}",
            shortened(labels.collect())
        ));
        Ok(parts)
    }
}

/// A heading that the lexicon table would take for one of ours is set apart.
fn distinct_heading(heading: &str) -> String {
    let is_ours = lexicon_table::is_ours(&heading.to_lowercase().replace([' ', '-'], "_"));
    if is_ours { format!("source_{heading}") } else { heading.to_owned() }
}

fn entries(number: usize) -> String {
    format!("{} {}", thousands(number), if number == 1 { "entry" } else { "entries" })
}

fn shortened(mut items: Vec<String>) -> String {
    const SHOWN: usize = 40;
    if items.len() > SHOWN {
        let more = items.split_off(SHOWN).len();
        items.push(format!("and {} more", thousands(more)));
    }
    items.join(", ")
}
