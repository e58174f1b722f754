//! Frames as JSON Lines.

use serde_json::Value as Json;

use super::VerbRow;
use crate::language::syntax::graph::{Graph, Reduced, RowFrame, RowFrames, WHOLE};

/// Writes the frames of one row. What they share is spelled as JSON once.
pub(crate) struct FrameWriter<'a> {
    graph: &'a Graph,
    frames: &'a RowFrames<'a>,
    opening: String,
    /// `"feature":"value"`, for each of the row's values.
    members: Vec<String>,
    /// For each node, its name, its slots and the columns that license it.
    nodes: Vec<(String, Vec<String>, Vec<String>)>,
}

fn quoted(text: &str) -> String {
    Json::from(text).to_string()
}

impl<'a> FrameWriter<'a> {
    pub(crate) fn new(
        table: &str,
        row: &VerbRow,
        graph: &'a Graph,
        reduced: &Reduced<'_>,
        frames: &'a RowFrames<'a>,
    ) -> Self {
        let id =
            row.id.parse::<u64>().map_or_else(|_| quoted(&row.id), |number| number.to_string());
        let node =
            |(number, node): (usize, &crate::language::syntax::graph::GraphNode)| match reduced
                .children(number)
            {
                None => Default::default(),
                Some(_) => {
                    let slots = node.slots.iter().map(|slot| quoted(slot)).collect();
                    (
                        quoted(&node.name),
                        slots,
                        reduced.licences(number).map(|column| quoted(&column)).collect(),
                    )
                }
            };
        Self {
            opening: format!(
                r#"{{"table":{},"id":{id},"lemma":{}"#,
                quoted(table),
                quoted(&row.entry)
            ),
            members: frames
                .values
                .iter()
                .map(|member| [quoted(member.feature), quoted(&member.value)].join(":"))
                .collect(),
            nodes: graph.nodes.iter().enumerate().map(node).collect(),
            graph,
            frames,
        }
    }

    pub(crate) fn write(&self, out: &mut String, reading: &RowFrame) {
        self.write_slots(out, reading);
        out.push_str("}\n");
    }

    /// Writes a frame with the name of its node, and the columns that license it.
    pub(crate) fn write_explained(&self, out: &mut String, reading: &RowFrame) {
        self.write_slots(out, reading);
        out.extend([r#","frame":"#, &self.nodes[reading.nodes[0]].0, r#","columns":["#]);
        let mut columns: Vec<&str> = Vec::new();
        for column in reading.nodes.iter().flat_map(|&node| &self.nodes[node].2) {
            if !columns.contains(&&**column) {
                out.extend([if columns.is_empty() { "" } else { "," }, column]);
                columns.push(column);
            }
        }
        out.push_str("]}\n");
    }

    fn write_slots(&self, out: &mut String, reading: &RowFrame) {
        out.push_str(&self.opening);
        let root = reading.nodes[0];
        let slots = self.graph.nodes[root]
            .slots
            .iter()
            .zip(&self.nodes[root].1)
            .map(|(slot, key)| (&**slot, &**key));
        for (slot, key) in slots.filter(|(slot, _)| *slot != WHOLE).chain([(WHOLE, r#""lf""#)]) {
            out.extend([",", key, ":{"]);
            let in_slot =
                reading.values.iter().filter(|&&place| self.frames.values[place].slot == slot);
            for (index, &place) in in_slot.enumerate() {
                out.extend([if index > 0 { "," } else { "" }, &self.members[place]]);
            }
            out.push('}');
        }
    }
}
