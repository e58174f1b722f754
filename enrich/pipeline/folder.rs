//! The files of a run's folder. All are complete before the first replaces an older one.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Deserialize;

use super::inputs::Inputs;
use super::summary::{Counts, FOLDER_VERSION, Stopwatch, Summary};
use super::{Project, RunError, model};
use crate::Observer;
use crate::embedding::LexemeEmbeddings;
use crate::formats::embeddings::word2vec;
use crate::formats::lexicon::stage_documents;
use crate::formats::lexicon_table::{self, Candidates};
use crate::formats::propositions;
use crate::lexicon::{Document, Kind, Lexeme, Lexicon};
use crate::observer::Recorder;
use crate::propose::SpellingChange;
use crate::report::{self, Attestations, Findings};
use crate::text::{InputError, OutputError, StagedFile, checksum_file, write_row};

pub(crate) const PROPOSITIONS: &str = "propositions.tsv";
const WORKBOOK: &str = "propositions.xlsx";
pub(crate) const LEXEMES: &str = "lexemes.tsv";
const VECTORS: &str = "lexemes.vec";
pub(crate) const LEXICON: &str = "lexicon.tsv";
pub(crate) const FORMS: &str = "forms.tsv";
pub(crate) const CONCORDANCE: &str = "concordance.tsv";
const CHANGES: &str = "changes.tsv";
pub(super) const CANDIDATES: &str = Lexeme::CANDIDATES;
pub(crate) const REPORT: &str = "report.html";
pub(crate) const SUMMARY: &str = "run.json";

/// All that goes into a run's folder.
pub(super) struct Publication<'a> {
    pub(super) project: &'a Project,
    pub(super) findings: Findings<'a>,
    /// The kinds of proposition that were looked for.
    pub(super) kinds: &'a [Kind],
    /// Those of one command alone.
    pub(super) files: Vec<StagedFile>,
    pub(super) model_reused: bool,
}

impl Publication<'_> {
    /// Writes every file, then puts them in their places, and `run.json` last.
    pub(super) fn commit(
        self,
        mut inputs: Inputs<'_>,
        mut clock: Stopwatch,
        observer: &Recorder<'_>,
    ) -> Result<Summary, RunError> {
        let Self { project, findings, kinds, mut files, model_reused } = self;
        observer.begin("writing", 0);
        let counts = Counts::of(&findings, kinds);
        let documents = &findings.lexicon.documents;
        for document in documents {
            files
                .extend(stage_documents([document], &project.out.join(originals(&document.name)))?);
        }
        files.extend(clock.time("write", || stage(project, findings, &counts))?);
        inputs.protect(files.iter().map(StagedFile::path))?;
        let outputs = checksums(&files)?;
        set_edited_tables_aside(&project.out, observer)?;
        clock.0.entry("train".to_owned()).or_default();
        let summary = Summary {
            version: env!("CARGO_PKG_VERSION"),
            format_version: FOLDER_VERSION,
            settings: project.clone(),
            inputs: inputs.read.clone(),
            outputs,
            originals: documents.iter().map(|document| document.name.clone()).collect(),
            counts,
            model_reused,
            warnings: observer.warnings(),
            seconds: clock.0,
        };
        files.push(StagedFile::json(&project.out.join(SUMMARY), &summary)?);
        // Those of an earlier run would no longer match `lexemes.tsv`.
        for stale in [VECTORS, CANDIDATES].map(|name| project.out.join(name)) {
            if stale.exists() && files.iter().all(|file| file.path() != stale) {
                inputs.protect([&stale])?;
                fs::remove_file(&stale).map_err(|error| OutputError::new(&stale, error))?;
            }
        }
        StagedFile::commit_all(files)?;
        observer.end();
        Ok(summary)
    }
}

/// The folder in which a run keeps a file that its lexicon was read from.
pub(super) fn originals(name: &str) -> &'static str {
    if name.ends_with(Document::DELAF) { "dela" } else { "alexina" }
}

/// Every path that the run may write or remove.
pub(super) fn paths(project: &Project) -> impl Iterator<Item = PathBuf> {
    let results = [
        PROPOSITIONS,
        WORKBOOK,
        LEXEMES,
        VECTORS,
        LEXICON,
        CANDIDATES,
        FORMS,
        CHANGES,
        CONCORDANCE,
        REPORT,
        SUMMARY,
    ];
    let model = [model::MODEL, model::RECEIPT].into_iter().filter(|_| project.embeddings.is_none());
    results.into_iter().chain(model).map(|name| project.out.join(name))
}

type Writer<'a> = &'a (dyn Fn(&mut BufWriter<&File>) -> io::Result<()> + Sync);

fn stage(
    project: &Project,
    findings: Findings<'_>,
    counts: &Counts,
) -> Result<Vec<StagedFile>, OutputError> {
    let Findings { lexicon, corpus, propositions, changes, space } = findings;
    let attestations = Attestations::gather(lexicon, corpus, propositions);
    let kinds: Vec<Kind> = counts.propositions.keys().copied().collect();
    let page = report::Page { findings, attestations: &attestations };
    // The slowest first, so that the others are written meanwhile.
    let files: [(&str, Writer<'_>); _] = [
        (WORKBOOK, &|out| {
            propositions::write_workbook(out, propositions, |p| attestations.example(lexicon, p))
        }),
        (REPORT, &|out| page.write(out)),
        (PROPOSITIONS, &|out| propositions::write_tsv(out, propositions)),
        (LEXEMES, &|out| write_lexemes(out, findings)),
        (LEXICON, &|out| {
            lexicon_table::write_tsv(out, lexicon, &Candidates::new(lexicon, &kinds, propositions))
        }),
        (CANDIDATES, &|out| lexicon_table::write_new_lexemes(out, lexicon)),
        (FORMS, &|out| write_forms(out, findings)),
        (CHANGES, &|out| write_changes(out, changes)),
        (CONCORDANCE, &|out| attestations.write_tsv(out, lexicon)),
        (VECTORS, &|out| {
            space.map_or(Ok(()), |space| write_vectors(out, lexicon, space.embeddings))
        }),
    ];
    let wanted = files.into_iter().filter(|(name, _)| match *name {
        VECTORS => project.save_vectors && space.is_some(),
        CANDIDATES => lexicon.lexemes().iter().any(Lexeme::is_candidate),
        _ => true,
    });
    wanted
        .par_bridge()
        .map(|(name, write)| StagedFile::write(&project.out.join(name), write))
        .collect()
}

/// What a later command needs of `run.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Record {
    format_version: u32,
    outputs: BTreeMap<String, String>,
    pub(super) originals: Vec<String>,
    counts: RecordedCounts,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct RecordedCounts {
    propositions: BTreeMap<String, usize>,
}

impl Record {
    /// Empty for a folder that has no `run.json`.
    pub(super) fn read(folder: &Path) -> Result<Self, InputError> {
        let path = folder.join(SUMMARY);
        let Ok(bytes) = fs::read(&path) else { return Ok(Self::default()) };
        match serde_json::from_slice::<Self>(&bytes) {
            Ok(Self { format_version, .. }) if format_version > FOLDER_VERSION => {
                Err(InputError::new(
                    &path,
                    format!("a run of format {format_version} needs a newer enrich"),
                ))
            }
            read => read.map_err(|error| InputError::at(&path, error.line(), error.to_string())),
        }
    }

    pub(super) fn kinds(&self) -> Vec<Kind> {
        self.counts.propositions.keys().filter_map(|name| name.parse().ok()).collect()
    }
}

fn checksums(files: &[StagedFile]) -> Result<BTreeMap<String, String>, OutputError> {
    let staged =
        |name| files.iter().find(|file| file.path().ends_with(name)).map(|file| (name, file));
    let tables = [PROPOSITIONS, WORKBOOK].into_iter().filter_map(staged);
    tables.map(|(name, file)| Ok((name.to_owned(), file.checksum()?))).collect()
}

/// The tables of propositions that are no longer as the run wrote them, and so may hold verdicts.
pub(super) fn edited_tables(folder: &Path) -> Vec<PathBuf> {
    let written = Record::read(folder).unwrap_or_default().outputs;
    let edited = |name: &&str| {
        checksum_file(&folder.join(name)).is_ok_and(|now| written.get(*name) != Some(&now))
    };
    [PROPOSITIONS, WORKBOOK].into_iter().filter(edited).map(|name| folder.join(name)).collect()
}

/// No run overwrites a person's decisions.
fn set_edited_tables_aside(folder: &Path, observer: &dyn Observer) -> Result<(), OutputError> {
    for path in edited_tables(folder) {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let mut names =
            (1..).map(|number| path.with_extension(format!("edited-{number}.{extension}")));
        let kept = names.find(|name| !name.exists()).unwrap_or_default();
        fs::rename(&path, &kept).map_err(|error| OutputError::new(&kept, error))?;
        observer.warn(&format!(
            "{} had been edited, and is kept as {}",
            path.display(),
            kept.display()
        ));
    }
    Ok(())
}

fn write_lexemes(out: &mut impl Write, findings: Findings<'_>) -> io::Result<()> {
    write_row(out, ["lemma", "upos", "occurrences", "cluster", "basis"])?;
    findings.lexicon.in_file_order().try_for_each(|(id, lexeme)| {
        let occurrences = findings.occurrences(id).to_string();
        let cluster = findings.cluster(id).map_or("-1".to_owned(), |cluster| cluster.to_string());
        let basis = findings.basis(id);
        write_row(out, [&lexeme.lemma, &lexeme.upos, &occurrences, &cluster, basis])
    })
}

fn write_forms(out: &mut impl Write, findings: Findings<'_>) -> io::Result<()> {
    write_row(out, ["lemma", "upos", "form", "tagged", "untagged"])?;
    for (_, lexeme) in findings.lexicon.in_file_order() {
        for form in lexeme.form_keys() {
            let counts =
                [Some(&*lexeme.upos), None].map(|upos| findings.corpus.occurrences(&form, upos));
            if counts != [0, 0] {
                let [tagged, untagged] = counts.map(|count| count.to_string());
                write_row(out, [&lexeme.lemma, &lexeme.upos, &form, &tagged, &untagged])?;
            }
        }
    }
    Ok(())
}

fn write_changes(out: &mut impl Write, changes: &[SpellingChange]) -> io::Result<()> {
    write_row(out, ["variant", "main", "position", "links", "form_pairs", "examples"])?;
    changes.iter().try_for_each(
        |SpellingChange { variant, main, position, links, form_pairs, examples }| {
            write_row(
                out,
                [variant, main, *position, &links.to_string(), &form_pairs.to_string(), examples],
            )
        },
    )
}

fn write_vectors(
    out: &mut impl Write,
    lexicon: &Lexicon,
    embeddings: &LexemeEmbeddings,
) -> io::Result<()> {
    let vectors = lexicon.in_file_order().map(|(id, lexeme)| {
        (
            format!("{}/{}", lexeme.lemma, lexeme.upos),
            &embeddings.unit.row(id) * embeddings.norms[id],
        )
    });
    word2vec::write_text(out, embeddings.unit.dim(), vectors)
}
