//! `enrich evaluate tagger`

use std::path::PathBuf;

use clap::Args;

use crate::cli::{Failure, Terminal, flags};
use crate::jobs::evaluate::tagger::{PAGE, TaggerExperimentOptions, evaluate_tagger};
use crate::report::{ReportTable, tagger_tables};

/// Train one tagger with no lexicon, with a lexicon, and with that lexicon enriched
#[derive(Args)]
#[command(after_help = "Example:
  enrich evaluate tagger --train train.conllu --test test.conllu \\
      --lexicon lexicon.tsv --corpus texts/ --out eval/")]
pub(in crate::cli) struct EvaluateTaggerCommand {
    /// Annotated texts to train on: CoNLL-U, columns such as Pyrrha's, or TEI
    #[arg(long, value_name = "PATH", required = true)]
    train: Vec<PathBuf>,
    /// An annotated text to score against
    #[arg(long, value_name = "FILE")]
    test: PathBuf,
    /// A lexicon; several are compared, as lexicon, lexicon-2 and so on [default: score the tagger alone]
    #[arg(long, value_name = "PATH", num_args = 1..)]
    lexicon: Vec<PathBuf>,
    /// Texts to enrich each lexicon from; without them there is no enriched condition
    #[arg(long, value_name = "PATH", num_args = 1.., requires = "lexicon")]
    corpus: Vec<PathBuf>,
    /// A model for the enrichment [default: train one on the corpus]
    #[arg(long, value_name = "FILE", requires = "corpus")]
    embeddings: Option<PathBuf>,
    /// Also train on a half, a quarter and so on of the sentences
    #[arg(long)]
    curve: bool,
    /// The folder for the predictions, the tables and the page
    #[arg(long, value_name = "DIR", default_value = "evaluation")]
    out: PathBuf,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl EvaluateTaggerCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.corpus.clone_from(&self.corpus);
        project.embeddings.clone_from(&self.embeddings);
        project.out.clone_from(&self.out);
        self.computing.apply(&mut project);
        let design = TaggerExperimentOptions {
            train: self.train.clone(),
            test: self.test.clone(),
            curve: self.curve,
        };
        let tables: Vec<String> = tagger_tables(&evaluate_tagger(&project, &design, terminal)?)
            .iter()
            .map(ReportTable::plain)
            .collect();
        terminal.print(&format!("{}\nOpen {}", tables.join("\n"), self.out.join(PAGE).display()))
    }
}
