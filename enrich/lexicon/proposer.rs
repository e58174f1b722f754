//! The commands that make propositions.

use serde::{Deserialize, Serialize};

/// The command that made a proposition. Loading one command's propositions replaces what it
/// proposed before, and nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Proposer {
    #[default]
    #[serde(rename = "run")]
    Run,
    #[serde(rename = "merge")]
    Merge,
    #[serde(rename = "tables")]
    Tables,
    #[serde(rename = "acquire lemmas")]
    Lemmas,
    #[serde(rename = "acquire derivatives")]
    Derivatives,
    #[serde(rename = "acquire unknown")]
    Unknown,
    #[serde(rename = "acquire multiwords")]
    Multiwords,
    #[serde(rename = "acquire suspects")]
    Suspects,
    #[serde(rename = "acquire frames")]
    Frames,
}

impl Proposer {
    /// The command's name as it is typed, and as `run.json` and the database hold it.
    pub(crate) fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().to_owned()
    }

    /// The command that uses `method`, which is a proposition's source. This serves for a folder
    /// that does not name its command.
    pub(crate) fn using(method: &str) -> Self {
        match method {
            "merge-homograph" | "merge-spelling" => Self::Merge,
            "lexicon-grammar" => Self::Tables,
            "paradigm" => Self::Lemmas,
            "derivation" => Self::Derivatives,
            "unknown-words" => Self::Unknown,
            "local-maxima" => Self::Multiwords,
            "error-mining" => Self::Suspects,
            "verb-usage" => Self::Frames,
            _ => Self::Run,
        }
    }
}
