//! The rejections of a review, as a table of verdicts.

use std::io::{self, Write};

use crate::files::write_row;
use crate::lexicon::Proposition;

#[derive(Debug)]
pub(crate) struct Rejection {
    pub(crate) proposition: Proposition,
    pub(crate) annotator: String,
    pub(crate) note: Option<String>,
    /// Whether the corpus word that the proposition is about was judged to be no word at all.
    pub(crate) is_non_word: bool,
}

pub(crate) fn write(out: &mut impl Write, rejections: &[Rejection]) -> io::Result<()> {
    let headings = "id kind lemma upos target verdict annotator note not_a_word confidence source";
    write_row(out, headings.split(' '))?;
    for Rejection { proposition, annotator, note, is_non_word } in rejections {
        let Proposition { kind, lemma, upos, target, confidence, source, .. } = proposition;
        let (id, confidence) = (proposition.id(), confidence.to_string());
        let (note, non_word) =
            (note.as_deref().unwrap_or(""), if *is_non_word { "yes" } else { "" });
        let identity = [&id, kind.name(), lemma, upos, target];
        let verdict = ["reject", annotator, note, non_word, &confidence, source];
        write_row(out, identity.into_iter().chain(verdict))?;
    }
    Ok(())
}
