//! The names that lexemes have given up, which older runs, tables and the dictionary's own file
//! still use.

use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::Baseline;
use super::names::{self, Name, NameKey};
use crate::lexicon::{Lexicon, Mending};
use crate::store::{Result, Sql};

/// A lexeme that once had some name.
struct FormerHolder {
    lexeme: i64,
    /// The id and present name of the lexeme, or of the one that it has been fused into. `None` if
    /// it is removed.
    survivor: Option<(i64, Name)>,
    former_lemma: String,
    /// Whether the name itself was taken back, as by undoing the action that gave it.
    is_undone: bool,
    /// Whether a person took the name away, and not an import.
    is_decided: bool,
    /// Whether another lexeme has the name now.
    is_succeeded: bool,
}

impl FormerHolder {
    fn is_fused(&self) -> bool {
        self.survivor.as_ref().is_some_and(|(survivor, _)| *survivor != self.lexeme)
    }
}

/// The former holders of each name, earliest first.
pub(in crate::store) struct FormerNames(FxHashMap<NameKey, Vec<FormerHolder>>);

impl FormerNames {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT name, upos, lexeme, lemma, is_undone, agent = 'person'
                   FROM former_names JOIN actions ON id = action ORDER BY action";
        let rows: Vec<(String, String, _, _, _, _)> = db.all(sql, [], |row| row.try_into())?;
        let mut holders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (name, upos, lexeme, former_lemma, is_undone, is_decided) in rows {
            let survivor = match names::survivor(db, lexeme)? {
                Some(id) => Some((id, names::of(db, id)?)),
                None => None,
            };
            let is_succeeded = names::find(db, &name, &upos)?.is_some();
            let holder = FormerHolder {
                lexeme,
                survivor,
                former_lemma,
                is_undone,
                is_decided,
                is_succeeded,
            };
            holders.entry((name, upos)).or_default().push(holder);
        }
        Ok(Self(holders))
    }

    /// The former holder that a name refers to in a `lexicon` that may be older than the database,
    /// or `None` if it refers to its present holder. A lexicon that lacks a lexeme's new name was
    /// made before the renaming. Only one that `is_echo` of the database can know a name that was
    /// taken back.
    pub(in crate::store) fn holder(
        &self,
        lexicon: &Lexicon,
        name: &Name,
        is_echo: bool,
    ) -> Option<i64> {
        let holders = self.0.get(&name.key())?;
        let known = || holders.iter().filter(|holder| is_echo || !holder.is_undone);
        let is_newer = |holder: &&FormerHolder| {
            let is_lacking = |(_, now): &(_, Name)| lexicon.find(&now.lemma, &now.upos).is_none();
            !holder.is_fused() && holder.survivor.as_ref().is_some_and(is_lacking)
        };
        let holder = known().find(is_newer).or_else(|| known().find(|holder| !holder.is_succeeded));
        holder.map(|holder| holder.lexeme)
    }

    /// People's renamings, removals and fusions, sorted by former name, for the formats that write
    /// a dictionary's own file back.
    pub(in crate::store) fn into_mendings(self, db: &Connection) -> Result<Vec<Mending>> {
        // Where two lexemes have exchanged their names, only the last import tells which is which.
        let mut imported = FxHashSet::default();
        if self.0.values().flatten().any(|holder| holder.is_succeeded) {
            let entries = Baseline::read(db)?.unwrap_or_default().entries;
            imported.extend(entries.into_iter().map(|(lexeme, entry)| (entry.name.key(), lexeme)));
        }
        let mut mendings = Vec::new();
        for (name, holders) in self.0 {
            for holder in holders {
                if holder.is_decided && !holder.is_undone {
                    mendings.push(Mending {
                        is_fusion: holder.is_fused(),
                        is_pinned: holder.survivor.is_some()
                            && !holder.is_fused()
                            && imported.contains(&(name.clone(), holder.lexeme)),
                        former: (holder.former_lemma, name.1.clone()),
                        present: holder.survivor.map(|(_, name)| (name.lemma, name.upos)),
                    });
                }
            }
        }
        mendings.sort_by(|a, b| a.former.cmp(&b.former));
        Ok(mendings)
    }
}
