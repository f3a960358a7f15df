//! Why a query is false, where it was most likely not meant as a question.

use super::settings::Mode;
use super::{Diagnostic, Wording};
use crate::syntax::{ReadTerm, Span};
use crate::term::{Cell, Indicator, atom};

/// A longer query is a program's, and is not searched.
const MAX_CELLS: usize = 2000;

/// A query that has had no solution.
struct Failure<'a> {
    wording: Wording<'a>,
    read: &'a ReadTerm,
}

/// The first rule that applies wins.
const RULES: &[fn(&Failure) -> Option<Diagnostic>] =
    &[assignment_in_prolog, word_as_result, variable_assigned_again, word_as_argument];

impl Wording<'_> {
    pub fn failure_warning(&self, read: &ReadTerm) -> Option<Diagnostic> {
        if read.term.heap.len() > MAX_CELLS || !self.engine.cx().warns {
            return None;
        }
        RULES.iter().find_map(|rule| rule(&Failure { wording: *self, read }))
    }
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Failure<'_> {
    fn span(&self, address: usize) -> Span {
        self.read.source_map.spans.get(address).copied().unwrap_or_default()
    }

    fn spelled(&self, address: usize) -> &str {
        self.read.source_map.excerpt.slice(self.span(address))
    }

    /// The unquoted word in lower case that was typed at an address.
    fn word(&self, address: usize) -> Option<&str> {
        self.read.term.heap[address].as_atom()?;
        Some(self.spelled(address)).filter(|word| word.starts_with(char::is_lowercase))
    }

    fn warning(&self, address: usize, message: String, hint: String) -> Option<Diagnostic> {
        let warning = Diagnostic::warning(message);
        Some(warning.at(&self.read.source_map.excerpt, self.span(address)).hint([hint]))
    }

    /// The goals that all have to succeed, in their order.
    fn conjuncts(&self) -> Vec<Cell> {
        let heap = &self.read.term.heap;
        let mut goals = Vec::new();
        let mut pending = vec![self.read.term.term()];
        while let Some(goal) = pending.pop() {
            if goal.is(atom::COMMA, 2) || goal.is(atom::QUERY, 1) || goal.is(atom::NECK, 1) {
                pending.extend(heap.args(goal).rev());
            } else {
                goals.push(goal);
            }
        }
        goals
    }
}

/// `vat = 0.19.` in a Prolog file, where `=` unifies.
fn assignment_in_prolog(failure: &Failure) -> Option<Diagnostic> {
    let Failure { wording, read } = failure;
    let whole = read.term.term();
    let [left, right] = read.term.heap.unpack(whole, atom::UNIFY)?;
    let name = failure.spelled(whole.address());
    let is_in_file = read.source_map.excerpt.origin.ends_with(".pl");
    if !is_in_file
        || !name.starts_with(char::is_lowercase)
        || !(right.is(atom::DOT, 2) || wording.engine.definitions().is_expression(right))
    {
        return None;
    }
    let clause = if left.is_compound() {
        format!("a clause such as {name}(X, Y) :- Y is 2 * X.")
    } else if right.is_number() {
        format!("the fact {name}({}).", wording.brief(&read.term.heap, right))
    } else {
        format!("a clause such as {name}(X) :- X is 1 + 2.")
    };
    let calculator = wording.option(Mode::Calculator);
    let hint = if wording.engine.is_calculator() {
        format!("move this line to a file whose name does not end in .pl, or write {clause}")
    } else {
        format!("write {clause} Only {calculator} assigns with =")
    };
    failure.warning(
        whole.address(),
        format!("in a Prolog file, = only compares, so this does not define {name}"),
        hint,
    )
}

/// `x is 3 + 4`.
fn word_as_result(failure: &Failure) -> Option<Diagnostic> {
    let mut evaluations = failure.conjuncts().into_iter().filter(|goal| goal.is(atom::IS, 2));
    let (address, word) =
        evaluations.find_map(|goal| Some((goal.address(), failure.word(goal.address())?)))?;
    let hint = if failure.wording.engine.is_calculator() {
        format!("to give it a value, write {word} = …")
    } else {
        format!("a variable starts with a capital letter: write {}", capitalized(word))
    };
    failure.warning(address, format!("{word} is no variable, so is cannot give it a value"), hint)
}

/// `X is 3, X is X + 1`.
fn variable_assigned_again(failure: &Failure) -> Option<Diagnostic> {
    let heap = &failure.read.term.heap;
    let counts_on = |goal: &Cell| {
        let Some([result, expression]) = heap.unpack(*goal, atom::IS) else { return false };
        let is_step = [atom::PLUS, atom::MINUS, atom::STAR, atom::SLASH]
            .iter()
            .any(|&sign| expression.is(sign, 2));
        result.is_var() && is_step && heap.args(expression).any(|operand| operand == result)
    };
    let address = failure.conjuncts().into_iter().find(counts_on)?.address();
    let name = failure.spelled(address);
    let message = format!("{name} has a value already, so this is compares and does not assign");
    failure.warning(
        address,
        message,
        format!("a variable keeps its value; use a new one, such as {name}1"),
    )
}

/// `allocate(100, [1, 1], shares)` in the calculator, where a word looks like a name.
fn word_as_argument(failure: &Failure) -> Option<Diagnostic> {
    let engine = failure.wording.engine;
    if !engine.is_calculator() {
        return None;
    }
    let heap = &failure.read.term.heap;
    let has_number = heap.cells().iter().any(|cell| cell.is_number());
    let arguments = heap.subterms(failure.read.term.term()).flat_map(|goal| {
        let Some(found) = goal.indicator() else { return 0..0 };
        let definitions = engine.definitions();
        let name = engine.notation().atoms.name(found.name);
        let is_equality = matches!(name, "$same_value" | "$unifies_by_value");
        let is_built_in = definitions
            .builtin(found)
            .is_some_and(|row| !row.is_command && name.starts_with(char::is_alphabetic));
        let is_function =
            found.arity > 0 && definitions.is_named(Indicator { arity: found.arity - 1, ..found });
        if is_equality || (has_number && (is_built_in || is_function)) {
            goal.arguments()
        } else {
            0..0
        }
    });
    let is_goal_or_mode = |address: usize| {
        let found = heap[address].indicator();
        found.is_some_and(|found| {
            found.name.division_mode().is_some()
                || matches!(found.name, atom::INF | atom::SUP)
                || (0..=4)
                    .any(|arity| engine.definitions().is_predicate(Indicator { arity, ..found }))
        })
    };
    let has_value = |address: usize| {
        heap[address].indicator().is_some_and(|found| engine.definitions().is_function(found))
    };
    let address = arguments
        .filter(|&address| {
            failure.word(address).is_some() && !has_value(address) && !is_goal_or_mode(address)
        })
        .last()?;
    let word = failure.word(address)?;
    let hint = format!(
        "give it one, as in {word} = 5, or for a result write a variable, which starts with a capital: {}",
        capitalized(word)
    );
    failure.warning(address, format!("{word} has no value, so it is taken as a word"), hint)
}
