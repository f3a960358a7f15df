//! The operations for arithmetic on operands whose types are known.

use super::operation::{Operands, Operation, Register, SPARE, Test, register};
use super::translate::{Continuation, Specializer};
use super::{Content, MachineState, Word};
use crate::engine::code::{Input, Label, Orderings, Slot};
use crate::number::WordOp;
use crate::number::long::double_word::word_power_of_ten;
use crate::term::Cell;

/// The bits of a constant after conversion to another type, if that type holds it.
fn widened(cell: Cell, wanted: Word) -> Option<u64> {
    match Word::of(cell)? {
        (own, bits) if own == wanted => Some(bits),
        (_, bits) if wanted == Word::Float => Some((bits as i64 as f64).to_bits()),
        (own, bits) => Some((bits as i64).checked_mul(factor(own, wanted)?)? as u64),
    }
}

/// The power of ten that takes a coefficient to another scale.
fn factor(own: Word, wanted: Word) -> Option<i64> {
    word_power_of_ten(i64::from(wanted.scale()?) - i64::from(own.scale()?))
}

/// A constant as an integer or a coefficient.
fn integer_constant(input: Input, wanted: Word) -> Option<i64> {
    let Input::Constant(cell) = input else { return None };
    wanted.scale().and(widened(cell, wanted)).map(|bits| bits as i64)
}

type WithConstant = fn(Operands, i64) -> Operation;

/// The operation for an integer and the constant `n`, if there is one, and its own constant.
fn with_constant(op: WordOp, n: i64) -> Option<(WithConstant, i64)> {
    Some(match op {
        WordOp::Add => (Operation::AddConstant, n),
        WordOp::Subtract => (Operation::AddConstant, n.checked_neg()?),
        WordOp::Multiply => (Operation::MultiplyConstant, n),
        WordOp::Quotient => (Operation::QuotientConstant, n),
        WordOp::Mod if n > 0 && n & (n - 1) == 0 => (Operation::AndConstant, n - 1),
        WordOp::And => (Operation::AndConstant, n),
        WordOp::Mod => (Operation::ModuloConstant, n),
        _ => return None,
    })
}

impl Specializer<'_> {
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

    /// The type to which two operands are widened, if the machine has a fast path for it.
    fn common_word(&self, [left, right]: [Input; 2]) -> Option<Word> {
        let words = [self.word(left)?, self.word(right)?];
        let cx = &self.program.environment.cx;
        if words.contains(&Word::Wide) {
            return None;
        }
        if words == [Word::Integer; 2] {
            return Some(Word::Integer);
        }
        if !words.iter().any(|word| matches!(word, Word::Decimal(_))) {
            return self.program.is_plain().then_some(Word::Float);
        }
        let scale = words[0].scale()?.max(words[1].scale()?);
        cx.keeps_word_decimal(scale.into()).then_some(Word::Decimal(scale))
    }

    /// The register that has a word, widened if need be, for one side of an operation.
    pub fn load(&mut self, input: Input, wanted: Word, side: usize) -> Option<Register> {
        let target = SPARE[side];
        let own = self.word(input)?;
        self.emit(match input {
            Input::Constant(cell) => Operation::Constant { target, bits: widened(cell, wanted)? },
            Input::Slot(slot) if own.scale() == wanted.scale() => return Some(register(slot)),
            Input::Slot(slot) if wanted == Word::Float => {
                Operation::Widen { target, source: register(slot) }
            }
            Input::Slot(slot) => {
                let it = Operands { target, left: register(slot), right: 0 };
                Operation::MultiplyConstant(it, factor(own, wanted)?)
            }
        });
        Some(target)
    }

    pub fn emit_move(&mut self, target: Register, source: Register, is_wide: bool) {
        self.emit(Operation::Move { target, source });
        if is_wide {
            self.emit(Operation::MoveHigh { target, source });
        }
    }

    pub fn copy(&mut self, slot: Slot, input: Input) -> Option<Continuation> {
        let target = register(slot);
        let content = match input {
            Input::Constant(cell) if let Some(name) = cell.as_atom() => Content::Atom(name),
            Input::Constant(cell) => {
                let (word, bits) = Word::of(cell)?;
                self.emit(Operation::Constant { target, bits });
                Content::Word(word)
            }
            Input::Slot(source) => match self.content(source) {
                content @ (Content::Atom(_) | Content::Given(_) | Content::CallerResult) => content,
                content @ Content::Word(_) => {
                    self.emit_move(target, register(source), content == Content::Word(Word::Wide));
                    content
                }
                _ => return None,
            },
        };
        Some(self.set(slot, content))
    }

    pub fn operate(&mut self, op: WordOp, slot: Slot, inputs: [Input; 2]) -> Option<Continuation> {
        use Operation::*;
        use WordOp as Op;
        let word = self.common_word(inputs)?;
        let is_mixed = self.word(inputs[0])? != self.word(inputs[1])?;
        let operation: fn(Operands, WordOp) -> Operation = match (word, op) {
            (Word::Float, Op::Multiply) if is_mixed => |it, _| MultiplyMixed(it),
            (Word::Float, Op::Divide) if is_mixed => |it, _| DivideMixed(it),
            (Word::Float, Op::Add) => |it, _| AddFloats(it),
            (Word::Float, Op::Subtract) => |it, _| SubtractFloats(it),
            (Word::Float, Op::Multiply) => |it, _| MultiplyFloats(it),
            (Word::Float, Op::Divide) => |it, _| DivideFloats(it),
            (Word::Float, _) | (_, Op::Divide | Op::ExactDivide) => return None,
            (_, Op::Add) => |it, _| Add(it),
            (_, Op::Subtract) => |it, _| Subtract(it),
            (_, Op::Multiply) => |it, _| Multiply(it),
            (Word::Integer, _) | (_, Op::Rem | Op::Mod) => OnIntegers,
            (Word::Wide | Word::Decimal(_), _) => return None,
        };
        // The factors of a decimal product keep their own scales, and it has the sum.
        let (sides, result) = match (word, op, [self.word(inputs[0])?, self.word(inputs[1])?]) {
            (Word::Decimal(_), Op::Multiply, own @ [left, right]) => {
                (own, Word::Decimal(left.scale()?.checked_add(right.scale()?)?))
            }
            _ => ([word; 2], word),
        };
        let with_constant =
            integer_constant(inputs[1], sides[1]).and_then(|n| with_constant(op, n));
        let target = register(slot);
        let left = self.load(inputs[0], sides[0], 0)?;
        let right = if with_constant.is_some() { 0 } else { self.load(inputs[1], sides[1], 1)? };
        let it = Operands { target, left, right };
        self.emit(with_constant.map_or(operation(it, op), |(operation, n)| operation(it, n)));
        Some(self.set(slot, Content::Word(result)))
    }

    pub fn compare(
        &mut self,
        holds_for: Orderings,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Continuation> {
        self.compare_wides(holds_for, inputs, otherwise)
            .or_else(|| self.test(holds_for, inputs, self.common_word(inputs)?, otherwise))
    }

    /// Whether two words of one type are the same term, or with `UNEQUAL` whether they are not.
    pub fn compare_terms(
        &mut self,
        holds_for: Orderings,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Continuation> {
        if self.integer_widths(inputs).is_some() {
            return self.compare(holds_for, inputs, otherwise);
        }
        let word = self.word(inputs[0]).filter(|&word| self.word(inputs[1]) == Some(word))?;
        self.test(holds_for, inputs, word, otherwise)
    }

    fn test(
        &mut self,
        holds_for: Orderings,
        inputs: [Input; 2],
        word: Word,
        otherwise: Label,
    ) -> Option<Continuation> {
        let test = Test { holds_for, left: self.load(inputs[0], word, 0)?, right: 0, otherwise: 0 };
        let operation = match integer_constant(inputs[1], word) {
            Some(n) => Operation::CompareConstant(test, n),
            None => {
                let compare =
                    if word == Word::Float { Operation::CompareFloats } else { Operation::Compare };
                compare(Test { right: self.load(inputs[1], word, 1)?, ..test })
            }
        };
        self.emit_branch(operation, MachineState { label: otherwise, ..self.state.clone() });
        Some(Continuation::Next)
    }
}
