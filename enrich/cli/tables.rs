//! `enrich tables`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::files::{count, thousands};
use crate::formats::grammar::ladl;
use crate::jobs::run_folder::REPORT;
use crate::jobs::tables::{FULL, SKIPPED, TableSettings, TableSummary, TablesOutcome, convert};

/// Convert lexicon-grammar tables to a valency lexicon
#[derive(Args)]
#[command(after_help = "Examples:
  enrich tables tables/ --out synlex/
  enrich tables tables/ --graphs my-graphs/ --lexicon lefff/ --out synlex/")]
pub(super) struct TablesCommand {
    /// The tables, as CSV or xlsx, and the table of tables
    #[arg(value_name = "DIR", required = true)]
    tables: Vec<PathBuf>,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    graphs: flags::Graphs,
    /// The features of nlp.jsonl, separated by commas [default: all but those of --drop]
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "drop")]
    keep: Vec<String>,
    /// The features that nlp.jsonl leaves out
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "tc,vc")]
    drop: Vec<String>,
    /// A lexicon, to which the frames that it lacks are proposed
    #[arg(long, value_name = "PATH")]
    lexicon: Vec<PathBuf>,
    /// Texts from which those propositions get their corpus lines
    #[arg(long, value_name = "PATH", requires = "lexicon")]
    corpus: Vec<PathBuf>,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl TablesCommand {
    pub(super) fn execute(self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        (project.corpus, project.out) = (self.corpus, self.out);
        self.computing.apply(&mut project);
        let flags::Graphs { graphs, max_frames } = self.graphs;
        let settings = TableSettings {
            tables: self.tables,
            graphs,
            keep: self.keep,
            drop: self.drop,
            max_frames: max_frames as usize,
        };
        let TablesOutcome { summaries, entries, propositions } =
            convert(&project, &settings, terminal)?;
        let total = |of: fn(&TableSummary) -> usize| summaries.iter().map(of).sum::<usize>();
        let (rows, skipped, at) =
            (total(|summary| summary.rows), total(|summary| summary.skipped.len()), |name| {
                project.out.join(name)
            });
        if skipped == rows {
            return Err(Failure::Failed(format!(
                "no row gave a frame; {} says why",
                at(SKIPPED).display()
            )));
        }
        let mut lines = vec![
            format!(
                "{} of {} in {} gave frames; {SKIPPED} has the other {}",
                thousands(rows - skipped),
                count(rows, "row"),
                count(summaries.len(), "table"),
                thousands(skipped)
            ),
            format!(
                "{}, {} in nlp.jsonl, and {} factorised in {}",
                count(total(|summary| summary.full), "frame"),
                thousands(total(|summary| summary.nlp)),
                thousands(entries),
                ladl::LIST
            ),
        ];
        lines.extend(
            propositions.map(|number| format!("{} that the lexicon lacks", count(number, "frame"))),
        );
        lines.push(format!(
            "Open {}",
            at(if propositions.is_some() { REPORT } else { FULL }).display()
        ));
        terminal.print(&lines.join("\n"))
    }
}
