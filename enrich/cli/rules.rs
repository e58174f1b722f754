//! `enrich rules`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::files::{InputError, Source, StagedFile, count, excerpt, nfc, write_row};
use crate::formats::grammar::derivation;
use crate::formats::lexicon::stage_documents;
use crate::jobs::inputs::Inputs;
use crate::language::morphology::two_level::{Runner, TwoLevelRules};

/// Check and try two-level rules, or copy a built-in set to edit
#[derive(Args)]
#[command(after_help = "Examples:
  enrich rules french --out my-rules/
  enrich rules my-rules/ 'co<inculper' 'lisible>ité'
  enrich rules harmony.twol")]
pub(super) struct RulesCommand {
    /// A twolc file, a folder of derivation rules, or a built-in set: french or old-french
    #[arg(value_name = "RULES")]
    rules: PathBuf,
    /// Lexical strings to spell
    #[arg(value_name = "STRING")]
    strings: Vec<String>,
    /// A new folder to copy a built-in set into
    #[arg(long, value_name = "DIR", conflicts_with = "strings")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl RulesCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        if let Some(folder) = &self.out {
            let not_built_in = || Failure::WrongCall("--out copies french or old-french".into());
            let documents = derivation::documents(&self.rules).ok_or_else(not_built_in)?;
            StagedFile::commit_new(stage_documents(&documents, folder)?)?;
            return terminal
                .print(&format!("Edit the files of {0}, and give --rules {0}", folder.display()));
        }
        let project = self.reading.project(&[]);
        let mut inputs = Inputs::new(&project, terminal)?;
        if self.rules.is_file() {
            let text = inputs.text("rules", Source::read(&self.rules)?)?;
            return self.report(&derivation::two_level(&text, terminal)?, "", terminal);
        }
        let grammar = inputs.rules(&self.rules)?.grammar;
        let (prefixes, suffixes) = grammar.affix_counts();
        self.report(
            &grammar.rules,
            &format!("; prefixes: {prefixes}; suffixes: {suffixes}"),
            terminal,
        )
    }

    fn report(
        &self,
        rules: &TwoLevelRules,
        affixes: &str,
        terminal: &Terminal,
    ) -> Result<(), Failure> {
        if self.strings.is_empty() {
            let counts = [
                (rules.count, "rule"),
                (rules.pair_count(), "pair"),
                (rules.state_count(), "state"),
                (rules.conflicts.len(), "conflict"),
            ];
            return terminal
                .print(&(counts.map(|(number, noun)| count(number, noun)).join(", ") + affixes));
        }
        let (mut runner, mut rows) =
            (Runner::new(rules), vec![["lexical", "surface"].map(str::to_owned)]);
        for lexical in &self.strings {
            let too_many = |_| {
                InputError::new(
                    &self.rules,
                    format!(
                        "{} has too many spellings; restrict the pairs that no rule governs",
                        excerpt(lexical)
                    ),
                )
            };
            let spellings = runner.realise(&nfc(lexical)).map_err(too_many)?;
            let none = spellings.is_empty().then(String::new);
            rows.extend(
                spellings.into_iter().chain(none).map(|surface| [lexical.clone(), surface]),
            );
        }
        terminal.stream(|out| rows.iter().try_for_each(|row| write_row(out, row)))
    }
}
