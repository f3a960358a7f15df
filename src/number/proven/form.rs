//! The shape of an exact form, and what can be read off it.

use std::fmt;
use std::sync::Arc;

use super::enclosure::{Ball, Enclosed, Kernel};
use super::symbol::{Meaning, Symbol};
use crate::number::{Context, Exact, Number, Outcome};

/// A sum of terms, none of them zero and no two alike.
#[derive(Clone, Default)]
pub struct Real {
    pub(super) terms: Vec<Term>,
}

/// A fraction in lowest terms times powers of distinct symbols. It has at most one surd and one
/// `exp`, each to the first power.
#[derive(Clone)]
pub(super) struct Term {
    pub coefficient: Exact,
    pub factors: Vec<(Arc<Symbol>, i32)>,
}

impl fmt::Debug for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "about {}", self.approximation(20))
    }
}

impl From<Term> for Real {
    fn from(term: Term) -> Self {
        Real { terms: if term.coefficient.is_zero() { Vec::new() } else { vec![term] } }
    }
}

/// The fraction is in lowest terms.
impl From<Exact> for Real {
    fn from(coefficient: Exact) -> Self {
        Term { coefficient, factors: Vec::new() }.into()
    }
}

impl From<i64> for Real {
    fn from(n: i64) -> Self {
        Exact::from(n).into()
    }
}

impl From<Number> for Real {
    fn from(number: Number) -> Self {
        match number {
            Number::Real(real) => Arc::unwrap_or_clone(real),
            _ => Exact::from(&number).into(),
        }
    }
}

impl From<Real> for Number {
    fn from(real: Real) -> Self {
        Number::Real(Arc::new(real))
    }
}

impl Term {
    pub fn of(symbol: Arc<Symbol>, power: i32) -> Self {
        Term { coefficient: 1.into(), factors: vec![(symbol, power)] }
    }

    /// Its one factor, if that is to the first power.
    pub fn only_symbol(&self) -> Option<&Symbol> {
        if let [(symbol, 1)] = &self.factors[..] { Some(symbol) } else { None }
    }

    pub fn is_algebraic(&self) -> bool {
        self.factors.iter().all(|(symbol, _)| symbol.radicand().is_some())
    }

    pub fn has_factor(&self, (symbol, power): &(Arc<Symbol>, i32)) -> bool {
        self.factors.iter().any(|(own, own_power)| own_power == power && own.is_same(symbol))
    }

    fn enclose(&self, cx: &Context, bits: usize) -> Enclosed {
        let is_one = !self.factors.is_empty() && self.coefficient.is_one();
        let mut product =
            (!is_one).then(|| Ball::of_fraction(&self.coefficient, bits)).transpose()?;
        for (symbol, power) in &self.factors {
            let mut factor = symbol.enclose(cx, bits)?;
            if power.abs() > 1 {
                factor = factor.power(power.unsigned_abs().into(), bits);
            }
            product = Some(match product {
                _ if *power < 0 => product.unwrap_or(Ball::ONE).over(&factor, bits)?,
                Some(product) => product.times(&factor, bits),
                None => factor,
            });
        }
        Ok(product.unwrap_or(Ball::ONE))
    }
}

impl Real {
    pub(super) fn symbol(cx: &Context, meaning: Meaning) -> Outcome<Self> {
        Ok(Term::of(Symbol::new(cx, meaning)?, 1).into())
    }

    pub fn pi(cx: &Context) -> Outcome<Self> {
        Real::symbol(cx, Meaning::Pi)
    }

    /// A function of this value, with no attempt to simplify it.
    pub(super) fn wrapped(self, cx: &Context, kernel: Kernel) -> Outcome<Self> {
        Real::symbol(cx, Meaning::Of(kernel, self))
    }

    /// The value, if the form shows it to be rational.
    pub fn fraction(&self) -> Option<Exact> {
        match &self.terms[..] {
            [] => Some(0.into()),
            [term] if term.factors.is_empty() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    /// A quick test that most values with no last digit fail.
    pub fn may_end(&self) -> bool {
        let divides_power_of_ten =
            |word: u64| 5u64.pow(27).is_multiple_of(word >> word.trailing_zeros());
        let may_end = |term: &Term| {
            term.factors.is_empty()
                && u64::try_from(&term.coefficient.denominator)
                    .ok()
                    .is_none_or(divides_power_of_ten)
        };
        self.terms.iter().all(may_end)
    }

    pub(super) fn only_term(&self) -> Option<&Term> {
        if let [term] = &self.terms[..] { Some(term) } else { None }
    }

    /// `x`, if this is just that function of `x`.
    pub(super) fn argument_of(&self, kernel: Kernel) -> Option<&Real> {
        self.only_term()
            .filter(|term| term.coefficient.is_one())?
            .only_symbol()?
            .argument_of(kernel)
    }

    /// Whether the form shows it to be zero.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether the two are one form.
    pub fn is_same(&self, other: &Real) -> bool {
        let is_ours = |term: &Term| {
            self.terms.iter().any(|own| {
                own.factors.len() == term.factors.len()
                    && own.coefficient.compare(&term.coefficient).is_eq()
                    && term.factors.iter().all(|factor| own.has_factor(factor))
            })
        };
        self.terms.len() == other.terms.len() && other.terms.iter().all(is_ours)
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.terms.iter().flat_map(|term| &term.factors).map(|(symbol, _)| &**symbol)
    }

    pub(super) fn into_symbols(self) -> impl Iterator<Item = Arc<Symbol>> {
        self.terms.into_iter().flat_map(|term| term.factors).map(|(symbol, _)| symbol)
    }

    pub(super) fn weight(&self) -> u32 {
        self.symbols().fold(0, |weight, symbol| weight.saturating_add(symbol.weight))
    }

    /// The bits of the longest number in it, with the zeros of a modest exponent.
    pub(super) fn length(&self) -> usize {
        const MODEST_EXPONENT: u64 = 100_000;
        let of_term = |Term { coefficient, .. }: &Term| {
            let zeros = Some(coefficient.exponent.unsigned_abs()).filter(|&n| n <= MODEST_EXPONENT);
            (coefficient.bits() + 4 * zeros.unwrap_or(0)) as usize
        };
        self.terms
            .iter()
            .map(of_term)
            .chain(self.symbols().map(|symbol| symbol.length))
            .max()
            .unwrap_or(0)
    }

    /// The bytes of the form itself; its symbols count their own.
    pub fn bytes(&self) -> usize {
        let of_term = |term: &Term| 2 * size_of::<Term>() + (term.coefficient.bits() / 8) as usize;
        self.terms.iter().map(of_term).sum()
    }

    pub(super) fn enclose(&self, cx: &Context, bits: usize) -> Enclosed {
        let mut balls = self.terms.iter().map(|term| term.enclose(cx, bits));
        let first = balls.next().unwrap_or(Ok(0.into()))?;
        balls.try_fold(first, |sum, ball| ball.map(|ball| sum.plus(&ball, bits)))?.in_range()
    }
}
