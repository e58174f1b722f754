//! Redistributions, such as the passive: from an entry's deep syntax to that of one construction.

use std::collections::BTreeMap;

use super::step::RedistributionStep;
use super::{DescriptionFault, Syntax, definitions, parts};
use crate::language::spelling::unknown;

/// The name of the built-in redistribution that changes nothing, not even the order of things.
pub(crate) const UNCHANGED: &str = "%default";
/// The most steps that a redistribution may come to, with those that it calls, and how deep.
const MAX_STEPS: usize = 10_000;
const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
enum Instruction {
    /// A step for the forms with this flag, or for all forms.
    Step(Option<String>, RedistributionStep),
    Call(String),
    /// Sorts the realisations and the features. It ends every definition, called ones too.
    Normalise,
}

type Written<'a> = BTreeMap<&'a str, Vec<(usize, Instruction)>>;

/// The instructions of each redistribution by name, with calls replaced by what they call.
#[derive(Debug, Default)]
pub(crate) struct Redistributions(BTreeMap<String, Vec<Instruction>>);

impl Redistributions {
    /// Reads a `constructions` file. Its `%%` definitions are for another tool, and are passed over.
    pub(crate) fn parse(text: &str, faults: &mut Vec<DescriptionFault>) -> Self {
        let mut written = Written::new();
        for definition in definitions(text, faults)
            .into_iter()
            .filter(|definition| !definition.name.starts_with("%%"))
        {
            let instructions = written.entry(definition.name).or_default();
            for (line, content) in definition.body {
                for part in parts(content, &['+']).filter(|part| *part != "+") {
                    match instruction(part) {
                        Ok(instruction) => instructions.push((line, instruction)),
                        Err(cause) => faults.push((line, cause)),
                    }
                }
            }
        }
        let mut flattened = |name: &&str| {
            let mut flat = Vec::new();
            faults.extend(flatten(&written, &mut vec![name], &mut flat).err());
            ((*name).to_owned(), flat)
        };
        Self(written.keys().map(&mut flattened).collect())
    }

    pub(crate) fn check(&self, name: &str) -> Result<(), String> {
        if name == UNCHANGED || self.0.contains_key(name) {
            return Ok(());
        }
        Err(unknown("redistribution", name, self.0.keys().map(String::as_str).chain([UNCHANGED])))
    }

    /// The syntax that a redistribution makes of a deep one. None if a form with this flag has no
    /// such construction.
    pub(crate) fn apply(&self, name: &str, deep: &Syntax, flag: &str) -> Option<Syntax> {
        let Syntax { weight, predicate, category, frame, features, .. } = deep;
        let (predicate, category, frame, features) =
            (predicate.clone(), category.clone(), frame.clone(), features.clone());
        let mut syntax = Syntax {
            weight: *weight,
            predicate,
            category,
            frame,
            features,
            redistributions: Vec::new(),
        };
        for instruction in self.0.get(name).into_iter().flatten() {
            match instruction {
                Instruction::Step(only, step) if only.as_ref().is_none_or(|only| only == flag) => {
                    let is_kept = step.apply(&mut syntax, flag);
                    if !is_kept {
                        return None;
                    }
                }
                Instruction::Normalise => normalise(&mut syntax),
                _ => {}
            }
        }
        Some(syntax)
    }
}

fn instruction(text: &str) -> Result<Instruction, String> {
    if text.starts_with('%') {
        return Ok(Instruction::Call(text.to_owned()));
    }
    let braced = text
        .strip_suffix('}')
        .and_then(|text| text.split_once('{'))
        .filter(|(_, step)| !step.contains('{'));
    let (flag, step) = braced.ok_or_else(|| {
        format!("`{text}` is neither a `%name` nor a `{{step}}`; join them by `+`")
    })?;
    let flag = flag.trim_end_matches(['?', ':']);
    Ok(Instruction::Step((!flag.is_empty()).then(|| flag.to_owned()), step.parse()?))
}

/// Appends the instructions of the last of `callers` to `flat`, following its calls.
fn flatten<'a>(
    written: &'a Written<'_>,
    callers: &mut Vec<&'a str>,
    flat: &mut Vec<Instruction>,
) -> Result<(), DescriptionFault> {
    for (line, instruction) in &written[callers[callers.len() - 1]] {
        let Instruction::Call(name) = instruction else {
            flat.push(instruction.clone());
            continue;
        };
        if callers.contains(&&**name) {
            return Err((*line, format!("{name} calls itself: {} → {name}", callers.join(" → "))));
        } else if flat.len() > MAX_STEPS || callers.len() > MAX_DEPTH {
            return Err((
                *line,
                format!(
                    "{} comes to over {MAX_STEPS} steps, or {MAX_DEPTH} nested calls",
                    callers[0]
                ),
            ));
        } else if written.contains_key(&**name) {
            callers.push(name);
            flatten(written, callers, flat)?;
            callers.pop();
        } else if name != UNCHANGED {
            return Err((*line, unknown("redistribution", name, written.keys().copied())));
        }
    }
    flat.push(Instruction::Normalise);
    Ok(())
}

fn normalise(syntax: &mut Syntax) {
    for argument in syntax.frame.iter_mut().flat_map(|frame| &mut frame.arguments) {
        argument.realisations.sort_unstable();
    }
    syntax.features.retain(|feature| !feature.is_empty());
    syntax.features.sort_unstable();
    syntax.features.dedup();
}
