//! CoNLL-U, as specified at <https://universaldependencies.org/format.html>.

use super::conllu_line::{ConlluLine, ConlluWord};
use super::parsed::AnnotatedToken;
use super::{ParsedText, TextProbe, dependencies};
use crate::corpus::{Boundary, Word};
use crate::files::{InputError, TextFile};
use crate::formats::ReadOptions;

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let lines = probe.text.content.lines().map(ConlluLine::parse);
    let mut rows =
        lines.filter(|line| !matches!(line, Ok(ConlluLine::Blank | ConlluLine::Comment)));
    matches!(probe.extension, "conllu" | "conllup")
        || rows.next().is_some_and(|first| first.is_ok())
}

/// The words are counted, and not the ranges that they make up: only words have tags.
pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let mut sentence = Vec::new();
    let end_sentence = |sentence: &mut Vec<ConlluWord<'_>>, parsed: &mut ParsedText<'_>| {
        let start = (parsed.tokens.len() - sentence.len()) as u32;
        for mut clause in dependencies::clauses(sentence, &reading.tagset.functions) {
            clause.renumber(|place| start + place);
            parsed.tokens.document.clauses.push(clause);
        }
        sentence.clear();
    };
    for (line, content) in text.lines() {
        if let ConlluLine::Word(word) =
            ConlluLine::parse(content).map_err(|cause| text.error(line, cause))?
        {
            let ConlluWord { id, form, lemma, upos, xpos, features, mut guessed, .. } = word;
            if id == 1 {
                end_sentence(&mut sentence, parsed);
                parsed.set_boundary(Boundary::Sentence);
            }
            let only_xpos_is_given = guessed.upos && !guessed.xpos && !Word::is_blank(xpos);
            let mut tag = upos;
            if Word::is_blank(upos) || only_xpos_is_given {
                (tag, guessed.upos) = (xpos, guessed.xpos);
            }
            let token = AnnotatedToken { form, lemma, tag, xpos, features };
            parsed.token_with_guesses(token, guessed, line);
            if content.contains("SpaceAfter=No") {
                parsed.set_boundary(Boundary::NoSpace);
            }
            sentence.push(word);
        }
    }
    end_sentence(&mut sentence, parsed);
    Ok(())
}
