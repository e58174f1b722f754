//! A writing system: which marks are letters, which spellings match, and in what order they sort.
//!
//! A word has three shapes. It is *written* `Sei<g>ñor`. Its *spelling*, `seigñor`, is what a
//! lexicon would list. Its *key* is what is compared: `seignor`, if accents do not count.

mod alphabet;
mod equivalents;
mod settings;

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};
use unicode_normalization::char::{compose, decompose_canonical};

use self::alphabet::Collation;
use self::equivalents::Equivalents;
pub(crate) use self::settings::check_language_tag;
use self::settings::{VERSION, WritingSettings};
use super::characters::{
    GERESH, GERSHAYIM, TSHEG, in_word, is_accent, is_direction_mark, is_raised_digit, push_plain,
    usual_mark,
};
use super::normalise::without_idle_marks;
use super::{forgiving, without_editorial_marks};
use crate::files::{InputError, TextFile, nfc};

/// A language's rules for comparing words. It is cheap to clone, and the default holds where the
/// user has said nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "WritingSettings", into = "WritingSettings")]
pub(crate) struct WritingSystem(Option<Arc<SpellingRules>>);

/// The settings, made ready for use.
#[derive(Debug, Default)]
struct SpellingRules {
    settings: WritingSettings,
    has_dotless_i: bool,
    word_characters: String,
    /// The letters that the settings name. They keep their accents, and are no ligatures.
    declared_letters: String,
    equivalents: Equivalents,
    alphabet: Collation,
}

impl TryFrom<WritingSettings> for WritingSystem {
    type Error = String;

    fn try_from(settings: WritingSettings) -> Result<Self, String> {
        settings.check()?;
        if settings == WritingSettings::default() {
            return Ok(Self(None));
        }
        let language = settings.language.as_deref().unwrap_or_default().to_lowercase();
        let mut rules = SpellingRules {
            has_dotless_i: matches!(language.split('-').next(), Some("tr" | "az" | "crh" | "gag")),
            word_characters: settings.word_characters.chars().map(usual_mark).collect(),
            settings: settings.clone(),
            ..SpellingRules::default()
        };
        let letters = Vec::from_iter(settings.alphabet.iter().map(|letter| rules.spell(letter)));
        let replaced = settings.equivalents.keys().map(|letter| rules.spell(letter));
        rules.declared_letters = replaced.chain(letters.iter().cloned()).collect();
        let bare = |letters: &str| rules.simplify(rules.spell(letters));
        let pairs = settings.equivalents.iter().map(|(from, to)| (bare(from), bare(to)));
        rules.equivalents = Equivalents::new(pairs);
        rules.alphabet = Collation::new(letters)?;
        Ok(Self(Some(Arc::new(rules))))
    }
}

impl From<WritingSystem> for WritingSettings {
    fn from(writing: WritingSystem) -> Self {
        writing.rules().settings.clone()
    }
}

impl PartialEq for WritingSystem {
    fn eq(&self, other: &Self) -> bool {
        self.rules().settings == other.rules().settings
    }
}

impl WritingSystem {
    /// Reads a writing system from a file in TOML.
    pub(crate) fn read(text: &TextFile) -> Result<Self, InputError> {
        let settings: WritingSettings = text.toml("writing system", VERSION)?;
        settings.try_into().map_err(|cause: String| InputError::new(&text.path, cause))
    }

    /// The writing system as databases, taggers and models store it: in JSON, with no white space.
    pub(crate) fn to_json(&self) -> String {
        serde_json::json!(self).to_string().replace(' ', r"\u0020")
    }

    pub(crate) fn from_json(json: &str) -> Result<Self, String> {
        serde_json::from_str(json)
            .map_err(|error| format!("its writing system cannot be read: {error}"))
    }

    fn rules(&self) -> &SpellingRules {
        static DEFAULT: LazyLock<SpellingRules> = LazyLock::new(SpellingRules::default);
        self.0.as_deref().unwrap_or(&DEFAULT)
    }

    pub(crate) fn is_default(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn language(&self) -> Option<&str> {
        self.rules().settings.language.as_deref()
    }

    pub(crate) fn keeps_case(&self) -> bool {
        self.rules().settings.keep_case
    }

    pub(crate) fn has_homograph_digits(&self) -> bool {
        self.rules().settings.homograph_digits
    }

    pub(crate) fn has_alphabet(&self) -> bool {
        !self.rules().settings.alphabet.is_empty()
    }

    /// Whether a character goes on with a word, even one that no lexicon lists.
    pub(crate) fn in_word(&self, c: char) -> bool {
        in_word(c) || self.is_declared_letter(c)
    }

    pub(crate) fn is_declared_letter(&self, c: char) -> bool {
        self.0.as_ref().is_some_and(|rules| {
            rules.word_characters.contains(usual_mark(c))
                || (!rules.settings.homograph_digits && is_raised_digit(c))
        })
    }

    /// The characters that `equivalents` replaces.
    pub(super) fn replaced_characters(&self) -> impl Iterator<Item = char> {
        self.rules().settings.equivalents.keys().flat_map(|letters| letters.chars())
    }

    /// A word as a lexicon would list it: without an editor's marks, in small and plain letters.
    pub(crate) fn spelling(&self, written: &str) -> String {
        self.rules().spell(written)
    }

    /// Two words match if they have the same key.
    pub(crate) fn key(&self, written: &str) -> String {
        let rules = self.rules();
        rules.equivalents.replace(rules.simplify(rules.spell(written)))
    }

    /// The key of a search, which forgives case and accents whatever the settings are.
    pub(crate) fn search_key(&self, written: &str) -> String {
        forgiving(&self.key(written))
    }

    /// The key by which a word is sorted. With no alphabet, the order is that of Unicode.
    pub(crate) fn sort_key<'a>(&self, written: &'a str) -> Cow<'a, str> {
        if !self.has_alphabet() {
            return written.into();
        }
        let rules = self.rules();
        let ranks = rules.alphabet.ranks(&rules.spell(written), &rules.equivalents);
        // Words with the same letters are told apart by their capitals, accents and marks.
        format!("{ranks}\u{1}{written}").into()
    }

    /// A lemma without its homograph number. One that is all digits has none.
    pub(crate) fn citation_form<'a>(&self, lemma: &'a str) -> &'a str {
        let has_numbers = self.has_homograph_digits();
        let is_digit = |c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c);
        let in_number = |c: char| has_numbers && is_digit(c) && !self.is_declared_letter(c);
        // A number in a right-to-left word often has a mark of direction after it.
        let unmarked = lemma.trim_end_matches(is_direction_mark);
        let numbered = if unmarked.ends_with(in_number) { unmarked } else { lemma };
        match numbered.trim_end_matches(in_number).trim_end() {
            "" => lemma,
            word => word,
        }
    }

    /// Spells a key that was made from the key of `written`, such as a guessed lemma, with the
    /// letters of `written` as far as the two agree. So a guess keeps the accents that keys lack.
    pub(crate) fn respell(&self, key: &str, written: &str) -> String {
        let spelling = self.spelling(written);
        if self.key(&spelling) != spelling {
            let ends = spelling.char_indices().map(|(start, c)| start + c.len_utf8());
            for start in ends.rev().map(|end| &spelling[..end]) {
                if let Some(rest) = key.strip_prefix(&self.key(start)) {
                    return [start, rest].concat();
                }
            }
        }
        key.to_owned()
    }
}

impl SpellingRules {
    fn spell(&self, written: &str) -> String {
        let keeps_case = self.settings.keep_case;
        if written.bytes().all(|byte| byte.is_ascii_alphabetic()) && !self.has_dotless_i {
            return if keeps_case { written.to_owned() } else { written.to_ascii_lowercase() };
        }
        let mut plain = String::with_capacity(written.len());
        let unmarked = without_editorial_marks(written, &self.word_characters);
        for c in nfc(&without_idle_marks(&unmarked)).chars() {
            match c {
                'I' if self.has_dotless_i && !keeps_case => plain.push('ı'),
                // Lowered by Unicode's general rule, it would keep its dot as an accent.
                'İ' if !keeps_case => plain.push('i'),
                _ => push_plain(&mut plain, c),
            }
        }
        // Some letters have a composed form only when they are plain, or small.
        nfc(&if keeps_case { plain } else { plain.to_lowercase() }).into_owned()
    }

    /// Takes out of a spelling what does not count in matching.
    fn simplify(&self, mut spelling: String) -> String {
        if spelling.is_ascii() {
            return spelling;
        }
        // Unicode calls `œ` a ligature, and `æ` a letter.
        if spelling.contains('œ') && !self.declared_letters.contains('œ') {
            spelling = spelling.replace('œ', "oe");
        }
        if spelling.contains([GERESH, GERSHAYIM]) {
            spelling = spelling.replace(GERESH, "'").replace(GERSHAYIM, "\"");
        }
        if self.settings.ignore_accents {
            spelling = self.without_accents(&spelling);
        }
        // Tibetan dictionaries end a word with a tsheg, and texts leave it out before a stop.
        if spelling.ends_with(TSHEG) && !spelling.starts_with(TSHEG) {
            spelling.truncate(spelling.trim_end_matches(TSHEG).len());
        }
        spelling
    }

    fn without_accents(&self, spelling: &str) -> String {
        let mut bare = String::new();
        for c in spelling.chars() {
            decompose_canonical(c, |part| {
                let base = bare.chars().next_back();
                let composed = base.and_then(|base| compose(base, part));
                match composed.filter(|&letter| self.declared_letters.contains(letter)) {
                    Some(letter) => {
                        bare.pop();
                        bare.push(letter);
                    }
                    None if is_accent(part) && base.is_some() => {}
                    None => bare.push(part),
                }
            });
        }
        nfc(&bare).into_owned()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use proptest::prelude::*;

    use super::*;

    pub(crate) fn writing(toml: &str) -> WritingSystem {
        WritingSystem::read(&TextFile::embedded("writing.toml", toml)).unwrap()
    }

    #[test]
    fn words_match_by_the_settings() {
        for (settings, a, b, is_match) in [
            ("", "Maiſtre", "maistre", true),
            ("", "ﬁlle", "fille", true),
            ("", "Cœur", "coeur", true),
            ("", "fæt", "faet", false),
            ("", "ἀλλ᾽", "ἀλλ’", true),
            ("", "བོད་", "བོད", true),
            ("", "ինչպե՞ս كتـاب ﻛﺘﺎﺏ צה\"ל", "ինչպես كتاب كتاب צה״ל", true),
            ("", "côte", "cote", false),
            ("", "\u{2067}ספ\u{200F}ר\u{2069} \u{61C}", "ספר", true),
            ("", "\u{200C}خانه\u{200C}\u{200F} ما\u{200C}", "خانه ما", true),
            ("", "خانه\u{200C}ها", "خانهها", false),
            ("", "അവന്\u{200D}", "അവന്", false),
            ("alphabet = 'e, o, œ'", "œ", "oe", false),
            ("language = 'tr-TR'", "IŞIK İyi", "ışık iyi", true),
            ("language = 'tr'", "Irak", "irak", false),
            ("keep_case = true", "bAla", "bala", false),
            ("ignore_accents = true", "ᾠδὴ מֶלֶךְ كَتَبَ", "ωδη מלך كتب", true),
            ("ignore_accents = true", "कुल", "कल", false),
            ("ignore_accents = true", "が", "か", false),
            ("ignore_accents = true", "gͣnt", "gnt", false),
            ("ignore_accents = true\nalphabet = 'a c č e'", "čé", "če", true),
            ("ignore_accents = true\nalphabet = 'a c č e'", "če", "ce", false),
            ("ignore_accents = true\nequivalents = { 'ä' = 'ae' }", "Bär bát", "baer bat", true),
            ("equivalents = { V = 'u', w = 'vv' }", "wilt", "uuilt", true),
            ("equivalents = { u = 'v', v = 'u' }", "vnus", "unvs", true),
        ] {
            let writing = writing(settings);
            assert_eq!(writing.key(a) == writing.key(b), is_match, "{settings}: {a} {b}");
        }
    }

    #[test]
    fn digits_number_homographs_unless_they_are_tones_or_letters() {
        assert_eq!(writing("").citation_form("afiner2"), "afiner");
        assert_eq!(writing("").citation_form("1000"), "1000");
        assert_eq!(writing("").citation_form("ספר2\u{200F}"), "ספר");
        assert_eq!(writing("homograph_digits = false").citation_form("kya24"), "kya24");
        assert_eq!(writing("word_characters = '7'").citation_form("ta72"), "ta7");
    }

    #[test]
    fn a_guess_keeps_the_letters_of_its_word() {
        let writing = writing("ignore_accents = true\nequivalents = { v = 'u' }");
        assert_eq!(writing.respell("uiuere", "Vīvunt"), "vīvere");
    }

    #[test]
    fn an_alphabet_orders_digraphs_accents_and_strangers() {
        let writing = writing("alphabet = ['a', 'c', 'č', 'd', 'dž', 'e', 'z', 'ž']");
        let order = ["a", "a2", "Ace", "cez", "ča", "de", "dé", "dez", "dz", "dža", "e", "ža", "q"];
        assert!(order.is_sorted_by_key(|word| writing.sort_key(word)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(512))]

        #[test]
        fn a_key_is_that_of_its_spelling_and_of_itself(
            word in "[a-cIİVvſﬁœŒéčǰ’᾽\\[\\]\u{301}\u{AD}-]{0,8}",
            settings in prop::sample::select(&[
                "", "language = 'tr'", "keep_case = true",
                "ignore_accents = true\nequivalents = { v = 'u', j = 'i' }\nalphabet = 'č'",
            ][..]),
        ) {
            let writing = writing(settings);
            let key = writing.key(&word);
            prop_assert_eq!(&writing.key(&writing.spelling(&word)), &key);
            prop_assert_eq!(nfc(&writing.key(&key)).into_owned(), nfc(&key));
            prop_assert_eq!(WritingSystem::from_json(&writing.to_json()), Ok(writing));
        }
    }
}
