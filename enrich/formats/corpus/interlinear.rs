//! What ELAN, FLEx and Toolbox have in common: tiers, and words that are parted into morphemes.

use std::sync::LazyLock;

use super::ParsedText;
use super::parsed::AnnotatedToken;
use crate::files::{InputError, Notice, Setting, embedded_rows, excerpt};
use crate::formats::{ReadOptions, Tagset};

static TIER_NAMES: LazyLock<Vec<[&str; 2]>> =
    LazyLock::new(|| embedded_rows(include_str!("../../../models/tiers.tsv")).collect());

/// What a tier holds. Where a name suggests several, as `word-gloss` does, the first here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TierRole {
    /// Translations, glosses, notes and references.
    Other,
    Tag,
    Lemma,
    Morphemes,
    Words,
    /// A phonetic transcription, which serves as the text where no tier has an orthography.
    Phonetic,
    Text,
}

impl TierRole {
    /// Guesses a tier's role from the words of its name, such as `A_phrase-txt-fro` or `tx@Mary`.
    pub(super) fn of(name: &str) -> Option<Self> {
        let name = name.split('@').next().unwrap_or_default().to_lowercase();
        let words = Vec::from_iter(
            name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()),
        );
        // In a longer name, one letter is more often a speaker than an abbreviation.
        let telling = words.iter().filter(|word| words.len() == 1 || word.len() > 1);
        telling.filter_map(|word| Self::of_word(word)).min()
    }

    fn of_word(word: &str) -> Option<Self> {
        let [role, _] =
            TIER_NAMES.iter().find(|[_, names]| names.split(' ').any(|name| name == word))?;
        Some(match *role {
            "text" => Self::Text,
            "phonetic" => Self::Phonetic,
            "words" => Self::Words,
            "morphemes" => Self::Morphemes,
            "lemma" => Self::Lemma,
            "tag" => Self::Tag,
            _ => Self::Other,
        })
    }
}

/// The message that asks the user to choose among these tiers.
pub(super) fn which_tier<'a>(given: &[String], tiers: impl IntoIterator<Item = &'a str>) -> Notice {
    let tiers = Vec::from_iter(tiers.into_iter().map(excerpt)).join(", ");
    let problem = match given.first() {
        Some(name) => format!("there is no tier {} among {tiers}", excerpt(name)),
        None => format!("it is not clear which tier holds the text, of {tiers}"),
    };
    Notice::new(problem, "to choose one", Setting::Tier)
}

/// A morpheme of a glossed word. A field that the file does not give is empty.
#[derive(Default)]
pub(super) struct Morpheme {
    pub(super) form: String,
    pub(super) lemma: String,
    pub(super) tag: String,
    /// Whether the file marks it as an affix. An affix or a clitic is also known by its `-` or `=`.
    pub(super) is_affix: bool,
}

impl Morpheme {
    fn is_stem(&self) -> bool {
        !self.is_affix && !self.form.starts_with(['-', '=']) && !self.form.ends_with(['-', '='])
    }
}

/// A word of an interlinear text. A field that the file does not give is empty.
#[derive(Default)]
pub(super) struct GlossedWord {
    pub(super) form: String,
    /// Whether the file keeps punctuation apart. If not, the form has any that touches it.
    pub(super) is_bare: bool,
    pub(super) lemma: String,
    pub(super) tag: String,
    pub(super) morphemes: Vec<Morpheme>,
    pub(super) line: usize,
}

/// The user's maps, then the parts of speech that these tools suggest.
pub(super) fn tagset(reading: ReadOptions<'_>) -> Result<Tagset, InputError> {
    reading.tagset.with_field_tags()
}

impl GlossedWord {
    /// Adds the word as a token. It takes the lemma and the tag of its stem, unless it has its own
    /// or several stems.
    pub(super) fn add_to(&self, parsed: &mut ParsedText<'_>, tagset: &Tagset) {
        let stems = Vec::from_iter(self.morphemes.iter().filter(|morpheme| morpheme.is_stem()));
        let (stem_lemma, stem_tag) = match stems[..] {
            [stem] => (if stem.lemma.is_empty() { &*stem.form } else { &stem.lemma }, &*stem.tag),
            _ => ("", ""),
        };
        // Toolbox marks with stars what it has failed to parse, and FLEx with `???` or `<Not Sure>`.
        let first_given = |values: [&'_ str; 2]| {
            let is_given = |value: &&str| !value.is_empty() && !value.starts_with(['*', '?', '<']);
            values.into_iter().find(is_given).unwrap_or_default().to_owned()
        };
        let (lemma, xpos) =
            (first_given([&self.lemma, stem_lemma]), first_given([&self.tag, stem_tag]));

        let tokeniser = parsed.tokeniser;
        let is_word =
            |surface: &str| tokeniser.is_word(surface) || surface.contains(char::is_numeric);
        let words =
            Vec::from_iter(tokeniser.tokens(&self.form).filter(|token| is_word(&token.surface)));
        let (start, end) = match (words.first(), words.last()) {
            _ if self.is_bare => (0, self.form.len()),
            (Some(first), Some(last)) => (first.place.start, last.place.end),
            _ if tagset.upos(&xpos).is_some() => (0, self.form.len()),
            _ => return parsed.write(&self.form, self.line),
        };
        let tag = tagset.upos(&xpos).unwrap_or(&xpos);
        parsed.space();
        parsed.write(&self.form[..start], self.line);
        parsed.token(
            AnnotatedToken {
                form: &self.form[start..end],
                lemma: &lemma,
                tag,
                xpos: &xpos,
                features: "",
            },
            self.line,
        );
        parsed.write(&self.form[end..], self.line);
    }
}
