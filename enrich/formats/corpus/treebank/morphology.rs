//! A corpus's own morphology in CoNLL-U, whose column FEATS takes only the features of UD.
//!
//! FEATS gets what a map makes of it, and MISC keeps it whole, as in `Morph=NOMB.=s\pCAS=n`.

use std::sync::LazyLock;

use regex::Regex;

use crate::corpus::Word;
use crate::formats::Tagset;
use crate::lexicon::Features;

/// Its key in MISC.
pub(super) const KEY: &str = "Morph";

/// A feature with its values, as UD's validator allows it.
static FEATURE: LazyLock<Regex> = LazyLock::new(|| {
    let value = "[A-Z0-9][A-Za-z0-9]*";
    let pattern = format!(r"^[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?={value}(,{value})*$");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// What a word's morphology is written as.
pub(super) struct WrittenMorphology {
    pub(super) features: String,
    /// The value for [`KEY`], unless the features say all.
    pub(super) own: Option<String>,
}

impl WrittenMorphology {
    pub(super) fn of(morphology: &str, tagset: &Tagset) -> Self {
        if Word::is_blank(morphology) {
            return Self { features: "_".to_owned(), own: None };
        }
        let mapped = tagset.features(morphology).to_string();
        let allowed = Vec::from_iter(mapped.split('|').filter(|feature| FEATURE.is_match(feature)));
        let features = if allowed.is_empty() { "_".to_owned() } else { allowed.join("|") };
        let says_all = features == mapped && Features::parse(morphology).is_some();
        Self { features, own: (!says_all).then(|| escaped(morphology)) }
    }
}

/// The morphology that a MISC cell keeps, unless someone has corrected the `features` since.
pub(super) fn kept_in(misc: &str, features: &str, tagset: &Tagset) -> Option<String> {
    let own = misc.split('|').find_map(|item| item.strip_prefix(KEY)?.strip_prefix('='));
    own.map(unescaped).filter(|own| WrittenMorphology::of(own, tagset).features == features)
}

/// The escapes are those of `SpacesAfter`.
fn escaped(value: &str) -> String {
    value.replace('\\', r"\\").replace('|', r"\p").replace(char::is_whitespace, r"\s")
}

fn unescaped(value: &str) -> String {
    let pieces = value.split(r"\\").map(|piece| piece.replace(r"\p", "|").replace(r"\s", " "));
    Vec::from_iter(pieces).join(r"\")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn an_escaped_value_comes_back(value in r"[\\|ps a]{0,8}") {
            prop_assert!(!escaped(&value).contains(['|', ' ']));
            prop_assert_eq!(unescaped(&escaped(&value)), value);
        }
    }
}
