//! The functions of a symbolic value: their domains, and the values that are known exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::algebra::{EXACT_BITS, MAX_EXPONENT, MAX_POWER};
use super::expression::NegativeBase;
use super::symbol::{Symbol, SymbolKind};
use super::symbolic::Monomial;
use super::{Kernel, Symbolic};
use crate::number::types::short_fraction;
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, long};

/// The squares of the sines of 0 to 6 twelfths of pi, in quarters, where they are rational.
const SQUARED_SINES: [Option<i64>; 7] = [Some(0), None, Some(1), Some(2), Some(3), None, Some(4)];

fn ratio(cx: &Context, above: i64, below: i64) -> NumberResult<Exact> {
    Exact::ratio(above.into(), below.into()).in_lowest_terms(cx)
}

/// `base^exponent` for a positive base, if that is a fraction of a length worth having.
fn rational_power(cx: &Context, base: &Exact, exponent: &Exact) -> NumberResult<Option<Exact>> {
    let (core, zeros) = long::remove_factor(base.numerator.clone(), &10.into(), u64::MAX);
    let mut base =
        Exact { numerator: core, exponent: base.exponent + zeros as i64, ..base.clone() };
    if base.is_one() {
        return Ok(Some(base));
    }
    if exponent.log10().abs() > 12.0 || exponent.bits() > 4096 {
        return Ok(None);
    }
    let exponent = exponent.clone().as_ratio(cx)?;
    let (Some(count), Some(degree)) = (exponent.numerator.to_i64(), exponent.denominator.to_i64())
    else {
        return Ok(None);
    };
    // Outside `mp/2`, only a power that could lie on a rounding boundary has to be exact.
    let max_bits =
        if cx.arithmetic.is_exact() { EXACT_BITS } else { 16 * (cx.precision as u64 + 10) };
    let digits = (long::log10(&base.numerator) + long::log10(&base.denominator))
        * (count as f64 / degree as f64).abs();
    if digits * 10f64.log2() > max_bits as f64 || cx.check_size(digits).is_err() {
        return Ok(None);
    }
    // Tens that the root cannot take may pair with the twos and fives of a denominator.
    let loose_tens = base.exponent.rem_euclid(degree);
    if loose_tens > 0 && base.denominator.is_one() || loose_tens as u64 > base.bits() {
        return Ok(None);
    }
    let tens = (base.exponent - loose_tens) / degree;
    if degree > 1 {
        base = Exact { exponent: loose_tens, ..base }.as_ratio(cx)?;
    }
    let root = |n: &BigInt| long::root(n, degree.unsigned_abs(), &cx.signal);
    let ((above, true), (below, true)) = (root(&base.numerator)?, root(&base.denominator)?) else {
        return Ok(None);
    };
    let [above, below] = [above, below].map(|n| long::power(&n, count.unsigned_abs()));
    let power = if count < 0 { Exact::ratio(below, above) } else { Exact::ratio(above, below) };
    let tens = tens.checked_mul(count).filter(|tens| tens.abs() <= MAX_EXPONENT);
    Ok(tens.map(|tens| power.shifted(tens)))
}

impl Symbolic {
    /// A function of this value, or `Fault::Undefined` once it is certain that there is none.
    pub fn apply(self, cx: &Context, kernel: Kernel) -> NumberResult<Self> {
        use Kernel::*;
        if let Some(value) = self.traced_function(cx, kernel) {
            return value;
        }
        let against = |bound: i64| self.clone().minus(cx, &bound.into())?.sign(cx);
        let is_defined = match kernel {
            Sqrt => match self.sign(cx)? {
                // The value may be zero without being written as zero.
                Ordering::Equal => return Ok(Symbolic::default()),
                sign => sign.is_gt(),
            },
            Log | LogGamma => self.sign(cx)?.is_gt(),
            Asin | Acos => against(-1)?.is_ge() && against(1)?.is_le(),
            Acosh => against(1)?.is_ge(),
            Atanh => against(-1)?.is_gt() && against(1)?.is_lt(),
            Identity | Abs | Exp | Sin | Cos | Tan | Atan | Sinh | Cosh | Tanh | Asinh | Erf
            | Erfc => true,
        };
        if !is_defined {
            return Err(Fault::Undefined);
        }
        if let Some(value) = self.apply_by_symmetry(cx, kernel)? {
            return Ok(value);
        }
        if let Some(argument) = kernel.undoes().and_then(|inverse| self.argument_of(inverse)) {
            return Ok(argument.clone());
        }
        let exact = match kernel {
            Abs => return self.abs(cx),
            Sqrt => return self.sqrt(cx),
            Exp => return self.exp(cx),
            Log => return self.log(cx),
            Sin | Cos | Tan => match self.right_triangle(cx)? {
                Some([rise, run, slant]) => Some(match kernel {
                    Sin => rise.divided_by(cx, &slant)?,
                    Cos => run.divided_by(cx, &slant)?,
                    _ => rise.divided_by(cx, &run)?,
                }),
                None => self.at_special_angle(cx, kernel)?,
            },
            Asin | Acos | Atan => self.inverse_at_special_angle(cx, kernel)?,
            Sinh | Tanh | Asinh | Atanh | Erf => self.is_zero().then(Symbolic::default),
            Cosh | Erfc => self.is_zero().then(|| 1.into()),
            Acosh => self.is(1).then(Symbolic::default),
            LogGamma => (self.is(1) || self.is(2)).then(Symbolic::default),
            Identity => None,
        };
        exact.map_or_else(|| self.wrapped(cx, kernel), Ok)
    }

    fn is(&self, n: i64) -> bool {
        self.fraction().is_some_and(|x| x.compare(&n.into()).is_eq())
    }

    fn abs(self, cx: &Context) -> NumberResult<Self> {
        match self.sign(cx) {
            Err(Fault::Undecided(_)) => self.wrapped(cx, Kernel::Abs),
            sign => Ok(self.negated_if(sign?.is_lt())),
        }
    }

    /// The root of a value from zero up.
    fn sqrt(self, cx: &Context) -> NumberResult<Self> {
        let monomial = match &self.monomials[..] {
            [] => return Ok(self),
            [monomial] => monomial,
            _ => return self.wrapped(cx, Kernel::Sqrt),
        };
        let halves = |(symbol, power): &(Arc<Symbol>, i32)| {
            symbol.argument_of(Kernel::Exp).is_some() || (symbol.is_positive() && power % 2 == 0)
        };
        if !monomial.factors.iter().all(halves) {
            return self.wrapped(cx, Kernel::Sqrt);
        }
        // sqrt(n / d) = sqrt(n d) / d
        let Exact { numerator, denominator, exponent } = &monomial.coefficient;
        let radicand =
            long::multiply(numerator, denominator) * if exponent % 2 == 0 { 1 } else { 10 };
        let outside = Exact::ratio(BigInt::one(), denominator.clone()).shifted(exponent >> 1);
        monomial.factors.iter().try_fold(
            Symbolic::surd(cx, outside, radicand)?,
            |root, (symbol, power)| {
                let half = match symbol.argument_of(Kernel::Exp) {
                    Some(x) => x.times(cx, &ratio(cx, 1, 2)?.into())?.exp(cx)?,
                    None => Monomial::of(symbol.clone(), power / 2).into(),
                };
                root.times(cx, &half)
            },
        )
    }

    /// Takes out each `q log(x)` for which `x^q` has an exact form.
    pub(super) fn exp(mut self, cx: &Context) -> NumberResult<Self> {
        let mut powers = Vec::new();
        for index in (0..self.monomials.len()).rev() {
            let monomial = &self.monomials[index];
            let logarithm = monomial.only_symbol().filter(|symbol| symbol.is_shallow());
            if let Some(base) = logarithm.and_then(|symbol| symbol.argument_of(Kernel::Log))
                && let Some(power) = base.exact_power(cx, &monomial.coefficient)?
            {
                powers.push(power);
                self.monomials.remove(index);
            }
        }
        let rest = if self.is_zero() { 1.into() } else { self.wrapped(cx, Kernel::Exp)? };
        powers.iter().try_fold(rest, |product, power| product.times_termwise(cx, power))
    }

    /// The logarithm of a positive value, with any `exp` and square root taken out.
    fn log(self, cx: &Context) -> NumberResult<Self> {
        if self.is(1) {
            return Ok(Symbolic::default());
        }
        let comes_out = |symbol: &Symbol| {
            symbol.radicand().is_some() || symbol.argument_of(Kernel::Exp).is_some()
        };
        let Some(monomial) = self
            .only_monomial()
            .filter(|monomial| !monomial.factors.is_empty() && self.symbols().all(comes_out))
        else {
            return self.wrapped(cx, Kernel::Log);
        };
        self.symbols().try_fold(
            Symbolic::from(monomial.coefficient.clone()).log(cx)?,
            |sum, symbol| match &symbol.kind {
                SymbolKind::Of(_, x) => sum.plus(cx, x),
                _ => {
                    let radicand = Exact::scaled(symbol.radicand().cloned().unwrap_or_default(), 0);
                    sum.plus(
                        cx,
                        &Symbolic::from(radicand).log(cx)?.times(cx, &ratio(cx, 1, 2)?.into())?,
                    )
                }
            },
        )
    }

    /// A rational power of a positive value, if it has a form without `exp` and `log`.
    fn exact_power(&self, cx: &Context, exponent: &Exact) -> NumberResult<Option<Self>> {
        let halves = exponent.times(&2.into()).to_word(cx)?;
        let Some(base) = self.fraction() else {
            let halves = halves.and_then(|halves| i32::try_from(halves).ok());
            return match halves.filter(|halves| halves.unsigned_abs() <= 2 * MAX_POWER as u32) {
                Some(halves) if halves % 2 == 0 => self.integer_power(cx, halves / 2).map(Some),
                Some(halves) => self.clone().sqrt(cx)?.integer_power(cx, halves).map(Some),
                None => Ok(None),
            };
        };
        if let Some(power) = rational_power(cx, &base, exponent)? {
            return Ok(Some(power.into()));
        }
        // The power may still be the square root of a fraction.
        let square = rational_power(cx, &base, &exponent.times(&2.into()))?;
        square.map(|square| Symbolic::from(square).sqrt(cx)).transpose()
    }

    /// A power in which a negative base has its real odd roots.
    pub fn power_with_odd_roots(self, cx: &Context, exponent: &Symbolic) -> NumberResult<Self> {
        self.power_by_rule(cx, exponent, NegativeBase::AtOddRoots)
    }

    /// The power with the inverse of a degree. A negative base has one where that degree is odd.
    pub fn root_by_inverse(self, cx: &Context, inverse_degree: &Symbolic) -> NumberResult<Self> {
        self.power_by_rule(cx, inverse_degree, NegativeBase::AtOddDegrees)
    }

    pub(in crate::number) fn power_by_rule(
        self,
        cx: &Context,
        exponent: &Symbolic,
        rule: NegativeBase,
    ) -> NumberResult<Self> {
        if let Some(power) = self.traced_power(cx, exponent, rule) {
            return power;
        }
        let rule = if rule.varies() {
            match self.clone().power(cx, exponent) {
                Err(Fault::Undefined) if rule != NegativeBase::AtIntegers => {
                    rule.at(cx, exponent)?
                }
                power => return power,
            }
        } else {
            rule
        };
        let is_negative = self.sign(cx)?.is_lt();
        if is_negative && rule == NegativeBase::Undefined {
            return Err(Fault::Undefined);
        }
        let magnitude = self.negated_if(is_negative).power(cx, exponent)?;
        Ok(magnitude.negated_if(is_negative && rule == NegativeBase::Odd))
    }

    /// A fraction of up to 30 digits in each part that agrees with the value to 80 places.
    pub(in crate::number) fn nearby_fraction(&self, cx: &Context) -> NumberResult<Option<Exact>> {
        const PLACES: i64 = 80;
        const DENOMINATOR_BITS: u64 = 100;
        let nearest = self.round(cx, PLACES, RoundingMode::HalfEven)?;
        let end = |offset: i32| {
            Exact::ratio(&nearest + offset, long::power_of_ten(PLACES as u64).into_owned())
        };
        short_fraction(&[end(-1), end(1)], DENOMINATOR_BITS)
    }

    /// The value in lowest terms, if it is a fraction. One that only agrees with a short fraction as far
    /// as it was worked out is undecided.
    pub(super) fn ratio_if_rational(&self, cx: &Context) -> NumberResult<Option<Exact>> {
        if let Some(fraction) = self.fraction() {
            return fraction.as_ratio(cx).map(Some);
        }
        let Some(nearby) = self.nearby_fraction(cx)? else { return Ok(None) };
        Ok(self.clone().minus(cx, &nearby.clone().into())?.sign(cx)?.is_eq().then_some(nearby))
    }
    pub fn power(self, cx: &Context, exponent: &Symbolic) -> NumberResult<Self> {
        if let Some(power) = self.traced_power(cx, exponent, NegativeBase::AtIntegers) {
            return power;
        }
        let fraction = exponent.fraction();
        // A low power needs no sign, which may be past deciding.
        if let Some(count @ 0..=64) = fraction.as_ref().map_or(Ok(None), |x| x.to_word(cx))?
            && (self.fraction().is_none() || count == 0)
        {
            return self.integer_power(cx, count as i32);
        }
        let sign = self.sign(cx)?;
        if sign.is_eq() {
            let sign = exponent.sign(cx)?;
            return if sign.is_lt() {
                Err(Fault::ZeroDivisor)
            } else {
                Ok(i64::from(sign.is_eq()).into())
            };
        }
        let negative = sign.is_lt() && exponent.parity(cx)?.ok_or(Fault::Undefined)?;
        let size = self.negated_if(sign.is_lt());
        let power = match fraction.map_or(Ok(None), |fraction| size.exact_power(cx, &fraction))? {
            Some(power) => power,
            None => size.log(cx)?.times(cx, exponent)?.exp(cx)?,
        };
        Ok(power.negated_if(negative))
    }

    /// Whether the value is odd, if it is an integer.
    fn parity(&self, cx: &Context) -> NumberResult<Option<bool>> {
        if self.fraction().is_some_and(|x| x.exponent > 0 && x.denominator.is_one()) {
            return Ok(Some(false));
        }
        match self.round(cx, 0, RoundingMode::Exact) {
            Err(Fault::Inexact) => Ok(None),
            whole => Ok(Some(whole?.bit(0))),
        }
    }

    /// The sides of a right triangle with this angle, if it is an inverse function of a fraction.
    fn right_triangle(&self, cx: &Context) -> NumberResult<Option<[Self; 3]>> {
        let given = |kernel| self.argument_of(kernel).filter(|x| x.fraction().is_some()).cloned();
        let third =
            |x: &Symbolic, is_leg| x.times(cx, x)?.negated_if(is_leg).plus(cx, &1.into())?.sqrt(cx);
        Ok(match [Kernel::Asin, Kernel::Acos, Kernel::Atan].map(given) {
            [Some(rise), ..] => Some([rise.clone(), third(&rise, true)?, 1.into()]),
            [_, Some(run), _] => Some([third(&run, true)?, run, 1.into()]),
            [.., Some(rise)] => Some([rise.clone(), 1.into(), third(&rise, false)?]),
            _ => None,
        })
    }

    /// The sine, cosine or tangent of a multiple of a twelfth of pi.
    fn at_special_angle(&self, cx: &Context, kernel: Kernel) -> NumberResult<Option<Self>> {
        let twelfths = match &self.monomials[..] {
            [] => 0,
            [monomial]
                if monomial
                    .only_symbol()
                    .is_some_and(|symbol| matches!(symbol.kind, SymbolKind::Pi)) =>
            {
                // From 1000 on, a power of ten is the same modulo 24.
                let mut count = monomial.coefficient.times_in_lowest_terms(cx, &12.into())?;
                if count.denominator.is_one() {
                    count.exponent = count.exponent.min(3);
                }
                match count.round(cx, RoundingMode::Floor)? {
                    (count, true) => (count % 24u8).to_i64().unwrap_or(0),
                    _ => return Ok(None),
                }
            }
            _ => return Ok(None),
        };
        let sine = |twelfths: i64| -> NumberResult<Symbolic> {
            let half_turns = twelfths.div_euclid(12);
            let rest = twelfths.rem_euclid(12);
            let rest = rest.min(12 - rest);
            let root = |quarters| Symbolic::from(ratio(cx, quarters, 16)?).sqrt(cx);
            let size = match SQUARED_SINES[rest as usize] {
                Some(quarters) => root(4 * quarters)?,
                None => root(6)?.plus(cx, &root(2)?.negated_if(rest == 1))?,
            };
            Ok(size.negated_if(half_turns % 2 != 0))
        };
        Ok(Some(match kernel {
            Kernel::Sin => sine(twelfths)?,
            Kernel::Cos => sine(twelfths + 6)?,
            _ if twelfths.rem_euclid(12) == 6 => return Err(Fault::Undefined),
            _ => sine(twelfths)?.divided_by(cx, &sine(twelfths + 6)?)?,
        }))
    }

    /// The angle with this sine, cosine or tangent, if its sine has a rational square.
    fn inverse_at_special_angle(&self, cx: &Context, kernel: Kernel) -> NumberResult<Option<Self>> {
        let (square, negative) = match &self.monomials[..] {
            [] => (0.into(), false),
            [monomial] if monomial.is_algebraic() && monomial.coefficient.bits() < 4096 => {
                let radicand = self.symbols().find_map(|symbol| symbol.radicand());
                let square = monomial.coefficient.times(&monomial.coefficient);
                let square =
                    square.times(&Exact::scaled(radicand.map_or(BigInt::one(), BigInt::clone), 0));
                (square, monomial.coefficient.numerator.is_negative())
            }
            _ => return Ok(None),
        };
        let size = square.log10();
        let fits = |quarters: i64| {
            let below = if kernel == Kernel::Atan { 4 - quarters } else { 4 };
            let is_near =
                || quarters == 0 || (size - (quarters as f64 / below as f64).log10()).abs() < 1e-6;
            below != 0
                && (quarters == 0) == square.numerator.is_zero()
                && is_near()
                && square.compare(&Exact::ratio(quarters.into(), below.into())).is_eq()
        };
        let Some(twelfths) = SQUARED_SINES.iter().position(|quarters| quarters.is_some_and(fits))
        else {
            return Ok(None);
        };
        let twelfths = if negative { -(twelfths as i64) } else { twelfths as i64 };
        let twelfths = if kernel == Kernel::Acos { 6 - twelfths } else { twelfths };
        Symbolic::pi(cx)?.times(cx, &ratio(cx, twelfths, 12)?.into()).map(Some)
    }

    /// The angle of the point `(x, self)`.
    pub fn angle(&self, cx: &Context, x: &Symbolic) -> NumberResult<Self> {
        let side = x.sign(cx)?;
        if side.is_gt() {
            return self.divided_by(cx, x)?.apply(cx, Kernel::Atan);
        }
        let height = self.sign(cx)?;
        let half_turn = Symbolic::pi(cx)?.negated_if(height.is_lt());
        match side.is_eq() {
            true if height.is_eq() => Err(Fault::Undefined),
            true => half_turn.divided_by(cx, &2.into()),
            false => half_turn.plus(cx, &self.divided_by(cx, x)?.apply(cx, Kernel::Atan)?),
        }
    }
}
