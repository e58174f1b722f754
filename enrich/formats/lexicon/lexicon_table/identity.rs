//! The last column of a database's export, by which an edited table is compared with what went out.
//!
//! Its cells say which lexeme each row was and what it held, and its heading says when. All three
//! follow from the lexicon and its history, so an export writes nothing to the database. They are
//! written in digits, which a replacement of letters in a spreadsheet leaves alone.

use std::collections::BTreeSet;
use std::fmt;

use sha2::{Digest, Sha256};

use super::TAGS;
use crate::lexicon::{Lexeme, Lexicon, Status, split_list};
use crate::text::straight_apostrophes;

const STAMP_DIGITS: usize = 10;
const NAME_DIGITS: usize = 15;
const CONTENT_DIGITS: usize = 9;

/// The state of a database's history when a table was exported.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stamp(pub(crate) u32);

impl Stamp {
    /// Either the heading's letters or its underscores suffice, since a replacement may have
    /// reached the others.
    pub(crate) fn in_heading(heading: &str) -> Option<Self> {
        let (name, digits) = heading.split_at_checked(heading.len().checked_sub(STAMP_DIGITS)?)?;
        let stamp = digits.parse().ok()?;
        let letters = name.to_ascii_lowercase().replace(['_', ' ', '-'], "");
        (name.ends_with("__") || letters == "enrichid").then_some(Self(stamp))
    }

    /// Gives a lexicon the column of identities, which is filled as the table is written.
    pub(crate) fn mark(self, lexicon: &mut Lexicon) {
        lexicon.frame.columns.push(format!("enrich_id__{:0STAMP_DIGITS$}", self.0));
    }
}

/// A hash of a lexeme's lemma and part of speech.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameHash(u64);

impl NameHash {
    pub(crate) fn of(lemma: &str, upos: &str) -> Self {
        Self(digits(
            Sha256::new_with_prefix(format!("{}\t{upos}", straight_apostrophes(lemma))),
            NAME_DIGITS,
        ))
    }
}

/// The name and the content of a row, as hashes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RowId {
    pub(crate) name: NameHash,
    content: u64,
}

impl RowId {
    pub(crate) fn new(lexeme: &Lexeme, content: &RowContent) -> Self {
        let mut hash = Sha256::new();
        for RowItem { heading, value, detail } in content {
            hash.update(format!("{heading}\t{value}\t{detail}\n"));
        }
        Self {
            name: NameHash::of(&lexeme.lemma, &lexeme.upos),
            content: digits(hash, CONTENT_DIGITS),
        }
    }

    pub(crate) fn parse(cell: &str) -> Option<Self> {
        let (name, content) = cell.split_once('_')?;
        Some(Self { name: NameHash(name.parse().ok()?), content: content.parse().ok()? })
    }
}

impl fmt::Display for RowId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:0NAME_DIGITS$}_{:0CONTENT_DIGITS$}", self.name.0, self.content)
    }
}

fn digits(hash: Sha256, count: usize) -> u64 {
    let first_bytes = hash.finalize().first_chunk().copied().unwrap_or_default();
    u64::from_be_bytes(first_bytes) % 10_u64.pow(count as u32)
}

/// One thing that a row says.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RowItem {
    pub(crate) heading: String,
    /// The fact that it is about, if its column is a list.
    pub(crate) value: String,
    /// The status or a tag of that fact, or else the whole cell.
    detail: String,
}

/// What a row says, whatever the order of its columns and values. Sources do not count.
pub(crate) type RowContent = BTreeSet<RowItem>;

pub(crate) fn row_content(lexicon: &Lexicon, lexeme: &Lexeme) -> RowContent {
    let mut content = RowContent::new();
    let mut add = |heading: &str, value: &str, detail: &str| {
        let (value, detail) = (evened(value), evened(detail));
        content.insert(RowItem { heading: heading.to_owned(), value, detail });
    };
    add("lemma", "", &straight_apostrophes(&lexeme.lemma));
    add("upos", "", &lexeme.upos);
    if let Some(tag) = lexeme.residue.tag.as_deref().filter(|tag| !tag.is_empty()) {
        add("upos", "", tag);
    }
    if lexeme.provenance.status != Status::Validated {
        add("lemma_status", "", lexeme.provenance.status.name());
    }
    for fact in lexeme.facts.iter() {
        let (field, status) = (fact.field.name(), fact.provenance.status);
        for value in split_list(&fact.value) {
            add(field, value, "");
            if status != Status::Validated {
                add(&format!("{field}_status"), value, status.name());
            }
            fact.tags.iter().for_each(|tag| add(TAGS, value, tag));
        }
    }
    for (heading, cell) in lexicon.cells(lexeme) {
        if !cell.trim().is_empty() && Stamp::in_heading(heading).is_none() {
            add(heading, "", cell);
        }
    }
    content
}

/// A cell with its white space evened out, since TSV has no line breaks and a spreadsheet trims.
pub(crate) fn evened(cell: &str) -> String {
    Vec::from_iter(cell.split_whitespace()).join(" ")
}
