//! Propositions as a table: `propositions.tsv`, and the same as a workbook.

use std::io::{self, Seek, Write};

use super::workbook::{self, Cell, SheetColumn};
use crate::lexicon::{Kind, Lexeme, Proposition, Verdict};
use crate::text::{Column, Header, InputError, Overrides, Row, Table, excerpt, fold, write_row};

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
    /// Its kind, lemma, part of speech and target, if it has only some of them to check the id by.
    pub(crate) partial_identity: [String; 4],
    pub(crate) verdict: Verdict,
    pub(crate) note: Option<String>,
    pub(crate) correction: Option<String>,
}

impl VerdictRow {
    /// Fails unless the row's cells are those of the proposition that has its id.
    pub(crate) fn check_against(&self, identity: [&str; 4]) -> Result<(), String> {
        let agrees = |(cell, right): (&String, &str)| cell.is_empty() || fold(cell) == fold(right);
        let [kind, lemma, upos, target] = identity;
        let is_right = |identity| self.partial_identity.iter().zip(identity).all(agrees);
        // A later run may have turned a pair of variants round.
        if is_right(identity)
            || (kind == Kind::Variant.name() && is_right([kind, target, upos, lemma]))
        {
            Ok(())
        } else {
            Err(disagreement(&self.id))
        }
    }
}

/// Whether a cell holds the id of another proposition than the one that its row `named`.
fn disagree(id: &str, named: &str) -> bool {
    // A spreadsheet takes an id such as 1234e56789012345 for a number, and rounds it.
    let is_rounded = match (id.parse::<f64>(), named.parse::<f64>()) {
        (Ok(saved), Ok(exact)) => saved.is_finite() && (saved - exact).abs() <= 1e-13 * exact,
        _ => false,
    };
    let is_an_id = id.len() == named.len() && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_an_id && !id.eq_ignore_ascii_case(named) && !is_rounded
}

fn disagreement(id: &str) -> String {
    format!(
        "the id {id} is not that of the proposition in this row, as when one column is sorted alone or a \
         cell is retyped; mend the row, and put a better target under `correction`"
    )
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
            let mut partial_identity = <[String; 4]>::default();
            let cells = IDENTITY.map(|column| row.cell(header.of(column.name)));
            let named = identify(&header, row).ok().filter(|_| !cells.contains(&""));
            let id = match named.map(|proposition| proposition.id()) {
                Some(named) if disagree(id, &named) => return Err(fault(disagreement(id))),
                Some(named) => named,
                None if id.is_empty() => {
                    return Err(fault("no proposition is named; keep the `id` column".to_owned()));
                }
                None => {
                    partial_identity = cells.map(str::to_owned);
                    id.to_lowercase()
                }
            };
            let given = |cell: &str| (!cell.is_empty()).then(|| cell.to_owned());
            verdicts.push(VerdictRow {
                line: row.line,
                id,
                partial_identity,
                verdict,
                note: given(note),
                correction: given(correction),
            });
            Ok(())
        })?;
    }
    Ok(verdicts)
}
