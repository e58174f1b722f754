//! Training a tagger: first what finds a word's readings, then what chooses its lemma and its tag.

use rayon::prelude::*;

use super::analyser::{Knowledge, WordAnalyser};
use super::analysis::{LemmaReading, WordAnalysis};
use super::chain::Chain;
use super::cues::cues;
use super::descent::{self, TrainingWord};
use super::enrichment::{Enrichment, Evidence};
use super::folds::Fold;
use super::lemmas::{LemmaRanker, Lemmatised};
use super::model::TaggerModel;
use super::network::Network;
use super::profile::Profile;
use super::rows::{FEWEST_FOLDS, FeatureIndex};
use super::spellings::SavedOrthography;
use super::tags::{FullTagId, TagInventory};
use super::training_data::{TaggedType, TrainingData};
use super::vocabulary::TaggerLexicon;
use super::{guide, tag_counts};
use crate::Observer;
use crate::corpus::{Sentence, Word};
use crate::files::observer::Labelled;
use crate::language::lemmatise::Scorer;
use crate::language::spelling::{Searcher, common_suffix, levenshtein};
use crate::learn::{hash_text, mix, stable_uniform};
use crate::lexicon::{LexemeId, Lexicon};

/// The most examples of lemmas, for rare forms and for settled ones. More add training time and
/// little accuracy.
const MOST_EXAMPLES: [usize; 2] = [50_000, 10_000];

pub(super) fn train(
    sentences: &[&Sentence],
    lexicon: &Lexicon,
    enrichment: Option<Enrichment<'_>>,
    seed: u64,
    observer: &dyn Observer,
) -> TaggerModel {
    observer.begin("learning spellings", 0);
    let tags = TagInventory::of(sentences.iter().flat_map(|sentence| &sentence.words));
    let folds = Fold::of_each(sentences.iter().map(|sentence| sentence.words.len()));
    let mut data = TrainingData::new(sentences, &folds, &tags);
    let vocabulary = TaggerLexicon::new(sentences, &folds, &tags, lexicon);
    let (orthography, spellings) = SavedOrthography::learn(&vocabulary);
    let mut knowledge = Knowledge { tags, vocabulary, orthography, evidence: Evidence::default() };
    let mut guide = None;
    if let Some(enrichment) = enrichment {
        let analyser = WordAnalyser::new(&knowledge, &spellings);
        (knowledge.evidence, guide) = enrich(enrichment, lexicon, &data, &analyser, seed, observer);
    }

    let (scorer, ranker, profiles) =
        learn_lemmas(&data, &WordAnalyser::new(&knowledge, &spellings), seed, observer);
    if let Some(guide) = &guide {
        let forms = Vec::from_iter(sentences.iter().map(|sentence| sentence.forms()));
        data.add_guide_tags(&guide.guide_tags(&forms), &profiles);
    }
    let tags = &knowledge.tags;
    observer.begin("learning tags", descent::STEPS);
    let train_chain = || {
        Chain::train(&profiles, &Vec::from_iter(&data.for_chain(tags)), tags.classes.len(), seed)
    };
    let ((rows, network), chain) =
        rayon::join(|| train_network(&data, &profiles, tags, seed, observer), train_chain);
    observer.end();
    TaggerModel { knowledge, scorer, ranker, rows, network, chain, guide }
}

/// What the corpus says of each word, and the guide that its tags train.
fn enrich(
    enrichment: Enrichment<'_>,
    lexicon: &Lexicon,
    data: &TrainingData<'_>,
    analyser: &WordAnalyser<'_>,
    seed: u64,
    observer: &dyn Observer,
) -> (Evidence, Option<Box<TaggerModel>>) {
    let mut evidence = Evidence::new(enrichment, lexicon, analyser.vocabulary);
    if enrichment.tag_counts {
        tag_counts::count(enrichment.corpus, data, analyser, &mut evidence, seed, observer);
    }
    if !enrichment.guide {
        return (evidence, None);
    }
    let observer = Labelled { label: "the corpus's tags", inner: observer };
    observer.begin("choosing texts", 0);
    let tagged = guide::training_data(enrichment.corpus, data, analyser, seed);
    let has_tags = tagged.iter().flat_map(|sentence| &sentence.words).any(Word::is_tagged);
    let train_guide = || train(&Vec::from_iter(&tagged), lexicon, None, seed, &observer).into();
    (evidence, has_tags.then(train_guide))
}

/// Trains the scorer of readings and the ranker of lemmas, and gives the profile of each type.
fn learn_lemmas(
    data: &TrainingData<'_>,
    analyser: &WordAnalyser<'_>,
    seed: u64,
    observer: &dyn Observer,
) -> (Scorer, LemmaRanker, Vec<Profile>) {
    observer.begin("learning lemmas", 3 * data.types.len() as u64);
    let gather = |searcher: &mut Searcher, &(form, fold)| {
        observer.advance(1);
        analyser.gather(searcher, form, fold)
    };
    let mut analyses: Vec<WordAnalysis<'_>> =
        data.types.par_iter().map_init(Searcher::default, gather).collect();
    let settled = analyses.iter().filter(|analysis| analysis.is_settled).count();
    let counts = [analyses.len() - settled, settled];
    let is_example = |analysis: &&WordAnalysis<'_>| {
        let kind = usize::from(analysis.is_settled);
        let key = mix(hash_text(analysis.form), analysis.fold.index() as u64);
        stable_uniform(seed, key) * (counts[kind] as f32) < MOST_EXAMPLES[kind] as f32
    };
    let scorer = train_scorer(&Vec::from_iter(analyses.iter().filter(is_example)), analyser, seed);
    let profile = |analysis: &mut WordAnalysis<'_>| {
        observer.advance(1);
        analyser.score(analysis, &scorer);
        Profile::new(analysis, analyser)
    };
    let profiles = analyses.par_iter_mut().map(profile).collect();

    let mut lemmatised = Vec::new();
    for analysis in analyses.iter().filter(is_example) {
        lemmatised.extend(answers(analysis).map(|(tag, lexeme)| Lemmatised {
            analysis,
            tag,
            lexeme,
        }));
    }
    let ranker = LemmaRanker::train(&lemmatised, analyser, seed);
    observer.advance(data.types.len() as u64);
    (scorer, ranker, profiles)
}

/// The tags and lexemes that a word has in its own fold.
fn answers(analysis: &WordAnalysis<'_>) -> impl Iterator<Item = (FullTagId, LexemeId)> {
    let in_fold =
        analysis.known.attestations.iter().filter(|attestation| attestation.fold == analysis.fold);
    in_fold.filter_map(|attestation| Some((attestation.tag, attestation.lexeme?)))
}

fn train_scorer(analyses: &[&WordAnalysis<'_>], analyser: &WordAnalyser<'_>, seed: u64) -> Scorer {
    let fits = |analysis: &WordAnalysis<'_>, reading: &LemmaReading<'_>, lexeme: LexemeId| {
        if let Some(candidate) = reading.candidate() {
            return candidate.lexeme == lexeme;
        }
        let known = &analyser.vocabulary.lexemes[lexeme];
        let (guess, citation) = (analyser.citation(reading), analyser.citation_of(lexeme));
        // The stem is respelled later, so a guess is right if its ending is.
        let is_close = guess == citation
            || (common_suffix(guess, citation) >= 3 && levenshtein(guess, citation) <= 2);
        is_close
            && !known.folds.reach(analysis.fold)
            && (reading.upos.is_empty() || reading.upos == known.upos)
    };
    let cued = |analysis: &&WordAnalysis<'_>| {
        let is_right =
            |reading| answers(analysis).any(|(_, lexeme)| fits(analysis, reading, lexeme));
        let readings = analysis.readings.iter().filter(|_| answers(analysis).next().is_some());
        Vec::from_iter(
            readings.map(|reading| (cues(analyser, analysis, reading), is_right(reading))),
        )
    };
    let cued: Vec<_> = analyses.par_iter().map(cued).collect();
    let of_half = |half| {
        let in_half = analyses
            .iter()
            .zip(&cued)
            .filter(move |(analysis, _)| analysis.fold.half() == Some(half));
        in_half.flat_map(|(_, cued)| cued).map(|(cues, right)| (&cues[..], *right))
    };
    Scorer::train(of_half, seed)
}

fn train_network(
    data: &TrainingData<'_>,
    profiles: &[Profile],
    tags: &TagInventory,
    seed: u64,
    observer: &dyn Observer,
) -> (FeatureIndex, Network) {
    let of_types =
        data.types.iter().zip(profiles).map(|(&(_, fold), profile)| (fold, &profile.features));
    let of_words = data
        .sentences
        .iter()
        .zip(&data.guide_tags)
        .flat_map(|(&(fold, _), words)| words.iter().map(move |word| (fold, word)));
    let uses = of_types
        .chain(of_words)
        .flat_map(|(fold, features)| features.iter().map(move |(hash, _)| (*hash, fold)));
    let rows = FeatureIndex::new(uses, FEWEST_FOLDS);
    let inputs = Vec::from_iter(
        profiles.iter().map(|profile| rows.inputs(profile.features.iter().copied())),
    );
    let (answers, mut sentences) = (tags.answers(), Vec::new());
    for (number, (_, words)) in data.sentences.iter().enumerate() {
        let guide_tags = data.guide_tags.get(number);
        let word = |(place, &(place_of_type, tag)): (usize, &TaggedType)| TrainingWord {
            of_type: &inputs[place_of_type],
            in_context: guide_tags
                .map_or_else(Vec::new, |words| rows.inputs(words[place].iter().copied())),
            answer: tag.map(|tag| &answers[tag as usize]),
        };
        sentences.push(Vec::from_iter(words.iter().enumerate().map(word)));
    }
    let network = descent::train(&sentences, rows.len(), tags, seed, observer);
    (rows, network)
}
