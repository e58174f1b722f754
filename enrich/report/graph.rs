//! A picture of a table's graph, whole or reduced by a row, with that row's frames.

use std::fmt::Write as _;
use std::io::{self, Write};

use askama::Template;

use super::ReportTable;
use crate::language::syntax::graph::{
    Graph, GraphNode, NodeKind, Reduced, RowFrame, RowFrames, WHOLE,
};

/// Sizes in pixels, for a monospaced font.
const LETTER: usize = 7;
const LINE: usize = 15;
const PADDING: usize = 6;
const BETWEEN_COLUMNS: usize = 60;
const BETWEEN_NODES: usize = 10;

struct DrawnNode {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
    colour: &'static str,
    /// The lines of text, of which the first is the node's name.
    lines: Vec<String>,
}

impl DrawnNode {
    /// Each line with its baseline.
    fn set_lines(&self) -> impl Iterator<Item = (usize, &String)> {
        (self.y + LINE + PADDING / 2..).step_by(LINE).zip(&self.lines)
    }
}

#[derive(Template)]
#[template(path = "report/assets/graph.svg", escape = "html")]
pub(crate) struct Picture {
    width: usize,
    height: usize,
    nodes: Vec<DrawnNode>,
    /// All the edges, as one SVG path.
    edges: String,
}

impl Picture {
    /// Lays out a graph from left to right, with each node in the column after its last parent.
    pub(crate) fn new(graph: &Graph, reduced: &Reduced<'_>) -> Self {
        let children =
            |node: usize| reduced.children(node).or(reduced.is_stranded(node).then_some(&[][..]));
        let mut columns = vec![0; graph.nodes.len()];
        for &node in &graph.order {
            children(node)
                .into_iter()
                .flatten()
                .for_each(|&child| columns[child] = columns[child].max(columns[node] + 1));
        }
        let mut boxes: Vec<Option<DrawnNode>> = (0..graph.nodes.len())
            .map(|node| {
                children(node).map(|_| draw(reduced, &graph.nodes[node], reduced.is_stranded(node)))
            })
            .collect();
        let (mut x, mut height) = (PADDING, 0);
        // The preferred height of each node, which is beside its highest parent.
        let mut wishes = vec![usize::MAX; graph.nodes.len()];
        for column in 0..=columns.iter().copied().max().unwrap_or(0) {
            let mut members: Vec<usize> =
                (0..boxes.len()).filter(|&node| columns[node] == column).collect();
            members.sort_by_key(|&node| wishes[node]);
            let (mut y, mut widest) = (PADDING, 0);
            for node in members {
                let Some(drawn) = &mut boxes[node] else { continue };
                (drawn.x, drawn.y) = (x, if column == 0 { y } else { y.max(wishes[node]) });
                (y, widest) = (drawn.y + drawn.height + BETWEEN_NODES, widest.max(drawn.width));
                children(node)
                    .into_iter()
                    .flatten()
                    .for_each(|&child| wishes[child] = wishes[child].min(drawn.y));
            }
            (x, height) = (x + widest + BETWEEN_COLUMNS, height.max(y));
        }
        let mut edges = String::new();
        for (node, from) in
            boxes.iter().enumerate().filter_map(|(node, drawn)| Some((node, drawn.as_ref()?)))
        {
            for to in
                children(node).into_iter().flatten().filter_map(|&child| boxes[child].as_ref())
            {
                let (start, y, end_y) =
                    (from.x + from.width, from.y + from.height / 2, to.y + to.height / 2);
                let bend = to.x - BETWEEN_COLUMNS / 2;
                let _ = write!(edges, "M{start} {y}C{bend} {y} {bend} {end_y} {} {end_y}", to.x);
            }
        }
        Self { width: x, height, nodes: boxes.into_iter().flatten().collect(), edges }
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_into(out)
    }
}

fn draw(reduced: &Reduced<'_>, node: &GraphNode, is_stranded: bool) -> DrawnNode {
    let (kind, colour) = match node.kind {
        NodeKind::Frame => ("frame", "#dbe7f8"),
        NodeKind::And => ("and", "#ffffff"),
        NodeKind::If => ("if", "#ffffff"),
        NodeKind::Else => ("else", "#eeeeee"),
        NodeKind::Or => ("or", "#ffeeba"),
    };
    let (condition, equations) = reduced.written(node);
    let name = format!("{} ({kind}{})", node.name, if is_stranded { ", stranded" } else { "" });
    let tests = condition.iter().flat_map(|any| any.split_inclusive("]|")).map(str::to_owned);
    let skeleton = Some(node.slots.join(" ")).filter(|slots| !slots.is_empty());
    let lines: Vec<String> =
        [name].into_iter().chain(tests).chain(skeleton).chain(equations).collect();
    let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let colour = if is_stranded { "#f8c9c4" } else { colour };
    DrawnNode {
        x: 0,
        y: 0,
        width: letters * LETTER + 2 * PADDING,
        height: lines.len() * LINE + 2 * PADDING,
        colour,
        lines,
    }
}

/// Each frame with the columns that license it.
pub(crate) fn frames_table(
    graph: &Graph,
    reduced: &Reduced<'_>,
    frames: &RowFrames<'_>,
) -> ReportTable {
    let row = |reading: &RowFrame| {
        let root = &graph.nodes[reading.nodes[0]];
        let slot = |slot: &str| {
            let values = frames.values_of(reading).filter(|value| value.slot == slot);
            format!(
                "{slot}[{}]",
                Vec::from_iter(values.map(|value| format!("{}={}", value.feature, value.value)))
                    .join(", ")
            )
        };
        let slots = root.slots.iter().map(|name| &**name).chain([WHOLE]).map(slot);
        let mut columns: Vec<String> =
            reading.nodes.iter().flat_map(|&node| reduced.licences(node)).collect();
        columns.sort();
        columns.dedup();
        vec![root.name.clone(), Vec::from_iter(slots).join("\n"), columns.join("\n")]
    };
    let caption = crate::files::count(frames.readings.len(), "frame");
    ReportTable::new(caption, &["Frame", "Slots", "Licensed by"], frames.readings.iter().map(row))
}
