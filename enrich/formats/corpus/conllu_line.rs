//! One line of CoNLL-U, parsed.

use super::guess_mark::GuessMark;
use crate::corpus::Guessed;
use crate::files::excerpt;

const COLUMNS: usize = 10;
const MAX_RANGE_WIDTH: u32 = 1000;

/// One line of a file.
#[derive(Debug, PartialEq)]
pub(super) enum ConlluLine<'a> {
    Blank,
    Comment,
    Word(ConlluWord<'a>),
    /// A token that stands for the words with these ids, such as `3-4`.
    Range {
        last: u32,
        form: &'a str,
    },
    /// An elided word, such as `8.1`.
    EmptyNode,
}

#[derive(Debug, PartialEq)]
pub(super) struct ConlluWord<'a> {
    pub(super) id: u32,
    pub(super) form: &'a str,
    pub(super) lemma: &'a str,
    pub(super) upos: &'a str,
    pub(super) xpos: &'a str,
    pub(super) features: &'a str,
    /// The id of its governor. None for the root, and where there is no tree.
    pub(super) head: Option<u32>,
    pub(super) relation: &'a str,
    pub(super) guessed: Guessed,
}

impl<'a> ConlluLine<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self, String> {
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
            let mark = cells[COLUMNS - 1].split('|').find_map(GuessMark::of_misc_item);
            Ok(Self::Word(ConlluWord {
                id: number(id)?,
                form,
                lemma,
                upos,
                xpos,
                features,
                head,
                relation,
                guessed: mark.unwrap_or_default().covers([lemma, upos, xpos, features]),
            }))
        }
    }
}
