//! Derivatives, as further nodes of an expression.

use crate::number::proven::{Expression, Kernel, NegativeBase, Node, NodeId};
use crate::number::{Context, NumberResult, Symbolic};

struct Builder<'a> {
    cx: &'a Context,
    expression: &'a mut Expression,
}

impl Builder<'_> {
    fn add(&mut self, node: Node) -> NumberResult<NodeId> {
        self.expression.add(self.cx, node)
    }

    fn times(&mut self, a: NodeId, b: NodeId) -> NumberResult<NodeId> {
        let zero = self.expression.constant(0);
        if a == zero || b == zero { Ok(zero) } else { self.add(Node::Multiply(a, b)) }
    }

    /// `offset + x^2`, or with `is_subtracted`, `offset - x^2`.
    fn with_square(&mut self, offset: i64, is_subtracted: bool, x: NodeId) -> NumberResult<NodeId> {
        let square = self.add(Node::IntegerPower(x, 2))?;
        let term = if is_subtracted { self.add(Node::Negate(square))? } else { square };
        let offset = self.expression.constant(offset);
        self.add(Node::Add(offset, term))
    }

    fn over(
        &mut self,
        numerator: impl Into<Symbolic>,
        denominator: NodeId,
    ) -> NumberResult<NodeId> {
        let numerator = self.expression.constant(numerator);
        self.add(Node::Divide(numerator, denominator))
    }

    /// The derivative of a function at `x`, where its value is `y`.
    fn of_kernel(&mut self, kernel: Kernel, x: NodeId, y: NodeId) -> NumberResult<NodeId> {
        use Kernel::*;
        match kernel {
            Exp => Ok(y),
            Log => self.over(1, x),
            Sqrt => self.over(Symbolic::from(1).divided_by(self.cx, &2.into())?, y),
            Sin => self.add(Node::Apply(Cos, x)),
            Cos => self.add(Node::Apply(Sin, x)).and_then(|sine| self.add(Node::Negate(sine))),
            Tan => self.with_square(1, false, y),
            Sinh => self.add(Node::Apply(Cosh, x)),
            Cosh => self.add(Node::Apply(Sinh, x)),
            Tanh => {
                self.add(Node::Apply(Cosh, x)).and_then(|it| self.add(Node::IntegerPower(it, -2)))
            }
            Atan | Atanh => self.with_square(1, kernel == Atanh, x).and_then(|it| self.over(1, it)),
            Asin | Acos | Asinh | Acosh => {
                let offset = if kernel == Acosh { -1 } else { 1 };
                let radicand = self.with_square(offset, matches!(kernel, Asin | Acos), x)?;
                let root = self.add(Node::Apply(Sqrt, radicand))?;
                self.over(if kernel == Acos { -1 } else { 1 }, root)
            }
            Erf | Erfc => {
                let scale = Symbolic::from(2)
                    .divided_by(self.cx, &Symbolic::pi(self.cx)?.apply(self.cx, Sqrt)?)?;
                let scale = self.expression.constant(scale.negated_if(kernel == Erfc));
                let exponent = self.with_square(0, true, x)?;
                let bell = self.add(Node::Apply(Exp, exponent))?;
                self.times(scale, bell)
            }
            Identity | Abs | LogGamma => unreachable!("these are never recorded for an unknown"),
        }
    }

    /// The derivative of `y = base^exponent`, from those of its operands.
    fn of_power(
        &mut self,
        y: NodeId,
        [base, exponent]: [NodeId; 2],
        rule: NegativeBase,
        slopes: &[NodeId],
    ) -> NumberResult<NodeId> {
        let minus_one = self.expression.constant(-1);
        let lower = self.add(Node::Add(exponent, minus_one))?;
        let lower_rule = match rule {
            NegativeBase::Even => NegativeBase::Odd,
            NegativeBase::Odd => NegativeBase::Even,
            _ => rule,
        };
        let mut slope = self.expression.constant(0);
        if self.expression.as_constant(base).is_none() {
            let lower_power = self.add(Node::Power(base, lower, lower_rule))?;
            let along_base = self.times(exponent, lower_power)?;
            slope = self.times(along_base, slopes[base])?;
        }
        let is_positive = |it: &Symbolic| it.sign(self.cx).map(|sign| sign.is_gt());
        let has_logarithm = self.expression.as_constant(base).map_or(Ok(true), is_positive)?;
        if self.expression.as_constant(exponent).is_none() && has_logarithm {
            let logarithm = self.add(Node::Apply(Kernel::Log, base))?;
            let along_exponent = self.times(y, logarithm)?;
            let term = self.times(along_exponent, slopes[exponent])?;
            slope = self.add(Node::Add(slope, term))?;
        }
        Ok(slope)
    }
}

/// Adds the derivative of each node of an expression without jumps, and returns them by its id.
pub fn differentiate(cx: &Context, expression: &mut Expression) -> NumberResult<Vec<NodeId>> {
    let count = expression.len();
    let mut builder = Builder { cx, expression };
    let mut slopes: Vec<NodeId> = Vec::with_capacity(count);
    for id in 0..count {
        slopes.push(match builder.expression[id] {
            Node::Unknown(_) => builder.expression.constant(1),
            Node::Constant(_) => builder.expression.constant(0),
            Node::Negate(a) => builder.add(Node::Negate(slopes[a]))?,
            Node::Add(a, b) => builder.add(Node::Add(slopes[a], slopes[b]))?,
            Node::Multiply(a, b) => {
                let terms = Node::Add(builder.times(slopes[a], b)?, builder.times(a, slopes[b])?);
                builder.add(terms)?
            }
            Node::Divide(a, b) => {
                let loss = builder.times(id, slopes[b])?;
                let loss = builder.add(Node::Negate(loss))?;
                let numerator = builder.add(Node::Add(slopes[a], loss))?;
                builder.add(Node::Divide(numerator, b))?
            }
            Node::IntegerPower(_, 0) => builder.expression.constant(0),
            Node::IntegerPower(a, count) => {
                let lower = builder.add(Node::IntegerPower(a, count - 1))?;
                let count = builder.expression.constant(count);
                let outer = builder.times(count, lower)?;
                builder.times(outer, slopes[a])?
            }
            Node::Power(base, exponent, rule) => {
                builder.of_power(id, [base, exponent], rule, &slopes)?
            }
            Node::Apply(kernel, a) => {
                let outer = builder.of_kernel(kernel, a, id)?;
                builder.times(outer, slopes[a])?
            }
            Node::Round(..) | Node::Select(..) => unreachable!("each piece is solved on its own"),
        });
    }
    Ok(slopes)
}
