//! Functions of any number of values. They widen as `+`, `/`, `min` and `max` do.

use super::total::Total;
use super::{dispatch, symbolic};
use crate::number::proven::Kernel;
use crate::number::{Arithmetic, Context, Fault, Kind, Number, NumberResult, Symbolic, rational};
use crate::sort::try_sort;

fn reduce(
    cx: &Context,
    values: Vec<Number>,
    operation: fn(&Context, Number, Number) -> NumberResult,
) -> NumberResult {
    let mut values = values.into_iter();
    let first = values.next().ok_or(Fault::Undefined)?;
    values.try_fold(first, |x, y| operation(cx, x, y))
}

pub fn min(cx: &Context, values: Vec<Number>) -> NumberResult {
    reduce(cx, values, dispatch::min)
}

pub fn max(cx: &Context, values: Vec<Number>) -> NumberResult {
    reduce(cx, values, dispatch::max)
}

pub fn sum(cx: &Context, values: Vec<Number>) -> NumberResult {
    let mut total = Total::default();
    for value in values {
        total.add(cx, value)?;
    }
    total.value(cx)
}

pub fn mean(cx: &Context, values: Vec<Number>) -> NumberResult {
    if values.is_empty() {
        return Err(Fault::Undefined);
    }
    let count = Number::Int(values.len() as i64);
    dispatch::divide(cx, sum(cx, values)?, count)
}

pub fn median(cx: &Context, values: Vec<Number>) -> NumberResult {
    let last = values.len().checked_sub(1).ok_or(Fault::Undefined)?;
    let sorted = try_sort(values.iter().collect(), |x: &Number, y: &Number| {
        cx.poll()?;
        symbolic::compare_values(cx, x.carried(cx), y.carried(cx)).map(|order| order.is_gt())
    })?;
    match sorted[last / 2..=last.div_ceil(2)] {
        [middle] => Ok(middle.clone()),
        ref pair => mean(cx, pair.iter().copied().cloned().collect()),
    }
}

/// The exact sums from which the variance of a sample follows. They take constant memory.
#[derive(Default)]
pub struct Moments {
    count: i64,
    sum: Total,
    squares: Total,
    widest: Option<Kind>,
}

impl Moments {
    /// The difference of the sums cancels, so they are exact in every mode.
    fn exact_context(cx: &Context) -> Context {
        Context { arithmetic: Arithmetic::Calculator, ..cx.clone() }
    }

    pub fn add(&mut self, cx: &Context, value: Number) -> NumberResult<()> {
        let value = symbolic::as_operand(cx, value)?;
        let exact = &Self::exact_context(cx);
        self.widest = self.widest.max(Some(value.kind()));
        self.count += 1;
        let value = if value.kind().is_float() { Symbolic::from(value).into() } else { value };
        self.squares.add(exact, dispatch::multiply(exact, value.clone(), value.clone())?)?;
        self.sum.add(exact, value)
    }

    /// `(n Σx² - (Σx)²) / (n (n - 1))`.
    fn exact_variance(&self, cx: &Context) -> NumberResult<Symbolic> {
        if self.count < 2 {
            return Err(Fault::Undefined);
        }
        let cx = &Self::exact_context(cx);
        let count = Number::Int(self.count);
        let sum = self.sum.value(cx)?;
        let scaled_squares = dispatch::multiply(cx, count.clone(), self.squares.value(cx)?)?;
        let spread =
            dispatch::subtract(cx, scaled_squares, dispatch::multiply(cx, sum.clone(), sum)?)?;
        let pairs = dispatch::multiply(cx, count, Number::Int(self.count - 1))?;
        Symbolic::from(spread).divided_by(cx, &pairs.into())
    }

    /// Rounds once, to the type that a quotient of the values has.
    fn rounded(&self, cx: &Context, value: Symbolic) -> NumberResult {
        match self.widest {
            _ if cx.arithmetic.is_exact() => dispatch::finish(cx, value.into()),
            Some(Kind::Decimal) => value.into_decimal(cx, Some(0)),
            Some(Kind::Rational) if let Some(fraction) = value.fraction() => {
                rational::new(cx, fraction)
            }
            _ => value.nearest_float(cx, Kind::Float),
        }
    }

    pub fn boxed_bytes(&self) -> usize {
        self.sum.boxed_bytes() + self.squares.boxed_bytes()
    }

    pub fn variance(&self, cx: &Context) -> NumberResult {
        self.rounded(cx, self.exact_variance(cx)?)
    }

    pub fn standard_deviation(&self, cx: &Context) -> NumberResult {
        self.rounded(cx, self.exact_variance(cx)?.apply(cx, Kernel::Sqrt)?)
    }

    fn of(cx: &Context, values: Vec<Number>) -> NumberResult<Self> {
        let mut moments = Moments::default();
        for value in values {
            moments.add(cx, value)?;
        }
        Ok(moments)
    }
}

pub fn variance(cx: &Context, values: Vec<Number>) -> NumberResult {
    Moments::of(cx, values)?.variance(cx)
}

pub fn standard_deviation(cx: &Context, values: Vec<Number>) -> NumberResult {
    Moments::of(cx, values)?.standard_deviation(cx)
}
