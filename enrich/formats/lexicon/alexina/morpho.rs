//! `morpho.LANG`: letters, spelling rules and inflection tables, in XML.

use std::collections::BTreeMap;

use crate::files::TextFile;
use crate::formats::xml::{self, Element};
use crate::language::morphology::{
    DEFAULT_FLAG, InflectionTable, Letters, Morphology, SandhiRule, StemFilter, TableDerivation,
    TableEnding,
};
use crate::language::spelling::unknown;
use crate::language::syntax::DescriptionFault;

const ELEMENTS: [&str; 9] = [
    "description",
    "letterclass",
    "translitteration",
    "sandhi",
    "table",
    "like",
    "alt",
    "form",
    "derivation",
];
const MAX_DEPTH: usize = 100;

fn stems(element: &Element, letters: &Letters) -> Result<StemFilter, DescriptionFault> {
    StemFilter::new(element.get("rads"), element.get("except"), letters)
        .map_err(|cause| (element.line, cause))
}

/// The value of a result. An error is added to `faults` instead.
fn noted<T>(result: Result<T, DescriptionFault>, faults: &mut Vec<DescriptionFault>) -> Option<T> {
    result.map_err(|fault| faults.push(fault)).ok()
}

pub(super) fn parse(text: &TextFile, faults: &mut Vec<DescriptionFault>) -> Morphology {
    let mut morphology = Morphology::default();
    let Some(root) = noted(tree(text, faults), faults) else { return morphology };
    let letters = &mut morphology.letters;
    letters.digraphs.extend(
        root.named("translitteration").filter_map(|element| noted(digraph(element), faults)),
    );
    let class = |element: &Element| {
        Ok((element.require("name")?.to_owned(), element.require("letters")?.to_owned()))
    };
    letters
        .classes
        .extend(root.named("letterclass").filter_map(|element| noted(class(element), faults)));
    morphology.sandhi.0.extend(
        root.named("sandhi").filter_map(|element| noted(rule(element, letters, text), faults)),
    );

    let mut tables = TableBuilder {
        written: BTreeMap::new(),
        built: BTreeMap::new(),
        heirs: Vec::new(),
        letters,
    };
    for element in root.named("table") {
        if let Some(earlier) = noted(element.require("name"), faults)
            .and_then(|name| tables.written.insert(name, element))
        {
            faults.push((
                element.line,
                format!("a table of this name is already defined on line {}", earlier.line),
            ));
        }
    }
    tables.written.clone().into_keys().for_each(|name| tables.build(name, faults));
    morphology.tables = tables.built;
    morphology
}

fn tree(text: &TextFile, faults: &mut Vec<DescriptionFault>) -> Result<Element, DescriptionFault> {
    let mut roots = Vec::new();
    xml::for_each(
        text,
        |_| true,
        |root| {
            roots.push(root);
            Ok(())
        },
    )?;
    let root = roots.into_iter().next().ok_or((1, "there is no <description>".to_owned()))?;
    let strangers =
        root.descendants().into_iter().filter(|element| !ELEMENTS.contains(&&*element.name));
    faults
        .extend(strangers.map(|element| {
            (element.line, unknown("element", &element.name, ELEMENTS.into_iter()))
        }));
    Ok(root)
}

fn digraph(element: &Element) -> Result<(String, char), DescriptionFault> {
    match (element.require("source")?, element.require("target")?.parse()) {
        (source, Ok(letter)) if !source.is_empty() => Ok((source.to_owned(), letter)),
        _ => {
            Err((element.line, "a transliteration turns some letters into exactly one".to_owned()))
        }
    }
}

fn rule(
    element: &Element,
    letters: &Letters,
    text: &TextFile,
) -> Result<SandhiRule, DescriptionFault> {
    let mut rule = SandhiRule::new(element.require("source")?, element.require("target")?, letters)
        .map_err(|cause| (element.line, cause))?;
    rule.is_final = element.get("final") == Some("+");
    rule.reversible = element.get("rev") != Some("-");
    rule.place = format!("{}:{}", text.name(), element.line);
    Ok(rule)
}

struct TableBuilder<'a> {
    written: BTreeMap<&'a str, &'a Element>,
    built: BTreeMap<String, InflectionTable>,
    /// The tables being built, outermost first.
    heirs: Vec<&'a str>,
    letters: &'a Letters,
}

impl<'a> TableBuilder<'a> {
    fn build(&mut self, name: &'a str, faults: &mut Vec<DescriptionFault>) {
        if self.built.contains_key(name) {
            return;
        }
        self.heirs.push(name);
        let element = self.written[name];
        let mut table = InflectionTable {
            stems: noted(stems(element, self.letters), faults).unwrap_or_default(),
            ..InflectionTable::default()
        };
        for child in &element.children {
            let forms =
                if child.name == "alt" { &child.children[..] } else { std::slice::from_ref(child) };
            table.endings.extend(
                forms
                    .iter()
                    .filter(|form| form.name == "form")
                    .filter_map(|form| noted(self.ending(form, forms), faults)),
            );
        }
        table.derivations.extend(
            element.named("derivation").filter_map(|child| noted(self.derivation(child), faults)),
        );

        let mut canonical_tag = element.get("canonical_tag").map(str::to_owned);
        let own_tags: Vec<String> = table.endings.iter().map(|ending| ending.tag.clone()).collect();
        for like in element.named("like") {
            let parent = self.parent(like, faults);
            let Some(parent) = noted(parent, faults).map(|parent| &self.built[parent]) else {
                continue;
            };
            let excepted = |tag: &str| {
                like.get("except")
                    .unwrap_or_default()
                    .split_whitespace()
                    .any(|named| named == tag || (named.len() == 1 && tag.starts_with(named)))
            };
            table.endings.extend(
                parent
                    .endings
                    .iter()
                    .filter(|ending| !own_tags.contains(&ending.tag) && !excepted(&ending.tag))
                    .cloned(),
            );
            table.derivations.extend_from_slice(&parent.derivations);
            canonical_tag.get_or_insert_with(|| parent.canonical_tag.clone());
        }
        table.canonical_tag = canonical_tag.or(own_tags.into_iter().next()).unwrap_or_default();
        self.heirs.pop();
        self.built.insert(name.to_owned(), table);
    }

    /// Builds the table that a `<like>` names, and gives its name.
    fn parent(
        &mut self,
        like: &'a Element,
        faults: &mut Vec<DescriptionFault>,
    ) -> Result<&'a str, DescriptionFault> {
        let name = like.require("name")?;
        let cause = match self.heirs.iter().position(|heir| *heir == name) {
            Some(first) => {
                format!("{name} inherits from itself: {} → {name}", self.heirs[first..].join(" → "))
            }
            None if self.heirs.len() >= MAX_DEPTH => {
                format!("tables inherit more than {MAX_DEPTH} deep")
            }
            None if !self.written.contains_key(name) => {
                unknown("table", name, self.written.keys().copied())
            }
            None => {
                self.build(name, faults);
                return Ok(name);
            }
        };
        Err((like.line, cause))
    }

    fn ending(
        &self,
        form: &Element,
        alternatives: &[Element],
    ) -> Result<TableEnding, DescriptionFault> {
        let variant = form.get("var");
        let rivals = alternatives
            .iter()
            .filter_map(|other| other.get("var"))
            .filter(|other| variant.is_some_and(|variant| variant != *other));
        Ok(TableEnding {
            suffix: self.letters.join_digraphs(form.require("suffix")?).into_owned(),
            tag: form.get("tag").unwrap_or_default().to_owned(),
            flag: form.get("synt").unwrap_or(DEFAULT_FLAG).to_owned(),
            stems: stems(form, self.letters)?,
            variant: variant.map(str::to_owned),
            rivals: rivals.map(str::to_owned).collect(),
        })
    }

    fn derivation(&self, element: &Element) -> Result<TableDerivation, DescriptionFault> {
        Ok(TableDerivation {
            name: element.get("name").unwrap_or_default().to_owned(),
            suffix: self.letters.join_digraphs(element.require("suffix")?).into_owned(),
            class: element.require("table")?.to_owned(),
            stems: stems(element, self.letters)?,
        })
    }
}
