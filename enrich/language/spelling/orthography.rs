//! The lexicon's spellings, and what it and the corpus show of how spellings vary.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{
    Alignment, Alphabet, ChangeTable, Correspondence, Costs, EncodedWord, Index, close_pairs,
};
use crate::corpus::Corpus;
use crate::lexicon::{AttestedChange, Lexeme, LexemeId, Lexicon, Links};

/// With fewer links than this, edit costs are learned from the corpus first.
const LINKS_THAT_SUFFICE: usize = 1000;

pub(crate) struct Orthography {
    pub(crate) alphabet: Alphabet,
    pub(crate) costs: Costs,
    /// By lexeme: the citation form, and the other forms in order of their letters.
    pub(crate) citations: Vec<EncodedWord>,
    pub(crate) forms: Vec<Vec<EncodedWord>>,
    /// Close spellings that share a lemma, in the corpus or in the lexicon's forms.
    pub(crate) mates: Vec<(EncodedWord, EncodedWord)>,
    pub(crate) changes_among_mates: ChangeTable,
}

impl Orthography {
    pub(crate) fn learn(lexicon: &Lexicon, links: &Links, corpus: &Corpus) -> Self {
        Self::with_forms(lexicon, links, corpus, Lexeme::listed_keys)
    }

    /// Learns from the citation forms alone, for a caller that has no corpus and compares no other
    /// forms.
    pub(crate) fn of_citations(lexicon: &Lexicon, links: &Links) -> Self {
        Self::with_forms(lexicon, links, &Corpus::default(), |_| Vec::new())
    }

    fn with_forms(
        lexicon: &Lexicon,
        links: &Links,
        corpus: &Corpus,
        forms: fn(&Lexeme) -> Vec<String>,
    ) -> Self {
        let lexemes = lexicon.lexemes();
        let citations: Vec<String> = lexemes.par_iter().map(spelled_out).collect();
        let forms: Vec<Vec<String>> = lexemes.par_iter().map(forms).collect();
        let listed = citations.iter().chain(forms.iter().flatten()).map(String::as_str);
        let all: Vec<&str> = listed.chain(corpus.words().iter().map(|(_, word)| word)).collect();
        let alphabet = Alphabet::new(all.iter().copied());

        let encode_others = |(forms, lexeme): (&Vec<String>, &Lexeme)| {
            let citation = lexeme.citation_key();
            let others = forms.iter().filter(|form| **form != citation);
            let mut others = Vec::from_iter(others.map(|form| alphabet.encode(form)));
            others.sort_unstable();
            others
        };
        let forms: Vec<Vec<EncodedWord>> =
            forms.par_iter().zip(lexemes).map(encode_others).collect();
        let citations: Vec<EncodedWord> =
            citations.iter().map(|citation| alphabet.encode(citation)).collect();
        let mates = mates(&alphabet, &citations, &forms, corpus);

        let linked: Vec<_> =
            links.iter().map(|link| (&citations[link.variant], &citations[link.main])).collect();
        let costs = if linked.len() < LINKS_THAT_SUFFICE {
            Costs::among_mates(&alphabet, &mates)
        } else {
            Costs::prior(&alphabet)
        };
        let costs = costs.refined(&linked);
        let mut changes_among_mates = ChangeTable::default();
        for (pair, (a, b)) in mates.iter().enumerate() {
            changes_among_mates.add(pair, &Alignment::new(a, b, &costs));
        }
        Self { alphabet, costs, citations, forms, mates, changes_among_mates }
    }

    pub(crate) fn citation_index(
        &self,
        lexemes: impl Iterator<Item = LexemeId>,
    ) -> Index<'_, LexemeId> {
        Index::new(&self.costs, lexemes.map(|id| (&self.citations[id], id)))
    }

    pub(crate) fn align<'a>(&self, left: &'a EncodedWord, right: &'a EncodedWord) -> Alignment<'a> {
        Alignment::new(left, right, &self.costs)
    }

    /// The changes from variants to their main entries; a pair's id is its place among the links.
    pub(crate) fn changes_along(&self, links: &Links) -> ChangeTable {
        let mut changes = ChangeTable::default();
        for (index, link) in links.iter().enumerate() {
            changes
                .add(index, &self.align(&self.citations[link.variant], &self.citations[link.main]));
        }
        changes
    }

    /// The name of a change, such as `al/au inside`.
    pub(crate) fn name(&self, change: &Correspondence) -> String {
        let [left, right] = [&change.left, &change.right].map(|side| self.alphabet.decode(side));
        format!("{left}/{right} {}", change.position.name())
    }

    /// A change with two pairs of mates that show it, such as `calt/caut` and `halt/haut`.
    pub(crate) fn among_mates(&self, change: &Correspondence) -> AttestedChange {
        let show = |(pair, swapped): (usize, bool)| {
            let (a, b) = &self.mates[pair];
            if swapped { [b, a] } else { [a, b] }.map(|word| self.alphabet.decode(word).into())
        };
        AttestedChange {
            name: self.name(change).into(),
            links: None,
            form_pairs: self.changes_among_mates.count(change),
            examples: self.changes_among_mates.examples(change).take(2).map(show).collect(),
        }
    }
}

/// How often the rarest of an alignment's changes is seen in a table.
pub(crate) fn rarest_change(alignment: &Alignment<'_>, table: &ChangeTable) -> f32 {
    let counts =
        alignment.changes().map(|change| table.count(&Correspondence::of(alignment, &change)));
    counts.min().map_or(-1.0, |count| count as f32)
}

/// The citation form without a lexicographer's marks: `(h)eir` as `heir`, `recelé (a)` as `recelé`.
fn spelled_out(lexeme: &Lexeme) -> String {
    let citation = lexeme.citation_form();
    let word = citation.split_once(" (").map_or(citation, |(word, _)| word);
    let is_remark = |c: char| matches!(c, '!' | '?' | '*') && !lexeme.writing.in_word(c);
    match lexeme.writing.key(word).replace(is_remark, "") {
        bare if bare.is_empty() => lexeme.citation_key(),
        bare => bare,
    }
}

fn mates(
    alphabet: &Alphabet,
    citations: &[EncodedWord],
    forms: &[Vec<EncodedWord>],
    corpus: &Corpus,
) -> Vec<(EncodedWord, EncodedWord)> {
    let mut by_lemma: FxHashMap<_, Vec<EncodedWord>> = FxHashMap::default();
    for (id, word) in corpus.words().iter() {
        for usage in corpus.usages(id).filter(|usage| usage.lemma.is_some()) {
            by_lemma.entry((usage.lemma, usage.upos)).or_default().push(alphabet.encode(word));
        }
    }
    let listed = citations
        .iter()
        .zip(forms)
        .map(|(citation, forms)| [std::slice::from_ref(citation), forms].concat());
    let paradigms: Vec<Vec<EncodedWord>> = listed.chain(by_lemma.into_values()).collect();
    let mut mates: Vec<_> = paradigms.into_par_iter().flat_map_iter(close_pairs).collect();
    mates.par_sort_unstable();
    mates.dedup();
    // Commonest first, since the first pairs to show a change become its examples.
    let frequency = |word: &EncodedWord| {
        corpus.words().get(&alphabet.decode(word)).map_or(0, |id| corpus.frequency(id))
    };
    mates.par_sort_by_cached_key(|(a, b)| std::cmp::Reverse(frequency(a).min(frequency(b))));
    mates
}
