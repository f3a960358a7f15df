//! Number literals.

use std::borrow::Cow;

use nom::Parser;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{opt, recognize, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;

use super::chars::untypeset;
use super::token::Parsed;
use super::{Grammar, SyntaxFault, TokenKind, quoted};
use crate::number::{
    Context, Fault, FractionLiterals, Kind, Number, decimal, long, rational, symbolic, text,
};

type Literal = Result<Number, SyntaxFault>;

/// The parts of `12.50e3`, as written.
struct Numeral<'a> {
    whole: &'a str,
    fraction: Option<&'a str>,
    exponent: Option<&'a str>,
}

/// The number at the start of `input`, which is a digit.
#[inline]
pub fn number<'a>(cx: &Context, grammar: Grammar, input: &'a str) -> Parsed<'a, TokenKind> {
    let (after, literal) = match word(input) {
        Ok((after, word)) => (after, Ok(Number::Int(word))),
        Err(_) => prefixed(cx, input).or_else(|_| plain(cx, grammar, input))?,
    };
    let admitted = literal.and_then(|n| cx.check_digits(&n).map(|()| n).map_err(refusal));
    Ok((after, admitted.map_or_else(TokenKind::Bad, TokenKind::Number)))
}

/// On paper, a number that starts with its point.
pub fn from_point<'a>(cx: &Context, input: &'a str) -> Parsed<'a, TokenKind> {
    let (after, numeral) = numeral_after(cx, "0", input)?;
    Ok((after, numeral.fractional(cx).map_or_else(TokenKind::Bad, TokenKind::Number)))
}

/// The commonest literal: a small integer that nothing could continue.
#[inline]
pub fn word(input: &str) -> Parsed<'_, i64> {
    let ends = |after: &str| match after.as_bytes() {
        [b'.', next, ..] => !next.is_ascii_digit(),
        [next, ..] => !next.is_ascii_alphabetic() && !matches!(next, b'_' | b'\''),
        [] => true,
    };
    nom::character::complete::i64(input).and_then(|(after, word)| {
        if ends(after) { Ok((after, word)) } else { Err(nom::Err::Error(())) }
    })
}

fn prefixed<'a>(cx: &Context, input: &'a str) -> Parsed<'a, Literal> {
    let (after, marker) = preceded(char('0'), one_of("'xobdf")).parse(input)?;
    let in_radix = |radix| digits(cx, radix).map(|digits| integer(cx, digits, radix)).parse(after);
    match marker {
        '\'' => quoted::character(after, !cx.rules().extended_syntax)
            .map(|(after, c)| (after, Ok(Number::Int(u32::from(c).into())))),
        'x' => in_radix(16),
        'o' => in_radix(8),
        'b' => in_radix(2),
        _ if !cx.rules().extended_syntax => Err(nom::Err::Error(())),
        'd' => numeral(cx, after).map(|(after, numeral)| (after, numeral.decimal(cx))),
        _ => numeral(cx, after).map(|(after, numeral)| (after, numeral.float(Kind::Float32))),
    }
}

#[inline]
fn plain<'a>(cx: &Context, grammar: Grammar, input: &'a str) -> Parsed<'a, Literal> {
    let (after, numeral) = numeral(cx, input)?;
    if numeral.fraction.is_some() || numeral.exponent.is_some() {
        return Ok((after, numeral.fractional(cx)));
    }
    let radix = numeral.whole.parse().ok().filter(|radix| (2..=36).contains(radix));
    // On paper, `12'345` is more likely twelve thousand and some, so it stays an error there.
    let takes_radix = cx.rules().extended_syntax && grammar != Grammar::Paper;
    if let Some(radix) = radix && takes_radix
        && let Ok((after, digits)) = preceded(char('\''), digits(cx, radix)).parse(after)
        // In `16'ab'`, the quotes are those of an atom.
        && !after.starts_with('\'')
    {
        return Ok((after, integer(cx, digits, radix)));
    }
    let whole = integer(cx, numeral.whole, 10);
    match preceded(char('r'), digits(cx, 10)).parse(after) {
        Ok((after, denominator)) if cx.rules().extended_syntax => {
            let fraction =
                |n| rational::divide(cx, n, integer(cx, denominator, 10)?).map_err(refusal);
            Ok((after, whole.and_then(fraction)))
        }
        _ => Ok((after, whole)),
    }
}

/// Digits, which outside ISO mode may be grouped by underscores.
#[inline]
fn digits<'a>(cx: &Context, radix: u32) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    let group = move || take_while1(move |c: char| c.is_digit(radix));
    let grouping = cx.rules().extended_syntax;
    recognize((group(), many0_count((verify(tag("_"), move |_: &str| grouping), group()))))
}

#[inline]
fn numeral<'a>(cx: &Context, input: &'a str) -> Parsed<'a, Numeral<'a>> {
    let (after, whole) = digits(cx, 10).parse(input)?;
    numeral_after(cx, whole, after)
}

#[inline]
fn numeral_after<'a>(cx: &Context, whole: &'a str, input: &'a str) -> Parsed<'a, Numeral<'a>> {
    let (after, fraction) = opt(preceded(char('.'), digits(cx, 10))).parse(input)?;
    let exponent = preceded(char('e').or(char('E')), recognize((opt(one_of("+-−–")), digit1)));
    let (after, exponent) = if !cx.rules().extended_syntax && fraction.is_none() {
        (after, None)
    } else {
        opt(exponent).parse(after)?
    };
    Ok((after, Numeral { whole, fraction, exponent }))
}

fn ungrouped(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

fn refusal(fault: Fault) -> SyntaxFault {
    match fault {
        Fault::ZeroDivisor => SyntaxFault::IllegalNumber,
        Fault::Overflow => SyntaxFault::NumberOutOfRange,
        Fault::Memory => SyntaxFault::TooManyTokens,
        _ => SyntaxFault::TooManyDigits,
    }
}

#[inline]
fn integer(cx: &Context, digits: &str, radix: u32) -> Literal {
    if let Ok(word) = i64::from_str_radix(digits, radix) {
        return Ok(Number::Int(word));
    }
    let digits = ungrouped(digits);
    let length = digits.trim_start_matches('0').len() as f64;
    cx.check_size(length * f64::from(radix).log10()).map_err(refusal)?;
    long::from_digits(&digits, radix).map(Number::from).ok_or(SyntaxFault::IllegalNumber)
}

impl Numeral<'_> {
    fn exponent(&self) -> String {
        self.exponent.unwrap_or("0").chars().map(untypeset).collect()
    }

    /// With a point or an exponent, and no prefix.
    fn fractional(&self, cx: &Context) -> Literal {
        match cx.fraction_literals {
            FractionLiterals::Float => self.float(Kind::Float),
            FractionLiterals::Decimal if cx.arithmetic.rounds_answers() => {
                symbolic::simplified(cx, self.decimal(cx)?).map_err(refusal)
            }
            FractionLiterals::Decimal => self.decimal(cx),
        }
    }

    fn float(&self, kind: Kind) -> Literal {
        let whole = ungrouped(self.whole);
        let fraction = ungrouped(self.fraction.unwrap_or("0"));
        text::parse_float(kind, &format!("{whole}.{fraction}e{}", self.exponent()))
            .ok_or(SyntaxFault::NumberOutOfRange)
    }

    fn decimal(&self, cx: &Context) -> Literal {
        let fraction = ungrouped(self.fraction.unwrap_or(""));
        let exponent = self.exponent.map_or(Some(0), |_| self.exponent().parse::<i64>().ok());
        let scale = exponent.and_then(|exponent| (fraction.len() as i64).checked_sub(exponent));
        let coefficient = integer(cx, &[self.whole, &fraction].concat(), 10)?;
        let scale = scale.ok_or(SyntaxFault::NumberOutOfRange)?;
        if let (&Number::Int(word), Ok(scale)) = (&coefficient, i32::try_from(scale)) {
            return Ok(Number::Decimal(word, scale));
        }
        coefficient.into_integer().and_then(|n| decimal::new(n, scale)).map_err(refusal)
    }
}
