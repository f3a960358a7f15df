//! What all constraints of the form `Result = Left op Right` share. Each is exact once its operands
//! are fixed, so the rules that narrow bounds before then need only be safe.

use super::{
    Failure, Function, MAX_BOUND_BITS, Progress, PropagationResult, division, extremum, power,
    product,
};
use crate::constraint::agenda::Events;
use crate::constraint::variables::{Bound, Variables};
use crate::constraint::{Extended, Inconsistent, Interval, Operation};
use crate::number::Context;

/// With operands nearer to zero than this, the rules can multiply bounds in a machine word.
const OPERAND_LIMIT: i64 = 1 << 30;

impl Function {
    pub(super) fn events(&self) -> Events {
        if self.operation == Operation::Abs { Events::ANY } else { Events::BOUNDS }
    }

    #[inline]
    pub(super) fn propagate(
        &self,
        cx: &Context,
        variables: &mut Variables,
    ) -> Result<Progress, Failure> {
        let left = variables.domain(self.left);
        let right = variables.domain(self.right);
        if left.is_fixed() && right.is_fixed() {
            return self.evaluate(cx, variables);
        }
        let operands = left.word_bounds().hull(right.word_bounds());
        let fits_words = -OPERAND_LIMIT < operands.low
            && operands.high < OPERAND_LIMIT
            && variables.domain(self.result).is_word_sized();
        Ok(match self.operation {
            Operation::Multiply if self.left == self.right => {
                if fits_words && operands.low >= 0 {
                    product::square_of_natural(variables, self)?
                } else {
                    power::with_exponent(cx, variables, self, 2)?
                }
            }
            Operation::Multiply if fits_words && let Some(gap) = self.gap => {
                product::of_neighbours(variables, self, gap.into())?
            }
            Operation::Power => power::propagate(cx, variables, self)?,
            Operation::Abs => extremum::abs(variables, self)?,
            _ if fits_words => self.narrow::<i64>(variables)?,
            _ if self.has_huge_bounds(variables) => Progress::Fixpoint,
            _ => self.narrow::<Extended>(variables)?,
        })
    }

    fn has_huge_bounds(&self, variables: &Variables) -> bool {
        let is_huge = |variable| {
            let Interval { low, high } = variables.bounds::<Extended>(variable);
            low.bits().max(high.bits()) > MAX_BOUND_BITS
        };
        self.operation == Operation::Multiply && is_huge(self.left) && is_huge(self.right)
    }

    #[inline(never)]
    fn narrow<T: Bound>(&self, variables: &mut Variables) -> PropagationResult {
        match self.operation {
            Operation::Multiply => product::propagate::<T>(variables, self),
            Operation::Quotient | Operation::Div => division::quotient::<T>(variables, self),
            Operation::Rem | Operation::Mod => division::remainder::<T>(variables, self),
            Operation::Min | Operation::Max => extremum::propagate::<T>(variables, self),
            // The operations on bits wait for their operands.
            _ => Ok(Progress::Fixpoint),
        }
    }

    #[inline(never)]
    fn evaluate(&self, cx: &Context, variables: &mut Variables) -> Result<Progress, Failure> {
        if self.operation == Operation::Power {
            // A power that is too large for its result must fail before it meets a limit.
            power::propagate(cx, variables, self)?;
        }
        let [left, right] =
            [self.left, self.right].map(|operand| variables.bounds::<Extended>(operand).low);
        let value = self.operation.apply(cx, &left, &right)?.ok_or(Inconsistent)?;
        variables.assign(self.result, value)?;
        Ok(Progress::Entailed)
    }
}
