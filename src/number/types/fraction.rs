//! Fractions kept in lowest terms, which a long calculation needs if they are to stay short. Sums and
//! products follow Henrici (Knuth, 4.5.1): they take gcds of the operands' parts, which is far quicker
//! than one of the result where either operand is short.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::number::types::append_zeros;
use crate::number::{Context, Exact, Number, NumberResult, RoundingMode, decimal, long};

/// A numerator and a denominator that have no common factor.
type Parts<'a> = [&'a BigInt; 2];

/// Two integers without their common factor, and that factor.
fn without_common_factor<'a>(
    cx: &Context,
    a: &'a BigInt,
    b: &'a BigInt,
) -> NumberResult<([Cow<'a, BigInt>; 2], BigInt)> {
    let common = if long::is_unit(a) || long::is_unit(b) {
        BigInt::one()
    } else {
        long::gcd(a, b, &cx.signal)?
    };
    let rest = |n| {
        if common.is_one() {
            Cow::Borrowed(n)
        } else {
            Cow::Owned(long::divide_exactly(n, &common))
        }
    };
    Ok(([rest(a), rest(b)], common))
}

pub(super) fn product(cx: &Context, [a, b]: Parts, [c, d]: Parts) -> NumberResult<Exact> {
    let ([a, d], _) = without_common_factor(cx, a, d)?;
    let ([c, b], _) = without_common_factor(cx, c, b)?;
    Ok(Exact::ratio(long::multiply(&a, &c), long::multiply(&b, &d)))
}

/// A sum or a difference, as `combine` makes it. Only a factor that the denominators share can cancel.
pub(super) fn sum(
    cx: &Context,
    combine: fn(BigInt, BigInt) -> BigInt,
    [a, b]: Parts,
    [c, d]: Parts,
) -> NumberResult<Exact> {
    let ([own_b, own_d], common) = without_common_factor(cx, b, d)?;
    let numerator = combine(long::multiply(a, &own_d), long::multiply(c, &own_b));
    let cancelled =
        if common.is_one() { common } else { long::gcd(&numerator, &common, &cx.signal)? };
    if cancelled.is_one() {
        return Ok(Exact::ratio(numerator, long::multiply(b, &own_d)));
    }
    // The factor divides both denominators, so it is taken from the shorter.
    let (whole, other) = if b.bits() < d.bits() { (b, own_d) } else { (d, own_b) };
    let denominator = long::multiply(&long::divide_exactly(whole, &cancelled), &other);
    Ok(Exact::ratio(long::divide_exactly(&numerator, &cancelled), denominator))
}

/// A fraction between two others whose denominator has at most so many bits. If the two are much
/// nearer to each other than such fractions are, it is in the continued fraction of the lower one.
pub fn short_fraction([low, high]: &[Exact; 2], max_bits: u64) -> NumberResult<Option<Exact>> {
    let is_between = |it: &Exact| low.compare(it).is_le() && it.compare(high).is_le();
    let (mut above, mut below) = (low.numerator.clone(), low.denominator.clone());
    let mut earlier = Exact::ratio(0.into(), 1.into());
    let mut latest = Exact::ratio(1.into(), BigInt::ZERO);
    let mut best = None;
    while !below.is_zero() {
        let (whole, _) = RoundingMode::Floor.divide(&above, &below)?;
        let next = Exact::ratio(
            &whole * &latest.numerator + &earlier.numerator,
            &whole * &latest.denominator + &earlier.denominator,
        );
        if next.denominator.bits() > max_bits {
            break;
        }
        best = Some(next.clone());
        earlier = std::mem::replace(&mut latest, next);
        above = above.mod_floor(&below);
        std::mem::swap(&mut above, &mut below);
    }
    Ok(best.filter(is_between))
}

/// The power of ten is kept apart from the fraction, and is not reduced.
impl Exact {
    fn parts(&self) -> Parts<'_> {
        [&self.numerator, &self.denominator]
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn is_one(&self) -> bool {
        match self.exponent {
            0 => self.numerator == self.denominator,
            _ => self.log10().abs() < 0.01 && self.compare(&1.into()).is_eq(),
        }
    }

    /// A hash of the value, however it is split between the fraction and the power of ten: its
    /// residue modulo a prime.
    pub fn digest(&self) -> u64 {
        const PRIME: u64 = (1 << 32) - 5;
        let residue = |n: &BigInt| {
            n.iter_u32_digits().rfold(0, |high, digit| (high << 32 | u64::from(digit)) % PRIME)
        };
        let power = |mut base: u64, mut exponent: u64| {
            let mut result = 1;
            while exponent > 0 {
                if exponent % 2 == 1 {
                    result = result * base % PRIME;
                }
                base = base * base % PRIME;
                exponent /= 2;
            }
            result
        };
        // By Fermat's little theorem, exponents count modulo one less than the prime.
        let tens = power(10, self.exponent.rem_euclid(PRIME as i64 - 1) as u64);
        let inverse = if self.denominator.is_one() {
            1
        } else {
            power(residue(&self.denominator), PRIME - 2)
        };
        residue(&self.numerator) * tens % PRIME * inverse % PRIME
    }

    pub fn in_lowest_terms(self, cx: &Context) -> NumberResult<Self> {
        let (parts, common) = without_common_factor(cx, &self.numerator, &self.denominator)?;
        if common.is_one() {
            return Ok(self);
        }
        let [numerator, denominator] = parts.map(Cow::into_owned);
        Ok(Exact { numerator, denominator, ..self })
    }

    /// In lowest terms, with the power of ten multiplied in.
    pub fn as_ratio(&self, cx: &Context) -> NumberResult<Self> {
        if self.exponent != 0 && !self.is_zero() {
            cx.check_limits(self.log10().abs())?;
        }
        let (numerator, denominator) = self.clone().expanded();
        Exact::ratio(numerator, denominator).in_lowest_terms(cx)
    }

    pub fn times_in_lowest_terms(&self, cx: &Context, other: &Exact) -> NumberResult<Self> {
        if other.exponent == 0 && other.numerator.is_one() && other.denominator.is_one() {
            return Ok(self.clone());
        }
        Ok(product(cx, self.parts(), other.parts())?.shifted(self.exponent + other.exponent))
    }

    pub fn plus_in_lowest_terms(&self, cx: &Context, other: &Exact) -> NumberResult<Self> {
        if self.exponent == other.exponent {
            return Ok(sum(cx, |a, b| a + b, self.parts(), other.parts())?.shifted(self.exponent));
        }
        // Aligning the two brings in tens, which can cancel too.
        let (own_parts, common) = without_common_factor(cx, &self.denominator, &other.denominator)?;
        let [b, d] = own_parts.map(Cow::into_owned);
        let divided_by = |x: &Exact, denominator| Exact { denominator, ..x.clone() };
        let sum = divided_by(self, b).plus(cx, &divided_by(other, d))?;
        sum.in_lowest_terms(cx)?.times_in_lowest_terms(cx, &Exact::ratio(BigInt::one(), common))
    }

    /// The value, if it is an integer that fits a machine word.
    pub fn to_word(&self, cx: &Context) -> NumberResult<Option<i64>> {
        if self.log10() > 19.0 {
            return Ok(None);
        }
        let (whole, exact) = self.clone().round(cx, RoundingMode::TowardZero)?;
        Ok(if exact { whole.to_i64() } else { None })
    }

    /// The decimal with this value, in lowest terms, if there is one. Its scale is as near to
    /// `ideal_scale` as holds it, with no more zeros added than the context has digits.
    pub fn terminating(&self, cx: &Context, ideal_scale: i64) -> NumberResult<Option<Number>> {
        if self.is_zero() {
            return decimal::new(BigInt::ZERO, ideal_scale).map(Some);
        }
        let twos = self.denominator.trailing_zeros().unwrap_or(0);
        let (rest, fives) = long::remove_factor(&self.denominator >> twos, &5.into(), u64::MAX);
        if !rest.is_one() {
            return Ok(None);
        }
        let places = twos.max(fives);
        cx.check_limits(long::log10(&self.numerator) + (places - fives) as f64 * 5f64.log10())?;
        let coefficient = long::multiply(&self.numerator, &long::power(&5.into(), places - fives));
        let coefficient = coefficient << (places - twos);
        let scale = places as i64 - self.exponent;
        let spare = (scale - ideal_scale).max(0).unsigned_abs();
        let (coefficient, shed) = long::remove_factor(coefficient, &10.into(), spare);
        let added = (ideal_scale - scale).clamp(0, cx.precision);
        decimal::new(append_zeros(cx, coefficient, added)?, scale - shed as i64 + added).map(Some)
    }
}
