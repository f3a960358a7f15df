//! Constraints that look values up: in a list by an index, or among the rows of a table.

use super::{Progress, PropagationResult};
use crate::constraint::variables::Variables;
use crate::constraint::{Domain, Extended, Inconsistent, Interval, Variable};

pub fn element(
    variables: &mut Variables,
    index: Variable,
    items: &[Variable],
    value: Variable,
) -> PropagationResult {
    variables.narrow::<Extended>(index, Interval::new(1, items.len() as i64))?;
    let mut indices = Vec::new();
    let mut values = Vec::new();
    let wanted = variables.domain(value);
    variables.domain(index).for_each_word(|position| {
        let item = variables.domain(items[position as usize - 1]);
        let Some(common) = item.intersection(wanted) else { return };
        indices.push(Interval::new(position, position));
        if common.has_holes() {
            values.extend_from_slice(&common.ranges())
        } else {
            values.push(common.bounds())
        }
    });
    variables.restrict(index, &Domain::from_intervals(indices).ok_or(Inconsistent)?)?;
    let values = Domain::from_intervals(values).ok_or(Inconsistent)?;
    variables.restrict(value, &values)?;
    if let Some(Extended::Small(position)) = variables.domain(index).value() {
        variables.restrict(items[position as usize - 1], &values)?;
    }
    Ok(Progress::Partial)
}

/// The tuple has at least one variable.
pub fn table(
    variables: &mut Variables,
    tuple: &[Variable],
    rows: &[Extended],
) -> PropagationResult {
    let is_possible = |row: &&[Extended]| {
        tuple.iter().zip(*row).all(|(&variable, value)| variables.domain(variable).contains(value))
    };
    let possible: Vec<_> = rows.chunks(tuple.len()).filter(is_possible).collect();
    let changes = variables.changes;
    for (column, &variable) in tuple.iter().enumerate() {
        let values = possible.iter().map(|row| Interval::point(row[column].clone()));
        variables.restrict(variable, &Domain::from_intervals(values).ok_or(Inconsistent)?)?;
    }
    let open = tuple.iter().filter(|&&variable| !variables.domain(variable).is_fixed());
    let is_entailed = variables.changes == changes && open.count() <= 1;
    Ok(if is_entailed { Progress::Entailed } else { Progress::Partial })
}
