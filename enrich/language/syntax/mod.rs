//! Subcategorisation frames, the classes that abbreviate them, and their redistributions;
//! and the graphs that make frames of a lexicon-grammar table.

mod classes;
mod frame;
pub(crate) mod graph;
mod names;
mod observe;
mod property;
mod redistribution;
mod shape;
mod step;
mod union;
mod valency;
mod words;

pub(crate) use classes::SyntacticClasses;
pub(crate) use frame::{Argument, Frame};
pub(crate) use names::NAMES;
pub(crate) use observe::{labels_shown, observe, with_reflexives};
pub(crate) use redistribution::{Redistributions, UNCHANGED};
pub(crate) use shape::{Observed, Shape, Shapes};
pub(crate) use union::Expansion;
pub(crate) use valency::{Label, TRANSITIVE, expanded_count, frame_for_label, frame_of, label_of};
pub(crate) use words::in_plain_words;

/// A line of a description, and what is wrong with it.
pub(crate) type DescriptionFault = (usize, String);

/// All that an entry says of its syntax.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Syntax {
    pub(crate) weight: i32,
    /// The predicate, in which `Lemma` stands for the entry. `0` means that there is none.
    pub(crate) predicate: String,
    pub(crate) category: String,
    pub(crate) frame: Option<Frame>,
    /// Macros and equations, which are not interpreted.
    pub(crate) features: Vec<String>,
    pub(crate) redistributions: Vec<String>,
}

impl Default for Syntax {
    fn default() -> Self {
        Self {
            weight: 100,
            predicate: "Lemma".to_owned(),
            category: String::new(),
            frame: None,
            features: Vec::new(),
            redistributions: Vec::new(),
        }
    }
}

/// `name = body`, where the body runs on to the next definition.
struct Definition<'a> {
    name: &'a str,
    line: usize,
    /// Each line of the body with its number, without comments.
    body: Vec<(usize, &'a str)>,
}

/// Cuts a file into definitions. Each begins on a line that starts with one word and an `=`.
fn definitions<'a>(text: &'a str, faults: &mut Vec<DescriptionFault>) -> Vec<Definition<'a>> {
    let mut definitions: Vec<Definition<'a>> = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        let content = content.split('#').next().unwrap_or_default().trim_end();
        let opening = content.split_once('=').filter(|(name, _)| {
            !name.contains('{') && !name.trim().contains(' ') && !name.trim().is_empty()
        });
        match (opening, definitions.last_mut()) {
            (Some((name, body)), _) => {
                let name = name.trim();
                if let Some(earlier) = definitions.iter().find(|earlier| earlier.name == name) {
                    faults.push((
                        line,
                        format!("{name} is already defined on line {}", earlier.line),
                    ));
                }
                definitions.push(Definition { name, line, body: vec![(line, body)] });
            }
            _ if content.is_empty() => {}
            (None, Some(open)) => open.body.push((line, content)),
            (None, None) => faults.push((line, "a definition begins with `name =`".to_owned())),
        }
    }
    definitions
}

/// The parts of a line that `separators` divide, each trimmed. Inside braces nothing separates.
/// A separator is a part too.
fn parts<'a>(line: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    let mut in_braces = false;
    let separates = move |c: char| {
        in_braces = (in_braces || c == '{') && c != '}';
        !in_braces && separators.contains(&c)
    };
    let pieces = line.split_inclusive(separates).flat_map(move |piece| {
        <[&str; 2]>::from(piece.split_at(piece.strip_suffix(separators).unwrap_or(piece).len()))
    });
    pieces.map(str::trim).filter(|part| !part.is_empty())
}
