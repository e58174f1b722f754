//! Running text. An empty line ends a paragraph, and a short line that begins with `#` is metadata.

use super::ParsedText;
use crate::corpus::Boundary;
use crate::files::TextFile;

/// A longer line is text, as when a file that begins with `#` has lost its line breaks.
const LONGEST_METADATA_BYTES: usize = 1000;

pub(super) fn read(text: &TextFile, parsed: &mut ParsedText<'_>) {
    let (mut start, mut first_line, mut end) = (0, 1, 0);
    for (line, content) in (1..).zip(text.content.split_inclusive('\n')) {
        if content.trim_start().starts_with('#') && content.len() <= LONGEST_METADATA_BYTES {
            parsed.paragraphs(&text.content[start..end], first_line);
            parsed.set_boundary(Boundary::Paragraph);
            parsed.skipped.push((line, "# metadata"));
            parsed.comments.push((parsed.tokens.len(), content.trim().to_owned()));
            (start, first_line) = (end + content.len(), line + 1);
        }
        end += content.len();
    }
    parsed.paragraphs(&text.content[start..], first_line);
}
