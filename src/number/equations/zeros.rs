//! Takes an equation in one unknown apart, and hands each part to the method that suits it.

use super::asymptotics::{Asymptotics, Reach};
use super::cover::Effort;
use super::expand::{RationalPolynomial, expand};
use super::factor::{Factorization, factorize};
use super::findings::{Range, Window, Zeros, is_undecided};
use super::invert::Inverter;
use super::piecewise::{Pieces, has_jumps};
use super::places::{compare, placed, sorted_once};
use super::polynomial::Polynomial;
use super::real_roots::{quadratic_roots, real_roots};
use super::search::zeros_by_search;
use super::substitution::Substitution;
use crate::number::proven::{Expression, Kernel, Node, NodeId};
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};

/// The unknown must give a node this value.
#[derive(Clone)]
struct Goal {
    node: NodeId,
    target: Symbolic,
    /// The values that the nodes on the way here have at a solution, this node's included.
    known: Vec<(NodeId, Symbolic)>,
    /// Whether it comes from a substitution, so that another could go round in a circle.
    is_substituted: bool,
}

impl Goal {
    fn leading_to(mut self, node: NodeId, target: Symbolic) -> Goal {
        self.known.push((node, target.clone()));
        Goal { node, target, ..self }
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
    range: &'a Range,
    effort: &'a mut Effort,
    method: Method,
    goals: Vec<Goal>,
    /// Each with what is known at it.
    candidates: Vec<(Symbolic, Vec<(NodeId, Symbolic)>)>,
    /// The stretches and the gaps so far.
    zeros: Zeros,
}

/// The account of a range. Its points are in rising order, and every node has a value at them.
pub fn zeros(
    cx: &Context,
    expression: Expression,
    root: NodeId,
    range: &Range,
    effort: &mut Effort,
) -> NumberResult<Zeros> {
    if let Some([low, high]) = range.window()
        && compare(cx, &low, &high)?.is_eq()
    {
        let mut nodes = expression.support(&[&expression.partial_nodes()[..], &[root]].concat());
        nodes.push(root);
        return zero_at(cx, &expression, &nodes, low);
    }
    // Undoing can give a form that cannot be told from an end of the range, such as acos(cos(1)) for 1.
    // A search tries the ends as they are.
    match zeros_by(Method::Undoing, cx, expression.clone(), root, range, effort) {
        Err(first) if is_undecided(&first) => {
            let second = zeros_by(Method::Searching, cx, expression, root, range, effort);
            let is_no_better =
                second.as_ref().map_or_else(is_undecided, |found| !found.gaps.is_empty());
            if is_no_better && matches!(first, Fault::Equation(_)) { Err(first) } else { second }
        }
        zeros => zeros,
    }
}

/// The account of one place, for the last of some nodes.
fn zero_at(
    cx: &Context,
    expression: &Expression,
    nodes: &[NodeId],
    x: Symbolic,
) -> NumberResult<Zeros> {
    let sign = expression
        .value_at(cx, nodes, &x, &[])
        .and_then(|value| value.map(|it| it.sign(cx)).transpose());
    Ok(Zeros::at(placed(cx, &x, sign)?.is_some_and(|sign| sign.is_eq()).then_some(x)))
}

fn zeros_by(
    method: Method,
    cx: &Context,
    expression: Expression,
    root: NodeId,
    range: &Range,
    effort: &mut Effort,
) -> NumberResult<Zeros> {
    let checked = expression.support(&expression.partial_nodes());
    let goals = vec![Goal {
        node: root,
        target: Symbolic::default(),
        known: Vec::new(),
        is_substituted: false,
    }];
    let mut solver = EquationSolver {
        cx,
        expression,
        range,
        effort,
        method,
        goals,
        candidates: Vec::new(),
        zeros: Zeros::default(),
    };
    while let Some(goal) = solver.goals.pop() {
        solver.pursue(goal)?;
    }
    let mut points = Vec::new();
    for (x, known) in solver.candidates {
        if range.contains(cx, &x)?
            && placed(cx, &x, solver.expression.value_at(cx, &checked, &x, &known))?.is_some()
        {
            points.push(x);
        }
    }
    Ok(Zeros { points: sorted_once(cx, points)?, ..solver.zeros })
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
            let window = if may_invert_waves { self.range.window() } else { None };
            let inverter =
                Inverter { cx: self.cx, expression: &self.expression, window: window.as_ref() };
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

    /// Takes over an account of the whole range, for a node that is zero where a goal is met.
    fn add(&mut self, mut found: Zeros, goal: &Goal) {
        self.candidates.extend(found.points.drain(..).map(|point| (point, goal.known.clone())));
        self.zeros.merge(found);
    }
    fn pursue_factors(&mut self, goal: Goal) -> NumberResult<()> {
        let cx = self.cx;
        let difference = self.expression.minus_constant(cx, goal.node, &goal.target)?;
        let Factorization { product, divisors } =
            match factorize(cx, &mut self.expression, difference) {
                // It divides by something that is zero everywhere.
                Err(Fault::ZeroDivisor) => return Ok(()),
                factorization => factorization?,
            };
        if product.coefficient.sign(cx)?.is_eq() {
            self.add(Zeros::throughout(self.range), &goal);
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
                    self.add(Zeros::throughout(self.range), &goal)
                }
                Some(polynomial) => {
                    let mut own = polynomial.square_free(cx)?;
                    for other in &excluded {
                        own = own.without_common_factor(cx, other)?;
                    }
                    let ends: Vec<Symbolic> = self.range.ends().cloned().collect();
                    self.add(Zeros::at(real_roots(cx, &own, &ends)?), &goal);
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
        let found = match self.by_formula(node)? {
            Some(found) => found,
            None => match (Asymptotics { cx: self.cx, expression: &self.expression, root: node })
                .reach(self.range)?
            {
                Reach::Within(window) => self.within(node, &window, goal)?,
                Reach::Endless => Zeros::throughout(self.range),
                Reach::Unknown => {
                    let substitution = self.substitution(node, goal)?;
                    let found =
                        substitution.map_or(Ok(None), |it| self.by_substitution(node, it, goal))?;
                    found
                        .unwrap_or_else(|| Zeros::unknown_in(self.range, EquationFault::NeedsRange))
                }
            },
        };
        self.add(found, goal);
        Ok(())
    }

    /// The zeros of a polynomial of at most the second degree, with any exact coefficients.
    fn by_formula(&self, node: NodeId) -> NumberResult<Option<Zeros>> {
        let cx = self.cx;
        let Some(mut coefficients) = expand::<Vec<Symbolic>>(cx, &self.expression, node)? else {
            return Ok(None);
        };
        while let Some(last) = coefficients.last()
            && last.sign(cx)?.is_eq()
        {
            coefficients.pop();
        }
        Ok(Some(match &coefficients[..] {
            [] => Zeros::throughout(self.range),
            [_] => Zeros::default(),
            [b, a] => Zeros::at([b.clone().negated().divided_by(cx, a)?]),
            [c, b, a] => Zeros::at(quadratic_roots(cx, [c, b, a])?),
            _ => return Ok(None),
        }))
    }

    fn within(&mut self, node: NodeId, window: &Window, goal: &Goal) -> NumberResult<Zeros> {
        let cx = self.cx;
        if compare(cx, &window[0], &window[1])?.is_eq() {
            return zero_at(
                cx,
                &self.expression,
                &self.expression.support(&[node]),
                window[0].clone(),
            );
        }
        if has_jumps(&self.expression, node) {
            return Pieces { cx, expression: &self.expression, root: node, solve: zeros }
                .zeros(window, self.effort);
        }
        // A search comes first, since it knows a short fraction that an inverse function would hide.
        if let Some(substitution) = self.substitution(node, goal)? {
            let found =
                zeros_by_search(cx, &self.expression, node, window, &mut { Effort::BRIEF })?;
            if found.gaps.is_empty() {
                return Ok(found);
            }
            if let Some(found) = self.by_substitution(node, substitution, goal)? {
                return Ok(found);
            }
        }
        zeros_by_search(cx, &self.expression, node, window, self.effort)
    }

    fn substitution(&mut self, node: NodeId, goal: &Goal) -> NumberResult<Option<Substitution>> {
        if goal.is_substituted || self.method == Method::Searching {
            return Ok(None);
        }
        match Substitution::find(self.cx, &mut self.expression, node) {
            Err(Fault::Undecided(_) | Fault::Overflow) => Ok(None),
            found => found,
        }
    }

    /// Makes a goal of each value that the repeated part can have. It is `None` if they are not all known.
    fn by_substitution(
        &mut self,
        node: NodeId,
        substitution: Substitution,
        goal: &Goal,
    ) -> NumberResult<Option<Zeros>> {
        let cx = self.cx;
        let Substitution { part, expression, root, poles } = substitution;
        let Zeros { points, stretches, gaps } =
            match zeros(cx, expression, root, &Range::default(), &mut { Effort::BRIEF }) {
                Err(fault) if is_undecided(&fault) => return Ok(None),
                found => found?,
            };
        if !gaps.is_empty() || !stretches.is_empty() {
            return Ok(gaps.is_empty().then(|| Zeros::throughout(self.range)));
        }
        let goal = Goal { is_substituted: true, ..goal.clone() };
        if let Some((cosine, pole)) = poles {
            let at_pole = zero_at(cx, &self.expression, &self.expression.support(&[node]), pole)?;
            self.goals
                .extend(at_pole.points.iter().map(|_| goal.clone().leading_to(cosine, 0.into())));
        }
        self.goals.extend(points.into_iter().map(|value| goal.clone().leading_to(part, value)));
        Ok(Some(Zeros::default()))
    }
}
