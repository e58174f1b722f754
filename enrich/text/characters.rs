//! What a character is in any language: a letter, a full stop, or a sign of a script without spaces.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

pub(super) const SOFT_HYPHEN: char = '\u{AD}';
/// Keeps two letters of a word from touching, as in Persian.
pub(super) const NON_JOINER: char = '\u{200C}';
/// The dot between the syllables of Tibetan.
pub(super) const TSHEG: char = '\u{F0B}';

/// The marks inside Hebrew abbreviations, for which `'` and `"` are often typed.
pub(super) const GERESH: char = '\u{5F3}';
pub(super) const GERSHAYIM: char = '\u{5F4}';

/// The marks that end a sentence. Unicode's property lacks the ellipsis, the Hebrew sof pasuq, the
/// Tibetan shad and the Georgian paragraph mark.
static FULL_STOPS: LazyLock<CharacterClass> =
    LazyLock::new(|| CharacterClass::new(r"[\p{Sentence_Terminal}…\u05C3\u0F0D\u0F0E\u10FB]"));

static WITHOUT_SPACES: LazyLock<CharacterClass> = LazyLock::new(|| {
    CharacterClass::new(
        r"[\p{Han}\p{Hiragana}\p{Katakana}ー\p{Bopomofo}\p{Yi}\p{Tangut}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tai_Le}\p{New_Tai_Lue}\p{Tai_Tham}\p{Tai_Viet}\p{Ahom}\p{Javanese}\p{Balinese}]",
    )
});

/// Ranges of characters, in order. They come from the Unicode tables of `regex`.
struct CharacterClass(Vec<(char, char)>);

impl CharacterClass {
    fn new(pattern: &str) -> Self {
        let parsed = regex_syntax::parse(pattern).map(|expression| expression.into_kind());
        let Ok(HirKind::Class(Class::Unicode(class))) = parsed else {
            unreachable!("the built-in classes are tested")
        };
        Self(class.iter().map(|range| (range.start(), range.end())).collect())
    }

    fn contains(&self, c: char) -> bool {
        let place = self.0.partition_point(|&(_, last)| last < c);
        self.0.get(place).is_some_and(|&(first, _)| first <= c)
    }
}

/// Whether a character is a letter. Editors put the medieval letters that Unicode lacks in its
/// private-use areas, and Unicode files the Tironian *et* under punctuation.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '⁊' | '⹒' | '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

/// Whether a character goes on with a word: a letter, a digit, an accent or an invisible joiner.
pub(crate) fn in_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    is_letter(c)
        || is_combining_mark(c)
        || matches!(
            c,
            SOFT_HYPHEN | NON_JOINER | '\u{200D}' | '\u{2060}' | '\u{180E}' | GERESH | GERSHAYIM
        )
        || is_ornament(c)
        || (c.is_numeric() && !is_raised_digit(c))
}

/// Signs inside a word that are no part of its spelling: the Armenian marks of stress, exclamation
/// and question, and the Arabic tatweel, which only stretches a line.
fn is_ornament(c: char) -> bool {
    matches!(c, '\u{55B}' | '\u{55C}' | '\u{55E}' | '\u{640}')
}

/// The superscript digits, with which notes are numbered.
pub(super) fn is_raised_digit(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹')
}

/// Whether a character parts words. That includes the zero-width space of Khmer and Thai, and the
/// marks of writing direction.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200B}' || is_direction_mark(c)
}

/// Unicode's `Bidi_Control`: the marks, embeddings, overrides and isolates of writing direction.
pub(super) fn is_direction_mark(c: char) -> bool {
    matches!(
        c,
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
    )
}

/// Whether a character is an apostrophe, or the koronis or the psili, which Greek texts use for
/// elision.
pub(super) fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ' | '\u{1FBD}' | '\u{1FBF}')
}

/// The one character that stands for all those that are typed for the same mark.
pub(super) fn usual_mark(c: char) -> char {
    match c {
        _ if is_apostrophe(c) => '\'',
        '\u{2010}' | '\u{2011}' => '-',
        '\u{F0C}' => TSHEG,
        _ => c,
    }
}

/// Adds a character, with a long s, a printer's ligature or an Arabic letter shape as its plain letters.
pub(super) fn push_plain(text: &mut String, c: char) {
    match c {
        'ſ' | 'Ĳ' | 'ĳ' | 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | '\u{FB00}'..='\u{FB17}' => {
            text.extend(c.nfkc())
        }
        '\u{FB50}'..='\u{FDFB}' | '\u{FE80}'..='\u{FEFC}' => text.extend(c.nfkc()),
        _ if is_ornament(c) && !text.is_empty() => {}
        _ => text.push(usual_mark(c)),
    }
}

/// Whether a combining character is an accent or a vowel point. The vowel signs, viramas and tone
/// marks of South and East Asia are not, and neither are letters that are written above others.
pub(super) fn is_accent(c: char) -> bool {
    let is_raised_letter = matches!(
        c,
        '\u{363}'..='\u{36F}' | '\u{1DD3}'..='\u{1DF4}' | '\u{2DE0}'..='\u{2DFF}' | '\u{A674}'..='\u{A67B}'
    );
    matches!(canonical_combining_class(c), 1 | 10..=36 | 200..) && !is_raised_letter
}

pub(crate) fn is_full_stop(c: char) -> bool {
    if c.is_ascii() { matches!(c, '.' | '!' | '?') } else { FULL_STOPS.contains(c) }
}

/// Stops, commas, quotation marks, brackets and dashes, which are no words whatever lists them.
pub(crate) fn is_plain_punctuation(token: &str) -> bool {
    token.chars().all(|c| is_full_stop(c) || ",;:\"'`«»‹›“”„‘’()[]{}-–—_/|".contains(c))
}

/// Whether a capital after this token is no sign of a name.
pub(crate) fn opens_sentence(token: &str) -> bool {
    matches!(token, ":" | "«" | "\"" | "“" | "—" | "–") || token.chars().all(is_full_stop)
}

/// Whether a character's script puts no spaces between words.
pub(crate) fn is_written_without_spaces(c: char) -> bool {
    c >= '\u{E00}' && WITHOUT_SPACES.contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_hold_their_scripts() {
        assert!("։።॥।。！؟۔။។།…".chars().all(is_full_stop));
        assert!(!"a,፣،·".chars().any(is_full_stop));
        assert!("王のカกລកက".chars().all(is_written_without_spaces));
        assert!(!"aя한ཀक".chars().any(is_written_without_spaces));
    }
}
