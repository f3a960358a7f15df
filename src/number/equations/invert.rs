//! Undoes one operation that has the unknown in just one of its operands.

use std::cmp::Ordering;

use super::cover::Part;
use super::dyadic::Dyadic;
use super::enclose::Enclosing;
use super::findings::Window;
use crate::number::proven::{Expression, Kernel, NegativeBase, Node, NodeId};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, Symbolic};

/// The operand, and the values of it that give the result.
pub type Preimage = (NodeId, Vec<Symbolic>);

/// No value where a function has none.
fn if_defined(value: NumberResult<Symbolic>) -> NumberResult<Vec<Symbolic>> {
    match value {
        Err(Fault::Undefined | Fault::ZeroDivisor) => Ok(Vec::new()),
        value => Ok(vec![value?]),
    }
}

fn with_opposites(values: Vec<Symbolic>) -> Vec<Symbolic> {
    let opposites = values.iter().filter(|it| !it.is_zero()).map(|it| it.clone().negated());
    opposites.chain(values.iter().cloned()).collect()
}

/// The bases whose power is `target`, for an exponent other than zero.
fn bases(
    cx: &Context,
    exponent: &Symbolic,
    rule: NegativeBase,
    target: &Symbolic,
) -> NumberResult<Vec<Symbolic>> {
    let is_negative = target.sign(cx)?.is_lt();
    if is_negative && rule != NegativeBase::Odd {
        return Ok(Vec::new());
    }
    let inverse = Symbolic::from(1).divided_by(cx, exponent)?;
    let magnitude = target.clone().negated_if(is_negative).power(cx, &inverse);
    let found = if_defined(magnitude.map(|it| it.negated_if(is_negative)))?;
    Ok(if rule == NegativeBase::Even { with_opposites(found) } else { found })
}

/// The exponents that take a negative base to `target`. Only one gives the right magnitude, unless the
/// base is -1, for which this is `None`.
fn exponents_of_negative(
    cx: &Context,
    base: &Symbolic,
    rule: NegativeBase,
    target: &Symbolic,
) -> NumberResult<Option<Vec<Symbolic>>> {
    let below = base.clone().negated().apply(cx, Kernel::Log)?;
    let sign = target.sign(cx)?;
    if below.is_zero() || sign.is_eq() {
        return Ok(sign.is_eq().then(Vec::new));
    }
    let exponent =
        target.clone().negated_if(sign.is_lt()).apply(cx, Kernel::Log)?.divided_by(cx, &below)?;
    let power = if_defined(base.clone().power_by_rule(cx, &exponent, rule))?.pop();
    let fits = power.map_or(Ok(false), |power| power.sign(cx).map(|own| own == sign))?;
    Ok(Some(fits.then_some(exponent).into_iter().collect()))
}

/// The arguments at which a function that is not periodic is `target`. `None` if it has no inverse here.
fn arguments(
    cx: &Context,
    kernel: Kernel,
    target: &Symbolic,
) -> NumberResult<Option<Vec<Symbolic>>> {
    use Kernel::*;
    let against_right_angles = |count: i64| {
        let angle = Symbolic::pi(cx)?.times(cx, &count.into())?;
        target.times(cx, &2.into())?.minus(cx, &angle)?.sign(cx)
    };
    let (inverse, is_reached) = match kernel {
        Sqrt if target.sign(cx)?.is_lt() => return Ok(Some(Vec::new())),
        Sqrt => return Ok(Some(vec![target.times(cx, target)?])),
        Exp => (Log, true),
        Log => (Exp, true),
        Sinh => (Asinh, true),
        Asinh => (Sinh, true),
        Cosh => (Acosh, true),
        Acosh => (Cosh, target.sign(cx)?.is_ge()),
        Tanh => (Atanh, true),
        Atanh => (Tanh, true),
        Asin => (Sin, against_right_angles(-1)?.is_ge() && against_right_angles(1)?.is_le()),
        Acos => (Cos, against_right_angles(0)?.is_ge() && against_right_angles(2)?.is_le()),
        Atan => (Tan, against_right_angles(-1)?.is_gt() && against_right_angles(1)?.is_lt()),
        Identity | Abs | Sin | Cos | Tan | Erf | Erfc | LogGamma => return Ok(None),
    };
    let found =
        if is_reached { if_defined(target.clone().apply(cx, inverse))? } else { Vec::new() };
    Ok(Some(if kernel == Cosh { with_opposites(found) } else { found }))
}

pub struct Inverter<'a> {
    pub cx: &'a Context,
    pub expression: &'a Expression,
    pub window: Option<&'a Window>,
}

impl Inverter<'_> {
    /// `None` if the node cannot be undone.
    pub fn preimage(&self, id: NodeId, target: &Symbolic) -> NumberResult<Option<Preimage>> {
        let cx = self.cx;
        let constant = |id| self.expression.as_constant(id);
        let is_nonzero = |value: &Symbolic| value.sign(cx).map(Ordering::is_ne);
        Ok(Some(match self.expression[id] {
            Node::Negate(a) => (a, vec![target.clone().negated()]),
            Node::Add(a, b) | Node::Add(b, a) if let Some(b) = constant(b) => {
                (a, vec![target.clone().minus(cx, b)?])
            }
            Node::Multiply(a, b) | Node::Multiply(b, a)
                if let Some(b) = constant(b)
                    && is_nonzero(b)? =>
            {
                (a, vec![target.divided_by(cx, b)?])
            }
            Node::Divide(a, b) if let Some(b) = constant(b) => (a, vec![target.times(cx, b)?]),
            Node::Divide(a, b)
                if let Some(a) = constant(a)
                    && is_nonzero(a)? =>
            {
                (b, if_defined(a.divided_by(cx, target))?)
            }
            Node::IntegerPower(a, count) if count != 0 => {
                let rule = if count % 2 == 0 { NegativeBase::Even } else { NegativeBase::Odd };
                (a, bases(cx, &count.into(), rule, target)?)
            }
            Node::Power(a, b, rule)
                if let Some(a) = constant(a)
                    && a.sign(cx)?.is_lt() =>
            {
                return Ok(exponents_of_negative(cx, a, rule, target)?.map(|found| (b, found)));
            }
            Node::Power(a, b, rule)
                if let Some(b) = constant(b)
                    && !rule.varies() =>
            {
                (a, bases(cx, b, rule, target)?)
            }
            Node::Power(a, b, _)
                if let Some(a) = constant(a)
                    && a.sign(cx)?.is_gt() =>
            {
                let below = a.clone().apply(cx, Kernel::Log)?;
                if below.is_zero() {
                    return Ok(None);
                }
                (
                    b,
                    if_defined(
                        target
                            .clone()
                            .apply(cx, Kernel::Log)
                            .and_then(|it| it.divided_by(cx, &below)),
                    )?,
                )
            }
            Node::Apply(kernel @ (Kernel::Sin | Kernel::Cos | Kernel::Tan), a) => {
                return Ok(self.angles(kernel, a, target)?.map(|angles| (a, angles)));
            }
            Node::Apply(kernel, a) => {
                return Ok(arguments(cx, kernel, target)?.map(|found| (a, found)));
            }
            // This is the absolute value.
            Node::Select(a, [below, at, above])
                if self.expression[below] == Node::Negate(a) && [at, above] == [a; 2] =>
            {
                (
                    a,
                    with_opposites(
                        target.sign(cx)?.is_ge().then(|| target.clone()).into_iter().collect(),
                    ),
                )
            }
            _ => return Ok(None),
        }))
    }

    /// All angles with this sine, cosine or tangent that the node `angle` may reach in the window.
    fn angles(
        &self,
        kernel: Kernel,
        angle: NodeId,
        target: &Symbolic,
    ) -> NumberResult<Option<Vec<Symbolic>>> {
        /// Beyond two to this power, there are too many turns to list.
        const MAX_WIDTH_BITS: i64 = 20;
        let cx = self.cx;
        let pi = Symbolic::pi(cx)?;
        let inverse = match kernel {
            Kernel::Sin => Kernel::Asin,
            Kernel::Cos => Kernel::Acos,
            _ => Kernel::Atan,
        };
        let Some(principal) = if_defined(target.clone().apply(cx, inverse))?.pop() else {
            return Ok(Some(Vec::new()));
        };
        let Some(window) = self.window else { return Ok(None) };
        let nodes = self.expression.support(&[angle]);
        let found = Enclosing { cx, bits: 400 }.nodes(
            self.expression,
            &nodes,
            &Part::around(cx, window)?.span(),
        )?;
        let Some(reach) = found[angle].values.hull() else { return Ok(Some(Vec::new())) };
        let Some([low, high]) =
            reach.finite().filter(|[low, high]| high.bits_between(low) <= MAX_WIDTH_BITS)
        else {
            return Ok(None);
        };
        let half_turns = |end: &Dyadic| {
            let end = end.rounded_to(0).to_symbolic(cx)?;
            end.divided_by(cx, &pi)?.round(cx, 0, RoundingMode::HalfEven)
        };
        let last = half_turns(high)? + 2;
        let mut count = half_turns(low)? - 2;
        let mut angles = Vec::new();
        while count <= last {
            cx.memory.check_scratch(angles.len() * 1024)?;
            let centre =
                pi.times(cx, &Exact::scaled(num_bigint::BigInt::clone(&count), 0).into())?;
            // In every other half turn, the sine and the cosine run backwards.
            angles.push(match (kernel, count.bit(0)) {
                (Kernel::Sin, true) => centre.minus(cx, &principal)?,
                (Kernel::Cos, true) => centre.plus(cx, &pi)?.minus(cx, &principal)?,
                _ => centre.plus(cx, &principal)?,
            });
            count += 1;
        }
        Ok(Some(angles))
    }
}
