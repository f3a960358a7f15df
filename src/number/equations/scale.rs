//! Orders of growth, as a variable `y` goes to infinity.

use std::cmp::Ordering;

use crate::number::{Context, NumberResult, Symbolic};

/// The function `log(y)^log_power * exp(sum of exponent)`, which is positive. `y^a` has `a * log(y)` in
/// its exponent, so this covers `y^a * exp(b * y) * log(y)^c`, and also `exp(y^2)` and `y^y`.
#[derive(Clone, Default)]
pub struct Scale {
    pub log_power: Symbolic,
    /// The fastest first. Each grows at least as fast as `log(y)`.
    pub exponent: Vec<Term>,
}

#[derive(Clone)]
pub struct Term {
    /// It is not zero.
    pub coefficient: Symbolic,
    pub scale: Scale,
}

impl Scale {
    pub fn logarithm() -> Self {
        Scale { log_power: 1.into(), exponent: Vec::new() }
    }

    /// `y^power`, for a power that is not zero.
    pub fn power_of_variable(power: i64) -> Self {
        let term = Term { coefficient: power.into(), scale: Scale::logarithm() };
        Scale { exponent: vec![term], ..Scale::default() }
    }

    /// Whether it goes to zero, is one, or goes to infinity.
    pub fn growth(&self, cx: &Context) -> NumberResult<Ordering> {
        self.exponent.first().map_or(&self.log_power, |term| &term.coefficient).sign(cx)
    }

    pub fn compare(&self, cx: &Context, other: &Scale) -> NumberResult<Ordering> {
        self.over(cx, other)?.growth(cx)
    }

    pub fn times(&self, cx: &Context, other: &Scale) -> NumberResult<Scale> {
        let mut exponent = self.exponent.clone();
        for term in &other.exponent {
            add_term(cx, &mut exponent, term.clone())?;
        }
        Ok(Scale { log_power: self.log_power.clone().plus(cx, &other.log_power)?, exponent })
    }

    pub fn over(&self, cx: &Context, other: &Scale) -> NumberResult<Scale> {
        self.times(cx, &other.power(cx, &(-1).into())?)
    }

    /// The power is not zero.
    pub fn power(&self, cx: &Context, power: &Symbolic) -> NumberResult<Scale> {
        let raised = |term: &Term| {
            Ok(Term { coefficient: term.coefficient.times(cx, power)?, scale: term.scale.clone() })
        };
        let exponent = self.exponent.iter().map(raised).collect::<NumberResult<_>>()?;
        Ok(Scale { log_power: self.log_power.times(cx, power)?, exponent })
    }

    /// How many exponentials lie inside each other.
    pub fn height(&self) -> usize {
        self.exponent.iter().map(|term| 1 + term.scale.height()).max().unwrap_or(0)
    }
}

/// Adds a term to a sum that has its fastest term first.
pub fn add_term(cx: &Context, sum: &mut Vec<Term>, term: Term) -> NumberResult<()> {
    cx.poll()?;
    for index in 0..sum.len() {
        match term.scale.compare(cx, &sum[index].scale)? {
            Ordering::Less => continue,
            Ordering::Greater => sum.insert(index, term),
            Ordering::Equal => {
                sum[index].coefficient = term.coefficient.plus(cx, &sum[index].coefficient)?;
                if sum[index].coefficient.sign(cx)?.is_eq() {
                    sum.remove(index);
                }
            }
        }
        return Ok(());
    }
    sum.push(term);
    Ok(())
}
