//! Relations between the logarithms of fractions.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::algebra::{EXACT_BITS, MAX_MONOMIALS};
use super::symbol::Symbol;
use super::{Kernel, Symbolic};
use crate::number::{Context, Exact, NumberResult, long};

impl Symbolic {
    /// Rewrites the logarithms of fractions over integers with no common factor, if that leaves
    /// fewer of them: so `log(8) / log(2)` is 3, and `log(6) - log(2) - log(3)` is zero.
    pub(super) fn with_independent_logarithms(self, cx: &Context) -> NumberResult<Self> {
        let fraction_in = |symbol: &Symbol| symbol.argument_of(Kernel::Log)?.fraction();
        let count = |x: &Symbolic| x.symbols().filter_map(fraction_in).count();
        let is_long = |x: Exact| x.bits() > EXACT_BITS;
        if count(&self) < 2 || self.symbols().filter_map(fraction_in).any(is_long) {
            return Ok(self);
        }
        let parts = self.symbols().filter_map(fraction_in).flat_map(|x| {
            [x.numerator, x.denominator, if x.exponent == 0 { 1 } else { 10 }.into()]
        });
        let basis = coprime_basis(cx, parts.collect())?;
        if basis.len() > MAX_MONOMIALS {
            return Ok(self);
        }
        let rewritten = self.substituted(cx, |symbol| {
            let Some(x) = fraction_in(symbol) else { return Ok(None) };
            let mut sum = Symbolic::default();
            for base in &basis {
                let times = |n: &BigInt| long::remove_factor(n.clone(), base, u64::MAX).1 as i64;
                let count =
                    times(&x.numerator) - times(&x.denominator) + times(&10.into()) * x.exponent;
                let logarithm =
                    Symbolic::from(Exact::scaled(base.clone(), 0)).wrapped(cx, Kernel::Log)?;
                sum = sum.plus_termwise(cx, &logarithm.times_termwise(cx, &count.into())?)?;
            }
            Ok(Some(sum))
        })?;
        let is_simpler = |new: &Symbolic| {
            new.symbols().count() < self.symbols().count() && new.tree_size() < self.tree_size()
        };
        match rewritten.filter(is_simpler) {
            Some(simpler) => Ok(simpler),
            None => Ok(self),
        }
    }
}

/// Integers above one, no two with a common factor, of whose powers all of `pending` are made.
fn coprime_basis(cx: &Context, mut pending: Vec<BigInt>) -> NumberResult<Vec<BigInt>> {
    let mut basis: Vec<BigInt> = Vec::new();
    'pending: while let Some(n) = pending.pop() {
        cx.poll()?;
        if n.abs().is_one() {
            continue;
        }
        for index in 0..basis.len() {
            let common = long::gcd(&n, &basis[index], &cx.signal)?;
            if !common.is_one() {
                let rests = [n, basis.swap_remove(index)]
                    .map(|n| long::remove_factor(n, &common, u64::MAX).0);
                pending.extend(rests.into_iter().chain([common]));
                continue 'pending;
            }
        }
        basis.push(n);
    }
    Ok(basis)
}
