//! `enrich acquire`

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::{Failure, Terminal, flags};
use crate::files::count;
use crate::jobs::acquire::{Method, acquire};
use crate::jobs::run_folder::REPORT;

/// Find new lemmas, expressions, frames and faulty entries in texts
#[derive(Subcommand)]
#[command(after_help = example("lemmas"))]
pub(super) enum Acquire {
    /// Guess the lemma and inflection class of unknown forms, by how well a paradigm explains them
    #[command(after_help = example("lemmas"))]
    Lemmas {
        #[command(flatten)]
        tagger: TaggerFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
    /// Propose the lemmas that derivation rules find for unknown forms
    #[command(after_help = example("derivatives --rules french"))]
    Derivatives {
        #[command(flatten)]
        rules: flags::RuleFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
    /// Sort unknown words into misspellings, variants, derivatives, names and new words
    #[command(after_help = example("unknown"))]
    Unknown {
        #[command(flatten)]
        rules: flags::RuleFlags,
        #[command(flatten)]
        tagger: TaggerFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
    /// Find fixed expressions
    #[command(after_help = example("multiwords"))]
    Multiwords {
        /// A table with the columns `pattern`, `upos` and `weight`, in place of the built-in one
        #[arg(long, value_name = "FILE")]
        patterns: Option<PathBuf>,
        #[command(flatten)]
        tagger: TaggerFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
    /// Find the forms most to blame for the sentences that a parser, or the lexicon, fails on
    #[command(after_help = example("suspects --results parses.tsv"))]
    Suspects {
        /// For each sentence, `parsed` or `failed`, and its text or id. Without it, give a treebank
        #[arg(long, value_name = "FILE")]
        results: Option<PathBuf>,
        #[command(flatten)]
        words: flags::FunctionWordFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
    /// Find the frames of verbs, and the support verbs of nouns
    #[command(after_help = example("frames"))]
    Frames {
        #[command(flatten)]
        words: flags::FunctionWordFlags,
        #[command(flatten)]
        tagger: TaggerFlags,
        #[command(flatten)]
        job: AcquireFlags,
    },
}

fn example(what: &str) -> String {
    format!("Example:\n  enrich acquire {what} --lexicon lefff/ --corpus texts/ --out found/")
}

#[derive(Args)]
pub(super) struct AcquireFlags {
    /// Lexicons, or folders of them
    #[arg(long, value_name = "PATH", required = true, num_args = 1..)]
    lexicon: Vec<PathBuf>,
    /// Texts, or folders of them
    #[arg(long, value_name = "PATH", num_args = 1..)]
    corpus: Vec<PathBuf>,
    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

#[derive(Args)]
#[group(id = "tagging")]
pub(super) struct TaggerFlags {
    /// A model of `enrich tag`, for the texts that have no tags [default: a guess from the lexicon]
    #[arg(long, value_name = "MODEL")]
    tagger: Option<PathBuf>,
}

impl Acquire {
    pub(super) fn execute(self, terminal: &Terminal) -> Result<(), Failure> {
        let (mut function_words, mut language) = (None, None);
        let (job, tagger, method) = match self {
            Self::Lemmas { job, tagger } => (job, tagger.tagger, Method::Lemmas),
            Self::Derivatives { job, rules } => {
                language = Some(rules.language);
                (job, None, Method::Derivatives { rules: rules.rules })
            }
            Self::Unknown { job, tagger, rules } => {
                language = Some(rules.language);
                (job, tagger.tagger, Method::Unknown { rules: rules.rules })
            }
            Self::Multiwords { job, tagger, patterns } => {
                (job, tagger.tagger, Method::Multiwords { patterns })
            }
            Self::Suspects { job, results, words } => {
                function_words = words.function_words;
                (job, None, Method::Suspects { results })
            }
            Self::Frames { job, tagger, words } => {
                function_words = words.function_words;
                (job, tagger.tagger, Method::Frames)
            }
        };
        let mut project = job.reading.project(&job.lexicon);
        project.function_words = function_words;
        if let Some(language) = language {
            language.apply(&mut project);
        }
        (project.corpus, project.out) = (job.corpus, job.out);
        job.computing.apply(&mut project);
        let counts = acquire(&project, &method, tagger.as_deref(), terminal)?.counts;
        let found = counts
            .propositions
            .iter()
            .map(|(kind, &number)| count(number, &format!("{kind} proposition")));
        terminal.print(&format!(
            "{} for {}, from {}\nOpen {}",
            Vec::from_iter(found).join(" and "),
            count(counts.lexemes, "lexeme"),
            count(counts.words, "word"),
            project.out.join(REPORT).display()
        ))
    }
}
