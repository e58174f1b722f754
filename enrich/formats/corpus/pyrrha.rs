//! What Pyrrha's exports add to the values of a token.

use std::borrow::Cow;

use crate::files::Header;

/// How Python prints a value that is missing.
const NONE: &str = "None";

/// Whether a table has the columns that Pyrrha exports, and so its escapes.
pub(in crate::formats) fn has_escapes(header: &Header) -> bool {
    ["form", "lemma", "pos", "morph"].iter().all(|heading| header.position(heading).is_some())
}

/// Takes out the backslash before a `"` or a backslash. Any other is a character, since older
/// versions did not double it.
pub(in crate::formats) fn unescape(cell: &str) -> Cow<'_, str> {
    if !cell.contains('\\') {
        return cell.into();
    }
    let pieces = cell.split(r"\\").map(|piece| piece.replace(r#"\""#, "\""));
    Vec::from_iter(pieces).join(r"\").into()
}

/// The lemma, the tag and the features of a form, each empty where it is `None`. The word `none`
/// may have that lemma, if it is tagged.
pub(in crate::formats) fn without_none<'a>(
    form: &str,
    [lemma, tag, features]: [&'a str; 3],
) -> [&'a str; 3] {
    let given = |value: &'a str| if value == NONE { "" } else { value };
    let is_the_word = form.eq_ignore_ascii_case(NONE) && tag != NONE;
    [if is_the_word { lemma } else { given(lemma) }, given(tag), given(features)]
}
