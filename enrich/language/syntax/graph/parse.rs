//! The text of a graph: a node a line, as `name kind condition content -> children`.

use super::link::Linker;
use super::{
    ColumnTest, Equation, Expect, Graph, GraphFault, GraphNode, Heading, NodeKind, Operand,
};
use crate::files::excerpt;

const MAX_NESTING: usize = 8;
/// The most lines of a graph and its parts together.
const MAX_LINES: usize = 3000;
const MAX_LINE_BYTES: usize = 10_000;
const ARROW: &str = "->";

#[derive(Clone, Copy)]
pub(crate) struct GraphText<'a> {
    pub(crate) name: &'a str,
    pub(crate) content: &'a str,
}

/// Where a `use` line finds what it names.
pub(crate) trait GraphParts {
    fn part(&self, name: &str) -> Option<GraphText<'_>>;
}

struct GraphParser<'a> {
    parts: &'a dyn GraphParts,
    linker: Linker,
    lines: usize,
    depth: usize,
}

impl Graph {
    pub(crate) fn parse(text: GraphText<'_>, parts: &dyn GraphParts) -> Result<Self, GraphFault> {
        let mut parser = GraphParser { parts, linker: Linker::default(), lines: 0, depth: 0 };
        parser.read(text, &[])?;
        parser.linker.finish()
    }
}

/// The words of a line up to a `#`, separated by spaces outside brackets. Brackets nest, as in
/// `[[extrap]]`.
fn words(line: &str) -> Result<Vec<&str>, String> {
    let (mut words, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, sign) in line.char_indices().chain([(line.len(), '#')]) {
        depth = (depth + usize::from(sign == '[')).saturating_sub(usize::from(sign == ']'));
        if depth == 0 && (sign.is_whitespace() || sign == '#') {
            if start < at {
                words.push(&line[start..at]);
            }
            start = at + sign.len_utf8();
            if sign == '#' {
                return Ok(words);
            }
        }
    }
    Err("a `[` is never closed".to_owned())
}

impl GraphParser<'_> {
    fn read(&mut self, text: GraphText<'_>, arguments: &[(&str, &str)]) -> Result<(), GraphFault> {
        for (number, line) in (1..).zip(text.content.lines()) {
            let place = format!("{}:{number}", text.name);
            let at_fault = |cause| GraphFault::Syntax { place: place.clone(), cause };
            let line = self.expanded(line, arguments).map_err(at_fault)?;
            match &words(&line).map_err(at_fault)?[..] {
                [] => {}
                ["use", name, arguments @ ..] => {
                    let part =
                        self.parts.part(name).ok_or_else(|| format!("there is no part `{name}`"));
                    let arguments = arguments
                        .iter()
                        .map(|argument| argument.split_once('='))
                        .collect::<Option<Vec<_>>>();
                    let arguments =
                        arguments.ok_or_else(|| "write `use PART name=value ...`".to_owned());
                    self.depth += 1;
                    self.read(part.map_err(at_fault)?, &arguments.map_err(at_fault)?)?;
                    self.depth -= 1;
                }
                [parent, ARROW, children @ ..] => self.linker.adopt(parent, children, &place),
                [name, kind, rest @ ..] => self.node(name, kind, rest, &place).map_err(at_fault)?,
                [_] => {
                    return Err(at_fault("write `name kind condition content -> children`".into()));
                }
            }
        }
        Ok(())
    }

    fn expanded(&mut self, line: &str, arguments: &[(&str, &str)]) -> Result<String, String> {
        let mut line = if line.trim_start().starts_with('#') { "" } else { line }.to_owned();
        self.lines += usize::from(!line.is_empty());
        for (name, value) in arguments {
            if line.len() <= MAX_LINE_BYTES {
                line = line.replace(&format!("{{{name}}}"), value);
            }
        }
        match line.split_once('{') {
            _ if self.depth > MAX_NESTING => {
                Err(format!("parts use parts more than {MAX_NESTING} deep"))
            }
            _ if self.lines > MAX_LINES => {
                Err(format!("the graph has more than {MAX_LINES} lines"))
            }
            _ if line.len() > MAX_LINE_BYTES => {
                Err(format!("the line is longer than {MAX_LINE_BYTES} bytes"))
            }
            Some((_, rest)) => Err(format!(
                "no value is given for {}",
                excerpt(rest.split('}').next().unwrap_or(rest))
            )),
            None => Ok(line),
        }
    }

    fn node(&mut self, name: &str, kind: &str, words: &[&str], place: &str) -> Result<(), String> {
        let kind = match &*kind.to_lowercase() {
            "frame" => NodeKind::Frame,
            "and" => NodeKind::And,
            "if" => NodeKind::If,
            "else" => NodeKind::Else,
            "or" => NodeKind::Or,
            _ => {
                return Err(format!(
                    "unknown kind {}; use frame, and, if, else or or",
                    excerpt(kind)
                ));
            }
        };
        let (content, children) =
            words.split_at(words.iter().position(|word| *word == ARROW).unwrap_or(words.len()));
        let (name, place) = (name.to_owned(), place.to_owned());
        let mut node = GraphNode {
            name,
            kind,
            place,
            condition: Vec::new(),
            slots: Vec::new(),
            equations: Vec::new(),
            children: Vec::new(),
        };
        for &word in content {
            match (kind, word.split_once('=')) {
                (NodeKind::Or, _) => return Err("an or-node has only children, after `->`".into()),
                _ if word == "True" => {}
                _ if word.starts_with('[') => node.condition.push(self.tests(word)?),
                (_, Some((left, value))) => node.equations.push(self.equation(left, value)?),
                (NodeKind::Frame, None) => node.slots.push(word.to_owned()),
                (_, None) => {
                    return Err(format!(
                        "{} is no [condition] and no slot.feature=value",
                        excerpt(word)
                    ));
                }
            }
        }
        self.linker.adopt(&node.name, children.get(1..).unwrap_or_default(), &node.place);
        self.linker.add(node)
    }

    /// Parses a disjunction of tests, such as `[a]|[!b]|[?c]`.
    fn tests(&mut self, word: &str) -> Result<Vec<ColumnTest>, String> {
        let inside = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let inside = inside
            .ok_or_else(|| format!("{} is no condition; write [a] or [a]|[b]", excerpt(word)))?;
        let test = |text: &str| {
            let (expect, heading) = match text.split_at_checked(1) {
                Some(("!", heading)) => (Expect::False, heading),
                Some(("?", heading)) => (Expect::Unknown, heading),
                _ => (Expect::True, text),
            };
            ColumnTest { heading: self.heading(heading), expect }
        };
        Ok(inside.split("]|[").map(test).collect())
    }

    fn equation(&mut self, left: &str, value: &str) -> Result<Equation, String> {
        let parts =
            left.split_once('.').filter(|(slot, feature)| ![slot, feature, &value].contains(&&""));
        let (slot, feature) = parts.ok_or("write an equation as slot.feature=value")?;
        let value = match value.strip_prefix('$') {
            Some(heading) => {
                let bracketed = heading.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
                Operand::Cell(self.heading(bracketed.unwrap_or(heading)))
            }
            None => Operand::Atom(value.to_owned()),
        };
        Ok(Equation { slot: slot.into(), feature: feature.into(), value })
    }

    fn heading(&mut self, name: &str) -> usize {
        let Graph { headings, nodes, .. } = &mut self.linker.graph;
        let name = name.trim();
        let place = headings.iter().position(|heading| heading.name == name).unwrap_or_else(|| {
            headings.push(Heading { name: name.into(), required_by: None });
            headings.len() - 1
        });
        let required_by = &mut headings[place].required_by;
        *required_by = required_by.or((self.depth == 0).then_some(nodes.len()));
        place
    }
}
