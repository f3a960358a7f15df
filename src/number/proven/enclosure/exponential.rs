//! exp, log, and the hyperbolic functions that are made of them.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, SQRT_2};

use super::series::Series;
use super::{
    Ball, EnclosureError, EnclosureResult, Magnitude, RANGE_BITS, WorkingPrecision, constants,
};
use crate::number::Fault;

impl WorkingPrecision<'_> {
    /// `count * log(2)`, to the working precision after the point.
    fn log_of_two_to(self, count: i64) -> EnclosureResult {
        let bits = self.bits + (64 - count.unsigned_abs().leading_zeros()) as usize;
        let log_2 = constants::log_2(bits, &self.cx.signal)?;
        Ok(log_2.times(&count.unsigned_abs().into(), bits).negated_if(count < 0))
    }

    /// `exp(x) - 1` for a small `x`: the series at `x / 2^h`, then `e -> e^2 + 2e`, `h` times.
    fn exp_minus_one_near_zero(self, x: Ball) -> EnclosureResult {
        let halvings = self.halvings(&x);
        let small = x.shifted(-halvings);
        let mut exp_minus_one_near_zero =
            small.times(&self.sum(Series::ExpMinusOne, &small)?, self.bits);
        for _ in 0..halvings {
            self.cx.poll()?;
            exp_minus_one_near_zero = exp_minus_one_near_zero
                .squared(self.bits)
                .plus(&exp_minus_one_near_zero.shifted(1), self.bits);
        }
        Ok(exp_minus_one_near_zero)
    }

    /// `exp(x) = 2^k exp(x - k log(2))`.
    pub(super) fn exp(self, x: &Ball) -> EnclosureResult {
        if x.lower().estimate() > RANGE_BITS as f64 {
            let vanishing = Ball::around_zero(Magnitude::two_to(-RANGE_BITS));
            return if x.negative { Ok(vanishing) } else { Err(Fault::Overflow.into()) };
        }
        if x.radius.bits() > 0 {
            return Err(EnclosureError::TooWide);
        }
        let twos = (x.estimate() / LN_2).round() as i64;
        let rest =
            if twos == 0 { x.clone() } else { x.minus(&self.log_of_two_to(twos)?, self.bits) };
        Ok(self.exp_minus_one_near_zero(rest)?.plus(&Ball::ONE, self.bits).shifted(twos))
    }

    fn exp_minus_one(self, x: Ball) -> EnclosureResult {
        if x.upper().bits() < 0 {
            self.exp_minus_one_near_zero(x)
        } else {
            Ok(self.exp(&x)?.minus(&Ball::ONE, self.bits))
        }
    }

    /// `log(1 + u) = 2 atanh(u / (2 + u))`, for a small `u`. With many digits, a guess `g` is
    /// taken out first: `log(1 + u) = g + log((1 + u) exp(-g))`.
    fn log_near_one(self, mut u: Ball) -> EnclosureResult {
        let bits = self.bits;
        let mut guess = None;
        if let Some(rough) = self.precision_for_first_guess(&u) {
            let near = rough.log_near_one(u.leading(rough.bits))?.midpoint();
            let back = self.exp_minus_one_near_zero(near.clone().negated_if(true))?;
            u = u.plus(&back, bits).plus(&u.times(&back, bits), bits);
            guess = Some(near);
        }
        let z = u.divided_by(&u.plus(&Ball::TWO, bits), bits)?;
        let rest = z.times(&self.sum(Series::Arc, &z.squared(bits))?, bits).shifted(1);
        Ok(guess.into_iter().fold(rest, |rest, guess| guess.plus(&rest, bits)))
    }

    /// `log(x) = k log(2) + log(x / 2^k)`.
    pub(super) fn log(self, x: &Ball) -> EnclosureResult {
        if x.sign() != Some(Ordering::Greater) {
            return Err(EnclosureError::TooWide);
        }
        let twos = (x.upper() * Magnitude::new(SQRT_2, 0)).bits() - 1;
        let rest =
            self.log_near_one(x.minus(&Ball::ONE.shifted(twos), self.bits).shifted(-twos))?;
        Ok(if twos == 0 { rest } else { rest.plus(&self.log_of_two_to(twos)?, self.bits) })
    }

    fn log_of_one_plus(self, u: Ball) -> EnclosureResult {
        if u.upper().bits() < -1 {
            self.log_near_one(u)
        } else {
            self.log(&u.plus(&Ball::ONE, self.bits))
        }
    }

    /// `(e + e / (e + 1)) / 2` with `e = exp(x) - 1`, which cancels nothing from zero up.
    pub(super) fn sinh(self, x: &Ball) -> EnclosureResult {
        let e = self.exp_minus_one(x.clone())?;
        let bits = self.bits;
        Ok(e.plus(&e.divided_by(&e.plus(&Ball::ONE, bits), bits)?, bits).shifted(-1))
    }

    pub(super) fn cosh(self, x: &Ball) -> EnclosureResult {
        let e = self.exp(x)?;
        Ok(e.plus(&Ball::ONE.divided_by(&e, self.bits)?, self.bits).shifted(-1))
    }

    /// `-e / (2 + e)` with `e = exp(-2x) - 1`.
    pub(super) fn tanh(self, x: &Ball) -> EnclosureResult {
        let e = self.exp_minus_one(x.clone().shifted(1).negated_if(true))?;
        Ok(e.divided_by(&e.plus(&Ball::TWO, self.bits), self.bits)?.negated_if(true))
    }

    /// `log(1 + x + x^2 / (1 + sqrt(1 + x^2)))`.
    pub(super) fn asinh(self, x: &Ball) -> EnclosureResult {
        let square = x.squared(self.bits);
        let bits = self.bits;
        let below = self.sqrt(&square.plus(&Ball::ONE, bits))?.plus(&Ball::ONE, bits);
        self.log_of_one_plus(x.plus(&square.divided_by(&below, bits)?, bits))
    }

    /// `log(1 + u + sqrt(u (x + 1)))` with `u = x - 1`.
    pub(super) fn acosh(self, x: &Ball) -> EnclosureResult {
        let u = x.minus(&Ball::ONE, self.bits);
        let bits = self.bits;
        self.log_of_one_plus(u.plus(&self.sqrt(&u.times(&x.plus(&Ball::ONE, bits), bits))?, bits))
    }

    /// `log(1 + 2x / (1 - x)) / 2`.
    pub(super) fn atanh(self, x: &Ball) -> EnclosureResult {
        let u = x.divided_by(&Ball::ONE.minus(x, self.bits), self.bits)?.shifted(1);
        Ok(self.log_of_one_plus(u)?.shifted(-1))
    }
}
