//! The guide: a second tagger, which learns from the corpus's own tags, and whose predictions are
//! features of the first.
//!
//! This is stacking. A corpus is often far larger than the treebank, but follows other conventions,
//! or was tagged by a machine. As features, its tags are trusted only as far as they prove useful.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analyser::WordAnalyser;
use super::chain::Chain;
use super::folds::Fold;
use super::profile::Profile;
use super::training_data::TrainingData;
use crate::corpus::{self, Corpus, Sentence, Text, Token};
use crate::learn::{hash_text, mix, stable_uniform};
use crate::text::WritingSystem;

/// More words than this add training time and little accuracy.
const MOST_WORDS: f32 = 800_000.0;
const LONGEST_SENTENCE: usize = 100;
/// A sentence of the corpus is one of the training data if most of its runs of this many words are.
const RUN: usize = 3;

fn runs<'a>(forms: impl Iterator<Item = &'a str>, writing: &WritingSystem) -> Vec<u64> {
    let words = forms.filter(|form| form.contains(char::is_alphabetic));
    let hashes = Vec::from_iter(words.map(|form| hash_text(&writing.key(form))));
    hashes.windows(RUN).map(|run| run.iter().fold(0, |state, &word| mix(state, word))).collect()
}

/// The tagged sentences of a corpus that a guide is to learn from.
pub(super) fn training_data(
    corpus: &Corpus,
    data: &TrainingData<'_>,
    analyser: &WordAnalyser<'_>,
    seed: u64,
) -> Vec<Sentence> {
    // On a text that it had learned, the guide would seem better than it is.
    let learned = FxHashSet::from_iter(runs(data.forms(), corpus.writing()));
    let is_new = |period: &[Token<'_>]| {
        let runs = runs(period.iter().map(|token| token.surface), corpus.writing());
        2 * runs.iter().filter(|run| learned.contains(run)).count() < runs.len()
    };
    let texts = best_tagged(corpus, data, analyser, seed);
    let share = MOST_WORDS / texts.iter().map(|text| text.tokens().count()).sum::<usize>() as f32;
    let mut sentences = Vec::new();
    for (number, period) in
        (0..).zip(texts.into_iter().flat_map(|text| text.sentences(LONGEST_SENTENCE)))
    {
        if period.iter().any(|token| token.upos.is_some())
            && stable_uniform(seed, number) < share
            && is_new(&period)
        {
            sentences.push(corpus::sentence(&period));
        }
    }
    forget_rare_tags(&mut sentences);
    sentences
}

/// The tagged texts that agree best with a rough tagger of the training data.
///
/// Corrected texts often lie beside others that a poor tagger went over, which would spoil the guide.
fn best_tagged<'a>(
    corpus: &'a Corpus,
    data: &TrainingData<'_>,
    analyser: &WordAnalyser<'_>,
    seed: u64,
) -> Vec<Text<'a>> {
    /// The words of a text that it is judged by.
    const SAMPLE: usize = 2000;
    /// A text may disagree this many times as often as the best fifth of the texts do.
    const TOLERATED: f32 = 1.5;
    let mut samples = Vec::new();
    for text in corpus.texts() {
        let tagged = text.tokens().skip_while(|token| token.upos.is_none());
        let sample = Vec::from_iter(tagged.take(SAMPLE));
        if !sample.is_empty() {
            samples.push((text, sample));
        }
    }
    if samples.len() < 2 {
        return samples.into_iter().map(|(text, _)| text).collect();
    }
    let classes = &analyser.tags.classes;
    let profile = |form: &str| Profile::without_attestations(form, Fold::NEW_TEXT, analyser);
    let profiles: Vec<Profile> = data.types.par_iter().map(|(form, _)| profile(form)).collect();
    let rough = Chain::train(
        &profiles,
        &Vec::from_iter(&data.for_chain(analyser.tags)),
        classes.len(),
        seed,
    );
    let disagreement = |(text, sample): (Text<'a>, Vec<Token<'_>>)| {
        let scores =
            Vec::from_iter(sample.iter().map(|token| rough.scores(&profile(token.surface))));
        let probabilities = rough.probabilities(&Vec::from_iter(&scores), &[]);
        // Whatever their names, each of the rough tagger's classes is taken for the tag that it mostly meets.
        let mut meetings: FxHashMap<&str, Vec<f32>> = FxHashMap::default();
        for (token, shares) in sample.iter().zip(probabilities.chunks(classes.len())) {
            if let Some(tag) = token.upos.filter(|_| token.word.is_some()) {
                let sums = meetings.entry(tag).or_insert_with(|| vec![0.0; classes.len()]);
                sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share);
            }
        }
        let commonest =
            |class: usize| meetings.values().map(|sums| sums[class]).fold(0.0, f32::max);
        let words: f32 = meetings.values().flatten().sum();
        (1.0 - (0..classes.len()).map(commonest).sum::<f32>() / words.max(1.0), text)
    };
    let mut judged: Vec<(f32, Text<'a>)> = samples.into_par_iter().map(disagreement).collect();
    let mut rates = Vec::from_iter(judged.iter().map(|(rate, _)| *rate));
    rates.sort_by(f32::total_cmp);
    judged.retain(|(rate, _)| *rate <= TOLERATED * rates[rates.len() / 5]);
    judged.into_iter().map(|(_, text)| text).collect()
}

/// Removes the rarest tags. They are mostly slips, and training takes time in the square of the
/// number of tags.
fn forget_rare_tags(sentences: &mut [Sentence]) {
    const MOST: usize = 32;
    const RAREST_SHARE: f64 = 1e-4;
    let mut counts: FxHashMap<String, u32> = FxHashMap::default();
    for word in sentences.iter().flat_map(|sentence| &sentence.words) {
        *counts.entry(word.upos.clone()).or_default() += 1;
    }
    let fewest = RAREST_SHARE * f64::from(counts.values().sum::<u32>());
    let mut kept =
        Vec::from_iter(counts.into_iter().filter(|(_, count)| f64::from(*count) > fewest));
    kept.sort_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
    kept.truncate(MOST);
    for word in sentences.iter_mut().flat_map(|sentence| &mut sentence.words) {
        if kept.iter().all(|(tag, _)| *tag != word.upos) {
            word.upos.clear();
        }
    }
}
