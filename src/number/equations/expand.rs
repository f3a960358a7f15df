//! Multiplies an expression out, if it is a polynomial.

use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::polynomial::Polynomial;
use crate::number::proven::{Expression, Node, NodeId};
use crate::number::{Context, NumberResult, Symbolic, long};

/// A kind of polynomial that an expression can be multiplied out into.
pub trait Expansion: Sized + Clone {
    /// Beyond this degree it takes too long, and the expression counts as no polynomial.
    const MAX_DEGREE: usize;
    fn constant(cx: &Context, value: &Symbolic) -> NumberResult<Option<Self>>;
    fn unknown() -> Self;
    fn degree(&self) -> usize;
    fn plus(&self, cx: &Context, other: &Self) -> NumberResult<Self>;
    fn times(&self, cx: &Context, other: &Self) -> NumberResult<Self>;
}

/// With rational coefficients, over their common denominator.
#[derive(Clone)]
pub struct RationalPolynomial {
    pub numerator: Polynomial,
    denominator: BigInt,
}

impl RationalPolynomial {
    /// A multiple with integer coefficients of the polynomial with these, if all are fractions.
    pub fn from_coefficients(
        cx: &Context,
        values: &[Symbolic],
    ) -> NumberResult<Option<Polynomial>> {
        let constants = values.iter().map(|value| Self::constant(cx, value));
        let Some(constants) = constants.collect::<NumberResult<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        let mut common = BigInt::one();
        for Self { denominator, .. } in &constants {
            let shared = long::gcd(&common, denominator, &cx.signal)?;
            common = long::multiply(&common, &long::divide_exactly(denominator, &shared));
            cx.check_limits(long::log10(&common))?;
        }
        cx.memory.check_scratch(constants.len().saturating_mul(common.bits() as usize))?;
        let scaled =
            |it: &Self| it.numerator.scaled(&long::divide_exactly(&common, &it.denominator));
        let coefficients = constants
            .iter()
            .map(|it| scaled(it).coefficients().first().cloned().unwrap_or_default());
        Ok(Some(Polynomial::new(coefficients.collect())))
    }
}

impl Expansion for RationalPolynomial {
    const MAX_DEGREE: usize = 3000;

    fn constant(cx: &Context, value: &Symbolic) -> NumberResult<Option<Self>> {
        /// A fraction with more digits than this is left to interval arithmetic.
        const MAX_DIGITS: f64 = 100_000.0;
        let is_short = |it: &crate::number::Exact| it.is_zero() || it.log10().abs() < MAX_DIGITS;
        let Some(fraction) = value.fraction().filter(is_short) else { return Ok(None) };
        let ratio = fraction.as_ratio(cx)?;
        Ok(Some(Self {
            numerator: Polynomial::new(vec![ratio.numerator]),
            denominator: ratio.denominator,
        }))
    }

    fn unknown() -> Self {
        Self { numerator: Polynomial::new(vec![0.into(), 1.into()]), denominator: BigInt::one() }
    }

    fn degree(&self) -> usize {
        self.numerator.degree()
    }

    fn plus(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        let common = long::gcd(&self.denominator, &other.denominator, &cx.signal)?;
        let [ours, theirs] = [self, other].map(|it| long::divide_exactly(&it.denominator, &common));
        Ok(Self {
            numerator: self.numerator.scaled(&theirs).plus(&other.numerator.scaled(&ours)),
            denominator: long::multiply(&self.denominator, &theirs),
        })
    }

    fn times(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        cx.check_limits(long::log10(&self.denominator) + long::log10(&other.denominator))?;
        Ok(Self {
            numerator: self.numerator.times(cx, &other.numerator)?,
            denominator: long::multiply(&self.denominator, &other.denominator),
        })
    }
}

/// With any exact coefficients, from the constant one up. The last may be zero.
impl Expansion for Vec<Symbolic> {
    const MAX_DEGREE: usize = 500;

    fn constant(_: &Context, value: &Symbolic) -> NumberResult<Option<Self>> {
        Ok(Some(vec![value.clone()]))
    }

    fn unknown() -> Self {
        vec![0.into(), 1.into()]
    }

    fn degree(&self) -> usize {
        self.len() - 1
    }

    fn plus(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        let (longer, shorter) =
            if self.len() < other.len() { (other, self) } else { (self, other) };
        let mut sum = longer.clone();
        for (own, added) in sum.iter_mut().zip(shorter) {
            *own = std::mem::take(own).plus(cx, added)?;
        }
        Ok(sum)
    }

    fn times(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        let mut product = vec![Symbolic::default(); self.len() + other.len() - 1];
        for (power, a) in self.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
            for (sum, b) in product[power..].iter_mut().zip(other).filter(|(_, it)| !it.is_zero()) {
                *sum = std::mem::take(sum).plus(cx, &a.times(cx, b)?)?;
            }
        }
        Ok(product)
    }
}

/// `None` if the node is no polynomial of this kind.
pub fn expand<P: Expansion>(
    cx: &Context,
    expression: &Expression,
    root: NodeId,
) -> NumberResult<Option<P>> {
    let nodes = expression.support(&[root]);
    let is_polynomial = |&id: &NodeId| match expression[id] {
        Node::Unknown(_)
        | Node::Constant(_)
        | Node::Negate(_)
        | Node::Add(..)
        | Node::Multiply(..) => true,
        Node::IntegerPower(_, count) => count >= 0,
        Node::Divide(_, divisor) => expression.as_constant(divisor).is_some(),
        _ => false,
    };
    if !nodes.iter().all(is_polynomial) {
        return Ok(None);
    }
    let last_uses: FxHashMap<NodeId, NodeId> = nodes
        .iter()
        .flat_map(|&id| expression[id].operands().map(move |operand| (operand, id)))
        .collect();
    let mut values: FxHashMap<NodeId, P> = FxHashMap::default();
    for id in nodes {
        let Some(value) = expand_node(cx, expression, id, &values)? else { return Ok(None) };
        for operand in expression[id].operands().filter(|operand| last_uses[operand] == id) {
            values.remove(&operand);
        }
        values.insert(id, value);
    }
    Ok(values.remove(&root))
}

fn expand_node<P: Expansion>(
    cx: &Context,
    expression: &Expression,
    id: NodeId,
    values: &FxHashMap<NodeId, P>,
) -> NumberResult<Option<P>> {
    let product = |a: &P, b: &P| {
        (a.degree() + b.degree() <= P::MAX_DEGREE).then(|| a.times(cx, b)).transpose()
    };
    match expression[id] {
        Node::Constant(index) => P::constant(cx, &expression.constants()[index]),
        Node::Negate(a) => {
            P::constant(cx, &(-1).into())?.map(|sign| sign.times(cx, &values[&a])).transpose()
        }
        Node::Add(a, b) => values[&a].plus(cx, &values[&b]).map(Some),
        Node::Multiply(a, b) => product(&values[&a], &values[&b]),
        Node::Divide(a, b) if let Some(divisor) = expression.as_constant(b) => {
            let inverse = P::constant(cx, &Symbolic::from(1).divided_by(cx, divisor)?)?;
            inverse.map(|inverse| inverse.times(cx, &values[&a])).transpose()
        }
        Node::IntegerPower(a, count) if values[&a].degree() * count as usize <= P::MAX_DEGREE => {
            let Some(mut power) = P::constant(cx, &1.into())? else { return Ok(None) };
            for bit in (0..i64::BITS - count.leading_zeros()).rev() {
                power = power.times(cx, &power)?;
                if count >> bit & 1 == 1 {
                    power = power.times(cx, &values[&a])?;
                }
            }
            Ok(Some(power))
        }
        Node::Unknown(_) => Ok(Some(P::unknown())),
        _ => Ok(None),
    }
}
