//! Rules and tables that describe a grammar, and what a parser made of a text.

pub(crate) mod derivation;
pub(crate) mod ladl;
pub(crate) mod parses;
pub(crate) mod patterns;

/// The language of a BCP 47 tag, without its script or region: `fr` for `fr-CA`.
fn primary_language(tag: &str) -> String {
    tag.split('-').next().unwrap_or_default().to_lowercase()
}
