//! Writing corrected names into their articles, which keep all that is not understood of them.
//!
//! The article of a lexeme that was fused takes the name of the other and a field that says so, and
//! the two are then read as one. A homograph that only its place in the file numbers would get
//! another name once a namesake has come or gone, so its number is then written into it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::original::KeptDictionary;
use crate::formats::lexicon::articles::{Article, FUSED_WITH, Slot, Statement, TextEdit, Topic};
use crate::formats::lexicon::give_back::Mendings;
use crate::lexicon::{Lexeme, LexemeId, Lexicon, Mending};
use crate::text::straight_apostrophes;

struct Renamer<'a> {
    dictionary: &'a KeptDictionary<'a>,
    file: &'a Lexicon,
    mendings: &'a Mendings<'a>,
    unsettled: FxHashSet<String>,
    displaced: FxHashSet<LexemeId>,
    labels: FxHashMap<&'a str, &'a str>,
    edits: Vec<TextEdit>,
}

/// The edits that write renamings and fusions into a dictionary.
pub(super) fn edits(dictionary: &KeptDictionary, mendings: &Mendings) -> Vec<TextEdit> {
    let (file, edits) = (&dictionary.lexicon, Vec::new());
    let unsettled = unsettled_words(dictionary, mendings);
    if unsettled.is_empty() {
        return edits;
    }
    let (displaced, labels) = (displaced_lexemes(dictionary, mendings), dictionary.usual_labels());
    let mut renamer = Renamer { dictionary, file, mendings, unsettled, displaced, labels, edits };
    for article in &dictionary.articles.articles {
        let all_upos = article.parts_of_speech(dictionary.parts);
        if !article.is_form {
            renamer.rename(article, &all_upos);
        }
        renamer.redirect_references(article, &all_upos);
    }
    renamer.edits
}

/// The words of which the file is to gain or lose a homograph by a renaming, a fusion or a removal.
fn unsettled_words(dictionary: &KeptDictionary, mendings: &Mendings) -> FxHashSet<String> {
    let KeptDictionary { lexicon: file, current, .. } = dictionary;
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
fn displaced_lexemes(dictionary: &KeptDictionary, mendings: &Mendings) -> FxHashSet<LexemeId> {
    let KeptDictionary { lexicon: file, current, .. } = dictionary;
    let in_file = |(lemma, upos): &(String, String)| file.find(lemma, upos);
    let removals = current.verdicts.mendings.iter().filter(|mending| mending.present.is_none());
    let removed = FxHashSet::from_iter(removals.filter_map(|removal| in_file(&removal.former)));
    let taken_over = mendings.values().filter_map(|mending| in_file(mending.present.as_ref()?));
    taken_over.filter(|id| removed.contains(id) && !mendings.contains_key(id)).collect()
}

impl<'a> Renamer<'a> {
    fn present_name(&self, lemma: &str, upos: &str) -> Option<&'a (String, String)> {
        self.mendings.get(&self.file.find(lemma, upos)?)?.present.as_ref()
    }

    /// The new lemma that all the article's parts of speech agree on, if there is one.
    fn common_lemma(&self, lemma: &str, all_upos: &[&str]) -> Option<&'a str> {
        let mut lemmas = all_upos.iter().map(|upos| Some(&*self.present_name(lemma, upos)?.0));
        let first = lemmas.next()??;
        (first != lemma && lemmas.all(|other| other == Some(first))).then_some(first)
    }

    fn rename(&mut self, article: &Article, all_upos: &[&str]) {
        let (lemma, dictionary) = (article.lemma(), self.dictionary);
        let new_lemma = self.common_lemma(&lemma, all_upos).filter(|new| dictionary.can_hold(new));
        let new_lemma = new_lemma.filter(|_| !article.slots.word.is_empty());
        if let Some(new_lemma) = new_lemma {
            self.write_lemma(article, new_lemma);
        } else if all_upos.iter().all(|upos| self.is_displaced(&lemma, upos)) {
            // Under a name that the lexicon lacks, it is cut as any removed article is.
            self.write_lemma(article, &self.spare_lemma(article, all_upos));
        } else if article.stated_lemma.is_some()
            && self.unsettled.contains(&*straight_apostrophes(&article.word))
        {
            self.write_lemma(article, &lemma);
        }
        let present_lemma = new_lemma.unwrap_or(&lemma);
        if !article.is_fused()
            && all_upos.iter().any(|upos| self.joins_another(&lemma, upos, present_lemma))
        {
            let mark = Statement::new(Topic::column(FUSED_WITH), present_lemma, 0);
            self.edits.extend(dictionary.insertion(&mark, article, article.common.end.as_ref()));
        }
        for (label, slot) in &article.slots.labels {
            let upos = label.as_ref().map_or(all_upos[0], |label| dictionary.parts.upos(label));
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
        self.file.find(lemma, upos).is_some_and(|id| self.displaced.contains(&id))
    }

    /// The article's word with a number that neither the file nor the lexicon has.
    fn spare_lemma(&self, article: &Article, all_upos: &[&str]) -> String {
        let is_free = |lemma: &String| {
            let is_in =
                |lexicon: &Lexicon| all_upos.iter().any(|upos| lexicon.find(lemma, upos).is_some());
            !is_in(self.file) && !is_in(self.dictionary.current)
        };
        (2..).map(|number| format!("{}{number}", article.word)).find(is_free).unwrap_or_default()
    }

    /// Whether a lexeme whose article now has `written_lemma` shares its name with another article.
    fn joins_another(&self, lemma: &str, upos: &str, written_lemma: &str) -> bool {
        let Some(Mending { present: Some((present_lemma, present_upos)), is_fusion, .. }) =
            self.file.find(lemma, upos).and_then(|id| self.mendings.get(&id))
        else {
            return false;
        };
        let stays = |id| !self.mendings.contains_key(&id) && !self.displaced.contains(&id);
        present_lemma == written_lemma
            && (*is_fusion || self.file.find(present_lemma, present_upos).is_some_and(stays))
    }

    fn write_lemma(&mut self, article: &Article, lemma: &str) {
        let citation = self.file.writing.citation_form(lemma);
        let has_digits = self.file.writing.citation_form(&article.word) != article.word;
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
    fn redirect_references(&mut self, article: &Article, all_upos: &[&str]) {
        for statement in article.statements() {
            let names_a_lexeme = match statement.topic {
                Topic::Variant | Topic::FormOf => true,
                Topic::Fact(field) => field.names_a_lexeme(),
                Topic::Column(_) => false,
            };
            if let Some(span) = statement.value_span.clone().filter(|_| names_a_lexeme)
                && let Some(lemma) = self.common_lemma(&statement.value, all_upos)
                && !self.is_lemma_of(article, all_upos, lemma)
                && self.dictionary.can_hold(lemma)
            {
                self.edits.push((span, self.dictionary.escaped(lemma)));
            }
        }
    }

    /// Whether `lemma` is the article's present lemma. After a fusion a link may lead back to its
    /// own article, and is then to be cut.
    fn is_lemma_of(&self, article: &Article, all_upos: &[&str], lemma: &str) -> bool {
        let former = article.lemma();
        self.common_lemma(&former, all_upos).unwrap_or(&former) == lemma
    }

    fn fill(&mut self, slot: &Slot, value: &str) {
        self.edits.push(slot.filled(&self.dictionary.escaped(value)));
    }
}
