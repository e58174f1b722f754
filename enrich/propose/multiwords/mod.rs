//! Fixed expressions: n-grams that hold together better than those around them (Silva and
//! others' LocalMaxs), and whose parts of speech fit a pattern.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Acquired, Tagged, Vocabulary};
use crate::corpus::{HYPHEN, Token, WordId};
use crate::files::count;
use crate::formats::grammar::patterns::MultiwordPattern;
use crate::learn::sigmoid;
use crate::lexicon::{Kind, Lexeme};

const METHOD: &str = "local-maxima";
/// The length of the longest expression, in tokens. A hyphen is a token.
const LONGEST: usize = 5;
const FEWEST: u32 = 3;
/// An inflected form that has less than one in this many of an expression's occurrences is not
/// chosen as its lemma.
const RARITY: usize = 20;
const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
struct NGram {
    count: u32,
    first: usize,
    /// The symmetric conditional probability, over all the ways to cut the n-gram in two.
    glue: f64,
    /// The strongest glue among the n-grams that it contains, and among those that contain it.
    around: [f64; 2],
}

impl NGram {
    /// Whether its glue exceeds the mean glue of the shorter and the longer n-grams. A pair of
    /// words is compared with the longer ones only, since a single word has no glue.
    fn is_local_maximum(&self) -> bool {
        let [shorter, longer] = self.around;
        self.glue > if shorter > 0.0 { f64::midpoint(shorter, longer) } else { longer }
    }
}

/// The n-grams of one length: the number of the one that begins at each place, and the statistics
/// of each.
struct Level {
    at: Vec<u32>,
    grams: Vec<NGram>,
}

impl Level {
    fn new<K: Eq + Hash>(keys: impl Iterator<Item = Option<K>>) -> Self {
        let (mut numbers, mut grams) = (FxHashMap::default(), Vec::<NGram>::new());
        let number = |(place, key): (usize, Option<K>)| {
            key.map_or(NONE, |key| {
                let number = *numbers.entry(key).or_insert(grams.len() as u32);
                if number as usize == grams.len() {
                    grams.push(NGram { first: place, ..NGram::default() });
                }
                grams[number as usize].count += 1;
                number
            })
        };
        Self { at: keys.enumerate().map(number).collect(), grams }
    }

    fn frequent(&self, place: usize) -> Option<u32> {
        self.at
            .get(place)
            .copied()
            .filter(|&number| number != NONE && self.grams[number as usize].count >= FEWEST)
    }

    fn gram(&self, place: usize) -> &NGram {
        &self.grams[self.at[place] as usize]
    }
}

/// The n-grams of each length up to `LONGEST + 1`, so that the longest expressions too can be
/// compared with longer n-grams.
fn levels(tokens: &[Token<'_>]) -> Vec<Level> {
    let mut levels = vec![Level::new(tokens.iter().map(Token::unit))];
    for length in 2..=LONGEST + 1 {
        let shorter = &levels[length - 2];
        let mut level = Level::new(
            (0..tokens.len()).map(|place| shorter.frequent(place).zip(shorter.frequent(place + 1))),
        );
        for gram in level.grams.iter_mut().filter(|gram| gram.count >= FEWEST) {
            let halves = |cut: usize| {
                f64::from(levels[cut - 1].gram(gram.first).count)
                    * f64::from(levels[length - cut - 1].gram(gram.first + cut).count)
            };
            gram.glue = f64::from(gram.count).powi(2) * (length - 1) as f64
                / (1..length).map(halves).sum::<f64>();
            for place in [gram.first, gram.first + 1] {
                let Level { at, grams } = &mut levels[length - 2];
                let part = &mut grams[at[place] as usize];
                (gram.around[0], part.around[1]) =
                    (gram.around[0].max(part.glue), part.around[1].max(gram.glue));
            }
        }
        levels.push(level);
    }
    levels
}

struct Expression<'a> {
    text: String,
    pattern: &'a MultiwordPattern,
    gram: NGram,
    /// How many of its words are citation forms.
    cited: usize,
}

impl Expression<'_> {
    fn score(&self) -> f64 {
        self.pattern.weight.ln() + 0.4 * self.gram.glue.ln() + 0.4 * f64::from(self.gram.count).ln()
    }
}

pub(crate) fn multiwords(tagged: &Tagged<'_>, patterns: &[MultiwordPattern]) -> Acquired {
    let vocabulary = tagged.vocabulary;
    // No gram is to run from one text into the next.
    let tokens: Vec<Token<'_>> =
        tagged.texts().flat_map(|text| text.into_iter().chain([Token::default()])).collect();
    // The inflected forms of one expression have the same lexemes.
    let mut by_lexemes: BTreeMap<Vec<Result<usize, Option<WordId>>>, Vec<Expression<'_>>> =
        BTreeMap::new();
    for (length, level) in (1..=LONGEST).zip(levels(&tokens)).skip(1) {
        for gram in level.grams.into_iter().filter(|gram| gram.is_local_maximum()) {
            let words = &tokens[gram.first..][..length];
            let Some(pattern) = patterns.iter().find(|pattern| pattern.fits(words)) else {
                continue;
            };
            let lexeme = |token: &Token<'_>| {
                token
                    .word
                    .and_then(|word| {
                        vocabulary.resolve(vocabulary.lexemes(word), token.tag(), None)
                    })
                    .ok_or(token.word)
            };
            let lexemes = Vec::from_iter(words.iter().map(lexeme));
            let is_cited = |(token, id): &(&Token<'_>, &Result<usize, _>)| {
                id.is_ok_and(|id| {
                    token.word.is_some_and(|word| {
                        vocabulary.lexicon[id].word() == vocabulary.spelling(word)
                    })
                })
            };
            let cited = words.iter().zip(&lexemes).filter(is_cited).count();
            by_lexemes.entry(lexemes).or_default().push(Expression {
                text: spelled(words, vocabulary),
                pattern,
                gram,
                cited,
            });
        }
    }
    let mut acquired = Acquired::default();
    for forms in by_lexemes
        .into_values()
        .filter(|forms| forms.iter().all(|form| vocabulary.look_up(&form.text).is_empty()))
    {
        let occurrences: usize = forms.iter().map(|form| form.gram.count as usize).sum();
        let usual = |form: &Expression<'_>| form.gram.count as usize * RARITY >= occurrences;
        let Some(best) = forms.iter().max_by_key(|form| (usual(form), form.cited, form.gram.count))
        else {
            continue;
        };
        let candidate = Lexeme::candidate(
            &best.text,
            best.pattern.upos,
            METHOD,
            forms.iter().map(|form| (&*form.text, "")),
        );
        let evidence =
            vec![count(occurrences, "occurrence"), format!("glue: {:.4}", best.gram.glue)];
        let score = forms.iter().map(Expression::score).fold(f64::MIN, f64::max);
        acquired.propose(
            Kind::Multiword,
            candidate,
            &best.pattern.tags.join(" "),
            sigmoid(score),
            evidence,
        );
    }
    acquired
}

fn spelled(tokens: &[Token<'_>], vocabulary: &Vocabulary<'_>) -> String {
    let mut text = String::new();
    for word in
        tokens.iter().map(|token| token.word.map_or(HYPHEN, |word| vocabulary.spelling(word)))
    {
        let is_joined = text.is_empty() || text.ends_with(['\'', '-']) || word == HYPHEN;
        text.extend([if is_joined { "" } else { " " }, word]);
    }
    text
}
