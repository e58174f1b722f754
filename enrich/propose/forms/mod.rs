//! Corpus forms, attached to the lexemes that they probably belong to.
//!
//! The model learns from the forms that the lexicon has, looking each up as if it were missing.
//! It does not see the corpus's lemmas, since those are often where the known forms came from.
//! They are weighed in afterwards.

mod candidates;
mod features;
mod homographs;
mod lemmas;
mod names;
mod ranker;
mod usage;

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::candidates::{FREQUENCY_BANDS, LexemeFinder, QueriedWord, frequency_band};
use self::names::NamePrior;
use self::ranker::Ranker;
use super::Material;
use crate::Observer;
use crate::corpus::WordId;
use crate::language::lemmatise::Candidate;
use crate::language::spelling::{Correspondence, Orthography, Searcher};
use crate::lexicon::{Field, Kind, Proposition, RIVALS, Reason};

/// A lexeme is offered if it is expected to explain this many running words: the first of a card, and a rival.
const WORTH_OFFERING: [f64; 2] = [0.02, 0.04];
/// In a corpus of fewer different words than this, each is worth more, in proportion.
const LARGE_VOCABULARY: f64 = 30_000.0;
/// However frequent a form, a lexeme less likely than this is noise on its card.
const NEGLIGIBLE: f64 = 0.0005;
/// A listed form is in question only if a second lexeme is this likely, and has this share of its uses.
const HOMOGRAPH_CONFIDENCE: f64 = 0.1;
const HOMOGRAPH_REACH: f32 = 0.05;
/// Only so many of the commonest listed words are examined, and none with fewer contexts than this.
const MOST_LISTED_WORDS: usize = 6000;
const FEWEST_CONTEXTS: u64 = 2;

/// A lexeme for a form.
struct RankedCandidate<'a> {
    candidate: Candidate<'a>,
    confidence: f64,
    /// Occurrences that the corpus lemmatises as this lexeme.
    lemmatised: u64,
}

pub(crate) fn forms(
    material: Material<'_>,
    orthography: &Orthography,
    observer: &dyn Observer,
) -> Vec<Proposition> {
    observer.begin("learning from forms", 0);
    let finder = &LexemeFinder::new(material, orthography);
    let words = (0..material.corpus.words().len() as WordId).into_par_iter();
    let mut words: Vec<_> = words.map(|word| finder.query(word)).collect();
    // Words that begin alike have the same candidates, which are then in the processor's cache.
    words.par_sort_unstable_by_key(|query| query.text);
    let (unknown, listed): (Vec<_>, Vec<_>) =
        words.into_iter().partition(|query| finder.owners(query).is_empty());
    let is_inflected = |query: &&QueriedWord<'_>| {
        !finder.owners(query).iter().any(|&owner| finder.is_citation_of(query, owner))
    };
    let inflected = Vec::from_iter(listed.iter().filter(is_inflected));
    let ranker = Ranker::train(finder, &inflected);
    let listing_rate = listing_rates(&inflected, &unknown);
    let names = NamePrior::estimate(&listed, &unknown);

    observer.begin("attaching forms", unknown.len() as u64);
    let guess = |searcher: &mut Searcher, query| {
        observer.advance(1);
        let candidates = finder.candidates(searcher, query);
        let mut ranked = match &ranker {
            Some(ranker) => {
                let described = ranker.describe(finder, query, candidates).into_iter();
                described
                    .map(|(candidate, features)| (candidate, ranker.confidence(&features)))
                    .collect()
            }
            None => ranker::by_rule_of_thumb(finder, query, candidates),
        };
        ranker::allow_for_strangeness(query, &mut ranked);
        names.apply(query, &mut ranked);
        guesses(finder, query, ranked)
    };
    let guessed: Vec<Vec<RankedCandidate<'_>>> =
        unknown.par_iter().map_init(Searcher::default, guess).collect();
    let trust = lemmas::trust(&guessed);

    observer.begin("finding homographs", 0);
    let listed = worth_examining(material, listed);
    let ranked =
        ranker.as_ref().and_then(|ranker| homographs::rank(finder, ranker, &listed, listing_rate));
    let (is_calibrated, are_homographs_calibrated) = (ranker.is_some(), ranked.is_some());
    drop(ranker);
    let ranked = ranked.unwrap_or_else(|| {
        let rank =
            |searcher: &mut Searcher, query| homographs::by_part_of_speech(finder, searcher, query);
        listed.par_iter().map_init(Searcher::default, rank).collect()
    });
    let (settled, greatest_gap) = (settled_forms(material), greatest_gap(&unknown));
    let open = listed.par_iter().zip(ranked).filter(|(query, _)| !settled.contains(query.text));
    let of_listed = open.flat_map_iter(|(query, ranked)| {
        let guesses = guesses(finder, query, ranked);
        let mut card = second_lexemes(finder, query, guesses, trust, are_homographs_calibrated);
        // A lexicon that lacks few frequent words lacks few frequent homographs.
        for proposition in card.iter_mut().filter(|proposition| proposition.source == "homograph") {
            proposition.reach = proposition.reach.min(greatest_gap / query.occurrences as f32);
        }
        card
    });
    let mut propositions: Vec<Proposition> = of_listed.collect();

    // The offers are collected before the propositions are made, since a list that grows needs
    // twice the memory.
    let offer =
        |(query, guesses)| offered(finder, query, guesses, trust).map(move |guess| (query, guess));
    let offers = Vec::from_iter(unknown.iter().zip(guessed).flat_map(offer));
    let word = |(query, guess)| proposition(finder, query, &guess, is_calibrated);
    propositions.par_extend(offers.into_par_iter().map(word));
    propositions
}

/// For a number of occurrences, the share of such words that the lexicon lists, citation forms aside.
fn listing_rates(
    inflected: &[&QueriedWord<'_>],
    unknown: &[QueriedWord<'_>],
) -> impl Fn(u64) -> f64 + use<> {
    let mut counts = [[1.0; 2]; FREQUENCY_BANDS];
    inflected.iter().for_each(|query| counts[frequency_band(query.occurrences)][0] += 1.0);
    unknown.iter().for_each(|query| counts[frequency_band(query.occurrences)][1] += 1.0);
    // A second lexeme has only a part of its form's occurrences.
    move |occurrences| {
        let [listed, lacking] = counts[frequency_band(occurrences / 3)];
        listed / (listed + lacking)
    }
}

/// The mean occurrences of the commonest hundredth of the words that the lexicon lacks.
fn greatest_gap(unknown: &[QueriedWord<'_>]) -> f32 {
    let mut occurrences = Vec::from_iter(unknown.iter().map(|query| query.occurrences));
    occurrences.sort_unstable_by_key(|&count| Reverse(count));
    occurrences.truncate(unknown.len().div_ceil(100));
    (occurrences.iter().sum::<u64>() as f32 / occurrences.len().max(1) as f32).max(1.0)
}

fn worth_examining<'a>(
    material: Material<'_>,
    mut listed: Vec<QueriedWord<'a>>,
) -> Vec<QueriedWord<'a>> {
    listed.retain(|query| {
        query.occurrences >= FEWEST_CONTEXTS
            && !material.lexicon.verdicts.non_words.contains(&material.corpus.spelling(query.id))
    });
    listed.sort_by_key(|query| (Reverse(query.occurrences), query.text));
    listed.truncate(MOST_LISTED_WORDS);
    listed.sort_by_key(|query| query.text);
    // A homograph is a regular form of its second lexeme, so a near search finds that.
    listed.iter_mut().for_each(|query| query.search_as_for(2));
    listed
}

/// The forms whose card a person has settled.
fn settled_forms(Material { lexicon, .. }: Material<'_>) -> FxHashSet<String> {
    let forms = lexicon.lexemes().iter().flat_map(|lexeme| lexeme.held(Field::Forms));
    let reviewed = forms
        .filter(|form| form.provenance.sources.are_reviews())
        .map(|form| lexicon.writing.key(&form.value));
    let rejected = lexicon.verdicts.rejected.iter().filter(|rejected| rejected.kind == Kind::Form);
    reviewed.chain(rejected.map(|rejected| lexicon.writing.key(&rejected.target))).collect()
}

fn guesses<'a>(
    finder: &LexemeFinder<'a>,
    query: &QueriedWord<'_>,
    ranked: Vec<(Candidate<'a>, f64)>,
) -> Vec<RankedCandidate<'a>> {
    let unlemmatised =
        |(candidate, confidence)| RankedCandidate { candidate, confidence, lemmatised: 0 };
    let mut guesses: Vec<RankedCandidate<'a>> = ranked.into_iter().map(unlemmatised).collect();
    lemmas::count(finder, query, &mut guesses);
    guesses.retain(|guess| guess.lemmatised > 0 || guess.confidence >= NEGLIGIBLE);
    guesses.shrink_to_fit();
    guesses
}

/// The lexemes that are worth offering for a word that the lexicon lacks.
fn offered<'a>(
    finder: &LexemeFinder<'_>,
    query: &QueriedWord<'_>,
    mut guesses: Vec<RankedCandidate<'a>>,
    trust: f64,
) -> impl Iterator<Item = RankedCandidate<'a>> {
    lemmas::weigh_in(&mut guesses, trust);
    let scale = (finder.material.corpus.words().len() as f64 / LARGE_VOCABULARY).clamp(0.1, 1.0);
    let is_worthy = move |(rank, guess): &(usize, RankedCandidate<'_>)| {
        guess.confidence * query.occurrences as f64
            >= scale * WORTH_OFFERING[usize::from(*rank > 0)]
    };
    guesses.into_iter().take(RIVALS).enumerate().filter(is_worthy).map(|(_, guess)| guess)
}

/// The propositions of further lexemes for a word that the lexicon has.
fn second_lexemes(
    finder: &LexemeFinder<'_>,
    query: &QueriedWord<'_>,
    mut guesses: Vec<RankedCandidate<'_>>,
    trust: f64,
    is_calibrated: bool,
) -> Vec<Proposition> {
    lemmas::weigh_in(&mut guesses, trust);
    let usages = finder.material.corpus.usages(query.id);
    let lemmatised: u64 =
        usages.filter(|usage| usage.lemma.is_some()).map(|usage| usage.count).sum();
    let mut propositions = Vec::new();
    for guess in
        guesses.iter().filter(|guess| guess.confidence >= HOMOGRAPH_CONFIDENCE).take(RIVALS)
    {
        let reach = match guess.lemmatised {
            0 => homographs::reach(finder, query, guess.candidate.lexeme),
            so => so as f32 / lemmatised as f32,
        };
        if reach >= HOMOGRAPH_REACH {
            propositions
                .push(Proposition { reach, ..proposition(finder, query, guess, is_calibrated) });
        }
    }
    propositions
}

fn proposition(
    finder: &LexemeFinder<'_>,
    query: &QueriedWord<'_>,
    guess: &RankedCandidate<'_>,
    is_calibrated: bool,
) -> Proposition {
    /// With fewer occurrences, or a lower cosine, the contexts are no evidence worth citing.
    const TELLING_OCCURRENCES: u64 = 5;
    const TELLING_COSINE: f32 = 0.45;
    let LexemeFinder { material: Material { lexicon, corpus, .. }, orthography, usage, .. } =
        finder;
    let (Candidate { lexeme: id, nearest, .. }, owners) = (guess.candidate, finder.owners(query));
    let lexeme = &lexicon[id];
    let alignment = orthography.align(&query.letters, nearest);
    let mut reasons = vec![
        Reason::NearestForm(orthography.alphabet.decode(nearest).into()),
        Reason::Alignment(alignment.stretches(&orthography.alphabet)),
    ];
    for change in alignment.changes().take(2) {
        let attested = finder.attested_changes.get(&Correspondence::of(&alignment, &change));
        reasons.extend(attested.cloned().map(Reason::Change));
    }
    let (upos, tagged) = (lexeme.upos.as_str(), corpus.frequency_as(query.id, Some(&lexeme.upos)));
    reasons.push(Reason::Occurrences {
        total: query.occurrences,
        tagged,
        lemmatised: guess.lemmatised,
        upos: upos.into(),
    });
    if query.occurrences >= TELLING_OCCURRENCES {
        if tagged == 0 {
            reasons.push(Reason::Contexts {
                percent: (100.0 * usage.share_as(query.id, upos)).round() as u8,
                upos: upos.into(),
            });
        }
        if let Some((form, _)) =
            usage.most_alike(id, query.id).filter(|(_, cosine)| *cosine >= TELLING_COSINE)
        {
            reasons.push(Reason::UsedLike(corpus.words()[form].into()));
        }
    }
    if query.is_name && owners.is_empty() {
        reasons.push(Reason::Note("written as a name".into()));
    }
    if !owners.is_empty() {
        reasons.push(Reason::KnownAs(
            owners.iter().take(RIVALS).map(|&owner| lexicon[owner].to_string().into()).collect(),
        ));
    }
    if !is_calibrated {
        reasons.push(Reason::Uncalibrated);
    }
    let source = match (guess.lemmatised, is_calibrated) {
        (1.., _) => "corpus-lemma",
        _ if !owners.is_empty() => "homograph",
        (0, true) => "form-model",
        (0, false) => "spelling",
    };
    let form = finder.material.corpus.spelling(query.id);
    Proposition::new(Kind::Form, lexeme, &form, guess.confidence, source, reasons)
}
