//! Constraints whose truth is a variable, with 1 for true and 0 for false.

use super::{Linear, Progress, PropagationResult};
use crate::constraint::variables::Variables;
use crate::constraint::{Domain, Extended, Inconsistent, Variable};

fn decide(variables: &mut Variables, truth: Variable, holds: Option<bool>) -> PropagationResult {
    let Some(holds) = holds else { return Ok(Progress::Fixpoint) };
    variables.assign(truth, i64::from(holds).into())?;
    Ok(Progress::Entailed)
}

fn known(variables: &Variables, truth: Variable) -> Option<bool> {
    variables.domain(truth).value().map(|value| value == Extended::ONE)
}

pub fn linear(
    variables: &mut Variables,
    truth: Variable,
    [if_true, if_false]: &[Linear; 2],
) -> PropagationResult {
    match known(variables, truth) {
        Some(true) => if_true.propagate(variables),
        Some(false) => if_false.propagate(variables),
        None => decide(variables, truth, if_true.truth(variables)),
    }
}

pub fn member(
    variables: &mut Variables,
    truth: Variable,
    variable: Variable,
    set: &Domain,
) -> PropagationResult {
    match known(variables, truth) {
        Some(true) => variables.restrict(variable, set)?,
        Some(false) => variables.restrict(variable, &set.complement().ok_or(Inconsistent)?)?,
        None => {
            let domain = variables.domain(variable);
            let holds = match domain.intersection(set) {
                Some(common) => (common == *domain).then_some(true),
                None => Some(false),
            };
            return decide(variables, truth, holds);
        }
    }
    Ok(Progress::Entailed)
}
