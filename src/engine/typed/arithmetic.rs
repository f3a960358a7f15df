//! The operations for arithmetic on operands whose types are known.

use super::operation::{Operands, Operation, Register, SPARE, Test, apply, register};
use super::translate::{Then, Translation};
use super::{Content, State, Word};
use crate::engine::code::{Input, Label, Outcomes, Slot};
use crate::eval::{Function, Standing};
use crate::number::{Number, WordOp};

fn integer_constant(input: Input) -> Option<i64> {
    if let Input::Constant(cell) = input { cell.as_int() } else { None }
}

type WithConstant = fn(Operands, i64) -> Operation;

/// The operation for an integer and the constant `n`, if there is one, and its own constant.
fn with_constant(op: WordOp, n: i64) -> Option<(WithConstant, i64)> {
    Some(match op {
        WordOp::Add => (Operation::AddConstant, n),
        WordOp::Subtract => (Operation::AddConstant, n.checked_neg()?),
        WordOp::Multiply => (Operation::MultiplyConstant, n),
        WordOp::Quotient => (Operation::QuotientConstant, n),
        WordOp::Mod => (Operation::ModuloConstant, n),
        _ => return None,
    })
}

impl Translation<'_> {
    pub fn word(&self, input: Input) -> Option<Word> {
        match input {
            Input::Constant(cell) => Word::of(cell).map(|(word, _)| word),
            Input::Slot(slot) => {
                if let Content::Word(word) = self.content(slot) {
                    Some(word)
                } else {
                    None
                }
            }
        }
    }

    /// The type in which two operands meet.
    fn common_word(&self, [left, right]: [Input; 2]) -> Option<Word> {
        let are_integers = [self.word(left)?, self.word(right)?] == [Word::Integer; 2];
        if are_integers {
            Some(Word::Integer)
        } else {
            self.program.is_plain().then_some(Word::Float)
        }
    }

    /// The register that has a word, widened if need be, for one side of an operation.
    pub fn load(&mut self, input: Input, wanted: Word, side: usize) -> Register {
        let (target, widens) = (SPARE[side], self.word(input) != Some(wanted));
        match input {
            Input::Slot(slot) if !widens => return register(slot),
            Input::Slot(slot) => self.emit(Operation::Widen { target, source: register(slot) }),
            Input::Constant(cell) => {
                let [_, own] = cell.to_words();
                let bits = if widens { (own as i64 as f64).to_bits() } else { own };
                self.emit(Operation::Constant { target, bits });
            }
        }
        target
    }

    pub fn copy(&mut self, slot: Slot, input: Input) -> Option<Then> {
        let target = register(slot);
        let content = match input {
            Input::Constant(cell) => {
                let (word, bits) = Word::of(cell)?;
                self.emit(Operation::Constant { target, bits });
                Content::Word(word)
            }
            Input::Slot(source) => match self.content(source) {
                content @ (Content::Given(_) | Content::Owed) => content,
                content @ Content::Word(_) => {
                    self.emit(Operation::Move { target, source: register(source) });
                    content
                }
                _ => return None,
            },
        };
        Some(self.set(slot, content))
    }

    pub fn operate(&mut self, op: WordOp, slot: Slot, inputs: [Input; 2]) -> Option<Then> {
        use Operation::*;
        use WordOp as Op;
        let word = self.common_word(inputs)?;
        let operation: fn(Operands, WordOp) -> Operation = match (word, op) {
            (Word::Integer, Op::Add) => |it, _| Add(it),
            (Word::Integer, Op::Subtract) => |it, _| Subtract(it),
            (Word::Integer, Op::Multiply) => |it, _| Multiply(it),
            (Word::Integer, Op::Divide) => return None,
            (Word::Integer, _) => OnIntegers,
            (Word::Float, Op::Add) => |it, _| AddFloats(it),
            (Word::Float, Op::Subtract) => |it, _| SubtractFloats(it),
            (Word::Float, Op::Multiply) => |it, _| MultiplyFloats(it),
            (Word::Float, Op::Divide) => |it, _| DivideFloats(it),
            (Word::Float, _) => return None,
        };
        let constant = integer_constant(inputs[1]).filter(|_| word == Word::Integer);
        let with_constant = constant.and_then(|n| with_constant(op, n));
        let (target, left) = (register(slot), self.load(inputs[0], word, 0));
        let right = if with_constant.is_some() { 0 } else { self.load(inputs[1], word, 1) };
        let it = Operands { target, left, right };
        self.emit(with_constant.map_or(operation(it, op), |(operation, n)| operation(it, n)));
        Some(self.set(slot, Content::Word(word)))
    }

    /// Any other function of two operands at most. The type of its value is guessed from a sample.
    pub fn apply(
        &mut self,
        function: &'static Function,
        slot: Slot,
        inputs: [Input; 2],
    ) -> Option<Then> {
        let words = [self.word(inputs[0])?, self.word(inputs[1])?];
        (function.is_pure_on_numbers() && self.program.is_plain()).then_some(())?;
        let sample = |side: usize| match words[side] {
            Word::Integer => Number::Int(2 + side as i64),
            Word::Float => Number::Float(0.5),
        };
        let guess = apply(self.program.environment, function, sample(0), sample(1));
        let word = guess.map_or(Word::Float, |(word, _)| word);
        // A value that is no word is worked out twice, so it must not be one like `3 ^ 10000000`.
        let is_quick = words.contains(&Word::Float)
            || guess.is_some() && word == Word::Float
            || function.standing == Standing::Iso && function.arity() == 1;
        is_quick.then_some(())?;
        let [left, right] = [0, 1].map(|side| self.load(inputs[side], words[side], side));
        let it = Operands { target: register(slot), left, right };
        self.emit(Operation::Apply(it, [words[0], words[1], word], function));
        Some(self.set(slot, Content::Word(word)))
    }

    pub fn compare(
        &mut self,
        holds_for: Outcomes,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Then> {
        let word = self.common_word(inputs)?;
        if word == Word::Integer {
            return self.compare_bits(holds_for, inputs, otherwise);
        }
        let (left, right) = (self.load(inputs[0], word, 0), self.load(inputs[1], word, 1));
        Some(self.emit_test(
            Operation::CompareFloats(Test { holds_for, left, right, otherwise: 0 }),
            otherwise,
        ))
    }

    /// Compares two words of one type as integers, which for floats tells whether they are equal.
    pub fn compare_bits(
        &mut self,
        holds_for: Outcomes,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Then> {
        let word = self.word(inputs[0]).filter(|&word| self.word(inputs[1]) == Some(word))?;
        let test = Test { holds_for, left: self.load(inputs[0], word, 0), right: 0, otherwise: 0 };
        let operation = match integer_constant(inputs[1]) {
            Some(n) => Operation::CompareConstant(test, n),
            None => Operation::Compare(Test { right: self.load(inputs[1], word, 1), ..test }),
        };
        Some(self.emit_test(operation, otherwise))
    }

    fn emit_test(&mut self, test: Operation, otherwise: Label) -> Then {
        self.emit_branch(test, State { label: otherwise, ..self.state.clone() });
        Then::Next
    }
}
