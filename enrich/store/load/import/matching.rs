//! Which lexeme of the database each entry of a lexicon is.

use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lexicon::{Lexeme, Lexicon};
use crate::store::rows::baseline::{EntryValues, ImportedEntry};
use crate::store::rows::former_names::FormerNames;
use crate::store::rows::names::{self, NameKey, Presence, lexeme_key};
use crate::store::{Result, Sql};

/// An entry of the lexicon, and what it is in the database.
pub(super) struct Matched {
    pub(super) said: ImportedEntry,
    /// It is `None` while the entry is new.
    pub(super) lexeme: Option<i64>,
    /// What the dictionary said of that lexeme last time.
    pub(super) before: Option<ImportedEntry>,
    /// Whether an import removed the lexeme, so that this one brings it back.
    pub(super) returns: bool,
    /// Whether the entry is new, and a person has given its name to the lexeme of another entry.
    pub(super) is_displaced: bool,
}

pub(super) struct Matching {
    /// In the order of the lexicon's rows.
    pub(super) entries: Vec<Matched>,
    /// The entries of the last import that no entry of this one is.
    pub(super) dropped: Vec<(i64, ImportedEntry)>,
}

struct EntryMatcher<'a> {
    db: &'a Connection,
    lexicon: &'a Lexicon,
    entries: Vec<Matched>,
    /// The entries of the last import. Each is taken out when it is matched.
    earlier: Vec<Option<(i64, ImportedEntry)>>,
}

impl Matching {
    /// `places` has the place in the database of each of the lexicon's columns.
    pub(super) fn new(
        db: &Connection,
        lexicon: &Lexicon,
        places: &[usize],
        earlier: Vec<(i64, ImportedEntry)>,
        is_echo: bool,
    ) -> Result<Self> {
        let unmatched = |(_, lexeme)| Matched {
            said: ImportedEntry::of(lexeme, places),
            lexeme: None,
            before: None,
            returns: false,
            is_displaced: false,
        };
        let sql = "SELECT id FROM lexemes WHERE removed AND dropped_by IS NULL";
        let never_added = FxHashSet::from_iter(db.all(sql, [], |row| row.get::<_, i64>(0))?);
        let earlier = earlier.into_iter().filter(|(lexeme, _)| !never_added.contains(lexeme));
        let entries = lexicon.in_file_order().map(unmatched).collect();
        let mut matcher =
            EntryMatcher { db, lexicon, entries, earlier: earlier.map(Some).collect() };
        matcher.by_content_among_homographs();
        matcher.by_earlier_name()?;
        matcher.by_name_in_the_database(is_echo)?;
        matcher.by_lemma();
        let dropped = matcher.earlier.into_iter().flatten().collect();
        Ok(Self { entries: matcher.entries, dropped })
    }
}

impl EntryMatcher<'_> {
    fn pair(&mut self, entry: usize, earlier: usize) {
        let matched = &mut self.entries[entry];
        (matched.lexeme, matched.before) = self.earlier[earlier].take().unzip();
        matched.returns = false;
    }

    fn unmatched_earlier(&self) -> impl Iterator<Item = (usize, i64, &ImportedEntry)> {
        let numbered = self.earlier.iter().enumerate();
        numbered.filter_map(|(index, earlier)| {
            earlier.as_ref().map(|(lexeme, entry)| (index, *lexeme, entry))
        })
    }

    /// Pairs the homographs that say what they said before. Their numbers shift when the dictionary
    /// gains or loses an earlier one, and a decision must stay with its word.
    fn by_content_among_homographs(&mut self) {
        let word = |entry: &ImportedEntry| {
            lexeme_key(self.lexicon.writing.citation_form(&entry.name.lemma), &entry.name.upos)
        };
        let mut groups = FxHashMap::<NameKey, (Vec<usize>, Vec<usize>)>::default();
        for (index, _, entry) in self.unmatched_earlier() {
            groups.entry(word(entry)).or_default().1.push(index);
        }
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some((new, _)) = groups.get_mut(&word(&entry.said)) {
                new.push(index);
            }
        }
        for (new, earlier) in
            groups.into_values().filter(|(new, earlier)| new.len() + earlier.len() > 2)
        {
            let mut by_content = FxHashMap::<_, (Vec<usize>, Vec<usize>)>::default();
            for index in new {
                by_content.entry(self.entries[index].said.values()).or_default().0.push(index);
            }
            for index in earlier {
                if let Some((_, entry)) = &self.earlier[index] {
                    by_content.entry(entry.values()).or_default().1.push(index);
                }
            }
            for (values, (new, earlier)) in by_content {
                if let ([entry], [earlier]) = (&new[..], &earlier[..])
                    && values != EntryValues::default()
                {
                    self.pair(*entry, *earlier);
                }
            }
        }
    }

    /// Pairs the entries that have the name that they had at the last import.
    fn by_earlier_name(&mut self) -> Result<()> {
        let (mut by_name, mut reused) = (FxHashMap::default(), Vec::<(NameKey, NameKey)>::new());
        for (index, lexeme, entry) in self.unmatched_earlier() {
            by_name.insert(entry.name.key(), index);
            if names::find(self.db, &entry.name.lemma, &entry.name.upos)?
                .is_some_and(|holder| holder != lexeme)
            {
                reused.push((entry.name.key(), names::of(self.db, lexeme)?.key()));
            }
        }
        // A name may have passed to another lexeme in review. If the dictionary has taken up the
        // first one's new name, it means the second by the old.
        while let Some(place) = reused.iter().position(|(_, new)| {
            self.lexicon.find(&new.0, &new.1).is_some() && !by_name.contains_key(new)
        }) {
            by_name.remove(&reused.swap_remove(place).0);
        }
        for entry in 0..self.entries.len() {
            if let Matched { said, lexeme: None, .. } = &self.entries[entry]
                && let Some(&earlier) = by_name.get(&said.name.key())
            {
                self.pair(entry, earlier);
            }
        }
        Ok(())
    }

    /// Finds the lexemes that have an entry's name, or had it.
    fn by_name_in_the_database(&mut self, is_echo: bool) -> Result<()> {
        let former_names = FormerNames::read(self.db)?;
        let matched = FxHashSet::from_iter(self.entries.iter().filter_map(|entry| entry.lexeme));
        let earlier = FxHashMap::from_iter(
            self.unmatched_earlier().map(|(index, lexeme, _)| (lexeme, index)),
        );
        for entry in 0..self.entries.len() {
            let Matched { said, lexeme: None, .. } = &self.entries[entry] else { continue };
            // A candidate is a new proposal, whatever has become of an earlier lexeme of its name.
            let is_candidate = said.surroundings.origin == Lexeme::CANDIDATES;
            let is_echo = !is_candidate && (is_echo || said.provenance.sources.are_reviews());
            let former = former_names.holder(self.lexicon, &said.name, is_echo);
            let lexeme = match former.filter(|former| !matched.contains(former)) {
                Some(former) if !is_echo && is_removed_by_an_import(self.db, former)? => {
                    let returns =
                        !is_candidate && names::of(self.db, former)?.key() == said.name.key();
                    self.entries[entry].returns = returns;
                    returns.then_some(former)
                }
                Some(former) => Some(former),
                // A lexeme that is another entry's may be about to give the name up.
                None => names::find(self.db, &said.name.lemma, &said.name.upos)?
                    .filter(|holder| !matched.contains(holder)),
            };
            match lexeme.and_then(|lexeme| earlier.get(&lexeme)) {
                Some(&earlier) if self.earlier[earlier].is_some() => self.pair(entry, earlier),
                _ => self.entries[entry].lexeme = lexeme,
            }
        }
        Ok(())
    }

    /// Pairs a new entry with a dropped one of the same lemma, whose part of speech has changed.
    fn by_lemma(&mut self) {
        let mut groups = FxHashMap::<String, (Vec<usize>, Vec<usize>)>::default();
        for (index, _, entry) in self.unmatched_earlier().filter(|(.., entry)| !entry.is_dropped) {
            groups.entry(entry.name.key().0).or_default().1.push(index);
        }
        for (index, entry) in self.entries.iter().enumerate() {
            if (entry.lexeme.is_none() || entry.returns)
                && let Some((new, _)) = groups.get_mut(&entry.said.name.key().0)
            {
                new.push(index);
            }
        }
        for (new, mut dropped) in groups.into_values() {
            let mut left = Vec::new();
            for entry in new {
                let has_its_label = |&earlier: &usize| {
                    let said = &self.entries[entry].said;
                    self.earlier[earlier]
                        .as_ref()
                        .is_some_and(|(_, before)| has_label_of(said, before))
                };
                match dropped.iter().position(has_its_label) {
                    Some(place) => self.pair(entry, dropped.remove(place)),
                    None => left.push(entry),
                }
            }
            if let ([entry], [earlier]) = (&left[..], &dropped[..]) {
                self.pair(*entry, *earlier);
            }
        }
    }
}

/// Whether the file writes both parts of speech alike, so that only its map has changed. A table
/// keeps its label as the tag, and a dictionary of articles in a cell.
fn has_label_of(said: &ImportedEntry, before: &ImportedEntry) -> bool {
    let label = before.name.tag.as_ref().unwrap_or(&before.name.upos);
    label == said.name.tag.as_ref().unwrap_or(&said.name.upos)
        || said.cells.iter().any(|(_, cell)| cell == label)
        || (!said.cells.is_empty() && said.cells == before.cells)
}

fn is_removed_by_an_import(db: &Connection, lexeme: i64) -> Result<bool> {
    let sql = "SELECT 1 FROM lexemes l JOIN actions a ON a.id = dropped_by WHERE l.id = ? AND agent != 'person'";
    Ok(names::presence(db, lexeme)? == Presence::Removed
        && db.value::<i64>(sql, [lexeme])?.is_some())
}
