//! A function of the calculator is its body written in place, and a listing is its session.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use quorem::manual::{Role, topics};
use quorem::{Options, Session};

use crate::support::{answer, summary};

fn calculator() -> Session {
    let mut options = Options::default();
    options.calculator = true;
    Session::with_options(options)
}

/// A formula in `a` and `b`, which may be parameters, and in the name `p`.
enum Body {
    Leaf(&'static str),
    Count(i64),
    Operation(char, Box<[Body; 2]>),
    /// The third if the first is less than the second, and else the fourth.
    Cases(Box<[Body; 4]>),
    /// Over the name `p`, from 1 to 3.
    Sum(Box<Body>),
}

impl Body {
    fn draw(rng: &mut Rng, depth: u32, has_cases: bool) -> Body {
        let inner = |rng: &mut Rng| Body::draw(rng, depth - 1, has_cases);
        match if depth == 0 { rng.u8(..2) } else { rng.u8(..8) } {
            0 => Body::Leaf(["a", "b", "p"][rng.usize(..3)]),
            1 => Body::Count(rng.i64(1..6)),
            2 if has_cases => Body::Cases(Box::new([(); 4].map(|()| inner(rng)))),
            3 => Body::Sum(Box::new(inner(rng))),
            _ => {
                Body::Operation(['+', '-', '*'][rng.usize(..3)], Box::new([inner(rng), inner(rng)]))
            }
        }
    }

    /// The text with these for its parameters. An index gets a new spelling, which they cannot have.
    fn text(&self, [a, b, p]: [&str; 3], index: &str) -> String {
        let of = |part: &Body| part.text([a, b, p], index);
        match self {
            Body::Leaf(name) => format!("({})", [a, b, p]["abp".find(name).unwrap()]),
            Body::Count(n) => n.to_string(),
            Body::Operation(sign, sides) => format!("({} {sign} {})", of(&sides[0]), of(&sides[1])),
            Body::Cases(parts) => {
                let [x, y, then, otherwise] = parts.each_ref().map(of);
                format!("if({x} < {y}, {then}, {otherwise})")
            }
            Body::Sum(inner) => format!("sum({}, {index}, 1, 3)", inner.text([a, b, index], index)),
        }
    }

    fn value(&self, [a, b, p]: [&BigRational; 3]) -> BigRational {
        let of = |part: &Body| part.value([a, b, p]);
        let whole = |n: i64| BigRational::from(BigInt::from(n));
        match self {
            Body::Leaf(name) => [a, b, p]["abp".find(name).unwrap()].clone(),
            Body::Count(n) => whole(*n),
            Body::Operation('+', sides) => of(&sides[0]) + of(&sides[1]),
            Body::Operation('-', sides) => of(&sides[0]) - of(&sides[1]),
            Body::Operation(_, sides) => of(&sides[0]) * of(&sides[1]),
            Body::Cases(parts) => of(&parts[if of(&parts[0]) < of(&parts[1]) { 2 } else { 3 }]),
            Body::Sum(inner) => (1..=3).map(|k| inner.value([a, b, &whole(k)])).sum(),
        }
    }
}

/// The names of built-in predicates that a function of two arguments may take.
fn predicate_names() -> Vec<&'static str> {
    let is_function =
        |name| topics().any(|topic| topic.role == Role::Function && topic.name == name);
    let is_operator =
        |name| ["is", "dynamic", "discontiguous", "initialization", "solve"].contains(&name);
    let mut names: Vec<&str> = topics().map(|topic| topic.name).collect();
    names.retain(|&name| {
        name.starts_with(char::is_lowercase) && !is_function(name) && !is_operator(name)
    });
    names.dedup();
    names
}

#[test]
fn a_call_equals_its_body_in_place() {
    let mut rng = Rng::with_seed(31);
    for name in predicate_names() {
        let has_cases = rng.bool();
        let body = Body::draw(&mut rng, 3, has_cases);
        let mut session = calculator();
        let definition =
            format!("p = 2/7\n{name}(a, b) = 0 + {}\n", body.text(["a", "b", "p"], "p"));
        assert!(
            session.run(&definition).iter().all(|reply| reply.error().is_none()),
            "{definition}"
        );
        let [third, five, p] =
            [(1, 3), (5, 1), (2, 7)].map(|(n, d)| BigRational::new(n.into(), d.into()));
        let expected = body.value([&third, &five, &p]);
        assert_eq!(
            answer(&mut session, &format!("{name}(1/3, 5) to fraction")),
            expected.to_string(),
            "{definition}"
        );

        let around = [
            "sum(@, p, 1, 4) to fraction",
            "product(@, p, 0, 1) to fraction",
            "solve(@ = 7 - p, p, -9, 9)",
        ];
        for line in &around[..if has_cases { 2 } else { 3 }] {
            let [called, in_place] =
                [format!("{name}(p + 1, 2)"), body.text(["p + 1", "2", "p"], "q")]
                    .map(|part| answer(&mut session, &line.replace('@', &part)));
            assert_eq!(called, in_place, "{definition}{line}");
        }
        assert_eq!(answer(&mut session, "p * 7"), "2");
    }
}

/// The evaluator, compiled code and specialized loops each have their own way through `if/3`.
#[test]
fn cases_and_sums_in_a_clause_agree_with_fractions() {
    let mut rng = Rng::with_seed(32);
    for _ in 0..300 {
        let body = Body::draw(&mut rng, 3, true);
        let formula = body.text(["A", "B", "P"], "K");
        let mut session = Session::new();
        session.run(&format!(
            "run(0, _, _, S, S) :- !. run(A, B, P, S0, S) :- S1 is S0 + {formula}, A1 is A - 1, run(A1, B, P, S1, S)."
        ));
        let whole = |n: i64| BigRational::from(BigInt::from(n));
        let expected: BigRational =
            (1..=300).map(|a| body.value([&whole(a), &whole(-4), &whole(9)])).sum();
        assert_eq!(
            answer(&mut session, "run(300, -4, 9, 0, S)."),
            format!("S = {expected}"),
            "{formula}"
        );
    }
}

fn drawn_value(rng: &mut Rng, depth: u32, names: &[String]) -> String {
    const LEAVES: [&str; 9] =
        ["1/3", "2", "-7/9", "1.50", "pi", "sqrt(2)", "1e-30/3", "119.00/1.19", "10^25/7"];
    let inner = |rng: &mut Rng| drawn_value(rng, depth - 1, names);
    match if depth == 0 { rng.u8(..2) } else { rng.u8(..9) } {
        0 if !names.is_empty() => names[rng.usize(..names.len())].clone(),
        0 | 1 => format!("({})", LEAVES[rng.usize(..LEAVES.len())]),
        2 => format!(
            "{}({})",
            ["sin", "atan", "tanh", "cbrt", "abs", "erf"][rng.usize(..6)],
            inner(rng)
        ),
        3 => format!("{}(1 + abs({}))", ["log", "sqrt", "1/"][rng.usize(..3)], inner(rng)),
        4 => format!("exp(-sin({}))", inner(rng)),
        _ => format!("({} {} {})", inner(rng), ["+", "-", "*"][rng.usize(..3)], inner(rng)),
    }
}

#[test]
fn a_listing_read_into_a_new_session_gives_the_same_answers() {
    let mut rng = Rng::with_seed(33);
    for _ in 0..150 {
        let mut first = calculator();
        let mut values = Vec::new();
        let mut script = String::new();
        for _ in 0..7 {
            let name = ["u", "v", "w"][rng.usize(..3)];
            let value = drawn_value(&mut rng, 3, &values);
            let (line, usage) = match rng.u8(..5) {
                0 => (format!("{name}s = [{value}, 1/7]"), format!("sum({name}s)")),
                1 if !value.contains("f(") => (
                    format!("{name}f(x) = if(x < 0, 0, x * {value}) % a kept comment"),
                    format!("{name}f(1/3)"),
                ),
                2 if !value.contains("g(") && !value.contains("f(") => {
                    (format!("V is {value}\n{name}g(x) = V + x"), format!("{name}g(2)"))
                }
                _ => (format!("{name} = {value}"), name.into()),
            };
            script += &format!("{line}\n");
            if first.run(&format!("{line}\n")).iter().all(|reply| reply.error().is_none()) {
                values.push(usage);
            }
        }
        let listing = answer(&mut first, "listing");
        let mut second = calculator();
        let replies = second.consult("kept.txt", &listing);
        assert!(replies.iter().all(|reply| reply.error().is_none()), "{listing}");
        for value in &values {
            let asked = format!("{value}\nround({value}, 2)\nmp({value}, 70)\n");
            let [was, is] = [&mut first, &mut second]
                .map(|session| session.run(&asked).iter().map(summary).collect::<Vec<_>>());
            assert_eq!(was, is, "{script}{listing}{value}");
        }
    }
}
