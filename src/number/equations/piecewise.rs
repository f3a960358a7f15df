//! Curves with jumps and corners, such as those of `floor`, `abs` and `max`. Each piece is solved as
//! an equation of its own, and a solution is kept if it lies on that piece.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::dyadic::Dyadic;
use super::enclose::{Enclosing, Enclosure, Regularity, possible_cases};
use super::places::{compare, placed, sorted_once};
use super::search::{Effort, Part, Window};
use crate::number::proven::{Expression, Node, NodeId, Replacement};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, Symbolic};

/// A part with more than this many nodes that may jump in it, or pieces of one node, is divided first.
const MAX_CHOICES: usize = 3;
/// How many times more it costs to solve the pieces of a part than to enclose its values.
const SOLVING_COST: usize = 200;

#[derive(Default)]
pub struct Zeros {
    pub points: Vec<Symbolic>,
    /// Ranges that are full of solutions, apart perhaps from their ends. `None` stands for all numbers.
    pub stretches: Vec<Option<Window>>,
}

/// Solves an equation with fewer jumps, for its zeros in a window in rising order.
pub type SolvePiece =
    fn(&Context, Expression, NodeId, Option<&Window>, &mut Effort) -> NumberResult<Zeros>;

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
    pub solve: SolvePiece,
}

impl Pieces<'_> {
    /// The zeros in a window. It stops at the first stretch, since one is enough for an error.
    pub fn zeros(&self, window: &Window, effort: &mut Effort) -> NumberResult<Zeros> {
        let cx = self.cx;
        let nodes = self.expression.support(&[self.root]);
        let mut zeros = Zeros::default();
        let mut pending = vec![Part::around(cx, window)?];
        while zeros.stretches.is_empty()
            && let Some(part) = pending.pop()
        {
            let found = Enclosing { cx, bits: part.working_bits() }.nodes(
                self.expression,
                &nodes,
                &part.span(),
            )?;
            if !found[self.root].values.has_zero() {
                continue;
            }
            let mut settled = FxHashMap::default();
            let mut open = Vec::new();
            for &id in &nodes {
                match self.pieces_of(id, &found)? {
                    Some(pieces) if pieces.len() == 1 => {
                        settled.extend(pieces.into_iter().map(|it| (id, it)))
                    }
                    Some(pieces) => open.push((id, pieces)),
                    None => {}
                }
            }
            if open.len() > MAX_CHOICES || open.first().is_some_and(|(_, pieces)| pieces.is_empty())
            {
                pending.extend(part.halves(cx, effort, nodes.len())?);
                continue;
            }
            let Some(inside) = clipped(cx, &part, window)? else { continue };
            let Some((jump, pieces)) = open.into_iter().next() else {
                let Zeros { points, stretches } =
                    self.solve_with(self.root, &settled, &inside, effort)?;
                zeros.points.extend(points);
                zeros.stretches.extend(stretches);
                continue;
            };
            let is_continuous = self.expression[jump]
                .operands()
                .take(1)
                .all(|it| found[it].regularity == Regularity::Continuous);
            let mut own = Zeros::default();
            let mut needs_dividing = false;
            for piece in pieces {
                let mut replaced = settled.clone();
                replaced.insert(jump, piece.clone());
                let Zeros { points, stretches } =
                    self.solve_with(self.root, &replaced, &inside, effort)?;
                for point in points {
                    if self.is_on_piece(jump, &piece, &point)? {
                        own.points.push(point);
                    }
                }
                // Where its operand is not continuous, a node can change its piece at any place.
                needs_dividing |= !is_continuous && !stretches.is_empty();
                if !needs_dividing {
                    for stretch in stretches.into_iter().flatten() {
                        self.keep_on_piece(stretch, (jump, &piece), &settled, &mut own, effort)?;
                    }
                }
            }
            if needs_dividing {
                pending.extend(part.halves(cx, effort, SOLVING_COST * nodes.len())?);
            } else {
                zeros.points.extend(own.points);
                zeros.stretches.extend(own.stretches);
            }
        }
        Ok(zeros)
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
        root: NodeId,
        replaced: &FxHashMap<NodeId, Replacement>,
        window: &Window,
        effort: &mut Effort,
    ) -> NumberResult<Zeros> {
        match self.expression.extract(self.cx, root, |id| replaced.get(&id).cloned()) {
            // On this piece a constant part has no value, so nothing on it is a solution.
            Err(Fault::Undefined | Fault::ZeroDivisor) => Ok(Zeros::default()),
            piece => piece
                .and_then(|(piece, root)| (self.solve)(self.cx, piece, root, Some(window), effort)),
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

    /// Adds what lies on a piece of a stretch in which that piece's own equation holds throughout.
    fn keep_on_piece(
        &self,
        stretch: Window,
        (jump, piece): (NodeId, &Replacement),
        settled: &FxHashMap<NodeId, Replacement>,
        zeros: &mut Zeros,
        effort: &mut Effort,
    ) -> NumberResult<()> {
        let cx = self.cx;
        let operand = self.expression[jump].operands().next().unwrap_or(jump);
        // The node can only change its piece where its operand has one of these values.
        let thresholds = match piece {
            Replacement::Operand(_) => vec![Symbolic::default()],
            Replacement::Value(whole) => {
                let offsets = (-2..=2).map(|halves| Exact::scaled((5 * halves).into(), -1).into());
                offsets
                    .map(|offset| whole.clone().plus(cx, &offset))
                    .collect::<NumberResult<_>>()?
            }
        };
        let mut crossings = Vec::new();
        for threshold in thresholds {
            let (mut part, operand) =
                self.expression.extract(cx, operand, |id| settled.get(&id).cloned())?;
            let opposite = part.constant(threshold.clone().negated());
            let difference = part.add(cx, Node::Add(operand, opposite))?;
            let points = (self.solve)(cx, part, difference, Some(&stretch), effort)?.points;
            crossings.extend(points.into_iter().map(|point| (point, threshold.clone())));
        }
        let points = crossings.iter().map(|(point, _)| point.clone());
        let cuts = sorted_once(cx, points.chain(stretch).collect())?;
        let is_solution = |x: &Symbolic| {
            // At a crossing that has no exact form, no calculation would show that the operand has
            // exactly the threshold's value.
            let crossing = crossings.iter().find(|(point, _)| point.is_same(x));
            let known = crossing.map(|(_, threshold)| (operand, threshold.clone()));
            let nodes = self.expression.support(&[self.root]);
            let value = self.expression.value_at(cx, &nodes, x, known.as_slice())?;
            value.map_or(Ok(false), |value| Ok(value.sign(cx)?.is_eq()))
        };
        for pair in cuts.windows(2) {
            let middle = pair[0].clone().plus(cx, &pair[1])?.divided_by(cx, &2.into())?;
            if self.is_on_piece(jump, piece, &middle)? {
                zeros.stretches.push(Some([pair[0].clone(), pair[1].clone()]));
            }
        }
        for cut in cuts {
            if !zeros.stretches.is_empty() {
                break;
            }
            if placed(cx, &cut, is_solution(&cut))? {
                zeros.points.push(cut);
            }
        }
        Ok(())
    }
}

/// What a part has in common with the window, if anything.
fn clipped(cx: &Context, part: &Part, [low, high]: &Window) -> NumberResult<Option<Window>> {
    let own = [part.low.to_symbolic(cx)?, part.high.to_symbolic(cx)?];
    let is_below = |a: &Symbolic, b: &Symbolic| compare(cx, a, b).map(|order| order.is_lt());
    let low = if is_below(&own[0], low)? { low } else { &own[0] };
    let high = if is_below(high, &own[1])? { high } else { &own[1] };
    Ok((!is_below(high, low)?).then(|| [low.clone(), high.clone()]))
}
