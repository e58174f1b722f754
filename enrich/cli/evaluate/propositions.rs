//! `enrich evaluate propositions`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{print_json, review};
use crate::Kind;
use crate::cli::{Failure, Terminal, flags};
use crate::evaluate::Measures;
use crate::evaluate::labels::{LabelAccuracy, LabelScores};
use crate::files::count;
use crate::jobs::evaluate::scoring::{PropositionScores, Scoring, score_propositions};
use crate::report::ReportTable;

const KINDS: [Kind; 4] = [Kind::Variant, Kind::PseudoSynonym, Kind::Form, Kind::Valency];

/// Score a table of propositions, from a run or from any other program, against the right answers
#[derive(Args)]
#[command(after_help = "Examples:
  enrich evaluate propositions out/propositions.tsv --lexicon lexicon.tsv --gold links.tsv --kind variant
  enrich evaluate propositions out/propositions.tsv --lexicon lexicon.tsv --gold test.conllu --kind valency")]
pub(in crate::cli) struct EvaluatePropositionsCommand {
    /// A table with the columns kind, lemma, upos, target and confidence
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The lexicon for which the propositions were made
    #[arg(long, value_name = "PATH", required = true)]
    lexicon: Vec<PathBuf>,
    /// The right answers: a table of lemma, upos and variant_of for variants and pseudo-synonyms;
    /// one of form, lemma, upos and tokens for forms; parsed CoNLL-U for valency
    #[arg(long, value_name = "FILE")]
    gold: PathBuf,
    /// The kind of proposition to score
    #[arg(long, value_name = "KIND", default_value = "variant", value_parser = kind())]
    kind: Kind,
    /// For forms, the numbers of decisions after which to give the gain, with commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "250,1000,4000")]
    decisions: Vec<usize>,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    function_words: flags::FunctionWordFlags,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

fn kind() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(KINDS.map(Kind::name)).try_map(|name| name.parse::<Kind>())
}

impl EvaluatePropositionsCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.function_words.clone_from(&self.function_words.function_words);
        let scoring =
            Scoring { file: &self.file, gold: &self.gold, kind: self.kind, stops: &self.decisions };
        let scores = score_propositions(&project, &scoring, terminal)?;
        if self.json {
            return print_json(terminal, &scores);
        }
        let table = match &scores {
            PropositionScores::Pairs { hidden, result } => pairs_table(*hidden, result),
            PropositionScores::Forms(curves) => review::table(curves),
            PropositionScores::Labels(labels) => labels_table(labels),
        };
        terminal.print(table.plain().trim_end())
    }
}

fn row(name: &str, figures: &[f64]) -> Vec<String> {
    let mut cells = vec![name.to_owned()];
    cells.extend(figures.iter().map(|figure| format!("{figure:.3}")));
    cells
}

fn pairs_table(hidden: usize, result: &Measures) -> ReportTable {
    let figures =
        [result.hit_at_1, result.hit_at_5, result.queue_at_1000, result.calibration_error];
    ReportTable::new(
        format!("Against the links of {}", count(hidden, "variant")),
        &["", "hit@1", "hit@5", "queue@1000", "Calibration error"],
        std::iter::once(row(&result.method, &figures)),
    )
}

fn labels_table(
    LabelScores { verbs, result, baseline, calibration_error }: &LabelScores,
) -> ReportTable {
    let rows = [("The propositions", result), ("Every verb is transitive", baseline)];
    ReportTable::new(
        format!(
            "Against the uses of {} (calibration error {calibration_error:.3})",
            count(*verbs, "verb")
        ),
        &["", "F1", "Exact"],
        rows.into_iter().map(|(name, &LabelAccuracy { f1, exact })| row(name, &[f1, exact])),
    )
}
