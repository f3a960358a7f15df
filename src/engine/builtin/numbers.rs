//! Evaluation, comparison and counting.

use std::hash::{BuildHasher, RandomState};

use super::Definition::*;
use super::{Access, Library, Predicate, Solved, internal, row};
use crate::eval::explanation;
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, atom};

static LIBRARY: Library = Library { name: "numbers", text: include_str!("prolog/numbers.pl") };

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("is", 2, "X is Expression", Inline, "Unifies X with the value of Expression.", ["X is floor(-3.14)", "X = -4.0."]).iso(),
    row("=:=", 2, "X =:= Y", Inline, "The values are equal, after widening.", ["0d1.0 =:= 0d1.00", "true."]).iso(),
    row("=\\=", 2, "X =\\= Y", Inline, "The values differ, after widening.", ["0.1 + 0.2 =\\= 0.3", "true."]).iso(),
    row("<", 2, "X < Y", Inline, "The value of X is less than that of Y.", ["1r3 < 0.34", "true."]).iso(),
    row(">", 2, "X > Y", Inline, "The value of X is greater than that of Y.", ["10 ^ 400 > 1.0", "true."]).iso(),
    row("=<", 2, "X =< Y", Inline, "The value of X is at most that of Y.", ["2 =< 2.0", "true."]).iso(),
    row(">=", 2, "X >= Y", Inline, "The value of X is at least that of Y.", ["1 >= 2", "false."]).iso(),
    row("explain", 1, "explain(Expression)", Prolog(&LIBRARY),
        "Prints the steps by which Expression gets its value.",
        ["explain(2 + 3)", "add       2 + 3   = 5  integer\nresult    integer = 5\ntrue."]).command(),
    internal("$explained", 2, Native2(explained)),
    internal("$write_explanation", 0, Native0(write_explanation)),
    row("between", 3, "between(Low, High, X)", Prolog(&LIBRARY),
        "X is each integer from Low up to High, which is any number or inf.", ["between(1, 2.5, X)", "X = 1 ;\nX = 2."]),
    internal("$count", 3, Prolog(&LIBRARY)),
    row("succ", 2, "succ(N, Next)", Prolog(&LIBRARY),
        "Next is N + 1, for natural numbers, in either direction.", ["succ(X, 4)", "X = 3."]),
    row("plus", 3, "plus(X, Y, Sum)", Prolog(&LIBRARY),
        "Sum is X + Y, given any two of them.", ["plus(2, X, 5)", "X = 3."]),
    row("divmod", 4, "divmod(X, Y, Quotient, Remainder)", Prolog(&LIBRARY),
        "X div Y and X mod Y together.", ["divmod(-7, 2, Q, R)", "Q = -4, R = 1."]),
    row("set_random", 1, "set_random(seed(N))", Native1(set_random), "Restarts the random numbers from an integer seed.",
        ["set_random(seed(1)), _A is random(99), set_random(seed(1)), _A is random(99)", "true."]),
];

fn explained(access: &mut Access, expression: Cell, wrapped: Cell) -> Solved {
    let term = access.store.heap.compound(atom::EXPLAINED, &[expression]);
    access.unify(wrapped, term)
}

fn write_explanation(access: &mut Access) -> Solved {
    let text = explanation(
        &mut access.world.evaluator,
        &access.world.environment.cx,
        &access.world.notation,
    )?;
    if access.world.column > 0 {
        access.write("\n")?;
    }
    access.write(&text)
}

fn set_random(access: &mut Access, option: Cell) -> Solved {
    let seed = access.world.notation.atoms.intern("seed");
    let seed = match access.store.heap.unpack(option, seed) {
        _ if option.is_var() => return Err(Formal::Instantiation.into()),
        None => return Err(Exception::domain_error(Domain::RandomOption, option)),
        Some([seed]) if access.atom_name(seed).is_ok_and(|name| name == "random") => {
            RandomState::new().hash_one(0)
        }
        Some([seed]) => {
            let seed = access.integer(seed)?.into_integer()?;
            seed.to_signed_bytes_le()
                .iter()
                .fold(0u64, |sum, &byte| sum.rotate_left(8) ^ u64::from(byte))
        }
    };
    access.world.environment.seed(seed);
    Ok(true)
}
