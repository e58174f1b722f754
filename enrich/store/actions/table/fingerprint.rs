//! What a row says, in a form that is small enough to keep for every row of every export.

use std::collections::BTreeSet;

use sha2::{Digest, Sha256};

use crate::lexicon::{Lexeme, Lexicon, Status, split_list};

/// Two bytes of a hash of the column's heading, then six of a hash of one item in it.
type Mark = [u8; 8];

/// The content of a row as one mark for each value, so that the distance between two rows can be
/// measured. Sources do not count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(BTreeSet<Mark>);

/// The columns that a table has. A column that it lacks counts as unchanged, not as emptied.
pub(super) struct Columns(Vec<[u8; 2]>);

impl Columns {
    pub(super) fn of(table: &Lexicon) -> Self {
        Self(table.frame.columns.iter().map(|heading| column_of(heading)).collect())
    }
}

fn column_of(heading: &str) -> [u8; 2] {
    let hash = Sha256::digest(heading);
    [hash[0], hash[1]]
}

/// A cell with its white space evened out, since TSV has no line breaks and a spreadsheet trims.
pub(super) fn evened(cell: &str) -> String {
    Vec::from_iter(cell.split_whitespace()).join(" ")
}

impl Fingerprint {
    pub(super) fn of(lexicon: &Lexicon, lexeme: &Lexeme) -> Self {
        let mut marks = Self::default();
        if lexeme.provenance.status != Status::Validated {
            marks.add("lemma_status", &[lexeme.provenance.status.name()]);
        }
        if let Some(tag) = lexeme.residue.tag.as_deref().filter(|tag| !tag.is_empty()) {
            marks.add("upos", &[tag]);
        }
        for fact in lexeme.facts.iter() {
            let (field, status) = (fact.field.name(), fact.provenance.status);
            for value in split_list(&fact.value) {
                marks.add(field, &[value]);
                if status != Status::Validated {
                    marks.add(&format!("{field}_status"), &[value, status.name()]);
                }
                if !fact.tags.is_empty() {
                    marks.add("forms_tags", &[value, &fact.tags.to_string()]);
                }
            }
        }
        for (heading, cell) in lexicon.cells(lexeme).filter(|(_, cell)| !cell.trim().is_empty()) {
            marks.add(heading, &[cell]);
        }
        marks
    }

    fn add(&mut self, heading: &str, parts: &[&str]) {
        let (mut mark, hash) = (Mark::default(), Sha256::digest(evened(&parts.join(" "))));
        mark[..2].copy_from_slice(&column_of(heading));
        mark[2..].copy_from_slice(&hash[..6]);
        self.0.insert(mark);
    }

    pub(super) fn within(&self, Columns(columns): &Columns) -> Self {
        Self(self.0.iter().filter(|[a, b, ..]| columns.contains(&[*a, *b])).copied().collect())
    }

    /// This fingerprint, plus the marks that `other` has outside `columns`.
    pub(super) fn completed_by(&self, other: &Self, columns: &Columns) -> Self {
        Self(&self.0 | &(&other.0 - &other.within(columns).0))
    }

    /// The number of values. The part of speech is none, since every row has one.
    pub(super) fn len(&self) -> usize {
        let upos = column_of("upos");
        self.0.iter().filter(|mark| !mark.starts_with(&upos)).count()
    }

    /// The number of values that only one of the two has.
    pub(super) fn distance(&self, other: &Self) -> usize {
        self.0.symmetric_difference(&other.0).count()
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        self.0.iter().flatten().copied().collect()
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.as_chunks().0.iter().copied().collect())
    }
}
