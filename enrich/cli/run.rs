//! `enrich run`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{self, set, set_list};
use super::{Failure, Terminal};
use crate::files::{count, thousands};
use crate::jobs::run_folder::REPORT;
use crate::{Kind, Project, RunError, Summary};

/// Propose additions to a lexicon from a corpus, with a report
#[derive(Args)]
#[command(after_help = "Examples:
  enrich run --lexicon lexicon.tsv --corpus texts/ --out out/
  enrich run picard.toml norman.toml")]
pub(super) struct RunCommand {
    /// Project files to run in turn; flags override their settings
    #[arg(value_name = "PROJECT.toml")]
    projects: Vec<PathBuf>,
    /// Lexicons, or folders of them
    #[arg(long, value_name = "PATH", required_unless_present = "projects")]
    lexicon: Vec<PathBuf>,
    /// Texts, or folders of them: plain, columns, TEI, or treebanks in CoNLL-U or Penn brackets
    #[arg(long, value_name = "PATH", required_unless_present_any = ["projects", "embeddings"])]
    corpus: Vec<PathBuf>,
    /// A fastText, finalfusion or word2vec model [default: train one on the corpus]
    #[arg(long, value_name = "FILE")]
    embeddings: Option<PathBuf>,
    /// Any of variant, form, headword, valency, pseudo-synonym, with commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    kinds: Vec<Kind>,
    /// The folder for the results; with several projects, a folder for each in it [default: out]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Pseudo-synonyms per lexeme [default: 1]
    #[arg(long, value_name = "N")]
    neighbours: Option<usize>,
    /// Also write the lexemes' vectors, as lexemes.vec
    #[arg(long)]
    save_vectors: bool,
    #[command(flatten)]
    words: flags::FunctionWordFlags,
    #[command(flatten)]
    tuning: flags::Tuning,
}

impl RunCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let flags_alone = self.overriding(Project::default());
        flags_alone.check().map_err(Failure::WrongCall)?;
        if self.projects.is_empty() {
            let run = crate::run(&flags_alone, terminal)?;
            // The process is about to end, and freeing each proposition would only delay that.
            std::mem::forget(run.propositions);
            return terminal.print(&describe(&run.summary, &flags_alone.out));
        }
        let (mut failed, mut folders) = (0, Vec::new());
        for path in &self.projects {
            match self.run_project(path, &mut folders, terminal) {
                Ok(description) => terminal.print(&format!("{}: {description}", path.display()))?,
                Err(cause) if self.projects.len() == 1 => return Err(Failure::Failed(cause)),
                Err(cause) => {
                    terminal.error(&cause);
                    failed += 1;
                }
            }
        }
        match failed {
            0 => Ok(()),
            _ => {
                Err(Failure::Failed(format!("{failed} of {} projects failed", self.projects.len())))
            }
        }
    }

    /// Runs one project of a batch. `folders` are those that earlier projects have written.
    fn run_project(
        &self,
        path: &Path,
        folders: &mut Vec<PathBuf>,
        terminal: &Terminal,
    ) -> Result<String, String> {
        let mut project = self.overriding(Project::load(path).map_err(|error| error.to_string())?);
        if self.out.is_some() && self.projects.len() > 1 {
            project.out.push(path.file_stem().unwrap_or_default());
        }
        let outcome = if project.out.canonicalize().is_ok_and(|out| folders.contains(&out)) {
            let taken = format!("{} holds an earlier project's results", project.out.display());
            Err(RunError::Settings(format!("{taken}; give this one its own `out`")))
        } else {
            crate::run(&project, terminal)
        };
        let run = outcome.map_err(|error| format!("{}: {error}", path.display()))?;
        folders.extend(project.out.canonicalize());
        Ok(describe(&run.summary, &project.out))
    }

    fn overriding(&self, mut project: Project) -> Project {
        set_list(&mut project.lexicon, &self.lexicon);
        set_list(&mut project.corpus, &self.corpus);
        set_list(&mut project.kinds, &self.kinds);
        set(&mut project.embeddings, &self.embeddings.clone().map(Some));
        set(&mut project.function_words, &self.words.function_words.clone().map(Some));
        set(&mut project.out, &self.out);
        set(&mut project.neighbours, &self.neighbours);
        project.save_vectors |= self.save_vectors;
        self.tuning.apply(&mut project);
        project
    }
}

/// What a run found, and which file to open.
pub(super) fn describe(summary: &Summary, out: &Path) -> String {
    let counts = &summary.counts;
    let reused = if summary.reused.is_empty() {
        String::new()
    } else {
        format!(" ({} reused)", summary.reused.join(", "))
    };
    let mut text = format!(
        "{} for {}, from {} in {}{}\n",
        count(counts.propositions.values().sum(), "proposition"),
        count(counts.lexemes, "lexeme"),
        count(counts.words, "word"),
        count(counts.texts, "text"),
        reused,
    );
    for (kind, &number) in &counts.propositions {
        let _ = writeln!(text, "{:>10}  {kind}", thousands(number));
    }
    format!("{text}Open {}", out.join(REPORT).display())
}
