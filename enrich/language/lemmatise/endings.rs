//! How the endings of known forms lead to their citation forms, such as `-oient` to `-er`.

use rustc_hash::FxHashMap;

use super::Paradigms;
use crate::language::spelling::{EncodedWord, Letter, common_prefix};

const SHORTEST_STEM: usize = 2;
/// A rule needs this many forms. With fewer, it may only memorise the form that is being looked up.
const FEWEST_FORMS: u32 = 3;

/// A citation form that a word would have, were it regular.
pub(crate) struct Lemmatisation<'a> {
    pub(crate) citation: EncodedWord,
    pub(crate) upos: &'a str,
    /// Minus the logarithm of the share of forms with that ending that follow the rule.
    pub(crate) cost: f32,
}

struct EndingRule<'a> {
    replacement: &'a [Letter],
    upos: &'a str,
    cost: f32,
}

/// The rules for each ending that is replaced, likeliest first.
pub(super) struct EndingRules<'a>(FxHashMap<&'a [Letter], Vec<EndingRule<'a>>>);

impl<'a> EndingRules<'a> {
    pub(super) fn learn(paradigms: &Paradigms<'a>) -> Self {
        let mut followers: FxHashMap<_, u32> = FxHashMap::default();
        let mut ending_so: FxHashMap<&[Letter], u32> = FxHashMap::default();
        for (id, citation) in paradigms.citations.iter().enumerate() {
            for form in &paradigms.forms[id] {
                (SHORTEST_STEM..=form.len())
                    .for_each(|stem| *ending_so.entry(&form[stem..]).or_default() += 1);
                let stem = common_prefix(form, citation);
                if stem >= SHORTEST_STEM {
                    *followers
                        .entry((&form[stem..], &citation[stem..], paradigms.parts_of_speech[id]))
                        .or_default() += 1;
                }
            }
        }
        let mut rules: FxHashMap<_, Vec<EndingRule<'a>>> = FxHashMap::default();
        for ((ending, replacement, upos), forms) in followers {
            if forms >= FEWEST_FORMS {
                let cost = ((ending_so[ending] + FEWEST_FORMS) as f32 / forms as f32).ln();
                rules.entry(ending).or_default().push(EndingRule { replacement, upos, cost });
            }
        }
        for rules in rules.values_mut() {
            rules.sort_by(|a, b| {
                a.cost
                    .total_cmp(&b.cost)
                    .then((a.replacement, a.upos).cmp(&(b.replacement, b.upos)))
            });
        }
        Self(rules)
    }

    /// The `count` likeliest citation forms of a word, likeliest first.
    pub(super) fn lemmatise(&self, word: &[Letter], count: usize) -> Vec<Lemmatisation<'a>> {
        let mut fitting = Vec::new();
        for stem in SHORTEST_STEM..=word.len() {
            let rules = self.0.get(&word[stem..]).into_iter().flatten();
            fitting.extend(rules.take(count).map(|rule| (stem, rule)));
        }
        fitting.sort_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost));
        let apply = |(stem, rule): (usize, &EndingRule<'a>)| {
            let mut citation = [&word[..stem], rule.replacement].concat();
            citation.truncate(crate::language::spelling::MAX_LETTERS);
            Lemmatisation { citation, upos: rule.upos, cost: rule.cost }
        };
        fitting.into_iter().take(count).map(apply).collect()
    }
}
