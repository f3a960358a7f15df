//! The calculator means what people type: its notation, names, equality and hints.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use quorem::{Formula, Number, Options, Session};

use crate::support::{calculates, check, folder_with, run, run_in};

fn calculator() -> Session {
    let mut options = Options::default();
    options.calculator = true;
    Session::with_options(options)
}

/// What a script prints, and its standard error, under `--calc` and further options.
fn said(options: &[&str], script: &str) -> (String, String) {
    let ran = run(&[&["-c"], options].concat(), script);
    (ran.stdout, ran.stderr)
}

#[test]
fn products_need_no_sign() {
    calculates(
        r"
        2(3+4)\n(1+2)(3+4)\n2 (3)\n2(3)^2\n-2(3)\n2²(3)\n3!(2)\n8/2*2(1+1) ==> 14\n21\n6\n18\n-6\n12\n12\n16
        2pi == τ\n2 π == tau\n3√4\n2sqrt(9)\nsqrt(4)sqrt(9)\nsqrt (16) ==> true.\ntrue.\n6\n6\n6\n4
        r = 3\n2πr == 6pi\n2r²+r\nR is 5\n2R ==> r = 3.\ntrue.\n21\nR = 5.\n10
        1 000 ==> !operator_expected
        (1+2)3 ==> !operator_expected
        foo(1) bar(2) ==> !operator_expected
    ",
    );
}

#[test]
fn roots_powers_and_angles() {
    calculates(
        r"
        √9 + 2²\n∛27\n-√4\n-2²\n-(3)²\n2⁻²\n10¹²\n2·-3 ==> 7\n3\n-2\n-4\n-9\n0.25\n1000000000000\n-6
        (-8)^(1/3)\n(-8)^(2/3)\n(-32)^0.2\n(-8)^(-1/3) ==> -2\n4\n-2\n-0.5
        (-8)^(1/2) ==> !undefined
        (-8)^pi ==> !undefined
        sin(30°)\ntan(45 deg)\n360°/30°\ndegrees(1/3 * pi)\nacos(0) to deg ==> 0.5\n1\n12\n60\n90
        radians(X, X) :- true\nsin(30°) ==> 0.5
        tan(90°) ==> !undefined
    ",
    );
    check("mp((-8) ^ (1 / 3), 5) ==> evaluation_error(undefined)");
}

#[test]
fn a_percent_sign_never_drops_arithmetic() {
    calculates(
        r"
        15 % of 200 == 30\n100 + 10% of 50 == 105\n50 % to fraction ==> true.\ntrue.\n1/2
        1 + 2 % the two of them\n3 % note: three\n4 %% two signs here ==> 3\n3\n4
        17 % n + 1 ==> !17 mod n
        17 % n mod 3 ==> !percent_or_remainder
        17 % -n ==> !percent_or_remainder
        max(17 % rate, 2) ==> !percent_or_remainder
        rate = 5\n17 % rate ==> !17 mod rate
        n = 5\nn % 2 ==> !n mod 2
        3! % 2 ==> !3! mod 2
        20 % off 50 ==> !percent_off
    ",
    );
    let (printed, warned) = said(&[], "1 + 2 % subtotal");
    assert!(printed == "3\n" && warned.contains("taken to start a comment"), "{warned}");
    let folder =
        folder_with(&[("old.pl", "p(X) :-\n  X is 15 % of 200\n  + 1, a = a % n + 1\n  .\n")]);
    assert_eq!(run_in(folder.path(), &["-c", "old.pl", "p(X)"], "").stdout, "X = 16.\n");
}

#[test]
fn every_suggested_reading_can_be_typed_back_in() {
    let cases = [
        ("6/2(1+2)", ["9", "1"]),
        ("12 / -2(3)", ["-18", "-2"]),
        ("12/-(2)(3)", ["-18", "-2"]),
        ("2^3(2)", ["16", "64"]),
        ("√4(4)", ["8", "4"]),
        ("7 mod 2(3)", ["3", "1"]),
        ("sqrt(36)/2sqrt(9)", ["9", "1"]),
        ("8/2(1+1)^2", ["16", "1"]),
        ("100/50% of 4", ["800", "50"]),
        ("100 - (10-5)%", ["95", "99.95"]),
        ("50 + 50 + 10%", ["110", "100.1"]),
        ("2 * 50 + sqrt(4)%", ["102", "100.02"]),
        ("10 % sqrt(4)", ["0", "0.2"]),
        ("(5+5) % -3", ["-2", "-0.3"]),
        ("7 %% 2", ["1", "0.14"]),
        ("20% off (25+25)", ["40", "10"]),
        ("90/2°", ["pi/4", "8100/pi"]),
    ];
    for (line, values) in cases {
        let error = calculator().evaluate(line).unwrap_err();
        let hint = error.hints().next().and_then(|hint| hint.strip_prefix("write ")).expect(line);
        let (first, second) = hint.split_once(", or ").expect(hint);
        for (reading, value) in [first, second].into_iter().zip(values) {
            let typed = [" for ", " to change"]
                .iter()
                .fold(reading, |text, end| text.split(end).next().unwrap());
            let solutions = calculator().query(&format!("{typed} =:= {value}"));
            assert_eq!(solutions.map(|found| found.len()).ok(), Some(1), "{line}: {hint}");
        }
    }
}

#[test]
fn equals_assigns_and_defines() {
    calculates(
        r"
        third = 1/3\nthird * 3\nthird = third + 1\nthird * 3 ==> third = 0.3333333333333333333333333333333333.\n1\nthird = 1.333333333333333333333333333333333.\n4
        f(x, y) = x*y + k\nk = 2\nf(2, 3)\nk = 3\nf(2, 3) ==> k = 2.\n8\nk = 3.\n9
        f(x) = x/3\ng(x) = 3f(x)\ng(1)\nf(x) = x\ng(1) ==> 1\n3
        x = 3\nf(x) = x^2\nf(x) = 9\nf(2)\nx ==> x = 3.\ntrue.\n4\n3
        f(X) = X + 1\nf(1)\nf(A) = f(b) ==> 2\nA = b.
        sum = 5\nlength = 2\nsum([sum, length])\navg(a, b) = a - b\navg(5, 1) ==> sum = 5.\nlength = 2.\n7\n4
        K is 2\nf(x) = K * x\nf(4) ==> K = 2.\n8
        :- table t/2\nt(X, Y) :- Y is X * k\nk = 1\nt(2)\nk = 2\nt(2) ==> k = 1.\n2\nk = 2.\n4
        e = 3 ==> !e is built in
        sqrt(x) = x ==> !sqrt is built in
        halt = 1 ==> !halt is built in
        scale = 2 ==> !--places 2
        x = sqr(2) ==> !sqrt(2)
        x = y + 1 ==> !y has no value
    ",
    );
    assert_eq!(said(&[], "x = 1\nx = 1/0\nx").0, "x = 1.\n1\n");
    let many: String = (0..5000).map(|n| format!("name{n} = {n}\n")).collect();
    assert!(said(&[], &(many + "name0 + name4999")).0.ends_with("\n4999\n"));
    let folder = folder_with(&[("sums.txt", "n = 4\nf(x) = 2x\nf(n)\nn\n")]);
    assert_eq!(run_in(folder.path(), &["-c", "sums.txt"], "").stdout, "n = 4.\n8\n4\n");
}

#[test]
fn a_bound_term_has_its_value_in_later_lines() {
    let (printed, noted) =
        said(&[], "Price is 5\nNet = Price * 3\nPrice is 0\nNet + 1\nNet is Net * 2\nNet == 30");
    assert_eq!(printed, "Price = 5.\nNet = Price*3.\nPrice = 0.\n16\nNet = 30.\ntrue.\n");
    assert!(noted.contains("Net is"), "{noted}");
    assert!(said(&[], "T = 1+2\nmember(T, [7]), Y is T").0.ends_with("T = 7, Y = 7.\n"));
}

#[test]
fn equality_compares_values_in_a_line_and_terms_in_a_clause() {
    calculates(
        r"
        1/3 + 1/6 == 0.5\n2.0 = 2\n2 \== 2.0\n1 != 2\n1 ≠ 1\n2<=2\n3 ≥ 4\n1!=-1 ==> true.\ntrue.\nfalse.\ntrue.\nfalse.\ntrue.\nfalse.\ntrue.
        between(1, 5, N), N * 2 = 6 ==> N = 3.
        findall(_X, (member(_X, [1.0, a, 2]), _X == 1), L) ==> L = [1.0].
        a != b\n[1] == [1.0]\n1 - 2 = A - B ==> true.\nfalse.\nA = 1, B = 2.
        A is 7\nmember(_P, [1 - 2]), _P = A - _ ==> A = 7.\nA = 1.
        same(X, Y) :- X = Y\nsame(1.0, 1) ==> false.
        1/0 == 1 ==> !zero_divisor
    ",
    );
    for mistyped in ["sqr(4) == 2", "x = y"] {
        assert!(said(&[], mistyped).1.contains("has no value"), "{mistyped}");
    }
    assert_eq!(
        said(&["--let", "N=pi", "-e", "N == 4 * atan(1)", "-e", "N != pi"], "").0,
        "false.\nfalse.\n"
    );
    assert_eq!(
        run(&["--csv", "-", "-e", "K == 4 * atan(1)", "--total", "V"], "k,v\npi,1\n").stdout,
        "0\n"
    );
}

#[test]
fn one_answer_takes_a_form() {
    calculates(
        r"
        -255 to hex\n8.0 to oct\nans + 1\nx = 5 to bin\nx ==> -0xff\n0o10\n9.0\nx = 0b101.\n5
        X is 2/6 to fraction\n-1.25 to fraction\n4/2 to fraction ==> X = 1/3.\n-5/4\n2
        1500 to sci\n-0.00012 to sci\n0 to sci\nfloat(0.1) to sci ==> 1.5E+3\n-1.2E-4\n0E+0\n1E-1
        1.5 to hex ==> !whole number
        sqrt(2) to fraction ==> !fraction
        1 to roman ==> !the forms are
        1 < 2 to hex ==> !only a value
    ",
    );
    assert_eq!(said(&["--places", "2"], "12345 to sci").0, "1.23E+4\n");
    assert_eq!(said(&["--base", "16"], "255 to dec\n255").0, "255\n0xff\n");
}

#[test]
fn floats_that_were_asked_for_act_as_floats() {
    let mut generator = Rng::with_seed(19);
    let mut session = calculator();
    for _ in 0..500 {
        let [x, y] = [(); 2].map(|()| f64::from(generator.u32(1..100_000)) / 1000.0);
        let expected = [("+", x + y), ("-", x - y), ("*", x * y), ("/", x / y)];
        for (sign, value) in expected {
            assert_eq!(
                session.evaluate(&format!("float({x}) {sign} {y}")).unwrap(),
                Number::from(value)
            );
        }
    }
    calculates(
        r"floor(float(2.5)) + 1\nfloat(0.1) == 0.1\nsqrt(float(2))^2\nmp(float(0.1) * 3, 5) ==> 3\ntrue.\n2.0000000000000004\n0.3",
    );
    let mut options = Options::default();
    options.calculator = true;
    let tripled = Formula::parse_with_options("X * 3", options).unwrap();
    assert_eq!(tripled.evaluate(&[Number::from(0.1)]).unwrap().to_string(), "0d0.3");
}

#[test]
fn sums_and_shares_round_once() {
    calculates(
        r"
        aggregate_all(sum(1/(_K*(_K+1))), between(1, 9999, _K), S) ==> S = 0.9999.
        total(S) :- sum_list([1/3, 1/3, 1/3], S)\ntotal(S) ==> S = 1.
        allocate(100, -1, [1, 1, 1], S) ==> S = [40,30,30].
        allocate(100.005, 2, [1, 1], S) ==> !more places than the shares
    ",
    );
    let warned = |line| said(&["--places", "2"], line).1.contains("allocate(Amount, 2,");
    assert!(warned("allocate(100, [1, 1, 1], S)"));
    assert!(!warned("allocate(100.00, [1, 1, 1], S)") && !warned("allocate(100, [1, 1], S)"));
}

#[test]
fn fixed_widths_wrap_as_the_machine_does() {
    let mut generator = Rng::with_seed(32);
    let mut session = Session::new();
    let edges = [7, 8, 31, 32, 63, 64]
        .into_iter()
        .flat_map(|bit| [-1, 0, 1].map(|offset| (1i128 << bit) + offset));
    for n in edges
        .flat_map(|n| [n, -n])
        .chain((0..200).map(|_| generator.i128(..) >> generator.u32(..127)))
    {
        let wrapped = [
            ("signed", 8, i128::from(n as i8)),
            ("signed", 32, i128::from(n as i32)),
            ("signed", 64, i128::from(n as i64)),
            ("unsigned", 8, i128::from(n as u8)),
            ("unsigned", 64, i128::from(n as u64)),
        ];
        for (name, bits, value) in wrapped {
            assert_eq!(
                session.evaluate(&format!("{name}({n}, {bits})")).unwrap(),
                Number::Integer(value.into())
            );
        }
    }
    check(
        "signed(1, 0) ==> domain_error(not_less_than_one,0)\nnpr(30, 12) =:= factorial(30) // factorial(18) ==> true",
    );
}

#[test]
fn the_variance_is_that_of_exact_fractions() {
    let mut generator = Rng::with_seed(2);
    for _ in 0..200 {
        let items: Vec<i64> =
            (0..generator.usize(2..9)).map(|_| (1 << 50) + generator.i64(-99..99)).collect();
        let count = BigInt::from(items.len());
        let mean = BigRational::new(items.iter().map(|&n| BigInt::from(n)).sum(), count.clone());
        let squares = items.iter().map(|&n| (BigRational::from(BigInt::from(n)) - &mean).pow(2));
        let variance: BigRational = squares.sum::<BigRational>() / (count - 1);
        let exact =
            format!("variance({items:?}) =:= {variance}, stdev({items:?})^2 =:= {variance}");
        assert_eq!(calculator().query(&exact).unwrap().len(), 1, "{exact}");
        let nearest = format!(
            "variance({items:?}) =:= float({} rdiv {})",
            variance.numer(),
            variance.denom()
        );
        assert_eq!(Session::new().query(&nearest).unwrap().len(), 1, "{nearest}");
    }
}

#[test]
fn hints_go_by_meaning_and_lookalikes_are_pointed_out() {
    calculates(
        r"
        sind(30) ==> !sin(30°)
        average([1, 2]) ==> !mean(
        avg(1, 2) ==> !takes a list
        frobnicate(1) ==> !there is no function frobnicate/1
        hlp ==> !did you mean help
        width = 3\nwidht * 2 ==> !did you mean width
        sin 30 ==> !sin(30)
        sin 30° ==> !sin(…)
        1 <= 2 <= 3 ==> !without brackets
        3 | 4 ==> !\/
        ~5 ==> !complement
        255 in hex ==> !to hex
    ",
    );
    assert!(!said(&[], "rent = 1,250").1.contains('$'));
    for (line, words) in [
        ("a = 1; b = 2", "whole line"),
        ("*2", "ans *"),
        ("n += 1", "n = n +"),
        ("2026-12-21", "date"),
        ("0.1(6)", "repeating"),
        ("max(1,500, 900)", "1,500"),
    ] {
        assert!(said(&[], line).1.contains(words), "{line}");
    }
    assert_eq!(said(&[], "2026 - 12 - 21\n2026-50-21\nbetween(1,100, _), !").1, "");
    for word in ["degree", "percent", "interest", "wrap"] {
        assert!(!said(&[], &format!("apropos({word})")).0.contains("Nothing"), "{word}");
    }
}

#[test]
fn an_argument_that_is_no_file_is_a_line() {
    assert_eq!(
        said(&["x = 2", "-x^2", "-2^2", "-sqrt(4)", "--places", "1"], "").0,
        "x = 2.0.\n-4.0\n-4.0\n-2.0\n"
    );
    assert_eq!(run(&["-c", "missing.pl"], "").status, 2);
    assert_eq!(run(&["-2^2"], "").status, 2);
}

#[test]
fn a_column_keeps_a_raised_digit_in_its_name() {
    let ran =
        run(&["--csv", "-", "--total", "AreaM² + W²", "--total", "area m²"], "area m²,w\n5,3\n");
    assert!(ran.stdout.ends_with("\n14,5\n"), "{ran:?}");
}

#[test]
fn a_plot_has_round_ends_and_its_own_variable() {
    let drawn = said(&["-g", "plot(100 - t*190, t, 0, 1)"], "").0;
    let labels: Vec<&str> =
        drawn.lines().filter_map(|line| Some(line.split_once('┤')?.0.trim())).collect();
    assert_eq!(labels, ["100", "0", "-100"]);
    assert!(drawn.contains("0 ┤──") && drawn.contains("* 100-t*190"), "{drawn}");
}
