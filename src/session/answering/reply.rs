//! What a session gives back.

use std::fmt;

use crate::number;
use crate::session::{Diagnostic, Number};

/// About what an allocator takes for a block of this size.
fn allocated(bytes: usize) -> usize {
    bytes + 32
}

/// The value of a variable or of an expression.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) text: String,
    pub(crate) number: Option<number::Number>,
    /// Whether the text needs brackets to follow `X = `.
    pub(crate) needs_brackets: bool,
}

impl Value {
    /// The term as `writeq/1` prints it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The term, if it is a number.
    pub fn number(&self) -> Option<Number> {
        self.number.as_ref().map(Number::from_internal)
    }

    pub(crate) fn bytes(&self) -> usize {
        allocated(self.text.capacity())
            + self.number.as_ref().map_or(0, number::Number::boxed_bytes)
    }
}

/// The bindings of one solution. It displays as at the prompt, without the full stop.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    pub(crate) bindings: Vec<(String, Value)>,
    pub(crate) pending: Vec<String>,
}

impl Solution {
    /// The value of a variable, unless it is unbound or its name starts with `_`.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|(its_name, _)| *its_name == name).map(|(_, value)| value)
    }

    /// Those variables and their values, in the order of the query.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.bindings.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The constraints that are still pending, as goals such as `X in 4..9`. The solution holds only
    /// for values that meet them, and there may be none.
    pub fn pending(&self) -> impl Iterator<Item = &str> {
        self.pending.iter().map(String::as_str)
    }

    pub(crate) fn bytes(&self) -> usize {
        let bindings =
            self.bindings.iter().map(|(name, value)| allocated(name.capacity()) + value.bytes());
        let pending =
            self.pending.iter().map(|goal| size_of::<String>() + allocated(goal.capacity()));
        // The list of solutions has spare places, and is copied when it grows.
        2 * size_of::<Solution>()
            + allocated(self.bindings.capacity() * size_of::<(String, Value)>())
            + bindings.chain(pending).sum::<usize>()
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.bindings.is_empty() && self.pending.is_empty() {
            return out.write_str("true");
        }
        self.iter().enumerate().try_for_each(|(index, (name, value))| {
            let (open, close) = if value.needs_brackets { (" = (", ")") } else { (" = ", "") };
            [if index == 0 { "" } else { ", " }, name, open, &value.text, close]
                .iter()
                .try_for_each(|piece| out.write_str(piece))
        })?;
        for (index, goal) in (self.bindings.len()..).zip(self.pending()) {
            write!(out, "{}{goal}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

/// How a term came out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It succeeded, or has a value.
    #[default]
    True,
    /// It has no solution.
    False,
    /// It could not be read, or raised an exception, perhaps after some solutions.
    Error,
    /// It called `halt` with this exit status, and the rest of the text was not read.
    Halted(i32),
}

/// All that came of one term of a script.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    pub(crate) line: usize,
    pub(crate) status: Status,
    pub(crate) value: Option<Value>,
    pub(crate) solutions: Vec<Solution>,
    pub(crate) truncated: bool,
    pub(crate) output: String,
    pub(crate) error: Option<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether the term was a query or an expression.
    pub(crate) asked: bool,
}

impl Reply {
    /// The line on which the term starts, counted from one.
    pub fn line(&self) -> usize {
        self.line
    }

    /// How the term came out.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The value, if the term was an expression.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// The solutions that were found.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// Whether the search stopped at [`crate::session::Options::max_solutions`] with choices left.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// What the term wrote.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// The error, if the status is [`Status::Error`].
    pub fn error(&self) -> Option<&Diagnostic> {
        self.error.as_ref()
    }

    /// Warnings and notes, such as of a variable that is used only once.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether there is more to tell than warnings.
    pub(crate) fn is_eventful(&self) -> bool {
        self.asked
            || matches!(self.status, Status::False | Status::Error)
            || !self.output.is_empty()
    }
}
