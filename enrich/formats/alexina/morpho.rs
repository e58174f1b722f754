//! `morpho.LANG`: letters, spelling rules and inflection tables, in XML.

use std::collections::BTreeMap;

use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};

use crate::morphology::{
    DEFAULT_FLAG, Derivation, Ending, Letters, Morphology, Rule, StemFilter, Table,
};
use crate::spelling::unknown;
use crate::syntax::Fault;
use crate::text::Text;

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

struct Element {
    name: String,
    line: usize,
    attributes: BTreeMap<String, String>,
    children: Vec<Element>,
}

impl Element {
    fn get(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    fn require(&self, name: &str) -> Result<&str, Fault> {
        self.get(name)
            .ok_or_else(|| (self.line, format!("<{}> needs the attribute `{name}`", self.name)))
    }

    fn named(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    fn stems(&self, letters: &Letters) -> Result<StemFilter, Fault> {
        StemFilter::new(self.get("rads"), self.get("except"), letters)
            .map_err(|cause| (self.line, cause))
    }
}

/// The value, or else nothing and one more fault.
fn noted<T>(result: Result<T, Fault>, faults: &mut Vec<Fault>) -> Option<T> {
    result.map_err(|fault| faults.push(fault)).ok()
}

pub(super) fn parse(text: &Text, faults: &mut Vec<Fault>) -> Morphology {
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

    let mut tables =
        Tables { written: BTreeMap::new(), built: BTreeMap::new(), heirs: Vec::new(), letters };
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

fn tree(text: &Text, faults: &mut Vec<Fault>) -> Result<Element, Fault> {
    let mut xml = Reader::from_str(&text.content);
    xml.config_mut().expand_empty_elements = true;
    let (mut open, mut line, mut offset) = (Vec::<Element>::new(), 1, 0);
    loop {
        let malformed =
            |line, error: &dyn std::error::Error| (line, format!("not well-formed XML: {error}"));
        match xml
            .read_event()
            .map_err(|error| malformed(text.line_at(xml.error_position() as usize), &error))?
        {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(tag) => {
                let (name, mut attributes) = (tag.local_name().into_inner(), BTreeMap::new());
                faults.extend(
                    (!ELEMENTS.contains(&name))
                        .then(|| (line, unknown("element", name, ELEMENTS.into_iter()))),
                );
                for attribute in tag.attributes() {
                    let attribute = attribute.map_err(|error| malformed(line, &error))?;
                    let value = attribute
                        .normalized_value(XmlVersion::Implicit1_0)
                        .map_err(|error| malformed(line, &error))?;
                    attributes.insert(attribute.key.into_inner().to_owned(), value.into_owned());
                }
                open.push(Element {
                    name: name.to_owned(),
                    line,
                    attributes,
                    children: Vec::new(),
                });
            }
            Event::End(_) => match (open.pop(), open.last_mut()) {
                (Some(root), None) => return Ok(root),
                (child, parent) => parent
                    .into_iter()
                    .zip(child)
                    .for_each(|(parent, child)| parent.children.push(child)),
            },
            Event::Eof => return Err((line, "the file ends before </description>".to_owned())),
            _ => {}
        }
        let end = xml.buffer_position() as usize;
        line += text.content.as_bytes()[offset..end].iter().filter(|&&byte| byte == b'\n').count();
        offset = end;
    }
}

fn digraph(element: &Element) -> Result<(String, char), Fault> {
    match (element.require("source")?, element.require("target")?.parse()) {
        (source, Ok(letter)) if !source.is_empty() => Ok((source.to_owned(), letter)),
        _ => {
            Err((element.line, "a transliteration turns some letters into exactly one".to_owned()))
        }
    }
}

fn rule(element: &Element, letters: &Letters, text: &Text) -> Result<Rule, Fault> {
    let mut rule = Rule::new(element.require("source")?, element.require("target")?, letters)
        .map_err(|cause| (element.line, cause))?;
    rule.is_final = element.get("final") == Some("+");
    rule.reversible = element.get("rev") != Some("-");
    rule.place = format!("{}:{}", text.name(), element.line);
    Ok(rule)
}

struct Tables<'a> {
    written: BTreeMap<&'a str, &'a Element>,
    built: BTreeMap<String, Table>,
    /// The tables being built, outermost first.
    heirs: Vec<&'a str>,
    letters: &'a Letters,
}

impl<'a> Tables<'a> {
    fn build(&mut self, name: &'a str, faults: &mut Vec<Fault>) {
        if self.built.contains_key(name) {
            return;
        }
        self.heirs.push(name);
        let element = self.written[name];
        let mut table = Table {
            stems: noted(element.stems(self.letters), faults).unwrap_or_default(),
            ..Table::default()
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
    fn parent(&mut self, like: &'a Element, faults: &mut Vec<Fault>) -> Result<&'a str, Fault> {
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

    fn ending(&self, form: &Element, alternatives: &[Element]) -> Result<Ending, Fault> {
        let variant = form.get("var");
        let rivals = alternatives
            .iter()
            .filter_map(|other| other.get("var"))
            .filter(|other| variant.is_some_and(|own| own != *other));
        Ok(Ending {
            suffix: self.letters.join_digraphs(form.require("suffix")?).into_owned(),
            tag: form.get("tag").unwrap_or_default().to_owned(),
            flag: form.get("synt").unwrap_or(DEFAULT_FLAG).to_owned(),
            stems: form.stems(self.letters)?,
            variant: variant.map(str::to_owned),
            rivals: rivals.map(str::to_owned).collect(),
        })
    }

    fn derivation(&self, element: &Element) -> Result<Derivation, Fault> {
        Ok(Derivation {
            name: element.get("name").unwrap_or_default().to_owned(),
            suffix: self.letters.join_digraphs(element.require("suffix")?).into_owned(),
            class: element.require("table")?.to_owned(),
            stems: element.stems(self.letters)?,
        })
    }
}
