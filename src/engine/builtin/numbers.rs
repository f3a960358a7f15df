//! Evaluation, comparison and counting.

use std::hash::{BuildHasher, RandomState};

use super::Code::*;
use super::{Predicate, Solved, internal, row};
use crate::engine::Machine;
use crate::eval::explanation;
use crate::term::Cell;
use crate::term::error::{Domain, Exception, Formal};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("is", 2, "X is Expression", Inline, "Unifies X with the value of Expression.", ["X is floor(-3.14)", "X = -4.0."]).iso(),
    row("=:=", 2, "X =:= Y", Inline, "The values are equal, after widening.", ["0d1.0 =:= 0d1.00", "true."]).iso(),
    row("=\\=", 2, "X =\\= Y", Inline, "The values differ, after widening.", ["0.1 + 0.2 =\\= 0.3", "true."]).iso(),
    row("<", 2, "X < Y", Inline, "The value of X is less than that of Y.", ["1r3 < 0.34", "true."]).iso(),
    row(">", 2, "X > Y", Inline, "The value of X is greater than that of Y.", ["10 ^ 400 > 1.0", "true."]).iso(),
    row("=<", 2, "X =< Y", Inline, "The value of X is at most that of Y.", ["2 =< 2.0", "true."]).iso(),
    row(">=", 2, "X >= Y", Inline, "The value of X is at least that of Y.", ["1 >= 2", "false."]).iso(),
    row("explain", 1, "explain(Expression)", Prolog("explain(Expression) :- _ is '$explained'(Expression), '$write_explanation'."),
        "Prints the steps by which Expression gets its value.",
        ["explain(2 + 3)", "add       2 + 3   = 5  integer\nresult    integer = 5\ntrue."]),
    internal("$write_explanation", 0, Native0(write_explanation)),
    row("between", 3, "between(Low, High, X)", Prolog("
            between(Low, High, X) :-
                ( integer(Low) -> true ; '$integer'(Low) ),
                ( var(X) -> true ; '$integer'(X) ),
                (   number(High) -> ( var(X) -> Low =< High, '$count'(Low, High, X) ; Low =< X, X =< High )
                ;   ( High == inf ; High == infinite ) -> ( var(X) -> '$count_on'(Low, X) ; Low =< X )
                ;   '$integer'(High)
                )."),
        "X is each integer from Low up to High, which is any number or inf.", ["between(1, 2.5, X)", "X = 1 ;\nX = 2."]),
    internal("$count", 3, Prolog("
            '$count'(Low, High, X) :- Next is Low + 1, ( Next =< High -> ( X = Low ; '$count'(Next, High, X) ) ; X = Low ).")),
    internal("$count_on", 2, Prolog("'$count_on'(Low, X) :- X = Low ; Next is Low + 1, '$count_on'(Next, X).")),
    row("succ", 2, "succ(N, Next)", Prolog("
            succ(N, Next) :-
                (   var(N) -> '$natural'(Next), Next > 0, N is Next - 1
                ;   '$natural'(N), ( var(Next) -> true ; '$natural'(Next) ), Next is N + 1
                )."),
        "Next is N + 1, for natural numbers, in either direction.", ["succ(X, 4)", "X = 3."]),
    row("plus", 3, "plus(X, Y, Sum)", Prolog("
            plus(X, Y, Sum) :-
                (   var(X) -> '$number'(Y), '$number'(Sum), X is Sum - Y
                ;   var(Y) -> '$number'(X), '$number'(Sum), Y is Sum - X
                ;   '$number'(X), '$number'(Y), Sum is X + Y
                )."),
        "Sum is X + Y, given any two of them.", ["plus(2, X, 5)", "X = 3."]),
    row("divmod", 4, "divmod(X, Y, Quotient, Remainder)", Prolog("divmod(X, Y, Q, R) :- Q is X div Y, R is X mod Y."),
        "X div Y and X mod Y together.", ["divmod(-7, 2, Q, R)", "Q = -4, R = 1."]),
    row("set_random", 1, "set_random(seed(N))", Native1(set_random), "Restarts the random numbers from an integer seed.",
        ["set_random(seed(1)), _A is random(99), set_random(seed(1)), _A is random(99)", "true."]),
];

fn write_explanation(machine: &mut Machine) -> Solved {
    let text = explanation(&mut machine.evaluator, &machine.environment.cx, &machine.notation)?;
    if machine.column > 0 {
        machine.write("\n")?;
    }
    machine.write(&text)
}

fn set_random(machine: &mut Machine, option: Cell) -> Solved {
    let seed = machine.notation.atoms.intern("seed");
    let seed = match machine.state.heap.unpack(option, seed) {
        _ if option.is_var() => return Err(Formal::Instantiation.into()),
        None => return Err(Exception::domain_error(Domain::RandomOption, option)),
        Some([seed]) if machine.atom_name(seed).is_ok_and(|name| name == "random") => {
            RandomState::new().hash_one(0)
        }
        Some([seed]) => {
            let seed = machine.integer(seed)?.into_integer()?;
            seed.to_signed_bytes_le()
                .iter()
                .fold(0u64, |sum, &byte| sum.rotate_left(8) ^ u64::from(byte))
        }
    };
    machine.environment.seed(seed);
    Ok(true)
}
