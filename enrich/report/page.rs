//! `report.html`. Its data is embedded as JSON, and the page draws one screenful at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Attestations, END, Findings, ShownCards, write_data};
use crate::corpus::{ConcordanceLine, Interner};
use crate::embedding::cluster::layout;
use crate::files::{count, thousands};
use crate::language::syntax::in_plain_words;
use crate::lexicon::{Kind, LexemeId, Lexicon, Proposition, ShownReason, gloss};
use crate::propose::SpellingChange;

/// The corpus lines shown for each item. They are fewer than in the workbench, since the page must
/// be small enough to send.
const LINES_SHOWN: usize = 2;
const CHANGES_SHOWN: usize = 300;
/// From this many propositions on, the details are compressed.
const PACKED_FROM: usize = 5000;

pub(crate) struct ReportPage<'a> {
    pub(crate) findings: Findings<'a>,
    pub(crate) selection: &'a ShownCards<'a>,
    pub(crate) attestations: &'a Attestations,
}

#[derive(Template)]
#[template(path = "report/assets/report.html")]
struct ReportTemplate<'a> {
    name: &'a str,
    counts: Vec<(String, &'static str)>,
    notes: &'a [String],
}

/// What the page searches and sorts. Rows are tuples, since field names would double its size.
#[derive(Serialize)]
struct Overview<'a> {
    /// Lemma, UPOS, cluster, occurrences.
    lexemes: Vec<(&'a str, &'a str, Option<usize>, u64)>,
    kinds: [Kind; Kind::ALL.len()],
    /// Kind, lexeme, target, confidence, card, priority, occurrences.
    propositions: Vec<(usize, usize, Target<'a>, f32, usize, f64, u64)>,
    clusters: Vec<Cluster<'a>>,
    changes: &'a [SpellingChange],
}

#[derive(Serialize)]
struct Cluster<'a> {
    place: [f64; 2],
    size: usize,
    examples: Vec<&'a str>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Target<'a> {
    Lexeme(usize),
    Text(&'a str),
}

/// What the page only shows. It is most of the data.
#[derive(Serialize)]
struct PageDetails<'a> {
    /// The evidence of each proposition, as JSON that the page parses only for the rows on screen.
    /// Objects would take four times the memory.
    evidence: Vec<String>,
    glosses: Vec<String>,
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

/// The beginning of a lexeme's glosses.
fn short_gloss(lexicon: &Lexicon, id: LexemeId) -> String {
    const SHOWN: usize = 200;
    let whole = gloss(lexicon.cells(&lexicon[id]));
    match whole.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}…", &whole[..end]),
        None => whole,
    }
}

fn evidence(proposition: &Proposition) -> String {
    let shown = Vec::from_iter(proposition.reasons.iter().cloned().map(ShownReason::from));
    serde_json::json!(shown).to_string()
}

impl<'a> ReportPage<'a> {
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
        ReportTemplate { name: &name_of(&origins), counts, notes: &self.selection.notes }
            .write_into(out)?;
        let lexemes = self.lexemes();
        write_data(out, "overview", &self.overview(&lexemes))?;
        if self.propositions().count() < PACKED_FROM {
            write_data(out, "details", &self.details(&lexemes))?;
        } else {
            let mut packer = GzEncoder::new(Vec::new(), Compression::new(4));
            packer.write_all(&serde_json::to_vec(&self.details(&lexemes))?)?;
            write_data(out, "details", &BASE64_STANDARD.encode(packer.finish()?))?;
        }
        out.write_all(END)
    }

    fn propositions(&self) -> impl Iterator<Item = &'a Proposition> + use<'a> {
        self.selection.cards.iter().flatten().copied()
    }

    fn target_of(&self, proposition: &Proposition) -> Option<LexemeId> {
        let Proposition { kind, upos, target, .. } = proposition;
        self.findings.lexicon.find(target, upos).filter(|_| kind.targets_lexeme())
    }

    /// The lexemes that the cards name, in order. The page refers to each by its index in this
    /// list.
    fn lexemes(&self) -> Vec<LexemeId> {
        let named = |proposition: &Proposition| {
            [
                self.findings.lexicon.find(&proposition.lemma, &proposition.upos),
                self.target_of(proposition),
            ]
        };
        Vec::from_iter(BTreeSet::from_iter(self.propositions().flat_map(named).flatten()))
    }

    fn overview(&self, lexemes: &[LexemeId]) -> Overview<'a> {
        let findings @ Findings { lexicon, changes, .. } = self.findings;
        let place = |id: LexemeId| lexemes.binary_search(&id).unwrap_or_default();
        let mut propositions = Vec::new();
        for (card, rivals) in (1..).zip(&self.selection.cards) {
            for &proposition in rivals {
                let Proposition { kind, lemma, upos, target, confidence, .. } = proposition;
                propositions.push((
                    Kind::ALL.iter().position(|other| other == kind).unwrap_or_default(),
                    lexicon.find(lemma, upos).map(place).unwrap_or_default(),
                    self.target_of(proposition)
                        .map(place)
                        .map_or(Target::Text(target), Target::Lexeme),
                    (confidence * 1000.0).round() as f32 / 1000.0,
                    card,
                    proposition.priority,
                    proposition.occurrences,
                ));
            }
        }
        let describe = |&id: &LexemeId| {
            (
                &*lexicon[id].lemma,
                &*lexicon[id].upos,
                findings.cluster(id),
                findings.occurrences(id),
            )
        };
        Overview {
            lexemes: lexemes.iter().map(describe).collect(),
            kinds: Kind::ALL,
            propositions,
            clusters: self.clusters(),
            changes: &changes[..changes.len().min(CHANGES_SHOWN)],
        }
    }

    fn clusters(&self) -> Vec<Cluster<'a>> {
        const EXAMPLES: usize = 8;
        let findings @ Findings { lexicon, space: Some(space), .. } = self.findings else {
            return Vec::new();
        };
        let mut members: FxHashMap<Option<usize>, Vec<LexemeId>> = FxHashMap::default();
        (0..lexicon.len()).for_each(|id| members.entry(space.clusters[id]).or_default().push(id));
        let describe = |(cluster, place)| {
            let members = members.remove(&Some(cluster)).unwrap_or_default();
            // Grammatical words are the commonest of any cluster, and typical of none.
            let parts = members.chunk_by(|&a, &b| lexicon[a].upos == lexicon[b].upos);
            let mut typical = parts.max_by_key(|part| part.len()).unwrap_or_default().to_vec();
            typical.sort_by_key(|&id| std::cmp::Reverse(findings.occurrences(id)));
            let examples = typical.iter().take(EXAMPLES).map(|&id| &*lexicon[id].lemma).collect();
            Cluster { place, size: members.len(), examples }
        };
        layout(space.embeddings.unit.view(), space.clusters)
            .into_iter()
            .enumerate()
            .map(describe)
            .collect()
    }

    fn details(&self, lexemes: &[LexemeId]) -> PageDetails<'a> {
        let mut texts = Interner::default();
        let mut cite = |lines: &'a [ConcordanceLine]| -> Vec<CitedLine<'a>> {
            let shown = lines.iter().take(LINES_SHOWN);
            shown.map(|l| (texts.intern(&l.text), l.line, &*l.left, &*l.word, &*l.right)).collect()
        };
        let targets = |wanted: fn(Kind) -> bool| {
            BTreeSet::from_iter(
                self.propositions()
                    .filter(|proposition| wanted(proposition.kind))
                    .map(|proposition| &*proposition.target),
            )
        };
        let Attestations { of_lexemes, of_forms } = self.attestations;
        PageDetails {
            valencies: targets(|kind| kind == Kind::Valency)
                .into_iter()
                .map(|valency| (valency, in_plain_words(valency)))
                .collect(),
            evidence: self.propositions().map(evidence).collect(),
            glosses: lexemes.iter().map(|&id| short_gloss(self.findings.lexicon, id)).collect(),
            lines: lexemes.iter().map(|&id| cite(&of_lexemes[id])).collect(),
            forms: targets(Kind::targets_form)
                .into_iter()
                .map(|form| (form, cite(&of_forms[form])))
                .collect(),
            texts: texts.iter().map(|(_, name)| name.to_owned()).collect(),
        }
    }
}
