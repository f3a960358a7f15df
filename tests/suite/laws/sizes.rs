//! Exact arithmetic at each size where it changes its method, by every route, against num-bigint and
//! num-rational.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;
use proptest::sample::select;
use quorem::{Number, Session};

use super::*;
use crate::support::{answer, check};

/// One word, two words, the leading bits that prove a quotient, the longest factor and sum of the direct
/// path, and the changes to dashu.
const EDGES: &[u64] = &[5, 32, 63, 64, 72, 127, 128, 192, 256, 1500, 2000, 3000, 4000];

fn edge_integers() -> impl Strategy<Value = BigInt> {
    let bits = (select(EDGES), -1..=1i64).prop_map(|(edge, more)| edge.strict_add_signed(more));
    let magnitudes =
        (bits, prop::collection::vec(any::<u32>(), 126), 0..4).prop_map(|(bits, words, form)| {
            let power = BigInt::from(1) << bits;
            match form {
                0 => power,
                1 => power - 1,
                _ => BigInt::new(Sign::Plus, words) % power,
            }
        });
    let signed = (magnitudes, 0..3).prop_map(|(n, sign)| if sign == 0 { -n } else { n });
    prop_oneof![3 => signed, 1 => (-3..130).prop_map(BigInt::from)]
}

#[derive(Clone, Debug)]
enum Tree {
    Operand(usize),
    Apply(&'static str, Box<[Tree; 2]>),
}

fn trees(operators: &'static [&'static str]) -> impl Strategy<Value = Tree> {
    let apply = move |inner: BoxedStrategy<Tree>| {
        (select(operators), inner.clone(), inner)
            .prop_map(|(operator, left, right)| Tree::Apply(operator, [left, right].into()))
    };
    apply((0..3usize).prop_map(Tree::Operand).prop_recursive(2, 4, 2, apply).boxed())
}

impl Tree {
    fn text(&self, operands: &[String; 3]) -> String {
        match self {
            Tree::Operand(index) => operands[*index].clone(),
            Tree::Apply(operator, sides) => format!(
                "'{}'({}, {})",
                operator.replace('\\', "\\\\"),
                sides[0].text(operands),
                sides[1].text(operands)
            ),
        }
    }

    fn value<T: Clone>(
        &self,
        operands: &[T; 3],
        apply: &impl Fn(&str, T, T) -> Option<T>,
    ) -> Option<T> {
        match self {
            Tree::Operand(index) => Some(operands[*index].clone()),
            Tree::Apply(operator, sides) => {
                apply(operator, sides[0].value(operands, apply)?, sides[1].value(operands, apply)?)
            }
        }
    }
}

const ON_INTEGERS: &[&str] = &[
    "+", "-", "*", "//", "div", "rem", "mod", "min", "max", "/\\", "\\/", "xor", "<<", ">>", "^",
    "gcd",
];

/// `None` for a zero divisor, and for a count that is negative or would give a huge result.
fn on_integers(operator: &str, a: BigInt, b: BigInt) -> Option<BigInt> {
    let count = b.to_u32().filter(|&count| count < 200);
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "//" | "div" | "rem" | "mod" if b.is_zero() => return None,
        "//" => a / b,
        "div" => a.div_floor(&b),
        "rem" => a % b,
        "mod" => a.mod_floor(&b),
        "min" => a.min(b),
        "max" => a.max(b),
        "/\\" => a & b,
        "\\/" => a | b,
        "xor" => a ^ b,
        "<<" => a << count?,
        ">>" => a >> count?,
        "^" if a.bits() < 200 => a.pow(count?),
        "gcd" => a.gcd(&b),
        _ => return None,
    })
}

fn on_fractions(operator: &str, a: BigRational, b: BigRational) -> Option<BigRational> {
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "min" => a.min(b),
        _ if b.is_zero() => return None,
        _ => a / b,
    })
}

/// On a coefficient and a scale.
fn on_decimals(
    operator: &str,
    (a, s): (BigInt, u32),
    (b, t): (BigInt, u32),
) -> Option<(BigInt, u32)> {
    if operator == "*" {
        return Some((a * b, s + t));
    }
    let scale = s.max(t);
    let ten = BigInt::from(10);
    Some((on_integers(operator, a * ten.pow(scale - s), b * ten.pow(scale - t))?, scale))
}

fn decimal_literal((coefficient, scale): &(BigInt, u32)) -> String {
    let sign = if coefficient.is_negative() { "-" } else { "" };
    format!("{sign}0d{}E-{scale}", coefficient.abs())
}

fn fraction_literal(x: &BigRational) -> String {
    if x.is_integer() { x.to_string() } else { format!("{}r{}", x.numer(), x.denom()) }
}

/// Checks that every route gives the same term as the literal, and compares the same way. The loop
/// is run often enough for it to be specialized, and then again for each result that overflows.
fn check_routes(
    tree: &Tree,
    literals: [String; 3],
    expected: &str,
    order: std::cmp::Ordering,
) -> Result<(), TestCaseError> {
    let constant = tree.text(&literals);
    let formula = tree.text(&["A", "B", "C"].map(String::from));
    let operands = literals.join(", ");
    let comparison = ["<", "=:=", ">"][(order as i8 + 1) as usize];
    let mut session = Session::new();
    session.run(&format!(
        "evaluated(X) :- Term = {constant}, X is Term.
         folded(X) :- X is {constant}.
         compiled(A, B, C, X) :- X is {formula}, {formula} {comparison} A.
         looped(0, _, _, _, X, X) :- !.
         looped(N, A, B, C, _, Last) :- X is {formula}, X {comparison} A, M is N - 1, looped(M, A, B, C, X, Last)."
    ));
    for route in [
        "evaluated(_X)".to_string(),
        "folded(_X)".to_string(),
        format!("compiled({operands}, _X)"),
        format!("looped(30, {operands}, 0, _X)"),
    ] {
        let query = format!("{route}, _X == {expected}.");
        prop_assert_eq!(answer(&mut session, &query), "true", "{} in {}", formula, query);
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config { max_global_rejects: 100_000, ..seeded() })]

    #[test]
    fn integers_of_every_size(tree in trees(ON_INTEGERS), operands in prop::array::uniform3(edge_integers())) {
        let Some(expected) = tree.value(&operands, &on_integers) else { return Err(TestCaseError::reject("no value")) };
        let literals = operands.each_ref().map(BigInt::to_string);
        check_routes(&tree, literals, &expected.to_string(), expected.cmp(&operands[0]))?;
    }

    #[test]
    fn integers_of_one_and_two_words(tree in trees(ON_INTEGERS), operands in prop::array::uniform3(integers())) {
        let Some(expected) = tree.value(&operands, &on_integers) else { return Err(TestCaseError::reject("no value")) };
        let literals = operands.each_ref().map(BigInt::to_string);
        check_routes(&tree, literals, &expected.to_string(), expected.cmp(&operands[0]))?;
    }

    #[test]
    fn fractions_of_every_size(
        tree in trees(&["+", "-", "*", "rdiv", "min"]),
        parts in prop::array::uniform3((integers(), integers())),
        shared in prop_oneof![8 => (1..30).prop_map(BigInt::from), 1 => edge_integers()],
    ) {
        prop_assume!(!shared.is_zero() && shared.bits() < 2000 && parts.iter().all(|(_, bottom)| !bottom.is_zero()));
        let operands = parts.map(|(top, bottom)| BigRational::new(top, bottom * &shared));
        let Some(expected) = tree.value(&operands, &on_fractions) else { return Err(TestCaseError::reject("no value")) };
        check_routes(&tree, operands.each_ref().map(fraction_literal), &fraction_literal(&expected), expected.cmp(&operands[0]))?;
    }

    #[test]
    fn decimals_of_every_size(
        tree in trees(&["+", "-", "*", "rem", "mod"]),
        operands in prop::array::uniform3((prop_oneof![4 => integers(), 1 => edge_integers()], prop_oneof![0..4u32, 0..45u32])),
    ) {
        let Some(expected) = tree.value(&operands, &on_decimals) else { return Err(TestCaseError::reject("no value")) };
        let (difference, _) = on_decimals("-", expected.clone(), operands[0].clone()).unwrap();
        check_routes(&tree, operands.each_ref().map(decimal_literal), &decimal_literal(&expected), difference.cmp(&BigInt::ZERO))?;
    }

    #[test]
    fn a_clause_rounds_and_divides_a_decimal_as_the_evaluator_does(
        x in decimals(), y in decimals(), places in 1..45i32, mode in rounding::modes(),
    ) {
        let mut session = Session::new();
        session.run("rounded(X, Places, Mode, Y) :- Y is round(X, Places, Mode). divided(X, Y, Z) :- Z is X / Y.");
        let expected = rounding::multiple(&fraction(&x), &ten_to(-places), mode);
        let expected = expected.map_or("evaluation_error(inexact)".into(), |it| {
            format!("Y = {}", Number::Decimal(bigdecimal::BigDecimal::new((it * ten_to(places)).to_integer(), places.into())))
        });
        prop_assert_eq!(answer(&mut session, &format!("rounded({x}, {places}, {mode}, Y).")), expected);
        prop_assert_eq!(
            answer(&mut session, &format!("divided({x}, {y}, Z).")),
            answer(&mut session, &format!("_Term = {x} / {y}, Z is _Term."))
        );
    }
}

#[test]
fn a_generator_keeps_its_two_words_across_calls_and_checkpoints() {
    let step =
        |seed: u64, _| (seed ^ seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1);
    let expected = (0..100_000).fold(1, step);
    let next = "Next is ((Seed xor (Seed >> 30)) * 0xBF58476D1CE4E5B9 + 1)";
    check(&format!(
        "g(0, X, X) :- !. g(N, Seed, X) :- {next} mod 2^64, M is N - 1, g(M, Next, X). g(100000, 1, X) ==> X = {expected}
         g(0, X, _, X) :- !. g(N, Seed, Mask, X) :- {next} /\\ Mask, M is N - 1, h(Mask, Next, M, X). \
             h(Mask, Seed, N, X) :- g(N, Seed, Mask, X), !. g(100000, 1, 0xFFFFFFFFFFFFFFFF, X) ==> X = {expected}
         s(0, A, B, A-B) :- !. s(N, A, B, X) :- M is N - 1, s(M, B, A, X). \
             _A is 2^100, _B is -(2^70), s(100001, _A, _B, _X), _X == _B-_A ==> true
         c(0, A, A). c(N, A, X) :- N > 0, M is N - 1, ( c(M, A, _), atom(N) ; B is A + 1, X = B ). \
             _A is 2^100, findall(_D, (c(3, _A, _X), _D is _X - _A), Ds) ==> Ds = [1]"
    ));
}

#[test]
fn a_folded_constant_obeys_max_digits() {
    check(
        "f(X) :- X is 10^999 - 10^999. f(_). set_prolog_flag(max_digits, 999). f(X) ==> resource_error(digits)
         f(X) :- X is 10^999 - 10^999. set_prolog_flag(max_digits, 1000). f(X) ==> X = 0
         f(X) :- X is 10^1000 - 10^1000. set_prolog_flag(max_digits, 1000). f(X) ==> resource_error(digits)
         f(Y) :- Y < 2^200. f(1). set_prolog_flag(max_digits, 50). f(1) ==> resource_error(digits)
         f(A) :- _ is A * A. set_prolog_flag(max_digits, 1000). _A is 2^1499, f(_A) ==> true
         f(A) :- _ is A * A. set_prolog_flag(max_digits, 1000). _A is 2^1700, f(_A) ==> resource_error(digits)
         f(A) :- _ is A * A. set_prolog_flag(max_digits, 1000). _A is 1 rdiv 10^600, f(_A) ==> resource_error(digits)
         f(A) :- _ is A + 1. set_prolog_flag(max_digits, 1000). f(0d1E-1000) ==> resource_error(digits)",
    );
}
