//! Writing corrected names into their articles, which keep all that is not understood of them.
//!
//! The article of a lexeme that was fused takes the name of the other and a field that says so, and
//! the two are then read as one. A homograph that only its place in the file numbers would get
//! another name once a namesake has come or gone, so its number is then written into it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::commonest_labels;
use super::original::{Original, ParsedOriginal};
use crate::formats::lexicon::articles::{
    Article, FUSED_WITH, PartsOfSpeech, Slot, Statement, Topic,
};
use crate::formats::xml::escape;
use crate::lexicon::{Lexeme, LexemeId, Lexicon, Mending};
use crate::text::straight_apostrophes;

struct Renamer<'a> {
    original: &'a Original<'a>,
    content: &'a ParsedOriginal,
    current: &'a Lexicon,
    mendings: FxHashMap<LexemeId, &'a Mending>,
    unsettled: FxHashSet<String>,
    displaced: FxHashSet<LexemeId>,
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
    let unsettled = unsettled_words(&content.lexicon, current, &mendings);
    if unsettled.is_empty() {
        return None;
    }
    let parts = &original.settings.parts_of_speech;
    let labels = commonest_labels(&content.articles, parts);
    let displaced = displaced_lexemes(&content.lexicon, current, &mendings);
    let mut renamer = Renamer {
        original,
        content,
        current,
        mendings,
        unsettled,
        displaced,
        labels,
        edits: Vec::new(),
    };
    for article in &content.articles.articles {
        if !article.is_form {
            renamer.rename(article, parts);
        }
        renamer.redirect_references(article, parts);
    }
    let Renamer { edits, mendings, .. } = renamer;
    (!edits.is_empty()).then(|| (content.file.edited(edits), mendings.len()))
}

/// The words of which the file is to gain or lose a homograph by a renaming, a fusion or a removal.
fn unsettled_words(
    file: &Lexicon,
    current: &Lexicon,
    mendings: &FxHashMap<LexemeId, &Mending>,
) -> FxHashSet<String> {
    let word = |lemma: &str| straight_apostrophes(file.writing.citation_form(lemma)).into_owned();
    let mut words = FxHashSet::default();
    for (id, lexeme) in file.in_file_order() {
        let is_kept =
            current.find(&lexeme.lemma, &lexeme.upos).is_some_and(|id| current[id].holds());
        if !is_kept || mendings.contains_key(&id) {
            words.insert(word(&lexeme.lemma));
        }
    }
    let present_names = mendings.values().filter_map(|mending| mending.present.as_ref());
    words.extend(present_names.map(|(lemma, _)| word(lemma)));
    words
}

/// The lexemes of the file that were removed, and whose name another of its lexemes now has.
fn displaced_lexemes(
    file: &Lexicon,
    current: &Lexicon,
    mendings: &FxHashMap<LexemeId, &Mending>,
) -> FxHashSet<LexemeId> {
    let in_file = |(lemma, upos): &(String, String)| file.find(lemma, upos);
    let removals = current.verdicts.mendings.iter().filter(|mending| mending.present.is_none());
    let removed = FxHashSet::from_iter(removals.filter_map(|removal| in_file(&removal.former)));
    let taken_over = mendings.values().filter_map(|mending| in_file(mending.present.as_ref()?));
    taken_over.filter(|id| removed.contains(id) && !mendings.contains_key(id)).collect()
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
        } else if all_upos.iter().all(|upos| self.is_displaced(&lemma, upos)) {
            // Under a name that the lexicon lacks, it is cut as any removed article is.
            self.write_lemma(article, &self.spare_lemma(article, &all_upos));
        } else if article.stated_lemma.is_some()
            && self.unsettled.contains(&*straight_apostrophes(&article.word))
        {
            self.write_lemma(article, &lemma);
        }
        let present_lemma = new_lemma.unwrap_or(&lemma);
        if !article.is_fused()
            && all_upos.iter().any(|upos| self.joins_another(&lemma, upos, present_lemma))
        {
            self.mark_as_fused(article, present_lemma);
        }
        for (label, slot) in &article.slots.labels {
            let upos = label.as_ref().map_or(all_upos[0], |label| parts.upos(label));
            if let Some((wanted_lemma, present_upos)) = self.present_name(&lemma, upos)
                && present_upos != upos
                && present_upos != Lexeme::UNKNOWN
                && wanted_lemma == present_lemma
            {
                let label = self.labels.get(&**present_upos).copied();
                self.fill(slot, label.unwrap_or(present_upos));
            }
        }
    }

    fn is_displaced(&self, lemma: &str, upos: &str) -> bool {
        self.content.lexicon.find(lemma, upos).is_some_and(|id| self.displaced.contains(&id))
    }

    /// The article's word with a number that neither the file nor the lexicon has.
    fn spare_lemma(&self, article: &Article, all_upos: &[&str]) -> String {
        let is_free = |lemma: &String| {
            let is_in =
                |lexicon: &Lexicon| all_upos.iter().any(|upos| lexicon.find(lemma, upos).is_some());
            !is_in(&self.content.lexicon) && !is_in(self.current)
        };
        (2..).map(|number| format!("{}{number}", article.word)).find(is_free).unwrap_or_default()
    }

    /// Whether a lexeme whose article now has `written_lemma` shares its name with another article.
    fn joins_another(&self, lemma: &str, upos: &str, written_lemma: &str) -> bool {
        let file = &self.content.lexicon;
        let Some(Mending { present: Some((present_lemma, present_upos)), is_fusion, .. }) =
            file.find(lemma, upos).and_then(|id| self.mendings.get(&id))
        else {
            return false;
        };
        let stays = |id| !self.mendings.contains_key(&id) && !self.displaced.contains(&id);
        present_lemma == written_lemma
            && (*is_fusion || file.find(present_lemma, present_upos).is_some_and(stays))
    }

    fn mark_as_fused(&mut self, article: &Article, lemma: &str) {
        let Original { syntax, settings, .. } = self.original;
        let mark = Statement::new(Topic::column(FUSED_WITH), lemma, 0);
        let text = (syntax.statement)(&mark, article, &settings.columns);
        if let Some((anchor, text)) = article.common.end.as_ref().zip(text) {
            self.edits.push(anchor.insertion(&[text]));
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
        let is_stated = article.stated_lemma.is_none() && number == article.number;
        if let Some(slot) = article.slots.number.as_ref().filter(|_| !is_stated) {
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
