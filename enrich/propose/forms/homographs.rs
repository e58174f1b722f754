//! Second lexemes for forms that the lexicon has, such as a verb's form that is listed as a noun.
//!
//! Trees learn, from the forms that are listed under two lexemes, what a second one looks like: it is
//! spelled right, and the form stands in contexts that its other lexemes do not account for. A lexeme
//! that looks so and lacks the form is the more surely right, the fewer forms the lexicon lists.

use rayon::prelude::*;

use super::candidates::{LexemeFinder, QueriedWord};
use super::ranker::{self, BOOSTING, Ranker};
use crate::language::lemmatise::Candidate;
use crate::language::spelling::Searcher;
use crate::learn::{Boosting, Examples, Forest};
use crate::lexicon::LexemeId;

/// With fewer forms under two lexemes than this, there is too little to learn from.
const HOMOGRAPHS_TO_LEARN: usize = 100;
const MOST_CERTAIN: f64 = 0.9;
/// The share of a form's occurrences that is expected of a second lexeme in the same part of speech.
const SAME_CLASS_SHARE: f32 = 0.3;
/// With nothing to learn from, a part of speech needs this share of the tags or the contexts.
const TELLING_SHARE: f32 = 0.25;

struct HomographRow<'a> {
    candidate: Candidate<'a>,
    features: Vec<f32>,
    is_listed: bool,
}

/// For each of the `listed` words, its further lexemes with their confidences. None if there is too
/// little to learn from. `listing_rate` is the chance that a true form of so many occurrences is listed.
pub(super) fn rank<'a>(
    finder: &LexemeFinder<'a>,
    ranker: &Ranker,
    listed: &[QueriedWord<'a>],
    listing_rate: impl Fn(u64) -> f64 + Sync,
) -> Option<Vec<Vec<(Candidate<'a>, f64)>>> {
    let rows: Vec<Vec<HomographRow<'a>>> = listed
        .par_iter()
        .map_init(Searcher::default, |searcher, query| rows(finder, ranker, searcher, query))
        .collect();
    let mut halves: [Examples; 2] = Default::default();
    for (query, rows) in listed.iter().zip(&rows) {
        for row in rows {
            halves[ranker::half(finder, query)].push(&row.features, row.is_listed, 1.0);
        }
    }
    if halves.iter().map(Examples::positives).sum::<usize>() < HOMOGRAPHS_TO_LEARN {
        return None;
    }
    // The lexemes to be found are among the negative examples, so each half is scored by the forest
    // of the other.
    let boosting = Boosting { trees: BOOSTING.trees / 2, ..BOOSTING };
    let train = |half: usize| Forest::train(&halves[half], boosting, finder.material.seed);
    let forests: [Forest; 2] = rayon::join(|| train(0), || train(1)).into();
    let judge = |(query, rows): (&QueriedWord<'_>, Vec<HomographRow<'a>>)| {
        let (forest, rate) =
            (&forests[1 - ranker::half(finder, query)], listing_rate(query.occurrences));
        let confidence = |row: &HomographRow<'_>| {
            let odds = f64::from(forest.log_odds(&row.features)).exp() * (1.0 - rate) / rate;
            MOST_CERTAIN * odds / (1.0 + odds)
        };
        rows.iter()
            .filter(|row| !row.is_listed)
            .map(|row| (row.candidate, confidence(row)))
            .collect()
    };
    Some(listed.par_iter().zip(rows).map(judge).collect())
}

/// The features of a listed word's candidates. Each candidate is described as if it did not list
/// the word, and the word's other lexemes did.
fn rows<'a>(
    finder: &LexemeFinder<'a>,
    ranker: &Ranker,
    searcher: &mut Searcher,
    query: &QueriedWord<'_>,
) -> Vec<HomographRow<'a>> {
    let LexemeFinder { material, orthography, usage, .. } = finder;
    let (lexicon, owners) = (material.lexicon, finder.owners(query));
    let mut rows = Vec::new();
    for (candidate, described) in ranker.describe(finder, query, finder.candidates(searcher, query))
    {
        let others =
            Vec::from_iter(owners.iter().copied().filter(|&owner| owner != candidate.lexeme));
        // A variant of its lexeme is the same word, and no homograph.
        if others.is_empty()
            || others.iter().any(|&other| material.links.related(other, candidate.lexeme))
        {
            continue;
        }
        let most = |value: &dyn Fn(LexemeId) -> f32| {
            others.iter().map(|&other| value(other)).fold(-1.0, f32::max)
        };
        let if_unknown = ranker.confidence(&described).clamp(1e-6, 1.0 - 1e-6);
        let mut features = vec![
            (if_unknown / (1.0 - if_unknown)).ln() as f32,
            most(&|other| usage.share_as(query.id, &lexicon[other].upos)),
            most(&|other| f32::from(lexicon[other].upos == lexicon[candidate.lexeme].upos)),
            most(&|other| f32::from(!finder.is_citation_of(query, other))),
            most(&|other| {
                orthography.forms[other].iter().filter(|form| **form != query.letters).count()
                    as f32
            }),
            most(&|other| usage.most_alike(other, query.id).map_or(-1.0, |(_, cosine)| cosine)),
            most(&|other| {
                f32::from(orthography.citations[other] == orthography.citations[candidate.lexeme])
            }),
            others.len() as f32,
        ];
        features.extend(described);
        rows.push(HomographRow {
            candidate,
            features,
            is_listed: owners.contains(&candidate.lexeme),
        });
    }
    rows
}

/// The fallback when there is too little to learn from. It finds lexemes with a near spelling, in a
/// part of speech that the word is used as and that its listed lexemes lack.
pub(super) fn by_part_of_speech<'a>(
    finder: &LexemeFinder<'a>,
    searcher: &mut Searcher,
    query: &QueriedWord<'_>,
) -> Vec<(Candidate<'a>, f64)> {
    let mut candidates = finder.candidates(searcher, query);
    candidates.retain(|candidate| {
        !shares_its_class(finder, query, candidate.lexeme)
            && reach(finder, query, candidate.lexeme) >= TELLING_SHARE
    });
    ranker::by_rule_of_thumb(finder, query, candidates)
        .into_iter()
        .map(|(candidate, score)| (candidate, score / 2.0))
        .collect()
}

fn shares_its_class(finder: &LexemeFinder<'_>, query: &QueriedWord<'_>, lexeme: LexemeId) -> bool {
    let lexicon = finder.material.lexicon;
    finder.owners(query).iter().any(|&owner| lexicon[owner].upos == lexicon[lexeme].upos)
}

/// The share of a listed word's occurrences that a second lexeme would have, by its tags or else its contexts.
pub(super) fn reach(finder: &LexemeFinder<'_>, query: &QueriedWord<'_>, lexeme: LexemeId) -> f32 {
    let (corpus, upos) = (finder.material.corpus, &finder.material.lexicon[lexeme].upos);
    let share = match query.occurrences - corpus.frequency_as(query.id, None) {
        0 => finder.usage.share_as(query.id, upos),
        tagged => corpus.frequency_as(query.id, Some(upos)) as f32 / tagged as f32,
    };
    if shares_its_class(finder, query, lexeme) { SAME_CLASS_SHARE * share } else { share }
}
