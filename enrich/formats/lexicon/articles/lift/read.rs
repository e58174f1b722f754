//! From LIFT's entries to articles.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::morph_type::{BOUND_MARK, MORPH_TYPE, is_bound, with_affix_marks};
use super::{COMPONENT, PARADIGM, UNTAGGED};
use crate::files::{InputError, TextFile};
use crate::formats::lexicon::articles::markup::{
    after, at_end, attribute_slot, content, statement, text_slot,
};
use crate::formats::lexicon::articles::{
    Article, ArticleSection, Articles, DEFINITION, DeletionSlots, GLOSS, Slot, Statement, Topic,
    is_number, tidy,
};
use crate::formats::xml::{self, Element};
use crate::lexicon::Field;

/// Words that mark one of FLEx's variant types as an inflection.
const INFLECTIONS: [&str; 3] = ["inflect", "plural", "past"];
/// The writing system that every project of FLEx has.
const DEFAULT_ANALYSIS_LANGUAGE: &str = "en";
/// The elements that are written in a language of analysis, the most telling first.
const IN_ANALYSIS_LANGUAGE: [&str; 5] = ["gloss", "definition", "translation", "note", "reversal"];

static GUID: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}")
        .expect("the pattern is tested")
});

pub(super) fn read(text: &TextFile, is_version_2: bool) -> Result<Articles, InputError> {
    let mut reader = LiftReader { file: &text.content, is_version_2, ..LiftReader::default() };
    xml::read_each(text, &["entry"], |entry| reader.entry(&entry))?;
    reader.settle_languages();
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
    /// How often each of [`IN_ANALYSIS_LANGUAGE`] is in each writing system.
    analysis_languages: [BTreeMap<String, usize>; IN_ANALYSIS_LANGUAGE.len()],
    /// Version 2 kept the star of a bound root, and read no link from a trait.
    is_version_2: bool,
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

/// The place for a gloss in a sense that has none. An empty one makes way for it.
fn gloss_slot(sense: &Element, file: &str) -> Option<Slot> {
    if sense.named("gloss").any(|gloss| !content(gloss).is_empty()) {
        return None;
    }
    if let Some(empty) = sense.child("gloss") {
        return Some(Slot::bare(empty.span.clone()));
    }
    let after_label = sense.child("grammatical-info").map(|info| after(info, file));
    Some(match after_label.or_else(|| at_end(sense, file)) {
        Some(anchor) => Slot::between(anchor.offset..anchor.offset, &anchor.separator, ""),
        None => {
            let end_of_tag = sense.span.end - "/>".len()..sense.span.end;
            Slot::between(end_of_tag, ">", &format!("</{}>", sense.name))
        }
    })
}

impl LiftReader<'_> {
    fn count_analysis_languages(&mut self, entry: &Element) {
        for element in entry.descendants() {
            let kind = IN_ANALYSIS_LANGUAGE.iter().position(|name| *name == element.name);
            let Some(kind) = kind else { continue };
            for language in
                element.named("form").chain([element]).filter_map(|form| form.get("lang"))
            {
                *self.analysis_languages[kind].entry(language.to_owned()).or_default() += 1;
            }
        }
    }

    /// What is added gets the file's usual writing systems, since FLEx adds any other to its project.
    fn settle_languages(&mut self) {
        let mut counts = self.analysis_languages.iter();
        let usual = counts.find_map(|uses| uses.iter().min_by_key(|(_, times)| Reverse(**times)));
        let usual = usual.map_or(DEFAULT_ANALYSIS_LANGUAGE, |(language, _)| language);
        let opening = format!(r#"<gloss lang="{}"><text>"#, xml::escape(usual));
        for article in &mut self.read.articles {
            article.gloss_language = Some(usual.to_owned());
            for slot in article.sections.iter_mut().filter_map(|sense| sense.gloss_slot.as_mut()) {
                slot.enclose(&opening, "</text></gloss>");
            }
        }
        self.read.gloss_language = Some(usual.to_owned());
        self.read.language.clone_from(&self.language);
    }

    /// A spelling of an entry or a variant, with the hyphens of an affix and no star of a bound root.
    fn word(&self, spelling: String, owner: &Element) -> String {
        let morph_type = traits(owner, MORPH_TYPE).next();
        match spelling.strip_prefix(BOUND_MARK).filter(|bare| !bare.is_empty()) {
            Some(bare) if morph_type.is_some_and(is_bound) && !self.is_version_2 => bare.to_owned(),
            _ => with_affix_marks(spelling, morph_type),
        }
    }

    fn is_same_word(&self, text: &Element, other: &Element, entry: &Element) -> bool {
        if self.is_version_2 {
            return content(text) == content(other);
        }
        self.word(content(text), entry) == self.word(content(other), entry)
    }

    /// The place of a headword. The star of a bound root stays when the word is corrected.
    fn word_slot(&self, text: &Element, entry: &Element) -> Option<Slot> {
        let mut slot = text_slot(text)?;
        if content(text).starts_with(BOUND_MARK)
            && !self.word(content(text), entry).starts_with(BOUND_MARK)
        {
            slot.enclose(BOUND_MARK, "");
        }
        Some(slot)
    }

    /// Reads a fact that LIFT has no element for, or a link to a word that has no entry.
    fn fact(&self, element: &Element, section: &mut ArticleSection) {
        let is_read = |field: &Field| match field {
            Field::Valency | Field::Headword => true,
            Field::Synonyms | Field::VariantOf => !self.is_version_2,
            _ => false,
        };
        let mut fields = Field::ALL.into_iter().filter(is_read);
        if let Some(field) = fields.find(|field| element.get("name") == Some(field.name())) {
            let value = tidy(element.get("value").unwrap_or_default());
            let said = Statement::new(Topic::Fact(field), &value, element.line);
            section.push(Statement { span: Some(element.span.clone()), ..said });
        }
    }

    fn spelling<'e>(&self, owner: &'e Element) -> Option<(&'e str, &'e Element)> {
        let usual = texts(owner).find(|(language, _)| Some(*language) == self.language.as_deref());
        let written = || texts(owner).find(|(language, _)| !language.contains("fonipa"));
        usual.or_else(written).or_else(|| texts(owner).next())
    }

    fn entry(&mut self, entry: &Element) {
        self.read.end = Some(after(entry, self.file));
        if entry.get("dateDeleted").is_some() {
            let ids = ["id", "guid"].into_iter().filter_map(|name| entry.get(name));
            self.read.deleted_ids.extend(ids.map(str::to_owned));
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
            word: self.word(content(headword), entry),
            number: number.unwrap_or_default().to_owned(),
            id: entry.get("id").map(str::to_owned),
            guid: entry.get("guid").map(str::to_owned),
            language: Some(language.to_owned()),
            morph_type: traits(entry, MORPH_TYPE).next().map(str::to_owned),
            line: entry.line,
            span: entry.span.clone(),
            ..Article::default()
        };
        self.count_analysis_languages(entry);
        if article.ids().next().is_none() {
            article.id_slot = Some(attribute_slot(entry, "id", self.file));
        }
        // FLEx deletes only an entry that is marked so, and finds it by a guid, which may be in its id.
        if article.ids().any(|id| GUID.is_match(id)) {
            let date = attribute_slot(entry, "dateDeleted", self.file);
            article.deletion = Some(DeletionSlots { date, content: entry.inner.clone() });
        }
        // A lexical unit that is spelled as the citation form is the same word.
        let spellings = [citation, unit].into_iter().flatten().map(|(_, text)| text);
        let spellings = spellings.filter(|text| self.is_same_word(text, headword, entry));
        article.slots.word = spellings.filter_map(|text| self.word_slot(text, entry)).collect();
        article.slots.number = Some(attribute_slot(entry, "order", self.file));
        let is_head = |child: &&Element| {
            matches!(&*child.name, "lexical-unit" | "citation" | "trait" | "variant")
        };
        let last_of_head = entry.children.iter().take_while(is_head).last();
        article.common.after_forms = last_of_head.map(|last| after(last, self.file));
        article.common.end = at_end(entry, self.file);
        if let Some((_, stem)) = unit.filter(|(_, stem)| !self.is_same_word(stem, headword, entry))
        {
            let stem = self.word(content(stem), entry);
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
                "trait" => self.fact(child, &mut article.common),
                _ => detail(child, &mut article.common),
            }
        }
        article.is_form = entry.child("sense").is_none()
            && article.common.statements.iter().any(|statement| statement.topic == Topic::FormOf);
        article.gloss_by_definitions();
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
            said.value = self.word(said.value, variant);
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
        section.gloss_slot = gloss_slot(sense, self.file);
        for child in &sense.children {
            match (&*child.name, child.child("text")) {
                ("gloss", Some(text)) => {
                    section.push(statement(Topic::column(GLOSS), child, text));
                }
                ("trait", _) => self.fact(child, &mut section),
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
