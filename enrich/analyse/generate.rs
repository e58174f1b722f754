//! The forms of a lemma, of a new derivative, or of a chain such as `co + inculper`.

use super::{AnalysisRow, Options, TextAnalyser, distinct};
use crate::files::excerpt;
use crate::formats::grammar::derivation::RuleSet;
use crate::language::morphology::derive::{AffixChain, DerivationGrammar};
use crate::language::morphology::dictionary::{Dictionary, ReadingTag};
use crate::lexicon::Lexeme;
use crate::text::straight_apostrophes;

/// Gives `emit` the forms of each request, or the reason why it has none.
pub(crate) fn generate(
    requests: &[String],
    dictionary: &Dictionary,
    rules: &RuleSet,
    options: Options,
    mut emit: impl FnMut(Result<AnalysisRow<'_>, String>),
) {
    let mut analyser = TextAnalyser::new(dictionary, rules, options);
    let plans: Vec<_> =
        requests.iter().map(|request| analyser.plan(request, &rules.grammar)).collect();
    let paradigms = dictionary.paradigms(plans.iter().flatten().map(|(chain, _)| &*chain.base));
    for (request, plan) in requests.iter().zip(&plans) {
        let mut cause = if options.no_derivation {
            "is no lemma of the dictionary"
        } else {
            "is no lemma of the dictionary, and no derivative of one"
        };
        let mut is_met = false;
        for (chain, lemma) in plan {
            let base = &paradigms[&chain.base];
            if chain.prefixes.is_empty() && chain.suffixes.is_empty() {
                is_met |= !base.is_empty();
                listed(&chain.base, base, options).for_each(|row| emit(Ok(row)));
            } else if !is_met {
                let forms = analyser.deriver.generate(chain, base);
                cause = if forms.is_ok() {
                    "is not a derivative that the affixes and rules allow"
                } else {
                    "has too many spellings under these rules"
                };
                let mut forms = distinct(forms.unwrap_or_default());
                forms.retain(|derivative| {
                    lemma.as_ref().is_none_or(|lemma| derivative.lemma == *lemma)
                });
                forms.sort_by(|a, b| (a.upos, &a.lemma).cmp(&(b.upos, &b.lemma)));
                is_met = !forms.is_empty();
                forms.iter().for_each(|derivative| {
                    emit(Ok(AnalysisRow::Derived { form: &derivative.form, derivative }))
                });
            }
        }
        if !is_met {
            emit(Err(format!("{} {cause}", excerpt(request))));
        }
    }
}

fn listed<'a>(
    lemma: &'a str,
    forms: &'a [(String, &'a ReadingTag)],
    options: Options,
) -> impl Iterator<Item = AnalysisRow<'a>> {
    forms.chunk_by(|a, b| a.0 == b.0).flat_map(move |same| {
        let is_new = move |&index: &usize| {
            !same[..index].iter().any(|(_, tag)| options.are_alike(tag, same[index].1))
        };
        (0..same.len()).filter(is_new).map(move |index| AnalysisRow::Dictionary {
            form: &same[index].0,
            lemma: [lemma, ""],
            tag: same[index].1,
        })
    })
}

impl TextAnalyser<'_> {
    /// What a request may mean, likeliest first, each with the spelling of the lemma if it fixes one.
    fn plan(
        &mut self,
        request: &str,
        grammar: &DerivationGrammar,
    ) -> Vec<(AffixChain, Option<String>)> {
        let request = straight_apostrophes(request.trim());
        let bare = |base: String| AffixChain { base, ..AffixChain::default() };
        let mut plan: Vec<_> =
            self.lemmas(&request).into_iter().map(|lemma| (bare(lemma), None)).collect();
        if self.options.no_derivation {
            return plan;
        }
        let pieces: Vec<String> =
            request.split('+').map(|piece| piece.trim_matches([' ', '-']).into()).collect();
        for (place, base) in pieces.iter().enumerate().filter(|_| pieces.len() > 1) {
            let (prefixes, suffixes) = (&pieces[..place], &pieces[place + 1..]);
            if prefixes.iter().all(|prefix| grammar.has_prefix(prefix))
                && suffixes.iter().all(|suffix| grammar.has_suffix(suffix))
            {
                let chain = |base| AffixChain {
                    prefixes: prefixes.into(),
                    base,
                    suffixes: suffixes.into(),
                };
                plan.extend(self.lemmas(base).into_iter().map(|base| (chain(base), None)));
            }
        }
        let derivatives = self
            .derivatives(&request)
            .into_iter()
            .filter(|derivative| derivative.lemma == derivative.form);
        plan.extend(derivatives.map(|derivative| (derivative.chain, Some(derivative.lemma))));
        plan
    }

    /// The name itself, and the lemmas that have it as their citation form, such as its numbered
    /// homographs.
    fn lemmas(&mut self, name: &str) -> Vec<String> {
        self.matcher.find(name, name.len());
        let whole = self.matcher.matches().iter().find(|found| found.length == name.len());
        let readings = whole.into_iter().flat_map(|found| self.matcher.readings(found));
        let cited =
            readings.filter(|reading| Lexeme::citation_form_of(&reading.lemma()) == reading.form);
        let mut lemmas: Vec<String> =
            cited.map(|reading| reading.lemma()).chain([name.to_owned()]).collect();
        lemmas.sort();
        lemmas.dedup();
        lemmas
    }
}
