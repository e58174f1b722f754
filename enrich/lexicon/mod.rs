//! Layer 2: the one lexicon model, and the one type of proposition.

mod builder;
mod card;
mod fact;
mod facts;
mod features;
mod gloss;
mod lexeme;
mod links;
mod proposer;
mod proposition;
mod reason;
mod remark;
mod review;
mod sources;
mod table_frame;
mod tags;

use std::ops::Index;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use builder::LexiconBuilder;
pub(crate) use card::{CardRules, RIVALS, cards, is_clearly_likelier};
pub use fact::{Fact, Field, Status};
pub(crate) use fact::{Provenance, UNPARTED_LIST, is_unparted_list, split_list};
pub(crate) use facts::Facts;
pub(crate) use features::Features;
pub(crate) use gloss::{gloss, is_heading_of_glosses};
pub use lexeme::Lexeme;
pub(crate) use links::{Link, Links};
pub(crate) use proposer::Proposer;
pub(crate) use proposition::{Effect, StoredProposition, Verdict};
pub use proposition::{Kind, Proposition};
pub(crate) use reason::{AttestedChange, AttestingSentence, Reason, ShownReason};
pub(crate) use remark::Remark;
pub(crate) use review::{Mending, Verdicts};
pub(crate) use sources::Sources;
pub(crate) use table_frame::TableFrame;
pub(crate) use tags::Tags;

use crate::text::{Tokeniser, WritingSystem, straight_apostrophes};

/// A lexeme's place in its [`Lexicon`].
pub(crate) type LexemeId = usize;

/// A set of [`Lexeme`]s, with all else that its files held, so that it can be written back whole.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// Sorted by part of speech and lemma, so that no result depends on the order of the input.
    lexemes: Vec<Lexeme>,
    /// The lexemes in the order in which they were read.
    file_order: Vec<LexemeId>,
    by_lemma: FxHashMap<String, Vec<LexemeId>>,
    /// The writing system, of which each lexeme has a copy.
    pub(crate) writing: WritingSystem,
    pub(crate) frame: TableFrame,
    /// The files that it was read from, in the formats that are written back.
    pub(crate) documents: Vec<Document>,
    pub(crate) verdicts: Verdicts,
    /// The lines of its files that gave no fact.
    pub(crate) skipped: Vec<Remark>,
}

/// A whole source file, kept so that it can be written back. The names of Alexina and DELAF files
/// have no folder in them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Document {
    pub(crate) const DELAF: &str = ".dic";
    /// The folder, in a document's name, of the dictionaries that can be written back in their own
    /// format.
    pub(crate) const SOURCES: &str = "sources/";
    /// The name of the document that holds the lemmas and tags of the corpora that the lexicon was
    /// read from.
    pub(crate) const CORPUS_LABELS: &str = "labels/corpus.tsv";

    pub(crate) fn is_delaf(&self) -> bool {
        self.name.ends_with(Self::DELAF) && !self.name.contains('/')
    }
}

/// Whether two parts of speech match. VERB matches AUX, since lexicons and corpora seldom agree on
/// what is an auxiliary.
pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    a == b || [a, b].iter().all(|upos| matches!(*upos, "VERB" | "AUX"))
}

/// A tokeniser that keeps whole what any of the lexicons lists.
pub(crate) fn tokeniser<'a>(
    lexicons: impl IntoIterator<Item = &'a Lexicon>,
    writing: &WritingSystem,
) -> Tokeniser {
    let keys = |lexicon: &Lexicon| -> Vec<String> {
        let lexemes = lexicon.lexemes.par_iter().filter(|lexeme| lexeme.holds());
        lexemes
            .flat_map_iter(|lexeme| {
                let whole = Tokeniser::numbered_word(&lexeme.lemma, writing);
                lexeme.listed_forms().chain(whole).map(|form| writing.key(form))
            })
            .collect()
    };
    Tokeniser::new(writing.clone(), lexicons.into_iter().flat_map(keys))
}

impl Lexicon {
    pub(crate) fn alexina_documents(&self) -> impl Iterator<Item = &Document> {
        self.documents
            .iter()
            .filter(|document| !document.is_delaf() && !document.name.contains('/'))
    }

    /// The number of lexemes.
    pub fn len(&self) -> usize {
        self.lexemes.len()
    }

    /// Whether it has no lexeme.
    pub fn is_empty(&self) -> bool {
        self.lexemes.is_empty()
    }

    pub(crate) fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// The lexemes, for changing their facts. Their lemmas and parts of speech must stay as they
    /// are.
    pub(crate) fn lexemes_mut(&mut self) -> &mut [Lexeme] {
        &mut self.lexemes
    }

    /// Takes the lexemes out, in the order in which they were read.
    pub(crate) fn take_lexemes(&mut self) -> Vec<Lexeme> {
        self.by_lemma.clear();
        let mut lexemes = std::mem::take(&mut self.lexemes);
        self.file_order.drain(..).map(|id| std::mem::take(&mut lexemes[id])).collect()
    }

    /// Adds candidate lexemes, leaving out any that the lexicon has already.
    pub(crate) fn with(self, candidates: Vec<Lexeme>) -> Self {
        let mut builder = LexiconBuilder::new(&self.writing);
        builder.absorb(self);
        for candidate in candidates {
            if !builder.contains(&candidate) {
                builder.add(candidate);
            }
        }
        builder.build()
    }

    /// Its candidates, as a lexicon of their own.
    pub(crate) fn candidates(&self) -> Self {
        let mut builder = LexiconBuilder::new(&self.writing);
        builder.extend(
            self.in_file_order()
                .map(|(_, lexeme)| lexeme)
                .filter(|lexeme| lexeme.is_candidate())
                .cloned(),
        );
        builder.build()
    }

    /// The place of one of the user's own columns.
    pub(crate) fn column(&self, heading: &str) -> Option<usize> {
        self.frame.columns.iter().position(|column| column.eq_ignore_ascii_case(heading))
    }

    /// What a lexeme has in the user's own columns, by heading.
    pub(crate) fn cells<'a>(
        &'a self,
        lexeme: &'a Lexeme,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        lexeme.residue.cells.iter().map(|(column, cell)| (&*self.frame.columns[*column], &**cell))
    }

    /// Whether both have the same lexemes, facts and cells, from whichever files.
    pub(crate) fn says_the_same_as(&self, other: &Self) -> bool {
        let facts = |lexeme: &'_ Lexeme| {
            let said = |fact: &Fact| {
                (fact.field, fact.value.clone(), fact.tags.to_string(), fact.provenance.status)
            };
            lexeme.facts.iter().map(said).collect::<FxHashSet<_>>()
        };
        let is_same = |(a, b): (&Lexeme, &Lexeme)| {
            a.identity() == b.identity()
                && facts(a) == facts(b)
                && self.cells(a).collect::<FxHashSet<_>>() == other.cells(b).collect()
        };
        self.len() == other.len() && self.lexemes.iter().zip(&other.lexemes).all(is_same)
    }

    /// Keeps only the facts for which `keep` holds.
    pub(crate) fn retain_facts(&mut self, mut keep: impl FnMut(LexemeId, &Fact) -> bool) {
        for (id, lexeme) in self.lexemes.iter_mut().enumerate() {
            lexeme.facts.retain(|fact| keep(id, fact));
        }
    }

    /// Forgets the columns with these headings, and their cells.
    pub(crate) fn drop_columns(&mut self, unwanted: impl Fn(&str) -> bool) {
        let mut new_places = Vec::new();
        for heading in std::mem::take(&mut self.frame.columns) {
            let is_kept = !unwanted(&heading);
            new_places.push(is_kept.then_some(self.frame.columns.len()));
            if is_kept {
                self.frame.columns.push(heading);
            }
        }
        for lexeme in &mut self.lexemes {
            let cells = std::mem::take(&mut lexeme.residue.cells).into_iter();
            lexeme.residue.cells =
                cells.filter_map(|(place, cell)| Some((new_places[place]?, cell))).collect();
        }
    }

    /// The pairs that were proposed as variants and rejected, the lower id first.
    pub(crate) fn rejected_pairs(&self) -> FxHashSet<Link> {
        let variants =
            self.verdicts.rejected.iter().filter(|rejected| rejected.kind == Kind::Variant);
        let link = |Proposition { lemma, upos, target, .. }: &Proposition| {
            Some(
                Link { variant: self.find(lemma, upos)?, main: self.find(target, upos)? }
                    .unordered(),
            )
        };
        variants.filter_map(link).collect()
    }

    /// The renaming, removal or fusion, if any, of each lexeme of `file`, which is one of this
    /// lexicon's source files. If a former name is in use again, it refers to the new lexeme,
    /// unless the file lacks the present name of the lexeme that had it before, or the name is
    /// pinned to that one.
    pub(crate) fn mendings_of(&self, file: &Self) -> FxHashMap<LexemeId, &Mending> {
        let mut mendings = FxHashMap::default();
        for mending @ Mending { former: (lemma, upos), present, is_fusion, is_pinned } in
            &self.verdicts.mendings
        {
            let is_lacking = |(lemma, upos): &(String, String)| file.find(lemma, upos).is_none();
            if let Some(id) = file.find(lemma, upos)
                && (*is_pinned
                    || self.find(lemma, upos).is_none()
                    || (!is_fusion && present.as_ref().is_some_and(is_lacking)))
            {
                mendings.entry(id).or_insert(mending);
            }
        }
        mendings
    }

    pub(crate) fn in_file_order(&self) -> impl Iterator<Item = (LexemeId, &Lexeme)> {
        self.file_order.iter().map(|&id| (id, &self.lexemes[id]))
    }

    pub(crate) fn find(&self, lemma: &str, upos: &str) -> Option<LexemeId> {
        let namesakes = self.by_lemma.get(&*straight_apostrophes(lemma))?;
        namesakes.iter().copied().find(|&id| self.lexemes[id].upos == upos)
    }

    /// The ids of each part of speech, which are contiguous.
    pub(crate) fn parts_of_speech(&self) -> Vec<std::ops::Range<LexemeId>> {
        let mut start = 0;
        let parts = self.lexemes.chunk_by(|a, b| a.upos == b.upos);
        let ranges = parts.map(|part| {
            start += part.len();
            start - part.len()..start
        });
        ranges.collect()
    }
}

// Ids are internal to the crate, and change whenever a lexeme is added.
#[doc(hidden)]
impl Index<LexemeId> for Lexicon {
    type Output = Lexeme;

    fn index(&self, id: LexemeId) -> &Lexeme {
        &self.lexemes[id]
    }
}
