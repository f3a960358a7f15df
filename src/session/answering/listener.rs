//! How a session tells of its work as it goes, and a listener that gathers that into replies.

use super::{Reply, Solution, Status, Value};
use crate::eval::Plot;
use crate::session::wording::Diagnostic;

/// How the work on a term ends.
pub enum Ending {
    /// No more solutions are wanted, or none are left to look for.
    Done,
    /// The search for a solution failed.
    Exhausted,
    /// The most solutions allowed were found, with choices left.
    Truncated,
    Error(Diagnostic),
    Halted(i32),
}

/// Calls of `begin` and `end` nest, when a query consults a file.
pub trait Listener {
    /// `asked` is true of a query or an expression.
    fn begin(&mut self, line: usize, asked: bool);
    fn output(&mut self, text: &str);
    fn value(&mut self, value: Value);
    /// Returns whether to look for another solution, if there `may_be_more`.
    fn solution(&mut self, solution: Solution, may_be_more: bool) -> bool;
    /// A warning or a note.
    fn diagnostic(&mut self, diagnostic: Diagnostic);
    fn end(&mut self, ending: Ending);

    /// The session is about to wait for input, or has been busy for a while.
    fn flush(&mut self) {}

    /// What a program writes to standard error.
    fn error_output(&mut self, text: &str) {
        self.diagnostic(Diagnostic::note(text.trim_end()));
    }

    /// Comes only to a listener whose engine hands over plots.
    fn plot(&mut self, _: Plot) {}

    /// A line from the person, for `read/1`; `None` is the end of the input.
    fn ask_for_line(&mut self) -> Option<String> {
        None
    }

    /// The bytes kept, which count toward the memory limit.
    fn held(&self) -> usize {
        0
    }

    /// Whether output can no longer be delivered, so that work should stop.
    fn is_closed(&self) -> bool {
        false
    }

    /// Whether a person is reading, who gets notes that a script does not.
    fn is_interactive(&self) -> bool {
        false
    }

    /// Whether someone decides after each solution, in place of the limit on solutions.
    fn asks_for_more(&self) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Collector {
    open: Vec<Reply>,
    finished: Vec<Reply>,
    held: usize,
}

impl Collector {
    pub fn take_replies(&mut self) -> Vec<Reply> {
        std::mem::take(&mut self.finished)
    }

    fn update(&mut self, bytes: usize, change: impl FnOnce(&mut Reply)) {
        self.held += bytes;
        if let Some(reply) = self.open.last_mut() {
            change(reply);
        }
    }
}

impl Listener for Collector {
    fn begin(&mut self, line: usize, asked: bool) {
        // Replies already finished are the caller's, and no longer count.
        if self.open.is_empty() {
            self.held = 0;
        }
        self.open.push(Reply { line, asked, ..Reply::default() });
    }

    fn output(&mut self, text: &str) {
        self.update(text.len(), |reply| reply.output.push_str(text));
    }

    fn value(&mut self, value: Value) {
        self.update(value.bytes(), |reply| {
            reply.value = Some(value);
            reply.solutions = vec![Solution::default()];
        });
    }

    fn solution(&mut self, solution: Solution, _: bool) -> bool {
        self.update(solution.bytes(), |reply| reply.solutions.push(solution));
        true
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        const DIAGNOSTIC_BYTES: usize = 512;
        self.update(DIAGNOSTIC_BYTES, |reply| reply.warnings.push(diagnostic));
    }

    fn end(&mut self, ending: Ending) {
        let Some(mut reply) = self.open.pop() else { return };
        match ending {
            Ending::Exhausted if reply.solutions.is_empty() => reply.status = Status::False,
            Ending::Done | Ending::Exhausted => {}
            Ending::Truncated => reply.truncated = true,
            Ending::Error(error) => (reply.status, reply.error) = (Status::Error, Some(error)),
            Ending::Halted(status) => reply.status = Status::Halted(status),
        }
        if reply.is_eventful() || reply.status != Status::True || !reply.warnings.is_empty() {
            self.finished.push(reply);
        }
    }

    fn held(&self) -> usize {
        self.held
    }
}
