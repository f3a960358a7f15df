//! Decimals of up to 38 digits, which need no allocation. As with [`WordOp::ints`], `None` only ever
//! means "take the general path".

use num_modular::udouble;

use crate::number::long::double_word::{digits, power_of_ten};
use crate::number::{Context, Number, RoundingMode, Substep, Wide, WordOp};

/// Every coefficient of this many digits fits two words.
const MAX_DIGITS: i64 = 38;

/// The value `coefficient * 10^-scale`.
#[derive(Clone, Copy)]
pub struct WideDecimal {
    pub coefficient: Wide,
    pub scale: i32,
}

impl From<WideDecimal> for Number {
    #[inline(always)]
    fn from(WideDecimal { coefficient, scale }: WideDecimal) -> Self {
        match coefficient.to_word() {
            Some(word) => Number::Decimal(word, scale),
            None => Number::WideDecimal(coefficient.is_negative, coefficient.halves(), scale),
        }
    }
}

impl WideDecimal {
    /// A decimal that is short enough, or an integer taken as one.
    #[inline(always)]
    pub fn of(number: &Number) -> Option<Self> {
        let (coefficient, scale) = match *number {
            Number::Decimal(word, scale) => (word.into(), scale),
            Number::WideDecimal(is_negative, size, scale) => {
                (Wide::from_halves(is_negative, size), scale)
            }
            _ => (number.wide_integer()?, 0),
        };
        Some(WideDecimal { coefficient, scale })
    }

    /// Both coefficients at the larger scale. They are in the same ratio as the decimals.
    #[inline]
    pub fn aligned(self, other: Self) -> Option<(Wide, Wide)> {
        let gap = i64::from(other.scale) - i64::from(self.scale);
        Some(if gap > 0 {
            (self.coefficient.times_power_of_ten(gap)?, other.coefficient)
        } else {
            (self.coefficient, other.coefficient.times_power_of_ten(-gap)?)
        })
    }

    /// The operations that give a decimal exactly.
    #[inline]
    pub fn operate(self, op: WordOp, other: Self) -> Option<Self> {
        let ((a, b), scale) = match op {
            WordOp::Multiply => {
                ((self.coefficient, other.coefficient), self.scale.checked_add(other.scale)?)
            }
            WordOp::Add | WordOp::Subtract | WordOp::Rem | WordOp::Mod => {
                (self.aligned(other)?, self.scale.max(other.scale))
            }
            _ => return None,
        };
        Some(WideDecimal { coefficient: op.wides(a, b)?, scale })
    }

    #[inline]
    pub fn at_places(self, places: i64, mode: RoundingMode) -> Option<Self> {
        let dropped = i64::from(self.scale).checked_sub(places)?;
        let coefficient = if dropped > 0 {
            self.coefficient.quotient(Wide::new(false, power_of_ten(dropped)?), mode)?
        } else {
            self.coefficient.times_power_of_ten(-dropped)?
        };
        Some(WideDecimal { coefficient, scale: places.try_into().ok()? })
    }

    /// The quotient at the context's precision, as [`super::decimal::to_precision`] gives it.
    pub fn divide(self, cx: &Context, divisor: Self) -> Option<Self> {
        let (a, b) = (self.coefficient.magnitude, divisor.coefficient.magnitude);
        if a == 0 || b == 0 || cx.precision > MAX_DIGITS {
            return None;
        }
        let is_negative = self.coefficient.is_negative != divisor.coefficient.is_negative;
        let mut places = cx.precision - 1 - leading_exponent(a, b)?;
        let b = b.checked_mul(power_of_ten((-places).max(0))?)?;
        let (truncated, rest) = times_power_of_ten(a, places.max(0))?.div_rem_2by1(b);
        let mut size = cx.rounding.round_double_word(is_negative, truncated, rest, b)?;
        if rest == 0 {
            places -= shed_zeros(&mut size, places);
        } else if digits(size) > cx.precision {
            // 9.996 to three digits is 10.0, not 10.00.
            size /= 10;
            places -= 1;
        }
        let scale =
            i32::try_from(places + i64::from(self.scale) - i64::from(divisor.scale)).ok()?;
        if rest != 0 {
            cx.record_substep(|| Substep::RoundedToPrecision(cx.precision, cx.rounding));
        }
        Some(WideDecimal { coefficient: Wide::new(is_negative, size), scale })
    }
}

/// The exponent of the leading digit of `a / b`.
fn leading_exponent(a: u128, b: u128) -> Option<i64> {
    let gap = digits(a) - digits(b);
    let padded = |n: u128, zeros: i64| n.checked_mul(power_of_ten(zeros.max(0))?);
    Some(gap - i64::from(padded(a, -gap)? < padded(b, gap)?))
}

fn times_power_of_ten(n: u128, exponent: i64) -> Option<udouble> {
    let most = exponent.min(MAX_DIGITS);
    let padded = n.checked_mul(power_of_ten(exponent - most)?)?;
    Some(udouble::widening_mul(padded, power_of_ten(most)?))
}

/// Takes up to `most` zeros off the end of `n`, and counts them.
fn shed_zeros(n: &mut u128, most: i64) -> i64 {
    let mut shed = 0;
    for stride in [32, 16, 8, 4, 2, 1] {
        if shed + stride <= most
            && i64::from(n.trailing_zeros()) >= stride
            && let Some(power) = power_of_ten(stride)
            && n.is_multiple_of(power)
        {
            *n /= power;
            shed += stride;
        }
    }
    shed
}
