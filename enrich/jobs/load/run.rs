//! Reading a run's folder back. Only its lexicon and its propositions are indispensable.

use std::path::Path;

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::LoadOptions;
use crate::Observer;
use crate::corpus::ConcordanceLine;
use crate::files::{
    Column, Encoding, Header, InputError, Overrides, Source, Table, TextFile, excerpt, hex,
};
use crate::formats::lexicon::lexicon_table;
use crate::formats::review::{propositions, reasons};
use crate::formats::{ReadOptions, Tagset};
use crate::jobs::inputs::read_writing_system;
use crate::jobs::run_folder::{
    self, CANDIDATES, CONCORDANCE, CORPUS, EVIDENCE, FORMS, LEXEMES, LEXICON, PROPOSITIONS,
};
use crate::lexicon::{Document, LexemeId, Lexicon, LexiconBuilder};
use crate::propose::share_priorities;
use crate::store::{LexemeStatistics, RunContent};
use crate::text::WritingSystem;

/// The columns that the tables of an older folder lack.
const LATER_COLUMNS: [&str; 2] = ["x", "y"];

struct RunFiles<'a> {
    path: &'a Path,
    encoding: Option<Encoding>,
    observer: &'a dyn Observer,
    checksum: Sha256,
}

pub(crate) fn read(
    path: &Path,
    LoadOptions { encoding, force, writing_system, .. }: LoadOptions<'_>,
    observer: &dyn Observer,
) -> Result<RunContent, InputError> {
    if !path.join(PROPOSITIONS).exists() {
        return Err(InputError::new(
            path,
            format!("no {PROPOSITIONS} here; give the folder that `enrich run` wrote"),
        ));
    }
    let record = run_folder::RunRecord::read(path)?;
    for file in record.foreign_files(path) {
        // An older folder only gets a warning, since its release allowed the tables to be edited.
        if record.is_complete() && !force {
            return Err(run_folder::foreign_file(
                &file,
                "run again, or give --force to take it as it is",
            ));
        }
        observer.warn(&run_folder::foreign_file(&file, "it is taken as it is").to_string());
    }
    let mut folder = RunFiles { path, encoding, observer, checksum: Sha256::new() };
    let writing =
        writing_system.map(read_writing_system).transpose()?.or(record.writing_system.clone());
    let lexicon = folder.lexicon(&writing.clone().unwrap_or_default())?;
    let mut run = RunContent { lexicon, writing, kinds: record.kinds(), ..RunContent::default() };
    let RunContent { lexicon, kinds, propositions: proposed, statistics, counts, lines, .. } =
        &mut run;

    let table = folder.table(PROPOSITIONS)?;
    let rows = propositions::read(&table)?;
    let mut stored_reasons =
        folder.text(EVIDENCE)?.map(|text| reasons::read(&text)).transpose()?.unwrap_or_default();
    for (line, mut proposition) in rows.propositions {
        let stored = stored_reasons.remove(&proposition.id());
        proposition.reasons = stored.unwrap_or_else(|| reasons::from_words(&proposition.evidence));
        let lexeme = find(lexicon, &proposition.lemma, &proposition.upos)
            .map_err(|cause| table.error(line, cause))?;
        if !kinds.contains(&proposition.kind) {
            kinds.push(proposition.kind);
        }
        proposed.push((lexeme, proposition));
    }
    let columns = ["lemma", "upos", "occurrences", "cluster", "x", "y"];
    folder.rows(LEXEMES, columns, |[lemma, upos, occurrences, cluster, x, y]| {
        let coordinate = |cell: &str| cell.parse().ok().filter(|at: &f64| at.is_finite());
        statistics.push(LexemeStatistics {
            lexeme: find(lexicon, lemma, upos)?,
            occurrences: number(occurrences)?,
            cluster: cluster.parse().ok(),
            place: coordinate(x).zip(coordinate(y)),
        });
        Ok(())
    })?;
    folder.rows(
        FORMS,
        ["lemma", "upos", "form", "tagged", "untagged"],
        |[lemma, upos, form, tagged, untagged]| {
            counts.push((
                find(lexicon, lemma, upos)?,
                form.to_owned(),
                number(tagged)?,
                number(untagged)?,
            ));
            Ok(())
        },
    )?;
    let columns = ["lemma", "upos", "form", "text", "line", "left", "word", "right"];
    folder.rows(CONCORDANCE, columns, |[lemma, upos, form, text, line, left, word, right]| {
        let owner =
            (form.is_empty().then(|| find(lexicon, lemma, upos)).transpose()?, form.to_owned());
        let line = ConcordanceLine {
            text: text.into(),
            line: number(line)?,
            left: left.into(),
            word: word.into(),
            right: right.into(),
        };
        match lines.last_mut() {
            Some((last, group)) if *last == owner => group.push(line),
            _ => lines.push((owner, vec![line])),
        }
        Ok(())
    })?;
    run.proposer = record.proposer(run.propositions.first().map(|(_, first)| &*first.source));
    folder.checksum.update(format!("{} {:?}", run.proposer.name(), run.kinds));
    if !rows.has_priorities {
        estimate_priorities(&mut run);
    }
    if let Some(text) = folder.text(CORPUS)? {
        let parse = |(line, content): (usize, &str)| {
            let fault =
                |error| text.error(line, format!("not a passage as a run writes it: {error}"));
            serde_json::from_str(content).map_err(fault)
        };
        run.passages =
            Vec::from_iter(text.lines()).into_par_iter().map(parse).collect::<Result<_, _>>()?;
    }
    for name in record.originals {
        let source = Source::read(&path.join(run_folder::original_path(&name)))?;
        folder.checksum.update(&source.checksum);
        run.lexicon.documents.push(Document { name, bytes: source.bytes });
    }
    run.name = path
        .canonicalize()
        .ok()
        .and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()))
        .unwrap_or_default();
    run.checksum = hex(&folder.checksum.finalize());
    Ok(run)
}

/// An older folder has no priorities, but its counts and its evidence give them.
fn estimate_priorities(run: &mut RunContent) {
    let mut occurrences = vec![0; run.lexicon.len()];
    run.statistics.iter().for_each(|found| occurrences[found.lexeme] = found.occurrences);
    let (lexemes, mut propositions): (Vec<_>, Vec<_>) = run.propositions.drain(..).unzip();
    for (proposition, &lexeme) in propositions.iter_mut().zip(&lexemes) {
        let of_form = reasons::occurrences_in_words(&proposition.evidence)
            .filter(|_| proposition.kind.targets_form());
        proposition.occurrences = of_form.unwrap_or(occurrences[lexeme]);
    }
    share_priorities(&mut propositions);
    run.propositions = lexemes.into_iter().zip(propositions).collect();
}

impl RunFiles<'_> {
    /// Reads a text file of the folder, or returns `None` if the folder lacks it.
    fn text(&mut self, name: &str) -> Result<Option<TextFile>, InputError> {
        let path = self.path.join(name);
        if !path.exists() {
            return Ok(None);
        }
        let source = Source::read(&path)?;
        self.checksum.update(&source.checksum);
        TextFile::decode_keeping_accents(source, None, self.observer).map(Some)
    }

    fn table(&mut self, name: &str) -> Result<Table, InputError> {
        let source = Source::read(&self.path.join(name))?;
        self.checksum.update(&source.checksum);
        Table::read(source, self.encoding, self.observer)
    }

    /// Reads the run's lexicon. `lexicon.tsv` keeps the user's own tags, and `lexemes.tsv` has what
    /// they were mapped to, row for row. So the run's tagset maps are not needed again.
    fn lexicon(&mut self, writing: &WritingSystem) -> Result<Lexicon, InputError> {
        let table = self.table(LEXICON)?;
        let has_candidates = self.path.join(CANDIDATES).exists();
        let candidates = has_candidates.then(|| self.table(CANDIDATES)).transpose()?;
        let read = |tagset: &Tagset| -> Result<_, InputError> {
            // Warnings are dropped, since the run has given them already.
            let reading = ReadOptions::plain(tagset, writing, &crate::Silent);
            let mut builder = LexiconBuilder::new(writing);
            for table in [&table].into_iter().chain(&candidates) {
                lexicon_table::read_of_run(table, reading, &mut builder)?;
            }
            Ok(builder.build())
        };
        let mut tagset = Tagset::built_in().clone();
        let mut lexicon = read(&tagset)?;
        let mut remapped = false;
        let mut in_order = lexicon.in_file_order().map(|(_, lexeme)| lexeme);
        self.rows(LEXEMES, ["lemma", "upos"], |[lemma, upos]| {
            if let Some(lexeme) =
                in_order.next().filter(|lexeme| lexeme.lemma == lemma && lexeme.upos != upos)
            {
                remapped |= tagset.remap(lexeme.residue.tag.as_ref().unwrap_or(&lexeme.upos), upos);
            }
            Ok(())
        })?;
        drop(in_order);
        if remapped {
            lexicon = read(&tagset)?;
        }
        lexicon.drop_columns(lexicon_table::holds_candidates);
        Ok(lexicon)
    }

    fn rows<const N: usize>(
        &mut self,
        name: &str,
        columns: [&'static str; N],
        mut each: impl FnMut([&str; N]) -> Result<(), String>,
    ) -> Result<(), InputError> {
        if !self.path.join(name).exists() {
            return Ok(());
        }
        let table = self.table(name)?;
        let header = Header::require(
            &table,
            &columns.map(|name| Column {
                required: !LATER_COLUMNS.contains(&name),
                ..Column::required(name, &[])
            }),
            &Overrides::new(),
            None,
        )?;
        let places = columns.map(|name| header.of(name));
        table.for_each_row(header.layout, |row| match header.governs(row) {
            true => each(places.map(|place| row.cell(place)))
                .map_err(|cause| table.error(row.line, cause)),
            false => Ok(()),
        })
    }
}

fn find(lexicon: &Lexicon, lemma: &str, upos: &str) -> Result<LexemeId, String> {
    lexicon
        .find(lemma, upos)
        .ok_or_else(|| format!("{} {upos} is not in the run's {LEXICON}", excerpt(lemma)))
}

fn number<T: std::str::FromStr>(cell: &str) -> Result<T, String> {
    cell.parse().map_err(|_| format!("{} is not a count", excerpt(cell)))
}
