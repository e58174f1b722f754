//! Wiktionary as Wiktextract writes it: a word in one part of speech on each line of JSON.

mod dump;
mod links;
mod marks;

use self::dump::{DumpFormKind, DumpLine};
use self::links::{LinkIndex, LinkTarget};
use super::{Article, ArticleSection, Articles, GLOSS, Statement, Topic, tidy};
use crate::files::{InputError, Notice, Setting, Tally, TextFile};
use crate::formats::lexicon::Import;
use crate::lexicon::Field;

/// The column that keeps a headword with its marks of length or stress.
const CANONICAL: &str = "canonical";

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
    let mut entries = Vec::new();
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
        entries.push(DumpLine { line: number, ..tidied(line) });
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
        entries.retain(|entry| entry.lang_code == language);
    }
    let index = LinkIndex::new(&entries);
    for entry in &entries {
        let article = article(entry, &index, &mut read);
        read.articles.push(article);
    }
    drop(index);
    drop(entries);
    read.import("Wiktextract", import).map(drop)
}

/// Normalises the words that are compared, since JSON's escapes hide their accents from the decoder.
fn tidied(mut entry: DumpLine) -> DumpLine {
    entry.word = tidy(&entry.word);
    for form in &mut entry.forms {
        form.form = tidy(&form.form);
    }
    let links = entry.senses.iter_mut().flat_map(|sense| {
        sense.form_of.iter_mut().chain(&mut sense.alt_of).chain(&mut sense.synonyms)
    });
    for link in links.chain(&mut entry.synonyms) {
        link.word = tidy(&link.word);
    }
    entry
}

fn article(entry: &DumpLine, index: &LinkIndex<'_>, read: &mut Articles) -> Article {
    let DumpLine { word, pos, line, .. } = entry;
    let said = |topic, value: &str| Statement::new(topic, &tidy(value), *line);
    let reference = |topic, LinkTarget { title, entries }: LinkTarget<'_>| {
        let target = if let [only] = entries[..] { Some(only.line.to_string()) } else { None };
        Statement { target, ..said(topic, &title) }
    };
    let mut common = ArticleSection::default();
    let label = tidy(pos);
    if !label.is_empty() {
        common.labels.push(label);
    }
    for item in &entry.forms {
        match entry.kind_of(item) {
            DumpFormKind::Canonical if item.form != *word => {
                common.push(said(Topic::column(CANONICAL), &item.form));
            }
            DumpFormKind::Variant => {
                let target = index.target(&item.form, pos);
                if target.title != *word {
                    common.push(reference(Topic::Variant, target));
                }
            }
            DumpFormKind::Inflected => {
                let form = said(Topic::Fact(Field::Forms), &index.marks.as_title(&item.form));
                common.push(form.tagged([item.tags.join(" ")]));
            }
            DumpFormKind::UntaggedNote => {
                read.doubt(*line, "a note, an ending or a phrase among the forms, left out");
            }
            DumpFormKind::Canonical | DumpFormKind::Other => {}
        }
    }
    for sense in &entry.senses {
        let features =
            Vec::from_iter(sense.tags.iter().map(String::as_str).filter(|tag| *tag != "form-of"));
        if index.gives_a_form(entry, sense) {
            for link in &sense.form_of {
                let lemma = reference(Topic::FormOf, index.lemma(&link.word, pos));
                common.push(lemma.tagged([features.join(" ")]));
            }
        } else if let Some(gloss) = sense.glosses.last() {
            common.push(said(Topic::column(GLOSS), gloss));
        }
        for link in &sense.alt_of {
            let main = index.target(&link.word, pos);
            if main.title != *word {
                common.push(reference(Topic::Fact(Field::VariantOf), main));
            }
        }
        for label in features.iter().filter(|tag| matches!(**tag, "transitive" | "intransitive")) {
            common.push(said(Topic::Fact(Field::Valency), label));
        }
    }
    for link in entry.senses.iter().flat_map(|sense| &sense.synonyms).chain(&entry.synonyms) {
        common.push(reference(Topic::Fact(Field::Synonyms), index.target(&link.word, pos)));
    }
    Article {
        word: word.clone(),
        id: Some(line.to_string()),
        language: Some(entry.lang_code.clone()),
        is_form: index.is_form(entry),
        line: *line,
        common,
        ..Article::default()
    }
}
