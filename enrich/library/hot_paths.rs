//! The inner loops of a run on made-up words, for `cargo bench`. This is no part of the API.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ndarray::Array2;

use crate::corpus::{Boundary, Corpus, DocumentBuilder};
use crate::embedding::{NeighbourQuery, Trainer, nearest, scale_to_unit};
use crate::language::spelling::{Alphabet, Costs, Index, Reach, Searcher};
use crate::learn::{Boosting, Examples, Forest, stable_uniform};
use crate::{Silent, TrainingSettings};

const WORDS: usize = 30_000;

/// The name of a loop, what it handles, how many of those, and the least time of three runs.
pub type Timing = (&'static str, &'static str, usize, Duration);

/// Times training, the search for neighbours, the search for spellings, and scoring.
pub fn time_each() -> [Timing; 4] {
    let words = Vec::from_iter((0..WORDS as u64).map(word));
    [training(&words), neighbours(), spellings(&words), scoring()]
}

fn word(number: u64) -> String {
    let pick = |letters: &[u8], draw: u64| {
        char::from(letters[(stable_uniform(draw, number) * letters.len() as f32) as usize])
    };
    let syllable = |place: u64| [pick(b"bcdfglmnprstv", 2 * place), pick(b"aeiou", 2 * place + 1)];
    (0..2 + number % 4).flat_map(syllable).collect()
}

fn best_of_three<T>(mut work: impl FnMut() -> T) -> Duration {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    (0..3).map(time).min().unwrap_or_default()
}

fn training(words: &[String]) -> Timing {
    const TOKENS: usize = 1_000_000;
    let (mut document, mut corpus) = (DocumentBuilder::default(), Corpus::default());
    for place in 0..TOKENS as u64 {
        // The ranks follow Zipf's law.
        let rank = (WORDS as f32).powf(stable_uniform(0, place)) as usize - 1;
        document.push([&words[rank], "", ""], 1, Boundary::Space);
    }
    corpus.add(String::new(), document.document);
    let settings = TrainingSettings { epochs: Some(1), ..TrainingSettings::default() };
    let train = || Trainer::new(&corpus, &settings, 1).map(|trainer| trainer.train(&Silent));
    ("training", "words", TOKENS, best_of_three(train))
}

fn neighbours() -> Timing {
    let mut vectors = Array2::from_shape_fn((WORDS, 64), |(row, column)| {
        stable_uniform(column as u64, row as u64) - 0.5
    });
    for row in vectors.rows_mut() {
        scale_to_unit(row);
    }
    let search = NeighbourQuery {
        among: vectors.view(),
        queries: None,
        count: 12,
        exact_up_to: 6000,
        probes: 12,
    };
    ("neighbour search", "vectors", WORDS, best_of_three(|| nearest(search)))
}

fn spellings(words: &[String]) -> Timing {
    let alphabet = Alphabet::new(words.iter().map(String::as_str));
    let (costs, words) =
        (Costs::prior(&alphabet), Vec::from_iter(words.iter().map(|word| alphabet.encode(word))));
    let (index, mut searcher) = (Index::new(&costs, words.iter().zip(0..)), Searcher::default());
    let reach = Reach { haste: 1.0, ..Reach::new(20, 150) };
    let search =
        || words.iter().map(|word| searcher.nearest(&index, word, reach).len()).sum::<usize>();
    ("spelling search, one thread", "words", WORDS, best_of_three(search))
}

fn scoring() -> Timing {
    let mut examples = Examples::default();
    for row in 0..WORDS as u64 {
        let features: [f32; 40] = std::array::from_fn(|column| stable_uniform(column as u64, row));
        examples.push(&features, features[1] * features[2] > features[3], 1.0);
    }
    let forest = Forest::train(&examples, Boosting { trees: 100, shrinkage: 0.16 }, 1);
    let score = || examples.iter().map(|(row, ..)| forest.log_odds(row)).sum::<f32>();
    ("scoring by 100 trees, one thread", "rows", WORDS, best_of_three(score))
}
