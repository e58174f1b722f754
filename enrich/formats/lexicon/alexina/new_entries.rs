//! Entries for lexemes that no Alexina file has yet: a list for each part of speech.

use std::collections::BTreeMap;
use std::fmt::Write;

use sha2::{Digest, Sha256};

use super::usual_category;
use crate::files::system::is_device_on_windows;
use crate::files::{count, hex};
use crate::formats::Tagset;
use crate::formats::xml::escape;
use crate::language::morphology::{Induced, InducedClass, NO_CLASS, Naming};
use crate::language::syntax::UNCHANGED;
use crate::lexicon::{Document, Lexeme};

/// Whether a word can stand in the first column, where `#` begins a comment and `___` a sense.
pub(super) fn can_be_written(word: &str) -> bool {
    !word.starts_with('#') && !word.contains("___") && !word.contains(['\t', '\n'])
}

/// The lists of a lexicon that has none, and the classes that their forms suggest.
pub(super) fn first_documents(lexemes: &[&Lexeme], language: &str) -> Vec<Document> {
    let (induced, mut documents) = (induce(lexemes), Vec::new());
    for (name, lines) in lines(lexemes, Some(&induced), "") {
        let text = String::from_iter(lines.iter().flat_map(|line| [line, "\n"]));
        documents.push(Document { name, bytes: text.into_bytes() });
    }
    let bytes = morphology(&induced.classes, language).into_bytes();
    documents.push(Document { name: format!("morpho.{language}"), bytes });
    documents
}

/// The lines to add to each file, by its name. A lexeme with no class has its forms listed.
pub(super) fn lines(
    lexemes: &[&Lexeme],
    induced: Option<&Induced>,
    prefix: &str,
) -> BTreeMap<String, Vec<String>> {
    let mut files: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (index, lexeme @ Lexeme { lemma, upos, .. }) in lexemes.iter().copied().enumerate() {
        let list = match Tagset::is_upos(upos) {
            true if cfg!(windows) && is_device_on_windows(&[prefix, upos].concat()) => {
                format!("{}-list", upos.to_lowercase())
            }
            true => upos.to_lowercase(),
            false => format!("other-{}", hex(&Sha256::digest(upos)[..4])),
        };
        let class = induced.and_then(|induced| induced.class_of(index));
        let link = lexeme
            .provenance
            .sources
            .text()
            .map(|source| format!("\t#<link src=\"{}\"/>", escape(&source)));
        files.entry(format!("{prefix}{list}.ilex")).or_default().push(format!(
            "{lemma}\t{}\t100;Lemma;{};;upos={upos};{UNCHANGED}{}",
            class.map_or(NO_CLASS, |class| &class.name),
            usual_category(upos),
            link.unwrap_or_default()
        ));
        if class.is_none() {
            let forms = lexeme.inflections().filter(|(form, _)| can_be_written(form));
            let listed = files.entry(format!("{prefix}{list}.mf")).or_default();
            listed.extend(forms.map(|(form, tag)| format!("{form}\t{lemma}\t{tag}")));
        }
    }
    files
}

/// A class for each lexeme that has tagged forms and shares its endings.
pub(crate) fn induce(lexemes: &[&Lexeme]) -> Induced {
    let is_plain = |text: &str| {
        !text.contains(|sign: char| sign.is_control() || sign > '\u{FFFD}' && sign < '\u{10000}')
    };
    Induced::new(lexemes.iter().copied(), Naming::Invented, |lexeme| {
        lexeme.has_tags()
            && lexeme
                .inflections()
                .all(|(form, tag)| can_be_written(form) && is_plain(form) && is_plain(tag))
    })
}

/// The content of a `morpho.LANG`.
fn morphology(classes: &[InducedClass], language: &str) -> String {
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<description lang=\"{}\">\n",
        escape(language)
    );
    for class in classes {
        let example = escape(&class.example()).replace("--", "- -");
        let stems = class
            .pattern
            .written()
            .map(|pattern| format!(" rads=\"{pattern}\""))
            .unwrap_or_default();
        let _ =
            writeln!(xml, "  <!-- {}, such as {example} -->", count(class.stems.len(), "lemma"));
        let _ = writeln!(
            xml,
            "  <table name=\"{}\" canonical_tag=\"{}\"{stems}>",
            class.name,
            escape(&class.canonical_tag)
        );
        for (suffix, tag) in &class.endings {
            let _ =
                writeln!(xml, "    <form suffix=\"{}\" tag=\"{}\"/>", escape(suffix), escape(tag));
        }
        xml.push_str("  </table>\n");
    }
    xml + "</description>\n"
}
