//! A stable sort whose comparison may fail.
//!
//! The standard library's sort cannot be stopped at a deadline, has no way to report that a
//! comparison is undecided, and may panic on cyclic terms, whose order is not total.

/// Sorts by merging. `must_swap` tells whether its first argument belongs after its second.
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
