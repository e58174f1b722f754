//! `enrich evaluate review`

use std::path::PathBuf;

use clap::Args;

use crate::Project;
use crate::cli::{Failure, Terminal, flags};
use crate::evaluate::review::{Curve, ReviewCurves};
use crate::files::{count, percent, thousands};
use crate::jobs::evaluate::review::{PAGE, Simulation, evaluate_review};
use crate::report::ReportTable;

/// Simulate a review of forms on a lemmatised corpus, and see how much text it explains
#[derive(Args)]
#[command(after_help = "Examples:
  enrich evaluate review --corpus treebank.conllu
  enrich evaluate review --lexicon lexicon.tsv --corpus lemmatised/ --decisions 1000")]
pub(in crate::cli) struct EvaluateReviewCommand {
    /// Lemmatised texts, or folders of them. The run sees only their forms
    #[arg(long, value_name = "PATH", required = true)]
    corpus: Vec<PathBuf>,
    /// Lexicons whose lemmas are the corpus's [default: one made from the corpus]
    #[arg(long, value_name = "PATH")]
    lexicon: Vec<PathBuf>,
    /// With no lexicon, the share of the corpus, from its start, whose forms are known already
    #[arg(long, value_name = "SHARE", default_value_t = 0.1, conflicts_with = "lexicon")]
    known: f64,
    /// How many decisions to simulate
    #[arg(long, value_name = "N", default_value_t = 4000)]
    decisions: usize,
    /// How many sittings they take, with a new run after each
    #[arg(long, value_name = "N", default_value_t = 4)]
    sittings: usize,
    /// The folder for the page and the figures
    #[arg(long, value_name = "DIR", default_value = "evaluation")]
    out: PathBuf,
    #[command(flatten)]
    tuning: flags::Tuning,
}

impl EvaluateReviewCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = Project::default();
        (project.lexicon, project.corpus, project.out) =
            (self.lexicon.clone(), self.corpus.clone(), self.out.clone());
        self.tuning.apply(&mut project);
        let simulation =
            Simulation { decisions: self.decisions, sittings: self.sittings, known: self.known };
        let figures = evaluate_review(&project, &simulation, terminal)?;
        terminal.print(&format!(
            "{}Open {}",
            table(&figures).plain(),
            self.out.join(PAGE).display()
        ))
    }
}

pub(super) fn table(
    ReviewCurves { words, explained, stops, curves, .. }: &ReviewCurves,
) -> ReportTable {
    let caption = format!(
        "Of {}, {} have their right lexeme. A review adds these points:",
        count(*words as usize, "lemmatised word"),
        percent(*explained as usize, *words as usize)
    );
    let header = Vec::from_iter(
        ["Decisions".to_owned()].into_iter().chain(stops.iter().copied().map(thousands)),
    );
    let row = |Curve { queue, gained }: &Curve| {
        let points =
            gained.iter().map(|&gained| format!("{:.2}", 100.0 * gained as f64 / *words as f64));
        [queue.to_string()].into_iter().chain(points).collect()
    };
    ReportTable::new(
        caption,
        &Vec::from_iter(header.iter().map(String::as_str)),
        curves.iter().map(row),
    )
}
