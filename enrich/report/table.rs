//! A table of figures, for a terminal, a page or LaTeX.

/// A caption, and rows of which the first is the header.
pub(crate) struct ReportTable {
    pub(crate) caption: String,
    pub(crate) rows: Vec<Vec<String>>,
}

impl ReportTable {
    pub(crate) fn new(
        caption: impl Into<String>,
        header: &[&str],
        body: impl Iterator<Item = Vec<String>>,
    ) -> Self {
        let header = header.iter().map(|&heading| heading.to_owned()).collect();
        Self { caption: caption.into(), rows: std::iter::once(header).chain(body).collect() }
    }

    /// The table as plain text. The first column is aligned left, and the others right.
    pub(crate) fn plain(&self) -> String {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        let padded = |(column, cell): (usize, &String)| match (column, width(column)) {
            (0, width) => format!("  {cell:<width$}"),
            (_, width) => format!("  {cell:>width$}"),
        };
        let lines = self
            .rows
            .iter()
            .map(|row| row.iter().enumerate().map(padded).collect::<String>() + "\n");
        format!("{}\n{}", self.caption, lines.collect::<String>())
    }

    /// Each cell with its class in a page, which sets a column of numbers to the right.
    pub(super) fn aligned(&self) -> Vec<Vec<(&str, &'static str)>> {
        let is_number = |cell: &str| !cell.contains(char::is_alphabetic);
        let class = |column: usize| {
            if self.rows[1..].iter().all(|row| is_number(&row[column])) { "number" } else { "" }
        };
        let classes: Vec<_> = (0..self.rows[0].len()).map(class).collect();
        self.rows
            .iter()
            .map(|row| row.iter().map(|cell| &**cell).zip(classes.iter().copied()).collect())
            .collect()
    }

    pub(super) fn latex(&self) -> String {
        let row = |row: &Vec<String>| {
            row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        format!(
            "\\begin{{table}}\n\\centering\n\\begin{{tabular}}{{l{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n\\caption{{{}}}\n\\end{{table}}\n",
            "r".repeat(self.rows[0].len() - 1),
            row(&self.rows[0]),
            self.rows[1..].iter().map(row).collect::<String>(),
            escaped(&self.caption)
        )
    }
}

/// Escapes text for LaTeX. `[` and `*` are put in braces, since at the start of a row they would be
/// read as options of the `\\` before it.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '[' | '*' => format!("{{{c}}}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_cannot_become_latex() {
        assert_eq!(escaped("[\\input{a_b}] 5%"), "{[}\\textbackslash{}input\\{a\\_b\\}] 5\\%");
    }
}
