//! The frames of a reduced graph: one for each way to pick a child of every or-node reached.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Equation, GraphFault, NodeKind, Operand, Reduced, TableMark, VERB, WHOLE};

/// An equation with the row's cell put in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FilledEquation<'a> {
    pub(crate) slot: &'a str,
    pub(crate) feature: &'a str,
    /// Alternatives are separated by `|`.
    pub(crate) value: Cow<'a, str>,
}

/// One frame.
#[derive(Debug)]
pub(crate) struct RowFrame {
    /// The nodes that apply, with the frame node first.
    pub(crate) nodes: Vec<usize>,
    /// The frame's values, as sorted indices into those of the row.
    pub(crate) values: Vec<usize>,
}

/// The frames of one row, which share their values.
#[derive(Debug)]
pub(crate) struct RowFrames<'a> {
    /// The values of all the frames, sorted by slot and feature.
    pub(crate) values: Vec<FilledEquation<'a>>,
    pub(crate) readings: Vec<RowFrame>,
}

impl<'a> RowFrames<'a> {
    pub(crate) fn values_of(
        &self,
        reading: &RowFrame,
    ) -> impl Iterator<Item = &FilledEquation<'a>> {
        reading.values.iter().map(|&place| &self.values[place])
    }

    /// The frames with only some of their features. Frames that have become equal are merged.
    pub(crate) fn keeping(&self, is_kept: impl Fn(&str) -> bool) -> Vec<RowFrame> {
        let kept: Vec<bool> = self.values.iter().map(|value| is_kept(value.feature)).collect();
        let mut seen = FxHashSet::default();
        let reduce = |reading: &RowFrame| {
            let values: Vec<usize> =
                reading.values.iter().copied().filter(|&place| kept[place]).collect();
            let mut slots: Vec<&str> = self.values_of(reading).map(|value| value.slot).collect();
            slots.dedup();
            slots.retain(|slot| ![VERB, WHOLE].contains(slot));
            seen.insert((values.clone(), slots))
                .then(|| RowFrame { nodes: reading.nodes[..1].into(), values })
        };
        self.readings.iter().filter_map(reduce).collect()
    }
}

impl<'a> Reduced<'a> {
    /// The frames of the row. It fails as soon as there are known to be more than `limit`.
    pub(crate) fn frames(&self, limit: usize) -> Result<RowFrames<'a>, GraphFault> {
        self.check_connected()?;
        let nodes = &self.graph.nodes;
        let of_node = |node: usize| {
            nodes[node].equations.iter().filter_map(|equation| self.resolve(equation))
        };
        let reached = |node: &usize| self.is_reached[*node];
        let mut values: Vec<FilledEquation<'a>> =
            (0..nodes.len()).filter(reached).flat_map(of_node).collect();
        values.sort_unstable();
        values.dedup();
        let places =
            |node| of_node(node).filter_map(|value| values.binary_search(&value).ok()).collect();
        let places: Vec<Vec<usize>> = (0..nodes.len())
            .map(|node| if reached(&node) { places(node) } else { Vec::new() })
            .collect();

        let (mut frames, mut seen) =
            (RowFrames { values, readings: Vec::new() }, FxHashSet::default());
        for applying in self.combinations(limit)? {
            let mut value_places: Vec<usize> =
                applying.iter().flat_map(|&node| &places[node]).copied().collect();
            value_places.sort_unstable();
            value_places.dedup();
            let reading = RowFrame { nodes: applying, values: value_places };
            self.check(&frames, &reading, &places)?;
            if seen.insert(reading.values.clone()) {
                frames.readings.push(reading);
            }
        }
        if frames.readings.is_empty() { Err(GraphFault::NoFrame) } else { Ok(frames) }
    }

    /// Puts the row's cell into an equation. None if the equation needs a cell that holds no word.
    fn resolve(
        &self,
        Equation { slot, feature, value }: &'a Equation,
    ) -> Option<FilledEquation<'a>> {
        let value = match value {
            Operand::Atom(atom) => Cow::from(atom),
            Operand::Cell(heading) => match self.cells[*heading] {
                TableMark::Word(word) if word.contains('+') => word.replace('+', "|").into(),
                TableMark::Word(word) => word.into(),
                TableMark::Yes | TableMark::No | TableMark::Unknown | TableMark::Any => {
                    return None;
                }
            },
        };
        Some(FilledEquation { slot, feature, value })
    }

    /// The nodes that apply under each combination of picks.
    fn combinations(&self, limit: usize) -> Result<Vec<Vec<usize>>, GraphFault> {
        let nodes = &self.graph.nodes;
        let roots = (0..nodes.len())
            .filter(|&node| nodes[node].kind == NodeKind::Frame && self.is_reached[node]);
        // Each is a list of nodes, and how many of them have had their children added.
        let mut open: Vec<(Vec<usize>, usize)> = roots.rev().map(|root| (vec![root], 0)).collect();
        let mut complete = Vec::new();
        while let Some((mut applying, mut done)) = open.pop() {
            while let Some(&node) = applying.get(done) {
                done += 1;
                let mut children = self.children[node].as_deref().unwrap_or_default();
                if nodes[node].kind == NodeKind::Or {
                    let others;
                    (children, others) = children.split_at(1);
                    open.extend(
                        others.iter().rev().map(|other| (with(applying.clone(), &[*other]), done)),
                    );
                }
                applying = with(applying, children);
                if complete.len() + open.len() >= limit {
                    return Err(GraphFault::TooMany(limit));
                }
            }
            complete.push(applying);
        }
        Ok(complete)
    }

    fn check(
        &self,
        frames: &RowFrames<'_>,
        reading: &RowFrame,
        places: &[Vec<usize>],
    ) -> Result<(), GraphFault> {
        let frame = &self.graph.nodes[reading.nodes[0]];
        let setter = |place: usize| {
            let node = reading.nodes.iter().find(|&&node| places[node].contains(&place));
            node.map_or(frame, |&node| &self.graph.nodes[node]).name.clone()
        };
        let same_slot = |&a: &usize, &b: &usize| frames.values[a].slot == frames.values[b].slot;
        for of_slot in reading.values.chunk_by(same_slot) {
            let slot = frames.values[of_slot[0]].slot;
            if slot != WHOLE && frame.slots.iter().all(|declared| declared != slot) {
                return Err(GraphFault::OutsideSkeleton {
                    node: setter(of_slot[0]),
                    slot: slot.into(),
                    frame: frame.name.clone(),
                });
            }
            for pair in of_slot.windows(2).map(|pair| [pair[0], pair[1]]) {
                let [a, b] = pair.map(|place| &frames.values[place]);
                if a.feature == b.feature {
                    let values = [a, b].map(|value| value.value.to_string());
                    return Err(GraphFault::TwoValues {
                        feature: format!("{slot}.{}", a.feature),
                        nodes: pair.map(setter),
                        values,
                    });
                }
            }
        }
        let is_empty = |slot: &&String| {
            ![VERB, WHOLE].contains(&&***slot)
                && frames.values_of(reading).all(|value| value.slot != *slot)
        };
        frame.slots.iter().find(is_empty).map_or(Ok(()), |slot| {
            Err(GraphFault::Uncoded { slot: slot.clone(), frame: frame.name.clone() })
        })
    }
}

fn with(mut applying: Vec<usize>, children: &[usize]) -> Vec<usize> {
    for child in children {
        if !applying.contains(child) {
            applying.push(*child);
        }
    }
    applying
}
