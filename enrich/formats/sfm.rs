//! Standard format, in which Toolbox keeps texts and dictionaries: fields that begin with a marker.

use std::ops::Range;

/// The byte order mark of a file that was joined to another, and the end-of-file mark of DOS.
const INVISIBLE: [char; 2] = ['\u{FEFF}', '\u{1A}'];

pub(super) struct MarkedField<'a> {
    /// The marker, without its backslash.
    pub(super) marker: &'a str,
    /// The value, with the lines that continue it and without white space at its end.
    pub(super) value: &'a str,
    pub(super) line: usize,
    /// The field's bytes, from the backslash to the end of the value.
    pub(super) span: Range<usize>,
}

/// The marker that a line begins with.
pub(super) fn marker_of(line: &str) -> Option<&str> {
    let marker = line.strip_prefix('\\')?.split(char::is_whitespace).next()?;
    let in_marker = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '@' | '.');
    (!marker.is_empty() && marker.chars().all(in_marker)).then_some(marker)
}

/// Cuts a file into fields. Lines may end in any way, since a file that is given back is read
/// verbatim.
pub(super) fn fields(content: &str) -> Vec<MarkedField<'_>> {
    let (mut starts, mut offset, mut line) = (Vec::new(), 0, 1);
    for piece in content.split_inclusive(['\n', '\r']) {
        offset += piece.len();
        let bare = piece.trim_start_matches(INVISIBLE);
        if let Some(marker) = marker_of(bare) {
            starts.push((offset - bare.len(), marker, line));
        }
        line += usize::from(piece.ends_with('\n'));
    }
    let mut fields = Vec::with_capacity(starts.len());
    for (index, &(start, marker, line)) in starts.iter().enumerate() {
        let next = starts.get(index + 1).map_or(content.len(), |next| next.0);
        let whole = content[start..next]
            .trim_end_matches(|c: char| c.is_whitespace() || INVISIBLE.contains(&c));
        // One space follows the marker. More of them align an interlinear text.
        let mut value = whole[1 + marker.len()..].chars();
        value.next();
        fields.push(MarkedField {
            marker,
            value: value.as_str(),
            line,
            span: start..start + whole.len(),
        });
    }
    fields
}
