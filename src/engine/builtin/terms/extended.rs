//! Further ways to compare and take apart terms.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::{Cell, Variant, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Terms",
    page: ManualPage::Libraries,
    clauses: include_str!("extended.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("subsumes_term(General, Specific)", Prolog, "Specific is an instance of General.",
        ["subsumes_term(f(_), f(a))", "true."]),
    library_row("=@=(Term, Other)", Prolog, "They differ only in the names of their variables.",
        ["f(_A, _B) =@= f(_, _)", "true."]),
    library_row("\\=@=(Term, Other)", Prolog, "They differ in more.",
        ["f(_A, _A) \\=@= f(_, _)", "true."]),
    library_row("duplicate_term(Term, Copy)", Prolog, "A copy of Term with new variables, as copy_term makes it.",
        ["duplicate_term(f(a), X)", "X = f(a)."]),
    library_row("option(Option, Options)", Prolog, "The first of Options with its name; a third argument is a default.",
        ["option(base(X), [places(2)], 10)", "X = 10."]).up_to(3),
    library_row("gensym(Base, Atom)", Prolog, "Base with the next number after it.",
        ["gensym(step, _), gensym(step, X)", "X = step2."]),
    library_row("numbervars(Term, Start, End)", Prolog, "Binds the variables to '$VAR'(N), which is written as a letter.",
        ["numbervars(f(_A, _, _A), 0, X)", "X = 2."]),
    library_row("compound_name_arguments(Term, Name, Arguments)", Prolog, "The parts of a compound.",
        ["compound_name_arguments(X, f, [1])", "X = f(1)."]),
    library_row("compound_name_arity(Term, Name, Arity)", Prolog, "The name and arity of a compound.",
        ["compound_name_arity(f(a), _, X)", "X = 1."]),
    library_row("current_predicate(Name/Arity)", Prolog, "Each of your predicates that has clauses.",
        ["assertz(here(1)), current_predicate(here/X)", "X = 1."]),
    
    internal("$are_variants", 3, Native3(are_variants)),
    internal("$predicates", 1, Native1(predicates)),
];

/// Decides for small terms without long numbers, and fails for others.
fn are_variants(access: &mut Access, term: Cell, other: Cell, verdict: Cell) -> GoalResult {
    const SMALL_NODES: usize = 256;
    let key = |term| {
        Variant::of(&access.store.heap, term, SMALL_NODES).filter(|key| !key.has_boxed_numbers())
    };
    let (Some(own), Some(other)) = (key(term), key(other)) else { return Ok(false) };
    access.unify(verdict, if own == other { atom::TRUE } else { atom::FALSE })
}

fn predicates(access: &mut Access, list: Cell) -> GoalResult {
    let database = &access.world.database;
    let defined = database
        .user_procedures(usize::MAX)
        .into_iter()
        .filter(|&id| !database[id].clauses().is_empty());
    let items: Vec<Cell> =
        defined.map(|id| access.store.heap.indicator(database[id].indicator())).collect();
    access.unify_list(list, &items)
}
