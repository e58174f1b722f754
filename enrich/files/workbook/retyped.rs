//! Cells that a spreadsheet no longer holds as text: `mars1` becomes a date, `faux` a truth value,
//! and `-ment` an error. What was typed cannot be told from what is left.

/// What a spreadsheet has made of a cell, as a message names it.
pub(crate) type Retyping = &'static str;

pub(super) const DATE: Retyping = "a date or a time";
pub(super) const TRUTH_VALUE: Retyping = "a truth value";
pub(super) const ERROR: Retyping = "an error";

/// How to mend such a cell.
pub(crate) const RETYPING_REMEDY: &str = "format the column as text, and type the word again";

/// Knows an error by its text, which is all that a CSV keeps of it. Its name depends on the
/// spreadsheet's language, as `#NAME?` and `#NOM?` do.
pub(crate) fn retyping_in_text(cell: &str) -> Option<Retyping> {
    let is_error = match cell.strip_prefix('#') {
        Some(name) => {
            let is_in_capitals = name.contains(char::is_uppercase)
                && !name.contains(|sign: char| sign.is_lowercase() || sign.is_whitespace());
            is_in_capitals && (name.ends_with(['?', '!']) || name == "N/A")
        }
        None => cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok()),
    };
    is_error.then_some(ERROR)
}
