//! `inspect/1`: one screen about a number.

use std::fmt::Write;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::PAGE_WIDTH;
use crate::number::{
    Arithmetic, Context, Exact, Kind, Number, NumberResult, bits, decimal, factors, float,
    last_place, long, rational, text,
};

const LABEL_WIDTH: usize = 18;
const VALUE_WIDTH: usize = PAGE_WIDTH - LABEL_WIDTH;
/// A value of more lines than this loses its middle.
const MAX_LINES: usize = 3;
/// Past this size, only what is quick is shown.
const QUICK_BITS: u64 = 4000;

struct Screen<'a> {
    cx: &'a Context,
    text: String,
}

pub fn inspection(cx: &Context, x: &Number) -> NumberResult<String> {
    let mut screen = Screen { cx, text: String::new() };
    match x {
        Number::Rounded(_) => return inspection(cx, x.carried(cx)),
        Number::Int(_) | Number::WideInt(..) | Number::BigInt(_) => screen.integer(x)?,
        Number::Float(_) | Number::Float32(_) => screen.float(x)?,
        Number::Rational(_) | Number::BigRational(_) => screen.fraction(x)?,
        Number::Decimal(..) | Number::WideDecimal(..) | Number::BigDecimal(_) => {
            screen.decimal(x)?
        }
        Number::Symbolic(symbolic) => match symbolic.fraction() {
            Some(fraction) => screen.fraction(&rational::new(cx, fraction)?)?,
            None => {
                screen.row(
                    "real number",
                    format!("{}…", plain(&symbolic.to_precision(&cx.at_precision(55))?)),
                );
                screen.nearest_float(symbolic.nearest_float(cx, Kind::Float));
            }
        },
    }
    Ok(screen.text)
}

fn plain(x: &Number) -> String {
    text::without_prefixes(&x.to_string())
}

/// The digits of a fraction with its period in brackets, or its first digits if that is long.
fn repeating(numerator: &BigInt, denominator: &BigInt) -> String {
    let (whole, mut rest) = numerator.abs().div_rem(denominator);
    let mut digits = String::new();
    let mut rests = Vec::new();
    while !rest.is_zero() && !rests.contains(&rest) && rests.len() < 2 * VALUE_WIDTH - 10 {
        let (digit, next) = (&rest * 10u8).div_rem(denominator);
        digits += &digit.to_string();
        rests.push(std::mem::replace(&mut rest, next));
    }
    match rests.iter().position(|earlier| *earlier == rest) {
        Some(start) => digits = format!("{}({})", &digits[..start], &digits[start..]),
        None if !rest.is_zero() => digits.push('…'),
        None => {}
    }
    format!("{}{whole}.{digits}", if numerator.is_negative() { "-" } else { "" })
}

fn continued(mut numerator: BigInt, mut denominator: BigInt) -> String {
    let mut out = String::from("[");
    for separator in ["", "; "].into_iter().chain(std::iter::repeat(", ")) {
        if denominator.is_zero() || out.len() > VALUE_WIDTH - 10 {
            return out + if denominator.is_zero() { "]" } else { ", …]" };
        }
        let (whole, rest) = numerator.div_mod_floor(&denominator);
        let _ = write!(out, "{separator}{whole}");
        numerator = denominator;
        denominator = rest;
    }
    out
}

impl Screen<'_> {
    fn row(&mut self, label: &str, value: impl AsRef<str>) {
        let value = value.as_ref();
        let length = value.chars().count();
        let chars: Vec<char> = if length > MAX_LINES * VALUE_WIDTH {
            let start = value.chars().take(VALUE_WIDTH - 21);
            start.chain(['…']).chain(value.chars().skip(length - 20)).collect()
        } else {
            value.chars().collect()
        };
        for (label, line) in
            [label].into_iter().chain(std::iter::repeat("")).zip(chars.chunks(VALUE_WIDTH))
        {
            let _ = writeln!(self.text, "{label:LABEL_WIDTH$}{}", String::from_iter(line));
        }
    }

    fn nearest_float(&mut self, nearest: NumberResult) {
        self.row("nearest float", nearest.map_or("none".into(), |float| float.to_string()));
    }

    fn integer(&mut self, x: &Number) -> NumberResult<()> {
        let n = x.integer()?.into_owned();
        self.row("integer", text::grouped(&text::literal(self.cx, x)?));
        self.row("size", format!("digits: {}, bits: {}", long::digits(&n), n.bits()));
        for (label, base) in [("hex", 16), ("octal", 8), ("binary", 2)] {
            self.row(label, text::in_base(self.cx, n.clone(), base)?);
        }
        let width =
            (if n.is_negative() { !&n } else { n.clone() }.bits() + 1).next_power_of_two().max(8);
        if width <= 128 {
            let bits = n.mod_floor(&(BigInt::one() << width));
            let width = width as usize;
            let binary = if width <= 32 { format!(", {bits:0width$b}") } else { String::new() };
            self.row(
                "two's complement",
                format!("in {width} bits: {bits:0size$x}{binary}", size = width / 4),
            );
        }
        self.machine_readings(x)?;
        if n.abs() > BigInt::one() {
            let curves = 2000 / n.bits();
            let found = (n.bits() < QUICK_BITS).then(|| factors::factors(self.cx, n.abs(), curves));
            let power = |same: &[BigInt]| match same.len() {
                1 => same[0].to_string(),
                times => format!("{}^{times}", same[0]),
            };
            let shown = match found.transpose()?.flatten() {
                None => "not found quickly; factors/2 keeps looking".into(),
                Some(found) if found.len() == 1 && n.is_positive() => "prime".into(),
                Some(found) => {
                    let sign = n.is_negative().then(|| "-1".into());
                    sign.into_iter()
                        .chain(found.chunk_by(PartialEq::eq).map(power))
                        .collect::<Vec<_>>()
                        .join(" * ")
                }
            };
            self.row("factors", shown);
        }
        Ok(())
    }

    /// At each common width that holds the bits of `x`, how a machine would read them otherwise.
    fn machine_readings(&mut self, x: &Number) -> NumberResult<()> {
        for width in [8, 16, 32, 64] {
            let signed = bits::signed(self.cx, x.clone(), Number::Int(width))?;
            let unsigned = bits::unsigned(self.cx, x.clone(), Number::Int(width))?;
            match (signed == *x, unsigned == *x) {
                (true, false) => self.row(&format!("unsigned, {width} bits"), unsigned.to_string()),
                (false, true) => self.row(&format!("signed, {width} bits"), signed.to_string()),
                _ => {}
            }
        }
        Ok(())
    }

    fn float(&mut self, x: &Number) -> NumberResult<()> {
        let value = float::to_f64(x)?;
        // A float has neighbours, and up to 767 digits, whatever the mode and `max_digits` are.
        let cx =
            &Context { arithmetic: Arithmetic::Widening, max_digits: u64::MAX, ..self.cx.clone() };
        let (bits, width, exponent_width) = match x.kind() {
            Kind::Float32 => ((value as f32).to_bits().into(), 32, 8),
            _ => (value.to_bits(), 64, 11),
        };
        self.row(x.kind().name(), plain(x));
        self.row("exact value", plain(&decimal::exactly(cx, x.clone())?));
        for (label, toward) in [("next below", -1), ("next above", 1)] {
            let next = last_place::next_toward(cx, x.clone(), Number::Decimal(toward, -400));
            self.row(label, next.map_or("none".into(), |next| plain(&next)));
        }
        self.row("last place", plain(&last_place::ulp(cx, x.clone())?));
        let binary = format!("{bits:0width$b}");
        self.row("sign, exponent", format!("{} {}", &binary[..1], &binary[1..=exponent_width]));
        self.row("mantissa", &binary[exponent_width + 1..]);
        self.row("bits in hex", format!("{bits:0size$x}", size = width / 4));
        Ok(())
    }

    fn fraction(&mut self, x: &Number) -> NumberResult<()> {
        let Exact { numerator, denominator, .. } = Exact::from(x);
        self.row("fraction", text::literal(self.cx, x)?.replace('r', "/"));
        if !denominator.is_one() && numerator.bits().max(denominator.bits()) < QUICK_BITS {
            self.row("as a decimal", repeating(&numerator, &denominator));
            self.row("continued", continued(numerator, denominator));
        }
        self.nearest_float(float::nearest(Kind::Float, x));
        Ok(())
    }

    fn decimal(&mut self, x: &Number) -> NumberResult<()> {
        let (coefficient, scale) = decimal::parts(x)?;
        self.row("decimal", text::without_prefixes(&text::literal(self.cx, x)?));
        self.row("size", format!("digits: {}, scale: {scale}", long::digits(&coefficient)));
        if coefficient.bits().max(scale.unsigned_abs()) < QUICK_BITS {
            let fraction = rational::exactly(self.cx, x.clone())?;
            self.row("fraction", fraction.to_string().replace('r', "/"));
        }
        let nearest = float::nearest(Kind::Float, x);
        self.nearest_float(nearest.clone());
        if let Ok(nearest) = nearest {
            self.row("which is exactly", plain(&decimal::exactly(self.cx, nearest)?));
        }
        Ok(())
    }
}
