//! `:- if`, `:- elif`, `:- else` and `:- endif`, and the blocks of unit tests that are skipped.

use std::ops::ControlFlow::{self, Continue};

use super::{Loader, TermKind};
use crate::session::answering::{Abort, Ending, QueryKind, Question};
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, Span};
use crate::term::atom;

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken yet.
    Awaited,
    Passed,
}

/// The open `:- if`s of one source, each with the error for its never being closed.
#[derive(Default)]
pub struct Conditions {
    open: Vec<(Branch, Diagnostic)>,
    has_noted_tests: bool,
}

impl Conditions {
    pub fn is_skipping(&self) -> bool {
        self.open.last().is_some_and(|(branch, _)| *branch != Branch::Taken)
    }

    pub fn unclosed(&mut self) -> Option<Diagnostic> {
        self.open.pop().map(|(_, error)| error)
    }
}

impl Loader<'_> {
    /// Acts on a term if it is one of those directives, and tells whether it was.
    pub(super) fn handle_conditional_directive(
        &mut self,
        conditions: &mut Conditions,
        read: &mut ReadTerm,
    ) -> ControlFlow<Abort, bool> {
        let Some([directive]) = read.term.heap.unpack(read.term.term(), atom::NECK) else {
            return Continue(false);
        };
        let Some(found) = directive
            .indicator()
            .filter(|&found| !self.answerer.engine.definitions().is_user_predicate(found))
        else {
            return Continue(false);
        };
        let error =
            |message: &str| Diagnostic::error(message).at(&read.source_map.excerpt, Span::START);
        let is_skipping = conditions.is_skipping();
        let open = &mut conditions.open;
        match (self.answerer.engine.notation().atoms.name(found.name), found.arity, open.last_mut())
        {
            ("if", 1, _) => open.push((
                if is_skipping { Branch::Passed } else { Branch::Awaited },
                error("this :- if has no :- endif"),
            )),
            ("begin_tests", 1 | 2, _) => {
                open.push((Branch::Passed, error("this :- begin_tests has no :- end_tests")));
                if !is_skipping && !std::mem::replace(&mut conditions.has_noted_tests, true) {
                    self.listener.begin(read.source_map.excerpt.line, false);
                    let note = Diagnostic::note(
                        "unit tests are left out, so the blocks of begin_tests are skipped",
                    );
                    self.listener.diagnostic(note.at(&read.source_map.excerpt, Span::START));
                    self.listener.end(Ending::Done);
                }
                return Continue(true);
            }
            ("end_tests", 1, Some(_)) => {
                open.pop();
                return Continue(true);
            }
            ("elif", 1, Some((Branch::Awaited, _))) => {}
            ("else", 0, Some((branch @ Branch::Awaited, _))) => *branch = Branch::Taken,
            ("elif", 1, Some((branch, _))) | ("else", 0, Some((branch, _))) => {
                *branch = Branch::Passed
            }
            ("endif", 0, Some(_)) => drop(open.pop()),
            ("elif", 1, None) | ("else" | "endif", 0, None) => {
                self.report(read.source_map.excerpt.line, error("there is no :- if before this"))?;
            }
            _ => return Continue(false),
        }
        if let (1, Some((branch @ Branch::Awaited, _))) = (found.arity, open.last_mut()) {
            // The condition's own outcome must not count toward the exit status, but an error in it does.
            let was_refuted = std::mem::take(&mut self.answerer.is_refuted);
            let had_failed = std::mem::take(&mut self.answerer.has_failed);
            let question = Question::new(QueryKind::Test, directive.address());
            let flow = self.act(TermKind::Question(question), read, None);
            if !self.answerer.is_refuted && !self.answerer.has_failed {
                *branch = Branch::Taken;
            }
            self.answerer.is_refuted = was_refuted;
            self.answerer.has_failed |= had_failed;
            flow?;
        }
        Continue(true)
    }
}
