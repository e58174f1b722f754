//! `enrich load`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Observer;
use crate::files::{Encoding, InputError, count, thousands};
use crate::jobs::load::{self, LoadOptions, LoadOutcome};
use crate::store::{ChangedLexeme, Imported, KeptRow, Loaded, TableLoadOptions, TableLoaded};

/// Load a run, a table of verdicts or an edited export for review
#[derive(Args)]
#[command(after_help = "Examples:
  enrich load out/ --db lexicon.db
  enrich load reviewed.xlsx --db lexicon.db --annotator NAME
  enrich load lexicon.xlsx --db lexicon.db --dry-run")]
pub(super) struct LoadCommand {
    /// A run's folder, a table with a `verdict` column, or a table that `enrich export` wrote
    #[arg(value_name = "RUN_DIR | TABLE")]
    path: PathBuf,
    /// The database, which loading a run makes if there is none
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    /// Whom the history names for it
    #[arg(long, value_name = "NAME", default_value = "anonymous")]
    annotator: String,
    /// The encoding of a table that is not Unicode [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Show what a table would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Remove no lexeme for being absent from an edited export or a run's dictionary, as when that is only a part
    #[arg(long)]
    keep_missing: bool,
    /// Remove more than ten lexemes, take a table without identities for up to date, or load a folder whose files are not those that its run.json lists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    writing: flags::Writing,
}

impl LoadCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let options = LoadOptions {
            annotator: &self.annotator,
            encoding: self.encoding,
            force: self.force,
            writing_system: self.writing.writing_system.as_deref(),
            table: TableLoadOptions {
                is_dry_run: self.dry_run,
                keeps_missing: self.keep_missing,
                confirms_removals: self.force,
                is_up_to_date: self.force,
            },
        };
        let LoadOutcome { run, decided, refused, table } =
            load::load(&self.path, &self.db, options, terminal)?;
        if let Some(loaded) = table {
            return self.report_table(&loaded, terminal);
        } else if self.dry_run {
            return terminal.print(&format!("Would load {}", count(decided, "verdict")));
        }
        let mut lines = Vec::new();
        if let Some(Loaded {
            new_lexemes,
            pending,
            added,
            decided,
            mirrored,
            withdrawn,
            imported,
        }) = run
        {
            lines.extend(report_import(&imported, terminal));
            lines.push(format!(
                "Loaded {} to review, and {}",
                count(pending, "proposition"),
                count(new_lexemes, "new lexeme")
            ));
            lines.push(format!(
                "{} added to the queue, and {} withdrawn that the same command no longer proposes",
                thousands(added),
                thousands(withdrawn)
            ));
            if decided > 0 {
                lines.push(format!("{} had been decided already, and stay so", thousands(decided)));
            }
            if mirrored > 0 {
                let pairs = count(mirrored, "pair");
                lines.push(format!(
                    "{pairs} of pseudo-synonyms came both ways round; each is asked once"
                ));
            }
        }
        if decided > 0 {
            lines.push(format!("Applied {}", count(decided, "verdict")));
        }
        if lines.is_empty() && refused == 0 {
            lines.push("Nothing new to load".to_owned());
        }
        lines.push(format!("Review with: enrich serve --db {}", self.db.display()));
        terminal.print(&lines.join("\n"))?;
        match refused {
            0 => Ok(()),
            _ => Err(Failure::Failed(format!(
                "{} could not be applied; see the warnings",
                count(refused, "verdict")
            ))),
        }
    }

    fn report_table(&self, loaded: &TableLoaded, terminal: &Terminal) -> Result<(), Failure> {
        let TableLoaded {
            changes,
            removals,
            doubt,
            conflicts,
            outdated,
            passed_over,
            is_export_known,
            action,
        } = loaded;
        if !is_export_known && conflicts.len() + outdated.len() > 0 {
            terminal.warn(&format!(
                "{}: it does not say when it was exported from this database, so it changes nothing \
                 that the history has changed; give --force if it is up to date",
                self.path.display()
            ));
        }
        if let Some(doubt) = doubt {
            terminal.warn(&format!(
                "{}: {doubt}, so loading it needs --force or --keep-missing",
                self.path.display()
            ));
        }
        let lists = [
            (conflicts, "conflict, not applied", "was changed here and in the database"),
            (outdated, "out of date", "has changed in the database, and stays so"),
        ];
        for (rows, heading, fault) in lists {
            for KeptRow { line, lexeme, since } in rows {
                let cause = format!("{heading}: {lexeme} {fault} ({since})");
                terminal.warn(&match line {
                    Some(line) => InputError::at(&self.path, *line, cause).to_string(),
                    None => InputError::new(&self.path, cause).to_string(),
                });
            }
        }
        for row in passed_over {
            terminal.warn(&InputError::at(&self.path, row.line, row.cause.clone()).to_string());
        }
        let mut lines = Vec::from_iter(changes.iter().map(ChangedLexeme::to_string));
        let (lexemes, removed) = (count(changes.len(), "lexeme"), thousands(removals.len()));
        lines.push(match action {
            Some(_) => format!("Changed {lexemes}, of which {removed} removed, as one action that the history can undo"),
            None if changes.is_empty() => "Nothing to change".to_owned(),
            None => format!("Would change {lexemes}, of which {removed} removed; leave out --dry-run to do so"),
        });
        terminal.print(&lines.join("\n"))?;
        match conflicts.len() {
            0 if passed_over.is_empty() => Ok(()),
            0 => Err(Failure::Failed(format!(
                "{} passed over; see the warnings",
                count(passed_over.len(), "row")
            ))),
            rows => Err(Failure::Failed(format!(
                "{} in conflict; export again, and repeat those edits there",
                count(rows, "row")
            ))),
        }
    }
}

/// Warns of an import's clashes, and returns the lines that say what it changed.
fn report_import(imported: &Imported, terminal: &Terminal) -> Vec<String> {
    imported.clashes.iter().for_each(|clash| terminal.warn(clash));
    let mut lines = imported.first_changes();
    lines.extend(
        imported
            .summary
            .as_ref()
            .map(|summary| format!("As one action that the history can undo, {summary}")),
    );
    lines
}
