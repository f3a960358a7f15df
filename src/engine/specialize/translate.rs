//! Instructions to operations. Each instruction is translated once for every state in which it is
//! reached, so a loop whose integers turn into floats simply goes on in other operations.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::operation::{ADDRESSES, Address, MAX_FRAME_SIZE, Operation};
use super::state::{DeferredChoice, ExpectedResult};
use super::{Content, MachineState, Program, Routine, Word};
use crate::engine::code::{
    FAIL, Input, Instruction, Label, Orderings, ProcedureId, Slot, TypeTest,
};

/// Past either of these, all that has yet to be translated is left to the machine.
const MAX_STATES: usize = 4 * ADDRESSES;
const MAX_OPERATIONS: usize = ADDRESSES - 16;
/// How often a translation starts again, with what it has learnt of the types of results.
const MAX_RETRIES: usize = 3;

/// Where a translation goes after one instruction.
pub enum Continuation {
    Next,
    At(Label),
    End,
}

pub struct Specializer<'a> {
    pub program: Program<'a>,
    /// The types that results are taken to have, where that is not integer.
    pub results: FxHashMap<ProcedureId, Word>,
    /// The instructions whose integer results get two words.
    pub wide_results: &'a [Label],
    /// The state just before the instruction being translated.
    pub state: MachineState,
    operations: Vec<(Operation, MachineState)>,
    addresses: FxHashMap<MachineState, usize>,
    /// Operations that lead to states which may have no address yet.
    branches: VecDeque<(usize, MachineState)>,
}

/// The state in which a call starts at a label.
pub fn entered(
    program: Program,
    label: Label,
    arguments: &[Content],
    expected_result: ExpectedResult,
) -> Option<MachineState> {
    let size = program.code.block(label)?.frame_size;
    let mut contents = vec![Content::Nothing; Some(size).filter(|&size| size <= MAX_FRAME_SIZE)?];
    contents.get_mut(1..=arguments.len())?.copy_from_slice(arguments);
    Some(MachineState { label, contents, choice: None, expected_result })
}

/// Translates a predicate. One that would deoptimize before its first call gets no routine.
#[cold]
pub fn routine(
    program: Program,
    start: Label,
    arguments: &[Option<Word>],
    wide_results: &[Label],
) -> Option<Box<Routine>> {
    let content =
        |(word, index): (&Option<Word>, u8)| word.map_or(Content::Given(index), Content::Word);
    let arguments: Vec<_> = arguments.iter().zip(0..).map(content).collect();
    let first = entered(program, start, &arguments, ExpectedResult::Unknown)?;
    let translate = |results| {
        let mut specializer = Specializer {
            program,
            results,
            wide_results,
            state: first.clone(),
            operations: Vec::new(),
            addresses: FxHashMap::default(),
            branches: VecDeque::new(),
        };
        specializer.all().map(|()| specializer)
    };
    let mut guesses = FxHashMap::default();
    let mut specializer = translate(guesses.clone())?;
    for _ in 0..MAX_RETRIES {
        if specializer.results == guesses {
            break;
        }
        guesses = specializer.results;
        specializer = translate(guesses.clone())?;
    }
    specializer.finish()
}

impl Specializer<'_> {
    /// `None` if the routine has become too long.
    fn all(&mut self) -> Option<()> {
        self.translate_straight_line();
        while let Some((branch, state)) = self.branches.pop_front() {
            if !self.addresses.contains_key(&state) {
                self.state = state.clone();
                self.translate_straight_line();
            }
            *self.operations[branch].0.address_mut()? =
                Address::try_from(self.addresses[&state]).ok()?;
        }
        if self.operations.len() <= ADDRESSES { Some(()) } else { None }
    }

    fn translate_straight_line(&mut self) {
        while !self.addresses.contains_key(&self.state) {
            self.addresses.insert(self.state.clone(), self.operations.len());
            let has_room = self.addresses.len() < MAX_STATES
                && self.operations.len() + self.branches.len() < MAX_OPERATIONS;
            match has_room.then(|| self.instruction()).flatten() {
                Some(Continuation::Next) => self.state.label += 1,
                Some(Continuation::At(label)) => self.state.label = label,
                Some(Continuation::End) => return,
                None => return self.emit(Operation::Leave),
            }
        }
        self.emit_branch(Operation::Jump(0), self.state.clone());
    }

    fn finish(self) -> Option<Box<Routine>> {
        let (emitted, states): (Vec<_>, _) = self.operations.into_iter().unzip();
        emitted.iter().find(|operation| {
            matches!(operation, Operation::LastCall(_) | Operation::Call { .. })
        })?;
        let operations = std::array::from_fn(|address| {
            emitted.get(address).copied().unwrap_or(Operation::Leave)
        });
        Some(Box::new(Routine { operations, states }))
    }

    pub fn emit(&mut self, operation: Operation) {
        self.operations.push((operation, self.state.clone()));
    }

    /// Emits an operation that gets the address of a state.
    pub fn emit_branch(&mut self, operation: Operation, to: MachineState) {
        self.branches.push_back((self.operations.len(), to));
        self.emit(operation);
    }

    pub fn content(&self, slot: Slot) -> Content {
        self.state.contents[slot.index()]
    }

    pub fn set(&mut self, slot: Slot, content: Content) -> Continuation {
        self.state.contents[slot.index()] = content;
        Continuation::Next
    }

    pub fn expects_callee_result(&self) -> bool {
        self.state.contents.contains(&Content::CalleeResult)
    }

    fn drop_choice(&mut self) -> Continuation {
        self.state.choice = None;
        Continuation::Next
    }

    /// Whether all operands of an instruction are integers, if it is one of arithmetic.
    fn reads_integers(&self, instruction: &Instruction) -> bool {
        let is_integer = |input| self.word(input).is_some_and(super::Word::is_integer);
        if let Instruction::Apply { function, operands, .. } = instruction {
            return operands[..function.arity()].iter().all(|&slot| is_integer(Input::Slot(slot)));
        }
        let operation = instruction.as_operation().map(|(_, inputs)| inputs);
        let inputs = operation.or_else(|| instruction.as_comparison().map(|(_, inputs)| inputs));
        inputs.is_none_or(|inputs| inputs.into_iter().all(is_integer))
    }

    /// Translates one instruction. For one that is left to the machine, it returns `None` and keeps
    /// the state unchanged.
    fn instruction(&mut self) -> Option<Continuation> {
        use Instruction::*;
        let Program { code, database, environment } = self.program;
        let instruction = &code.instructions()[self.state.label as usize];
        if code.site(self.state.label).fallback.takes_only_integers()
            && !self.reads_integers(instruction)
        {
            return None;
        }
        if let Some((it, inputs)) = instruction.as_operation() {
            let function = environment.functions.of_word(it.op);
            return self
                .operate_on_wides(it.op, it.target, inputs)
                .or_else(|| self.operate(it.op, it.target, inputs))
                .or_else(|| self.apply(function, it.target, inputs));
        }
        if let Some((it, inputs)) = instruction.as_comparison() {
            return self.compare(it.holds_for, inputs, it.otherwise);
        }
        let has_choice = self.state.choice.is_some();
        let pair = |left, right| [Input::Slot(left), Input::Slot(right)];
        let beside = |slot, constant| [Input::Slot(slot), Input::Constant(constant)];
        Some(match *instruction {
            Move { target, source } => self.copy(target, Input::Slot(source))?,
            Constant { target, value } => self.copy(target, Input::Constant(value))?,
            Boxed { target, ref value } => self.wide_constant(target, value.wide_integer()?),
            NewVariable { target } if !self.expects_callee_result() => {
                self.set(target, Content::CalleeResult)
            }
            Evaluate { target, term } => {
                self.word(Input::Slot(term))?;
                self.copy(target, Input::Slot(term))?;
                Continuation::At(self.state.label + 2)
            }
            Apply { function, target, operands, .. } => {
                self.apply_to_slots(function, target, operands)?
            }

            HasType { test: TypeTest::Integer, slot, otherwise } => {
                match self.word(Input::Slot(slot))? {
                    word if word.is_integer() => Continuation::Next,
                    _ => Continuation::At(otherwise),
                }
            }
            HasType { test: TypeTest::Nonvar | TypeTest::Number, slot, .. } => {
                self.word(Input::Slot(slot)).map(|_| Continuation::Next)?
            }
            MayUnify { .. } => Continuation::Next,
            MatchConstant { slot, otherwise, constant } => {
                self.unify(beside(slot, constant), otherwise)?
            }
            Unify { left, right } => self.unify(pair(left, right), FAIL)?,
            UnifyOr { left, right, otherwise } => self.unify(pair(left, right), otherwise)?,
            UnifyAndReturn { left, right, otherwise } => {
                self.unify_and_return(pair(left, right), otherwise)?
            }
            IfNumber { slot, targets, .. } if self.content(slot) == Content::CallerResult => {
                Continuation::At(targets.unbound)
            }
            IfNumber { slot, targets, number } => {
                self.compare_terms(Orderings::UNEQUAL, beside(slot, number), targets.unusual)?
            }
            Switch { slot, unbound, .. } if self.content(slot) == Content::CallerResult => {
                Continuation::At(unbound)
            }
            Switch { slot, otherwise, ref cases, .. } => {
                for &(number, label) in cases {
                    self.compare_terms(Orderings::UNEQUAL, beside(slot, number), label)?;
                }
                Continuation::At(otherwise)
            }

            // A variable made before a choice point would have to be unbound again.
            Either { mark, frame_size, alternative }
                if !has_choice && !self.expects_callee_result() =>
            {
                self.state.choice = Some(DeferredChoice { alternative, frame_size });
                self.set(mark, Content::ChoiceMark)
            }
            Retry { alternative } => {
                self.state.choice.as_mut()?.alternative = alternative;
                Continuation::Next
            }
            Fail => self.fail()?,
            Or | Cut => self.drop_choice(),
            CutTo { mark, more: 0 } if self.content(mark) == Content::ChoiceMark => {
                self.drop_choice()
            }
            Jump(label) => Continuation::At(label),

            IfCompiledArithmetic { may_call, .. } if !may_call || self.program.is_plain() => {
                Continuation::Next
            }
            IfFunction { procedure, otherwise } if self.program.is_plain() => database[procedure]
                .declaration()
                .map_or(Continuation::At(otherwise), |_| Continuation::Next),
            Returned { slot, .. } => self.word(Input::Slot(slot)).map(|_| Continuation::Next)?,
            Call(ref call) => self.call(call)?,
            CallInPlace { .. } | CopyItems { .. } => Continuation::Next,
            LastCall(ref call) if !has_choice => self.last_call(call)?,
            Return => self.succeed()?,
            _ => return None,
        })
    }
}
