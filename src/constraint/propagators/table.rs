//! A tuple that is one of the rows of a table. A value stays in a variable's domain while a row that
//! is still possible has it in that column. That row is the value's support.
//!
//! A run looks either at the rows that the bounds leave, or at the rows of the values that were lost
//! since an earlier fixpoint, whichever are fewer. What it keeps from one run to the next is only a
//! guide, and is checked before use, so backtracking need not restore it.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::ops::Range;

use super::{Progress, PropagationResult};
use crate::constraint::variables::{Narrowing, Variables};
use crate::constraint::{Domain, Extended, Impasse, Inconsistent, Interval, Variable};
use crate::sort::CompactSort;

/// Up to this many rows, looking at all of them is quicker than finding out what has changed.
pub const FEW_ROWS: usize = 32;
const MAX_FIXPOINTS: usize = 8;

#[derive(Clone)]
pub struct Table {
    /// The rows, one after another.
    cells: Vec<Extended>,
    columns: Vec<Column>,
    /// Domains in which every value had a support, from the wider to the narrower.
    fixpoints: RefCell<Vec<Vec<Domain>>>,
}

#[derive(Clone)]
struct Column {
    /// The numbers of the rows, sorted by this column and then by those after it, round to the start.
    order: Vec<u32>,
    /// At the place in `order` where the rows of a value start: which of them last supported it.
    supports: Vec<Cell<u32>>,
}

/// Compares two rows as words, starting with their items at `column`.
fn compare_from(column: usize, left: &[Extended], right: &[Extended]) -> Ordering {
    left[column..].cmp(&right[column..]).then_with(|| left[..column].cmp(&right[..column]))
}

fn domains_of(variables: &Variables, tuple: &[Variable]) -> Vec<Domain> {
    tuple.iter().map(|&variable| variables.domain(variable).clone()).collect()
}

impl Table {
    /// What a cell takes beside its value: its place in a column's order, and a support.
    pub const INDEX_BYTES: usize = 2 * size_of::<u32>();

    /// `width` is at least one.
    pub fn new(cells: Vec<Extended>, width: usize) -> Self {
        let row = |number: u32| &cells[number as usize * width..][..width];
        let indexed = |column| {
            let mut order: Vec<u32> = (0..(cells.len() / width) as u32).collect();
            order.compact_sort_by(|&a, &b| compare_from(column, row(a), row(b)));
            Column { supports: vec![Cell::new(0); order.len()], order }
        };
        let columns = (0..width).map(indexed).collect();
        Table { cells, columns, fixpoints: RefCell::default() }
    }

    pub fn cells(&self) -> &[Extended] {
        &self.cells
    }

    pub(super) fn bytes(&self) -> usize {
        self.cells.iter().map(|cell| cell.bytes() + Self::INDEX_BYTES).sum()
    }

    fn row(&self, number: u32) -> &[Extended] {
        &self.cells[number as usize * self.columns.len()..][..self.columns.len()]
    }

    fn is_possible(&self, variables: &Variables, tuple: &[Variable], number: u32) -> bool {
        let mut pairs = tuple.iter().zip(self.row(number));
        pairs.all(|(&variable, value)| variables.domain(variable).contains(value))
    }

    /// The places in a column's order of the rows whose value there lies in an interval.
    fn places(&self, column: usize, values: &Interval) -> Range<usize> {
        let order = &self.columns[column].order;
        let start = order.partition_point(|&number| self.row(number)[column] < values.low);
        start..order.partition_point(|&number| self.row(number)[column] <= values.high)
    }

    /// A short list of rows that has all the possible ones.
    fn candidates(&self, variables: &Variables, tuple: &[Variable]) -> &[u32] {
        let all = &self.columns[0].order;
        if all.len() <= FEW_ROWS {
            return all;
        }
        let bounds = tuple.iter().map(|&variable| variables.bounds::<Extended>(variable));
        let (lows, highs): (Vec<_>, Vec<_>) = bounds.map(|it| (it.low, it.high)).unzip();
        let size = |column: usize| variables.domain(tuple[column]).size();
        let least = (0..tuple.len()).map(size).min();
        let narrowest = (0..tuple.len()).filter(|&column| Some(size(column)) == least);
        let runs = narrowest.map(|column| {
            let order = &self.columns[column].order;
            let compare = |number, bound| compare_from(column, self.row(number), bound);
            let from_lows = &order[order.partition_point(|&it| compare(it, &lows).is_lt())..];
            &from_lows[..from_lows.partition_point(|&it| compare(it, &highs).is_le())]
        });
        runs.min_by_key(|run| run.len()).unwrap_or(all)
    }

    /// Each column's values that were lost since a fixpoint, if there is one with fewer than `most`.
    fn lost_values(&self, domains: &[Domain], most: usize) -> Option<Vec<Vec<Interval>>> {
        let mut fixpoints = self.fixpoints.borrow_mut();
        loop {
            let pairs = domains.iter().zip(fixpoints.last()?);
            if pairs.clone().all(|(now, then)| now.size() <= then.size()) {
                let counts = pairs.clone().map(|(now, then)| then.size().minus(&now.size()));
                if counts.fold(Extended::ZERO, |sum, it| sum.plus(&it)) >= (most as i64).into() {
                    return None;
                }
                let lost: Option<_> = pairs.map(|(now, then)| now.lost_since(then)).collect();
                if lost.is_some() {
                    return lost;
                }
            }
            // Backtracking has brought values back.
            fixpoints.pop();
        }
    }

    /// Searches on from the value's last support, so that no row is passed twice on one branch, or else
    /// among the candidates, if they are fewer than the value's rows.
    fn has_support(
        &self,
        variables: &Variables,
        tuple: &[Variable],
        (column, value): (usize, &Extended),
        candidates: &[u32],
    ) -> bool {
        let Column { order, supports } = &self.columns[column];
        let is_possible = |number| self.is_possible(variables, tuple, number);
        let places = self.places(column, &Interval::point(value.clone()));
        if places.len() > candidates.len() {
            return candidates.iter().any(|&it| self.row(it)[column] == *value && is_possible(it));
        }
        let support = &supports[places.start];
        let last = places.start + support.get() as usize;
        let found = (last..places.end).chain(places.start..last).find(|&it| is_possible(order[it]));
        found.inspect(|place| support.set((place - places.start) as u32)).is_some()
    }

    /// Removes the values that only this row, which is no longer possible, has supported.
    fn drop_row(
        &self,
        variables: &mut Variables,
        tuple: &[Variable],
        number: u32,
        candidates: &[u32],
    ) -> Narrowing {
        for (column, (&variable, value)) in tuple.iter().zip(self.row(number)).enumerate() {
            if variables.domain(variable).contains(value)
                && !self.has_support(variables, tuple, (column, value), candidates)
            {
                variables.remove(variable, value.clone())?;
            }
        }
        Ok(())
    }

    /// The rows of the values that were lost since a fixpoint, if they are fewer than `most`.
    fn lost_rows(&self, domains: &[Domain], most: usize) -> Option<Vec<&[u32]>> {
        let mut runs = Vec::new();
        for (column, ranges) in self.lost_values(domains, most / 4)?.iter().enumerate() {
            let order = &self.columns[column].order;
            runs.extend(ranges.iter().map(|range| &order[self.places(column, range)]));
        }
        (runs.iter().map(|run| run.len()).sum::<usize>() < most).then_some(runs)
    }

    fn keep_rows(&self, variables: &mut Variables, tuple: &[Variable], rows: &[u32]) -> Narrowing {
        let is_possible = |&number: &u32| self.is_possible(variables, tuple, number);
        let possible: Vec<u32> = rows.iter().copied().filter(is_possible).collect();
        for (column, &variable) in tuple.iter().enumerate() {
            let values = possible.iter().map(|&it| Interval::point(self.row(it)[column].clone()));
            variables.restrict(variable, &Domain::from_intervals(values).ok_or(Inconsistent)?)?;
        }
        Ok(())
    }

    /// Tells whether it has started from a fixpoint.
    fn narrow_many(
        &self,
        variables: &mut Variables,
        tuple: &[Variable],
        rows: &[u32],
    ) -> Result<bool, Impasse> {
        let Some(lost) = self.lost_rows(&domains_of(variables, tuple), rows.len()) else {
            return self.keep_rows(variables, tuple, rows).map(|()| false);
        };
        for &number in lost.into_iter().flatten() {
            self.drop_row(variables, tuple, number, rows)?;
        }
        Ok(true)
    }

    pub(super) fn propagate(
        &self,
        variables: &mut Variables,
        tuple: &[Variable],
    ) -> PropagationResult {
        let changes = variables.changes;
        let rows = self.candidates(variables, tuple);
        let has_many = rows.len() > FEW_ROWS;
        let mut has_used_fixpoint = false;
        if has_many {
            has_used_fixpoint = self.narrow_many(variables, tuple, rows)?;
        } else {
            self.keep_rows(variables, tuple, rows)?;
        }
        // A value that one column loses can end rows in another only if both have the same variable.
        let has_repeats = || (1..tuple.len()).any(|end| tuple[..end].contains(&tuple[end]));
        if variables.changes != changes && has_repeats() {
            return Ok(Progress::Partial);
        }
        if has_many {
            let mut fixpoints = self.fixpoints.borrow_mut();
            if has_used_fixpoint || fixpoints.len() == MAX_FIXPOINTS {
                fixpoints.pop();
            }
            fixpoints.push(domains_of(variables, tuple));
        }
        let open = tuple.iter().filter(|&&variable| !variables.domain(variable).is_fixed());
        Ok(if open.count() <= 1 { Progress::Entailed } else { Progress::Fixpoint })
    }
}
