//! Solutions as places on the number line: their order, and how a message names one.

use std::cmp::Ordering;

use crate::number::{
    Context, EquationFault, Exact, Fault, Number, NumberResult, RoundingMode, Symbolic, decimal,
};
use crate::sort::try_sort;

const DIGITS: i64 = 10;

/// A value for a message, with ten digits at most and no trailing zeros.
pub fn shown(cx: &Context, value: &Symbolic) -> NumberResult<Number> {
    shown_to(cx, value, DIGITS)
}

/// One end of a range for a message, with more digits if the other end shares the first few.
pub fn shown_apart(cx: &Context, end: &Symbolic, other: &Symbolic) -> NumberResult<Number> {
    let magnitude = |value: &Symbolic| shown(cx, value).map(|shown| Exact::from(&shown).log10());
    let shared = magnitude(end)? - magnitude(&other.clone().minus(cx, end)?)?;
    shown_to(cx, end, DIGITS.max(shared as i64 + DIGITS / 2))
}

fn shown_to(cx: &Context, value: &Symbolic, digits: i64) -> NumberResult<Number> {
    let (rounded, _) = value.round_significant(cx, digits, RoundingMode::HalfEven)?;
    let ideal_scale = if rounded.log10() > 2.0 * DIGITS as f64 { i32::MIN.into() } else { 0 };
    rounded.terminating(cx, ideal_scale)?.map_or_else(|| decimal::from_scaled(rounded), Ok)
}
/// The fault for solutions near a place that can be neither proven nor ruled out.
pub fn undecided_near(cx: &Context, place: &Symbolic) -> Fault {
    match shown(cx, place) {
        Ok(place) => EquationFault::Undecided(place).into(),
        Err(fault) => fault,
    }
}

/// Names the place in the fault, if a question about it has stayed open.
pub fn placed<T>(cx: &Context, place: &Symbolic, answer: NumberResult<T>) -> NumberResult<T> {
    answer.map_err(
        |fault| if let Fault::Undecided(_) = fault { undecided_near(cx, place) } else { fault },
    )
}

pub fn compare(cx: &Context, a: &Symbolic, b: &Symbolic) -> NumberResult<Ordering> {
    placed(cx, a, a.clone().minus(cx, b)?.sign(cx))
}

/// In rising order, and each once.
pub fn sorted_once(cx: &Context, places: Vec<Symbolic>) -> NumberResult<Vec<Symbolic>> {
    let mut distinct: Vec<Symbolic> = Vec::new();
    for place in try_sort(places.iter().collect(), |a, b| compare(cx, a, b).map(Ordering::is_gt))? {
        if distinct.last().map_or(Ok(true), |last| compare(cx, last, place).map(Ordering::is_lt))? {
            distinct.push(place.clone());
        }
    }
    Ok(distinct)
}
