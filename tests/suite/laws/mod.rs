//! Seeded property tests. Expected values come from exact fractions, worked out here.

mod calculator;
mod constraint_problems;
mod constraints;
mod conversion;
mod division;
mod division_modes;
mod equations;
mod evaluation;
mod lambdas;
mod names;
mod paper;
mod proven;
mod rounding;
mod selection;
mod sizes;
mod slips;
mod writing;

use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use quorem::{Number, Session};

pub fn seeded() -> Config {
    Config {
        cases: 600,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn value(expression: &str) -> Number {
    Session::new().evaluate(expression).unwrap_or_else(|error| panic!("{error}"))
}

pub fn ten_to(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(exponent)
}

pub fn fraction(number: &Number) -> BigRational {
    match number {
        Number::Integer(n) => n.clone().into(),
        Number::Rational(r) => r.clone(),
        Number::Float32(x) => BigRational::from_float(*x).unwrap(),
        Number::Float(x) => BigRational::from_float(*x).unwrap(),
        Number::Decimal(d) => {
            let (coefficient, scale) = d.as_bigint_and_exponent();
            ten_to(-scale as i32) * coefficient
        }
        _ => unreachable!(),
    }
}

/// Small, near the edges of one or two machine words, or of several words.
pub fn integers() -> impl Strategy<Value = BigInt> {
    prop_oneof![
        (-30..30).prop_map(BigInt::from),
        (-3000..3000).prop_map(BigInt::from),
        (prop::sample::select(vec![31, 32, 53, 62, 63, 64, 127, 128]), -2..=2, any::<bool>())
            .prop_map(|(bits, offset, negative)| ((BigInt::from(1) << bits) + offset)
                * if negative { -1 } else { 1 }),
        (prop::sample::select(vec![18, 19, 34, 37, 38, 39]), -1..=1)
            .prop_map(|(zeros, offset)| BigInt::from(10).pow(zeros) + offset),
        (any::<i128>(), 0..64).prop_map(|(n, dropped)| BigInt::from(n >> dropped)),
        (any::<i128>(), any::<u32>()).prop_map(|(a, b)| BigInt::from(a) * b),
    ]
}

pub fn decimals() -> impl Strategy<Value = Number> {
    (integers(), prop_oneof![-3..6i64, -25..25i64])
        .prop_map(|(n, scale)| Number::Decimal(bigdecimal::BigDecimal::new(n, scale)))
}

pub fn exact_numbers() -> impl Strategy<Value = Number> {
    let denominators = prop_oneof![3 => 1..200u64, 1 => 1..u64::MAX];
    let rationals = (integers(), denominators).prop_map(|(n, d)| BigRational::new(n, d.into()));
    let reduced = rationals.prop_map(|r| {
        if r.is_integer() { Number::Integer(r.to_integer()) } else { Number::Rational(r) }
    });
    prop_oneof![integers().prop_map(Number::Integer), reduced, decimals()]
}

pub fn numbers() -> impl Strategy<Value = Number> {
    let floats = (-4000..4000, 0..4).prop_map(|(n, places)| f64::from(n) / 10f64.powi(places));
    prop_oneof![3 => exact_numbers(), 1 => floats.clone().prop_map(Number::Float), 1 => floats.prop_map(|x| Number::Float32(x as f32))]
}
