//! A query that stays open between its solutions.

use super::Number;
use crate::engine::{ExternalValue, Prepared};
use crate::session::answering::{
    self, Answerer, Collector, Ending, Listener, QueryKind, Question, Solution,
};
use crate::session::calculator;
use crate::session::reading::{self, SourceKind, Sources, TermKind};
use crate::session::wording::Diagnostic;
use crate::syntax::ReadTerm;

pub(crate) struct OpenQuery(Prepared);

pub(crate) enum NextSolution {
    Solution { solution: Solution, may_be_more: bool },
    Exhausted,
    Error(Diagnostic),
}

impl OpenQuery {
    fn start(
        answerer: &mut Answerer,
        mut read: ReadTerm,
        goal: usize,
        given: &mut [Option<ExternalValue>],
    ) -> Result<Self, Diagnostic> {
        let prepared = answerer
            .engine
            .prepare(&mut read, goal)
            .map_err(|thrown| answerer.wording().describe_unstarted(&thrown, &read))?;
        answerer.engine.cx().signal.clear();
        answerer.engine.start(&prepared, given);
        Ok(OpenQuery(prepared))
    }

    /// Opens a text if it is one query that has variables and earns no warning.
    #[cfg(feature = "playground")]
    pub fn of_entry(
        answerer: &mut Answerer,
        sources: &Sources,
        origin: &str,
        text: &str,
    ) -> Option<Self> {
        let mut read = reading::only_term(answerer, origin, text, true).ok()?;
        sources.external.bind(answerer, &mut read, true).ok()?;
        let interpretation = calculator::interpret(&mut answerer.engine, &mut read, false).ok()?;
        if interpretation.kind != calculator::LineKind::Ordinary
            || interpretation.form.is_some()
            || interpretation.remark.is_some()
        {
            return None;
        }
        let TermKind::Question(Question { kind: QueryKind::Query, address, .. }) =
            reading::term_kind(&answerer.engine, &read, &SourceKind::Script)
        else {
            return None;
        };
        let is_misread = answerer.wording().grouped_digits(&read.source_map.excerpt).is_some();
        if is_misread || sources.is_loading_user() || read.source_map.variables.is_empty() {
            return None;
        }
        let goal = answering::traced_if_wanted(&mut answerer.engine, &mut read, address);
        OpenQuery::start(answerer, read, goal, &mut []).ok()
    }

    /// Looks for the next solution, under a time limit of its own.
    pub fn next(
        &self,
        answerer: &mut Answerer,
        sources: &mut Sources,
        listener: &mut dyn Listener,
    ) -> NextSolution {
        let mut found = None;
        answerer.deadline.start(None);
        let (ending, _) =
            answerer.search(sources, listener, |answerer, _| {
                match answering::solution(&mut answerer.engine) {
                    Ok(solution) => {
                        found = Some(solution);
                        Some(Ending::Done)
                    }
                    Err(exception) => Some(Ending::Error(answerer.describe_exception(exception))),
                }
            });
        answerer.deadline.stop(false);
        answerer.engine.output().start_line();
        match (ending, found) {
            (Ending::Error(error), _) => NextSolution::Error(error),
            (_, Some(mut solution)) => {
                // The value of an expression has no name.
                solution.bindings.retain(|(name, _)| !name.is_empty());
                NextSolution::Solution {
                    solution,
                    may_be_more: answerer.engine.queries().has_alternatives(),
                }
            }
            _ => NextSolution::Exhausted,
        }
    }

    pub fn close(
        self,
        answerer: &mut Answerer,
        sources: &mut Sources,
        listener: &mut dyn Listener,
    ) {
        answerer.engine.finish();
        answerer.engine.release(self.0);
        answerer.deadline.start(None);
        // The listener has been told of any error in a cleanup goal.
        let _ = answerer.run_cleanups(sources, listener);
        answerer.deadline.stop(false);
        answerer.engine.collect_if_due();
    }
}

/// The solutions of a query, each found when it is asked for. It comes from
/// [`Session::solutions`](crate::Session::solutions).
pub struct Solutions<'a> {
    answerer: &'a mut Answerer,
    sources: &'a mut Sources,
    query: Option<OpenQuery>,
}

impl<'a> Solutions<'a> {
    pub(in crate::session) fn open(
        answerer: &'a mut Answerer,
        sources: &'a mut Sources,
        query: &str,
        bindings: &[(&str, Number)],
    ) -> Result<Self, Diagnostic> {
        let mut read = reading::only_term(answerer, "input", query, false)?;
        let mut given = vec![None; read.source_map.variables.len()];
        for (name, value) in bindings {
            let index = read
                .source_map
                .find(name)
                .ok_or_else(|| Diagnostic::error(format!("the query has no variable {name}")))?;
            given[index] = Some(value.to_external(answerer.engine.cx(), name)?);
        }
        sources.external.bind(answerer, &mut read, false)?;
        calculator::compare_by_value(&mut answerer.engine, &mut read);
        let goal = match reading::term_kind(&answerer.engine, &read, &SourceKind::Script) {
            TermKind::Question(Question { kind: QueryKind::Expression, address, .. }) => {
                answering::as_evaluation(&mut read, address)
            }
            TermKind::Question(question) => question.address,
            _ => read.term.root,
        };
        let query = Some(OpenQuery::start(answerer, read, goal, &mut given)?);
        Ok(Solutions { answerer, sources, query })
    }

    fn close(&mut self) {
        if let Some(query) = self.query.take() {
            query.close(self.answerer, self.sources, &mut Collector::default());
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let last =
            match self.query.as_ref()?.next(self.answerer, self.sources, &mut Collector::default())
            {
                NextSolution::Solution { solution, may_be_more: true } => {
                    return Some(Ok(solution));
                }
                NextSolution::Solution { solution, .. } => Some(Ok(solution)),
                NextSolution::Exhausted => None,
                NextSolution::Error(error) => Some(Err(error)),
            };
        self.close();
        last
    }
}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        self.close();
    }
}

impl std::fmt::Debug for Solutions<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Solutions").finish_non_exhaustive()
    }
}
