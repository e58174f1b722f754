//! `report.html`. Its data is embedded as JSON, and the page draws one screenful at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

use super::{Attestations, END, Findings, write_data};
use crate::cluster::layout;
use crate::corpus::{Interner, Line};
use crate::lexicon::{Kind, LexemeId, Proposition};
use crate::propose::SpellingChange;
use crate::syntax::in_plain_words;
use crate::text::{count, thousands};

/// Fewer than the workbench shows, since the page must be small enough to send.
const LINES_SHOWN: usize = 2;
const CHANGES_SHOWN: usize = 300;
/// From this many propositions, the details are packed.
const PACKED_FROM: usize = 10_000;

pub(crate) struct Page<'a> {
    pub(crate) findings: Findings<'a>,
    pub(crate) attestations: &'a Attestations,
}

#[derive(Template)]
#[template(path = "report/assets/report.html")]
struct Shell<'a> {
    name: &'a str,
    counts: Vec<(String, &'static str)>,
}

/// What the page searches and sorts. Rows are tuples, since field names would double its size.
#[derive(Serialize)]
struct Overview<'a> {
    /// Lemma, UPOS, cluster, occurrences.
    lexemes: Vec<(&'a str, &'a str, Option<usize>, u64)>,
    kinds: [Kind; Kind::ALL.len()],
    /// Kind, lexeme, target, confidence.
    propositions: Vec<(usize, LexemeId, Target<'a>, f32)>,
    clusters: Vec<[f64; 2]>,
    changes: &'a [SpellingChange],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Target<'a> {
    Lexeme(LexemeId),
    Text(&'a str),
}

/// What the page only shows. It is most of the data.
#[derive(Serialize)]
struct Details<'a> {
    evidence: Vec<&'a str>,
    lines: Vec<Vec<CitedLine<'a>>>,
    forms: Vec<(&'a str, Vec<CitedLine<'a>>)>,
    texts: Vec<String>,
    /// Each valency that is proposed, in plain words.
    valencies: BTreeMap<&'a str, String>,
}

/// Text, line, left, word, right.
type CitedLine<'a> = (u32, u32, &'a str, &'a str, &'a str);

/// What to call a lexicon whose lexemes come from these files.
fn name_of(origins: &[&str]) -> String {
    let first = origins.first().copied().unwrap_or_default();
    match BTreeSet::from_iter(origins).len() {
        0 | 1 => first.to_owned(),
        files => format!("{first} and {}", count(files - 1, "other file")),
    }
}

impl<'a> Page<'a> {
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Findings { lexicon, corpus, propositions, .. } = self.findings;
        let listed = lexicon.in_file_order().filter(|(_, lexeme)| !lexeme.is_candidate());
        let origins = Vec::from_iter(listed.map(|(_, lexeme)| &*lexeme.origin));
        let counts = [
            (origins.len(), "lexemes"),
            (corpus.len(), "words of corpus"),
            (propositions.len(), "propositions"),
        ];
        let counts = counts.map(|(number, label)| (thousands(number), label)).to_vec();
        Shell { name: &name_of(&origins), counts }.write_into(out)?;
        write_data(out, "overview", &self.overview())?;
        if propositions.len() < PACKED_FROM {
            write_data(out, "details", &self.details())?;
        } else {
            let mut packer = GzEncoder::new(Vec::new(), Compression::new(4));
            packer.write_all(&serde_json::to_vec(&self.details())?)?;
            write_data(out, "details", &BASE64_STANDARD.encode(packer.finish()?))?;
        }
        out.write_all(END)
    }

    fn overview(&self) -> Overview<'a> {
        let findings @ Findings { lexicon, propositions, changes, space, .. } = self.findings;
        let lexemes = lexicon.lexemes().iter().enumerate();
        let lexemes = lexemes.map(|(id, lexeme)| {
            (&*lexeme.lemma, &*lexeme.upos, findings.cluster(id), findings.occurrences(id))
        });
        let row = |Proposition { kind, lemma, upos, target, confidence, .. }: &'a Proposition| {
            let other = kind.targets_lexeme().then(|| lexicon.find(target, upos)).flatten();
            (
                Kind::ALL.iter().position(|other| other == kind).unwrap_or_default(),
                lexicon.find(lemma, upos).unwrap_or_default(),
                other.map_or(Target::Text(target), Target::Lexeme),
                (confidence * 1000.0).round() as f32 / 1000.0,
            )
        };
        Overview {
            lexemes: lexemes.collect(),
            kinds: Kind::ALL,
            propositions: propositions.iter().map(row).collect(),
            clusters: space
                .map(|space| layout(space.embeddings.unit.view(), space.clusters))
                .unwrap_or_default(),
            changes: &changes[..changes.len().min(CHANGES_SHOWN)],
        }
    }

    fn details(&self) -> Details<'a> {
        let mut texts = Interner::default();
        let mut cite = |lines: &'a [Line]| -> Vec<CitedLine<'a>> {
            let shown = lines.iter().take(LINES_SHOWN);
            shown.map(|l| (texts.intern(&l.text), l.line, &*l.left, &*l.word, &*l.right)).collect()
        };
        let valencies = self.findings.propositions.iter().filter(|one| one.kind == Kind::Valency);
        let valencies: BTreeSet<&str> = valencies.map(|one| &*one.target).collect();
        Details {
            valencies: valencies.into_iter().map(|one| (one, in_plain_words(one))).collect(),
            evidence: self
                .findings
                .propositions
                .iter()
                .map(|proposition| &*proposition.evidence)
                .collect(),
            lines: self.attestations.of_lexemes.iter().map(|lines| cite(lines)).collect(),
            forms: self
                .attestations
                .of_forms
                .iter()
                .map(|(form, lines)| (&**form, cite(lines)))
                .collect(),
            texts: texts.iter().map(|(_, name)| name.to_owned()).collect(),
        }
    }
}
