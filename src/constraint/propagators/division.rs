//! The bounds in the four divisions. Each rule is stated for a positive divisor, and signs are
//! turned over to apply it to the others.

use super::{Function, Progress, PropagationResult};
use crate::constraint::interval::{Scalar, include};
use crate::constraint::variables::{Bound, Narrowing, Variables};
use crate::constraint::{Inconsistent, Interval, Operation};

/// The bounds of a dividend, a divisor and a result, in one case of their signs.
struct Case<T> {
    dividend: Interval<T>,
    divisor: Interval<T>,
    result: Interval<T>,
}

/// The bounds that are left by any of the cases.
struct Hulls<T>([Option<Interval<T>>; 3]);

impl<T: Bound> Hulls<T> {
    /// `negated` says which of the three intervals the case has turned over.
    fn add(&mut self, case: Case<T>, negated: [bool; 3]) {
        let intervals = [case.dividend, case.divisor, case.result];
        for ((hull, interval), is_negated) in self.0.iter_mut().zip(intervals).zip(negated) {
            include(hull, interval.negated_if(is_negated));
        }
    }

    fn narrow(self, variables: &mut Variables, function: &Function) -> Narrowing {
        for (variable, hull) in
            [function.left, function.right, function.result].into_iter().zip(self.0)
        {
            variables.narrow(variable, hull.ok_or(Inconsistent)?)?;
        }
        Ok(())
    }
}

/// `//` or `div`.
pub fn quotient<T: Bound>(variables: &mut Variables, function: &Function) -> PropagationResult {
    variables.remove_word(function.right, 0)?;
    let dividends = variables.bounds::<T>(function.left);
    let results = variables.bounds::<T>(function.result);
    let mut hulls = Hulls([None, None, None]);
    for (divisor, is_divisor_negative) in variables.bounds::<T>(function.right).parts_by_sign(1) {
        for (magnitude, is_dividend_negative) in dividends.parts_by_sign(0) {
            let is_negative = is_dividend_negative != is_divisor_negative;
            // Rounding a negative quotient down rounds its magnitude up.
            let rounds_up = is_negative && function.operation == Operation::Div;
            let result = results.negated_if(is_negative);
            let case = Case { dividend: magnitude, divisor: divisor.clone(), result };
            let narrowed = if rounds_up { case.rounded_up() } else { case.rounded_down() };
            if let Some(case) = narrowed {
                hulls.add(case, [is_dividend_negative, is_divisor_negative, is_negative]);
            }
        }
    }
    hulls.narrow(variables, function)?;
    Ok(Progress::Partial)
}

/// `rem` or `mod`.
pub fn remainder<T: Bound>(variables: &mut Variables, function: &Function) -> PropagationResult {
    variables.remove_word(function.right, 0)?;
    let dividends = variables.bounds::<T>(function.left);
    let results = variables.bounds::<T>(function.result);
    let mut hulls = Hulls([None, None, None]);
    for (divisor, is_divisor_negative) in variables.bounds::<T>(function.right).parts_by_sign(1) {
        let mut try_case = |dividend, is_negative| {
            let result = results.negated_if(is_negative);
            if let Some(case) = (Case { dividend, divisor: divisor.clone(), result }).modulo() {
                hulls.add(case, [is_negative, is_divisor_negative, is_negative]);
            }
        };
        // `mod` has the sign of its divisor, and `rem` that of its dividend.
        if function.operation == Operation::Mod {
            try_case(dividends.negated_if(is_divisor_negative), is_divisor_negative);
        } else {
            for (magnitude, is_negative) in dividends.parts_by_sign(0) {
                try_case(magnitude, is_negative);
            }
        }
    }
    hulls.narrow(variables, function)?;
    Ok(Progress::Partial)
}

impl<T: Scalar> Case<T> {
    /// For a dividend from zero up, `result * divisor <= dividend < (result + 1) * divisor`.
    fn rounded_down(self) -> Option<Self> {
        let Case { dividend, mut divisor, result } = self;
        let result = result.intersection(&Interval {
            low: dividend.low.floor_div(&divisor.high),
            high: dividend.high.floor_div(&divisor.low),
        })?;
        let next = result.high.offset(1);
        let dividend = dividend.intersection(&Interval {
            low: result.low.times(&divisor.low),
            high: next.times(&divisor.high).offset(-1),
        })?;
        divisor.low = divisor.low.max(dividend.low.floor_div(&next).offset(1));
        if result.low > 0.into() {
            divisor.high = divisor.high.min(dividend.high.floor_div(&result.low));
        }
        Some(Case { dividend, divisor: divisor.non_empty()?, result })
    }

    /// For a dividend from one up, the quotient rounded up is one more than that of the dividend
    /// before it, rounded down. A dividend of zero belongs to the case of the other sign as well.
    fn rounded_up(self) -> Option<Self> {
        let shifted = |interval: Interval<T>, by| Interval {
            low: interval.low.offset(by),
            high: interval.high.offset(by),
        };
        let dividend = shifted(self.dividend.from(1)?, -1);
        let before = Case { dividend, divisor: self.divisor, result: shifted(self.result, -1) };
        let Case { dividend, divisor, result } = before.rounded_down()?;
        Some(Case { dividend: shifted(dividend, 1), divisor, result: shifted(result, 1) })
    }

    /// For a dividend of either sign, and a result from zero up.
    fn modulo(self) -> Option<Self> {
        let Case { mut dividend, mut divisor, result } = self;
        let mut result =
            result.intersection(&Interval { low: 0.into(), high: divisor.high.offset(-1) })?;
        divisor.low = divisor.low.max(result.low.offset(1));
        if dividend.low >= 0.into() {
            result =
                result.intersection(&Interval { low: 0.into(), high: dividend.high.clone() })?;
            dividend.low = dividend.low.max(result.low.clone());
            if dividend.high < divisor.low {
                result = result.intersection(&dividend)?;
            }
            // A divisor above the dividend would leave the dividend as it is.
            if result.high < dividend.low {
                divisor.high = divisor.high.min(dividend.high.minus(&result.low));
            }
        }
        let divisor = divisor.non_empty()?;
        if !divisor.is_point() {
            return Some(Case { dividend, divisor, result });
        }
        let modulus = &divisor.low;
        let period_of = |value: &T| value.floor_div(modulus).times(modulus);
        // Each bound moves inward to the nearest value whose residue is possible.
        if dividend.low.is_finite() {
            let period = period_of(&dividend.low.minus(&result.high).offset(-1)).plus(modulus);
            dividend.low = dividend.low.max(period.plus(&result.low));
        }
        if dividend.high.is_finite() {
            let period = period_of(&dividend.high.minus(&result.low));
            dividend.high = dividend.high.min(period.plus(&result.high));
        }
        let dividend = dividend.non_empty()?;
        let period = period_of(&dividend.low);
        if period == period_of(&dividend.high) {
            result =
                Interval { low: dividend.low.minus(&period), high: dividend.high.minus(&period) };
        }
        Some(Case { dividend, divisor, result })
    }
}
