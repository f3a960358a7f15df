//! Curves with jumps and corners, such as those of `floor`, `abs` and `max`. Each piece is solved as
//! an equation of its own, and a solution is kept if it lies on that piece.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::cover::{Effort, Obstacle, Part, Verdict, cover};
use super::dyadic::Dyadic;
use super::enclose::{Enclosing, Enclosure, possible_cases};
use super::findings::{Range, Window, Zeros};
use super::places::{compare, placed};
use crate::number::proven::{Expression, Node, NodeId, Replacement};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, Symbolic};

/// A part with more than this many nodes that may jump in it, or pieces of one node, is divided first.
const MAX_CHOICES: usize = 3;
/// How many times more it costs to solve the pieces of a part than to enclose its values.
pub const SOLVING_COST: usize = 200;

/// Solves a simpler equation in a range.
pub type Solve = fn(&Context, Expression, NodeId, &Range, &mut Effort) -> NumberResult<Zeros>;

pub fn has_jumps(expression: &Expression, root: NodeId) -> bool {
    expression
        .support(&[root])
        .iter()
        .any(|&id| matches!(expression[id], Node::Round(..) | Node::Select(..)))
}

pub struct Pieces<'a> {
    pub cx: &'a Context,
    pub expression: &'a Expression,
    pub root: NodeId,
    pub solve: Solve,
}

impl Pieces<'_> {
    /// A stretch is reported wherever one piece's equation is an identity, whether or not the curve is on
    /// that piece.
    pub fn zeros(&self, window: &Window, effort: &mut Effort) -> NumberResult<Zeros> {
        let nodes = self.expression.support(&[self.root]);
        cover(self.cx, window, effort, nodes.len(), |part, effort| {
            self.examine(&nodes, part, window, effort)
        })
    }

    fn examine(
        &self,
        nodes: &[NodeId],
        part: &Part,
        window: &Window,
        effort: &mut Effort,
    ) -> NumberResult<Verdict> {
        let cx = self.cx;
        let found = Enclosing { cx, bits: part.working_bits() }.nodes(
            self.expression,
            nodes,
            &part.span(),
        )?;
        let inside =
            if found[self.root].values.has_zero() { clipped(cx, part, window)? } else { None };
        let Some(inside) = inside.map(Range::from) else {
            return Ok(Verdict::Settled(Zeros::default()));
        };
        let mut replaced = FxHashMap::default();
        let mut open = Vec::new();
        for &id in nodes {
            match self.pieces_of(id, &found)? {
                Some(pieces) if pieces.len() == 1 => {
                    replaced.extend(pieces.into_iter().map(|it| (id, it)))
                }
                Some(pieces) => open.push((id, pieces)),
                None => {}
            }
        }
        if open.len() > MAX_CHOICES || open.first().is_some_and(|(_, pieces)| pieces.is_empty()) {
            return Ok(Verdict::Open(Obstacle::Break));
        }
        let mut zeros = Zeros::default();
        match open.into_iter().next() {
            None => zeros = self.solve_with(&replaced, &inside, effort)?,
            Some((jump, pieces)) => {
                for piece in pieces {
                    replaced.insert(jump, piece.clone());
                    let own = self.solve_with(&replaced, &inside, effort)?;
                    zeros.merge(
                        own.with_points_where(|point| self.is_on_piece(jump, &piece, point))?,
                    );
                }
            }
        }
        // An identity may hold on any number of pieces, and a few of them are enough to report.
        if !zeros.stretches.is_empty() {
            effort.spend(SOLVING_COST * nodes.len());
        }
        Ok(Verdict::Settled(zeros))
    }
    /// What a node may be replaced by, if it jumps. The list is empty if there are too many pieces.
    fn pieces_of(&self, id: NodeId, found: &[Enclosure]) -> NumberResult<Option<Vec<Replacement>>> {
        Ok(Some(match self.expression[id] {
            Node::Select(test, cases) => possible_cases(&found[test].values, cases)
                .into_iter()
                .map(Replacement::Operand)
                .collect(),
            Node::Round(..) => {
                let hull = found[id].values.hull();
                let ends = hull.as_ref().and_then(|hull| hull.finite());
                let Some([low, high]) = ends.filter(|[low, high]| high.bits_between(low) <= 2)
                else {
                    return Ok(Some(Vec::new()));
                };
                let whole = |end: &Dyadic| {
                    Ok::<_, Fault>(end.to_exact(self.cx)?.round(self.cx, RoundingMode::Floor)?.0)
                };
                let last = whole(high)?;
                let values = std::iter::successors(Some(whole(low)?), |it: &BigInt| {
                    (*it < last).then(|| it + 1)
                });
                values.map(|value| Replacement::Value(Exact::scaled(value, 0).into())).collect()
            }
            _ => return Ok(None),
        }))
    }

    fn solve_with(
        &self,
        replaced: &FxHashMap<NodeId, Replacement>,
        range: &Range,
        effort: &mut Effort,
    ) -> NumberResult<Zeros> {
        match self.expression.extract(self.cx, self.root, |id| replaced.get(&id).cloned()) {
            // On this piece a constant part has no value, so nothing on it is a solution.
            Err(Fault::Undefined | Fault::ZeroDivisor) => Ok(Zeros::default()),
            piece => {
                piece.and_then(|(piece, root)| (self.solve)(self.cx, piece, root, range, effort))
            }
        }
    }
    fn value_at(&self, id: NodeId, x: &Symbolic) -> NumberResult<Option<Symbolic>> {
        self.expression.value_at(self.cx, &self.expression.support(&[id]), x, &[])
    }

    fn is_on_piece(&self, jump: NodeId, piece: &Replacement, x: &Symbolic) -> NumberResult<bool> {
        let holds = || match (self.expression[jump], piece) {
            (Node::Select(test, cases), Replacement::Operand(case)) => {
                match self.value_at(test, x)? {
                    Some(test) => Ok(cases[(test.sign(self.cx)? as isize + 1) as usize] == *case),
                    None => Ok(false),
                }
            }
            (_, Replacement::Value(whole)) => {
                Ok(self.value_at(jump, x)?.is_some_and(|it| it.is_same(whole)))
            }
            _ => Ok(false),
        };
        placed(self.cx, x, holds())
    }
}

/// What a part has in common with the window, if anything.
fn clipped(cx: &Context, part: &Part, [low, high]: &Window) -> NumberResult<Option<Window>> {
    let own = part.window(cx)?;
    let is_below = |a: &Symbolic, b: &Symbolic| compare(cx, a, b).map(|order| order.is_lt());
    let low = if is_below(&own[0], low)? { low } else { &own[0] };
    let high = if is_below(high, &own[1])? { high } else { &own[1] };
    Ok((!is_below(high, low)?).then(|| [low.clone(), high.clone()]))
}
