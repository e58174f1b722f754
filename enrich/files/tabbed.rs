//! Cutting a text into rows and cells at tabs.
//!
//! Between tabs a `"` is a character: it is a token of a corpus, a ditto mark, or the start of a
//! quotation. But a spreadsheet puts quotes round a cell that holds a line break, a tab, a `"` or a
//! list separator, and doubles those inside. So quotes are taken off only where they have that
//! shape and that reason, and where the row then has the shape of the others.

use std::borrow::Cow;

use super::limits::MAX_COLUMNS;

/// The lines that show how many columns a table has.
const SAMPLED_LINES: usize = 200;

pub(super) struct TabbedRows<'a> {
    rest: &'a str,
    line: usize,
    columns: usize,
}

impl<'a> TabbedRows<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let tabbed = text.lines().take(SAMPLED_LINES).filter(|line| line.contains('\t'));
        let telling = tabbed.enumerate().filter(|(nth, line)| *nth == 0 || !line.contains('"'));
        let columns = telling.map(|(_, line)| line.split('\t').count()).max().unwrap_or(1);
        Self { rest: text, line: 1, columns }
    }

    /// Puts the next row's cells in `cells`, and gives the line on which it begins.
    pub(super) fn read(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Option<usize> {
        if self.rest.is_empty() {
            return None;
        }
        let first_line = self.rest.split('\n').next().unwrap_or_default();
        let mut length = first_line.len();
        cells.clear();
        // What lies beyond the limit stays in one cell, which shows the row to be too wide.
        let between_tabs = first_line.splitn(MAX_COLUMNS + 1, '\t');
        if !first_line.contains('"') {
            cells.extend(between_tabs.map(Cow::from));
        } else if let Some(whole_length) = self.read_across_breaks(first_line, cells) {
            length = whole_length;
        } else {
            cells.clear();
            cells.extend(between_tabs.map(|cell| unquoted(cell).map_or(cell.into(), Cow::from)));
        }
        let line = self.line;
        self.line += 1 + self.rest[first_line.len()..length].matches('\n').count();
        self.rest = self.rest.get(length + 1..).unwrap_or_default();
        Some(line)
    }

    /// Reads a row whose quoted cells may hold tabs and line breaks, and gives its length. None if
    /// the quotes are more likely to be characters of different cells.
    fn read_across_breaks(&self, first_line: &str, cells: &mut Vec<Cow<'a, str>>) -> Option<usize> {
        let mut end = 0;
        loop {
            let rest = &self.rest[end..];
            let quoted =
                quoted_length(rest).and_then(|length| Some((length, unquoted(&rest[..length])?)));
            let (length, cell) =
                quoted.map(|(length, cell)| (length, cell.into())).unwrap_or_else(|| {
                    let length = rest.find(['\t', '\n']).unwrap_or(rest.len());
                    (length, rest[..length].into())
                });
            cells.push(cell);
            end += length;
            if !rest[length..].starts_with('\t') {
                break;
            } else if cells.len() > MAX_COLUMNS {
                return None;
            }
            end += 1;
        }
        let fits = if cells.iter().any(|cell| cell.contains('\t')) {
            let is_row = |line: &str| line.split('\t').count() == self.columns;
            let last_line = self.rest[..end].rsplit('\n').next().unwrap_or_default();
            let opens_alone = cells.iter().any(|cell| cell.starts_with(['\t', '\n']));
            cells.len() == self.columns
                && (!is_row(first_line) || (!is_row(last_line) && !opens_alone))
        } else {
            (2..=self.columns).contains(&cells.len())
        };
        fits.then_some(end)
    }
}

/// The length of the quoted cell with which a text begins, if it begins with one.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.bytes().next() {
            Some(b'"') => rest = &rest[1..],
            None | Some(b'\t' | b'\n') => return Some(text.len() - rest.len()),
            Some(_) => return None,
        }
    }
}

/// The content of a cell that a spreadsheet had a reason to quote.
pub(super) fn unquoted(cell: &str) -> Option<String> {
    if quoted_length(cell)? != cell.len() {
        return None;
    }
    let inside = &cell[1..cell.len() - 1];
    inside.contains(['"', '\n', '\t', ',', ';']).then(|| inside.replace("\"\"", "\""))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::files::write_row;

    fn read(text: &str) -> Vec<(usize, Vec<String>)> {
        let (mut rows, mut cells, mut read) = (TabbedRows::new(text), Vec::new(), Vec::new());
        while let Some(line) = rows.read(&mut cells) {
            read.push((line, cells.iter().map(Cow::to_string).collect()));
        }
        read
    }

    fn cells(text: &str) -> Vec<Vec<String>> {
        read(text).into_iter().map(|(_, cells)| cells).collect()
    }

    #[test]
    fn quotes_that_are_text_stay_characters() {
        for text in [
            "form\tlemma\tpos\n\"\t\"\tPUNCT\nHa\tha\tINTJ\n\"\t\"\tPUNCT",
            "form\tpos\n\"\tPUNCT\nHa\tINTJ\n\"\tPUNCT",
            "lemma\tgloss\nroi\t\"\nrei\t\"",
            "lemma\tgloss\nroi\t\"Ha\nsire\"\tlord",
            "lemma\tgloss\nroi\t\"king\"\nrei\t\"a\" or \"b\"",
            "\"Ha\nsire\"",
            "lemma\tupos\tgloss\nroi\tNOUN\t\"\nrei\t\"",
        ] {
            let expected: Vec<Vec<&str>> =
                text.lines().map(|line| line.split('\t').collect()).collect();
            assert_eq!(cells(text), expected, "{text}");
        }
    }

    #[test]
    fn a_quoted_cell_may_span_lines_and_tabs() {
        let rows = read("a\tb\n\"1\n\n2\"\tc\nd\t\"3\t4\"\n");
        assert_eq!(rows[1], (2, vec!["1\n\n2".to_owned(), "c".to_owned()]));
        assert_eq!(rows[2], (5, vec!["d".to_owned(), "3\t4".to_owned()]));
        assert_eq!(cells("a\tb\tc\n1\t2\t\"3\n4\t5\"\n")[1..], [["1", "2", "3\n4\t5"]]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn what_a_spreadsheet_saves_reads_back(rows in vec(vec("[a\",\n]{0,4}", 3), 1..5)) {
            let quote = |cell: &String| match cell.contains(['"', ',', '\n']) {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.clone(),
            };
            let lines = rows.iter().map(|row| Vec::from_iter(row.iter().map(quote)).join("\t") + "\n");
            prop_assert_eq!(&cells(&format!("a\tb\tc\n{}", String::from_iter(lines)))[1..], rows);
        }

        #[test]
        fn what_we_write_reads_back(rows in vec(vec("[a\",]{0,4}", 3), 1..5)) {
            let mut text = b"a\tb\tc\n".to_vec();
            rows.iter().for_each(|row| write_row(&mut text, row).unwrap());
            prop_assert_eq!(&cells(str::from_utf8(&text).unwrap())[1..], rows);
        }
    }
}
