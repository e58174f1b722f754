//! Flags that several commands share. Each one, if given, overrides the project's setting.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::formats::lexicon::{FORMATS, LexiconFormat, OutputFormat};
use crate::{Assignment, InputError, Project};

/// Sets `setting` if the flag was given.
pub(super) fn set<T: Clone>(setting: &mut T, flag: &Option<T>) {
    if let Some(value) = flag {
        setting.clone_from(value);
    }
}

/// Replaces a list if the flag was given at least once.
pub(super) fn set_list<T: Clone>(setting: &mut Vec<T>, flag: &[T]) {
    if !flag.is_empty() {
        *setting = flag.to_vec();
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub(super) struct ReadingFlags {
    /// A project file, whose settings for reading files stand in for the flags below
    #[arg(long, value_name = "PROJECT.toml", value_parser = project_file)]
    settings: Option<Box<Project>>,
    /// The lexicon's format, or a description file, where the content does not show it
    #[arg(long, value_name = "FORMAT", long_help = formats_that_are_read())]
    from: Option<String>,
    /// The encoding of files that are not Unicode, such as macintosh [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A table with the columns `tag` and `upos`, mapping your tags to those of UD; or with `label` and `function`, for a treebank
    #[arg(long, value_name = "FILE")]
    tagset: Vec<PathBuf>,
    /// The lexicon's heading for one of our columns, such as lemma=Stichwort
    #[arg(long, value_name = "NAME=HEADING", value_parser = column_heading)]
    column: Vec<(String, String)>,
    /// What parts the items of a list in a lexicon table besides `|`, such as a comma
    #[arg(long, value_name = "CHARACTER")]
    list_separator: Option<char>,
    /// A corpus's heading or number for form, lemma, upos or features, such as upos=3
    #[arg(long, value_name = "NAME=HEADING", value_parser = column_heading)]
    corpus_column: Vec<(String, String)>,
    /// The tier that holds the text in ELAN, Toolbox, FLExText or Menota, such as tx
    #[arg(long, value_name = "NAME")]
    tier: Vec<String>,
    #[command(flatten)]
    writing: Writing,
}

#[derive(Args)]
pub(super) struct Writing {
    /// A TOML file that says which marks are letters, which spellings match, and how words sort
    /// [default: the one stored with a run, a database or a model]
    #[arg(long, value_name = "FILE")]
    pub(super) writing_system: Option<PathBuf>,
}

impl ReadingFlags {
    /// A project of these flags alone, for a command that takes no project file.
    pub(super) fn project(&self, lexicon: &[PathBuf]) -> Project {
        let mut project = Project::default();
        project.lexicon = lexicon.to_vec();
        self.apply(&mut project);
        project
    }

    pub(super) fn apply(&self, project: &mut Project) {
        if let Some(settings) = &self.settings {
            project.read_files_as(settings);
        }
        set(&mut project.list_separator, &self.list_separator.map(Some));
        set(&mut project.encoding, &self.encoding.clone().map(Some));
        set(&mut project.from, &self.from.clone().map(Some));
        set_list(&mut project.tagsets, &self.tagset);
        set_list(&mut project.tiers, &self.tier);
        set(&mut project.writing_system, &self.writing.writing_system.clone().map(Some));
        project.columns.extend(self.column.iter().cloned());
        project.corpus_columns.extend(self.corpus_column.iter().cloned());
    }
}

fn project_file(path: &str) -> Result<Box<Project>, InputError> {
    Project::load(path).map(Box::new)
}

fn formats_that_are_read() -> String {
    format!(
        "The lexicon's format, or a description file, where the content does not show it\n\n\
         [possible values: {}, FILE.toml]",
        LexiconFormat::names().join(", ")
    )
}

/// The values of `--to`.
pub(super) fn target() -> impl TypedValueParser<Value = OutputFormat> {
    let written = FORMATS.iter().filter(|format| format.is_written());
    let values = written
        .map(|format| PossibleValue::new(format.name).aliases(format.aliases).help(format.summary));
    PossibleValuesParser::new(values)
        .try_map(|name| OutputFormat::named(&name).ok_or("no such format"))
}

fn column_heading(text: &str) -> Result<(String, String), &'static str> {
    let (name, heading) = text.split_once('=').ok_or("write NAME=HEADING")?;
    Ok((name.trim().to_lowercase(), heading.trim().to_owned()))
}

#[derive(Args)]
pub(super) struct Language {
    /// The code of the lexicon's language, such as fr [default: the writing system's, or und]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
}

impl Language {
    pub(super) fn apply(&self, project: &mut Project) {
        set(&mut project.language, &self.language.clone().map(Some));
    }
}

/// All that the main job is tuned by.
#[derive(Args)]
pub(super) struct Tuning {
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    clustering: Clustering,
    #[command(flatten)]
    training: Training,
    #[command(flatten)]
    reading: ReadingFlags,
}

impl Tuning {
    pub(super) fn apply(&self, project: &mut Project) {
        self.computing.apply(project);
        self.clustering.apply(project);
        self.training.apply(project);
        self.reading.apply(project);
    }
}

#[derive(Args)]
pub(super) struct Computing {
    /// The seed of every random choice [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use; results do not depend on it [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl Computing {
    pub(super) fn apply(&self, project: &mut Project) {
        set(&mut project.seed, &self.seed);
        set(&mut project.threads, &self.threads);
    }
}

#[derive(Args)]
#[command(next_help_heading = "Training")]
pub(super) struct Training {
    /// The length of a vector [default: 64]
    #[arg(long, value_name = "N")]
    dimension: Option<usize>,
    /// Passes over the corpus [default: 2 to 50, for about 10 million words in all]
    #[arg(long, value_name = "N")]
    epochs: Option<usize>,
    /// The most words on each side that predict a word [default: 2]
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// Wrong words set against each right one [default: 5]
    #[arg(long, value_name = "N")]
    negatives: Option<usize>,
    /// Rarer words have only their n-grams' vectors [default: 5, and 1 for a small corpus]
    #[arg(long, value_name = "N")]
    min_count: Option<u64>,
    /// The shortest n-gram [default: 1]
    #[arg(long, value_name = "N")]
    min_ngram: Option<usize>,
    /// The longest n-gram [default: 3]
    #[arg(long, value_name = "N")]
    max_ngram: Option<usize>,
    /// Rows that n-grams are hashed into [default: by the size of the vocabulary]
    #[arg(long, value_name = "N")]
    buckets: Option<usize>,
    /// The first learning rate [default: 0.05]
    #[arg(long, value_name = "RATE")]
    learning_rate: Option<f64>,
    /// Words above this share of the corpus are sometimes skipped [default: 0.0003]
    #[arg(long, value_name = "SHARE")]
    subsampling: Option<f64>,
}

impl Training {
    pub(super) fn apply(&self, project: &mut Project) {
        let training = &mut project.training;
        set(&mut training.dimension, &self.dimension);
        set(&mut training.epochs, &self.epochs.map(Some));
        set(&mut training.window, &self.window);
        set(&mut training.negatives, &self.negatives);
        set(&mut training.min_count, &self.min_count.map(Some));
        set(&mut training.min_ngram, &self.min_ngram);
        set(&mut training.max_ngram, &self.max_ngram);
        set(&mut training.buckets, &self.buckets.map(Some));
        set(&mut training.learning_rate, &self.learning_rate);
        set(&mut training.subsampling, &self.subsampling);
    }
}

#[derive(Args)]
#[command(next_help_heading = "Clustering")]
pub(super) struct Clustering {
    /// The most clusters to make [default: 20]
    #[arg(long, value_name = "N")]
    clusters: Option<usize>,
    /// The width of the Gaussian kernel [default: 0.7]
    #[arg(long, value_name = "GAMMA")]
    gamma: Option<f64>,
    /// discretise or kmeans [default: discretise]
    #[arg(long, value_name = "METHOD", value_parser = assignment)]
    assignment: Option<Assignment>,
    /// Lexemes that stand in for all in the affinity matrix [default: 384]
    #[arg(long, value_name = "N")]
    landmarks: Option<usize>,
}

fn assignment(name: &str) -> Result<Assignment, serde::de::value::Error> {
    serde::Deserialize::deserialize(serde::de::value::StrDeserializer::new(name))
}

impl Clustering {
    pub(super) fn apply(&self, project: &mut Project) {
        set(&mut project.clustering.clusters, &self.clusters);
        set(&mut project.clustering.gamma, &self.gamma);
        set(&mut project.clustering.assignment, &self.assignment);
        set(&mut project.clustering.landmarks, &self.landmarks);
    }
}

#[derive(Args)]
#[group(id = "rule_set")]
pub(super) struct RuleFlags {
    /// A folder of derivation rules, or a built-in set: french or old-french [default: that of the language, if it has one]
    #[arg(long, value_name = "DIR")]
    pub(super) rules: Option<PathBuf>,
    #[command(flatten)]
    pub(super) language: Language,
}

#[derive(Args)]
#[group(id = "graph_set")]
pub(super) struct Graphs {
    /// Graphs or parts, such as V_8.graph, to use in place of the built-in ones of the same name
    #[arg(long, value_name = "PATH")]
    pub(super) graphs: Vec<PathBuf>,
    /// A row with more frames is reported, not expanded
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub(super) max_frames: u32,
}

#[derive(Args)]
pub(super) struct FunctionWordFlags {
    /// A table of prepositions and clitics, in place of the built-in one for French and Old French
    #[arg(long, value_name = "FILE")]
    pub(super) function_words: Option<PathBuf>,
}
