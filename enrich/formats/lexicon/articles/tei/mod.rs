//! TEI dictionaries. P5, Lex-0 and the `entryFree` of P4 are read, and Lex-0 is written.

mod headword;
mod pointers;
mod read;
mod slots;
mod write;

pub(in crate::formats::lexicon) use self::write::write;
use super::ArticleSyntax;
use crate::files::TextFile;
use crate::lexicon::Field;

pub(in crate::formats::lexicon) const SYNTAX: ArticleSyntax = ArticleSyntax {
    name: "TEI",
    read: |text, _| read::read(text),
    read_version_2: |text, _| read::read(text),
    statement: |statement, article, _| write::statement(statement, article),
    article: |article, _| write::article(article),
    follow_up: pointers::follow_up,
    links_by_id: false,
    is_xml: true,
};

/// The `type` and `subtype` of the cross-reference for each field that names another entry.
const REFERENCES: [(Field, &str, &str); 3] = [
    (Field::VariantOf, "related", "variantOf"),
    (Field::Headword, "related", "headword"),
    (Field::Synonyms, "synonymy", "synonym"),
];

/// Entries that are cut out of their document, as Lexonomy keeps them, are known by their `orth`.
pub(in crate::formats::lexicon) fn recognises(text: &TextFile, root: &str) -> bool {
    let has =
        |name: &str| ['<', ':'].iter().any(|mark| text.content.contains(&format!("{mark}{name}")));
    has("entry") && (matches!(root, "TEI" | "TEI.2" | "teiCorpus") || (has("orth") && has("form")))
}
