//! Propositions as a table: `propositions.tsv`, and the same as a workbook.

use std::io::{self, Seek, Write};

use super::workbook::{self, Cell, SheetColumn};
use crate::lexicon::{Lexeme, Proposition, Verdict};
use crate::text::{Column, Header, InputError, Overrides, Row, Table, excerpt, write_row};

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

const IDENTITY: [Column; 4] = [
    Column::required("kind", &[]),
    Column::required("lemma", &[]),
    Column::required("upos", &["pos"]),
    Column::required("target", &[]),
];
const VERDICT: Column = Column::required("verdict", &["decision"]);

/// What a row says, apart from its confidence and evidence.
fn identify(header: &Header, row: Row<'_>) -> Result<Proposition, String> {
    let [kind, lemma, upos, target] = IDENTITY.map(|column| row.cell(header.of(column.name)));
    if target.is_empty() {
        return Err("the target is empty".to_owned());
    }
    Ok(Proposition::new(kind.parse()?, &Lexeme::new(lemma, upos), target, 0.0, "", &[]))
}

/// Each proposition with its line.
pub(crate) fn read(table: &Table) -> Result<Vec<(usize, Proposition)>, InputError> {
    let details = [
        Column::required("confidence", &[]),
        Column::optional("source", &[]),
        Column::optional("evidence", &[]),
    ];
    let header =
        Header::require(table, &[&IDENTITY[..], &details].concat(), &Overrides::new(), None)?;
    let mut propositions = Vec::new();
    table.for_each_row(header.layout, |row| {
        if header.governs(row) {
            let [confidence, source, evidence] =
                details.map(|column| row.cell(header.of(column.name)));
            // A spreadsheet may have saved it with a decimal comma.
            let number = confidence
                .replace(',', ".")
                .parse()
                .ok()
                .filter(|number| (0.0..=1.0).contains(number));
            let fault = |cause| table.error(row.line, cause);
            let confidence = number.ok_or_else(|| {
                fault(format!("the confidence {} is not from 0 to 1", excerpt(confidence)))
            })?;
            let (source, evidence) = (source.to_owned(), evidence.to_owned());
            propositions.push((
                row.line,
                Proposition {
                    confidence,
                    source,
                    evidence,
                    ..identify(&header, row).map_err(fault)?
                },
            ));
        }
        Ok(())
    })?;
    Ok(propositions)
}

/// A row on which an annotator has ruled.
#[derive(Debug)]
pub(crate) struct VerdictRow {
    pub(crate) line: usize,
    pub(crate) id: String,
    pub(crate) verdict: Verdict,
    pub(crate) note: Option<String>,
    pub(crate) correction: Option<String>,
}

pub(crate) fn has_verdicts(table: &Table) -> bool {
    Header::find(table, &[VERDICT], &Overrides::new()).is_some()
}

/// The rows, on every sheet, that have a verdict. A correction alone means to accept it.
pub(crate) fn read_verdicts(table: &Table) -> Result<Vec<VerdictRow>, InputError> {
    let own = [
        VERDICT,
        Column::optional("id", &[]),
        Column::optional("note", &["notes", "comment"]),
        Column::optional("correction", &[]),
    ];
    let columns = [&own[..], &IDENTITY.map(|column| Column { required: false, ..column })].concat();
    let mut verdicts = Vec::new();
    for header in Header::of_every_sheet(table, &columns)? {
        table.for_each_row(header.layout, |row| {
            let [verdict, id, note, correction] =
                own.map(|column| row.cell(header.of(column.name)));
            if !header.governs(row) || (verdict.is_empty() && correction.is_empty()) {
                return Ok(());
            }
            let fault = |cause| table.error(row.line, cause);
            let verdict = if verdict.is_empty() {
                Verdict::Accept
            } else {
                verdict.parse().map_err(fault)?
            };
            // A spreadsheet turns an id such as 1234e56789012345 into a number.
            let id = match identify(&header, row) {
                _ if id.len() == 16
                    && id.bytes().all(|byte| byte.is_ascii_hexdigit())
                    && id.parse::<f64>().is_err() =>
                {
                    id.to_owned()
                }
                Ok(proposition) => proposition.id(),
                Err(_) if !id.is_empty() => id.to_owned(),
                Err(_) => {
                    return Err(fault("no proposition is named; keep the `id` column".to_owned()));
                }
            };
            let given = |cell: &str| (!cell.is_empty()).then(|| cell.to_owned());
            verdicts.push(VerdictRow {
                line: row.line,
                id,
                verdict,
                note: given(note),
                correction: given(correction),
            });
            Ok(())
        })?;
    }
    Ok(verdicts)
}
