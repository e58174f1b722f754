//! A trained tagger, and tagging with it.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::analyser::{Analyser, Knowledge};
use super::analysis::Analysis;
use super::chain::{Chain, Scores};
use super::choices::Question;
use super::folds::Fold;
use super::guide::{self, Opinion};
use super::lemmas::LemmaRanker;
use super::network::{Network, WORD};
use super::profile::Profile;
use super::rows::Rows;
use super::spellings::Spellings;
use super::tags::{Class, TagId};
use super::{Forms, Lemma, Prediction};
use crate::learn::lanes::Matrix;
use crate::learn::neural::softmax;
use crate::lemmatise::Scorer;
use crate::spelling::Searcher;

/// The CRF's share in choosing a part of speech. The networks have the rest.
const CHAIN_WEIGHT: f32 = 0.5;
/// A less likely part of speech than this has no say in the lemma.
const LIKELY: f32 = 0.1;
/// Sentences that are read side by side.
const BATCH: usize = 32;

#[derive(Serialize, Deserialize)]
pub(super) struct Model {
    pub(super) knowledge: Knowledge,
    pub(super) scorer: Scorer,
    pub(super) ranker: LemmaRanker,
    /// The rows of the networks' tables of features.
    pub(super) rows: Rows,
    pub(super) networks: Vec<Network>,
    pub(super) chain: Chain,
    pub(super) guide: Option<Box<Model>>,
}

/// All that depends on a word's form alone, which is worked out once for each form.
struct Type<'a> {
    analysis: Analysis<'a>,
    /// A row for each network.
    vectors: Matrix,
    scores: Scores,
}

/// A word of the text, with the best tag of each likely part of speech, the likeliest first.
struct Tagged {
    place_of_type: usize,
    tags: Vec<LikelyTag>,
}

struct LikelyTag {
    id: TagId,
    /// The probability of its part of speech, and that of the rest, given the part of speech.
    of_upos: f32,
    of_rest: f32,
}

impl Model {
    /// Whether every number refers to something, as a saved tagger must be checked to.
    pub(super) fn is_sound(&self) -> bool {
        let Knowledge { tags, vocabulary, orthography, evidence } = &self.knowledge;
        tags.is_sound()
            && vocabulary.is_sound(tags)
            && orthography.respelling.fits(&orthography.alphabet)
            && evidence.fits(vocabulary)
            && self.ranker.is_sound()
            && self.chain.is_sound(tags.classes.len())
            && self.guide.as_ref().is_none_or(|guide| guide.is_sound())
            && !self.networks.is_empty()
            && self.networks.iter().all(|network| network.has_shape(self.rows.len(), tags))
    }

    /// For each word, in order.
    pub(super) fn annotate(
        &self,
        sentences: &[Forms<'_>],
        with_lemmas: bool,
    ) -> Vec<Prediction<'_>> {
        let opinions = self.guide.as_ref().map_or_else(Vec::new, |guide| guide.opinions(sentences));
        let spellings =
            Spellings::new(&self.knowledge.vocabulary, &self.knowledge.orthography.alphabet);
        let analyser = Analyser::new(&self.knowledge, &spellings);
        let (mut forms, mut places) = (Vec::new(), FxHashMap::default());
        for &form in sentences.iter().flatten() {
            if *places.entry(form).or_insert(forms.len()) == forms.len() {
                forms.push(form);
            }
        }
        let examine = |searcher: &mut Searcher, form| {
            self.examine(analyser.gather(searcher, form, Fold::NEW_TEXT), &analyser)
        };
        let types: Vec<Type<'_>> =
            forms.into_par_iter().map_init(Searcher::default, examine).collect();
        let (mut opinions, mut batches) = (&opinions[..], Vec::new());
        for batch in sentences.chunks(BATCH) {
            let words = batch.iter().map(Vec::len).sum::<usize>();
            batches.push((batch, opinions.split_off(..words).unwrap_or_default()));
        }
        let tag = |(batch, opinions): (&[Forms<'_>], _)| {
            let numbered =
                batch.iter().map(|sentence| sentence.iter().map(|form| places[form]).collect());
            self.tag(&Vec::from_iter(numbered), opinions, &types)
        };
        let words: Vec<Tagged> = batches.into_par_iter().flat_map_iter(tag).collect();

        let asked =
            words.iter().flat_map(|word| word.tags.iter().map(|tag| (word.place_of_type, tag.id)));
        let asked: FxHashSet<(usize, TagId)> = asked.filter(|_| with_lemmas).collect();
        let rank = |(place, tag): (usize, TagId)| {
            let question = Question { analyser: &analyser, analysis: &types[place].analysis, tag };
            ((place, tag), self.ranker.rank(question, &self.knowledge.vocabulary))
        };
        let lemmas: FxHashMap<_, Vec<Lemma<'_>>> = asked.into_par_iter().map(rank).collect();
        let predict = |Tagged { place_of_type, tags }: Tagged| {
            let of_tag =
                |tag: &LikelyTag| Some((tag.of_upos, &lemmas.get(&(place_of_type, tag.id))?[..]));
            let LikelyTag { id, of_upos, of_rest } = tags[0];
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

    /// As the guide of another tagger.
    pub(super) fn opinions(&self, sentences: &[Forms<'_>]) -> Vec<Opinion> {
        self.annotate(sentences, false).into_iter().map(Opinion::from).collect()
    }

    fn examine<'a>(&self, mut analysis: Analysis<'a>, analyser: &Analyser<'_>) -> Type<'a> {
        analyser.score(&mut analysis, &self.scorer);
        let profile = Profile::new(&analysis, analyser);
        let inputs = self.rows.inputs(profile.own.iter().copied());
        let mut vectors = Matrix::zeros(self.networks.len(), WORD);
        for (row, network) in (0..).zip(&self.networks) {
            network.embed(&inputs, vectors.row_mut(row));
        }
        Type { analysis, vectors, scores: self.chain.scores(&profile) }
    }

    /// Sentences are given as their words' places among the types.
    fn tag(
        &self,
        sentences: &[Vec<usize>],
        mut opinions: &[Opinion],
        types: &[Type<'_>],
    ) -> Vec<Tagged> {
        let tags = &self.knowledge.tags;
        let (places, lengths) =
            (sentences.concat(), Vec::from_iter(sentences.iter().map(Vec::len)));
        let (mut by_chain, mut by_guide) = (Vec::new(), Vec::new());
        for sentence in sentences {
            let words = sentence.iter().map(|&place| &types[place]);
            let own = opinions.split_off(..sentence.len()).unwrap_or_default();
            let features = guide::features(own, words.clone().map(|word| word.scores.sketch));
            by_chain.extend(
                self.chain
                    .probabilities(&Vec::from_iter(words.map(|word| &word.scores)), &features),
            );
            by_guide.extend(features.into_iter().map(|features| self.rows.inputs(features)));
        }
        let read = |(member, network): (u32, &'_ Network)| {
            let mut words = Matrix::zeros(places.len(), WORD);
            for (word, &place) in (0..).zip(&places) {
                words.row_mut(word).copy_from_slice(types[place].vectors.row(member));
            }
            for (word, inputs) in (0..).zip(&by_guide) {
                network.embed(inputs, words.row_mut(word));
            }
            network.read(&mut words, &lengths).0
        };
        let in_context: Vec<Matrix> = (0..).zip(&self.networks).map(read).collect();

        let tag = |(word, (&place_of_type, by_chain)): (u32, (&usize, &[f32]))| {
            let members = || {
                self.networks
                    .iter()
                    .zip(&in_context)
                    .map(|(network, words)| (network, words.row(word)))
            };
            // The ensemble is a weighted geometric mean.
            let mut of_classes =
                mean(members().map(|(network, word)| network.class_scores(tags, word)));
            for (score, probability) in of_classes.iter_mut().zip(by_chain) {
                *score += CHAIN_WEIGHT * (probability.max(1e-9).ln() - *score);
            }
            softmax(&mut of_classes);
            let mut classes = Vec::from_iter(tags.classes.iter().zip(of_classes));
            classes.sort_by(|a, b| b.1.total_cmp(&a.1));
            classes
                .truncate(classes.partition_point(|(_, probability)| *probability > LIKELY).max(1));
            let best_tag = |(class, of_upos): (&Class, f32)| {
                let mut of_choices =
                    mean(members().map(|(network, word)| network.choice_scores(class, word)));
                softmax(&mut of_choices);
                let best = (0..of_choices.len())
                    .max_by(|&a, &b| of_choices[a].total_cmp(&of_choices[b]))
                    .unwrap_or(0);
                LikelyTag { id: class.choices[best].0, of_upos, of_rest: of_choices[best] }
            };
            Tagged { place_of_type, tags: classes.into_iter().map(best_tag).collect() }
        };
        (0..).zip(places.iter().zip(by_chain.chunks(tags.classes.len()))).map(tag).collect()
    }
}

fn mean(members: impl ExactSizeIterator<Item = Vec<f32>>) -> Vec<f32> {
    let (count, mut mean) = (members.len() as f32, Vec::new());
    for scores in members {
        mean.resize(scores.len(), 0.0);
        mean.iter_mut().zip(scores).for_each(|(mean, score)| *mean += score / count);
    }
    mean
}

/// Of the lemmas under each part of speech, weighted by its probability. A doubt about the tag need
/// not be one about the lemma.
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
