//! Layer 1: writing systems, the keys by which words are compared, and the tokeniser.

mod characters;
mod editorial;
mod normalise;
mod pattern;
mod tokenise;
mod writing;

pub(crate) use characters::{
    in_word, is_full_stop, is_letter, is_plain_punctuation, is_written_without_spaces,
    opens_sentence,
};
pub(crate) use editorial::{LineBreak, is_break_mark, unbroken, without_editorial_marks};
pub(crate) use normalise::{fold, forgiving, straight_apostrophes, without_direction_marks};
pub(crate) use pattern::{Pattern, regex, regex_fault};
pub(crate) use tokenise::{Segment, Tokeniser};
pub(crate) use writing::{WritingSystem, check_language_tag};
