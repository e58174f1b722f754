//! The graphs and their shared parts: the built-in ones, and a linguist's own in their place.

use std::collections::BTreeMap;
use std::path::PathBuf;

use include_dir::{Dir, include_dir};

use crate::files::{self, InputError, Source, files_under};
use crate::formats::{Input, ReadOptions};
use crate::language::syntax::graph::{GraphParts, GraphText};
use crate::lexicon::Document;

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/models/tables");
const EXTENSION: &str = "graph";

/// Graphs and parts by name, which is that of their file.
pub(crate) struct Library(BTreeMap<String, files::TextFile>);

fn built_in() -> impl Iterator<Item = &'static include_dir::File<'static>> {
    let files = BUILT_IN.files().chain(BUILT_IN.dirs().flat_map(Dir::files));
    files.filter(|file| files::extension_of(file.path()) == EXTENSION)
}

impl Library {
    pub(crate) fn open(
        paths: &[PathBuf],
        reading: ReadOptions<'_>,
    ) -> Result<(Self, Vec<Input>), InputError> {
        let embedded = |file: &include_dir::File<'_>| {
            files::TextFile::embedded(
                &file.path().to_string_lossy(),
                file.contents_utf8().unwrap_or_default(),
            )
        };
        let (mut texts, mut inputs): (Vec<_>, _) = (built_in().map(embedded).collect(), Vec::new());
        for path in files_under(paths, None)?
            .iter()
            .filter(|path| paths.contains(path) || files::extension_of(path) == EXTENSION)
        {
            let source = Source::read(path)?;
            inputs.push(Input::new("graph", path, EXTENSION, source.checksum.clone()));
            texts.push(files::TextFile::decode(source, reading.encoding, reading.observer)?);
        }
        if let Some(path) = paths.first().filter(|_| inputs.is_empty()) {
            return Err(InputError::new(
                path,
                "no graph here; name each after its table, as in V_8.graph",
            ));
        }
        let named = |text: files::TextFile| {
            (text.name().split('.').next().unwrap_or_default().to_owned(), text)
        };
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
}

impl GraphParts for Library {
    fn part(&self, name: &str) -> Option<GraphText<'_>> {
        self.0.get(name).map(|text| GraphText {
            name: text.path.to_str().unwrap_or("graph"),
            content: &text.content,
        })
    }
}
