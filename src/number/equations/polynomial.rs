//! Polynomials with integer coefficients.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::number::{Context, NumberResult, long};

/// The coefficients from the constant one up. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(BigInt::is_zero) {
            coefficients.pop();
        }
        Polynomial(coefficients)
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The bits of the largest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|it| 2 * size_of::<BigInt>() + it.bits() as usize / 8).sum()
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|it| long::multiply(it, factor)).collect())
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), BigInt::ZERO);
        for (own, added) in self.0.iter_mut().zip(&other.0) {
            *own += added;
        }
        Self::new(self.0)
    }

    pub fn times(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        /// From this many terms in both, one product of long integers is quicker than all pairs.
        const PACKED_TERMS: usize = 24;
        let count = (self.0.len() + other.0.len()).saturating_sub(1);
        let width = self.height() + other.height() + u64::from(count.max(1).ilog2()) + 3;
        cx.check_limits(width as f64 * std::f64::consts::LOG10_2)?;
        cx.memory.check_scratch(count.saturating_mul(width as usize))?;
        if self.0.len().min(other.0.len()) >= PACKED_TERMS {
            let packed = long::multiply(&self.packed(width), &other.packed(width));
            return Ok(Self::unpacked(&packed, width));
        }
        let mut product = vec![BigInt::ZERO; count];
        for (power, a) in self.0.iter().enumerate() {
            cx.poll()?;
            for (sum, b) in product[power.min(count)..].iter_mut().zip(&other.0) {
                *sum += long::multiply(a, b);
            }
        }
        Ok(Self::new(product))
    }

    /// The value at `2^width`, with the width rounded up to whole bytes.
    fn packed(&self, width: u64) -> BigInt {
        fn pack(coefficients: &[BigInt], width: u64) -> BigInt {
            match coefficients {
                [] => BigInt::ZERO,
                [only] => only.clone(),
                _ => {
                    let (low, high) = coefficients.split_at(coefficients.len() / 2);
                    pack(low, width) + (pack(high, width) << (width * low.len() as u64))
                }
            }
        }
        pack(&self.0, width.next_multiple_of(8))
    }

    /// The polynomial with the smallest coefficients that has this value there.
    fn unpacked(value: &BigInt, width: u64) -> Self {
        let width = width.next_multiple_of(8);
        let base = BigInt::one() << width;
        let mut coefficients = Vec::new();
        let mut carry = false;
        for digit in value.magnitude().to_bytes_le().chunks(width as usize / 8) {
            let digit = BigInt::from_bytes_le(Sign::Plus, digit) + u8::from(carry);
            carry = digit.bits() >= width;
            coefficients.push(if carry { digit - &base } else { digit });
        }
        coefficients.push(u8::from(carry).into());
        Self::new(coefficients).scaled(&value.signum())
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(power, it)| it * power).collect())
    }

    /// The polynomial in `-x`.
    pub fn mirrored(&self) -> Self {
        let mirror = |(power, it): (usize, &BigInt)| if power.is_odd() { -it } else { it.clone() };
        Polynomial(self.0.iter().enumerate().map(mirror).collect())
    }

    /// Without the common factor of its coefficients.
    pub fn primitive(self, cx: &Context) -> NumberResult<Self> {
        let mut content = BigInt::ZERO;
        for coefficient in &self.0 {
            content = long::gcd(&content, coefficient, &cx.signal)?;
            if content.is_one() {
                return Ok(self);
            }
        }
        Ok(Polynomial(self.0.iter().map(|it| long::divide_exactly(it, &content)).collect()))
    }

    /// The quotient by a primitive polynomial, if there is no remainder.
    pub fn exact_quotient(&self, cx: &Context, divisor: &Self) -> NumberResult<Option<Self>> {
        let Some((leading, lower)) = divisor.0.split_last() else { return Ok(None) };
        let mut rest = self.0.clone();
        let mut quotient = Vec::new();
        while rest.len() > lower.len() {
            cx.poll()?;
            let (factor, left_over) = rest.pop().unwrap_or_default().div_rem(leading);
            if !left_over.is_zero() {
                return Ok(None);
            }
            for (own, subtracted) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                *own -= long::multiply(&factor, subtracted);
            }
            quotient.push(factor);
        }
        quotient.reverse();
        Ok(rest.iter().all(BigInt::is_zero).then(|| Self::new(quotient)))
    }

    /// A primitive polynomial without the factor that it shares with another, which is not zero.
    ///
    /// The common factor is read off the gcd of their values at a large power of two. By the theorem
    /// of Char, Geddes and Gonnet it is the true one if it divides both, and at some power it does.
    pub fn without_common_factor(&self, cx: &Context, other: &Self) -> NumberResult<Self> {
        let mut width = self.height().min(other.height()) + 32;
        loop {
            let count = self.0.len().max(other.0.len());
            cx.memory.check_scratch(count.saturating_mul(2 * width as usize))?;
            let value = long::gcd(&self.packed(width), &other.packed(width), &cx.signal)?;
            let common = Self::unpacked(&value, width).primitive(cx)?;
            if other.exact_quotient(cx, &common)?.is_some()
                && let Some(rest) = self.exact_quotient(cx, &common)?
            {
                return Ok(rest);
            }
            width *= 2;
        }
    }

    /// A primitive polynomial with the same roots, each once. This one is not zero.
    pub fn square_free(self, cx: &Context) -> NumberResult<Self> {
        let own = self.primitive(cx)?;
        if own.degree() < 2 { Ok(own) } else { own.without_common_factor(cx, &own.derivative()) }
    }
}
