//! What surrounded the lexemes in their table, kept so that it can be written back.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableFrame {
    /// Our columns under our names, and the user's own under theirs.
    pub(crate) columns: Vec<String>,
    /// Lines above the header.
    pub(crate) preamble: Vec<String>,
    /// Lines below the last lexeme.
    pub(crate) closing: Vec<String>,
}

impl TableFrame {
    /// The place of each of a table's columns among these, adding those that are new.
    /// Two columns of one table stay apart even if they have one heading.
    pub(crate) fn place_columns(
        &mut self,
        headings: impl IntoIterator<Item = String>,
    ) -> Vec<usize> {
        let mut places: Vec<usize> = Vec::new();
        for heading in headings {
            let free = |&place: &usize| self.columns[place] == heading && !places.contains(&place);
            places.push((0..self.columns.len()).find(free).unwrap_or_else(|| {
                self.columns.push(heading);
                self.columns.len() - 1
            }));
        }
        places
    }

    /// The place of one column, which is added if it is new. A lexeme's name stays in front.
    pub(crate) fn place_column(&mut self, heading: &str) -> usize {
        self.place_columns(["lemma", "upos", heading].map(str::to_owned))[2]
    }

    /// Takes in what is new in another frame, and gives the places of its columns.
    pub(crate) fn absorb(&mut self, other: &Self) -> Vec<usize> {
        for (kept, lines) in
            [(&mut self.preamble, &other.preamble), (&mut self.closing, &other.closing)]
        {
            let new: Vec<String> =
                lines.iter().filter(|line| !kept.contains(line)).cloned().collect();
            kept.extend(new);
        }
        self.place_columns(other.columns.iter().cloned())
    }
}
