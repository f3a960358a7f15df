//! The operations for functions that have no instructions of their own.

use super::operation::{Operands, Operation, apply, register};
use super::translate::{Continuation, Specializer};
use super::{Content, Word};
use crate::engine::code::{Input, Instruction, Slot};
use crate::eval::{Function, Provenance};
use crate::number::{Number, RoundingMode};
use crate::term::Cell;

impl Specializer<'_> {
    pub fn apply_to_slots(
        &mut self,
        function: &'static Function,
        target: Slot,
        operands: [Slot; 3],
    ) -> Option<Continuation> {
        if function.rounds_to_places
            && let Some(then) = self.round(function, target, operands)
        {
            return Some(then);
        }
        let inputs = match operands[..function.arity()] {
            [] => [Input::Constant(Cell::int(0)); 2],
            [only] => [Input::Slot(only); 2],
            [left, right] => [left, right].map(Input::Slot),
            _ => return None,
        };
        self.apply(function, target, inputs)
    }

    /// A function of integers and floats. The type of its value is guessed from a sample.
    pub fn apply(
        &mut self,
        function: &'static Function,
        slot: Slot,
        inputs: [Input; 2],
    ) -> Option<Continuation> {
        let words = [self.word(inputs[0])?, self.word(inputs[1])?];
        if !(function.is_pure_on_numbers() && self.program.is_plain()) {
            return None;
        }
        let sample = |side: usize| match words[side] {
            Word::Integer => Some(Number::Int(2 + side as i64)),
            Word::Float => Some(Number::Float(0.5)),
            Word::Wide | Word::Decimal(_) => None,
        };
        let guess = apply(self.program.environment, function, sample(0)?, sample(1)?);
        let word = guess.map_or(Word::Float, |(word, _)| word);
        // A result that fits no word is computed a second time by the machine, so the function must
        // be cheap, unlike `3 ^ 10000000`.
        let is_quick = words.contains(&Word::Float)
            || guess.is_some() && word == Word::Float
            || function.provenance == Provenance::Iso && function.arity() == 1;
        if !is_quick {
            return None;
        }
        let left = self.load(inputs[0], words[0], 0)?;
        let right = self.load(inputs[1], words[1], 1)?;
        let it = Operands { target: register(slot), left, right };
        self.emit(Operation::Apply {
            it,
            are_floats: words.map(|word| word == Word::Float),
            result: word,
            function,
        });
        Some(self.set(slot, Content::Word(word)))
    }

    /// Rounds a decimal. The places are guessed from the constant that was last put in their slot.
    fn round(
        &mut self,
        function: &Function,
        target: Slot,
        [number, count, mode]: [Slot; 3],
    ) -> Option<Continuation> {
        let (Content::Word(Word::Decimal(scale)), Content::Word(Word::Integer)) =
            (self.content(number), self.content(count))
        else {
            return None;
        };
        let mode = match (function.takes_mode(), self.content(mode)) {
            (false, _) => RoundingMode::HalfUp,
            (true, Content::Atom(name)) => name.mode()?,
            _ => return None,
        };
        let before = self.program.code.instructions()[..self.state.label as usize].iter().rev();
        let places = before.take(function.arity()).find_map(|instruction| match *instruction {
            Instruction::Constant { target, value } if target == count => value.as_int(),
            _ => None,
        });
        let places = u8::try_from(places?).ok().filter(|places| (1..scale).contains(places))?;
        let it =
            Operands { target: register(target), left: register(number), right: register(count) };
        self.emit(Operation::Round { it, scale, places, mode });
        Some(self.set(target, Content::Word(Word::Decimal(places))))
    }
}
