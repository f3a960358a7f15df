//! From a ball or a syntax error to a diagnostic: its term, its words and its place.

use super::ball::CaughtBall;
use super::{Diagnostic, DiagnosticKind, Wording};
use crate::engine::{Place, Thrown};
use crate::syntax::{Excerpt, ReadTerm, Span, SyntaxError, WriteOptions};
use crate::term::error::INTERRUPTED;
use crate::term::{Cell, Heap, Indicator};

impl Wording<'_> {
    pub fn brief(&self, heap: &Heap, term: Cell) -> String {
        self.engine
            .writer(heap)
            .to_string(term, WriteOptions { brief: Some(50), ..WriteOptions::QUOTED })
            .unwrap_or_default()
    }

    /// `mod/2`, without the brackets that the term would need.
    pub fn indicator_text(&self, indicator: Indicator) -> String {
        format!("{}/{}", self.brief(&Heap::default(), indicator.name.into()), indicator.arity)
    }

    /// `thrown` is the ball for the same fault.
    pub fn describe_syntax_error(
        &self,
        thrown: &Thrown,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Diagnostic {
        let mut ball = CaughtBall::new(*self, &thrown.ball, None);
        let (message, hints) = match (self.suggestion_for_syntax(error, excerpt), ball.words()) {
            (Some(suggestion), (message, _)) => {
                (suggestion.cause.unwrap_or(message), vec![suggestion.advice])
            }
            (None, words) => words,
        };
        Diagnostic::error(message)
            .with_term(ball.term_text(), ball.kind())
            .hint(hints)
            .at(excerpt, error.span)
    }

    /// For a term that could not be started or stored.
    pub fn describe_unstarted(&self, thrown: &Thrown, read: &ReadTerm) -> Diagnostic {
        let place = Place {
            term: &read.term,
            source_map: &read.source_map,
            address: thrown.address.unwrap_or(read.term.root),
        };
        self.describe(thrown, read.term.heap.cells().get(place.address).map(|_| place))
    }

    /// For the running query.
    pub fn describe_uncaught(&self, thrown: &Thrown) -> Diagnostic {
        let place = thrown.place();
        let diagnostic = self.describe(thrown, place);
        match (place, self.engine.queries().source_map()) {
            (None, Some(query)) => diagnostic.at(&query.excerpt, Span::START),
            (Some(place), Some(query)) if !std::ptr::eq(place.source_map, query) => {
                diagnostic.called_from(&query.excerpt)
            }
            _ => diagnostic,
        }
    }

    fn describe(&self, thrown: &Thrown, place: Option<Place>) -> Diagnostic {
        let mut ball = CaughtBall::new(*self, &thrown.ball, place);
        let (message, hints) = ball.words();
        let term = ball.term_text();
        let diagnostic = if thrown.stopped && term == INTERRUPTED {
            Diagnostic::error("the query was stopped").with_term(term, DiagnosticKind::Interrupted)
        } else {
            Diagnostic::error(message).with_term(term, ball.kind()).hint(hints)
        };
        let diagnostic = if ball.hides_term { diagnostic.hiding_term() } else { diagnostic };
        match ball.place {
            Some(place) => diagnostic.at(&place.source_map.excerpt, place.span()),
            None => diagnostic,
        }
    }
}
