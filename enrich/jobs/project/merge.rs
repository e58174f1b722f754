//! The settings of `enrich merge`.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::one_or_many;
use crate::merge::TransferStep;

/// The `[merge]` of a project file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MergeSettings {
    /// The sources, in order of priority.
    #[serde(rename = "source")]
    pub(crate) sources: Vec<SourceSettings>,
    /// Where to write: a folder, or a file whose extension names a format.
    pub(crate) out: Option<PathBuf>,
    /// Texts whose coverage is measured.
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) corpus: Vec<PathBuf>,
    pub(crate) defaults: bool,
    pub(crate) valency: ValencySettings,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SourceSettings {
    pub(crate) path: PathBuf,
    pub(crate) name: Option<String>,
    pub(crate) from: Option<String>,
    pub(crate) ghosts: Option<PathBuf>,
    /// Whether the merge goes on if this source is missing or faulty.
    #[serde(default)]
    pub(crate) optional: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ValencySettings {
    /// The lexicon of a related language.
    pub(crate) from: Option<PathBuf>,
    pub(crate) optional: bool,
    pub(crate) order: Vec<TransferStep>,
    pub(crate) descent: Option<PathBuf>,
}

impl Default for MergeSettings {
    fn default() -> Self {
        let valency = ValencySettings::default();
        Self { sources: Vec::new(), out: None, corpus: Vec::new(), defaults: true, valency }
    }
}

impl Default for ValencySettings {
    fn default() -> Self {
        Self { from: None, optional: false, order: TransferStep::ALL.to_vec(), descent: None }
    }
}

impl MergeSettings {
    pub(super) fn is_unused(&self) -> bool {
        self.sources.is_empty()
    }

    pub(super) fn inputs_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let sources = self
            .sources
            .iter_mut()
            .flat_map(|source| source.ghosts.iter_mut().chain([&mut source.path]));
        sources
            .chain(&mut self.corpus)
            .chain(&mut self.valency.from)
            .chain(&mut self.valency.descent)
    }
}
