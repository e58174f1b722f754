//! Syntactic classes: disjunctions of conjunctions of other classes and of atomic properties.
//!
//! A morphological flag and a derivation are defined in the same way, as `flag:NAME` and `>NAME`.

use std::collections::BTreeMap;

use super::property::Conjunction;
use super::{Definition, DescriptionFault, Syntax, definitions, parts};
use crate::language::spelling::unknown;

const MAX_ALTERNATIVES: usize = 1000;
const MAX_DEPTH: usize = 100;

/// The alternatives of each class by name, with all that is inherited spelled out. A faulty class
/// has none.
#[derive(Debug, Default)]
pub(crate) struct SyntacticClasses(BTreeMap<String, Vec<Conjunction>>);

struct Expander<'a> {
    definitions: BTreeMap<&'a str, &'a Definition<'a>>,
    classes: SyntacticClasses,
    /// The classes being expanded, outermost first.
    heirs: Vec<&'a str>,
    faults: &'a mut Vec<DescriptionFault>,
}

impl SyntacticClasses {
    pub(crate) fn parse(text: &str, faults: &mut Vec<DescriptionFault>) -> Self {
        let written = definitions(text, faults);
        let definitions = written.iter().map(|definition| (definition.name, definition)).collect();
        let mut expander =
            Expander { definitions, classes: Self::default(), heirs: Vec::new(), faults };
        written.iter().for_each(|definition| expander.expand(definition));
        expander.classes
    }

    /// One syntax for each alternative of a class or a derivation. `place` names their file.
    pub(crate) fn apply(
        &self,
        name: &str,
        base: &Syntax,
        place: &str,
    ) -> Result<Vec<Syntax>, String> {
        let what =
            if name.starts_with('>') { "syntax of the derivation" } else { "syntactic class" };
        let alternatives = self
            .0
            .get(name)
            .ok_or_else(|| unknown(what, name, self.0.keys().map(String::as_str)))?;
        let apply = |alternative: &Conjunction| match alternative.applied_to(base) {
            Ok(syntax) if syntax.category.is_empty() => Err(format!("{name} gives no category")),
            applied => applied.map_err(|(line, cause)| format!("{cause} ({place}:{line})")),
        };
        alternatives.iter().map(apply).collect()
    }

    /// The syntax of a form with a morphological flag, if the description says anything of that.
    pub(crate) fn flagged(&self, flag: &str, base: &Syntax) -> Option<Syntax> {
        self.0.get(&format!("flag:{flag}"))?.first()?.applied_to(base).ok()
    }
}

impl<'a> Expander<'a> {
    fn expand(&mut self, definition: &'a Definition<'a>) {
        if self.classes.0.contains_key(definition.name) {
            return;
        }
        self.heirs.push(definition.name);
        let (mut alternatives, mut open) = (Vec::new(), vec![Conjunction::default()]);
        for &(line, content) in &definition.body {
            for part in parts(content, &['|', '&']).filter(|part| *part != "&") {
                if part == "|" {
                    alternatives.extend(std::mem::replace(&mut open, vec![Conjunction::default()]));
                    continue;
                }
                let factors = self.term(part, line, open.len()).unwrap_or_else(|cause| {
                    self.faults.push((line, cause));
                    Vec::new()
                });
                open = open
                    .iter()
                    .flat_map(|start| factors.iter().map(|factor| start.and(factor)))
                    .collect();
            }
        }
        alternatives.extend(open);
        let name = definition.name;
        let mut causes: Vec<String> =
            alternatives.iter().filter_map(Conjunction::contradiction).collect();
        if name.starts_with("flag:") && alternatives.len() > 1 {
            causes.push("a flag cannot have alternatives".to_owned());
        }
        if alternatives.len() > MAX_ALTERNATIVES {
            causes.push(format!("there are over {MAX_ALTERNATIVES} alternatives"));
        }
        if let Some(cause) = causes.first() {
            self.faults.push((definition.line, format!("in {name}, {cause}")));
            alternatives.clear();
        }
        self.heirs.pop();
        self.classes.0.insert(name.to_owned(), alternatives);
    }

    /// The alternatives of a property or a name, which are to be joined to `open` others.
    fn term(&mut self, text: &str, line: usize, open: usize) -> Result<Vec<Conjunction>, String> {
        if let Some(inside) = text
            .strip_prefix('{')
            .and_then(|text| text.strip_suffix('}'))
            .filter(|inside| !inside.contains('{'))
        {
            return Ok(vec![Conjunction(vec![(line, inside.parse()?)])]);
        } else if text.contains([' ', '\t', '{']) {
            return Err(format!(
                "`{text}` is neither a name nor a `{{property}}`; join them by `&` or `|`"
            ));
        } else if let Some(first) = self.heirs.iter().position(|heir| *heir == text) {
            return Err(format!(
                "{text} inherits from itself: {} → {text}",
                self.heirs[first..].join(" → ")
            ));
        } else if self.heirs.len() >= MAX_DEPTH {
            return Err(format!("classes inherit more than {MAX_DEPTH} deep"));
        }
        let definition = *self
            .definitions
            .get(text)
            .ok_or_else(|| unknown("name", text, self.definitions.keys().copied()))?;
        self.expand(definition);
        match &self.classes.0[text] {
            alternatives if open * alternatives.len() > MAX_ALTERNATIVES => {
                Err(format!("this makes over {MAX_ALTERNATIVES} alternatives"))
            }
            alternatives => Ok(alternatives.clone()),
        }
    }
}
