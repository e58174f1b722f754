//! What a run proposes in vain, since people have settled it in another way.

use rusqlite::Connection;
use rustc_hash::FxHashSet;

use crate::lexicon::{Kind, Proposition, Sources};
use crate::store::rows::answered::Refusals;
use crate::store::rows::names;
use crate::store::rows::questions::Subject;
use crate::store::rows::rivals::Question;
use crate::store::{Result, Sql};

/// What a run may not know of, above all one that was made from the dictionary's own files.
pub(super) struct Settled {
    refusals: Refusals,
    non_words: FxHashSet<String>,
    /// Each variant and main entry that a person has linked.
    links: FxHashSet<(i64, i64)>,
}

impl Settled {
    pub(super) fn read(db: &Connection) -> Result<Self> {
        let sql =
            "SELECT lexeme, value, upos, f.source FROM facts f JOIN lexemes l ON l.id = lexeme
                   WHERE field = 'variant_of' AND f.source IS NOT NULL AND NOT f.removed";
        let facts: Vec<(i64, String, String, Sources)> = db.all(sql, [], |row| row.try_into())?;
        let mut links = FxHashSet::default();
        for (variant, main_lemma, upos, sources) in facts {
            if sources.are_reviews()
                && let Some(main) = names::find(db, &main_lemma, &upos)?
            {
                links.insert((variant, main));
            }
        }
        let non_words = db.all("SELECT form FROM non_words", [], |row| row.get(0))?;
        Ok(Self {
            refusals: Refusals::read(db)?,
            non_words: non_words.into_iter().collect(),
            links,
        })
    }

    /// Whether a proposition is no better than a card that was refused, is about a token that is
    /// no word, or is the reverse of a person's link.
    pub(super) fn rules_out(&self, proposition: &Proposition, subject: &Subject) -> bool {
        let Proposition { kind, lemma, confidence, .. } = proposition;
        let Subject { lexeme, target, target_lexeme, .. } = subject;
        let is_reverse = |main: i64| self.links.contains(&(main, *lexeme));
        self.refusals.rules_out(&Question::new(*kind, *lexeme, target.clone()), *confidence)
            || kind.corpus_word(lemma, target).is_some_and(|word| self.non_words.contains(word))
            || (*kind == Kind::Variant && target_lexeme.is_some_and(is_reverse))
    }
}
