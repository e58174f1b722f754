//! Keeping apart the articles that share a lemma and a part of speech.
//!
//! A dictionary that gives `bank` two articles means two words, whether or not it numbers them. The
//! first keeps its name, and each later one gets the lowest number that is free: `bank2`, `bank3`.
//! So a name depends only on the articles of the same spelling, and on their order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Article, Articles, PartsOfSpeech, Statement, Topic};
use crate::lexicon::Field;
use crate::text::{WritingSystem, straight_apostrophes};

/// Digits that are letters may rule out a few numbers. If these all fail, no number will do.
const TRIED_NUMBERS: usize = 100;

/// A lemma with one kind of apostrophe, and a UPOS.
type HomographKey = (String, String);

fn names(lemma: &str, article: &Article, parts: &PartsOfSpeech) -> Vec<HomographKey> {
    let name = |upos: &str| (straight_apostrophes(lemma).into_owned(), upos.to_owned());
    article.parts_of_speech(parts).into_iter().map(name).collect()
}

impl Articles {
    /// Numbers each article that repeats a name, and points the references to it at its new name.
    pub(in crate::formats::lexicon) fn number_homographs(
        &mut self,
        parts: &PartsOfSpeech,
        writing: &WritingSystem,
    ) {
        // The articles that state each name, in the order of the file.
        let mut namesakes: FxHashMap<HomographKey, Vec<usize>> = FxHashMap::default();
        for (index, article) in self.articles.iter().enumerate() {
            if !article.is_form && !article.is_fused() {
                for name in names(&article.lemma(), article, parts) {
                    namesakes.entry(name).or_default().push(index);
                }
            }
        }
        if namesakes.values().any(|articles| articles.len() > 1) {
            self.number_repeats(&namesakes, parts, writing);
        }
        self.redirect_references(&namesakes, parts);
    }

    fn number_repeats(
        &mut self,
        namesakes: &FxHashMap<HomographKey, Vec<usize>>,
        parts: &PartsOfSpeech,
        writing: &WritingSystem,
    ) {
        let mut taken = FxHashSet::from_iter(namesakes.keys().cloned());
        for article in &self.articles {
            for variant in article.statements().filter(|said| said.topic == Topic::Variant) {
                taken.extend(names(&variant.value, article, parts));
            }
        }
        // The names that an earlier article has kept, and the last number that each was given.
        let mut kept = FxHashSet::default();
        let mut last_numbers: FxHashMap<Vec<HomographKey>, usize> = FxHashMap::default();
        let mut unnumbered_lines = Vec::new();
        for article in &mut self.articles {
            if article.is_form || article.is_fused() {
                continue;
            }
            let stated = names(&article.lemma(), article, parts);
            if !stated.iter().any(|name| kept.contains(name)) {
                kept.extend(stated);
                continue;
            }
            let lemma = |number: &usize| format!("{}{number}", article.word);
            let is_free = |number: &usize| {
                !names(&lemma(number), article, parts).iter().any(|name| taken.contains(name))
            };
            let last_number = last_numbers.entry(stated).or_insert(1);
            let mut free = (*last_number + 1..).filter(is_free).take(TRIED_NUMBERS);
            match free.find(|number| writing.citation_form(&lemma(number)) == article.word) {
                Some(number) => {
                    taken.extend(names(&lemma(&number), article, parts));
                    *last_number = number;
                    article.stated_lemma = Some(article.lemma());
                    article.number = number.to_string();
                }
                None => unnumbered_lines.push(article.line),
            }
        }
        for line in unnumbered_lines {
            let what = "an entry that is joined to one with the same lemma and part of speech, \
                        since a number after its word would be read as part of it";
            self.doubt(line, what);
        }
    }

    /// Gives each reference the number of the homograph that it means. One by id means that
    /// article, and one by spelling is taken for the first that it fits.
    fn redirect_references(
        &mut self,
        namesakes: &FxHashMap<HomographKey, Vec<usize>>,
        parts: &PartsOfSpeech,
    ) {
        let mut by_id: FxHashMap<&str, &Article> = FxHashMap::default();
        for article in &self.articles {
            by_id.extend(article.ids().map(|id| (id, article)));
        }
        // Each is the place of an article, that of one of its statements, and a new value.
        let (mut redirections, mut ambiguous_lines) = (Vec::new(), Vec::new());
        for (index, article) in self.articles.iter().enumerate() {
            let references =
                article.statements().enumerate().filter(|(_, said)| said.is_reference());
            for (place, Statement { value, target, line, .. }) in references {
                let mut meant = target.as_deref().and_then(|id| by_id.get(id)).copied();
                if meant.is_none() && *value != article.word {
                    let names = names(value, article, parts);
                    let Some(fitting) = names.iter().find_map(|name| namesakes.get(name)) else {
                        continue;
                    };
                    if fitting.len() > 1 {
                        ambiguous_lines.push(*line);
                    }
                    meant = Some(&self.articles[fitting[0]]);
                }
                if let Some(meant) = meant
                    && (meant.stated_lemma.is_some() || meant.word == *value)
                    && meant.lemma() != *value
                {
                    redirections.push((index, place, meant.lemma()));
                }
            }
        }
        for (index, place, lemma) in redirections {
            if let Some(reference) = self.articles[index].statements_mut().nth(place) {
                reference.value = lemma;
            }
        }
        for line in ambiguous_lines {
            self.doubt(line, "a reference that fits several homographs, read as one to the first");
        }
    }
}

impl Statement {
    /// Whether its value is the lemma of another article.
    fn is_reference(&self) -> bool {
        matches!(
            self.topic,
            Topic::Variant | Topic::FormOf | Topic::Fact(Field::VariantOf | Field::Synonyms)
        )
    }
}
