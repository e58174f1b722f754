//! From TEI's entries to articles.

use rustc_hash::FxHashSet;

use super::REFERENCES;
use super::headword::{
    EntryHead, HEADWORD, homograph_number, is_inflected, is_the_word, spelling, without_quantities,
};
use super::slots::name_slots;
use crate::files::{InputError, TextFile};
use crate::formats::lexicon::articles::markup::{after, at_end, content, statement};
use crate::formats::lexicon::articles::{
    Article, ArticleSection, Articles, FUSED_WITH, GLOSS, Statement, Topic, is_number, tidy,
};
use crate::formats::lexicon::labels::valency_of;
use crate::formats::xml::{self, Element};
use crate::lexicon::Field;

/// The part of speech of an entry that gives only a gender.
const NOUN: &str = "NOUN";
const ENTRIES: [&str; 4] = ["entry", "entryFree", "superEntry", "re"];
/// Children of an entry that make no column: its source, its grammar and its typography.
const NO_COLUMN: [&str; 8] = ["bibl", "gramGrp", "pc", "metamark", "lbl", "lb", "cb", "pb"];
/// The elements that give a grammatical feature outside a `gramGrp` too.
const GRAMS: [&str; 10] =
    ["gram", "pos", "gen", "number", "case", "per", "tns", "mood", "iType", "subc"];

pub(super) fn read(text: &TextFile) -> Result<Articles, InputError> {
    let mut reader = TeiReader { file: &text.content, read: Articles::default() };
    xml::read_each(text, &ENTRIES, |entry| {
        reader.read.end = Some(after(&entry, reader.file));
        reader.entry(&entry, None);
    })?;
    let mut read = reader.read;
    if !text.content.contains(r#"type="lex-0""#) && has_running_numbers(&read.articles) {
        for article in &mut read.articles {
            (article.number, article.slots.number) = (String::new(), None);
        }
    }
    Ok(read.with_inherited_labels())
}

/// Some dictionaries count their entries in `n`, where others number homographs.
fn has_running_numbers(articles: &[Article]) -> bool {
    let numbers = FxHashSet::from_iter(articles.iter().map(|article| &article.number));
    let words = FxHashSet::from_iter(articles.iter().map(|article| &article.word));
    numbers.len() == articles.len() && words.len() > 2
}

struct TeiReader<'a> {
    file: &'a str,
    read: Articles,
}

/// The kind and the value of each grammatical feature that an element gives for itself.
fn grams(owner: &Element) -> Vec<(&str, String)> {
    let mut found = Vec::new();
    for child in &owner.children {
        if child.name == "gramGrp" {
            found.extend(grams(child));
        } else if GRAMS.contains(&&*child.name) {
            let kind = child.get("type").filter(|_| child.name == "gram").unwrap_or(&child.name);
            let mut values =
                [child.get("norm").map(tidy), Some(content(child)), child.get("value").map(tidy)]
                    .into_iter()
                    .flatten();
            found.extend(values.find(|value| !value.is_empty()).map(|value| (kind, value)));
        }
    }
    found
}

fn labels(owner: &Element) -> Vec<String> {
    let parts = grams(owner).into_iter().filter(|(kind, _)| kind.eq_ignore_ascii_case("pos"));
    parts.map(|(_, label)| label).collect()
}

impl TeiReader<'_> {
    /// Reads an entry. `above` is the headword of the entry that holds it.
    fn entry(&mut self, entry: &Element, above: Option<&str>) {
        let inherited = || {
            Some(EntryHead { word: above?.to_owned(), form: entry, orth: None, is_prose: false })
        };
        let Some(head) = EntryHead::of(entry).or_else(inherited) else {
            let inner = entry.children.iter().filter(|child| ENTRIES.contains(&&*child.name));
            let inner = Vec::from_iter(inner);
            if inner.is_empty() {
                self.read.skip(entry.line, "an entry with no lemma", &entry.text());
            }
            return inner.into_iter().for_each(|inner| self.entry(inner, None));
        };
        let mut article = Article {
            word: head.word.replace(HEADWORD, above.unwrap_or_default()),
            number: homograph_number(entry),
            id: entry.get_local("id").map(str::to_owned),
            language: entry.get("xml:lang").map(str::to_owned),
            line: entry.line,
            span: entry.span.clone(),
            slots: name_slots(entry, &head, self.file),
            ..Article::default()
        };
        let mut walk =
            EntryWalk { file: self.file, head, sections: Vec::new(), subentries: Vec::new() };
        let own_labels = walk.labels_of_entry(entry);
        article.common = walk.section(entry, own_labels);
        article.sections = walk.sections;
        let mut features = grams(entry).into_iter().chain(grams(walk.head.form));
        if article.labels().next().is_none()
            && features.any(|(kind, _)| matches!(kind, "gen" | "gender"))
        {
            article.common.labels.push(NOUN.to_owned());
        }
        if !walk.head.is_prose {
            article.source = entry.named("bibl").last().map(content);
        }
        let word = article.word.clone();
        for statement in
            article.statements_mut().filter(|statement| statement.value.contains(HEADWORD))
        {
            statement.value = statement.value.replace(HEADWORD, &word);
        }
        // A `superEntry` may only name the word of its entries.
        let is_namesake =
            |inner: &&Element| EntryHead::of(inner).is_none_or(|head| head.word == word);
        let is_only_a_group = article.labels().next().is_none()
            && article.statements().next().is_none()
            && walk.subentries.iter().any(is_namesake);
        if !is_only_a_group {
            self.read.articles.push(article);
        }
        walk.subentries.into_iter().for_each(|subentry| self.entry(subentry, Some(&word)));
    }
}

/// A walk through one entry.
struct EntryWalk<'a> {
    file: &'a str,
    head: EntryHead<'a>,
    sections: Vec<ArticleSection>,
    /// The entries inside it that have a headword of their own.
    subentries: Vec<&'a Element>,
}

impl<'a> EntryWalk<'a> {
    fn labels_of_entry(&self, entry: &Element) -> Vec<String> {
        let mut found = labels(entry);
        if self.head.form.name == "form" {
            found.extend(labels(self.head.form));
        }
        if !self.head.is_prose {
            return found;
        }
        // After a gender, endings or the first sense, a label speaks of some derived word.
        if entry.child("gen").is_none() && entry.child("itype").is_none() {
            found.extend(entry.child("sense").map(labels).unwrap_or_default());
        }
        found.truncate(1);
        found
    }

    fn section(&mut self, owner: &'a Element, labels: Vec<String>) -> ArticleSection {
        let last_form = owner.named("form").last();
        let mut section = ArticleSection {
            labels,
            statements: Vec::new(),
            span: None,
            after_forms: last_form.map(|form| after(form, self.file)),
            gloss_slot: None,
            end: at_end(owner, self.file),
        };
        for (kind, value) in grams(owner) {
            if matches!(kind, "rection" | "transitivity" | "valency") {
                let gives_value = |gram: &&Element| gram.name == "gram" && content(gram) == value;
                let gram =
                    owner.named("gramGrp").flat_map(|group| &group.children).find(gives_value);
                section.push(Statement {
                    span: gram.map(|gram| gram.span.clone()),
                    ..Statement::new(Topic::Fact(Field::Valency), &value, owner.line)
                });
            } else if let Some(valency) =
                valency_of(&format!("v.{value}")).filter(|_| kind == "subc")
            {
                section.push(Statement::new(Topic::Fact(Field::Valency), valency, owner.line));
            } else if !kind.eq_ignore_ascii_case("pos") && !self.head.is_prose {
                section.push(Statement::new(Topic::column(kind), &value, owner.line));
            }
        }
        if owner.name == "sense" && owner.children.is_empty() && !self.head.is_prose {
            section.push(statement(Topic::column(GLOSS), owner, owner));
        }
        for child in &owner.children {
            self.child(child, owner, &mut section);
        }
        section
    }

    fn child(&mut self, child: &'a Element, owner: &Element, section: &mut ArticleSection) {
        let kind = child.get("type").unwrap_or_default();
        let is_of_entry = owner.name == "entry";
        let heading = child.get("n").filter(|n| !is_number(n));
        match &*child.name {
            "entry" | "entryFree" | "re" if EntryHead::of(child).is_some() => {
                self.subentries.push(child)
            }
            "entry" if owner.name == "superEntry" && child.get("n").is_some_and(is_number) => {
                self.subentries.push(child)
            }
            "re" => {}
            "entry" | "entryFree" | "hom" | "sense" => {
                let mut child_labels = if self.head.is_prose { Vec::new() } else { labels(child) };
                child_labels.extend(
                    child.named("form").filter(|form| !is_inflected(form)).flat_map(labels),
                );
                // FreeDict may give a sense's part of speech only beside its translation.
                if child_labels.is_empty() && section.labels.is_empty() && !self.head.is_prose {
                    child_labels
                        .extend(child.named("cit").flat_map(|cit| cit.named("pos")).map(content));
                    child_labels.retain(|label| !label.is_empty());
                }
                let (place, span) =
                    (self.sections.len(), (!child_labels.is_empty()).then(|| child.span.clone()));
                let inner = self.section(
                    child,
                    if child_labels.is_empty() { section.labels.clone() } else { child_labels },
                );
                self.sections.insert(place, ArticleSection { span, ..inner });
            }
            "form" => self.form(child, false, section),
            "orth" if owner.name != "sense" => self.orth(child, owner, false, section),
            "def" => section.push(statement(Topic::column(heading.unwrap_or(GLOSS)), child, child)),
            "note" if kind == "def" => section.push(statement(Topic::column(GLOSS), child, child)),
            "note" if heading == Some(FUSED_WITH) => {
                section.push(statement(Topic::column(FUSED_WITH), child, child));
            }
            "tr" | "gloss" => {
                let mut gloss = statement(Topic::column(GLOSS), child, child);
                gloss.value = gloss.value.trim_end_matches([',', ';', ':', ' ']).to_owned();
                section.push(gloss);
            }
            "trans" | "dictScrap" => {
                child.children.iter().for_each(|inner| self.child(inner, child, section));
            }
            "cit" if kind.starts_with("trans") => translations(child, section),
            "xr" => references(child, section),
            name if is_of_entry && !NO_COLUMN.contains(&name) && !GRAMS.contains(&name) => {
                section.push(statement(Topic::column(heading.unwrap_or(name)), child, child));
            }
            _ => {}
        }
    }

    fn form(&self, form: &Element, in_paradigm: bool, section: &mut ArticleSection) {
        let is_inflected = in_paradigm || is_inflected(form);
        for child in form.children.iter().filter(|_| is_the_word(form)) {
            match &*child.name {
                "orth" => self.orth(child, form, is_inflected, section),
                "form" => self.form(child, is_inflected, section),
                "pron" if !is_inflected => {
                    section.push(statement(Topic::column("pron"), child, child));
                }
                _ => {}
            }
        }
    }

    fn orth(
        &self,
        orth: &Element,
        form: &Element,
        is_inflected: bool,
        section: &mut ArticleSection,
    ) {
        if self.head.orth.is_some_and(|head| std::ptr::eq(head, orth)) || !is_the_word(orth) {
            return;
        }
        let is_alone = form.name == "form"
            && form.children.iter().filter(|child| matches!(&*child.name, "orth" | "form")).count()
                == 1;
        let topic = if is_inflected { Topic::Fact(Field::Forms) } else { Topic::Variant };
        let mut said = statement(topic, if is_alone { form } else { orth }, orth);
        said.value = spelling(orth);
        if let Some(expanded) = orth.get("expand") {
            said.value = tidy(expanded);
        } else if orth.get("extent").is_some_and(|extent| extent != "full") {
            return;
        } else if self.head.is_prose {
            if said.value.starts_with('-') || said.value.ends_with('-') {
                return;
            }
            said.value = without_quantities(said.value.trim_end_matches([',', ';', ':']));
        }
        if is_inflected {
            let tag = |owner: &Element| {
                Vec::from_iter(grams(owner).into_iter().map(|(_, value)| value)).join(";")
            };
            let groups = Vec::from_iter(form.named("gramGrp").map(tag));
            said = said.tagged(if groups.is_empty() { vec![tag(form)] } else { groups });
        }
        section.push(said);
    }
}

fn translations(cit: &Element, section: &mut ArticleSection) {
    let orths = cit.named("form").flat_map(|form| form.named("orth"));
    let mut holders = Vec::from_iter(cit.named("quote").chain(cit.named("orth")).chain(orths));
    if cit.children.is_empty() {
        holders.push(cit);
    }
    for holder in &holders {
        let whole = if holders.len() == 1 { cit } else { holder };
        section.push(statement(Topic::column(GLOSS), whole, holder));
    }
}

fn references(xr: &Element, section: &mut ArticleSection) {
    let (kind, subtype) = (xr.get("type").unwrap_or_default(), xr.get("subtype"));
    let ours = REFERENCES.iter().find(|(_, _, listed)| subtype == Some(listed));
    let (topic, tag) = match (ours, kind) {
        (Some((field, ..)), _) => (Topic::Fact(*field), None),
        (None, "synonymy" | "synonym" | "syn") => (Topic::Fact(Field::Synonyms), None),
        (None, "plural-form") => (Topic::Fact(Field::Forms), Some("plural".to_owned())),
        (None, _) => (Topic::column("see"), None),
    };
    let is_alone = xr.named("ref").count() == 1;
    for reference in xr.named("ref") {
        let whole = if is_alone { xr } else { reference };
        let target = reference.get("target").map(|id| id.trim_start_matches('#').to_owned());
        let said = statement(topic.clone(), whole, reference);
        section.push(Statement { target, ..said }.tagged(tag.clone()));
    }
}
