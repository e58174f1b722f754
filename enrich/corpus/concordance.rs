//! A few places where each word occurs, with the words around it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Corpus, StoredText, spell};

/// Tokens shown on each side of the word.
const CONTEXT: usize = 6;
/// How many places are remembered for each token type. Unless the type is rare, each is in a
/// different text.
pub(super) const PLACES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ConcordanceLine {
    pub(crate) text: String,
    pub(crate) line: u32,
    pub(crate) left: String,
    pub(crate) word: String,
    pub(crate) right: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) text: u32,
    pub(super) token: u32,
    /// The length of the occurrence, in tokens.
    pub(super) length: u32,
}

pub(crate) struct Concordance<'a> {
    corpus: &'a Corpus,
    places: Vec<[Option<Occurrence>; PLACES]>,
}

impl<'a> Concordance<'a> {
    pub(crate) fn new(corpus: &'a Corpus) -> Self {
        let mut places = vec![[None::<Occurrence>; PLACES]; corpus.types.len()];
        for (text, content) in (0..).zip(&corpus.texts) {
            for (token, &token_type) in (0..).zip(&content.tokens) {
                let is_rare = || corpus.types[token_type as usize].count as usize <= PLACES;
                let known = &mut places[token_type as usize];
                if let Some(free) = known.iter().position(Option::is_none)
                    && (known.iter().flatten().all(|place| place.text != text) || is_rare())
                {
                    known[free] = Some(Occurrence { text, token, length: 1 });
                }
            }
        }
        Self { corpus, places }
    }

    /// Up to `limit` lines with one of the `forms`, which are keys.
    ///
    /// Lines tagged `upos` come first, those with this `lemma` before all; then untagged lines.
    /// Lines with another part of speech show another word, and are used only if `any_tag`.
    pub(crate) fn lines(&self, query: &Query<'_>, limit: usize) -> Vec<ConcordanceLine> {
        let corpus = self.corpus;
        let upos = corpus.tags.get(query.upos);
        let lemma = corpus.lemmas.get(query.lemma);
        let words = query.forms.iter().filter_map(|form| corpus.words.get(form));
        let mut found = Vec::new();
        for &id in words.flat_map(|word| &corpus.types_of[word as usize]) {
            let token_type = &corpus.types[id as usize];
            let fit = match token_type.best_tag() {
                None => 2,
                tag if tag == upos => u8::from(lemma.is_none() || token_type.lemma != lemma),
                _ if query.any_tag => 3,
                _ => continue,
            };
            for (nth, &place) in self.places[id as usize].iter().flatten().enumerate() {
                found.push(((fit, nth, std::cmp::Reverse(token_type.count), id), place));
            }
        }
        found.sort_unstable_by_key(|(order, _)| *order);
        // A corpus often holds one text twice, tagged and raw.
        let mut lines: Vec<ConcordanceLine> = Vec::new();
        let phrases = query.forms.iter().filter_map(|form| corpus.phrases.get(form));
        let places =
            found.iter().map(|(_, place)| place).chain(phrases.flat_map(|phrase| &phrase.places));
        for line in places.map(|&place| self.line(place)) {
            if lines.iter().all(|other| (&other.left, &other.right) != (&line.left, &line.right)) {
                lines.push(line);
            }
            if lines.len() == limit {
                break;
            }
        }
        lines
    }

    fn line(&self, place: Occurrence) -> ConcordanceLine {
        let StoredText { name, tokens, lines, boundaries, .. } =
            &self.corpus.texts[place.text as usize];
        let surface = |place: usize| &*self.corpus.types[tokens[place] as usize].surface;
        let spell =
            |range: Range<usize>| spell(range.map(|place| (boundaries[place], surface(place))));
        let (at, end) = (place.token as usize, (place.token + place.length) as usize);
        ConcordanceLine {
            text: name.clone(),
            line: lines[at],
            left: spell(at.saturating_sub(CONTEXT)..at)
                .trim_start_matches(['.', ',', ';', ':', ' '])
                .to_owned(),
            word: spell(at..end),
            right: spell(end..tokens.len().min(end + CONTEXT)),
        }
    }
}

/// What to look for in a [`Concordance`].
pub(crate) struct Query<'a> {
    pub(crate) forms: &'a [String],
    pub(crate) upos: &'a str,
    pub(crate) lemma: &'a str,
    pub(crate) any_tag: bool,
}
