//! Functions of any number of values. They widen as `+`, `/`, `min` and `max` do.

use super::total::Total;
use super::{dispatch, symbolic};
use crate::number::{Context, Fault, Number, Outcome};
use crate::sort::try_sort;

fn reduce(
    cx: &Context,
    values: Vec<Number>,
    operation: fn(&Context, Number, Number) -> Outcome,
) -> Outcome {
    let mut values = values.into_iter();
    let first = values.next().ok_or(Fault::Undefined)?;
    values.try_fold(first, |x, y| operation(cx, x, y))
}

pub fn min(cx: &Context, values: Vec<Number>) -> Outcome {
    reduce(cx, values, dispatch::min)
}

pub fn max(cx: &Context, values: Vec<Number>) -> Outcome {
    reduce(cx, values, dispatch::max)
}

pub fn sum(cx: &Context, values: Vec<Number>) -> Outcome {
    let mut total = Total::default();
    for value in values {
        total.add(cx, value)?;
    }
    total.value(cx)
}

pub fn mean(cx: &Context, values: Vec<Number>) -> Outcome {
    if values.is_empty() {
        return Err(Fault::Undefined);
    }
    let count = Number::Int(values.len() as i64);
    dispatch::divide(cx, sum(cx, values)?, count)
}

pub fn median(cx: &Context, values: Vec<Number>) -> Outcome {
    let last = values.len().checked_sub(1).ok_or(Fault::Undefined)?;
    let sorted = try_sort(values.iter().collect(), |x: &Number, y: &Number| {
        cx.poll()?;
        symbolic::compare_values(cx, x.carried(cx), y.carried(cx)).map(|order| order.is_gt())
    })?;
    match sorted[last / 2..=last.div_ceil(2)] {
        [middle] => Ok(middle.clone()),
        ref pair => mean(cx, pair.iter().copied().cloned().collect()),
    }
}
