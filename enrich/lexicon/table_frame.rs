//! What surrounded the lexemes in their table, kept so that it can be written back.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableFrame {
    /// The headings: our standard name for each column that we interpret, and the user's heading
    /// for any other.
    pub(crate) columns: Vec<String>,
    /// Lines above the header.
    pub(crate) preamble: Vec<String>,
    /// Lines below the last lexeme.
    pub(crate) closing: Vec<String>,
}

impl TableFrame {
    /// Returns the index here of each of a table's columns, adding those that are new. Two columns
    /// of one table stay apart even if they have the same heading.
    pub(crate) fn place_columns(
        &mut self,
        headings: impl IntoIterator<Item = String>,
    ) -> Vec<usize> {
        let mut places = Vec::new();
        // Where to look on for a heading that the table has had already.
        let mut starts: FxHashMap<String, usize> = FxHashMap::default();
        for heading in headings {
            let start = starts.get(&heading).copied().unwrap_or(0);
            let found = (start..self.columns.len()).find(|&place| self.columns[place] == heading);
            let place = found.unwrap_or_else(|| {
                self.columns.push(heading.clone());
                self.columns.len() - 1
            });
            starts.insert(heading, place + 1);
            places.push(place);
        }
        places
    }

    /// Returns the index of one column, which is added if it is new. `lemma` and `upos` are added
    /// before it if they are missing.
    pub(crate) fn place_column(&mut self, heading: &str) -> usize {
        self.place_columns(["lemma", "upos", heading].map(str::to_owned))[2]
    }

    /// Adds the columns and lines that are new in another frame, and returns the index here of each
    /// of its columns.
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
