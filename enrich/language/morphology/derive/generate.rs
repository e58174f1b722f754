//! Generating the forms of a chain of affixes. Each form is then analysed, so that generation and
//! analysis cannot disagree.

use std::collections::BTreeSet;

use super::{AFTER_PREFIX, AffixChain, BEFORE_SUFFIX, Derivative, Deriver, MAX_LETTERS};
use crate::language::morphology::dictionary::{Dictionary, ReadingTag};
use crate::language::morphology::two_level::TooMany;

impl<'a> Deriver<'a> {
    /// The forms of a chain. `base` is the paradigm of the chain's base. Of several stems, the
    /// cheapest is taken.
    pub(crate) fn generate(
        &mut self,
        chain: &AffixChain,
        base: &[(String, &ReadingTag)],
    ) -> Result<Vec<Derivative<'a>>, TooMany> {
        let grammar = self.grammar;
        if chain.prefixes.len() > grammar.limits.prefixes
            || chain.suffixes.len() > grammar.limits.suffixes
        {
            return Ok(Vec::new());
        }
        let paradigms =
            grammar.suffix_forms.paradigms(chain.suffixes.iter().map(|suffix| &**suffix));
        let prefixes = chain
            .prefixes
            .iter()
            .map(|prefix| format!("{}{AFTER_PREFIX}", grammar.rules.symbols(prefix)));
        let (mut starts, mut last) =
            (vec![prefixes.collect::<String>()], (self.dictionary, &*chain.base, base));
        for suffix in &chain.suffixes {
            let stems = self.stems_of(last.0, last.1, last.2);
            let longer =
                |start| stems.iter().map(move |stem| format!("{start}{stem}{BEFORE_SUFFIX}"));
            starts = starts.iter().flat_map(longer).collect();
            last = (&grammar.suffix_forms, suffix, &paradigms[suffix]);
        }
        let endings: BTreeSet<&str> = last.2.iter().map(|(form, _)| &**form).collect();
        let mut derivatives = Vec::new();
        for lexical in
            starts.iter().flat_map(|start| endings.iter().map(move |end| [start, *end].concat()))
        {
            for form in self
                .runner
                .realise(&lexical)?
                .iter()
                .filter(|form| form.chars().count() <= MAX_LETTERS)
            {
                derivatives.extend(
                    self.derivatives(&lexical, form)
                        .into_iter()
                        .filter(|derivative| derivative.chain == *chain),
                );
            }
        }
        let costs: Vec<_> = derivatives
            .iter()
            .map(|derivative| ((derivative.upos, &derivative.tag.code), derivative.cost))
            .collect();
        if !chain.suffixes.is_empty() {
            derivatives.retain(|derivative| {
                !costs.iter().any(|&(kind, cost)| {
                    kind == (derivative.upos, &derivative.tag.code) && cost < derivative.cost
                })
            });
        }
        Ok(derivatives)
    }

    fn stems_of(
        &self,
        words: &Dictionary,
        lemma: &str,
        paradigm: &[(String, &ReadingTag)],
    ) -> BTreeSet<String> {
        let mut stems = BTreeSet::new();
        for (form, _) in paradigm {
            for reading in words.readings(form).filter(|reading| reading.has_lemma(lemma)) {
                let ways =
                    self.grammar.stems.values().flatten().filter(|way| way.fits(form, &reading));
                let letters = ways.filter_map(|way| form.strip_suffix(&way.drops));
                stems.extend(letters.filter(|stem| !stem.is_empty()).map(without_capital));
            }
        }
        stems
    }
}

fn without_capital(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
