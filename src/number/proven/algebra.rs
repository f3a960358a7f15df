//! Sums, products and quotients of symbolic values. A value that would grow too large is wrapped
//! whole as one symbol: it stops simplifying, but its digits are proven all the same.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::symbol::{Symbol, SymbolKind};
use super::symbolic::{Monomial, Symbolic};
use super::{Kernel, Node, traced};
use crate::number::{Context, Exact, Fault, NumberResult, long};

/// A fraction stays exact up to this many bits, about 200,000 digits.
pub(super) const EXACT_BITS: u64 = 666_000;
/// Sums are multiplied out while their fractions have up to this many bits.
const EXPANDED_BITS: u64 = 32_000;
pub(super) const MAX_MONOMIALS: usize = 12;
const MAX_FACTORS: usize = 6;
pub(super) const MAX_POWER: i32 = 4096;
/// Powers of ten beyond this are left to the balls, whose range is checked.
pub(super) const MAX_EXPONENT: i64 = 1 << 40;

/// The sum of two fractions, unless it would be longer than both and too long.
pub(super) fn fraction_sum(cx: &Context, a: &Exact, b: &Exact) -> NumberResult<Option<Exact>> {
    let written_out = |x: &Exact| {
        let zeros = x.exponent - a.exponent.min(b.exponent);
        x.numerator.bits() + zeros.unsigned_abs() * 3322 / 1000
    };
    let bits = written_out(a).max(written_out(b)) + a.denominator.bits() + b.denominator.bits();
    if bits > max_bits(cx).max(a.bits().max(b.bits()) + 8) {
        return Ok(None);
    }
    a.plus_in_lowest_terms(cx, b).map(Some)
}

fn max_bits(cx: &Context) -> u64 {
    EXACT_BITS.min(cx.max_digits.saturating_mul(3))
}

impl Monomial {
    /// The fraction by which the factors of `other` are ours, if there is one.
    fn ratio_of_factors(&self, cx: &Context, other: &Monomial) -> NumberResult<Option<Exact>> {
        let is_shared =
            |factor: &(Arc<Symbol>, i32)| factor.0.radicand().is_some() || self.has_factor(factor);
        if self.factors.len() != other.factors.len() || !other.factors.iter().all(is_shared) {
            return Ok(None);
        }
        Ok(
            match [self, other]
                .map(|monomial| monomial.factors.iter().find_map(|(symbol, _)| symbol.radicand()))
            {
                [ours, theirs] if ours == theirs => Some(1.into()),
                [Some(ours), Some(theirs)] => {
                    match long::root(&long::multiply(ours, theirs), 2, &cx.signal)? {
                        (root, true) => Some(Exact::ratio(root, ours.clone()).in_lowest_terms(cx)?),
                        _ => None,
                    }
                }
                _ => None,
            },
        )
    }

    /// `None` if the product would be too large.
    fn times(&self, cx: &Context, other: &Monomial) -> NumberResult<Option<Symbolic>> {
        let a = &self.coefficient;
        let b = &other.coefficient;
        let is_too_long = a.bits() + b.bits() > max_bits(cx).max(a.bits().max(b.bits()) + 8);
        if is_too_long || (a.exponent + b.exponent).abs() > MAX_EXPONENT {
            return Ok(None);
        }
        let mut factors = self.factors.clone();
        // What two factors make together, where that is more than a higher power.
        let mut merged = Vec::new();
        for (symbol, power) in &other.factors {
            let partner = factors.iter().position(|(own, _)| match (&own.kind, &symbol.kind) {
                (SymbolKind::Surd(_), SymbolKind::Surd(_)) => true,
                (SymbolKind::Of(Kernel::Exp, _), SymbolKind::Of(Kernel::Exp, _)) => true,
                _ => own.is_same(symbol),
            });
            let Some((own, own_power)) = partner.map(|index| factors.swap_remove(index)) else {
                factors.push((symbol.clone(), *power));
                continue;
            };
            match (&own.kind, &symbol.kind, own_power + power) {
                (SymbolKind::Surd(m), SymbolKind::Surd(n), _) => {
                    if m.bits() + n.bits() > max_bits(cx) {
                        return Ok(None);
                    }
                    let common = long::gcd(m, n, &cx.signal)?;
                    let [m, n] = [m, n].map(|radicand| long::divide_exactly(radicand, &common));
                    merged.push(Symbolic::surd(
                        cx,
                        Exact::scaled(common, 0),
                        long::multiply(&m, &n),
                    )?);
                }
                (SymbolKind::Of(Kernel::Exp, x), SymbolKind::Of(Kernel::Exp, y), _) => {
                    merged.push(x.clone().plus(cx, y)?.exp(cx)?);
                }
                (.., 0) => {}
                (SymbolKind::Of(Kernel::Sqrt, x), _, power @ (-2 | 2)) if own.is_shallow() => {
                    merged.push(if power > 0 { x.clone() } else { x.inverse(cx)? });
                }
                (.., power) if power.abs() > MAX_POWER => return Ok(None),
                (.., power) => factors.push((own, power)),
            }
        }
        if factors.len() > MAX_FACTORS {
            return Ok(None);
        }
        let product =
            Symbolic::from(Monomial { coefficient: a.times_in_lowest_terms(cx, b)?, factors });
        merged.iter().try_fold(product, |product, factor| product.times(cx, factor)).map(Some)
    }

    fn inverse(&self, cx: &Context) -> NumberResult<Symbolic> {
        let mut inverse =
            Monomial { coefficient: self.coefficient.clone().inverse()?, factors: Vec::new() };
        for (symbol, power) in &self.factors {
            inverse.factors.push(match &symbol.kind {
                SymbolKind::Surd(n) => {
                    let share = Exact::ratio(BigInt::one(), n.clone());
                    inverse.coefficient = inverse.coefficient.times_in_lowest_terms(cx, &share)?;
                    (symbol.clone(), 1)
                }
                SymbolKind::Of(Kernel::Exp, x) => {
                    (Symbol::new(cx, SymbolKind::Of(Kernel::Exp, x.clone().negated()))?, 1)
                }
                _ => (symbol.clone(), -power),
            });
        }
        Ok(inverse.into())
    }
}

impl Symbolic {
    /// `coefficient * sqrt(radicand)`, for a positive radicand.
    pub(super) fn surd(cx: &Context, coefficient: Exact, radicand: BigInt) -> NumberResult<Self> {
        Ok(match long::root(&radicand, 2, &cx.signal)? {
            (root, true) => coefficient.times_in_lowest_terms(cx, &Exact::scaled(root, 0))?.into(),
            _ => {
                let factors = vec![(Symbol::new(cx, SymbolKind::Surd(radicand))?, 1)];
                Monomial { coefficient, factors }.into()
            }
        })
    }

    pub fn negated(mut self) -> Self {
        for monomial in &mut self.monomials {
            monomial.coefficient.numerator = -std::mem::take(&mut monomial.coefficient.numerator);
        }
        self
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    fn add_monomial(&mut self, cx: &Context, mut monomial: Monomial) -> NumberResult<()> {
        for (index, own) in self.monomials.iter_mut().enumerate() {
            let Some(ratio_of_factors) = own.ratio_of_factors(cx, &monomial)? else { continue };
            let added = monomial.coefficient.times_in_lowest_terms(cx, &ratio_of_factors)?;
            match fraction_sum(cx, &own.coefficient, &added)? {
                Some(sum) if sum.is_zero() => drop(self.monomials.remove(index)),
                Some(sum) => own.coefficient = sum,
                None => {
                    // The shorter radicand stays separate so that it can cancel against an equal
                    // one. Of two short ones, the larger does.
                    let rank = |x: &Exact| (x.bits() > EXPANDED_BITS, -x.exponent);
                    if rank(&own.coefficient) > rank(&added) {
                        std::mem::swap(own, &mut monomial);
                    }
                    let whole = Symbolic::from(monomial).wrapped(cx, Kernel::Identity)?;
                    return whole
                        .monomials
                        .into_iter()
                        .try_for_each(|monomial| self.add_monomial(cx, monomial));
                }
            }
            return Ok(());
        }
        self.monomials.push(monomial);
        Ok(())
    }

    pub fn plus(self, cx: &Context, other: &Symbolic) -> NumberResult<Self> {
        if let Some(sum) = traced(cx, [&self, other], |[a, b]| Node::Add(a, b)) {
            return sum;
        }
        self.plus_termwise(cx, other)?.with_independent_logarithms(cx)
    }

    pub(super) fn plus_termwise(mut self, cx: &Context, other: &Symbolic) -> NumberResult<Self> {
        other.monomials.iter().try_for_each(|monomial| self.add_monomial(cx, monomial.clone()))?;
        if self.monomials.len() > MAX_MONOMIALS {
            self.wrapped(cx, Kernel::Identity)
        } else {
            Ok(self)
        }
    }

    pub fn minus(self, cx: &Context, other: &Symbolic) -> NumberResult<Self> {
        self.plus(cx, &other.clone().negated())
    }

    /// The symbol among our factors that wraps `whole` as a divisor.
    fn divisor_that_is(&self, whole: &Symbolic) -> Option<Symbolic> {
        let wraps = |symbol: &Symbol| {
            symbol.argument_of(Kernel::Identity).is_some_and(|x| x.is_same(whole))
        };
        let mut factors = self.monomials.iter().flat_map(|monomial| &monomial.factors);
        let (symbol, _) = factors.find(|(symbol, power)| *power < 0 && wraps(symbol))?;
        Some(Monomial::of(symbol.clone(), 1).into())
    }

    pub fn times(&self, cx: &Context, other: &Symbolic) -> NumberResult<Self> {
        if let Some(product) = traced(cx, [self, other], |[a, b]| Node::Multiply(a, b)) {
            return product;
        }
        let ours = other.divisor_that_is(self);
        let theirs = self.divisor_that_is(other);
        let product =
            ours.as_ref().unwrap_or(self).times_termwise(cx, theirs.as_ref().unwrap_or(other));
        product?.with_independent_logarithms(cx)
    }

    pub(super) fn times_termwise(&self, cx: &Context, other: &Symbolic) -> NumberResult<Self> {
        cx.poll()?;
        if let Some(product) = self.multiplied_out(cx, other)? {
            return Ok(product);
        }
        let whole = |x: &Symbolic| Symbol::new(cx, SymbolKind::Of(Kernel::Identity, x.clone()));
        let factors = if self.is_same(other) {
            vec![(whole(self)?, 2)]
        } else {
            vec![(whole(self)?, 1), (whole(other)?, 1)]
        };
        Ok(Monomial { coefficient: 1.into(), factors }.into())
    }

    fn multiplied_out(&self, cx: &Context, other: &Symbolic) -> NumberResult<Option<Self>> {
        let is_long = |x: &Symbolic| {
            x.monomials.iter().any(|monomial| monomial.coefficient.bits() > EXPANDED_BITS)
        };
        let fewer = self.monomials.len().min(other.monomials.len());
        let more = self.monomials.len().max(other.monomials.len());
        if fewer > 1 && (fewer * more > 2 * MAX_MONOMIALS || is_long(self) || is_long(other)) {
            return Ok(None);
        }
        let mut sum = Symbolic::default();
        for (a, b) in
            self.monomials.iter().flat_map(|a| other.monomials.iter().map(move |b| (a, b)))
        {
            let Some(product) = a.times(cx, b)? else { return Ok(None) };
            sum = if sum.is_zero() { product } else { sum.plus_termwise(cx, &product)? };
        }
        Ok(Some(sum))
    }

    /// The inverse of a value that is known not to be zero.
    pub(super) fn inverse(&self, cx: &Context) -> NumberResult<Self> {
        match &self.monomials[..] {
            [] => return Err(Fault::ZeroDivisor),
            [monomial] => return monomial.inverse(cx),
            // 1 / (a + b) = (a - b) / (a^2 - b^2), which for square roots is rational below.
            [a, b] if a.is_algebraic() && b.is_algebraic() => {
                let conjugate = Symbolic::from(a.clone()).minus(cx, &b.clone().into())?;
                if let Some(below) = self.times(cx, &conjugate)?.fraction() {
                    return conjugate.times(cx, &below.inverse()?.into());
                }
            }
            _ => {}
        }
        Ok(Monomial::of(Symbol::new(cx, SymbolKind::Of(Kernel::Identity, self.clone()))?, -1)
            .into())
    }

    pub fn divided_by(&self, cx: &Context, divisor: &Symbolic) -> NumberResult<Self> {
        if divisor.tape().is_none() && divisor.sign(cx)?.is_eq() {
            return Err(Fault::ZeroDivisor);
        }
        if let Some(quotient) = traced(cx, [self, divisor], |[a, b]| Node::Divide(a, b)) {
            return quotient;
        }
        if let Some(ratio) = self.multiple_of(cx, divisor)? {
            return Ok(ratio);
        }
        self.times(cx, &divisor.inverse(cx)?)
    }

    /// A power by repeated squaring; the base is not zero if the count is negative.
    pub(super) fn integer_power(&self, cx: &Context, count: i32) -> NumberResult<Self> {
        let base = if count < 0 { self.inverse(cx)? } else { self.clone() };
        let count = count.unsigned_abs();
        (0..u32::BITS - count.leading_zeros()).rev().try_fold(Symbolic::from(1), |power, bit| {
            let square = power.times_termwise(cx, &power)?;
            if count >> bit & 1 == 1 { square.times_termwise(cx, &base) } else { Ok(square) }
        })
    }

    /// This value with equal values in place of some symbols, or `None` if nothing is replaced.
    pub(super) fn substituted(
        &self,
        cx: &Context,
        equal_form: impl Fn(&Symbol) -> NumberResult<Option<Symbolic>>,
    ) -> NumberResult<Option<Self>> {
        let mut sum = Symbolic::default();
        let mut changed = false;
        for monomial in &self.monomials {
            let mut above = Symbolic::from(monomial.coefficient.clone());
            let mut below = Symbolic::from(1);
            for (symbol, power) in &monomial.factors {
                let form = equal_form(symbol)?;
                changed |= form.is_some();
                let form = form.unwrap_or_else(|| Monomial::of(symbol.clone(), 1).into());
                let side = if *power < 0 { &mut below } else { &mut above };
                *side = side.times_termwise(cx, &form.integer_power(cx, power.abs())?)?;
            }
            let quotient = match above.multiple_of(cx, &below)? {
                Some(ratio) => ratio,
                None => above.times_termwise(cx, &below.inverse(cx)?)?,
            };
            sum = sum.plus_termwise(cx, &quotient)?;
        }
        Ok(changed.then_some(sum))
    }

    /// The fraction by which one sum is a multiple of another, if it is.
    fn multiple_of(&self, cx: &Context, divisor: &Symbolic) -> NumberResult<Option<Self>> {
        let [first, _, ..] = &self.monomials[..] else { return Ok(None) };
        if self.monomials.len() != divisor.monomials.len() {
            return Ok(None);
        }
        for monomial in &divisor.monomials {
            let Some(ratio_of_factors) = monomial.ratio_of_factors(cx, first)? else { continue };
            let ratio = first
                .coefficient
                .times(&ratio_of_factors)
                .times(&monomial.coefficient.clone().inverse()?);
            let ratio = Symbolic::from(ratio.in_lowest_terms(cx)?);
            let rest = divisor.times_termwise(cx, &ratio)?.negated().plus_termwise(cx, self)?;
            return Ok(rest.is_zero().then_some(ratio));
        }
        Ok(None)
    }
}
