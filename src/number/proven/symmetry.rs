//! The symmetries of functions. Each argument is brought to one standard form, so that
//! `sin(1) + sin(-1)` or `sin(pi/5) - sin(4*pi/5)` cancels exactly instead of staying undecided.

use num_traits::{Signed, ToPrimitive, Zero};

use super::Kernel;
use super::enclosure::EnclosureError;
use super::kernel::Symmetry;
use super::symbol::SymbolKind;
use super::symbolic::{Monomial, Symbolic};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode};

impl Symbolic {
    /// The function of this value, by way of a simpler argument. `None` if the argument is in the
    /// standard form already.
    pub(super) fn apply_by_symmetry(
        &self,
        cx: &Context,
        kernel: Kernel,
    ) -> NumberResult<Option<Self>> {
        use Kernel::*;
        let is_periodic = matches!(kernel, Sin | Cos | Tan);
        if is_periodic && let Some(value) = self.apply_by_quarter_turns(cx, kernel)? {
            return Ok(Some(value));
        }
        let Some(symmetry) = kernel.symmetry() else { return Ok(None) };
        // A multiple of pi beside other monomials must not decide the sign, since the reduction by
        // quarter turns changes it.
        let deciding: Vec<&Monomial> = match &self.monomials[..] {
            [only] => vec![only],
            several => several
                .iter()
                .filter(|monomial| !is_periodic || !monomial.is_multiple_of_pi())
                .collect(),
        };
        if !leads_with_minus(cx, &deciding)? {
            return Ok(None);
        }
        let mirrored = self.clone().negated().apply(cx, kernel)?;
        Ok(Some(match symmetry {
            Symmetry::Odd => mirrored.negated(),
            Symmetry::Even => mirrored,
            Symmetry::AboutHalfPi => Symbolic::pi(cx)?.minus(cx, &mirrored)?,
            Symmetry::AboutOne => Symbolic::from(2).minus(cx, &mirrored)?,
        }))
    }

    /// Takes whole quarter turns out of an angle, which leaves at most `pi/4` of its multiple of pi.
    fn apply_by_quarter_turns(&self, cx: &Context, kernel: Kernel) -> NumberResult<Option<Self>> {
        /// A larger multiple is left to the enclosures, since it would have to be written out.
        const MAX_DIGITS: f64 = 2000.0;
        let multiple = self.monomials.iter().find(|monomial| monomial.is_multiple_of_pi());
        let Some(multiple) = multiple.filter(|multiple| multiple.coefficient.log10() < MAX_DIGITS)
        else {
            return Ok(None);
        };
        // A tie goes the same way for an angle and its negation, or they would reduce each other.
        let (quarters, _) =
            multiple.coefficient.times(&2.into()).round(cx, RoundingMode::HalfDown)?;
        if quarters.is_zero() {
            return Ok(None);
        }
        let turned = Symbolic::from(Exact::ratio(quarters.clone(), 2.into()).in_lowest_terms(cx)?);
        let rest = self.clone().minus(cx, &turned.times(cx, &Symbolic::pi(cx)?)?)?;
        // The cosine is the sine a quarter turn later.
        let quarters = (quarters % 4u8).to_i64().unwrap_or(0) + i64::from(kernel == Kernel::Cos);
        Ok(Some(match (kernel, quarters.rem_euclid(4)) {
            (Kernel::Tan, 0 | 2) => rest.apply(cx, Kernel::Tan)?,
            (Kernel::Tan, _) => {
                match Symbolic::from(-1).divided_by(cx, &rest.apply(cx, Kernel::Tan)?) {
                    Err(Fault::ZeroDivisor) => return Err(Fault::Undefined),

                    result => result?,
                }
            }
            (_, quarter @ (0 | 2)) => rest.apply(cx, Kernel::Sin)?.negated_if(quarter == 2),
            (_, quarter) => rest.apply(cx, Kernel::Cos)?.negated_if(quarter == 3),
        }))
    }
}

impl Monomial {
    fn is_multiple_of_pi(&self) -> bool {
        self.only_symbol().is_some_and(|symbol| matches!(symbol.kind, SymbolKind::Pi))
    }
}

/// Tells a sum from its negation, by a test that is quick and never true of both.
fn leads_with_minus(cx: &Context, monomials: &[&Monomial]) -> NumberResult<bool> {
    const QUICK_BITS: usize = 64;
    if let [only] = monomials {
        return Ok(only.coefficient.numerator.is_negative());
    }
    let sum = Symbolic { monomials: monomials.iter().copied().cloned().collect() };
    match sum.enclose(cx, QUICK_BITS) {
        Ok(ball) => Ok(ball.sign().is_some_and(|sign| sign.is_lt())),
        Err(EnclosureError::Fault(fault @ Fault::Stopped(_))) => Err(fault),
        Err(_) => Ok(false),
    }
}
