//! Last calls that find their arguments in place. A new variable takes the argument slot in which
//! the call needs it, once nothing can read what was there, so that a loop moves little or nothing.

use super::clause::ClauseCompiler;
use super::{Inline, UnitKind};
use crate::engine::code::{Arguments, Call, Moves, Slot, take_harmless_move};
use crate::term::Cell;

impl ClauseCompiler<'_> {
    /// Notes where the last calls of a body want their variables.
    pub fn plan_last_calls(&mut self, arity: usize, body: Option<usize>) {
        let mut next = if self.unit == UnitKind::Query { None } else { body };
        self.variables
            .vacant
            .extend(next.iter().flat_map(|_| std::iter::repeat_n(false, 1 + arity)));
        let mut others = Vec::new();
        while let Some(address) = next.take().or_else(|| others.pop()) {
            let goal = self.heap.get(address);
            match Inline::of_goal(goal) {
                Some(Inline::And | Inline::IfThen) => next = Some(goal.address() + 1),
                Some(Inline::Or) => others.extend(goal.arguments()),
                Some(_) => {}
                None => {
                    for (argument, slot) in
                        self.heap.args(goal).take(arity).zip((0..).map(Slot::argument))
                    {
                        if argument.is_var() {
                            self.variables.all[argument.address()].wanted_in = slot;
                        }
                    }
                }
            }
        }
    }

    /// The instruction being compiled is the last that reads this slot, unless backtracking may
    /// run it again.
    pub fn vacate(&mut self, slot: Slot) {
        if let Some(vacant) = self.variables.vacant.get_mut(slot.index()) {
            *vacant = !self.is_resumable;
        }
    }

    /// For a variable that the instruction being compiled writes after all that it reads.
    pub fn claim_wanted_slot(&mut self, term: Cell) {
        if !self.is_unknown(term) {
            return;
        }
        let variable = &mut self.variables.all[term.address()];
        if variable.slot == Slot::NONE
            && let Some(vacant @ true) = self.variables.vacant.get_mut(variable.wanted_in.index())
        {
            *vacant = false;
            variable.slot = variable.wanted_in;
            self.variables.overwrite_arguments |= !self.has_cut;
        }
    }
}

/// The moves that put a call's arguments in their places, if they are few and form no cycle.
pub fn moves(call: &Call) -> Option<Moves> {
    if call.fresh != Slot::NONE || usize::from(call.arguments.count) > 2 * Arguments::LISTED {
        return None;
    }
    let mut waiting: Vec<(Slot, Slot)> = (0..)
        .map(Slot::argument)
        .zip(call.arguments.iter())
        .filter(|(target, source)| target != source)
        .collect();
    let mut moves = Moves::default();
    for next in moves.iter_mut().take(waiting.len()) {
        *next = take_harmless_move(&mut waiting)?;
    }
    waiting.is_empty().then_some(moves)
}
