//! A sum of many values, in time linear in their count.

use super::{dispatch, symbolic};
use crate::number::proven::SymbolicSum;
use crate::number::{Context, Kind, Number, NumberResult, WordOp};

#[derive(Default)]
pub struct Total {
    /// The sum of the values that a number type holds, which keeps their type and scale.
    concrete: Option<Number>,
    symbolic: Option<Box<SymbolicSum>>,
}

impl Total {
    #[inline]
    pub fn add(&mut self, cx: &Context, value: Number) -> NumberResult<()> {
        if let Some(sum) = &mut self.concrete
            && sum.kind() == value.kind()
            && value.kind() != Kind::Rational
            && let Some(short) = WordOp::Add.exact_numbers(sum, &value)
        {
            *sum = short;
            return Ok(());
        }
        // Fractions with many denominators would make a running sum longer with every value.
        let is_fraction = value.kind() == Kind::Rational && cx.arithmetic.rounds_answers();
        if is_fraction || (cx.arithmetic.is_exact() && value.carried(cx).is_symbolic()) {
            let value = symbolic::as_operand(cx, value)?;
            return self.symbolic.get_or_insert_default().add(cx, value.into());
        }
        self.concrete = Some(match self.concrete.take() {
            Some(sum) => dispatch::add(cx, sum, value)?,
            None => value,
        });
        Ok(())
    }

    /// The sum so far, which may be symbolic.
    pub fn value(&self, cx: &Context) -> NumberResult {
        let concrete = self.concrete.clone().unwrap_or(Number::Int(0));
        match &self.symbolic {
            Some(sum) => dispatch::add(cx, concrete, dispatch::finish(cx, sum.value(cx)?.into())?),
            None => dispatch::finish(cx, concrete),
        }
    }

    /// The bytes that it holds beside its own.
    pub fn boxed_bytes(&self) -> usize {
        let concrete = self.concrete.as_ref().map_or(0, Number::boxed_bytes);
        concrete + self.symbolic.as_ref().map_or(0, |sum| sum.bytes())
    }
}
