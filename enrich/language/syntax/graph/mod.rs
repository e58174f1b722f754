//! A graph that says how the columns of a table combine into frames (Gardent, Guillaume, Perrier
//! and Falk's SynLex). A row reduces it, and what is left is enumerated.

mod enumerate;
mod link;
mod parse;
mod reduce;

use std::fmt;

pub(crate) use self::enumerate::{FilledEquation, RowFrame, RowFrames};
pub(crate) use self::parse::{GraphParts, GraphText};
pub(crate) use self::reduce::Reduced;

/// The slot of the verb, and that of what holds of the whole frame. All others are arguments.
pub(crate) const VERB: &str = "v";
pub(crate) const WHOLE: &str = "lf";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TableMark<'a> {
    Yes,
    No,
    /// Not coded, which is not the same as no.
    Unknown,
    Word(&'a str),
    /// Stands for a whole column, and passes every test. A graph that is reduced with it keeps all
    /// that any row may use.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NodeKind {
    Frame,
    And,
    /// An and-node that may be true while its parents are not.
    If,
    /// An if-node that an or-node takes only when it has no other child left.
    Else,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Expect {
    True,
    False,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
struct ColumnTest {
    heading: usize,
    expect: Expect,
}

#[derive(Debug)]
struct Equation {
    slot: String,
    feature: String,
    value: Operand,
}

#[derive(Debug)]
enum Operand {
    Atom(String),
    /// The row's cell under this heading.
    Cell(usize),
}

#[derive(Debug)]
pub(crate) struct GraphNode {
    pub(crate) name: String,
    pub(crate) kind: NodeKind,
    /// The condition in conjunctive normal form: one test of each list must hold.
    condition: Vec<Vec<ColumnTest>>,
    /// A frame's skeleton.
    pub(crate) slots: Vec<String>,
    equations: Vec<Equation>,
    pub(crate) children: Vec<usize>,
    /// Its file and line.
    place: String,
}

/// A column that the graph reads.
#[derive(Debug)]
pub(crate) struct Heading {
    pub(crate) name: String,
    /// The node of the table's own graph that names it. A shared part may name what a table lacks.
    required_by: Option<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<GraphNode>,
    pub(crate) headings: Vec<Heading>,
    /// The nodes in topological order, with parents before their children.
    pub(crate) order: Vec<usize>,
}

/// What is wrong with a graph, or with what a row makes of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum GraphFault {
    Syntax { place: String, cause: String },
    Cycle(Vec<String>),
    UnknownHeading { place: String, node: String, heading: String },
    Disconnected(Vec<String>),
    TwoValues { feature: String, nodes: [String; 2], values: [String; 2] },
    OutsideSkeleton { node: String, slot: String, frame: String },
    Uncoded { slot: String, frame: String },
    NoFrame,
    TooMany(usize),
}

impl GraphFault {
    /// Whether the row merely says too little, and nothing is to be mended in the graph.
    pub(crate) fn is_lack(&self) -> bool {
        matches!(self, Self::Uncoded { .. } | Self::NoFrame)
    }
}

impl fmt::Display for GraphFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { place, cause } => write!(f, "faulty graph: {place}: {cause}"),
            Self::Cycle(nodes) => write!(f, "cycle: {}", nodes.join(" -> ")),
            Self::UnknownHeading { place, node, heading } => {
                write!(f, "unknown heading: `{heading}` in node {node} ({place})")
            }
            Self::Disconnected(nodes) => {
                write!(f, "disconnected: no frame reaches {}", nodes.join(", "))
            }
            Self::TwoValues { feature, nodes: [a, b], values: [x, y] } => {
                write!(f, "two values: {feature} is `{x}` in node {a} and `{y}` in node {b}")
            }
            Self::OutsideSkeleton { node, slot, frame } => {
                write!(f, "no such slot: node {node} sets {slot}, which frame {frame} lacks")
            }
            Self::Uncoded { slot, frame } => {
                write!(f, "uncoded: nothing fills {slot} in frame {frame}")
            }
            Self::NoFrame => write!(f, "uncoded: no frame node applies"),
            Self::TooMany(limit) => write!(f, "too many frames: more than {limit}"),
        }
    }
}

impl Graph {
    /// Fails if the table's own graph names a heading that `is_known` denies.
    pub(crate) fn check_headings(&self, is_known: impl Fn(&str) -> bool) -> Result<(), GraphFault> {
        let mut unknown = self.headings.iter().filter(|heading| !is_known(&heading.name));
        let first =
            unknown.find_map(|heading| Some(self.nodes[heading.required_by?].cannot_read(heading)));
        first.map_or(Ok(()), Err)
    }

    /// A fault for each unknown heading, with the first node that tests it, even if that node is in
    /// a shared part.
    pub(crate) fn unknown_headings(&self, is_unknown: impl Fn(&str) -> bool) -> Vec<GraphFault> {
        let fault = |(number, heading): (usize, &Heading)| {
            let tests = |node: &&GraphNode| {
                node.condition.iter().flatten().any(|test| test.heading == number)
            };
            Some(self.nodes.iter().find(tests)?.cannot_read(heading))
        };
        self.headings
            .iter()
            .enumerate()
            .filter(|(_, heading)| is_unknown(&heading.name))
            .filter_map(fault)
            .collect()
    }
}

impl GraphNode {
    fn cannot_read(&self, heading: &Heading) -> GraphFault {
        let (place, node) = (self.place.clone(), self.name.clone());
        GraphFault::UnknownHeading { place, node, heading: heading.name.clone() }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    struct OnePart;

    impl GraphParts for OnePart {
        fn part(&self, name: &str) -> Option<GraphText<'_>> {
            let content = "{slot} or -> {slot}_x {slot}_none\n{slot}_x and [x] {slot}.k=x\n{slot}_none else True {slot}.k=none";
            (name == "slot").then_some(GraphText { name: "slot.graph", content })
        }
    }

    /// Each character of `row` is the cell under one of `x`, `y` and `z`.
    fn frames(content: &str, row: &str) -> Result<Vec<String>, GraphFault> {
        let graph = Graph::parse(GraphText { name: "t.graph", content }, &OnePart)?;
        let cell = |heading: &Heading| match "xyz"
            .find(&heading.name)
            .and_then(|place| row.get(place..=place))
        {
            Some("+") => TableMark::Yes,
            Some("-") => TableMark::No,
            Some("~") | None => TableMark::Unknown,
            Some(word) => TableMark::Word(word),
        };
        let cells: Vec<TableMark<'_>> = graph.headings.iter().map(cell).collect();
        let frames = graph.reduce(&cells).frames(8)?;
        let written = |reading: &RowFrame| {
            let values = frames
                .values_of(reading)
                .map(|value| format!("{}.{}={}", value.slot, value.feature, value.value));
            Vec::from_iter(values).join(" ")
        };
        Ok(frames.readings.iter().map(written).collect())
    }

    #[test]
    fn unknown_is_neither_true_nor_false() {
        let graph = "f frame True a0 -> o\no or -> p m u\np and [x] a0.k=p\nm and [!x] a0.k=m\nu and [?x] a0.k=u";
        for (cell, value) in [("+", "p"), ("w", "p"), ("-", "m"), ("~", "u")] {
            assert_eq!(frames(graph, cell).unwrap(), [format!("a0.k={value}")]);
        }
    }

    #[test]
    fn an_or_node_on_two_paths_gets_one_pick() {
        let graph = "f frame True a0 -> a b\na and True -> o\nb and True -> o\no or -> p q\np and [x] a0.k=$x\nq and [y]|[z] a0.k=q";
        assert_eq!(frames(graph, "w-+").unwrap(), ["a0.k=w", "a0.k=q"]);
    }

    #[test]
    fn parts_take_parameters_and_fall_back() {
        let graph = "use slot slot=a0\nf frame True a0 -> a0\na0 -> more\nmore and [y] a0.k=y";
        assert_eq!(frames(graph, "++").unwrap(), ["a0.k=x", "a0.k=y"]);
        assert_eq!(frames(graph, "~-").unwrap(), ["a0.k=none"]);
    }

    #[test]
    fn faults_name_their_nodes() {
        let fault = |graph: &str| {
            frames(&format!("f frame True a0 -> a\n{graph}"), "+-").unwrap_err().to_string()
        };
        assert_eq!(fault("a and True -> b\nb and True -> a"), "cycle: a -> b -> a");
        assert_eq!(
            fault("a and [y] -> o\no or -> b\nb and [x] a0.k=b"),
            "disconnected: no frame reaches o, b"
        );
        assert_eq!(
            fault("a and [y] -> b\nb if [x] a0.k=b"),
            "uncoded: nothing fills a0 in frame f"
        );
        assert_eq!(
            fault("a and True a0.k=a -> b\nb and [x] a0.k=b"),
            "two values: a0.k is `a` in node a and `b` in node b"
        );
        assert_eq!(fault("a and True a1.k=a"), "no such slot: node a sets a1, which frame f lacks");
        assert_eq!(fault("a and [x a0.k=a"), "faulty graph: t.graph:2: a `[` is never closed");
    }

    #[test]
    fn a_row_past_the_limit_is_not_expanded() {
        let choice = |n| {
            format!(
                "f -> o{n}\no{n} or -> p{n} q{n}\np{n} and True a0.k{n}=p\nq{n} and True a0.k{n}=q\n"
            )
        };
        let graph = format!("f frame True a0\n{}", String::from_iter((0..90).map(choice)));
        assert_eq!(frames(&graph, ""), Err(GraphFault::TooMany(8)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1000))]

        #[test]
        fn no_text_makes_it_panic(
            graph in r"f frame True a0 -> a\n((a|b|f|use) (or|and|else|frame|slot|->) (True |\[[!?]?[xé]?\]?\|? ?|a0\.k=\$?\[?x? |slot=a |-> |a |b |\{){0,3}\n){0,4}",
            row in "[-+~w]{3}",
        ) {
            if let Ok(frames) = frames(&graph, &row) {
                prop_assert!(frames.iter().all(|frame| frame.contains("a0.")));
            }
        }
    }
}
