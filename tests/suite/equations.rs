//! `solve` and the functions of money, at the places where they meet the rest.

use quorem::Formula;

use crate::support::{calculates, check, run};

#[test]
fn poles_jumps_and_edges_are_no_solutions() {
    calculates(
        "solve(sin(X)/X = 1.5, X, -3, 3) ==> false.
        solve(X*log(X) = 0, X, 0, 3) ==> X = 1.
        solve((X^3 - 2)*(X - 1)/(X^3 - 2) = 0, X) ==> X = 1.
        solve(sqrt(X - 0.1) = X - 0.1, X, -1, 2) ==> X = 0.1 ;\\nX = 1.1.
        solve(log(X) + log(X - 1) = log(6), X, -10, 10) ==> X = 3.
        solve(X mod 1 = 0, X, 0, 2) ==> X = 0 ;\\nX = 1 ;\\nX = 2.
        solve(X - floor(X) = 1, X, 0, 3) ==> false.
        solve(floor(X) = 3, X, 0, 3) ==> X = 3.
        solve(sign(X) = 0, X, -1, 1) ==> X = 0.
        solve(sign(exp(X) + X) = 0, X, -1, 1), round(X, 9) =:= -0.567143290, write(omega), fail ==> omega\\nfalse.
        solve(max(X, 2*X - 1) = 3, X, -9, 9) ==> X = 2.
        solve(X^(2/3) = 4, X) ==> X = -8 ;\\nX = 8.
        solve(sqrt(X) = -1, X) ==> false.
        solve(tan(X) = X, X, -1, 2) ==> X = 0.
        solve(exp(X - 0.3) = 0.7 + X, X, -1, 1) ==> X = 0.3.
        solve(cos(X) = sin(X), X, 0, pi/4), X =:= pi/4, write(end), fail ==> end\\nfalse.",
    );
}

#[test]
fn what_has_no_list_of_solutions_says_why() {
    calculates(
        "solve(abs(X - 1) + abs(X + 1) = 2, X, -5, 5) ==> !between -1 and 1
        solve(floor(X) = 2, X, 0, 5) ==> !between 2 and 3 at
        solve(floor(X/3) = 1, X, -10, 100) ==> !between 3 and 6 at
        solve(abs(sign(X)) = 1, X, -1, 1) ==> !between -1 and 0 at
        solve(X/X = 1, X) ==> !every value of X
        solve(exp(X - sqrt(2)) = 1 + X - sqrt(2), X, 0, 3) ==> !near 1.414213562
        solve(sin(X) = 0, X) ==> !needs a range
        solve(X = 1, X, 2, 0) ==> !low end comes first
        solve([X*Y = 3, X^2 - Y^2 = 1], [X, Y]) ==> !equations 1 and 2 are not linear
        solve([X*Y = 3], [X, Y]) ==> !more unknowns than equations
        solve([Y = sin(X), 2*Y = 1], [X, Y]) ==> !needs a range
        solve(floor(10^12*(X - 1)) = 3, X, 0, 2) ==> !between 1.000000000003 and 1.000000000004 at
        solve(sqrt(X + 1) - sqrt(X) = 1e-9, X) ==> !too close over a long way
        solve(abs(X) = X, X) ==> !every value above 0 at
        solve(floor(X)*(X + 5) = 0, X) ==> !between 0 and 1 at which it is defined; proven elsewhere: -5
        solve((X - 3)*(exp(X - sqrt(2)) - 1 - X + sqrt(2)) = 0, X) ==> !proven elsewhere: 3
        solve(X^X = 1/4, X, -2.5, -1) ==> !a negative number has a power
        solve(X^((sin(1)^2 + cos(1)^2 + sin(2) - 2*sin(1)*cos(1))/3) = -2, X, -9, 9) ==> !neither proven nor
        ipmt(0.1, 3, 2, 100) ==> !from 1 to the number of periods
        cumipmt(0.1, 5, 100, 3, 2) ==> !first comes before the last
        effect(0.1, 2.5) ==> !whole number
        xnpv(0.1, [1, 2], [2026-01-01]) ==> !2 and 1 items
        days(2026-02-30, 2026-03-01) ==> !no date
        days('01/02/2026', 2026-03-01) ==> !no date
        days(2026, 2026-03-01) ==> !no date
        irr([-100, 230, -132], 0.15) ==> !irr(Flows, 0.2)
        pmt(-2, 2, 100) ==> !no value at this rate
        solve([X + Y + Z = 1], [X, Y, Z]) ==> !Y and Z are free
        solve(X^2, X) ==> !needs an equation
        solve(1 = 1, 3) ==> !no value yet
        nper(0.01, -5, 1000) ==> !never repays
        pmt(0.1, 0, 100) ==> !number of periods
        pmt(0.1, 2, 100, 0, 2) ==> !timing is 0
        irr([1, 2]) ==> !flows one way
        irr([-100, 100, -100]) ==> !no rate above",
    );
}

#[test]
fn false_means_that_there_is_no_solution() {
    calculates(
        "solve(floor(X*abs(X)) = 1, X, -2, 2) ==> !between 1 and 1.414213562 at
        solve(min(1/X, min(X, -1)) = -1, X, -2, 1) ==> !between 0 and 1 at
        solve(X^ceiling(X) = -1, X, -3, 0) ==> X = -1.
        solve(X^floor(X) = 1/4, X, -2.5, -1) ==> X = -2.
        solve(root(-8, N) = -2, N, 1, 5) ==> N = 3.
        solve(root(-8, N) = 4, N, 1, 5) ==> false.
        solve((-2)^X = -8, X) ==> X = 3.
        solve(floor(sqrt(X)) = 0, X, -2, 0) ==> X = 0.
        solve(sqrt(X) = sqrt(X), X, -2, -1) ==> false.
        solve(sqrt(-(X^2)) = sqrt(-(X^2)), X) ==> X = 0.
        solve(floor(X) + floor(-X) = 0, X, -1, 1) ==> X = -1 ;\\nX = 0 ;\\nX = 1.",
    );
}

#[test]
fn far_out_at_edges_and_where_sides_touch() {
    calculates(
        "solve(sqrt(X + 5) - sqrt(X) = 1, X) ==> X = 4.
        solve(X*(sqrt(10^60 + 1) - 10^30) = atan(X), X, 1, inf), abs(X/10^30 - pi) < 1e-20, write(far), fail ==> far\\nfalse.
        solve(2^(X^2) = 4^X, X) ==> X = 0 ;\\nX = 2.
        solve(X^2 = 2^X, X, 3, inf) ==> X = 4.
        solve(X^2 = 2^X, X, 100, inf) ==> false.
        solve(X^2 = 4, X, -inf, 0) ==> X = -2.
        solve(X^X = 1, X, 0, 2) ==> X = 0 ;\\nX = 1.
        solve(sqrt(1 - X^2) = X - 1, X) ==> X = 1.
        solve(exp(2*X) - 6*exp(X) + 9 = 0, X), X =:= log(3), write(touches), fail ==> touches\\nfalse.
        solve(cos(2*X) + 4*cos(X) + 3 = 0, X, 0, 4), X =:= pi, write(touches), fail ==> touches\\nfalse.
        solve(sin(X)^2 + sin(X) + 1 = 0, X) ==> false.
        solve([Y = X^2 - 5, X^2 + Y^2 = 25], [X, Y]) ==> Y = 4, X = -3 ;\\nY = -5, X = 0 ;\\nY = 4, X = 3.
        solve([X + Y = 7, 2*X + 2*Y = 14, X*Y = 0], [X, Y]) ==> X = 0, Y = 7 ;\\nX = 7, Y = 0.
        solve([Y = sqrt(X), X^2 = 16], [X, Y]) ==> Y = 2, X = 4.",
    );
}

#[test]
fn dates_and_low_rates_in_each_mode() {
    for mode in ["-c", "--swi", "-e"] {
        let goal = "X is days(2024-02-28, '2024-03-01') + days(2024/1/1, 2024/1/2)";
        let ran =
            if mode == "--swi" { run(&[mode, "-e", goal], "") } else { run(&[mode, goal], "") };
        assert_eq!((&*ran.stdout, &*ran.stderr), ("X = 3.\n", ""), "{mode}");
    }
    let ran = run(&["-c", "pmt(-2, 3, 100)"], "");
    assert!(ran.stdout == "100\n" && ran.stderr.contains("-100% or less"), "{ran:?}");
}

#[test]
fn a_function_that_branches_on_the_unknown_is_an_error() {
    for clauses in [
        "f(X, Y) :- ( X > 0 -> Y = X ; Y = 1 ).",
        "f(0, 1) :- !. f(X, X).",
        "f(X, Y) :- ( X == 0 -> Y = 1 ; Y = X ).",
        "f(X, Y) :- ( integer(X) -> Y = 1 ; Y = X ).",
        "f(X, Y) :- ( memberchk(X, [0, 2]) -> Y = 1 ; Y = X ).",
        "f(X, Y) :- Y is gcd(X, 4).",
        ":- assertz(f(0, 1)), assertz(f(X, X)).",
    ] {
        let ran = run(
            &[],
            format!("{} solve(f(X) = 1, X).", clauses.replace("f(X, X).", "f(X, X) :- true.")),
        );
        assert!(ran.stdout.is_empty() && ran.stderr.contains("branches on"), "{clauses}: {ran:?}");
    }
}

#[test]
fn they_work_in_every_mode_and_with_the_rest_of_prolog() {
    for mode in ["--swi", "--iso", "--decimal", "--calc"] {
        let ran = run(&[mode, "-e", "solve(X * 1.25 = 5, X), Y is pmt(0.1, 2, 2100)"], "");
        assert_eq!(ran.stdout, "X = 4, Y = -1210.\n", "{mode}");
    }
    check(
        "f(X, Y) :- Y is X * X. solve(f(X) = 4, X) ==> X = -2 ; X = 2
        :- assertz((f(X, Y) :- Y is X + 1)). solve(f(X) = 4, X) ==> X = 3
        :- table f/2. f(X, Y) :- Y is 2 * X. solve(f(X) = 4, X), solve(f(Y) = 6, Y) ==> X = 2, Y = 3
        dif(X, 2), solve(X^2 = 4, X) ==> X = -2
        X #> 0, solve(X^2 = 4, X) ==> X = 2
        root(Y) :- solve(X^3 + X = 1, X), Y = X. mp(root^3 + root, 50) =:= 1 ==> true
        set_prolog_flag(decimal_precision, 5), solve(3 * X = 1, X) ==> X = 0d0.33333
        catch(solve(cos(X) = 0, X), _, true), Y is 1 / 2 ==> Y = 0.5
        catch(_ is irr([1]), _, true), Y is 1 / 2 ==> Y = 0.5
        solve(pmt(R, 2, 2000) = -1000, R, -0.5, 1) ==> R = 0
        solve(X, mine) :- X = 1. solve(X, Y) ==> X = 1, Y = mine",
    );
    calculates(
        "X is 7\\nA is 9\\nsolve(X^2 = A, X) ==> X = 7.\\nA = 9.\\nX = -3 ;\\nX = 3.
        solve([x + y = 3, x - y = 1], [x, y]) ==> x = 2, y = 1.
        rate(nper(0.01, -100, 1000), -100, 1000) ==> 0.01
        rate(2.5, -400, 1000) ==> 0",
    );
    let table =
        run(&["--csv", "-", "-e", "Payment is pmt(Rate, 2, Loan)"], "Rate,Loan\n10%,2100\n0,50\n");
    assert_eq!(table.stdout, "Rate,Loan,Payment\n10%,2100,-1210\n0,50,-25\n");
    let formula = Formula::parse("pmt(0.1, 2, Loan)").unwrap();
    assert_eq!(formula.evaluate(&[2100.into()]).unwrap().to_string(), "-1210");
}

#[test]
fn an_end_of_the_range_is_a_solution_even_where_undoing_hides_it() {
    calculates(
        "solve(cos(X) = cos(1), X, -0.5, 1) ==> X = 1.
        solve((X + 2.3)^1.5 = 5.1^1.5, X, -2.7, 2.8) ==> X = 2.8.",
    );
}

#[test]
fn solutions_that_crowd_around_a_place_are_refused_there() {
    let ran = run(&["-c", "solve(sin(1/X) = X, X, -1, 2)"], "");
    assert!(ran.stderr.contains("solutions near 0 can be neither"), "{ran:?}");
}

#[test]
fn a_long_search_meets_the_limits() {
    let ran =
        run(&["--timeout", "0.1", "-e", "solve(sin(X * X) = X / 100000000, X, 0, 100000000)"], "");
    assert!(ran.stderr.contains("resource_error(time)"), "{ran:?}");
    let script = "f(0, X, X) :- !. f(N, X, Y) :- M is N - 1, Z is sin(X), f(M, Z, Y). solve(f(10000000, X) = 0, X, 1, 2). 6 * 7.";
    let ran = run(&["--max-memory", "16M"], script);
    assert!(ran.stderr.contains("resource_error(memory)") && ran.stdout == "42\n", "{ran:?}");
}

#[test]
fn a_long_list_of_flows_meets_the_memory_limit() {
    let ran = run(&["--max-memory", "32M", "-e", "numlist(1, 200000, _L), X is npv(0, _L)"], "");
    assert!(ran.stderr.contains("resource_error(memory)"), "{ran:?}");
}

#[test]
fn hints_lead_to_solve() {
    assert!(run(&["-e", "10 is X + 3"], "").stderr.contains("#= for integers, or solve/2"));
    assert!(run(&["-c", "x^2 = 2"], "").stderr.contains("solve(x^2 = 2, x)"));
    assert_eq!(run(&["-c", "1 + 2 = X"], "").stderr, "");
}
