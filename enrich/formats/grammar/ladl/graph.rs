//! Choosing a table's graph, from the library or as a draft, and checking its headings.

use super::{Library, VerbTable, draft};
use crate::Observer;
use crate::language::syntax::graph::{Graph, GraphFault, GraphParts, GraphText};

impl Library {
    /// The graph of a table. A table that has none gets a draft.
    pub(crate) fn graph(
        &self,
        table: &VerbTable,
        observer: &dyn Observer,
    ) -> Result<Graph, GraphFault> {
        let graph = match self.part(&table.name) {
            Some(text) => Graph::parse(text, self)?,
            None => {
                let drafted = draft(table, None, self)
                    .map_err(|cause| GraphFault::Syntax { place: table.name.clone(), cause })?;
                observer.warn(&format!(
                    "{} has no graph, so a draft is used; see `enrich graph --draft`",
                    table.name
                ));
                Graph::parse(GraphText { name: "draft", content: &drafted }, self)?
            }
        };
        let sources = table.sources(&graph);
        let is_known = |name: &str| {
            graph
                .headings
                .iter()
                .zip(&sources)
                .any(|(heading, source)| heading.name == name && source.is_some())
        };
        graph.check_headings(is_known)?;
        for fault in graph.unknown_headings(table.lacking()) {
            observer.warn(&format!("{}: {fault}; every row counts as not coded there", table.name));
        }
        Ok(graph)
    }
}
