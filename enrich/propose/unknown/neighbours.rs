//! The known forms of which an unknown word may be a slip of the hand, or another spelling.

use super::origins::{Origins, main_entry};
use super::{Explanation, UnknownClass};
use crate::corpus::WordId;
use crate::language::lemmatise::spellings;
use crate::language::spelling::{Alphabet, EncodedWord, Index, Orthography, Reach, Searcher};
use crate::lexicon::{LexemeId, Links, Reason};
use crate::propose::Vocabulary;

const NEAR_FORMS: Reach = Reach { haste: 1.0, ..Reach::new(8, 60) };
/// The log-odds at which a variant is as likely as a new word. They are low, since in a
/// language whose lexicon has many links, most unknown words are variants.
const AS_LIKELY_AS_NEW: f64 = -3.0;
/// The factor that brings a variant's log-odds to the scale of the other explanations.
const STEEPNESS: f64 = 3.5;
/// A variant that needs more edits than one in so many letters is another word.
const LETTERS_PER_EDIT: usize = 4;
/// The logarithm of the share of running words that have a slip in them.
const SLIPS: f64 = -5.5;
/// A slip is seldom made twice: what each doubling of a word's count takes from its odds.
const REPEATED: f64 = 2.5;
/// The count that is assumed for a known form that the corpus lacks.
const UNSEEN: f64 = 0.03;
/// The share of variants that is assumed of a lexicon without links.
const FEWEST_VARIANTS: f64 = 0.00002;

pub(super) struct Neighbours<'a> {
    vocabulary: &'a Vocabulary<'a>,
    orthography: &'a Orthography,
    links: &'a Links,
    forms: Index<'a, (&'a EncodedWord, LexemeId)>,
    /// The learned model of variants. Without it, a variant is judged by the cost of its edits
    /// alone.
    origins: Option<Origins<'a>>,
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
        let is_simple = |word: &EncodedWord| {
            word.iter().all(|&letter| alphabet.unaccented(letter).is_alphabetic())
        };
        let simple = spellings(citations, forms)
            .filter(|(word, id)| lexicon[*id].holds() && is_simple(word));
        let entries =
            (0..lexicon.len()).filter(|&id| lexicon[id].holds() && is_simple(&citations[id]));
        Self {
            vocabulary,
            orthography,
            links,
            forms: Index::new(costs, simple.map(|(word, id)| (word, (word, id)))),
            origins: Origins::learn(vocabulary, orthography, links, entries),
            log_variation: (links.iter().count() as f64 / lexicon.len() as f64)
                .max(FEWEST_VARIANTS)
                .ln(),
            running_words: vocabulary.corpus.len() as f64,
        }
    }

    /// The likeliest misspelling, and the likeliest variant.
    /// `as_new` is the logarithm of the word's chance if it is none of these.
    pub(super) fn explanations(
        &self,
        word: WordId,
        as_new: f64,
        searcher: &mut Searcher,
    ) -> Vec<Explanation> {
        let (vocabulary, alphabet) = (self.vocabulary, &self.orthography.alphabet);
        let letters = alphabet.encode(vocabulary.spelling(word));
        let log_share = |form: &EncodedWord| {
            ((vocabulary.count_of(&alphabet.decode(form)) as f64 + UNSEEN) / self.running_words)
                .ln()
        };
        let repeated = REPEATED * (vocabulary.count(word) as f64).log2();
        let slips = slips(&letters, alphabet).into_iter().filter_map(|(meant, chance)| {
            Some((self.forms.get(&meant), SLIPS + chance.ln() - repeated))
                .filter(|(known, _)| !known.is_empty())
        });
        let near = searcher.nearest(&self.forms, &letters, NEAR_FORMS);
        let variants = near.iter().filter_map(|&known| {
            let alignment = self.orthography.align(&letters, known[0].0);
            let is_near = alignment.edit_count() <= letters.len().div_ceil(LETTERS_PER_EDIT);
            is_near.then(|| (known, self.log_variation - f64::from(alignment.cost)))
        });
        let best = |class, found: Vec<(&[(&EncodedWord, LexemeId)], f64)>| {
            let weighed =
                found.into_iter().map(|(known, chance)| (known, chance + log_share(known[0].0)));
            let (known, log_chance) = weighed.max_by(|a, b| a.1.total_cmp(&b.1))?;
            let lexeme = vocabulary.likeliest(known.iter().map(|(_, id)| *id), None)?;
            Some(self.explanation(class, &letters, known[0].0, lexeme, log_chance))
        };
        let variant = match &self.origins {
            Some(origins) => origins.likeliest(&letters, &near.concat(), searcher).map(|origin| {
                let log_chance = as_new + STEEPNESS * (origin.log_odds - AS_LIKELY_AS_NEW);
                self.explanation(
                    UnknownClass::Variant,
                    &letters,
                    origin.form,
                    origin.lexeme,
                    log_chance,
                )
            }),
            None => best(UnknownClass::Variant, variants.collect()),
        };
        best(UnknownClass::Misspelling, slips.collect()).into_iter().chain(variant).collect()
    }

    /// Explains a word by a known form. The origin of a misspelling is that form, and the origin of
    /// a variant is the form's main entry.
    fn explanation(
        &self,
        class: UnknownClass,
        word: &EncodedWord,
        known: &EncodedWord,
        lexeme: LexemeId,
        log_chance: f64,
    ) -> Explanation {
        let (lexicon, Orthography { alphabet, citations, .. }) =
            (self.vocabulary.lexicon, self.orthography);
        let (main, is_variant) =
            (&lexicon[main_entry(self.links, lexeme)], class == UnknownClass::Variant);
        let aligned = Reason::in_one_word(&self.orthography.align(word, known).stretches(alphabet));
        Explanation {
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
fn slips(word: &EncodedWord, alphabet: &Alphabet) -> Vec<(EncodedWord, f64)> {
    /// Only this many of the alphabet's commonest letters are tried.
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
