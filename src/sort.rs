//! Sorts for the cases that the standard library's does not serve.

use std::cmp::Ordering;

/// A stable sort that adds little code. The standard one is compiled anew for each type and each
/// closure, which came to a tenth of quorem's build, so it is kept for the few hot places.
pub trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn compact_sort_by_key<Key: Ord>(&mut self, key: impl Fn(&T) -> Key) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn compact_sort(&mut self)
    where
        T: Ord,
    {
        self.compact_sort_by(T::cmp);
    }
}

/// Up to this length, sorting by insertion is quicker than allocating.
const SHORT_LENGTH: usize = 16;

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() <= SHORT_LENGTH {
            for end in 1..self.len() {
                let mut place = end;
                while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                    self.swap(place - 1, place);
                    place -= 1;
                }
            }
            return;
        }
        for (a, b) in sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort so many items, which are compared by their indexes.
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    // Each cycle of the permutation is walked once, and its places are then marked as settled.
    for start in 0..length {
        let mut place = start;
        while sources[place] != start && sources[place] != place {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

/// A stable sort whose comparison may fail. The standard one cannot be stopped at a deadline, cannot
/// report that a comparison is undecided, and may panic on cyclic terms, whose order is not total.
///
/// `must_swap` tells whether its first argument belongs after its second.
pub fn try_sort<T: Copy, E>(
    mut items: Vec<T>,
    mut must_swap: impl FnMut(T, T) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    let mut merged = Vec::with_capacity(items.len());
    let mut run = 1;
    while run < items.len() {
        for pair in items.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
                let right_first = must_swap(*a, *b)?;
                merged.push(if right_first { *b } else { *a });
                (left, right) = if right_first { (left, after_b) } else { (after_a, right) };
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(items)
}

#[cfg(test)]
mod tests {
    use super::{CompactSort, SHORT_LENGTH};

    #[test]
    fn the_compact_sort_is_the_standard_stable_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..=2 * SHORT_LENGTH).chain([500]).cycle().take(700) {
            let mut items: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..20), at)).collect();
            let mut expected = items.clone();
            expected.sort();
            items.compact_sort_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
