//! The features of a form and a candidate lexeme, for the boosted trees. None of them reveals
//! whether the lexeme lists the form.

use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::candidates::{LexemeFinder, QueriedWord};
use crate::corpus::WordId;
use crate::embedding::scale_to_unit;
use crate::language::lemmatise::Candidate;
use crate::language::spelling::{EncodedWord, Orthography, common_prefix, common_suffix};
use crate::propose::signals::{Rivals, category};

pub(super) const FEATURES: usize = 40;

/// Stands for the cosine of a word that is too rare to have one.
const ABSENT: f32 = -1.0;

pub(super) struct FormFeatures {
    /// By lexeme: the sum of the unit vectors of its forms.
    sums: Array2<f32>,
}

impl FormFeatures {
    pub(super) fn new(finder: &LexemeFinder<'_>) -> Self {
        let Orthography { citations, forms, .. } = finder.orthography;
        let mut sums = Array2::zeros((citations.len(), finder.material.model.dimension()));
        sums.axis_iter_mut(Axis(0)).into_par_iter().enumerate().for_each(|(id, mut sum)| {
            for form in std::iter::once(&citations[id]).chain(&forms[id]) {
                sum += &unit_vector(finder, form);
            }
        });
        Self { sums }
    }

    /// A row for each scored candidate. Unless `tagged`, the form's tags are not looked at.
    pub(super) fn describe(
        &self,
        finder: &LexemeFinder<'_>,
        query: &QueriedWord<'_>,
        scored: &[(Candidate<'_>, f32)],
        tagged: bool,
    ) -> Vec<[f32; FEATURES]> {
        let LexemeFinder { material, orthography, usage, .. } = finder;
        let (word, vector) = (&query.letters, unit_vector(finder, &query.letters));
        let usages: Vec<_> = material.corpus.usages(query.id).collect();
        let total = |test: &dyn Fn(&crate::corpus::Usage<'_>) -> bool| {
            usages.iter().filter(|usage| test(usage)).map(|usage| usage.count as f32).sum::<f32>()
        };
        let with_a_tag = if tagged { total(&|usage| usage.upos.is_some()) } else { 0.0 };
        let capitalised = total(&|usage| usage.capitalised) / total(&|_| true);

        let is_listed = !finder.owners(query).is_empty();
        let lists_it = |id: usize| is_listed && orthography.forms[id].binary_search(word).is_ok();
        let cosine = |candidate: &Candidate<'_>| {
            let sum = self.sums.row(candidate.lexeme);
            let (mut product, mut square) = (sum.dot(&vector), sum.dot(&sum));
            if lists_it(candidate.lexeme) {
                let form_square = vector.dot(&vector);
                (product, square) = (product - form_square, square - 2.0 * product + form_square);
            }
            if square > 1e-6 { product / square.sqrt() } else { 0.0 }
        };
        let cosines: Vec<f32> = scored.iter().map(|(candidate, _)| cosine(candidate)).collect();
        let by_score = Rivals::new(scored.iter().map(|(_, score)| *score).collect());
        let by_cost = Rivals::new(scored.iter().map(|(candidate, _)| -candidate.cost).collect());
        let by_cosine = Rivals::new(cosines.clone());
        let by_regularity =
            Rivals::new(scored.iter().map(|(candidate, _)| -candidate.regular_cost).collect());
        let likeness =
            |lexeme| usage.most_alike(lexeme, query.id).map_or(ABSENT, |(_, cosine)| cosine);
        let likenesses: Vec<f32> =
            scored.iter().map(|(candidate, _)| likeness(candidate.lexeme)).collect();
        let by_likeness = Rivals::new(likenesses.clone());

        let row = |(place, &(candidate, score)): (usize, &(Candidate<'_>, f32))| {
            let (cosine, likeness) = (cosines[place], likenesses[place]);
            let Candidate { lexeme: id, nearest, cost, hits, .. } = candidate;
            let (lexeme, citation) = (&material.lexicon[id], &orthography.citations[id]);
            // The forms that begin most like the word stand beside it.
            let (forms, place_of_word) =
                (&orthography.forms[id], orthography.forms[id].partition_point(|form| form < word));
            let beside =
                &forms[place_of_word.saturating_sub(1)..forms.len().min(place_of_word + 2)];
            let others = beside.iter().filter(|form| *form != word);
            let with_this_tag = total(&|usage| usage.upos == Some(&lexeme.upos));
            let stem =
                others.chain([citation]).map(|form| common_prefix(word, form)).max().unwrap_or(0);
            let nearest_word = material.corpus.words().get(&orthography.alphabet.decode(nearest));
            let frequency = |word: WordId| usage.frequencies[word as usize] as f32;
            let elsewhere: f32 = usage.other_forms(id, query.id).map(frequency).sum();
            let as_this_class = usage.share_as(query.id, &lexeme.upos);
            let [rank, margin, share] = by_score.standing(score);
            [
                score,
                rank,
                margin,
                share,
                cost,
                by_cost.margin(-cost),
                orthography.costs.distance(word, citation, f32::INFINITY),
                cosine,
                by_cosine.margin(cosine),
                if with_a_tag > 0.0 { with_this_tag / with_a_tag } else { -1.0 },
                capitalised,
                category(&lexeme.upos),
                f32::from(lexeme.lemma.len() > lexeme.citation_form().len()),
                material.links.mains(id).len() as f32,
                material.links.variants(id).len() as f32,
                hits as f32,
                (forms.len() - usize::from(lists_it(id))) as f32,
                word.len() as f32,
                stem as f32,
                (word.len() - stem) as f32,
                (citation.len() - common_prefix(word, citation)) as f32,
                common_suffix(word, nearest) as f32,
                word.len() as f32 - nearest.len() as f32,
                nearest_word.map_or(0.0, frequency),
                query.occurrences as f32,
                elsewhere,
                elsewhere / query.occurrences as f32,
                usage.other_forms(id, query.id).count() as f32,
                f32::from(candidate.through_variant),
                candidate.regular_cost,
                by_regularity.margin(-candidate.regular_cost),
                candidate.context_rank.map_or(f32::from(u8::MAX), |rank| rank as f32),
                likeness,
                by_likeness.margin(likeness),
                nearest_word.and_then(|nearest| usage.cosine(query.id, nearest)).unwrap_or(ABSENT),
                as_this_class,
                as_this_class / usage.greatest_share(query.id),
                f32::from(lexeme.lemma.starts_with(char::is_uppercase)),
                cost / word.len() as f32,
                f32::from(nearest == citation),
            ]
        };
        scored.iter().enumerate().map(row).collect()
    }
}

fn unit_vector(finder: &LexemeFinder<'_>, word: &EncodedWord) -> Array1<f32> {
    let model = finder.material.model;
    let vector = model.vector(&finder.orthography.alphabet.decode(word));
    let mut vector = vector.map_or_else(|| Array1::zeros(model.dimension()), Array1::from);
    scale_to_unit(vector.view_mut());
    vector
}
