//! What one row leaves of a graph.

use super::{
    ColumnTest, Equation, Expect, Graph, GraphFault, GraphNode, NodeKind, Operand, TableMark,
};

pub(crate) struct Reduced<'a> {
    pub(super) graph: &'a Graph,
    /// The row's cell under each of the graph's headings.
    pub(super) cells: &'a [TableMark<'a>],
    /// For each node that is left, those of its children that are left too.
    pub(super) children: Vec<Option<Vec<usize>>>,
    pub(super) is_reached: Vec<bool>,
}

impl ColumnTest {
    fn holds(self, cells: &[TableMark<'_>]) -> bool {
        match cells[self.heading] {
            TableMark::Yes | TableMark::Word(_) => self.expect == Expect::True,
            TableMark::No => self.expect == Expect::False,
            TableMark::Unknown => self.expect == Expect::Unknown,
            TableMark::Any => true,
        }
    }
}

impl Graph {
    pub(crate) fn reduce<'a>(&'a self, cells: &'a [TableMark<'a>]) -> Reduced<'a> {
        let mut children: Vec<Option<Vec<usize>>> = vec![None; self.nodes.len()];
        let is_one_row = !cells.contains(&TableMark::Any);
        for &number in self.order.iter().rev() {
            let node = &self.nodes[number];
            if node.condition.iter().all(|any| any.iter().any(|test| test.holds(cells))) {
                let mut left = node.children.clone();
                left.retain(|&child| children[child].is_some());
                let is_fallback = |&child: &usize| self.nodes[child].kind == NodeKind::Else;
                if is_one_row && node.kind == NodeKind::Or && !left.iter().all(is_fallback) {
                    left.retain(|child| !is_fallback(child));
                }
                children[number] = (node.kind != NodeKind::Or || !left.is_empty()).then_some(left);
            }
        }
        let mut is_reached = vec![false; self.nodes.len()];
        for &number in &self.order {
            is_reached[number] |=
                self.nodes[number].kind == NodeKind::Frame && children[number].is_some();
            if is_reached[number] {
                children[number].iter().flatten().for_each(|&child| is_reached[child] = true);
            }
        }
        Reduced { graph: self, cells, children, is_reached }
    }
}

impl<'a> Reduced<'a> {
    /// The children of a node that a frame reaches.
    pub(crate) fn children(&self, node: usize) -> Option<&[usize]> {
        self.children[node].as_deref().filter(|_| self.is_reached[node])
    }

    /// Whether a column makes a node true while no frame reaches it, or the node is an unreached
    /// or-node over such nodes.
    pub(crate) fn is_stranded(&self, node: usize) -> bool {
        let is_cut_off = |node: usize| self.children[node].is_some() && !self.is_reached[node];
        let is_claimed = |node: usize| {
            let GraphNode { kind, condition, .. } = &self.graph.nodes[node];
            *kind == NodeKind::And && !condition.is_empty() && is_cut_off(node)
        };
        let chooses = || self.children[node].iter().flatten().any(|&child| is_claimed(child));
        is_claimed(node)
            || (self.graph.nodes[node].kind == NodeKind::Or && is_cut_off(node) && chooses())
    }

    pub(super) fn check_connected(&self) -> Result<(), GraphFault> {
        let stranded = (0..self.children.len()).filter(|&node| self.is_stranded(node));
        let names: Vec<String> = stranded.map(|node| self.graph.nodes[node].name.clone()).collect();
        if names.is_empty() { Ok(()) } else { Err(GraphFault::Disconnected(names)) }
    }

    /// The tests of a node that hold, and its equations, as a graph file has them.
    pub(crate) fn written(&self, node: &GraphNode) -> (Vec<String>, Vec<String>) {
        let heading = |number: usize| &self.graph.headings[number].name;
        let test = |test: &ColumnTest| {
            format!("[{}{}]", ["", "!", "?"][test.expect as usize], heading(test.heading))
        };
        let holding = |any: &Vec<ColumnTest>| {
            Vec::from_iter(any.iter().filter(|test| test.holds(self.cells)).map(test)).join("|")
        };
        let equation = |Equation { slot, feature, value }: &Equation| match value {
            Operand::Atom(atom) => format!("{slot}.{feature}={atom}"),
            Operand::Cell(number) => format!("{slot}.{feature}=${}", heading(*number)),
        };
        (
            node.condition.iter().map(holding).collect(),
            node.equations.iter().map(equation).collect(),
        )
    }

    /// The columns that make a node apply. One that is false has a `!` before it.
    pub(crate) fn licences(&self, node: usize) -> impl Iterator<Item = String> {
        let tests = self.graph.nodes[node].condition.iter().flatten();
        let coded = tests.filter(|test| test.holds(self.cells) && test.expect != Expect::Unknown);
        coded.map(|test| {
            [["", "!"][test.expect as usize], &self.graph.headings[test.heading].name].concat()
        })
    }
}
