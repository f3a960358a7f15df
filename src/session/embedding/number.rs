//! The number that callers see, and its ways to and from Rust's own types.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::engine::ExternalValue;
use crate::number::widen::compare_exactly;
use crate::number::{
    self, Context, Fault, FractionLiterals, Kind, NumberResult, Wide, decimal, display, float,
    rational, text,
};
use crate::session::wording::Diagnostic;
use crate::syntax::{Grammar, Lexer, parse_number};

/// A number of one of quorem's five types. It displays as the literal that reads back as it.
///
/// With a precision it is rounded to that many places, a tie away from zero. The flag `#` leaves
/// out the `0d` or `0f`.
///
/// ```
/// let price: quorem::Number = "0d2.675".parse()?;
/// assert_eq!(format!("{price:.2} {price:#.2} {:8.1}", quorem::Number::from(12345)), "0d2.68 2.68 12345.0 ");
/// # Ok::<(), quorem::NumberError>(())
/// ```
///
/// Equality is that of the Rust types, so two decimals of one value and different scales are equal,
/// but `1` and `1.0` are not. [`Number::cmp_by_value`] compares numbers of any two types.
///
/// ```
/// use quorem::{Number, NumberError};
///
/// let price: Number = "0d19.50".parse()?;
/// assert_eq!(f64::try_from(&price), Ok(19.5));
/// assert_eq!(i64::try_from(&price), Err(NumberError::Inexact));
/// assert_eq!("1 + 1".parse::<Number>(), Err(NumberError::NotALiteral));
/// assert_eq!(Number::from(u64::MAX).to_string(), "18446744073709551615");
/// # Ok::<(), NumberError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// An integer of any size.
    Integer(BigInt),
    /// A fraction in lowest terms that is not whole.
    Rational(BigRational),
    /// A finite 32-bit float.
    Float32(f32),
    /// A finite 64-bit float.
    Float(f64),
    /// A decimal, with its scale.
    Decimal(BigDecimal),
}

impl Number {
    /// Reads a number as people write money: `19.99` is the decimal `0d19.99`, where `parse` would give
    /// a float. An integer becomes a decimal too.
    ///
    /// # Errors
    ///
    /// If the text is not one literal, or is one that no decimal holds, such as `1r3`.
    ///
    /// ```
    /// let price = quorem::Number::parse_decimal("19.90")?;
    /// assert_eq!(price.to_string(), "0d19.90");
    /// # Ok::<(), quorem::NumberError>(())
    /// ```
    pub fn parse_decimal(text: &str) -> Result<Number, NumberError> {
        parse_literal(text, FractionLiterals::Decimal)?.converted(decimal::exactly)
    }

    /// Compares the exact values of two numbers of any types. It is `None` only for a number that is
    /// not finite.
    ///
    /// ```
    /// use std::cmp::Ordering;
    /// use quorem::Number;
    ///
    /// let tenth = Number::parse_decimal("0.1")?;
    /// assert_eq!(Number::from(2).cmp_by_value(&Number::from(2.0)), Some(Ordering::Equal));
    /// // The float nearest to a tenth is a little larger than it.
    /// assert_eq!(tenth.cmp_by_value(&Number::from(0.1)), Some(Ordering::Less));
    /// # Ok::<(), quorem::NumberError>(())
    /// ```
    pub fn cmp_by_value(&self, other: &Number) -> Option<Ordering> {
        Some(compare_exactly(&self.to_internal().ok()?, &other.to_internal().ok()?))
    }

    /// The number as the value of a variable, if it is within the session's limits.
    #[inline]
    pub(super) fn to_external(
        &self,
        cx: &Context,
        name: &str,
    ) -> Result<ExternalValue, Diagnostic> {
        match self.to_internal().and_then(|number| number::symbolic::from_outside(cx, number)) {
            Ok(number) if cx.check_digits(&number).is_ok() => Ok(ExternalValue::Number(number)),
            _ => Err(Diagnostic::error(format!(
                "the value of {name} is not finite, or has more digits than max_digits"
            ))),
        }
    }

    pub(in crate::session) fn from_internal(number: &number::Number) -> Self {
        use number::Number as Internal;
        match number {
            Internal::Int(n) => Number::Integer((*n).into()),
            Internal::BigInt(n) => Number::Integer((**n).clone()),
            &Internal::WideInt(is_negative, size) => {
                Number::Integer(Wide::from_halves(is_negative, size).into())
            }
            Internal::Rational(r) => {
                Number::Rational(BigRational::new_raw(r.numerator.into(), r.denominator.into()))
            }
            Internal::BigRational(r) => Number::Rational((**r).clone()),
            &Internal::WideDecimal(is_negative, size, scale) => Number::Decimal(BigDecimal::new(
                Wide::from_halves(is_negative, size).into(),
                scale.into(),
            )),
            Internal::Float32(x) => Number::Float32(*x),
            Internal::Float(x) => Number::Float(*x),
            Internal::Decimal(n, scale) => {
                Number::Decimal(BigDecimal::new((*n).into(), (*scale).into()))
            }
            Internal::BigDecimal(d) => Number::Decimal((**d).clone()),
            Internal::Rounded(rounded) => Number::from_internal(&rounded.shown),
            Internal::Symbolic(_) => unreachable!("a symbolic value is rounded before it leaves"),
        }
    }

    /// A caller can build what quorem has no number for, such as a NaN.
    #[inline]
    pub(in crate::session) fn to_internal(&self) -> NumberResult {
        match self {
            Number::Integer(n) => {
                Ok(n.to_i64().map_or_else(|| n.clone().into(), number::Number::Int))
            }
            Number::Rational(r) if r.denom().is_zero() => Err(Fault::ZeroDivisor),
            Number::Rational(r) => {
                let (numerator, denominator) = r.reduced().into_raw();
                Ok(rational::reduced(numerator, denominator))
            }
            Number::Float32(x) => float::new(Kind::Float32, (*x).into()),
            Number::Float(x) => float::new(Kind::Float, *x),
            Number::Decimal(d) => {
                decimal::new(d.as_bigint_and_scale().0.into_owned(), d.fractional_digit_count())
            }
        }
    }

    /// The same value in another of the five types, unless that would lose something.
    fn converted(
        &self,
        convert: impl FnOnce(&Context, number::Number) -> NumberResult,
    ) -> Result<Number, NumberError> {
        let own = self.to_internal().map_err(|_| NumberError::Inexact)?;
        let other = convert(&Context::default(), own.clone())
            .ok()
            .filter(|other| compare_exactly(&own, other).is_eq());
        other.map(|other| Number::from_internal(&other)).ok_or(NumberError::Inexact)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ok(number) = self.to_internal() else { return write!(out, "{self:?}") };
        // A decimal whose digits would not fit the default limits keeps its exponent.
        let rounded = out
            .precision()
            .and_then(|places| display::fixed(&Context::default(), &number, places).ok());
        let mut shown = match rounded {
            Some(digits) => text::with_type_prefix(number.kind(), &digits),
            None => number.to_string(),
        };
        if out.alternate() {
            shown = text::without_prefixes(&shown);
        }
        // `Formatter::pad` would take the precision for a length, and cut the digits off.
        let padding = out.width().unwrap_or(0).saturating_sub(shown.len());
        let before = match out.align() {
            None | Some(fmt::Alignment::Left) => 0,
            Some(fmt::Alignment::Center) => padding / 2,
            Some(fmt::Alignment::Right) => padding,
        };
        let fill = out.fill().to_string();
        write!(out, "{}{shown}{}", fill.repeat(before), fill.repeat(padding - before))
    }
}

/// Why a [`Number`] could not be read or converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberError {
    /// The text is not one literal, with or without a minus.
    NotALiteral,
    /// The other type has no such value.
    Inexact,
}

impl std::fmt::Display for NumberError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            NumberError::NotALiteral => "the text is not a number",
            NumberError::Inexact => "the other type cannot hold this number exactly",
        })
    }
}

impl std::error::Error for NumberError {}

fn parse_literal(text: &str, fraction_literals: FractionLiterals) -> Result<Number, NumberError> {
    let lexer = Lexer {
        cx: &Context { fraction_literals, ..Context::default() },
        grammar: Grammar::Prolog,
    };
    // The reader would also take layout and comments before the number.
    let is_bare = text.strip_prefix('-').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit());
    match parse_number(text, lexer) {
        Ok(number) if is_bare => Ok(Number::from_internal(&number)),
        _ => Err(NumberError::NotALiteral),
    }
}

impl FromStr for Number {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        parse_literal(text, FractionLiterals::Float)
    }
}

impl From<BigRational> for Number {
    fn from(fraction: BigRational) -> Self {
        if fraction.is_integer() {
            Number::Integer(fraction.to_integer())
        } else {
            Number::Rational(fraction)
        }
    }
}

impl From<BigDecimal> for Number {
    fn from(decimal: BigDecimal) -> Self {
        Number::Decimal(decimal)
    }
}

/// A NaN or an infinity is refused where it is used.
impl From<f64> for Number {
    fn from(float: f64) -> Self {
        Number::Float(float)
    }
}

impl From<f32> for Number {
    fn from(float: f32) -> Self {
        Number::Float32(float)
    }
}

/// `TryFrom` for a number and for a reference to one, through one of the five types.
macro_rules! exactly {
    ($target:ty, $convert:expr, $($pattern:pat => $value:expr),+) => {
        impl TryFrom<&Number> for $target {
            type Error = NumberError;

            fn try_from(number: &Number) -> Result<Self, NumberError> {
                match number.converted($convert)? {
                    $($pattern => $value,)+
                    _ => None,
                }
                .ok_or(NumberError::Inexact)
            }
        }

        impl TryFrom<Number> for $target {
            type Error = NumberError;

            fn try_from(number: Number) -> Result<Self, NumberError> {
                Self::try_from(&number)
            }
        }
    };
}

macro_rules! integers {
    ($($integer:ty)+) => {$(
        impl From<$integer> for Number {
            fn from(integer: $integer) -> Self {
                Number::Integer(BigInt::from(integer))
            }
        }

        exactly!($integer, rational::exactly, Number::Integer(n) => <$integer>::try_from(n).ok());
    )+};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize BigInt);
exactly!(BigRational, rational::exactly, Number::Integer(n) => Some(n.into()), Number::Rational(r) => Some(r));
exactly!(BigDecimal, decimal::exactly, Number::Decimal(d) => Some(d));
exactly!(f64, |_, x| float::nearest(Kind::Float, &x), Number::Float(x) => Some(x));
exactly!(f32, |_, x| float::nearest(Kind::Float32, &x), Number::Float32(x) => Some(x));
