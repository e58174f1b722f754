//! A first graph for a table, from its base construction and its headings.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::construction::{Construction, ConstructionPhrase};
use super::{Library, VerbTable};
use crate::language::syntax::NAMES;
use crate::language::syntax::graph::{Graph, GraphText};

struct DraftGraph {
    base: Construction,
    /// The complements that a part describes, by their number.
    described: BTreeMap<u32, ConstructionPhrase>,
    frames: String,
}

/// Drafts the text of a table's graph. `base` is the base construction, where no table of tables
/// gives it.
pub(crate) fn draft(
    table: &VerbTable,
    base: Option<&str>,
    library: &Library,
) -> Result<String, String> {
    let mut candidates = base.into_iter().chain(table.defining().filter(|_| base.is_none()));
    let (heading, base) = candidates
        .find_map(|heading| Some((heading, Construction::parse(heading)?.pop()?)))
        .ok_or("no base construction is known; draft a graph with `enrich graph --draft --base 'N0 V N1'`")?;
    let mut draft =
        DraftGraph { base: base.clone(), described: BTreeMap::new(), frames: String::new() };
    draft.frame("base", "True", &base);
    for property in table.properties().filter(|property| *property != heading) {
        for (choice, construction) in
            Construction::parse(property).into_iter().flatten().enumerate()
        {
            let words = property
                .split(|sign: char| !sign.is_alphanumeric() && sign != '-')
                .filter(|word| !word.is_empty());
            let name = Vec::from_iter(words.chain((choice > 0).then_some("short"))).join("_");
            draft.frame(&name, &format!("[{property}]"), &construction);
        }
    }
    let mut text = format!("# {}: {heading}\n\nuse verb\nuse subject\n", table.name);
    for (number, phrase) in &draft.described {
        let _ = match &*phrase.marker {
            "" => writeln!(text, "use direct n={number}"),
            marker if marker == NAMES.any_preposition => writeln!(text, "use chosen n={number}"),
            marker if marker == NAMES.locative => {
                writeln!(text, "use {} n={number}", phrase.place.unwrap_or("locative"))
            }
            preposition => writeln!(text, "use governed n={number} prep={preposition}"),
        };
    }
    text = format!("{text}\n{}", draft.frames);
    let graph = Graph::parse(GraphText { name: "draft", content: &text }, library)
        .map_err(|fault| fault.to_string())?;
    for (column, rows) in table.unused(&table.sources(&graph)) {
        let _ = write!(text, "\n# unused, true of {rows}: {column}");
    }
    Ok(text.trim_end().to_owned() + "\n")
}

impl DraftGraph {
    fn frame(&mut self, name: &str, condition: &str, construction: &Construction) {
        let Construction { subject, equations, .. } = construction;
        let is_active = subject.number == Some(0);
        let (mut slots, mut equations, mut children) =
            (Vec::new(), equations.clone(), vec!["verb".to_owned()]);
        if is_active && subject.equations.is_empty() {
            children.push("a0".into());
        } else {
            let origin =
                subject.number.filter(|_| !is_active).map(|number| format!("origine=N{number}"));
            equations.extend(
                spelled_out(subject)
                    .into_iter()
                    .chain(origin)
                    .map(|equation| format!("a0.{equation}")),
            );
        }
        let complements = self.complements(construction);
        let is_taken =
            |number: u32| complements.iter().any(|complement| complement.number == Some(number));
        for phrase in &complements {
            let number_of_phrase =
                phrase.number.filter(|&number| number > 0 && !slots.contains(&number));
            let slot = number_of_phrase
                .or_else(|| (1..).find(|&free| !is_taken(free) && !slots.contains(&free)))
                .unwrap_or(1);
            slots.push(slot);
            if number_of_phrase.is_some() && self.describes(slot, phrase, name == "base") {
                children.push(format!("a{slot}"));
            } else {
                equations.extend(
                    spelled_out(phrase).into_iter().map(|equation| format!("a{slot}.{equation}")),
                );
            }
        }
        let has_object = complements
            .iter()
            .any(|complement| complement.number == Some(1) && complement.marker.is_empty());
        if is_active {
            children.push("impersonal".to_owned());
        }
        if is_active && has_object {
            children.push("passive".to_owned());
        }
        let content = slots.iter().map(|slot| format!("a{slot}")).chain(equations);
        let content = String::from_iter(content.map(|word| format!(" {word}")));
        let _ = writeln!(
            self.frames,
            "{name} frame {condition}  a0 v{content}  -> {}",
            children.join(" ")
        );
    }

    /// The complements of a construction, with those of the base construction that a final `W`
    /// stands for.
    fn complements(&self, construction: &Construction) -> Vec<ConstructionPhrase> {
        let mut all = construction.complements.clone();
        let is_left = |inherited: &&ConstructionPhrase| {
            let takes_its_place = |other: &ConstructionPhrase| {
                other.number == inherited.number
                    || (other.number.is_some() && other.marker == inherited.marker)
            };
            inherited.number != construction.subject.number
                && !construction.complements.iter().any(takes_its_place)
        };
        all.extend(
            self.base.complements.iter().filter(|_| construction.is_open).filter(is_left).cloned(),
        );
        all
    }

    /// Whether a part describes the phrase. The first use of a number decides which part that is.
    fn describes(&mut self, number: u32, phrase: &ConstructionPhrase, is_base: bool) -> bool {
        let is_general = [NAMES.any_preposition, NAMES.locative].contains(&&*phrase.marker);
        let is_new = is_base
            || (is_general
                && self
                    .base
                    .complements
                    .iter()
                    .all(|complement| complement.number != Some(number)));
        if !phrase.equations.is_empty() {
            return false;
        } else if is_new {
            self.described.entry(number).or_insert_with(|| phrase.clone());
        }
        self.described.get(&number).is_some_and(|described| {
            let is_same = described.marker == phrase.marker
                && phrase.place.is_none_or(|place| described.place == Some(place));
            is_same || (phrase.marker == NAMES.any_preposition && !described.marker.is_empty())
        })
    }
}

/// The equations of a phrase that no part describes.
fn spelled_out(
    ConstructionPhrase { marker, equations, place, .. }: &ConstructionPhrase,
) -> Vec<String> {
    let is_locative = marker == NAMES.locative;
    let preposition = match &**marker {
        "" => None,
        _ if is_locative && *place == Some("source") => Some(NAMES.preposition_of_a_source),
        _ if is_locative || marker == NAMES.any_preposition => Some("loc"),
        marker => Some(marker),
    };
    let place =
        place.or(is_locative.then_some(NAMES.role_of_a_place)).filter(|_| !marker.is_empty());
    let kind = equations.iter().cloned().chain(equations.is_empty().then(|| "cat=n".to_owned()));
    preposition
        .map(|word| format!("prep={word}"))
        .into_iter()
        .chain(place.map(|role| format!("role={role}")))
        .chain(kind)
        .collect()
}
