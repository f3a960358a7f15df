//! Further control constructs, and directives.

use super::grammar;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::world::InputRequest;
use crate::term::{Cell, Snapshot, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Control and directives",
    page: ManualPage::Libraries,
    clauses: include_str!("constructs.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("*->(If, Then)", Inline, "Then, for every solution of If; with ; an else branch if there is none.",
        ["findall(_N, (member(_N, [1, 2]) *-> true ; _N = 0), X)", "X = [1,2]."]),
    library_row("setup_call_cleanup(Setup, Goal, Cleanup)", Prolog, "Runs Cleanup once Goal has no choice left, has failed, has raised or is cut.",
        ["setup_call_cleanup(true, true, X = done)", "X = done."]),
    library_row("call_cleanup(Goal, Cleanup)", Prolog, "Calls Goal, and then Cleanup once Goal has finished, failed or raised an error.",
        ["call_cleanup(X = 1, true)", "X = 1."]),
    internal("$guard", 2, Native2(guard)),
    internal("$unguard", 1, Native1(unguard)),
    library_row("phrase(Body, List)", Prolog, "List is what a grammar rule's body describes; a third argument is what is left.",
        ["phrase(([a], [X]), [a, b])", "X = b."]).up_to(3),
    internal("$grammar_body", 4, Native4(grammar::translate_body)),
    library_row(":(Module, Goal)", Prolog, "Runs Goal; there is only one module.",
        ["lists:append([1], [2], X)", "X = [1,2]."]).up_to(9),
    library_row("module(Name, Exports)", Prolog, "Declares the operators among Exports, and nothing more.",
        ["module(sums, [op(700, xfx, adds)])", "true."]),
    library_row("multifile(Name/Arity)", Prolog, "Lets several files add clauses, as dynamic does.",
        ["multifile(rate/2)", "true."]),
    library_row("meta_predicate(Heads)", Prolog, "Accepted; it has no effect without modules.",
        ["meta_predicate(twice(0))", "true."]),
    library_row("style_check(Option)", Prolog, "Accepted, with no effect.",
        ["style_check(-singleton)", "true."]),
    library_row("garbage_collect", Prolog, "Accepted; memory is collected without it.",
        ["garbage_collect", "true."]),
    library_row("garbage_collect_atoms", Prolog, "Does nothing, since unused atoms are freed when that is due.",
        ["garbage_collect_atoms", "true."]),
    library_row("trim_stacks", Prolog, "Does nothing, since the stacks shrink when that is due.",
        ["trim_stacks", "true."]),
    library_row("set_prolog_stack(Stack, Setting)", Prolog, "Accepted, and changes nothing: one limit holds for all memory.",
        ["set_prolog_stack(global, limit(2000000000))", "true."]),
    library_row("main", Prolog, "Calls your main/1 with the flag argv.",
        ["main(Words) :- print(Words). :- main", "[]"]),
    library_row("make", Native0(|access| access.ask(InputRequest::Make)), "Consults again the files that have changed.",
        ["make", "true."]),
];

/// Registers a cleanup goal, which runs if the choice point with this index is cut.
fn guard(access: &mut Access, choice: Cell, goal: Cell) -> GoalResult {
    let choice = access.count(choice)?;
    let heap = &mut access.store.heap;
    let sure = heap.compound(atom::SEMICOLON, &[goal, atom::TRUE.into()]);
    access.world.reserve_for_code(access.store, &access.store.heap, sure)?;
    access.world.cleanups.set(choice, Snapshot::of(&access.store.heap, sure));
    access.store.cleanup_barrier = access.world.cleanups.barrier();
    Ok(true)
}

fn unguard(access: &mut Access, choice: Cell) -> GoalResult {
    let choice = access.count(choice)?;
    access.world.cleanups.remove(choice);
    access.store.cleanup_barrier = access.world.cleanups.barrier();
    Ok(true)
}
