//! Writing LIFT 0.13.

use std::io::{self, Write};

use super::morph_type::{BOUND_MARK, MORPH_TYPE, is_bound, morph_type_of};
use super::{COMPONENT, PARADIGM, UNTAGGED};
use crate::formats::lexicon::articles::{Article, GLOSS, Statement, Topic, guid};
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

/// FLEx finds an allomorph in a text only if it has a type. It is that of its entry, unless its
/// spelling shows another, or it is a whole word that is made of a bound root.
fn morph_type(allomorph: &Statement, article: &Article) -> String {
    let shown = morph_type_of(&allomorph.value);
    let may_be_bound =
        allomorph.topic == Topic::Variant && !allomorph.value.starts_with(BOUND_MARK);
    let fits =
        |kind: &&str| shown == morph_type_of(&article.word) && (may_be_bound || !is_bound(kind));
    named_trait(MORPH_TYPE, article.morph_type.as_deref().filter(fits).unwrap_or(shown))
}

/// A part of speech belongs to a sense, and a sense has one gloss in a language. FLEx knows a sense
/// by a guid, which is made of `key` and of the ids that the entry already has.
fn sense(key: &str, label: Option<&String>, gloss: Option<&str>, article: &Article) -> String {
    let info = label.map(|label| format!(r#"<grammatical-info value="{}"/>"#, escape(label)));
    let gloss = gloss.map(|gloss| multitext("gloss", article.gloss_language.as_deref(), gloss));
    let owner = article.guid.iter().chain(&article.id).take(1);
    let ids = Vec::from_iter(owner.chain(&article.other_ids).map(String::as_str));
    let id = guid(&format!("{} {} {key}", article.lemma(), ids.join(" ")));
    format!(r#"<sense id="{id}">{}{}</sense>"#, info.unwrap_or_default(), gloss.unwrap_or_default())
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
    parts.push(named_trait(MORPH_TYPE, morph_type_of(&article.word)));
    let mut senses = Vec::new();
    let label = article.common.labels.first();
    for said in &article.common.statements {
        if said.topic == Topic::column(GLOSS) {
            for gloss in said.value.split('|') {
                senses.push(sense(&senses.len().to_string(), label, Some(gloss), article));
            }
        } else {
            parts.extend(statement(said, article));
        }
    }
    if senses.is_empty() {
        senses.push(sense("0", label, None, article));
    }
    let id = escape(article.id.as_deref().unwrap_or(&word));
    let guid = article.guid.as_ref().map(|guid| format!(r#" guid="{guid}""#)).unwrap_or_default();
    let mut lines = vec![format!(r#"<entry id="{id}"{guid}{order}>"#)];
    lines.extend(parts.iter().chain(&senses).map(|part| format!("  {part}")));
    lines.push("</entry>".to_owned());
    lines
}

pub(super) fn statement(statement: &Statement, article: &Article) -> Option<String> {
    let Statement { topic, value, tags, target, label, .. } = statement;
    let form = || multitext("form", article.language.as_deref(), value);
    Some(match (topic, target.as_deref().map(escape)) {
        (Topic::Variant, _) => {
            format!("<variant>{}{}</variant>", form(), morph_type(statement, article))
        }
        (Topic::Fact(Field::Forms), _) => {
            let tags = tags.iter().map(String::as_str).chain(tags.is_empty().then_some(UNTAGGED));
            let traits: String = tags.map(|tag| named_trait(PARADIGM, tag)).collect();
            format!("<variant>{}{}{traits}</variant>", form(), morph_type(statement, article))
        }
        (Topic::Fact(Field::VariantOf), Some(target)) => {
            let kind = named_trait("variant-type", "Spelling Variant");
            format!(r#"<relation type="{COMPONENT}" ref="{target}">{kind}</relation>"#)
        }
        (Topic::Fact(Field::Synonyms), Some(target)) => {
            format!(r#"<relation type="Synonyms" ref="{target}"/>"#)
        }
        // A relation has to name an id, so a link to a word that has no entry is a trait too.
        (Topic::Fact(field), _) => named_trait(field.name(), value),
        (Topic::Column(heading), _) if heading == GLOSS => {
            let key = format!("{} {value}", label.as_deref().unwrap_or_default());
            sense(&key, label.as_ref(), Some(value), article)
        }
        (Topic::Column(heading), _) => {
            let text = multitext("form", article.gloss_language.as_deref(), value);
            format!(r#"<field type="{}">{text}</field>"#, escape(heading))
        }
        (Topic::FormOf, _) => return None,
    })
}
