//! `mp/2`. Digits of irrational values are from mpmath, and the rest follow from identities.

use quorem::Session;

use crate::support::{answer, check};

#[test]
fn what_is_rational_stays_exact() {
    check(
        "
        mp(1 / 3, 5) ==> 0d0.33333
        mp(1 / 8, 5) ==> 0d0.125
        mp(2 / 7 * 7, 5) ==> 0d2.0000
        mp(ceiling(5 / 7 * 7), 5) ==> 0d5
        mp(round(0.05 / 7 * 0.7, 2), 5) ==> 0d0.01
        mp((1 / 7) mod (1 / 21), 5) ==> 0d0
        mp(numerator(rational(2 / 6)), 5) ==> 0d1
        mp((1 + 1.0e-50) - 1, 10) ==> 0d1E-50
        mp(floor((1 / 3) ^ 50000 * 3 ^ 50000), 5) ==> 0d1
        mp(1 / (1 / 9 * 9 - 1), 5) ==> evaluation_error(zero_divisor)
    ",
    );
}

#[test]
fn exact_forms_decide_what_no_digits_could() {
    let zeros = [
        "sqrt(12) * sqrt(3) - 6",
        "sqrt(18) - 3 * sqrt(2)",
        "1 / (sqrt(3) - 1) - (sqrt(3) + 1) / 2",
        "(((1 + sqrt(5)) / 2) ^ 90 - ((1 - sqrt(5)) / 2) ^ 90) / sqrt(5) - 2880067194370816120",
        "cbrt(5) ^ 3 - 5",
        "0.2 ** (1 / 3) * 25 ** (1 / 6) - 0.2 ** (1 / 3) * 25 ** (1 / 6)",
        "sqrt(pi) ^ 2 - pi",
        "(pi + 1) / (2 * pi + 2) - 0.5",
        "1 / (pi + e) * (pi + e) - 1",
        "sin(7 * pi / 6) + 0.5",
        "tan(pi / 3) ^ 2 - 3",
        "4 * cos(pi / 12) - sqrt(6) - sqrt(2)",
        "sin(10 ^ 50 * pi)",
        "acos(-sqrt(2) / 2) - 0.75 * pi",
        "atan2(-1, -sqrt(3)) + 5 * pi / 6",
        "exp(log(7) * 2) - 49",
        "log(e ^ 3 * 2) - log(2) - 3",
        "exp(1) ^ 2 - exp(2)",
        "log(32) / log(4) - 2.5",
        "log(0.06) - log(0.2) - log(0.3)",
        "tan(atan(5)) - 5",
        "cos(atan2(12, 5)) - 5 / 13",
        "tan(acos(-0.6)) + 4 / 3",
        "sin(1) - sin(1)",
        "gamma(6) - 120",
    ];
    for zero in zeros {
        assert_eq!(answer(&mut Session::new(), &format!("mp({zero}, 5)")), "0d0", "{zero}");
    }
}

#[test]
fn enclosures_narrow_until_the_digits_are_sure() {
    check("
        mp(sqrt(2), 20) ==> 0d1.4142135623730950488
        mp(exp(1.0e-100) - 1, 5) ==> 0d1.0000E-100
        mp(exp(0d1E-5000) - 1, 5) ==> 0d1.0000E-5000
        mp(cos(0d1E-900000) - 1, 5) ==> -0d5.0000E-1800001
        mp((cos(1.0e-50) - 1) * 1.0e100 + 1, 5) ==> 0d0.50000
        mp(1.0000001 ^ 1000000000, 6) ==> 0d2.68810E+43
        mp(9 ^ 9 ^ 9, 6) ==> 0d4.28125E+369693099
        mp(ceiling(1 - tanh(10 ^ 30)), 5) ==> 0d1
        mp(floor(erf(500)), 5) ==> 0d0
        mp(1 + exp(-(10 ^ 30)), 3) ==> 0d1.00
        mp(exp(-(10 ^ 30)), 3) ==> evaluation_error(float_overflow)
        mp(sin(1) ^ 2 + cos(1) ^ 2, 5) ==> 0d1.0000
        mp(1 + abs(sin(2) - 2 * sin(1) * cos(1)), 5) ==> 0d1.0000
        mp(max(sin(2), 2 * sin(1) * cos(1)), 5) ==> 0d0.90930
        mp(float(pi), 20) ==> 0d3.141592653589793
        (1 - 0d1E-70) ** (10 ^ 70) ==> 0d0.3678794411714423215955237701614609
        set_prolog_flag(decimal_rounding, ceiling), X is mp(0d1E+2000000000 + 1, 3) ==> X = 0d1.01E+2000000000
        set_prolog_flag(decimal_rounding, floor), X is mp(10 * tanh(50), 3) ==> X = 0d9.99
        set_prolog_flag(decimal_rounding, ceiling), X is mp(10 / tanh(50), 3) ==> X = 0d10.1
    ");
}

#[test]
fn errors_are_certain_and_the_undecided_is_refused() {
    check(
        "
        mp(tan(3 * pi / 2), 5) ==> evaluation_error(undefined)
        mp(sqrt(tanh(50) - 1), 5) ==> evaluation_error(undefined)
        mp(sqrt(1 - tanh(50)), 3) ==> 0d2.73E-22
        mp((-8) ** (1 / 3), 5) ==> evaluation_error(undefined)
        mp(scale(pi), 5) ==> evaluation_error(inexact)
        mp(nexttoward(1, 2), 5) ==> evaluation_error(inexact)
        mp(pi, 0) ==> domain_error(precision,0)
        catch(_ is mp(1 / 0, 50), _, true), X is 0d1 / 3 * 0, Y is 1 / 4 ==> X = 0d0E-34, Y = 0.25
    ",
    );
    let error =
        Session::new().evaluate("mp(ceiling(2 * sin(1) * cos(1) / sin(2)), 5)").unwrap_err();
    assert_eq!(error.term(), Some("evaluation_error(undefined)"));
    assert!(error.message().contains("within 1E-20000 of 1,"), "{error}");
}

#[test]
fn the_users_functions_take_part_and_run_once() {
    check("
        root(X, Y) :- Y is sqrt(X). mp(root(2), 20) ==> 0d1.4142135623730950488
        tenth(X, Y) :- Y is X * 0.1. mp(tenth(3), 30) ==> 0d0.3
        same(X, Y) :- Z is X / 49 * 49, ( Z =:= X -> Y = 1 ; Y = 0 ). mp(same(1), 5) ==> 0d1
        once_only(Y) :- write(x), Y is exp(1.0e-200). mp(once_only - 1, 5) =:= 0d1E-200 ==> x
        heron(0, 1) :- !. heron(N, Y) :- X is heron(N - 1), Y is (X + 2 / X) / 2. mp(heron(40), 20) ==> 0d1.4142135623730950488
        dottie(0, X, X) :- !. dottie(N, X, Z) :- Y is cos(X), M is N - 1, dottie(M, Y, Z). mp(dottie(100000, 1), 10) ==> 0d0.7390851332
        kept(Y) :- Y is sqrt(2), assertz(memo(Y)). _ is mp(kept, 3), memo(_M), X is mp(_M, 20), Y is _M + 0 ==> X = 0d1.4142135623730950488, Y = 0d1.414213562373095048801688724209698
        gamma(_, 7) :- true. X is gamma(5) ==> X = 7
    ");
}
