//! Inflection classes read backwards: from an unknown form to the lemmas that it may belong to.

use rustc_hash::FxHashMap;

use super::InducedClass;

/// The number of final letters of a stem that are used to predict its class.
const TELLING_LETTERS: usize = 4;
/// The chance of a letter about which nothing is known.
pub(crate) const ANY_LETTER: f64 = 1.0 / 18.0;
/// The weight, counted in stems, with which `ANY_LETTER` smooths the letter counts of a class.
const SMOOTHING: f64 = 3.0;
const SHORTEST_STEM: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct ClassGuess<'a> {
    /// The index of its class among the guesser's classes.
    pub(crate) class: usize,
    pub(crate) stem: &'a str,
    /// The logarithm of how likely the language is to have this lemma, up to a constant.
    pub(crate) plausibility: f64,
}

pub(crate) struct Guesser<'a> {
    pub(crate) classes: &'a [InducedClass],
    by_suffix: FxHashMap<&'a str, Vec<usize>>,
    /// For each class, how many of its stems end in each way.
    stem_ends: Vec<FxHashMap<&'a str, u32>>,
}

/// The endings of a stem, from the empty one up to `TELLING_LETTERS` letters.
fn ends(stem: &str) -> impl Iterator<Item = &str> {
    let starts = stem.char_indices().rev().map(|(start, _)| start);
    std::iter::once(stem.len()).chain(starts).take(TELLING_LETTERS + 1).map(|start| &stem[start..])
}

impl<'a> Guesser<'a> {
    pub(crate) fn new(classes: &'a [InducedClass]) -> Self {
        let mut guesser = Self { classes, by_suffix: FxHashMap::default(), stem_ends: Vec::new() };
        for (index, class) in classes.iter().enumerate() {
            for (suffix, _) in &class.endings {
                let having = guesser.by_suffix.entry(suffix).or_default();
                if having.last() != Some(&index) {
                    having.push(index);
                }
            }
            let mut counts = FxHashMap::default();
            class
                .stems
                .iter()
                .flat_map(|stem| ends(stem))
                .for_each(|end| *counts.entry(end).or_default() += 1);
            guesser.stem_ends.push(counts);
        }
        guesser
    }

    /// Each way to read a form as a stem and a suffix of some class, likeliest first.
    pub(crate) fn guess<'f>(&self, form: &'f str) -> Vec<ClassGuess<'f>> {
        let cuts = form.char_indices().map(|(cut, _)| cut).chain([form.len()]).skip(SHORTEST_STEM);
        let mut guesses = Vec::new();
        for (stem, suffix) in cuts.map(|cut| form.split_at(cut)) {
            let fitting = self
                .by_suffix
                .get(suffix)
                .into_iter()
                .flatten()
                .filter(|&&class| self.classes[class].accepts(stem));
            guesses.extend(fitting.map(|&class| ClassGuess {
                class,
                stem,
                plausibility: self.plausibility(class, stem),
            }));
        }
        guesses.sort_by(|a, b| b.plausibility.total_cmp(&a.plausibility));
        guesses
    }

    pub(crate) fn lemma(&self, guess: &ClassGuess<'_>) -> String {
        [guess.stem, &self.classes[guess.class].lemma_suffix].concat()
    }

    /// The size of the class, times the chance of the stem's letters from the last to the first.
    fn plausibility(&self, class: usize, stem: &str) -> f64 {
        let count = |end| f64::from(self.stem_ends[class].get(end).copied().unwrap_or(0));
        let counts: Vec<f64> = ends(stem).map(count).collect();
        let telling = counts
            .windows(2)
            .map(|pair| ((pair[1] + SMOOTHING * ANY_LETTER) / (pair[0] + SMOOTHING)).ln());
        let others = stem.chars().count() + 1 - counts.len();
        counts[0].ln() + telling.sum::<f64>() + others as f64 * ANY_LETTER.ln()
    }
}
