//! `templates`: the equations that each `@macro` stands for.

use std::collections::BTreeMap;

use super::Diagnostics;
use crate::files::TextFile;
use crate::language::spelling::unknown;
use crate::language::syntax::DescriptionFault;

const MAX_DEPTH: usize = 100;

/// The equations of each macro, with the macros among them expanded.
#[derive(Debug, Default)]
pub(crate) struct Templates(BTreeMap<String, Vec<String>>);

type MacroDefinitions<'a> = BTreeMap<&'a str, (usize, Vec<&'a str>)>;

impl Templates {
    /// Reads the macros. A line that begins `/name/` counts only for that `parser`, and then
    /// replaces the general one.
    pub(crate) fn parse(
        text: &TextFile,
        parser: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        diagnostics.in_file(&text.path, |faults| {
            let (written, mut templates) = (definitions(text, parser, faults), Self::default());
            written.keys().for_each(|name| templates.resolve(&written, &mut vec![name], faults));
            templates
        })
    }

    /// Expands the last macro of `users`, a chain in which each macro uses the next.
    fn resolve<'a>(
        &mut self,
        written: &MacroDefinitions<'a>,
        users: &mut Vec<&'a str>,
        faults: &mut Vec<DescriptionFault>,
    ) {
        let name = users[users.len() - 1];
        let Some((line, items)) = written.get(name).filter(|_| !self.0.contains_key(name)) else {
            return;
        };
        for item in items {
            if users.contains(item) || users.len() > MAX_DEPTH {
                faults.push((
                    *line,
                    format!(
                        "{item} stands for itself, or macros nest too deep: {} → {item}",
                        users.join(" → ")
                    ),
                ));
                break;
            }
            users.push(item);
            self.resolve(written, users, faults);
            users.pop();
        }
        let equations = self.expanded(items);
        self.0.insert(name.to_owned(), equations);
    }

    /// The equations that features stand for, without repeats. A macro that has no definition stays
    /// as it is.
    pub(super) fn expanded(&self, features: &[impl AsRef<str>]) -> Vec<String> {
        let mut equations = Vec::new();
        for feature in features.iter().map(|feature| feature.as_ref().to_owned()) {
            for equation in
                self.0.get(&feature).map_or(std::slice::from_ref(&feature), Vec::as_slice)
            {
                if !equations.contains(equation) {
                    equations.push(equation.clone());
                }
            }
        }
        equations
    }
}

fn definitions<'a>(
    text: &'a TextFile,
    parser: Option<&str>,
    faults: &mut Vec<DescriptionFault>,
) -> MacroDefinitions<'a> {
    let (mut general, mut particular, mut parsers) =
        (MacroDefinitions::new(), MacroDefinitions::new(), Vec::new());
    for (line, content) in text.lines() {
        let content = content
            .split("//")
            .next()
            .unwrap_or_default()
            .split('#')
            .next()
            .unwrap_or_default()
            .trim();
        let (owner, definition) = content
            .strip_prefix('/')
            .and_then(|rest| rest.split_once('/'))
            .unwrap_or(("", content));
        parsers.push(owner);
        if !definition.starts_with('@') || !(owner.is_empty() || Some(owner) == parser) {
            continue;
        }
        let body = |(name, body): (&'a str, &'a str)| {
            Some((
                name.trim(),
                body.trim_end_matches(';').trim().strip_prefix('[')?.strip_suffix(']')?,
            ))
        };
        match definition.split_once('=').and_then(body) {
            Some((name, body)) => drop(
                if owner.is_empty() { &mut general } else { &mut particular }
                    .insert(name, (line, items(body))),
            ),
            None => {
                faults.push((line, "a macro is defined as `@name = [equation, ...];`".to_owned()))
            }
        }
    }
    faults.extend(
        parser
            .filter(|name| !parsers.contains(name))
            .map(|name| (1, unknown("parser", name, parsers.into_iter()))),
    );
    general.extend(particular);
    general
}

/// Splits a macro's body at the commas that no brackets enclose.
fn items(body: &str) -> Vec<&str> {
    let mut depth = 0;
    let separates = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == ',' && depth == 0
    };
    body.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect()
}
