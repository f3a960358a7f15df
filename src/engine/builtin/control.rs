//! Control constructs, exceptions and halting.

use super::Code::*;
use super::{Predicate, Solved, internal, row};
use crate::engine::database::callable;
use crate::engine::state::Alternative;
use crate::engine::{Machine, Request};
use crate::eval::Environment;
use crate::term::error::{Evaluation, Exception, Formal, Type};
use crate::term::{Cell, Indicator};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("true", 0, "true", Inline, "Succeeds.", ["true", "true."]).iso(),
    row("fail", 0, "fail", Inline, "Fails.", ["fail", "false."]).iso(),
    row("false", 0, "false", Inline, "The same as fail.", ["false", "false."]).iso(),
    row("!", 0, "!", Inline, "Cut: drops the choices made since the clause was entered.",
        ["member(X, [1, 2]), !", "X = 1."]).iso(),
    row(",", 2, "First, Second", Inline, "Both goals, in order.", ["X = 2, Y is X + 1", "X = 2, Y = 3."]).iso(),
    row(";", 2, "Either ; Or", Inline, "One goal, and on backtracking the other.", ["X = 1 ; X = 2", "X = 1 ;\nX = 2."]).iso(),
    row("->", 2, "If -> Then", Inline, "Then, for the first solution of If; with ; an else branch.",
        ["( 7 mod 2 =:= 0 -> X = even ; X = odd )", "X = odd."]).iso(),
    row("\\+", 1, "\\+ Goal", Inline, "Succeeds if Goal has no solution.", ["\\+ 1 > 2", "true."]).iso(),
    row("not", 1, "not(Goal)", Prolog("not(Goal) :- \\+ Goal."), "The same as \\+ Goal.", ["not(1 > 2)", "true."]),
    row("call", 1, "call(Goal)", Meta, "Runs Goal, with up to seven more arguments added.",
        ["call(plus(1), 2, X)", "X = 3."]).up_to(8).iso(),
    internal("$continue", 2, Meta),
    row("once", 1, "once(Goal)", Prolog("once(Goal) :- call(Goal), !."),
        "The first solution of Goal.", ["once(between(5, 9, X))", "X = 5."]).iso(),
    row("ignore", 1, "ignore(Goal)", Prolog("ignore(Goal) :- ( call(Goal) -> true ; true )."),
        "Like once, but succeeds even if Goal fails.", ["ignore(fail)", "true."]),
    // As one goal, so that Action is compiled once and not for every solution.
    row("forall", 2, "forall(Condition, Action)", Prolog("forall(Condition, Action) :- call(\\+ (Condition, \\+ Action))."),
        "Succeeds if Action does for every solution of Condition.", ["forall(member(X, [2, 4]), X mod 2 =:= 0)", "true."]),
    row("repeat", 0, "repeat", Prolog("repeat. repeat :- repeat."),
        "Succeeds again at every backtrack.", ["repeat, random(3) =:= 0, !", "true."]).iso(),
    // The second clause is reached by failure too, but then there is no ball.
    row("catch", 3, "catch(Goal, Catcher, Recovery)", Prolog("
            catch(Goal, _, _) :- '$enter_catch'(Exited), call(Goal), '$exit_catch'(Exited).
            catch(_, Catcher, Recovery) :- '$ball'(Ball), ( Ball = Catcher -> call(Recovery) ; '$pass_on'(_) )."),
        "Runs Goal, and Recovery if Goal throws a ball that unifies with Catcher.",
        ["catch(_ is 1 mod 0, error(E, _), true)", "E = evaluation_error(zero_divisor)."]).iso(),
    internal("$enter_catch", 1, Native1(enter_catch)),
    internal("$exit_catch", 1, Native1(exit_catch)),
    internal("$ball", 1, Native1(ball)),
    internal("$pass_on", 1, Native1(|_, unbound| Err(Exception::Throw(unbound)))),
    row("throw", 1, "throw(Ball)", Native1(throw), "Leaves for the nearest catch that takes Ball.",
        ["catch(throw(found(3)), found(X), true)", "X = 3."]).iso(),
    row("halt", 0, "halt", Native0(|machine| machine.ask(Request::Halt(None))), "Leaves quorem.", ["halt", ""]).iso(),
    row("halt", 1, "halt(Status)", Native1(halt), "Leaves quorem with an exit status.", ["halt(0)", ""]).iso(),
    row("time", 1, "time(Goal)", Prolog("
            time(Goal) :- '$clock'(Calls, Seconds),
                (   '$choices'(Before), call(Goal), '$choices'(After), '$report_time'(Calls, Seconds), ( After =:= Before -> ! ; true )
                ;   '$report_time'(Calls, Seconds), fail
                )."),
        "Runs Goal, and reports its calls and seconds on standard error.", ["time(X is 2 ^ 10)", "X = 1024."]),
    internal("$choices", 1, Native1(|machine, count| machine.unify(count, machine.state.choices.len()))),
    internal("$clock", 2, Native2(clock)),
    internal("$report_time", 2, Native2(report_time)),
    // How the evaluator calls a function that the user defined.
    internal("$apply", 2, Prolog("
            '$apply'(Goal, Value) :- call(Goal), !, '$function_value'(Goal, Value).
            '$apply'(Goal, _) :- '$no_value'(Goal).")),
    internal("$function_value", 2, Native2(function_value)),
    internal("$no_value", 1, Native1(no_value)),
];

impl Machine {
    pub(super) fn ask(&mut self, request: Request) -> Solved {
        self.request = Some(request);
        Ok(true)
    }
}

fn enter_catch(machine: &mut Machine, _exited: Cell) -> Solved {
    let catch =
        Alternative::Catch { bags: machine.bags.len(), evaluations: machine.evaluator.depth() };
    machine.state.push_choice(catch, machine.state.frame, 2);
    Ok(true)
}

/// Drops the catch if its goal left no choice; otherwise switches it off until backtracking.
fn exit_catch(machine: &mut Machine, exited: Cell) -> Solved {
    let state = &mut machine.state;
    match state.choices.last() {
        Some(newest)
            if matches!(newest.alternative, Alternative::Catch { .. })
                && state.stack[newest.frame as usize + 1] == exited =>
        {
            state.cut(state.choices.len() - 2);
        }
        _ => state.bind(exited, Cell::int(0)),
    }
    Ok(true)
}

fn ball(machine: &mut Machine, ball: Cell) -> Solved {
    let Some(thrown) = machine.thrown.as_ref().filter(|_| std::mem::take(&mut machine.unwinding))
    else {
        return Ok(false);
    };
    let copy = thrown.ball.restore(&mut machine.state.heap);
    machine.unify(ball, copy)
}

fn throw(_: &mut Machine, ball: Cell) -> Solved {
    Err(if ball.is_var() { Formal::Instantiation.into() } else { Exception::Throw(ball) })
}

fn halt(machine: &mut Machine, status: Cell) -> Solved {
    let status = machine.integer(status)?.count()?;
    machine.ask(Request::Halt(Some(status.clamp(i32::MIN.into(), i32::MAX.into()) as i32)))
}

fn clock(machine: &mut Machine, calls: Cell, seconds: Cell) -> Solved {
    let now = (Cell::int(machine.calls_so_far() as i64), Cell::float(Environment::cpu_seconds()));
    Ok(machine.unify(calls, now.0)? && machine.unify(seconds, now.1)?)
}

fn report_time(machine: &mut Machine, calls: Cell, seconds: Cell) -> Solved {
    let calls = machine.calls_so_far() as i64 - calls.as_int().unwrap_or(0);
    let seconds = Environment::cpu_seconds() - seconds.as_float().unwrap_or(0.0);
    machine.ask(Request::Report(format!("{calls} calls, {seconds:.3} seconds of CPU")))
}

fn function_of(goal: Cell) -> Result<Indicator, Exception> {
    callable(goal).map(|predicate| Indicator { arity: predicate.arity - 1, ..predicate })
}

fn function_value(machine: &mut Machine, goal: Cell, value: Cell) -> Solved {
    let number = machine.state.heap.as_number(value);
    let function = function_of(goal)?;
    let not_a_number = || {
        Exception::expected(Type::Number, value)
            .within(function)
            .because("a function must give a number as its last argument")
    };
    machine.function_value = Some(number.ok_or_else(not_a_number)?);
    Ok(true)
}

fn no_value(_: &mut Machine, goal: Cell) -> Solved {
    let undefined = Exception::from(Formal::Evaluation(Evaluation::Undefined));
    Err(undefined
        .within(function_of(goal)?)
        .because("the function's predicate has no solution for these arguments"))
}
