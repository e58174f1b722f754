//! The features of a pair of lexemes, for the boosted trees.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::candidates::Shortlist;
use super::pair::Pair;
use super::trial::HoldOutTrial;
use crate::language::spelling::{
    Alignment, EncodedWord, Index, Orthography, common_prefix, common_suffix, levenshtein,
    rarest_change,
};
use crate::lexicon::{LexemeId, Link};
use crate::propose::Material;
use crate::propose::signals::{FeatureRows, Signal, category};

/// Computes the features of pairs. It holds the data that is the same in every trial.
pub(super) struct PairFeatures<'a> {
    material: Material<'a>,
    orthography: &'a Orthography,
    /// Citation forms of every part of speech, by their start and by their end.
    by_start: Index<'a, LexemeId>,
    by_end: Index<'a, LexemeId>,
    reversed: &'a [EncodedWord],
    /// The words of the corpus, by their start.
    in_corpus: Index<'a, ()>,
    lexemes: Vec<LexemeFeatures>,
    /// How often the corpus gives a lexeme's citation form another lexeme as its lemma.
    lemmatised_as: FxHashMap<(LexemeId, LexemeId), u64>,
}

/// Spellings that the indexes of a [`PairFeatures`] borrow.
pub(super) struct IndexedSpellings {
    reversed: Vec<EncodedWord>,
    corpus: Vec<EncodedWord>,
}

impl IndexedSpellings {
    pub(super) fn new(candidates: &Shortlist<'_>) -> Self {
        let Orthography { citations, alphabet, .. } = candidates.orthography;
        Self {
            reversed: citations.iter().map(|word| word.iter().rev().copied().collect()).collect(),
            corpus: candidates
                .material
                .corpus
                .words()
                .iter()
                .map(|(_, word)| alphabet.encode(word))
                .collect(),
        }
    }
}

/// What is known of one lexeme, apart from its links.
struct LexemeFeatures {
    standing: [f32; 6],
    frequency: [f32; 3],
}

impl<'a> PairFeatures<'a> {
    pub(super) fn new(candidates: &Shortlist<'a>, spellings: &'a IndexedSpellings) -> Self {
        let Shortlist { material, orthography, .. } = *candidates;
        let Material { lexicon, corpus, .. } = material;
        let costs = &orthography.costs;
        let by_start = orthography.citation_index(0..lexicon.len());
        let (mut lemmatised_as, mut as_lemma) = (FxHashMap::default(), vec![0; lexicon.len()]);
        for (word, spelling) in (0..).zip(&spellings.corpus) {
            for usage in corpus.usages(word) {
                let Some(lemma) = usage.lexeme().and_then(|(l, upos)| lexicon.find(l, upos)) else {
                    continue;
                };
                as_lemma[lemma] += usage.count;
                for &spelled_so in by_start.get(spelling) {
                    *lemmatised_as.entry((spelled_so, lemma)).or_default() += usage.count;
                }
            }
        }
        let of_lexeme = |id: LexemeId| {
            let (lexeme, namesakes) = (&lexicon[id], by_start.get(&orthography.citations[id]));
            let homographs =
                namesakes.iter().filter(|&&other| lexicon[other].upos == lexeme.upos).count();
            let citation = lexeme.citation_form();
            let frequency =
                corpus.words().get(&lexeme.citation_key()).map_or(0, |word| corpus.frequency(word));
            LexemeFeatures {
                standing: [
                    lexeme.lemma[citation.len()..].trim().parse().unwrap_or(0.0),
                    homographs as f32,
                    (namesakes.len() - homographs) as f32,
                    lexeme.values(crate::lexicon::Field::Forms).count() as f32,
                    f32::from(citation.starts_with(char::is_uppercase)),
                    citation.matches(|c: char| !c.is_alphabetic()).count() as f32,
                ],
                frequency: [material.embeddings.occurrences[id], frequency, as_lemma[id]]
                    .map(|n| n as f32),
            }
        };
        Self {
            lexemes: (0..lexicon.len()).into_par_iter().map(of_lexeme).collect(),
            by_end: Index::new(costs, spellings.reversed.iter().zip(0..)),
            in_corpus: Index::new(costs, spellings.corpus.iter().map(|word| (word, ()))),
            reversed: &spellings.reversed,
            material,
            orthography,
            by_start,
            lemmatised_as,
        }
    }

    pub(super) fn describe(
        &self,
        trial: &HoldOutTrial<'_>,
        pair: &Pair,
        features: &mut FeatureRows,
    ) {
        let Link { variant, main } = pair.link;
        let [a, b] = [variant, main].map(|id| &self.orthography.citations[id]);
        let alignment = self.orthography.align(a, b);
        let Pair { scores, related, .. } = *pair;
        features.add(Signal::Spelling, [related, scores.forward, scores.backward, scores.siblings]);
        features.add(Signal::Spelling, [rarest_change(&alignment, &trial.changes)]);
        self.spelling(&alignment, features);
        features
            .add(Signal::Mates, [rarest_change(&alignment, &self.orthography.changes_among_mates)]);
        let Material { lexicon, embeddings, clusters, .. } = self.material;
        let cosine = embeddings.unit.row(variant).dot(&embeddings.unit.row(main));
        features.add(Signal::Embeddings, [cosine, f32::from(clusters[variant] == clusters[main])]);
        features.add(Signal::Entries, [category(&lexicon[variant].upos)]);
        for (id, other) in [(variant, main), (main, variant)] {
            let LexemeFeatures { standing, frequency } = self.lexemes[id];
            let links =
                [trial.known.mains(id).len(), trial.known.variants(id).len()].map(|n| n as f32);
            features.add(Signal::Entries, standing);
            features.add(Signal::Entries, links);
            features.add(
                Signal::Entries,
                [trial.ngram_scores[id].forward, trial.ngram_scores[id].backward],
            );
            features.add(Signal::Frequency, frequency);
            features.add(Signal::Rivals, trial.rivals[id].standing(related));
            features.add(Signal::Rivals, trial.agreement.elsewhere(id, other));
            features.add(Signal::Forms, self.among_forms(id, other));
            features.add(Signal::Families, self.families(id, other));
        }
        features.add(Signal::Rivals, trial.agreement.through_a_third(pair.link));
        features.add(Signal::Entries, [self.linked_namesakes(trial, pair.link)]);
    }

    fn spelling(&self, alignment: &Alignment<'_>, features: &mut FeatureRows) {
        let Alignment { left, right, cost, .. } = *alignment;
        let counts = [
            levenshtein(left, right),
            alignment.changes().count(),
            left.len(),
            right.len(),
            common_prefix(left, right),
            common_suffix(left, right),
        ];
        features.add(Signal::Spelling, counts.map(|count| count as f32));
        let lengths = [left.len() as f32, right.len() as f32];
        features.add(
            Signal::Spelling,
            [cost, cost / (1.0 + lengths[0] + lengths[1]), lengths[0] - lengths[1]],
        );
    }

    /// How near one lexeme's citation form comes to the forms of the other.
    fn among_forms(&self, id: LexemeId, other: LexemeId) -> [f32; 4] {
        let Orthography { citations, forms, .. } = self.orthography;
        let (word, stem) = (&citations[id], common_prefix(&citations[id], &citations[other]));
        let shared =
            forms[id].iter().filter(|form| forms[other].binary_search(form).is_ok()).count();
        let longest = forms[other].iter().map(|form| common_prefix(word, form)).max();
        [
            f32::from(forms[other].binary_search(word).is_ok()),
            longest.map_or(-9.0, |longest| longest as f32 - stem as f32),
            shared as f32,
            self.lemmatised_as.get(&(id, other)).map_or(0.0, |&count| count as f32),
        ]
    }

    /// Counts the words that begin or end like `id` where it differs from `other`. The spelling
    /// that a dictionary prefers has derivatives and compounds, while a variant mostly stands
    /// alone.
    fn families(&self, id: LexemeId, other: LexemeId) -> [f32; 6] {
        let [(word, rival), (backwards, rival_backwards)] =
            [&self.orthography.citations[..], self.reversed]
                .map(|words| (&words[id], &words[other]));
        let start = |word: &'a EncodedWord, length: usize| &word[..length.min(word.len())];
        let (prefix, suffix) =
            (common_prefix(word, rival), common_prefix(backwards, rival_backwards));
        let through_changes = (word.len() + 1).saturating_sub(suffix).max(prefix + 1).max(4);
        [
            self.by_start.count_with_prefix(start(word, through_changes)),
            self.by_start
                .count_with_prefix(start(word, word.len().saturating_sub(2).max(through_changes))),
            self.by_end.count_with_prefix(start(
                backwards,
                (word.len() + 1).saturating_sub(prefix).max(4),
            )),
            self.by_end.count_with_prefix(backwards),
            self.in_corpus.count_with_prefix(start(word, through_changes)),
            self.in_corpus
                .count_with_prefix(start(word, word.len().saturating_sub(2).max(through_changes))),
        ]
        .map(|count| count as f32)
    }

    /// Whether the same two spellings are linked as other lexemes, such as in another part of speech.
    fn linked_namesakes(&self, trial: &HoldOutTrial<'_>, link: Link) -> f32 {
        let [variants, mains] =
            [link.variant, link.main].map(|id| self.by_start.get(&self.orthography.citations[id]));
        let related =
            |&a: &LexemeId| mains.iter().take(20).any(|&b| a != b && trial.known.related(a, b));
        f32::from(variants.iter().take(20).any(related))
    }
}
