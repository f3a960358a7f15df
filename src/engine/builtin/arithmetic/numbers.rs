//! Evaluation, comparison and counting.

use super::plot;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::eval::{Requirement, clock, divisions, explanation, inspection};
use crate::number::integer::in_range;
use crate::number::widen::compare_exactly;
use crate::number::{
    ArithmeticWarning, Context, Fault, Number, Range, RoundingMode, allocation, decimal, dispatch,
    factors, primes, rational, rounding, symbolic, text,
};
use crate::term::error::{Cause, Domain, Exception, Formal, Type};
use crate::term::{Atom, Cell, Indicator, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Numbers",
    page: ManualPage::Reference,
    clauses: include_str!("numbers.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("is", 2, "X is Expression", Inline, "Unifies X with the value of Expression.", ["X is floor(-3.14)", "X = -4.0."]).iso(),
    row("=:=", 2, "X =:= Y", Inline, "The values are equal, after widening.", ["0d1.0 =:= 0d1.00", "true."]).iso(),
    row("=\\=", 2, "X =\\= Y", Inline, "The values differ, after widening.", ["0.1 + 0.2 =\\= 0.3", "true."]).iso(),
    row("<", 2, "X < Y", Inline, "The value of X is less than that of Y.", ["1r3 < 0.34", "true."]).iso(),
    row(">", 2, "X > Y", Inline, "The value of X is greater than that of Y.", ["10 ^ 400 > 1.0", "true."]).iso(),
    row("=<", 2, "X =< Y", Inline, "The value of X is at most that of Y.", ["2 =< 2.0", "true."]).iso(),
    row(">=", 2, "X >= Y", Inline, "The value of X is at least that of Y.", ["1 >= 2", "false."]).iso(),
    row("explain", 1, "explain(Expression)", Prolog,
        "Prints the steps by which Expression gets its value.",
        ["explain(2 + 3)", "add       2 + 3   = 5  integer\nresult    integer = 5\ntrue."]).command().evaluates_first(),
    internal("$explained", 2, Native2(explained)),
    internal("$write_explanation", 0, Native0(write_explanation)),
    row("inspect", 1, "inspect(Expression)", Prolog,
        "Prints one screen about a number: its bits and neighbours, its hex, binary and factors, or its period.",
        ["inspect(1r7)", "fraction          1/7\nas a decimal      0.(142857)\n…"]).extension().evaluates_first(),
    row("divisions", 2, "divisions(X, Y)", Prolog,
        "Prints the quotient and remainder of X and Y in each mode, and which of C, Python, JavaScript, Rust and other languages divide that way.",
        ["divisions(-7, 2)", "mode         quotient  remainder  the same remainder is\n…"]).extension().evaluates_first(),
    internal("$divisions", 2, Native2(write_divisions)),
    internal("$inspect", 1, Native1(inspect)),
    row("plot", 4, "plot(Expressions, X, Low, High)", Prolog,
        "Draws an expression in X, or a list of up to six, from Low to High.", ["plot(X ^ 2, X, -1, 1)", "  1 ┤*…"]).extension().evaluates_first(),
    internal("$plot_points", 3, Native3(plot::points)),
    internal("$plot", 4, Native4(plot::draw)),
    row("is_prime", 1, "is_prime(N)", Prolog,
        "The value of N is a prime: proven below 2^64, and by the Baillie-PSW test above.", ["is_prime(2 ^ 61 - 1)", "true."]).extension().evaluates_first(),
    internal("$is_prime", 1, Native1(|access, n| Ok(primes::is_prime(access.cx(), &*access.integer(n)?.integer()?)?))),
    row("factors", 2, "factors(N, Primes)", Prolog,
        "The prime factors of the value of N, from the smallest.", ["factors(360, F)", "F = [2,2,2,3,3,5]."]).extension().evaluates_first(),
    internal("$factors", 2, Native2(prime_factors)),
    row("allocate", 3, "allocate(Amount, Weights, Shares)", Prolog,
        "Splits money in proportion to Weights, at its own scale and so that the shares add up; by largest remainder, the earlier on a tie.",
        ["allocate(0d100.00, [1, 1, 1], S)", "S = [0d33.34,0d33.33,0d33.33]."]).requires(Requirement::NonzeroWeights).extension().evaluates_first(),
    row("allocate", 4, "allocate(Amount, Places, Weights, Shares)", Prolog,
        "Splits Amount by Weights into shares that have this many places and add up to it.",
        ["allocate(100, 2, [1, 1, 1], S)", "S = [0d33.34,0d33.33,0d33.33]."]).requires(Requirement::NonzeroWeights).extension().evaluates_first(),
    internal("$allocate", 3, Native3(allocate)),
    internal("$allocate", 4, Native4(allocate_at_places)),
    internal("$is_calculator", 0, Native0(|access| Ok(access.cx().arithmetic.rounds_answers()))),
    internal("$running", 3, Prolog).reachable(),
    internal("$previous", 3, Prolog).reachable(),
    internal("$category", 2, Prolog).reachable(),
    internal("$running_sum", 2, Native2(running_sum)),
    internal("$set_running_sum", 2, Native2(set_running_sum)),
    internal("$values", 2, Prolog).reachable(),
    internal("$shadowing", 4, Native4(shadowing)),
    internal("$same_value", 2, Prolog).reachable(),
    internal("$unifies_by_value", 2, Prolog).reachable(),
    internal("$numeric", 1, Native1(|access, term| Ok(access.world.is_numeric(access.store, term)))),
    internal("$foreign", 3, Native3(foreign)).reachable(),
    row("between", 3, "between(Low, High, X)", Prolog,
        "X is each integer from Low up to High, which is any number or inf.", ["between(1, 2.5, X)", "X = 1 ;\nX = 2."]),
    internal("$count", 3, Prolog),
    internal("$count_words", 3, Count),
    row("succ", 2, "succ(N, Next)", Prolog,
        "Next is N + 1, for natural numbers, in either direction.", ["succ(X, 4)", "X = 3."]),
    row("plus", 3, "plus(X, Y, Sum)", Prolog,
        "Sum is X + Y, given any two of them.", ["plus(2, X, 5)", "X = 3."]),
    row("divmod", 4, "divmod(X, Y, Quotient, Remainder)", Prolog,
        "X div Y and X mod Y together.", ["divmod(-7, 2, Q, R)", "Q = -4, R = 1."]),
    row("set_random", 1, "set_random(seed(N))", Native1(set_random), "Restarts the random numbers from an integer seed.",
        ["set_random(seed(1)), _A is random(99), set_random(seed(1)), _A is random(99)", "true."]),
];

fn explained(access: &mut Access, expression: Cell, wrapped: Cell) -> GoalResult {
    let term = access.store.heap.compound(atom::EXPLAINED, &[expression]);
    access.unify(wrapped, term)
}

/// Wraps an expression so that, inside the calculator's functions too, the name of each variable stands
/// for its value in the second list.
fn shadowing(
    access: &mut Access,
    variables: Cell,
    values: Cell,
    expression: Cell,
    wrapped: Cell,
) -> GoalResult {
    let mut term = expression;
    if access.world.environment.names.is_empty() {
        return access.unify(wrapped, term);
    }
    for (variable, value) in access.items(variables)?.into_iter().zip(access.items(values)?) {
        let world = &*access.world;
        let name = world
            .query
            .name_of(access.store, variable)
            .and_then(|name| world.notation.atoms.find(name));
        let is_free =
            |&name: &Atom| world.environment.functions.get(Indicator::new(name, 0)).is_none();
        if let Some(name) = name.filter(is_free) {
            term = access.store.heap.compound(atom::SHADOWED, &[name.into(), value, term]);
        }
    }
    access.unify(wrapped, term)
}

fn write_explanation(access: &mut Access) -> GoalResult {
    let text = explanation(
        &mut access.world.evaluator,
        &access.world.environment.cx,
        &access.world.notation,
    )?;
    access.write_lines(&text)
}

/// Fails for an expression that may call a user's function or a goal. Any other is inspected at its exact value,
/// before the calculator rounds it.
fn inspect(access: &mut Access, expression: Cell) -> GoalResult {
    let may_call = |term: Cell| {
        term.indicator().is_some_and(|found| {
            let function = access.world.function_in_force(found);
            access.world.is_user_function(found) || function.is_some_and(|it| it.is_conditional())
        })
    };
    if access.store.heap.subterms(expression).any(may_call) {
        return Ok(false);
    }
    let value = access.evaluate(expression)?;
    access.write_lines(&inspection(access.cx(), &value)?)
}

fn write_divisions(access: &mut Access, dividend: Cell, divisor: Cell) -> GoalResult {
    let [x, y] = [access.exact_number(dividend)?, access.exact_number(divisor)?];
    let text = divisions(&access.world.environment, &access.world.notation, &x, &y)?;
    access.write_lines(&text)
}

/// Calls a function that the embedding program has written in Rust.
fn foreign(access: &mut Access, index: Cell, arguments: Cell, result: Cell) -> GoalResult {
    let number = |argument| {
        Ok(symbolic::to_concrete(
            access.cx(),
            access
                .store
                .heap
                .as_number(argument)
                .ok_or_else(|| Exception::expected(Type::Number, argument))?,
        )?)
    };
    let arguments =
        access.items(arguments)?.into_iter().map(number).collect::<Result<Vec<_>, Exception>>()?;
    let Some((name, function)) = access.world.foreign.get(access.count(index)?) else {
        return Ok(false);
    };
    let context =
        access.world.notation.atoms.find(name).map(|name| Indicator::new(name, arguments.len()));
    let refusal =
        |why| Exception::from(Fault::Undefined).because(Cause::Foreign(why)).within(context);
    let value = symbolic::from_outside(access.cx(), function(&arguments).map_err(refusal)?)?;
    access.cx().check_digits(&value)?;
    access.unify_number(result, value)
}

fn prime_factors(access: &mut Access, n: Cell, list: Cell) -> GoalResult {
    let n = in_range(&access.integer(n)?, Range::Positive)?.into_owned();
    access.reserve(n.bits() as usize * 8 * size_of::<Cell>())?;
    let found = factors::factors(access.cx(), n, u64::MAX)?.into_iter().flatten();
    access.unify_numbers(list, found.map(Number::from).collect())
}

/// A weight that is a fraction is taken exactly. An irrational one has the digits that it shows.
fn weights_of(access: &Access, list: Cell) -> Result<Vec<Number>, Exception> {
    let weight = |term| {
        let stored = access.store.heap.stored_number(term);
        match stored.as_ref().map(Number::unrounded) {
            Some(Number::Symbolic(value)) if let Some(fraction) = value.fraction() => {
                Ok(rational::new(access.cx(), fraction)?)
            }
            _ => access.number(term),
        }
    };
    access.items(list)?.into_iter().map(weight).collect()
}

fn allocate(access: &mut Access, amount: Cell, weights: Cell, shares: Cell) -> GoalResult {
    let cx = access.cx();
    let amount = access.number(amount)?;
    let weights = weights_of(access, weights)?;
    let found = allocation::allocate(cx, &amount, weights.clone())?;
    if let Some(places) = access.world.notation.answers.places {
        // Shown with more places than they have, the shares would pass for finer than they are.
        cx.warn_if(|| {
            let finer = at_places(cx, amount, Number::Int(places as i64)).ok()?;
            let finer = allocation::allocate(cx, &finer, weights).ok()?;
            let is_coarser = decimal::parts(found.first()?).ok()?.1 < places as i64;
            let differs = finer.iter().zip(&found).any(|(x, y)| compare_exactly(x, y).is_ne());
            (is_coarser && differs).then_some(ArithmeticWarning::CoarseShares { places })
        });
        access.world.budget.call_for_checkpoint();
    }
    access.unify_numbers(shares, found)
}

fn at_places(cx: &Context, amount: Number, places: Number) -> Result<Number, Fault> {
    rounding::decimal_places(cx, text::as_written(amount)?, places, RoundingMode::Exact)
}

fn allocate_at_places(
    access: &mut Access,
    amount: Cell,
    places: Cell,
    weights: Cell,
    shares: Cell,
) -> GoalResult {
    let cx = access.cx();
    let amount = at_places(cx, access.number(amount)?, access.integer(places)?).map_err(
        |fault| match fault {
            Fault::Inexact => Exception::from(fault).because(Cause::AmountFinerThanShares),
            _ => fault.into(),
        },
    )?;
    let found = allocation::allocate(cx, &amount, weights_of(access, weights)?)?;
    let found =
        found.into_iter().map(|share| dispatch::finish(cx, share)).collect::<Result<_, _>>()?;
    access.unify_numbers(shares, found)
}

/// A table's `running/1` keeps its sums by number, from one row to the next.
fn running_sum(access: &mut Access, index: Cell, sum: Cell) -> GoalResult {
    access.unify_number(sum, access.world.globals.running_sum(access.count(index)?))
}

fn set_running_sum(access: &mut Access, index: Cell, sum: Cell) -> GoalResult {
    /// A query has a few. The limit only guards against a program that calls the helper itself.
    const MAX_SUMS: usize = 1000;
    let index = access.count(index)?;
    if index >= MAX_SUMS {
        return Ok(false);
    }
    let Some(sum) = access.store.heap.stored_number(sum) else {
        return Ok(false);
    };
    access.world.globals.set_running_sum(index, sum);
    Ok(true)
}

fn set_random(access: &mut Access, option: Cell) -> GoalResult {
    let seed = access.world.notation.atoms.intern("seed");
    let seed = match access.store.heap.unpack(option, seed) {
        _ if option.is_var() => return Err(Formal::Instantiation.into()),
        None => return Err(Exception::domain_error(Domain::RandomOption, option)),
        Some([seed]) if access.atom_name(seed).is_ok_and(|name| name == "random") => clock::seed(),
        Some([seed]) => {
            let seed = access.integer(seed)?.into_integer()?;
            seed.to_signed_bytes_le()
                .iter()
                .fold(0u64, |sum, &byte| sum.rotate_left(8) ^ u64::from(byte))
        }
    };
    access.world.environment.varying.seed(seed);
    Ok(true)
}
