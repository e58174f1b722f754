//! `enrich evaluate annotation`

use std::path::PathBuf;

use clap::Args;

use super::print_json;
use crate::cli::{Failure, Terminal, flags};
use crate::evaluate::tagging::{Accuracy, Figures};
use crate::files::{count, thousands};
use crate::jobs::evaluate::scoring::{AnnotationScores, Comparison, score_annotation};
use crate::report::ReportTable;

/// Score the parts of speech, features and lemmas of a text, from any tagger, against the right ones
#[derive(Args)]
#[command(after_help = "Example:
  enrich evaluate annotation tagged.conllu --gold test.conllu --train train.conllu")]
pub(in crate::cli) struct EvaluateAnnotationCommand {
    /// The annotated text: CoNLL-U, columns such as Pyrrha's, or TEI
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The same words with their right annotation
    #[arg(long, value_name = "FILE")]
    gold: PathBuf,
    /// What the tagger was trained on; the words that it lacks are then scored apart too
    #[arg(long, value_name = "PATH")]
    train: Vec<PathBuf>,
    /// Take a word as known if the training data has it in any case
    #[arg(long, requires = "train")]
    ignore_case: bool,
    /// Print the figures as JSON, with those of each tag and the commonest confusions
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl EvaluateAnnotationCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let comparison = Comparison {
            file: &self.file,
            gold: &self.gold,
            train: &self.train,
            ignores_case: self.ignore_case,
        };
        let scores = score_annotation(&self.reading.project(&[]), &comparison, terminal)?;
        if self.json {
            return print_json(terminal, &scores);
        }
        terminal.print(table(&scores).plain().trim_end())
    }
}

fn table(AnnotationScores { words, unknown_words, score }: &AnnotationScores) -> ReportTable {
    let (mut size, mut header) = (count(*words, "word"), vec!["", "All words"]);
    if let Some(unknown) = unknown_words {
        size += &format!(", {} of them unknown", thousands(*unknown));
        header.push("Unknown words");
    }
    let cell = |figure: Option<Accuracy>| match figure {
        Some(Accuracy { accuracy, low, high }) => format!("{accuracy:.2} ({low:.2} to {high:.2})"),
        None => "-".to_owned(),
    };
    let row = |(name, Figures { overall, unknown }): (&str, Figures)| {
        [name.to_owned(), cell(overall), cell(unknown)][..header.len()].to_vec()
    };
    let rows = [("UPOS", score.upos), ("Features", score.features), ("Lemmas", score.lemmas)];
    ReportTable::new(
        format!("Percent right of {size}, with 95% intervals"),
        &header,
        rows.into_iter().map(row),
    )
}
