//! LIFT, the lexicon format of FLEx and WeSay.

mod follow_up;
mod morph_type;
mod read;
mod write;

pub(in crate::formats::lexicon) use self::write::write;
use super::ArticleSyntax;

pub(in crate::formats::lexicon) const SYNTAX: ArticleSyntax = ArticleSyntax {
    name: "LIFT",
    read: |text, _| read::read(text, false),
    read_version_2: |text, _| read::read(text, true),
    statement: |statement, article, _| write::statement(statement, article),
    article: |article, _| write::article(article),
    follow_up: follow_up::follow_up,
    links_by_id: true,
    is_xml: true,
};

/// The trait that makes a `variant` an inflected form, and its value where the form has no tag.
const PARADIGM: &str = "paradigm";
const UNTAGGED: &str = "inflected form";
/// The relation by which FLEx ties a variant or a compound to another entry.
const COMPONENT: &str = "_component-lexeme";
