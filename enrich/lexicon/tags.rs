//! The morphological tags of a form, in whatever tagset its source uses.

use std::fmt::{self, Write};

use serde::{Deserialize, Serialize};

/// A set of tags, in the order of insertion. It is held as one string, since a lexicon has a
/// million such sets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tags(Box<str>);

impl Tags {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator('\n')
    }

    /// Adds a tag, unless it is empty or is there already.
    pub(crate) fn insert(&mut self, tag: &str) {
        if self.is_empty() {
            self.0 = tag.into();
        } else if !tag.is_empty() && self.iter().all(|known| known != tag) {
            self.0 = [&self.0, "\n", tag].concat().into();
        }
    }

    /// Reads what [`fmt::Display`] writes, or several such sets separated by `|`.
    pub(crate) fn parse_list(list: &str) -> Vec<Self> {
        let (mut sets, mut set, mut tag) = (Vec::new(), Self::default(), String::new());
        let mut signs = list.chars();
        while let Some(sign) = signs.next() {
            match sign {
                '\\' => tag.push(signs.next().filter(|sign| *sign != '\n').unwrap_or('\\')),
                ' ' | '\n' | '|' => set.insert(&std::mem::take(&mut tag)),
                letter => tag.push(letter),
            }
            if sign == '|' {
                sets.push(std::mem::take(&mut set));
            }
        }
        set.insert(&tag);
        sets.push(set);
        sets
    }
}

impl<'a> Extend<&'a str> for Tags {
    fn extend<I: IntoIterator<Item = &'a str>>(&mut self, tags: I) {
        tags.into_iter().for_each(|tag| self.insert(tag));
    }
}

impl<'a> FromIterator<&'a str> for Tags {
    fn from_iter<I: IntoIterator<Item = &'a str>>(tags: I) -> Self {
        let mut set = Self::default();
        set.extend(tags);
        set
    }
}

/// Writes the tags separated by spaces, with a `\` before any space, `|` or `\` inside a tag.
impl fmt::Display for Tags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|sign| match sign {
            '\n' => f.write_char(' '),
            ' ' | '|' | '\\' => write!(f, "\\{sign}"),
            letter => f.write_char(letter),
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn a_list_reads_back(sets in vec(vec("[a|\\\\ =]{0,4}", 0..3), 1..4)) {
            let sets: Vec<Tags> = sets.iter().map(|set| set.iter().map(|tag| &**tag).collect()).collect();
            let written: Vec<String> = sets.iter().map(Tags::to_string).collect();
            prop_assert_eq!(Tags::parse_list(&written.join("|")), sets);
        }
    }
}
