//! Takes an equation in one unknown apart, and hands each part to the method that suits it.

use super::enclose::span_of;
use super::expand::{RationalPolynomial, expand};
use super::factor::{Factorization, factorize};
use super::invert::Inverter;
use super::piecewise::{Pieces, Zeros, has_jumps};
use super::places::{compare, placed, shown, sorted_once};
use super::polynomial::Polynomial;
use super::real_roots::{quadratic_roots, real_roots};
use super::search::{Effort, Window, zeros_by_search};
use crate::number::proven::{Expression, Kernel, Node, NodeId};
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};
use crate::sort::try_sort;

/// The values of the unknown at which a node is zero and every node has a value, in rising order.
pub fn solutions(
    cx: &Context,
    expression: Expression,
    root: NodeId,
    window: Option<&Window>,
) -> NumberResult<Vec<Symbolic>> {
    if let Some([low, high]) = window
        && compare(cx, low, high)?.is_gt()
    {
        return Err(EquationFault::ReversedRange.into());
    }
    let mut effort = Effort::default();
    let mut zeros_in =
        |window: Option<&Window>| zeros(cx, expression.clone(), root, window, &mut effort);
    let Zeros { points, stretches } = zeros_in(window)?;
    let stretches: Option<Vec<&Window>> = stretches.iter().map(Option::as_ref).collect();
    let stretches = stretches.ok_or(EquationFault::FillsInterval(None))?;
    let starts_later = |a: &Window, b: &Window| Ok::<_, Fault>(compare(cx, &a[0], &b[0])?.is_gt());
    let Some(&first) = try_sort(stretches, starts_later)?.first() else { return Ok(points) };
    let [low, mut high] = first.clone();
    if let Some([_, end]) = window {
        high = end_of_stretch(high, end, |window| zeros_in(Some(window)).ok());
    }
    Err(EquationFault::FillsInterval(Some([shown(cx, &low)?, shown(cx, &high)?])).into())
}

/// How far the solutions go on from `high`, towards `end`. A search finds them a part at a time.
fn end_of_stretch(
    mut high: Symbolic,
    end: &Symbolic,
    mut zeros_in: impl FnMut(&Window) -> Option<Zeros>,
) -> Symbolic {
    const MAX_PARTS: usize = 32;
    for _ in 0..MAX_PARTS {
        let at_seam = zeros_in(&[high.clone(), high.clone()]);
        let beyond = (at_seam.filter(|zeros| !zeros.points.is_empty()))
            .and_then(|_| zeros_in(&[high.clone(), end.clone()]));
        let mut stretches = beyond.into_iter().flat_map(|zeros| zeros.stretches).flatten();
        let Some([_, further]) = stretches.find(|[low, _]| low.is_same(&high)) else { break };
        high = further;
    }
    high
}

/// The unknown must give a node this value.
#[derive(Clone)]
struct Goal {
    node: NodeId,
    target: Symbolic,
    /// The values that the nodes on the way here have at a solution, this node's included.
    known: Vec<(NodeId, Symbolic)>,
}

impl Goal {
    fn leading_to(mut self, node: NodeId, target: Symbolic) -> Goal {
        self.known.push((node, target.clone()));
        Goal { node, target, known: self.known }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Operations are undone where they can be, which gives exact forms.
    Undoing,
    Searching,
}

struct EquationSolver<'a> {
    cx: &'a Context,
    expression: Expression,
    window: Option<&'a Window>,
    effort: &'a mut Effort,
    method: Method,
    goals: Vec<Goal>,
    /// Each with what is known at it.
    candidates: Vec<(Symbolic, Vec<(NodeId, Symbolic)>)>,
    stretches: Vec<Option<Window>>,
}

fn zeros(
    cx: &Context,
    expression: Expression,
    root: NodeId,
    window: Option<&Window>,
    effort: &mut Effort,
) -> NumberResult<Zeros> {
    if let Some([low, high]) = window
        && compare(cx, low, high)?.is_eq()
    {
        let is_zero = match expression.value_at(cx, &expression.support(&[root]), low, &[])? {
            Some(value) => placed(cx, low, value.sign(cx))?.is_eq(),
            None => false,
        };
        return Ok(Zeros {
            points: is_zero.then(|| low.clone()).into_iter().collect(),
            ..Zeros::default()
        });
    }
    // Undoing can give a form that cannot be told from an end of the window, such as acos(cos(1)) for 1.
    // A search tries the ends as they are.
    match zeros_by(Method::Undoing, cx, expression.clone(), root, window, effort) {
        Err(first) if window.is_some() && is_undecided(&first) => {
            let names_place = matches!(first, Fault::Equation(_));
            zeros_by(Method::Searching, cx, expression, root, window, effort)
                .map_err(|second| if names_place && is_undecided(&second) { first } else { second })
        }
        zeros => zeros,
    }
}

fn is_undecided(fault: &Fault) -> bool {
    match fault {
        Fault::Equation(fault) => matches!(**fault, EquationFault::Undecided(_)),
        fault => matches!(fault, Fault::Undecided(_)),
    }
}

fn zeros_by(
    method: Method,
    cx: &Context,
    expression: Expression,
    root: NodeId,
    window: Option<&Window>,
    effort: &mut Effort,
) -> NumberResult<Zeros> {
    let partial: Vec<NodeId> =
        (0..expression.len()).filter(|&id| may_lack_value(&expression, id)).collect();
    let checked = expression.support(&partial);
    let goals = vec![Goal { node: root, target: Symbolic::default(), known: Vec::new() }];
    let mut solver = EquationSolver {
        cx,
        expression,
        window,
        effort,
        method,
        goals,
        candidates: Vec::new(),
        stretches: Vec::new(),
    };
    while let Some(goal) = solver.goals.pop() {
        solver.pursue(goal)?;
    }
    let mut points = Vec::new();
    for (x, known) in solver.candidates {
        let is_inside = |[low, high]: &Window| {
            Ok::<_, Fault>(compare(cx, low, &x)?.is_le() && compare(cx, &x, high)?.is_le())
        };
        if window.map_or(Ok(true), is_inside)?
            && placed(cx, &x, solver.expression.value_at(cx, &checked, &x, &known))?.is_some()
        {
            points.push(x);
        }
    }
    Ok(Zeros { points: sorted_once(cx, points)?, stretches: solver.stretches })
}

fn may_lack_value(expression: &Expression, id: NodeId) -> bool {
    use Kernel::*;
    match expression[id] {
        Node::Divide(_, divisor) => expression.as_constant(divisor).is_none(),
        Node::IntegerPower(_, count) => count < 0,
        Node::Power(..) => true,
        Node::Apply(kernel, _) => matches!(kernel, Sqrt | Log | Tan | Asin | Acos | Acosh | Atanh),
        _ => false,
    }
}

impl EquationSolver<'_> {
    /// Whether the unknown occurs just once in a node, and whether that is a quotient of polynomials
    /// with rational coefficients.
    fn shape(&self, root: NodeId) -> (bool, bool) {
        let mut occurrences = vec![0_u8; root + 1];
        let mut is_rational = true;
        for id in self.expression.support(&[root]) {
            let node = self.expression[id];
            occurrences[id] = match node {
                Node::Unknown(_) => 1,
                Node::Select(test, [_, at, _]) if at == test => occurrences[test],
                _ => node.operands().map(|it| occurrences[it]).sum::<u8>().min(2),
            };
            is_rational &= match node {
                Node::Constant(index) => self.expression.constants()[index].fraction().is_some(),
                Node::Power(..) | Node::Apply(..) | Node::Round(..) | Node::Select(..) => false,
                _ => true,
            };
        }
        (occurrences[root] == 1, is_rational)
    }

    fn pursue(&mut self, mut goal: Goal) -> NumberResult<()> {
        let (mut occurs_once, mut is_rational) = self.shape(goal.node);
        loop {
            self.cx.poll()?;
            if let Node::Unknown(_) = self.expression[goal.node] {
                self.candidates.push((goal.target, goal.known));
                return Ok(());
            }
            // Undoing a power would bring roots into a polynomial that can be solved exactly as it is.
            let is_exact = is_rational && !occurs_once && goal.target.fraction().is_some();
            let is_wave = matches!(
                self.expression[goal.node],
                Node::Apply(Kernel::Sin | Kernel::Cos | Kernel::Tan, _)
            );
            let may_invert_waves = occurs_once || !is_wave || self.is_of_low_degree(goal.node);
            let window = if may_invert_waves { self.window } else { None };
            let inverter = Inverter { cx: self.cx, expression: &self.expression, window };
            let preimage = match self.method {
                Method::Undoing if !is_exact => inverter.preimage(goal.node, &goal.target)?,
                _ => None,
            };
            let Some((node, mut targets)) = preimage else { return self.pursue_factors(goal) };
            let Some(last) = targets.pop() else { return Ok(()) };
            for target in targets {
                self.cx.memory.check_scratch(self.goals.len() * goal.known.len() * 256)?;
                self.goals.push(goal.clone().leading_to(node, target));
            }
            goal = goal.leading_to(node, last);
            if !occurs_once {
                (occurs_once, is_rational) = self.shape(node);
            }
        }
    }

    /// Whether the angle of a wave is a polynomial that a formula solves.
    fn is_of_low_degree(&self, wave: NodeId) -> bool {
        let is_low = |angle| {
            expand::<Vec<Symbolic>>(self.cx, &self.expression, angle)
                .is_ok_and(|it| it.is_some_and(|it| it.len() <= 3))
        };
        self.expression[wave].operands().all(is_low)
    }

    fn add_candidates(&mut self, points: Vec<Symbolic>, goal: &Goal) {
        self.candidates.extend(points.into_iter().map(|point| (point, goal.known.clone())));
    }

    fn pursue_factors(&mut self, goal: Goal) -> NumberResult<()> {
        let cx = self.cx;
        let opposite = self.expression.constant(goal.target.clone().negated());
        let difference = self.expression.add(cx, Node::Add(goal.node, opposite))?;
        let Factorization { product, divisors } =
            match factorize(cx, &mut self.expression, difference) {
                // It divides by something that is zero everywhere.
                Err(Fault::ZeroDivisor) => return Ok(()),
                factorization => factorization?,
            };
        if product.coefficient.sign(cx)?.is_eq() {
            self.stretches.push(self.window.cloned());
            return Ok(());
        }
        // The polynomials whose roots are poles, or have been found already.
        let mut excluded: Vec<Polynomial> = Vec::new();
        for divisor in divisors {
            match expand::<RationalPolynomial>(cx, &self.expression, divisor)? {
                Some(polynomial) if polynomial.numerator.is_zero() => return Ok(()),
                polynomial => excluded.extend(polynomial.map(|it| it.numerator)),
            }
        }
        let is_whole = product.powers.values().eq([&1]);
        for (factor, _) in product.powers.into_iter().filter(|&(_, power)| power > 0) {
            match expand::<RationalPolynomial>(cx, &self.expression, factor)?.map(|it| it.numerator)
            {
                Some(polynomial) if polynomial.is_zero() => {
                    self.stretches.push(self.window.cloned())
                }
                Some(polynomial) => {
                    let mut own = polynomial.square_free(cx)?;
                    for other in &excluded {
                        own = own.without_common_factor(cx, other)?;
                    }
                    let ends = self.window.map_or(&[][..], |window| window);
                    self.add_candidates(real_roots(cx, &own, ends)?, &goal);
                    excluded.push(own);
                }
                None if is_whole => self.pursue_whole(factor, &goal)?,
                None => self.goals.push(goal.clone().leading_to(factor, 0.into())),
            }
        }
        Ok(())
    }

    /// For a node that has no factors, and cannot be undone.
    fn pursue_whole(&mut self, node: NodeId, goal: &Goal) -> NumberResult<()> {
        let cx = self.cx;
        let mut window = self.window.cloned();
        if let Some(mut coefficients) = expand::<Vec<Symbolic>>(cx, &self.expression, node)? {
            while coefficients
                .last()
                .map_or(Ok(false), |last| last.sign(cx).map(|it| it.is_eq()))?
            {
                coefficients.pop();
            }
            let roots = match &coefficients[..] {
                [] => {
                    self.stretches.push(window.clone());
                    Some(Vec::new())
                }
                [_] => Some(Vec::new()),
                [b, a] => Some(vec![b.clone().negated().divided_by(cx, a)?]),
                [c, b, a] => Some(quadratic_roots(cx, [c, b, a])?),
                _ => None,
            };
            if let Some(roots) = roots {
                self.add_candidates(roots, goal);
                return Ok(());
            }
            if window.is_none() {
                let bound = root_bound(cx, &coefficients)?;
                window = Some([bound.clone().negated(), bound]);
            }
        }
        let window = window.ok_or(EquationFault::NeedsRange)?;
        let points = if has_jumps(&self.expression, node) {
            let pieces = Pieces { cx, expression: &self.expression, root: node, solve: zeros };
            let Zeros { points, stretches } = pieces.zeros(&window, self.effort)?;
            self.stretches.extend(stretches);
            points
        } else {
            zeros_by_search(cx, &self.expression, node, &window, self.effort)?
        };
        self.add_candidates(points, goal);
        Ok(())
    }
}

/// A power of two above all roots of a polynomial whose last coefficient is not zero, by Fujiwara's bound.
pub fn root_bound(cx: &Context, coefficients: &[Symbolic]) -> NumberResult<Symbolic> {
    let mut from_top = coefficients.iter().rev();
    let leading = from_top.next().cloned().unwrap_or_default();
    let mut bits = 0;
    for (distance, coefficient) in (1..).zip(from_top) {
        let ratio = coefficient.divided_by(cx, &leading)?;
        let mut precision = 64;
        let size = loop {
            match span_of(cx, &ratio, precision)?.finite() {
                Some([low, high]) => break low.bits().max(high.bits()),
                None => precision *= 2,
            }
            cx.check_precision(precision)?;
        };
        bits = bits.max(size / distance + 2);
    }
    Symbolic::from(2).power(cx, &bits.into())
}
