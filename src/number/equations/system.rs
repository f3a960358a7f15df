//! Systems in which at most one equation is neither linear nor gives an unknown outright.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::findings::Range;
use super::linear;
use super::places::compare;
use super::solutions::solutions;
use crate::number::proven::{Expression, Node, NodeId};
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};
use crate::sort::{CompactSort, try_sort};

/// Each solution has a value for each of `count` unknowns. They rise by the first, then by the second.
pub fn solve(
    cx: &Context,
    expression: Expression,
    roots: &[NodeId],
    count: usize,
) -> NumberResult<Vec<Vec<Symbolic>>> {
    match linear::solve(cx, &expression, roots, count) {
        Err(Fault::Equation(fault)) if *fault == EquationFault::NotLinear => {}
        solved => return Ok(solved?.into_iter().collect()),
    }
    let mut system = System::new(cx, expression, roots, count)?;
    let found = match system.eliminate() {
        // A part that has become a constant has no value.
        Err(Fault::Undefined | Fault::ZeroDivisor) => return Ok(Vec::new()),
        eliminated => eliminated.and_then(|()| system.solve_the_rest())?,
    };
    let comes_later = |a: &Vec<Symbolic>, b: &Vec<Symbolic>| {
        let mut orders = a.iter().zip(b).map(|(a, b)| compare(cx, a, b));
        orders
            .find(|order| *order != Ok(Ordering::Equal))
            .map_or(Ok(false), |order| order.map(Ordering::is_gt))
    };
    Ok(try_sort(found.iter().collect(), comes_later)?.into_iter().cloned().collect())
}

struct System<'a> {
    cx: &'a Context,
    expression: Expression,
    /// The equations that have not been used, each with its index. The linear ones come first.
    equations: Vec<(usize, NodeId)>,
    /// Each unknown in terms of those that are left.
    unknowns: Vec<NodeId>,
    left: Vec<usize>,
    /// The nodes that must have a value.
    partial: Vec<NodeId>,
}

impl<'a> System<'a> {
    fn new(
        cx: &'a Context,
        mut expression: Expression,
        roots: &[NodeId],
        count: usize,
    ) -> NumberResult<Self> {
        let are_linear: Vec<bool> = roots
            .iter()
            .map(|&root| linear::is_linear(cx, &expression, root))
            .collect::<NumberResult<_>>()?;
        let mut equations: Vec<_> = roots.iter().copied().enumerate().collect();
        equations.compact_sort_by(|a, b| are_linear[b.0].cmp(&are_linear[a.0]));
        let unknowns = (0..count).map(|index| expression.unknown(index)).collect();
        let partial = expression.partial_nodes();
        Ok(System { cx, expression, equations, unknowns, left: (0..count).collect(), partial })
    }

    /// Uses one equation after another to replace an unknown, until one unknown is left.
    fn eliminate(&mut self) -> NumberResult<()> {
        while self.left.len() > 1
            && let Some((place, unknown, coefficient)) = self.outright()?
        {
            let (_, equation) = self.equations.remove(place);
            let zero = self.expression.constant(0);
            let rest = self.substituted(&[equation], unknown, zero)?[&equation];
            let divisor = self.expression.constant(coefficient.negated());
            let value = self.expression.add(self.cx, Node::Divide(rest, divisor))?;
            let equations = self.equations.iter().map(|&(_, root)| root);
            let roots: Vec<NodeId> =
                equations.chain(self.unknowns.clone()).chain(self.partial.clone()).collect();
            let copies = self.substituted(&roots, unknown, value)?;
            let equations = self.equations.iter_mut().map(|(_, root)| root);
            equations
                .chain(&mut self.unknowns)
                .chain(&mut self.partial)
                .for_each(|id| *id = copies[id]);
            self.left.retain(|&other| other != unknown);
        }
        Ok(())
    }

    /// The first equation that has some unknown only with a constant factor, that unknown and the factor.
    fn outright(&self) -> NumberResult<Option<(usize, usize, Symbolic)>> {
        for (place, &(_, root)) in self.equations.iter().enumerate() {
            // The first unknown is kept if it can be, so that messages are about it.
            for &unknown in self.left.iter().rev() {
                if let Some(coefficient) = self.coefficient(root, unknown)?
                    && coefficient.sign(self.cx)?.is_ne()
                {
                    return Ok(Some((place, unknown, coefficient)));
                }
            }
        }
        Ok(None)
    }

    fn coefficient(&self, root: NodeId, unknown: usize) -> NumberResult<Option<Symbolic>> {
        let cx = self.cx;
        let mut slopes: FxHashMap<NodeId, Symbolic> = FxHashMap::default();
        for id in self.expression.support(&[root]) {
            let of = |operand| slopes.get(&operand).cloned().unwrap_or_default();
            let constant = |operand| self.expression.as_constant(operand);
            let slope = match self.expression[id] {
                Node::Unknown(index) if index == unknown => 1.into(),
                node if !node.operands().any(|operand| slopes.contains_key(&operand)) => continue,
                Node::Negate(a) => of(a).negated(),
                Node::Add(a, b) => of(a).plus(cx, &of(b))?,
                Node::Multiply(a, b) | Node::Multiply(b, a) if let Some(factor) = constant(b) => {
                    of(a).times(cx, factor)?
                }
                Node::Divide(a, b) if let Some(divisor) = constant(b) => {
                    of(a).divided_by(cx, divisor)?
                }
                _ => return Ok(None),
            };
            slopes.insert(id, slope);
        }
        Ok(slopes.remove(&root))
    }

    /// Adds a copy of some nodes with another node in the place of an unknown.
    fn substituted(
        &mut self,
        roots: &[NodeId],
        unknown: usize,
        value: NodeId,
    ) -> NumberResult<FxHashMap<NodeId, NodeId>> {
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for id in self.expression.support(roots) {
            let copy = match self.expression[id] {
                Node::Unknown(index) if index == unknown => value,
                Node::Unknown(_) | Node::Constant(_) => id,
                node => {
                    self.expression.add(self.cx, node.map_operands(|operand| copies[&operand]))?
                }
            };
            copies.insert(id, copy);
        }
        Ok(copies)
    }

    fn solve_the_rest(&self) -> NumberResult<Vec<Vec<Symbolic>>> {
        let cx = self.cx;
        if self.left.len() > 1 {
            return Err(match self.equations[..] {
                [] | [_] => EquationFault::TooFewEquations,
                [.., (first, _), (second, _)] => EquationFault::NotReducible([first, second]),
            }
            .into());
        }
        // An equation that has become an identity says nothing, and the next is tried.
        let mut refusal = EquationFault::FreeUnknowns(self.left.clone()).into();
        for (place, &(_, root)) in self.equations.iter().enumerate() {
            let (part, root) = self.expression.extract(cx, root, |_| None)?;
            match solutions(cx, &part, root, &Range::default()) {
                Ok(found) => {
                    return found
                        .iter()
                        .filter_map(|x| self.completed(x, place).transpose())
                        .collect();
                }
                Err(Fault::Equation(fault)) => {
                    refusal = EquationFault::InSystem(self.left[0], fault).into()
                }
                Err(fault) => return Err(fault),
            }
        }
        Err(refusal)
    }

    /// All unknowns where the last has a value that solves one equation, if it solves the others too.
    fn completed(&self, x: &Symbolic, solved: usize) -> NumberResult<Option<Vec<Symbolic>>> {
        let value_of = |ids: &[NodeId]| {
            self.expression.value_at(self.cx, &self.expression.support(ids), x, &[])
        };
        if value_of(&self.partial)?.is_none() {
            return Ok(None);
        }
        for (_, &(_, root)) in
            self.equations.iter().enumerate().filter(|&(place, _)| place != solved)
        {
            if value_of(&[root])?
                .map_or(Ok(true), |value| value.sign(self.cx).map(Ordering::is_ne))?
            {
                return Ok(None);
            }
        }
        self.unknowns.iter().map(|&id| value_of(&[id])).collect()
    }
}
