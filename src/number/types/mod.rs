//! The number types, their exact values, and the ways from one to another and to text.

mod context;
pub mod decimal;
mod equation_fault;
mod exact;
mod fault;
pub mod float;
mod fraction;
mod memory;
mod modes;
pub mod rational;
mod rounded;
mod rounding_mode;
mod short;
pub(super) mod spare;
pub mod text;
mod wide;
mod wide_decimal;
pub mod widen;
mod word;
mod word_fraction;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use bigdecimal::BigDecimal;
pub use context::{ArithmeticWarning, Context, MAX_PRECISION, MAX_QUICK_DIGITS, Substep};
pub use equation_fault::{EquationFault, RateFunction};
pub use exact::Exact;
pub(super) use exact::append_zeros;
pub use fault::{Fault, NumberResult, Range, Undecided};
pub(super) use fraction::short_fraction;
pub use memory::MemoryMeter;
pub use modes::{Arithmetic, Dialect, DialectRules, DivisionOperands, FractionLiterals};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
pub use rounded::{Carry, Rounded};
pub use rounding_mode::{DivisionMode, RoundingMode};
pub use wide::{Halves, Wide};
pub use wide_decimal::WideDecimal;
pub use word::WordOp;
pub use word_fraction::WordFraction;

use super::Symbolic;

/// A number of any type. Each value of a type has one representation, the shortest that holds it.
/// A rational is never whole, and a float is finite and never `-0.0`.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    /// A [`Wide`]: whether it is negative, and its magnitude.
    WideInt(bool, Halves),
    BigInt(Arc<BigInt>),
    Rational(WordFraction),
    BigRational(Arc<BigRational>),
    Float32(f32),
    Float(f64),
    /// A coefficient and a scale: the value is `coefficient * 10^-scale`.
    Decimal(i64, i32),
    /// The same, with a coefficient that is held like a [`Number::WideInt`].
    WideDecimal(bool, Halves, i32),
    BigDecimal(Arc<BigDecimal>),
    /// In exact arithmetic, a value such as 1/3 or `sqrt(2)`. It passes for a decimal whose digits
    /// never end. Every question about its value needs a context, and may stay undecided.
    Symbolic(Arc<Symbolic>),
    Rounded(Arc<Rounded>),
}

/// The number types, in widening order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Integer,
    Rational,
    Float32,
    Float,
    Decimal,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Integer => "integer",
            Kind::Rational => "rational",
            Kind::Float32 => "float32",
            Kind::Float => "float",
            Kind::Decimal => "decimal",
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Kind::Float32 | Kind::Float)
    }
}

impl Number {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Number::Int(_) | Number::WideInt(..) | Number::BigInt(_) => Kind::Integer,
            Number::Rational(_) | Number::BigRational(_) => Kind::Rational,
            Number::Float32(_) => Kind::Float32,
            Number::Float(_) => Kind::Float,
            Number::Decimal(..)
            | Number::WideDecimal(..)
            | Number::BigDecimal(_)
            | Number::Symbolic(_)
            | Number::Rounded(_) => Kind::Decimal,
        }
    }

    /// How the number compares with zero. A symbolic value must be asked with [`Symbolic::sign`].
    #[inline]
    pub fn sign(&self) -> Ordering {
        let of_big = |n: &BigInt| n.sign().cmp(&num_bigint::Sign::NoSign);
        match self {
            Number::Int(n) | Number::Decimal(n, _) => n.cmp(&0),
            Number::Float32(x) => x.total_cmp(&0.0),
            Number::Float(x) => x.total_cmp(&0.0),
            Number::BigInt(n) => of_big(n),
            Number::WideInt(true, _) | Number::WideDecimal(true, ..) => Ordering::Less,
            Number::WideInt(false, _) | Number::WideDecimal(false, ..) => Ordering::Greater,
            Number::Rational(r) => r.numerator.cmp(&0),
            Number::BigRational(r) => of_big(r.numer()),
            Number::BigDecimal(d) => of_big(&d.as_bigint_and_scale().0),
            Number::Rounded(rounded) => rounded.shown.sign(),
            Number::Symbolic(_) => unreachable!("the sign of a symbolic value needs a context"),
        }
    }

    #[inline]
    pub fn is_symbolic(&self) -> bool {
        matches!(self, Number::Symbolic(_))
    }

    /// Whether it is of one of the five types and nothing more, so that any operation can take it.
    #[inline]
    pub fn is_concrete(&self) -> bool {
        !matches!(self, Number::Symbolic(_) | Number::Rounded(_))
    }

    /// Whether it is an integer or a decimal that fits a machine word.
    #[inline]
    pub fn is_exact_word(&self) -> bool {
        matches!(self, Number::Int(_) | Number::Decimal(..))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// The value of an integer of up to two words.
    #[inline(always)]
    pub fn wide_integer(&self) -> Option<Wide> {
        match *self {
            Number::Int(n) => Some(n.into()),
            Number::WideInt(is_negative, size) => Some(Wide::from_halves(is_negative, size)),
            _ => None,
        }
    }

    /// The value of an integer; any other type is a fault.
    #[inline]
    pub fn integer(&self) -> NumberResult<Cow<'_, BigInt>> {
        match self {
            Number::Int(n) => Ok(Cow::Owned(BigInt::from(*n))),
            &Number::WideInt(is_negative, size) => {
                Ok(Cow::Owned(Wide::from_halves(is_negative, size).into()))
            }
            Number::BigInt(n) => Ok(Cow::Borrowed(n)),
            _ => Err(Fault::Type(Kind::Integer, Box::new(self.clone()))),
        }
    }

    /// Like [`Self::integer`], reusing the digits when nothing else holds them.
    pub fn into_integer(self) -> NumberResult<BigInt> {
        match self {
            Number::BigInt(n) => Ok(Arc::unwrap_or_clone(n)),
            _ => self.integer().map(Cow::into_owned),
        }
    }

    /// An integer used as a count of places, bits or digits. One too large for any memory is
    /// clamped, so that sums of counts cannot overflow.
    #[inline]
    pub fn count(&self) -> NumberResult<i64> {
        const FAR: i64 = 1 << 60;
        match self {
            Number::Int(n) => Ok((*n).clamp(-FAR, FAR)),
            _ => Ok(if self.integer()?.is_negative() { -FAR } else { FAR }),
        }
    }

    /// The value of either float type.
    #[inline]
    pub fn float(&self) -> Option<f64> {
        match *self {
            Number::Float32(x) => Some(x.into()),
            Number::Float(x) => Some(x),
            _ => None,
        }
    }

    /// A hash of a number that is too long for a machine word.
    pub fn digest(&self) -> u64 {
        use std::hash::BuildHasher;
        let hasher = rustc_hash::FxBuildHasher;
        match self {
            Number::BigInt(n) => hasher.hash_one(n),
            Number::WideInt(is_negative, size) => hasher.hash_one((is_negative, size)),
            Number::Rational(r) => hasher.hash_one(r),
            Number::BigRational(r) => hasher.hash_one((r.numer(), r.denom())),
            Number::WideDecimal(is_negative, size, scale) => {
                hasher.hash_one((is_negative, size, scale))
            }
            Number::BigDecimal(d) => hasher.hash_one(d.as_bigint_and_scale()),
            Number::Symbolic(symbolic) => symbolic.digest(),
            Number::Rounded(rounded) => rounded.shown.digest(),
            _ => 0,
        }
    }

    /// Whether it is held without an allocation.
    #[inline]
    pub fn is_short(&self) -> bool {
        use Number::*;
        !matches!(self, BigInt(_) | BigRational(_) | BigDecimal(_) | Symbolic(_) | Rounded(_))
    }

    /// The bytes that the number takes beside the cell that stands for it.
    #[inline(always)]
    pub fn boxed_bytes(&self) -> usize {
        match self {
            Number::Int(_) | Number::Decimal(..) | Number::Float(_) | Number::Float32(_) => 0,
            Number::BigInt(n) => spare::bytes_of(n),
            _ if self.is_short() => size_of::<Self>(),
            _ => self.bytes_of_digits(),
        }
    }

    /// Drops a number in a way that makes the next long result cheaper.
    #[inline(always)]
    pub fn recycle(self) {
        match self {
            Number::BigInt(n) => spare::keep(n),
            // Forgetting spares a call of the code that drops a number of any type.
            short if short.is_short() => std::mem::forget(short),
            _ => {}
        }
    }

    fn bytes_of_digits(&self) -> usize {
        const ALLOCATIONS: usize = 96;
        let bits = match self {
            Number::BigRational(r) => r.numer().bits() + r.denom().bits(),
            Number::BigDecimal(d) => d.as_bigint_and_scale().0.bits(),
            Number::Symbolic(symbolic) => 8 * symbolic.bytes() as u64,
            Number::Rounded(rounded) => {
                8 * (rounded.shown.boxed_bytes() + rounded.exact.boxed_bytes()) as u64
            }
            _ => return 0,
        };
        ALLOCATIONS + (bits / 8) as usize
    }
}

/// Identity, as for terms: `0d1.0` and `0d1.00` differ, which `BigDecimal`'s `==` denies.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        use Number::*;
        match (self.shown(), other.shown()) {
            (Int(a), Int(b)) => a == b,
            (BigInt(a), BigInt(b)) => a == b,
            (WideInt(p, a), WideInt(q, b)) => (p, a) == (q, b),
            (WideDecimal(p, a, s), WideDecimal(q, b, t)) => (p, a, s) == (q, b, t),
            (Rational(a), Rational(b)) => a == b,
            (BigRational(a), BigRational(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            (Float32(a), Float32(b)) => a == b,
            (Float(a), Float(b)) => a == b,
            (Decimal(a, s), Decimal(b, t)) => a == b && s == t,
            (BigDecimal(a), BigDecimal(b)) => a.as_bigint_and_scale() == b.as_bigint_and_scale(),
            (Symbolic(a), Symbolic(b)) => a.is_same(b),
            _ => false,
        }
    }
}

impl From<Wide> for Number {
    #[inline(always)]
    fn from(n: Wide) -> Self {
        match n.to_word() {
            Some(word) => Number::Int(word),
            None => Number::WideInt(n.is_negative, n.halves()),
        }
    }
}

impl From<BigInt> for Number {
    fn from(n: BigInt) -> Self {
        match Wide::from_long(&n) {
            Some(short) => short.into(),
            None => Number::BigInt(spare::computed(|place| *place = n)),
        }
    }
}

impl From<Arc<BigInt>> for Number {
    #[inline(always)]
    fn from(n: Arc<BigInt>) -> Self {
        let Some(short) = Wide::from_long(&n) else { return Number::BigInt(n) };
        spare::keep(n);
        short.into()
    }
}
