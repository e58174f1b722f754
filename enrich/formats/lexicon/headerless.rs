//! Telling whether a table whose columns the user has numbered begins with a header or with data.

use std::cmp::Reverse;

use super::labels::{upos_of_label, with_dictionary_labels};
use crate::files::{Column, Dialect, Header, Row, Table};
use crate::formats::{ReadOptions, Tagset};

const SAMPLED_ROWS: usize = 200;

/// The header that a table lacks, if its columns are given by number and its first row is data.
pub(super) fn header(
    table: &Table,
    columns: &[Column],
    reading: ReadOptions<'_>,
) -> Option<Header> {
    let mut numbered = Vec::new();
    for column in columns {
        match reading.columns.get(column.name) {
            Some(given) => numbered.push((column.name, Header::column_numbered(given)?)),
            None if column.required => return None,
            None => {}
        }
    }
    let place = |wanted| numbered.iter().find(|(name, _)| *name == wanted).map(|&(_, index)| index);
    let places = [place("lemma")?, place("upos")?];
    let tagset = with_dictionary_labels(reading.tagset).ok()?;
    // The right layout has the most known tags, or else the most rows with both cells.
    let samples = table.layouts().into_iter().map(|layout| (layout, sample(table, layout, places)));
    let (layout, rows) = samples.min_by_key(|(_, rows)| {
        Reverse((rows.iter().filter(|[_, tag]| is_known(tag, &tagset)).count(), rows.len()))
    })?;
    let ([first_lemma, first_tag], below) = rows.split_first()?;
    let (mut recurs, mut width) = (false, 0);
    let measure = |row: Row<'_>| {
        let [lemma, tag] = places.map(|place| row.cell(Some(place)));
        recurs |= tag == first_tag && lemma != first_lemma;
        width = width.max(row.width());
        Ok(())
    };
    table.for_each_row(layout, measure).ok()?;
    // A heading may be a label too, as `Art` is, but then its case is unlike that of the tags.
    let is_like_the_others =
        below.is_empty() || below.iter().any(|[_, tag]| cases(tag) == cases(first_tag));
    let is_data = recurs
        || reading.tagset.exactly(first_tag).is_some()
        || (is_known(first_tag, &tagset) && is_like_the_others);
    is_data.then(|| Header::implied(layout, numbered, width))
}

/// The lemma and the tag of the first rows that have both, and are no comments.
fn sample(table: &Table, layout: Dialect, places: [usize; 2]) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    for (_, cells) in table.sample(layout, SAMPLED_ROWS) {
        let row = places.map(|place| cells.get(place).cloned().unwrap_or_default());
        if !cells[0].starts_with("# ") && !row.iter().any(String::is_empty) {
            rows.push(row);
        }
    }
    rows
}

fn is_known(tag: &str, tagset: &Tagset) -> bool {
    upos_of_label(tag, tagset).or_else(|| tagset.upos_of_form(tag)).is_some()
}

/// Whether a cell has capitals, and whether it has small letters.
fn cases(cell: &str) -> [bool; 2] {
    [cell.contains(char::is_uppercase), cell.contains(char::is_lowercase)]
}
