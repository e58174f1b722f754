//! What stands between two tokens, and the one sentence splitter.

use std::ops::Range;

use crate::text::is_full_stop;

/// A stretch with no full stop is cut after so many tokens all the same.
pub(crate) const LONGEST_SENTENCE: usize = 300;

/// What stands before a token. The variants are ordered from the weakest break to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Boundary {
    /// The file lists its tokens one by one, and does not say whether spaces part them.
    #[default]
    Unknown,
    NoSpace,
    Space,
    /// A paragraph break, which no sentence crosses.
    Paragraph,
    /// The file says that a sentence begins here. It lasts until the next one, or the next paragraph.
    Sentence,
}

impl Boundary {
    /// Whether to show a space between two tokens.
    pub(crate) fn has_space(self, before: &str, after: &str) -> bool {
        match self {
            Self::Unknown => {
                !(before.ends_with(['\'', '’', '(']) || matches!(after, "," | "." | ")"))
            }
            Self::NoSpace => false,
            Self::Space | Self::Paragraph | Self::Sentence => true,
        }
    }
}

/// A token, with what stands before it.
pub(crate) type Spaced<'a> = (Boundary, &'a str);

/// The tokens as they were written.
pub(crate) fn spell<'a>(tokens: impl IntoIterator<Item = Spaced<'a>>) -> String {
    let mut text = String::new();
    for (boundary, surface) in tokens {
        if !text.is_empty() && boundary.has_space(&text, surface) {
            text.push(' ');
        }
        text.extend(surface.chars().map(|c| if c == '\n' { ' ' } else { c }));
    }
    text
}

pub(crate) fn is_stop(token: &str) -> bool {
    token.chars().all(is_full_stop)
}

/// Splits tokens into sentences: the file's own where it marks them, and otherwise at full stops.
/// No sentence has more than `longest` tokens.
pub(crate) fn split_sentences(tokens: &[Spaced<'_>], longest: usize) -> Vec<Range<usize>> {
    let (mut sentences, mut offset) = (Vec::new(), 0);
    for stretch in tokens.chunk_by(|_, (boundary, _)| *boundary < Boundary::Paragraph) {
        let is_given = stretch[0].0 == Boundary::Sentence && stretch.len() <= longest;
        let mut start = 0;
        for end in 1..=stretch.len() {
            let is_cut = end - start == longest || ends_sentence(&stretch[start..], end - start);
            if end == stretch.len() || (is_cut && !is_given) {
                sentences.push(offset + start..offset + end);
                start = end;
            }
        }
        offset += stretch.len();
    }
    sentences
}

/// Whether the first `length` tokens end a sentence: with a full stop, and all the closing brackets
/// and quotation marks that follow it.
fn ends_sentence(tokens: &[Spaced<'_>], length: usize) -> bool {
    let (sentence, rest) = tokens.split_at(length);
    let Some(stop) = sentence.iter().rposition(|token| !is_closing(token)) else { return false };
    // Greek writes its question mark as a semicolon.
    let is_greek = |word: &str| {
        word.ends_with(|c| matches!(c, '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}'))
    };
    let is_question = matches!(sentence[..=stop], [.., (_, word), (_, ";")] if is_greek(word));
    if !is_stop(sentence[stop].1) && !is_question {
        return false;
    }
    let Some(next) = rest.first() else { return true };
    // The dot in `3.5` or `.xii` ends no sentence. A stop of a script without spaces does, even
    // with no space after it.
    let is_inside = next.0 == Boundary::NoSpace && sentence[stop].1.is_ascii();
    let closes_a_numeral = matches!(
        sentence[..=stop],
        [.., (before, "."), (Boundary::NoSpace, numeral), (Boundary::NoSpace, ".")]
            if before != Boundary::NoSpace && numeral.contains(char::is_alphanumeric)
    );
    // In German, `»` opens a quotation.
    let opens = matches!(rest, [(Boundary::Space, _), (Boundary::NoSpace, word), ..] if word.contains(char::is_alphabetic));
    !(is_inside || closes_a_numeral || is_stop(next.1) || (is_closing(next) && !opens))
}

/// Whether a token is a closing bracket or quotation mark. Some quotation marks open as often as
/// they close, and count only where they touch the token before.
fn is_closing(&(boundary, token): &Spaced<'_>) -> bool {
    matches!(token, ")" | "]" | "”" | "」" | "』" | "）")
        || (token == "»" && boundary <= Boundary::Space)
        || (matches!(token, "\"" | "'" | "’" | "«" | "“" | "‘") && boundary == Boundary::NoSpace)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::Tokeniser;

    fn spaced(text: &str) -> Vec<Spaced<'_>> {
        let token = |place: Range<usize>| match text[..place.start].chars().next_back() {
            Some('\n') => (Boundary::Paragraph, &text[place]),
            Some('\t') => (Boundary::Sentence, &text[place]),
            Some(' ') | None => (Boundary::Space, &text[place]),
            Some(_) => (Boundary::NoSpace, &text[place]),
        };
        Tokeniser::default().tokens(text).map(|found| token(found.place)).collect()
    }

    #[test]
    fn sentences_end_at_the_stops_of_any_script() {
        for expected in [
            &["Li .xii. pers?!", "\"Vint.\"", "« Oil. »", "De 3.5 piez", "\nfin"][..],
            &["նա եկաւ։", "ሰው ሄደ።", "नरः गतः॥", "「見。」", "王"],
            &["„Komm.“", "Er ging.", "»Komm.«", "Τί λέγεις;", "Ja; nein."],
            &["\tM. Roi vint.", "\nOil.", "Non."],
        ] {
            let text = expected.join(" ").replace("」 ", "」");
            let tokens = spaced(&text);
            let sentences = split_sentences(&tokens, LONGEST_SENTENCE).into_iter();
            let found = Vec::from_iter(sentences.map(|range| spell(tokens[range].iter().copied())));
            assert_eq!(found, Vec::from_iter(expected.iter().map(|sentence| sentence.trim())));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(512))]

        #[test]
        fn every_token_is_in_one_short_sentence(text in "[a.。»\" \n\t]{0,40}", longest in 1..9_usize) {
            let tokens = spaced(&text);
            let sentences = split_sentences(&tokens, longest);
            prop_assert!(sentences.iter().all(|range| (1..=longest).contains(&range.len())));
            prop_assert!(sentences.into_iter().flatten().eq(0..tokens.len()));
        }
    }
}
