//! A simulated annotator, who reviews forms by the lemmas of a corpus, and the text that this explains.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::corpus::Corpus;
use crate::formats::gold::GoldFact;
use crate::lexicon::{
    Field, Lexeme, LexemeId, Lexicon, LexiconBuilder, Proposition, Provenance, Sources, Status,
    cards,
};

const BY_CARDS: &str = "Cards, by priority";
const SINGLY: &str = "One proposition at a time, by confidence";
const BEST: &str = "A queue that knows the answers";

#[derive(Debug, Serialize)]
pub(crate) struct ReviewCurves {
    pub(crate) format_version: u32,
    /// The running words that have a lemma and a part of speech.
    pub(crate) words: u64,
    /// Those that the lexicon gives their right lexeme before any review.
    pub(crate) explained: u64,
    /// The numbers of decisions after which the curves are read.
    pub(crate) stops: Vec<usize>,
    pub(crate) curves: Vec<Curve>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Curve {
    pub(crate) queue: &'static str,
    /// At each stop, the running words that have newly been given their right lexeme.
    pub(crate) gained: Vec<u64>,
}

impl Curve {
    /// `gains` has what each decision explained, in turn.
    pub(crate) fn new(queue: &'static str, gains: &[u64], stops: &[usize]) -> Self {
        Self { queue, gained: stops.iter().map(|&stop| gains.iter().take(stop).sum()).collect() }
    }
}

/// A lexicon of the corpus's lemmas, with the forms of only the first `share` of its tokens.
pub(crate) fn lexicon_of(corpus: &Corpus, share: f64) -> Lexicon {
    let tokens = || corpus.texts().flat_map(|text| text.tokens());
    let (mut builder, known) =
        (LexiconBuilder::new(corpus.writing()), (share * tokens().count() as f64) as usize);
    for (place, token) in tokens().enumerate() {
        if let (Some(word), Some(lemma), Some(upos)) = (token.word, token.lemma, token.upos) {
            let lexeme = builder.entry(lemma, upos, || Lexeme::new(lemma, upos));
            if place < known {
                lexeme.add(Field::Forms, &corpus.words()[word], Provenance::default());
            }
        }
    }
    builder.build()
}

/// The lexemes that have each form, by the form's key.
fn listed_forms(lexicon: &Lexicon) -> FxHashMap<String, Vec<LexemeId>> {
    let mut listed: FxHashMap<String, Vec<LexemeId>> = FxHashMap::default();
    for (id, lexeme) in lexicon.lexemes().iter().enumerate() {
        for form in lexeme.form_keys() {
            listed.entry(form).or_default().push(id);
        }
    }
    listed
}

pub(crate) struct Annotator {
    /// The occurrences of each form with each lexeme that lacks it.
    missing: FxHashMap<(String, LexemeId), u64>,
    pub(crate) words: u64,
    pub(crate) explained: u64,
}

impl Annotator {
    pub(crate) fn new(lexicon: &Lexicon, corpus: &Corpus) -> Self {
        let listed = listed_forms(lexicon);
        let mut annotator = Self { missing: FxHashMap::default(), words: 0, explained: 0 };
        for (word, form) in corpus.words().iter() {
            for usage in corpus.usages(word) {
                let Some((lemma, upos)) = usage.lemma.zip(usage.upos) else { continue };
                annotator.words += usage.count;
                let Some(id) = lexicon.find(lemma, upos) else { continue };
                if listed.get(form).is_some_and(|lexemes| lexemes.contains(&id)) {
                    annotator.explained += usage.count;
                } else {
                    *annotator.missing.entry((form.to_owned(), id)).or_default() += usage.count;
                }
            }
        }
        annotator
    }

    /// An annotator who goes by a table of answers, and is asked only of forms that no lexeme has.
    pub(crate) fn of_new_forms(lexicon: &Lexicon, answers: &[GoldFact]) -> Self {
        let listed = listed_forms(lexicon);
        let mut annotator = Self { missing: FxHashMap::default(), words: 0, explained: 0 };
        for GoldFact { lemma, upos, value, tokens } in answers {
            annotator.words += tokens;
            let Some(id) = lexicon.find(lemma, upos) else { continue };
            let form = lexicon.writing.key(value);
            match listed.get(&form) {
                Some(lexemes) if lexemes.contains(&id) => annotator.explained += tokens,
                Some(_) => {}
                None => *annotator.missing.entry((form, id)).or_default() += tokens,
            }
        }
        annotator
    }

    /// Goes once through the propositions of forms that no lexeme has. A decision settles a card,
    /// or a single proposition if there are no priorities to order cards by.
    pub(crate) fn review_new_forms(
        &self,
        lexicon: &Lexicon,
        mut queue: Vec<Proposition>,
        has_priorities: bool,
        stops: &[usize],
    ) -> ReviewCurves {
        let (listed, mut seen) = (listed_forms(lexicon), FxHashSet::default());
        queue.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        // A row that is repeated must not gain its words twice.
        queue.retain(|Proposition { lemma, upos, target, .. }| {
            let form = lexicon.writing.key(target);
            !listed.contains_key(&form) && seen.insert((form, lexicon.find(lemma, upos)))
        });
        let (name, decisions) = if has_priorities {
            (BY_CARDS, cards(&queue))
        } else {
            (SINGLY, (0..queue.len()).map(|place| vec![place]).collect())
        };
        let (mut reviewed, mut gains) = (lexicon.clone(), Vec::new());
        for card in decisions.iter().take(stops.iter().copied().max().unwrap_or(0)) {
            gains.push(self.decide(&mut reviewed, card.iter().map(|&place| &queue[place])));
        }
        ReviewCurves {
            format_version: 1,
            words: self.words,
            explained: self.explained,
            stops: stops.to_vec(),
            curves: vec![
                Curve::new(name, &gains, stops),
                Curve::new(BEST, &self.best_gains(), stops),
            ],
        }
    }

    /// What each decision would explain, if every card offered the right lexemes and the best came first.
    pub(crate) fn best_gains(&self) -> Vec<u64> {
        let mut by_form: FxHashMap<&str, u64> = FxHashMap::default();
        self.missing
            .iter()
            .for_each(|((form, _), count)| *by_form.entry(form).or_default() += count);
        let mut gains = Vec::from_iter(by_form.into_values());
        gains.sort_unstable_by(|a, b| b.cmp(a));
        gains
    }

    /// Decides a card's propositions, records that in the lexicon, and gives the words explained.
    pub(crate) fn decide<'a>(
        &self,
        lexicon: &mut Lexicon,
        card: impl Iterator<Item = &'a Proposition>,
    ) -> u64 {
        let mut gain = 0;
        for proposition in card {
            let Some(id) = lexicon.find(&proposition.lemma, &proposition.upos) else { continue };
            if let Some(occurrences) =
                self.missing.get(&(lexicon.writing.key(&proposition.target), id))
            {
                let provenance = Provenance {
                    status: Status::Validated,
                    sources: Sources::review("simulation", None),
                };
                lexicon.lexemes_mut()[id].add(Field::Forms, &proposition.target, provenance);
                lexicon.verdicts.accepted.push(proposition.clone());
                gain += occurrences;
            } else {
                lexicon.verdicts.rejected.push(proposition.clone());
            }
        }
        gain
    }
}
