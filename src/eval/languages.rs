//! Which other languages give which remainder. That depends on the operands: C has no `%` for floats,
//! and Python's rounds down, except on decimals.
//!
//! `tests/peers/against_languages.py` runs each claim in the language itself.

use Class::*;

use super::listed;
use crate::number::RoundingMode::{Floor, HalfEven, TowardZero};
use crate::number::widen::{common_kind, compare_exactly};
use crate::number::{DivisionMode, Exact, Kind, Number, decimal, float};

/// The types in another language that hold both operands exactly. A pair may be in several classes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Integers,
    /// Integers of 64 bits whose quotient is one too.
    Words,
    /// Integers that are no `Words`.
    LongIntegers,
    /// Integers that a double holds, as JavaScript's numbers must.
    SafeIntegers,
    Fractions,
    Singles,
    Doubles,
    /// Doubles whose product does not underflow. Ruby tells their signs by multiplying them.
    OrdinaryDoubles,
    Decimals,
    /// Decimals that Python's default precision of 28 digits holds, at one scale.
    ShortDecimals,
}

const TRUNCATED: DivisionMode = DivisionMode::Rounding(TowardZero);
const FLOORED: DivisionMode = DivisionMode::Rounding(Floor);
const NEAREST: DivisionMode = DivisionMode::Rounding(HalfEven);

/// A remainder's mode, its spelling, the language, and the operands for which that holds.
#[rustfmt::skip]
const CONVENTIONS: &[(DivisionMode, &str, &str, &[Class])] = &[
    (TRUNCATED, "%", "C", &[Words]),
    (TRUNCATED, "%", "Go", &[Words]),
    (TRUNCATED, "%", "Java", &[Words, Singles, Doubles]),
    (TRUNCATED, "%", "JavaScript", &[SafeIntegers, Doubles]),
    (TRUNCATED, "%", "Rust", &[Words, Singles, Doubles]),
    (TRUNCATED, "%", "SQL", &[Words]),
    (TRUNCATED, "fmod", "C", &[Doubles]),
    (TRUNCATED, "fmodf", "C", &[Singles]),
    (TRUNCATED, "math.Mod", "Go", &[Doubles]),
    (TRUNCATED, "% on BigInt", "JavaScript", &[LongIntegers]),
    (TRUNCATED, "% on Decimal", "Python", &[ShortDecimals]),
    (TRUNCATED, "BigDecimal.remainder", "Java", &[Decimals]),
    (FLOORED, "%", "Lua", &[Words, Doubles]),
    (FLOORED, "%", "Python", &[Integers, Fractions, Doubles]),
    (FLOORED, "%", "Ruby", &[Integers, Fractions, OrdinaryDoubles]),
    (NEAREST, "remainder", "C", &[SafeIntegers, Doubles]),
    (NEAREST, "remainder", "IEEE 754", &[SafeIntegers, Doubles]),
    (NEAREST, "remainderf", "C", &[Singles]),
    (NEAREST, "Decimal.remainder_near", "Python", &[ShortDecimals]),
    (DivisionMode::Euclidean, "rem_euclid", "Rust", &[Words, Singles, Doubles]),
];

/// A dividend and a divisor, as other languages would see them.
pub struct Operands(Vec<Class>);

impl Operands {
    /// `None` if the operands are not numbers of one type there: a value whose digits do not end, a float
    /// beside a decimal, or an exact number beside a float that cannot hold it.
    pub fn of(x: &Number, y: &Number) -> Option<Self> {
        if !x.is_concrete() || !y.is_concrete() {
            return None;
        }
        let kind = common_kind(x.kind(), y.kind());
        let are_all = |holds: &dyn Fn(&Number) -> bool| holds(x) && holds(y);
        let keeps_value = |number: &Number| match kind {
            Kind::Float32 | Kind::Float => {
                float::nearest(kind, number).is_ok_and(|it| compare_exactly(&it, number).is_eq())
            }
            Kind::Decimal => !number.kind().is_float(),
            Kind::Integer | Kind::Rational => number.kind() != Kind::Decimal,
        };
        if !are_all(&keeps_value) {
            return None;
        }
        let mut classes = Vec::new();
        match kind {
            Kind::Integer => {
                let are_words = matches!((x, y), (&Number::Int(a), &Number::Int(b)) if a.checked_div(b).is_some());
                classes.extend([Integers, if are_words { Words } else { LongIntegers }]);
                if are_all(
                    &|number| matches!(number, Number::Int(n) if n.unsigned_abs() <= 1 << 53),
                ) {
                    classes.push(SafeIntegers);
                }
            }
            Kind::Rational => classes.push(Fractions),
            Kind::Float32 => classes.push(Singles),
            Kind::Float => {
                classes.push(Doubles);
                if are_all(&|number| number.is_zero() || Exact::from(number).log10() > -140.0) {
                    classes.push(OrdinaryDoubles);
                }
            }
            Kind::Decimal => {
                classes.push(Decimals);
                if fit_pythons_precision(x, y) {
                    classes.push(ShortDecimals);
                }
            }
        }
        Some(Operands(classes))
    }

    /// Words such as `% in Java and Rust; fmod in C`, if any language gives this remainder.
    pub fn who_divides(&self, mode: DivisionMode) -> Option<String> {
        let applies = |classes: &[Class]| classes.iter().any(|class| self.0.contains(class));
        let found: Vec<_> =
            CONVENTIONS.iter().filter(|row| row.0 == mode && applies(row.3)).collect();
        let phrases = found.chunk_by(|a, b| a.1 == b.1).map(|rows| {
            let languages: Vec<&str> = rows.iter().map(|row| row.2).collect();
            format!("{} in {}", rows[0].1, listed(&languages))
        });
        (!found.is_empty()).then(|| phrases.collect::<Vec<_>>().join("; "))
    }
}

fn fit_pythons_precision(x: &Number, y: &Number) -> bool {
    const DIGITS: f64 = 27.0;
    const MAX_SCALE: i64 = 1000;
    let scales = [x, y].map(|number| decimal::parts(number).map_or(i64::MAX, |(_, scale)| scale));
    let scale = scales[0].max(scales[1]);
    scale.abs() < MAX_SCALE
        && [x, y].iter().all(|&number| Exact::from(number).log10() + (scale as f64) < DIGITS)
}
