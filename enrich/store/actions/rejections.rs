//! Taking rejections out of one database, and into another that may never have asked.

use rusqlite::params;

use crate::formats::review::rejections::Rejection;
use crate::lexicon::{Lexeme, Proposition};
use crate::store::journal::{Action, Change, Event};
use crate::store::rows::answered::Refusals;
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::questions::Subject;
use crate::store::rows::rivals::Question;
use crate::store::rows::{deal, names, questions};
use crate::store::{Result, Sql, Store, StoreError};

impl Store {
    /// All rejections, in the order of the decisions. A target that was corrected counts as
    /// rejected.
    pub(crate) fn rejections(&self) -> Result<Vec<Rejection>> {
        self.snapshot(|db| {
            let decided = "p.status IN ('accepted', 'rejected') ORDER BY action, number";
            let mut rejections = Vec::new();
            for item in
                StoredItem::select(db, decided, [])?.into_iter().filter(StoredItem::is_refused)
            {
                let sql = "SELECT 1 FROM non_words WHERE form = ?";
                let word = item.kind.corpus_word(&item.lemma, &item.target);
                let lexeme = Lexeme::new(&item.lemma, &item.upos);
                rejections.push(Rejection {
                    is_non_word: db.value::<i64>(sql, [word])?.is_some(),
                    proposition: Proposition::new(
                        item.kind,
                        &lexeme,
                        &item.target,
                        item.confidence,
                        &item.source,
                        [],
                    ),
                    annotator: item.annotator.unwrap_or_default(),
                    note: item.note,
                });
            }
            Ok(rejections)
        })
    }
}

impl Action<'_> {
    /// Stores a proposition that was made elsewhere, so that it can be decided here. Returns its
    /// id.
    pub(super) fn admit(&mut self, proposition: &Proposition) -> Result<String> {
        let Proposition { kind, lemma, upos, target, confidence, source, .. } = proposition;
        let missing = |lemma| StoreError::NotFound(format!("the lexicon has no {upos} {lemma}"));
        let lexeme = names::find_by_any_name(&self.db, lemma, upos)?.ok_or(missing(lemma))?;
        let mut other = None;
        if kind.targets_lexeme() {
            other = names::find_by_any_name(&self.db, target, upos)?;
        }
        let subject = Subject::restate(&self.db, *kind, (lexeme, other), target, false)?;
        let subject = subject.ok_or(missing(target))?;
        if let Some(twin) = questions::twin(&self.db, *kind, &subject)? {
            return Ok(twin);
        }
        let Subject { id, lexeme, upos, target, target_lexeme, first } = subject;
        let sql = "INSERT INTO propositions (id, kind, lexeme, upos, target, target_lexeme, first_lexeme, first_target,
                                             confidence, source, evidence, load)
                   VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '', ?) ON CONFLICT DO NOTHING RETURNING number";
        let (name, [first_lexeme, first_target]) = (kind.name(), first);
        let row = params![
            id,
            name,
            lexeme,
            upos,
            target,
            target_lexeme,
            first_lexeme,
            first_target,
            confidence,
            source,
            self.id
        ];
        if let Some(number) = self.db.value(sql, row)? {
            questions::add_to_tallies(&self.db, number, 1)?;
            deal::deal_again(&self.db, [Question::new(*kind, lexeme, target)])?;
        }
        Ok(id)
    }

    /// Whether a proposition is about a question of which a person has said "none of these". A load
    /// leaves such a one out, though the run's table has it.
    pub(super) fn is_of_a_refused_question(
        &self,
        refusals: &Refusals,
        Proposition { kind, lemma, upos, target, .. }: &Proposition,
    ) -> Result<bool> {
        let lexeme = names::find_by_any_name(&self.db, lemma, upos)?;
        let question = lexeme.map(|lexeme| Question::new(*kind, lexeme, target.clone()));
        Ok(question.is_some_and(|question| refusals.best(&question).is_some()))
    }

    /// Records that the token which a proposition asks about is not a word.
    pub(super) fn mark_non_word(&mut self, item: &StoredItem) -> Result<()> {
        let Some(word) = item.kind.corpus_word(&item.lemma, &item.target) else { return Ok(()) };
        let change = Change::NonWord { form: word.to_owned(), before: false, after: true };
        self.apply(&Event { lexeme: item.lexeme_id, proposition: Some(item.id.clone()), change })
    }
}
