//! From the names of children to a graph without cycles.

use rustc_hash::FxHashMap;

use super::{Graph, GraphFault, GraphNode, NodeKind};

#[derive(Default)]
pub(super) struct Linker {
    pub(super) graph: Graph,
    numbers: FxHashMap<String, usize>,
    /// Parent, child, and the place where that is said.
    edges: Vec<[String; 3]>,
}

impl Linker {
    pub(super) fn add(&mut self, node: GraphNode) -> Result<(), String> {
        if let Some(earlier) = self.numbers.insert(node.name.clone(), self.graph.nodes.len()) {
            return Err(format!(
                "node {} is already defined at {}",
                node.name, self.graph.nodes[earlier].place
            ));
        }
        self.graph.nodes.push(node);
        Ok(())
    }

    pub(super) fn adopt(&mut self, parent: &str, children: &[&str], place: &str) {
        self.edges.extend(children.iter().map(|child| [parent, child, place].map(str::to_owned)));
    }

    pub(super) fn finish(self) -> Result<Graph, GraphFault> {
        let Self { mut graph, numbers, edges } = self;
        for [parent, child, place] in &edges {
            let fault = |cause| GraphFault::Syntax { place: place.clone(), cause };
            let number = |name: &String| {
                numbers.get(name).copied().ok_or_else(|| fault(format!("there is no node {name}")))
            };
            let (from, to) = (number(parent)?, number(child)?);
            if graph.nodes[to].kind == NodeKind::Frame {
                return Err(fault(format!("{child} is a frame, and cannot be a child")));
            }
            let children = &mut graph.nodes[from].children;
            if !children.contains(&to) {
                children.push(to);
            }
        }
        let (mut path, mut is_done) = (Vec::new(), vec![false; graph.nodes.len()]);
        for node in 0..graph.nodes.len() {
            visit(&graph.nodes, node, &mut path, &mut is_done, &mut graph.order)?;
        }
        graph.order.reverse();
        Ok(graph)
    }
}

/// A depth-first search for a topological order, which lists a node after all that lies below it.
fn visit(
    nodes: &[GraphNode],
    node: usize,
    path: &mut Vec<usize>,
    is_done: &mut [bool],
    order: &mut Vec<usize>,
) -> Result<(), GraphFault> {
    if is_done[node] {
        return Ok(());
    } else if let Some(start) = path.iter().position(|&ancestor| ancestor == node) {
        let cycle = path[start..].iter().chain([&node]);
        return Err(GraphFault::Cycle(cycle.map(|&member| nodes[member].name.clone()).collect()));
    }
    path.push(node);
    nodes[node].children.iter().try_for_each(|&child| visit(nodes, child, path, is_done, order))?;
    path.pop();
    is_done[node] = true;
    order.push(node);
    Ok(())
}
