//! `enrich evaluate valency`

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use serde_json::json;

use crate::cli::{Failure, Terminal, flags};
use crate::evaluate::valency::{Disagreement, Licensing, ShapeCounts, VerbValencies};
use crate::files::{InputError, Source, StagedFile, count, percent, thousands};
use crate::jobs::inputs::Inputs;
use crate::report::ReportTable;

const HEADER: [&str; 3] = ["", "Lexicon", "All transitive"];

/// Compare a lexicon's frames with those of other lexicons, and with those that a treebank shows
#[derive(Args)]
#[command(group(ArgGroup::new("against").required(true).multiple(true)), after_help = "Example:
  enrich evaluate valency --lexicon synlex/synlex.ilex --reference lefff/ --treebank sequoia.conllu")]
pub(in crate::cli) struct EvaluateValencyCommand {
    /// The lexicon to measure
    #[arg(long, value_name = "PATH", required = true)]
    lexicon: Vec<PathBuf>,
    /// Lexicons to compare it with, one by one
    #[arg(long, value_name = "PATH", group = "against")]
    reference: Vec<PathBuf>,
    /// CoNLL-U files with lemmas and dependencies
    #[arg(long, value_name = "FILE", group = "against")]
    treebank: Vec<PathBuf>,
    /// How many kinds of disagreement to list
    #[arg(long, value_name = "N", default_value_t = 8)]
    gaps: usize,
    /// A folder in which to write the figures too, as valency.json
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl EvaluateValencyCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let project = self.reading.project(&self.lexicon);
        let mut inputs = Inputs::new(&project, terminal)?;
        let lexicon = inputs.lexicon()?;
        let valencies = VerbValencies::of(&lexicon);
        let (mut tables, mut references, mut treebanks) = (Vec::new(), Vec::new(), Vec::new());
        for path in &self.reference {
            let agreement =
                valencies.agreement(&VerbValencies::of(&inputs.other_lexicon(path)?), self.gaps);
            tables.extend(agreement_tables(path, &agreement));
            references.push(agreement);
        }
        for path in &self.treebank {
            let treebank = inputs.treebank("treebank", Source::read(path)?)?;
            if !treebank.sentences().iter().any(|sentence| sentence.is_parsed()) {
                return Err(InputError::new(
                    path,
                    "no word has a HEAD; give a file that is parsed",
                )
                .into());
            }
            let licensing = valencies.licensing(&treebank.sentences(), self.gaps);
            tables.extend(licensing_tables(path, &licensing));
            treebanks.push(licensing);
        }
        let mut parts: Vec<String> =
            tables.iter().filter(|table| table.rows.len() > 1).map(ReportTable::plain).collect();
        if let Some(path) = self.out.as_ref().map(|out| out.join("valency.json")) {
            inputs.protect([&path])?;
            StagedFile::json(
                &path,
                &json!({ "format_version": 1, "references": references, "treebanks": treebanks }),
            )?
            .commit()?;
            parts.push(format!("Wrote {}", path.display()));
        }
        terminal.print(parts.join("\n").trim_end())
    }
}

fn shares(name: &str, parts: [usize; 2], wholes: [usize; 2]) -> Vec<String> {
    vec![name.into(), percent(parts[0], wholes[0]), percent(parts[1], wholes[1])]
}

fn examples(caption: &str, examples: &[Disagreement]) -> ReportTable {
    let row = |Disagreement { shape, count, verbs }: &Disagreement| {
        vec![format!("{shape}: {}", verbs.join(", ")), thousands(*count)]
    };
    ReportTable::new(caption, &["Shape", "Cases"], examples.iter().map(row))
}

fn agreement_tables(path: &Path, figures: &ShapeCounts) -> [ReportTable; 3] {
    let rows = [
        shares("Its shapes that the reference allows", figures.confirmed, figures.listed),
        shares("The reference's shapes that it allows", figures.found, [figures.theirs; 2]),
        shares("Verbs of the same transitivity", figures.same_transitivity, [figures.verbs; 2]),
    ];
    [
        ReportTable::new(
            format!("{}: {}", path.display(), count(figures.verbs, "shared verb")),
            &HEADER,
            rows.into_iter(),
        ),
        examples("Only in the reference", &figures.missing),
        examples("Only in the lexicon", &figures.extra),
    ]
}

fn licensing_tables(path: &Path, figures: &Licensing) -> [ReportTable; 2] {
    let Licensing { occurrences, known, licensed, .. } = *figures;
    let rows = [
        shares("The verb is known", [known, occurrences], [occurrences; 2]),
        shares("Its frame is licensed", licensed, [occurrences; 2]),
    ];
    [
        ReportTable::new(
            format!("{}: {}", path.display(), count(occurrences, "active verb")),
            &HEADER,
            rows.into_iter(),
        ),
        examples("Not licensed", &figures.missing),
    ]
}
