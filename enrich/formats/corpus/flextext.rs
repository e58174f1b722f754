//! FLExText, the interlinear export of FieldWorks.

use super::interlinear::{self, GlossedWord, Morpheme, which_tier};
use super::{ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, Notice, TextFile};
use crate::formats::xml::{self, Element};
use crate::formats::{ReadOptions, Tagset};

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["interlinear-text"])
        || (probe.has_root(&["document"]) && probe.start().contains("<interlinear-text"))
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let mut reader =
        PhraseReader { parsed, tagset: interlinear::tagset(reading)?, tiers: reading.tiers };
    // Some versions of FLEx name a phrase `word`.
    let mut outcome = Ok(());
    xml::read_each(text, &["phrases"], |phrases| {
        if outcome.is_ok() {
            outcome = phrases.children.iter().try_for_each(|phrase| reader.phrase(phrase));
        }
    })?;
    outcome.map_err(|(line, cause)| text.error(line, cause))
}

fn items<'a>(element: &'a Element, kind: &'a str) -> impl Iterator<Item = &'a Element> {
    let is_wanted =
        move |item: &&Element| item.get("type") == Some(kind) && !item.text().trim().is_empty();
    element.named("item").filter(is_wanted)
}

fn value(element: &Element, kind: &str) -> String {
    items(element, kind).next().map(|item| item.text().trim().to_owned()).unwrap_or_default()
}

struct PhraseReader<'a, 'p> {
    parsed: &'a mut ParsedText<'p>,
    tagset: Tagset,
    /// The writing systems that the user has chosen with `--tier`.
    tiers: &'a [String],
}

impl PhraseReader<'_, '_> {
    fn phrase(&mut self, phrase: &Element) -> Result<(), (usize, Notice)> {
        self.parsed.set_boundary(Boundary::Sentence);
        let words = Vec::from_iter(phrase.named("words").flat_map(|words| words.named("word")));
        if words.is_empty() {
            let baseline = self.spelled(phrase, "txt")?;
            self.parsed.write(&baseline, phrase.line);
        }
        for word in words {
            let form = self.spelled(word, "txt")?;
            if form.is_empty() {
                self.parsed.write(&value(word, "punct"), word.line);
                continue;
            }
            let morphs = word.named("morphemes").flat_map(|morphemes| morphemes.named("morph"));
            let morphemes = morphs.map(|morph| self.morpheme(morph)).collect();
            let (lemma, tag) = (value(word, "cf"), value(word, "pos"));
            GlossedWord { form, is_bare: true, lemma, tag, morphemes, line: word.line }
                .add_to(self.parsed, &self.tagset);
        }
        for item in phrase.descendants() {
            if let Some(kind @ ("gls" | "lit" | "note")) = item.get("type") {
                self.parsed.tiers_left_out.insert(kind.to_owned());
            }
        }
        Ok(())
    }

    /// Reads a `morph` element, whose `cf` is its headword in the lexicon and `hn` its homograph
    /// number.
    fn morpheme(&self, morph: &Element) -> Morpheme {
        let headword = self.spelled(morph, "cf").unwrap_or_else(|_| value(morph, "cf"));
        // After a tone, a number would be read as part of it.
        let can_number = self.parsed.tokeniser.writing().has_homograph_digits()
            && headword.ends_with(|c: char| !c.is_numeric());
        let number = if can_number { value(morph, "hn") } else { String::new() };
        let is_affix =
            |kind: &str| kind.contains("fix") || matches!(kind, "enclitic" | "proclitic");
        // The star of a bound root or stem is no part of it.
        let is_bound = morph.get("type").is_some_and(|kind| kind.starts_with("bound"));
        let bare =
            |word: &str| word.strip_prefix('*').filter(|_| is_bound).unwrap_or(word).to_owned();
        Morpheme {
            form: bare(&value(morph, "txt")),
            lemma: bare(&headword) + number.trim_start_matches('0'),
            // An inflection class or features may follow the part of speech.
            tag: value(morph, "msa").split([' ', '\u{A0}']).next().unwrap_or_default().to_owned(),
            is_affix: morph.get("type").is_some_and(is_affix),
        }
    }

    /// The text of an item. If the item is there in several writing systems, `--tier` has to choose
    /// one.
    fn spelled(&self, element: &Element, kind: &str) -> Result<String, (usize, Notice)> {
        let spellings = Vec::from_iter(items(element, kind));
        let language = |item: &'_ Element| item.get("lang").unwrap_or_default().to_owned();
        let chosen = spellings.iter().find(|item| self.tiers.contains(&language(item)));
        match (chosen, &spellings[..]) {
            (Some(item), _) | (None, [item]) => Ok(item.text().trim().to_owned()),
            (None, []) => Ok(String::new()),
            (None, _) => {
                let languages = spellings.iter().filter_map(|item| item.get("lang"));
                Err((element.line, which_tier(self.tiers, languages)))
            }
        }
    }
}
