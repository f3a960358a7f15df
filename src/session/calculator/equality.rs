//! Between two numeric expressions, `==` and `=` compare values. Whether both sides are numeric may
//! only show when the goal runs, so each becomes a call of a helper that looks then.

use super::Line;
use crate::engine::Engine;
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, is_shown};
use crate::term::{Cell, Indicator, atom};

/// The built-ins that take goals, each with the indexes of those arguments.
#[rustfmt::skip]
const META_PREDICATES: &[(&str, usize, &[usize])] = &[
    (",", 2, &[0, 1]), (";", 2, &[0, 1]), ("|", 2, &[0, 1]), ("->", 2, &[0, 1]), ("*->", 2, &[0, 1]),
    ("?-", 1, &[0]), ("\\+", 1, &[0]), ("not", 1, &[0]), ("call", 1, &[0]), ("once", 1, &[0]),
    ("ignore", 1, &[0]), ("time", 1, &[0]), ("catch", 3, &[0, 2]), ("forall", 2, &[0, 1]),
    ("findall", 3, &[1]), ("findall", 4, &[1]), ("bagof", 3, &[1]), ("setof", 3, &[1]), ("^", 2, &[1]),
    ("aggregate_all", 3, &[1]), ("aggregate", 3, &[1]), ("limit", 2, &[1]), ("distinct", 1, &[0]),
    ("distinct", 2, &[1]), ("order_by", 2, &[1]), (">>", 2, &[1]), ("include", 3, &[0]),
    ("exclude", 3, &[0]), ("partition", 4, &[0]), ("maplist", 2, &[0]),
];

#[derive(Clone, Copy)]
struct Equality {
    helper: &'static str,
    is_negated: bool,
}

pub fn compare_by_value(engine: &mut Engine, read: &mut ReadTerm) {
    if !engine.is_calculator() {
        return;
    }
    let mut line = Line { engine, read };
    line.compare_tests_by_value();
    if line.engine.definitions().is_expression(line.whole()) {
        return;
    }
    let goals = line.goals();
    // The error for a goal that is a number quotes the whole line, which must be as it was typed.
    if goals.iter().any(|&goal| line.heap()[goal].is_number()) {
        return;
    }
    for address in goals {
        if let Some(equality) = line.equality_at(address) {
            line.call_helper(address, equality);
        }
    }
}

impl Line<'_> {
    /// The addresses of the line's goals, from the left, without the constructs that hold them.
    pub fn goals(&self) -> Vec<usize> {
        self.goals_within(self.read.term.root)
    }

    /// The addresses of the goals in the tests of `if/3`. An inner test comes before the one around it.
    pub fn tests(&self) -> Vec<usize> {
        let is_conditional = |term: Cell| {
            term.arity() == 3
                && self
                    .engine
                    .definitions()
                    .function_in_force(term)
                    .is_some_and(|it| it.is_conditional())
        };
        if !self.heap().cells().iter().any(|&cell| is_conditional(cell)) {
            return Vec::new();
        }
        let parts = self.addresses(self.read.term.root).into_iter().rev();
        let calls = parts.map(|address| self.heap()[address]).filter(|&term| is_conditional(term));
        calls.flat_map(|call| self.goals_within(call.address())).collect()
    }

    /// In a test, an equality is arithmetic unless a side may be a text. So a name that has no value is an
    /// error there, and does not just make the test fail.
    pub fn compare_tests_by_value(&mut self) {
        for address in self.tests() {
            let Some(equality) = self.equality_at(address) else { continue };
            let sides = self.heap()[address];
            let may_be_text = |side: usize| {
                self.heap()[side].is_var() || self.spelled(side).starts_with(['"', '\'', '`', '['])
            };
            if sides.arguments().any(may_be_text) {
                self.call_helper(address, equality);
            } else {
                self.compare_numbers(address, equality);
            }
        }
    }

    /// The same where every variable is known to be a number.
    pub fn compare_numbers_in_tests(&mut self) {
        for address in self.tests() {
            if let Some(equality) = self.equality_at(address) {
                self.compare_numbers(address, equality);
            }
        }
    }

    fn compare_numbers(&mut self, address: usize, equality: Equality) {
        let name = if equality.is_negated { atom::NOT_EQUAL } else { atom::EQUAL };
        self.read.term.heap[address] = Cell::compound(name, 2, self.heap()[address].address());
    }

    fn goals_within(&self, root: usize) -> Vec<usize> {
        let mut goals = Vec::new();
        let mut pending = vec![root];
        while let Some(address) = pending.pop() {
            let goal = self.heap()[address];
            match self.goal_arguments(goal) {
                [] => goals.push(address),
                indexes => pending.extend(indexes.iter().rev().map(|index| goal.address() + index)),
            }
        }
        goals
    }

    fn goal_arguments(&self, goal: Cell) -> &'static [usize] {
        let Some(found) =
            goal.indicator().filter(|&found| !self.engine.definitions().is_user_predicate(found))
        else {
            return &[];
        };
        let name = self.name(found.name);
        let row = META_PREDICATES.iter().find(|row| row.0 == name && row.1 == found.arity);
        row.map_or(&[], |row| row.2)
    }

    /// Whether the goal at an address is `=`, `==` or one of their negations.
    pub fn is_equality(&self, address: usize) -> bool {
        self.equality_at(address).is_some()
    }

    fn equality_at(&self, address: usize) -> Option<Equality> {
        let Indicator { name, arity: 2 } = self.heap()[address].indicator()? else { return None };
        let (helper, is_negated) = match name {
            atom::IDENTICAL => ("$same_value", false),
            atom::NOT_IDENTICAL => ("$same_value", true),
            // In a clause `!=` is `=\=`. In a line it may also stand between texts.
            atom::NOT_EQUAL if matches!(self.spelled(address), "!=" | "≠") => {
                ("$same_value", true)
            }
            atom::UNIFY => ("$unifies_by_value", false),
            atom::NOT_UNIFIABLE => ("$unifies_by_value", true),
            _ => return None,
        };
        Some(Equality { helper, is_negated })
    }

    fn call_helper(&mut self, address: usize, equality: Equality) {
        let sides = self.heap()[address];
        // A text from outside is compared as a text, even if it spells `pi`.
        let has_given_text = self
            .addresses(address)
            .into_iter()
            .any(|part| self.heap()[part].is_var() && self.heap().get(part).as_atom().is_some());
        let name = match sides.is(atom::NOT_EQUAL, 2) {
            true if has_given_text => atom::IDENTICAL,
            false if has_given_text => return,
            _ => self.engine.intern(equality.helper),
        };
        let mut call = Cell::compound(name, 2, sides.address());
        if equality.is_negated {
            call = self.build(atom::NOT, &[call], address);
        }
        self.read.term.heap[address] = call;
    }

    /// For a line that is one equality, says so if it does not do what it seems to.
    pub(super) fn remark_on_equality(&self) -> Option<Diagnostic> {
        self.remark_on_equation()
            .or_else(|| self.remark_on_binding())
            .or_else(|| self.remark_on_unknown_name())
            .or_else(|| self.remark_on_several_assignments())
    }

    /// Whether the line has a test, an index or a date, in which a word need not have a value.
    fn has_unevaluated_arguments(&self) -> bool {
        let definitions = self.engine.definitions();
        let mut functions = self
            .heap()
            .subterms(self.whole())
            .filter_map(|part| definitions.function_in_force(part));
        functions.any(|function| function.has_unevaluated_arguments())
    }

    /// `X^2 = 2` compares, and is false, where the user may have wanted X.
    fn remark_on_equation(&self) -> Option<Diagnostic> {
        let whole = self.whole();
        let sides = self.heap().unpack::<2>(whole, atom::UNIFY)?;
        let is_arithmetic = |side: usize| self.is_numeric(side) || self.heap().get(side).is_var();
        if sides[0].is_var()
            || sides[0].as_atom().is_some()
            || !whole.arguments().all(is_arithmetic)
        {
            return None;
        }
        let lacks_value = |&address: &usize| match self.heap().get(address) {
            part if part.is_var() => !self.is_numeric(address),
            part => {
                part.as_atom()
                    .is_some_and(|name| name.division_mode().is_none() && name != atom::NIL)
                    && !self.is_numeric(address)
            }
        };
        if self.has_unevaluated_arguments() {
            return None;
        }
        let unknowns: Vec<usize> =
            self.addresses(self.read.term.root).into_iter().filter(lacks_value).collect();
        let name = self
            .variable_name(self.heap().get(*unknowns.first()?))
            .unwrap_or(self.spelled(unknowns[0]));
        let is_only_unknown =
            unknowns.iter().all(|&it| self.heap().get(it) == self.heap().get(unknowns[0]));
        // `1 + 2 = X` binds X, as it does in Prolog.
        if !is_only_unknown || (sides[1].is_var() && unknowns.len() == 1) {
            return None;
        }
        let excerpt = &self.read.source_map.excerpt;
        let equation = excerpt.text[excerpt.lead..].trim().trim_end_matches('.');
        let warning = Diagnostic::warning(format!(
            "{name} has no value, so the two sides are compared as they are written"
        ));
        Some(
            self.mark(warning, unknowns[0])
                .hint([format!("to find {name}, write solve({equation}, {name})")]),
        )
    }

    /// In `a = 1; b = 2`, neither `=` assigns.
    fn remark_on_several_assignments(&self) -> Option<Diagnostic> {
        let whole = self.whole();
        if !whole.is(atom::COMMA, 2) && !whole.is(atom::SEMICOLON, 2) {
            return None;
        }
        let first = self.heap()[whole.address()];
        let looks_like_one = first.is(atom::UNIFY, 2)
            && self.written_atom(first.address()).is_some()
            && self.is_numeric(first.address() + 1);
        let warning =
            || Diagnostic::warning("this = compares, since it only assigns as a whole line");
        looks_like_one.then(|| {
            self.mark(warning(), whole.address()).hint(["give each assignment a line of its own"])
        })
    }

    /// `Net = 3 * 19.99` binds the term, as in Prolog.
    fn remark_on_binding(&self) -> Option<Diagnostic> {
        let [left, right] = self.heap().unpack(self.whole(), atom::UNIFY)?;
        let name = self.variable_name(left).filter(|name| is_shown(name))?;
        let has_value = |part: Cell| {
            part.as_atom()
                .is_none_or(|name| self.engine.definitions().is_function(Indicator::new(name, 0)))
        };
        let is_unevaluated = !right.is_number()
            && !right.is_var()
            && self.is_numeric(self.whole().address() + 1)
            && self.heap().subterms(right).all(has_value);
        is_unevaluated.then(|| {
            Diagnostic::note(format!(
                "{name} is now this term; to work it out, write {name} is … or {} = …",
                name.to_lowercase()
            ))
        })
    }

    /// A mistyped name makes `sqr(4) == 2` a comparison of terms, which is false.
    pub(super) fn remark_on_unknown_name(&self) -> Option<Diagnostic> {
        let root = self.read.term.root;
        if !self.is_equality(root) {
            return None;
        }
        let sides = self.whole().arguments();
        let [left, right] = self.heap().pair_at(sides.start);
        let is_like_assignment =
            self.whole().is(atom::UNIFY, 2) && left.as_atom().is_some() && left != right;
        let is_about_numbers =
            is_like_assignment || sides.clone().any(|side| self.is_numeric(side));
        if !is_about_numbers || self.heap().subterms(self.whole()).any(Cell::is_var) {
            return None;
        }
        if sides.clone().all(|side| self.is_numeric(side)) && self.has_unevaluated_arguments() {
            return None;
        }
        let is_unknown = |&address: &usize| {
            self.heap()[address].indicator().is_some_and(|found| {
                self.spelled(address).starts_with(char::is_alphabetic)
                    && !self.engine.definitions().is_function(found)
                    && found.name.division_mode().is_none()
            })
        };
        let unknown = sides
            .skip(usize::from(is_like_assignment))
            .flat_map(|side| self.addresses(side))
            .find(is_unknown)?;
        let name = self.spelled(unknown);
        let message =
            format!("{name} has no value, so the two sides are compared as they are written");
        let is_case = self.whole().is(atom::UNIFY, 2)
            && unknown == self.whole().address()
            && left.is_compound();
        let hint = is_case.then(|| {
            format!("a function has one definition, with if for its cases, as in {name}(n) = if(n == 0, 1, n * {name}(n - 1))")
        });
        Some(self.mark(Diagnostic::warning(message), unknown).hint(hint))
    }
}
