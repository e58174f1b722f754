//! Support verbs, such as `take` in `take a walk`. Such a verb has very many different objects,
//! while the noun prefers that one verb and often has no determiner.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Uses;
use super::statistics::{SIGNIFICANT, surprise};
use crate::corpus::{Complement, Function};
use crate::lexicon::{Kind, LexemeId, Proposition, Reason, split_list};

const METHOD: &str = "verb-usage";
/// This many verbs, those with the most different objects, are taken to be light verbs.
const LIGHT_VERBS: usize = 12;
const FEWEST: u32 = 3;

/// For each noun and verb: how often the noun is the verb's object, and how often it then has no
/// determiner.
fn objects(uses: &Uses<'_>) -> FxHashMap<(LexemeId, LexemeId), [u32; 2]> {
    let (vocabulary, mut objects) = (uses.tagged.vocabulary, FxHashMap::<_, [u32; 2]>::default());
    for &found in &uses.all {
        let clause = uses.clause(found);
        for Complement { function, span, head, .. } in clause.complements {
            let Some(head) = head.filter(|_| function == Function::Object && clause.is_active)
            else {
                continue;
            };
            let phrase = uses.tagged.tokens(found.text, span.start as usize..head as usize + 1);
            if let [before @ .., noun] = &phrase[..]
                && let Some(word) = noun.word.filter(|_| noun.tag() == "NOUN")
                && let Some(noun) = vocabulary.resolve(vocabulary.lexemes(word), "NOUN", noun.lemma)
            {
                let [all, bare] = objects.entry((noun, found.verb)).or_default();
                *all += 1;
                *bare += u32::from(before.is_empty());
            }
        }
    }
    objects
}

pub(crate) fn support_verbs(uses: &Uses<'_>) -> Vec<Proposition> {
    let (lexicon, objects) = (uses.lexicon(), objects(uses));
    // For each verb: its occurrences with an object, and its number of different objects.
    let mut verbs: FxHashMap<LexemeId, (u32, u32)> = FxHashMap::default();
    let mut nouns: FxHashMap<LexemeId, u32> = FxHashMap::default();
    for (&(noun, verb), [count, _]) in &objects {
        let (all, different) = verbs.entry(verb).or_default();
        (*all, *different) = (*all + count, *different + 1);
        *nouns.entry(noun).or_default() += count;
    }
    let mut light = Vec::from_iter(verbs.keys().copied());
    light.sort_unstable_by_key(|verb| (Reverse(verbs[verb].1), *verb));
    light.truncate(LIGHT_VERBS);
    let (total, column) =
        (f64::from(nouns.values().sum::<u32>()), lexicon.column(Kind::SUPPORT_VERBS));
    let proposition = |(&(noun, verb), &[count, bare]): (&(LexemeId, LexemeId), &[u32; 2])| {
        let (name, of_noun) = (&lexicon[verb].lemma, f64::from(nouns[&noun]));
        let is_listed = column
            .and_then(|index| lexicon[noun].cell(index))
            .is_some_and(|cell| split_list(cell).any(|listed| listed == name));
        let test = surprise(count.into(), of_noun, f64::from(verbs[&verb].0) / total);
        (light.contains(&verb) && count >= FEWEST && test >= SIGNIFICANT && !is_listed).then(|| {
            let evidence = [
                format!(
                    "object of this verb {count} times in {of_noun}, {bare} with no determiner"
                ),
                format!("G² {test:.0}"),
            ];
            let confidence = f64::from(count) / (of_noun + 3.0)
                * (0.4 + 0.6 * f64::from(bare) / f64::from(count));
            Proposition::new(
                Kind::SupportVerb,
                &lexicon[noun],
                name,
                confidence,
                METHOD,
                Reason::notes(evidence, false),
            )
        })
    };
    objects.iter().filter_map(proposition).collect()
}
