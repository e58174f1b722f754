//! From LIFT's entries to articles.

use rustc_hash::FxHashMap;

use super::{COMPONENT, PARADIGM, UNTAGGED};
use crate::files::{InputError, TextFile};
use crate::formats::lexicon::articles::markup::{
    after, at_end, attribute_slot, content, statement, text_slot,
};
use crate::formats::lexicon::articles::{
    Article, ArticleSection, Articles, DEFINITION, GLOSS, Slot, Statement, Topic, is_number, tidy,
};
use crate::formats::xml::{self, Element};
use crate::lexicon::Field;

/// Words that mark one of FLEx's variant types as an inflection.
const INFLECTIONS: [&str; 3] = ["inflect", "plural", "past"];

pub(super) fn read(text: &TextFile) -> Result<Articles, InputError> {
    let mut reader = LiftReader { file: &text.content, ..LiftReader::default() };
    xml::read_each(text, &["entry"], |entry| reader.entry(&entry))?;
    let mut read = reader.read;
    let mut lemmas: FxHashMap<String, String> = FxHashMap::default();
    for article in &read.articles {
        lemmas.extend(article.ids().map(|id| (id.to_owned(), article.lemma())));
    }
    let mut dangling = Vec::new();
    for article in &mut read.articles {
        for statement in article.statements_mut() {
            let Some(id) = &statement.target else { continue };
            if let Some(lemma) = lemmas.get(id) {
                statement.value.clone_from(lemma);
            } else if matches!(
                statement.topic,
                Topic::FormOf | Topic::Variant | Topic::Fact(Field::Forms)
            ) {
                // An id must not become a word.
                statement.topic = Topic::column("see");
                dangling.push(statement.line);
            }
        }
        let has_its_lemma =
            article.statements_mut().any(|statement| statement.topic == Topic::FormOf);
        article.is_form &= has_its_lemma;
    }
    for line in dangling {
        read.doubt(line, "a reference to an entry that the file lacks, kept in the column `see`");
    }
    Ok(read.with_inherited_labels())
}

#[derive(Default)]
struct LiftReader<'a> {
    file: &'a str,
    read: Articles,
    /// The writing system of the first headword. Entries may list theirs in any order.
    language: Option<String>,
}

fn traits<'a>(owner: &'a Element, name: &'a str) -> impl Iterator<Item = &'a str> {
    let named = owner.named("trait").filter(move |element| element.get("name") == Some(name));
    named.filter_map(|element| element.get("value"))
}

/// The `text` of each `form` that has one, with its writing system. Recordings are left out.
fn texts(owner: &Element) -> impl Iterator<Item = (&str, &Element)> {
    let forms = owner.named("form");
    let texts =
        forms.filter_map(|form| Some((form.get("lang").unwrap_or("und"), form.child("text")?)));
    texts.filter(|(language, text)| !language.ends_with("-audio") && !content(text).is_empty())
}

/// Adds the hyphens of an affix, since FLEx leaves them out and gives its type instead.
fn with_affix_marks(word: String, owner: &Element) -> String {
    match traits(owner, "morph-type").next() {
        _ if word.starts_with('-') || word.ends_with('-') => word,
        Some("prefix") => format!("{word}-"),
        Some("suffix") => format!("-{word}"),
        Some("infix") => format!("-{word}-"),
        _ => word,
    }
}

impl LiftReader<'_> {
    fn spelling<'e>(&self, owner: &'e Element) -> Option<(&'e str, &'e Element)> {
        let usual = texts(owner).find(|(language, _)| Some(*language) == self.language.as_deref());
        let written = || texts(owner).find(|(language, _)| !language.contains("fonipa"));
        usual.or_else(written).or_else(|| texts(owner).next())
    }

    fn entry(&mut self, entry: &Element) {
        self.read.end = Some(after(entry, self.file));
        if entry.get("dateDeleted").is_some() {
            return self.read.skip(
                entry.line,
                "a deleted entry",
                entry.get("id").unwrap_or_default(),
            );
        }
        let [citation, unit] =
            ["citation", "lexical-unit"].map(|name| self.spelling(entry.child(name)?));
        let Some((language, headword)) = citation.or(unit) else {
            return self.read.skip(entry.line, "an entry with no lemma", &entry.text());
        };
        self.language.get_or_insert_with(|| language.to_owned());
        let number = entry.get("order").filter(|order| is_number(order) && *order != "0");
        let mut article = Article {
            word: with_affix_marks(content(headword), entry),
            number: number.unwrap_or_default().to_owned(),
            id: entry.get("id").map(str::to_owned),
            language: Some(language.to_owned()),
            line: entry.line,
            span: entry.span.clone(),
            ..Article::default()
        };
        // A lexical unit that is spelled as the citation form is the same word.
        let spellings = [citation, unit].into_iter().flatten().map(|(_, text)| text);
        let spellings = spellings.filter(|text| content(text) == content(headword));
        article.slots.word = spellings.filter_map(text_slot).collect();
        article.slots.number = Some(attribute_slot(entry, "order", self.file));
        let is_head = |child: &&Element| {
            matches!(&*child.name, "lexical-unit" | "citation" | "trait" | "variant")
        };
        let last_of_head = entry.children.iter().take_while(is_head).last();
        article.common.after_forms = last_of_head.map(|last| after(last, self.file));
        article.common.end = at_end(entry, self.file);
        if let Some((_, stem)) = unit.filter(|(_, stem)| content(stem) != content(headword)) {
            let stem = with_affix_marks(content(stem), entry);
            article.common.push(Statement::new(Topic::Fact(Field::Forms), &stem, entry.line));
        }
        for (other, text) in entry.named("lexical-unit").flat_map(texts) {
            if other != language {
                article.common.push(statement(Topic::column(other), text, text));
            }
        }
        for child in &entry.children {
            match &*child.name {
                "sense" => self.sense(child, &[], &mut article),
                "variant" => self.variant(child, &mut article.common),
                _ => detail(child, &mut article.common),
            }
        }
        article.is_form = entry.child("sense").is_none()
            && article.common.statements.iter().any(|statement| statement.topic == Topic::FormOf);
        article.gloss_by_definitions();
        article.other_ids.extend(entry.get("guid").map(str::to_owned));
        self.read.articles.push(article);
    }

    fn variant(&self, variant: &Element, section: &mut ArticleSection) {
        let tags = Vec::from_iter(traits(variant, PARADIGM).map(tidy));
        let topic = if tags.is_empty() { Topic::Variant } else { Topic::Fact(Field::Forms) };
        let mut said = match self.spelling(variant) {
            Some((_, text)) => statement(topic, variant, text),
            None => reference(topic, variant),
        };
        if !said.value.is_empty() {
            said.value = with_affix_marks(said.value, variant);
        }
        section.push(said.tagged(tags.into_iter().filter(|tag| tag != UNTAGGED)));
    }

    fn sense(&self, sense: &Element, inherited: &[String], article: &mut Article) {
        let info = sense.child("grammatical-info");
        let label = info.and_then(|info| info.get("value")).map(tidy);
        if let Some(info) = info {
            let slot = attribute_slot(info, "value", self.file);
            article.slots.labels.push((label.clone().filter(|label| !label.is_empty()), slot));
        } else if sense.name == "sense" && !sense.inner.is_empty() {
            let start = sense.inner.start..sense.inner.start;
            let slot = Slot::between(start, r#"<grammatical-info value=""#, r#""/>"#);
            article.slots.labels.push((None, slot));
        }
        let label = label.filter(|label| !label.is_empty());
        let span = label.is_some().then(|| sense.span.clone());
        let labels = label.map_or(inherited.to_vec(), |label| vec![label]);
        let mut section =
            ArticleSection { labels: labels.clone(), span, ..ArticleSection::default() };
        for child in &sense.children {
            match (&*child.name, child.child("text")) {
                ("gloss", Some(text)) => {
                    if article.gloss_language.is_none() {
                        article.gloss_language = child.get("lang").map(str::to_owned);
                    }
                    section.push(statement(Topic::column(GLOSS), child, text));
                }
                _ => detail(child, &mut section),
            }
        }
        article.sections.push(section);
        article.other_ids.extend(sense.get("id").map(str::to_owned));
        sense.named("subsense").for_each(|inner| self.sense(inner, &labels, article));
    }
}

/// Reads a child that an entry and a sense may both hold, such as a relation or a note.
fn detail(element: &Element, section: &mut ArticleSection) {
    let kind = element.get("type").unwrap_or_default();
    let heading = match &*element.name {
        "relation" => return relation(element, section),
        "trait" => {
            let mut fields = [Field::Valency, Field::Headword].into_iter();
            if let Some(field) = fields.find(|field| element.get("name") == Some(field.name())) {
                let value = tidy(element.get("value").unwrap_or_default());
                let span = Some(element.span.clone());
                section.push(Statement {
                    span,
                    ..Statement::new(Topic::Fact(field), &value, element.line)
                });
            }
            return;
        }
        "definition" => DEFINITION,
        "field" if !kind.is_empty() => kind,
        name @ ("note" | "pronunciation" | "etymology") => name,
        _ => return,
    };
    let is_alone = texts(element).count() == 1;
    for (_, text) in texts(element) {
        let mut said = statement(Topic::column(heading), element, text);
        said.span = said.span.filter(|_| is_alone);
        section.push(said);
    }
}

fn relation(relation: &Element, section: &mut ArticleSection) {
    let kind = relation.get("type").unwrap_or_default().to_lowercase();
    let variant_type = traits(relation, "variant-type").next().filter(|_| kind == COMPONENT);
    let is_inflection =
        |name: &str| INFLECTIONS.iter().any(|word| name.to_lowercase().contains(word));
    match variant_type {
        Some(name) if is_inflection(name) => {
            section.push(reference(Topic::FormOf, relation).tagged([tidy(name)]));
        }
        Some(_) => section.push(reference(Topic::Fact(Field::VariantOf), relation)),
        None if matches!(&*kind, "main" | "variant-of") => {
            section.push(reference(Topic::Fact(Field::VariantOf), relation));
        }
        None if kind.starts_with("syn") => {
            section.push(reference(Topic::Fact(Field::Synonyms), relation));
        }
        None => {}
    }
}

/// A statement that names another entry. Until it is resolved, its value is the id without the GUID
/// that FLEx appends to a headword.
fn reference(topic: Topic, element: &Element) -> Statement {
    const GUID_LENGTH: usize = 36;
    let id = element.get("ref").unwrap_or_default();
    let word = id.rsplit_once('_').filter(|(_, guid)| guid.len() == GUID_LENGTH);
    Statement {
        target: Some(id.to_owned()),
        span: Some(element.span.clone()),
        ..Statement::new(topic, &tidy(word.map_or(id, |(word, _)| word)), element.line)
    }
}
