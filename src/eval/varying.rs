//! The functions whose value does not follow from their arguments: random numbers.

use std::cell::RefCell;

use num_bigint::{BigInt, BigUint};

use super::clock;
use crate::number::integer::in_range;
use crate::number::{Number, NumberResult, Range};

#[derive(Default)]
pub struct VaryingState {
    /// It is seeded on first use, unless a program has chosen a seed.
    generator: RefCell<Option<fastrand::Rng>>,
}

impl VaryingState {
    pub fn seed(&mut self, seed: u64) {
        *self.generator.get_mut() = Some(fastrand::Rng::with_seed(seed));
    }

    fn draw<T>(&self, draw: impl FnOnce(&mut fastrand::Rng) -> T) -> T {
        let mut generator = self.generator.borrow_mut();
        draw(generator.get_or_insert_with(|| fastrand::Rng::with_seed(clock::seed())))
    }

    pub(super) fn random_below(&self, bound: Number) -> NumberResult {
        let bound = in_range(&bound, Range::Positive)?;
        let words = bound.bits().div_ceil(32);
        loop {
            let digits = self.draw(|generator| (0..words).map(|_| generator.u32(..)).collect());
            let candidate = BigInt::from(BigUint::new(digits) >> (32 * words - bound.bits()));
            if candidate < *bound {
                return Ok(candidate.into());
            }
        }
    }

    pub(super) fn random_float(&self) -> NumberResult {
        Ok(Number::Float(self.draw(fastrand::Rng::f64).max(f64::MIN_POSITIVE)))
    }
}
