//! Functions of any number of values. They go through the table's own `+`, `/`, `min` and `max`,
//! so they widen as those do.

use super::Environment;
use crate::number::widen::compare_exactly;
use crate::number::{Fault, Number, Outcome, RoundingMode, WordOp, symbolic};

fn apply(environment: &Environment, op: WordOp, x: Number, y: Number) -> Outcome {
    environment.cx.poll()?;
    environment.functions.of_word(op).apply(
        environment,
        [x, y, Number::Int(0)],
        RoundingMode::HalfUp,
    )
}

pub fn reduce(environment: &Environment, op: WordOp, values: Vec<Number>) -> Outcome {
    let mut values = values.into_iter();
    let first = values.next().ok_or(Fault::Undefined)?;
    values.try_fold(first, |x, y| apply(environment, op, x, y))
}

pub fn sum(environment: &Environment, values: Vec<Number>) -> Outcome {
    if values.is_empty() { Ok(Number::Int(0)) } else { reduce(environment, WordOp::Add, values) }
}

pub fn mean(environment: &Environment, values: Vec<Number>) -> Outcome {
    let count = Number::Int(values.len() as i64);
    apply(environment, WordOp::Divide, reduce(environment, WordOp::Add, values)?, count)
}

pub fn median(environment: &Environment, values: Vec<Number>) -> Outcome {
    let (forms, mut sorted): (Vec<_>, Vec<_>) = values.into_iter().partition(Number::is_symbolic);
    sorted.sort_by(compare_exactly);
    // Comparing a form can fail, which the library's sort has no way to tell.
    for form in forms {
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            match symbolic::compare(&environment.cx, sorted[middle].clone(), form.clone())?.is_lt()
            {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        sorted.insert(low, form);
    }
    let last = sorted.len().checked_sub(1).ok_or(Fault::Undefined)?;
    match &sorted[last / 2..=last.div_ceil(2)] {
        [middle] => Ok(middle.clone()),
        pair => mean(environment, pair.to_vec()),
    }
}
