//! A query that stays open between its solutions.

use crate::engine::{ExternalValue, Prepared};
use crate::session::answering::query::as_evaluation;
use crate::session::reading::classify::Intent;
use crate::session::{Collector, Diagnostic, Ending, Listener, Number, Reading, Session, Solution};
use crate::syntax::ReadTerm;

pub(crate) struct OpenQuery(Prepared);

pub(crate) enum NextSolution {
    Solution { solution: Solution, may_be_more: bool },
    Exhausted,
    Error(Diagnostic),
}

/// The solutions of a query, each found when it is asked for. From [`Session::solutions`].
pub struct Solutions<'a> {
    session: &'a mut Session,
    query: Option<OpenQuery>,
}

impl Session {
    /// The solutions of one query, one at a time, with values for some of its variables. The time
    /// limit holds for each, and what the query writes is dropped.
    ///
    /// # Errors
    ///
    /// If the text is not one term, or has no such variables. An exception is the last item.
    ///
    /// ```
    /// let mut session = quorem::Session::new();
    /// let mut found = session.solutions("between(1, inf, N), N mod Step =:= 0", &[("Step", 7.into())])?;
    /// let second = found.nth(1).unwrap()?;
    /// assert_eq!(second.get("N").unwrap().number(), Some(14.into()));
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub fn solutions(
        &mut self,
        query: &str,
        bindings: &[(&str, Number)],
    ) -> Result<Solutions<'_>, Diagnostic> {
        let mut read = self.only_term("input", query)?;
        let mut given = vec![None; read.source_map.variables.len()];
        for (name, value) in bindings {
            let index = read
                .source_map
                .find(name)
                .ok_or_else(|| Diagnostic::error(format!("the query has no variable {name}")))?;
            given[index] = Some(self.admitted(name, value)?);
        }
        self.recall_variables(&mut read)?;
        let goal = match self.intent(&read, &Reading::Script) {
            Intent::Query(goal) | Intent::Directive(goal) => goal,
            Intent::Expression(expression) => as_evaluation(&mut read, expression),
            _ => read.term.root,
        };
        let query = Some(self.open(read, goal, &mut given)?);
        Ok(Solutions { session: self, query })
    }

    /// Opens a text if it is one query, and neither an expression nor a clause.
    #[cfg(feature = "playground")]
    pub(crate) fn open_if_query(&mut self, origin: &str, text: &str) -> Option<OpenQuery> {
        let mut read = self
            .only_term(origin, text)
            .ok()
            .filter(|read| self.grouped_digits(&read.source_map.excerpt).is_none())?;
        self.recall_variables(&mut read).ok()?;
        let intent @ Intent::Query(goal) = self.intent(&read, &Reading::Script) else {
            return None;
        };
        let is_plain = !self.is_loading_user()
            && (!self.engine.notation().line_terms || !text.trim().contains('\n'));
        let goal = self.traced_if_wanted(intent, &mut read, goal);
        (is_plain && !read.source_map.variables.is_empty())
            .then(|| self.open(read, goal, &mut []).ok())?
    }

    fn open(
        &mut self,
        mut read: ReadTerm,
        goal: usize,
        given: &mut [Option<ExternalValue>],
    ) -> Result<OpenQuery, Diagnostic> {
        let prepared = self
            .engine
            .prepare(&mut read, goal)
            .map_err(|thrown| self.describe_unstarted(&thrown, &read))?;
        self.engine.cx().signal.clear();
        self.engine.start(&prepared, given);
        Ok(OpenQuery(prepared))
    }

    pub(crate) fn step(&mut self, _: &OpenQuery, listener: &mut dyn Listener) -> NextSolution {
        let mut found = None;
        let (ending, _) = self.search(true, listener, |session, _| {
            let solution =
                session.solution().map_err(|exception| session.describe_exception(exception));
            Some(
                solution
                    .map(|solution| found = Some(solution))
                    .map_or_else(Ending::Error, |()| Ending::Done),
            )
        });
        self.engine.start_line();
        match (ending, found) {
            (Ending::Error(error), _) => NextSolution::Error(error),
            (_, Some(mut solution)) => {
                // The value of an expression has no name.
                solution.bindings.retain(|(name, _)| !name.is_empty());
                NextSolution::Solution { solution, may_be_more: self.engine.has_alternatives() }
            }
            _ => NextSolution::Exhausted,
        }
    }

    pub(crate) fn close(&mut self, OpenQuery(prepared): OpenQuery, listener: &mut dyn Listener) {
        self.engine.finish();
        self.engine.release(prepared);
        let _ = self.run_cleanups(listener);
        self.engine.collect_if_due();
    }
}

impl Solutions<'_> {
    fn close(&mut self) {
        if let Some(query) = self.query.take() {
            self.session.close(query, &mut Collector::default());
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let last = match self.session.step(self.query.as_ref()?, &mut Collector::default()) {
            NextSolution::Solution { solution, may_be_more: true } => return Some(Ok(solution)),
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
