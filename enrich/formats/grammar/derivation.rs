//! A folder of derivation rules: spelling rules, affixes, stems, inflection classes and settings.

use std::collections::BTreeMap;
use std::path::Path;

use include_dir::{Dir, include_dir};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::primary_language;
use crate::Observer;
use crate::files::limits::within;
use crate::files::{Column, Header, InputError, Overrides, Source, Table, TextFile, excerpt};
use crate::formats::upos::parse_upos;
use crate::formats::{Input, ReadOptions, Tagset};
use crate::language::morphology::derive::{
    AFTER_PREFIX, BEFORE_SUFFIX, DerivationGrammar, Ending, Limits, Prefix, Stem, Suffix,
};
use crate::language::morphology::two_level::{RuleFault, TwoLevelRules};
use crate::language::spelling::unknown;
use crate::lexicon::{Document, Features};

const VERSION: u32 = 1;
const FILES: [&str; 5] =
    ["rules.twol", "affixes.tsv", "stems.tsv", "inflections.tsv", "settings.toml"];

/// What to say where no rules apply.
pub(crate) const NO_RULES: &str = "no derivation rules apply; name a set with --rules, or give a --language that has a built-in one";

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/models/derivation");

/// How running text differs from the dictionary's spellings.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Conventions {
    /// Letters with their spelling in full, such as `œ` and `oe`.
    pub(crate) ligatures: BTreeMap<char, String>,
    /// Elided words, without their apostrophe, and the words that each may stand for.
    pub(crate) elisions: BTreeMap<String, Vec<String>>,
    /// The parts of speech that an elided word may have.
    pub(crate) elided: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct DerivationSettings {
    #[serde(rename = "version")]
    _version: u32,
    /// The codes of the languages that a built-in set serves without being named.
    languages: Vec<String>,
    limits: Limits,
    text: Conventions,
}

pub(crate) struct RuleSet {
    pub(crate) grammar: DerivationGrammar,
    pub(crate) conventions: Conventions,
    pub(crate) inputs: Vec<Input>,
}

impl RuleSet {
    /// The rules of no language: no affix, no elision and no ligature.
    pub(crate) fn empty() -> Self {
        let rules = TwoLevelRules::compile("Alphabet %<:0 %>:0 ;\nRules\n")
            .expect("these rules are tested");
        let (stems, classes, prefixes, suffixes) = Default::default();
        let grammar =
            DerivationGrammar::new(rules, Limits::default(), stems, &classes, prefixes, suffixes);
        Self { grammar, conventions: Conventions::default(), inputs: Vec::new() }
    }
}

/// The name of the built-in set for a language, which is given by its BCP 47 tag.
pub(crate) fn built_in_for(language: &str) -> Option<&'static Path> {
    let serves = |name: &&Path| {
        let file = BUILT_IN.get_file(name.join("settings.toml"));
        let settings =
            file.and_then(|file| toml::from_str::<DerivationSettings>(file.contents_utf8()?).ok());
        settings.is_some_and(|settings| settings.languages.contains(&primary_language(language)))
    };
    BUILT_IN.dirs().map(Dir::path).find(serves)
}

/// The files of a built-in set, for a linguist to start from.
pub(crate) fn documents(name: &Path) -> Option<Vec<Document>> {
    let document = |file: &str| {
        Some(Document {
            name: file.into(),
            bytes: BUILT_IN.get_file(name.join(file))?.contents().into(),
        })
    };
    FILES.into_iter().map(document).collect()
}

/// Reads a set of rules. `name` is a folder, or else a built-in set.
pub(crate) fn read(name: &Path, reading: ReadOptions<'_>) -> Result<RuleSet, InputError> {
    let embedded = documents(name).filter(|_| !name.join(FILES[0]).exists());
    if embedded.is_none() && !name.is_dir() {
        let names =
            Vec::from_iter(BUILT_IN.dirs().map(|set| set.path().to_string_lossy())).join(", ");
        let cause =
            format!("no such folder of rules; give one with {}, or one of {names}", FILES[0]);
        return Err(InputError::new(name, cause));
    }
    let mut inputs = Vec::new();
    let mut source = |place: usize| {
        let path = name.join(FILES[place]);
        let saved_as = ["tsv", "csv", "xlsx"].map(|extension| path.with_extension(extension));
        let path =
            saved_as.into_iter().find(|saved| !path.exists() && saved.exists()).unwrap_or(path);
        let source = match &embedded {
            Some(files) => return Source::new(path, &*files[place].bytes),
            None if FILES[place].ends_with(".toml") && !path.exists() => {
                return Source::new(path, "");
            }
            None => Source::read(&path)?,
        };
        inputs.push(Input::new("rules", &path, "derivation", source.checksum.clone()));
        Ok(source)
    };
    let text = |source| TextFile::decode(source, reading.encoding, reading.observer);
    let table = |source| Table::read(source, reading.encoding, reading.observer);
    let (spelling, affixes) = (text(source(0)?)?, table(source(1)?)?);
    let (stems, classes) =
        (stems(&table(source(2)?)?)?, classes(&table(source(3)?)?, reading.tagset)?);
    let DerivationSettings { limits, text: conventions, .. } = settings(&text(source(4)?)?)?;
    let Affixes { prefixes, suffixes } = Affixes::read(&affixes, &stems, &classes)?;
    let rules = two_level(&spelling, reading.observer)?;
    if let Some(sign) =
        [AFTER_PREFIX, BEFORE_SUFFIX].into_iter().find(|&sign| !rules.can_silence(sign))
    {
        let cause = format!("an affix is joined by `{sign}`; add `%{sign}:0` to the alphabet");
        return Err(InputError::new(&spelling.path, cause));
    }
    let grammar = DerivationGrammar::new(rules, limits, stems, &classes, prefixes, suffixes);
    Ok(RuleSet { grammar, conventions, inputs })
}

/// Compiles two-level rules, and warns of those that conflict.
pub(crate) fn two_level(
    text: &TextFile,
    observer: &dyn Observer,
) -> Result<TwoLevelRules, InputError> {
    let at_its_line = |fault: &RuleFault| text.error(fault.line, &*fault.cause);
    let rules = TwoLevelRules::compile(&text.content).map_err(|fault| at_its_line(&fault))?;
    rules.conflicts.iter().for_each(|conflict| observer.warn(&at_its_line(conflict).to_string()));
    Ok(rules)
}

fn settings(text: &TextFile) -> Result<DerivationSettings, InputError> {
    let settings: DerivationSettings = text.toml("settings", VERSION)?;
    let Limits { prefixes, suffixes, cost, brevity, inflection } = settings.limits;
    within("prefixes", prefixes, 0..=4)
        .and(within("suffixes", suffixes, 0..=4))
        .and(within("cost", cost, 0.0..=1000.0))
        .and(within("inflection", inflection, 0.0..=1000.0))
        .and(within("brevity", brevity, 0.0..=1000.0))
        .map_err(|cause| InputError::new(&text.path, cause))?;
    Ok(settings)
}

fn records<const N: usize>(
    table: &Table,
    columns: [Column; N],
    each: impl FnMut([&str; N]) -> Result<(), String>,
) -> Result<(), InputError> {
    Header::require(table, &columns, &Overrides::new(), None)?.for_each_record(table, columns, each)
}

/// Parses a cost. An empty cell is 0, and a spreadsheet may have written a decimal comma.
fn cost(cell: &str) -> Result<f32, String> {
    let number = if cell.is_empty() { Some(0.0) } else { cell.replace(',', ".").parse().ok() };
    let number = number.filter(|cost| (0.0..=1000.0).contains(cost));
    number.ok_or_else(|| format!("{} is not a cost; write a number from 0 to 1000", excerpt(cell)))
}

fn stems(table: &Table) -> Result<Vec<Stem>, InputError> {
    const COLUMNS: [Column; 5] = [
        Column::required("stem", &["name"]),
        Column::required("upos", &["pos"]),
        Column::optional("features", &["feats"]),
        Column::optional("drops", &[]),
        Column::optional("cost", &[]),
    ];
    let mut stems = Vec::new();
    records(table, COLUMNS, |[name, upos, features, drops, price]| {
        let features = Features::parse(features)
            .ok_or("write features as in CoNLL-U: Gender=Fem|Number=Sing")?;
        let (upos, cost) = (parse_upos(upos)?, cost(price)?);
        for drops in drops.split_whitespace().chain(drops.is_empty().then_some("")) {
            let features = features.clone();
            stems.push(Stem {
                name: name.into(),
                upos: upos.into(),
                features,
                drops: drops.into(),
                cost,
            });
        }
        Ok(())
    })?;
    Ok(stems)
}

type EndingsByClass = FxHashMap<String, Vec<Ending>>;

fn classes(table: &Table, tagset: &Tagset) -> Result<EndingsByClass, InputError> {
    const COLUMNS: [Column; 3] = [
        Column::required("inflection", &["class"]),
        Column::required("ending", &[]),
        Column::required("tags", &["tag", "features"]),
    ];
    let (mut classes, mut known) = (EndingsByClass::default(), FxHashMap::default());
    records(table, COLUMNS, |[name, ending, tags]| {
        for tag in tags.split_whitespace().chain(tags.is_empty().then_some("")) {
            let features = known.entry(tag.to_owned()).or_insert_with(|| tagset.features(tag));
            if features.is_empty() && !tag.is_empty() {
                return Err(format!(
                    "no map knows the tag {}; write its UD features",
                    excerpt(tag)
                ));
            }
            let ending = Ending { letters: ending.into(), features: features.to_string() };
            classes.entry(name.to_owned()).or_default().push(ending);
        }
        Ok(())
    })?;
    Ok(classes)
}

#[derive(Default)]
struct Affixes {
    prefixes: Vec<(String, Prefix)>,
    suffixes: Vec<(String, Suffix)>,
}

impl Affixes {
    fn read(table: &Table, stems: &[Stem], classes: &EndingsByClass) -> Result<Self, InputError> {
        const COLUMNS: [Column; 7] = [
            Column::optional("prefix", &["prefixes"]),
            Column::optional("suffix", &["suffixes"]),
            Column::required("takes", &[]),
            Column::optional("gives", &[]),
            Column::optional("inflection", &["class"]),
            Column::optional("closing", &[]),
            Column::optional("cost", &[]),
        ];
        let mut affixes = Self::default();
        records(
            table,
            COLUMNS,
            |[prefixes, suffixes, takes, gives, inflection, closing, price]| {
                if prefixes.is_empty() == suffixes.is_empty() || takes.is_empty() {
                    return Err(
                        "give either a `prefix` or a `suffix`, and what it `takes`".to_owned()
                    );
                }
                let (takes, cost) = (takes.split_whitespace(), cost(price)?);
                let is_closing = match &*closing.to_lowercase() {
                    "yes" | "true" => true,
                    "" | "no" | "false" => false,
                    _ => return Err("under `closing`, write yes or nothing".to_owned()),
                };
                let gives =
                    (!gives.is_empty()).then(|| parse_upos(gives)).transpose()?.map(str::to_owned);
                for spelling in prefixes.split_whitespace() {
                    let takes = takes.clone().map(|upos| parse_upos(upos).map(str::to_owned));
                    let prefix = Prefix {
                        takes: takes.collect::<Result<_, _>>()?,
                        gives: gives.clone(),
                        cost,
                    };
                    affixes.prefixes.push((spelling.into(), prefix));
                }
                for spelling in suffixes.split_whitespace() {
                    let names = || stems.iter().map(|stem| &*stem.name);
                    if let Some(name) =
                        takes.clone().find(|name| names().all(|known| known != *name))
                    {
                        return Err(unknown("stem", name, names()));
                    }
                    let unknown_class =
                        || unknown("inflection", inflection, classes.keys().map(|class| &**class));
                    let citation = &classes.get(inflection).ok_or_else(unknown_class)?[0].letters;
                    if !spelling.ends_with(citation) {
                        return Err(format!(
                            "`{spelling}` does not end in `{citation}`, as `{inflection}` asks"
                        ));
                    }
                    let gives =
                        gives.clone().ok_or("say which part of speech the suffix `gives`")?;
                    let takes = takes.clone().map(str::to_owned).collect();
                    affixes.suffixes.push((
                        spelling.into(),
                        Suffix { takes, gives, inflection: inflection.into(), is_closing, cost },
                    ));
                }
                Ok(())
            },
        )?;
        Ok(affixes)
    }
}
