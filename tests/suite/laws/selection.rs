//! Choosing among clauses changes no solution. The oracle is the same predicate with its heads and
//! guards hidden in its bodies, where every clause has to be tried in turn.

use std::process::Command;

use fastrand::Rng;

use crate::support::{QUOREM, finish};

const CALLS: usize = 24;

const DRIVER: &str = "
    :- set_prolog_flag(warnings, false).
    next(A, B, C, r(A, B, C)).
    show(T) :- acyclic_term(T) -> \\+ \\+ ( copy_term(T, C, _), numbervars(C, 0, _), print(C) ) ; write(cyclic).
    try(Setup, Goal) :-
        catch(forall((Setup, Goal), (Goal =.. [_|Arguments], show(Arguments))), error(E, _), (functor(E, Name, _), write(Name))),
        nl.
";

#[rustfmt::skip]
const GUARDS: [&str; 16] = [
    "X < Y", "X >= Y", "Y > X", "X =:= 1", "0 is X mod 2", "1 is X - Y", "X #> 0", "X == Y",
    "var(X)", "nonvar(Y)", "atom(X)", "integer(X)", "number(Y)", "atomic(X)", "compound(X)", "true",
];

#[rustfmt::skip]
const SETUPS: [&str; 8] = [
    "true", "true", "true", "dif(U, [_|_])", "dif(U, V)", "freeze(U, fail)", "freeze(U, member(V, [1, 2]))", "V = U",
];

fn one_of(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn term(random: &mut Rng, leaves: &[&'static str], depth: usize) -> String {
    let kind = if depth == 0 { 9 } else { random.u8(..7) };
    let mut inner = || term(random, leaves, depth - 1);
    match kind {
        0 | 1 => format!("[{}|{}]", inner(), inner()),
        2 => format!("f({})", inner()),
        _ => one_of(random, leaves).into(),
    }
}

fn arguments(random: &mut Rng, leaves: &[&'static str]) -> String {
    [1, 2, 1].map(|depth| term(random, leaves, depth)).join(", ")
}

/// The clauses of both predicates, and pairs of calls that must print the same line.
fn script(random: &mut Rng, index: usize) -> String {
    let mut text = String::new();
    for clause in 0..random.u8(2..5) {
        let head = arguments(random, &["X", "X", "Y", "Y", "Z", "_", "_", "1", "[]"]);
        let guard = format!("{}, ", one_of(random, &GUARDS)).repeat(random.usize(..2));
        let cut = one_of(random, &["!, ", "!, ", ""]);
        // A last call lets the head's variables take over the slots of the arguments.
        let goal = if random.bool() {
            format!("next(Z, {clause}, X, R)")
        } else {
            format!("R = {clause}")
        };
        let body = match format!("{guard}{cut}").strip_suffix(", ") {
            Some(opening) if random.u8(..5) == 0 => format!("({opening}), {goal}"),
            _ => format!("{guard}{cut}{goal}"),
        };
        text += &format!("p{index}({head}, R) :- {body}.\n");
        text += &format!("q{index}(A, B, C, R) :- true, t(A, B, C) = t({head}), {body}.\n");
    }
    for _ in 0..CALLS {
        let given = arguments(random, &["U", "U", "V", "_", "1", "1", "2", "[]", "1.0", "1+1"]);
        let setup = one_of(random, &SETUPS);
        for name in ["p", "q"] {
            text += &format!(":- try(({setup}), {name}{index}({given}, _)).\n");
        }
    }
    text
}

fn check(seed: u64, count: usize, variables: &[(&str, &str)]) {
    let mut random = Rng::with_seed(seed);
    let scripts: Vec<String> = (0..count).map(|index| script(&mut random, index)).collect();
    let text = format!("{DRIVER}{}", scripts.concat());
    let ran = finish(Command::new(QUOREM).envs(variables.iter().copied()), text.as_bytes());
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert_eq!(lines.len(), 2 * CALLS * count, "{}", ran.stderr);
    for (index, pair) in lines.chunks(2).enumerate() {
        assert_eq!(pair[0], pair[1], "call {} of\n{}", index % CALLS, scripts[index / CALLS]);
    }
    let solved = lines.iter().filter(|line| line.starts_with('[')).count();
    assert!(solved > lines.len() / 10, "only {solved} calls have a solution");
}

#[test]
fn drawn_predicates_give_the_solutions_of_trying_every_clause() {
    check(1, 3000, &[]);
}

#[test]
fn they_do_so_with_a_collection_at_every_call() {
    check(2, 40, &[("QUOREM_STRESS", "1")]);
}
