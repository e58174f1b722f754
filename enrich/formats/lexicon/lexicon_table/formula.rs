//! Keeping a spreadsheet from taking a cell of a CSV file for a formula.

/// The signs that begin a formula, with their full-width forms, which some East Asian settings
/// accept too.
const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
const GUARD: char = '\'';

/// A cell that looks guarded already needs a guard too, or it would lose its own apostrophe.
fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches(|c: char| c == GUARD || c.is_whitespace()).starts_with(SIGNS)
}

pub(super) fn guarded(cell: &str) -> String {
    if needs_guard(cell) { format!("{GUARD}{cell}") } else { cell.to_owned() }
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix(GUARD).filter(|rest| needs_guard(rest)).unwrap_or(cell)
}
