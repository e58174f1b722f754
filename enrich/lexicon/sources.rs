//! Who or what vouches for a fact.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The separator of sources, where a format has only one cell or attribute for them all.
const AND: &str = ", ";
/// How the source of every fact that a person gave in the workbench begins.
const REVIEW: &str = "review by ";
/// The separator between an annotator's name and the id of the proposition that they accepted.
const OF: &str = " of ";

/// The sources of a fact, earliest first. A person's review is always an item of its own, so that
/// it can be told from the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(from = "StoredSources")]
pub(crate) struct Sources(Box<[Box<str>]>);

/// Sources as JSON holds them. Histories written under schema versions 1 and 2 have one string, or
/// null, in place of a list.
#[derive(Deserialize)]
#[serde(untagged)]
enum StoredSources {
    List(Vec<String>),
    Text(Option<String>),
}

impl From<StoredSources> for Sources {
    fn from(stored: StoredSources) -> Self {
        match stored {
            StoredSources::List(texts) => {
                Self(texts.iter().flat_map(|text| Self::from(text.as_str()).0).collect())
            }
            StoredSources::Text(text) => text.as_deref().unwrap_or_default().into(),
        }
    }
}

/// Reads what [`fmt::Display`] writes. A title or a name may hold a comma, so the text is parted
/// only around reviews.
impl From<&str> for Sources {
    fn from(text: &str) -> Self {
        let (mut items, mut start) = (Vec::new(), 0);
        if text.contains(REVIEW) {
            for (end, _) in text.match_indices(AND) {
                let (item, rest) = (&text[start..end], &text[end + AND.len()..]);
                if rest.starts_with(REVIEW) || is_review_of_a_proposition(item) {
                    items.push(item);
                    start = end + AND.len();
                }
            }
        }
        items.push(&text[start..]);
        Self(items.into_iter().filter(|item| !item.is_empty()).map(Into::into).collect())
    }
}

fn is_review_of_a_proposition(item: &str) -> bool {
    let is_id = |id: &str| id.len() == 16 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    item.starts_with(REVIEW) && item.rsplit_once(OF).is_some_and(|(_, id)| is_id(id))
}

impl fmt::Display for Sources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join(AND))
    }
}

impl Sources {
    pub(crate) fn review(annotator: &str, proposition: Option<&str>) -> Self {
        match proposition {
            Some(id) => [REVIEW, annotator, OF, id].concat().as_str().into(),
            None => [REVIEW, annotator].concat().as_str().into(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|source| &**source)
    }

    /// All the sources in one string, or `None` if there are none.
    pub(crate) fn text(&self) -> Option<String> {
        (!self.is_empty()).then(|| self.to_string())
    }

    /// Adds those of `other`'s sources that are not listed yet.
    pub(crate) fn extend(&mut self, other: &Self) {
        for source in other.iter() {
            // An item that was read from a cell may itself name several files.
            let names_it = |item: &str| {
                item == source || (item.contains(AND) && item.split(AND).any(|part| part == source))
            };
            if !self.iter().any(names_it) {
                let mut items = std::mem::take(&mut self.0).into_vec();
                items.push(source.into());
                self.0 = items.into();
            }
        }
    }

    /// Whether there are sources, and all of them are people's reviews.
    pub(crate) fn are_reviews(&self) -> bool {
        !self.is_empty() && self.iter().all(|source| source.starts_with(REVIEW))
    }

    /// The sources in words, without the ids of the propositions that people accepted.
    pub(crate) fn credit(&self) -> String {
        let mut credits = Vec::new();
        for source in self.iter() {
            let reviewer = source.rsplit_once(OF).filter(|_| is_review_of_a_proposition(source));
            credits.push(reviewer.map_or(source, |(reviewer, _)| reviewer));
        }
        credits.join(AND)
    }

    /// A copy without annotators' names, even where someone has typed more text around a review.
    pub(crate) fn anonymous(&self) -> Self {
        let mut anonymous = Self::default();
        for source in self.iter() {
            let end = source.find(REVIEW).map_or(source.len(), |start| start + "review".len());
            anonymous.extend(&source[..end].into());
        }
        anonymous
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_reviews_are_parted_from_a_cell() {
        let cell = "Godefroy, vol. 2, review by A, B of 52fcbcc1db184ebb, a.tsv:3, review by C, D";
        let sources = Sources::from(cell);
        assert_eq!(sources.to_string(), cell);
        assert_eq!(
            Vec::from_iter(sources.anonymous().iter()),
            ["Godefroy, vol. 2", "review", "a.tsv:3"]
        );
    }

    #[test]
    fn titles_that_end_alike_both_stay_whole() {
        let mut sources = Sources::from("Godefroy, vol. 2");
        for other in ["Tobler, vol. 2", "Godefroy, vol. 2"] {
            sources.extend(&other.into());
        }
        assert_eq!(sources.to_string(), "Godefroy, vol. 2, Tobler, vol. 2");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn no_name_is_left_however_sources_are_joined_and_read_back(
            items in prop::collection::vec(("[ab]{1,2}", "X(, | of | )?Y", 0..3u8), 1..5),
        ) {
            let mut sources = Sources::default();
            for (file, name, kind) in &items {
                sources.extend(&match kind {
                    0 => file.as_str().into(),
                    1 => Sources::review(name, None),
                    _ => Sources::review(name, Some("52fcbcc1db184ebb")),
                });
            }
            let read_back = Sources::from(sources.to_string().as_str());
            prop_assert_eq!(read_back.to_string(), sources.to_string());
            for sources in [sources, read_back] {
                prop_assert!(!sources.anonymous().to_string().contains(['X', 'Y']));
            }
        }
    }
}
