//! Arithmetic at its edges. Digits of irrational values are from mpmath.

use crate::support::check;

#[test]
fn rounding_keeps_the_type() {
    check(
        "
        floor(-7) ==> -7
        floor(-7.25) ==> -8.0
        floor(-0f7.25) ==> -0f8.0
        floor(-0d7.250) ==> -0d8
        floor(-29r4) ==> -8
        ceiling(-0.25) ==> 0.0
        truncate(0d7E+2) ==> 0d7E+2
        round(0d6.5) ==> 0d7
        round(4503599627370497.0) ==> 4503599627370497.0
        X is integer(-0d9.99) ==> X = -9
        round(0d7.1, 3) ==> 0d7.100
        round(0d749, -2) ==> 0d7E+2
        round(1r3, 2) ==> 33r100
        significant(0d2.5, 4) ==> 0d2.5
    ",
    );
}

#[test]
fn the_narrower_operand_is_widened() {
    check(
        "
        1 + 1r2 ==> 3r2
        1r2 + 0f1.0 ==> 0f1.5
        0f0.5 + 1.0 ==> 1.5
        0.5 + 0d1 ==> 0d1.5
        1r4 + 0d0.25 ==> 1r2
        max(3, 2.0) ==> 3.0
        min(0d2.0, 0d2.00) ==> 0d2.0
        min(10 ^ 400, 1.0) ==> 1.0
        9007199254740993 =:= 9007199254740992.0 ==> true
        -(10 ^ 400) < -0f1.0 ==> true
        0d0.1 < 0.1 ==> true
        msort([1, 0d1.0, 0d1, 1.0, 0f1.0, 1r2], L) ==> L = [1r2,0f1.0,1.0,1,0d1,0d1.0]
    ",
    );
}

#[test]
fn the_traps_of_our_dependencies_are_wrapped() {
    check(
        "
        0d1.0000000000000000000000 * 0d3.5 ==> 0d3.50000000000000000000000
        0d15000000000000000000.5 - 0d0.000 ==> 0d15000000000000000000.500
        0d10000000000000000000.0 == 0d10000000000000000000.00 ==> false
        0d10000000000000000000.0 == 0d10000000000000000000.0 ==> true
        0d1.00 - 1 ==> 0d0.00
        round(0d10000000000000000002.5) ==> 0d10000000000000000003
        significant(-0d4.567, 3) ==> -0d4.57
        2 ^ 129 + 2 ^ 76 + 2 =:= 2.0 ** 129 + 2.0 ** 77 ==> true
        set_prolog_flag(decimal_precision, 1), X is sqrt(0d625) ==> X = 0d2E+1
        X = nan, atom(X) ==> X = nan
    ",
    );
}

#[test]
fn powers() {
    check(
        "
        0 ^ 0 ==> 1
        (-1) ^ -(10 ^ 30 + 1) ==> -1
        0 ^ -1 ==> evaluation_error(zero_divisor)
        3 ^ -1 ==> type_error(float,3)
        2r3 ^ -2 ==> 9r4
        0f1.5 ^ 2 ==> 0f2.25
        0d1.10 ^ 2 ==> 0d1.2100
        0d2 ^ -3 ==> 0d0.125
        2 ** 3 ==> 8.0
        4 ^ 0.5 ==> 2.0
        -1.0 ^ (10 ^ 400 + 1) ==> -1.0
        -8 ** 0.5 ==> evaluation_error(undefined)
        0d6.25 ** 0d0.5 ==> 0d2.5
        0d27 ** 2r3 ==> 0d9
        0d2 ** 0d0.5 ==> 0d1.414213562373095048801688724209698
        10.0 ** 309 ==> evaluation_error(float_overflow)
    ",
    );
}

#[test]
fn decimal_functions_settle_exact_and_nearly_exact_results() {
    check("
        log10(0d1000) ==> 0d3
        log2(0d0.125) ==> -0d3
        log(4, 0d8) ==> 0d1.5
        cos(0d0) ==> 0d1
        hypot(0d0.3, 0d0.4) ==> 0d0.5
        0d1 / 8 ==> 0d0.125
        0d100 / 0d0.5 ==> 0d2.0E+2
        set_prolog_flag(decimal_rounding, exact), X is exp(0d1) ==> evaluation_error(inexact)
        set_prolog_flag(decimal_precision, 3), set_prolog_flag(decimal_rounding, floor), X is sin(0d1E-900000) ==> X = 0d9.99E-900001
        set_prolog_flag(decimal_precision, 3), set_prolog_flag(decimal_rounding, ceiling), X is exp(0d1E-900000) ==> X = 0d1.01
        set_prolog_flag(decimal_precision, 3), set_prolog_flag(decimal_rounding, floor), X is tanh(0d1E+9) ==> X = 0d0.999
        log(0d0) ==> evaluation_error(undefined)
        atanh(1) ==> evaluation_error(undefined)
        sqrt(10 ^ 400) ==> 1.0e200
    ");
}

#[test]
fn float_functions_give_the_nearest_float() {
    check(
        "
        log10(0.001) ==> -3.0
        log(7, 7 ^ 40) ==> 40.0
        log(0.5, 0.125) ==> 3.0
        sin(2 ^ 63 - 1) ==> 0.5303352662202238
        set_prolog_flag(iso, true), X is sin(2 ^ 63 - 1) ==> X = 0.9999303766734422
        sqrt(1 rdiv 10 ^ 400) ==> 1.0e-200
        8 ** 1r3 ==> 2.0
        exp(-(10 ^ 400)) ==> 0.0
        exp(1000) ==> evaluation_error(float_overflow)
        (-8) ** 1r3 ==> evaluation_error(undefined)
        0 ** 1r3 ==> 0.0
        0.0 ** -1 ==> evaluation_error(zero_divisor)
        lgamma(-2) ==> evaluation_error(undefined)
        gamma(0.0) ==> evaluation_error(undefined)
        erf(0d0) ==> 0.0
        2.0 ** 70 mod 1000 ==> 424.0
        -(2.0 ** 60) mod 1000 ==> 24.0
        0f16777218.0 rem 7 ==> 0f3.0
    ",
    );
}

#[test]
fn number_theory() {
    check(
        "
        factorial(25) ==> 15511210043330985984000000
        binomial(100, 50) ==> 100891344545564193334812497256
        binomial(10 ^ 20, 2) ==> 4999999999999999999950000000000000000000
        binomial(3, 4) ==> 0
        binomial(5000, 40) =:= factorial(5000) // (factorial(40) * factorial(4960)) ==> true
        powm(3, -1, 7) ==> 5
        powm(2, -1, 4) ==> evaluation_error(undefined)
        powm(0, -1, 1) ==> 0
        powm(3, 2 ^ 4423 - 2, 2 ^ 4423 - 1) ==> 1
        lcm(-4, 0) ==> 0
        msb(0) ==> domain_error(not_less_than_one,0)
        factorial(-1) ==> domain_error(not_less_than_zero,-1)
        forall(between(1, 200, _), (X is random(3), between(0, 2, X))) ==> true
    ",
    );
}

#[test]
fn bad_arguments_get_iso_errors() {
    check("
        round(1.5, 0, nearest) ==> domain_error(rounding_mode,nearest)
        round(1.5, 0, up) ==> domain_error(rounding_mode,up)
        round(1.5, 0, _) ==> instantiation_error
        round(1.5, 1.0) ==> type_error(integer,1.0)
        round_to(1, 0d0.0) ==> evaluation_error(zero_divisor)
        significant(1, 0) ==> domain_error(not_less_than_one,0)
        X is decimal(1r3) ==> evaluation_error(inexact)
        scale(1.5) ==> type_error(decimal,1.5)
        numerator(0.5) ==> type_error(rational,0.5)
        0.0 / 0.0 ==> evaluation_error(zero_divisor)
        0d1E+2000000000 * 0d1E+2000000000 ==> evaluation_error(float_overflow)
        set_prolog_flag(decimal_precision, 100001) ==> domain_error(flag_value,decimal_precision+100001)
        set_prolog_flag(bounded, true) ==> permission_error(modify,flag,bounded)
    ");
}

#[test]
fn flags_change_reading_and_arithmetic() {
    check(
        "
        set_prolog_flag(iso, true), X is floor(-3.14) ==> X = -4
        set_prolog_flag(iso, true), X is 0d5.0 mod 2 ==> type_error(integer,0d5.0)
        set_prolog_flag(iso, true). 1 + 2. ==> existence_error(procedure,(+)/2)
        f(1, 2) :- true. set_prolog_flag(iso, true). X is f(1). ==> type_error(evaluable,f/1)
        set_prolog_flag(fraction_literals, decimal). 19.99 * 1.19 ==> 0d23.7881
        set_prolog_flag(double_quotes, codes). X = \"a\" ==> X = [97]
        set_prolog_flag(double_quotes, atom). X = \"a b\" ==> X = 'a b'
        once(current_prolog_flag(F, _)) ==> F = integer_rounding_function
        current_prolog_flag(F, 34) ==> F = decimal_precision
    ",
    );
}
