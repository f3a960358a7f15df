//! Binary operations on machine words. The machine calls them inline; the general operations
//! start with them too, so `None` only ever means "take the general path".

use crate::number::long::double_word::word_power_of_ten;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `rdiv`.
    ExactDivide,

    Quotient,
    Div,
    Rem,
    Mod,
    Power,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl WordOp {
    pub const COUNT: usize = WordOp::ShiftRight as usize + 1;

    #[inline(always)]
    pub fn ints(self, a: i64, b: i64) -> Option<i64> {
        let below_zero = |remainder: i64| remainder != 0 && (remainder ^ b) < 0;
        // For a power of two, a mask or a shift is many times quicker than a division.
        let halves = || b > 0 && b & (b - 1) == 0;
        match self {
            WordOp::Mod if halves() => Some(a & (b - 1)),
            WordOp::Quotient if halves() && a >= 0 => Some(a >> b.trailing_zeros()),
            WordOp::Add => a.checked_add(b),
            WordOp::Subtract => a.checked_sub(b),
            WordOp::Multiply => a.checked_mul(b),
            WordOp::Divide | WordOp::ExactDivide => None,
            WordOp::Quotient => a.checked_div(b),
            WordOp::Div => Some(a.checked_div(b)? - i64::from(below_zero(a % b))),
            WordOp::Rem => a.checked_rem(b),
            WordOp::Mod => a.checked_rem(b).map(|r| if below_zero(r) { r + b } else { r }),
            WordOp::Power => a.checked_pow(b.try_into().ok()?),
            WordOp::Min => Some(a.min(b)),
            WordOp::Max => Some(a.max(b)),
            WordOp::And => Some(a & b),
            WordOp::Or => Some(a | b),
            WordOp::Xor => Some(a ^ b),
            WordOp::ShiftLeft => ((0..64).contains(&b) && (a << b) >> b == a).then(|| a << b),
            WordOp::ShiftRight => (0..64).contains(&b).then(|| a >> b),
        }
    }

    /// On decimals, each a coefficient and a scale, for the operations that give a decimal exactly.
    #[inline(always)]
    pub fn decimals(self, x: (i64, i32), y: (i64, i32)) -> Option<(i64, i32)> {
        match self {
            WordOp::Multiply => Some((self.ints(x.0, y.0)?, x.1.checked_add(y.1)?)),
            WordOp::Add | WordOp::Subtract | WordOp::Rem | WordOp::Mod => {
                let (a, b, scale) = aligned(x, y)?;
                Some((self.ints(a, b)?, scale))
            }
            _ => None,
        }
    }

    /// `None` for a result that is not finite, and for operations without a float fast path.
    #[inline(always)]
    pub fn floats(self, a: f64, b: f64) -> Option<f64> {
        let result = match self {
            WordOp::Add => a + b,
            WordOp::Subtract => a - b,
            // Adding zero turns -0.0 into 0.0.
            WordOp::Multiply => a * b + 0.0,
            WordOp::Divide => a / b + 0.0,
            _ => return None,
        };
        (result.abs() <= f64::MAX).then_some(result)
    }
}

/// The coefficients of two decimals at their larger scale, if they still fit machine words.
#[inline(always)]
fn aligned((a, s): (i64, i32), (b, t): (i64, i32)) -> Option<(i64, i64, i32)> {
    let power = word_power_of_ten((i64::from(s) - i64::from(t)).abs())?;
    Some(if s < t { (a.checked_mul(power)?, b, t) } else { (a, b.checked_mul(power)?, s) })
}
