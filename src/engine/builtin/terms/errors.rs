//! `library(error)`: checking types and raising errors.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "error",
    page: ManualPage::Libraries,
    clauses: include_str!("errors.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("must_be(Type, Term)", Prolog, "Raises an error unless Term is of Type, such as positive_integer or list(Type).",
        ["catch(must_be(positive_integer, 0), error(X, _), true)", "X = type_error(positive_integer,0)."]),
    library_row("is_of_type(Type, Term)", Prolog, "Term is of Type.",
        ["is_of_type(list(between(1, 3)), [2])", "true."]),
    library_row("type_error(Type, Term)", Prolog, "Raises the error for a term that is not of this type.",
        ["catch(type_error(integer, a), error(X, _), true)", "X = type_error(integer,a)."]),
    library_row("domain_error(Domain, Term)", Prolog, "Raises the error for a term that lies outside this domain.",
        ["catch(domain_error(even, 3), error(X, _), true)", "X = domain_error(even,3)."]),
    library_row("existence_error(Kind, Term)", Prolog, "Raises the error for a thing of this kind that does not exist.",
        ["catch(existence_error(key, k), error(X, _), true)", "X = existence_error(key,k)."]),
    library_row("permission_error(Action, Kind, Term)", Prolog, "Raises the error for an action that is not allowed on a term.",
        ["catch(permission_error(a, b, c), error(X, _), true)", "X = permission_error(a,b,c)."]),
    library_row("instantiation_error(Term)", Prolog, "Raises the error for a term that is unbound where a value is needed.",
        ["catch(instantiation_error(_), error(X, _), true)", "X = instantiation_error."]),
    library_row("assertion(Goal)", Prolog, "Raises an error unless Goal succeeds; binds nothing.",
        ["assertion(1 < 2)", "true."]),
];
