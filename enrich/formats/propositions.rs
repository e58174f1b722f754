//! Propositions as a table: `propositions.tsv`, and the same as a workbook.

use std::io::{self, Seek, Write};

use super::workbook::{self, Cell, SheetColumn};
use crate::lexicon::Proposition;
use crate::text::write_row;

pub(crate) fn write_tsv(out: &mut impl Write, propositions: &[Proposition]) -> io::Result<()> {
    write_row(out, Proposition::COLUMNS)?;
    propositions.iter().try_for_each(|proposition| {
        let Proposition { kind, lemma, upos, target, confidence, source, evidence } = proposition;
        let (id, confidence) = (proposition.id(), format!("{confidence:.6}"));
        write_row(out, [&id, kind.name(), lemma, upos, target, &confidence, source, evidence])
    })
}

/// Adds a corpus line from `example`, and empty columns for the annotator to fill in.
pub(crate) fn write_workbook(
    out: impl Write + Seek + Send,
    propositions: &[Proposition],
    example: impl Fn(&Proposition) -> String,
) -> io::Result<()> {
    let column = |(heading, width)| SheetColumn { heading, width, choices: &[] };
    let mut columns: Vec<_> =
        Proposition::COLUMNS.into_iter().zip([6, 15, 18, 8, 20, 12, 12, 60]).map(column).collect();
    columns.push(SheetColumn { heading: "verdict", width: 10, choices: &["accept", "reject"] });
    columns.extend([("correction", 16), ("note", 20), ("example", 80)].map(column));
    let rows = propositions.iter().map(|proposition| {
        let Proposition { kind, lemma, upos, target, confidence, source, evidence } = proposition;
        let mut cells = vec![Cell::Text(proposition.id().into())];
        cells.extend([kind.name(), lemma, upos, target].map(|text| Cell::Text(text.into())));
        cells.push(Cell::Number(*confidence));
        cells.extend([source, evidence, "", "", ""].map(|text| Cell::Text(text.into())));
        cells.push(Cell::Text(example(proposition).into()));
        cells
    });
    workbook::write(out, "propositions", &columns, rows)
}
