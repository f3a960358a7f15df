//! The lesser or greater of two values, and the absolute value.

use super::{Function, Progress, PropagationResult};
use crate::constraint::variables::{Bound, Variables};
use crate::constraint::{Extended, Interval, Operation};

/// The rule is stated for `max`, and `min` is the same on negated values.
pub fn propagate<T: Bound>(variables: &mut Variables, function: &Function) -> PropagationResult {
    let &Function { operation, left, right, result, .. } = function;
    let is_min = operation == Operation::Min;
    let read = |variables: &Variables, variable| variables.bounds::<T>(variable).negated_if(is_min);
    let [a, b] = [left, right].map(|operand| read(variables, operand));
    let greater = Interval { low: a.low.max(b.low), high: a.high.max(b.high) };
    variables.narrow(result, greater.negated_if(is_min))?;
    for (operand, other) in [(left, right), (right, left)] {
        let mut allowed = read(variables, result);
        if read(variables, other).high >= allowed.low {
            allowed.low = read(variables, operand).low;
        }
        variables.narrow(operand, allowed.negated_if(is_min))?;
    }
    Ok(Progress::Partial)
}

pub fn abs(variables: &mut Variables, function: &Function) -> PropagationResult {
    let &Function { left: operand, result, .. } = function;
    variables.narrow(result, Interval::at_least(Extended::ZERO))?;
    for (target, source) in [(result, operand), (operand, result)] {
        let values = variables.domain(source);
        variables.restrict(target, &values.union(&values.negated()))?;
    }
    Ok(if variables.domain(result).is_fixed() { Progress::Entailed } else { Progress::Fixpoint })
}
