//! Which entries of different sources are one lexeme.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Contribution, frames};
use crate::language::syntax::frame_of;
use crate::lexicon::{Fact, Field, Kind, Lexeme, Proposition, Reason, Remark};
use crate::text::{WritingSystem, straight_apostrophes};

/// The fields whose values name another lexeme.
const REFERENCES: [Field; 3] = [Field::VariantOf, Field::Headword, Field::Synonyms];

/// An entry of a source.
#[derive(Clone, Debug)]
pub(super) struct SourceEntry {
    pub(super) source: usize,
    /// The entry's lemma in that source.
    name: String,
}

/// The lexemes that have been merged so far.
#[derive(Default)]
pub(super) struct MergedLexemes {
    writing: WritingSystem,
    pub(super) lexemes: Vec<Lexeme>,
    /// For each lexeme, the entries that it is made of, earliest first.
    pub(super) members: Vec<Vec<SourceEntry>>,
    /// The lexemes that could not be aligned, each with the earlier homographs that it may be
    /// identical to.
    pub(super) unaligned: Vec<(usize, Vec<usize>)>,
    by_word: FxHashMap<String, Vec<usize>>,
    /// For each source, the name of its way of numbering homographs.
    numberings: Vec<String>,
    /// Entries with no part of speech, and their sources. They wait for all the others.
    waiting: Vec<(usize, Lexeme)>,
}

/// The entries of one source, each with the lexeme that it is to join.
pub(super) type PlacedEntries = Vec<(usize, Lexeme)>;

fn key(word: &str) -> String {
    straight_apostrophes(word).into_owned()
}

impl MergedLexemes {
    pub(super) fn new(writing: &WritingSystem) -> Self {
        Self { writing: writing.clone(), ..Self::default() }
    }

    fn is_numbered(&self, name: &str) -> bool {
        self.writing.citation_form(name) != name
    }

    /// Finds or makes a lexeme for each entry of the next source.
    pub(super) fn place(
        &mut self,
        mut entries: Vec<Lexeme>,
        numbering: String,
        has_unknown_parts: bool,
    ) -> PlacedEntries {
        let source = self.numberings.len();
        self.numberings.push(numbering);
        let unknown =
            entries.extract_if(.., |entry| has_unknown_parts && entry.upos == Lexeme::UNKNOWN);
        self.waiting.extend(unknown.map(|entry| (source, entry)));
        let mut homographs: FxHashMap<_, usize> = FxHashMap::default();
        entries.iter().for_each(|entry| {
            *homographs.entry((key(entry.word()), &entry.upos)).or_default() += 1
        });
        // Exact names go first, so that no guess takes their lexeme.
        let named: Vec<Option<usize>> =
            entries.iter().map(|entry| self.named(source, &entry.lemma, &entry.upos)).collect();
        let claimed: FxHashSet<usize> = named.iter().flatten().copied().collect();
        let earlier = self.lexemes.len();
        let mut ids = Vec::new();
        for (entry, named) in entries.iter().zip(named) {
            let spelled_alike: Vec<usize> =
                self.spelled(entry.word(), Some(&entry.upos)).filter(|&id| id < earlier).collect();
            let may_be_it =
                |id: &usize| !claimed.contains(id) && !self.is_numbered_apart(*id, source, entry);
            let candidates: Vec<usize> = spelled_alike.iter().copied().filter(may_be_it).collect();
            let is_alone =
                homographs[&(key(entry.word()), &entry.upos)] == 1 && spelled_alike.len() == 1;
            let id =
                named.or(candidates.first().copied().filter(|_| is_alone)).unwrap_or_else(|| {
                    let id = self.open(entry);
                    if !candidates.is_empty() {
                        self.unaligned.push((id, candidates));
                    }
                    id
                });
            self.members[id].push(SourceEntry { source, name: key(&entry.lemma) });
            ids.push(id);
        }
        ids.into_iter().zip(entries).collect()
    }

    fn spelled<'a>(
        &'a self,
        word: &str,
        upos: Option<&'a str>,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let ids =
            self.by_word.get(&key(self.writing.citation_form(word))).into_iter().flatten().copied();
        let word = key(word);
        ids.filter(move |&id| {
            let lexeme = &self.lexemes[id];
            upos.is_none_or(|upos| lexeme.upos == upos)
                && (!self.is_numbered(&word) || key(&lexeme.lemma) == word)
        })
    }

    /// The lexemes that have this name in a source, or in any source that numbers homographs as
    /// that one does.
    fn known_as<'a>(&'a self, source: usize, name: &str) -> impl Iterator<Item = usize> + use<'a> {
        let wanted = key(name);
        let is_it = move |member: &SourceEntry| {
            member.name == wanted && self.numberings[member.source] == self.numberings[source]
        };
        self.spelled(self.writing.citation_form(name), None)
            .filter(move |&id| self.members[id].iter().any(&is_it))
    }

    fn named(&self, source: usize, name: &str, upos: &str) -> Option<usize> {
        self.known_as(source, name).find(|&id| self.lexemes[id].upos == upos)
    }

    /// Whether a lexeme and an entry have different homograph numbers in the same numbering.
    fn is_numbered_apart(&self, id: usize, source: usize, entry: &Lexeme) -> bool {
        let in_its_numbering =
            |member: &&SourceEntry| self.numberings[member.source] == self.numberings[source];
        self.is_numbered(&entry.lemma)
            && self.members[id]
                .iter()
                .filter(in_its_numbering)
                .any(|member| self.is_numbered(&member.name))
    }

    /// Adds a lexeme with no facts yet. It has the entry's name if that is free, or else the next
    /// homograph number.
    fn open(&mut self, entry: &Lexeme) -> usize {
        let word = entry.citation_form();
        let is_free = |name: &String| {
            self.spelled(word, Some(&entry.upos))
                .all(|id| key(&self.lexemes[id].lemma) != key(name))
        };
        let names = std::iter::once(entry.lemma.clone())
            .chain((2..).map(|number| format!("{word}{number}")));
        let lemma = names.into_iter().find(is_free).unwrap_or_default();
        let Lexeme { upos, provenance, origin, line, class, .. } = entry;
        let (upos, provenance, origin, class) =
            (upos.clone(), provenance.clone(), origin.clone(), class.clone());
        let mut lexeme =
            Lexeme { lemma, upos, provenance, origin, line: *line, class, ..Lexeme::default() };
        lexeme.writing.clone_from(&self.writing);
        lexeme.residue.tag.clone_from(&entry.residue.tag);
        self.by_word.entry(key(word)).or_default().push(self.lexemes.len());
        self.lexemes.push(lexeme);
        self.members.push(Vec::new());
        self.lexemes.len() - 1
    }

    /// Gives each lexeme the facts of its entry in the source that was placed last.
    pub(super) fn fuse(&mut self, placed: PlacedEntries, remarks: &mut Vec<Remark>) {
        let source = self.numberings.len() - 1;
        placed.into_iter().for_each(|(id, entry)| self.fuse_one(id, source, entry, remarks));
    }

    fn fuse_one(&mut self, id: usize, source: usize, mut entry: Lexeme, remarks: &mut Vec<Remark>) {
        for fact in entry.facts.iter_mut().filter(|fact| REFERENCES.contains(&fact.field)) {
            if let Some(other) = self.named(source, &fact.value, &self.lexemes[id].upos) {
                let name = &self.lexemes[other].lemma;
                if key(name) != key(&fact.value) {
                    fact.value.clone_from(name);
                }
            } else if !self.numberings[source].is_empty() {
                // Its number would point to another dictionary's homograph.
                fact.value = self.writing.citation_form(&fact.value).to_owned();
            }
        }
        let lexeme = &mut self.lexemes[id];
        // A default of an earlier merger only filled a gap, which another source may now close.
        if lexeme.stated_valency().chain(entry.stated_valency()).next().is_some() {
            lexeme.facts.retain(|fact| !fact.is_default());
            entry.facts.retain(|fact| !fact.is_default());
        }
        remarks.extend(conflicts(lexeme, &entry));
        lexeme.provenance.confirm(&entry.provenance);
        let mut facts = std::mem::take(&mut *entry.facts);
        frames::unite(lexeme, &mut facts);
        for Fact { field, value, tags, provenance } in facts {
            let fact = lexeme.facts.entry(field, &value, || provenance.clone());
            fact.provenance.confirm(&provenance);
            fact.tags.extend(tags.iter());
        }
        lexeme.absorb(entry);
    }

    /// Places the entries that have no part of speech, and follows references between sources.
    pub(super) fn settle(&mut self, remarks: &mut Vec<Remark>) {
        for (source, mut entry) in std::mem::take(&mut self.waiting) {
            let main = entry.values(Field::VariantOf).find_map(|main| self.only_one(source, main));
            let known = self.only_one(source, &entry.lemma).filter(|_| main.is_none());
            if let Some(main) = main {
                entry.upos.clone_from(&self.lexemes[main].upos);
                entry.residue.tag = None;
            }
            let alike: Vec<usize> = self.spelled(entry.word(), Some(&entry.upos)).collect();
            let id = known
                .or(self.named(source, &entry.lemma, &entry.upos))
                .or(sole(alike.iter().copied()))
                .unwrap_or_else(|| {
                    let id = self.open(&entry);
                    if !alike.is_empty() {
                        self.unaligned.push((id, alike));
                    }
                    id
                });
            if self.lexemes[id].upos == Lexeme::UNKNOWN {
                remarks.push(Remark::new(
                    "an entry whose part of speech no source settles",
                    entry.place(),
                    &entry.lemma,
                ));
            }
            self.members[id].push(SourceEntry { source, name: key(&entry.lemma) });
            self.fuse_one(id, source, entry, remarks);
        }
        (0..self.lexemes.len()).for_each(|id| self.follow_references(id, remarks));
    }

    /// The lexeme that a name without a part of speech refers to, if there is just one. Of the
    /// sources that have the name, the earliest decides.
    fn only_one(&self, source: usize, name: &str) -> Option<usize> {
        let has_a_part = |id: &usize| self.lexemes[*id].upos != Lexeme::UNKNOWN;
        let known: Vec<usize> = self.known_as(source, name).filter(has_a_part).collect();
        let first_source = |id: &usize| self.members[*id][0].source;
        match known.iter().map(first_source).min() {
            Some(earliest) => sole(known.into_iter().filter(|id| first_source(id) == earliest)),
            None => sole(self.spelled(name, None).filter(has_a_part)),
        }
    }

    fn follow_references(&mut self, id: usize, remarks: &mut Vec<Remark>) {
        let mut facts = std::mem::take(&mut *self.lexemes[id].facts);
        let lexeme = &self.lexemes[id];
        for fact in facts.iter_mut().filter(|fact| fact.field == Field::VariantOf) {
            let alike =
                || self.spelled(self.writing.citation_form(&fact.value), Some(&lexeme.upos));
            if alike().any(|main| key(&self.lexemes[main].lemma) == key(&fact.value)) {
                continue;
            }
            let is_elsewhere = |main: &usize| {
                self.members[*main][0].source != self.members[id][0].source && *main != id
            };
            match sole(alike()).filter(|main| is_elsewhere(main) && !self.is_numbered(&fact.value))
            {
                Some(main) => fact.value.clone_from(&self.lexemes[main].lemma),
                None => {
                    let place = fact.provenance.sources.text().unwrap_or_else(|| lexeme.place());
                    remarks.push(Remark::new(
                        "a reference to no single entry, kept",
                        place,
                        format!("{lexeme} → {}", fact.value),
                    ));
                }
            }
        }
        self.lexemes[id].add_all(facts);
    }

    /// Proposes each homograph that could not be aligned as a variant of each lexeme that it may be
    /// identical to.
    pub(super) fn unaligned_homographs(&self, sources: &[Contribution]) -> Vec<Proposition> {
        let describe = |id: usize| {
            let SourceEntry { source, name } = &self.members[id][0];
            format!("{}: `{name}` of {}", self.lexemes[id].lemma, sources[*source].name)
        };
        let mut rivals: FxHashMap<&[usize], usize> = FxHashMap::default();
        self.unaligned
            .iter()
            .for_each(|(_, candidates)| *rivals.entry(candidates).or_default() += 1);
        let propose = |(id, candidates): &(usize, Vec<usize>)| -> Vec<_> {
            let confidence = 0.9 / candidates.len().max(rivals[&**candidates]) as f64;
            let as_variant_of = |&other: &usize| {
                let why = "homographs that their sources number differently";
                let evidence = [why.to_owned(), describe(*id), describe(other)];
                Proposition::new(
                    Kind::Variant,
                    &self.lexemes[*id],
                    &self.lexemes[other].lemma,
                    confidence,
                    "merge-homograph",
                    Reason::notes(evidence, false),
                )
            };
            candidates.iter().map(as_variant_of).collect()
        };
        self.unaligned.iter().flat_map(propose).collect()
    }
}

fn sole<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// A remark for each field in which a lexeme and an entry both have values, and share none. The
/// values of both are kept.
fn conflicts(lexeme: &Lexeme, entry: &Lexeme) -> Vec<Remark> {
    let kinds = [
        (Field::VariantOf, "sources give different main entries"),
        (Field::Headword, "sources give different headwords"),
        (Field::Valency, "sources give different valency labels"),
    ];
    let conflict = |(field, kind)| {
        let [existing, other] = [lexeme, entry].map(|side| {
            side.values(field).filter(|value| frame_of(value).is_none()).collect::<Vec<_>>()
        });
        let differ = !existing.is_empty()
            && !other.is_empty()
            && !existing.iter().any(|value| other.contains(value));
        differ.then(|| {
            Remark::new(
                kind,
                entry.place(),
                format!("{lexeme}: {} against {}", existing.join("|"), other.join("|")),
            )
        })
    };
    kinds.into_iter().filter_map(conflict).collect()
}
