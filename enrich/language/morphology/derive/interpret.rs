//! What a lexical string means: which words and affixes it can be, and whether they go together.

use super::{
    AFTER_PREFIX, AffixChain, BEFORE_SUFFIX, Derivative, Deriver, Stem, Suffix, with_capital,
};
use crate::language::morphology::dictionary::{Dictionary, DictionaryReading, ReadingTag};
use crate::lexicon::Lexeme;

/// A base with its suffixes so far.
#[derive(Clone)]
struct SuffixedBase<'a> {
    chain: AffixChain,
    /// The part of speech of the base, then that after each suffix.
    parts: Vec<&'a str>,
    is_closed: bool,
    cost: f32,
}

impl<'a> SuffixedBase<'a> {
    fn of(base: String, tag: &'a ReadingTag, cost: f32) -> Self {
        Self {
            chain: AffixChain { base, ..AffixChain::default() },
            parts: vec![&tag.upos],
            is_closed: false,
            cost,
        }
    }

    fn with(mut self, spelling: String, affix: &'a Suffix) -> Self {
        self.chain.suffixes.push(spelling);
        self.parts.push(&affix.gives);
        self.cost += affix.cost;
        self.is_closed = affix.is_closing;
        self
    }
}

impl<'a> Deriver<'a> {
    /// The readings of a lexical string that is spelled `form`.
    pub(super) fn derivatives(&mut self, lexical: &str, form: &str) -> Vec<Derivative<'a>> {
        let (prefixes, rest) = lexical.split_at(lexical.rfind(AFTER_PREFIX).map_or(0, |at| at + 1));
        let kept = rest.rfind(BEFORE_SUFFIX).map_or(0, |at| at + 1);
        let letters = rest.chars().take_while(|&sign| sign != BEFORE_SUFFIX).count();
        let brevity = self.grammar.limits.brevity / (letters * letters) as f32;
        let mut derivatives: Vec<Derivative<'a>> = Vec::new();
        for (word, tag) in self.words(rest) {
            for (word, upos) in self.prefixed(prefixes, word, &tag.upos) {
                let SuffixedBase { chain, cost, .. } = word;
                let cost = cost + brevity;
                if cost > self.grammar.limits.cost {
                    continue;
                }
                let last = chain
                    .suffixes
                    .last()
                    .map_or(Lexeme::citation_form_of(&chain.base), |suffix| suffix);
                let citation = [prefixes, &rest[..kept], last].concat();
                if let Some(lemma) = self.spelling_nearest(&citation, form) {
                    derivatives.push(Derivative {
                        form: form.into(),
                        lemma,
                        upos,
                        tag,
                        chain,
                        cost,
                    });
                }
            }
        }
        derivatives
    }

    /// What a stem and its suffixes can be, each with the tag of its last piece.
    fn words(&self, lexical: &str) -> Vec<(SuffixedBase<'a>, &'a ReadingTag)> {
        let mut pieces = lexical.split(BEFORE_SUFFIX);
        let (stem, suffixes) = (pieces.next().unwrap_or_default(), &self.grammar.suffix_forms);
        let Some(last) = pieces.next_back() else {
            let word = |reading: DictionaryReading<'_, 'a>| {
                (SuffixedBase::of(reading.lemma(), reading.tag, 0.0), reading.tag)
            };
            return self.dictionary.readings(stem).map(word).collect();
        };
        let name = Some(with_capital(stem)).filter(|name| name != stem);
        let mut open: Vec<(SuffixedBase<'a>, &'a Stem)> = Vec::new();
        for letters in [stem].into_iter().chain(name.as_deref()) {
            let stems = self.stems(self.dictionary, letters).into_iter();
            open.extend(stems.map(|(way, base, tag)| (SuffixedBase::of(base, tag, way.cost), way)));
        }
        for piece in pieces {
            let mut longer = Vec::new();
            for (way, spelling, tag) in self.stems(suffixes, piece) {
                let words =
                    self.suffixed(&open, &spelling, tag).into_iter().filter(|word| !word.is_closed);
                longer.extend(
                    words.map(|word| (SuffixedBase { cost: word.cost + way.cost, ..word }, way)),
                );
            }
            open = longer;
        }
        let ended = |reading: DictionaryReading<'_, 'a>| {
            self.suffixed(&open, &reading.lemma(), reading.tag)
                .into_iter()
                .map(move |word| (word, reading.tag))
        };
        suffixes.readings(last).flat_map(ended).collect()
    }

    /// Each way in which these letters are a stem, with the lemma and the tag that it is taken from.
    fn stems(
        &self,
        words: &'a Dictionary,
        letters: &str,
    ) -> Vec<(&'a Stem, String, &'a ReadingTag)> {
        let (mut stems, start) = (Vec::new(), words.walk(words.start(), letters));
        let completions = start.into_iter().flat_map(|node| self.grammar.completions(words, node));
        for (dropped, ways, node) in completions {
            let form = [letters, dropped].concat();
            for reading in words.readings_at(node, &form) {
                let fitting = ways.iter().filter(|way| way.fits(&form, &reading));
                stems.extend(fitting.map(|way| (way, reading.lemma(), reading.tag)));
            }
        }
        stems
    }

    /// The words to which a suffix of this spelling and tag can be added, each at its lowest cost.
    fn suffixed(
        &self,
        open: &[(SuffixedBase<'a>, &Stem)],
        spelling: &str,
        tag: &ReadingTag,
    ) -> Vec<SuffixedBase<'a>> {
        let affixes = self.grammar.suffixes.get(spelling).into_iter().flatten();
        let mut words: Vec<SuffixedBase<'a>> = Vec::new();
        for affix in
            affixes.filter(|suffix| suffix.gives == tag.upos && suffix.inflection == tag.code)
        {
            for (word, _) in open.iter().filter(|(word, way)| {
                affix.takes.contains(&way.name)
                    && word.cost + affix.cost <= self.grammar.limits.cost
            }) {
                let word = word.clone().with(spelling.to_owned(), affix);
                match words
                    .iter_mut()
                    .find(|known| known.chain == word.chain && known.parts == word.parts)
                {
                    Some(same) => same.cost = same.cost.min(word.cost),
                    None => words.push(word),
                }
            }
        }
        words
    }

    /// A prefix goes on the base or on any of its derivatives, since the spelling does not say
    /// which. One that changes the part of speech goes on the whole.
    fn prefixed(
        &self,
        prefixes: &str,
        word: SuffixedBase<'a>,
        upos: &'a str,
    ) -> Vec<(SuffixedBase<'a>, &'a str)> {
        let mut words = vec![(word, upos)];
        for letters in prefixes.rsplit_terminator(AFTER_PREFIX) {
            let mut longer = Vec::new();
            for spelling in
                self.grammar.prefix_forms.readings(letters).map(|reading| reading.lemma())
            {
                for prefix in self.grammar.prefixes.get(&spelling).into_iter().flatten() {
                    let takes = |part: &&str| prefix.takes.iter().any(|taken| taken == part);
                    let fitting = words.iter().filter(|(word, upos)| {
                        takes(upos) || (prefix.gives.is_none() && word.parts.iter().any(takes))
                    });
                    for (mut word, upos) in fitting.cloned() {
                        word.chain.prefixes.insert(0, spelling.clone());
                        word.cost += prefix.cost;
                        longer.push((word, prefix.gives.as_deref().unwrap_or(upos)));
                    }
                }
            }
            words = longer;
        }
        words
    }

    /// The spelling of a lemma's lexical string. Where the rules allow several, it is the one that
    /// begins most like the form.
    fn spelling_nearest(&mut self, lexical: &str, form: &str) -> Option<String> {
        let shared = |spelling: &String| {
            spelling.bytes().zip(form.bytes()).take_while(|(a, b)| a == b).count()
        };
        let spellings = self.runner.realise(lexical).ok()?.into_iter();
        spellings.min_by_key(|spelling| (std::cmp::Reverse(shared(spelling)), spelling.len()))
    }
}
