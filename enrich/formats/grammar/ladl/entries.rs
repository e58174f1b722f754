//! From the frames of a row to Alexina entries, with factorised frames.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::VerbRow;
use crate::files::embedded_rows;
use crate::formats::xml::escape;
use crate::language::morphology::NO_CLASS;
use crate::language::syntax::graph::{FilledEquation, RowFrames, VERB, WHOLE};
use crate::language::syntax::{Argument, Expansion, Frame, NAMES};
use crate::lexicon::Document;

pub(crate) const LIST: &str = "synlex.ilex";
const PREPOSITION: &str = "prep";

/// The files that make the list a whole lexicon. The tables give no form but the infinitive.
pub(crate) fn companions<'a>(lemmas: impl Iterator<Item = &'a str>) -> [Document; 2] {
    let lemmas: BTreeSet<&str> = lemmas.collect();
    let forms: String =
        lemmas.into_iter().flat_map(|lemma| [lemma, "\t", lemma, "\tW\n"]).collect();
    [
        Document { name: LIST.replace(".ilex", ".mf"), bytes: forms.into() },
        Document {
            name: "constructions".into(),
            bytes: include_bytes!("../../../../models/tables/constructions").into(),
        },
    ]
}

struct FunctionRule {
    slot: &'static str,
    features: Vec<(&'static str, &'static str)>,
    function: &'static str,
    realisations: &'static str,
}

impl FunctionRule {
    fn fits<'v>(&self, slot: &str, value_of: impl Fn(&str) -> &'v str) -> bool {
        let has = |&(feature, wanted): &(&str, &str)| match value_of(feature) {
            value if wanted == "*" => !value.is_empty(),
            value => value.split('|').any(|choice| choice == wanted),
        };
        (self.slot == slot || (self.slot.is_empty() && slot != WHOLE))
            && self.features.iter().all(has)
    }
}

/// Which function and realisations each kind of slot has.
pub(crate) struct FunctionRules(Vec<FunctionRule>);

impl Default for FunctionRules {
    fn default() -> Self {
        let rule = |[slot, features, function, realisations]: [&'static str; 4]| {
            let features =
                features.split_whitespace().filter_map(|pair| pair.split_once('=')).collect();
            FunctionRule { slot, features, function, realisations }
        };
        Self(
            embedded_rows(include_str!("../../../../models/tables/alexina.tsv"))
                .map(rule)
                .collect(),
        )
    }
}

fn value_of<'v>(values: &[&'v FilledEquation<'_>], feature: &str) -> &'v str {
    values.iter().find(|found| found.feature == feature).map_or("", |found| &found.value)
}

impl VerbRow {
    /// The verb without its fixed words.
    pub(crate) fn lemma(&self) -> &str {
        self.entry.split_whitespace().next().unwrap_or_default()
    }

    /// The line of an `.ilex` for one of the row's valencies.
    pub(crate) fn entry_line(&self, table: &str, valency: &str) -> String {
        let (frame, redistributions) = valency.split_once(';').unwrap_or((valency, ""));
        let (lemma, id) = (self.lemma(), self.id.replace(char::is_whitespace, "_"));
        let link = format!(r#"<link src="{}" loc="{}"/>"#, escape(table), escape(&id));
        format!(
            "{lemma}___{table}_{id}\t{NO_CLASS}\t100;Lemma;v;{frame};cat=v;{redistributions}\t#{link}\n"
        )
    }
}

impl FunctionRules {
    /// The valencies of a row. Each is a frame with its redistributions, as a lexeme's `valency`
    /// has it.
    pub(crate) fn valencies(&self, frames: &RowFrames<'_>) -> Vec<String> {
        let same_slot = |&a: &usize, &b: &usize| frames.values[a].slot == frames.values[b].slot;
        let values =
            |places: &[usize]| Vec::from_iter(places.iter().map(|&place| &frames.values[place]));
        // Most frames differ only in what Alexina does not say, so each kind of slot gets a number.
        let (mut kinds, mut numbers) = (Vec::<Vec<Argument>>::new(), FxHashMap::default());
        let mut distinct = FxHashSet::default();
        for reading in &frames.readings {
            let (mut arguments, mut about) = (Vec::new(), [&[][..]; 2]);
            for places in reading.values.chunk_by(same_slot) {
                match frames.values[places[0]].slot {
                    VERB => about[0] = places,
                    WHOLE => about[1] = places,
                    _ => arguments.push(*numbers.entry(places).or_insert_with(|| {
                        let choices = self.arguments(&values(places));
                        kinds.iter().position(|known| *known == choices).unwrap_or_else(|| {
                            kinds.push(choices);
                            kinds.len() - 1
                        })
                    })),
                }
            }
            distinct.insert((arguments, about));
        }
        let mut groups: BTreeMap<(String, String), Vec<Frame>> = BTreeMap::new();
        for (arguments, [verb, whole]) in distinct {
            let (clitics, redistributions) =
                (clitics(&values(verb), &values(whole)), self.redistributions(&values(whole)));
            let mut built = vec![Frame { arguments: Vec::new(), clitics: clitics.clone() }];
            for choices in arguments.into_iter().map(|kind| &kinds[kind]) {
                let with = |mut frame: Frame, choice: &Argument| {
                    frame.add(choice.clone()).then_some(frame)
                };
                built = built
                    .iter()
                    .flat_map(|frame| {
                        choices.iter().filter_map(|choice| with(frame.clone(), choice))
                    })
                    .collect();
            }
            built.iter_mut().for_each(Frame::sort);
            groups.entry((redistributions, clitics)).or_default().extend(built);
        }
        let factorised = |((redistributions, _), mut same): ((String, String), Vec<Frame>)| {
            same.sort_by_cached_key(Frame::to_string);
            let factors = Expansion::of(&Vec::from_iter(&same)).factorise();
            factors.into_iter().map(move |frame| format!("{frame};{redistributions}"))
        };
        groups.into_iter().flat_map(factorised).collect()
    }

    /// The arguments that a slot may be: one for each preposition that it allows.
    fn arguments(&self, values: &[&FilledEquation<'_>]) -> Vec<Argument> {
        let argument = |preposition: &str| {
            let name = preposition.trim().replace("<E>", "").to_lowercase();
            let name = name.replace(
                |sign: char| sign.is_whitespace() || !Argument::is_name(&sign.to_string()),
                "_",
            );
            let feature_value = |feature: &str| {
                if feature == PREPOSITION { &*name } else { value_of(values, feature) }
            };
            let rule = self.0.iter().find(|rule| rule.fits(values[0].slot, feature_value))?;
            let realisations = rule
                .realisations
                .split(' ')
                .map(|pattern| pattern.replace("{prep}", &name))
                .collect();
            Some(Argument { function: rule.function.into(), realisations, optional: false })
        };
        value_of(values, PREPOSITION).split('|').filter_map(argument).collect()
    }

    fn redistributions(&self, whole: &[&FilledEquation<'_>]) -> String {
        let rules =
            self.0.iter().filter(|rule| rule.fits(WHOLE, |feature| value_of(whole, feature)));
        Vec::from_iter(rules.map(|rule| rule.realisations)).join(",")
    }
}

/// Of the clitics that are fixed to a verb, only the reflexive is written.
fn clitics(verb: &[&FilledEquation<'_>], whole: &[&FilledEquation<'_>]) -> String {
    let fixed = value_of(verb, "ppv").split_whitespace().any(Frame::is_reflexive);
    let is_pronominal = fixed || !value_of(whole, "pronominal").is_empty();
    if is_pronominal { NAMES.reflexive().to_owned() } else { String::new() }
}
