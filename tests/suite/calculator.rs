//! `--calc`, and the options for shell scripts.

use crate::support::{calculates, check, folder_with, run, run_in};

#[test]
fn nothing_is_rounded_before_the_end() {
    calculates(
        r"
        round(15/100 * 4.50, 2) ==> 0.68
        X is 1/3 * 3, integer(X) ==> X = 1.
        2/3 ==> 0.6666666666666666666666666666666667
        1/2^60 ==> 0.000000000000000000867361737988403547205962240695953369140625
        1r4 + 1r4 ==> 0.5
        X is 1r8 ==> X = 0.125.
        factorial(6/2) + gcd(floor(8.5), sqrt(16)) + 1e1 * 3 ==> 40
        third(X, Y) :- Y is X/3\nthird(1) * 3\nthird(1) * 3 =:= 1 ==> 1\ntrue.
        E = 1/3, E * 3 =:= 1 ==> E = 1/3.
        X is float(1/3) ==> X = 0.3333333333333333.
        median([pi, 1/3, 4, sqrt(9)]) * 2 - pi ==> 3
        mean([1/3, 2/3]) + cot(pi/4) + root(-8, 3) ==> -0.5
        mp(2/3, 5) ==> 0.66667
        set_prolog_flag(answer_places, 36)\n2/3 ==> true.\n0.666666666666666666666666666666666667
        set_prolog_flag(proven_arithmetic, false), Y is 4/2 ==> Y = 2.0.
    ",
    );
}

#[test]
fn a_minus_before_a_bracket_comes_last() {
    calculates(
        r"
        -(5-7)^2 ==> -4
        −(5-7)**2 ==> -4
        log(exp(-(3-1)^2/2)) ==> -2
        10 + -(1+1)^2 * 3 ==> -2
        -(-(2)^2)^2 ==> -16
        -(2+1)! ==> -6
        2^-(1+1)^2 ==> 0.0625
        (-(5-7))^2 ==> 4
        -(7, 4)^2 ==> 9
        X = (-2)^2, Y is X ==> X = (-2)^2, Y = 4.
    ",
    );
    let table = run(&["--csv", "-", "--total", "-(X-M)^2"], "x,m\n3,1\n");
    assert_eq!(table.stdout, "-4\n");
    check("X is -(5-7)^2 ==> X = 4");
}

#[test]
fn notation_is_that_of_paper() {
    calculates(
        r"
        -2^2\n-2**2\n2^-2^2\n-3!\n(-2)^2\n-7 mod 2 ==> -4\n-4\n0.0625\n-6\n4\n1
        1--2\n2*-.5\n1<-2\n3×−2\n2^3! ==> 3\n-1.0\nfalse.\n-6\n64
        200 * (1 + 15%)\n100% - 15%\n15 % * 200\n(1 + 2)% ==> 230.00\n0.85\n30.00\n0.03
        1 + 2 % the first sum\n% 3 more ==> 3
        200 - 15% ==> !200 * (1 - 15%)
        10%3 ==> !10 mod 3
        10 % -3 ==> !percent_or_remainder
        X is 4\n10 % X ==> !percent_or_remainder
        10 % sqrt(9) ==> !percent_or_remainder
        5!! ==> !operator_expected
        3 <> 6 ==> !=\=
    ",
    );
}

#[test]
fn a_line_is_a_term() {
    calculates(
        r"
        1 +\n\n2\n[3,\n4] = _\n5. 6\n7 mod\n4 ==> 3\ntrue.\n5\n6\n3
        X is 5\nX is X + 1\nX\nbetween(1, 2, X), Y is 2 * X, Y > 2\nX * Y ==> X = 5.\nX = 6.\n6\nX = 2, Y = 4.\n8
        Z + 1 ==> !Z has no value
    ",
    );
    assert_eq!(run(&["-c"], "1 2\n3\n").stdout, "3\n");
    let folder = folder_with(&[
        ("rule.pl", "half(X, Y)\n:- Y is X / 2.\n"),
        ("sums.txt", "1 + 2\n-3 * 4\n"),
    ]);
    assert_eq!(
        run_in(folder.path(), &["-c", "rule.pl", "sums.txt", "-e", "half(5)"], "").stdout,
        "3\n-12\n2.5\n"
    );
}

#[test]
fn answers_take_a_style_and_values_stay() {
    let printed = |arguments: &[&str]| run(arguments, "").stdout;
    assert_eq!(
        printed(&["--places", "1", "-e", "X = [1, 0d0.25, -1r30], writeln(X)"]),
        "[1,0d0.25,-1r30]\nX = [1.0,0d0.3,0.0].\n"
    );
    assert_eq!(printed(&["--base", "8", "-e", "X = f(-8, 0.5)"]), "X = f(-0o10,0.5).\n");
    assert_eq!(
        printed(&["--plain", "-g", "print(-0d1.0 - 0f2.5), write_canonical(0d1)"]),
        "-1.0-2.50d1"
    );
    assert!(printed(&["--plain", "--json", "-e", "0d1.50"]).contains(r#""value":"1.50""#));
}

#[test]
fn a_given_text_is_never_evaluated_or_run() {
    for text in ["pi", "e", "halt", "random_float", "1+1"] {
        let binding = format!("N={text}");
        for query in [
            "N",
            "N * 2",
            "X is N",
            "1 < N",
            "forall(true, _ is sum([N]))",
            "is_prime(N)",
            "$N + 1",
        ] {
            let ran = run(&["--let", &binding, "-e", query], "");
            assert!(
                ran.status == 1 && ran.stderr.contains("type_error(number,"),
                "{text} in {query}: {ran:?}"
            );
        }
    }
    let arguments =
        ["--let", "M=floor", "--let", "X=-2.5", "-e", "Y is round(X, 0, M) + 0 * pi", "-i"];
    assert_eq!(run(&arguments, "Z = $M - X.").stdout, "Y = -3.0.\nZ = floor-X.\n");
    assert_eq!(run(&["--let", "x=1"], "").status, 2);
}

#[test]
fn tests_and_scripts_have_their_statuses() {
    let status = |query| run(&["--test", query], "").status;
    assert_eq!(["1 < 2", "1 > 2", "1 > a", "1 >", "halt(7)"].map(status), [0, 1, 2, 2, 7]);
    let folder = folder_with(&[
        ("one.pl", "main(Words) :- print(Words)."),
        ("none.pl", "main :- current_prolog_flag(argv, [W]), write(W)."),
    ]);
    assert_eq!(
        run_in(folder.path(), &["--script", "one.pl", "1", "--", "-e"], "").stdout,
        "['1',--,'-e']"
    );
    assert_eq!(run_in(folder.path(), &["--script", "none.pl", "--help"], "").stdout, "--help");
}

#[test]
fn further_names() {
    check(
        r"
        is_prime(3825123056546413051) ==> false
        is_prime(318665857834031151167461) ==> false
        is_prime(2 ^ 127 - 1), \+ is_prime((2 ^ 61 - 1) ^ 2), \+ is_prime(1), \+ is_prime(-7) ==> true
        next_prime(2 ^ 64 - 59) - 2 ^ 64 ==> 13
        factors(2 ^ 67 - 1, F) ==> F = [193707721,761838257287]
        factors(1000000007 ^ 3 * 4099 * 6, F) ==> F = [2,3,4099,1000000007,1000000007,1000000007]
        times(X, Y, Z) :- Z is X * Y. forall((member(_B, [0, 2 ^ 64 - 150]), between(1, 300, I)), (_N is _B + I, factors(_N, _F), maplist(is_prime, _F), foldl(times, _F, 1, _N))) ==> true
        factors(0, _) ==> domain_error(not_less_than_one,0)
        mod_inverse(2, 4) ==> evaluation_error(undefined)
        allocate(10, [1, 0, 0.5, 1r2], S) ==> S = [5,0,3,2]
        allocate(10.0, [1], _) ==> type_error(decimal,10.0)
        allocate(10, [0], _) ==> evaluation_error(zero_divisor)
        allocate(10, [2, -1], _) ==> domain_error(not_less_than_zero,-1)
        max(1, 2, 9, 3, 4) + min([5, 6]) + sum([]) ==> 14
        mean([]) ==> evaluation_error(undefined)
        sum([1 | _]) ==> instantiation_error
        pow(2, -2) + acot(0) * 2 / pi ==> 1.25
        plot(1 / 0, _, 0, 1) ==> evaluation_error(zero_divisor)
        plot(X, X, 1, 1) ==> domain_error(plot,1)
    ",
    );
    for goal in
        ["factors(2 ^ 1277 - 1, _)", "is_prime(2 ^ 86243 - 1)", "_ is next_prime(10 ^ 9000)"]
    {
        assert!(
            run(&["--timeout", "0.2", "-g", goal], "").stderr.contains("resource_error(time)"),
            "{goal}"
        );
    }
}

#[test]
fn a_jump_is_not_bridged() {
    let drawn = run(&["-g", "plot(floor(X), X, 0.5, 1.5)"], "").stdout;
    assert_eq!(drawn.lines().take(17).filter(|line| line.contains('*')).count(), 2, "{drawn}");
}

#[cfg(unix)]
#[test]
fn output_that_would_block_is_waited_for() {
    use std::io::Read;
    let (mut ours, theirs) = std::os::unix::net::UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let mut child = std::process::Command::new(crate::support::QUOREM)
        .args(["-g", "forall(between(1, 500000, _), writeln(seven))"])
        .stdout(std::os::fd::OwnedFd::from(theirs))
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert_eq!(ours.read_to_end(&mut Vec::new()).unwrap(), 3_000_000);
    assert!(child.wait().unwrap().success());
}

#[test]
fn help_describes_the_mode_in_use() {
    let asks_for_stops = |arguments| run(arguments, "help.").stdout.contains("full stop");
    assert!(asks_for_stops(&[]) && !asks_for_stops(&["-c"]));
}

#[test]
fn the_examples_of_help_line_up() {
    for arguments in [&[][..], &["-c"]] {
        let help = run(arguments, "help.").stdout;
        let examples = help.split("\n\n").nth(1).unwrap();
        assert!(examples.lines().all(|line| line.starts_with("  ")), "{examples}");
    }
}
