//! The calculator's quick way for a line such as `19.99 * 3 + 10 / 7`, on fractions of machine words.
//! As with [`WordOp`], `None` only ever means "take the general path".

use std::sync::Arc;

use super::dispatch;
use crate::number::long::double_word::word_power_of_ten;
use crate::number::{
    Carry, Context, Exact, Number, Rounded, Symbolic, WideDecimal, WordFraction, WordOp,
};

pub enum ShortValue {
    /// An integer or a decimal that fits a word.
    Terminating(Number),
    /// A fraction whose digits do not end.
    Repeating(WordFraction),
}

/// A coefficient and a scale.
fn as_decimal(number: &Number) -> Option<(i64, i32)> {
    match *number {
        Number::Int(n) => Some((n, 0)),
        Number::Decimal(coefficient, scale @ 0..) => Some((coefficient, scale)),
        _ => None,
    }
}

fn terminates(fraction: WordFraction) -> bool {
    let mut rest = fraction.denominator >> fraction.denominator.trailing_zeros();
    while rest % 5 == 0 {
        rest /= 5;
    }
    rest == 1
}

impl ShortValue {
    fn fraction(&self) -> Option<WordFraction> {
        match self {
            ShortValue::Repeating(fraction) => Some(*fraction),
            ShortValue::Terminating(number) => {
                let (coefficient, scale) = as_decimal(number)?;
                let denominator = word_power_of_ten(scale.into())?;
                Some(WordFraction::in_lowest_terms(coefficient, denominator))
            }
        }
    }

    pub fn apply(cx: &Context, op: WordOp, x: ShortValue, y: ShortValue) -> Option<ShortValue> {
        use ShortValue::{Repeating, Terminating};
        if let (WordOp::Add | WordOp::Subtract | WordOp::Multiply, Terminating(x), Terminating(y)) =
            (op, &x, &y)
        {
            return Some(Terminating(match (as_decimal(x)?, as_decimal(y)?) {
                ((a, 0), (b, 0)) => Number::Int(op.ints(a, b)?),
                (x, y) => op.decimals(x, y).map(|(n, scale)| Number::Decimal(n, scale))?,
            }));
        }
        if op == WordOp::ExactDivide {
            return None;
        }
        let fraction = x.fraction()?.operate(op, y.fraction()?)?;
        match (x, y) {
            _ if !terminates(fraction) => Some(Repeating(fraction)),
            // The general path knows which scale a quotient that ends must have.
            (Terminating(x), Terminating(y)) => dispatch::divide(cx, x, y).ok().map(Terminating),
            _ => None,
        }
    }

    /// The answer to a line that has this value.
    pub fn into_answer(self, cx: &Context) -> Option<Number> {
        let WordFraction { numerator, denominator } = match self {
            ShortValue::Terminating(number) => return dispatch::finish(cx, number).ok(),
            ShortValue::Repeating(fraction) => fraction,
        };
        let whole = |n: i64| WideDecimal { coefficient: n.into(), scale: 0 };
        let shown = whole(numerator).divide(cx, whole(denominator))?;
        // Where the precision ends before the point, the general path chooses the form.
        if shown.scale <= 0 {
            return None;
        }
        let exact = Symbolic::from(Exact::ratio(numerator.into(), denominator.into())).into();
        Some(Number::Rounded(Arc::new(Rounded { shown: shown.into(), exact, carry: Carry::Exact })))
    }
}
