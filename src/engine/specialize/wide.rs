//! The operations for integers of two words.
//!
//! A result of single words is first taken to fit one word. Where a routine soon deoptimizes because it
//! does not, the routine is translated again with two words for that result. What is worked out from it
//! then has two words as well, until a remainder or a mask of one word cuts it back.

use super::operation::{Operands, Operation, Register, Test, register};
use super::translate::{Continuation, Specializer};
use super::{Content, MachineState, Word};
use crate::engine::code::{Input, Label, Orderings, Slot};
use crate::number::{Wide, WordOp};

impl Specializer<'_> {
    /// Which of two operands have two words, if both are integers.
    pub fn integer_widths(&self, [left, right]: [Input; 2]) -> Option<[bool; 2]> {
        let words = [self.word(left)?, self.word(right)?];
        words.iter().all(|word| word.is_integer()).then(|| words.map(|word| word == Word::Wide))
    }

    fn load_integers(&mut self, [left, right]: [Input; 2]) -> Option<[Register; 2]> {
        Some([self.load(left, self.word(left)?, 0)?, self.load(right, self.word(right)?, 1)?])
    }

    pub fn wide_constant(&mut self, slot: Slot, n: Wide) -> Continuation {
        let target = register(slot);
        let [low, high] = n.halves();
        self.emit(Operation::Constant { target, bits: low });
        self.emit(Operation::HighConstant { target, is_negative: n.is_negative, bits: high });
        self.set(slot, Content::Word(Word::Wide))
    }

    /// An operation on integers, if an operand or the result has two words.
    pub fn operate_on_wides(
        &mut self,
        op: WordOp,
        slot: Slot,
        inputs: [Input; 2],
    ) -> Option<Continuation> {
        let [is_left_wide, is_right_wide] = self.integer_widths(inputs)?;
        let is_likely_wide = match op {
            WordOp::Rem | WordOp::Mod => is_right_wide,
            WordOp::And => is_left_wide && is_right_wide,
            _ => is_left_wide || is_right_wide,
        };
        let is_result_wide = is_likely_wide || self.wide_results.contains(&self.state.label);
        let are_wide = [is_left_wide, is_right_wide, is_result_wide];
        if !are_wide.contains(&true) || matches!(op, WordOp::Divide | WordOp::ExactDivide) {
            return None;
        }
        let [left, right] = self.load_integers(inputs)?;
        let it = Operands { target: register(slot), left, right };
        self.emit(Operation::OnWides { it, op, are_wide });
        Some(self.set(slot, Content::Word(if is_result_wide { Word::Wide } else { Word::Integer })))
    }

    /// A comparison of integers, if one has two words.
    pub fn compare_wides(
        &mut self,
        holds_for: Orderings,
        inputs: [Input; 2],
        otherwise: Label,
    ) -> Option<Continuation> {
        let are_wide = self.integer_widths(inputs).filter(|widths| widths.contains(&true))?;
        let [left, right] = self.load_integers(inputs)?;
        let operation =
            Operation::CompareWides(Test { holds_for, left, right, otherwise: 0 }, are_wide);
        self.emit_branch(operation, MachineState { label: otherwise, ..self.state.clone() });
        Some(Continuation::Next)
    }
}
