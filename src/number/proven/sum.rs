//! A sum of many symbolic values.
//!
//! Adding them one by one would take quadratic time, because the common denominator grows with
//! each. Here monomials are collected by their factors and denominator, so that like ones cancel
//! exactly, and the rest are added pairwise at the end.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::algebra::fraction_sum;
use super::enclosure::{Ball, EnclosureError};
use super::symbol::SymbolKind;
use super::symbolic::{Monomial, Symbolic};
use crate::number::{Context, Exact, NumberResult};

/// Once the collected monomials take this much memory, or a sixteenth of the limit, they are
/// replaced by an enclosure of their sum. A total is then still proven, but only to so many digits
/// beyond the context's precision.
const MAX_COLLECTED_BYTES: usize = 32 << 20;
const SPARE_DIGITS: i64 = 60;

#[derive(Default)]
pub struct SymbolicSum {
    /// Each with the denominator that it was collected under, and so not in lowest terms.
    collected: Vec<Monomial>,
    /// Indexes into `collected`, by a hash of the factors and the denominator.
    by_hash: FxHashMap<u64, usize>,
    collected_bytes: usize,
    enclosed: Option<Ball>,
}

impl SymbolicSum {
    pub fn add(&mut self, cx: &Context, value: Symbolic) -> NumberResult<()> {
        cx.poll()?;
        for monomial in value.monomials {
            self.collect(cx, monomial)?;
        }
        if self.collected_bytes > MAX_COLLECTED_BYTES.min(cx.memory.limit() / 16) {
            self.enclose_collected(cx)?;
        }
        Ok(())
    }

    fn collect(&mut self, cx: &Context, monomial: Monomial) -> NumberResult<()> {
        let Exact { numerator, denominator, exponent } = &monomial.coefficient;
        let hash = FxBuildHasher.hash_one((monomial.factors_digest(), denominator));
        let whole = |numerator: &_, exponent| Exact::scaled(Clone::clone(numerator), exponent);
        if let Some(like) = self.by_hash.get(&hash).map(|&index| &mut self.collected[index])
            && like.coefficient.denominator == *denominator
            && like.has_same_factors(&monomial)
            && let Some(sum) = fraction_sum(
                cx,
                &whole(&like.coefficient.numerator, like.coefficient.exponent),
                &whole(numerator, *exponent),
            )?
        {
            self.collected_bytes +=
                (sum.numerator.bits().saturating_sub(like.coefficient.numerator.bits()) / 8)
                    as usize;
            like.coefficient.numerator = sum.numerator;
            like.coefficient.exponent = sum.exponent;
            return Ok(());
        }
        // Its symbols are counted by the memory meter too, but they only stay for its sake.
        let symbol_bytes =
            monomial.factors.iter().map(|(symbol, _)| symbol.estimated_bytes()).sum::<usize>();
        self.collected_bytes += monomial.bytes() + symbol_bytes;
        self.by_hash.insert(hash, self.collected.len());
        self.collected.push(monomial);
        Ok(())
    }

    fn enclose_collected(&mut self, cx: &Context) -> NumberResult<()> {
        let bits = ((cx.precision + SPARE_DIGITS) as f64 * std::f64::consts::LOG2_10) as usize;
        let mut sum = self.enclosed.clone().unwrap_or(Ball::from(0));
        for monomial in &self.collected {
            cx.poll()?;
            let mut working_bits = bits;
            let ball = loop {
                cx.check_precision(working_bits)?;
                match monomial.enclose(cx, working_bits).and_then(Ball::in_range) {
                    Ok(ball) => break ball,
                    Err(EnclosureError::TooWide) => working_bits *= 2,
                    Err(EnclosureError::Fault(fault)) => return Err(fault),
                }
            };
            sum = sum.plus(&ball, bits);
        }
        *self = SymbolicSum { enclosed: Some(sum), ..SymbolicSum::default() };
        Ok(())
    }

    pub fn value(&self, cx: &Context) -> NumberResult<Symbolic> {
        let mut parts = Vec::new();
        for monomial in self.collected.iter().filter(|monomial| !monomial.coefficient.is_zero()) {
            let coefficient = monomial.coefficient.clone().in_lowest_terms(cx)?;
            parts.push(Symbolic::from(Monomial { coefficient, factors: monomial.factors.clone() }));
        }
        if let Some(ball) = &self.enclosed {
            parts.push(Symbolic::symbol(cx, SymbolKind::Within(ball.clone()))?);
        }
        while parts.len() > 1 {
            let mut pending = std::mem::take(&mut parts).into_iter();
            while let Some(first) = pending.next() {
                cx.poll()?;
                parts.push(first.plus(cx, &pending.next().unwrap_or_default())?);
            }
        }
        Ok(parts.pop().unwrap_or_default())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.collected_bytes
    }
}
