//! One clause being compiled: its variables, and the slots of its frame.

use super::assembler::Assembler;
use super::labels::Section;
use super::{Names, UnitKind};
use crate::engine::code::{Arguments, Fallback, GoalCall, Instruction, Label, Slot, Waking};
use crate::eval::Functions;
use crate::term::{Cell, Heap, Snapshot};

/// A clause that needs more slots than this is run as data.
const MAX_SLOTS: usize = Slot::COUNT;

#[derive(Clone, Copy, Default)]
pub struct ClauseVariable {
    /// This is `NONE` until the variable has been given a slot.
    pub slot: Slot,
    /// Occurrences still to be compiled.
    pub remaining: u32,
    /// Whether its slot holds its value on the path being compiled.
    pub known: bool,
    /// Unless `NONE`, the argument slot in which a last call needs it.
    pub wanted_in: Slot,
}

#[derive(Default)]
pub struct Variables {
    /// The clause's variables, indexed by their address on the heap.
    pub all: Vec<ClauseVariable>,
    /// The addresses of the variables that have a value, in the order in which they got one.
    pub known: Vec<usize>,
    /// For the header and each argument slot, whether nothing will read it again.
    pub vacant: Vec<bool>,
    /// Whether a variable has taken over an argument's slot while later clauses may still be tried.
    pub overwrite_arguments: bool,
    free_slots: Vec<Slot>,
    pending: Vec<usize>,
}

pub struct ClauseCompiler<'a> {
    term: &'a Snapshot,
    pub heap: &'a Heap,
    pub unit: UnitKind,
    pub out: &'a mut Assembler,
    pub variables: &'a mut Variables,
    pub functions: &'a Functions,
    pub names: &'a mut dyn Names,
    /// Whether backtracking may come back to an instruction that has been emitted.
    pub is_resumable: bool,
    /// Whether a cut outside any branch has been emitted.
    pub has_cut: bool,
    pub head_waking: Waking,
    frame_size: usize,
    /// Where its instructions start.
    start: [usize; 2],
}

impl<'a> ClauseCompiler<'a> {
    pub fn new(
        term: &'a Snapshot,
        unit: UnitKind,
        out: &'a mut Assembler,
        variables: &'a mut Variables,
        functions: &'a Functions,
        names: &'a mut dyn Names,
    ) -> Self {
        variables.all.clear();
        variables.all.resize(term.heap.len(), ClauseVariable::default());
        variables.known.clear();
        variables.vacant.clear();
        variables.overwrite_arguments = false;
        variables.free_slots.clear();
        let start = out.lengths();
        ClauseCompiler {
            term,
            heap: &term.heap,
            unit,
            out,
            variables,
            functions,
            names,
            is_resumable: false,
            has_cut: false,
            head_waking: Waking::Now,
            frame_size: 1,
            start,
        }
    }

    /// Unifies the argument slots with the terms at `parameters`, and runs the body. Returns the
    /// label that follows its first `opening` goals.
    pub fn compile(
        mut self,
        parameters: &[usize],
        body: Option<usize>,
        opening: usize,
    ) -> Option<Label> {
        self.variables.pending.extend(parameters.iter().chain(&body));
        while let Some(address) = self.variables.pending.pop() {
            match self.heap.get(address) {
                var if var.is_var() => self.variables.all[var.address()].remaining += 1,
                term => self.variables.pending.extend(term.arguments()),
            }
        }
        self.plan_last_calls(parameters.len(), body);
        self.head(parameters);
        let rest = self.body(body, opening);
        let fits = self.frame_size <= MAX_SLOTS;
        if !fits {
            self.out.truncate(self.start);
            self.as_data(parameters, body);
        }
        self.close();
        fits.then_some(rest)
    }

    pub fn close(self) {
        self.out.close_frame(self.start, self.frame_size);
    }

    /// Copies the whole clause, unifies its head, and calls its body as a goal.
    fn as_data(&mut self, parameters: &[usize], body: Option<usize>) {
        let mut whole = self.term.clone();
        let parts: Vec<Cell> =
            parameters.iter().chain(&body).map(|&address| self.heap[address]).collect();
        let root = whole.heap.compound(crate::term::atom::NECK, &parts);
        whole.root = whole.heap.push(root);
        self.frame_size = 1 + parameters.len();
        let [source, target, cut] = [(); 3].map(|()| self.new_slot());
        let site = self.term.root;
        self.emit(Instruction::Load { target: source, term: Box::new(whole) }, site);
        let start = self.out.lengths();
        for index in 0..parts.len() {
            self.emit(Instruction::Peek { target, source, index: index as u32 }, site);
            if index < parameters.len() {
                self.emit(Instruction::Unify { left: Slot::argument(index), right: target }, site);
            }
        }
        self.out.wake_at_end(start, Waking::Now);
        if body.is_some() {
            self.emit(Instruction::MarkClause { mark: cut }, site);
            let arguments = Arguments { count: 1, slots: [target; Arguments::LISTED] };
            let is_last = self.unit != UnitKind::Query;
            self.emit(
                Instruction::CallGoal(GoalCall { frame_size: 0, is_last, cut, arguments }),
                site,
            );
        }
        self.emit(
            if self.unit == UnitKind::Query { Instruction::Solution } else { Instruction::Return },
            site,
        );
    }

    pub fn root(&self) -> usize {
        self.term.root
    }

    pub fn emit(&mut self, mut instruction: Instruction, address: usize) {
        // An instruction that may leave a choice point is one that keeps the frame for it.
        self.is_resumable |= instruction.frame_size_mut().is_some();
        self.out.emit(instruction, address);
    }

    /// Emits code that rarely runs into the cold section, and returns its label.
    pub fn emit_cold(&mut self, emit: impl FnOnce(&mut Self)) -> Label {
        let section = std::mem::replace(&mut self.out.section, Section::Rare);
        let fallback = std::mem::replace(&mut self.out.site.fallback, Fallback::Never);
        let label = self.out.here();
        emit(self);
        self.out.section = section;
        self.out.site.fallback = fallback;
        label
    }

    /// Past the last slot the numbers wrap around, and the code is thrown away.
    pub fn new_slot(&mut self) -> Slot {
        self.frame_size += 1;
        Slot::nth(self.frame_size - 1)
    }

    pub fn take_slot(&mut self) -> Slot {
        self.variables.free_slots.pop().unwrap_or_else(|| self.new_slot())
    }

    pub fn free_slot(&mut self, slot: Slot) {
        self.variables.free_slots.push(slot);
    }

    pub fn variable(&self, var: Cell) -> ClauseVariable {
        self.variables.all[var.address()]
    }

    pub fn is_unknown(&self, term: Cell) -> bool {
        term.is_var() && !self.variable(term).known
    }

    /// Counts an occurrence of a variable as compiled. Cold code only repeats the common path, so
    /// it does not count.
    pub fn consume(&mut self, var: Cell) -> ClauseVariable {
        let variable = &mut self.variables.all[var.address()];
        let before = variable.remaining;
        variable.remaining = before.saturating_sub((self.out.section == Section::Usual).into());
        let variable = *variable;
        if variable.known && (before, variable.remaining) == (1, 0) {
            self.vacate(variable.slot);
        }
        variable
    }

    pub fn assign(&mut self, address: usize, slot: Slot) {
        let variable = &mut self.variables.all[address];
        variable.slot = slot;
        variable.known = true;
        self.variables.known.push(address);
    }

    /// Makes a variable known, in the slot that it has on other branches if it has one.
    pub fn introduce(&mut self, address: usize) -> Slot {
        let slot = match self.variables.all[address].slot {
            Slot::NONE => self.take_slot(),
            slot => slot,
        };
        self.assign(address, slot);
        slot
    }
}
