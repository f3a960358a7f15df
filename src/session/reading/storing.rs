//! Reading a text for what it defines, without answering its queries.

use super::{Loader, SourceKind, TermKind, term_kind};
use crate::engine::Origin;
use crate::session::answering::{QueryKind, Question};
use crate::session::wording::Diagnostic;
use crate::syntax::{CommentRule, FinalStop, Next, ReadTerm, Reader};

/// The directives that decide how the rest of a text is read and stored. Each is quick.
const DECLARATIONS: [&str; 7] =
    ["abolish", "discontiguous", "dynamic", "op", "set_prolog_flag", "table", "use_module"];

impl Loader<'_> {
    /// Stores the clauses of a Prolog text as those of a file, or of none, and runs its declarations. The
    /// listener gets the errors.
    pub fn store(&mut self, file: Option<&str>, text: &str) {
        let name = file.unwrap_or("typed");
        let origin = file.map_or(Origin::Interactive, |file| Origin::File(file.into()));
        let outer_origin = self.answerer.engine.program().loading().set_origin(origin);
        let mut reader = Reader::new(name, text.as_bytes(), FinalStop::Optional);
        reader.comment_rule = CommentRule::AnyWords;
        let mut read = ReadTerm::default();
        while let Some(next) = self.next_of(&mut reader, &mut read) {
            let source = SourceKind::Program(name.into());
            let _ = match next.map(|()| term_kind(&self.answerer.engine, &read, &source)) {
                Err(error) => self.report(read.source_map.excerpt.line, error),
                Ok(TermKind::Question(question)) if !self.is_declaration(question, &read) => {
                    continue;
                }
                Ok(kind) => self.act(kind, &mut read, None),
            };
        }
        self.answerer.engine.program().loading().set_origin(outer_origin);
    }

    /// The syntax errors in lines of the calculator.
    pub fn syntax_errors(&mut self, name: &str, lines: &str) -> Vec<Diagnostic> {
        let mut reader = Reader::new(name, lines.as_bytes(), FinalStop::Optional);
        reader.obeys_lines = true;
        let mut read = ReadTerm::default();
        std::iter::from_fn(|| self.next_of(&mut reader, &mut read))
            .filter_map(Result::err)
            .collect()
    }

    fn next_of(
        &mut self,
        reader: &mut Reader,
        read: &mut ReadTerm,
    ) -> Option<Result<(), Diagnostic>> {
        let (notation, cx) = self.answerer.engine.notation_and_context();
        match reader.next(notation, cx, read, &mut || {}).ok()? {
            Next::Term => Some(Ok(())),
            Next::Unreadable(error) => {
                Some(Err(self.answerer.describe_syntax_error(error, &read.source_map.excerpt)))
            }
            Next::End => None,
        }
    }

    fn is_declaration(&self, question: Question, read: &ReadTerm) -> bool {
        let engine = &self.answerer.engine;
        let goal = read.term.heap.get(question.address).indicator();
        question.kind == QueryKind::Directive
            && goal.is_some_and(|goal| {
                DECLARATIONS.contains(&engine.notation().atoms.name(goal.name))
                    && !engine.definitions().is_user_predicate(goal)
            })
    }
}
