//! Writing TEI Lex-0, the baseline encoding of dictionaries by DARIAH.

use std::io::{self, Write};

use super::REFERENCES;
use crate::formats::lexicon::articles::{Article, GLOSS, Statement, Topic, identifier};
use crate::formats::xml::escape;
use crate::lexicon::{Field, Lexicon};

/// Writes a lexicon as TEI Lex-0. `language` is a tag of BCP 47, which every entry must have.
pub(in crate::formats::lexicon) fn write(
    out: &mut impl Write,
    lexicon: &Lexicon,
    language: &str,
) -> io::Result<()> {
    let tag = escape(language);
    write!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" type="lex-0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>Lexicon</title></titleStmt>
      <publicationStmt>
        <publisher>Unpublished</publisher>
        <availability><licence>That of its sources</licence></availability>
      </publicationStmt>
    </fileDesc>
    <profileDesc>
      <langUsage><language ident="{tag}" role="objectLanguage">{tag}</language></langUsage>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
"#
    )?;
    for (id, _) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        for line in article(&Article::of(lexicon, id, language)) {
            writeln!(out, "      {line}")?;
        }
    }
    out.write_all(b"    </body>\n  </text>\n</TEI>\n")
}

fn gram(kind: &str, value: &str) -> String {
    format!(r#"<gram type="{kind}">{}</gram>"#, escape(value))
}

fn valency(value: &str) -> String {
    gram(if value.starts_with('<') { "rection" } else { "transitivity" }, value)
}

pub(super) fn article(article: &Article) -> Vec<String> {
    let attribute = |name: &str, value: Option<&str>| match value {
        None | Some("") => String::new(),
        Some(value) => format!(r#" {name}="{}""#, escape(value)),
    };
    let (valencies, others): (Vec<_>, Vec<_>) = (article.common.statements.iter())
        .partition(|statement| statement.topic == Topic::Fact(Field::Valency));
    let labels = article.common.labels.iter().map(|label| gram("pos", label));
    let grams: String = labels.chain(valencies.iter().map(|fact| valency(&fact.value))).collect();
    let mut parts = vec![
        format!(r#"<form type="lemma"><orth>{}</orth></form>"#, escape(&article.word)),
        format!("<gramGrp>{grams}</gramGrp>"),
    ];
    parts.extend(others.into_iter().filter_map(|other| statement(other, article)));
    parts.extend(article.source.iter().map(|source| format!("<bibl>{}</bibl>", escape(source))));

    let mut lines = vec![format!(
        r#"<entry{}{} type="mainEntry"{}>"#,
        attribute("xml:id", article.id.as_deref()),
        attribute("xml:lang", article.language.as_deref()),
        attribute("n", Some(&article.number)),
    )];
    lines.extend(parts.iter().map(|part| format!("  {part}")));
    lines.push("</entry>".to_owned());
    lines
}

pub(super) fn statement(statement: &Statement, article: &Article) -> Option<String> {
    let value = escape(&statement.value);
    Some(match &statement.topic {
        Topic::Variant => format!(r#"<form type="variant"><orth>{value}</orth></form>"#),
        Topic::Fact(Field::Forms) => {
            let group = |tag: &String| format!("<gramGrp>{}</gramGrp>", gram("tag", tag));
            let tags: String = statement.tags.iter().map(group).collect();
            format!(r#"<form type="inflected"><orth>{value}</orth>{tags}</form>"#)
        }
        Topic::Fact(Field::Valency) => format!("<gramGrp>{}</gramGrp>", valency(&statement.value)),
        Topic::Fact(field) => {
            let (_, kind, subtype) = REFERENCES.iter().find(|(listed, ..)| listed == field)?;
            let target =
                statement.target.as_ref().map(|id| format!(r##" target="#{}""##, escape(id)));
            let target = target.unwrap_or_default();
            format!(
                r#"<xr type="{kind}" subtype="{subtype}"><ref type="entry"{target}>{value}</ref></xr>"#
            )
        }
        Topic::Column(heading) if heading.starts_with(GLOSS) => {
            // Lex-0 wants an id on every sense.
            let owner = article.id.as_deref().unwrap_or_default();
            let id = identifier(&format!("{owner} {} {heading} {value}", article.span.start));
            format!(r#"<sense xml:id="{id}"><def n="{}">{value}</def></sense>"#, escape(heading))
        }
        Topic::Column(heading) => format!(r#"<note n="{}">{value}</note>"#, escape(heading)),
        Topic::FormOf => return None,
    })
}
