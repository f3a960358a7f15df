//! Exceptions: where one arose, and which `catch/3` gets it.

use super::builtin::Predicate;
use super::code::CodePoint;
use super::machine::Machine;
use super::run::Control;
use super::state::Alternative;
use crate::syntax::Spelling;
use crate::term::error::Exception;
use crate::term::{Heap, Indicator, Snapshot, atom};

/// A ball, and the last place in the user's text that led to it.
#[derive(Clone, Debug)]
pub struct Thrown {
    pub ball: Snapshot,
    pub site: Option<CodePoint>,
    /// The subterm at fault, when the term could not even be compiled.
    pub address: Option<usize>,
    /// Whether it ends the query past every `catch/3`.
    pub stopped: bool,
}

/// A subterm of something that the user wrote.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub term: &'a Snapshot,
    pub spelling: &'a Spelling,
    pub address: usize,
}

impl Machine {
    /// The ball for an exception whose cells lie on `heap`, or else on the solver's own.
    pub fn thrown_by(&mut self, exception: Exception, heap: Option<&mut Heap>) -> Thrown {
        let stopped = matches!(exception, Exception::Stopped(_));
        let heap = heap.unwrap_or(&mut self.state.heap);
        let ball = exception.into_term(heap, &mut self.notation.atoms);
        Thrown { ball: Snapshot::of(heap, ball), site: None, address: None, stopped }
    }

    pub fn place_of(&self, thrown: &Thrown) -> Option<Place<'_>> {
        let site = thrown.site?;
        let block = self.program.block(site.block);
        let source = block.source.as_ref()?;
        let address = *source.sites.get(site.pc as usize)? as usize;
        Some(Place { term: &block.term, spelling: &source.spelling, address })
    }

    /// The innermost running instruction that comes from the user's text.
    fn current_site(&self) -> Option<CodePoint> {
        /// Asserted clauses have no text, and may be a million calls deep.
        const CALLERS_SEARCHED: usize = 200;
        let (mut point, mut frame) = (self.state.at, self.state.frame);
        let mut in_function = false;
        for _ in 0..CALLERS_SEARCHED {
            if self.program.block(point.block).source.is_some() {
                // A function returns to the instruction that called it, not to the next.
                return Some(CodePoint {
                    pc: point.pc.saturating_sub(u32::from(!in_function)),
                    ..point
                });
            }
            in_function = self.head_of(point).is_some_and(|head| head.name == atom::APPLY);
            let header = self
                .state
                .stack
                .get(frame)
                .filter(|cell| cell.is_payload())
                .map(|_| self.state.header(frame))?;
            (point, frame) = (header.returns_to, header.caller as usize);
        }
        None
    }

    fn head_of(&self, point: CodePoint) -> Option<Indicator> {
        let clause = &self.program.block(point.block).term;
        let [head, _] = clause
            .heap
            .unpack(clause.heap.deref(*clause.heap.cells().get(clause.root)?), atom::NECK)?;
        head.indicator()
    }

    /// The name under which a built-in's errors are reported: for a helper, its caller's.
    pub(super) fn public_name(&self, builtin: &Predicate, own: Indicator) -> Indicator {
        if builtin.is_internal() { self.head_of(self.state.at).unwrap_or(own) } else { own }
    }

    /// Goes to the innermost `catch/3` whose goal is running, unless there is none.
    pub(super) fn throw(&mut self, exception: Exception) -> Result<Control, Thrown> {
        // `catch/3` passes on a ball that does not match by throwing a variable, as users cannot.
        let passed_on = matches!(exception, Exception::Throw(ball) if ball.is_var());
        let thrown = match self.thrown.take().filter(|_| passed_on) {
            Some(thrown) => thrown,
            None => Thrown { site: self.current_site(), ..self.thrown_by(exception, None) },
        };
        self.function_value = None;
        let state = &self.state;
        let candidates = state.choices.iter().enumerate().rev();
        let catcher = candidates
            .take_while(|(_, choice)| !matches!(choice.alternative, Alternative::Exhausted))
            .find_map(|(index, choice)| {
                let Alternative::Catch { bags, evaluations } = choice.alternative else {
                    return None;
                };
                state.heap.deref(state.stack[choice.frame as usize + 1]).is_var().then_some((
                    index,
                    bags,
                    evaluations,
                ))
            });
        let Some((index, bags, evaluations)) = catcher.filter(|_| !thrown.stopped) else {
            return Err(thrown);
        };
        self.state.cut(index);
        self.unwind_to(bags, evaluations);
        (self.thrown, self.unwinding) = (Some(thrown), true);
        Ok(Control::Backtrack)
    }

    pub(super) fn unwind_to(&mut self, bags: usize, evaluations: usize) {
        while self.bags.len() > bags {
            self.pop_bag();
        }
        self.evaluator.unwind(evaluations, &mut self.environment.cx);
    }
}
