//! `enrich merge`

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::flags::{self, set, set_list};
use super::{Failure, Terminal};
use crate::Project;
use crate::files::count;
use crate::formats::OutputFormat;
use crate::jobs::merge::{MergeOutcome, PAGE, merge};
use crate::jobs::project::SourceSettings;
use crate::merge::TransferStep;
use crate::report::ReportTable;

/// Build one lexicon from several, and report what each brought
#[derive(Args)]
#[command(after_help = "Examples:
  enrich merge main.tsv other.xlsx texts/ --out merged/
  enrich merge corpora/old-french.toml")]
pub(super) struct MergeCommand {
    /// The sources, in order of priority, or one project file that lists them
    #[arg(value_name = "PATH", required = true)]
    sources: Vec<PathBuf>,
    /// A folder for the lexicon and the report; or a file, with the report in NAME-report beside it
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// The lexicon's format [default: by the extension of --out]
    #[arg(long, value_name = "FORMAT", value_parser = flags::target())]
    to: Option<OutputFormat>,
    /// Words to leave out of every source, one a line
    #[arg(long, value_name = "FILE")]
    ghosts: Option<PathBuf>,
    /// Texts whose coverage to measure before and after
    #[arg(long, value_name = "PATH")]
    corpus: Vec<PathBuf>,
    /// Leave without valency what has none, instead of giving it the commonest
    #[arg(long)]
    no_defaults: bool,
    /// The lexicon of a related language, from which verbs take frames
    #[arg(long, value_name = "PATH")]
    valency_from: Option<PathBuf>,
    /// The steps to try for each verb, with commas [default: all, in this order]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    valency_order: Vec<TransferStep>,
    /// A table of `pattern` and `replacement`, which lead from a verb to its descendant
    #[arg(long, value_name = "FILE")]
    descent: Option<PathBuf>,
    #[command(flatten)]
    language: flags::Language,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl ValueEnum for TransferStep {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self {
            Self::PseudoGloss => {
                "The verb in the column `pseudo_gloss`, or else a gloss whose frames agree with the marks"
            }
            Self::Gloss => "The first verb in the column `gloss`",
            Self::Descendant => {
                "The verb in the column `descendant`, or else one that the rules of descent give"
            }
            Self::SameForm => "The verb that is spelled the same",
            Self::Mark => "The dictionary's own label, as a frame",
            Self::Default => "Transitive",
        };
        Some(PossibleValue::new(self.name()).help(help))
    }
}

impl MergeCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let MergeOutcome { tables, propositions, remarks, lexicon, folder } =
            merge(&self.project()?, self.to, terminal)?;
        terminal.print(&format!(
            "{}\nWrote {}, with {} to review and {}\nOpen {}",
            tables.iter().map(ReportTable::plain).collect::<Vec<_>>().join("\n"),
            lexicon.display(),
            count(propositions, "proposition"),
            count(remarks, "remark"),
            folder.join(PAGE).display()
        ))
    }

    fn project(&self) -> Result<Project, Failure> {
        let mut project = match &self.sources[..] {
            [path] if path.extension().is_some_and(|extension| extension == "toml") => {
                Project::load(path)?
            }
            paths => {
                let mut project = Project::default();
                project.merge.sources.extend(
                    paths
                        .iter()
                        .map(|path| SourceSettings { path: path.clone(), ..Default::default() }),
                );
                project
            }
        };
        let settings = &mut project.merge;
        settings
            .sources
            .iter_mut()
            .for_each(|source| set(&mut source.ghosts, &self.ghosts.clone().map(Some)));
        set(&mut settings.out, &self.out.clone().map(Some));
        set_list(&mut settings.corpus, &self.corpus);
        settings.defaults &= !self.no_defaults;
        set(&mut settings.valency.from, &self.valency_from.clone().map(Some));
        set_list(&mut settings.valency.order, &self.valency_order);
        set(&mut settings.valency.descent, &self.descent.clone().map(Some));
        self.language.apply(&mut project);
        self.computing.apply(&mut project);
        self.reading.apply(&mut project);
        Ok(project)
    }
}
