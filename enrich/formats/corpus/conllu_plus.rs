//! CoNLL-U Plus, whose first line names its columns: <https://universaldependencies.org/ext-format.html>.

use std::fmt::Write as _;

use super::{ParsedText, TextProbe, conllu};
use crate::files::{InputError, TextFile, count};
use crate::formats::ReadOptions;

const STANDARD: [&str; 10] =
    ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"];

/// The column names that a `# global.columns` line declares.
fn declared(line: &str) -> Option<Vec<&str>> {
    let (key, names) = line.trim().strip_prefix('#')?.split_once('=')?;
    (key.trim() == "global.columns").then(|| names.split_whitespace().collect())
}

fn has_other_columns(text: &TextFile) -> bool {
    let mut comments = text.content.trim_start().lines().take_while(|line| line.starts_with('#'));
    comments.find_map(declared).is_some_and(|names| names != STANDARD)
}

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    has_other_columns(probe.text)
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    conllu::read(&in_standard_columns(text)?, reading, parsed)
}

/// The same text, line for line, as plain CoNLL-U. A project's own columns go into MISC.
pub(super) fn in_standard_columns(text: &TextFile) -> Result<TextFile, InputError> {
    if !has_other_columns(text) {
        return Ok(TextFile { path: text.path.clone(), content: text.content.clone() });
    }
    let (mut content, mut names, mut id) = (String::new(), Vec::new(), 0);
    for (line, row) in text.lines() {
        // Where the first column is FORM, a row may begin with the token `#`.
        let is_comment =
            row.starts_with('#') && (names.first() != Some(&"FORM") || !row.starts_with("#\t"));
        if let Some(columns) = declared(row) {
            if !columns.contains(&"FORM") {
                return Err(text.error(line, "`global.columns` has no FORM, so there is no text"));
            }
            names = columns;
            let _ = writeln!(content, "# global.columns = {}", STANDARD.join(" "));
        } else if row.trim().is_empty() || is_comment {
            id = if is_comment { id } else { 0 };
            let _ = writeln!(content, "{row}");
        } else {
            id += 1;
            let row = standard_row(row, &names, id).map_err(|cause| text.error(line, cause))?;
            let _ = writeln!(content, "{row}");
        }
    }
    Ok(TextFile { path: text.path.clone(), content })
}

/// Puts a row's cells in the ten standard columns. `id` serves where the file has no ID column.
fn standard_row(row: &str, names: &[&str], id: usize) -> Result<String, String> {
    let cells = Vec::from_iter(row.trim_end().split('\t').map(str::trim));
    if cells.len() != names.len() {
        let (found, declared) = (count(cells.len(), "column"), names.len());
        return Err(format!(
            "{found} where `global.columns` names {declared}; separate them by tabs"
        ));
    }
    let mut standard = STANDARD.map(|_| "_".to_owned());
    standard[0] = id.to_string();
    let mut others = Vec::new();
    for (name, cell) in names.iter().zip(cells) {
        match STANDARD.iter().position(|known| known == name) {
            Some(place) => cell.clone_into(&mut standard[place]),
            None if cell == "_" => {}
            None => others.push(format!("{name}={cell}")),
        }
    }
    if !others.is_empty() {
        let misc = standard.last_mut().filter(|misc| *misc != "_").map(std::mem::take);
        standard[STANDARD.len() - 1] = Vec::from_iter(misc.into_iter().chain(others)).join("|");
    }
    Ok(standard.join("\t"))
}
