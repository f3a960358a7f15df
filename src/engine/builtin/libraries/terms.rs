//! Checks of types, and more about terms, numbers and time.

use super::entry;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{Access, Library, Predicate, Solved, internal};
use crate::eval::clock;
use crate::number::{Number, Range, integer::in_range, long};
use crate::term::Cell;

static ERROR_LIBRARY: Library = Library { name: "error", text: include_str!("error.pl") };

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    entry("must_be(Type, Term)", Prolog(&ERROR_LIBRARY), "Raises an error unless Term is of Type, such as positive_integer or list(Type).",
        ["catch(must_be(positive_integer, 0), error(X, _), true)", "X = type_error(positive_integer,0)."]),
    entry("is_of_type(Type, Term)", Prolog(&ERROR_LIBRARY), "Term is of Type.",
        ["is_of_type(list(between(1, 3)), [2])", "true."]),
    entry("type_error(Type, Term)", Prolog(&ERROR_LIBRARY), "Raises that error.",
        ["catch(type_error(integer, a), error(X, _), true)", "X = type_error(integer,a)."]),
    entry("domain_error(Domain, Term)", Prolog(&ERROR_LIBRARY), "Raises that error.",
        ["catch(domain_error(even, 3), error(X, _), true)", "X = domain_error(even,3)."]),
    entry("existence_error(Kind, Term)", Prolog(&ERROR_LIBRARY), "Raises that error.",
        ["catch(existence_error(key, k), error(X, _), true)", "X = existence_error(key,k)."]),
    entry("permission_error(Action, Kind, Term)", Prolog(&ERROR_LIBRARY), "Raises that error.",
        ["catch(permission_error(a, b, c), error(X, _), true)", "X = permission_error(a,b,c)."]),
    entry("instantiation_error(Term)", Prolog(&ERROR_LIBRARY), "Raises that error.",
        ["catch(instantiation_error(_), error(X, _), true)", "X = instantiation_error."]),
    entry("assertion(Goal)", Prolog(&ERROR_LIBRARY), "Raises an error unless Goal succeeds; binds nothing.",
        ["assertion(1 < 2)", "true."]),
    entry("subsumes_term(General, Specific)", Prolog(&ERROR_LIBRARY), "Specific is an instance of General.",
        ["subsumes_term(f(_), f(a))", "true."]),
    entry("=@=(Term, Other)", Prolog(&ERROR_LIBRARY), "They differ only in the names of their variables.",
        ["f(_A, _B) =@= f(_, _)", "true."]),
    entry("\\=@=(Term, Other)", Prolog(&ERROR_LIBRARY), "They differ in more.",
        ["f(_A, _A) \\=@= f(_, _)", "true."]),
    entry("dif(Term, Other)", Prolog(&ERROR_LIBRARY), "They differ. It does not wait: an error says if that depends on a variable.",
        ["member(X, [1, 2]), dif(X, 1)", "X = 2."]),
    entry("duplicate_term(Term, Copy)", Prolog(&ERROR_LIBRARY), "The same as copy_term.",
        ["duplicate_term(f(a), X)", "X = f(a)."]),
    entry("option(Option, Options)", Prolog(&ERROR_LIBRARY), "The first of Options with its name; a third argument is a default.",
        ["option(base(X), [places(2)], 10)", "X = 10."]).up_to(3),
    entry("gensym(Base, Atom)", Prolog(&ERROR_LIBRARY), "Base with the next number after it.",
        ["gensym(step, _), gensym(step, X)", "X = step2."]),
    entry("numbervars(Term, Start, End)", Prolog(&ERROR_LIBRARY), "Binds the variables to '$VAR'(N), which is written as a letter.",
        ["numbervars(f(_A, _, _A), 0, X)", "X = 2."]),
    entry("compound_name_arguments(Term, Name, Arguments)", Prolog(&ERROR_LIBRARY), "The parts of a compound.",
        ["compound_name_arguments(X, f, [1])", "X = f(1)."]),
    entry("compound_name_arity(Term, Name, Arity)", Prolog(&ERROR_LIBRARY), "The name and arity of a compound.",
        ["compound_name_arity(f(a), _, X)", "X = 1."]),
    entry("current_predicate(Name/Arity)", Prolog(&ERROR_LIBRARY), "Each of your predicates that has clauses.",
        ["assertz(here(1)), current_predicate(here/X)", "X = 1."]),
    internal("$arg", 3, Prolog(&ERROR_LIBRARY)),
    internal("$predicates", 1, Native1(predicates)),
    entry("rational(Number, Numerator, Denominator)", Prolog(&ERROR_LIBRARY), "The parts of a rational or an integer.",
        ["rational(3r4, _, X)", "X = 4."]),
    entry("nth_integer_root_and_remainder(N, Integer, Root, Remainder)", Prolog(&ERROR_LIBRARY), "Integer is Root ^ N + Remainder.",
        ["nth_integer_root_and_remainder(3, 30, X, 3)", "X = 3."]),
    internal("$root", 3, Native3(root)),
    entry("get_time(Seconds)", Native1(|access, now| access.unify(now, Cell::float(clock::now()))), "The time since 1970, as a float.",
        ["get_time(_T), float(_T)", "true."]),
    entry("statistics(Key, Value)", Prolog(&ERROR_LIBRARY), "cputime, inferences, or runtime, walltime and process_cputime.",
        ["statistics(runtime, [_Total, _]), integer(_Total)", "true."]),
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

fn root(access: &mut Access, degree: Cell, size: Cell, root: Cell) -> Solved {
    let (degree, size) = (access.integer(degree)?, access.integer(size)?.into_integer()?);
    in_range(&degree, Range::Positive)?;
    let degree = degree.count()?.unsigned_abs().min(size.bits() + 1);
    let found = long::root(&size, degree, &access.cx().signal)?.0;
    access.unify_number(root, Number::from(found))
}
