//! Control constructs, exceptions and halting.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::callable;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::engine::world::{Note, Request};
use crate::eval::clock::cpu_seconds;
use crate::term::error::{Exception, Formal};
use crate::term::{Cell, Indicator};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Control",
    page: ManualPage::Reference,
    clauses: include_str!("basic.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("true", 0, "true", Inline, "Succeeds.", ["true", "true."]).iso(),
    row("fail", 0, "fail", Inline, "Fails.", ["fail", "false."]).iso(),
    row("false", 0, "false", Inline, "Another name for fail.", ["false", "false."]).iso(),
    row("!", 0, "!", Inline, "Cut: drops the choices made since the clause was entered.",
        ["member(X, [1, 2]), !", "X = 1."]).iso(),
    row(",", 2, "First, Second", Inline, "Both goals, in order.", ["X = 2, Y is X + 1", "X = 2, Y = 3."]).iso(),
    row(";", 2, "Either ; Or", Inline, "One goal, and on backtracking the other.", ["X = 1 ; X = 2", "X = 1 ;\nX = 2."]).iso(),
    row("->", 2, "If -> Then", Inline, "Then, for the first solution of If; with ; an else branch.",
        ["( 7 mod 2 =:= 0 -> X = even ; X = odd )", "X = odd."]).iso(),
    row("\\+", 1, "\\+ Goal", Inline, "Succeeds if Goal has no solution.", ["\\+ 1 > 2", "true."]).iso(),
    row("not", 1, "not(Goal)", Prolog, "Another name for \\+ Goal.", ["not(1 > 2)", "true."]),
    row("call", 1, "call(Goal)", Inline, "Runs Goal, with up to seven more arguments added.",
        ["call(plus(1), 2, X)", "X = 3."]).up_to(8).iso(),
    row("once", 1, "once(Goal)", Prolog,
        "The first solution of Goal.", ["once(between(5, 9, X))", "X = 5."]).iso(),
    row("ignore", 1, "ignore(Goal)", Prolog,
        "Like once, but succeeds even if Goal fails.", ["ignore(fail)", "true."]),
    row("forall", 2, "forall(Condition, Action)", Prolog,
        "Succeeds if Action does for every solution of Condition.", ["forall(member(X, [2, 4]), X mod 2 =:= 0)", "true."]).command(),
    row("^", 2, "Variables ^ Goal", Prolog, "Runs Goal; to bagof and setof it says which variables not to group by.",
        ["findall(X, Y ^ member(X-Y, [1-a]), L)", "L = [1]."]).extension(),
    row("repeat", 0, "repeat", Prolog,
        "Succeeds again at every backtrack.", ["repeat, random(3) =:= 0, !", "true."]).iso(),
    row("catch", 3, "catch(Goal, Catcher, Recovery)", Inline,
        "Runs Goal, and Recovery if Goal throws a ball that unifies with Catcher.",
        ["catch(_ is 1 mod 0, error(E, _), true)", "E = evaluation_error(zero_divisor)."]).iso(),
    row("throw", 1, "throw(Ball)", Native1(throw), "Leaves for the nearest catch that takes Ball.",
        ["catch(throw(found(3)), found(X), true)", "X = 3."]).iso(),
    row("halt", 0, "halt", Native0(|access| access.ask(Request::Halt(None))), "Leaves quorem.", ["halt", ""]).iso(),
    row("halt", 1, "halt(Status)", Native1(halt), "Leaves quorem with an exit status.", ["halt(0)", ""]).iso(),
    row("quit", 0, "quit", Native0(|access| access.ask(Request::Halt(None))), "Another name for halt.", ["quit", ""]).extension(),
    row("exit", 0, "exit", Native0(|access| access.ask(Request::Halt(None))), "Another name for halt.", ["exit", ""]).extension(),
    row("time", 1, "time(Goal)", Prolog,
        "Runs Goal, and reports its calls and seconds on standard error.", ["time(X is 2 ^ 10)", "X = 1024."]),
    internal("$choices", 1, Native1(|access, count| access.unify(count, access.store.choice_count()))),
    internal("$checkpoint", 0, Native0(checkpoint)),
    internal("$clock", 2, Native2(clock)),
    internal("$report_time", 2, Native2(report_time)),
    internal("$apply", 2, Prolog),
    internal("$holds", 2, Prolog),
    internal("$function_value", 2, Native2(function_value)),
    internal("$no_value", 1, Native1(no_value)),
];

/// Brings the count of calls up to date.
fn checkpoint(access: &mut Access) -> GoalResult {
    access.world.budget.call_for_checkpoint();
    Ok(true)
}

fn throw(_: &mut Access, ball: Cell) -> GoalResult {
    Err(if ball.is_var() { Formal::Instantiation.into() } else { Exception::Throw(ball) })
}

fn halt(access: &mut Access, status: Cell) -> GoalResult {
    let status = access.integer(status)?.count()?;
    access.ask(Request::Halt(Some(status.clamp(i32::MIN.into(), i32::MAX.into()) as i32)))
}

fn clock(access: &mut Access, calls: Cell, seconds: Cell) -> GoalResult {
    let now = (Cell::int(access.world.budget.calls() as i64), Cell::float(cpu_seconds()));
    Ok(access.unify(calls, now.0)? && access.unify(seconds, now.1)?)
}

fn report_time(access: &mut Access, calls: Cell, seconds: Cell) -> GoalResult {
    let calls = access.world.budget.calls() as i64 - calls.as_int().unwrap_or(0);
    let seconds = cpu_seconds() - seconds.as_float().unwrap_or(0.0);
    access.ask(Request::Report(Note::Time { calls, seconds }))
}

fn function_of(goal: Cell) -> Result<Indicator, Exception> {
    callable(goal).map(|predicate| Indicator { arity: predicate.arity - 1, ..predicate })
}

fn function_value(_: &mut Access, goal: Cell, value: Cell) -> GoalResult {
    if value.is_number() {
        Ok(true)
    } else {
        Err(Exception::not_a_value(function_of(goal)?, value))
    }
}

fn no_value(_: &mut Access, goal: Cell) -> GoalResult {
    Err(Exception::no_value(function_of(goal)?))
}
