//! CoNLL-U, as specified at <https://universaldependencies.org/format.html>.

use super::parsed::Annotated;
use super::{Parsed, Signs, dependencies};
use crate::corpus::Boundary;
use crate::formats::Reading;
use crate::text::{InputError, Text, excerpt};

const COLUMNS: usize = 10;
const MAX_RANGE_WIDTH: u32 = 1000;

/// One line of a file.
#[derive(Debug, PartialEq)]
pub(crate) enum Entry<'a> {
    Blank,
    Comment,
    Word(Word<'a>),
    /// A token that stands for the words with these ids, such as `3-4`.
    Range {
        last: u32,
        form: &'a str,
    },
    /// An elided word, such as `8.1`.
    EmptyNode,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Word<'a> {
    pub(crate) id: u32,
    pub(crate) form: &'a str,
    pub(crate) lemma: &'a str,
    pub(crate) upos: &'a str,
    pub(crate) xpos: &'a str,
    pub(crate) features: &'a str,
    /// The id of its governor. None for the root, and where there is no tree.
    pub(crate) head: Option<u32>,
    pub(crate) relation: &'a str,
}

impl<'a> Entry<'a> {
    pub(crate) fn parse(line: &'a str) -> Result<Self, String> {
        if line.trim().is_empty() {
            return Ok(Self::Blank);
        } else if line.trim_start().starts_with('#') {
            return Ok(Self::Comment);
        }
        let cells: Vec<&str> = line.split('\t').map(str::trim).collect();
        if cells.len() < COLUMNS || cells[COLUMNS..].iter().any(|cell| !cell.is_empty()) {
            return Err(format!(
                "{} columns where CoNLL-U has {COLUMNS}; separate them by tabs, and write `_` \
                 for an empty one",
                cells.len()
            ));
        }
        let [id, form, lemma, upos, xpos, features, head, relation] =
            std::array::from_fn(|index| cells[index]);
        let number = |digits: &str| {
            let fault = |_| format!("{} is not an ID; write 3, 3-4 or 3.1", excerpt(id));
            digits.parse::<u32>().map_err(fault)
        };
        if form.is_empty() {
            Err("the FORM column is empty".to_owned())
        } else if let Some((first, last)) = id.split_once('-') {
            let (first, last) = (number(first)?, number(last)?);
            if first > last || last - first >= MAX_RANGE_WIDTH {
                return Err(format!(
                    "the range {id} must rise, over {MAX_RANGE_WIDTH} words at most"
                ));
            }
            Ok(Self::Range { last, form })
        } else if let Some((word, node)) = id.split_once('.') {
            number(word).and(number(node)).map(|_| Self::EmptyNode)
        } else {
            let head = head.parse().ok().filter(|&head| head > 0);
            Ok(Self::Word(Word {
                id: number(id)?,
                form,
                lemma,
                upos,
                xpos,
                features,
                head,
                relation,
            }))
        }
    }
}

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
