//! Finds out what is true in a range where some piece of an equation is an identity.
//!
//! The range is cut wherever a node jumps or meets the edge of its domain, the innermost node first.
//! Between two cuts the equation is analytic or has no value, so an identity holds on all of such a
//! cell or on none. Each cut is checked on its own.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::cover::{Effort, Part};
use super::dyadic::Dyadic;
use super::enclose::{Enclosing, span_of};
use super::findings::{Range, Zeros, with_gap_if_undecided};
use super::piecewise::{SOLVING_COST, Solve};
use super::places::{placed, shown, sorted_once};
use crate::number::proven::{Expression, Kernel, Node, NodeId, Replacement};
use crate::number::{Context, EquationFault, Exact, NumberResult, RoundingMode, Symbolic};

/// An open range on which the nodes before `next` are analytic, once the jumps are replaced.
struct Cell {
    range: Range,
    next: usize,
    replaced: FxHashMap<NodeId, Replacement>,
}

/// A place, with the value that an operand is known to have there.
type Cut = (Symbolic, Option<(NodeId, Symbolic)>);

pub struct Cells<'a> {
    cx: &'a Context,
    expression: &'a Expression,
    root: NodeId,
    solve: Solve,
    /// All nodes that must have a value, with the root last.
    nodes: Vec<NodeId>,
    /// Those of them at which a cell may have to be cut.
    critical: Vec<NodeId>,
    pending: VecDeque<Cell>,
    effort: Effort,
}

impl<'a> Cells<'a> {
    pub fn new(cx: &'a Context, expression: &'a Expression, root: NodeId, solve: Solve) -> Self {
        let partial = expression.partial_nodes();
        let mut nodes = expression.support(&[&partial[..], &[root]].concat());
        let is_critical = |id: &NodeId| {
            matches!(expression[*id], Node::Round(..) | Node::Select(..))
                || partial.binary_search(id).is_ok()
        };
        let critical = nodes.iter().copied().filter(is_critical).collect();
        nodes.push(root);
        Cells {
            cx,
            expression,
            root,
            solve,
            nodes,
            critical,
            pending: VecDeque::new(),
            effort: Effort::FULL,
        }
    }

    /// An account in which each stretch is an open range that is full of solutions.
    pub fn zeros(&mut self, range: &Range) -> NumberResult<Zeros> {
        if let Some(gap) = self.gap_unless_affordable(range)? {
            return Ok(gap);
        }
        let mut zeros = Zeros::default();
        for end in range.ends() {
            zeros.merge(self.at_cut(&(end.clone(), None))?);
        }
        self.pending.push_back(Cell {
            range: range.clone(),
            next: 0,
            replaced: FxHashMap::default(),
        });
        while let Some(cell) = self.pending.pop_front() {
            let range = cell.range.clone();
            zeros.merge(with_gap_if_undecided(self.examine(cell), || Ok(range))?);
        }
        Ok(zeros)
    }

    /// The value at a place, unless some node has none there.
    pub fn value_at(&self, (place, known): &Cut) -> NumberResult<Option<Symbolic>> {
        self.expression.value_at(self.cx, &self.nodes, place, known.as_slice())
    }

    fn at_cut(&self, cut @ (place, _): &Cut) -> NumberResult<Zeros> {
        let is_zero = |value: Option<Symbolic>| {
            value.map_or(Ok(false), |value| Ok(value.sign(self.cx)?.is_eq()))
        };
        let is_solution = placed(self.cx, place, self.value_at(cut).and_then(is_zero));
        let found = is_solution.map(|is_solution| Zeros::at(is_solution.then(|| place.clone())));
        with_gap_if_undecided(found, || Ok([place.clone(), place.clone()].into()))
    }

    fn gap_unless_affordable(&mut self, range: &Range) -> NumberResult<Option<Zeros>> {
        if self.effort.spend(SOLVING_COST * (4 + self.nodes.len())) {
            return Ok(None);
        }
        let place = shown(self.cx, range.ends().next().unwrap_or(&0.into()))?;
        Ok(Some(Zeros::unknown_in(range, EquationFault::UndecidedAtBreak(place))))
    }

    fn examine(&mut self, cell: Cell) -> NumberResult<Zeros> {
        let cx = self.cx;
        if let Some(gap) = self.gap_unless_affordable(&cell.range)? {
            return Ok(gap);
        }
        let Some(&node) = self.critical.get(cell.next) else { return self.on_analytic(&cell) };
        let Some(cuts) = self.cuts(node, &cell)? else { return self.divide(cell) };
        let mut zeros = Zeros::default();
        let places = sorted_once(cx, cuts.iter().map(|(place, _)| place.clone()).collect())?;
        for cut in &cuts {
            zeros.merge(self.at_cut(cut)?);
        }
        for range in pieces(&cell.range, &places) {
            let inside = inner_point(cx, &range)?;
            let mut replaced = cell.replaced.clone();
            if placed(cx, &inside, self.settle(node, &inside, &mut replaced))? {
                self.pending.push_back(Cell { range, next: cell.next + 1, replaced });
            } else if self.has_negative_base_somewhere(node, &cell)? {
                zeros.merge(Zeros::unknown_in(
                    &range,
                    EquationFault::NegativeBase(shown(cx, &inside)?),
                ));
            }
        }
        Ok(zeros)
    }

    /// Whether a node is a power whose exponent varies, so that a negative base has a value at some places.
    fn has_negative_base_somewhere(&self, node: NodeId, cell: &Cell) -> NumberResult<bool> {
        let Node::Power(_, exponent, _) = self.expression[node] else { return Ok(false) };
        let (part, exponent) = self.extract(exponent, cell)?;
        Ok(part.as_constant(exponent).is_none())
    }

    /// Notes which piece a node is on at a place, and tells whether it is analytic around there.
    fn settle(
        &self,
        node: NodeId,
        x: &Symbolic,
        replaced: &mut FxHashMap<NodeId, Replacement>,
    ) -> NumberResult<bool> {
        let cx = self.cx;
        let value_of = |id| self.expression.value_at(cx, &self.expression.support(&[id]), x, &[]);
        let Some(value) = value_of(node)? else { return Ok(false) };
        let sign_of = |id| value_of(id)?.unwrap_or_default().sign(cx);
        match self.expression[node] {
            Node::Round(..) => replaced.insert(node, Replacement::Value(value)),
            Node::Select(test, cases) => replaced
                .insert(node, Replacement::Operand(cases[(sign_of(test)? as isize + 1) as usize])),
            Node::Power(base, exponent, _) if sign_of(base)?.is_lt() => {
                let (part, exponent) =
                    self.expression.extract(cx, exponent, |id| replaced.get(&id).cloned())?;
                return Ok(part.as_constant(exponent).is_some());
            }
            _ => None,
        };
        Ok(true)
    }

    fn extract(&self, node: NodeId, cell: &Cell) -> NumberResult<(Expression, NodeId)> {
        self.expression.extract(self.cx, node, |id| cell.replaced.get(&id).cloned())
    }

    fn on_analytic(&mut self, cell: &Cell) -> NumberResult<Zeros> {
        let (piece, root) = self.extract(self.root, cell)?;
        let found = (self.solve)(self.cx, piece, root, &cell.range, &mut self.effort)?;
        if !found.stretches.is_empty() {
            return Ok(Zeros::throughout(&cell.range));
        }
        found.with_points_where(|point| cell.range.contains_strictly(self.cx, point))
    }

    /// Where a node may jump or lose its value in a cell. It is `None` if the places are too many.
    fn cuts(&mut self, node: NodeId, cell: &Cell) -> NumberResult<Option<Vec<Cut>>> {
        use Kernel::*;
        let cx = self.cx;
        let (operand, levels) = match self.expression[node] {
            Node::Round(mode, operand) => match self.steps(mode, operand, cell)? {
                Some(levels) => (operand, levels),
                None => return Ok(None),
            },
            Node::Apply(Asin | Acos | Atanh, operand) => (operand, vec![(-1).into(), 1.into()]),
            Node::Apply(Acosh, operand) => (operand, vec![1.into()]),
            Node::Apply(_, operand)
            | Node::Divide(_, operand)
            | Node::IntegerPower(operand, _)
            | Node::Power(operand, ..)
            | Node::Select(operand, _) => (operand, vec![0.into()]),
            _ => unreachable!("any other node is analytic"),
        };
        let is_tangent = matches!(self.expression[node], Node::Apply(Tan, _));
        let mut cuts = Vec::new();
        for level in levels {
            let (mut part, own) = self.extract(operand, cell)?;
            let test = if is_tangent {
                part.add(cx, Node::Apply(Cos, own))?
            } else {
                part.minus_constant(cx, own, &level)?
            };
            // An operand that is at the level throughout gives no cut.
            let Zeros { points, stretches: _, gaps } =
                (self.solve)(cx, part, test, &cell.range, &mut self.effort)?;
            if !gaps.is_empty() {
                return Ok(None);
            }
            for point in points {
                if cell.range.contains_strictly(cx, &point)? {
                    cuts.push((point, (!is_tangent).then(|| (operand, level.clone()))));
                }
            }
        }
        Ok(Some(cuts))
    }

    /// The values of an operand at which its rounding changes, if it passes only a few in a cell.
    fn steps(
        &self,
        mode: RoundingMode,
        operand: NodeId,
        cell: &Cell,
    ) -> NumberResult<Option<Vec<Symbolic>>> {
        const MAX_WIDTH_BITS: i64 = 3;
        let cx = self.cx;
        let Some(window) = cell.range.window() else { return Ok(None) };
        let part = Part::around(cx, &window)?;
        let (own, root) = self.extract(operand, cell)?;
        let found = Enclosing { cx, bits: part.working_bits() }.nodes(
            &own,
            &own.support(&[root]),
            &part.span(),
        )?;
        let values = found[root].values.hull();
        let ends = values.as_ref().and_then(|values| values.finite());
        let Some([low, high]) = ends.filter(|[low, high]| high.bits_between(low) <= MAX_WIDTH_BITS)
        else {
            return Ok(None);
        };
        let is_to_nearest =
            matches!(mode, RoundingMode::HalfUp | RoundingMode::HalfDown | RoundingMode::HalfEven);
        let (first, _) = low.to_exact(cx)?.round(cx, RoundingMode::Floor)?;
        let (last, _) = high.to_exact(cx)?.round(cx, RoundingMode::Floor)?;
        let wholes = std::iter::successors(Some(first), |whole| (*whole < last).then(|| whole + 1));
        let level = |whole| Exact::scaled(whole * 10 + 5 * u8::from(is_to_nearest), -1).into();
        Ok(Some(wholes.map(level).collect()))
    }

    /// Cuts a cell at a place that has no meaning, so that each side has less to deal with.
    fn divide(&mut self, cell: Cell) -> NumberResult<Zeros> {
        /// An endless cell is cut back until its one end is this far out.
        const FAR: i64 = 40;
        let middle = inner_point(self.cx, &cell.range)?;
        let is_near = Range::from([(-FAR).into(), FAR.into()]).contains(self.cx, &middle)?;
        if cell.range.window().is_none() && !is_near {
            return Ok(Zeros::unknown_in(&cell.range, EquationFault::NeedsRange));
        }
        for range in pieces(&cell.range, std::slice::from_ref(&middle)) {
            self.pending.push_back(Cell {
                range,
                next: cell.next,
                replaced: cell.replaced.clone(),
            });
        }
        self.at_cut(&(middle, None))
    }
}

/// The ranges between places that lie within a range, in rising order.
fn pieces(range: &Range, places: &[Symbolic]) -> Vec<Range> {
    let cuts = || places.iter().cloned().map(Some);
    let lows = std::iter::once(range.low.clone()).chain(cuts());
    lows.zip(cuts().chain([range.high.clone()])).map(|(low, high)| Range { low, high }).collect()
}

/// A short fraction strictly between the ends of a range, which differ.
fn inner_point(cx: &Context, range: &Range) -> NumberResult<Symbolic> {
    const STRIDE: i64 = 16;
    let (low, high) = match (range.low.clone(), range.high.clone()) {
        (Some(low), Some(high)) => (low, high),
        (Some(low), None) => (low.clone(), low.plus(cx, &STRIDE.into())?),
        (None, Some(high)) => (high.clone().minus(cx, &STRIDE.into())?, high),
        (None, None) => return Ok(0.into()),
    };
    let mut bits = 64;
    loop {
        cx.check_precision(bits)?;
        let (below, above) = (span_of(cx, &low, bits)?, span_of(cx, &high, bits)?);
        if let (Some(low), Some(high)) = (below.high.finite(), above.low.finite())
            && low < high
        {
            return Dyadic::split_point(low, high).to_symbolic(cx);
        }
        bits *= 2;
    }
}
