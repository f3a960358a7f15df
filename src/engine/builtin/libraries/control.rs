//! Solutions, control constructs, directives and the tracer.

use super::entry;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{Access, Library, Predicate, Solved, grammar, internal};
use crate::engine::world::Request;
use crate::term::{Cell, Snapshot, atom};

static AGGREGATE_LIBRARY: Library =
    Library { name: "aggregate", text: include_str!("aggregate.pl") };
static CONSTRUCTS_LIBRARY: Library =
    Library { name: "constructs", text: include_str!("constructs.pl") };
static TRACE_LIBRARY: Library = Library { name: "trace", text: include_str!("trace.pl") };

#[rustfmt::skip]
pub const SOLUTIONS: &[Predicate] = &[
    entry("aggregate(Aggregate, Goal, Result)", Prolog(&AGGREGATE_LIBRARY), "Like aggregate_all, for each value of the free variables, as bagof has them.",
        ["aggregate(max(_N), member(_N, [1, 3, 2]), X)", "X = 3."]),
    entry("aggregate(Aggregate, Key, Goal, Result)", Prolog(&AGGREGATE_LIBRARY), "The same, once for each Key.",
        ["aggregate(sum(_N), _K, member(_K-_N, [a-1, a-1, b-1]), X)", "X = 2."]),
    entry("aggregate_all(Aggregate, Key, Goal, Result)", Prolog(&AGGREGATE_LIBRARY), "Like aggregate_all, once for each Key.",
        ["aggregate_all(count, _N, member(_N, [1, 1, 2]), X)", "X = 2."]),
    internal("$item", 2, Prolog(&AGGREGATE_LIBRARY)).reachable(),
    entry("foreach(Generator, Goal)", Prolog(&AGGREGATE_LIBRARY), "The conjunction of Goal for each solution of Generator.",
        ["foreach(member(_N, [1, 2]), X = same)", "X = same."]),
    entry("findall(Template, Goal, List, Tail)", Prolog(&AGGREGATE_LIBRARY), "Like findall, with Tail after the items.",
        ["findall(_N, member(_N, [1, 2]), X, [3])", "X = [1,2,3]."]),
    entry("findnsols(Count, Template, Goal, List)", Prolog(&AGGREGATE_LIBRARY), "The solutions, Count at a time.",
        ["findnsols(2, _N, between(1, inf, _N), X), !", "X = [1,2]."]),
    entry("limit(Count, Goal)", Prolog(&AGGREGATE_LIBRARY), "The first Count solutions.",
        ["findall(_N, limit(3, between(1, inf, _N)), X)", "X = [1,2,3]."]),
    entry("offset(Count, Goal)", Prolog(&AGGREGATE_LIBRARY), "The solutions after the first Count.",
        ["offset(2, between(1, 3, X))", "X = 3."]),
    entry("call_nth(Goal, N)", Prolog(&AGGREGATE_LIBRARY), "The Nth solution.",
        ["call_nth(member(X, [a, b, c]), 2)", "X = b."]),
    entry("distinct(Goal)", Prolog(&AGGREGATE_LIBRARY), "The solutions that differ, or with an argument before Goal, that differ in it.",
        ["findall(_N, distinct(member(_N, [1, 1, 2])), X)", "X = [1,2]."]).up_to(2),
    entry("order_by(Keys, Goal)", Prolog(&AGGREGATE_LIBRARY), "The solutions, sorted by a list of asc(Key) and desc(Key).",
        ["findall(_N, order_by([desc(_N)], member(_N, [1, 3, 2])), X)", "X = [3,2,1]."]),
];

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    entry("*->(If, Then)", Inline, "Then, for every solution of If; with ; an else branch if there is none.",
        ["findall(_N, (member(_N, [1, 2]) *-> true ; _N = 0), X)", "X = [1,2]."]),
    entry("setup_call_cleanup(Setup, Goal, Cleanup)", Prolog(&CONSTRUCTS_LIBRARY), "Runs Cleanup once Goal has no choice left, has failed, has raised or is cut.",
        ["setup_call_cleanup(true, true, X = done)", "X = done."]),
    entry("call_cleanup(Goal, Cleanup)", Prolog(&CONSTRUCTS_LIBRARY), "The same, with nothing to set up.",
        ["call_cleanup(X = 1, true)", "X = 1."]),
    internal("$guard", 2, Native2(guard)),
    internal("$unguard", 1, Native1(unguard)),
    entry("phrase(Body, List)", Prolog(&CONSTRUCTS_LIBRARY), "List is what a grammar rule's body describes; a third argument is what is left.",
        ["phrase(([a], [X]), [a, b])", "X = b."]).up_to(3),
    internal("$grammar_body", 4, Native4(grammar::translate_body)),
    entry(":(Module, Goal)", Prolog(&CONSTRUCTS_LIBRARY), "Runs Goal; there is only one module.",
        ["lists:append([1], [2], X)", "X = [1,2]."]).up_to(9),
    entry("module(Name, Exports)", Prolog(&CONSTRUCTS_LIBRARY), "Declares the operators among Exports, and nothing more.",
        ["module(sums, [op(700, xfx, adds)])", "true."]),
    entry("multifile(Name/Arity)", Prolog(&CONSTRUCTS_LIBRARY), "Lets several files add clauses; the same as dynamic.",
        ["multifile(rate/2)", "true."]),
    entry("meta_predicate(Heads)", Prolog(&CONSTRUCTS_LIBRARY), "Accepted; it has no effect without modules.",
        ["meta_predicate(twice(0))", "true."]),
    entry("style_check(Option)", Prolog(&CONSTRUCTS_LIBRARY), "Accepted, with no effect.",
        ["style_check(-singleton)", "true."]),
    entry("main", Prolog(&CONSTRUCTS_LIBRARY), "Calls your main/1 with the flag argv.",
        ["main(Words) :- print(Words). :- main", "[]"]),
    entry("make", Native0(|access| access.ask(Request::Make)), "Consults again the files that have changed.",
        ["make", "true."]),
    entry("trace", Native0(|access| set_tracing(access, true)), "Shows the calls, exits, failures and each is of your queries, on standard error.",
        ["trace, notrace", "true."]),
    entry("notrace", Native0(|access| set_tracing(access, false)), "Ends that.",
        ["notrace", "true."]),
    internal("$trace", 1, Prolog(&TRACE_LIBRARY)).reachable(),
    internal("$is_tracing", 0, Native0(|access| Ok(access.world.is_tracing))),
    internal("$is_users", 1, Native1(|access, goal| Ok(goal.indicator().and_then(|found| access.world.database.user_procedure(found)).is_some()))),
    internal("$cut_to", 1, Native1(cut_to)),
];

fn set_tracing(access: &mut Access, is_on: bool) -> Solved {
    access.world.is_tracing = is_on;
    Ok(true)
}

fn cut_to(access: &mut Access, count: Cell) -> Solved {
    access.store.cut(access.count(count)?);
    access.world.budget.call_for_checkpoint();
    Ok(true)
}

/// Has a goal run if the choice point with this index is cut.
fn guard(access: &mut Access, choice: Cell, goal: Cell) -> Solved {
    let (choice, heap) = (access.count(choice)?, &mut access.store.heap);
    let sure = heap.compound(atom::SEMICOLON, &[goal, atom::TRUE.into()]);
    access.world.reserve_for_code(access.store, &access.store.heap, sure)?;
    access.world.cleanups.pop_if(|(own, _)| *own == choice);
    access.world.cleanups.push((choice, Snapshot::of(&access.store.heap, sure)));
    access.store.cleanup_barrier = choice + 1;
    Ok(true)
}

fn unguard(access: &mut Access, choice: Cell) -> Solved {
    let choice = access.count(choice)?;
    access.world.cleanups.retain(|(own, _)| *own != choice);
    access.store.cleanup_barrier = access.world.cleanups.last().map_or(0, |(own, _)| own + 1);
    Ok(true)
}
