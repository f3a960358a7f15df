//! `solve/2` and `solve/4`.

use rustc_hash::FxHashSet;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::number::equations::{self, Range, system};
use crate::number::symbolic::{exact_context, simplified};
use crate::number::{Context, EquationFault, Fault, NumberResult, Recording, Symbolic, Tape};
use crate::term::error::{Cause, Exception, Formal, Type};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Equations",
    page: ManualPage::Reference,
    clauses: include_str!("equations.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("solve", 2, "solve(Left = Right, X)", Prolog,
        "Each real X that solves the equation, in rising order, with every digit proven. It needs no range where the sides stay apart far out. With two lists, it solves a system in which one equation may be other than linear.",
        ["solve(X^2 = X + 6, X)", "X = -2 ;\nX = 3."]).extension().evaluates_first(),
    row("solve", 4, "solve(Left = Right, X, Low, High)", Prolog,
        "Each solution of an equation from Low to High, which may be -inf and inf. No solution there is missed.",
        ["solve(X^2 = 2^X, X, 0, 9)", "X = 2 ;\nX = 4."]).extension().evaluates_first(),
    internal("$difference", 2, Native2(difference)),
    internal("$unknowns", 3, Native3(unknowns)),
    internal("$recording", 2, Native2(|access, values, term| {
        let recording = access.store.heap.compound(atom::RECORDING, &[values]);
        access.unify(term, recording)
    })),
    internal("$solutions", 4, Native4(solutions)),
    internal("$solve_system", 3, Native3(solve_system)),
];

fn difference(access: &mut Access, equation: Cell, difference: Cell) -> GoalResult {
    let heap = &mut access.store.heap;
    let signs = [atom::UNIFY, atom::EQUAL, atom::IDENTICAL];
    let Some(sides) = signs.into_iter().find_map(|sign| heap.unpack::<2>(equation, sign)) else {
        return Err(Exception::expected(Type::Equation, equation).because(Cause::NotAnEquation));
    };
    let term = heap.compound(atom::MINUS, &sides);
    access.unify(difference, term)
}

/// Makes a symbol for each unknown, and one more, `tape`, through which their tape is found.
fn unknowns(access: &mut Access, list: Cell, tape: Cell, symbols: Cell) -> GoalResult {
    let variables = access.items(list)?;
    let mut seen = FxHashSet::default();
    if let Some(&other) = variables.iter().find(|&&it| !it.is_var() || !seen.insert(it)) {
        return Err(
            Exception::from(Formal::Uninstantiation(other.into())).because(Cause::BoundUnknown)
        );
    }
    let mut made = Tape::unknowns(access.cx(), variables.len() + 1)?;
    let handle = made.pop().unwrap_or_default();
    Ok(access.unify_number(tape, handle.into())?
        && access.unify_numbers(symbols, made.into_iter().map(Into::into).collect())?)
}

impl Access<'_> {
    /// Solves what has been recorded on a tape, and unifies `list` with the values.
    fn solve_recorded(
        &mut self,
        [tape, unknowns, list]: [Cell; 3],
        solve: impl FnOnce(&Context, Recording, usize) -> NumberResult<Vec<Symbolic>>,
    ) -> GoalResult {
        let unknowns = self.items(unknowns)?;
        let cx = &exact_context(self.cx());
        let handle = self.store.heap.stored_number(tape).map(Symbolic::from).unwrap_or_default();
        let recording = handle.tape().ok_or(Fault::Undefined).and_then(|tape| tape.finished());
        let values = recording.and_then(|recording| solve(cx, recording, unknowns.len()));
        let name =
            |&unknown: &Cell| self.world.query.name_of(self.store, unknown).map(String::from);
        let values = values.map_err(|fault| match &fault {
            Fault::Equation(why) => {
                let cause = Cause::Equation(why.clone(), unknowns.iter().map(name).collect());
                Exception::from(fault).because(cause)
            }
            _ => fault.into(),
        })?;

        let numbers = values.into_iter().map(|value| simplified(cx, value.into()));
        self.unify_numbers(list, numbers.collect::<NumberResult<_>>()?)
    }
}

/// `ends` has `low` and `high` for the ends that were recorded after the equation.
fn solutions(
    access: &mut Access,
    tape: Cell,
    unknowns: Cell,
    ends: Cell,
    list: Cell,
) -> GoalResult {
    let ends = access.items(ends)?;
    let is_given = |wanted| {
        ends.iter().any(|end| {
            end.as_atom().is_some_and(|name| access.world.notation.atoms.name(name) == wanted)
        })
    };
    let are_given = ["low", "high"].map(is_given);
    access.solve_recorded([tape, unknowns, list], |cx, Recording { expression, results, .. }, _| {
        let mut values = results[1..]
            .iter()
            .map(|&id| expression.as_constant(id).cloned().ok_or(EquationFault::Branches));
        let [low, high] =
            are_given.map(|is_given| if is_given { values.next().transpose() } else { Ok(None) });
        equations::solutions(cx, &expression, results[0], &Range { low: low?, high: high? })
    })
}
/// The list has the values of one solution after another.
fn solve_system(access: &mut Access, tape: Cell, unknowns: Cell, list: Cell) -> GoalResult {
    let mut has_solution = false;
    let is_unified = access.solve_recorded([tape, unknowns, list], |cx, recording, count| {
        let found = system::solve(cx, recording.expression, &recording.results, count)?;
        has_solution = !found.is_empty();
        Ok(found.concat())
    })?;
    Ok(has_solution && is_unified)
}
