//! The trigonometric functions and their inverses.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use dashu_base::BitTest;

use super::series::Series;
use super::{Ball, EnclosureError, EnclosureResult, WorkingPrecision};

impl WorkingPrecision<'_> {
    /// `x` as a count of right angles, modulo four, and a rest of at most half of one.
    fn right_angles(self, x: &Ball) -> EnclosureResult<(u8, Ball)> {
        if x.radius.bits() > 0 {
            return Err(EnclosureError::TooWide);
        }
        let whole_bits = x.upper().bits().max(0) as usize;
        let rough_count = (x.estimate() / FRAC_PI_2).round();
        if rough_count == 0.0 {
            return Ok((0, x.clone()));
        }
        // Reducing the angle takes as many more digits of pi as it has before the point.
        self.cx.check_precision(whole_bits)?;
        let long = self.at(self.bits + whole_bits);
        let right_angle = long.pi()?.shifted(-1);
        let count = match whole_bits {
            ..32 => Ball::from(rough_count.abs() as u64).negated_if(x.negative),
            _ => x.divided_by(&right_angle, whole_bits + 16)?.nearest_integer(),
        };
        let turns = u8::from(count.mantissa.bit(0)) + 2 * u8::from(count.mantissa.bit(1));
        let rest = x.minus(&count.times(&right_angle, long.bits), long.bits).cut(self.bits);
        Ok((if count.negative { 4 - turns } else { turns }, rest))
    }

    /// `1 - cos(x)` for a small `x`: the series at `x / 2^h`, then `v -> 4v - 2v^2`, `h` times.
    fn versine(self, x: &Ball) -> EnclosureResult {
        let halvings = self.halvings(x) * 2 / 3;
        let bits = self.bits;
        let y = x.squared(bits).shifted(-2 * halvings).negated_if(true);
        let mut versine =
            y.times(&self.sum(Series::Versine, &y)?, bits).shifted(-1).negated_if(true);
        for _ in 0..halvings {
            self.cx.poll()?;
            let square = versine.squared(bits);
            versine = versine.shifted(2).minus(&square.shifted(1), bits);
        }
        Ok(versine)
    }

    /// The sine of a small `x`. With many digits it is `sqrt(v (2 - v))`, from the versine.
    fn sine(self, x: &Ball, versine: impl FnOnce() -> EnclosureResult) -> EnclosureResult {
        let bits = self.bits;
        if self.halvings(x) < 8 || x.sign().is_none() {
            return Ok(x.times(&self.sum(Series::Sine, &x.squared(bits).negated_if(true))?, bits));
        }
        let versine = versine()?;
        Ok(self
            .sqrt(&versine.times(&Ball::TWO.minus(&versine, bits), bits))?
            .negated_if(x.negative))
    }

    fn sine_and_cosine(self, x: &Ball) -> EnclosureResult<(Ball, Ball)> {
        let versine = self.versine(x)?;
        let cosine = Ball::ONE.minus(&versine, self.bits);
        Ok((self.sine(x, || Ok(versine))?, cosine))
    }

    /// The sine of `x` and so many right angles more.
    pub(super) fn sin(self, x: &Ball, ahead: u8) -> EnclosureResult {
        let (turns, rest) = self.right_angles(x)?;
        let value = match (turns + ahead) % 2 {
            0 => self.sine(&rest, || self.versine(&rest))?,
            _ => Ball::ONE.minus(&self.versine(&rest)?, self.bits),
        };
        Ok(value.negated_if((turns + ahead) % 4 >= 2))
    }

    pub(super) fn tan(self, x: &Ball) -> EnclosureResult {
        let (turns, rest) = self.right_angles(x)?;
        match (self.sine_and_cosine(&rest)?, turns % 2) {
            ((sine, cosine), 0) => sine.divided_by(&cosine, self.bits),
            ((sine, cosine), _) => cosine.negated_if(true).divided_by(&sine, self.bits),
        }
    }

    /// `atan(x)` for a small `x`. With many digits, a guess `g` is taken out first:
    /// `atan(x) = g + atan((x cos(g) - sin(g)) / (cos(g) + x sin(g)))`.
    fn atan_near_zero(self, mut x: Ball) -> EnclosureResult {
        let bits = self.bits;
        let mut guess = None;
        if let Some(rough) = self.precision_for_first_guess(&x) {
            let near = rough.atan_near_zero(x.leading(rough.bits))?.midpoint();
            let (sine, cosine) = self.sine_and_cosine(&near)?;
            let below = cosine.plus(&x.times(&sine, bits), bits);
            x = x.times(&cosine, bits).minus(&sine, bits).divided_by(&below, bits)?;
            guess = Some(near);
        }
        let rest = x.times(&self.sum(Series::Arc, &x.squared(bits).negated_if(true))?, bits);
        Ok(guess.into_iter().fold(rest, |rest, guess| guess.plus(&rest, bits)))
    }

    /// `pi/2 - atan(1/x)` for a large `x`, and `pi/4 + atan((x - 1) / (x + 1))` near one.
    pub(super) fn atan(self, x: &Ball) -> EnclosureResult {
        let bits = self.bits;
        if x.estimate() > SQRT_2 + 1.0 {
            let rest = self.atan_near_zero(Ball::ONE.divided_by(x, bits)?)?;
            Ok(self.pi()?.shifted(-1).minus(&rest, bits))
        } else if x.estimate() > SQRT_2 - 1.0 {
            let turned = x.minus(&Ball::ONE, bits).divided_by(&x.plus(&Ball::ONE, bits), bits)?;
            Ok(self.pi()?.shifted(-2).plus(&self.atan_near_zero(turned)?, bits))
        } else {
            self.atan_near_zero(x.clone())
        }
    }

    /// `2 atan(x / (1 + sqrt((1 - x) (1 + x))))`.
    pub(super) fn asin(self, x: &Ball) -> EnclosureResult {
        let bits = self.bits;
        let cosine = self.sqrt(&Ball::ONE.minus(x, bits).times(&Ball::ONE.plus(x, bits), bits))?;
        let slope = x.unsigned().divided_by(&cosine.plus(&Ball::ONE, bits), bits)?;
        Ok(self.atan(&slope)?.shifted(1).negated_if(x.negative))
    }
}
