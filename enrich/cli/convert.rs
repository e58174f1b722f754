//! `enrich convert`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Project;
use crate::files::{count, unpacked_name};
use crate::formats::OutputFormat;
use crate::formats::lexicon::lexicon_table::Stamp;
use crate::jobs::convert::{Converted, convert};

/// Write a lexicon in another format
#[derive(Args)]
#[command(after_help = "Example:\n  enrich convert lefff/src --to tsv --out lefff.tsv")]
pub(super) struct ConvertCommand {
    /// Lexicons or folders of them, which are joined
    #[arg(value_name = "PATH", required = true)]
    lexicon: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

#[derive(Args)]
pub(super) struct Destination {
    /// The format to write [default: by the extension of --out]
    #[arg(long, value_name = "FORMAT", value_parser = flags::target())]
    to: Option<OutputFormat>,
    /// The file or, for alexina, pyrrha and several sources, the folder
    #[arg(long, value_name = "PATH")]
    pub(super) out: PathBuf,
    #[command(flatten)]
    language: flags::Language,
}

impl ConvertCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        self.destination.write(&self.lexicon, &self.reading, None, terminal)
    }
}

impl Destination {
    /// The project with its `out` and its language, and the format to write.
    pub(super) fn project(&self, mut project: Project) -> Result<(Project, OutputFormat), Failure> {
        let name = self.out.to_string_lossy();
        let is_packed = unpacked_name(&name) != name;
        let target = self.to.or(OutputFormat::of_path(&self.out).filter(|_| !is_packed)).ok_or_else(|| {
            Failure::WrongCall(format!(
                "the name {} does not say which format to write; give --to FORMAT, or an extension \
                 such as .tsv, .xlsx, .jsonl or .xml",
                self.out.display()
            ))
        })?;
        project.out.clone_from(&self.out);
        self.language.apply(&mut project);
        Ok((project, target))
    }

    pub(super) fn write(
        &self,
        lexicon: &[PathBuf],
        reading: &flags::ReadingFlags,
        stamp: Option<Stamp>,
        terminal: &Terminal,
    ) -> Result<(), Failure> {
        let (project, target) = self.project(reading.project(lexicon))?;
        let converted = convert(&project, target, stamp, terminal)?;
        let lexemes = count(converted.lexicon.len(), "lexeme");
        terminal.print(&format!(
            "{}Wrote {lexemes} to {}",
            mention_skipped(&converted),
            self.out.display()
        ))
    }
}

/// A line that names the file of skipped rows, or an empty string if there is none.
pub(super) fn mention_skipped(Converted { lexicon, skipped }: &Converted) -> String {
    let mention = |path: &PathBuf| {
        format!(
            "{} lists what gave no fact: {}\n",
            path.display(),
            count(lexicon.skipped.len(), "row")
        )
    };
    skipped.as_ref().map(mention).unwrap_or_default()
}
