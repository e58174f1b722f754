//! Building a tagger's vocabulary from the training data and the lexicon.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::folds::{Fold, Folds};
use super::jackknife::hide_copied_facts;
use super::tags::TagInventory;
use super::vocabulary::{Attestation, KnownLexeme, Listing, TaggerLexicon, reference_lemma};
use crate::corpus::Sentence;
use crate::learn::hash_text;
use crate::lexicon::{Field, LexemeId, Lexicon, Links};

impl TaggerLexicon {
    pub(super) fn new(
        sentences: &[&Sentence],
        folds: &[Fold],
        tags: &TagInventory,
        lexicon: &Lexicon,
    ) -> Self {
        let mut builder = VocabularyBuilder::default();
        builder.vocabulary.writing = lexicon.writing.clone();
        builder.attest(sentences, folds, tags);
        builder.list(lexicon, tags);
        builder.vocabulary
    }
}

#[derive(Default)]
struct VocabularyBuilder<'a> {
    vocabulary: TaggerLexicon,
    ids: FxHashMap<(&'a str, &'a str), LexemeId>,
}

impl<'a> VocabularyBuilder<'a> {
    fn lexeme(&mut self, lemma: &'a str, upos: &'a str) -> LexemeId {
        let lexemes = &mut self.vocabulary.lexemes;
        *self.ids.entry((lemma, upos)).or_insert_with(|| {
            let (lemma, upos) = (lemma.to_owned(), upos.to_owned());
            let (folds, listed, uses, features) = Default::default();
            lexemes.push(KnownLexeme { lemma, upos, folds, listed, uses, features });
            lexemes.len() - 1
        })
    }

    fn attest(&mut self, sentences: &[&'a Sentence], folds: &[Fold], tags: &TagInventory) {
        let mut counts: BTreeMap<_, u32> = BTreeMap::new();
        for (sentence, &fold) in sentences.iter().zip(folds) {
            for word in &sentence.words {
                let Some(tag) = tags.id(word) else { continue };
                let lexeme = word.has_lemma().then(|| self.lexeme(&word.lemma, &word.upos));
                *counts
                    .entry((fold, tag, lexeme, self.vocabulary.writing.key(&word.form)))
                    .or_default() += 1;
            }
        }
        let TaggerLexicon { lexemes, forms, .. } = &mut self.vocabulary;
        for ((fold, tag, lexeme, key), count) in counts {
            forms.entry(key).or_default().attestations.push(Attestation {
                fold,
                tag,
                lexeme,
                count,
            });
            let Some(lexeme) = lexeme.map(|id| &mut lexemes[id]) else { continue };
            lexeme.folds.insert(fold);
            match lexeme.uses.last_mut() {
                Some((last, uses)) if *last == fold => *uses += count,
                _ => lexeme.uses.push((fold, count)),
            }
            for (name, pair) in tags[tag].hashed_pairs() {
                let known = lexeme.features.iter().position(|(_, known, _)| *known == pair);
                let place = known.unwrap_or_else(|| {
                    lexeme.features.push((name, pair, Folds::default()));
                    lexeme.features.len() - 1
                });
                lexeme.features[place].2.insert(fold);
            }
        }
    }

    fn list(&mut self, lexicon: &'a Lexicon, tags: &TagInventory) {
        let links = Links::of(lexicon);
        let mut listings: BTreeMap<String, Vec<Listing>> = BTreeMap::new();
        for (id, entry) in lexicon.lexemes().iter().enumerate() {
            let lexeme = self.lexeme(reference_lemma(lexicon, &links, id), &entry.upos);
            let mut forms: BTreeMap<String, Vec<u64>> = BTreeMap::new();
            let citation = entry.citation_key();
            forms.insert(citation.clone(), Vec::new());
            for form in entry.held(Field::Forms) {
                forms
                    .entry(lexicon.writing.key(&form.value))
                    .or_default()
                    .extend(form.tags.iter().map(hash_text));
            }
            let entry_size = forms.len() as u32;
            for (key, tags) in forms {
                let (folds, is_citation) = (Folds::ALL, key == citation);
                listings.entry(key).or_default().push(Listing {
                    lexeme,
                    folds,
                    is_citation,
                    entry_size,
                    tags,
                });
            }
        }
        hide_copied_facts(&mut listings, &self.vocabulary, tags);
        let TaggerLexicon { lexemes, forms, .. } = &mut self.vocabulary;
        for (key, listings) in listings {
            for listing in &listings {
                lexemes[listing.lexeme].folds.extend(listing.folds);
                lexemes[listing.lexeme].listed.extend(listing.folds);
            }
            forms.entry(key).or_default().listings = listings;
        }
    }
}
