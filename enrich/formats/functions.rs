//! Maps from the labels of treebanks to what they mean for a verb.

use rustc_hash::FxHashMap;

use crate::corpus::Function;
use crate::files::{Column, Header, InputError, Overrides, Table, excerpt};

const BUILT_IN: [(&str, &str); 2] = [
    ("models/functions/ud.tsv", include_str!("../../models/functions/ud.tsv")),
    ("models/functions/penn.tsv", include_str!("../../models/functions/penn.tsv")),
];
const COLUMNS: [Column; 3] = [
    Column::required("label", &["relation", "deprel"]),
    Column::optional("under", &[]),
    Column::required("function", &[]),
];

/// What a label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LabelRole {
    Complement(Function),
    Subject,
    /// A phrase that is an object only beside an expletive, as in "il y a un roi".
    Associate,
    /// An auxiliary that makes a participle active.
    Auxiliary,
    /// A sign of the passive or the causative.
    OtherVoice,
    FiniteVerb,
    NonFiniteVerb,
    Participle,
    /// A part of a label that does not change its function, such as a mark of direct speech.
    IgnoredSuffix,
    NotText,
    Nothing,
}

impl LabelRole {
    const NAMES: [(&str, Self); 10] = [
        ("subject", Self::Subject),
        ("associate", Self::Associate),
        ("auxiliary", Self::Auxiliary),
        ("other voice", Self::OtherVoice),
        ("finite verb", Self::FiniteVerb),
        ("non-finite verb", Self::NonFiniteVerb),
        ("participle", Self::Participle),
        ("ignored suffix", Self::IgnoredSuffix),
        ("not text", Self::NotText),
        ("none", Self::Nothing),
    ];

    fn named(name: &str) -> Result<Self, String> {
        let complements =
            Function::ALL.map(|function| (function.name(), Self::Complement(function)));
        let all = [&complements[..], &Self::NAMES].concat();
        let found = all.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, role)| *role).ok_or_else(|| {
            let names = Vec::from_iter(all.iter().map(|(known, _)| *known));
            format!("unknown function {}; use {}", excerpt(name), names.join(", "))
        })
    }

    pub(super) fn is_verb(self) -> bool {
        matches!(self, Self::FiniteVerb | Self::NonFiniteVerb | Self::Participle)
    }
}

/// The roles of treebank labels. Of two rows for one label, the one that was read first holds.
#[derive(Clone, Debug, Default)]
pub(super) struct FunctionMap {
    /// For each label, its roles, each with the label that its parent must have, or an empty one
    /// for any.
    exact: FxHashMap<String, Vec<(String, LabelRole)>>,
    /// The rows for the beginnings of labels: the prefix, the parent's label and the role.
    by_prefix: Vec<(String, String, LabelRole)>,
}

impl FunctionMap {
    pub(super) fn recognises(table: &Table) -> bool {
        Header::find(table, &COLUMNS, &Overrides::new()).is_some()
    }

    pub(super) fn add_built_in(&mut self) -> Result<(), InputError> {
        BUILT_IN.iter().try_for_each(|(name, content)| self.extend(&Table::embedded(name, content)))
    }

    pub(super) fn extend(&mut self, table: &Table) -> Result<(), InputError> {
        let header = Header::require(table, &COLUMNS, &Overrides::new(), None)?;
        header.for_each_record(table, COLUMNS, |[label, under, function]| {
            let role = LabelRole::named(function)?;
            // An empty category, such as `*exp*`, has stars of its own.
            match label.strip_suffix('*').filter(|_| !label.starts_with('*')) {
                Some(prefix) => self.by_prefix.push((prefix.into(), under.into(), role)),
                None if label.is_empty() => return Err("the label is empty".to_owned()),
                None => self.exact.entry(label.into()).or_default().push((under.into(), role)),
            }
            Ok(())
        })
    }

    /// The role of a label in a phrase that is labelled `parent`.
    pub(super) fn role(&self, label: &str, parent: &str) -> Option<LabelRole> {
        let holds = |under: &str| under.is_empty() || under == parent;
        let mut exact = self.exact.get(label).into_iter().flatten();
        if let Some((_, role)) = exact.find(|(under, _)| holds(under)) {
            return Some(*role);
        }
        let mut rows = self.by_prefix.iter();
        let found = rows.find(|(prefix, under, _)| label.starts_with(prefix) && holds(under));
        found.map(|(.., role)| *role)
    }
}
