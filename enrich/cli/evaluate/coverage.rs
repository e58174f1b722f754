//! `enrich evaluate coverage`

use std::path::PathBuf;

use clap::Args;

use crate::cli::{Failure, Terminal, flags};
use crate::evaluate::LexiconCoverage;
use crate::files::{StagedFile, thousands};
use crate::jobs::evaluate::coverage::evaluate_coverage;
use crate::report::{ReportTable, coverage_table};

/// Count the words of a corpus that each lexicon knows, and list the commonest that it lacks
#[derive(Args)]
#[command(
    after_help = "Example:\n  enrich evaluate coverage --lexicon old.tsv new.tsv --corpus texts/"
)]
pub(in crate::cli) struct EvaluateCoverageCommand {
    /// Lexicons, each measured by itself and then all together
    #[arg(long, value_name = "PATH", required = true, num_args = 1..)]
    lexicon: Vec<PathBuf>,
    /// Texts, or folders of them
    #[arg(long, value_name = "PATH", required = true, num_args = 1..)]
    corpus: Vec<PathBuf>,
    /// How many missing words to list
    #[arg(long, value_name = "N", default_value_t = 15)]
    gaps: usize,
    /// A folder in which to write the figures too, as coverage.json
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl EvaluateCoverageCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.corpus.clone_from(&self.corpus);
        let json = self.out.as_ref().map(|out| out.join("coverage.json"));
        let figures = evaluate_coverage(&project, self.gaps, json.as_deref().as_slice(), terminal)?;
        let mut parts: Vec<String> = tables(&figures).iter().map(ReportTable::plain).collect();
        if let Some(path) = json {
            let content = serde_json::json!({ "format_version": 1, "lexicons": figures });
            StagedFile::json(&path, &content).and_then(StagedFile::commit)?;
            parts.push(format!("Wrote {}", path.display()));
        }
        terminal.print(parts.join("\n").trim_end())
    }
}

fn tables(figures: &[LexiconCoverage]) -> Vec<ReportTable> {
    let gaps = figures.iter().filter(|coverage| !coverage.gaps.is_empty()).map(|coverage| {
        let rows = coverage.gaps.iter().map(|(word, count)| vec![word.clone(), thousands(*count)]);
        ReportTable::new(
            format!("Commonest gaps of {}", coverage.lexicon),
            &["Word", "Tokens"],
            rows,
        )
    });
    std::iter::once(coverage_table(figures)).chain(gaps).collect()
}
