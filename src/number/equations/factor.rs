//! Writes an expression as a product of powers, which clears its denominators and takes common
//! factors out of sums. Wherever the expression has a value, it is zero just where a factor is.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::number::proven::{Expression, Kernel, MAX_INTEGER_POWER, Node, NodeId};
use crate::number::{Context, NumberResult, Symbolic};
use crate::sort::CompactSort;

#[derive(Clone)]
pub struct Factored {
    pub coefficient: Symbolic,
    /// The exponent of each factor. None is zero.
    pub powers: BTreeMap<NodeId, i64>,
}

impl Factored {
    fn of(factor: NodeId) -> Self {
        Factored { coefficient: 1.into(), powers: BTreeMap::from([(factor, 1)]) }
    }

    /// This product times a power of another. `None` if an exponent would be too large.
    fn times_power(
        &self,
        cx: &Context,
        other: &Factored,
        count: i64,
    ) -> NumberResult<Option<Self>> {
        let mut powers = self.powers.clone();
        for (&factor, power) in &other.powers {
            *powers.entry(factor).or_default() += power * count;
        }
        powers.retain(|_, power| *power != 0);
        // Half the limit, so that the difference of two exponents is within it.
        if powers.values().any(|power| power.abs() > MAX_INTEGER_POWER / 2) {
            return Ok(None);
        }
        let coefficient =
            self.coefficient.times(cx, &other.coefficient.clone().power(cx, &count.into())?)?;
        Ok(Some(Factored { coefficient, powers }))
    }

    /// The node for what is left of the product without `common`.
    fn cofactor(
        &self,
        cx: &Context,
        expression: &mut Expression,
        common: &BTreeMap<NodeId, i64>,
    ) -> NumberResult<NodeId> {
        let mut powers = self.powers.clone();
        for (&factor, power) in common {
            *powers.entry(factor).or_default() -= power;
        }
        let mut product = expression.constant(1);
        for (factor, power) in powers.into_iter().filter(|&(_, power)| power != 0) {
            let power = expression.add(cx, Node::IntegerPower(factor, power))?;
            product = expression.add(cx, Node::Multiply(product, power))?;
        }
        let coefficient = expression.constant(self.coefficient.clone());
        expression.add(cx, Node::Multiply(product, coefficient))
    }

    fn plus(
        &self,
        cx: &Context,
        expression: &mut Expression,
        other: &Factored,
    ) -> NumberResult<Self> {
        if self.coefficient.is_zero() || other.coefficient.is_zero() {
            return Ok(if self.coefficient.is_zero() { other } else { self }.clone());
        }
        let power_in = |side: &Factored, factor| side.powers.get(factor).copied().unwrap_or(0);
        let lower_power =
            |factor| (*(factor as &NodeId), power_in(self, factor).min(power_in(other, factor)));
        let factors = self.powers.keys().chain(other.powers.keys());
        let mut powers: BTreeMap<NodeId, i64> =
            factors.map(lower_power).filter(|it| it.1 != 0).collect();
        let rests =
            [self.cofactor(cx, expression, &powers)?, other.cofactor(cx, expression, &powers)?];
        let sum = expression.add(cx, Node::Add(rests[0], rests[1]))?;
        if let Some(coefficient) = expression.as_constant(sum) {
            return Ok(Factored { coefficient: coefficient.clone(), powers });
        }
        *powers.entry(sum).or_default() += 1;
        powers.retain(|_, power| *power != 0);
        Ok(Factored { coefficient: 1.into(), powers })
    }
}

pub struct Factorization {
    pub product: Factored,
    /// Factors that the expression divides by. It has no value where one of them is zero.
    pub divisors: Vec<NodeId>,
}

pub fn factorize(
    cx: &Context,
    expression: &mut Expression,
    root: NodeId,
) -> NumberResult<Factorization> {
    let one = Factored { coefficient: 1.into(), powers: BTreeMap::new() };
    let mut products: FxHashMap<NodeId, Factored> = FxHashMap::default();
    let mut divisors = Vec::new();
    let mut bytes = 0;
    for id in expression.support(&[root]) {
        let of = |operand: NodeId| &products[&operand];
        let node = expression[id];
        if let Node::Divide(_, divisor) | Node::IntegerPower(divisor, ..0) = node {
            divisors.extend(of(divisor).powers.iter().filter(|it| *it.1 > 0).map(|it| *it.0));
        }
        let product = match node {
            Node::Constant(index) => {
                Some(Factored { coefficient: expression.constants()[index].clone(), ..one.clone() })
            }
            Node::Negate(a) => {
                Some(Factored { coefficient: of(a).coefficient.clone().negated(), ..of(a).clone() })
            }
            Node::Add(a, b) => Some(of(a).plus(cx, expression, of(b))?),
            Node::Multiply(a, b) => of(a).times_power(cx, of(b), 1)?,
            Node::Divide(a, b) => of(a).times_power(cx, of(b), -1)?,
            Node::IntegerPower(a, count) => one.times_power(cx, of(a), count)?,
            Node::Apply(Kernel::Tan, angle) => {
                let sine = expression.add(cx, Node::Apply(Kernel::Sin, angle))?;
                let cosine = expression.add(cx, Node::Apply(Kernel::Cos, angle))?;
                Factored::of(sine).times_power(cx, &Factored::of(cosine), -1)?
            }
            _ => None,
        };
        let product = product.unwrap_or_else(|| Factored::of(id));
        bytes += 128 + 32 * product.powers.len() + product.coefficient.bytes();
        cx.memory.check_scratch(bytes + size_of_val(&divisors[..]))?;
        products.insert(id, product);
    }
    divisors.compact_sort();
    divisors.dedup();
    Ok(Factorization { product: products.remove(&root).unwrap_or(one), divisors })
}
