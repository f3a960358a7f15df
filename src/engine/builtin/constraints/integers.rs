//! Arithmetic that runs in all directions: comparisons, domains and truth values.

use super::domains;
use super::expressions::{compare, compare_by_name, connect};
use crate::constraint::Comparison::*;
use crate::constraint::Connective::*;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, internal, library_row, row};
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Integer constraints",
    page: ManualPage::Libraries,
    clauses: "",
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("#=", 2, "X #= Y", Native2(|access, x, y| compare(access, Equal, x, y)),
        "Two integer expressions are equal. Either may have unknowns, under + - * // div rem mod ^ abs min and max.",
        ["10 #= X + 3", "X = 7."]).extension(),
    row("#\\=", 2, "X #\\= Y", Native2(|access, x, y| compare(access, NotEqual, x, y)),
        "Two integer expressions differ.", ["X in 1..2, X #\\= 1", "X = 2."]).extension(),
    row("#<", 2, "X #< Y", Native2(|access, x, y| compare(access, Less, x, y)),
        "X is less than Y.", ["X in 1..9, X #< 2", "X = 1."]).extension(),
    row("#>", 2, "X #> Y", Native2(|access, x, y| compare(access, Greater, x, y)),
        "X is greater than Y.", ["X in 1..9, X #> 8", "X = 9."]).extension(),
    row("#=<", 2, "X #=< Y", Native2(|access, x, y| compare(access, AtMost, x, y)),
        "X is at most Y.", ["X in 1..9, 2 * X #=< 3", "X = 1."]).extension(),
    row("#>=", 2, "X #>= Y", Native2(|access, x, y| compare(access, AtLeast, x, y)),
        "X is at least Y.", ["X in 1..9, X * X #>= 70", "X = 9."]).extension(),
    internal("$compare_integers", 3, Native3(compare_by_name)),
    row("in", 2, "X in Domain", Native2(domains::restrict),
        "X is an integer in a domain such as 1..5, 0..sup or inf..0 \\/ 7.", ["X in 1..5, X in 5..sup", "X = 5."]).extension(),
    row("ins", 2, "List ins Domain", Native2(domains::restrict_each),
        "Each item of List is in Domain.", ["[X, _Y] ins 0..1, X #> _Y", "X = 1."]).extension(),
    library_row("fd_var(X)", Native1(domains::is_constrained), "X is a variable that must be an integer.",
        ["\\+ \\+ (_N #> 0, fd_var(_N))", "true."]),
    library_row("fd_dom(X, Domain)", Native2(domains::whole), "The values that X may still take.",
        ["_N in 1..9, fd_dom(_N, _Low.._), _N = 2, X = _Low", "X = 1."]),
    library_row("fd_inf(X, Least)", Native2(domains::least), "The least of them, or inf.",
        ["_N #> 3, fd_inf(_N, X), _N = 5", "X = 4."]),
    library_row("fd_sup(X, Greatest)", Native2(domains::greatest), "The greatest of them, or sup.",
        ["_N #> 3, fd_sup(_N, X), _N = 5", "X = sup."]),
    library_row("fd_size(X, Size)", Native2(domains::size), "How many there are, or sup.",
        ["_N in 1..9, _N #\\= 4, fd_size(_N, X), _N = 5", "X = 8."]),
    row("#<==>", 2, "P #<==> Q", Native2(|access, p, q| connect(access, Equivalent, p, q)),
        "Two constraints are both true or both false. A variable stands for a truth value, 1 or 0.",
        ["X #<==> (_N #> 4), _N = 7", "X = 1."]).extension(),
    row("#==>", 2, "P #==> Q", Native2(|access, p, q| connect(access, Implies, p, q)),
        "If P is true, so is Q.", ["_N #> 0 #==> X #= 1, _N = 5", "X = 1."]).extension(),
    row("#<==", 2, "P #<== Q", Native2(|access, p, q| connect(access, ImpliedBy, p, q)),
        "P is true if Q is.", ["X #= 1 #<== _N #> 0, _N = 5", "X = 1."]).extension(),
    row("#\\/", 2, "P #\\/ Q", Native2(|access, p, q| connect(access, Or, p, q)),
        "At least one of the two is true.", ["X #= 1 #\\/ X #= 5, X #> 1", "X = 5."]).extension(),
    row("#/\\", 2, "P #/\\ Q", Native2(|access, p, q| connect(access, And, p, q)),
        "Both are true.", ["X #> 1 #/\\ X #< 3", "X = 2."]).extension(),
    row("#\\", 1, "#\\ P", Native1(|access, p| connect(access, Equivalent, p, Cell::int(0))),
        "P is false.", ["X in 1..2, #\\ X #= 1", "X = 2."]).extension(),
    row("#\\", 2, "P #\\ Q", Native2(|access, p, q| connect(access, Xor, p, q)),
        "Exactly one of the two is true.", ["X #\\ 2 #> 1", "X = 0."]).extension(),
];
