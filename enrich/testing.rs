//! Material shared by unit tests.

use ndarray::Array2;
use proptest::test_runner::{Config, RngSeed};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::lexicon::{Field, Lexeme, Lexicon, LexiconBuilder, Provenance};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Unit vectors scattered about `groups` centres; row `i` belongs to centre `i % groups`.
pub(crate) fn blobs(rows: usize, groups: usize, dimension: usize, spread: f32) -> Array2<f32> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(7);
    let centres = Array2::from_shape_simple_fn((groups, dimension), || rng.gen_range(-1.0..1.0));
    let mut points = Array2::from_shape_fn((rows, dimension), |(row, column)| {
        centres[[row % groups, column]] + spread * rng.gen_range(-1.0f32..1.0)
    });
    for row in points.outer_iter_mut() {
        crate::embedding::scale_to_unit(row);
    }
    points
}

/// Each row is a lemma, and then any `field=value`. All are nouns.
pub(crate) fn lexicon(rows: &[&str]) -> Lexicon {
    let mut builder = LexiconBuilder::default();
    builder.extend(rows.iter().map(|row| {
        let mut cells = row.split(' ');
        let mut lexeme = Lexeme::new(cells.next().unwrap(), "NOUN");
        for (name, value) in cells.map(|cell| cell.split_once('=').unwrap()) {
            let field = Field::ALL.into_iter().find(|field| field.name() == name).unwrap();
            lexeme.add(field, value, Provenance::default());
        }
        lexeme
    }));
    builder.build()
}
