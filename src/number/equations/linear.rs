//! Systems of linear equations, solved exactly by elimination.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::number::proven::{Expression, Node, NodeId};
use crate::number::{Context, EquationFault, NumberResult, Symbolic};

/// A constant, plus multiples of the unknowns by their indices.
#[derive(Clone, Default)]
struct Form {
    constant: Symbolic,
    terms: BTreeMap<usize, Symbolic>,
}

impl Form {
    fn plus_multiple(
        mut self,
        cx: &Context,
        other: &Form,
        factor: &Symbolic,
    ) -> NumberResult<Form> {
        self.constant = self.constant.plus(cx, &other.constant.times(cx, factor)?)?;
        for (&unknown, coefficient) in &other.terms {
            let sum = coefficient
                .times(cx, factor)?
                .plus(cx, &self.terms.remove(&unknown).unwrap_or_default())?;
            if sum.sign(cx)?.is_ne() {
                self.terms.insert(unknown, sum);
            }
        }
        Ok(self)
    }

    fn scaled(&self, cx: &Context, factor: &Symbolic) -> NumberResult<Form> {
        Form::default().plus_multiple(cx, self, factor)
    }

    /// With a form put in for an unknown.
    fn substituted(mut self, cx: &Context, unknown: usize, value: &Form) -> NumberResult<Form> {
        match self.terms.remove(&unknown) {
            Some(coefficient) => self.plus_multiple(cx, value, &coefficient),
            None => Ok(self),
        }
    }

    fn bytes(&self) -> usize {
        self.terms.values().map(|it| 64 + it.bytes()).sum()
    }
}

/// `None` if the node is not linear.
fn form_of(cx: &Context, expression: &Expression, root: NodeId) -> NumberResult<Option<Form>> {
    let mut forms: FxHashMap<NodeId, Form> = FxHashMap::default();
    let mut bytes = 0;
    for id in expression.support(&[root]) {
        let form = match expression[id] {
            Node::Unknown(index) => {
                Form { terms: BTreeMap::from([(index, 1.into())]), ..Form::default() }
            }
            Node::Constant(index) => {
                Form { constant: expression.constants()[index].clone(), ..Form::default() }
            }
            Node::Negate(a) => forms[&a].scaled(cx, &(-1).into())?,
            Node::Add(a, b) => forms[&a].clone().plus_multiple(cx, &forms[&b], &1.into())?,
            Node::Multiply(a, b) | Node::Multiply(b, a) if forms[&b].terms.is_empty() => {
                forms[&a].scaled(cx, &forms[&b].constant)?
            }
            Node::Divide(a, b) if forms[&b].terms.is_empty() => {
                forms[&a].scaled(cx, &Symbolic::from(1).divided_by(cx, &forms[&b].constant)?)?
            }
            _ => return Ok(None),
        };
        bytes += form.bytes();
        cx.memory.check_scratch(bytes)?;
        forms.insert(id, form);
    }
    Ok(forms.remove(&root))
}

pub fn is_linear(cx: &Context, expression: &Expression, root: NodeId) -> NumberResult<bool> {
    Ok(form_of(cx, expression, root)?.is_some())
}

/// The values of `count` unknowns that make all the nodes zero, or `None` if there are none.
pub fn solve(
    cx: &Context,
    expression: &Expression,
    roots: &[NodeId],
    count: usize,
) -> NumberResult<Option<Vec<Symbolic>>> {
    let mut equations = Vec::new();
    for &root in roots {
        equations.push(form_of(cx, expression, root)?.ok_or(EquationFault::NotLinear)?);
    }
    // Each unknown that has been eliminated, as a form in those that were left then.
    let mut solved: Vec<(usize, Form)> = Vec::new();
    let mut bytes = 0;
    for mut equation in equations {
        for (unknown, value) in &solved {
            equation = equation.substituted(cx, *unknown, value)?;
        }
        match equation.terms.pop_first() {
            Some((unknown, coefficient)) => {
                let value =
                    equation.scaled(cx, &Symbolic::from(-1).divided_by(cx, &coefficient)?)?;
                bytes += value.bytes();
                cx.memory.check_scratch(bytes)?;
                solved.push((unknown, value));
            }
            None if equation.constant.sign(cx)?.is_ne() => return Ok(None),
            None => {}
        }
    }
    let mut values: Vec<Option<Symbolic>> = vec![None; count];
    if solved.len() < count {
        let is_free = |&unknown: &usize| solved.iter().all(|(other, _)| *other != unknown);
        return Err(EquationFault::FreeUnknowns((0..count).filter(is_free).collect()).into());
    }
    for (unknown, form) in solved.into_iter().rev() {
        let mut value = form.constant;
        for (other, coefficient) in form.terms {
            value = value
                .plus(cx, &coefficient.times(cx, &values[other].clone().unwrap_or_default())?)?;
        }
        values[unknown] = Some(value);
    }
    Ok(values.into_iter().collect())
}
