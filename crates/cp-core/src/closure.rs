//! Shortest paths between all families, in a bounded time.

use std::ops::Add;

/// The algorithm may pass over this many bytes, which takes some hundredths of a second. That is
/// enough for any 400 families.
const MOST_BYTES: usize = 1 << 29;

/// The least time from each family to another, and into each from another; 0 if there is no other.
pub(crate) fn least_times(families: usize, times: &[i64]) -> [Vec<i64>; 2] {
    let none = if families > 1 { i64::MAX } else { 0 };
    let (mut out_of, mut into) = (vec![none; families], vec![none; families]);
    for (from, row) in times.chunks_exact(families.max(1)).enumerate() {
        let mut least = none;
        for (to, (&time, into)) in row.iter().zip(&mut into).enumerate() {
            if to != from {
                (least, *into) = (least.min(time), time.min(*into));
            }
        }
        out_of[from] = least;
    }
    [out_of, into]
}

/// Times that obey the triangle inequality and that no way beats: the shortest paths, unless they
/// take too long to find. `longest` is the greatest of `times`, and `least` their [`least_times`].
pub(crate) fn closure(times: &[i64], longest: i64, least: &[Vec<i64>; 2]) -> Vec<i64> {
    let [out_of, into] = least;
    let exact = match longest {
        0 => Some(times.to_vec()),
        1..=0x3fff => shortest_paths(times, out_of, |time| time as i16),
        0x4000..=0x3fff_ffff => shortest_paths(times, out_of, |time| time as i32),
        _ => shortest_paths(times, out_of, |time| time),
    };
    exact.unwrap_or_else(|| direct_or_cheapest_detour(times, out_of, into))
}

/// Floyd and Warshall's algorithm. `T` must hold the sum of any two times. The narrower it is, the
/// more cells one vector instruction takes.
fn shortest_paths<T>(times: &[i64], out_of: &[i64], narrow: impl Fn(i64) -> T) -> Option<Vec<i64>>
where
    T: Copy + Ord + Add<Output = T> + Into<i64>,
{
    let families = out_of.len();
    let mut shortest: Vec<T> = times.iter().copied().map(&narrow).collect();
    let mut row_maxima = vec![i64::MAX; families];
    let mut rows_left = MOST_BYTES / (families * size_of::<T>());
    for via in 0..families {
        let onwards = shortest[via * families..][..families].to_vec();
        for (row, maximum) in shortest.chunks_exact_mut(families).zip(&mut row_maxima) {
            // Most rows of a large matrix soon have no time left that a detour could beat.
            if *maximum <= out_of[via] || *maximum <= row[via].into() + out_of[via] {
                continue;
            }
            rows_left = rows_left.checked_sub(1)?;
            let (there, mut greatest) = (row[via], narrow(0));
            for (time, &onward) in row.iter_mut().zip(&onwards) {
                *time = (*time).min(there + onward);
                greatest = greatest.max(*time);
            }
            *maximum = greatest.into();
        }
    }
    Some(shortest.into_iter().map(T::into).collect())
}

/// A detour leaves its first family and enters its last by two different setups. Each of these
/// bounds is at least the cheapest way out and in, so two in a row never beat a third.
fn direct_or_cheapest_detour(times: &[i64], out_of: &[i64], into: &[i64]) -> Vec<i64> {
    let mut bounds = Vec::with_capacity(times.len());
    for (row, leaving) in times.chunks_exact(into.len()).zip(out_of) {
        bounds.extend(row.iter().zip(into).map(|(&time, entering)| time.min(leaving + entering)));
    }
    bounds
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(families: usize, time: impl Fn(usize, usize) -> usize) -> Vec<i64> {
        let cells = (0..families * families).map(|cell| (cell / families, cell % families));
        cells.map(|(from, to)| if from == to { 0 } else { time(from, to) as i64 }).collect()
    }

    #[test]
    fn skipping_rows_is_exact_and_the_fallback_is_a_triangular_lower_bound() {
        for (families, salt) in (1..9).flat_map(|count| (0..50).map(move |salt| (count, salt))) {
            let times = matrix(families, |from, to| {
                salt % 3 + (from * 31 + to * 17 + salt).pow(3) % 101 % (2 + salt)
            });
            let triples = (0..families.pow(3))
                .map(|at| (at / families / families, at / families % families, at % families))
                .map(|(via, from, to)| {
                    [(from, to), (from, via), (via, to)]
                        .map(|(row, column)| row * families + column)
                });
            let mut exact = times.clone();
            for [whole, first, second] in triples.clone() {
                exact[whole] = exact[whole].min(exact[first] + exact[second]);
            }
            let least = least_times(families, &times);
            assert_eq!(closure(&times, *times.iter().max().unwrap(), &least), exact);
            let bounds = direct_or_cheapest_detour(&times, &least[0], &least[1]);
            for [whole, first, second] in triples {
                assert!(bounds[whole] <= exact[whole].min(bounds[first] + bounds[second]));
            }
        }
    }

    #[test]
    fn a_large_matrix_is_closed_exactly_only_if_that_is_quick() {
        let close = |times: &[i64]| closure(times, i64::MAX, &least_times(600, times));
        let sparse = matrix(600, |from, to| usize::from(to == from + 1));
        assert!(close(&sparse).iter().all(|&time| time == 0));
        let along_a_line = matrix(600, usize::abs_diff);
        assert_eq!(close(&along_a_line)[..5], [0, 1, 2, 2, 2]);
    }
}
