//! What a function may depend on beside its arguments.

use std::cell::RefCell;

use num_bigint::{BigInt, BigUint};

use crate::number::integer::in_range;
use crate::number::{Context, Fault, Number, Outcome, Range, symbolic};
use crate::syntax::Notation;
use crate::term::Atom;

use super::Functions;

pub struct Environment {
    pub cx: Context,
    pub functions: Functions,
    /// The value of `ans`.
    pub latest_answer: Option<Number>,
    /// Whether an unbound variable of a query stands for its latest value.
    pub recalls_variables: bool,
    /// The atoms that came into the running query as data, and so are no functions even in a clause.
    pub texts: Vec<Atom>,
    /// The calculator's latest rounded answers with their true values, from which more places
    /// can be shown without rounding twice.
    unrounded: RefCell<Vec<(Number, Number)>>,
    /// Seeded on first use, unless a program has chosen a seed.
    generator: RefCell<Option<fastrand::Rng>>,
}

impl Environment {
    pub fn new(notation: &mut Notation) -> Self {
        let functions = Functions::new(&mut notation.atoms);
        Environment {
            cx: Context::default(),
            functions,
            latest_answer: None,
            recalls_variables: false,
            texts: Vec::new(),
            unrounded: RefCell::default(),
            generator: RefCell::new(None),
        }
    }

    /// The value of a whole expression as the calculator gives it.
    pub fn conclude(&self, value: Number) -> Outcome {
        const KEPT: usize = 64;
        let answer = symbolic::rounded_answer(&self.cx, value.clone())?;
        if answer != value {
            let mut kept = self.unrounded.borrow_mut();
            if kept.len() == KEPT {
                kept.remove(0);
            }
            kept.push((answer.clone(), value));
        }
        Ok(answer)
    }

    /// What an answer of this query was rounded from, or else the answer.
    pub fn unrounded(&self, answer: &Number) -> Number {
        let kept = self.unrounded.borrow();
        kept.iter()
            .rfind(|(rounded, _)| rounded == answer)
            .map_or(answer, |(_, value)| value)
            .clone()
    }

    pub fn forget_query(&mut self) {
        self.texts.clear();
        self.unrounded.get_mut().clear();
    }

    pub fn seed(&mut self, seed: u64) {
        *self.generator.get_mut() = Some(fastrand::Rng::with_seed(seed));
    }

    fn draw<T>(&self, draw: impl FnOnce(&mut fastrand::Rng) -> T) -> T {
        draw(
            self.generator
                .borrow_mut()
                .get_or_insert_with(|| fastrand::Rng::with_seed(super::clock::seed())),
        )
    }

    pub(super) fn random_below(&self, bound: Number) -> Outcome {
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

    pub(super) fn random_float(&self) -> Outcome {
        Ok(Number::Float(self.draw(fastrand::Rng::f64).max(f64::MIN_POSITIVE)))
    }

    pub(super) fn answer(&self) -> Outcome {
        self.latest_answer.clone().ok_or(Fault::Undefined)
    }
}
