//! The known forms of which an unknown word may be a slip of the hand, or another spelling.

use rayon::prelude::*;

use super::{Account, Class};
use crate::acquire::Vocabulary;
use crate::corpus::WordId;
use crate::learn::{Cue, hash_text};
use crate::lemmatise::{Scorer, spellings};
use crate::lexicon::{LexemeId, Links, Reason};
use crate::spelling::{Alphabet, Index, Orthography, Reach, Searcher, Word, change_cues};

const NEAR_FORMS: Reach = Reach { haste: 1.0, ..Reach::new(6, 60) };
const NEAR_CITATIONS: Reach = Reach { haste: 1.0, ..Reach::new(16, 100) };
/// With fewer links than this, a variant is known by the cost of its edits alone.
const LINKS_TO_LEARN: usize = 150;
/// The log-odds at which a variant of an entry is as likely as a new word. They are low, since in a
/// language whose lexicon has many links, most unknown words are variants.
const AS_LIKELY_AS_NEW: f64 = -3.0;
/// Brings those log-odds to the scale of the other accounts.
const STEEPNESS: f64 = 3.5;
/// A variant that needs more edits than one in so many letters is another word.
const LETTERS_PER_EDIT: usize = 4;
/// The logarithm of the share of running words that have a slip in them.
const SLIPS: f64 = -5.5;
/// A slip is seldom made twice: what each doubling of a word's count takes from its odds.
const REPEATED: f64 = 2.5;
/// What a known form counts for that the corpus lacks.
const UNSEEN: f64 = 0.03;
/// The share of variants that is assumed of a lexicon without links.
const FEWEST_VARIANTS: f64 = 0.00002;

pub(super) struct Neighbours<'a> {
    vocabulary: &'a Vocabulary<'a>,
    orthography: &'a Orthography,
    links: &'a Links,
    forms: Index<'a, (&'a Word, LexemeId)>,
    citations: Index<'a, LexemeId>,
    /// What the links teach of the changes between a variant and its main entry.
    scorer: Option<Scorer>,
    log_variation: f64,
    running_words: f64,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(
        vocabulary: &'a Vocabulary<'a>,
        orthography: &'a Orthography,
        links: &'a Links,
    ) -> Self {
        let (lexicon, Orthography { alphabet, costs, citations, forms, .. }) =
            (vocabulary.lexicon, orthography);
        let is_simple =
            |word: &Word| word.iter().all(|&letter| alphabet.unaccented(letter).is_alphabetic());
        let simple = spellings(citations, forms)
            .filter(|(word, id)| lexicon[*id].holds() && is_simple(word));
        let entries =
            (0..lexicon.len()).filter(|&id| lexicon[id].holds() && is_simple(&citations[id]));
        let link_count = links.iter().count();
        let mut neighbours = Self {
            vocabulary,
            orthography,
            links,
            forms: Index::new(costs, simple.map(|(word, id)| (word, (word, id)))),
            citations: orthography.citation_index(entries.filter(|_| link_count >= LINKS_TO_LEARN)),
            scorer: None,
            log_variation: (link_count as f64 / lexicon.len() as f64).max(FEWEST_VARIANTS).ln(),
            running_words: vocabulary.corpus.len() as f64,
        };
        neighbours.scorer = (link_count >= LINKS_TO_LEARN).then(|| neighbours.learn_from_links());
        neighbours
    }

    /// Each variant is looked up as if the lexicon lacked it.
    fn learn_from_links(&self) -> Scorer {
        let variants = (0..self.vocabulary.lexicon.len())
            .into_par_iter()
            .filter(|&id| !self.links.mains(id).is_empty());
        let examples = |searcher: &mut Searcher, variant: LexemeId| {
            let word = &self.orthography.citations[variant];
            let others = self
                .near_citations(word, searcher)
                .into_iter()
                .filter(|(other, _)| self.orthography.citations[*other] != *word);
            Vec::from_iter(others.map(|(other, cues)| (cues, self.links.related(variant, other))))
        };
        let examples: Vec<_> = variants.map_init(Searcher::default, examples).collect();
        let of_half = |half: usize| {
            examples.iter().skip(half).step_by(2).flatten().map(|(cues, right)| (&cues[..], *right))
        };
        Scorer::train(of_half, 0)
    }

    fn near_citations(&self, word: &Word, searcher: &mut Searcher) -> Vec<(LexemeId, Vec<Cue>)> {
        let Orthography { alphabet, citations, .. } = self.orthography;
        let with_cues = |&id: &LexemeId| {
            let (category, mut cues) = (hash_text(&self.vocabulary.lexicon[id].upos), Vec::new());
            change_cues(
                &self.orthography.align(word, &citations[id]),
                alphabet,
                category,
                &mut cues,
            );
            (id, cues)
        };
        searcher
            .nearest(&self.citations, word, NEAR_CITATIONS)
            .into_iter()
            .flatten()
            .map(with_cues)
            .collect()
    }

    /// The likeliest misspelling, and the likeliest variant of a form and of an entry.
    /// `as_new` is the logarithm of the word's chance if it is none of these.
    pub(super) fn accounts(
        &self,
        word: WordId,
        as_new: f64,
        searcher: &mut Searcher,
    ) -> Vec<Account> {
        let (vocabulary, alphabet) = (self.vocabulary, &self.orthography.alphabet);
        let letters = alphabet.encode(vocabulary.spelling(word));
        let log_share = |form: &Word| {
            ((vocabulary.count_of(&alphabet.decode(form)) as f64 + UNSEEN) / self.running_words)
                .ln()
        };
        let repeated = REPEATED * (vocabulary.count(word) as f64).log2();
        let slips = slips(&letters, alphabet).into_iter().filter_map(|(meant, chance)| {
            Some((self.forms.get(&meant), SLIPS + chance.ln() - repeated))
                .filter(|(known, _)| !known.is_empty())
        });
        let variants =
            searcher.nearest(&self.forms, &letters, NEAR_FORMS).into_iter().filter_map(|known| {
                let alignment = self.orthography.align(&letters, known[0].0);
                let is_near = alignment.edit_count() <= letters.len().div_ceil(LETTERS_PER_EDIT);
                is_near.then(|| (known, self.log_variation - f64::from(alignment.cost)))
            });
        let best = |class, found: Vec<(&[(&Word, LexemeId)], f64)>| {
            let weighed =
                found.into_iter().map(|(known, chance)| (known, chance + log_share(known[0].0)));
            let (known, log_chance) = weighed.max_by(|a, b| a.1.total_cmp(&b.1))?;
            let lexeme = vocabulary.likeliest(known.iter().map(|(_, id)| *id), None)?;
            Some(self.account(class, &letters, known[0].0, lexeme, log_chance))
        };
        let of_an_entry = self.variant_of_an_entry(&letters, as_new, searcher);
        [
            best(Class::Misspelling, slips.collect()),
            best(Class::Variant, variants.collect()),
            of_an_entry,
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn variant_of_an_entry(
        &self,
        word: &Word,
        as_new: f64,
        searcher: &mut Searcher,
    ) -> Option<Account> {
        let scorer = self.scorer.as_ref()?;
        // A variant more often belongs to a main entry than to another variant, and to a common word.
        let weigh = |(id, cues): (LexemeId, Vec<Cue>)| {
            let main = self.main_entry(id);
            let prior = 0.2 * self.vocabulary.support(main).ln_1p() - f64::from(main != id);
            (id, f64::from(scorer.score(&cues, None)) + prior)
        };
        let scored = self.near_citations(word, searcher).into_iter().map(weigh);
        let (entry, log_odds) = scored.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let log_chance = as_new + STEEPNESS * (log_odds - AS_LIKELY_AS_NEW);
        Some(self.account(
            Class::Variant,
            word,
            &self.orthography.citations[entry],
            entry,
            log_chance,
        ))
    }

    fn main_entry(&self, lexeme: LexemeId) -> LexemeId {
        self.links.mains(lexeme).first().copied().unwrap_or(lexeme)
    }

    /// A misspelling comes from a form, and a variant from that form's main entry.
    fn account(
        &self,
        class: Class,
        word: &Word,
        known: &Word,
        lexeme: LexemeId,
        log_chance: f64,
    ) -> Account {
        let (lexicon, Orthography { alphabet, citations, .. }) =
            (self.vocabulary.lexicon, self.orthography);
        let (main, is_variant) = (&lexicon[self.main_entry(lexeme)], class == Class::Variant);
        let aligned = Reason::in_one_word(&self.orthography.align(word, known).stretches(alphabet));
        Account {
            class,
            origin: if is_variant {
                main.citation_form().to_owned()
            } else {
                alphabet.decode(known)
            },
            main_entry: (is_variant && *known == citations[lexeme]).then(|| main.lemma.clone()),
            upos: Some(lexicon[lexeme].upos.clone()),
            log_chance,
            reason: format!("{aligned}, a form of {}", lexicon[lexeme].lemma),
        }
    }
}

/// Each word that one slip would turn into this one, with the chance of that slip among all.
fn slips(word: &Word, alphabet: &Alphabet) -> Vec<(Word, f64)> {
    /// Of the alphabet's letters, the commonest so many are tried.
    const LETTERS: usize = 45;
    const KINDS: f64 = 4.0;
    let (letters, somewhere) = (alphabet.commonest(LETTERS), 1.0 / (KINDS * word.len() as f64));
    let (any_letter, mut meant) = (somewhere / letters.len() as f64, Vec::new());
    for at in 0..=word.len() {
        let (start, rest) = word.split_at(at);
        meant.extend(
            letters.clone().map(|left_out| ([start, &[left_out], rest].concat(), somewhere)),
        );
        let Some((&typed, after)) = rest.split_first() else { break };
        meant.push((
            [start, after].concat(),
            if start.last() == Some(&typed) { somewhere } else { any_letter },
        ));
        for other in letters.clone() {
            let is_accent = alphabet.unaccented(other) == alphabet.unaccented(typed);
            meant.push((
                [start, &[other], after].concat(),
                if is_accent { somewhere } else { any_letter },
            ));
        }
        meant.extend(
            after
                .split_first()
                .map(|(&next, after)| ([start, &[next, typed], after].concat(), somewhere)),
        );
    }
    meant
}
