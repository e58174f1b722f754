//! Propositions as a table: `propositions.tsv`, and the same as a workbook.

use std::io::{self, Seek, Write};

use crate::files::{
    Column, Header, InputError, Overrides, RETYPING_REMEDY, Row, Table, excerpt, write_row,
};
use crate::formats::workbook::{self, SheetColumn, WorkbookCell};
use crate::lexicon::{Kind, Lexeme, Proposition, Verdict};
use crate::text::fold;

const COLUMNS: [&str; 11] = [
    "id",
    "kind",
    "lemma",
    "upos",
    "target",
    "confidence",
    "source",
    "evidence",
    "occurrences",
    "priority",
    "share",
];

pub(crate) fn write_tsv(out: &mut impl Write, propositions: &[Proposition]) -> io::Result<()> {
    write_row(out, COLUMNS)?;
    propositions.iter().try_for_each(|proposition| {
        let Proposition { kind, lemma, upos, target, source, evidence, .. } = proposition;
        let (id, confidence) = (proposition.id(), decimal(proposition.confidence, 6));
        let (occurrences, priority) =
            (proposition.occurrences.to_string(), decimal(proposition.priority, 4));
        let share = proposition.share.map(|share| decimal(share, 6)).unwrap_or_default();
        write_row(
            out,
            [
                &id,
                kind.name(),
                lemma,
                upos,
                target,
                &confidence,
                source,
                evidence,
                &occurrences,
                &priority,
                &share,
            ],
        )
    })
}

/// Writes a figure that is not negative, by way of whole numbers, which are written several times
/// faster than floats.
fn decimal(figure: f64, places: usize) -> String {
    let unit = 10_u64.pow(places as u32);
    let units = (figure * unit as f64).round() as u64;
    format!("{}.{:0places$}", units / unit, units % unit)
}

/// Numbers the `cards`, and adds a corpus line from `example` and empty columns for the annotator.
/// The `notes` get a sheet of their own.
pub(crate) fn write_workbook(
    out: impl Write + Seek + Send,
    cards: &[Vec<&Proposition>],
    notes: &[String],
    example: impl Fn(&Proposition) -> String,
) -> io::Result<()> {
    let column = |(heading, width)| SheetColumn { heading, width, choices: &[] };
    let mut columns: Vec<_> =
        COLUMNS.into_iter().zip([6, 15, 18, 8, 20, 12, 12, 60]).map(column).collect();
    columns.push(SheetColumn { heading: "verdict", width: 10, choices: &["accept", "reject"] });
    columns.extend([("correction", 16), ("note", 20), ("example", 80)].map(column));
    columns.extend([("occurrences", 13), ("priority", 11), ("card", 8), ("share", 8)].map(column));
    let numbered =
        (1..).zip(cards).flat_map(|(number, card)| card.iter().map(move |rival| (number, *rival)));
    let rows = numbered.map(|(card, proposition)| {
        let Proposition { kind, lemma, upos, target, confidence, source, evidence, .. } =
            proposition;
        let mut cells = vec![WorkbookCell::Text(proposition.id().into())];
        cells
            .extend([kind.name(), lemma, upos, target].map(|text| WorkbookCell::Text(text.into())));
        cells.push(WorkbookCell::Number(*confidence));
        cells.extend([source, evidence, "", "", ""].map(|text| WorkbookCell::Text(text.into())));
        cells.push(WorkbookCell::Text(example(proposition).into()));
        cells.extend(
            [proposition.occurrences as f64, proposition.priority, f64::from(card)]
                .map(WorkbookCell::Number),
        );
        cells.extend(proposition.share.map(WorkbookCell::Number));
        cells
    });
    workbook::write(out, "propositions", &columns, rows, notes)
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
    Ok(Proposition::new(kind.parse()?, &Lexeme::new(lemma, upos), target, 0.0, "", []))
}

/// The rows of a table of propositions.
pub(crate) struct PropositionTable {
    /// Each proposition with its line. It has its evidence in words, and no reasons.
    pub(crate) propositions: Vec<(usize, Proposition)>,
    pub(crate) has_priorities: bool,
}

pub(crate) fn read(table: &Table) -> Result<PropositionTable, InputError> {
    let details = [
        Column::required("confidence", &[]),
        Column::optional("source", &[]),
        Column::optional("evidence", &[]),
        Column::optional("occurrences", &[]),
        Column::optional("priority", &[]),
    ];
    let header =
        Header::require(table, &[&IDENTITY[..], &details].concat(), &Overrides::new(), None)?;
    let proposition = |row: Row<'_>| -> Result<Proposition, String> {
        let [confidence, source, evidence, occurrences, priority] =
            details.map(|column| row.cell(header.of(column.name)));
        let optional =
            |name, cell: &str| if cell.is_empty() { Ok(0.0) } else { number(name, cell, 1e15) };
        Ok(Proposition {
            confidence: number("confidence", confidence, 1.0)?,
            source: source.to_owned(),
            evidence: evidence.to_owned(),
            occurrences: optional("count of occurrences", occurrences)? as u64,
            priority: optional("priority", priority)?,
            ..identify(&header, row)?
        })
    };
    let mut propositions = Vec::new();
    table.for_each_row(header.layout, |row| {
        if header.governs(row) {
            propositions
                .push((row.line, proposition(row).map_err(|cause| table.error(row.line, cause))?));
        }
        Ok(())
    })?;
    Ok(PropositionTable { propositions, has_priorities: header.of("priority").is_some() })
}

fn number(name: &str, cell: &str, most: f64) -> Result<f64, String> {
    // A spreadsheet may have saved it with a decimal comma.
    let number = cell.replace(',', ".").parse().ok().filter(|number| (0.0..=most).contains(number));
    number.ok_or_else(|| format!("the {name} {} is not from 0 to {most}", excerpt(cell)))
}

/// A row on which an annotator has ruled.
#[derive(Debug)]
pub(crate) struct VerdictRow {
    pub(crate) line: usize,
    pub(crate) id: String,
    /// The row's kind, lemma, part of speech and target, if it has only some of them to check the
    /// id by.
    pub(crate) partial_identity: [String; 4],
    pub(crate) verdict: Verdict,
    pub(crate) note: Option<String>,
    pub(crate) correction: Option<String>,
    /// Whose verdict it is, if the row says.
    pub(crate) annotator: Option<String>,
    pub(crate) is_non_word: bool,
    /// The proposition, if the row names it in full.
    pub(crate) proposition: Option<Proposition>,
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

/// Whether a table's rows are propositions, though they have a lemma and a part of speech as
/// lexemes do.
pub(crate) fn is_table_of_propositions(table: &Table) -> bool {
    let has = |columns: &[Column]| Header::find(table, columns, &Overrides::new()).is_some();
    has(&IDENTITY) || has(&[VERDICT, Column::required("id", &[])])
}

pub(crate) fn has_verdicts(table: &Table) -> bool {
    Header::find(table, &[VERDICT], &Overrides::new()).is_some()
}

/// The rows, on every sheet, that have a verdict. A correction alone means to accept it.
pub(crate) fn read_verdicts(table: &Table) -> Result<Vec<VerdictRow>, InputError> {
    let ruling = [
        VERDICT,
        Column::optional("id", &[]),
        Column::optional("note", &["notes", "comment"]),
        Column::optional("correction", &[]),
    ];
    let details =
        ["annotator", "not_a_word", "confidence", "source"].map(|name| Column::optional(name, &[]));
    let identity = IDENTITY.map(|column| Column { required: false, ..column });
    let columns = [ruling, details, identity].concat();
    let mut verdicts = Vec::new();
    for header in Header::of_every_sheet(table, &columns)? {
        table.for_each_row(header.layout, |row| {
            let [verdict, id, note, correction] =
                ruling.map(|column| row.cell(header.of(column.name)));
            if !header.governs(row) || (verdict.is_empty() && correction.is_empty()) {
                return Ok(());
            }
            let fault = |cause| table.error(row.line, cause);
            if let Some(column) = header.of("correction")
                && let Some(retyping) = table.retyping(header.layout, row.line, column)
            {
                return Err(fault(format!(
                    "a spreadsheet has made the correction {retyping}; {RETYPING_REMEDY}"
                )));
            }
            let verdict = if verdict.is_empty() {
                Verdict::Accept
            } else {
                verdict.parse().map_err(fault)?
            };
            let mut partial_identity = <[String; 4]>::default();
            let cells = IDENTITY.map(|column| row.cell(header.of(column.name)));
            let named = identify(&header, row).ok().filter(|_| !cells.contains(&""));
            let id = match named.as_ref().map(Proposition::id) {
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
            let [annotator, not_a_word, confidence, source] =
                details.map(|column| row.cell(header.of(column.name)));
            let confidence = number("confidence", confidence, 1.0).unwrap_or(0.0);
            verdicts.push(VerdictRow {
                line: row.line,
                id,
                partial_identity,
                verdict,
                note: given(note),
                correction: given(correction),
                annotator: given(annotator),
                is_non_word: verdict == Verdict::Reject
                    && not_a_word.parse() == Ok(Verdict::Accept),
                proposition: named.map(|named| Proposition {
                    confidence,
                    source: source.into(),
                    ..named
                }),
            });
            Ok(())
        })?;
    }
    Ok(verdicts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_keeps_its_zeros() {
        let written = [(0.000_05, 6), (1.0, 6), (0.999_99, 4), (12_345.5, 4)];
        let written = written.map(|(figure, places)| decimal(figure, places));
        assert_eq!(written, ["0.000050", "1.000000", "1.0000", "12345.5000"]);
    }
}
