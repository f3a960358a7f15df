//! exp, log, and the hyperbolic functions that are made of them.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, SQRT_2};

use super::series::Series;
use super::{Ball, Bound, Enclosed, RANGE_BITS, Trouble, Work, constants};
use crate::number::Fault;

impl Work<'_> {
    /// `count * log(2)`, to the working precision after the point.
    fn log_of_two_to(self, count: i64) -> Enclosed {
        let bits = self.bits + (64 - count.unsigned_abs().leading_zeros()) as usize;
        let log_2 = constants::log_2(bits, &self.cx.signal)?;
        Ok(log_2.times(&count.unsigned_abs().into(), bits).negated_if(count < 0))
    }

    /// `exp(x) - 1` for a small `x`: the series at `x / 2^h`, then `e -> e^2 + 2e`, `h` times.
    fn growth(self, x: Ball) -> Enclosed {
        let halvings = self.halvings(&x);
        let small = x.shifted(-halvings);
        let mut growth = small.times(&self.sum(Series::Growth, &small)?, self.bits);
        for _ in 0..halvings {
            self.cx.poll()?;
            growth = growth.squared(self.bits).plus(&growth.shifted(1), self.bits);
        }
        Ok(growth)
    }

    /// `exp(x) = 2^k exp(x - k log(2))`.
    pub(super) fn exp(self, x: &Ball) -> Enclosed {
        if x.lower().roughly() > RANGE_BITS as f64 {
            let vanishing = Ball::around_zero(Bound::two_to(-RANGE_BITS));
            return if x.negative { Ok(vanishing) } else { Err(Fault::Overflow.into()) };
        }
        if x.radius.bits() > 0 {
            return Err(Trouble::TooWide);
        }
        let twos = (x.roughly() / LN_2).round() as i64;
        let rest =
            if twos == 0 { x.clone() } else { x.minus(&self.log_of_two_to(twos)?, self.bits) };
        Ok(self.growth(rest)?.plus(&Ball::ONE, self.bits).shifted(twos))
    }

    fn exp_less_one(self, x: Ball) -> Enclosed {
        if x.upper().bits() < 0 {
            self.growth(x)
        } else {
            Ok(self.exp(&x)?.minus(&Ball::ONE, self.bits))
        }
    }

    /// `log(1 + u) = 2 atanh(u / (2 + u))`, for a small `u`. With many digits, a guess `g` is
    /// taken out first: `log(1 + u) = g + log((1 + u) exp(-g))`.
    fn log_near_one(self, mut u: Ball) -> Enclosed {
        let (bits, mut guess) = (self.bits, None);
        if let Some(rough) = self.guess_for(&u) {
            let near = rough.log_near_one(u.leading(rough.bits))?.midpoint();
            let back = self.growth(near.clone().negated_if(true))?;
            u = u.plus(&back, bits).plus(&u.times(&back, bits), bits);
            guess = Some(near);
        }
        let z = u.over(&u.plus(&Ball::TWO, bits), bits)?;
        let rest = z.times(&self.sum(Series::Arc, &z.squared(bits))?, bits).shifted(1);
        Ok(guess.into_iter().fold(rest, |rest, guess| guess.plus(&rest, bits)))
    }

    /// `log(x) = k log(2) + log(x / 2^k)`.
    pub(super) fn log(self, x: &Ball) -> Enclosed {
        if x.sign() != Some(Ordering::Greater) {
            return Err(Trouble::TooWide);
        }
        let twos = (x.upper() * Bound::new(SQRT_2, 0)).bits() - 1;
        let rest =
            self.log_near_one(x.minus(&Ball::ONE.shifted(twos), self.bits).shifted(-twos))?;
        Ok(if twos == 0 { rest } else { rest.plus(&self.log_of_two_to(twos)?, self.bits) })
    }

    fn log_of_one_plus(self, u: Ball) -> Enclosed {
        if u.upper().bits() < -1 {
            self.log_near_one(u)
        } else {
            self.log(&u.plus(&Ball::ONE, self.bits))
        }
    }

    /// `(e + e / (e + 1)) / 2` with `e = exp(x) - 1`, which cancels nothing from zero up.
    pub(super) fn sinh(self, x: &Ball) -> Enclosed {
        let (e, bits) = (self.exp_less_one(x.clone())?, self.bits);
        Ok(e.plus(&e.over(&e.plus(&Ball::ONE, bits), bits)?, bits).shifted(-1))
    }

    pub(super) fn cosh(self, x: &Ball) -> Enclosed {
        let e = self.exp(x)?;
        Ok(e.plus(&Ball::ONE.over(&e, self.bits)?, self.bits).shifted(-1))
    }

    /// `-e / (2 + e)` with `e = exp(-2x) - 1`.
    pub(super) fn tanh(self, x: &Ball) -> Enclosed {
        let e = self.exp_less_one(x.clone().shifted(1).negated_if(true))?;
        Ok(e.over(&e.plus(&Ball::TWO, self.bits), self.bits)?.negated_if(true))
    }

    /// `log(1 + x + x^2 / (1 + sqrt(1 + x^2)))`.
    pub(super) fn asinh(self, x: &Ball) -> Enclosed {
        let (square, bits) = (x.squared(self.bits), self.bits);
        let below = self.sqrt(&square.plus(&Ball::ONE, bits))?.plus(&Ball::ONE, bits);
        self.log_of_one_plus(x.plus(&square.over(&below, bits)?, bits))
    }

    /// `log(1 + u + sqrt(u (x + 1)))` with `u = x - 1`.
    pub(super) fn acosh(self, x: &Ball) -> Enclosed {
        let (u, bits) = (x.minus(&Ball::ONE, self.bits), self.bits);
        self.log_of_one_plus(u.plus(&self.sqrt(&u.times(&x.plus(&Ball::ONE, bits), bits))?, bits))
    }

    /// `log(1 + 2x / (1 - x)) / 2`.
    pub(super) fn atanh(self, x: &Ball) -> Enclosed {
        let u = x.over(&Ball::ONE.minus(x, self.bits), self.bits)?.shifted(1);
        Ok(self.log_of_one_plus(u)?.shifted(-1))
    }
}
