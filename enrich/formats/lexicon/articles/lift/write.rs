//! Writing LIFT 0.13.

use std::io::{self, Write};

use super::{COMPONENT, PARADIGM, UNTAGGED};
use crate::formats::lexicon::articles::{Article, GLOSS, Statement, Topic};
use crate::formats::xml::escape;
use crate::lexicon::{Field, Lexicon};

/// The tag of a language that is not stated.
const UNKNOWN_LANGUAGE: &str = "und";

/// Writes a lexicon as LIFT. `language` is the writing system of the headwords, as a tag of BCP 47.
pub(in crate::formats::lexicon) fn write(
    out: &mut impl Write,
    lexicon: &Lexicon,
    language: &str,
) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<lift version="0.13" producer="enrich">"#)?;
    for (id, _) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        for line in article(&Article::of(lexicon, id, language)) {
            writeln!(out, "  {line}")?;
        }
    }
    writeln!(out, "</lift>")
}

fn multitext(element: &str, language: Option<&str>, text: &str) -> String {
    let language = escape(language.unwrap_or(UNKNOWN_LANGUAGE));
    format!(r#"<{element} lang="{language}"><text>{}</text></{element}>"#, escape(text))
}

fn named_trait(name: &str, value: &str) -> String {
    format!(r#"<trait name="{name}" value="{}"/>"#, escape(value))
}

/// A part of speech belongs to a sense, and a sense has one gloss in a language.
fn sense(label: Option<&String>, gloss: Option<&str>, article: &Article) -> String {
    let info = label.map(|label| format!(r#"<grammatical-info value="{}"/>"#, escape(label)));
    let gloss = gloss.map(|gloss| multitext("gloss", article.gloss_language.as_deref(), gloss));
    format!("<sense>{}{}</sense>", info.unwrap_or_default(), gloss.unwrap_or_default())
}

pub(super) fn article(article: &Article) -> Vec<String> {
    // A homograph number that is no plain integer has to stay in the headword.
    let order = article.number.parse::<u16>().ok();
    let order = order.filter(|order| *order > 0 && order.to_string() == article.number);
    let (word, order) = match order {
        Some(order) => (article.word.clone(), format!(r#" order="{order}""#)),
        None => (article.lemma(), String::new()),
    };
    let headword = multitext("form", article.language.as_deref(), &word);
    let mut parts = vec![format!("<lexical-unit>{headword}</lexical-unit>")];
    let mut senses = Vec::new();
    let label = article.common.labels.first();
    for said in &article.common.statements {
        if said.topic == Topic::column(GLOSS) {
            senses.extend(said.value.split('|').map(|gloss| sense(label, Some(gloss), article)));
        } else {
            parts.extend(statement(said, article));
        }
    }
    if senses.is_empty() {
        senses.push(sense(label, None, article));
    }
    let id = escape(article.id.as_deref().unwrap_or(&word));
    let mut lines = vec![format!(r#"<entry id="{id}"{order}>"#)];
    lines.extend(parts.iter().chain(&senses).map(|part| format!("  {part}")));
    lines.push("</entry>".to_owned());
    lines
}

pub(super) fn statement(statement: &Statement, article: &Article) -> Option<String> {
    let Statement { topic, value, tags, target, .. } = statement;
    let form = || multitext("form", article.language.as_deref(), value);
    let target = escape(target.as_ref().unwrap_or(value));
    Some(match topic {
        Topic::Variant => format!("<variant>{}</variant>", form()),
        Topic::Fact(Field::Forms) => {
            let tags = tags.iter().map(String::as_str).chain(tags.is_empty().then_some(UNTAGGED));
            let traits: String = tags.map(|tag| named_trait(PARADIGM, tag)).collect();
            format!("<variant>{}{traits}</variant>", form())
        }
        Topic::Fact(Field::VariantOf) => {
            let kind = named_trait("variant-type", "Spelling Variant");
            format!(r#"<relation type="{COMPONENT}" ref="{target}">{kind}</relation>"#)
        }
        Topic::Fact(Field::Synonyms) => format!(r#"<relation type="Synonyms" ref="{target}"/>"#),
        Topic::Fact(field) => named_trait(field.name(), value),
        Topic::Column(heading) if heading == GLOSS => {
            sense(article.common.labels.first(), Some(value), article)
        }
        Topic::Column(heading) => {
            let text = multitext("form", article.gloss_language.as_deref(), value);
            format!(r#"<field type="{}">{text}</field>"#, escape(heading))
        }
        Topic::FormOf => return None,
    })
}
