//! What a parser made of each sentence: a status, with the sentence or its id.

use crate::files::{Column, Header, InputError, Overrides, Table, excerpt};

const COLUMNS: [Column; 3] = [
    Column::required("status", &["result", "outcome", "parsed", "success", "ok", "parse"]),
    Column::optional("sentence", &["text"]),
    Column::optional("id", &["sent_id", "sentence_id", "number", "line"]),
];

/// How a row says which sentence it is about.
pub(crate) enum SentenceReference {
    Text(String),
    /// A `sent_id`, or a number from 1.
    Id(String),
}

pub(crate) struct Parse {
    pub(crate) line: usize,
    pub(crate) subject: SentenceReference,
    pub(crate) has_failed: bool,
}

fn has_failed(status: &str) -> Option<bool> {
    match &*status.to_lowercase() {
        "parsed" | "ok" | "success" | "yes" | "true" | "1" | "+" => Some(false),
        "failed" | "fail" | "failure" | "error" | "ko" | "no" | "false" | "0" | "-" => Some(true),
        _ => None,
    }
}

pub(crate) fn read(table: &Table) -> Result<Vec<Parse>, InputError> {
    let (header, mut parses) = (Header::find(table, &COLUMNS, &Overrides::new()), Vec::new());
    // A first row such as `parsed` or `ok` is no header, unless another column is named too.
    let header = header.filter(|header| {
        header.columns_found() > 1
            || header
                .of("status")
                .is_some_and(|place| has_failed(&header.headings[place]).is_none())
    });
    let has_statuses = |&layout: &_| {
        let rows = table.sample(layout, 20);
        2 * rows
            .iter()
            .filter(|(_, cells)| cells.iter().any(|cell| has_failed(cell).is_some()))
            .count()
            > rows.len()
    };
    let layout = header
        .as_ref()
        .map(|header| header.layout)
        .or_else(|| table.layouts().into_iter().find(has_statuses));
    let layout = layout.ok_or_else(|| {
        InputError::new(
            table.path(),
            "give each sentence a line with `parsed` or `failed`, a tab, and its text or id",
        )
    })?;
    table.for_each_row(layout, |row| {
        let [status, text, id] = match &header {
            Some(header) if !header.governs(row) => return Ok(()),
            Some(header) => COLUMNS.map(|column| row.cell(header.of(column.name))),
            None => {
                // In `1 failed`, the number is the id.
                let cells = &row.cells[..row.width()];
                let place = (0..cells.len())
                    .filter(|&place| has_failed(cells[place]).is_some())
                    .max_by_key(|&place| (cells[place].len() > 1, place));
                let other = (0..cells.len())
                    .filter(|&index| Some(index) != place)
                    .map(|index| cells[index])
                    .max_by_key(|cell| cell.len())
                    .unwrap_or_default();
                let status = cells[place.unwrap_or(0)];
                if other.contains(' ') || (cells.len() > 1 && !other.contains(char::is_numeric)) {
                    [status, other, ""]
                } else {
                    [status, "", other]
                }
            }
        };
        let cause = || {
            table.error(
                row.line,
                format!("unknown status {}; write parsed or failed", excerpt(status)),
            )
        };
        let subject = match (text, id) {
            ("", "") => SentenceReference::Id((parses.len() + 1).to_string()),
            ("", id) => SentenceReference::Id(id.to_owned()),
            (text, _) => SentenceReference::Text(text.to_owned()),
        };
        parses.push(Parse {
            line: row.line,
            subject,
            has_failed: has_failed(status).ok_or_else(cause)?,
        });
        Ok(())
    })?;
    Ok(parses)
}
