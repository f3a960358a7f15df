//! Code for arithmetic, which builds no terms and looks up no names when it runs.
//!
//! Most expressions have no effects. Their variables are taken to be numbers, and if one turns out
//! to be an expression, the evaluator starts again on the whole. Where a user's function may be
//! called, each variable is evaluated in its turn.

use super::clause::ClauseCompiler;
use super::inline::conjuncts;
use super::terms::Operand;
use super::{Inline, MAX_DEPTH};
use crate::engine::code::{
    Binary, Call, Comparison, Fallback, FunctionFailure, Instruction, Label, LastUses,
    MAX_PREDICATE_ARITY, Orderings, Slot,
};
use crate::eval::{Function, Provenance, shortcut};
use crate::number::WordOp;
use crate::term::{Cell, Indicator, atom};

/// How the variables of an expression are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum VariableHandling {
    NoVariables,
    AsNumbers,
    InTurn,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
pub enum Destination {
    Temporary,
    Slot(Slot),
    /// Into the slot that this unbound variable has on another branch, or that a last call needs it
    /// in.
    Variable(Cell),
}

fn last_uses(operands: &[Operand]) -> LastUses {
    operands.iter().rfold(0, |bits, operand| {
        bits << 1 | LastUses::from(matches!(operand, Operand::Temporary(_)))
    })
}

impl ClauseCompiler<'_> {
    /// The address of the variable in `'$given'(X)`. Only the evaluator treats it differently.
    fn given_variable(&self, address: usize) -> Option<usize> {
        let term = self.heap.get(address);
        self.heap.unpack(term, atom::GIVEN).filter(|[inner]| inner.is_var()).map(|_| term.address())
    }

    fn variable_handling(&self, address: usize, depth: usize) -> VariableHandling {
        let term = self.heap.get(address);
        let Some(indicator) = term.indicator() else {
            return if term.is_var() {
                VariableHandling::AsNumbers
            } else {
                VariableHandling::NoVariables
            };
        };
        if self.given_variable(address).is_some() {
            return VariableHandling::AsNumbers;
        }
        let is_pure = |function: &Function| {
            function.is_strict()
                && !function.is_random()
                && function.provenance != Provenance::Extension
        };
        let function = match self.functions.get(indicator) {
            Some(function) if is_pure(function) && depth < MAX_DEPTH => function,
            _ => return VariableHandling::InTurn,
        };
        // Rounding to places may need the evaluator, as a variable may.
        let least = if function.rounds_to_places {
            VariableHandling::AsNumbers
        } else {
            VariableHandling::NoVariables
        };
        let operands = term.arguments().take(term.arity() - usize::from(function.takes_mode()));
        operands.map(|at| self.variable_handling(at, depth + 1)).fold(least, Ord::max)
    }

    /// Emits `usual` for the expressions at `roots`, and if need be `whole` for the evaluator.
    fn with_fallback<T: Copy>(
        &mut self,
        roots: &[usize],
        usual: impl FnOnce(&mut Self, VariableHandling) -> T,
        whole: impl FnOnce(&mut Self, T),
    ) -> T {
        let handling = roots
            .iter()
            .map(|&root| self.variable_handling(root, 0))
            .max()
            .unwrap_or(VariableHandling::InTurn);
        let heap = self.heap;
        if roots.iter().all(|&root| heap.get(root).is_number()) {
            return usual(self, handling);
        }
        for term in roots.iter().flat_map(|&root| heap.subterms(heap[root])) {
            if self.is_unknown(term) {
                let target = self.introduce(term.address());
                self.emit(Instruction::NewVariable { target }, roots[0]);
            }
        }
        let fallback = self.out.new_label();
        if handling == VariableHandling::AsNumbers {
            self.out.site.fallback = Fallback::ToEvaluator(fallback);
        } else {
            let may_call = handling == VariableHandling::InTurn;
            self.emit(
                Instruction::IfCompiledArithmetic { may_call, otherwise: fallback },
                roots[0],
            );
        }
        let result = usual(self, handling);
        self.out.site.fallback = Fallback::Never;
        let done = self.out.here();
        self.emit_cold(|clause| {
            clause.out.place(fallback);
            whole(clause, result);
            clause.emit(Instruction::Jump(done), roots[0]);
        });
        result
    }

    /// `Result is Expression`.
    pub fn evaluate(&mut self, result: usize, expression: usize) {
        let root = self.heap.get(expression);
        let value = match root.is_var() || root.is_boxed() || root.is(atom::GIVEN, 1) {
            true => self.whole_by_evaluator(expression, Destination::Temporary),
            false if root.is_number() => self.operand(expression),
            false => self.with_fallback(
                &[expression],
                |clause, handling| {
                    let into = match clause.heap.get(result) {
                        var if clause.is_unknown(var) && handling != VariableHandling::InTurn => {
                            Destination::Variable(var)
                        }
                        _ => Destination::Temporary,
                    };
                    let mut value = clause.expression(expression, handling, 0, into);
                    if let Operand::Constant(_) = value {
                        // The evaluator's way needs a slot for its result.
                        clause.slot_of(&mut value, expression);
                    } else {
                        clause.out.mark_as_result(1);
                    }
                    value
                },
                |clause, mut value| {
                    let target = clause.slot_of(&mut value, expression);
                    clause.whole_by_evaluator(expression, Destination::Slot(target));
                },
            ),
        };
        self.match_operand(value, result);
    }

    /// The comparison at `address`.
    pub fn compare(&mut self, holds_for: Orderings, address: usize, otherwise: Label) {
        let sides = [0, 1].map(|side| self.heap.get(address).address() + side);
        self.with_fallback(
            &sides,
            |clause, handling| {
                let operands =
                    sides.map(|side| clause.expression(side, handling, 0, Destination::Temporary));
                clause.compare_operands(holds_for, operands, address, otherwise);
            },
            |clause, ()| {
                let operands = sides.map(|side| clause.by_evaluator(side, Destination::Temporary));
                clause.compare_operands(holds_for, operands, address, otherwise);
            },
        );
    }

    /// A comparison of known variables, which are taken to be numbers unless the fallback runs.
    pub fn compare_as_numbers(
        &mut self,
        holds_for: Orderings,
        address: usize,
        otherwise: Label,
        fallback: Fallback,
    ) {
        self.out.site.fallback = fallback;
        let sides = [0, 1].map(|side| self.heap.get(address).address() + side);
        let operands = sides.map(|side| self.expression_of_numbers(side, Destination::Temporary));
        self.compare_operands(holds_for, operands, address, otherwise);
        self.out.site.fallback = Fallback::Never;
    }

    pub fn expression_of_numbers(&mut self, address: usize, into: Destination) -> Operand {
        self.expression(address, VariableHandling::AsNumbers, 0, into)
    }

    fn compare_operands(
        &mut self,
        mut holds_for: Orderings,
        mut operands: [Operand; 2],
        site: usize,
        otherwise: Label,
    ) {
        if matches!(operands[0], Operand::Constant(_)) {
            operands.reverse();
            holds_for = holds_for.mirrored();
        }
        let left = self.slot_of(&mut operands[0], site);
        let comparison = Comparison {
            holds_for,
            takes_only_integers: self.out.site.fallback.takes_only_integers(),
            last_uses: last_uses(&operands),
            left,
            right: Slot::NONE,
            otherwise,
        };
        let instruction = match operands[1] {
            Operand::Variable(right) | Operand::Temporary(right) => {
                Instruction::Compare(Comparison { right, ..comparison })
            }
            Operand::Constant(cell) => match cell.as_int() {
                Some(integer) => Instruction::CompareInteger(comparison, integer),
                None => Instruction::CompareConstant(comparison, cell),
            },
        };
        self.emit(instruction, site);
        self.release_all(operands);
    }

    /// Call this only after the operands are compiled, since one of them may give up its slot.
    fn result_slot(&mut self, into: Destination) -> (Slot, Operand) {
        let slot = match into {
            Destination::Temporary => Slot::NONE,
            Destination::Slot(slot) => slot,
            Destination::Variable(var) => {
                self.claim_wanted_slot(var);
                self.variable(var).slot
            }
        };
        if slot != Slot::NONE {
            return (slot, Operand::Variable(slot));
        }
        let slot = self.take_slot();
        (slot, Operand::Temporary(slot))
    }

    fn whole_by_evaluator(&mut self, address: usize, into: Destination) -> Operand {
        let value = self.by_evaluator(address, into);
        self.out.mark_as_result(2);
        value
    }

    fn by_evaluator(&mut self, address: usize, into: Destination) -> Operand {
        let mut operand = self.operand(address);
        let term = self.slot_of(&mut operand, address);
        self.release(operand);
        let (target, result) = self.result_slot(into);
        self.emit(Instruction::Evaluate { target, term }, address);
        self.emit(Instruction::Resume { target }, address);
        result
    }

    fn expression(
        &mut self,
        address: usize,
        handling: VariableHandling,
        depth: usize,
        into: Destination,
    ) -> Operand {
        let term = self.heap.get(address);
        if term.is(atom::GIVEN, 1) {
            return match self.given_variable(address) {
                Some(variable) if handling != VariableHandling::InTurn => self.operand(variable),
                _ => self.by_evaluator(address, Destination::Temporary),
            };
        }
        let Some(indicator) = term.indicator() else {
            let needs_turn = term.is_var() && handling == VariableHandling::InTurn;
            return if needs_turn {
                self.by_evaluator(address, Destination::Temporary)
            } else {
                self.operand(address)
            };
        };
        if let Some(constant) = self.folded(address) {
            return constant;
        }
        let function = self.functions.get(indicator);
        if depth < MAX_DEPTH
            && function.is_some_and(Function::is_conditional)
            && self.is_made_of_comparisons(term.address())
        {
            return self.conditional(address, indicator, depth);
        }
        let is_text = term.is(atom::DOT, 2) || term.is(atom::STRING, 1);
        let is_walked = !is_text
            && function.is_none_or(|function| {
                function.is_strict()
                    && !(function.takes_mode() && function.provenance == Provenance::Extension)
            });
        if depth >= MAX_DEPTH || indicator.arity >= MAX_PREDICATE_ARITY || !is_walked {
            return self.by_evaluator(address, Destination::Temporary);
        }
        let Some(function) = function else {
            let why = FunctionFailure::NoSuchFunction;
            let otherwise = self.emit_cold(|clause| {
                clause.emit(Instruction::RaiseFunctionFailure { why, function: indicator }, address)
            });
            let procedure = self.names.function(indicator);
            self.emit(Instruction::IfFunction { procedure, otherwise }, address);
            let operands: Vec<Operand> = term
                .arguments()
                .map(|at| self.expression(at, handling, depth + 1, Destination::Temporary))
                .collect();
            let target = self.take_slot();
            self.call_function(indicator, &operands, target, address);
            self.release_all(operands);
            return Operand::Temporary(target);
        };
        let mut operands = [Operand::Constant(term); 3];
        for (index, at) in term.arguments().enumerate() {
            let is_mode = function.takes_mode() && index + 1 == term.arity();
            operands[index] = if is_mode {
                self.operand(at)
            } else {
                self.expression(at, handling, depth + 1, Destination::Temporary)
            };
        }
        let operands = &mut operands[..term.arity()];
        if function.provenance != Provenance::Extension {
            return self.apply(function, operands, address, into);
        }
        let target = self.take_slot();
        let otherwise = self.out.new_label();
        let done = self.out.new_label();
        let procedure = self.names.function(indicator);
        self.emit(Instruction::IfFunction { procedure, otherwise }, address);
        self.call_function(indicator, operands, target, address);
        self.emit(Instruction::Jump(done), address);
        self.out.place(otherwise);
        self.apply(function, operands, address, Destination::Slot(target));
        self.out.place(done);
        Operand::Temporary(target)
    }

    fn is_made_of_comparisons(&self, test: usize) -> bool {
        conjuncts(self.heap, test)
            .all(|at| matches!(Inline::of_goal(self.heap.get(at)), Some(Inline::Compare(_))))
    }

    /// `if/3`, as the jumps of an if-then-else. A user's own `if/4` is left to the evaluator.
    fn conditional(&mut self, address: usize, function: Indicator, depth: usize) -> Operand {
        let test = self.heap.get(address).address();
        let target = self.take_slot();
        let [built_in, otherwise, done] = [(); 3].map(|()| self.out.new_label());
        let procedure = self.names.function(function);
        self.emit(Instruction::IfFunction { procedure, otherwise: built_in }, address);
        let users_own = self.emit_cold(|clause| {
            clause.by_evaluator(address, Destination::Slot(target));
            clause.emit(Instruction::Jump(done), address);
        });
        self.emit(Instruction::Jump(users_own), address);
        self.out.place(built_in);
        let operand = |clause: &mut Self, at| {
            clause.expression(at, VariableHandling::InTurn, depth + 1, Destination::Temporary)
        };
        for goal in conjuncts(self.heap, test) {
            let comparison = self.heap.get(goal);
            if let Some(Inline::Compare(holds_for)) = Inline::of_goal(comparison) {
                let operands = [0, 1].map(|side| operand(self, comparison.address() + side));
                self.compare_operands(holds_for, operands, goal, otherwise);
            }
        }
        for (branch, follows) in [(test + 1, otherwise), (test + 2, done)] {
            let value = operand(self, branch);
            self.store(value, target, branch);
            if follows != done {
                self.emit(Instruction::Jump(done), address);
            }
            self.out.place(follows);
        }
        Operand::Temporary(target)
    }

    /// The value of a constant expression. Under a `max_digits` that it could break, this code does not run.
    fn folded(&mut self, address: usize) -> Option<Operand> {
        let value = shortcut::constant_value(self.functions, self.heap, self.heap.get(address))?;
        if let Some(cell) = Cell::holding(&value) {
            return Some(Operand::Constant(cell));
        }
        // A constraint may have no later instruction that would leave the limit to the solver.
        if self.out.site.fallback.takes_only_integers() {
            return None;
        }
        let target = self.take_slot();
        self.emit(Instruction::Boxed { target, value }, address);
        Some(Operand::Temporary(target))
    }
    /// Applies a built-in function to operands, which this releases.
    fn apply(
        &mut self,
        function: &'static Function,
        operands: &mut [Operand],
        site: usize,
        into: Destination,
    ) -> Operand {
        use Operand::Constant;
        let mut slots = [Slot::NONE; 3];
        let mut constant: Option<(usize, Cell)> = None;
        if let (Some(WordOp::Add | WordOp::Multiply), [Constant(_), _]) =
            (function.word, &*operands)
        {
            operands.reverse();
        }
        for (index, operand) in operands.iter_mut().enumerate().rev() {
            match *operand {
                Constant(cell) if function.word.is_some() && constant.is_none() => {
                    constant = Some((index, cell))
                }
                _ => slots[index] = self.slot_of(operand, site),
            }
        }
        for &operand in operands.iter() {
            self.release(operand);
        }
        let (target, result) = self.result_slot(into);
        let last_uses = last_uses(operands);
        let instruction = function.word.map_or(
            Instruction::Apply { function, last_uses, target, operands: slots },
            |op| {
                let takes_only_integers = self.out.site.fallback.takes_only_integers();
                let binary = Binary {
                    op,
                    takes_only_integers,
                    last_uses,
                    target,
                    left: slots[0],
                    right: slots[1],
                };
                match (op, constant.map(|(index, cell)| (index, cell, cell.as_int()))) {
                    (WordOp::Add, None) => Instruction::Add(binary),
                    (WordOp::Subtract, None) => Instruction::Subtract(binary),
                    (WordOp::Multiply, None) => Instruction::Multiply(binary),
                    (_, None) => Instruction::Word(binary),
                    (_, Some((0, cell, _))) => Instruction::ConstantWord(binary, cell),
                    (WordOp::Add, Some((.., Some(n)))) => Instruction::AddInteger(binary, n),
                    (WordOp::Subtract, Some((.., Some(n)))) => {
                        Instruction::SubtractInteger(binary, n)
                    }
                    (WordOp::Multiply, Some((.., Some(n)))) => {
                        Instruction::MultiplyInteger(binary, n)
                    }
                    (WordOp::Quotient, Some((.., Some(n)))) => {
                        Instruction::QuotientInteger(binary, n)
                    }
                    (WordOp::Mod, Some((.., Some(n)))) => Instruction::ModuloInteger(binary, n),
                    (_, Some((_, cell, _))) => Instruction::WordConstant(binary, cell),
                }
            },
        );
        self.emit(instruction, site);
        result
    }

    /// Puts the first solution of a user's predicate into `target`. The operands are left as they are.
    fn call_function(
        &mut self,
        function: Indicator,
        operands: &[Operand],
        target: Slot,
        site: usize,
    ) {
        let borrowed = |&operand: &Operand| match operand {
            Operand::Temporary(slot) => Operand::Variable(slot),
            _ => operand,
        };
        let mut operands: Vec<Operand> =
            operands.iter().map(borrowed).chain([Operand::Variable(target)]).collect();
        let (mark, no_solution) = self.either(site);
        self.emit(Instruction::NewVariable { target }, site);
        let procedure = self.names.function(function);
        let arguments = self.arguments(&mut operands, site);
        self.emit(
            Instruction::Call(Call { procedure, frame_size: 0, fresh: Slot::NONE, arguments }),
            site,
        );
        self.emit(Instruction::CutTo { mark, more: 0 }, site);
        let otherwise = self.emit_cold(|clause| {
            clause.emit(
                Instruction::RaiseFunctionFailure {
                    why: FunctionFailure::NotANumber(target),
                    function,
                },
                site,
            );
            clause.out.place(no_solution);
            clause.emit(Instruction::Or, site);
            clause.emit(
                Instruction::RaiseFunctionFailure { why: FunctionFailure::NoSolution, function },
                site,
            );
        });
        self.emit(Instruction::Returned { slot: target, otherwise }, site);
        self.free_slot(mark);
        self.release_all(operands);
    }
}
