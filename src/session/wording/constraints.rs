//! Words for the errors that constraints raise.

use super::ball::CaughtBall;
use super::message::{Message, hinted, plain};
use crate::number::AnswerForm;
use crate::term::{Cell, atom};

impl CaughtBall<'_> {
    pub(super) fn not_an_integer_expression(&self, culprit: Cell) -> Message {
        let shown = self.show(culprit);
        let raiser = self.raiser();
        match self.heap.as_number(culprit) {
            Some(number) => hinted(
                format!("{raiser} takes integers, but got the {} {shown}", number.kind().name()),
                "count in a smaller unit, such as cents, or use solve/2 for an equation on all real numbers",
            ),
            None if culprit.is(atom::SLASH, 2) => hinted(
                format!("{raiser} takes integers, so it cannot use /"),
                "divide with // or div, multiply the other side, or use solve/2 for an equation on all real numbers",
            ),
            None => hinted(
                format!("{raiser} cannot use {shown}"),
                "a constraint takes integers and variables, with + - * // div rem mod ^ abs min and max",
            ),
        }
    }

    pub(super) fn not_a_domain(&self, culprit: Cell) -> Message {
        let shown = self.show(culprit);
        if AnswerForm::named(&shown).is_some() {
            return hinted(
                format!("{shown} is no domain of integers"),
                format!("in the calculator, write to {shown}"),
            );
        }
        plain(format!(
            "{} needs a domain of integers such as 1..9, 0..sup or 1..3 \\/ 7, but got {shown}",
            self.raiser()
        ))
    }
}
