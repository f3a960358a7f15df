//! The structure of a symbolic value, and what can be read off it.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Kernel;
use super::enclosure::{Ball, EnclosureError, EnclosureResult};
use super::symbol::{Refine, Root, Symbol, SymbolKind};
use crate::number::{Context, Exact, Fault, Number, NumberResult};

/// A sum of monomials, none of them zero and no two with the same factors.
#[derive(Clone, Default)]
pub struct Symbolic {
    pub(super) monomials: Vec<Monomial>,
}

/// A fraction in lowest terms times powers of distinct symbols. It has at most one surd and one
/// `exp`, each to the first power.
#[derive(Clone)]
pub(super) struct Monomial {
    pub coefficient: Exact,
    pub factors: Vec<(Arc<Symbol>, i32)>,
}

/// Shows no digits, because finding them would need a context.
impl fmt::Debug for Symbolic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "<a sum of {} monomials>", self.monomials.len())
    }
}

impl From<Monomial> for Symbolic {
    fn from(monomial: Monomial) -> Self {
        Symbolic {
            monomials: if monomial.coefficient.is_zero() { Vec::new() } else { vec![monomial] },
        }
    }
}

/// The fraction is in lowest terms.
impl From<Exact> for Symbolic {
    fn from(coefficient: Exact) -> Self {
        Monomial { coefficient, factors: Vec::new() }.into()
    }
}

impl From<i64> for Symbolic {
    fn from(n: i64) -> Self {
        Exact::from(n).into()
    }
}

impl From<Number> for Symbolic {
    fn from(number: Number) -> Self {
        match number {
            Number::Symbolic(symbolic) => Arc::unwrap_or_clone(symbolic),
            _ => Exact::from(number.shown()).into(),
        }
    }
}

impl From<Symbolic> for Number {
    fn from(symbolic: Symbolic) -> Self {
        Number::Symbolic(Arc::new(symbolic))
    }
}

impl Monomial {
    pub fn of(symbol: Arc<Symbol>, power: i32) -> Self {
        Monomial { coefficient: 1.into(), factors: vec![(symbol, power)] }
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

    pub fn has_same_factors(&self, other: &Monomial) -> bool {
        self.factors.len() == other.factors.len()
            && other.factors.iter().all(|factor| self.has_factor(factor))
    }

    /// A hash of the factors, whatever their order.
    pub fn factors_digest(&self) -> u64 {
        let digests = self
            .factors
            .iter()
            .map(|(symbol, power)| FxBuildHasher.hash_one((symbol.digest(), power)));
        digests.fold(0, u64::wrapping_add)
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Monomial>() + (self.coefficient.bits() / 8) as usize
    }

    pub fn enclose(&self, cx: &Context, bits: usize) -> EnclosureResult {
        let is_one = !self.factors.is_empty() && self.coefficient.is_one();
        let mut product =
            (!is_one).then(|| Ball::of_fraction(&self.coefficient, bits)).transpose()?;
        for (symbol, power) in &self.factors {
            let mut factor = symbol.enclose(cx, bits)?;
            if power.abs() > 1 {
                factor = factor.power(power.unsigned_abs().into(), bits);
            }
            product = Some(match product {
                _ if *power < 0 => product.unwrap_or(Ball::ONE).divided_by(&factor, bits)?,
                Some(product) => product.times(&factor, bits),
                None => factor,
            });
        }
        Ok(product.unwrap_or(Ball::ONE))
    }
}

impl Symbolic {
    pub(super) fn symbol(cx: &Context, kind: SymbolKind) -> NumberResult<Self> {
        Ok(Monomial::of(Symbol::new(cx, kind)?, 1).into())
    }

    pub fn pi(cx: &Context) -> NumberResult<Self> {
        Symbolic::symbol(cx, SymbolKind::Pi)
    }

    /// The solution of an equation that is made of these constants.
    pub(in crate::number) fn root(
        cx: &Context,
        value: Box<dyn Refine>,
        constants: &[Symbolic],
    ) -> NumberResult<Self> {
        /// A solution refines its constants by recursion. At the end of a longer chain of solutions, it
        /// keeps only its digits, with so many to spare.
        const MAX_SIZE: u32 = 200;
        const SPARE_DIGITS: i64 = 60;
        let constants_size = constants.iter().map(Symbolic::tree_size).max().unwrap_or(0);
        if constants_size < MAX_SIZE {
            return Symbolic::symbol(cx, SymbolKind::Root(Root { value, constants_size }));
        }
        match value.enclose(cx, 4 * (cx.precision + SPARE_DIGITS) as usize) {
            Ok(ball) => Symbolic::symbol(cx, SymbolKind::Within(ball)),
            Err(EnclosureError::Fault(fault)) => Err(fault),
            Err(EnclosureError::TooWide) => Err(Fault::Digits),
        }
    }

    /// A function of this value, with no attempt to simplify it.
    pub(super) fn wrapped(self, cx: &Context, kernel: Kernel) -> NumberResult<Self> {
        Symbolic::symbol(cx, SymbolKind::Of(kernel, self))
    }

    /// The value, if its structure shows it to be rational.
    pub fn fraction(&self) -> Option<Exact> {
        match &self.monomials[..] {
            [] => Some(0.into()),
            [monomial] if monomial.factors.is_empty() => Some(monomial.coefficient.clone()),
            _ => None,
        }
    }

    /// A quick test that most values with no last digit fail.
    pub fn may_end(&self) -> bool {
        let divides_power_of_ten =
            |word: u64| 5u64.pow(27).is_multiple_of(word >> word.trailing_zeros());
        let may_end = |monomial: &Monomial| {
            monomial.factors.is_empty()
                && u64::try_from(&monomial.coefficient.denominator)
                    .ok()
                    .is_none_or(divides_power_of_ten)
        };
        self.monomials.iter().all(may_end)
    }

    pub(super) fn only_monomial(&self) -> Option<&Monomial> {
        if let [monomial] = &self.monomials[..] { Some(monomial) } else { None }
    }

    /// `x`, if this is just that function of `x`.
    pub(super) fn argument_of(&self, kernel: Kernel) -> Option<&Symbolic> {
        self.only_monomial()
            .filter(|monomial| monomial.coefficient.is_one())?
            .only_symbol()?
            .argument_of(kernel)
    }

    /// Whether its structure shows it to be zero. A value can be zero without that.
    pub fn is_zero(&self) -> bool {
        self.monomials.is_empty()
    }

    /// Whether the two are written alike. Equal values need not be.
    pub fn is_same(&self, other: &Symbolic) -> bool {
        let is_ours = |monomial: &Monomial| {
            self.monomials.iter().any(|own| {
                own.has_same_factors(monomial)
                    && own.coefficient.compare(&monomial.coefficient).is_eq()
            })
        };
        self.monomials.len() == other.monomials.len() && other.monomials.iter().all(is_ours)
    }

    /// A hash that is equal for values that are the same.
    pub fn digest(&self) -> u64 {
        let of_monomial = |monomial: &Monomial| {
            FxBuildHasher.hash_one((monomial.factors_digest(), monomial.coefficient.digest()))
        };
        self.monomials.iter().map(of_monomial).fold(0, u64::wrapping_add)
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.monomials.iter().flat_map(|monomial| &monomial.factors).map(|(symbol, _)| &**symbol)
    }

    pub(super) fn into_symbols(self) -> impl Iterator<Item = Arc<Symbol>> {
        self.monomials.into_iter().flat_map(|monomial| monomial.factors).map(|(symbol, _)| symbol)
    }

    pub(super) fn tree_size(&self) -> u32 {
        self.symbols().fold(0, |tree_size, symbol| tree_size.saturating_add(symbol.tree_size))
    }

    /// The bits of the longest number in it, with the zeros of a modest exponent.
    pub(super) fn length(&self) -> usize {
        const MODEST_EXPONENT: u64 = 100_000;
        let of_monomial = |Monomial { coefficient, .. }: &Monomial| {
            let zeros = Some(coefficient.exponent.unsigned_abs()).filter(|&n| n <= MODEST_EXPONENT);
            (coefficient.bits() + 4 * zeros.unwrap_or(0)) as usize
        };
        self.monomials
            .iter()
            .map(of_monomial)
            .chain(self.symbols().map(|symbol| symbol.length))
            .max()
            .unwrap_or(0)
    }

    /// The bytes of the sum itself; its symbols count their own.
    pub fn bytes(&self) -> usize {
        self.monomials.iter().map(Monomial::bytes).sum()
    }

    /// Whether the value takes at most this many bytes, with all the symbols that it refers to. Equal
    /// symbols count once, so that a value is no larger for having been written out and read back.
    pub fn fits_in(&self, max_bytes: usize) -> bool {
        let mut bytes = self.bytes();
        let mut pending: Vec<&Symbol> = self.symbols().collect();
        let mut seen = FxHashSet::default();
        while bytes <= max_bytes
            && let Some(symbol) = pending.pop()
        {
            if seen.insert(symbol.digest()) {
                bytes += symbol.own_bytes();
                if let SymbolKind::Of(_, argument) = &symbol.kind {
                    pending.extend(argument.symbols());
                }
            }
        }
        bytes <= max_bytes
    }

    pub(in crate::number) fn enclose(&self, cx: &Context, bits: usize) -> EnclosureResult {
        let mut balls = self.monomials.iter().map(|monomial| monomial.enclose(cx, bits));
        let first = balls.next().unwrap_or(Ok(0.into()))?;
        balls.try_fold(first, |sum, ball| ball.map(|ball| sum.plus(&ball, bits)))?.in_range()
    }
}
