//! CoNLL-U, as specified at <https://universaldependencies.org/format.html>.

use super::conllu_line::{Entry, Word};
use super::parsed::Annotated;
use super::{Parsed, Signs, dependencies};
use crate::corpus::Boundary;
use crate::formats::Reading;
use crate::text::{InputError, Text};

pub(super) fn recognises(signs: &Signs<'_>) -> bool {
    let entries = signs.text.content.lines().map(Entry::parse);
    let mut rows = entries.filter(|entry| !matches!(entry, Ok(Entry::Blank | Entry::Comment)));
    matches!(signs.extension, "conllu" | "conllup")
        || rows.next().is_some_and(|first| first.is_ok())
}

/// The words are counted, and not the ranges that they make up: only words have tags.
pub(super) fn read(
    text: &Text,
    reading: Reading<'_>,
    parsed: &mut Parsed<'_>,
) -> Result<(), InputError> {
    let mut sentence = Vec::new();
    let end_sentence = |sentence: &mut Vec<Word<'_>>, parsed: &mut Parsed<'_>| {
        let start = (parsed.tokens.len() - sentence.len()) as u32;
        for mut clause in dependencies::clauses(sentence, &reading.tagset.functions) {
            clause.renumber(|place| start + place);
            parsed.tokens.document.clauses.push(clause);
        }
        sentence.clear();
    };
    for (line, content) in text.lines() {
        if let Entry::Word(word) = Entry::parse(content).map_err(|cause| text.error(line, cause))? {
            let Word { id, form, lemma, upos, xpos, features, .. } = word;
            if id == 1 {
                end_sentence(&mut sentence, parsed);
                parsed.set_boundary(Boundary::Sentence);
            }
            let tag = if matches!(upos, "_" | "") { xpos } else { upos };
            parsed.token(Annotated { form, lemma, tag, xpos, features }, line);
            if content.contains("SpaceAfter=No") {
                parsed.set_boundary(Boundary::NoSpace);
            }
            sentence.push(word);
        }
    }
    end_sentence(&mut sentence, parsed);
    Ok(())
}
