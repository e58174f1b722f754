//! Wiktionary as Wiktextract writes it: a word in one part of speech on each line of JSON.

use serde::Deserialize;

use super::{Article, ArticleSection, Articles, GLOSS, Statement, Topic, tidy};
use crate::files::{InputError, Notice, Setting, Tally, TextFile};
use crate::formats::lexicon::Import;
use crate::lexicon::Field;

/// Tags of the items in `forms` that describe a table, are in another script, or are other words.
const NOT_FORMS: [&str; 10] = [
    "table-tags",
    "inflection-template",
    "class",
    "romanization",
    "auxiliary",
    "classifier",
    "agent",
    "diminutive",
    "augmentative",
    "abbreviation",
];

/// One word in one part of speech, as a line of the dump.
#[derive(Default, Deserialize)]
#[serde(default)]
struct DumpLine {
    word: String,
    pos: String,
    lang_code: String,
    forms: Vec<DumpForm>,
    senses: Vec<Sense>,
    synonyms: Vec<DumpLink>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct DumpForm {
    form: String,
    tags: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Sense {
    /// The glosses, from the most general to the sense's own.
    glosses: Vec<String>,
    tags: Vec<String>,
    alt_of: Vec<DumpLink>,
    form_of: Vec<DumpLink>,
    synonyms: Vec<DumpLink>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct DumpLink {
    word: String,
}

/// Whether any of the first lines is a word. A dump may begin with a redirect, which has only
/// titles.
pub(in crate::formats::lexicon) fn recognises(text: &TextFile) -> bool {
    let is_a_word = |line: &str| {
        let object = serde_json::from_str::<serde_json::Map<_, _>>(line);
        object.is_ok_and(|object| object.contains_key("word") && !object.contains_key("lemma"))
    };
    text.content.trim_start().starts_with('{') && text.content.lines().take(100).any(is_a_word)
}

pub(in crate::formats::lexicon) fn read(
    text: &TextFile,
    import: Import<'_>,
) -> Result<(), InputError> {
    let wanted = import.reading.writing.language();
    let (mut read, mut languages) = (Articles::default(), Tally::default());
    for (number, content) in text.lines().filter(|(_, content)| !content.trim().is_empty()) {
        let line: DumpLine = serde_json::from_str(content).map_err(|error| {
            let cause = error.to_string().replace(" line 1 column", " column");
            text.error(number, format!("not an entry as Wiktextract writes it: {cause}"))
        })?;
        if line.word.trim().is_empty() {
            read.skip(number, "an entry with no lemma", content);
            continue;
        }
        if !line.lang_code.is_empty() {
            languages.add(&line.lang_code, 1, || format!("line {number}"));
        }
        read.articles.push(article(line, number));
    }
    // Words of different languages would be fused into one lexeme.
    if languages.entries().count() > 1 {
        let all = languages.examples().unwrap_or_default();
        let is_there = |code: &&str| languages.entries().any(|(language, ..)| language == *code);
        let Some(language) = wanted.filter(is_there) else {
            let problem = format!("it has several languages, {all}");
            let occasion = "to choose one as the `language` of a writing system";
            return Err(InputError::new(
                &text.path,
                Notice::new(problem, occasion, Setting::WritingSystem),
            ));
        };
        import.warn(&format!("only `{language}` is read, of {all}"));
        read.articles.retain(|article| article.language.as_deref() == Some(language));
    }
    read.import("Wiktextract", import).map(drop)
}

fn article(entry: DumpLine, line: usize) -> Article {
    let said = |topic, value: &str| Statement::new(topic, &tidy(value), line);
    let mut common = ArticleSection::default();
    let label = tidy(&entry.pos);
    if !label.is_empty() {
        common.labels.push(label);
    }
    for DumpForm { form, tags } in &entry.forms {
        let has = |name: &str| tags.iter().any(|tag| tag == name);
        if has("alternative") {
            common.push(said(Topic::Variant, form));
        } else if form.contains(char::is_alphanumeric) && !NOT_FORMS.into_iter().any(has) {
            common.push(said(Topic::Fact(Field::Forms), form).tagged([tags.join(" ")]));
        }
    }
    for sense in &entry.senses {
        let features =
            Vec::from_iter(sense.tags.iter().map(String::as_str).filter(|tag| *tag != "form-of"));
        for link in &sense.form_of {
            common.push(said(Topic::FormOf, &link.word).tagged([features.join(" ")]));
        }
        for link in &sense.alt_of {
            common.push(said(Topic::Fact(Field::VariantOf), &link.word));
        }
        if let Some(gloss) = sense.glosses.last().filter(|_| sense.form_of.is_empty()) {
            common.push(said(Topic::column(GLOSS), gloss));
        }
        for label in features.iter().filter(|tag| matches!(**tag, "transitive" | "intransitive")) {
            common.push(said(Topic::Fact(Field::Valency), label));
        }
    }
    for link in entry.senses.iter().flat_map(|sense| &sense.synonyms).chain(&entry.synonyms) {
        common.push(said(Topic::Fact(Field::Synonyms), &link.word));
    }
    Article {
        word: tidy(&entry.word),
        language: Some(entry.lang_code),
        is_form: !entry.senses.is_empty()
            && entry.senses.iter().all(|sense| !sense.form_of.is_empty()),
        line,
        common,
        ..Article::default()
    }
}
