//! Reading a text of the corpus page by page, with what the lexicon makes of each word.

use rusqlite::Connection;
use serde::Serialize;

use super::{cards, concordance};
use crate::corpus::{Passage, PassageToken};
use crate::store::rows::settings;
use crate::store::{Page, Result, Sql, Store, StoreError, Window};
use crate::text::WritingSystem;

const PASSAGES_PER_PAGE: u32 = 4;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct TextSummary {
    /// The number of its first passage.
    id: u32,
    name: String,
    pages: u32,
    #[serde(skip)]
    passages: u32,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct TextPage {
    #[serde(flatten)]
    text: TextSummary,
    tokens: Vec<ShownToken>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct ShownToken {
    /// What stands between it and the token before: nothing, a space or a line break.
    gap: &'static str,
    surface: String,
    line: u32,
    /// The word's usual spelling, or `None` for punctuation and bare numbers.
    word: Option<String>,
    unexplained: bool,
    /// The pending card that asks about its word.
    card: Option<String>,
}

fn read_text(row: &rusqlite::Row<'_>) -> rusqlite::Result<TextSummary> {
    let (id, name, passages): (_, _, u32) = row.try_into()?;
    Ok(TextSummary { id, name, pages: passages.div_ceil(PASSAGES_PER_PAGE), passages })
}

impl Store {
    pub(crate) fn texts(&self, window: Window) -> Result<Page<TextSummary>> {
        self.snapshot(|db| {
            let sql = "SELECT first_passage, name, passages FROM texts ORDER BY first_passage LIMIT ? OFFSET ?";
            let items = db.all(sql, [window.limit, window.offset], read_text)?;
            Ok(Page { items, total: db.value("SELECT count(*) FROM texts", [])?.unwrap_or(0) })
        })
    }

    /// One page of a text. Pages are counted from 1.
    pub(crate) fn text_page(&self, id: u32, page: u32) -> Result<TextPage> {
        self.snapshot(|db| {
            let sql = "SELECT first_passage, name, passages FROM texts WHERE first_passage = ?";
            let text =
                db.first(sql, [id], read_text)?.filter(|text| (1..=text.pages).contains(&page));
            let text = text.ok_or_else(|| {
                StoreError::NotFound(format!("there is no page {page} of a text {id}"))
            })?;
            let mut passages: Vec<Passage> = Vec::new();
            for number in
                (page - 1) * PASSAGES_PER_PAGE..text.passages.min(page * PASSAGES_PER_PAGE)
            {
                passages.extend(concordance::passage(db, id + number)?);
            }
            let read = Vec::from_iter(passages.iter().flat_map(Passage::tokens));
            // In a file with one token a line, only an empty line counts as a line break.
            let step = u32::from(read.windows(2).all(|pair| pair[0].line < pair[1].line));
            let (mut tokens, writing) = (Vec::new(), settings::writing_system(db)?);
            for (place, token) in read.iter().enumerate() {
                let gap = match read[..place].last() {
                    Some(before) if token.line.abs_diff(before.line) > step => "\n",
                    Some(before) if token.boundary.has_space(before.surface, token.surface) => " ",
                    _ => "",
                };
                tokens.push(describe(db, token, gap, &writing)?);
            }
            Ok(TextPage { text, tokens })
        })
    }
}

fn describe(
    db: &Connection,
    token: &PassageToken<'_>,
    gap: &'static str,
    writing: &WritingSystem,
) -> Result<ShownToken> {
    let (mut word, mut unexplained, mut card) = (None, false, None);
    if token.is_word {
        let sql = "SELECT coalesce(spelling, word), NOT explained AND coalesce(spelling, word) NOT IN non_words
                   FROM words WHERE word = ?";
        let key = writing.key(token.surface);
        let spelling: String;
        (spelling, unexplained) =
            db.first(sql, [&key], |row| row.try_into())?.unwrap_or((key, false));
        card = cards::of_form(db, &spelling)?;
        word = Some(spelling);
    }
    Ok(ShownToken {
        gap,
        surface: token.surface.to_owned(),
        line: token.line,
        word,
        unexplained,
        card,
    })
}
