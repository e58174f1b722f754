//! Following `variant_of` from lexeme to lexeme, to find circles.

use std::collections::VecDeque;

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use super::names;
use crate::store::{Result, Sql};

/// One value of a lexeme's `variant_of`.
pub(in crate::store) struct VariantLink {
    pub(in crate::store) variant: i64,
    pub(in crate::store) main_lemma: String,
}

/// The links of a lexeme that hold. One that is only proposed does not.
pub(in crate::store) fn main_lemmas(db: &Connection, variant: i64) -> Result<Vec<String>> {
    let sql = "SELECT value FROM facts WHERE (lexeme, field) = (?, 'variant_of')
               AND status != 'proposed' AND NOT removed";
    db.all(sql, [variant], |row| row.get(0))
}

/// The shortest chain of links that leads from the lexeme `main_lemma` back to `variant`, in order.
/// It is empty if there is none. With a link from `variant` to that lexeme, it makes a circle.
pub(in crate::store) fn way_back(
    db: &Connection,
    variant: i64,
    main_lemma: &str,
) -> Result<Vec<VariantLink>> {
    let upos = names::of(db, variant)?.upos;
    let Some(main) = names::find(db, main_lemma, &upos)? else { return Ok(Vec::new()) };
    let (mut reached_by, mut frontier) = (FxHashMap::default(), VecDeque::from([main]));
    while let Some(lexeme) = frontier.pop_front()
        && lexeme != variant
    {
        for main_lemma in main_lemmas(db, lexeme)? {
            if let Some(next) = names::find(db, &main_lemma, &upos)?
                && next != main
                && !reached_by.contains_key(&next)
            {
                reached_by.insert(next, VariantLink { variant: lexeme, main_lemma });
                frontier.push_back(next);
            }
        }
    }
    let (mut chain, mut lexeme) = (Vec::new(), variant);
    while let Some(link) = reached_by.remove(&lexeme) {
        lexeme = link.variant;
        chain.push(link);
    }
    chain.reverse();
    Ok(chain)
}

/// The circle that a link closes or would close, in words: `a → b → a`.
pub(in crate::store) fn circle_closed_by(
    db: &Connection,
    variant: i64,
    main_lemma: &str,
) -> Result<Option<String>> {
    let chain = way_back(db, variant, main_lemma)?;
    if chain.is_empty() {
        return Ok(None);
    }
    let mut lemmas = vec![names::of(db, variant)?.lemma, main_lemma.to_owned()];
    lemmas.extend(chain.into_iter().map(|link| link.main_lemma));
    Ok(Some(lemmas.join(" → ")))
}

/// A circle that a lexeme lies on, in words.
pub(in crate::store) fn circle_through(db: &Connection, lexeme: i64) -> Result<Option<String>> {
    for main_lemma in main_lemmas(db, lexeme)? {
        if let Some(circle) = circle_closed_by(db, lexeme, &main_lemma)? {
            return Ok(Some(circle));
        }
    }
    Ok(None)
}
