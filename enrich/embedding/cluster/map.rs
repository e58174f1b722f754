//! A place on a map for every lexeme.
//!
//! A projection onto two axes would heap the clusters on each other. So each gets a disc of its own,
//! with an area in proportion to its size, near the discs of similar clusters. The disc is shared
//! out by halves: the lexemes are cut in two across their first principal axis, each part gets its
//! side of the area, and so on. They lie evenly, and neighbours in the embedding mostly stay neighbours.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use ndarray::{Array1, ArrayView2, Axis};
use rayon::prelude::*;

use super::layout;

/// The gap between two discs, as a share of the smaller one's radius.
const GAP: f64 = 0.15;
/// A principal axis is estimated from so many vectors at most, in so many steps of the power method.
const SAMPLE: usize = 200;
const STEPS: usize = 3;

/// The least and the greatest coordinate on each axis.
type Rectangle = [[f64; 2]; 2];

/// The place of each lexeme, or None if it has no cluster. Each has an area of about π to itself.
pub(crate) fn places(
    unit: ArrayView2<'_, f32>,
    clusters: &[Option<usize>],
) -> Vec<Option<[f64; 2]>> {
    let ideals = layout(unit, clusters);
    let mut members = vec![Vec::new(); ideals.len()];
    for (row, cluster) in clusters.iter().enumerate() {
        if let Some(cluster) = cluster {
            members[*cluster].push(row);
        }
    }
    let radii = Vec::from_iter(members.iter().map(|rows| (rows.len() as f64).sqrt()));
    let spread = |mut rows: Vec<usize>| {
        let mut in_square = Vec::new();
        share_out(unit, &mut rows, [[-1.0, 1.0]; 2], &mut in_square);
        in_square
    };
    let squares: Vec<_> = members.into_par_iter().map(spread).collect();
    let mut places = vec![None; clusters.len()];
    for ((square, centre), radius) in squares.into_iter().zip(centres(&ideals, &radii)).zip(radii) {
        for (row, point) in square {
            let [x, y] = onto_disc(point);
            places[row] = Some([centre[0] + radius * x, centre[1] + radius * y]);
        }
    }
    places
}

/// Each disc goes as near to its ideal place as the earlier ones allow, by a search along a spiral.
fn centres(ideals: &[[f64; 2]], radii: &[f64]) -> Vec<[f64; 2]> {
    let golden_angle = PI * (3.0 - 5_f64.sqrt());
    let whole = radii.iter().map(|radius| radius * radius).sum::<f64>().sqrt();
    let farthest = ideals.iter().map(|[x, y]| x.hypot(*y)).fold(f64::EPSILON, f64::max);
    let mut centres: Vec<[f64; 2]> = Vec::new();
    for (ideal, &radius) in ideals.iter().zip(radii) {
        let [x, y] = ideal.map(|coordinate| coordinate * whole / farthest);
        let is_free = |[x, y]: &[f64; 2]| {
            let is_clear = |([other_x, other_y], &other): (&[f64; 2], &f64)| {
                (x - other_x).hypot(y - other_y) >= radius + other + GAP * radius.min(other)
            };
            centres.iter().zip(radii).all(is_clear)
        };
        let on_spiral = |step: u32| {
            let (distance, angle) =
                (whole * f64::from(step).sqrt() / 50.0, golden_angle * f64::from(step));
            [x + distance * angle.cos(), y + distance * angle.sin()]
        };
        centres.extend((0..).map(on_spiral).find(is_free));
    }
    centres
}

fn share_out(
    unit: ArrayView2<'_, f32>,
    rows: &mut [usize],
    area: Rectangle,
    placed: &mut Vec<(usize, [f64; 2])>,
) {
    if rows.len() <= 1 {
        placed.extend(rows.iter().map(|&row| (row, area.map(|[low, high]| (low + high) / 2.0))));
        return;
    }
    let cut = if rows.len() == 2 { 1 } else { order_and_cut(unit, rows) };
    let [width, height] = area.map(|[low, high]| high - low);
    let axis = usize::from(height > width);
    let border = area[axis][0] + width.max(height) * cut as f64 / rows.len() as f64;
    let (mut first, mut second) = (area, area);
    (first[axis][1], second[axis][0]) = (border, border);
    let (before, after) = rows.split_at_mut(cut);
    share_out(unit, before, first, placed);
    share_out(unit, after, second, placed);
}

/// Sorts the rows along their principal axis, and gives the widest gap in their middle half.
fn order_and_cut(unit: ArrayView2<'_, f32>, rows: &mut [usize]) -> usize {
    let sampled = Vec::from_iter(rows.iter().copied().step_by(rows.len().div_ceil(SAMPLE)));
    let mut sample = unit.select(Axis(0), &sampled);
    sample -= &(sample.sum_axis(Axis(0)) / sampled.len() as f32);
    let mut axis = sample.row(0).to_owned();
    for _ in 0..STEPS {
        let mut next = Array1::zeros(axis.len());
        sample.outer_iter().for_each(|vector| next.scaled_add(vector.dot(&axis), &vector));
        axis = &next / next.dot(&next).sqrt().max(f32::MIN_POSITIVE);
    }
    let mut ordered = Vec::from_iter(rows.iter().map(|&row| (unit.row(row).dot(&axis), row)));
    ordered.sort_by(|a, b| a.0.total_cmp(&b.0));
    rows.iter_mut().zip(&ordered).for_each(|(row, (_, sorted))| *row = *sorted);
    let (margin, gap) = (rows.len().div_ceil(4), |cut: usize| ordered[cut].0 - ordered[cut - 1].0);
    (margin..=rows.len() - margin).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(margin)
}

/// The concentric mapping of a square onto a disc, which keeps areas in proportion.
fn onto_disc([x, y]: [f64; 2]) -> [f64; 2] {
    let (radius, angle) = if x.abs() > y.abs() {
        (x, FRAC_PI_4 * y / x)
    } else if y != 0.0 {
        (y, FRAC_PI_2 - FRAC_PI_4 * x / y)
    } else {
        (0.0, 0.0)
    };
    [radius * angle.cos(), radius * angle.sin()]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{blobs, seeded};

    fn distance([x, y]: [f64; 2], [other_x, other_y]: [f64; 2]) -> f64 {
        (x - other_x).hypot(y - other_y)
    }

    proptest! {
        #![proptest_config(seeded(50))]

        /// With no spread, the vectors of a group coincide.
        #[test]
        fn no_two_lexemes_share_a_place(
            rows in 1..80usize,
            groups in 1..6usize,
            spread in prop::sample::select(vec![0.0, 0.3]),
        ) {
            let clusters = Vec::from_iter((0..rows).map(|row| Some(row % groups)));
            let placed = places(blobs(rows, groups, 6, spread).view(), &clusters);
            let placed = Vec::from_iter(placed.into_iter().map(Option::unwrap));
            for (row, &place) in placed.iter().enumerate() {
                prop_assert!(placed[..row].iter().all(|&other| distance(place, other) > 0.3));
            }
        }
    }

    #[test]
    fn similar_lexemes_of_one_cluster_lie_together() {
        let unit = blobs(300, 4, 6, 0.05);
        let placed = Vec::from_iter(places(unit.view(), &[Some(0); 300]).into_iter().flatten());
        let is_beside_its_like = |&row: &usize| {
            let apart = |other: usize| distance(placed[row], placed[other]);
            let others = (0..300).filter(|&other| other != row);
            let nearest = others.min_by(|&a, &b| apart(a).total_cmp(&apart(b))).unwrap();
            unit.row(row).dot(&unit.row(nearest)) > 0.9
        };
        assert!((0..300).filter(is_beside_its_like).count() > 270);
    }
}
