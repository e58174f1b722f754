//! `enrich evaluate variants`

use std::path::PathBuf;

use clap::Args;

use crate::cli::flags::{self, set, set_list};
use crate::cli::{Failure, Terminal};
use crate::evaluate::{Measures, Section};
use crate::files::thousands;
use crate::jobs::evaluate::hiding::{HoldOutOptions, PAGE, evaluate_by_hiding};
use crate::{Kind, Project};

/// Hide some links, forms and values of a lexicon, and see how many a run finds again
#[derive(Args)]
#[command(after_help = "Examples:
  enrich evaluate variants --lexicon lexicon.tsv --corpus texts/
  enrich evaluate variants --lexicon treebank.conllu --corpus treebank.conllu --kinds form")]
pub(in crate::cli) struct EvaluateVariantsCommand {
    /// A project file to take the inputs and settings from
    #[arg(value_name = "PROJECT.toml")]
    project: Option<PathBuf>,
    /// Lexicons, or folders of them
    #[arg(long, value_name = "PATH", required_unless_present = "project")]
    lexicon: Vec<PathBuf>,
    /// Texts, or folders of them
    #[arg(long, value_name = "PATH", required_unless_present_any = ["project", "embeddings"])]
    corpus: Vec<PathBuf>,
    /// A fastText, finalfusion or word2vec model [default: train one on the corpus]
    #[arg(long, value_name = "FILE")]
    embeddings: Option<PathBuf>,
    /// Any of variant, form, headword, valency, with commas [default: all that the lexicon has]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    kinds: Vec<Kind>,
    /// The share to hide; 1 measures a start with no link at all
    #[arg(long, value_name = "SHARE", default_value_t = 0.25)]
    hide: f32,
    /// Also rank the variants without each source of evidence in turn
    #[arg(long)]
    ablate: bool,
    /// The folder for the page and the figures
    #[arg(long, value_name = "DIR", default_value = "evaluation")]
    out: PathBuf,
    #[command(flatten)]
    tuning: flags::Tuning,
}

impl EvaluateVariantsCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let loaded = self.project.as_ref().map(Project::load).transpose()?;
        let mut project = loaded.unwrap_or_default();
        set_list(&mut project.lexicon, &self.lexicon);
        set_list(&mut project.corpus, &self.corpus);
        set_list(&mut project.kinds, &self.kinds);
        set(&mut project.embeddings, &self.embeddings.clone().map(Some));
        project.out.clone_from(&self.out);
        self.tuning.apply(&mut project);
        let evaluation = evaluate_by_hiding(
            &project,
            &HoldOutOptions { share: self.hide, ablate: self.ablate },
            terminal,
        )?;
        let sections: Vec<String> = evaluation.sections.iter().map(describe).collect();
        terminal.print(&format!("{}\nOpen {}", sections.join("\n"), self.out.join(PAGE).display()))
    }
}

fn describe(section: &Section) -> String {
    let Section { kind, hidden, baselines, not_run, result, ablations, checkable } = section;
    let heading = format!("{kind}: {} hidden", thousands(*hidden));
    let f1_heading = if result.f1.is_some() { "     F1" } else { "" };
    let mut lines = vec![format!("{heading:44}  hit@1  hit@5  queue@1000{f1_heading}")];
    lines.extend(baselines.iter().chain([result]).chain(ablations).map(|measures| {
        let Measures { method, hit_at_1, hit_at_5, queue_at_1000, f1, .. } = measures;
        let f1 = f1.map(|f1| format!("  {f1:.3}")).unwrap_or_default();
        format!("  {method:42}  {hit_at_1:.3}  {hit_at_5:.3}  {queue_at_1000:10.3}{f1}")
    }));
    lines.extend(not_run.iter().map(|why| format!("  {why}")));
    if !result.precision.is_empty() {
        lines.push("\n  Precision of the queue".to_owned());
    }
    lines.extend(
        result
            .precision
            .iter()
            .map(|&(length, right)| bar(&format!("first {}", thousands(length)), right)),
    );
    lines.push(format!(
        "\n  Share that is right, by confidence (expected calibration error {:.3})",
        result.calibration_error
    ));
    lines.extend(result.calibration.iter().map(|bin| {
        bar(&format!("{} at {:.2}", thousands(bin.guesses), bin.confidence), bin.right)
    }));
    lines.extend(checkable.filter(|&share| share < 0.95).map(|share| {
        format!(
            "\n  The lexicon seems to lack other links than those hidden. They count as wrong here,\n  \
             so expect these shares to be about {share:.2} times the true ones."
        )
    }));
    lines.join("\n") + "\n"
}

fn bar(label: &str, share: f64) -> String {
    format!("  {label:>18}  {share:.2} {}", "█".repeat((40.0 * share).round() as usize))
}
