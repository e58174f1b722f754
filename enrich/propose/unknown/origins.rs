//! The entry of which an unknown word is most probably a variant, by what the lexicon's links teach.

use rayon::prelude::*;

use crate::language::lemmatise::Scorer;
use crate::language::spelling::{
    EncodedWord, Index, Orthography, Reach, Searcher, change_cues, levenshtein,
};
use crate::learn::{Cue, hash_text};
use crate::lexicon::{LexemeId, Links};
use crate::propose::Vocabulary;

const NEAR_CITATIONS: Reach = Reach { haste: 1.0, ..Reach::new(16, 100) };
/// An entry that costs so much more than the cheapest differs by a further, rare change. The scorer
/// may never have seen that change, and would then hold nothing against it.
const WIDEST_MARGIN: f32 = 6.0;
/// With fewer links than this, there is too little to learn from.
const LINKS_TO_LEARN: usize = 150;

// These weights add to the log-odds that the spelling changes give. They were set on Old French.
/// The weights of the logarithm of a word's occurrences, and of the logarithm of an entry's number
/// of known variants.
const COMMON: f64 = 0.15;
const VARIED: f64 = 0.5;
const OF_A_VARIANT: f64 = -0.3;
const OF_AN_INFLECTED_FORM: f64 = -0.8;
const OF_A_NAME: f64 = -2.0;
/// The weight of the amount by which the edits cost more than those of a usual variant.
const DEAR: f64 = -0.15;
const USUAL_COST: f32 = 4.0;

/// A known form, of which a word may be another spelling.
#[derive(Clone, Copy)]
pub(super) struct OriginForm<'a> {
    pub(super) form: &'a EncodedWord,
    pub(super) lexeme: LexemeId,
    pub(super) log_odds: f64,
}

pub(super) struct Origins<'a> {
    vocabulary: &'a Vocabulary<'a>,
    orthography: &'a Orthography,
    links: &'a Links,
    citations: Index<'a, LexemeId>,
    scorer: Scorer,
}

impl<'a> Origins<'a> {
    /// Trains the scorer on the lexicon's links, or gives None if there are too few. Each variant
    /// is looked up among the `entries` as if the lexicon lacked it.
    pub(super) fn learn(
        vocabulary: &'a Vocabulary<'a>,
        orthography: &'a Orthography,
        links: &'a Links,
        entries: impl Iterator<Item = LexemeId>,
    ) -> Option<Self> {
        if links.iter().count() < LINKS_TO_LEARN {
            return None;
        }
        let (citations, spelled) = (orthography.citation_index(entries), &orthography.citations);
        let examples = |searcher: &mut Searcher, variant: LexemeId| {
            let word = &spelled[variant];
            let near = searcher.nearest(&citations, word, NEAR_CITATIONS).concat();
            let others = near.into_iter().filter(|&other| spelled[other] != *word);
            let example = |other: LexemeId| {
                let cues =
                    cues(orthography, word, &spelled[other], &vocabulary.lexicon[other].upos);
                (cues, links.related(variant, other))
            };
            Vec::from_iter(others.map(example))
        };
        let variants = (0..spelled.len()).into_par_iter().filter(|&id| !links.mains(id).is_empty());
        let examples: Vec<_> = variants.map_init(Searcher::default, examples).collect();
        let of_half = |half: usize| {
            examples.iter().skip(half).step_by(2).flatten().map(|(cues, right)| (&cues[..], *right))
        };
        Some(Self { scorer: Scorer::train(of_half, 0), vocabulary, orthography, links, citations })
    }

    /// The likeliest origin of a word, among the citation forms and the `near_forms`. Origins that
    /// lead to one main entry, or to its homographs, add up their odds, and the likeliest of them
    /// stands for all.
    pub(super) fn likeliest(
        &self,
        word: &EncodedWord,
        near_forms: &[(&'a EncodedWord, LexemeId)],
        searcher: &mut Searcher,
    ) -> Option<OriginForm<'a>> {
        let spelled = &self.orthography.citations;
        let reach = Reach { margin: WIDEST_MARGIN, ..NEAR_CITATIONS };
        let entries = searcher.nearest(&self.citations, word, reach).concat();
        let inflected = near_forms.iter().copied().filter(|&(form, id)| *form != spelled[id]);
        let known = entries.into_iter().map(|id| (&spelled[id], id)).chain(inflected);
        // However cheap the edits, at least half of the word must stay as it is.
        let known =
            known.filter(|(form, _)| 2 * levenshtein(word, form) <= word.len().max(form.len()));
        let mut origins = Vec::from_iter(known.map(|(form, id)| self.weigh(word, form, id)));
        let main = |origin: &OriginForm<'_>| &spelled[main_entry(self.links, origin.lexeme)];
        origins.sort_by(|a, b| main(a).cmp(main(b)).then(b.log_odds.total_cmp(&a.log_odds)));
        let together = |same: &[OriginForm<'a>]| {
            let odds: f64 = same.iter().map(|origin| origin.log_odds.exp()).sum();
            OriginForm { log_odds: odds.ln(), ..same[0] }
        };
        let groups = origins.chunk_by(|a, b| main(a) == main(b)).map(together);
        groups.max_by(|a, b| a.log_odds.total_cmp(&b.log_odds))
    }

    fn weigh(&self, word: &EncodedWord, form: &'a EncodedWord, lexeme: LexemeId) -> OriginForm<'a> {
        let Self { vocabulary, orthography, links, scorer, .. } = self;
        let (lexicon, main) = (vocabulary.lexicon, main_entry(links, lexeme));
        let cost = orthography.costs.distance(word, form, f32::INFINITY);
        let mut log_odds =
            f64::from(scorer.score(&cues(orthography, word, form, &lexicon[lexeme].upos), None));
        log_odds += DEAR * f64::from(cost - USUAL_COST);
        log_odds += OF_A_NAME * f64::from(lexicon[main].lemma.starts_with(char::is_uppercase));
        if *form == orthography.citations[lexeme] {
            log_odds += COMMON * vocabulary.support(main).ln_1p();
            log_odds += VARIED * (links.variants(main).len() as f64).ln_1p();
            log_odds += OF_A_VARIANT * f64::from(main != lexeme);
        } else {
            let occurrences = vocabulary.count_of(&orthography.alphabet.decode(form));
            log_odds += COMMON * (occurrences as f64).ln_1p() + OF_AN_INFLECTED_FORM;
        }
        OriginForm { form, lexeme, log_odds }
    }
}

/// The main entry of a variant, or else the lexeme itself.
pub(super) fn main_entry(links: &Links, lexeme: LexemeId) -> LexemeId {
    links.mains(lexeme).first().copied().unwrap_or(lexeme)
}

fn cues(orthography: &Orthography, word: &EncodedWord, form: &EncodedWord, upos: &str) -> Vec<Cue> {
    let mut cues = Vec::new();
    change_cues(&orthography.align(word, form), &orthography.alphabet, hash_text(upos), &mut cues);
    cues
}
