//! A value that is the item of a list at an index.

use super::table::{FEW_ROWS, Table};
use super::{Progress, PropagationResult};
use crate::constraint::variables::Variables;
use crate::constraint::{Domain, Extended, Inconsistent, Interval, Variable};

pub fn propagate(
    variables: &mut Variables,
    index: Variable,
    items: &[Variable],
    value: Variable,
) -> PropagationResult {
    variables.narrow::<Extended>(index, Interval::new(1, items.len() as i64))?;
    let mut positions = Vec::new();
    variables.domain(index).for_each_word(|position| positions.push(position));
    let mut indices = Vec::new();
    let mut values = Vec::new();
    let mut bytes = 0;
    let wanted = variables.domain(value);
    for position in positions {
        let item = variables.domain(items[position as usize - 1]);
        let Some(common) = item.intersection(wanted) else { continue };
        indices.push(Interval::new(position, position));
        if common.has_holes() {
            bytes += 2 * common.boxed_bytes();
            variables.check_limits(bytes)?;
            values.extend_from_slice(&common.ranges())
        } else {
            values.push(common.bounds())
        }
    }
    variables.restrict(index, &Domain::from_intervals(indices).ok_or(Inconsistent)?)?;
    let values = Domain::from_intervals(values).ok_or(Inconsistent)?;
    variables.restrict(value, &values)?;
    if let Some(Extended::Small(position)) = variables.domain(index).value() {
        variables.restrict(items[position as usize - 1], &values)?;
    }
    Ok(Progress::Partial)
}

/// A long list of fixed items as a table of their places and values, which is quicker to narrow.
pub fn table_of_constants(variables: &Variables, items: &[Variable]) -> Option<Box<Table>> {
    if items.len() <= FEW_ROWS {
        return None;
    }
    let mut cells = Vec::new();
    for (place, &item) in (1..).zip(items) {
        cells.extend([Extended::Small(place), variables.domain(item).value()?]);
    }
    Some(Box::new(Table::new(cells, 2)))
}
