//! A trained tagger, and tagging with it.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::analyser::{Knowledge, WordAnalyser};
use super::analysis::WordAnalysis;
use super::chain::{Chain, WordScores};
use super::choices::LemmaQuery;
use super::folds::Fold;
use super::guide_features::{self, GuideTag};
use super::lemmas::LemmaRanker;
use super::network::{Network, WORD};
use super::profile::Profile;
use super::rows::FeatureIndex;
use super::spellings::LexemeSpellings;
use super::tags::FullTagId;
use super::{Forms, GivenTag, Lemma, Prediction};
use crate::language::lemmatise::Scorer;
use crate::language::spelling::Searcher;
use crate::learn::lanes::{Block, LANES, Matrix};
use crate::learn::neural::softmax;
use crate::text::WritingSystem;

/// The CRF's share in choosing a part of speech. The network has the rest.
const CHAIN_WEIGHT: f32 = 0.5;
/// A less likely part of speech than this has no say in the lemma.
const LIKELY: f32 = 0.1;
/// Probabilities are kept above this, since they are divided by and their logarithms are taken.
const LEAST_PROBABILITY: f32 = 1e-9;
/// The number of sentences that the network reads side by side.
const BATCH: usize = 32;

#[derive(Serialize, Deserialize)]
pub(super) struct TaggerModel {
    pub(super) knowledge: Knowledge,
    pub(super) scorer: Scorer,
    pub(super) ranker: LemmaRanker,
    /// The rows of the network's table of features.
    pub(super) rows: FeatureIndex,
    pub(super) network: Network,
    pub(super) chain: Chain,
    pub(super) guide: Option<Box<TaggerModel>>,
}

/// All that depends on a word's form alone, which is worked out once for each form.
struct WordType<'a> {
    analysis: WordAnalysis<'a>,
    vector: [Block; WORD / LANES],
    scores: WordScores,
}

/// A word of the text, with the best tag of each likely part of speech, the likeliest first.
struct ScoredWord {
    place_of_type: usize,
    tags: Vec<LikelyTag>,
}

struct LikelyTag {
    id: FullTagId,
    /// The probability of its part of speech, and that of the rest, given the part of speech.
    of_upos: f32,
    of_rest: f32,
    /// Whether the text gives this part of speech, where the model would choose another.
    is_imposed: bool,
}

impl TaggerModel {
    pub(super) fn writing(&self) -> &WritingSystem {
        &self.knowledge.vocabulary.writing
    }

    pub(super) fn set_writing(&mut self, writing: &WritingSystem) {
        self.knowledge.vocabulary.writing = writing.clone();
        if let Some(guide) = &mut self.guide {
            guide.set_writing(writing);
        }
    }

    /// Whether every index is in range. A tagger that is read from a file must be checked for that.
    pub(super) fn is_sound(&self) -> bool {
        let Knowledge { tags, vocabulary, orthography, evidence } = &self.knowledge;
        tags.is_sound()
            && vocabulary.is_sound(tags)
            && orthography.respelling.fits(&orthography.alphabet)
            && evidence.fits(vocabulary)
            && self.ranker.is_sound()
            && self.chain.is_sound(tags.classes.len())
            && self.guide.as_ref().is_none_or(|guide| guide.is_sound())
            && self.network.has_shape(self.rows.len(), tags)
    }

    /// The prediction for each word, in order. `given` is empty, or else has an item for each word.
    pub(super) fn annotate(
        &self,
        sentences: &[Forms<'_>],
        given: &[GivenTag<'_>],
        with_lemmas: bool,
    ) -> Vec<Prediction<'_>> {
        let guide_tags =
            self.guide.as_ref().map_or_else(Vec::new, |guide| guide.guide_tags(sentences));
        let spellings =
            LexemeSpellings::new(&self.knowledge.vocabulary, &self.knowledge.orthography.alphabet);
        let analyser = WordAnalyser::new(&self.knowledge, &spellings);
        let (mut forms, mut places) = (Vec::new(), FxHashMap::default());
        for &form in sentences.iter().flatten() {
            if *places.entry(form).or_insert(forms.len()) == forms.len() {
                forms.push(form);
            }
        }
        let examine = |searcher: &mut Searcher, form| {
            self.examine(analyser.gather(searcher, form, Fold::NEW_TEXT), &analyser)
        };
        let types: Vec<WordType<'_>> =
            forms.into_par_iter().map_init(Searcher::default, examine).collect();
        let mut by_given = FxHashMap::default();
        for &given in given {
            by_given.entry(given).or_insert_with(|| given.allowed(&self.knowledge.tags));
        }
        let allowed = Vec::from_iter(given.iter().map(|given| &by_given[given][..]));
        let (mut guide_tags, mut allowed, mut batches) =
            (&guide_tags[..], &allowed[..], Vec::new());
        for batch in sentences.chunks(BATCH) {
            let words = batch.iter().map(Vec::len).sum::<usize>();
            let guide_tags = guide_tags.split_off(..words).unwrap_or_default();
            batches.push((batch, guide_tags, allowed.split_off(..words).unwrap_or_default()));
        }
        let tag = |(batch, guide_tags, allowed): (&[Forms<'_>], _, _)| {
            let numbered =
                batch.iter().map(|sentence| sentence.iter().map(|form| places[form]).collect());
            self.tag(&Vec::from_iter(numbered), guide_tags, allowed, &types)
        };
        let words: Vec<ScoredWord> = batches.into_par_iter().flat_map_iter(tag).collect();

        let question = |place: usize, tag: &LikelyTag| (place, tag.id, tag.is_imposed);
        let asked = words
            .iter()
            .flat_map(|word| word.tags.iter().map(|tag| question(word.place_of_type, tag)));
        let asked: FxHashSet<_> = asked.filter(|_| with_lemmas).collect();
        let rank = |asked @ (place, tag, is_imposed): (usize, FullTagId, bool)| {
            let query = LemmaQuery { analyser: &analyser, analysis: &types[place].analysis, tag };
            (asked, self.ranker.rank(query, is_imposed, &self.knowledge.vocabulary))
        };
        let lemmas: FxHashMap<_, Vec<Lemma<'_>>> = asked.into_par_iter().map(rank).collect();
        let predict = |ScoredWord { place_of_type, tags }: ScoredWord| {
            let of_tag = |tag: &LikelyTag| {
                Some((tag.of_upos, &lemmas.get(&question(place_of_type, tag))?[..]))
            };
            let LikelyTag { id, of_upos, of_rest, .. } = tags[0];
            let lemma = likeliest(tags.iter().filter_map(of_tag));
            Prediction {
                tag: &self.knowledge.tags[id],
                upos_confidence: of_upos,
                tag_confidence: of_upos * of_rest,
                lemma,
            }
        };
        words.into_par_iter().map(predict).collect()
    }

    /// The prediction for each word, in the form that another tagger needs of its guide.
    pub(super) fn guide_tags(&self, sentences: &[Forms<'_>]) -> Vec<GuideTag> {
        self.annotate(sentences, &[], false).into_iter().map(GuideTag::from).collect()
    }

    fn examine<'a>(
        &self,
        mut analysis: WordAnalysis<'a>,
        analyser: &WordAnalyser<'_>,
    ) -> WordType<'a> {
        analyser.score(&mut analysis, &self.scorer);
        let profile = Profile::new(&analysis, analyser);
        let mut vector = [Block::default(); WORD / LANES];
        self.network.embed(&self.rows.inputs(profile.features.iter().copied()), &mut vector);
        WordType { analysis, vector, scores: self.chain.scores(&profile) }
    }

    /// Tags a batch of sentences, whose words are given as indices into `types`. `allowed` is
    /// empty, or else says for each word which tags it may have.
    fn tag(
        &self,
        sentences: &[Vec<usize>],
        mut guide_tags: &[GuideTag],
        allowed: &[&[bool]],
        types: &[WordType<'_>],
    ) -> Vec<ScoredWord> {
        let places = sentences.concat();
        let (mut by_chain, mut by_guide) = (Vec::new(), Vec::new());
        for sentence in sentences {
            let words = Vec::from_iter(sentence.iter().map(|&place| &types[place].scores));
            let of_sentence = guide_tags.split_off(..sentence.len()).unwrap_or_default();
            let features =
                guide_features::features(of_sentence, words.iter().map(|word| word.atoms));
            by_chain.extend(self.chain.probabilities(&words, &features));
            by_guide.extend(features);
        }
        let mut words = Matrix::zeros(places.len(), WORD);
        for (word, &place) in (0..).zip(&places) {
            words.row_mut(word).copy_from_slice(&types[place].vector);
        }
        for (word, features) in (0..).zip(by_guide) {
            self.network.embed(&self.rows.inputs(features), words.row_mut(word));
        }
        let (in_context, _) =
            self.network.read(&mut words, &Vec::from_iter(sentences.iter().map(Vec::len)));

        let by_chain = by_chain.chunks(self.knowledge.tags.classes.len());
        let tag = |(word, (place_of_type, by_chain))| ScoredWord {
            place_of_type,
            tags: self.likely_tags(
                in_context.row(word),
                by_chain,
                allowed.get(word as usize).copied(),
            ),
        };
        (0..).zip(places.into_iter().zip(by_chain)).map(tag).collect()
    }

    /// The best tag of each likely part of speech of a word. `by_chain` has the CRF's probability
    /// of each part of speech. Only `allowed` tags are chosen, but their probabilities stay those
    /// among all, which show how far the model agrees.
    fn likely_tags(
        &self,
        word: &[Block],
        by_chain: &[f32],
        allowed: Option<&[bool]>,
    ) -> Vec<LikelyTag> {
        let is_allowed =
            |(id, _): &(FullTagId, _)| allowed.is_none_or(|allowed| allowed[*id as usize]);
        let tags = &self.knowledge.tags;
        // The probabilities of the network and of the CRF are joined by their weighted geometric
        // mean.
        let mut of_classes = self.network.class_scores(tags, word);
        for (score, probability) in of_classes.iter_mut().zip(by_chain) {
            *score += CHAIN_WEIGHT * (probability.max(LEAST_PROBABILITY).ln() - *score);
        }
        softmax(&mut of_classes);
        let is_open = |place: usize| tags.classes[place].choices.iter().any(is_allowed);
        let likeliest_class = best(&of_classes, is_open);
        let is_imposed = likeliest_class != best(&of_classes, |_| true);
        let mut likely = Vec::new();
        for (place, (class, of_upos)) in tags.classes.iter().zip(of_classes).enumerate() {
            if (of_upos > LIKELY && is_open(place)) || place == likeliest_class {
                let mut of_choices = self.network.choice_scores(class, word);
                softmax(&mut of_choices);
                let choice = best(&of_choices, |choice| is_allowed(&class.choices[choice]));
                likely.push(LikelyTag {
                    id: class.choices[choice].0,
                    of_upos: of_upos.max(LEAST_PROBABILITY),
                    of_rest: of_choices[choice],
                    is_imposed,
                });
            }
        }
        likely.sort_by(|a, b| b.of_upos.total_cmp(&a.of_upos));
        likely
    }
}

/// The index of the greatest probability, of those that are open.
fn best(probabilities: &[f32], is_open: impl Fn(usize) -> bool) -> usize {
    let places = probabilities.iter().enumerate().filter(|(place, _)| is_open(*place));
    places.max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(place, _)| place)
}

/// The likeliest lemma, summed over the parts of speech with their probabilities as weights. A
/// doubt about the tag need not be one about the lemma.
fn likeliest<'a, 'l>(
    by_upos: impl Iterator<Item = (f32, &'l [Lemma<'a>])> + Clone,
) -> Option<Lemma<'a>>
where
    'a: 'l,
{
    let covered: f32 = by_upos.clone().map(|(probability, _)| probability).sum();
    let confidence = |lemma: &Lemma<'_>| {
        let under = |(probability, lemmas): (f32, &[Lemma<'_>])| {
            let same = lemmas.iter().find(|other| other.text == lemma.text);
            same.map_or(0.0, |same| probability * same.confidence)
        };
        by_upos.clone().map(under).sum::<f32>() / covered
    };
    let offered = by_upos.clone().flat_map(|(_, lemmas)| lemmas.first());
    let (best, confidence) =
        offered.map(|lemma| (lemma, confidence(lemma))).min_by(|a, b| b.1.total_cmp(&a.1))?;
    Some(Lemma { confidence, ..best.clone() })
}
