//! What a morphological tag says, in the terms of Universal Dependencies.
//!
//! The maps are tables in `models/features/`. Their patterns are narrow enough that no two
//! tagsets meet, so a lexicon may mix tagsets and need not say which it has.

use std::sync::LazyLock;

use regex::Regex;

use super::upos::parse_upos;
use crate::files::{Column, Header, InputError, Overrides, Table};
use crate::lexicon::Features;

const BUILT_IN: [&str; 6] = [
    include_str!("../../models/features/unimorph.tsv"),
    include_str!("../../models/features/eagles.tsv"),
    include_str!("../../models/features/multext.tsv"),
    include_str!("../../models/features/apertium.tsv"),
    include_str!("../../models/features/french.tsv"),
    include_str!("../../models/features/cattex.tsv"),
];

const COLUMNS: [Column; 4] = [
    Column::required("features", &["feats"]),
    Column::optional("pattern", &[]),
    Column::optional("code", &["tag"]),
    Column::optional("upos", &["ud"]),
];

static KNOWN: LazyLock<FeatureMap> = LazyLock::new(|| {
    let mut map = FeatureMap::default();
    for table in BUILT_IN {
        map.extend(&Table::embedded("models/features", table))
            .expect("the embedded maps are tested");
    }
    map
});

#[derive(Clone, Debug)]
enum TagMatcher {
    Pattern(Regex),
    /// A code that must be the whole tag, or one of its [`codes`].
    Code(String),
}

#[derive(Clone, Debug)]
struct FeatureRule {
    matcher: TagMatcher,
    upos: Option<&'static str>,
    features: Features,
}

impl FeatureRule {
    fn matches(&self, tag: &str) -> bool {
        match &self.matcher {
            TagMatcher::Pattern(pattern) => pattern.is_match(tag),
            TagMatcher::Code(code) => tag == code || codes(tag).any(|part| part == code),
        }
    }
}

/// The parts of a tag in UniMorph's manner, where `{1/3}` is either, `DAT+ACC` is both, and
/// `non{3}` is anything else. A place with a motion, as in `IN+ABL`, is one case.
fn codes(tag: &str) -> impl Iterator<Item = &str> {
    let affirmed = tag.split(';').filter(|part| !part.starts_with("non{"));
    affirmed.flat_map(|part| part.split(['{', '}', '/'])).flat_map(|code| {
        let is_one_case = ["IN+", "ON+"].iter().any(|place| code.starts_with(place));
        code.split(move |c| c == '+' && !is_one_case).chain([code])
    })
}

/// The user's rows, which come before the built-in ones.
#[derive(Clone, Debug, Default)]
pub(super) struct FeatureMap(Vec<FeatureRule>);

impl FeatureMap {
    pub(super) fn recognises(table: &Table) -> bool {
        Header::find(table, &COLUMNS, &Overrides::new()).is_some()
    }

    pub(super) fn extend(&mut self, table: &Table) -> Result<(), InputError> {
        let header = Header::require(table, &COLUMNS, &Overrides::new(), None)?;
        let parse = |[features, pattern, code, upos]: [&str; 4]| {
            let matcher = match (pattern, code) {
                ("", "") => return Err("give a `pattern` or a `tag`".to_owned()),
                ("", code) => TagMatcher::Code(code.to_owned()),
                (pattern, _) => TagMatcher::Pattern(crate::text::regex(pattern)?),
            };
            let upos = (!upos.is_empty()).then(|| parse_upos(upos)).transpose()?;
            let features = Features::parse(features.trim_matches('_'))
                .ok_or("write features as in CoNLL-U: Gender=Fem|Number=Sing")?;
            Ok(FeatureRule { matcher, upos, features })
        };
        header.for_each_record(table, COLUMNS, |cells| parse(cells).map(|row| self.0.push(row)))
    }

    /// The rules that match a tag. If any of the user's match, the built-in ones are left out.
    fn matching<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a FeatureRule> {
        let map = if self.0.iter().any(|row| row.matches(tag)) { self } else { &KNOWN };
        map.0.iter().filter(move |row| row.matches(tag))
    }

    pub(super) fn upos(&self, tag: &str) -> Option<&'static str> {
        self.matching(tag).find_map(|row| row.upos)
    }

    pub(super) fn features(&self, tag: &str) -> Features {
        // CoNLL-UL gives a tag of the lexicon's own, and then its features.
        let beside =
            || Features::parse(tag.rsplit_once(' ')?.1).filter(|features| !features.is_empty());
        Features::parse(tag)
            .or_else(beside)
            .unwrap_or_else(|| self.matching(tag).map(|row| &row.features).collect())
    }

    /// A tag in the UniMorph schema. None for a part of speech that the schema lacks.
    pub(super) fn unimorph(&self, upos: &str, tag: &str) -> Option<String> {
        let codes = KNOWN.0.iter().filter_map(|row| match &row.matcher {
            TagMatcher::Code(code) => Some((&**code, row)),
            TagMatcher::Pattern(_) => None,
        });
        if codes.clone().any(|(_, row)| row.upos.is_some() && row.matches(tag)) {
            return Some(tag.to_owned());
        }
        let features = self.features(tag);
        let (parts, others): (Vec<_>, Vec<_>) = codes
            .filter(|(_, row)| features.includes(&row.features))
            .partition(|(_, row)| row.upos.is_some());
        let parts = parts.into_iter().filter(|(_, row)| row.upos == Some(upos));
        let (part, _) = parts.min_by_key(|(_, row)| row.features.is_empty())?;
        let alternatives = others.chunk_by(|(_, a), (_, b)| a.features.shares_a_name(&b.features));
        let joined = |same: &[(&str, &FeatureRule)]| {
            let either = same.iter().map(|(code, _)| *code).collect::<Vec<_>>().join("/");
            if same.len() > 1 { format!("{{{either}}}") } else { either }
        };
        Some(
            std::iter::once(part.to_owned())
                .chain(alternatives.map(joined))
                .collect::<Vec<_>>()
                .join(";"),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tagset_gives_the_same_features() {
        let map = FeatureMap::default();
        let expected = "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin";
        for tag in [
            "VMIP3S0",
            "Vmip3s",
            "<vblex><pri><p3><sg>",
            "P3s",
            "MODE=ind|TEMPS=pst|PERS.=3|NOMB.=s",
            expected,
        ] {
            assert_eq!(map.features(tag).to_string(), expected, "{tag}");
            assert_eq!(map.unimorph("VERB", tag).unwrap(), "V;IND;PRS;3;SG", "{tag}");
        }
        assert_eq!(map.features("N;IN+ABL").to_string(), "Case=Ela");
        assert_eq!(map.features("NCFP000").to_string(), "Gender=Fem|Number=Plur");
        assert_eq!(map.unimorph("VERB", "Kfp").unwrap(), "V.PTCP;PST;FEM;PL");
        assert_eq!(map.unimorph("VERB", "PS13s").unwrap(), "V;{IND/SBJV};PRS;{1/3};SG");
        assert_eq!(
            map.features("V;{1/3};non{PL};IND+PRS").to_string(),
            "Mood=Ind|Person=1,3|Tense=Pres"
        );
        assert_eq!(
            map.features("V;2;PL;SBJV;LGSPEC3").to_string(),
            "Mood=Sub|Number=Plur|Person=2"
        );
    }
}
