//! Writing the tables, the workbook and the report of a run's folder.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};

use rayon::prelude::*;

use super::{
    CANDIDATES, CHANGES, CONCORDANCE, CORPUS, Counts, EVIDENCE, FORMS, LEXEMES, LEXICON,
    PROPOSITIONS, REPORT, VECTORS, WORKBOOK,
};
use crate::Project;
use crate::corpus::Corpus;
use crate::embedding::LexemeEmbeddings;
use crate::embedding::cluster::places;
use crate::files::{OutputError, StagedFile, write_row};
use crate::formats::embeddings::word2vec;
use crate::formats::lexicon::lexicon_table::{self, ProposedColumns};
use crate::formats::review::{propositions, reasons};
use crate::lexicon::{Kind, Lexeme, Lexicon, cards};
use crate::propose::SpellingChange;
use crate::report::{self, Attestations, Findings, ShownCards};

type Writer<'a> = &'a (dyn Fn(&mut BufWriter<&File>) -> io::Result<()> + Sync);

/// Writes each file under a temporary name. None replaces an older one until it is committed.
pub(crate) fn stage(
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
                    &ProposedColumns::new(lexicon, &kinds, propositions),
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
        let selection = ShownCards::for_report(propositions, &cards);
        let page =
            report::ReportPage { findings, selection: &selection, attestations: &attestations };
        write_all(&[
            (WORKBOOK, &|out| {
                let ShownCards { cards, notes } = ShownCards::for_workbook(propositions, &cards);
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
        for form in lexeme.listed_forms().chain(lexeme.numbered_lemma()) {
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
