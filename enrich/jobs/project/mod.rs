//! Everything that defines a run, as flags or a project file give it.

mod error;
mod merge;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use self::error::RunError;

pub(crate) use self::merge::{MergeSettings, SourceSettings, ValencySettings};
use crate::Silent;
use crate::embedding::TrainingSettings;
use crate::embedding::cluster::ClusteringSettings;
use crate::files::limits::within;
use crate::files::{Column, Encoding, InputError, Source, TextFile};
use crate::formats::corpus;
use crate::formats::lexicon::lexicon_table;
use crate::lexicon::Kind;
use crate::text::{WritingSystem, check_language_tag};

/// The newest version of the project file that this release reads.
const VERSION: u32 = 1;

/// The inputs and settings of a run. A project file is this, in TOML.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Project {
    version: u32,
    /// Lexicon files, or folders of them.
    #[serde(deserialize_with = "one_or_many")]
    pub lexicon: Vec<PathBuf>,
    /// Corpus files, or folders of them.
    #[serde(deserialize_with = "one_or_many")]
    pub corpus: Vec<PathBuf>,
    /// A model to use instead of training one.
    pub embeddings: Option<PathBuf>,
    /// The folder for the results.
    pub out: PathBuf,
    /// The kinds of proposition to write.
    pub kinds: Vec<Kind>,
    /// Pseudo-synonyms per lexeme.
    pub neighbours: usize,
    /// Whether to write `lexemes.vec`.
    pub save_vectors: bool,
    /// The seed of every random choice.
    pub seed: u64,
    /// How many threads to use; by default, or if 0, one per core.
    pub threads: usize,
    /// The encoding of those files that are not Unicode.
    pub encoding: Option<String>,
    /// Tagset maps, which take precedence over the built-in ones.
    #[serde(deserialize_with = "one_or_many")]
    pub tagsets: Vec<PathBuf>,
    /// A TOML file that says which marks are letters, which spellings match, and how words sort.
    /// By default, the one that is stored with a database, a run or a model among the inputs.
    #[serde(alias = "writing-system", skip_serializing_if = "Option::is_none")]
    pub writing_system: Option<PathBuf>,
    /// A table of the prepositions and the clitics from which valency is read. The built-in one is French.
    #[serde(alias = "function-words", skip_serializing_if = "Option::is_none")]
    pub function_words: Option<PathBuf>,
    /// The tiers that hold the text, in those files of the corpus that have several.
    #[serde(
        alias = "tier",
        deserialize_with = "one_or_many",
        skip_serializing_if = "Vec::is_empty"
    )]
    pub tiers: Vec<String>,
    /// The lexicon's own headings, by the name of the column that each stands for.
    pub columns: BTreeMap<String, String>,
    /// The headings of corpora in columns. Here a column may also be given by its number.
    pub corpus_columns: BTreeMap<String, String>,
    /// What parts the items of a list in a lexicon table, besides `|`.
    #[serde(alias = "list-separator", skip_serializing_if = "Option::is_none")]
    pub list_separator: Option<char>,
    /// How to train a model, when there are no `embeddings`.
    pub training: TrainingSettings,
    /// How lexemes are clustered.
    pub clustering: ClusteringSettings,
    /// The format of the lexicon's files, where their content does not show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) from: Option<String>,
    /// The language's BCP 47 tag. Some formats record it, and it chooses among the built-in rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) language: Option<String>,
    /// Folders in which to look for an input that is not beside the project file.
    #[serde(deserialize_with = "one_or_many", skip_serializing)]
    data: Vec<PathBuf>,
    #[serde(skip_serializing_if = "MergeSettings::is_unused")]
    pub(crate) merge: MergeSettings,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            version: VERSION,
            lexicon: Vec::new(),
            corpus: Vec::new(),
            embeddings: None,
            out: "out".into(),
            kinds: Kind::OF_A_RUN.to_vec(),
            neighbours: 1,
            save_vectors: false,
            seed: 1,
            threads: 0,
            encoding: None,
            tagsets: Vec::new(),
            writing_system: None,
            function_words: None,
            tiers: Vec::new(),
            columns: BTreeMap::new(),
            corpus_columns: BTreeMap::new(),
            list_separator: None,
            training: TrainingSettings::default(),
            clustering: ClusteringSettings::default(),
            from: None,
            language: None,
            data: Vec::new(),
            merge: MergeSettings::default(),
        }
    }
}

impl Project {
    /// Reads a project file. Its paths are taken from the file's own folder, and `out` defaults
    /// to `out/NAME` there, so that the projects of a batch do not overwrite each other.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let text = TextFile::decode_keeping_accents(Source::read(path)?, None, &Silent)?;
        let keys: toml::Table = text.toml("project", VERSION)?;
        let mut project: Self = text.toml("project", VERSION)?;
        project.check().map_err(|cause| InputError::new(path, cause))?;
        // A heading may have a line break.
        let mut settings = keys.iter().filter(|(key, _)| !key.ends_with("columns"));
        if let Some(value) = settings.find_map(|(_, value)| mangled_path(value)) {
            let cause =
                format!("{value:?} holds a control character; {}", TextFile::BACKSLASH_ADVICE);
            return Err(InputError::new(path, cause));
        }
        if !keys.contains_key("out") {
            project.out.push(path.file_stem().unwrap_or_default());
        }
        let folder = path.parent().unwrap_or(Path::new(""));
        let Self {
            lexicon,
            corpus,
            tagsets,
            writing_system,
            function_words,
            embeddings,
            out,
            data,
            merge,
            from,
            ..
        } = &mut project;
        for path in data.iter_mut().chain(&mut merge.out).chain([out]) {
            *path = folder.join(&path);
        }
        for path in lexicon
            .iter_mut()
            .chain(corpus)
            .chain(tagsets)
            .chain(writing_system)
            .chain(function_words)
            .chain(embeddings)
            .chain(merge.inputs_mut())
        {
            let places = std::iter::once(folder).chain(data.iter().map(|data| &**data));
            *path = places
                .map(|place| place.join(&path))
                .find(|path| path.exists())
                .unwrap_or_else(|| folder.join(&path));
        }
        let formats =
            merge.sources.iter_mut().map(|source| &mut source.from).chain([from]).flatten();
        for description in formats.filter(|format| format.ends_with(".toml")) {
            *description = folder.join(&description).to_string_lossy().into_owned();
        }
        Ok(project)
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        if self.kinds.is_empty() {
            return Err("`kinds` is empty; name at least one".to_owned());
        }
        if let Some(kind) = self.kinds.iter().find(|kind| !Kind::OF_A_RUN.contains(kind)) {
            return Err(format!("a run does not make the kind `{kind}`; `enrich acquire` does"));
        }
        within("neighbours", self.neighbours, 1..=100)?;
        within("threads", self.threads, 0..=1024)?;
        check_names(&self.columns, &[&lexicon_table::COLUMNS[..], &TOOLBOX_ROLES].concat())?;
        check_names(&self.corpus_columns, &corpus::COLUMNS)?;
        if self.list_separator.is_some_and(char::is_alphanumeric) {
            return Err(
                "the list separator is a letter or a digit; give one such as `,`".to_owned()
            );
        }
        self.legacy_encoding()?;
        self.language.as_deref().map_or(Ok(()), check_language_tag)?;
        self.training.check()?;
        self.clustering.check()
    }

    /// Takes from another project all the settings that say how files are read.
    pub(crate) fn read_files_as(&mut self, other: &Self) {
        self.encoding.clone_from(&other.encoding);
        self.from.clone_from(&other.from);
        self.tagsets.clone_from(&other.tagsets);
        self.tiers.clone_from(&other.tiers);
        self.writing_system.clone_from(&other.writing_system);
        self.columns.clone_from(&other.columns);
        self.corpus_columns.clone_from(&other.corpus_columns);
        self.list_separator = other.list_separator;
        if other.language.is_some() {
            self.language.clone_from(&other.language);
        }
    }

    /// The same project with no lexicon and no model, since those would be opened for their writing system.
    pub(crate) fn settings_alone(self) -> Self {
        Self { lexicon: Vec::new(), embeddings: None, ..self }
    }

    /// Whether the project file set anything. An empty text is valid TOML too, and is no project.
    pub(crate) fn is_configured(&self) -> bool {
        *self != Self { out: self.out.clone(), ..Self::default() }
    }

    /// The language's tag: the project's, or else the writing system's, or else `und` for
    /// undetermined.
    pub(crate) fn language<'a>(&'a self, writing: &'a WritingSystem) -> &'a str {
        self.language.as_deref().or(writing.language()).unwrap_or("und")
    }

    pub(crate) fn legacy_encoding(&self) -> Result<Option<Encoding>, String> {
        self.encoding.as_deref().map(str::parse).transpose()
    }

    /// Checks the settings, then does `work` on the project's threads.
    pub(crate) fn execute<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, RunError> + Send,
    ) -> Result<T, RunError> {
        self.check().map_err(RunError::Settings)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        pool.map_err(|error| RunError::Threads(error.to_string()))?.install(work)
    }
}

/// What a marker of Toolbox may stand for, besides the columns of the lexicon table.
const TOOLBOX_ROLES: [Column; 4] = [
    Column::optional("gloss", &[]),
    Column::optional("variant", &[]),
    Column::optional("subentry", &[]),
    Column::optional("homograph", &[]),
];

/// Finds a path such as `"texts\new"`, which is valid TOML but holds a line break. A separator may
/// be a control character on purpose, and is passed over.
fn mangled_path(value: &toml::Value) -> Option<&str> {
    match value {
        toml::Value::String(text) => {
            (text.len() > 1 && text.contains(char::is_control)).then_some(text)
        }
        toml::Value::Array(items) => items.iter().find_map(mangled_path),
        toml::Value::Table(table) => table.values().find_map(mangled_path),
        _ => None,
    }
}

fn check_names(given: &BTreeMap<String, String>, columns: &[Column]) -> Result<(), String> {
    let names: Vec<&str> = columns.iter().map(|column| column.name).collect();
    match given.keys().find(|name| !names.contains(&name.as_str())) {
        Some(name) => Err(format!("unknown column `{name}`; use {}", names.join(", "))),
        None => Ok(()),
    }
}

fn one_or_many<'de, D: serde::Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> Result<Vec<T>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a path or a name, or a list of them")]
    enum Values<T> {
        One(T),
        Many(Vec<T>),
    }
    Ok(match Values::deserialize(input)? {
        Values::One(value) => vec![value],
        Values::Many(values) => values,
    })
}
