//! One vector per lexeme: equation 1 of Guibon and Sagot (2020), with two fallbacks.

use ndarray::{Array2, ArrayViewMut1, Axis};
use rayon::prelude::*;

use super::Model;
use crate::corpus::Corpus;
use crate::files::count;
use crate::lexicon::{Lexeme, Lexicon};

/// What weighted the forms of a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// This many occurrences with its part of speech.
    Tagged(u64),
    /// This many occurrences in untagged text.
    Untagged(u64),
    /// The lexeme never occurs. Its forms count equally, and their vectors come from their
    /// spelling.
    Subwords,
    /// The model has no vector for any of its forms.
    Missing,
}

impl Basis {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Tagged(_) => "tagged",
            Self::Untagged(_) => "untagged",
            Self::Subwords => "subwords",
            Self::Missing => "none",
        }
    }

    pub(crate) fn occurrences(self) -> u64 {
        match self {
            Self::Tagged(occurrences) | Self::Untagged(occurrences) => occurrences,
            Self::Subwords | Self::Missing => 0,
        }
    }

    pub(crate) fn describe(self) -> String {
        match self {
            Self::Tagged(n) => count(n as usize, "tagged occurrence"),
            Self::Untagged(n) => count(n as usize, "untagged occurrence"),
            Self::Subwords => "subwords only".to_owned(),
            Self::Missing => "no vector".to_owned(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct LexemeEmbeddings {
    /// A row per lexeme, of length 1; zero where the basis is [`Basis::Missing`].
    pub(crate) unit: Array2<f32>,
    /// The length of each row before it was normalised.
    pub(crate) norms: Vec<f32>,
    pub(crate) bases: Vec<Basis>,
    /// The occurrences of each lexeme, whether or not the model knows its forms.
    pub(crate) occurrences: Vec<u64>,
}

impl LexemeEmbeddings {
    pub(crate) fn new(lexicon: &Lexicon, corpus: &Corpus, model: &Model) -> Self {
        let mut unit = Array2::zeros((lexicon.len(), model.dimension()));
        let rows = unit.axis_iter_mut(Axis(0)).into_par_iter().zip(lexicon.lexemes());
        let (norms, (bases, occurrences)) = rows
            .map(|(mut row, lexeme)| {
                let is_attested = |lemma| corpus.words().get(&lexeme.writing.key(lemma)).is_some();
                let has_digits = lexeme.numbered_lemma().is_some_and(is_attested);
                let forms = if has_digits { lexeme.form_keys() } else { lexeme.listed_keys() };
                let basis = embed(lexeme, &forms, corpus, model, row.view_mut());
                let norm = scale_to_unit(row);
                let occurrences = weights(lexeme, &forms, corpus).1.occurrences();
                (norm, (if norm == 0.0 { Basis::Missing } else { basis }, occurrences))
            })
            .unzip();
        Self { unit, norms, bases, occurrences }
    }

    pub(crate) fn has_vector(&self, row: usize) -> bool {
        self.bases[row] != Basis::Missing
    }
}

fn embed(
    lexeme: &Lexeme,
    forms: &[String],
    corpus: &Corpus,
    model: &Model,
    mut mean: ArrayViewMut1<'_, f32>,
) -> Basis {
    let (known, vectors): (Vec<String>, Vec<Vec<f32>>) =
        forms.iter().filter_map(|form| Some((form.clone(), model.vector(form)?))).unzip();
    let (weights, basis) = weights(lexeme, &known, corpus);
    let total = weights.iter().sum::<u64>() as f32;
    for (vector, weight) in vectors.iter().zip(weights) {
        mean.scaled_add(weight as f32 / total, &ndarray::aview1(vector));
    }
    basis
}

fn weights(lexeme: &Lexeme, forms: &[String], corpus: &Corpus) -> (Vec<u64>, Basis) {
    let counted = |upos, basis: fn(u64) -> Basis| {
        let counts: Vec<u64> = forms.iter().map(|form| corpus.occurrences(form, upos)).collect();
        let total = counts.iter().sum();
        (total > 0).then(|| (counts, basis(total)))
    };
    counted(Some(&*lexeme.upos), Basis::Tagged)
        .or_else(|| counted(None, Basis::Untagged))
        .unwrap_or_else(|| (vec![1; forms.len()], Basis::Subwords))
}

/// Scales a vector to length 1, unless it is zero, and returns the length that it had.
pub(crate) fn scale_to_unit(mut vector: ArrayViewMut1<'_, f32>) -> f32 {
    let norm = vector.iter().map(|&value| f64::from(value).powi(2)).sum::<f64>().sqrt() as f32;
    if norm > 0.0 {
        vector /= norm;
    }
    norm
}
