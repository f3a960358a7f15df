//! A rounded answer carries its own exact value, wherever it goes.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::support::{check, run};

#[track_caller]
fn prints(arguments: &[&str], input: &str, expected: &str) {
    let ran = run(arguments, input);
    assert_eq!((ran.stdout.trim_end(), &*ran.stderr), (expected, ""), "{input:.200}");
}

/// A positive fraction to two places. No tie is passed in.
fn two_places(value: &BigRational) -> String {
    let hundredths = (value * BigInt::from(100)).round().to_integer();
    format!("{}.{:02}", &hundredths / 100, hundredths % 100)
}

#[test]
fn answers_with_the_same_rounded_digits_keep_their_own_values() {
    let mut generator = Rng::with_seed(18);
    let numerators: Vec<i32> = (0..100).map(|_| generator.i32(7000..7100)).collect();
    let goals: Vec<String> =
        numerators.iter().enumerate().map(|(i, n)| format!("X{i} is {n}/7")).collect();
    let binding = |(i, n): (usize, &i32)| {
        format!("X{i} = {}", two_places(&BigRational::new((*n).into(), 7.into())))
    };
    let bindings: Vec<String> = numerators.iter().enumerate().map(binding).collect();
    let ran = run(&["-c", "--digits", "2", "--places", "2"], goals.join(", "));
    assert_eq!(ran.stdout.replace('\n', " ").trim_end(), bindings.join(", ") + ".");
}

#[test]
fn a_rounded_answer_matches_as_the_digits_that_it_shows() {
    let program = "
        same(X, Y) :- X = Y, X == Y. few(0.333) :- true. few(0.5) :- true.
        forall(between(1, 999, _N), (_X is _N / 1000, assertz(many(_X, _N)))).";
    for goal in [
        "same(_X, 0.333)",
        "compare(>, _X, 0.333)",
        "few(_X)",
        "many(_X, 333)",
        "sort([_X, 0.333], [_, _])",
        "assertz(stored(_X)), stored(0.333)",
        "decimal(_X), number(_X), atom_length(_X, _)",
        "findall(_X, true, [_Y]), _Y * 3 =:= 1",
    ] {
        let script = format!("{program}\n_X is 1/3, {goal}, !.");
        prints(&["-c", "--digits", "3"], &script, "true.\ntrue.");
    }
}

#[test]
fn a_total_of_values_that_do_not_end_is_proven() {
    let total = |formula, rows: &str, expected| {
        prints(&["--csv", "-", "--total", formula], &format!("v\n{rows}"), expected);
    };
    total("V * 1.05^(1/12)", "100\n-30\n-70\n", "0");
    total("sin(V)", "1\n2\n-1\n-2\n", "0");
    total("log(V)", "2\n0.25\n2\n", "0");
    // The sum telescopes to 1 - 1/10000, though every row has a denominator of its own.
    let counting: String = (1..10_000).map(|n| format!("{n}\n")).collect();
    total("1 / (V * (V + 1))", &counting, "0.9999");
}

#[test]
fn a_table_is_kept_for_each_term_and_mode() {
    check(
        ":- table r/2. r(X, Y) :- Y is sqrt(X). _ is r(2), X is mp(r(2), 20) ==> X = 0d1.4142135623730950488
        :- table t/2. t(X, Y) :- Y is X / 3. _ is t(0d1), set_prolog_flag(decimal_precision, 3), X is t(0d1) ==> X = 0d0.333
        :- table s/2. s(X, X) :- true. s('$VAR'(0), _), s(_, Y), var(Y) ==> true",
    );
}

#[test]
fn identities_are_decided_and_unknown_signs_are_not_guessed() {
    for (question, answer) in [
        ("gamma(0.5) =:= sqrt(pi)", "true."),
        ("gamma(-1.5) =:= 4 * sqrt(pi) / 3", "true."),
        ("gamma(3.5) / gamma(1.5)", "3.75"),
        ("cos(2) - cos(-2)", "0"),
        ("sin(pi/7) =:= sin(6*pi/7)", "true."),
        ("cos(pi/7) =:= -cos(6*pi/7)", "true."),
    ] {
        prints(&["-c"], question, answer);
    }
    let unprovable_zero = "tanh(101) - 1 + 2*exp(-202)/(exp(-202) + 1)";
    let ran = run(&["-c"], format!("sqrt({unprovable_zero}) > 0"));
    assert!(ran.stdout == "false.\n" || (ran.stdout.is_empty() && ran.status == 1), "{ran:?}");
}

#[test]
fn powers_of_primes_are_factored() {
    check(
        "factors(1849721 ^ 2, F) ==> F = [1849721,1849721]
        factors(6 * 65537 ^ 3, F) ==> F = [2,3,65537,65537,65537]
        factors(4294967291 ^ 2, F) ==> F = [4294967291,4294967291]",
    );
}
