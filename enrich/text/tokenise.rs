//! Cutting running text into words and punctuation.

use unicode_normalization::char::is_combining_mark;

/// The tokens of a line.
///
/// An apostrophe ends the word that it follows (`l'` `ami`), a hyphen stands alone, and an
/// editor's brackets stay inside the word (`chevalier[s]`).
pub(crate) fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let length = word_length(rest).max(first.len_utf8());
        let (token, after) = rest.split_at(length);
        rest = after;
        Some(token)
    })
}

/// Whether a capital after this token is no sign of a name.
pub(crate) fn opens_sentence(token: &str) -> bool {
    matches!(token, "." | "!" | "?" | "…" | ":" | "«" | "\"" | "“" | "—" | "–")
}

pub(crate) fn is_full_stop(c: char) -> bool {
    matches!(c, '.' | '!' | '?' | '…' | '。' | '؟' | '।')
}

pub(crate) fn in_word(c: char) -> bool {
    c.is_alphanumeric() || (!c.is_ascii() && (is_combining_mark(c) || is_joiner(c)))
}

/// The soft hyphen and the zero-width joiners.
fn is_joiner(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200C}' | '\u{200D}')
}

fn letters_length(text: &str) -> usize {
    text.find(|c| !in_word(c) || c == 'ʼ').unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    let (mut length, mut unbracketed) = (0, 0);
    loop {
        let letters = letters_length(&text[length..]);
        length += letters;
        unbracketed += letters;
        let supplied = text[length..].strip_prefix('[').and_then(|inside| {
            let letters = letters_length(inside);
            (letters > 0 && inside[letters..].starts_with(']')).then_some(letters + "[]".len())
        });
        match supplied {
            Some(supplied) => length += supplied,
            None => break,
        }
    }
    match text[length..].chars().next() {
        Some(apostrophe @ ('\'' | '’' | 'ʼ')) if unbracketed > 0 => {
            length + apostrophe.len_utf8()
        }
        _ => length,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn elision_brackets_and_punctuation() {
        let cut: Vec<_> = tokens("L’ami, qu'il [v]oit chevalier[s] 1e5 [ a-b").collect();
        let expected = "L’ ami , qu' il [v]oit chevalier[s] 1e5 [ a - b";
        assert_eq!(cut.join(" "), expected);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn only_white_space_is_lost(line in "[a-cé'’ʼ\\[\\] ,\u{301}]{0,20}") {
            prop_assert_eq!(tokens(&line).collect::<String>(), line.replace(' ', ""));
        }
    }
}
