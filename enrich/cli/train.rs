//! `enrich train`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Project;
use crate::files::count;

/// Train subword embeddings on a corpus, as a fastText .bin
#[derive(Args)]
#[command(after_help = "Example:\n  enrich train --corpus texts/ --out model.bin")]
pub(super) struct TrainCommand {
    /// Texts, or folders of them
    #[arg(long, value_name = "PATH", required = true, num_args = 1..)]
    corpus: Vec<PathBuf>,
    /// A lexicon whose forms are kept whole, as they are in a run with it
    #[arg(long, value_name = "PATH", num_args = 1..)]
    lexicon: Vec<PathBuf>,
    /// The file to write
    #[arg(long, value_name = "MODEL.bin")]
    out: PathBuf,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    training: flags::Training,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl TrainCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = Project::default();
        project.corpus.clone_from(&self.corpus);
        project.lexicon.clone_from(&self.lexicon);
        project.out.clone_from(&self.out);
        self.computing.apply(&mut project);
        self.training.apply(&mut project);
        self.reading.apply(&mut project);
        let words = count(crate::train(&project, &self.out, terminal)?, "word");
        let path = self.out.display();
        terminal
            .print(&format!("Trained {words} and their n-grams\nUse it with --embeddings {path}"))
    }
}
