//! `enrich graph`

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::files::{StagedFile, extension_of};
use crate::formats::grammar::ladl::{Library, PropertySource, VerbTable, draft};
use crate::formats::lexicon::stage_documents;
use crate::jobs::inputs::Inputs;
use crate::jobs::tables::{cells, open};
use crate::language::spelling::unknown;
use crate::report::{Picture, ReportTable, frames_table, write_illustrated};

/// Draw, draft or copy the graph that says how a table is read
#[derive(Args)]
#[command(after_help = "Examples:
  enrich graph tables/ V_8 --row 2 --out abuser.html
  enrich graph tables/ V_8 --draft > V_8.graph
  enrich graph --copy my-graphs/")]
pub(super) struct GraphCommand {
    /// The tables, and the table of tables
    #[arg(value_name = "DIR", required_unless_present = "copy", requires = "table")]
    tables: Option<PathBuf>,
    /// The name of one, such as V_8
    #[arg(value_name = "TABLE")]
    table: Option<String>,
    /// Reduce the graph by the row with this id, or the first with this verb, and list its frames
    #[arg(long, value_name = "ROW")]
    row: Option<String>,
    /// A page, or the picture alone if its name ends in .svg
    #[arg(long, value_name = "FILE", required_unless_present_any = ["draft", "copy"])]
    out: Option<PathBuf>,
    /// Print a graph that is made from the table's headings, for you to correct
    #[arg(long, conflicts_with_all = ["row", "out"])]
    draft: bool,
    /// The base construction, where no table of tables gives it
    #[arg(long, value_name = "HEADING", requires = "draft")]
    base: Option<String>,
    /// A new folder to copy the built-in graphs into
    #[arg(long, value_name = "DIR", exclusive = true)]
    copy: Option<PathBuf>,
    #[command(flatten)]
    graphs: flags::Graphs,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl GraphCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        if let Some(folder) = &self.copy {
            stage_documents(&Library::documents(), folder).and_then(StagedFile::commit_new)?;
            return terminal
                .print(&format!("Edit the files of {0}, and give --graphs {0}", folder.display()));
        }
        let project = self.reading.project(&[]);
        let mut inputs = Inputs::new(&project, terminal)?;
        let (tables, library) =
            open(&mut inputs, &project, self.tables.as_slice(), &self.graphs.graphs)?;
        let name = self.table.as_deref().unwrap_or_default();
        let no_table =
            || Failure::WrongCall(unknown("table", name, tables.iter().map(|table| &*table.name)));
        let table = tables
            .iter()
            .find(|table| table.name.eq_ignore_ascii_case(name))
            .ok_or_else(no_table)?;
        let Some(out) = &self.out else {
            let text = draft(table, self.base.as_deref(), &library)
                .map_err(|cause| Failure::Failed(format!("{name}: {cause}")))?;
            return terminal.print(text.trim_end());
        };
        inputs.protect([out])?;
        self.draw(table, &library, out, terminal)?;
        terminal.print(&format!("Open {}", out.display()))
    }

    fn draw(
        &self,
        table: &VerbTable,
        library: &Library,
        out: &Path,
        terminal: &Terminal,
    ) -> Result<(), Failure> {
        let name = &table.name;
        let graph = library
            .graph(table, terminal)
            .map_err(|fault| Failure::Failed(format!("{name}: {fault}")))?;
        let sources = table.sources(&graph);
        let (title, picture, listing) = if let Some(wanted) = &self.row {
            let row = table.rows.iter().find(|row| row.id == *wanted || row.entry == *wanted);
            let row =
                row.ok_or_else(|| Failure::WrongCall(format!("{name} has no row `{wanted}`")))?;
            let cells = cells(row, &sources);
            let reduced = graph.reduce(&cells);
            let listing = match reduced.frames(self.graphs.max_frames as usize) {
                Ok(frames) => frames_table(&graph, &reduced, &frames),
                Err(fault) => ReportTable::new(
                    "No frames",
                    &["Reason"],
                    [vec![fault.to_string()]].into_iter(),
                ),
            };
            (
                format!("{name}, row {}: {}", row.id, row.entry),
                Picture::new(&graph, &reduced),
                listing,
            )
        } else {
            let cells =
                Vec::from_iter(sources.iter().map(|&source| PropertySource::of_any_row(source)));
            let unused =
                table.unused(&sources).map(|(column, rows)| vec![column.into(), rows.to_string()]);
            (
                name.clone(),
                Picture::new(&graph, &graph.reduce(&cells)),
                ReportTable::new("Unused columns", &["Column", "True of"], unused),
            )
        };
        let staged = StagedFile::write(out, |file| match &*extension_of(out) {
            "svg" => picture.write(file),
            _ => write_illustrated(file, &title, &picture, &[listing]),
        });
        Ok(staged.and_then(StagedFile::commit)?)
    }
}
