//! `net = 3 * 19.99` and `f(x) = x^2 - 2`.

use super::{Line, LineKind};
use crate::engine::FrontEnd;
use crate::eval::Provenance;
use crate::session::wording::Diagnostic;
use crate::syntax::{LineState, TokenKind};
use crate::term::{Atom, Cell, Indicator, atom};

/// Settings that `bc` has as variables, and how they are set here: with the command, and anywhere.
#[rustfmt::skip]
const FOREIGN_SETTINGS: [(&str, &str, &str); 4] = [
    ("scale", "to show answers with 2 places, start with --places 2", "to show answers with 2 places, type set_prolog_flag(answer_places, 2)"),
    ("precision", "to round answers to 50 digits, start with --digits 50", "to round answers to 50 digits, type set_prolog_flag(decimal_precision, 50)"),
    ("obase", "to show integers in base 16, start with --base 16, or write 255 to hex", "to show an integer in base 16, write 255 to hex"),
    ("ibase", OTHER_BASES, OTHER_BASES),
];

const OTHER_BASES: &str = "write a number in another base as 0xFF, 0o17 or 0b101";

impl Line<'_> {
    pub(super) fn assignment_or_definition(&mut self) -> Result<LineKind, Diagnostic> {
        let whole = self.whole();
        if !whole.is(atom::UNIFY, 2) {
            return Ok(LineKind::Ordinary);
        }
        let left = whole.address();
        let right = left + 1;
        match self.heap()[left].indicator() {
            Some(head)
                if !self.spelled(left).starts_with(char::is_lowercase)
                    || head.name == atom::DOT =>
            {
                Ok(LineKind::Ordinary)
            }
            Some(Indicator { name, arity: 0 }) => self.assignment(name, left, right),
            Some(function) => self.definition(function, left, right),
            None => Ok(LineKind::Ordinary),
        }
    }

    fn refusal(&self, name: Atom, address: usize) -> Diagnostic {
        let error = Diagnostic::error(format!(
            "{} is built in, so it cannot be given a value",
            self.name(name)
        ));
        self.mark(error, address).hint(["choose another name, or compare with =="])
    }

    /// Whether a name means something already. The name of a later function, such as `sum`, yields.
    fn is_reserved(&self, name: Atom) -> bool {
        let is_reserved_function = |arity| {
            let function = self.engine.definitions().function(Indicator::new(name, arity));
            function
                .is_some_and(|function| arity == 0 || function.provenance != Provenance::Extension)
        };
        (0..=3).any(is_reserved_function)
            || self.engine.definitions().builtin(Indicator::new(name, 0)).is_some()
    }

    fn assignment(
        &mut self,
        name: Atom,
        left: usize,
        right: usize,
    ) -> Result<LineKind, Diagnostic> {
        // A call of an unknown function is a mistake in an expression, and gets its error.
        let value = self.heap().get(right);
        let is_call = value.is_compound() && self.spelled(right).starts_with(char::is_alphabetic);
        let is_list = self.is_list(right);
        if !self.is_numeric(right) && !is_call && !is_list {
            return Ok(LineKind::Ordinary);
        }
        if let Some((setting, with_option, without)) =
            FOREIGN_SETTINGS.iter().find(|(setting, ..)| *setting == self.name(name))
        {
            let error = Diagnostic::error(format!(
                "{setting} is no setting here, and cannot be given a value"
            ));
            let has_options = self.engine.settings().front_end == FrontEnd::Command;
            return Err(self.mark(error, left).hint([if has_options {
                with_option
            } else {
                without
            }]));
        }
        if self.is_reserved(name) {
            return Err(self.refusal(name, left));
        }
        for address in self.addresses(right) {
            self.replace_by_latest(address);
        }
        self.replace_by_named_list(right);
        self.compare_tests_by_value();
        // The two sides stay where they are, so that they keep their positions.
        self.read.term.heap[left] = self.new_variable(left);
        let root = self.read.term.root;
        self.read.term.heap[root] =
            Cell::compound(if is_list { atom::VALUES } else { atom::IS }, 2, left);
        Ok(LineKind::Assignment)
    }

    /// The parameters of a head, if they are distinct names or variables.
    fn parameters(&self, head: Cell) -> Option<Vec<Cell>> {
        /// No formula has more, and a search for repeated ones takes quadratic time.
        const MAX_PARAMETERS: usize = 100;
        let is_parameter = |address: usize| match self.written_atom(address) {
            Some(name) => {
                self.spelled(address).starts_with(char::is_lowercase)
                    && self.engine.definitions().function(Indicator::new(name, 0)).is_none()
            }
            None => self.heap().get(address).is_var(),
        };
        if head.arity() > MAX_PARAMETERS || !head.arguments().all(is_parameter) {
            return None;
        }
        let parameters: Vec<Cell> = self.heap().args(head).collect();
        let is_repeated = |index: usize| parameters[..index].contains(&parameters[index]);
        (!(0..parameters.len()).any(is_repeated)).then_some(parameters)
    }

    /// The text of the line, without a comment or a full stop.
    fn text(&self) -> &str {
        let excerpt = &self.read.source_map.excerpt;
        let text = &excerpt.text[excerpt.lead..];
        let mut state = LineState::default();
        let mut end = 0;
        for token in self.engine.lexer().tokens(text) {
            let span = token.span.range();
            if token.kind == TokenKind::End
                || (state.end().is_some()
                    && token.kind.is_layout()
                    && text[span.clone()].contains('\n'))
            {
                break;
            }
            if !token.kind.is_layout() {
                state.note(self.engine.notation(), &token.kind, &text[span.clone()], span.end);
                end = span.end;
            }
        }
        &text[..end]
    }

    /// Gives each variable of a formula that is no parameter the value that it has now. Returns the lines
    /// that would give them those values again.
    fn capture_variables(&mut self, formula: usize, parameters: &[Cell]) -> String {
        let mut lines = String::new();
        for variable in self.read.source_map.variables.clone() {
            let own = Cell::var(variable.address);
            let mut places = self.addresses(formula);
            places.retain(|&place| self.heap()[place] == own && !parameters.contains(&own));
            let Some(&first) = places.first() else { continue };
            let name = self
                .read
                .source_map
                .excerpt
                .slice(variable.name)
                .trim_start_matches('$')
                .to_owned();
            let is_list = self.is_list(first);
            for &place in &places {
                self.replace_by_latest(place);
            }
            let value = self.heap().get(first);
            lines.extend(self.engine.variable_definition(&name, self.heap(), value));
            if !is_list {
                let name = self.engine.intern(&name).into();
                for place in places {
                    self.read.term.heap[place] =
                        self.build(atom::CAPTURED, &[name, self.heap()[place]], place);
                }
            }
        }
        lines
    }

    fn definition(
        &mut self,
        function: Indicator,
        left: usize,
        right: usize,
    ) -> Result<LineKind, Diagnostic> {
        let head = self.heap()[left];
        let Some(parameters) = self.parameters(head) else { return Ok(LineKind::Ordinary) };
        let body = self.heap().get(right);
        let is_formula = parameters.contains(&body) && !body.is_var()
            || (!body.is_var() && self.is_numeric(right) && body.indicator() != Some(function));
        let uses_parameters = self.heap().subterms(body).any(|part| parameters.contains(&part));
        let is_built_in = self
            .engine
            .definitions()
            .function(function)
            .is_some_and(|row| row.provenance != Provenance::Extension);
        // With `x` assigned, `f(x) = 9` and `sin(x) = cos(x)` ask a question.
        let is_comparison = self.engine.definitions().is_function(function)
            && head.arguments().all(|address| self.is_numeric(address))
            && (is_built_in || !uses_parameters);
        if !is_formula || is_comparison || self.engine.notation().operators.contains(function.name)
        {
            return Ok(LineKind::Ordinary);
        }
        if is_built_in {
            return Err(self.refusal(function.name, left));
        }
        // No program may define a predicate of ISO Prolog, so such a function keeps its clause elsewhere.
        let namesake =
            self.engine.definitions().builtin(Indicator::new(function.name, function.arity + 1));
        let predicate = if namesake.is_some_and(|row| row.provenance == Provenance::Iso) {
            self.engine.intern(&format!("{} function", self.name(function.name)))
        } else {
            function.name
        };
        let text = self.capture_variables(right, &parameters) + self.text() + "\n";
        self.compare_tests_by_value();
        let mut arguments = Vec::new();
        for (address, parameter) in head.arguments().zip(parameters) {
            arguments.push(match parameter.as_atom() {
                Some(name) => {
                    let variable = self.new_variable(address);
                    self.replace_name(right, name.into(), variable);
                    variable
                }
                None => parameter,
            });
        }
        // The result takes the head's cell, so that `is/2` finds the body at its position.
        let result = Cell::var(left);
        self.read.term.heap[left] = result;
        arguments.push(result);
        let head = self.build(predicate, &arguments, left);
        let clause = self.build(atom::NECK, &[head, Cell::compound(atom::IS, 2, left)], left);
        self.replace_whole(clause);
        // A name in lower case is no name for a variable of a clause.
        self.read.source_map.variables.clear();
        Ok(LineKind::Definition(function, text))
    }
}
