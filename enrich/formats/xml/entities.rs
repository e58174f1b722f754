//! References to characters and entities. Nothing is ever fetched, and no entity may hold another.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};
use rustc_hash::FxHashMap;

static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"&#?[\w.-]+;").expect("the pattern is tested"));
/// The declaration of an entity. Its value must be short and hold no markup, so that no file can
/// multiply its own text.
static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    let value =
        |quote| format!("{quote}((?:[^{quote}<&%]|&#x?[0-9a-fA-F]{{1,7}};){{0,40}}){quote}");
    Regex::new(&format!(r"<!ENTITY\s+([\w.-]+)\s+(?:{}|{})", value('"'), value('\'')))
        .expect("the pattern is tested")
});

/// The entities that a document declares itself.
#[derive(Default)]
pub(super) struct Entities(FxHashMap<String, String>);

impl Entities {
    pub(super) fn declare(&mut self, doctype: &str) {
        for found in DECLARATION.captures_iter(doctype) {
            let value = found.get(2).or(found.get(3)).map_or("", |value| value.as_str());
            self.0.entry(found[1].to_owned()).or_insert_with(|| unescape(value).into_owned());
        }
    }

    /// The value of an entity, named without its `&` and `;`. The names of HTML are known, since
    /// editions that load them from a DTD are common.
    pub(super) fn resolve(&self, name: &str) -> Option<Cow<'_, str>> {
        let declared = self.0.get(name).map(String::as_str);
        if let Some(value) = quick_xml::escape::resolve_predefined_entity(name).or(declared) {
            return Some(value.into());
        }
        let reference = format!("&{name};");
        html5gum::Tokenizer::new(&reference).flatten().find_map(|token| match token {
            // HTML also takes the start of a name for one, as the `&not` of `&note;`.
            html5gum::Token::String(text)
                if text.value.len() == 1 || !text.value.ends_with(b";") =>
            {
                Some(String::from_utf8_lossy(&text.value).into_owned().into())
            }
            _ => None,
        })
    }

    /// Replaces the references in a text. An unknown one stays as it is written.
    pub(super) fn expand<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if !text.contains('&') {
            return text.into();
        }
        REFERENCE.replace_all(text, |found: &Captures<'_>| {
            let name = found[0].trim_matches(['&', ';']);
            self.resolve(name).map_or_else(|| found[0].to_owned(), Cow::into_owned)
        })
    }
}

/// Replaces the references in a text that belongs to no document, and so declares no entities.
pub(in crate::formats) fn unescape(text: &str) -> Cow<'_, str> {
    Entities::default().expand(text)
}

/// Takes out the references that could not be resolved, and tells `each` of them.
pub(in crate::formats) fn without_references<'t>(
    text: &'t str,
    mut each: impl FnMut(&str),
) -> Cow<'t, str> {
    if !text.contains('&') {
        return text.into();
    }
    REFERENCE.replace_all(text, |found: &Captures<'_>| {
        each(found[0].trim_matches(['&', ';']));
        ""
    })
}
