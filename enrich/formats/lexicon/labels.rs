//! The labels that dictionaries usually give their parts of speech, such as `n. m.` or `vt`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::files::{InputError, embedded_rows};
use crate::formats::Tagset;
use crate::lexicon::Lexicon;

const LABELS: (&str, &str) =
    ("models/tagsets/dictionaries.tsv", include_str!("../../../models/tagsets/dictionaries.tsv"));

static VALENCIES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let rows = embedded_rows(LABELS.1).filter(|[_, _, valency]| !valency.is_empty());
    rows.map(|[label, _, valency]| (label, valency)).collect()
});

/// Adds to a tagset the abbreviations that dictionaries usually have.
pub(crate) fn with_dictionary_labels(tagset: &Tagset) -> Result<Tagset, InputError> {
    tagset.with_field_tags()?.with_map(LABELS)
}

/// Looks a label up whole, since a word of it may mislead: `part. passé` is no particle.
pub(crate) fn upos_of_label(label: &str, tagset: &Tagset) -> Option<&'static str> {
    let spellings = [label, label.trim_end_matches('.'), &compact(label)];
    spellings.into_iter().find_map(|spelling| tagset.listed(spelling))
}

pub(super) fn valency_of(label: &str) -> Option<&'static str> {
    VALENCIES.get(&*compact(label)).copied()
}

/// Gives a tagset the labels that a lexicon was read with, so that a corpus which has the same
/// labels still matches it.
pub(crate) fn adopt_labels(tagset: &mut Tagset, lexicon: &Lexicon) {
    for lexeme in lexicon.lexemes() {
        if let Some(label) = lexeme.residue.tag.as_deref()
            && !label.is_empty()
            && tagset.upos(label).is_none()
        {
            tagset.remap(label, &lexeme.upos);
        }
    }
}

/// A label as the built-in maps spell it: `v.tr` for `V. tr.`.
fn compact(label: &str) -> String {
    label.to_lowercase().replace(". ", ".").trim_end_matches('.').to_owned()
}
