//! New lemmas, from the unknown words that derivation explains.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::analyse::{Options, TextAnalyser};
use crate::corpus::WordId;
use crate::formats::grammar::derivation::RuleSet;
use crate::language::morphology::derive::Derivative;
use crate::language::morphology::dictionary::Dictionary;
use crate::learn::sigmoid;
use crate::lexicon::{Kind, Lexeme};
use crate::propose::acquired::listing;
use crate::propose::{Acquired, Vocabulary};

const METHOD: &str = "derivation";
/// The cost at which a derivative with one form is as likely right as wrong.
const EVEN_COST: f64 = 6.0;
const WORDS_AT_A_TIME: usize = 2000;

/// The likeliest derivation of each unknown word that has one. Names are left out.
pub(in crate::propose) fn analyses<'a>(
    vocabulary: &Vocabulary<'_>,
    dictionary: &'a Dictionary,
    rules: &'a RuleSet,
) -> Vec<(WordId, Derivative<'a>)> {
    let mut words = vocabulary.unknown_words();
    words.retain(|&word| vocabulary.is_ever_in_lower_case(word) && !vocabulary.is_name(word));
    let analyse = |words: &[WordId]| {
        let mut analyser = TextAnalyser::new(dictionary, rules, Options::default());
        let best = |&word: &WordId| {
            Some((word, analyser.derivatives(vocabulary.spelling(word)).into_iter().next()?))
        };
        Vec::from_iter(words.iter().filter_map(best))
    };
    words.par_chunks(WORDS_AT_A_TIME).flat_map_iter(analyse).collect()
}

pub(crate) fn derivatives(
    vocabulary: &Vocabulary<'_>,
    dictionary: &Dictionary,
    rules: &RuleSet,
) -> Acquired {
    let found = analyses(vocabulary, dictionary, rules);
    let mut by_lemma: BTreeMap<(&str, &str), Vec<&(WordId, Derivative<'_>)>> = BTreeMap::new();
    found.iter().for_each(|analysis| {
        by_lemma.entry((&analysis.1.lemma, analysis.1.upos)).or_default().push(analysis)
    });
    by_lemma.retain(|(lemma, upos), _| vocabulary.lexicon.find(lemma, upos).is_none());
    let bases = dictionary.paradigms(found.iter().map(|(_, derivative)| &*derivative.chain.base));
    let (mut analyser, mut acquired) =
        (TextAnalyser::new(dictionary, rules, Options::default()), Acquired::default());
    for ((lemma, upos), mut same) in by_lemma {
        same.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        let best = &same[0].1;
        let paradigm = analyser.paradigm(best, &bases[&best.chain.base]);
        let forms = paradigm.iter().chain(same.iter().map(|(_, derivative)| derivative));
        let candidate = Lexeme::candidate(
            lemma,
            upos,
            METHOD,
            forms.map(|derivative| (&*derivative.form, derivative.tag.features.trim_matches('_'))),
        );
        let seen = listing(
            same.iter().map(|&&(word, _)| (vocabulary.spelling(word), vocabulary.count(word))),
        );
        let is_base_used =
            bases[&best.chain.base].iter().any(|(form, _)| vocabulary.count_of(form) > 0);
        let evidence = vec![
            format!("explains: {seen}"),
            format!("its base is {}in the corpus", if is_base_used { "" } else { "not " }),
        ];
        let odds = EVEN_COST - f64::from(best.cost)
            + (same.len() as f64).ln()
            + if is_base_used { 0.5 } else { -1.0 };
        acquired.propose(Kind::Lemma, candidate, &best.chain.to_string(), sigmoid(odds), evidence);
    }
    acquired
}
