//! The operations for calls, and for returning from one by success or by failure.

use super::operation::{MAX_FRAME_SIZE, Operation, Register, SPARE, register};
use super::state::ExpectedResult;
use super::translate::{Continuation, Specializer, entered};
use super::{Content, MAX_ARGUMENTS, MachineState, Word};
use crate::engine::code::{
    Call, FAIL, Input, Instruction, Label, Orderings, RETURN, Slot, take_harmless_move,
};

impl Specializer<'_> {
    /// The state in which a call starts.
    fn called(
        &self,
        call: &Call,
        expected_result: ExpectedResult,
        passed: impl Fn(Slot) -> Option<Content>,
    ) -> Option<MachineState> {
        let arguments: Vec<_> = call.arguments.iter().map(passed).collect::<Option<_>>()?;
        let entry = self.program.database[call.procedure].entry();
        let first = self.program.code.instructions().get(entry as usize)?;
        let start = entry + Label::from(matches!(first, Instruction::Specialized { .. }));
        if arguments.len() > MAX_ARGUMENTS {
            return None;
        }
        entered(self.program, start, &arguments, expected_result)
    }

    /// The moves, as target and source, that give a call its words in a frame at `start`.
    fn moves(&self, call: &Call, start: Register) -> Vec<(Register, Register)> {
        let words = call
            .arguments
            .iter()
            .zip(start + 1..)
            .filter(|&(slot, _)| self.word(Input::Slot(slot)).is_some());
        words
            .map(|(slot, target)| (target, register(slot)))
            .filter(|(target, source)| target != source)
            .collect()
    }

    fn passes_wide(&self, call: &Call) -> bool {
        call.arguments.iter().any(|slot| self.content(slot) == Content::Word(Word::Wide))
    }

    /// The type of a register above the frame is not tracked.
    fn may_be_wide(&self, source: Register) -> bool {
        self.state
            .contents
            .get(usize::from(source))
            .is_none_or(|&content| content == Content::Word(Word::Wide))
    }

    pub fn last_call(&mut self, call: &Call) -> Option<Continuation> {
        let called = self.called(call, self.state.expected_result, |slot| {
            Some(self.content(slot))
                .filter(|&content| slot != call.fresh && content != Content::CalleeResult)
        })?;
        let mut waiting = self.moves(call, 0);
        let has_wide = self.passes_wide(call);
        let mut above = MAX_FRAME_SIZE as Register..;
        while !waiting.is_empty() {
            let (target, source) = match take_harmless_move(&mut waiting) {
                Some(harmless) => harmless,
                // The moves form a cycle, so one value is parked in a spare register above the
                // frame.
                None => {
                    let detour = above.next()?;
                    let source = waiting[0].0;
                    for it in waiting.iter_mut().filter(|it| it.1 == source) {
                        it.1 = detour;
                    }
                    (detour, source)
                }
            };
            self.emit_move(target, source, has_wide && self.may_be_wide(source));
        }
        self.emit_branch(Operation::LastCall(0), called);
        Some(Continuation::End)
    }

    /// A call that has one new variable at most, for its result.
    pub fn call(&mut self, call: &Call) -> Option<Continuation> {
        let awaited =
            call.arguments.iter().find(|&slot| self.content(slot) == Content::CalleeResult);
        let result = match call.fresh {
            Slot::NONE if awaited.is_some() || !self.expects_callee_result() => awaited,
            fresh if !self.expects_callee_result() => Some(fresh),
            _ => return None,
        };
        let word = self.results.get(&call.procedure).copied().unwrap_or(Word::Integer);
        let expected_result = result
            .map_or(ExpectedResult::Success, |_| ExpectedResult::Result(call.procedure, word));
        let called = self.called(call, expected_result, |slot| match self.content(slot) {
            _ if Some(slot) == result => Some(Content::CallerResult),
            Content::CallerResult => None,
            content => Some(content),
        })?;
        let set_result =
            |translation: &mut Self, content| result.map(|slot| translation.set(slot, content));

        // If the routine deoptimizes here, the machine makes the same variable again.
        set_result(self, Content::CalleeResult);
        self.state.contents[call.frame_size.into()..].fill(Content::Nothing);
        let frame_size = call.frame_size as Register;
        for (target, source) in self.moves(call, frame_size) {
            self.emit_move(target, source, self.may_be_wide(source));
        }
        self.emit_branch(
            Operation::Call { entry: 0, frame_size, result: result.map_or(SPARE[0], register) },
            called,
        );

        set_result(self, Content::Nothing);
        let mut failed = MachineState { label: FAIL, ..self.state.clone() };
        if failed.choice.is_none() {
            failed.contents.clear();
        }
        self.emit_branch(Operation::Jump(0), failed);
        set_result(self, Content::Word(word));
        Some(Continuation::Next)
    }

    pub fn fail(&mut self) -> Option<Continuation> {
        if let Some(choice) = self.state.choice {
            return Some(Continuation::At(choice.alternative));
        }
        (self.state.expected_result != ExpectedResult::Unknown)
            .then(|| self.emit(Operation::Fail))?;
        Some(Continuation::End)
    }

    pub fn succeed(&mut self) -> Option<Continuation> {
        (self.state.expected_result == ExpectedResult::Success && self.state.choice.is_none())
            .then(|| self.emit(Operation::Return(0)))?;
        Some(Continuation::End)
    }

    /// Compares two words, or gives a result if nothing but cuts comes before the return.
    pub fn unify(&mut self, inputs: [Input; 2], otherwise: Label) -> Option<Continuation> {
        self.compare_terms(Orderings::EQUAL, inputs, otherwise).or_else(|| {
            let mut after = self.state.label + 1;
            let mut has_choice = self.state.choice.is_some();
            loop {
                match self.program.code.instructions()[after as usize] {
                    Instruction::Cut => (after, has_choice) = (after + 1, false),
                    Instruction::Jump(label) => after = label,
                    Instruction::Return if !has_choice => return self.give(inputs),
                    _ => return None,
                }
            }
        })
    }

    pub fn unify_and_return(
        &mut self,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Continuation> {
        match self.compare_terms(Orderings::EQUAL, inputs, otherwise) {
            Some(_) => Some(Continuation::At(RETURN)),
            None if self.state.choice.is_none() => self.give(inputs),
            None => None,
        }
    }

    /// Returns a number, if that is what the caller's variable is unified with.
    fn give(&mut self, inputs: [Input; 2]) -> Option<Continuation> {
        let ExpectedResult::Result(procedure, wanted) = self.state.expected_result else {
            return None;
        };
        let value = match inputs {
            [Input::Slot(slot), value] | [value, Input::Slot(slot)]
                if self.content(slot) == Content::CallerResult =>
            {
                value
            }
            _ => return None,
        };
        // A return carries one word.
        let found = self.word(value).filter(|&word| word != Word::Wide)?;
        if found != wanted {
            // An integer result is often only the base case, as in a sum of floats.
            self.results.extend((found != Word::Integer).then_some((procedure, found)));
            return None;
        }
        let source = self.load(value, wanted, 0)?;
        self.emit(Operation::Return(source));
        Some(Continuation::End)
    }
}
