//! Every line of the corpus in which a word, or any form of a lexeme, occurs.

use rusqlite::Connection;
use serde::Serialize;

use crate::corpus::{ConcordanceLine, Passage};
use crate::store::rows::corpus::Place;
use crate::store::rows::{coverage, lexemes, settings};
use crate::store::{Result, Sql, Store, Window};
use crate::text::{WritingSystem, in_word};

/// Tokens shown on each side of the word.
const CONTEXT: usize = 8;

pub(crate) enum Keyword {
    /// A word. Accents are ignored, unless the corpus has the word exactly as it is given.
    Word(String),
    Lexeme(i64),
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ConcordancePage {
    items: Vec<ConcordanceLine>,
    total: usize,
    /// For a word that has lines, what the lexicon would make of it.
    word: Option<WordToList>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct WordToList {
    /// The word as a lexicon would list it among forms.
    form: String,
    /// The lemma that it would have as a new lexeme.
    lemma: String,
    /// `PROPN` if it has a capital in every line given.
    upos: Option<&'static str>,
}

impl WordToList {
    fn of(lines: &[ConcordanceLine], writing: &WritingSystem) -> Option<Self> {
        let written = &lines.first()?.word;
        let form = writing.spelling(written);
        if lines.iter().all(|line| line.word.contains(char::is_uppercase)) {
            let lemma = written.replace(|c: char| !in_word(c) && !form.contains(c), "");
            return Some(Self { form, lemma, upos: Some("PROPN") });
        }
        Some(Self { lemma: form.clone(), form, upos: None })
    }
}

/// The id of a word of the corpus, and how often it occurs.
type Counted = (i64, usize);

impl Store {
    /// The concordance lines of a keyword: form by form, commonest first, and each form in the
    /// order of the corpus. With `spread`, the lines are taken evenly from all there are, and the
    /// window's offset is not used.
    pub(crate) fn concordance(
        &self,
        keyword: &Keyword,
        spread: bool,
        window: Window,
    ) -> Result<ConcordancePage> {
        self.snapshot(|db| {
            let mut words = words(db, keyword)?;
            words.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            let total = words.iter().map(|(_, count)| count).sum();
            let shown = window.limit.min(total);
            let mut wanted = (0..shown)
                .map(|nth| if spread { nth * total / shown } else { window.offset + nth })
                .peekable();
            let (mut items, mut start) = (Vec::new(), 0);
            for (word, count) in words {
                let mut places: Option<Vec<u8>> = None;
                while let Some(nth) = wanted.next_if(|&nth| nth < start + count) {
                    if places.is_none() {
                        places = db.value("SELECT places FROM postings WHERE word = ?", [word])?;
                    }
                    if let Some(&place) =
                        places.as_deref().unwrap_or_default().as_chunks().0.get(nth - start)
                    {
                        items.extend(line(db, Place::from_bytes(place))?);
                    }
                }
                start += count;
            }
            let word = match keyword {
                Keyword::Word(_) => WordToList::of(&items, &settings::writing_system(db)?),
                Keyword::Lexeme(_) => None,
            };
            Ok(ConcordancePage { items, total, word })
        })
    }
}

fn words(db: &Connection, keyword: &Keyword) -> Result<Vec<Counted>> {
    let matching = |column: &str, word: &str| {
        db.all(&format!("SELECT id, count FROM words WHERE {column} = ?"), [word], |row| {
            Counted::try_from(row)
        })
    };
    match keyword {
        Keyword::Word(word) => {
            let writing = settings::writing_system(db)?;
            let word = writing.key(word.trim());
            let exact = matching("word", &word)?;
            if exact.is_empty() { matching("key", &writing.search_key(&word)) } else { Ok(exact) }
        }
        Keyword::Lexeme(id) => {
            lexemes::summary(db, *id)?;
            let mut words = Vec::new();
            for form in coverage::forms_of(db, *id)? {
                words.extend(matching("word", &form)?);
            }
            Ok(words)
        }
    }
}

pub(in crate::store) fn passage(db: &Connection, number: u32) -> Result<Option<Passage>> {
    let content: Option<String> =
        db.value("SELECT content FROM passages WHERE number = ?", [number])?;
    Ok(content.map(|content| serde_json::from_str(&content)).transpose()?)
}

fn line(db: &Connection, place: Place) -> Result<Option<ConcordanceLine>> {
    let Some(here) = passage(db, place.passage)? else { return Ok(None) };
    let token = usize::from(place.token);
    let reaches_back = token < CONTEXT && here.begins.is_none();
    let before =
        place.passage.checked_sub(1).filter(|_| reaches_back).map(|number| passage(db, number));
    let after =
        (token + CONTEXT >= crate::corpus::PASSAGE_LENGTH).then(|| passage(db, place.passage + 1));
    let (before, after) = (before.transpose()?.flatten(), after.transpose()?.flatten());

    let mut tokens = Vec::from_iter(before.iter().flat_map(Passage::tokens));
    let at = tokens.len() + token;
    tokens.extend(here.tokens());
    tokens.extend(after.iter().filter(|next| next.begins.is_none()).flat_map(Passage::tokens));
    let sql = "SELECT name FROM texts WHERE first_passage <= ? ORDER BY first_passage DESC LIMIT 1";
    let text: String = db.value(sql, [place.passage])?.unwrap_or_default();
    Ok((at < tokens.len()).then(|| ConcordanceLine::around(&text, &tokens, at, CONTEXT)))
}
