//! What a line means in the calculator, where that is not what it means in Prolog: `=` assigns and
//! defines, `==` compares values, and `to` shows an answer in another form.
//!
//! A line is rewritten into an ordinary goal or clause before it is compiled, so the engine has one
//! meaning for each term. Clauses are never rewritten.

mod comments;
mod definitions;
mod equality;
mod recalled;
mod rewriting;

pub use equality::compare_by_value;
pub use rewriting::Line;

use super::wording::{Diagnostic, Wording};
use crate::engine::Engine;
use crate::number::AnswerForm;
use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::term::{Cell, Indicator, atom};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    /// The term is a query, an expression or a clause, as it would be in Prolog.
    Ordinary,
    /// The term is now `Name is Expression`, and its last variable has the name to assign to.
    Assignment,
    /// The term is now the one clause of this function.
    Definition(Indicator),
}

pub struct Interpretation {
    pub kind: LineKind,
    pub form: Option<AnswerForm>,
    /// A warning or note to give before the answer.
    pub remark: Option<Diagnostic>,
}

impl Interpretation {
    pub const AS_WRITTEN: Self =
        Interpretation { kind: LineKind::Ordinary, form: None, remark: None };
}

/// Rewrites a whole line, or the text of `-e`.
pub fn interpret(engine: &mut Engine, read: &mut ReadTerm) -> Result<Interpretation, Diagnostic> {
    let whole = read.term.term();
    let is_program_text =
        whole.is(atom::NECK, 2) || whole.is(atom::NECK, 1) || whole.is(atom::GRAMMAR_RULE, 2);
    if !engine.is_calculator() || is_program_text {
        return Ok(Interpretation::AS_WRITTEN);
    }
    let mut line = Line { engine, read };
    let comment = line.check_comment()?;
    let form = line.take_form()?;
    line.refuse_bitwise_bar()?;
    line.name_variables();
    line.use_recalled_expressions();
    let kind = line.assignment_or_definition()?;
    let mut remark = comment.or_else(|| {
        Wording { engine: line.engine, timeout: None }.lookalike(&line.read.source_map.excerpt)
    });
    if kind == LineKind::Ordinary {
        remark = remark.or_else(|| line.remark_on_equality());
    }
    if let Some(form) = form {
        line.apply_form(form)?;
    }
    if kind == LineKind::Ordinary {
        compare_by_value(engine, read);
    }
    Ok(Interpretation { kind, form, remark })
}

/// Rewrites a goal whose answer is not shown, as for `-g` and `--test`. It cannot assign.
pub fn interpret_goal(
    engine: &mut Engine,
    read: &mut ReadTerm,
) -> Result<Interpretation, Diagnostic> {
    if !engine.is_calculator() {
        return Ok(Interpretation::AS_WRITTEN);
    }
    let mut line = Line { engine, read };
    let comment = line.check_comment()?;
    line.name_variables();
    line.use_recalled_expressions();
    let remark = comment.or_else(|| line.remark_on_unknown_name());
    compare_by_value(engine, read);
    Ok(Interpretation { remark, ..Interpretation::AS_WRITTEN })
}

impl Line<'_> {
    /// Takes `to Form` off the end of the line.
    fn take_form(&mut self) -> Result<Option<AnswerForm>, Diagnostic> {
        let whole = self.whole();
        if !whole.is(atom::TO, 2)
            || self.engine.definitions().is_user_predicate(Indicator::new(atom::TO, 2))
        {
            return Ok(None);
        }
        let name = whole.address() + 1;
        let form = self.written_atom(name).and_then(|name| AnswerForm::named(self.name(name)));
        let Some(form) = form else {
            let error = Diagnostic::error("this is no form that an answer can be shown in");
            return Err(self
                .mark(error, name)
                .hint([format!("the forms are {}", AnswerForm::NAMES)]));
        };
        self.read.term.root = whole.address();
        Ok(Some(form))
    }

    /// Checks that the line has one value for the form, and converts an angle.
    fn apply_form(&mut self, form: AnswerForm) -> Result<(), Diagnostic> {
        let whole = self.whole();
        let is_evaluation = whole.is(atom::IS, 2) && self.heap().arg(whole, 0).is_var();
        let expression = if is_evaluation { whole.address() + 1 } else { self.read.term.root };
        let is_goal =
            whole.indicator().is_some_and(|found| self.engine.definitions().is_predicate(found));
        if !is_evaluation && is_goal && !self.is_numeric(expression) {
            return Err(self
                .mark(Diagnostic::error("only a value can be shown in another form"), expression));
        }
        if form == AnswerForm::Degrees {
            let angle = self.heap()[expression];
            let scaled = self.build(atom::STAR, &[angle, Cell::int(180)], expression);
            self.read.term.heap[expression] =
                self.build(atom::SLASH, &[scaled, atom::PI.into()], expression);
        }
        Ok(())
    }

    /// Prolog would read `3 | 4` as a choice between two goals.
    fn refuse_bitwise_bar(&self) -> Result<(), Diagnostic> {
        let whole = self.whole();
        let Some([left, _]) = self.heap().unpack(whole, atom::BAR) else { return Ok(()) };
        let is_assignment = left.is(atom::UNIFY, 2) && self.is_numeric(whole.address() + 1);
        if !self.is_numeric(whole.address()) && !is_assignment {
            return Ok(());
        }
        let error = Diagnostic::error("| is not an operator on numbers");
        Err(self.mark(error, self.read.term.root).hint(["write \\/ for a bitwise or"]))
    }

    /// Lets `plot(sin(x), x, 0, 7)` and `solve(x^2 = 2, x)` name their variables in lower case, as a
    /// function's definition does.
    fn name_variables(&mut self) {
        let whole = self.whole();
        let has_variables = whole.indicator().is_some_and(|found| {
            matches!((self.name(found.name), found.arity), ("plot", 4) | ("solve", 2 | 4))
                && !self.engine.definitions().is_user_predicate(found)
        });
        if !has_variables {
            return;
        }
        let is_name = |address: usize| self.spelled(address).starts_with(char::is_lowercase);
        let mut places = self.addresses(whole.address() + 1);
        places.retain(|&address| is_name(address));
        places.compact_sort_by_key(|&address| self.span(address).range().start);
        for address in places {
            if let Some(name) = self.written_atom(address) {
                let variable = self.new_variable(address);
                self.replace_name(whole.address(), name, variable);
                self.read.term.heap[address] = variable;
            }
        }
    }
}
