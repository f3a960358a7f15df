//! The error function and the gamma function, term by term in ball arithmetic.

use std::f64::consts::TAU;

use dashu_int::UBig;

use super::{Ball, EnclosureError, EnclosureResult, WorkingPrecision};

impl WorkingPrecision<'_> {
    /// `exp(-x^2) / sqrt(pi)`.
    fn gaussian(self, x: &Ball) -> EnclosureResult {
        self.exp(&x.squared(self.bits).negated_if(true))?
            .divided_by(&self.sqrt(&self.pi()?)?, self.bits)
    }

    /// Whether the asymptotic series, whose least term is near `exp(-x^2)`, gives enough digits.
    fn is_far(self, x: &Ball) -> bool {
        !x.negative && x.lower().estimate() > (0.7 * self.bits as f64 + 8.0).sqrt()
    }

    /// `2 gaussian(x) (x + x (2x^2)/3 + x (2x^2)^2/15 + ...)`. Once each term is under half of the
    /// one before, those that follow add up to less than it.
    pub(super) fn erf(self, x: &Ball) -> EnclosureResult {
        if self.is_far(x) {
            return Ok(Ball::ONE.minus(&self.erfc(x)?, self.bits));
        }
        if x.radius.bits() > 0 {
            return Err(EnclosureError::TooWide);
        }
        let bits = self.bits;
        let ratio = x.squared(self.bits).shifted(1);
        let mut term = x.clone();
        let mut sum = x.clone();
        let mut odd = 1;
        while (odd as f64) < 2.0 * ratio.upper().estimate()
            || term.upper() > sum.upper().shifted(-(bits as i64))
        {
            self.cx.poll()?;
            odd += 2;
            term = term.times(&ratio, bits).divided_by(&odd.into(), bits)?;
            sum = sum.plus(&term, bits);
        }
        Ok(sum.widened(term.upper()).times(&self.gaussian(x)?, bits).shifted(1))
    }

    /// For a large `x`, `gaussian(x) / x (1 - 1/(2x^2) + 3/(2x^2)^2 - ...)`, which errs by less
    /// than the first term left out.
    pub(super) fn erfc(self, x: &Ball) -> EnclosureResult {
        let bits = self.bits;
        if !self.is_far(x) {
            return Ok(Ball::ONE.minus(&self.erf(&x.unsigned())?.negated_if(x.negative), bits));
        }
        let ratio = Ball::ONE.divided_by(&x.squared(bits).shifted(1), bits)?.negated_if(true);
        let mut term = Ball::ONE;
        let mut sum = Ball::from(0);
        for odd in (1..2 * bits as u64).step_by(2) {
            self.cx.poll()?;
            sum = sum.plus(&term, bits);
            term = term.times(&ratio, bits).times(&odd.into(), bits);
            if term.upper().bits() < -(bits as i64) {
                break;
            }
        }
        sum.widened(term.upper()).times(&self.gaussian(x)?, bits).divided_by(x, bits)
    }

    /// The first `count` derivatives of `tan` at zero that are not zero: 1, 2, 16, 272 and on.
    fn tangent_numbers(self, count: usize) -> EnclosureResult<Vec<UBig>> {
        let bytes = count.saturating_pow(2).saturating_mul(count.ilog2() as usize) / 4;
        self.cx.memory.check_scratch(bytes)?;
        let mut numbers = vec![UBig::ONE];
        for k in 1..count {
            self.cx.poll()?;
            numbers.push(&numbers[k - 1] * k);
        }
        for k in 1..count {
            for j in k..count {
                self.cx.poll()?;
                numbers[j] = &numbers[j - 1] * (j - k) + &numbers[j] * (j - k + 2);
            }
        }
        Ok(numbers)
    }

    /// Stirling's series, after `gamma(x + 1) = x gamma(x)` has moved `x` far enough out. It errs
    /// by less than the first term left out.
    pub(super) fn log_gamma(self, x: &Ball) -> EnclosureResult {
        // The true argument is positive, but the midpoint of a wide ball may be far below zero.
        if x.sign() != Some(std::cmp::Ordering::Greater) {
            return Err(EnclosureError::TooWide);
        }
        let work = self.at(self.bits + 2 * self.bits.ilog2() as usize);
        let bits = work.bits;
        let mut far = x.clone();
        let mut passed = Ball::ONE;
        while far.estimate() < bits as f64 {
            self.cx.poll()?;
            passed = passed.times(&far, bits);
            far = far.plus(&Ball::ONE, bits);
        }
        let log_of_turn = work.log(&work.pi()?.shifted(1))?.shifted(-1);
        let mut sum = far.minus(&Ball::ONE.shifted(-1), bits).times(&work.log(&far)?, bits);
        sum = sum.minus(&far, bits).plus(&log_of_turn, bits).minus(&work.log(&passed)?, bits);
        // Term k is about (2k)! / (2 pi x)^(2k).
        let mut count = 1;
        let mut size = 0.0;
        while size > -(bits as f64) {
            size += 2.0 * (2.0 * count as f64 / (TAU * far.estimate())).log2();
            count += 1;
        }
        let mut power = Ball::ONE.divided_by(&far, bits)?;
        let step = power.squared(bits).negated_if(true);
        for (k, tangent) in (1..).zip(work.tangent_numbers(count)?) {
            self.cx.poll()?;
            let below =
                Ball::exactly(((UBig::ONE << (2 * k)) - UBig::ONE) * (2 * k - 1), 2 * k as i64);
            let term =
                Ball::exactly(tangent, 0).cut(bits).times(&power, bits).divided_by(&below, bits)?;
            sum = if k < count { sum.plus(&term, bits) } else { sum.widened(term.upper()) };
            power = power.times(&step, bits);
        }
        Ok(sum)
    }
}
