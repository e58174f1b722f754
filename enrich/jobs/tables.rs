//! From lexicon-grammar tables to a valency lexicon.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::inputs::Inputs;
use super::output::RunOutput;
use super::run_folder::Stopwatch;
use crate::corpus::Corpus;
use crate::files::observer::Recorder;
use crate::files::{InputError, StagedFile, count, write_row};
use crate::formats::grammar::ladl::{
    self, FrameWriter, FunctionRules, Library, PropertySource, VerbRow, VerbTable,
};
use crate::formats::lexicon::stage_documents;
use crate::language::syntax::graph::{Graph, GraphFault, TableMark};
use crate::lexicon::{Kind, Proposer};
use crate::propose::{Offered, lacking_frames, prioritise};
use crate::report::Findings;
use crate::{Observer, Project, RunError};

pub(crate) const FULL: &str = "full.jsonl";
pub(crate) const SKIPPED: &str = "skipped.tsv";
/// The number of rows whose frames are held in memory at one time.
const BATCH: usize = 128;
/// Of the faulty rows of one table, how many are named in warnings.
const WARNED: usize = 3;

pub(crate) struct TableSettings {
    pub(crate) tables: Vec<PathBuf>,
    pub(crate) graphs: Vec<PathBuf>,
    /// The features to keep in the NLP lexicon. If this is empty, it has all but those in `drop`.
    pub(crate) keep: Vec<String>,
    pub(crate) drop: Vec<String>,
    pub(crate) max_frames: usize,
}

/// What became of one table.
#[derive(Default)]
pub(crate) struct TableSummary {
    pub(crate) name: String,
    pub(crate) rows: usize,
    pub(crate) full: usize,
    pub(crate) nlp: usize,
    /// The id of each skipped row, and the reason.
    pub(crate) skipped: Vec<(String, String)>,
    /// The heading of each unused column, and the number of rows that it is true of.
    unused: Vec<(String, usize)>,
}

pub(crate) struct TablesOutcome {
    pub(crate) summaries: Vec<TableSummary>,
    pub(crate) entries: usize,
    /// The number of propositions, or `None` if no lexicon was given.
    pub(crate) propositions: Option<usize>,
}

#[derive(Default)]
struct ConvertedRow {
    /// The row's lines in the full lexicon, and their number. `nlp` has the same for the NLP
    /// lexicon.
    full: (String, usize),
    nlp: (String, usize),
    valencies: Vec<String>,
}

struct Converter<'a> {
    settings: &'a TableSettings,
    library: &'a Library,
    functions: FunctionRules,
    observer: &'a dyn Observer,
    offers: Vec<Offered>,
    list: String,
}

pub(crate) fn open(
    inputs: &mut Inputs<'_>,
    project: &Project,
    tables: &[PathBuf],
    graphs: &[PathBuf],
) -> Result<(Vec<VerbTable>, Library), InputError> {
    let mut reading = inputs.reading();
    reading.except = project.out.join(FULL).exists().then_some(&project.out);
    let ((tables, read), (library, more)) =
        (ladl::read(tables, reading)?, Library::open(graphs, reading)?);
    inputs.read.extend(read.into_iter().chain(more));
    Ok((tables, library))
}

pub(crate) fn cells<'a>(
    row: &'a VerbRow,
    sources: &[Option<PropertySource>],
) -> Vec<TableMark<'a>> {
    sources.iter().map(|&source| row.cell(source)).collect()
}

/// Writes the lexicons at `project.out`. Given a lexicon, that is a run's folder too.
pub(crate) fn convert(
    project: &Project,
    settings: &TableSettings,
    observer: &dyn Observer,
) -> Result<TablesOutcome, RunError> {
    project.execute(|| {
        let (observer, clock) = (Recorder::new(observer), Stopwatch::default());
        let mut inputs = Inputs::new(project, &observer)?;
        let (tables, library) = open(&mut inputs, project, &settings.tables, &settings.graphs)?;
        let lexicon = (!project.lexicon.is_empty()).then(|| inputs.lexicon()).transpose()?;
        let mut converter = Converter {
            settings,
            library: &library,
            functions: FunctionRules::default(),
            observer: &observer,
            offers: Vec::new(),
            list: String::new(),
        };
        observer.begin("converting", tables.len() as u64);
        let (summaries, files) =
            clock.time("convert", || converter.stage(&tables, &project.out))?;
        observer.end();
        let mut outcome =
            TablesOutcome { summaries, entries: converter.offers.len(), propositions: None };
        let Some(lexicon) = lexicon else {
            inputs.protect(files.iter().map(StagedFile::path))?;
            StagedFile::commit_all(files)?;
            return Ok(outcome);
        };
        let corpus = if project.corpus.is_empty() {
            Corpus::default()
        } else {
            inputs.corpus([&lexicon])?
        };
        let mut propositions = lacking_frames(&lexicon, &converter.offers);
        prioritise(&mut propositions, &lexicon, &corpus);
        outcome.propositions = Some(propositions.len());
        let findings = Findings::new(&lexicon, &corpus, &propositions);
        RunOutput {
            project,
            proposer: Proposer::Tables,
            findings,
            kinds: &[Kind::Valency],
            files,
            reused: Vec::new(),
        }
        .commit(inputs, clock, &observer)?;
        Ok(outcome)
    })
}

impl Converter<'_> {
    fn stage(
        &mut self,
        tables: &[VerbTable],
        out: &Path,
    ) -> Result<(Vec<TableSummary>, Vec<StagedFile>), RunError> {
        let (mut summaries, mut files) = (Vec::new(), Vec::new());
        let full = StagedFile::write(&out.join(FULL), |full| {
            let nlp = StagedFile::write(&out.join("nlp.jsonl"), |nlp| {
                tables.iter().try_for_each(|table| {
                    self.table(table, full, nlp).map(|summary| summaries.push(summary))
                })
            });
            nlp.map(|file| files.push(file)).map_err(io::Error::other)
        })?;
        files.push(full);
        files.push(StagedFile::write(&out.join(SKIPPED), |out| {
            write_row(out, ["table", "id", "reason"])?;
            let mut rows = summaries.iter().flat_map(|summary| {
                summary.skipped.iter().map(|(id, why)| [&summary.name, id, why])
            });
            rows.try_for_each(|row| write_row(out, row))
        })?);
        files.push(StagedFile::write(&out.join("unused.tsv"), |out| {
            write_row(out, ["table", "column", "rows"])?;
            let mut rows = summaries
                .iter()
                .flat_map(|summary| summary.unused.iter().map(|column| (&summary.name, column)));
            rows.try_for_each(|(table, (column, rows))| {
                write_row(out, [table, column, &rows.to_string()])
            })
        })?);
        files.push(StagedFile::write(&out.join(ladl::LIST), |out| {
            out.write_all(self.list.as_bytes())
        })?);
        files.extend(stage_documents(
            &ladl::companions(self.offers.iter().map(|offer| &*offer.lemma)),
            out,
        )?);
        Ok((summaries, files))
    }

    fn table(
        &mut self,
        table: &VerbTable,
        full: &mut impl Write,
        nlp: &mut impl Write,
    ) -> io::Result<TableSummary> {
        self.observer.advance(1);
        let name = &table.name;
        let mut summary =
            TableSummary { name: name.clone(), rows: table.rows.len(), ..TableSummary::default() };
        let graph = match self.library.graph(table, self.observer) {
            Ok(graph) => graph,
            Err(fault) => {
                self.observer
                    .warn(&format!("{name}: {fault}; {} skipped", count(summary.rows, "row")));
                summary.skipped =
                    table.rows.iter().map(|row| (row.id.clone(), fault.to_string())).collect();
                return Ok(summary);
            }
        };
        let (sources, mut faults) = (table.sources(&graph), 0);
        summary.unused =
            table.unused(&sources).map(|(column, rows)| (column.into(), rows)).collect();
        for rows in table.rows.chunks(BATCH) {
            let convert = |row: &VerbRow| match &row.damage {
                Some(damage) => Err((damage.clone(), false)),
                None => self
                    .row(name, row, &graph, &sources)
                    .map_err(|fault| (fault.to_string(), fault.is_lack())),
            };
            for (row, converted) in
                rows.iter().zip(rows.par_iter().map(convert).collect::<Vec<_>>())
            {
                match converted {
                    Ok(converted) => {
                        full.write_all(converted.full.0.as_bytes())?;
                        nlp.write_all(converted.nlp.0.as_bytes())?;
                        summary.full += converted.full.1;
                        summary.nlp += converted.nlp.1;
                        self.offer(name, row, converted.valencies);
                    }
                    Err((reason, is_lack)) => {
                        faults += usize::from(!is_lack);
                        if !is_lack && faults <= WARNED {
                            self.observer
                                .warn(&format!("{name}, row {} ({}): {reason}", row.id, row.entry));
                        }
                        summary.skipped.push((row.id.clone(), reason));
                    }
                }
            }
        }
        if faults > WARNED {
            self.observer.warn(&format!(
                "{name}: {} like these in {SKIPPED}",
                count(faults - WARNED, "more row")
            ));
        }
        Ok(summary)
    }

    fn row(
        &self,
        table: &str,
        row: &VerbRow,
        graph: &Graph,
        sources: &[Option<PropertySource>],
    ) -> Result<ConvertedRow, GraphFault> {
        let TableSettings { keep, drop, max_frames, .. } = self.settings;
        let cells = cells(row, sources);
        let reduced = graph.reduce(&cells);
        let frames = reduced.frames(*max_frames)?;
        let lists =
            |features: &[String], feature: &str| features.iter().any(|listed| listed == feature);
        let fewer = frames.keeping(|feature| {
            if keep.is_empty() { !lists(drop, feature) } else { lists(keep, feature) }
        });
        let (writer, mut full, mut nlp) =
            (FrameWriter::new(table, row, graph, &reduced, &frames), String::new(), String::new());
        frames.readings.iter().for_each(|reading| writer.write_explained(&mut full, reading));
        fewer.iter().for_each(|reading| writer.write(&mut nlp, reading));
        let valencies = self.functions.valencies(&frames);
        Ok(ConvertedRow { full: (full, frames.readings.len()), nlp: (nlp, fewer.len()), valencies })
    }

    fn offer(&mut self, table: &str, row: &VerbRow, valencies: Vec<String>) {
        for valency in valencies {
            self.list.push_str(&row.entry_line(table, &valency));
            self.offers.push(Offered {
                lemma: row.lemma().into(),
                valency,
                place: format!("{table} {}", row.id),
            });
        }
    }
}
