//! The files of a run's folder. All are complete before the first replaces an older one.

mod record;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub(crate) use self::record::{Record, foreign_file};
use super::inputs::Inputs;
use super::summary::{Counts, FOLDER_VERSION, Stopwatch, Summary};
use super::{Project, RunError, cache, model};
use crate::Observer;
use crate::cluster::places;
use crate::corpus::Corpus;
use crate::embedding::LexemeEmbeddings;
use crate::formats::embeddings::word2vec;
use crate::formats::lexicon::lexicon_table::{self, Candidates};
use crate::formats::review::{propositions, reasons};
use crate::lexicon::{Document, Kind, Lexeme, Lexicon, Proposer, cards};
use crate::observer::Recorder;
use crate::propose::SpellingChange;
use crate::report::{self, Attestations, Findings, Selection};
use crate::text::{OutputError, StagedFile, system, write_row};

pub(crate) const PROPOSITIONS: &str = "propositions.tsv";
const WORKBOOK: &str = "propositions.xlsx";
pub(crate) const EVIDENCE: &str = "evidence.jsonl";
pub(crate) const LEXEMES: &str = "lexemes.tsv";
const VECTORS: &str = "lexemes.vec";
pub(crate) const LEXICON: &str = "lexicon.tsv";
pub(crate) const FORMS: &str = "forms.tsv";
pub(crate) const CONCORDANCE: &str = "concordance.tsv";
pub(crate) const CORPUS: &str = "corpus.jsonl";
const CHANGES: &str = "changes.tsv";
pub(super) const CANDIDATES: &str = Lexeme::CANDIDATES;
pub(crate) const REPORT: &str = "report.html";
pub(crate) const SUMMARY: &str = "run.json";

/// All that goes into a run's folder.
pub(super) struct Publication<'a> {
    pub(super) project: &'a Project,
    pub(super) proposer: Proposer,
    pub(super) findings: Findings<'a>,
    /// The kinds of proposition that were looked for.
    pub(super) kinds: &'a [Kind],
    /// Those of one command alone.
    pub(super) files: Vec<StagedFile>,
    /// The stages whose results were those of an earlier run.
    pub(super) reused: Vec<String>,
}

impl Publication<'_> {
    /// Writes every file, then puts them in their places, and `run.json` last.
    pub(super) fn commit(
        self,
        mut inputs: Inputs<'_>,
        clock: Stopwatch,
        observer: &Recorder<'_>,
    ) -> Result<Summary, RunError> {
        let Self { project, proposer, findings, kinds, mut files, reused } = self;
        observer.begin("writing", 0);
        let counts = Counts::of(&findings, kinds);
        let documents = &findings.lexicon.documents;
        for Document { name, bytes } in documents {
            let path = project.out.join(original_path(name));
            files.push(StagedFile::write(&path, |out| out.write_all(bytes))?);
        }
        files.extend(clock.time("write", || stage(project, findings, &counts))?);
        inputs.protect(files.iter().map(StagedFile::path))?;
        let outputs = checksums(&files, &project.out)?;
        let edited = places_for_edited_tables(&project.out, observer);
        let summary = Summary {
            version: env!("CARGO_PKG_VERSION"),
            format_version: FOLDER_VERSION,
            command: proposer,
            settings: project.clone(),
            writing_system: inputs.writing.clone(),
            inputs: inputs.read.clone(),
            outputs,
            originals: documents.iter().map(|document| document.name.clone()).collect(),
            counts,
            model_reused: reused.iter().any(|stage| stage == "model"),
            reused,
            warnings: observer.warnings(),
            seconds: clock.seconds(),
        };
        files.push(StagedFile::json(&project.out.join(SUMMARY), &summary)?);
        // Those of an earlier run would no longer match `lexemes.tsv`.
        let mut stale = Vec::from([VECTORS, CANDIDATES].map(|name| project.out.join(name)));
        stale.retain(|path| path.exists() && files.iter().all(|file| file.path() != path));
        inputs.protect(&stale)?;
        // The propositions go first, since even an older `run.json` has their checksum.
        files.sort_by_key(|file| !file.path().ends_with(PROPOSITIONS));
        StagedFile::commit_after(files, || {
            for (table, kept) in &edited {
                system::rename(table, kept).map_err(|error| OutputError::new(table, error))?;
            }
            for path in &stale {
                fs::remove_file(path).map_err(|error| OutputError::new(path, error))?;
            }
            Ok(())
        })?;
        observer.end();
        Ok(summary)
    }
}

/// Where a run's folder keeps a file that its lexicon was read from.
pub(super) fn original_path(name: &str) -> String {
    // The name may come from a database or from `run.json`, and must not lead out of the folder.
    let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
    match name {
        Document::CORPUS_LABELS => name.to_owned(),
        _ if name.starts_with(Document::SOURCES) => [Document::SOURCES, &file].concat(),
        _ if name.ends_with(Document::DELAF) => format!("dela/{file}"),
        _ => format!("alexina/{file}"),
    }
}

/// Every path that the run may write or remove.
pub(super) fn paths(project: &Project) -> impl Iterator<Item = PathBuf> {
    let model = [model::MODEL, model::RECEIPT].into_iter().filter(|_| project.embeddings.is_none());
    paths_in(&project.out).chain(model.map(|name| project.out.join(name)))
}

/// Those of a folder's results, its model aside.
pub(super) fn paths_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let results = [
        PROPOSITIONS,
        WORKBOOK,
        EVIDENCE,
        LEXEMES,
        VECTORS,
        LEXICON,
        CANDIDATES,
        FORMS,
        CHANGES,
        CONCORDANCE,
        CORPUS,
        REPORT,
        SUMMARY,
    ];
    results.into_iter().map(|name| folder.join(name))
}

type Writer<'a> = &'a (dyn Fn(&mut BufWriter<&File>) -> io::Result<()> + Sync);

fn stage(
    project: &Project,
    findings: Findings<'_>,
    counts: &Counts,
) -> Result<Vec<StagedFile>, OutputError> {
    let Findings { lexicon, corpus, propositions, changes, space } = findings;
    let kinds: Vec<Kind> = counts.propositions.keys().copied().collect();
    let write_all = |files: &[(&str, Writer<'_>)]| -> Result<Vec<StagedFile>, OutputError> {
        let wanted = files.iter().filter(|(name, _)| match *name {
            VECTORS => project.save_vectors && space.is_some(),
            CANDIDATES => lexicon.lexemes().iter().any(Lexeme::is_candidate),
            _ => true,
        });
        let write =
            |(name, write): &(&str, Writer<'_>)| StagedFile::write(&project.out.join(name), write);
        wanted.par_bridge().map(write).collect()
    };
    // In each list the slowest come first, so that the others are written meanwhile.
    let tables = || {
        write_all(&[
            (EVIDENCE, &|out| reasons::write(out, propositions)),
            (PROPOSITIONS, &|out| propositions::write_tsv(out, propositions)),
            (CORPUS, &|out| write_corpus(out, corpus)),
            (LEXICON, &|out| {
                lexicon_table::write_tsv(
                    out,
                    lexicon,
                    &Candidates::new(lexicon, &kinds, propositions),
                )
            }),
            (FORMS, &|out| write_forms(out, findings)),
            (LEXEMES, &|out| write_lexemes(out, findings)),
            (CANDIDATES, &|out| lexicon_table::write_new_lexemes(out, lexicon)),
            (CHANGES, &|out| write_changes(out, changes)),
            (VECTORS, &|out| {
                space.map_or(Ok(()), |space| write_vectors(out, lexicon, space.embeddings))
            }),
        ])
    };
    let with_corpus_lines = || {
        let (attestations, cards) = rayon::join(
            || Attestations::gather(lexicon, corpus, propositions),
            || cards(propositions),
        );
        let selection = Selection::for_report(propositions, &cards);
        let page = report::Page { findings, selection: &selection, attestations: &attestations };
        write_all(&[
            (WORKBOOK, &|out| {
                let Selection { cards, notes } = Selection::for_workbook(propositions, &cards);
                propositions::write_workbook(out, &cards, &notes, |p| {
                    attestations.example(lexicon, p)
                })
            }),
            (REPORT, &|out| page.write(out)),
            (CONCORDANCE, &|out| attestations.write_tsv(out, lexicon)),
        ])
    };
    let (tables, others) = rayon::join(tables, with_corpus_lines);
    Ok(tables?.into_iter().chain(others?).collect())
}

/// By the file's path in the folder, with `/` on every system.
fn checksums(files: &[StagedFile], folder: &Path) -> Result<BTreeMap<String, String>, OutputError> {
    let checksum = |file: &StagedFile| {
        let parts =
            file.path().strip_prefix(folder).ok()?.iter().map(|part| part.to_string_lossy());
        let name = parts.collect::<Vec<_>>().join("/");
        // The model and the cache have checksums of their own, and are not always written.
        let is_listed = ![model::MODEL, model::RECEIPT].contains(&&*name)
            && !file.path().starts_with(folder.join(cache::FOLDER));
        is_listed.then(|| Ok((name, file.checksum()?)))
    };
    files.par_iter().filter_map(checksum).collect()
}

/// Each edited table, and the name under which it is to be kept: no run overwrites a person's decisions.
fn places_for_edited_tables(folder: &Path, observer: &dyn Observer) -> Vec<(PathBuf, PathBuf)> {
    let mut places = Vec::new();
    for path in Record::read(folder).unwrap_or_default().edited_tables(folder) {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let mut names =
            (1..).map(|number| path.with_extension(format!("edited-{number}.{extension}")));
        let kept = names.find(|name| !name.exists()).unwrap_or_default();
        observer.warn(&format!(
            "{} had been edited, and is kept as {}",
            path.display(),
            kept.display()
        ));
        places.push((path, kept));
    }
    places
}

fn write_lexemes(out: &mut impl Write, findings: Findings<'_>) -> io::Result<()> {
    let places = findings.space.map(|space| places(space.embeddings.unit.view(), space.clusters));
    write_row(out, ["lemma", "upos", "occurrences", "cluster", "basis", "x", "y"])?;
    findings.lexicon.in_file_order().try_for_each(|(id, lexeme)| {
        let occurrences = findings.occurrences(id).to_string();
        let cluster = findings.cluster(id).map_or("-1".to_owned(), |cluster| cluster.to_string());
        let place = places.as_ref().and_then(|places| places[id]);
        let [x, y] = place.map(|place| place.map(|at| format!("{at:.1}"))).unwrap_or_default();
        let basis = findings.basis(id);
        write_row(out, [&lexeme.lemma, &lexeme.upos, &occurrences, &cluster, basis, &x, &y])
    })
}

fn write_corpus(out: &mut impl Write, corpus: &Corpus) -> io::Result<()> {
    for passage in corpus.passages() {
        serde_json::to_writer(&mut *out, &passage)?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_forms(out: &mut impl Write, findings: Findings<'_>) -> io::Result<()> {
    write_row(out, ["lemma", "upos", "form", "tagged", "untagged"])?;
    for (_, lexeme) in findings.lexicon.in_file_order() {
        let mut by_key = BTreeMap::new();
        for form in lexeme.listed_forms() {
            by_key.entry(lexeme.writing.key(form)).or_insert(form);
        }
        for (key, form) in by_key {
            let counts =
                [Some(&*lexeme.upos), None].map(|upos| findings.corpus.occurrences(&key, upos));
            if counts != [0, 0] {
                let [tagged, untagged] = counts.map(|count| count.to_string());
                let form = lexeme.writing.spelling(form);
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
