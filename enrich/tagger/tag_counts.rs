//! Tagging a whole corpus roughly, to count each word's parts of speech.
//!
//! One occurrence of a rare word may stand in an unclear context, but seldom all of them.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::analyser::WordAnalyser;
use super::chain::{Chain, WordScores};
use super::enrichment::Evidence;
use super::folds::Fold;
use super::profile::Profile;
use super::training_data::TrainingData;
use crate::Observer;
use crate::corpus::{Corpus, Interner};

const LONGEST_SENTENCE: usize = 100;
/// A smaller share is not kept.
const NEGLIGIBLE: f32 = 0.03;

/// Fills in what two CRFs make of each word. Each learns from one half of the training data.
pub(super) fn count(
    corpus: &Corpus,
    data: &TrainingData<'_>,
    analyser: &WordAnalyser<'_>,
    evidence: &mut Evidence,
    seed: u64,
    observer: &dyn Observer,
) {
    let (mut forms, mut sentences) = (Interner::default(), Vec::<Vec<u32>>::new());
    for period in corpus.texts().flat_map(|text| text.sentences(LONGEST_SENTENCE)) {
        sentences.push(period.iter().map(|token| forms.intern(token.surface)).collect());
    }
    observer.begin("tagging the corpus", 2 * sentences.len() as u64);
    // The profiles leave out the training data's own tags, which would otherwise come back to it as
    // counts.
    let profile = |form, fold| Profile::without_attestations(form, fold, analyser);
    let profiles: Vec<Profile> =
        data.types.par_iter().map(|&(form, fold)| profile(form, fold)).collect();
    let (examples, classes) = (data.for_chain(analyser.tags), analyser.tags.classes.len());
    let train = |half: usize| {
        let examples =
            Vec::from_iter(examples.iter().filter(|example| example.fold.half() == Some(half)));
        Chain::train(&profiles, &examples, classes, seed)
    };
    let (first, second) = rayon::join(|| train(0), || train(1));
    let score = |form: u32| {
        let profile = profile(&forms[form], Fold::NEW_TEXT);
        (first.scores(&profile), second.scores(&profile))
    };
    let (first_scores, second_scores): (Vec<WordScores>, Vec<WordScores>) =
        (0..forms.len() as u32).into_par_iter().map(score).unzip();
    let tag = |chain: &Chain, scores: &[WordScores]| {
        let mut by_form = vec![0.0; forms.len() * classes];
        for sentence in &sentences {
            let words = Vec::from_iter(sentence.iter().map(|&form| &scores[form as usize]));
            for (&form, shares) in
                sentence.iter().zip(chain.probabilities(&words, &[]).chunks(classes))
            {
                let counts = &mut by_form[form as usize * classes..];
                counts.iter_mut().zip(shares).for_each(|(count, share)| *count += share);
            }
            observer.advance(1);
        }
        let mut by_key: FxHashMap<String, Vec<f32>> = FxHashMap::default();
        for ((_, form), counts) in forms.iter().zip(by_form.chunks(classes)) {
            let sums =
                by_key.entry(corpus.writing().key(form)).or_insert_with(|| vec![0.0; classes]);
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        by_key
    };
    let halves: [_; 2] =
        rayon::join(|| tag(&first, &first_scores), || tag(&second, &second_scores)).into();
    for (key, word) in &mut evidence.0 {
        word.tagged = halves.each_ref().map(|by_key| {
            let counts = by_key.get(key).map_or(&[][..], Vec::as_slice);
            let total: f32 = counts.iter().sum();
            let shares = (0..=u8::MAX).zip(counts).map(|(class, count)| (class, count / total));
            shares.filter(|(_, share)| *share >= NEGLIGIBLE).collect()
        });
    }
}
