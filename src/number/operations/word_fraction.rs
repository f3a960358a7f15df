//! The calculator's quick way for a line such as `19.99 * 3 + 10 / 7`, on fractions of machine words.
//! As with [`WordOp`], `None` only ever means "take the general path".

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::dispatch;
use crate::number::{Carry, Context, Exact, Number, Rounded, Symbolic, WordOp, decimal};

/// A coefficient and a scale.
fn as_decimal(number: &Number) -> Option<(i64, i32)> {
    match *number {
        Number::Int(n) => Some((n, 0)),
        Number::Decimal(coefficient, scale @ 0..) => Some((coefficient, scale)),
        _ => None,
    }
}

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Copy)]
pub struct WordFraction {
    numerator: i64,
    denominator: i64,
}

pub enum ShortValue {
    /// An integer or a decimal that fits a word.
    Terminating(Number),
    /// A fraction whose digits do not end.
    Repeating(WordFraction),
}

impl WordFraction {
    fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let common =
            i64::try_from(numerator.unsigned_abs().gcd(&denominator.unsigned_abs())).ok()?;
        let common = common * denominator.signum();
        Some(WordFraction {
            numerator: numerator.checked_div(common)?,
            denominator: denominator.checked_div(common)?,
        })
    }

    fn ends(self) -> bool {
        let mut rest = self.denominator >> self.denominator.trailing_zeros();
        while rest % 5 == 0 {
            rest /= 5;
        }
        rest == 1
    }

    /// The value rounded to the context's precision, by long division.
    fn rounded(self, cx: &Context) -> Option<Number> {
        /// So many digits fit 128 bits, and a remainder times ten to half of them does too.
        const MAX_DIGITS: u32 = 36;
        let precision = u32::try_from(cx.precision).ok().filter(|&digits| digits <= MAX_DIGITS)?;
        let digits = |n: u128| n.checked_ilog10().map_or(0, |log| log + 1);
        let divisor = u128::from(self.denominator.unsigned_abs());
        let (mut coefficient, mut rest) =
            u128::from(self.numerator.unsigned_abs()).div_rem(&divisor);
        let mut places = 0;
        while let Some(missing @ 1..) = precision.checked_sub(digits(coefficient)) {
            let step = missing.min(MAX_DIGITS / 2);
            let (more, left) = (rest * 10u128.pow(step)).div_rem(&divisor);
            coefficient = coefficient * 10u128.pow(step) + more;
            rest = left;
            places += step;
        }
        let is_negative = self.numerator < 0;
        let goes_up = cx
            .rounding
            .rounds_away(is_negative, coefficient % 2 == 1, (2 * rest).cmp(&divisor))
            .ok()?;
        coefficient += u128::from(goes_up);
        if digits(coefficient) != precision {
            return None;
        }
        let size = BigInt::from(coefficient);
        decimal::new(if is_negative { -size } else { size }, places.into()).ok()
    }
}

impl ShortValue {
    /// The numerator and denominator, which need not be in lowest terms.
    fn parts(&self) -> Option<(i64, i64)> {
        match self {
            ShortValue::Repeating(fraction) => Some((fraction.numerator, fraction.denominator)),
            ShortValue::Terminating(number) => {
                let (coefficient, scale) = as_decimal(number)?;
                Some((coefficient, decimal::word_power_of_ten(scale.into())?))
            }
        }
    }

    pub fn apply(cx: &Context, op: WordOp, x: ShortValue, y: ShortValue) -> Option<ShortValue> {
        let (a, b) = x.parts()?;
        let (c, d) = y.parts()?;
        let fraction = match (op, x, y) {
            (WordOp::Divide, ShortValue::Terminating(x), ShortValue::Terminating(y)) => {
                let quotient = WordFraction::new(a.checked_mul(d)?, b.checked_mul(c)?)?;
                // The general path knows which scale a quotient that ends must have.
                if quotient.ends() {
                    return dispatch::divide(cx, x, y).ok().map(ShortValue::Terminating);
                }
                quotient
            }
            (
                WordOp::Add | WordOp::Subtract | WordOp::Multiply,
                ShortValue::Terminating(x),
                ShortValue::Terminating(y),
            ) => {
                let word = match (as_decimal(&x)?, as_decimal(&y)?) {
                    ((a, 0), (b, 0)) => Number::Int(op.ints(a, b)?),
                    (x, y) => op
                        .decimals(x, y)
                        .map(|(coefficient, scale)| Number::Decimal(coefficient, scale))?,
                };
                return Some(ShortValue::Terminating(word));
            }
            (WordOp::Add, ..) => WordFraction::new(
                a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?,
                b.checked_mul(d)?,
            )?,
            (WordOp::Subtract, ..) => WordFraction::new(
                a.checked_mul(d)?.checked_sub(c.checked_mul(b)?)?,
                b.checked_mul(d)?,
            )?,
            (WordOp::Multiply, ..) => WordFraction::new(a.checked_mul(c)?, b.checked_mul(d)?)?,
            (WordOp::Divide, ..) => WordFraction::new(a.checked_mul(d)?, b.checked_mul(c)?)?,
            _ => return None,
        };
        (!fraction.ends()).then_some(ShortValue::Repeating(fraction))
    }

    /// The answer to a line that has this value.
    pub fn into_answer(self, cx: &Context) -> Option<Number> {
        let fraction = match self {
            ShortValue::Terminating(number) => return dispatch::finish(cx, number).ok(),
            ShortValue::Repeating(fraction) => fraction,
        };
        let shown = fraction.rounded(cx)?;
        cx.check_digits(&shown).ok()?;
        let exact =
            Symbolic::from(Exact::ratio(fraction.numerator.into(), fraction.denominator.into()))
                .into();
        Some(Number::Rounded(Arc::new(Rounded { shown, exact, carry: Carry::Exact })))
    }
}
