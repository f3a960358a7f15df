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
mod scopes;

pub use equality::compare_by_value;
pub use rewriting::Line;

use super::wording::{Diagnostic, Wording};
use crate::engine::Engine;
use crate::number::AnswerForm;

use crate::syntax::ReadTerm;
use crate::term::{Cell, Indicator, atom};

#[derive(PartialEq, Eq)]
pub enum LineKind {
    /// The term is a query, an expression or a clause, as it would be in Prolog.
    Ordinary,
    /// The term is now `Name is Expression`, and its last variable has the name to assign to.
    Assignment,
    /// The term is a list of expressions, whose values are asked for.
    List,
    /// The term is now the one clause of this function, which the text defines again.
    Definition(Indicator, String),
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

/// Rewrites a whole line, or the text of `-e`. With `may_be_fact`, a goal keeps the words that it has.
pub fn interpret(
    engine: &mut Engine,
    read: &mut ReadTerm,
    may_be_fact: bool,
) -> Result<Interpretation, Diagnostic> {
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
    if !may_be_fact {
        line.localize_indexes();
    }
    line.name_unknowns();
    line.use_recalled_expressions();
    let mut kind = line.assignment_or_definition()?;
    if kind == LineKind::Ordinary && line.asks_for_list() {
        line.replace_by_named_list(line.read.term.root);
        line.compare_tests_by_value();
        kind = LineKind::List;
    }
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
        if !may_be_fact {
            line.use_recalled_lists();
            line.use_named_lists();
        }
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
    line.localize_indexes();
    line.name_unknowns();
    line.use_recalled_expressions();
    line.use_recalled_lists();
    line.use_named_lists();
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
        // The parser reads `4 digits` as a product.
        let form = match self.heap().unpack(self.heap().get(name), atom::STAR) {
            Some([count, unit]) => count
                .as_int()
                .zip(unit.as_atom())
                .and_then(|(count, unit)| AnswerForm::counted(count, self.name(unit))),
            None => self.written_atom(name).and_then(|name| AnswerForm::named(self.name(name))),
        };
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
        if whole.is(atom::VALUES, 2)
            || self.is_list(expression)
            || (!is_evaluation && is_goal && !self.is_numeric(expression))
        {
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

    /// Gives the goals of a query the lists that their arguments name.
    fn use_named_lists(&mut self) {
        if self.engine.environment().names.is_empty()
            || self.engine.definitions().is_expression(self.whole())
        {
            return;
        }
        for goal in self.goals() {
            for argument in self.heap()[goal].arguments() {
                self.replace_by_named_list(argument);
            }
        }
    }

    /// Whether the whole line asks for the values of a list. As a goal, a list of words loads those files.
    fn asks_for_list(&self) -> bool {
        let root = self.read.term.root;
        let mut has_expression = !self.whole().is(atom::DOT, 2) && self.whole() != atom::NIL.into();
        self.heap().walk_list(self.whole(), |item| {
            has_expression |=
                item.as_atom().is_none() && self.engine.definitions().is_expression(item);
        });
        has_expression && self.is_list(root)
    }
}
