//! A language's affixes, the stems that they go on, and its spelling rules.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::language::morphology::dictionary::{Dictionary, DictionaryReading, ReadingTag, StateId};
use crate::language::morphology::two_level::TwoLevelRules;
use crate::lexicon::{Features, Lexeme};

/// One way to get a stem from a word. Several ways may share a name.
#[derive(Debug)]
pub(crate) struct Stem {
    pub(crate) name: String,
    pub(crate) upos: String,
    /// The features of the form to take the stem from. If there are none, the citation form is
    /// taken.
    pub(crate) features: Features,
    /// The letters that are cut from the end of that form.
    pub(crate) drops: String,
    pub(crate) cost: f32,
}

impl Stem {
    pub(super) fn fits(&self, form: &str, reading: &DictionaryReading<'_, '_>) -> bool {
        reading.tag.upos == self.upos
            && match self.features.is_empty() {
                true => {
                    Lexeme::citation_form_of(&reading.lemma()) == form || reading.has_lemma(form)
                }
                false => self.features.hold_in(&reading.tag.features),
            }
    }
}

#[derive(Debug)]
pub(crate) struct Prefix {
    /// The parts of speech that the prefix attaches to.
    pub(crate) takes: Vec<String>,
    /// The part of speech of the result. None if the word keeps its own.
    pub(crate) gives: Option<String>,
    pub(crate) cost: f32,
}

#[derive(Debug)]
pub(crate) struct Suffix {
    /// The names of the stems that the suffix attaches to.
    pub(crate) takes: Vec<String>,
    pub(crate) gives: String,
    /// The name of its class.
    pub(crate) inflection: String,
    /// Whether no other suffix may follow it.
    pub(crate) is_closing: bool,
    pub(crate) cost: f32,
}

/// One cell of an inflection class.
#[derive(Debug)]
pub(crate) struct Ending {
    pub(crate) letters: String,
    pub(crate) features: String,
}

/// The limits beyond which a derivation is rejected, and the penalties that add to its cost.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    pub(crate) prefixes: usize,
    pub(crate) suffixes: usize,
    pub(crate) cost: f32,
    /// Divided by the square of a stem's length, this is added to the cost, since any word holds
    /// a short one by chance.
    pub(crate) brevity: f32,
    /// In ranking alone, this is added for a form that is not its own lemma.
    pub(crate) inflection: f32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { prefixes: 2, suffixes: 3, cost: 12.0, brevity: 40.0, inflection: 2.0 }
    }
}

#[derive(Debug)]
pub(crate) struct DerivationGrammar {
    pub(crate) rules: TwoLevelRules,
    pub(super) limits: Limits,
    /// The ways to make a stem, by the letters that they drop.
    pub(super) stems: BTreeMap<String, Vec<Stem>>,
    pub(super) prefixes: FxHashMap<String, Vec<Prefix>>,
    pub(super) suffixes: FxHashMap<String, Vec<Suffix>>,
    /// The prefixes as words.
    pub(super) prefix_forms: Dictionary,
    /// The suffixes as inflected words, whose code is the name of their class.
    pub(super) suffix_forms: Dictionary,
}

impl DerivationGrammar {
    /// Compiles the affixes. A suffix is cited with the first ending of its inflection class.
    pub(crate) fn new(
        rules: TwoLevelRules,
        limits: Limits,
        ways: Vec<Stem>,
        classes: &FxHashMap<String, Vec<Ending>>,
        prefixes: Vec<(String, Prefix)>,
        suffixes: Vec<(String, Suffix)>,
    ) -> Self {
        let mut stems: BTreeMap<String, Vec<Stem>> = BTreeMap::new();
        ways.into_iter().for_each(|way| stems.entry(way.drops.clone()).or_default().push(way));
        let (mut forms, mut tags) = (Vec::new(), Vec::new());
        let mut first_tags = FxHashMap::default();
        for (spelling, Suffix { gives, inflection, .. }) in &suffixes {
            let endings = classes.get(inflection).map_or(&[][..], Vec::as_slice);
            let first = *first_tags.entry((gives, inflection)).or_insert_with(|| {
                tags.extend(endings.iter().map(|ending| ReadingTag {
                    upos: gives.clone(),
                    features: ending.features.clone(),
                    code: inflection.clone(),
                }));
                (tags.len() - endings.len()) as u32
            });
            let start =
                endings.first().and_then(|citation| spelling.strip_suffix(&citation.letters));
            for (tag, ending) in (first..).zip(endings) {
                let form = [start.unwrap_or(spelling), &ending.letters].concat();
                forms.push((rules.symbols(&form), &**spelling, tag));
            }
        }
        let compile = |forms: &[(String, &str, u32)], tags| {
            Dictionary::new(
                forms.iter().map(|(form, lemma, tag)| (&**form, *lemma, *tag)).collect(),
                tags,
            )
        };
        let plain: Vec<_> = prefixes
            .iter()
            .map(|(spelling, _)| (rules.symbols(spelling), &**spelling, 0))
            .collect();
        let (prefix_forms, suffix_forms) =
            (compile(&plain, vec![ReadingTag::default()]), compile(&forms, tags));
        let (prefixes, suffixes) = (by_spelling(prefixes), by_spelling(suffixes));
        Self { rules, limits, stems, prefixes, suffixes, prefix_forms, suffix_forms }
    }

    /// The words of which the letters that lead to `node` may be a stem: for each, what is
    /// dropped, the ways that drop it, and where the word ends.
    pub(super) fn completions(
        &self,
        words: &Dictionary,
        node: StateId,
    ) -> impl Iterator<Item = (&str, &[Stem], StateId)> {
        self.stems.iter().filter_map(move |(dropped, ways)| {
            let end = words.walk(node, dropped).filter(|&end| words.is_word(end))?;
            Some((&**dropped, &**ways, end))
        })
    }

    pub(super) fn may_be_stem(&self, words: &Dictionary, node: StateId) -> bool {
        node != words.start() && self.completions(words, node).next().is_some()
    }

    pub(crate) fn has_prefix(&self, spelling: &str) -> bool {
        self.prefixes.contains_key(spelling)
    }

    pub(crate) fn has_suffix(&self, spelling: &str) -> bool {
        self.suffixes.contains_key(spelling)
    }

    /// How many prefixes and suffixes there are.
    pub(crate) fn affix_counts(&self) -> (usize, usize) {
        (self.prefixes.len(), self.suffixes.len())
    }
}

fn by_spelling<T>(affixes: Vec<(String, T)>) -> FxHashMap<String, Vec<T>> {
    let mut map: FxHashMap<String, Vec<T>> = FxHashMap::default();
    affixes.into_iter().for_each(|(spelling, affix)| map.entry(spelling).or_default().push(affix));
    map
}
