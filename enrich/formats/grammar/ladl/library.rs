//! The graphs and their shared parts: the built-in ones, and a linguist's own in their place.

use std::collections::BTreeMap;
use std::path::PathBuf;

use include_dir::{Dir, include_dir};

use super::{VerbTable, draft};
use crate::Observer;
use crate::formats::{Input, Reading};
use crate::lexicon::Document;
use crate::syntax::graph::{Fault, Graph, Parts, Text};
use crate::text::{self, InputError, Source, files_under};

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/models/tables");
const EXTENSION: &str = "graph";

/// Graphs and parts by name, which is that of their file.
pub(crate) struct Library(BTreeMap<String, text::Text>);

fn built_in() -> impl Iterator<Item = &'static include_dir::File<'static>> {
    let files = BUILT_IN.files().chain(BUILT_IN.dirs().flat_map(Dir::files));
    files.filter(|file| text::extension_of(file.path()) == EXTENSION)
}

impl Library {
    pub(crate) fn open(
        paths: &[PathBuf],
        reading: Reading<'_>,
    ) -> Result<(Self, Vec<Input>), InputError> {
        let embedded = |file: &include_dir::File<'_>| {
            text::Text::embedded(
                &file.path().to_string_lossy(),
                file.contents_utf8().unwrap_or_default(),
            )
        };
        let (mut texts, mut inputs): (Vec<_>, _) = (built_in().map(embedded).collect(), Vec::new());
        for path in files_under(paths, None)?
            .iter()
            .filter(|path| paths.contains(path) || text::extension_of(path) == EXTENSION)
        {
            let source = Source::read(path)?;
            inputs.push(Input::new("graph", path, EXTENSION, source.checksum.clone()));
            texts.push(text::Text::decode(source, reading.encoding, reading.observer)?);
        }
        if let Some(path) = paths.first().filter(|_| inputs.is_empty()) {
            return Err(InputError::new(
                path,
                "no graph here; name each after its table, as in V_8.graph",
            ));
        }
        let named =
            |text: text::Text| (text.name().split('.').next().unwrap_or_default().to_owned(), text);
        Ok((Self(texts.into_iter().map(named).collect()), inputs))
    }

    /// The built-in files, for a linguist to start from.
    pub(crate) fn documents() -> Vec<Document> {
        built_in()
            .map(|file| Document {
                name: file.path().to_string_lossy().into(),
                bytes: file.contents().into(),
            })
            .collect()
    }

    /// The graph of a table. A table that has none gets a draft.
    pub(crate) fn graph(&self, table: &VerbTable, observer: &dyn Observer) -> Result<Graph, Fault> {
        let graph = match self.part(&table.name) {
            Some(text) => Graph::parse(text, self)?,
            None => {
                let drafted = draft(table, None, self)
                    .map_err(|cause| Fault::Syntax { place: table.name.clone(), cause })?;
                observer.warn(&format!(
                    "{} has no graph, so a draft is used; see `enrich graph --draft`",
                    table.name
                ));
                Graph::parse(Text { name: "draft", content: &drafted }, self)?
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

impl Parts for Library {
    fn part(&self, name: &str) -> Option<Text<'_>> {
        self.0.get(name).map(|text| Text {
            name: text.path.to_str().unwrap_or("graph"),
            content: &text.content,
        })
    }
}
