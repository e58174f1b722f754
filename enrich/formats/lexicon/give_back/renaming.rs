//! Writing corrected names into their articles, which keep all that is not understood of them.
//!
//! The article of a lexeme that was fused takes the name of the other, and the two are then read as one.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::editor::commonest_labels;
use super::original::{Original, ParsedOriginal};
use crate::formats::lexicon::articles::{Article, PartsOfSpeech, Slot, Topic};
use crate::formats::xml::escape;
use crate::lexicon::{Lexeme, LexemeId, Lexicon, Mending};

struct Renamer<'a> {
    original: &'a Original<'a>,
    content: &'a ParsedOriginal,
    current: &'a Lexicon,
    mendings: FxHashMap<LexemeId, &'a Mending>,
    labels: FxHashMap<&'a str, &'a str>,
    edits: Vec<(Range<usize>, String)>,
}

/// The file with the present names, and how many of its lexemes have another. None if it needs no edit.
pub(super) fn renamed(
    original: &Original<'_>,
    content: &ParsedOriginal,
    current: &Lexicon,
) -> Option<(Vec<u8>, usize)> {
    let mut mendings = current.mendings_of(&content.lexicon);
    mendings.retain(|_, mending| mending.present.is_some());
    if mendings.is_empty() {
        return None;
    }
    let parts = &original.settings.parts_of_speech;
    let labels = commonest_labels(&content.articles, parts);
    let mut renamer = Renamer { original, content, current, mendings, labels, edits: Vec::new() };
    for article in &content.articles.articles {
        if !article.is_form {
            renamer.rename(article, parts);
        }
        renamer.redirect_references(article, parts);
    }
    let Renamer { edits, mendings, .. } = renamer;
    (!edits.is_empty()).then(|| (content.file.edited(edits), mendings.len()))
}

impl<'a> Renamer<'a> {
    fn present_name(&self, lemma: &str, upos: &str) -> Option<&'a (String, String)> {
        self.mendings.get(&self.content.lexicon.find(lemma, upos)?)?.present.as_ref()
    }

    /// The new lemma that all the article's parts of speech agree on, if there is one.
    fn common_lemma(&self, lemma: &str, all_upos: &[&str]) -> Option<&'a str> {
        let mut lemmas = all_upos.iter().map(|upos| Some(&*self.present_name(lemma, upos)?.0));
        let first = lemmas.next()??;
        (first != lemma && lemmas.all(|other| other == Some(first))).then_some(first)
    }

    fn rename(&mut self, article: &Article, parts: &PartsOfSpeech) {
        let (lemma, all_upos) = (article.lemma(), article.parts_of_speech(parts));
        let new_lemma = self.common_lemma(&lemma, &all_upos).filter(|new| self.can_hold(new));
        let new_lemma = new_lemma.filter(|_| !article.slots.word.is_empty());
        if let Some(new_lemma) = new_lemma {
            self.write_lemma(article, new_lemma);
        }
        for (label, slot) in &article.slots.labels {
            let upos = label.as_ref().map_or(all_upos[0], |label| parts.upos(label));
            if let Some((present_lemma, present_upos)) = self.present_name(&lemma, upos)
                && present_upos != upos
                && present_upos != Lexeme::UNKNOWN
                && present_lemma == new_lemma.unwrap_or(&lemma)
            {
                let label = self.labels.get(&**present_upos).copied();
                self.fill(slot, label.unwrap_or(present_upos));
            }
        }
    }

    fn write_lemma(&mut self, article: &Article, lemma: &str) {
        let citation = self.current.writing.citation_form(lemma);
        let has_digits = self.current.writing.citation_form(&article.word) != article.word;
        let is_apart = article.slots.number.is_some() && !has_digits;
        let (word, number) = lemma.split_at(if is_apart { citation.len() } else { lemma.len() });
        if word != article.word {
            article.slots.word.iter().for_each(|slot| self.fill(slot, word));
        }
        if let Some(slot) = article.slots.number.as_ref().filter(|_| number != article.number) {
            self.fill(slot, number);
        }
    }

    /// Renames the variants that an article lists, and its links. A link that goes by an id needs
    /// no edit.
    fn redirect_references(&mut self, article: &Article, parts: &PartsOfSpeech) {
        let all_upos = article.parts_of_speech(parts);
        for statement in article.all_sections().flat_map(|section| &section.statements) {
            let names_a_lexeme = match statement.topic {
                Topic::Variant | Topic::FormOf => true,
                Topic::Fact(field) => field.names_a_lexeme(),
                Topic::Column(_) => false,
            };
            if let Some(span) = statement.value_span.clone().filter(|_| names_a_lexeme)
                && let Some(lemma) = self.common_lemma(&statement.value, &all_upos)
                && !self.is_lemma_of(article, &all_upos, lemma)
                && self.can_hold(lemma)
            {
                self.edits.push((span, self.escaped(lemma)));
            }
        }
    }

    /// Whether `lemma` is the article's present lemma. After a fusion a link may lead back to its
    /// own article, and is then to be cut.
    fn is_lemma_of(&self, article: &Article, all_upos: &[&str], lemma: &str) -> bool {
        let former = article.lemma();
        self.common_lemma(&former, all_upos).unwrap_or(&former) == lemma
    }

    fn can_hold(&self, text: &str) -> bool {
        self.original.syntax.is_xml || self.content.file.can_hold(text)
    }

    fn escaped(&self, text: &str) -> String {
        if self.original.syntax.is_xml { escape(text) } else { text.to_owned() }
    }

    fn fill(&mut self, slot: &Slot, value: &str) {
        self.edits.push(slot.filled(&self.escaped(value)));
    }
}
