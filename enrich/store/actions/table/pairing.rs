//! Finding which exported row each row of an edited table was, where its name was corrected too.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::exports::Exported;
use super::fingerprint::{Columns, Fingerprint};
use crate::lexicon::{LexemeId, Lexicon};
use crate::spelling::is_slip_for;
use crate::text::straight_apostrophes;

/// For each row of the table, the id of the lexeme that was exported under its name.
pub(super) fn by_name(table: &Lexicon, exported: &Exported) -> Vec<Option<i64>> {
    let mut paired = vec![None; table.len()];
    for (&lexeme, row) in exported {
        if let Some(id) = table.find(&row.name, &row.upos) {
            paired[id] = Some(lexeme);
        }
    }
    paired
}

/// Like [`by_name`], and a new row that resembles one that is gone is taken for its correction.
pub(super) fn pair(
    table: &Lexicon,
    fingerprints: &[Fingerprint],
    exported: &Exported,
) -> Vec<Option<i64>> {
    let paired = by_name(table, exported);
    let (mut gone, mut row_above) = (FxHashMap::default(), None);
    for (&lexeme, row) in exported {
        match table.find(&row.name, &row.upos) {
            Some(id) => row_above = Some(id),
            None => _ = gone.insert(lexeme, row_above),
        }
    }
    let (mut new, mut row_above) = (FxHashMap::default(), None);
    for (id, _) in table.in_file_order() {
        match paired[id] {
            Some(_) => row_above = Some(id),
            None => _ = new.insert(id, row_above),
        }
    }

    let columns = Columns::of(table);
    let content = |lexeme: i64| exported[&lexeme].fingerprint.within(&columns);
    let mut unpaired = Unpaired { gone, new, paired };
    // First, pair rows with the same lemma, where only the part of speech differs.
    unpaired.pair_by(
        |lexeme, _| exported[&lexeme].name.clone(),
        |id, _| straight_apostrophes(&table[id].lemma).into_owned(),
        |_, _| true,
    );
    let are_near =
        |lexeme: i64, id: LexemeId| is_slip_for(&exported[&lexeme].name, &table[id].lemma);
    // Then pair rows with the same content. One value in common, such as `transitive`, is too
    // little unless the lemmas are similar too.
    unpaired.pair_by(
        |lexeme, _| content(lexeme),
        |id, _| fingerprints[id].clone(),
        |lexeme, id| fingerprints[id].len() > 1 || are_near(lexeme, id),
    );
    unpaired.pair_by(|_, above| above, |_, above| above, are_near);
    // Last, pair similar lemmas wherever they stand, since the rows may have been sorted.
    unpaired.pair_by(|lexeme, _| &exported[&lexeme].upos, |id, _| &table[id].upos, are_near);
    unpaired.paired
}

/// The rows that are only in the export and only in the table, each with the nearest row above it that is in both.
struct Unpaired {
    gone: FxHashMap<i64, Option<LexemeId>>,
    new: FxHashMap<LexemeId, Option<LexemeId>>,
    paired: Vec<Option<i64>>,
}

impl Unpaired {
    /// Pairs two rows that have the same key and that `fit`, if neither has another such partner.
    fn pair_by<K: Eq + Hash>(
        &mut self,
        key_of_gone: impl Fn(i64, Option<LexemeId>) -> K,
        key_of_new: impl Fn(LexemeId, Option<LexemeId>) -> K,
        fit: impl Fn(i64, LexemeId) -> bool,
    ) {
        /// Larger groups are skipped: comparing all their pairs would take long, and no match would
        /// be sure.
        const LARGEST_GROUP: usize = 200;
        let mut groups: FxHashMap<K, (Vec<i64>, Vec<LexemeId>)> = FxHashMap::default();
        for (&lexeme, &above) in &self.gone {
            groups.entry(key_of_gone(lexeme, above)).or_default().0.push(lexeme);
        }
        for (&id, &above) in &self.new {
            groups.entry(key_of_new(id, above)).or_default().1.push(id);
        }
        for (gone, new) in groups.into_values() {
            if gone.len().max(new.len()) > LARGEST_GROUP {
                continue;
            }
            let all = gone.iter().flat_map(|&lexeme| new.iter().map(move |&id| (lexeme, id)));
            let fitting = FxHashSet::from_iter(all.filter(|&(lexeme, id)| fit(lexeme, id)));
            for &(lexeme, id) in &fitting {
                if fitting.iter().filter(|other| other.0 == lexeme || other.1 == id).count() == 1 {
                    self.paired[id] = Some(lexeme);
                    self.gone.remove(&lexeme);
                    self.new.remove(&id);
                }
            }
        }
    }
}
