//! Sums, products and quotients of forms. A form that would grow too large is wrapped whole as
//! one symbol: it stops simplifying, but its digits are proven all the same.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::enclosure::Kernel;
use super::form::{Real, Term};
use super::symbol::{Meaning, Symbol};
use crate::number::{Context, Exact, Fault, Outcome, long};

/// A fraction stays exact up to this many bits, about 200,000 digits.
pub(super) const EXACT_BITS: u64 = 666_000;
/// Sums are multiplied out while their fractions have up to this many bits.
const EXPANDED_BITS: u64 = 32_000;
pub(super) const MOST_TERMS: usize = 12;
const MOST_FACTORS: usize = 6;
pub(super) const HIGHEST_POWER: i32 = 4096;
/// Powers of ten beyond this are left to the balls, whose range is checked.
pub(super) const LARGEST_EXPONENT: i64 = 1 << 40;

/// The sum of two fractions, unless it would be longer than both and too long.
fn fraction_sum(cx: &Context, a: &Exact, b: &Exact) -> Outcome<Option<Exact>> {
    let written_out = |x: &Exact| {
        let zeros = x.exponent - a.exponent.min(b.exponent);
        x.numerator.bits() + zeros.unsigned_abs() * 3322 / 1000
    };
    let bits = written_out(a).max(written_out(b)) + a.denominator.bits() + b.denominator.bits();
    if bits > most_bits(cx).max(a.bits().max(b.bits()) + 8) {
        return Ok(None);
    }
    a.plus_in_lowest_terms(cx, b).map(Some)
}

fn most_bits(cx: &Context) -> u64 {
    EXACT_BITS.min(cx.max_digits.saturating_mul(3))
}

impl Term {
    /// The fraction by which the factors of `other` are ours, if there is one.
    fn likeness(&self, cx: &Context, other: &Term) -> Outcome<Option<Exact>> {
        let is_shared =
            |factor: &(Arc<Symbol>, i32)| factor.0.radicand().is_some() || self.has_factor(factor);
        if self.factors.len() != other.factors.len() || !other.factors.iter().all(is_shared) {
            return Ok(None);
        }
        Ok(
            match [self, other]
                .map(|term| term.factors.iter().find_map(|(symbol, _)| symbol.radicand()))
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
    fn times(&self, cx: &Context, other: &Term) -> Outcome<Option<Real>> {
        let (a, b) = (&self.coefficient, &other.coefficient);
        let is_too_long = a.bits() + b.bits() > most_bits(cx).max(a.bits().max(b.bits()) + 8);
        if is_too_long || (a.exponent + b.exponent).abs() > LARGEST_EXPONENT {
            return Ok(None);
        }
        let mut factors = self.factors.clone();
        // What two factors make together, where that is more than a higher power.
        let mut merged = Vec::new();
        for (symbol, power) in &other.factors {
            let partner =
                factors.iter().position(|(own, _)| match (&own.meaning, &symbol.meaning) {
                    (Meaning::Surd(_), Meaning::Surd(_)) => true,
                    (Meaning::Of(Kernel::Exp, _), Meaning::Of(Kernel::Exp, _)) => true,
                    _ => own.is_same(symbol),
                });
            let Some((own, own_power)) = partner.map(|index| factors.swap_remove(index)) else {
                factors.push((symbol.clone(), *power));
                continue;
            };
            match (&own.meaning, &symbol.meaning, own_power + power) {
                (Meaning::Surd(m), Meaning::Surd(n), _) => {
                    if m.bits() + n.bits() > most_bits(cx) {
                        return Ok(None);
                    }
                    let common = long::gcd(m, n, &cx.signal)?;
                    let [m, n] = [m, n].map(|radicand| long::divide_exactly(radicand, &common));
                    merged.push(Real::surd(cx, Exact::scaled(common, 0), long::multiply(&m, &n))?);
                }
                (Meaning::Of(Kernel::Exp, x), Meaning::Of(Kernel::Exp, y), _) => {
                    merged.push(x.clone().plus(cx, y)?.exp(cx)?);
                }
                (.., 0) => {}
                (Meaning::Of(Kernel::Sqrt, x), _, power @ (-2 | 2)) if own.is_light() => {
                    merged.push(if power > 0 { x.clone() } else { x.inverse(cx)? });
                }
                (.., power) if power.abs() > HIGHEST_POWER => return Ok(None),
                (.., power) => factors.push((own, power)),
            }
        }
        if factors.len() > MOST_FACTORS {
            return Ok(None);
        }
        let product = Real::from(Term { coefficient: a.times_in_lowest_terms(cx, b)?, factors });
        merged.iter().try_fold(product, |product, factor| product.times(cx, factor)).map(Some)
    }

    fn inverse(&self, cx: &Context) -> Outcome<Real> {
        let mut inverse =
            Term { coefficient: self.coefficient.clone().inverse()?, factors: Vec::new() };
        for (symbol, power) in &self.factors {
            inverse.factors.push(match &symbol.meaning {
                Meaning::Surd(n) => {
                    let share = Exact::ratio(BigInt::one(), n.clone());
                    inverse.coefficient = inverse.coefficient.times_in_lowest_terms(cx, &share)?;
                    (symbol.clone(), 1)
                }
                Meaning::Of(Kernel::Exp, x) => {
                    (Symbol::new(cx, Meaning::Of(Kernel::Exp, x.clone().negated()))?, 1)
                }
                _ => (symbol.clone(), -power),
            });
        }
        Ok(inverse.into())
    }
}

impl Real {
    /// `coefficient * sqrt(radicand)`, for a positive radicand.
    pub(super) fn surd(cx: &Context, coefficient: Exact, radicand: BigInt) -> Outcome<Self> {
        Ok(match long::root(&radicand, 2, &cx.signal)? {
            (root, true) => coefficient.times_in_lowest_terms(cx, &Exact::scaled(root, 0))?.into(),
            _ => {
                let factors = vec![(Symbol::new(cx, Meaning::Surd(radicand))?, 1)];
                Term { coefficient, factors }.into()
            }
        })
    }

    pub fn negated(mut self) -> Self {
        for term in &mut self.terms {
            term.coefficient.numerator = -std::mem::take(&mut term.coefficient.numerator);
        }
        self
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    fn add_term(&mut self, cx: &Context, mut term: Term) -> Outcome<()> {
        for (index, own) in self.terms.iter_mut().enumerate() {
            let Some(likeness) = own.likeness(cx, &term)? else { continue };
            let added = term.coefficient.times_in_lowest_terms(cx, &likeness)?;
            match fraction_sum(cx, &own.coefficient, &added)? {
                Some(sum) if sum.is_zero() => drop(self.terms.remove(index)),
                Some(sum) => own.coefficient = sum,
                None => {
                    // The shorter is left free to meet its like, and of two short ones the larger.
                    let rank = |x: &Exact| (x.bits() > EXPANDED_BITS, -x.exponent);
                    if rank(&own.coefficient) > rank(&added) {
                        std::mem::swap(own, &mut term);
                    }
                    let whole = Real::from(term).wrapped(cx, Kernel::Whole)?;
                    return whole.terms.into_iter().try_for_each(|term| self.add_term(cx, term));
                }
            }
            return Ok(());
        }
        self.terms.push(term);
        Ok(())
    }

    pub fn plus(self, cx: &Context, other: &Real) -> Outcome<Self> {
        self.plus_termwise(cx, other)?.with_independent_logarithms(cx)
    }

    pub(super) fn plus_termwise(mut self, cx: &Context, other: &Real) -> Outcome<Self> {
        other.terms.iter().try_for_each(|term| self.add_term(cx, term.clone()))?;
        if self.terms.len() > MOST_TERMS { self.wrapped(cx, Kernel::Whole) } else { Ok(self) }
    }

    pub fn minus(self, cx: &Context, other: &Real) -> Outcome<Self> {
        self.plus(cx, &other.clone().negated())
    }

    /// The symbol in us that wraps `whole` as a divisor.
    fn divisor_that_is(&self, whole: &Real) -> Option<Real> {
        let wraps =
            |symbol: &Symbol| symbol.argument_of(Kernel::Whole).is_some_and(|x| x.is_same(whole));
        let mut factors = self.terms.iter().flat_map(|term| &term.factors);
        let (symbol, _) = factors.find(|(symbol, power)| *power < 0 && wraps(symbol))?;
        Some(Term::of(symbol.clone(), 1).into())
    }

    pub fn times(&self, cx: &Context, other: &Real) -> Outcome<Self> {
        let (ours, theirs) = (other.divisor_that_is(self), self.divisor_that_is(other));
        let product =
            ours.as_ref().unwrap_or(self).times_termwise(cx, theirs.as_ref().unwrap_or(other));
        product?.with_independent_logarithms(cx)
    }

    pub(super) fn times_termwise(&self, cx: &Context, other: &Real) -> Outcome<Self> {
        cx.poll()?;
        if let Some(product) = self.multiplied_out(cx, other)? {
            return Ok(product);
        }
        let whole = |x: &Real| Symbol::new(cx, Meaning::Of(Kernel::Whole, x.clone()));
        let factors = match self.is_same(other) {
            true => vec![(whole(self)?, 2)],
            false => vec![(whole(self)?, 1), (whole(other)?, 1)],
        };
        Ok(Term { coefficient: 1.into(), factors }.into())
    }

    fn multiplied_out(&self, cx: &Context, other: &Real) -> Outcome<Option<Self>> {
        let is_long = |x: &Real| x.terms.iter().any(|term| term.coefficient.bits() > EXPANDED_BITS);
        let (fewer, more) =
            (self.terms.len().min(other.terms.len()), self.terms.len().max(other.terms.len()));
        if fewer > 1 && (fewer * more > 2 * MOST_TERMS || is_long(self) || is_long(other)) {
            return Ok(None);
        }
        let mut sum = Real::default();
        for (a, b) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            let Some(product) = a.times(cx, b)? else { return Ok(None) };
            sum = if sum.is_zero() { product } else { sum.plus_termwise(cx, &product)? };
        }
        Ok(Some(sum))
    }

    /// The inverse of a value that is known not to be zero.
    pub(super) fn inverse(&self, cx: &Context) -> Outcome<Self> {
        match &self.terms[..] {
            [] => return Err(Fault::ZeroDivisor),
            [term] => return term.inverse(cx),
            // 1 / (a + b) = (a - b) / (a^2 - b^2), which for square roots is rational below.
            [a, b] if a.is_algebraic() && b.is_algebraic() => {
                let conjugate = Real::from(a.clone()).minus(cx, &b.clone().into())?;
                if let Some(below) = self.times(cx, &conjugate)?.fraction() {
                    return conjugate.times(cx, &below.inverse()?.into());
                }
            }
            _ => {}
        }
        Ok(Term::of(Symbol::new(cx, Meaning::Of(Kernel::Whole, self.clone()))?, -1).into())
    }

    pub fn over(&self, cx: &Context, divisor: &Real) -> Outcome<Self> {
        if divisor.sign(cx)?.is_eq() {
            return Err(Fault::ZeroDivisor);
        }
        if let Some(ratio) = self.multiple_of(cx, divisor)? {
            return Ok(ratio);
        }
        self.times(cx, &divisor.inverse(cx)?)
    }

    /// A power by repeated squaring; the base is not zero if the count is negative.
    pub(super) fn repeated(&self, cx: &Context, count: i32) -> Outcome<Self> {
        let base = if count < 0 { self.inverse(cx)? } else { self.clone() };
        let count = count.unsigned_abs();
        (0..u32::BITS - count.leading_zeros()).rev().try_fold(Real::from(1), |power, bit| {
            let square = power.times_termwise(cx, &power)?;
            if count >> bit & 1 == 1 { square.times_termwise(cx, &base) } else { Ok(square) }
        })
    }

    /// The form with other forms of equal value in place of some symbols; `None` if there are none.
    pub(super) fn substituted(
        &self,
        cx: &Context,
        equal_form: impl Fn(&Symbol) -> Outcome<Option<Real>>,
    ) -> Outcome<Option<Self>> {
        let (mut sum, mut changed) = (Real::default(), false);
        for term in &self.terms {
            let (mut above, mut below) = (Real::from(term.coefficient.clone()), Real::from(1));
            for (symbol, power) in &term.factors {
                let form = equal_form(symbol)?;
                changed |= form.is_some();
                let form = form.unwrap_or_else(|| Term::of(symbol.clone(), 1).into());
                let side = if *power < 0 { &mut below } else { &mut above };
                *side = side.times_termwise(cx, &form.repeated(cx, power.abs())?)?;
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
    fn multiple_of(&self, cx: &Context, divisor: &Real) -> Outcome<Option<Self>> {
        let [first, _, ..] = &self.terms[..] else { return Ok(None) };
        for term in divisor.terms.iter().filter(|_| self.terms.len() == divisor.terms.len()) {
            let Some(likeness) = term.likeness(cx, first)? else { continue };
            let ratio =
                first.coefficient.times(&likeness).times(&term.coefficient.clone().inverse()?);
            let ratio = Real::from(ratio.in_lowest_terms(cx)?);
            let rest = divisor.times_termwise(cx, &ratio)?.negated().plus_termwise(cx, self)?;
            return Ok(rest.is_zero().then_some(ratio));
        }
        Ok(None)
    }
}
