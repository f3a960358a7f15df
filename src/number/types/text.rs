//! Numbers as text.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::number::{
    Context, Kind, MemoryMeter, Number, NumberResult, Wide, decimal, long, rational,
};

/// A decimal with more zeros than this after its point is written with an exponent.
const MAX_LEADING_ZEROS: i64 = 20;

/// Writes the literal that reads back as the same number. It knows no limits, so it is for numbers
/// that are known to be short, and for callers outside a session.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Number::Symbolic(symbolic) = self {
            return write!(out, "{symbolic:?}");
        }
        let unlimited = Context {
            max_digits: u64::MAX,
            memory: MemoryMeter::new(usize::MAX),
            ..Context::default()
        };
        out.write_str(&literal(&unlimited, self).map_err(|_| fmt::Error)?)
    }
}

/// The literal for `number`, within the limits of `cx`.
pub fn literal(cx: &Context, number: &Number) -> NumberResult<String> {
    cx.check_digits(number)?;
    let digits = |n: &BigInt| digits_in_radix(cx, n, 10);
    let (prefix, size) = match number {
        Number::Symbolic(symbolic) => return literal(cx, &symbolic.to_precision(cx)?),
        Number::Rounded(rounded) => return literal(cx, &rounded.shown),
        Number::Int(n) => return Ok(itoa::Buffer::new().format(*n).into()),
        Number::BigInt(n) => ("", digits(n)?),
        &Number::WideInt(_, size) => {
            ("", itoa::Buffer::new().format(Wide::from_halves(false, size).magnitude).into())
        }
        Number::Rational(_) | Number::BigRational(_) => {
            let [numerator, denominator] = rational::parts(number)?;
            ("", digits(&numerator)? + "r" + &digits(&denominator)?)
        }
        Number::Float32(x) => ("0f", float(&format!("{:e}", x.abs()))),
        Number::Float(x)
            if cx.rules().prints_floats_as_c && x.abs() >= 1e15 && x.fract() == 0.0 =>
        {
            let shortest = format!("{:e}", x.abs());
            ("", shortest.replace('e', if shortest.contains('.') { "e+" } else { ".0e+" }))
        }
        Number::Float(x) => ("", float(&format!("{:e}", x.abs()))),
        Number::Decimal(n, scale) => {
            ("0d", scaled(itoa::Buffer::new().format(n.unsigned_abs()), (*scale).into()))
        }
        &Number::WideDecimal(_, size, scale) => {
            let size = Wide::from_halves(false, size).magnitude;
            ("0d", scaled(itoa::Buffer::new().format(size), scale.into()))
        }
        Number::BigDecimal(d) => {
            let (coefficient, scale) = d.as_bigint_and_scale();
            ("0d", scaled(&digits(&coefficient)?, scale))
        }
    };
    Ok([if number.is_negative() { "-" } else { "" }, prefix, &size].concat())
}

/// Signed digits, with the `0d` that a decimal's literal has after its sign.
pub fn with_type_prefix(kind: Kind, digits: &str) -> String {
    let (sign, size) = digits.split_at(usize::from(digits.starts_with('-')));
    [sign, if kind == Kind::Decimal { "0d" } else { "" }, size].concat()
}

/// `text` without the `0d` and `0f` that start its numbers.
pub fn without_prefixes(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('0') {
        out += before;
        let starts = !out.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let digits = after
            .strip_prefix(['d', 'f'])
            .filter(|digits| starts && digits.starts_with(|c: char| c.is_ascii_digit()));
        rest = digits.unwrap_or_else(|| {
            out.push('0');
            after
        });
    }
    out + rest
}

/// `-1234567.50` as `-1,234,567.50`.
pub fn grouped(number: &str) -> String {
    let (sign, size) = number.split_at(usize::from(number.starts_with('-')));
    let whole = size.find('.').unwrap_or(size.len());
    let starts_group =
        |index: usize| index > 0 && index < whole && (whole - index).is_multiple_of(3);
    let chars = size
        .char_indices()
        .flat_map(|(index, c)| starts_group(index).then_some(',').into_iter().chain([c]));
    sign.chars().chain(chars).collect()
}

/// An integer as a literal in base 2, 8 or 16.
pub fn in_base(cx: &Context, n: BigInt, base: u8) -> NumberResult<String> {
    let prefix = match base {
        2 => "0b",
        8 => "0o",
        _ => "0x",
    };
    Ok(format!("{}{prefix}{}", sign(&n), digits(cx, n, base)?))
}

/// Lays out the shortest digits of a float, given as `1.25e-7`.
fn float(shortest: &str) -> String {
    let (mantissa, exponent) = shortest.split_once('e').unwrap_or((shortest, "0"));
    let exponent: i64 = exponent.parse().unwrap_or(0);
    let digits = mantissa.replace('.', "");
    let count = digits.len() as i64;
    match count - 1 - exponent {
        _ if exponent < -4 || exponent >= count.max(15) => {
            format!("{mantissa}{}e{exponent}", if count == 1 { ".0" } else { "" })
        }
        places @ 1.. => with_point(&digits, places as usize),
        places => format!("{digits}{}.0", "0".repeat(-places as usize)),
    }
}

/// A coefficient's digits at a scale, as they follow `0d`.
pub fn scaled(digits: &str, scale: i64) -> String {
    let count = digits.len() as i64;
    if scale >= 0 && scale - count <= MAX_LEADING_ZEROS {
        return with_point(digits, scale as usize);
    }
    format!("{}E{:+}", with_point(digits, digits.len() - 1), count - 1 - scale)
}

/// Appends a word-sized decimal without its prefix, as [`scaled`] would lay it out.
#[inline]
pub fn write_word(out: &mut String, coefficient: i64, places: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(coefficient.unsigned_abs());
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
    out.extend((coefficient < 0).then_some('-'));
    out.push_str(if whole.is_empty() { "0" } else { whole });
    if places > 0 {
        out.push('.');
        out.extend(std::iter::repeat_n('0', places - fraction.len()));
        out.push_str(fraction);
    }
}

/// `digits` with a point before the last `places` of them.
pub fn with_point(digits: &str, places: usize) -> String {
    match digits.len().checked_sub(places) {
        _ if places == 0 => digits.to_owned(),
        Some(whole @ 1..) => [&digits[..whole], ".", &digits[whole..]].concat(),
        _ => format!("0.{}{digits}", "0".repeat(places - digits.len())),
    }
}

/// The digits of `|n|` in a radix, within the limits of `cx`.
pub fn digits(cx: &Context, n: BigInt, radix: u8) -> NumberResult<String> {
    let n = Number::from(n);
    cx.check_digits(&n)?;
    digits_in_radix(cx, &*n.integer()?, radix)
}

fn digits_in_radix(cx: &Context, n: &BigInt, radix: u8) -> NumberResult<String> {
    // The conversion needs a few copies of the number, and the text is copied on its way out.
    let length = n.bits() / u64::from(radix.ilog2());
    cx.memory.check_scratch((n.bits() + 3 * length).try_into().unwrap_or(usize::MAX))?;
    Ok(long::to_digits(n, radix, &cx.signal)?)
}

pub fn sign(n: &BigInt) -> &'static str {
    if n.is_negative() { "-" } else { "" }
}

/// The decimal with the digits by which a float is written; any other number as it is.
pub fn as_written(x: Number) -> NumberResult {
    let shortest = match x {
        Number::Float32(x) => format!("{x:e}"),
        Number::Float(x) => format!("{x:e}"),
        _ => return Ok(x),
    };
    let written: bigdecimal::BigDecimal =
        shortest.parse().map_err(|_| crate::number::Fault::Undefined)?;
    let (coefficient, scale) = written.into_bigint_and_scale();
    // 100.0 is written with one place, not as 1E+2.
    let padding = if (-15..1).contains(&scale) { 1 - scale } else { 0 };
    decimal::new(coefficient * &*long::power_of_ten(padding.unsigned_abs()), scale + padding)
}

/// The float of `kind` nearest to a literal, unless the literal is out of range.
pub fn parse_float(kind: Kind, literal: &str) -> Option<Number> {
    let x = match kind {
        Kind::Float32 => literal.parse::<f32>().ok()?.into(),
        _ => literal.parse::<f64>().ok()?,
    };
    let mut mantissa = literal.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    let vanished = x == 0.0 && mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    if vanished { None } else { crate::number::float::new(kind, x).ok() }
}
