//! Nearest neighbours by cosine. The search is exact in a small set. In a large one it uses an
//! inverted file index (IVF), whose cells come from k-means.

use ndarray::{Array2, ArrayView2, Axis, s};
use rayon::prelude::*;

use super::scale_to_unit;

/// Rows multiplied at a time; the products of two blocks stay in the cache.
const BLOCK: usize = 256;
/// The mean number of vectors in a cell of the index.
const CELL_SIZE: usize = 384;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Neighbour {
    pub(crate) row: usize,
    pub(crate) cosine: f32,
}

/// What to search for.
#[derive(Clone, Copy)]
pub(crate) struct NeighbourQuery<'a> {
    /// Unit vectors to search among.
    pub(crate) among: ArrayView2<'a, f32>,
    /// Unit vectors to search for. By default those of `among`, none being its own neighbour.
    pub(crate) queries: Option<ArrayView2<'a, f32>>,
    pub(crate) count: usize,
    /// Among more vectors than this, a true neighbour may be missed, and time grows about linearly.
    pub(crate) exact_up_to: usize,
    /// How many of the cells nearest to a query are then searched. With 12, hardly any is missed.
    pub(crate) probes: usize,
}

/// The neighbours of each query, nearest first. Of equals, the lower row comes first.
pub(crate) fn nearest(search: NeighbourQuery<'_>) -> Vec<Vec<Neighbour>> {
    if search.among.nrows() <= search.exact_up_to.max(search.probes * CELL_SIZE) {
        exact(search)
    } else {
        indexed(search)
    }
}

fn exact(search: NeighbourQuery<'_>) -> Vec<Vec<Neighbour>> {
    let queries = search.queries.unwrap_or(search.among);
    let ids: Vec<usize> = (0..queries.nrows().max(search.among.nrows())).collect();
    let blocks = queries.axis_chunks_iter(Axis(0), BLOCK).into_par_iter().enumerate();
    let found = blocks.flat_map_iter(|(index, block)| {
        compare(search, (block, &ids[index * BLOCK..]), (search.among, &ids))
    });
    found.collect()
}

fn indexed(search: NeighbourQuery<'_>) -> Vec<Vec<Neighbour>> {
    let queries = search.queries.unwrap_or(search.among);
    let centroids = centroids(search.among);
    let members = by_cell(search.among, &centroids, 1);
    let visitors = by_cell(queries, &centroids, search.probes);
    let mut found = vec![Vec::new(); queries.nrows()];
    // Only a few cells are searched at a time, since each holds a list of results for every query
    // that visits it.
    for (members, visitors) in members.chunks(BLOCK).zip(visitors.chunks(BLOCK)) {
        let within = |(members, visitors): (&Vec<usize>, &Vec<usize>)| -> Vec<Vec<Neighbour>> {
            let cell = search.among.select(Axis(0), members);
            let blocks = visitors.chunks(BLOCK).flat_map(|ids| {
                compare(search, (queries.select(Axis(0), ids).view(), ids), (cell.view(), members))
            });
            blocks.collect()
        };
        let partial: Vec<_> = members.par_iter().zip(visitors).map(within).collect();
        for (&query, neighbours) in visitors.iter().flatten().zip(partial.into_iter().flatten()) {
            neighbours.into_iter().for_each(|near| offer(&mut found[query], near, search.count));
        }
    }
    found
}

/// A few rounds of spherical k-means on a sample.
fn centroids(vectors: ArrayView2<'_, f32>) -> Array2<f32> {
    const ROUNDS: usize = 4;
    const SAMPLED_PER_CELL: usize = 48;
    let sample = vectors.slice(s![..;CELL_SIZE / SAMPLED_PER_CELL, ..]);
    let mut centroids = vectors.slice(s![..;CELL_SIZE, ..]).to_owned();
    for _ in 0..ROUNDS {
        let cells = by_cell(sample, &centroids, 1);
        for (mut centroid, members) in centroids.outer_iter_mut().zip(cells) {
            if !members.is_empty() {
                centroid.assign(&sample.select(Axis(0), &members).sum_axis(Axis(0)));
                scale_to_unit(centroid);
            }
        }
    }
    centroids
}

/// For each cell, the rows that have it among their `count` nearest.
fn by_cell(rows: ArrayView2<'_, f32>, centroids: &Array2<f32>, count: usize) -> Vec<Vec<usize>> {
    let (among, queries) = (centroids.view(), Some(rows.view()));
    let mut cells = vec![Vec::new(); centroids.nrows()];
    for (row, near) in
        exact(NeighbourQuery { among, queries, count, exact_up_to: usize::MAX, probes: 0 })
            .iter()
            .enumerate()
    {
        near.iter().for_each(|cell| cells[cell.row].push(row));
    }
    cells
}

/// Vectors with the row number of each.
type Numbered<'a, 'b> = (ArrayView2<'a, f32>, &'b [usize]);

fn compare(
    search: NeighbourQuery<'_>,
    queries: Numbered<'_, '_>,
    among: Numbered<'_, '_>,
) -> Vec<Vec<Neighbour>> {
    const LANES: usize = 32;
    let mut found = vec![Vec::new(); queries.0.nrows()];
    for (block, rows) in among.0.axis_chunks_iter(Axis(0), BLOCK).zip(among.1.chunks(BLOCK)) {
        let mut products = Array2::zeros((queries.0.nrows(), block.nrows()));
        ndarray::linalg::general_mat_mul(1.0, &queries.0, &block.t(), 0.0, &mut products);
        let products = products.as_slice().unwrap_or_default().chunks(block.nrows());
        for ((cosines, best), &query) in products.zip(&mut found).zip(queries.1) {
            for (cosines, rows) in cosines.chunks(LANES).zip(rows.chunks(LANES)) {
                let bar =
                    best.get(search.count - 1).map_or(f32::MIN, |last: &Neighbour| last.cosine);
                // Without a branch, so that most chunks are dismissed by vector instructions.
                if cosines.iter().fold(false, |any, &cosine| any | (cosine > bar)) {
                    for (&cosine, &row) in cosines.iter().zip(rows) {
                        if cosine > bar && (search.queries.is_some() || row != query) {
                            offer(best, Neighbour { row, cosine }, search.count);
                        }
                    }
                }
            }
        }
    }
    found
}

fn offer(best: &mut Vec<Neighbour>, new: Neighbour, count: usize) {
    let place = best.partition_point(|old| (old.cosine, new.row) > (new.cosine, old.row));
    if place < count {
        best.truncate(count - 1);
        best.insert(place, new);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::blobs;

    fn search(among: &Array2<f32>, count: usize, exact_up_to: usize) -> Vec<Vec<Neighbour>> {
        nearest(NeighbourQuery {
            among: among.view(),
            queries: None,
            count,
            exact_up_to,
            probes: 12,
        })
    }

    #[test]
    fn exact_search_agrees_with_a_plain_loop() {
        let points = blobs(600, 3, 8, 0.5);
        for (query, found) in search(&points, 3, usize::MAX).iter().enumerate() {
            let mut rows: Vec<usize> = (0..600).filter(|&row| row != query).collect();
            let cosine = |row: usize| points.row(row).dot(&points.row(query));
            rows.sort_by(|&a, &b| cosine(b).total_cmp(&cosine(a)));
            assert_eq!(found.len(), 3);
            for (near, &row) in found.iter().zip(&rows) {
                assert!((cosine(near.row) - cosine(row)).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn the_index_finds_nearly_every_nearest_neighbour() {
        let points = blobs(12_000, 40, 16, 0.5);
        let (truth, found) = (search(&points, 1, usize::MAX), search(&points, 1, 0));
        let agreed = truth.iter().zip(&found).filter(|(a, b)| a[0].row == b[0].row).count();
        assert!(agreed > 11_900, "{agreed}");
    }
}
