//! Further ways to compare and take apart terms.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, ManualPage, Predicate, PredicateFamily, Solved, internal, library_row,
};
use crate::term::Cell;

pub static FAMILY: PredicateFamily = PredicateFamily {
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
    library_row("duplicate_term(Term, Copy)", Prolog, "The same as copy_term.",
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
    internal("$arg", 3, Prolog),
    internal("$predicates", 1, Native1(predicates)),
];

fn predicates(access: &mut Access, list: Cell) -> Solved {
    let database = &access.world.database;
    let defined = database
        .user_procedures(usize::MAX)
        .into_iter()
        .filter(|&id| !database[id].clauses().is_empty());
    let items: Vec<Cell> =
        defined.map(|id| access.store.heap.indicator(database[id].indicator())).collect();
    access.unify_list(list, &items)
}
