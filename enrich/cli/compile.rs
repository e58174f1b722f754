//! `enrich compile`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::files::{Encoding, count, thousands};
use crate::jobs::compile::{Compilation, CompileOutcome, compile};
use crate::jobs::inputs::read_writing_system;

/// Compile an Alexina lexicon into its inflected forms
#[derive(Args)]
#[command(after_help = "Examples:
  enrich compile lefff/src --out lefff/ --mlex
  enrich compile new.ilex --descriptions lefff/src --check")]
pub(super) struct CompileCommand {
    /// An Alexina folder, or one .ilex in it
    #[arg(value_name = "DIR")]
    source: PathBuf,
    /// The folder in which to write an X.lex for each X.ilex
    #[arg(long, value_name = "DIR", required_unless_present = "check")]
    out: Option<PathBuf>,
    /// Only report the errors, and write nothing
    #[arg(long)]
    check: bool,
    /// Another folder, with the morpho.*, constructions, classes or templates that DIR lacks
    #[arg(long, value_name = "DIR")]
    descriptions: Option<PathBuf>,
    /// Also write lexicon.elex: all the lines in one file
    #[arg(long)]
    elex: bool,
    /// Also write lexicon.mlex: form, category, lemma and tag
    #[arg(long)]
    mlex: bool,
    /// Write Latin-1, as the original compiler does
    #[arg(long)]
    latin1: bool,
    /// Replace each @macro by its equations in `templates`
    #[arg(long)]
    expand_macros: bool,
    /// Also use the templates that are marked for this parser, such as frmg
    #[arg(long, value_name = "NAME", requires = "expand_macros")]
    parser: Option<String>,
    /// The encoding of files that are not Unicode [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    #[command(flatten)]
    writing: flags::Writing,
}

impl CompileCommand {
    pub(super) fn execute(self, terminal: &Terminal) -> Result<(), Failure> {
        let Self {
            source,
            out,
            check,
            descriptions,
            elex,
            mlex,
            latin1,
            expand_macros,
            parser,
            encoding,
            writing,
        } = self;
        let writing = writing.writing_system.as_deref().map(read_writing_system).transpose()?;
        let job = Compilation {
            source,
            descriptions,
            encoding,
            out: out.filter(|_| !check),
            elex,
            mlex,
            latin1,
            expand_macros,
            parser,
            writing,
        };
        let CompileOutcome { lists, entries, lines, errors } = compile(&job, terminal)?;
        if !errors.is_empty() {
            errors.iter().for_each(|error| terminal.error(&error.to_string()));
            return Err(Failure::Failed(format!(
                "{}; nothing was written",
                count(errors.len(), "error")
            )));
        }
        let read = format!("{} entries in {}", thousands(entries), count(lists, "list"));
        terminal.print(&match job.out {
            Some(out) => format!(
                "Compiled {read} into {}\nThe .lex files are in {}",
                count(lines, "line"),
                out.display()
            ),
            None => format!("No error in {read}"),
        })
    }
}
