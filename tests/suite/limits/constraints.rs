//! Constraints and waiting goals keep to the limits, and their loops run in constant memory.

use super::probe::Probe;
use super::{capped, each_ends_in, peak_memory};
use crate::support::{finish, folder_with};

/// Half as much again as a limit of 16 MiB, and 32 MiB for the program itself.
const ALLOWED_MEBIBYTES: usize = 56;

#[test]
fn one_step_of_propagation_stays_within_the_memory_limit() {
    for goal in [
        "all_different([X|L]), X = B",
        "all_distinct([B|L])",
        "maplist(#\\=(X), L), X = B",
        "L ins 0..sup, sum(L, #=, B)",
        "L ins 1..sup, scalar_product(Bs, L, #=<, B * B)",
        "chain([B|L], #<)",
        "X #\\= B, maplist(=(X), L), element(_, L, Y), Y #\\= B + 2",
        "X in 0..B, labeling([bisect], [X])",
        "X in 0..B, label([X]), X < 0",
    ] {
        let values = "B is 10^200000, length(L, 3000), length(Bs, 3000), maplist(=(B), Bs)";
        let script = format!("catch(({values}, {goal}), _, true), fail ; true.");
        let peak = peak_memory(&["--max-memory", "16M", "--timeout", "2"], script);
        assert!(peak <= ALLOWED_MEBIBYTES, "{peak} MiB for {goal}");
    }
}

#[test]
fn collected_solutions_count_toward_the_memory_limit() {
    let mut probe = Probe::start(&["--max-memory", "64M", "--max-solutions", "100000000"], "");
    assert!(probe.ask("between(1, inf, X).").unwrap().contains("resource_error(memory)"));
    assert!(probe.peak_mebibytes() <= 128, "{} MiB", probe.peak_mebibytes());
}

/// A step that runs out of memory is tried again after a collection, and must not be taken twice.
#[test]
fn a_search_near_the_memory_limit_loses_no_solution() {
    let script = "
        litter(N) :- numlist(1, N, _).
        _B is 10^20000, _T is _B + 7,
        findall(_D, (between(1, 40, _N), _S is _N * 1500, litter(_S), _X in _B.._T, labeling([bisect], [_X]), _D is _X - _B), _L),
        sum_list(_L, X).";
    each_ends_in(&["--max-memory", "3M"], &(40 * 28).to_string(), &[script]);
}

#[test]
fn loops_run_in_constant_memory_wherever_the_collection_falls() {
    let loops = [
        "consume(L), produce(60000, L)",
        "consume(L), produce(60000, L), pad",
        "drop(60000)",
        "relay(60000, _, _)",
    ];
    for length in [0, 1, 2, 3, 5, 8] {
        let padding = "pad, ".repeat(length);
        let program = format!(
            ":- dynamic pad/0. pad :- true.
            consume(L) :- freeze(L, next(L)).
            next([]) :- true.
            next([_|T]) :- {padding} consume(T).
            produce(N, L) :- ( N =:= 0 -> L = [] ; L = [item(N, N, N)|T], M is N - 1, produce(M, T) ).
            drop(0) :- !.
            drop(N) :- X #> N, {padding} X #< N + 5, M is N - 1, drop(M).
            relay(0, _, _) :- !.
            relay(N, X, Old) :- when((nonvar(X) ; nonvar(New)), true), Old = N, {padding} M is N - 1, relay(M, X, New)."
        );
        for body in loops {
            let script = format!("{program}\nmain :- {body}.\nonce((main, X = done)).");
            each_ends_in(&["--max-memory", "3M"], "done", &[&script]);
        }
    }
}

#[test]
fn opening_a_named_pipe_ends_at_the_deadline() {
    let mut probe = Probe::start(&["--timeout", "0.2"], "");
    for query in ["open(pipe, read, _).", "consult(pipe)."] {
        let reply = probe.ask(query).unwrap();
        assert!(reply.contains("resource_error(time)"), "{query} gave {reply}");
    }
}

#[test]
fn reading_a_long_term_ends_at_the_deadline() {
    let folder = folder_with(&[("long.pl", &format!("[{}1].", "f(a,1.5),".repeat(700_000)))]);
    let file = folder.path().join("long.pl");
    let file = file.display();
    let queries =
        [format!("open('{file}', read, _S), read(_S, _)."), format!("consult('{file}').")];
    each_ends_in(&["--timeout", "0.02"], "resource_error(time)", &[&queries[0], &queries[1]]);
}

#[test]
fn goals_that_share_a_term_are_gathered_in_linear_time() {
    let mut probe = Probe::start(&[], "wait(L, X) :- freeze(X, g(L)).");
    let reply = probe.ask("length(_L, 100000), maplist(wait(_L), _L), frozen(_L, _), fail.");
    assert!(reply.unwrap().contains("\"status\":\"false\""));
}

#[test]
fn an_endless_run_of_zero_bytes_is_no_table() {
    let ran = finish(&mut capped(&["--csv", "/dev/zero", "--total", "A"]), b"");
    assert!(ran.status > 0 && ran.stderr.contains("binary"), "{ran:?}");
}

#[test]
fn a_cyclic_condition_is_an_error() {
    let queries =
        ["C = (C, nonvar(_)), when(C, true).", "C = (nonvar(_) ; (C, C)), when(C, true)."];
    each_ends_in(&[], "representation_error(acyclic_term)", &queries);
}
